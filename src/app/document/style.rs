//! How a layer is shown.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::formats::picture::Colouring;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Colours {
    /// Each face has a pale fill of its own.
    #[default]
    Varied,
    Uniform,
    /// Faces are not filled.
    Outlines,
    /// It is made when the column is chosen, and then kept, so that an edit moves no other colour.
    ByColumn(Arc<Colouring>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Look {
    pub is_hidden: bool,
    pub is_locked: bool,
    pub colours: Colours,
    /// The column that its features are labelled with.
    pub label: Option<String>,
}
