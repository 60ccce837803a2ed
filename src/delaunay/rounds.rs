//! The order for inserting sites one by one.

/// Each round inserts about seven times as many sites as all before it, so nearly all are inserted
/// in one walk through memory.
const BITS_PER_ROUND: u32 = 3;

/// Deals sites that are in spatial order into ever denser random samples, each still in that order
/// (Amenta, Choi and Rote, 2003). Chance keeps the flips few on any input, and the order keeps walks
/// short. The seed is fixed, so the result is always the same.
pub fn in_rounds<T>(sites: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut rounds: Vec<Vec<T>> = (0..=u32::BITS / BITS_PER_ROUND).map(|_| Vec::new()).collect();
    for site in sites {
        rounds[(random.u32(..).trailing_zeros() / BITS_PER_ROUND) as usize].push(site);
    }
    rounds.into_iter().rev().flatten()
}
