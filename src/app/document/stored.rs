//! Documents to and from `.panework` files.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::Document;
use super::drawn::{Drawn, Holdings, Link, Lists, Site, Sites};
use super::layer::{Body, Ground, LayerId, MapLayer};
use super::style::Look;
use super::table::{Row, Sort, Tables};
use crate::app::Failure;
use crate::formats::{
    Drawing, Layer, MapFile, SavedDocument, SavedFeatures, SavedLayer, SavedLists, map_of_plane,
    polygon_of,
};
use crate::geometry::{GeometryError, check_point, check_weight};
use crate::topology::{EdgeId, Element, Raw, VertexId, WindowId};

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

    pub fn setting(&self, name: &str) -> Option<&str> {
        self.settings.get(&format!("{}/{name}", self.view)).map(String::as_str)
    }

    pub fn set(&mut self, name: &str, value: impl std::fmt::Display) {
        self.settings.insert(format!("{}/{name}", self.view), value.to_string());
    }
}

/// The `look` of a saved layer.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredLook {
    id: u32,
    is_active: bool,
    #[serde(flatten)]
    look: Look,
}

/// The `document` of a file of version 1.
#[derive(Deserialize)]
pub struct StoredDrawing {
    #[serde(flatten)]
    pub drawing: Drawing,
    pub outlook: Outlook,
}

pub fn save(document: &Document, outlook: &Outlook, path: &Path) -> Result<(), Failure> {
    let mut layers = Vec::new();
    // Copies hold their subdivisions no longer than it takes to read them.
    for layer in document.layers().iter().cloned() {
        let is_active = layer.id == document.active_layer().id;
        let look = serde_json::to_value(StoredLook {
            id: layer.id.0,
            is_active,
            look: layer.look.clone(),
        })?;
        let (map, features) = match &layer.bare {
            Some(file) => (MapFile::clone(file), None),
            None => (map_of_plane(layer.subdivision()?)?, Some(layer.saved_features()?)),
        };
        layers.push(SavedLayer { name: layer.name, look, map, features });
    }
    Ok(SavedDocument { layers, outlook: serde_json::to_value(outlook)? }.save(path)?)
}

pub fn restore(saved: SavedDocument) -> Result<(Document, Outlook), Failure> {
    let (mut layers, mut active) = (Vec::new(), None);
    for SavedLayer { name, look, map, features } in saved.layers {
        let StoredLook { id, is_active, look } = serde_json::from_value(look)?;
        let layer = match features {
            Some(features) => MapLayer::of_saved(&name, &map, features),
            None => Ok(MapLayer::of_bare(&name, map)),
        };
        let layer = layer.map_err(|error| format!("layer {name:?}: {error}"))?;
        active = active.or(is_active.then_some(LayerId(id)));
        layers.push(MapLayer { id: LayerId(id), look, ..layer });
    }
    let mut document = Document::of_layers(layers);
    if let Some(active) = active {
        document.activate(active);
    }
    Ok((document, serde_json::from_value(saved.outlook)?))
}

fn number(element: Element) -> u32 {
    match element {
        Element::HalfEdge(id) => id.raw(),
        Element::Edge(id) => id.raw(),
        Element::Vertex(id) => id.raw(),
        Element::Window(id) => id.raw(),
    }
}

impl MapLayer {
    /// Its features, as a reader would make them.
    pub(crate) fn to_layer(&self) -> Result<Layer, Failure> {
        Ok(self.saved_features()?.to_layer(self.subdivision()?)?)
    }

    /// The map of a layer that is a graph, by the order in which its edges leave each point.
    pub(crate) fn surface_of_drawing(&self) -> Result<MapFile, Failure> {
        let saved = SavedLayer {
            name: self.name.clone(),
            look: serde_json::Value::Null,
            map: map_of_plane(self.subdivision()?)?,
            features: Some(self.saved_features()?),
        };
        Ok(saved.into_map_file()?)
    }

