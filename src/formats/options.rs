//! What the user has said about how to read a file.

use std::path::PathBuf;
use std::str::FromStr;

use super::error::{FormatError, listed, quoted};
use super::io::encoding::Encoding;
use crate::layer::{Crs, Decimal};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub encoding: Option<Encoding>,
    /// Those of x and y, or of the ends of an edge.
    pub columns: [Option<String>; 2],
    pub height_column: Option<String>,
    pub weight_column: Option<String>,
    pub decimal: Option<Decimal>,
    pub has_header: Option<bool>,
    pub sheet: Option<String>,
    pub layer: Option<String>,
    pub crs: Option<Crs>,
    pub skips_missing: bool,
    pub infers_types: bool,
    /// The LEF files of a design.
    pub libraries: Vec<PathBuf>,
}

impl Options {
    pub fn chosen(&self) -> [Option<&str>; 2] {
        self.columns.each_ref().map(Option::as_deref)
    }

    pub fn refuse_columns(&self) -> Result<(), FormatError> {
        match self.columns {
            [None, None] => Ok(()),
            _ => Err(FormatError::new("--x and --y are for tables only")),
        }
    }

    /// The place among `names` of the layer that was asked for. If none was, it is the first, with
    /// a note if there are others.
    pub fn pick_layer(
        &self,
        names: &[String],
        notes: &mut Vec<String>,
    ) -> Result<usize, FormatError> {
        let Some(first) = names.first() else {
            return Err(FormatError::new("there is no layer with geometry"));
        };
        let Some(wanted) = &self.layer else {
            if names.len() > 1 {
                let (all, first) = (listed(names), quoted(first));
                notes.push(format!("the layer {first} is read; --layer picks one of {all}"));
            }
            return Ok(0);
        };
        let exact = names.iter().position(|name| name == wanted);
        let alike = || names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        exact.or_else(alike).ok_or_else(|| {
            let (wanted, all) = (quoted(wanted), listed(names));
            FormatError::new(format!("there is no layer {wanted}; give --layer with one of {all}"))
        })
    }
}

impl FromStr for Crs {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        Self::of_name(name.trim_start_matches('\u{feff}')).ok_or_else(|| {
            FormatError::new(format!(
                "{} is not a coordinate system, such as EPSG:25832 or the text of a .prj",
                quoted(name)
            ))
        })
    }
}
