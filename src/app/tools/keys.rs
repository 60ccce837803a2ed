//! The keys, and the commands that work on the selection.

use eframe::egui::{Event, Key, Modifiers, Ui};

use super::Tool;
use crate::app::Canvas;
use crate::app::document::Selection;
use crate::topology::WindowId;

impl Canvas {
    pub(super) fn take_keys(&mut self, ui: &Ui) {
        let pressed = |modifiers, key| ui.input_mut(|i| i.consume_key(modifiers, key));
        let plain = |key| pressed(Modifiers::NONE, key);
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            self.redo();
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            self.undo();
        } else if pressed(Modifiers::COMMAND, Key::A) {
            self.select_all();
        } else if plain(Key::Delete) || plain(Key::Backspace) {
            if !self.take_back_gesture() {
                self.delete();
            }
        } else if ui.input(|i| i.key_pressed(Key::Escape)) {
            if self.gesture.is_one_step() {
                self.take_back_gesture();
            }
            self.let_go();
            self.notice = None;
        } else if plain(Key::Enter) {
            self.finish();
        } else if plain(Key::F) {
            self.fit();
        } else if plain(Key::M) {
            self.merge();
        } else if let Some(tool) = Tool::ALL.into_iter().find(|tool| plain(tool.about().key)) {
            self.set_tool(tool);
        }
        for event in ui.input(|i| i.events.clone()) {
            match event {
                Event::Copy | Event::Cut => self.copy(ui, event == Event::Cut),
                Event::Paste(text) => self.paste(&text),
                _ => {}
            }
        }
    }

    pub(crate) fn select_all(&mut self) {
        if !self.panel.takes_canvas {
            self.select_within([[f64::MIN; 2].into(), [f64::MAX; 2].into()]);
        }
    }

    pub(crate) fn delete(&mut self) {
        let selection = std::mem::take(&mut self.selection);
        let erase = |map: &mut crate::app::Editing<'_>| {
            map.delete(&selection)?;
            Ok(Selection::new())
        };
        if !selection.is_empty() && !self.transact(erase) {
            self.selection = selection;
        }
    }

    /// Windows come last in a selection.
    pub(crate) fn selected_windows(&self) -> impl Iterator<Item = WindowId> {
        self.selection.iter().rev().map_while(|item| item.window())
    }

    pub(crate) fn can_merge(&self) -> bool {
        self.selected_windows().nth(1).is_some()
    }

    pub(crate) fn merge(&mut self) {
        if self.can_merge() {
            let mut windows: Vec<_> = self.selected_windows().collect();
            windows.reverse();
            self.transact(|map| map.merge_faces(&windows));
        }
    }
}
