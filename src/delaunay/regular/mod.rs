//! The weighted Delaunay triangulation. Divide and conquer does not work with weights, so sites are inserted one by one.

mod hull;

use std::cmp::Ordering;
use std::ops::Deref;

use super::rounds::in_rounds;
use super::{Delaunay, Triangulation, build};
use crate::geometry::power::{Bisector, Site};
use crate::geometry::{GeometryError, Point, check_points, check_weight, orientation, ring};
use crate::subdivision::Subdivision;
use crate::topology::arena::MAX_VERTICES;
use crate::topology::{Attribute, Labelled, MapError, Raw, Variant, VertexId};
use hull::Hull;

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
        let sites = sites.into_iter();
        let mut points: Vec<Point> = Vec::with_capacity(sites.size_hint().0);
        let mut weights = Vec::with_capacity(sites.size_hint().0);
        for (point, weight) in sites {
            check_weight(weight)?;
            points.push(point.into());
            weights.push(weight);
        }
        check_points(&points)?;
        if points.len() > MAX_VERTICES {
            return Err(GeometryError::TooLarge);
        }
        if let [first, others @ ..] = &weights[..]
            && others.iter().all(|weight| weight == first)
        {
            // Equal weights cancel, and divide and conquer takes a grid's ties far better.
            let Delaunay { mesh, input_vertices } = Delaunay::of_checked(points)?;
            return Ok(Self { mesh, weights: Attribute::new(*first), inputs: input_vertices });
        }
        // Equal points have one place, and there the heaviest counts. The other places stay unused.
        let places = build::sort_spatially(&mut points);
        let mut sites =
            Vec::from_iter(points.into_iter().map(|point| Site { point, weight: UNUSED }));
        for (place, &weight) in places.iter().zip(&weights) {
            let heaviest = &mut sites[place.index()].weight;
            *heaviest = heaviest.max(weight);
        }
        let used = (0..sites.len() as u32).filter(|&place| sites[place as usize].weight != UNUSED);
        let order = Vec::from_iter(in_rounds(used));
        let place_count = order.len();
        let (mesh, vertices) = match first_triangle(&sites, &order) {
            Some(corners) => in_the_plane(&sites, corners, &order),
            None => on_a_line(&sites, order)?,
        };

        let mut vertex_weights = vec![0.0; mesh.map().vertex_bound()];
        for (vertex, site) in vertices.iter().zip(&sites) {
            if let Some(vertex) = vertex {
                vertex_weights[vertex.index()] = site.weight;
            }
        }
        // Where no point is repeated, each is the heaviest of its place. That saves a miss of the cache.
        let are_distinct = place_count == places.len();
        let vertex_of = |(place, weight): (&VertexId, f64)| {
            let is_heaviest = are_distinct || weight == sites[place.index()].weight;
            match vertices[place.index()] {
                Some(vertex) if is_heaviest => vertex,
                _ => VertexId::NEVER,
            }
        };
        let inputs = Vec::from_iter(places.iter().zip(weights).map(vertex_of));
        Ok(Self { mesh, weights: Attribute::from_values(vertex_weights, 0.0), inputs })
    }

    /// The vertex of each input point, in input order; `None` for a hidden one.
    pub fn input_vertices(&self) -> impl ExactSizeIterator<Item = Option<VertexId>> {
        self.inputs.iter().map(|&vertex| self.map().contains(vertex).then_some(vertex))
    }

    /// The weight of a vertex.
    pub fn weight(&self, vertex: VertexId) -> Result<f64, MapError> {
        self.plane.point(vertex).map(|_| self.weights[vertex])
    }
}

/// It is below every weight.
const UNUSED: f64 = f64::MIN;

/// A triangulation, and the vertex of each site that is not hidden.
type Built<I> = (Triangulation<I>, Vec<Option<VertexId>>);

/// Counter-clockwise, unless all are on one line.
fn first_triangle(sites: &[Site], order: &[u32]) -> Option<[u32; 3]> {
    let (&[a, b], others) = order.split_first_chunk()?;
    let point = |place: u32| sites[place as usize].point;
    others.iter().find_map(|&c| match orientation(point(a), point(b), point(c)) {
        Ordering::Greater => Some([a, b, c]),
        Ordering::Less => Some([b, a, c]),
        Ordering::Equal => None,
    })
}

fn in_the_plane<I: Variant>(sites: &[Site], first: [u32; 3], order: &[u32]) -> Built<I> {
    let mut hull = Hull::new(sites, first);
    for &place in order.iter().filter(|place| !first.contains(place)) {
        hull.insert(place);
    }
    let (map, outer, numbers) = hull.into_map();
    let shown = sites.iter().zip(&numbers).filter(|(_, number)| number.is_some());
    let mut points = Vec::with_capacity(map.vertex_count());
    points.extend(shown.map(|(site, _)| site.point));
    let points = Attribute::from_values(points, Point::origin());
    let vertices = numbers.into_iter().map(|number| number.map(VertexId::from_raw));
    (Triangulation::new(Subdivision::from_parts(map, points, Some(outer))), vertices.collect())
}

/// Each site has a strip, unless its two neighbours meet before that begins.
fn on_a_line<I: Variant>(sites: &[Site], mut line: Vec<u32>) -> Result<Built<I>, GeometryError> {
    let site = |place: u32| sites[place as usize];
    line.sort_by(|&a, &b| ring::compare(site(a).point, site(b).point));
    let mut kept: Vec<u32> = Vec::new();
    for place in line {
        while let [.., a, b] = kept[..]
            && let [a, b, c] = [a, b, place].map(site)
            && Bisector([a, b]).order_along_segment(Bisector([b, c]), [a.point, c.point]).is_ge()
        {
            kept.pop();
        }
        kept.push(place);
    }
    let path = Delaunay::<I>::of_checked(kept.iter().map(|&place| site(place).point).collect())?;
    let mut vertices = vec![None; sites.len()];
    for (place, &vertex) in kept.into_iter().zip(&path.input_vertices) {
        vertices[place as usize] = Some(vertex);
    }
    Ok((path.mesh, vertices))
}
