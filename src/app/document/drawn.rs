//! A layer's features on its subdivision, and as plain lists. Each can be made from the other.

use std::collections::HashMap;
use std::sync::Arc;

use super::chunks::Chunks;
use super::table::{Row, Rows, Sort};
use super::versions::Version;
use crate::geometry::{GeometryError, Point, Polygon, Shape, key, ring};
use crate::subdivision::{Arrangement, AttributeKey, Rule, Subdivision};
use crate::topology::{Attribute, EdgeId, Element, Raw, VertexId, WindowId};

/// In lists, the corners of lines count as points, with rows from this one on. No table has such a row.
pub const FIRST_CORNER: Row = 1 << 31;

/// The row of a segment that is of no line.
pub const NO_ROW: Row = Row::MAX;

/// A point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub at: Point,
    pub weight: f64,
    pub row: Row,
}

/// In the order of their rows.
pub type Sites = Chunks<Site>;

impl Sites {
    pub fn place_of(&self, row: Row) -> Option<usize> {
        self.find(row, |site| site.row)
    }

    pub fn of_row(&self, row: Row) -> Option<&Site> {
        self.get(self.place_of(row)?)
    }
}

/// An edge of a graph. It may cross others, so it is no edge of the subdivision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The rows of its points.
    pub ends: [Row; 2],
    pub row: Row,
}

/// Which features are on each element of a subdivision.
#[derive(Clone, Copy, Debug)]
pub struct Keys {
    pub points: AttributeKey<VertexId, Rows>,
    pub lines: AttributeKey<EdgeId, Rows>,
    pub faces: AttributeKey<WindowId, Rows>,
}

/// The same, before the subdivision has it.
#[derive(Debug, Default)]
pub struct Holdings {
    pub points: Attribute<VertexId, Rows>,
    pub lines: Attribute<EdgeId, Rows>,
    pub faces: Attribute<WindowId, Rows>,
}

pub fn united(rows: impl IntoIterator<Item = Row>) -> Rows {
    let mut rows: Rows = rows.into_iter().collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}

impl Keys {
    pub fn attach(plane: &mut Subdivision, holdings: Holdings) -> Self {
        let both = |a: &Rows, b: &Rows, _| united(a.iter().chain(b).copied());
        Self {
            // A transaction must still find the points of a vertex that it has removed.
            points: plane.add_lasting_attribute(holdings.points, Rule::blank().with_merge(both)),
            lines: plane.add_attribute(holdings.lines, Rule::copy().with_merge(both)),
            faces: plane.add_attribute(holdings.faces, Rule::larger()),
        }
    }

    pub fn rows<'a>(&self, plane: &'a Subdivision, element: impl Into<Element>) -> &'a [Row] {
        let rows = match element.into() {
            Element::Vertex(vertex) => plane.attribute(self.points).map(|all| &all[vertex]),
            Element::Edge(edge) => plane.attribute(self.lines).map(|all| &all[edge]),
            Element::Window(window) => plane.attribute(self.faces).map(|all| &all[window]),
            Element::HalfEdge(_) => return &[],
        };
        rows.map_or(&[], |rows| rows)
    }

    /// Each feature of a sort with each of its elements, in the order of their rows.
    pub fn holders(&self, plane: &Subdivision, sort: Sort) -> Vec<(Row, Element)> {
        let map = plane.map();
        let elements: Vec<Element> = match sort {
            Sort::Point => map.vertices().map(Into::into).collect(),
            Sort::Line => map.edges().map(|h| h.whole().into()).collect(),
            Sort::Face => plane.bounded_windows().map(Into::into).collect(),
        };
        let mut holders = Vec::new();
        for element in elements {
            holders.extend(self.rows(plane, element).iter().map(|&row| (row, element)));
        }
        holders.sort_unstable();
        holders
    }
}

/// A state of the subdivision, with what belongs to it.
#[derive(Clone, Debug)]
pub struct Drawn {
    pub version: Version,
    pub keys: Keys,
    pub sites: Sites,
    pub links: Arc<Vec<Link>>,
    /// The map would have to count them.
    pub edge_count: usize,
}

/// Points, segments between them, and polygons, which may all cross and overlap.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    pub sites: Sites,
    pub segments: Arc<Vec<[usize; 2]>>,
    pub segment_rows: Arc<Vec<Row>>,
    pub polygons: Arc<Vec<Polygon>>,
    pub polygon_rows: Arc<Vec<Row>>,
}

impl Drawn {
    pub fn new(mut plane: Subdivision, holdings: Holdings, sites: Sites, links: Vec<Link>) -> Self {
        let (keys, edge_count) = (Keys::attach(&mut plane, holdings), plane.map().edges().count());
        Self { version: Version::new(plane), keys, sites, links: links.into(), edge_count }
    }

