//! A transaction on one layer.

use std::collections::{BTreeSet, HashMap};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::drawn::{Drawn, Holdings, Keys, Link, Site, Sites, united};
use super::layer::{Body, Hold, MapLayer};
use super::table::{Record, Row, Rows, Sort, Tables};
use crate::app::Failure;
use crate::geometry::{GeometryError, Point, check_weight};
use crate::layer::Value;
use crate::subdivision::{Changes, Checkpoint, Location, Subdivision};
use crate::topology::{Element, MapError, VertexId, stamp};

/// A layer while it is being [edited](super::Document::edit_layer). It is its [`Subdivision`], with all of
/// the operators, and its features follow them:
///
/// - A point moves and goes with its vertex.
/// - Both parts of an edge that is split are of its lines.
/// - The part that is cut off a face becomes a face of its own, with a copy of the attributes.
/// - Windows that merge are of the larger one's face.
#[derive(Debug)]
pub struct Editing<'a> {
    pub(super) plane: &'a mut Subdivision,
    pub(super) keys: Keys,
    pub(super) tables: Tables,
    pub(super) sites: Sites,
    pub(super) links: Arc<Vec<Link>>,
    pub(super) is_graph: bool,
    edge_count: usize,
    /// The features have followed the operators up to here.
    settled: Checkpoint,
    /// Whether more has happened than that things have moved.
    has_new_roster: bool,
}

impl Deref for Editing<'_> {
    type Target = Subdivision;

    fn deref(&self) -> &Subdivision {
        self.plane
    }
}

impl DerefMut for Editing<'_> {
    fn deref_mut(&mut self) -> &mut Subdivision {
        self.plane
    }
}

impl MapLayer {
    pub(crate) fn check_unlocked(&self) -> Result<(), Failure> {
        if self.look.is_locked {
            return Err(format!("the layer {:?} is locked", self.name).into());
        }
        Ok(())
    }

    /// One transaction. If `change` fails, nothing is changed. Returns whether anything was, too.
    pub(crate) fn edit<T>(
        &mut self,
        change: impl FnOnce(&mut Editing<'_>) -> Result<T, Failure>,
    ) -> Result<(T, bool), Failure> {
        self.check_unlocked()?;
        if self.bare.is_some() {
            return Err(format!("the layer {:?} does not lie in the plane", self.name).into());
        }
        let before = self.drawn()?.clone();
        self.hold = Hold::default();
        let (version, (result, has_moved, after)) = before.version.edit(|plane| {
            let start = plane.checkpoint();
            let mut editing = Editing {
                plane,
                keys: before.keys,
                tables: self.tables.clone(),
                sites: before.sites.clone(),
                links: before.links.clone(),
                is_graph: self.is_graph,
                edge_count: before.edge_count,
                settled: start,
                has_new_roster: false,
            };
            let result = change(&mut editing)?;
            editing.settle()?;
            let Editing { keys, tables, sites, links, edge_count, settled, has_new_roster, .. } =
                editing;
            let after = After { keys, tables, sites, links, edge_count, has_new_roster };
            Ok::<_, Failure>((result, settled != start, after))
        })?;
        let After { keys, tables, sites, links, edge_count, has_new_roster } = after;
        if has_moved || has_new_roster {
            self.body =
                Body::Drawn(Drawn { version, keys, sites, links, edge_count }, Arc::default());
            self.tables = tables;
            self.revision = stamp();
        }
        if has_new_roster {
            self.roster = self.revision;
        }
        Ok((result, has_moved || has_new_roster))
    }
}

/// What a transaction leaves besides the subdivision.
struct After {
    keys: Keys,
    tables: Tables,
    sites: Sites,
    links: Arc<Vec<Link>>,
    edge_count: usize,
    has_new_roster: bool,
}

impl Editing<'_> {
    /// Adds a point without attributes, and returns its vertex. That may be an old one, or split an edge.
    pub fn add_point(&mut self, point: impl Into<Point>) -> Result<VertexId, GeometryError> {
        let vertex = self.vertex_at(point.into())?;
        self.add_feature(vertex.into(), None)?;
        Ok(vertex)
    }

    /// Sets an attribute of the top feature on a vertex, an edge or a bounded window. If there is none,
    /// the element becomes a point, a line or a face. The column is made, or given a type that fits.
    pub fn set_value(
        &mut self,
        element: impl Into<Element>,
        column: &str,
        value: Value<'_>,
    ) -> Result<(), Failure> {
        if let Value::Json(json) = value {
            serde_json::from_str::<serde::de::IgnoredAny>(json)?;
        }
        let element = element.into();
        let is_outside = self.plane.outer_window().is_some_and(|outer| element == outer.into());
        let sort = Sort::of(element).filter(|_| !is_outside && self.plane.map().contains(element));
        let sort = sort.ok_or_else(|| format!("{element} cannot have attributes"))?;
        self.settle()?;
        let row = match self.rows(element).last() {
            Some(&row) => row,
            None => self.add_feature(element, None)?,
        };
        self.tables_mut()[sort].set(row, column, value);
        Ok(())
    }

    pub(crate) fn rows(&self, element: impl Into<Element>) -> &[Row] {
        self.keys.rows(self.plane, element)
    }

    pub(crate) fn tables_mut(&mut self) -> &mut Tables {
        self.has_new_roster = true;
        &mut self.tables
    }

    pub(crate) fn links_mut(&mut self) -> &mut Vec<Link> {
        self.has_new_roster = true;
        Arc::make_mut(&mut self.links)
    }

    pub(crate) fn set_weight(&mut self, row: Row, weight: f64) -> Result<(), GeometryError> {
        check_weight(weight)?;
        self.has_new_roster = true;
        if let Some(site) = self.sites.place_of(row).and_then(|place| self.sites.get_mut(place)) {
            site.weight = weight;
        }
        Ok(())
    }

