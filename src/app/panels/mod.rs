//! The bars and panels round the canvas. Each works on a [`Canvas`](super::Canvas).

mod help;
mod histogram;
mod icons;
mod inspector;
mod layers;
mod table;
mod timeline;
mod toolbar;
mod view;
mod widgets;

pub use help::help;
pub use inspector::Inspector;
pub use layers::{LayerCommand, LayerList};
pub use table::AttributeTable;
pub use timeline::Timeline;
pub use toolbar::toolbar;
pub use view::view;
pub use widgets::{choice, dress, error_colour, layer_choice};
