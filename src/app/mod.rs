//! The desktop app, its canvas as a widget, and the trait by which constructions reach both.
//!
//! A [`Document`] is layers, each a subdivision that is edited through the kernel's operators. It knows nothing
//! of egui. A worker thread owns the constructions and paints what is in view; the UI thread edits the
//! document, shows the last picture under the present camera, and draws the gesture in hand.
//!
//! ```no_run
//! panework::app::App::new(panework::app::Document::default()).run()?;
//! # Ok::<(), panework::app::AppError>(())
//! ```

mod canvas;
mod construction;
mod document;
mod panels;
mod render;
mod shell;
mod tools;
mod views;

#[cfg(test)]
mod tests;

pub use canvas::Canvas;
pub use construction::{Construction, Failure, Input, LayerSlot, Number, Panel, Stroke, Toggle};
pub use document::{Document, Editing, LayerId, MapLayer};
pub use eframe::{self, egui};
pub use render::{Pen, Tone};
pub use shell::App;
pub use tools::Tool;
pub use views::{Replay, built_in};

/// Why the app could not start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AppError {
    /// There is no display, or no OpenGL.
    #[error("cannot open a window: {0}")]
    Window(String),
}
