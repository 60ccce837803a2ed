//! The attributes of several layers in one table.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::layer::{Column, Feature, Kind, Layer, Value};

/// What a layer's features are told apart by, where that is in none of its columns.
#[derive(Clone, Copy)]
enum Mark {
    Id,
    /// The layer has no attributes at all.
    Number,
}

/// One layer's share of the table.
struct Part<'a> {
    layer: &'a Layer,
    /// The names that had to change.
    renamed: HashMap<&'a str, String>,
    mark: Option<(Mark, &'static str)>,
}

pub struct Join<'a> {
    parts: Vec<Part<'a>>,
    columns: Vec<Column>,
}

impl<'a> Join<'a> {
    /// Each layer has columns of its own. A name that is `reserved`, or that an earlier layer has, gets
    /// the layer's number: `name_2`.
    pub fn side_by_side(
        layers: impl Iterator<Item = &'a Layer> + Clone,
        reserved: &[&str],
    ) -> Self {
        Self::new(layers, reserved, true)
    }

    /// Layers share the columns that they both have. Only `reserved` names change.
    pub fn stacked(layers: impl Iterator<Item = &'a Layer> + Clone, reserved: &[&str]) -> Self {
        Self::new(layers, reserved, false)
    }

    fn new(
        layers: impl Iterator<Item = &'a Layer> + Clone,
        reserved: &[&str],
        are_apart: bool,
    ) -> Self {
        let given: HashSet<&str> =
            layers.clone().flat_map(Layer::columns).map(Column::name).collect();
        let mut taken: HashSet<String> = reserved.iter().map(|&name| name.into()).collect();
        let mut join = Self { parts: Vec::new(), columns: Vec::new() };
        for (number, layer) in (1..).zip(layers) {
            let mut own: Vec<_> =
                layer.columns().map(|column| (column.name(), column.kind())).collect();
            let mut part = Part { layer, renamed: HashMap::new(), mark: None };
            if let Some(kind) =
                layer.id_kind().filter(|_| own.iter().all(|column| column.0 != "id"))
            {
                part.mark = Some((Mark::Id, "id"));
                own.insert(0, ("id", kind));
            } else if own.is_empty() && are_apart {
                part.mark = Some((Mark::Number, "feature"));
                own.push(("feature", Kind::Integer));
            }
            for (name, kind) in own {
                let mut new = name.to_owned();
                let mut suffix = number.max(2);
                while taken.contains(&new) || (new != name && given.contains(new.as_str())) {
                    new = format!("{name}_{suffix}");
                    suffix += 1;
                }
                if new != name {
                    part.renamed.insert(name, new.clone());
                }
                if are_apart {
                    taken.insert(new.clone());
                }
                join.columns.push(Column::new(new, kind));
            }
            join.parts.push(part);
        }
        join
    }

    /// Those of all layers, of which several may have one name.
    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter()
    }

    /// Gives a feature the attributes of a shape of the layer at `input`; for none, each is `null`.
    pub fn fill(&self, feature: &mut Feature<'a>, input: usize, shape: Option<usize>) {
        let Part { layer, ref renamed, mark } = self.parts[input];
        let name =
            |name: &'a str| renamed.get(name).map_or(Cow::Borrowed(name), |new| new.clone().into());
        let Some(shape) = shape else {
            let names =
                mark.map(|mark| mark.1).into_iter().chain(layer.columns().map(Column::name));
            feature.given.extend(names.map(|own| (name(own), Value::NULL)));
            return;
        };
        let record = layer.shape_owner(shape);
        match mark {
            Some((Mark::Id, own)) => {
                feature.given.push((name(own), layer.id(record).map_or(Value::NULL, Value::Json)));
            }
            Some((Mark::Number, own)) => feature.found.push((name(own), (shape + 1).to_string())),
            None => {}
        }
        feature.given.extend(layer.records.get(record).map(|(own, value)| (name(own), value)));
    }
}

/// One column for each name, of a type that holds all its values.
pub fn distinct<'c>(columns: impl IntoIterator<Item = &'c Column>) -> Vec<Column> {
    let (mut list, mut places) = (Vec::<Column>::new(), HashMap::new());
    for column in columns {
        let place = *places.entry(column.name()).or_insert(list.len());
        match list.get_mut(place) {
            Some(earlier) => {
                *earlier = Column::new(column.name(), earlier.kind().joined(column.kind()))
            }
            None => list.push(column.clone()),
        }
    }
    list
}
