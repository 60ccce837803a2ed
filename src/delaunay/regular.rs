//! The weighted Delaunay triangulation, by the flips of Edelsbrunner and Shah (1996).
//!
//! Divide and conquer does not work with weights, so points are inserted one by one. The plain
//! triangulation supplies their spatial order, and finds the duplicates.

use std::ops::Deref;

use super::edit::Edges;
use super::locate::Place;
use super::{Delaunay, Triangulation};
use crate::geometry::power::{Bisector, Site, takes_centre};
use crate::geometry::{GeometryError, Point, check_weight, orientation};
use crate::topology::{Attribute, HalfEdge, Labelled, MapError, Variant, VertexId};

/// The triangulation whose dual is the power diagram, in which the distance from a site is
/// |p − site|² − weight. A site whose cell has no area is *hidden*, and gets no vertex.
///
/// ```
/// use panework::{delaunay::Regular, geometry::Bounds, voronoi::Voronoi};
///
/// let regular = Regular::new([([0.0, 0.0], 4.0), ([2.0, 0.0], 0.0)])?;
/// let cells = Voronoi::power(&regular).clip(Bounds::new([0.0, 0.0], [3.0, 1.0])?)?;
/// assert_eq!(cells.iter().map(|cell| cell.area()).collect::<Vec<_>>(), [2.0, 1.0]);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regular<I: Variant = Labelled> {
    mesh: Triangulation<I>,
    pub(crate) weights: Attribute<VertexId, f64>,
    /// A dead id for a hidden point.
    pub(crate) inputs: Vec<VertexId>,
}

impl<I: Variant> Deref for Regular<I> {
    type Target = Triangulation<I>;

    fn deref(&self) -> &Triangulation<I> {
        &self.mesh
    }
}

impl Regular {
    /// Triangulates points with weights. A weight is 0, or from 1e-80 to 1e80 in magnitude.
    pub fn new<P: Into<Point>>(
        sites: impl IntoIterator<Item = (P, f64)>,
    ) -> Result<Self, GeometryError> {
        Self::with_variant(sites)
    }
}

impl<I: Variant> Regular<I> {
    /// [`Regular::new`] with any index variant.
    pub fn with_variant<P: Into<Point>>(
        sites: impl IntoIterator<Item = (P, f64)>,
    ) -> Result<Self, GeometryError> {
        let (points, weights): (Vec<Point>, Vec<f64>) =
            sites.into_iter().map(|(p, weight)| (p.into(), weight)).unzip();
        weights.iter().try_for_each(|&weight| check_weight(weight))?;
        let plain = Delaunay::<I>::with_variant(points)?;
        let mut heaviest = Attribute::new(f64::MIN);
        for (&vertex, &weight) in plain.input_vertices.iter().zip(&weights) {
            heaviest[vertex] = weight.max(heaviest[vertex]);
        }
        let site = |vertex| Site { point: plain.plane.points()[vertex], weight: heaviest[vertex] };

        let seeds = match plain.plane.bounded_windows().next() {
            Some(window) => {
                plain.map().window_half_edge(window)?.pane().map(HalfEdge::vertex).collect()
            }
            None => unhidden_on_line(plain.hull(), site),
        };
        let Delaunay { mesh, input_vertices } =
            Delaunay::of_checked(seeds.iter().map(|&v| site(v).point).collect())?;
        let (mut this, mut vertices) = (
            Self { mesh, weights: Attribute::default(), inputs: Vec::new() },
            Attribute::new(VertexId::NEVER),
        );
        for (&seed, &vertex) in seeds.iter().zip(&input_vertices) {
            (vertices[seed], this.weights[vertex]) = (vertex, heaviest[seed]);
        }
        if let [mut last, _, _] = input_vertices[..]
            && plain.triangle_count() > 0
        {
            // Ever denser samples, each in spatial order: short walks, and few flips.
            let mut order: Vec<_> = plain.map().vertices().enumerate().collect();
            order.sort_by_key(|(place, _)| std::cmp::Reverse(place.trailing_zeros() / 2));
            for (_, old) in order {
                if let Some(vertex) = this.insert(site(old), last)? {
                    (vertices[old], last) = (vertex, vertex);
                }
            }
        }
        let inputs = plain.input_vertices.iter().zip(weights);
        this.inputs = inputs
            .map(|(&v, weight)| if weight == heaviest[v] { vertices[v] } else { VertexId::NEVER })
            .collect();
        Ok(this)
    }

