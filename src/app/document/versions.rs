//! Any number of states of one subdivision, at the cost of their edits.
//!
//! A state is a place in a tree of transactions. A few real subdivisions, the *replicas*, are moved about in
//! that tree by rollback and replay, to wherever someone wants to read or edit:
//!
//! ```text
//!   start ── cut ── drag ── drag ── drag         the worker paints A,
//!              ╲            A       B            the user points at B,
//!               merge                            and a third is free for the next edit
//! ```
//!
//! A replica that is being read is never changed, so no reader waits for an edit.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::subdivision::{Changes, Checkpoint, Edit, Subdivision};

struct Node {
    parent: Option<Arc<Node>>,
    depth: usize,
    /// From the parent's state to this one.
    edits: Vec<Edit>,
    /// All replicas have the same journal up to a state, so this holds for each that is there.
    checkpoint: Checkpoint,
}

/// A long drag makes a long chain, which must not be dropped by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut node) = next.and_then(Arc::into_inner) {
            next = node.parent.take();
        }
    }
}

#[derive(Clone)]
pub struct Replica {
    pub plane: Subdivision,
    node: Arc<Node>,
}

/// One state.
#[derive(Clone)]
pub struct Version {
    /// There is always at least one.
    replicas: Arc<Mutex<Vec<Arc<Replica>>>>,
    node: Arc<Node>,
}

/// The way between two states.
struct Way<'a> {
    /// Each list has the deepest first.
    back: Vec<&'a Node>,
    fork: &'a Node,
    onward: Vec<&'a Node>,
}

impl<'a> Way<'a> {
    /// `None` if they are of different trees.
    fn between(mut from: &'a Node, mut to: &'a Node) -> Option<Self> {
        let (mut back, mut onward) = (Vec::new(), Vec::new());
        while !std::ptr::eq(from, to) {
            if from.depth >= to.depth {
                back.push(from);
                from = from.parent.as_deref()?;
            } else {
                onward.push(to);
                to = to.parent.as_deref()?;
            }
        }
        Some(Self { back, fork: from, onward })
    }
}

impl Replica {
    fn travel(&mut self, to: &Arc<Node>) {
        const SOUND: &str = "a replica can go to every state of its tree";
        let way = Way::between(&self.node, to).expect(SOUND);
        if !way.back.is_empty() {
            self.plane.rollback(way.fork.checkpoint).expect(SOUND);
        }
        for node in way.onward.iter().rev() {
            self.plane.replay(&node.edits).expect(SOUND);
        }
        self.node = to.clone();
    }
}

impl Version {
    /// The start of a new tree.
    pub fn new(mut plane: Subdivision) -> Self {
        plane.stop_journal();
        let checkpoint = plane.checkpoint();
        let node = Arc::new(Node { parent: None, depth: 0, edits: Vec::new(), checkpoint });
        let replica = Arc::new(Replica { plane, node: node.clone() });
        Self { replicas: Arc::new(Mutex::new(vec![replica])), node }
    }

    fn replicas(&self) -> MutexGuard<'_, Vec<Arc<Replica>>> {
        self.replicas.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A replica in this state, which stays so while it is held.
    pub fn read(&self) -> Arc<Replica> {
        let ready = self.replicas().iter().find(|it| Arc::ptr_eq(&it.node, &self.node)).cloned();
        ready.unwrap_or_else(|| {
            let replica = Arc::new(self.take());
            self.replicas().push(replica.clone());
            replica
        })
    }

    /// A replica in this state that nobody else has: a free one, or else a new copy.
    fn take(&self) -> Replica {
        let mut replicas = self.replicas();
        let distance = |&place: &usize| replicas[place].node.depth.abs_diff(self.node.depth);
        let free = (0..replicas.len()).filter(|&place| Arc::strong_count(&replicas[place]) == 1);
        let taken = match free.min_by_key(distance) {
            Some(place) if replicas.len() > 1 => replicas.swap_remove(place),
            _ => replicas[0].clone(),
        };
        drop(replicas);
        let mut replica = Arc::unwrap_or_clone(taken);
        replica.travel(&self.node);
        replica
    }

    /// How many replicas there are.
    pub fn ready(&self) -> usize {
        self.replicas().len()
    }

    /// Makes copies until there are `count`, so that edits need not wait for one.
    pub fn keep_ready(&self, count: usize) {
        while self.ready() < count {
            let copy = Replica::clone(&self.read());
            self.replicas().push(Arc::new(copy));
        }
    }

    /// The state after `change`, unless that fails.
    pub fn edit<T, E>(
        &self,
        change: impl FnOnce(&mut Subdivision) -> Result<T, E>,
    ) -> Result<(Self, T), E> {
        let Replica { mut plane, mut node } = self.take();
        let columns = plane.column_count();
        let outcome = change(&mut plane);

        let edits = plane.edits_since(node.checkpoint).ok().map(<[_]>::to_vec);
        let Some(edits) = edits.filter(|_| plane.column_count() == columns) else {
            // It was compacted, replaced or given an attribute, none of which can be replayed.
            return outcome.map(|result| (Self::new(plane), result));
        };
        if outcome.is_err() {
            plane.rollback(node.checkpoint).expect("its edits have just been listed");
        } else if !edits.is_empty() {
            let (depth, checkpoint) = (node.depth + 1, plane.checkpoint());
            node = Arc::new(Node { parent: Some(node), depth, edits, checkpoint });
        }
        let next = Self { replicas: self.replicas.clone(), node: node.clone() };
        self.replicas().push(Arc::new(Replica { plane, node }));
        outcome.map(|result| (next, result))
    }

    /// `None` unless one of the two has come from the other. Across a fork, one id may name two things.
    pub fn changes_since(&self, earlier: &Self) -> Option<Changes> {
        let Way { back, onward, .. } = Way::between(&earlier.node, &self.node)?;
        if !back.is_empty() && !onward.is_empty() {
            return None;
        }
        let nodes = back.iter().chain(&onward).rev();
        let edits: Vec<Edit> = nodes.flat_map(|node| &node.edits).cloned().collect();
        Some(Edit::net_of(&edits, back.is_empty()))
    }
}

impl std::fmt::Debug for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Version({} transactions deep)", self.node.depth)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_state_of_a_branching_history_reads_as_it_was_made() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut states = vec![(Version::new(Subdivision::new()), Subdivision::new())];
        let mut held = None;
        for _ in 0..200 {
            let from = states[random.usize(states.len().saturating_sub(4)..states.len())].0.clone();
            let ends = [(); 2].map(|()| [(); 2].map(|()| f64::from(random.u8(..30)) / 10.0));
            let fails = random.u8(..5) == 0;
            let edited = from.edit(|plane| {
                plane.draw_chain(ends).unwrap();
                if fails { Err(()) } else { Ok(plane.clone()) }
            });
            states.extend(edited);

            let (version, wanted) = &states[random.usize(..states.len())];
            assert!(held.insert(version.read()).plane == *wanted);
        }
        assert!(states[0].0.replicas().len() <= 3);
    }
}
