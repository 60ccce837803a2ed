//! The order in which to eliminate the unknowns of a sparse symmetric system, and the entries that this fills.
//!
//! An unknown of least degree goes first. Its neighbours become a clique, which is kept as one list
//! rather than as edges, and degrees are bounded from above as Amestoy, Davis and Duff do.

/// Where the lower triangular factor has entries. Unknowns are known by their turn.
#[derive(Debug)]
pub struct Pattern {
    /// For each unknown, its turn.
    pub turns: Vec<usize>,
    /// For each column, where it starts in `rows`; and then where the last one ends.
    pub starts: Vec<usize>,
    /// Below the diagonal, and rising within each column.
    pub rows: Vec<usize>,
    /// About how many products it takes to find the factor.
    pub work: usize,
}

/// Ordering an unknown, and each entry of its column, costs about as much as this many products.
const PER_UNKNOWN: usize = 100;
const PER_ENTRY: usize = 10;

#[derive(Clone, Debug, Default)]
struct Unknown {
    /// Those that share no clique with it.
    neighbours: Vec<usize>,
    /// Each is named after the unknown that made it.
    cliques: Vec<usize>,
    degree: usize,
    /// It waits until the end, since bringing its lists up to date for each neighbour would take quadratic time.
    is_hub: bool,
    is_gone: bool,
    /// The last pivot in whose clique it was.
    met: Option<usize>,
}

#[derive(Clone, Debug, Default)]
struct Clique {
    members: Vec<usize>,
    is_absorbed: bool,
    /// How many members are outside the clique of the pivot `counted`.
    outside: usize,
    counted: Option<usize>,
}

struct Elimination {
    unknowns: Vec<Unknown>,
    cliques: Vec<Clique>,
    /// Unknowns by degree. An entry is stale if the degree has changed since.
    buckets: Vec<Vec<usize>>,
    least: usize,
}

impl Pattern {
    /// For `count` unknowns, of which these pairs are coupled. `None` if it would take more than `most_work`.
    pub fn new(
        count: usize,
        pairs: impl Iterator<Item = [usize; 2]>,
        most_work: usize,
    ) -> Option<Self> {
        let mut work = PER_UNKNOWN * count;
        if work > most_work {
            return None;
        }
        let (mut elimination, mut order) = (Elimination::new(count, pairs), Vec::new());
        while let Some(pivot) = elimination.next_pivot() {
            let size = elimination.eliminate(pivot);
            order.push(pivot);
            work += size * (PER_ENTRY + size / 2);
            if work > most_work {
                return None;
            }
        }
        let Elimination { unknowns, mut cliques, .. } = elimination;
        let hubs: Vec<usize> = (0..count).filter(|&it| unknowns[it].is_hub).collect();
        for (place, &hub) in hubs.iter().enumerate() {
            cliques[hub].members = hubs[place + 1..].to_vec();
        }
        work += hubs.len().pow(3) / 6;
        order.extend(hubs);

        let mut turns = vec![0; count];
        for (turn, &unknown) in order.iter().enumerate() {
            turns[unknown] = turn;
        }
        let (mut starts, mut rows) = (vec![0], Vec::new());
        for unknown in order {
            let start = rows.len();
            rows.extend(cliques[unknown].members.iter().map(|&member| turns[member]));
            rows[start..].sort_unstable();
            starts.push(rows.len());
        }
        (work <= most_work).then_some(Self { turns, starts, rows, work })
    }

    pub fn column(&self, turn: usize) -> std::ops::Range<usize> {
        self.starts[turn]..self.starts[turn + 1]
    }
}

impl Elimination {
    fn new(count: usize, pairs: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut unknowns = vec![Unknown::default(); count];
        for [a, b] in pairs {
            unknowns[a].neighbours.push(b);
            unknowns[b].neighbours.push(a);
        }
        // A planar graph has under 2√n hubs, so a full block of them costs no more than its separators.
        let most = 16 + 3 * count.isqrt();
        let mut buckets = vec![Vec::new(); count + 1];
        for (number, unknown) in unknowns.iter_mut().enumerate() {
            unknown.neighbours.sort_unstable();
            unknown.neighbours.dedup();
            unknown.degree = unknown.neighbours.len();
            unknown.is_hub = unknown.degree > most;
            if !unknown.is_hub {
                buckets[unknown.degree].push(number);
            }
        }
        Self { unknowns, cliques: vec![Clique::default(); count], buckets, least: 0 }
    }

    fn next_pivot(&mut self) -> Option<usize> {
        loop {
            match self.buckets.get_mut(self.least)?.pop() {
                Some(it)
                    if !self.unknowns[it].is_gone && self.unknowns[it].degree == self.least =>
                {
                    return Some(it);
                }
                Some(_) => {}
                None => self.least += 1,
            }
        }
    }

    /// Makes one clique of all that is next to `pivot`, and returns its size.
    fn eliminate(&mut self, pivot: usize) -> usize {
        let mut members = std::mem::take(&mut self.unknowns[pivot].neighbours);
        for clique in std::mem::take(&mut self.unknowns[pivot].cliques) {
            members.extend(&self.cliques[clique].members);
            self.cliques[clique].is_absorbed = true;
        }
        self.unknowns[pivot].is_gone = true;
        self.unknowns[pivot].met = Some(pivot);
        members.retain(|&member| self.unknowns[member].met.replace(pivot) != Some(pivot));

        for &member in &members {
            for &clique in &self.unknowns[member].cliques {
                let clique = &mut self.cliques[clique];
                if clique.counted.replace(pivot) != Some(pivot) {
                    clique.outside = clique.members.len();
                }
                clique.outside -= 1;
            }
        }
        for &member in &members {
            if !self.unknowns[member].is_hub {
                self.update(member, pivot, members.len());
            }
        }
        self.cliques[pivot].members = members;
        self.cliques[pivot].members.len()
    }

    /// Enters `member` in the clique of `pivot`, which has `size` members.
    fn update(&mut self, member: usize, pivot: usize, size: usize) {
        let mut neighbours = std::mem::take(&mut self.unknowns[member].neighbours);
        neighbours.retain(|&other| self.unknowns[other].met != Some(pivot));
        let (most, unknown) = (self.unknowns.len(), &mut self.unknowns[member]);
        unknown.cliques.retain(|&it| !self.cliques[it].is_absorbed && self.cliques[it].outside > 0);
        let beyond: usize = unknown.cliques.iter().map(|&it| self.cliques[it].outside).sum();
        unknown.cliques.push(pivot);
        unknown.degree = most.min(neighbours.len() + size - 1 + beyond);
        unknown.neighbours = neighbours;
        self.buckets[unknown.degree].push(member);
        self.least = self.least.min(unknown.degree);
    }
}
