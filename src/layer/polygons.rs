//! The invalid polygons of a layer.

use rayon::prelude::*;

use super::{Kind, Layer, Slopes, Value};
use crate::geometry::{GeometryError, Shape};
use crate::overlay::{Defect, Fill};

/// A longer value is a description rather than a name.
const LONGEST_NAME: usize = 60;

impl Layer {
    /// The place of each shape that has an invalid polygon, with one defect of it.
    pub fn defects(&self) -> Result<Vec<(usize, Defect)>, GeometryError> {
        let first_defect = |(index, shape): (usize, &Shape)| {
            let defect =
                shape.polygons().iter().find_map(|polygon| Defect::of(polygon).transpose())?;
            Some(defect.map(|defect| (index, defect)))
        };
        self.shapes.par_iter().enumerate().filter_map(first_defect).collect()
    }

    /// [Repairs](Fill::repair) the shape at `index`, if there is one. New corners get their heights from
    /// the old sides. The layer's [points](Layer::points) stay those of the file.
    pub fn repair(&mut self, index: usize, fill: Fill) -> Result<(), GeometryError> {
        let Some(shape) = self.shapes.get(index) else { return Ok(()) };
        let (repaired, old) = (fill.repair(shape)?, self.geometry(index));
        if let Some(heights) = self.shape_heights.get_mut(index) {
            // Points and lines come first, and have not changed.
            heights.truncate(shape.points().len() + shape.lines().map(<[_]>::len).sum::<usize>());
            if old.has_heights() {
                let slopes = Slopes::of(&[old]);
                let corners = repaired.positions().skip(heights.len());
                heights.extend(corners.map(|corner| slopes.height(corner).unwrap_or(f64::NAN)));
            } else {
                heights.clear();
            }
        }
        self.shapes[index] = repaired;
        Ok(())
    }

    /// The shape at `index` as a message names it: `feature 15 ("Sudan")`. The name is from a column
    /// that is called so, or else it is the id, or the first text.
    pub fn shape_name(&self, index: usize) -> String {
        match self.own_name(index) {
            Some(name) => format!("feature {} ({:?})", index + 1, name.text()),
            None => format!("feature {}", index + 1),
        }
    }

    pub(crate) fn own_name(&self, index: usize) -> Option<Value<'_>> {
        let record = self.shape_owner(index);
        let is_fit = |value: &Value<'_>| {
            *value != Value::NULL && (1..=LONGEST_NAME).contains(&value.text().chars().count())
        };
        let values = || self.records.get(record).filter(|(_, value)| is_fit(value));
        let called = |wanted: &str| values().find(|(name, _)| name.eq_ignore_ascii_case(wanted));
        let named = called("name").or_else(|| called("id")).map(|(_, value)| value);
        let text = || values().map(|(_, value)| value).find(|it| it.kind() == Some(Kind::Text));
        named.or(self.id(record).map(Value::Json).filter(is_fit)).or_else(text)
    }
}
