//! Measuring memory. This allocator slows others down, so no comparison with a peer uses it.

use std::hint::black_box;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The most heap bytes that `work` holds at once, its result included.
pub fn peak_bytes<T>(work: impl FnOnce() -> T) -> usize {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    black_box(work());
    HEAP.peak_usage() - before
}
