//! Layers from files of any kind, and from results.

use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::path::Path;

use super::Document;
use super::drawn::{Drawn, Link, Site, Sites, united};
use super::layer::MapLayer;
use super::stored::{self, Outlook, StoredDrawing};
use super::table::{Record, Row, Sort, Tables};
use crate::app::Failure;
use crate::app::views::{self, DIAGRAMS, PLANARITY, STEINER, SUBDIVISION, WORKBENCH};
use crate::formats::{
    BLOCKAGES, CRS, Contents, EDGE_PINS, Figure, Format, Layer, MapFile, NamedGraph, SavedFeatures,
    Source, UNBOUNDED, json_of_real, object_of,
};
use crate::geometry::{GeometryError, Point, Shape};
use crate::layer::{Feature, Kind, Value};
use crate::overlay::Fill;
use crate::topology::{Element, Raw};

/// The column that tells the problems of one file apart.
const INSTANCE: &str = "instance";

const HEIGHT: &str = "z";

#[derive(Debug)]
pub struct Loaded {
    pub document: Document,
    /// The view that suits it, unless it has its own.
    pub outlook: Outlook,
    /// What the user should know about the reading.
    pub notes: Vec<String>,
}

/// Any file that Panework reads. Invalid polygons cover what `fill` says.
pub fn load(source: &Source, fill: Fill) -> Result<Loaded, Failure> {
    let name = Path::new(source.name()).file_name().unwrap_or_default().to_string_lossy();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    let name = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let damaged = |error| format!("{}: the file is damaged: {error}", source.name());
    let mut notes = Vec::new();

    let (format, contents) = source.contents()?;
    let (layers, outlook) = match contents {
        Contents::Document(saved) => {
            let (document, outlook) = stored::restore(saved).map_err(damaged)?;
            return Ok(Loaded { document, outlook, notes });
        }
        Contents::Layer(layer) if format.is_design() && layer.shapes.is_empty() => {
            notes.extend_from_slice(layer.notes());
            let read = |wanted: &str, name: &str| {
                of_layer(name, &source.clone().with_layer(wanted).layer()?, format)
            };
            let mut layers = vec![read(BLOCKAGES, BLOCKAGES)?, read(EDGE_PINS, name)?];
            layers.retain(|layer| layer.has_points() || layer.has_faces());
            (layers, Outlook::of(STEINER))
        }
        Contents::Layer(mut layer) => {
            notes.extend_from_slice(layer.notes());
            mend(&mut layer, fill, &mut notes)?;
            let made = of_layer(name, &layer, format)
                .map_err(|error| format!("{}: {error}", source.name()))?;
            let outlook = match format {
                Format::Tsplib | Format::Estein => Outlook::of(STEINER),
                Format::Poly => views::constrained_outlook(),
                _ => Outlook::of(if made.has_edges() { SUBDIVISION } else { DIAGRAMS }),
            };
            if outlook == Outlook::of(DIAGRAMS) {
                for note in notes.iter_mut().filter(|note| note.contains("treated as planar")) {
                    *note = "longitude and latitude are on the sphere in this view, and planar in the others".into();
                }
            }
            (vec![made], outlook)
        }
        Contents::Graphs(graphs) => {
            notes.extend(graphs.iter().take(1).flat_map(NamedGraph::notes).cloned());
            if graphs.len() > 1 {
                notes.push(format!("the first of {} graphs is shown", graphs.len()));
            }
            let layer = graphs.first().map(|graph| of_graph(name, graph)).transpose()?;
            (Vec::from_iter(layer), Outlook::of(PLANARITY))
        }
        Contents::Map(file) => {
            notes.extend_from_slice(file.notes());
            of_map_file(name, *file).map_err(damaged)?
        }
    };
    Ok(Loaded { document: Document::of_layers(layers), outlook, notes })
}

/// Tells of invalid polygons and of heights that will be lost.
fn mend(layer: &mut Layer, fill: Fill, notes: &mut Vec<String>) -> Result<(), GeometryError> {
    let defects = layer.defects()?;
    if let [(index, defect), others @ ..] = &defects[..] {
        let more = if others.is_empty() {
            String::new()
        } else {
            format!(", nor are {} more", others.len())
        };
        let rule = match fill {
            Fill::EvenOdd => "filled even-odd, unless you choose --fill nonzero",
            _ => "filled by winding number",
        };
        notes.push(format!(
            "{} is not a valid polygon{more}: {defect}; {rule}",
            layer.shape_name(*index)
        ));
    }
    for (index, _) in defects {
        layer.repair(index, fill)?;
    }
    let has_corners = |shape: &Shape| shape.positions().nth(shape.points().len()).is_some();
    if layer.heights().is_some() && layer.shapes.iter().any(has_corners) {
        notes.push(
            "the heights of lines and polygons are not kept here; the command line keeps them"
                .into(),
        );
    }
    Ok(())
}

/// The features of a layer while they come in.
#[derive(Default)]
struct Gathering {
    /// Those of every sort of feature.
    columns: Vec<(String, Kind)>,
    tables: Tables,
    sites: Sites,
    others: Vec<(Shape, Row)>,
}