    fn saved_features(&self) -> Result<SavedFeatures, GeometryError> {
        let (Ground { plane, keys }, sites) = (self.ground()?, self.sites());
        let record = |sort: Sort, row: Row| self.tables[sort].record(row).map(|it| it.to_string());
        // Deleted lines and faces keep their rows, empty, so that the others keep their colours.
        let spread = |sort: Sort| {
            let mut features = vec![(Vec::new(), None); self.tables[sort].len()];
            for (row, element) in keys.holders(plane, sort) {
                features[row as usize].0.push(number(element));
            }
            let given = matches!(self.body, Body::Given(..)).then(|| 0..features.len() as Row);
            for row in given.map_or_else(|| self.rows(sort), Vec::from_iter) {
                features[row as usize].1 = record(sort, row);
            }
            features
        };
        let vertices = keys.holders(plane, Sort::Point).into_iter().zip(sites.iter());
        let points = vertices
            .map(|((row, vertex), site)| (number(vertex), site.weight, record(Sort::Point, row)));
        let link = |link: &Link| (link.ends.map(|row| sites.place_of(row).unwrap_or(0)), link.row);
        let given = match &self.body {
            Body::Given(lists, _) if self.has_edges() => Some(saved_lists(lists)),
            _ => None,
        };
        Ok(SavedFeatures {
            crs: self.crs.as_deref().map(String::from),
            columns: self.tables.0.each_ref().map(|table| table.columns.to_vec()),
            points: points.collect(),
            lines: spread(Sort::Line),
            faces: spread(Sort::Face),
            links: self.is_graph.then(|| self.links().iter().map(link).collect()),
            given,
        })
    }

    pub(super) fn of_saved(
        name: &str,
        map: &MapFile,
        saved: SavedFeatures,
    ) -> Result<Self, Failure> {
        let (plane, mut holdings) = (map.plane()?, Holdings::default());
        let (mut tables, mut sites) = (Tables::default(), Sites::default());
        for (table, columns) in tables.0.iter_mut().zip(saved.columns) {
            table.columns = columns.into();
        }
        for (vertex, weight, record) in saved.points {
            check_weight(weight)?;
            let (vertex, row) =
                (VertexId::from_raw(vertex), tables[Sort::Point].push(record.map(Into::into)));
            holdings.points[vertex].push(row);
            sites.push(Site { at: plane.point(vertex)?, weight, row });
        }
        for (edges, record) in saved.lines {
            let row = tables[Sort::Line].push(record.map(Into::into));
            for edge in edges {
                holdings.lines[EdgeId::from_raw(edge)].push(row);
            }
        }
        for (windows, record) in saved.faces {
            let row = tables[Sort::Face].push(record.map(Into::into));
            for window in windows {
                holdings.faces[WindowId::from_raw(window)].push(row);
            }
        }
        let links = saved.links.iter().flatten();
        let links =
            links.map(|&(ends, row)| Link { ends: ends.map(|end| end as Row), row }).collect();
        let drawn = Drawn::new(plane, holdings, sites.clone(), links);
        let body = match saved.given {
            Some(given) => Body::Given(lists_of(given, sites), Arc::new(OnceLock::from(Ok(drawn)))),
            None => Body::Drawn(drawn, Arc::default()),
        };
        let (crs, is_graph) = (saved.crs.map(Into::into), saved.links.is_some());
        Ok(Self { crs, is_graph, tables, body, ..Self::new(name) })
    }

    /// The lists of a file of version 1, as they are.
    pub(super) fn of_drawing(name: &str, drawing: Drawing) -> Result<Self, GeometryError> {
        let mut document = Document::default();
        for polygon in drawing.polygons() {
            document.add_polygon(polygon)?;
        }
        let (lists, tables) = document.active_mut().lists_mut();
        for (x, y, weight, record) in drawing.points {
            check_point([x, y].into())?;
            check_weight(weight)?;
            let row = tables[Sort::Point].admit(record.map(Into::into));
            lists.sites.push(Site { at: [x, y].into(), weight, row });
        }
        for ends in drawing.segments {
            document.add_segment(ends)?;
        }
        Ok(Self {
            name: name.into(),
            crs: drawing.crs.map(Into::into),
            ..document.active_layer().clone()
        })
    }
}

fn saved_lists(lists: &Lists) -> SavedLists {
    let rings = lists.polygons.iter().map(|polygon| {
        polygon.rings().map(|ring| ring.iter().map(|&corner| corner.into()).collect()).collect()
    });
    SavedLists {
        segments: lists.segments.iter().copied().zip(lists.segment_rows.iter().copied()).collect(),
        polygons: rings.zip(lists.polygon_rows.iter().copied()).collect(),
    }
}

fn lists_of(saved: SavedLists, sites: Sites) -> Lists {
    let (segments, segment_rows): (Vec<_>, Vec<_>) = saved.segments.into_iter().unzip();
    let polygons = saved.polygons.iter().map(|(rings, row)| (polygon_of(rings), *row));
    let (polygons, polygon_rows): (Vec<_>, Vec<_>) = polygons.unzip();
    Lists {
        sites,
        segments: segments.into(),
        segment_rows: segment_rows.into(),
        polygons: polygons.into(),
        polygon_rows: polygon_rows.into(),
    }
}
