//! A layer while it is being read: what all readers of geometry have in common.

use std::fmt::Display;

use super::error::{FormatError, listed, quoted};
use super::io::json::Node;
use super::io::number::Style;
use super::options::Options;
use crate::geometry::{Shape, check_weight};
use crate::layer::{Crs, Geometry, Layer, Parts, Position, Records, Value, infer_kinds};

/// How often something has happened, and where it first did: one note for any number of rows.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: usize,
    first: String,
}

impl Tally {
    pub fn add(&mut self, place: impl Display) {
        if self.count == 0 {
            self.first = place.to_string();
        }
        self.count += 1;
    }

    pub fn append(&mut self, later: Self) {
        if self.count == 0 {
            self.first = later.first;
        }
        self.count += later.count;
    }

    /// The first place, and what is true of `one` or of `several`.
    pub fn note(&self, one: &str, several: &str) -> Option<String> {
        match self.count {
            0 => None,
            1 => Some(format!("{} {one}", self.first)),
            count => Some(format!("{} and {} more {several}", self.first, count - 1)),
        }
    }
}

/// The number of the column that a user means.
pub fn find_column(records: &Records, wanted: &str) -> Result<u32, FormatError> {
    records.find(wanted).ok_or_else(|| {
        let names = listed(records.columns().map(|column| column.name()));
        let among = if names.is_empty() { "" } else { " among " };
        FormatError::new(format!("there is no such column{among}{names}"))
    })
}

/// A reader starts a record, pushes its values, and then adds its point or its shape.
#[derive(Debug)]
pub struct Builder<'a> {
    pub options: &'a Options,
    pub layer: Layer,
    /// How numbers in text are written.
    pub style: Style,
    /// Whether the format is in WGS 84 unless the file says otherwise.
    pub implies_wgs_84: bool,
    skipped: Tally,
    /// A system that differs from the first that the file has named.
    other_system: Option<Crs>,
    /// The last name of a system, which need not be looked up again for every row.
    last_system: String,
}

