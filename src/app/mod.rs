//! The desktop app, its canvas as a widget, and the trait by which constructions reach both.
//!
//! The document, its history and the constructions know nothing of egui. A worker thread owns the
//! constructions and turns them into a picture; the UI thread only edits the document, shows the
//! last picture under the present camera, and draws the gesture in hand. So a frame costs about the
//! same whatever the size of the document.
//!
//! ```no_run
//! panework::app::App::new(panework::app::Document::default()).run()?;
//! # Ok::<(), panework::app::AppError>(())
//! ```

mod backdrop;
mod camera;
mod canvas;
mod chunks;
mod construction;
mod document;
mod files;
mod gallery;
mod history;
mod home;
mod inspector;
mod menus;
mod pen;
mod picture;
mod question;
mod reading;
mod selection;
mod sidebar;
mod snap;
mod stored;
mod theme;
mod tools;
mod views;
mod window;
mod worker;

#[cfg(test)]
mod tests;

pub use canvas::Canvas;
pub use construction::{Construction, Failure, Input, Panel, Toggle};
pub use document::Document;
pub use eframe::{self, egui};
pub use pen::Pen;
pub use theme::Tone;
pub use tools::Tool;
pub use views::{Replay, built_in};
pub use window::App;

/// Why the app could not start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AppError {
    /// There is no display, or no OpenGL.
    #[error("cannot open a window: {0}")]
    Window(String),
}
