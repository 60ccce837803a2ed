//! Undo and redo, by whole states.

use super::Document;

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

    /// Goes on to `next`. Until [`History::end_gesture`], that stays one step.
    pub fn advance(&mut self, next: Document) {
        if next.revision == self.present.revision {
            return;
        }
        let before = std::mem::replace(&mut self.present, next);
        if !std::mem::replace(&mut self.in_gesture, true) {
            self.past.drain(..(self.past.len() + 1).saturating_sub(DEPTH));
            self.past.push(before);
            self.future.clear();
        }
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    pub fn can_step(&self, forward: bool) -> bool {
        !(if forward { &self.future } else { &self.past }).is_empty()
    }

    /// Redoes, or else undoes.
    pub fn step(&mut self, forward: bool) {
        self.end_gesture();
        let (from, to) = if forward {
            (&mut self.future, &mut self.past)
        } else {
            (&mut self.past, &mut self.future)
        };
        to.extend(from.pop().map(|state| std::mem::replace(&mut self.present, state)));
    }
}
