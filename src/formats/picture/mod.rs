//! Pictures of results. The app and the command line share their colours, labels and legends.

mod colouring;
mod features;
mod font;
mod labels;
pub mod legend;
mod page;
mod pdf;
mod png;
mod printer;
mod svg;

pub use features::{Plan, Styling};
pub use page::Page;

#[cfg(feature = "gui")]
pub use {
    colouring::{Colouring, Rgb, TINTS, along, mix, round_step, rounded, spelled, tint},
    labels::{LABEL_SIZE, Labeller},
    legend::Legend,
    printer::{Anchor, Line, Paint, Place, Printer, Sheet, Text},
};