impl<'a> Builder<'a> {
    pub fn new(options: &'a Options) -> Self {
        let weights = options.weight_column.as_ref().map(|_| Vec::new());
        Self {
            options,
            layer: Layer { weights, decimal: options.decimal, ..Layer::default() },
            style: options.decimal.map_or(Style::guessed(None), Style::given),
            implies_wgs_84: false,
            skipped: Tally::default(),
            other_system: None,
            last_system: String::new(),
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.layer.notes.push(note.into());
    }

    /// Counts a row or a feature that has no geometry.
    pub fn skip(&mut self, place: impl Display) {
        self.skipped.add(place);
    }

    /// Takes a system that the file states, for all of it or for a part.
    pub fn state_system(&mut self, crs: Crs) {
        match &self.layer.system {
            None => self.layer.system = Some(crs),
            Some(first) if self.other_system.is_none() && !first.is_same_as(&crs) => {
                self.other_system = Some(crs);
            }
            Some(_) => {}
        }
    }

    /// The same, from a GeoJSON `crs`.
    pub fn state_member(&mut self, member: &str) {
        if member != self.last_system {
            self.last_system = member.into();
            self.state_system(Crs::of_member(member));
        }
    }

    /// The same, from the SRID of PostGIS, for which 0 is none.
    pub fn state_srid(&mut self, srid: u32) {
        let is_known = self.layer.system.as_ref().is_some_and(|crs| crs.epsg() == Some(srid));
        if srid != 0 && !is_known && self.other_system.is_none() {
            self.state_system(Crs::of_code("EPSG", srid));
        }
    }

    /// Starts a record with the members of a JSON object, and with a GeoJSON `id`.
    pub fn start_json_record(
        &mut self,
        object: Option<Node<'_>>,
        id: Option<Node<'_>>,
    ) -> Result<(), FormatError> {
        let Layer { records, ids, .. } = &mut self.layer;
        if let Some(id) = id {
            ids.resize(records.len(), None);
            ids.push(Some(id.json.into()));
        }
        records.start_record();
        // PHP writes an empty object as a list.
        if let Some(object) = object.filter(|node| node.json != "[]") {
            for (name, value) in object.object()?.members {
                let column = records.name(&name);
                records.push(column, Value::Json(value.json));
            }
        }
        Ok(())
    }

    /// Adds a value to the last record.
    pub fn add_value(&mut self, name: &str, value: Value<'_>) {
        let column = self.layer.records.name(name);
        self.layer.records.push(column, value);
    }

    /// Adds a point to the last record, in a format that has only points.
    pub fn add_point(&mut self, position: impl Into<Position>) -> Result<(), FormatError> {
        self.list([position.into()])
    }

    /// Adds the shape of the last record, which is the one at `place`. An empty shape keeps its
    /// place, so that features keep their numbers.
    pub fn add_shape(&mut self, parts: Parts, place: impl Display) -> Result<(), FormatError> {
        let geometry = Geometry::from(parts);
        let heights = geometry.heights.iter().copied().chain(std::iter::repeat(f64::NAN));
        let positions = geometry.shape.positions().zip(heights);
        self.list(positions.map(|(point, height)| Position { point, height }))?;
        self.add_listed_shape(geometry, place)
    }

    /// As [`Builder::add_shape`], when its positions have been [listed](Builder::list) already.
    pub fn add_listed_shape(
        &mut self,
        mut geometry: Geometry,
        place: impl Display,
    ) -> Result<(), FormatError> {
        if geometry.is_empty() {
            self.skip(place);
        } else if let Some(height) = self.given_height()? {
            geometry.heights = vec![height; geometry.shape.positions().count()];
        }
        self.layer.push_shape(geometry);
        Ok(())
    }

    /// Holds the number of a feature that is not read.
    pub fn add_gap(&mut self) {
        self.layer.records.start_record();
        self.layer.shapes.push(Shape::default());
    }

    /// Adds positions of the last record to the layer's points.
    pub fn list(
        &mut self,
        positions: impl IntoIterator<Item = Position>,
    ) -> Result<(), FormatError> {
        let mut positions = positions.into_iter().peekable();
        if positions.peek().is_none() {
            return Ok(());
        }
        let (given_height, weight) = (self.given_height()?, self.weight()?);
        let layer = &mut self.layer;
        for Position { point, height } in positions {
            let height = given_height.unwrap_or(height);
            if !height.is_nan() {
                layer.heights.resize(layer.points.len(), f64::NAN);
                layer.heights.push(height);
            }
            layer.points.push(point);
            layer.owners.push(layer.records.len().wrapping_sub(1) as u32);
        }
        if let (Some(weights), Some(weight)) = (&mut layer.weights, weight) {
            weights.resize(layer.points.len(), weight);
        }
        Ok(())
    }

    /// For a format that gives a height of 0 to what has none.
    pub fn drop_heights_if_flat(&mut self) {
        if self.layer.heights.iter().all(|&height| height == 0.0 || height.is_nan()) {
            self.layer.heights = Vec::new();
            self.layer.shape_heights = Vec::new();
        }
    }

    fn given_height(&self) -> Result<Option<f64>, FormatError> {
        let Some(column) = &self.options.height_column else { return Ok(None) };
        let height = self.number(column);
        height.map(Some).map_err(|error| error.within(format_args!("height {}", quoted(column))))
    }

    fn weight(&self) -> Result<Option<f64>, FormatError> {
        let Some(column) = &self.options.weight_column else { return Ok(None) };
        let checked = |weight| check_weight(weight).map(|()| weight).map_err(FormatError::new);
        let weight = self.number(column).and_then(checked);
        weight.map(Some).map_err(|error| error.within(format_args!("weight {}", quoted(column))))
    }

    /// The last record's number in a column.
    fn number(&self, column: &str) -> Result<f64, FormatError> {
        let records = &self.layer.records;
        let value = records.value(records.len().wrapping_sub(1), find_column(records, column)?);
        self.style.value(value.unwrap_or(Value::NULL))
    }

    /// A builder for later rows of the same table, which another thread can fill.
    pub fn fork(&self) -> Self {
        let mut fork = Self { style: self.style, ..Self::new(self.options) };
        fork.layer.records = self.layer.records.fork();
        fork
    }

    /// Takes over the rows of [forks](Builder::fork), in order.
    pub fn append(&mut self, forks: Vec<Self>) {
        let count = forks.iter().map(|fork| fork.layer.points.len()).sum();
        self.layer.points.reserve_exact(count);
        self.layer.owners.reserve_exact(count);
        for Self { layer: later, skipped, other_system, .. } in forks {
            let layer = &mut self.layer;
            if !later.heights.is_empty() {
                layer.heights.resize(layer.points.len(), f64::NAN);
                layer.heights.extend(later.heights);
            }
            if !later.shape_heights.is_empty() {
                layer.shape_heights.resize(layer.shapes.len(), Vec::new());
                layer.shape_heights.extend(later.shape_heights);
            }
            if let (Some(weights), Some(later)) = (&mut layer.weights, later.weights) {
                weights.extend(later);
            }
            let first_record = layer.records.len() as u32;
            layer.owners.extend(later.owners.iter().map(|owner| owner + first_record));
            layer.points.extend(later.points);
            layer.shapes.extend(later.shapes);
            layer.records.append(later.records);
            self.skipped.append(skipped);
            for crs in later.system.into_iter().chain(other_system) {
                self.state_system(crs);
            }
        }
    }

    pub fn finish(mut self) -> Layer {
        self.layer.skipped = self.skipped.count;
        let note = self
            .skipped
            .note("has no geometry, and is left out", "have no geometry, and are left out");
        self.layer.notes.extend(note);
        if !self.layer.heights.is_empty() {
            self.layer.heights.resize(self.layer.points.len(), f64::NAN);
        }
        if self.options.infers_types {
            infer_kinds(&mut self.layer.records, self.layer.decimal);
        }
        self.settle_system();
        self.layer
    }

    /// What the file states counts first, then what the user has given, then what the format implies.
    fn settle_system(&mut self) {
        let layer = &mut self.layer;
        if let (Some(first), Some(other)) = (&layer.system, &self.other_system) {
            layer.notes.push(format!(
                "some of it is in {first} and some in {other}; all is taken for the first, and nothing is reprojected"
            ));
        }
        let fits_degrees = layer.fits_degrees();
        match (&layer.system, &self.options.crs) {
            (Some(own), Some(given)) if !own.is_same_as(given) => {
                layer.notes.push(format!("it says that it is in {own}, so --crs is not used"));
            }
            (_, Some(given)) => layer.system = Some(given.clone()),
            // Plain GeoJSON is also used for any plane, which numbers beyond degrees give away.
            (None, None) if self.implies_wgs_84 && fits_degrees => {
                layer.system = Some(Crs::wgs_84())
            }
            (_, None) => {}
        }
        if let Some(crs) = &layer.system {
            layer.is_in_degrees = crs.is_geographic();
            if layer.is_in_degrees && !fits_degrees {
                layer
                    .notes
                    .push(format!("its coordinates are too large for {crs}, which is in degrees"));
            }
        }
        layer.is_in_degrees &= fits_degrees && !layer.points.is_empty();
        if layer.is_in_degrees {
            self.note(
                "longitude and latitude are treated as planar, so lengths and areas are in degrees",
            );
        }
    }
}
