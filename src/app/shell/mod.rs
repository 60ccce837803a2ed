//! The window: its menus and dialogs, its files, and what outlives a run.

mod dialogs;
mod files;
mod gallery;
mod home;
mod menus;
mod operations;
mod paths;
mod reading;
mod status;
mod window;

pub use window::App;

#[cfg(test)]
pub(crate) use gallery::SAMPLES;
