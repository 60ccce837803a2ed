//! The geometry in a `.panework` file.

use serde::{Deserialize, Serialize};

use super::{FormatError, Layer, MapFile, native};
use crate::geometry::{Point, Polygon, Shape, check_point};

/// What was drawn in the app: the `document` of a file, but for how it was being looked at.
#[derive(Debug, Serialize, Deserialize)]
pub struct Drawing {
    /// With the weight, and the attributes as a JSON object.
    pub points: Vec<(f64, f64, f64, Option<String>)>,
    pub segments: Vec<[usize; 2]>,
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
    pub crs: Option<String>,
}

impl Drawing {
    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        self.polygons.iter().map(|rings| {
            let mut rings = rings.iter().map(|ring| ring.iter().map(|&p| p.into()).collect());
            Polygon::new(rings.next().unwrap_or_default(), rings.collect())
        })
    }
}

/// The app's drawing if there is one, and otherwise the vertices and edges of the map.
pub fn read(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let file = native::read(text)?;
    let drawing = match &file.document {
        Some(json) => serde_json::from_str(json).map_err(FormatError::new)?,
        None => drawing_of(&file)?,
    };
    let push = |layer: &mut Layer, point| {
        check_point(point).map_err(FormatError::new).and_then(|()| layer.push_point(point))
    };
    for (x, y, _, attributes) in &drawing.points {
        layer.start_json_record(attributes.as_deref())?;
        push(layer, Point::new(*x, *y))?;
        layer.shapes.push(Shape::point([*x, *y]));
    }
    for ends in &drawing.segments {
        let [a, b] = ends.map(|end| layer.points().get(end).copied());
        let ends = a.zip(b).ok_or_else(|| FormatError::new("a segment lacks an end"))?;
        layer.records.start_record();
        layer.shapes.push(Shape::line([ends.0, ends.1]));
    }
    for shape in drawing.polygons().map(Shape::from) {
        layer.records.start_record();
        shape.positions().try_for_each(|point| push(layer, point))?;
        layer.shapes.push(shape);
    }
    layer.crs = drawing.crs.filter(|crs| serde_json::from_str::<serde_json::Value>(crs).is_ok());
    Ok(())
}

fn drawing_of(file: &MapFile) -> Result<Drawing, FormatError> {
    let network = file.network().filter(|network| network.points.len() == network.vertex_count);
    let network = network.ok_or_else(|| FormatError::new("the map does not lie in the plane"))?;
    let points = network.points.iter().map(|p| (p.x, p.y, 0.0, None)).collect();
    Ok(Drawing { points, segments: network.edges, polygons: Vec::new(), crs: None })
}
