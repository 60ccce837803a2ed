//! The pairs of pins whose bounding box holds no other: only those can be neighbours in a full tree.
//!
//! Pins are compared by rank, with ties broken by a hash. That is the same as moving each by an
//! infinitesimal amount, which keeps some shortest tree, and it leaves no ties to handle. A fixed
//! order of ties would give two rows of pins a quadratic number of pairs.

use super::bottleneck::Bottleneck;
use super::budget::Watch;
use super::net::Net;

/// For each axis, the rank of every pin, and the neighbours that lie ahead of it.
#[derive(Debug)]
pub struct Neighbours {
    pub ranks: Vec<[u32; 2]>,
    /// The list of pin p on axis k starts at `starts[2p + k]`.
    starts: Vec<u32>,
    ahead: Vec<u32>,
    /// Whether no list was cut short.
    pub complete: bool,
}

/// Scatters the bits of a number (the finalizer of SplitMix64).
pub fn scramble(number: u64) -> u64 {
    let number = (number ^ (number >> 30)).wrapping_add(1).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let number = (number ^ (number >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ (number >> 31)
}

/// The least value in any range of places, where values only ever fall.
struct Minima(Vec<u32>);

impl Minima {
    fn lower(&mut self, place: u32, value: u32) {
        let mut node = place as usize + self.0.len() / 2;
        while node > 0 {
            self.0[node] = value;
            node /= 2;
        }
    }

    fn least(&self, [from, to]: [u32; 2]) -> u32 {
        let (mut low, mut high, mut least) =
            (from as usize + self.0.len() / 2, to as usize + self.0.len() / 2, u32::MAX);
        while low < high {
            least = least.min(self.0[low]).min(self.0[high - 1]);
            low = low.div_ceil(2);
            high /= 2;
        }
        least
    }
}

impl Neighbours {
    /// Looks at no more than `most` pairs in each quadrant of a pin.
    pub fn new(net: &Net, bottleneck: &Bottleneck, most: usize, watch: Watch<'_>) -> Self {
        let (pins, n) = (&net.pins, net.pins.len());
        let mut ranks = vec![[0; 2]; n];
        let [by_x, _] = [0, 1].map(|axis| {
            let mut order: Vec<u32> = (0..n as u32).collect();
            let tie = |pin: u32| scramble(u64::from(pin) * 2 + axis as u64);
            order.sort_unstable_by(|&a, &b| {
                pins[a as usize][axis]
                    .total_cmp(&pins[b as usize][axis])
                    .then_with(|| tie(a).cmp(&tie(b)))
            });
            for (rank, &pin) in (0..).zip(&order) {
                ranks[pin as usize][axis] = rank;
            }
            order
        });

        // No wire is as long as the bottleneck between the pins on its two sides, and at most
        // three wires lie between two neighbours.
        let farthest = 3.0 * net.links.last().map_or(0.0, |link| link.length);
        let (mut minima, mut pairs, mut complete) =
            (Minima(vec![u32::MAX; 2 * n]), Vec::with_capacity(6 * n), true);
        for &a in by_x.iter().rev() {
            let [rank_x, rank_y] = ranks[a as usize];
            if rank_x % 64 == 63 && watch.is_up() {
                complete = false;
                break;
            }
            for (up, mut open) in [(false, [0, rank_y]), (true, [rank_y + 1, n as u32])] {
                for count in 0.. {
                    let Some(&b) = by_x.get(minima.least(open) as usize) else { break };
                    let offset = (pins[b as usize] - pins[a as usize]).abs();
                    if offset.x > farthest || count == most {
                        complete &= count < most;
                        break;
                    }
                    open[usize::from(up)] = ranks[b as usize][1] + u32::from(!up);
                    let limit = if offset.y < farthest { bottleneck.between(a, b) } else { 0.0 };
                    if offset.sum() < 3.0 * limit {
                        if offset.x < limit {
                            pairs.push([2 * a, b]);
                        }
                        if offset.y < limit {
                            pairs.push(if up { [2 * a + 1, b] } else { [2 * b + 1, a] });
                        }
                    }
                }
            }
            minima.lower(rank_y, rank_x);
        }

        let (mut starts, mut ahead) = (vec![0u32; 2 * n + 1], vec![0; pairs.len()]);
        for pair in &pairs {
            starts[pair[0] as usize] += 1;
        }
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        for [list, pin] in pairs {
            starts[list as usize] -= 1;
            ahead[starts[list as usize] as usize] = pin;
        }
        Self { ranks, starts, ahead, complete }
    }

    #[inline]
    pub fn ahead(&self, pin: u32, axis: usize) -> &[u32] {
        let list = 2 * pin as usize + axis;
        &self.ahead[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}
