//! When to stop, and whom to tell.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The user's reasons to stop early.
#[derive(Clone, Copy, Debug, Default)]
pub struct Watch<'a> {
    pub deadline: Option<Instant>,
    pub cancel: Option<&'a AtomicBool>,
}

impl Watch<'_> {
    pub fn can_stop(self) -> bool {
        self.deadline.is_some() || self.cancel.is_some()
    }

    pub fn is_up(self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}

/// An allowance of steps. Counting work rather than time makes results repeat.
#[derive(Clone, Copy, Debug)]
pub struct Budget<'a> {
    pub watch: Watch<'a>,
    steps: u64,
}

impl<'a> Budget<'a> {
    pub const UNLIMITED: u64 = u64::MAX;

    /// Reading the clock costs as much as a small step, so it is done once in this many.
    const STEPS_PER_LOOK: u64 = 32;

    pub fn new(watch: Watch<'a>, steps: u64) -> Self {
        Self { watch, steps }
    }

    /// Takes one step, if there is any left.
    #[inline]
    pub fn spend(&mut self) -> bool {
        let must_stop = self.steps.is_multiple_of(Self::STEPS_PER_LOOK) && self.watch.is_up();
        self.steps = if must_stop { 0 } else { self.steps.saturating_sub(1) };
        !self.is_spent()
    }

    /// Takes a step that may have been long.
    pub fn spend_much(&mut self) -> bool {
        if self.watch.is_up() {
            self.steps = 0;
        }
        self.spend()
    }

    pub fn left(&self) -> u64 {
        self.steps
    }

    pub fn is_spent(&self) -> bool {
        self.steps == 0
    }
}
