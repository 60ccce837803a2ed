//! The figures of Steiner trees.

use super::results::{columns, in_turn};
use super::{Figure, Sort, maps};
use crate::formats::error::FormatError;
use crate::formats::graph::Network;
use crate::formats::native::MapFile;
use crate::formats::picture::Page;
use crate::geometry::{Bounds, Shape};
use crate::layer::{Feature, Features, Kind, Value};
use crate::steiner::{Obstacles, Tree};
use crate::subdivision::Location;

/// The wires and the obstacles as one subdivision, with `obstacle` on windows and `wire` on edges.
fn map_among(obstacles: &Obstacles, tree: &Tree) -> Result<MapFile, FormatError> {
    let (all, count) =
        (obstacles.with_trees([tree]).map_err(FormatError::new)?, obstacles.polygons().len());
    let plane = all.subdivision();
    let mut file = maps::of_plane(plane)?;
    for window in plane.bounded_windows() {
        if let Some(shape) = all.covering(window).min() {
            file.set_attribute(window, "obstacle", Value::Json(&(shape.index() + 1).to_string()))?;
        }
    }
    let edges = plane.edges().map(|edge| edge.id());
    let wires = edges.filter(|&edge| all.shapes_on(edge).any(|shape| shape.index() >= count));
    let pins = tree.subdivision().vertex_points().take(tree.terminal_count());
    let terminals = pins.filter_map(|pin| match all.locate(pin) {
        Ok(Location::Vertex(vertex)) => Some(vertex),
        _ => None,
    });
    maps::marked(maps::marked(file, "wire", wires)?, "terminal", terminals)
}

impl<'a> Figure<'a> {
    /// A line for each edge of each tree, with the tree's number from 1 as `instance`, and its
    /// name, if any, as `group`.
    pub fn of_trees(trees: impl IntoIterator<Item = (&'a Tree, Option<&'a str>)>) -> Self {
        Self::of_wires(trees, None)
    }

    /// The same, and then each obstacle with its number from 1 as `obstacle`. The map of a single tree has them as windows.
    pub fn of_trees_among(
        trees: impl IntoIterator<Item = (&'a Tree, Option<&'a str>)>,
        obstacles: &'a Obstacles,
    ) -> Self {
        Self::of_wires(trees, Some(obstacles))
    }

    fn of_wires(
        trees: impl IntoIterator<Item = (&'a Tree, Option<&'a str>)>,
        obstacles: Option<&'a Obstacles>,
    ) -> Self {
        let polygons = obstacles.map(Obstacles::polygons).unwrap_or_default();
        let named: Vec<_> = trees.into_iter().collect();
        let trees = named.iter().map(|named| named.0).collect::<Vec<_>>().into_iter();
        let points = |tree: &'a Tree| tree.subdivision().vertex_points();
        let pins = trees.clone().flat_map(move |tree| points(tree).take(tree.terminal_count()));
        let crowd = trees.clone().map(Tree::terminal_count).sum::<usize>() / 8;
        let corners = polygons.iter().flat_map(|polygon| polygon.outline().iter().copied());
        let page = Page::new(Bounds::around(trees.clone().flat_map(points).chain(corners)), crowd);
        let map = trees.clone().next().filter(|_| trees.len() == 1).map(|tree| {
            let terminals = tree.subdivision().map().vertices().take(tree.terminal_count());
            Box::new(move || match obstacles {
                Some(obstacles) => map_among(obstacles, tree),
                None => maps::marked(maps::of_plane(tree.subdivision())?, "terminal", terminals),
            }) as _
        });
        let network = |tree: &Tree| {
            let network = Network::of_plane(tree.subdivision(), |_| true);
            let flags = (0..network.vertex_count).map(|i| i < tree.terminal_count()).collect();
            Network { vertex_flags: vec![("terminal", flags)], ..network }
        };
        let group = named.iter().any(|named| named.1.is_some()).then_some(("group", Kind::Text));
        let wires = |(instance, (tree, name)): (usize, (&'a Tree, Option<&'a str>))| {
            tree.segments().map(move |ends| {
                let given = Vec::from_iter(name.map(|name| ("group".into(), Value::Text(name))));
                Feature { given, ..Feature::new(Shape::line(ends)) }
                    .with([("instance", instance.into())])
            })
        };
        let blocks = (1usize..).zip(polygons).map(|(number, polygon)| {
            Feature::new(vec![polygon.clone()]).with([("obstacle", number.into())])
        });
        let obstacle = obstacles.map(|_| ("obstacle", Kind::Integer));
        let features = Features {
            columns: columns(
                group.into_iter().chain([("instance", Kind::Integer)]).chain(obstacle),
            ),
            ..in_turn(move || (1..).zip(named.clone()).flat_map(wires).chain(blocks.clone()))
        };
        Self {
            networks: Some(Box::new(move || trees.map(network).collect())),
            map,
            sort: Sort::Wires,
            ..Self::new(features, pins.map(Shape::point), move || page)
        }
    }
}
