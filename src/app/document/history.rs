//! Undo and redo, by whole states. A state of a layer is only a place in its tree of transactions.

use super::{Document, LayerId};

/// The most steps that can be undone.
const DEPTH: usize = 500;

#[derive(Debug)]
pub struct History {
    present: Document,
    past: Vec<Document>,
    future: Vec<Document>,
    /// Whether further changes belong to the last step.
    in_gesture: bool,
    /// The revision that is on disk, or that there is no need to keep.
    pub saved: Option<u64>,
}

impl History {
    pub fn new(document: Document) -> Self {
        Self {
            saved: Some(document.revision),
            present: document,
            past: Vec::new(),
            future: Vec::new(),
            in_gesture: false,
        }
    }

    pub fn present(&self) -> &Document {
        &self.present
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved != Some(self.present.revision)
    }

    /// This is no step.
    pub fn activate(&mut self, layer: LayerId) {
        self.present.activate(layer);
    }

    /// Returns a copy of the old present, which unlike that holds none of its subdivisions.
    fn replace(&mut self, next: Document) -> Document {
        std::mem::replace(&mut self.present, next).clone()
    }

    /// Goes on to `next`. Until [`History::end_gesture`], that stays one step.
    pub fn advance(&mut self, next: Document) {
        if next.revision == self.present.revision {
            return;
        }
        let before = self.replace(next);
        if !std::mem::replace(&mut self.in_gesture, true) {
            self.past.drain(..(self.past.len() + 1).saturating_sub(DEPTH));
            self.past.push(before);
            self.future.clear();
        }
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    /// Takes back what the gesture in hand has done, for good.
    pub fn abandon_gesture(&mut self) {
        if std::mem::take(&mut self.in_gesture)
            && let Some(before) = self.past.pop()
        {
            self.present = before;
        }
    }

    pub fn can_step(&self, forward: bool) -> bool {
        !(if forward { &self.future } else { &self.past }).is_empty()
    }

    /// Redoes, or else undoes.
    pub fn step(&mut self, forward: bool) {
        self.end_gesture();
        let Some(state) = (if forward { self.future.pop() } else { self.past.pop() }) else {
            return;
        };
        let left = self.replace(state);
        if forward { self.past.push(left) } else { self.future.push(left) }
    }
}
