//! Documents to and from files.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::views::{DIAGRAMS, PLANARITY, STEINER, SUBDIVISION, WORKBENCH};
use super::{Document, Failure};
use crate::formats::{
    Contents, Drawing, Format, Layer, MapFile, NamedGraph, Source, attributes_as_json,
};
use crate::geometry::{Polygon, Shape, key};

/// How a document is being looked at. It is saved with it, but is no part of its history.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outlook {
    /// The name of a construction.
    pub view: String,
    /// By `view/control`.
    pub settings: BTreeMap<String, String>,
}

impl Outlook {
    pub fn of(view: &str) -> Self {
        Self { view: view.into(), settings: BTreeMap::new() }
    }
}

/// The `document` of a `.panework` file.
#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    drawing: Drawing,
    outlook: Outlook,
}

pub fn save(document: &Document, outlook: &Outlook, path: &Path) -> Result<(), Failure> {
    let rings = |polygon: &Polygon| {
        polygon.rings().map(|ring| ring.iter().map(|&p| p.into()).collect()).collect()
    };
    let drawing = Drawing {
        points: document
            .sites
            .iter()
            .map(|site| {
                (site.at.x, site.at.y, site.weight, site.attributes.as_deref().map(String::from))
            })
            .collect(),
        segments: document.segments.to_vec(),
        polygons: document.polygons.iter().map(rings).collect(),
        crs: document.crs.as_deref().map(String::from),
    };
    let stored = Stored { drawing, outlook: outlook.clone() };
    let mut file = MapFile::clone(&document.map);
    file.document = Some(serde_json::value::to_raw_value(&stored)?.get().into());
    Ok(file.save(path)?)
}

/// Any file that Panework reads, and the view that suits it. What the user should know about the
/// reading is added to `notes`.
pub fn load(source: &Source, notes: &mut Vec<String>) -> Result<(Document, Outlook), Failure> {
    Ok(match source.contents()? {
        Contents::Layer(layer) => {
            notes.extend_from_slice(layer.notes());
            let document = of_layer(&layer)?;
            if let [(index, defect), others @ ..] = &layer.defects()?[..] {
                let more = if others.is_empty() {
                    String::new()
                } else {
                    format!(", nor are {} more", others.len())
                };
                notes.push(format!(
                    "{} is not a valid polygon{more}: {defect}",
                    layer.shape_name(*index)
                ));
            }
            let view = match source.format() {
                Format::Tsplib | Format::Estein => STEINER,
                _ if document.segments.is_empty() && document.polygons.is_empty() => DIAGRAMS,
                _ => SUBDIVISION,
            };
            (document, Outlook::of(view))
        }
        Contents::Graphs(graphs) => {
            notes.extend(graphs.iter().take(1).flat_map(NamedGraph::notes).cloned());
            notes.extend(
                (graphs.len() > 1)
                    .then(|| format!("the first of {} graphs is shown", graphs.len())),
            );
            (graphs.first().map(of_graph).transpose()?.unwrap_or_default(), Outlook::of(PLANARITY))
        }
        Contents::Map(file) => {
            notes.extend_from_slice(file.notes());
            of_map_file(*file)
                .map_err(|error| format!("{}: the file is damaged: {error}", source.name()))?
        }
    })
}

fn of_map_file(mut file: MapFile) -> Result<(Document, Outlook), Failure> {
    let stored =
        file.document.take().map(|json| serde_json::from_str::<Stored>(&json)).transpose()?;
    let mut document = Document { map: Arc::new(file), ..Document::default() };
    document.touch();
    let Some(Stored { drawing, outlook }) = stored else {
        return Ok((document, Outlook::of(WORKBENCH)));
    };
    drawing.polygons().try_for_each(|polygon| document.add_polygon(polygon))?;
    for (x, y, weight, attributes) in drawing.points {
        let index = document.add_point([x, y])?;
        document.set_weight(index, weight)?;
        document.site_mut(index)?.attributes = attributes.map(Into::into);
    }
    drawing.segments.into_iter().try_for_each(|ends| document.add_segment(ends))?;
    Ok((Document { crs: drawing.crs.map(Into::into), ..document }, outlook))
}

/// Lines become points and segments, and share the points that they have in common.
pub fn of_layer(layer: &Layer) -> Result<Document, Failure> {
    let mut document =
        Document { crs: layer.system().map(|crs| crs.to_stored().into()), ..Document::default() };
    let (shapes, mut indexes) = (layer.shapes(), HashMap::new());
    let has_lines = shapes.iter().any(|shape| shape.lines().len() > 0);
    for (number, shape) in shapes.iter().enumerate() {
        // The points of a shape share its attributes, unless each has a height to add to them.
        let attributes = |height| attributes_as_json(layer, number, height).map(Arc::<str>::from);
        let shared = LazyCell::new(|| attributes(None));
        for (place, &point) in shape.points().iter().enumerate() {
            let index = document.add_point(point)?;
            document.site_mut(index)?.attributes = match layer.shape_height(number, place) {
                Some(height) => attributes(Some(height)),
                None => shared.clone(),
            };
            if has_lines {
                indexes.insert(key(point), index);
            }
        }
    }
    for ends in shapes.iter().flat_map(Shape::lines).flat_map(|line| line.windows(2)) {
        let [a, b] = [ends[0], ends[1]].map(|end| match indexes.get(&key(end)) {
            Some(&index) => Ok(index),
            None => document.add_point(end).inspect(|&index| _ = indexes.insert(key(end), index)),
        });
        document.add_segment([a?, b?])?;
    }
    shapes
        .iter()
        .flat_map(Shape::polygons)
        .try_for_each(|polygon| document.add_polygon(polygon.clone()))?;
    Ok(document)
}

/// The vertices go on a circle.
fn of_graph(named: &NamedGraph) -> Result<Document, Failure> {
    let count = named.graph().vertex_count();
    let place = |i: usize| {
        <[f64; 2]>::from((TAU * i as f64 / count as f64).sin_cos()).map(|c| (c * 1e7).round() / 1e6)
    };
    let mut document = Document::of_points((0..count).map(place))?;
    for vertex in 0..count {
        document.site_mut(vertex)?.attributes =
            Some(serde_json::json!({"name": named.name(vertex)}).to_string().into());
    }
    named.graph().edges().try_for_each(|ends| document.add_segment(ends))?;
    Ok(document)
}