    /// The arrangement of points, and of shapes that are each of one line or one face.
    pub fn arrange(
        sites: Sites,
        links: Vec<Link>,
        features: Vec<(Shape, Row)>,
    ) -> Result<Self, GeometryError> {
        let (mut plane, mut holdings) = (Subdivision::new(), Holdings::default());
        let mut vertices = HashMap::with_capacity(sites.len());
        if !features.is_empty() {
            let (mut shapes, rows): (Vec<Shape>, Vec<Row>) = features.into_iter().unzip();
            shapes.push(Shape::of_parts(
                sites.iter().map(|it| it.at).collect(),
                Vec::new(),
                Vec::new(),
            ));
            let arrangement = Arrangement::new(&shapes)?;
            plane = arrangement.subdivision().clone().without_columns();
            for edge in plane.map().edges().map(|h| h.whole()) {
                holdings.lines[edge] =
                    united(arrangement.lines_on(edge).map(|it| rows[it.index()]));
            }
            for window in plane.bounded_windows() {
                holdings.faces[window] =
                    united(arrangement.covering(window).map(|it| rows[it.index()]));
            }
            if !sites.is_empty() {
                vertices.extend(plane.vertices().map(|vertex| (key(vertex.point()), vertex.id())));
            }
        }
        for site in sites.iter() {
            // Points alone need no sweep: all lie in the unbounded window.
            let vertex = match vertices.entry(key(site.at)) {
                std::collections::hash_map::Entry::Occupied(known) => *known.get(),
                std::collections::hash_map::Entry::Vacant(unknown) => {
                    let lone = plane.unchecked().add_vertex(None, site.at)?;
                    *unknown.insert(plane.map().vertex(lone)?)
                }
            };
            holdings.points[vertex].push(site.row);
        }
        Ok(Self::new(plane, holdings, sites, links))
    }

    pub fn of_lists(lists: &Lists, is_graph: bool) -> Result<Self, GeometryError> {
        let (mut links, mut features) = (Vec::new(), Vec::new());
        for (ends, &row) in lists.segments.iter().zip(lists.segment_rows.iter()) {
            let ends = ends.map(|end| *lists.sites.get(end).expect("a segment has its ends"));
            if is_graph {
                links.push(Link { ends: ends.map(|end| end.row), row });
            } else {
                features.push((Shape::line(ends.map(|end| end.at)), row));
            }
        }
        let polygons = lists.polygons.iter().cloned().map(Shape::from);
        features.extend(polygons.zip(lists.polygon_rows.iter().copied()));
        Self::arrange(lists.sites.clone(), links, features)
    }

    /// Every edge is a segment, unless it only parts two different faces.
    pub fn to_lists(&self) -> Lists {
        let place = |row| self.sites.place_of(row).expect("a point that is used is listed");
        let mut segments: Vec<[usize; 2]> =
            self.links.iter().map(|it| it.ends.map(place)).collect();
        let mut segment_rows: Vec<Row> = self.links.iter().map(|link| link.row).collect();
        let (mut sites, mut polygons, mut polygon_rows) =
            (self.sites.clone(), Vec::new(), Vec::new());
        if self.edge_count > 0 {
            let (replica, keys) = (self.version.read(), self.keys);
            let (plane, mut strokes) = (&replica.plane, Vec::new());
            for edge in plane.edges() {
                let [right, left] = edge.windows().map(|window| keys.rows(plane, window.id()));
                let rows = match keys.rows(plane, edge.id()) {
                    [] if right == left => &[NO_ROW],
                    rows => rows,
                };
                strokes.extend(rows.iter().map(|&row| (edge.ends().map(|end| end.id()), row)));
            }
            let corner = |vertex: VertexId| FIRST_CORNER + vertex.raw();
            let row_of =
                |vertex| keys.rows(plane, vertex).first().copied().unwrap_or(corner(vertex));
            let ends = united(strokes.iter().flat_map(|stroke| stroke.0.map(row_of)));
            for row in ends.into_iter().filter(|&row| row >= FIRST_CORNER) {
                let at = plane.points()[VertexId::from_raw(row - FIRST_CORNER)];
                sites.push(Site { at, weight: 0.0, row });
            }
            for (ends, row) in strokes {
                segments.push(ends.map(|end| sites.place_of(row_of(end)).expect("it was listed")));
                segment_rows.push(row);
            }
            for face in keys.holders(plane, Sort::Face).chunk_by(|a, b| a.0 == b.0) {
                let windows: Vec<_> =
                    face.iter().filter_map(|holder| as_window(holder.1)).collect();
                polygons.extend(plane.polygons_of(&windows).iter().map(canonical));
                polygon_rows.resize(polygons.len(), face[0].0);
            }
        }
        Lists {
            sites,
            segments: segments.into(),
            segment_rows: segment_rows.into(),
            polygons: polygons.into(),
            polygon_rows: polygon_rows.into(),
        }
    }
}

pub fn as_window(element: Element) -> Option<WindowId> {
    if let Element::Window(window) = element { Some(window) } else { None }
}

/// Where a pane starts depends on the history of its map. Here each ring starts at its leftmost corner.
fn canonical(polygon: &Polygon) -> Polygon {
    let turned = |corners: &[Point]| {
        let first = (0..corners.len()).min_by(|&a, &b| ring::compare(corners[a], corners[b]));
        let (before, after) = corners.split_at(first.unwrap_or(0));
        [after, before].concat()
    };
    let mut holes: Vec<Vec<Point>> = polygon.holes().map(turned).collect();
    holes.sort_by(|a, b| ring::compare(a[0], b[0]).then(ring::compare(a[1], b[1])));
    Polygon::new(turned(polygon.outline()), holes)
}
