//! What becomes of blocks and components when an edge is removed.

use super::blocks::{Blocks, Tie};
use super::parting::Piece;
use crate::topology::MapError;

impl Blocks {
    pub fn remove(&mut self, [a, b]: [u32; 2]) -> Result<(), MapError> {
        let (block, lower) = self.block_of([a, b]);
        self.chains.forget(self.top_of(block));
        self.neighbours[a as usize].retain(|other| *other != b);
        self.neighbours[b as usize].retain(|other| *other != a);

        let Some(tops) = self.highest_copies(block, [a, b]) else {
            self.vertices[lower as usize].up = None;
            self.part_component([a, b]);
            return Ok(());
        };
        self.shrink(block, 1);
        let pieces = self.skeletons.remove_edge(tops)?;
        if !pieces.is_empty() {
            self.part_block(block, &pieces);
        }
        Ok(())
    }

    /// Only a bridge may count as having fewer edges than a triangle.
    fn shrink(&mut self, block: u32, by: usize) {
        let size = &mut self.blocks[block as usize].size;
        *size = size.saturating_sub(by as u32).max(3);
    }

    /// Marks a vertex for the present search, and says whether that is new.
    fn reach(&mut self, vertex: u32) -> bool {
        std::mem::replace(&mut self.vertices[vertex as usize].mark, self.searches) != self.searches
    }

    /// The vertices of each piece other than its ends, and the one piece whose vertices are not listed. All are searched in
    /// turn until only that is left, so this costs what the smaller ones have.
    fn insides(&mut self, block: u32, pieces: &[Piece]) -> (Vec<Vec<u32>>, Option<usize>) {
        let mut insides = vec![Vec::new(); pieces.len()];
        let mut open = Vec::from_iter((0..pieces.len()).filter(|&it| pieces[it].copies.is_some()));
        self.searches += 2;
        if open.len() > 1 {
            for end in pieces.iter().flat_map(|piece| piece.ends) {
                self.reach(end);
            }
            for (piece, inside) in pieces.iter().zip(&mut insides) {
                if let Some([copy, _]) = piece.copies {
                    self.skeletons.rotation(copy, inside);
                    inside.retain(|&vertex| self.reach(vertex));
                }
            }
        }
        let (top, mut next) = (self.top_of(block), 0);
        while open.len() > 1 {
            open.retain(|&piece| {
                let Some(&vertex) = insides[piece].get(next) else { return false };
                for place in 0..self.neighbours[vertex as usize].len() {
                    let other = self.neighbours[vertex as usize][place];
                    if self.vertices[other as usize].mark != self.searches
                        && (other == top || self.block_above(other) == Some(block))
                    {
                        self.reach(other);
                        insides[piece].push(other);
                    }
                }
                true
            });
            next += 1;
        }
        let largest = open.pop();
        if let Some(largest) = largest {
            insides[largest].clear();
        }
        (insides, largest)
    }

    /// The piece with the block's top stays below that, and each of the others hangs from its end that is nearer to it.
    fn part_block(&mut self, block: u32, pieces: &[Piece]) {
        let (top, (insides, largest)) =
            (self.blocks[block as usize].up, self.insides(block, pieces));
        let has_top = |&place: &usize| {
            pieces[place].ends.iter().chain(&insides[place]).any(|&it| it == top.other)
        };
        let highest = (0..pieces.len()).find(has_top).or(largest).unwrap_or(0);
        for (place, (piece, inside)) in pieces.iter().zip(&insides).enumerate() {
            let tie = |side: usize| Tie {
                other: piece.ends[side],
                copy: piece.copies.map(|it| it[side]),
            };
            let up = if place != highest {
                tie(usize::from(place < highest))
            } else {
                piece.ends.iter().position(|&end| end == top.other).map_or(top, tie)
            };
            let own = if Some(place) == largest {
                self.blocks[block as usize].up = up;
                block
            } else {
                let size = if piece.copies.is_some() { inside.len() + 2 } else { 1 };
                self.shrink(block, size);
                self.add_block(up, size as u32)
            };
            for end in [tie(0), tie(1)].into_iter().filter(|end| end.other != up.other) {
                self.tie_up(end.other, Tie { other: own, ..end });
            }
            for &vertex in inside.iter().filter(|&&vertex| vertex != top.other) {
                self.tie(own, vertex).other = own;
            }
        }
    }

    /// Searches from both ends of a deleted bridge in turn, and relabels the side that ends first.
    fn part_component(&mut self, ends: [u32; 2]) {
        self.searches += 2;
        for end in ends {
            self.reach(end);
        }
        let (mut sides, mut turn) = (ends.map(|end| vec![end]), 0);
        while let Some(&vertex) = sides[turn % 2].get(turn / 2) {
            for place in 0..self.neighbours[vertex as usize].len() {
                let neighbour = self.neighbours[vertex as usize][place];
                if self.reach(neighbour) {
                    sides[turn % 2].push(neighbour);
                }
            }
            turn += 1;
        }
        let smaller = &sides[turn % 2];
        self.sizes[self.vertices[ends[0] as usize].component as usize] -= smaller.len() as u32;
        for &vertex in smaller {
            self.vertices[vertex as usize].component = self.sizes.len() as u32;
        }
        self.sizes.push(smaller.len() as u32);
    }

    /// The same graph, without what removals have left behind.
    pub fn rebuilt(&self) -> Result<Self, MapError> {
        let mut fresh = Self::default();
        for _ in &self.vertices {
            fresh.add_vertex();
        }
        for (vertex, old) in (0..).zip(&self.neighbours) {
            for &other in old.iter().filter(|&&other| other < vertex) {
                let plan = fresh.plan([vertex, other]).expect("part of a planar graph is planar");
                fresh.carry_out(plan, [vertex, other])?;
            }
        }
        Ok(fresh)
    }
}
