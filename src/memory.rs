//! Asking whether there is memory for a result before making it: Rust ends a program whose
//! allocation fails, and Linux one that outgrows what it has been promised.

use std::fs;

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