impl Gathering {
    fn add_row(&mut self, sort: Sort, record: Record) -> Row {
        if self.tables[sort].len() == 0 {
            self.tables[sort].columns = self.columns.clone().into();
        }
        self.tables[sort].push(record)
    }

    fn add_point(&mut self, at: Point, record: Record) {
        let row = self.add_row(Sort::Point, record);
        self.sites.push(Site { at, weight: 0.0, row });
    }

    /// Its lines are one feature, and so are its polygons.
    fn add_others(&mut self, shape: &Shape, record: &Record) {
        if shape.lines().len() > 0 {
            let lines =
                Shape::of_parts(Vec::new(), shape.lines().map(<[_]>::to_vec).collect(), Vec::new());
            let row = self.add_row(Sort::Line, record.clone());
            self.others.push((lines, row));
        }
        if !shape.polygons().is_empty() {
            let row = self.add_row(Sort::Face, record.clone());
            self.others
                .push((Shape::of_parts(Vec::new(), Vec::new(), shape.polygons().to_vec()), row));
        }
    }

    fn finish(self, name: &str, links: Vec<Link>) -> Result<MapLayer, GeometryError> {
        Ok(MapLayer::of_drawn(name, self.tables, Drawn::arrange(self.sites, links, self.others)?))
    }
}

/// With more members, where it has none of their names.
fn record_of<'a>(
    values: impl Iterator<Item = (&'a str, Value<'a>)>,
    more: &[(&'a str, Option<&'a str>)],
) -> Record {
    let mut members: Vec<_> = values.collect();
    for &(name, json) in more {
        if members.iter().all(|member| member.0 != name) {
            members.extend(json.map(|json| (name, Value::Json(json))));
        }
    }
    object_of(members).map(Into::into)
}

/// Each shape with its attributes, as for a paste.
pub fn shapes_of(layer: &Layer) -> Vec<(Shape, Record)> {
    let described = |(number, shape): (usize, &Shape)| {
        (shape.clone(), record_of(layer.shape_attributes(number), &[]))
    };
    layer.shapes().iter().enumerate().map(described).collect()
}

fn of_layer(name: &str, layer: &Layer, format: Format) -> Result<MapLayer, Failure> {
    let sizes = layer.instances.as_deref().filter(|sizes| sizes.len() > 1).unwrap_or_default();
    let mut instances =
        (1..).zip(sizes).flat_map(|(number, &size)| std::iter::repeat_n(number.to_string(), size));
    let mut gathering = Gathering::default();
    gathering.columns.extend(layer.columns().map(|column| (column.name().into(), column.kind())));
    let more = [
        ("id", layer.id_kind()),
        (HEIGHT, layer.heights().map(|_| Kind::Real)),
        (INSTANCE, sizes.first().map(|_| Kind::Integer)),
    ];
    for (name, kind) in more {
        if gathering.columns.iter().all(|column| column.0 != name) {
            gathering.columns.extend(kind.map(|kind| (name.into(), kind)));
        }
    }

    // A `.poly` file is one shape, whose records are those of its points.
    if layer.shapes.is_empty() || format == Format::Poly {
        for (place, &point) in layer.points().iter().enumerate() {
            let (height, instance) = (layer.height(place).map(json_of_real), instances.next());
            let more = [
                ("id", layer.id(layer.owner(place))),
                (HEIGHT, height.as_deref()),
                (INSTANCE, instance.as_deref()),
            ];
            gathering.add_point(point, record_of(layer.attributes(place), &more));
        }
    }
    for (number, shape) in layer.shapes.iter().enumerate() {
        let id = ("id", layer.id(layer.shape_owner(number)));
        let shared = record_of(layer.shape_attributes(number), &[id]);
        for (place, &point) in shape.points().iter().enumerate().filter(|_| format != Format::Poly)
        {
            // The points of a shape share its attributes, unless each has a height to add to them.
            let record = match layer.shape_height(number, place).map(json_of_real) {
                Some(height) => {
                    record_of(layer.shape_attributes(number), &[id, (HEIGHT, Some(&height))])
                }
                None => shared.clone(),
            };
            gathering.add_point(point, record);
        }
        gathering.add_others(shape, &shared);
    }
    let mut made = gathering.finish(name, Vec::new())?;
    if format == Format::Poly {
        fill_but_for(&mut made, layer.holes())?;
    }
    Ok(MapLayer { crs: layer.system().map(|crs| crs.to_stored().into()), ..made })
}

/// Makes one face of all that the lines enclose, but for the windows with a hole's seed in them.
fn fill_but_for(layer: &mut MapLayer, seeds: &[Point]) -> Result<(), Failure> {
    layer.edit(|map| {
        let holes: BTreeSet<_> =
            seeds.iter().filter_map(|&seed| map.locate(seed).ok()?.window()).collect();
        let solid: Vec<_> =
            map.bounded_windows().filter(|window| !holes.contains(window)).collect();
        if !solid.is_empty() {
            let row = map.tables_mut()[Sort::Face].push(None);
            for window in solid {
                map.set_rows(window.into(), united([row]))?;
            }
        }
        Ok(())
    })?;
    Ok(())
}

