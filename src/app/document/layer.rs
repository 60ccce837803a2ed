//! One layer of a document.

use std::sync::{Arc, OnceLock};

use super::drawn::{Drawn, FIRST_CORNER, Keys, Link, Lists, NO_ROW, Site, Sites};
use super::style::Look;
use super::table::{Row, Sort, Table, Tables};
use super::versions::Replica;
use crate::formats::MapFile;
use crate::formats::picture::Colouring;
use crate::geometry::{GeometryError, Point, Shape};
use crate::layer::Value;
use crate::subdivision::{Changes, Subdivision};
use crate::topology::{Element, VertexId, stamp};

/// One replica is painted, one is pointed at, and one is edited.
const REPLICAS_IN_A_DRAG: usize = 3;

/// The R-tree of fewer vertices than this is built within a frame or two.
const QUICK_TO_INDEX: usize = 20_000;

/// Names a layer within its document, whatever it is called and wherever it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayerId(pub(crate) u32);

/// What a layer is made of. The second field of each is made from the first when it is asked for.
#[derive(Clone, Debug)]
pub(crate) enum Body {
    Drawn(Drawn, Arc<OnceLock<Lists>>),
    /// As a program, or a file of version 1, has given it. The first edit of its map ends that.
    Given(Lists, Arc<OnceLock<Result<Drawn, GeometryError>>>),
}

/// A hold on a replica. A copy of a layer has none until it is read, so that the history holds none.
#[derive(Default)]
pub(crate) struct Hold(OnceLock<Arc<Replica>>);

impl Clone for Hold {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A subdivision whose vertices, edges and windows may each be of a feature with attributes: a point, a
/// line or a face. A copy is cheap, whatever the size, and is not changed by later edits.
#[derive(Clone)]
pub struct MapLayer {
    pub(crate) id: LayerId,
    pub(crate) name: String,
    pub(crate) look: Look,
    /// The GeoJSON `crs` of the file that it came from.
    pub(crate) crs: Option<Arc<str>>,
    /// Whether its segments are [links](Link), which cross without meeting.
    pub(crate) is_graph: bool,
    /// A map that does not lie in the plane. Such a layer has nothing else.
    pub(crate) bare: Option<Arc<MapFile>>,
    pub(crate) tables: Tables,
    pub(crate) body: Body,
    pub(crate) hold: Hold,
    /// The same in all states of this layer, and in no other layer of any document.
    pub(crate) birth: u64,
    /// Differs between any two states of any layers' contents.
    pub(crate) revision: u64,
    /// The same, but for states that differ only in where things are.
    pub(crate) roster: u64,
}

/// A layer's subdivision, with the features on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ground<'a> {
    pub plane: &'a Subdivision,
    pub keys: Keys,
}

impl<'a> Ground<'a> {
    pub fn rows(&self, element: impl Into<Element>) -> &'a [Row] {
        self.keys.rows(self.plane, element)
    }

    /// Whether a live vertex stands for itself, being a point or isolated, and is not just a corner.
    pub fn has_a_dot(&self, vertex: VertexId) -> bool {
        !self.rows(vertex).is_empty() || self.plane.spokes(vertex).next().is_none()
    }
}

impl MapLayer {
    /// The subdivision, as it stands in this state of the layer. It is empty for a map that does not lie
    /// in the plane. Fails only if shapes that were added as lists cross too often.
    pub fn subdivision(&self) -> Result<&Subdivision, GeometryError> {
        Ok(self.ground()?.plane)
    }

    /// What names it in its document.
    pub fn id(&self) -> LayerId {
        self.id
    }

    /// What the list of layers calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether any vertex is a point, rather than just a corner.
    pub fn has_points(&self) -> bool {
        !self.sites().is_empty()
    }

    /// Whether it has any edge.
    pub fn has_edges(&self) -> bool {
        match &self.body {
            Body::Drawn(drawn, _) => drawn.edge_count + drawn.links.len() > 0,
            Body::Given(lists, _) => lists.segments.len() + lists.polygons.len() > 0,
        }
    }

    /// The attributes of the feature on a vertex, an edge or a window; of several, the last, which is on top.
    pub fn values(&self, element: impl Into<Element>) -> Vec<(String, Value<'_>)> {
        let element = element.into();
        let ground = self.ground().ok().filter(|ground| ground.plane.map().contains(element));
        let row = ground.and_then(|ground| ground.rows(element).last().copied());
        Sort::of(element)
            .zip(row)
            .map_or_else(Vec::new, |(sort, row)| self.tables[sort].values(row))
    }

    /// How its subdivision differs from that of a copy, by edits or by undoing them. `None` if that is not
    /// known, and all must be read anew.
    pub fn changes_since(&self, copy: &Self) -> Option<Changes> {
        self.drawn().ok()?.version.changes_since(&copy.drawn().ok()?.version)
    }