    /// The vertex of each input point, in input order; `None` for a hidden one.
    pub fn input_vertices(&self) -> impl ExactSizeIterator<Item = Option<VertexId>> {
        self.inputs.iter().map(|&vertex| self.map().contains(vertex).then_some(vertex))
    }

    /// The weight of a vertex.
    pub fn weight(&self, vertex: VertexId) -> Result<f64, MapError> {
        self.plane.point(vertex).map(|_| self.weights[vertex])
    }

    fn site(&self, h: HalfEdge<'_, I>) -> Site {
        let vertex = h.vertex();
        Site { point: self.plane.points()[vertex], weight: self.weights[vertex] }
    }

    /// Whether `site` takes the centre of the triangle on the right of `h`.
    fn conflicts(&self, h: HalfEdge<'_, I>, site: Site) -> bool {
        takes_centre([h, h.pprev(), h.pprev().pprev()].map(|x| self.site(x)), site)
    }

    fn insert(&mut self, site: Site, near: VertexId) -> Result<Option<VertexId>, MapError> {
        let place = self.place(site.point, Some(self.map().vertex_half_edge(near)?));
        match place {
            Place::Vertex(_) => return Ok(None),
            Place::Edge(h) | Place::Triangle(h) if !self.conflicts(self.map().at(h), site) => {
                return Ok(None);
            }
            _ => {}
        }
        let (vertex, rim) = self.mesh.connect(site.point, place)?;
        self.weights[vertex] = site.weight;
        self.restore_around(vertex, site, rim)?;
        Ok(Some(vertex))
    }

    fn restore_around(
        &mut self,
        vertex: VertexId,
        site: Site,
        mut rim: Edges,
    ) -> Result<(), MapError> {
        while let Some(id) = rim.pop() {
            let Some(h) = self.map().half_edge(id).ok().filter(|h| h.pprev().vertex() == vertex)
            else {
                continue;
            };
            let (start, end, far) = (h, h.mnext(), h.mnext().pprev());
            if self.plane.is_outer(h) || self.plane.is_outer(end) || !self.conflicts(end, site) {
                continue;
            }
            let beyond = [h.onext().id(), far.id()];
            let turn =
                |corner| orientation(site.point, self.plane.start(far), self.plane.start(corner));
            let dent = [(start, turn(start)), (end, turn(end).reverse())]
                .into_iter()
                .find(|dent| dent.1.is_le());
            if let Some((corner, turn)) = dent {
                // The corner is within the hull of its neighbours. It is hidden once its other edges are gone.
                let inner = corner.origin().filter(|&x| !self.plane.is_outer(x)).take(5).count();
                let on_hull = corner.origin().take(5).any(|x| self.plane.is_outer(x));
                let needed = if on_hull { 2 } else { 3 + usize::from(turn.is_eq()) };
                if inner != needed {
                    continue;
                }
                let hidden = corner.vertex();
                rim.extend(
                    corner.origin().filter(|&x| !self.plane.is_outer(x)).map(|x| x.pnext().id()),
                );
                if turn.is_eq() {
                    self.mesh.plane.unchecked().flip_edge(id)?;
                }
                let lone = self.mesh.strip(hidden)?;
                self.mesh.plane.unchecked().remove_isolated(lone)?;
            } else {
                rim.extend(beyond);
                self.mesh.plane.unchecked().flip_edge(id)?;
            }
        }
        Ok(())
    }
}

/// Of vertices in order along a line, those whose cells have a width.
fn unhidden_on_line(
    line: impl Iterator<Item = VertexId>,
    site: impl Fn(VertexId) -> Site,
) -> Vec<VertexId> {
    let mut kept: Vec<VertexId> = Vec::new();
    for vertex in line {
        while let [.., a, b] = kept[..]
            && let [a, b, c] = [a, b, vertex].map(&site)
            && Bisector([a, b]).order_along_segment(Bisector([b, c]), [a.point, c.point]).is_ge()
        {
            kept.pop();
        }
        kept.push(vertex);
    }
    kept
}