    /// The vertex at a point, which is made if there is none.
    pub(crate) fn vertex_at(&mut self, point: Point) -> Result<VertexId, GeometryError> {
        match self.plane.locate(point)? {
            Location::Vertex(vertex) => Ok(vertex),
            Location::Edge(edge) => self.plane.split_edge(edge, point),
            _ => self.plane.add_vertex(point),
        }
    }

    /// A new feature on an element, beside those that it has.
    pub(crate) fn add_feature(
        &mut self,
        element: Element,
        record: Record,
    ) -> Result<Row, GeometryError> {
        let sort = Sort::of(element).ok_or(MapError::Dead(element))?;
        let row = self.tables_mut()[sort].admit(record);
        if let Element::Vertex(vertex) = element {
            self.sites.push(Site { at: self.plane.point(vertex)?, weight: 0.0, row });
        }
        self.set_rows(element, united(self.rows(element).iter().copied().chain([row])))?;
        Ok(row)
    }

    pub(super) fn set_rows(&mut self, element: Element, rows: Rows) -> Result<(), GeometryError> {
        match element {
            Element::Vertex(vertex) => self.plane.set_attribute(self.keys.points, vertex, rows),
            Element::Edge(edge) => self.plane.set_attribute(self.keys.lines, edge, rows),
            Element::Window(window) => self.plane.set_attribute(self.keys.faces, window, rows),
            Element::HalfEdge(_) => Ok(()),
        }
    }

    /// Takes the points off some vertices, with their links.
    pub(super) fn remove_points(&mut self, vertices: &[VertexId]) -> Result<(), GeometryError> {
        let mut gone = BTreeSet::new();
        for &vertex in vertices {
            if !self.rows(vertex).is_empty() {
                gone.extend(self.rows(vertex));
                self.set_rows(vertex.into(), Rows::new())?;
            }
        }
        self.drop_sites(&gone);
        Ok(())
    }

    fn drop_sites(&mut self, gone: &BTreeSet<Row>) {
        if gone.is_empty() {
            return;
        }
        self.sites.remove_all(gone.iter().filter_map(|&row| self.sites.place_of(row)).collect());
        self.links_mut().retain(|link| !link.ends.iter().any(|end| gone.contains(end)));
    }

    /// Lets the features follow the operators so far.
    pub(super) fn settle(&mut self) -> Result<(), GeometryError> {
        match self.plane.changes_since(self.settled) {
            Ok(changes) => self.follow(&changes)?,
            Err(_) => self.recount(),
        }
        self.settled = self.plane.checkpoint();
        Ok(())
    }

    fn follow(&mut self, changes: &Changes) -> Result<(), GeometryError> {
        let (vertices, edges) = (changes.vertices(), changes.edges());
        self.edge_count = self.edge_count + edges.made().len() - edges.removed().len();
        let come_or_gone = [vertices.made(), vertices.removed()].map(<[_]>::len) != [0; 2]
            || [edges.made(), edges.removed()].map(<[_]>::len) != [0; 2];
        self.has_new_roster |= come_or_gone || changes.written(self.keys.faces).next().is_some();

        // The points of a removed vertex live on if a contraction has handed them to another.
        let removed = vertices.removed().iter();
        let mut gone: BTreeSet<Row> = removed.flat_map(|&it| self.rows(it)).copied().collect();
        for vertex in vertices.moved().iter().copied().chain(changes.written(self.keys.points)) {
            let (rows, place) = (self.keys.rows(self.plane, vertex), self.plane.point(vertex));
            let Ok(at) = place else { continue };
            for row in rows {
                gone.remove(row);
                let place = self.sites.place_of(*row);
                if let Some(site) = place.and_then(|place| self.sites.get_mut(place)) {
                    site.at = at;
                }
            }
        }
        // A point may also have been added to a vertex that came and went.
        for vertex in changes.written(self.keys.points).filter(|&it| !self.plane.map().contains(it))
        {
            let is_held = |row: &Row| {
                let place =
                    self.sites.of_row(*row).and_then(|site| self.plane.locate(site.at).ok());
                matches!(place, Some(Location::Vertex(holder)) if self.rows(holder).contains(row))
            };
            gone.extend(self.rows(vertex).iter().filter(|row| !is_held(row)));
        }
        self.drop_sites(&gone);

        for split in changes.windows().split() {
            let inherited = self.rows(split.from()).to_vec();
            let mut rows = Rows::from_slice(self.rows(split.part()));
            for row in rows.iter_mut().filter(|row| inherited.contains(row)) {
                let faces = &mut self.tables[Sort::Face];
                *row = faces.push(faces.record(*row).cloned());
            }
            if rows[..] != *self.rows(split.part()) {
                self.set_rows(split.part().into(), united(rows))?;
            }
        }
        Ok(())
    }

    /// After the subdivision was compacted or replaced, which leaves no report.
    fn recount(&mut self) {
        if self.plane.attribute(self.keys.points).is_err() {
            self.keys = Keys::attach(self.plane, Holdings::default());
        }
        let mut places = HashMap::new();
        for vertex in self.plane.vertices() {
            places.extend(self.rows(vertex.id()).iter().map(|&row| (row, vertex.point())));
        }
        let gone = self.sites.iter().map(|site| site.row).filter(|row| !places.contains_key(row));
        self.drop_sites(&gone.collect());
        self.sites =
            self.sites.iter().map(|&site| Site { at: places[&site.row], ..site }).collect();
        self.edge_count = self.plane.map().edges().count();
        self.has_new_roster = true;
    }
}