    pub(crate) fn new(name: &str) -> Self {
        Self {
            id: LayerId(0),
            name: name.into(),
            look: Look::default(),
            crs: None,
            is_graph: false,
            bare: None,
            tables: Tables::default(),
            body: Body::Given(Lists::default(), Arc::default()),
            hold: Hold::default(),
            birth: stamp(),
            revision: stamp(),
            roster: stamp(),
        }
    }

    pub(crate) fn of_bare(name: &str, mut file: MapFile) -> Self {
        // Those are about one reading, and are not saved.
        file.notes.clear();
        Self { bare: Some(file.into()), ..Self::new(name) }
    }

    pub(crate) fn of_drawn(name: &str, tables: Tables, drawn: Drawn) -> Self {
        Self { tables, body: Body::Drawn(drawn, Arc::default()), ..Self::new(name) }
    }

    pub(crate) fn drawn(&self) -> Result<&Drawn, GeometryError> {
        match &self.body {
            Body::Drawn(drawn, _) => Ok(drawn),
            Body::Given(lists, drawn) => {
                let drawn = drawn.get_or_init(|| Drawn::of_lists(lists, self.is_graph));
                drawn.as_ref().map_err(|&error| error)
            }
        }
    }

    pub(crate) fn ground(&self) -> Result<Ground<'_>, GeometryError> {
        let drawn = self.drawn()?;
        let replica = self.hold.0.get_or_init(|| drawn.version.read());
        Ok(Ground { plane: &replica.plane, keys: drawn.keys })
    }

    pub(crate) fn lists(&self) -> &Lists {
        match &self.body {
            Body::Drawn(drawn, lists) => lists.get_or_init(|| drawn.to_lists()),
            Body::Given(lists, _) => lists,
        }
    }

    /// Its points, without the corners of lines that its lists have too.
    pub(crate) fn sites(&self) -> &Sites {
        match &self.body {
            Body::Drawn(drawn, _) => &drawn.sites,
            Body::Given(lists, _) => &lists.sites,
        }
    }

    pub(crate) fn links(&self) -> &[Link] {
        if self.is_graph { self.drawn().map_or(&[], |drawn| &drawn.links) } else { &[] }
    }

    pub(crate) fn link_ends(&self, link: &Link) -> [Point; 2] {
        link.ends.map(|row| self.sites().of_row(row).map_or_else(Point::origin, |site| site.at))
    }

    pub(crate) fn has_faces(&self) -> bool {
        self.tables[Sort::Face].len() > 0 && self.has_edges()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bare.is_none() && !self.has_points() && !self.has_edges()
    }

    /// For a change to its lists, from which its map is then made anew.
    pub(crate) fn lists_mut(&mut self) -> (&mut Lists, &mut Tables) {
        if matches!(self.body, Body::Drawn(..)) {
            let mut lists = self.lists().clone();
            let has_corners = lists.sites.len() > self.sites().len();
            let Tables([points, lines, _]) = &mut self.tables;
            let mut promoted = |&site: &Site| match site.row {
                FIRST_CORNER.. => Site { row: points.push(None), ..site },
                _ => site,
            };
            if has_corners {
                lists.sites = lists.sites.iter().map(&mut promoted).collect();
            }
            for row in
                Arc::make_mut(&mut lists.segment_rows).iter_mut().filter(|row| **row == NO_ROW)
            {
                *row = lines.push(None);
            }
            self.body = Body::Given(lists, Arc::default());
        }
        self.revision = stamp();
        self.hold = Hold::default();
        self.roster = self.revision;
        let Body::Given(lists, drawn) = &mut self.body else {
            unreachable!("it has just been given")
        };
        match Arc::get_mut(drawn) {
            Some(drawn) => drop(drawn.take()),
            None => *drawn = Arc::default(),
        }
        (lists, &mut self.tables)
    }

    /// Makes links of its segments, or else lets them meet where they cross.
    pub(crate) fn set_graph(&mut self, is_graph: bool) {
        if self.is_graph != is_graph {
            self.lists_mut();
            self.is_graph = is_graph;
        }
    }

    /// Its subdivision, if that has been made.
    pub(crate) fn made(&self) -> Option<&Subdivision> {
        match &self.body {
            Body::Given(_, drawn) if drawn.get().is_none() => None,
            _ => self.subdivision().ok(),
        }
    }

    /// Whether it can be searched without a wait.
    pub(crate) fn is_at_hand(&self) -> bool {
        self.made().is_some_and(|it| {
            it.map().vertex_count() < QUICK_TO_INDEX || it.is_prepared_for_searches()
        })
    }

    /// Does now what the first pick would have to wait for, and if it `is_active`, the first drag.
    pub(crate) fn prepare(&self, is_active: bool) {
        if let (Ok(ground), Ok(drawn)) = (self.ground(), self.drawn()) {
            ground.plane.prepare_searches();
            drawn.version.keep_ready(self.replicas_wanted(is_active));
        }
    }

    pub(crate) fn is_prepared(&self, is_active: bool) -> bool {
        self.is_at_hand()
            && self.drawn().is_ok_and(|it| it.version.ready() >= self.replicas_wanted(is_active))
    }

    fn replicas_wanted(&self, is_active: bool) -> usize {
        let is_large =
            self.made().is_some_and(|plane| plane.map().vertex_count() >= QUICK_TO_INDEX);
        if is_large && is_active && !self.look.is_locked { REPLICAS_IN_A_DRAG } else { 1 }
    }

    /// Each polygon, then each segment, then each point.
    pub(crate) fn shapes(&self) -> Vec<Shape> {
        let Lists { sites, segments, polygons, .. } = self.lists();
        let point = |place| sites.get(place).map_or_else(Point::origin, |site| site.at);
        let polygons = polygons.iter().cloned().map(Shape::from);
        let segments = segments.iter().map(|ends| Shape::line(ends.map(point)));
        polygons.chain(segments).chain(sites.iter().map(|site| Shape::point(site.at))).collect()
    }

    /// The features of a sort that it has now, in order.
    pub(crate) fn rows(&self, sort: Sort) -> Vec<Row> {
        let mut rows: Vec<Row> = match (sort, self.ground()) {
            (Sort::Point, _) => self.sites().iter().map(|site| site.row).collect(),
            (Sort::Line, _) if self.is_graph => self.links().iter().map(|link| link.row).collect(),
            (_, Ok(Ground { plane, keys })) => {
                keys.holders(plane, sort).iter().map(|it| it.0).collect()
            }
            (_, Err(_)) => Vec::new(),
        };
        rows.dedup();
        rows
    }

    /// The names of the columns of all its tables, each once.
    pub(crate) fn column_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for (name, _) in self.tables.0.iter().flat_map(|table| table.columns.iter()) {
            if !names.contains(&name.as_str()) {
                names.push(name.as_str());
            }
        }
        names
    }

    /// For the values that its features of these sorts have in a column now.
    pub(crate) fn colouring(&self, sorts: &[Sort], column: &str) -> Colouring {
        let sorts = sorts.iter().filter(|&&sort| self.tables[sort].kind(column).is_some());
        let values = sorts.flat_map(|&sort| {
            let table: &Table = &self.tables[sort];
            self.rows(sort).into_iter().map(|row| table.text(row, column).map(Into::into))
        });
        Colouring::new(column, values)
    }

    /// What a feature is known by: its name, or else its number.
    pub(crate) fn title(&self, sort: Sort, row: Row) -> String {
        let table = &self.tables[sort];
        let column = self.look.label.as_deref().filter(|column| table.kind(column).is_some());
        let name = column.or(table.naming_column()).and_then(|column| table.text(row, column));
        name.filter(|name| !name.trim().is_empty())
            .unwrap_or_else(|| format!("{} {}", sort.noun(), row + 1))
    }
}

