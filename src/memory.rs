//! Asking whether there is memory for a result before making it: Rust ends a program whose
//! allocation fails, and Linux one that outgrows what it has been promised. And sparing it work:
//! the first touch of a page, or a miss of the cache, costs more than most that is done with an entry.

use std::fs;

use rayon::prelude::*;

/// Whether the process can reserve so many more bytes, of which it will use `touched`.
pub fn has_room(reserved: usize, touched: usize) -> bool {
    // Reserving touches no page, and fails under a limit on the address space.
    let mut probe = Vec::<u8>::new();
    let can_reserve = probe.try_reserve_exact(reserved).is_ok();
    std::hint::black_box(probe);
    can_reserve
        && [free_in_system(), free_in_container()].into_iter().flatten().all(|free| touched <= free)
}

/// The number after `key` in a file of Linux. An empty key gives the first.
fn number_in(file: &str, key: &str) -> Option<usize> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

fn free_in_system() -> Option<usize> {
    let kibibytes = |key| number_in("/proc/meminfo", key);
    Some((kibibytes("MemAvailable:")? + kibibytes("SwapFree:")?).saturating_mul(1024))
}

/// Under either version of control groups. Cached files do not count, as they give way.
fn free_in_container() -> Option<usize> {
    let second = || {
        number_in("/sys/fs/cgroup/memory.max", "")
            .zip(number_in("/sys/fs/cgroup/memory.stat", "anon "))
    };
    let first = || {
        let limit = number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", "");
        limit.zip(number_in("/sys/fs/cgroup/memory/memory.stat", "total_rss "))
    };
    second().or_else(first).map(|(limit, used)| limit.saturating_sub(used))
}

/// An empty list in the memory of another, where the two have the same alignment.
pub fn recycled<T, U>(mut old: Vec<T>) -> Vec<U> {
    old.clear();
    // The standard library collects in place.
    old.into_iter().filter_map(|_| None).collect()
}

/// A table of zeros. The system hands out very large ones untouched, but the allocator clears those of up to tens
/// of megabytes itself, while all other threads wait. So here they share the work.
#[inline]
pub fn zeroed<T: Copy + Default + Send>(length: usize) -> Vec<T> {
    const BYTES_PER_TASK: usize = 1 << 20;
    let per_task = BYTES_PER_TASK / size_of::<T>();
    if length < 2 * per_task || rayon::current_num_threads() == 1 {
        return vec![T::default(); length];
    }
    rayon::iter::repeat_n(T::default(), length).with_min_len(per_task).collect()
}

/// One of some equal parts, of a table of any length.
///
/// A map that was built in bulk has all its tables in about the same spatial order. So a pass that takes one
/// stretch of one table mostly needs the same stretch of the others, but in an order that the processor cannot
/// foresee. Reading those ahead, from end to end, is several times as fast as missing the cache for each entry.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub number: usize,
    pub count: usize,
}

impl Stretch {
    /// Brings this part of `table` into the cache. It has no other effect.
    pub fn read_ahead<T: Copy>(self, table: &[T]) {
        const CACHE_LINE: usize = 64;
        let length = table.len().div_ceil(self.count);
        let part = table.iter().skip(self.number * length).take(length);
        for &entry in part.step_by((CACHE_LINE / size_of::<T>()).max(1)) {
            std::hint::black_box(entry);
        }
    }
}
