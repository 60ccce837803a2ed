//! From a document to a picture, at a cost that follows what is visible.
//!
//! Whatever is drawn is listed in an [`Index`], which the reports of changes keep up. A [`Pen`] turns what is in
//! view into marks, and where those would be too many to tell apart, into a haze. The marks then become pixels
//! for the screen, or a print.

mod backdrop;
mod camera;
mod haze;
mod index;
mod layers;
mod page;
mod parts;
mod pen;
mod print;
mod raster;
mod theme;
mod tints;
pub(crate) mod worker;

pub use pen::Pen;
pub use theme::Tone;

pub(crate) use backdrop::{Backdrop, colour, paint_legends, paint_marks, paint_words};
pub(crate) use camera::Camera;
pub(crate) use haze::Haze;
pub(crate) use index::{Entry, Index, Visit};
pub(crate) use layers::Dyes;
pub(crate) use page::Page;
pub(crate) use parts::{Edges, Faces};