/// Layers are equal if they look the same and have the same lists, with the same attributes.
impl PartialEq for MapLayer {
    fn eq(&self, other: &Self) -> bool {
        if (&self.name, &self.look, &self.crs) != (&other.name, &other.look, &other.crs) {
            return false;
        }
        if self.revision == other.revision {
            return true;
        }
        let (own, theirs) = (self.lists(), other.lists());
        let agree = |sort: Sort, (a, b): (&Row, &Row)| {
            self.tables[sort].record(*a) == other.tables[sort].record(*b)
        };
        let mut sites = own.sites.iter().zip(theirs.sites.iter());
        let mut segments = own.segment_rows.iter().zip(theirs.segment_rows.iter());
        let mut polygons = own.polygon_rows.iter().zip(theirs.polygon_rows.iter());
        (self.is_graph, &self.bare) == (other.is_graph, &other.bare)
            && own.sites.len() == theirs.sites.len()
            && (&own.segments, &own.polygons) == (&theirs.segments, &theirs.polygons)
            && sites.all(|(a, b)| {
                (a.at, a.weight) == (b.at, b.weight) && agree(Sort::Point, (&a.row, &b.row))
            })
            && segments.all(|rows| agree(Sort::Line, rows))
            && polygons.all(|rows| agree(Sort::Face, rows))
    }
}

impl std::fmt::Debug for MapLayer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("MapLayer")
            .field("name", &self.name)
            .field("body", &self.body)
            .finish_non_exhaustive()
    }
}
