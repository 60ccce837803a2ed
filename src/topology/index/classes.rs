//! Which cycles make up which class.
//!
//! Nearly every class is one cycle, and then the two point at each other: twelve bytes in all.
//! A class of several cycles points at a *group* instead, and so do its cycles. That extra step
//! lets a merge move the smaller group into the larger, whichever class id survives.

use super::slot;
use crate::memory::Stretch;
use crate::topology::id::NONE;

/// Set in a table entry that holds a group rather than a class or a cycle.
const GROUP: u32 = 1 << 31;

fn as_group(entry: u32) -> Option<usize> {
    (entry & GROUP != 0).then_some((entry & !GROUP) as usize)
}

#[derive(Clone, Debug, Default)]
struct Group {
    class: u32,
    cycles: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Classes {
    /// By cycle: `[its half-edge, its class or group]`.
    cycles: Vec<[u32; 2]>,
    /// By class: its cycle or group, or `NONE` if it is dead.
    classes: Vec<u32>,
    /// By cycle in a group: where in the group's list it stands.
    places: Vec<u32>,
    groups: Vec<Group>,
    spare_cycles: Vec<u32>,
    spare_groups: Vec<u32>,
    count: usize,
}

/// The table of classes, if every cycle has the number of its class, as in most maps that are
/// built in bulk. It takes no branch for each cycle.
fn classes_of_their_own(cycles: &[[u32; 2]], class_bound: usize) -> Option<Vec<u32>> {
    let classes =
        Vec::from_iter(cycles.iter().map(|&[h, class]| if h == NONE { NONE } else { class }));
    let mut are_their_own = classes.len() == class_bound;
    for (cycle, &class) in classes.iter().enumerate() {
        are_their_own &= (class == NONE) | (class == cycle as u32);
    }
    are_their_own.then_some(classes)
}

impl Classes {
    pub fn new(cycles: Vec<[u32; 2]>, class_bound: usize) -> Self {
        if let Some(classes) = classes_of_their_own(&cycles, class_bound) {
            let count = classes.iter().filter(|&&cycle| cycle != NONE).count();
            return Self { cycles, classes, count, ..Self::default() };
        }
        let mut this = Self { cycles, classes: vec![NONE; class_bound], ..Self::default() };
        for cycle in 0..this.cycles.len() as u32 {
            let [h, class] = this.cycles[cycle as usize];
            if h != NONE {
                this.link(cycle, class);
            }
        }
        this
    }

    pub fn reserve(&mut self, cycles: usize) {
        self.cycles.reserve(cycles);
        self.classes.reserve(cycles);
    }

    pub fn read_ahead(&self, stretch: Stretch) {
        stretch.read_ahead(&self.cycles);
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn bound(&self) -> usize {
        self.classes.len()
    }

    /// Most cycles have the number of their class. Testing for that lets the processor go on with
    /// the answer while the table is still being fetched.
    #[inline(always)]
    pub fn class(&self, cycle: u32) -> u32 {
        let owner = self.cycles[cycle as usize][1];
        if owner == cycle { cycle } else { self.class_of_owner(owner) }
    }

    #[cold]
    #[inline(never)]
    fn class_of_owner(&self, owner: u32) -> u32 {
        as_group(owner).map_or(owner, |group| self.groups[group].class)
    }

    #[inline]
    pub fn half_edge(&self, cycle: u32) -> u32 {
        self.cycles[cycle as usize][0]
    }

    #[inline]
    pub fn set_half_edge(&mut self, cycle: u32, h: u32) {
        self.cycles[cycle as usize][0] = h;
    }

    /// The cycles of a class; none, if it is dead.
    #[inline]
    pub fn members(&self, class: u32) -> &[u32] {
        match self.classes.get(class as usize) {
            None | Some(&NONE) => &[],
            Some(entry) => as_group(*entry)
                .map_or(std::slice::from_ref(entry), |group| &self.groups[group].cycles),
        }
    }

    pub fn add_cycle(&mut self, h: u32, class: u32) -> u32 {
        let unused = self.cycles.len() as u32;
        let cycle = if class >= unused {
            self.spare_cycles.extend(unused..class);
            class
        } else {
            self.spare_cycles.pop().unwrap_or(unused)
        };
        slot(&mut self.cycles, cycle, [NONE; 2])[0] = h;
        self.link(cycle, class);
        cycle
    }

    pub fn remove_cycle(&mut self, cycle: u32) {
        self.unlink(cycle);
        self.spare_cycles.push(cycle);
    }

    pub fn transfer(&mut self, cycle: u32, class: u32) {
        self.unlink(cycle);
        self.link(cycle, class);
    }

    pub fn merge(&mut self, kept: u32, gone: u32) {
        if self.members(gone).len() > self.members(kept).len() {
            self.classes.swap(kept as usize, gone as usize);
            for class in [kept, gone] {
                let entry = self.classes[class as usize];
                match as_group(entry) {
                    Some(group) => self.groups[group].class = class,
                    None => self.cycles[entry as usize][1] = class,
                }
            }
        }
        while let Some(&cycle) = self.members(gone).last() {
            self.transfer(cycle, kept);
        }
    }

    #[inline(always)]
    fn link(&mut self, cycle: u32, class: u32) {
        let entry = *slot(&mut self.classes, class, NONE);
        if entry == NONE {
            self.count += 1;
            self.pair(cycle, class);
        } else {
            self.link_another(cycle, class, entry);
        }
    }

    #[inline(never)]
    fn link_another(&mut self, cycle: u32, class: u32, entry: u32) {
        let group = as_group(entry).unwrap_or_else(|| self.open_group(class, entry));
        self.join_group(cycle, group);
    }

    fn unlink(&mut self, cycle: u32) {
        let owner = self.cycles[cycle as usize][1];
        let Some(group) = as_group(owner) else {
            self.count -= 1;
            self.classes[owner as usize] = NONE;
            return;
        };
        let Group { class, cycles } = &mut self.groups[group];
        let place = self.places[cycle as usize];
        cycles.swap_remove(place as usize);
        if let Some(&moved) = cycles.get(place as usize) {
            self.places[moved as usize] = place;
        }
        if let [last] = cycles[..] {
            let class = *class;
            cycles.clear();
            self.spare_groups.push(group as u32);
            self.pair(last, class);
        }
    }

    #[inline]
    fn pair(&mut self, cycle: u32, class: u32) {
        self.classes[class as usize] = cycle;
        self.cycles[cycle as usize][1] = class;
    }

    fn open_group(&mut self, class: u32, first: u32) -> usize {
        let group = self.spare_groups.pop().unwrap_or(self.groups.len() as u32);
        slot(&mut self.groups, group, Group::default()).class = class;
        self.classes[class as usize] = group | GROUP;
        self.join_group(first, group as usize);
        group as usize
    }

    fn join_group(&mut self, cycle: u32, group: usize) {
        let members = &mut self.groups[group].cycles;
        *slot(&mut self.places, cycle, 0) = members.len() as u32;
        members.push(cycle);
        self.cycles[cycle as usize][1] = group as u32 | GROUP;
    }
}
