//! The desktop window.
//!
//! The document and the camera know nothing of egui. The canvas turns input into their methods,
//! and the painter only reads them.

mod camera;
mod canvas;
mod document;
mod paint;
mod window;

#[cfg(test)]
mod tests;

use std::path::Path;

use eframe::egui::ViewportBuilder;

use crate::formats::FormatError;
use document::Document;
use window::Window;

/// Why the app could not start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AppError {
    /// The file that it was to show cannot be read.
    #[error(transparent)]
    File(#[from] FormatError),
    /// The file's geometry cannot be worked on.
    #[error(transparent)]
    Geometry(#[from] crate::geometry::GeometryError),
    /// There is no display, or no OpenGL.
    #[error("cannot open a window: {0}")]
    Window(String),
}

/// Opens the app on `file`, or on a sample, and returns when the window is closed.
pub fn run(file: Option<&Path>) -> Result<(), AppError> {
    let document = file.map_or_else(Document::sample, Document::open)?;
    let viewport = ViewportBuilder::default()
        .with_inner_size([1100.0, 760.0])
        .with_min_inner_size([480.0, 320.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    eframe::run_native("Panework", options, Box::new(|_| Ok(Box::new(Window::new(document)))))
        .map_err(|error| AppError::Window(error.to_string()))
}