impl MapLayer {
    /// The features of a result.
    pub(crate) fn of_figure(name: &str, figure: &Figure<'_>) -> Result<Self, GeometryError> {
        let (features, mut gathering) = (figure.features(), Gathering::default());
        gathering
            .columns
            .extend(features.columns.iter().map(|column| (column.name().into(), column.kind())));
        for feature in features.iter() {
            let (shape, record) =
                (&feature.geometry.shape, record_of(Feature::properties(&feature), &[]));
            for &point in shape.points() {
                gathering.add_point(point, record.clone());
            }
            gathering.add_others(shape, &record);
        }
        let crs = features.crs.as_ref().map(|crs| crs.to_stored().into());
        Ok(Self { crs, ..gathering.finish(name, Vec::new())? })
    }
}

/// The vertices go on a circle.
fn of_graph(name: &str, named: &NamedGraph) -> Result<MapLayer, GeometryError> {
    let (count, mut gathering) = (named.graph().vertex_count(), Gathering::default());
    gathering.columns.push(("name".into(), Kind::Text));
    for vertex in 0..count {
        let place = <[f64; 2]>::from((TAU * vertex as f64 / count as f64).sin_cos());
        let record = serde_json::json!({"name": named.name(vertex)}).to_string();
        gathering.add_point(place.map(|c| (c * 1e7).round() / 1e6).into(), Some(record.into()));
    }
    let mut links = Vec::new();
    for ends in named.graph().edges() {
        links.push(Link {
            ends: ends.map(|end| end as Row),
            row: gathering.tables[Sort::Line].push(None),
        });
    }
    Ok(MapLayer { is_graph: true, ..gathering.finish(name, links)? })
}

/// A file of version 1 has a map, or the app's lists, or both.
fn of_map_file(name: &str, mut file: MapFile) -> Result<(Vec<MapLayer>, Outlook), Failure> {
    let Some(json) = file.document.take() else {
        return Ok(match of_plane_file(name, &file) {
            Some(layer) => (vec![layer], Outlook::of(SUBDIVISION)),
            None => (vec![MapLayer::of_bare(name, file)], Outlook::of(WORKBENCH)),
        });
    };
    let StoredDrawing { drawing, outlook } = serde_json::from_str(&json)?;
    let mut drawn = MapLayer::of_drawing(name, drawing)?;
    drawn.set_graph(outlook.view == PLANARITY);
    let has_map = !file.map().ids().is_empty();
    let mut layers = Vec::from_iter((!drawn.is_empty() || !has_map).then_some(drawn));
    if has_map {
        let place = if outlook.view == WORKBENCH { layers.len() } else { 0 };
        layers.insert(place, MapLayer::of_bare("Map", file));
    }
    Ok((layers, outlook))
}

/// A result of the command line, id for id. `None` if it is not drawn in the plane, or would lose something.
fn of_plane_file(name: &str, file: &MapFile) -> Option<MapLayer> {
    let (outer, map) = (file.outer_window().filter(|_| file.fits_a_layer())?, file.map().ids());
    let is_flat = map.vertices().all(|vertex| file.position(vertex).is_some_and(|it| it.z == 0.0));
    let names: Vec<&str> =
        file.attribute_names().filter(|name| ![UNBOUNDED, CRS].contains(name)).collect();
    let mut tables = Tables::default();
    let mut record = |element: Element| {
        let values = names.iter().filter_map(|&name| Some((name, file.attribute(element, name)?)));
        let height = file.position(element).filter(|_| !is_flat).map(|it| json_of_real(it.z));
        let record = record_of(values, &[(HEIGHT, height.as_deref())])?;
        tables[Sort::of(element)?].admit(Some(record.clone()));
        Some(record.to_string())
    };
    let mut saved =
        SavedFeatures { crs: file.system().map(|crs| crs.to_stored()), ..SavedFeatures::default() };
    for vertex in map.vertices() {
        let (record, is_lone) =
            (record(vertex.into()), map.vertex_half_edge(vertex).ok()?.is_isolated());
        if record.is_some() || is_lone {
            saved.points.push((vertex.raw(), 0.0, record));
        }
    }
    for edge in map.edges().filter_map(|h| h.edge()) {
        saved.lines.extend(record(edge.into()).map(|record| (vec![edge.raw()], Some(record))));
    }
    for window in map.windows().filter(|&window| outer != window.into()) {
        saved.faces.push((vec![window.raw()], record(window.into())));
    }
    // Where windows are described at all, the others are holes.
    if saved.faces.iter().any(|face| face.1.is_some()) {
        saved.faces.retain(|face| face.1.is_some());
    }
    saved.columns = tables.0.map(|table| table.columns.to_vec());
    let layer = MapLayer::of_saved(name, file, saved).ok()?;
    layer.subdivision().ok()?.outer_window().filter(|&own| outer == own.into())?;
    Some(layer)
}
