//! Pictures of results.

mod page;
pub mod png;
pub mod svg;

pub use page::Page;
