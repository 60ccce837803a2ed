//! One line on a terminal that says what a long run is doing.

use std::fmt::{self, Display};
use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that is over sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

const TICK: Duration = Duration::from_millis(120);

static LINE: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}");
    let line = ProgressBar::hidden().with_style(style.expect("the template is sound"));
    if is_shown() {
        let line = line.clone();
        // Without a thread for it, the work goes on unseen.
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(PATIENCE);
            line.set_draw_target(ProgressDrawTarget::stderr());
            while !line.is_finished() {
                line.tick();
                std::thread::sleep(TICK);
            }
        });
    }
    line
});

pub fn is_shown() -> bool {
    std::io::stderr().is_terminal()
}

/// Says what is being done now.
pub fn stage(words: impl Display) {
    LINE.set_message(words.to_string());
}

/// Takes the line away while `write` writes to the terminal.
pub fn aside(write: impl FnOnce()) {
    LINE.suspend(write);
}

/// Takes the line away for good.
pub fn finish() {
    LINE.finish_and_clear();
}

/// How many of some like tasks are done. Any thread may count.
pub struct Tally {
    done: AtomicUsize,
    total: usize,
    noun: &'static str,
}

impl Tally {
    pub fn new(total: usize, noun: &'static str) -> Self {
        Self { done: AtomicUsize::new(0), total, noun }
    }

    pub fn count(&self) {
        // A thousand steps look smooth, and tiny tasks should not wait for the line.
        if self.done.fetch_add(1, Relaxed).is_multiple_of(self.total / 1000 + 1) {
            stage(self);
        }
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} {} done", self.done.load(Relaxed), self.total, self.noun)
    }
}
