//! Maps on any surface to and from polygonal schemata and reflection systems.

use std::hash::Hash;

use super::{Gluing, QuarterMap};
use crate::topology::id::{ID_LIMIT, NONE};
use crate::topology::notation::pair_up;
use crate::topology::{Attribute, ConversionError, HalfEdge, HalfEdgeId, Side, Variant};

/// One side of a polygon in a schema: the name of its edge, and whether it runs with that edge.
pub type SchemaSide<T> = (T, bool);

/// Blades numbered from 0, with three involutions. A blade is a quarter-edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReflectionSystem {
    /// Changes the vertex: Tutte's φ.
    pub a: Vec<usize>,
    /// Changes the edge.
    pub b: Vec<usize>,
    /// Changes the window: Tutte's θ.
    pub c: Vec<usize>,
}

impl ReflectionSystem {
    fn check(&self) -> Result<(), ConversionError> {
        let Self { a, b, c } = self;
        let size = a.len().max(b.len()).max(c.len());
        if size > ID_LIMIT {
            return Err(ConversionError::TooLarge);
        }
        let reflects = |r: &[usize], x| r.get(x).is_some_and(|&y| y != x && r.get(y) == Some(&x));
        let broken = (0..size).find(|&x| ![a, b, c].iter().all(|r| reflects(r, x)));
        let broken = broken.or_else(|| (0..size).find(|&x| a[c[x]] != c[a[x]] || a[x] == c[x]));
        broken.map_or(Ok(()), |blade| Err(ConversionError::BadReflection(blade)))
    }
}

impl<I: Variant> QuarterMap<I> {
    /// The map of a reflection system. Blades that `c` pairs get neighbouring numbers, in the
    /// order of the lesser; where `c` only changes the low bit, all keep theirs.
    pub fn from_reflections(system: &ReflectionSystem) -> Result<Self, ConversionError> {
        system.check()?;
        let blades =
            (0..system.c.len()).filter(|&x| x < system.c[x]).flat_map(|x| [x, system.c[x]]);
        let (blades, mut numbers) = (blades.collect::<Vec<_>>(), vec![NONE; system.c.len()]);
        for (q, &blade) in (0..).zip(&blades) {
            numbers[blade] = q;
        }
        let [a, b] = [&system.a, &system.b]
            .map(|r| blades.iter().map(|&x| numbers[r[x]]).collect::<Vec<_>>());
        Self::from_tables(&Gluing::of_reflections(a, b).tables())
    }

    /// The surface glued from polygons, each edge named twice. Windows are in the order of the
    /// polygons. An empty polygon is a sphere with one vertex.
    ///
    /// ```
    /// # use panework::topology::QuarterMap;
    /// let word = [('a', true), ('b', true), ('a', false), ('b', true)];
    /// let klein_bottle: QuarterMap = QuarterMap::from_schema(&[word.to_vec()])?;
    /// assert_eq!(klein_bottle.summary().surfaces()[0].genus(), 2);
    /// # Ok::<(), panework::topology::ConversionError>(())
    /// ```
    pub fn from_schema<T: Eq + Hash>(
        polygons: &[Vec<SchemaSide<T>>],
    ) -> Result<Self, ConversionError> {
        let uses = pair_up(polygons.iter().map(|polygon| polygon.iter().map(|side| &side.0)))?;
        let size = 2 * uses.iter().map(Vec::len).sum::<usize>();
        if size + 2 * polygons.len() > ID_LIMIT {
            return Err(ConversionError::TooLarge);
        }
        let mut gluing = Gluing::new(size / 4);
        for (polygon, uses) in polygons.iter().zip(&uses) {
            let starts = polygon
                .iter()
                .zip(uses)
                .map(|(side, used)| Gluing::blade(used / 2, used % 2, side.1));
            gluing.add_polygon(&starts.collect::<Vec<_>>());
        }
        Self::from_tables(&gluing.tables())
    }
}

impl<I: Variant, S: Side> QuarterMap<I, S> {
    /// Undoes [`QuarterMap::from_reflections`]; blades are numbered in the order of their ids.
    ///
    /// Fails on an isolated or pinched vertex, or a window of several panes.
    pub fn to_reflections(&self) -> Result<ReflectionSystem, ConversionError> {
        self.cover.require_cellular()?;
        if let Some(q) = self.cover.half_edges().find(|q| q.is_isolated()) {
            return Err(ConversionError::NotCellular(q.vertex().into()));
        }
        let mut blades = Attribute::default();
        for (blade, q) in self.cover.half_edges().enumerate() {
            blades[q.id()] = blade;
        }
        let mirrors =
            || self.cover.half_edges().map(|q| self.cover.at(HalfEdgeId(self.across(q.h))));
        Ok(ReflectionSystem {
            a: mirrors().map(|q| blades[q.pprev().id()]).collect(),
            b: mirrors().map(|q| blades[q.id()]).collect(),
            c: mirrors().map(|q| blades[q.oprev().id()]).collect(),
        })
    }

    /// Undoes [`QuarterMap::from_schema`], with numbers for names: one polygon for each window.
    ///
    /// Fails on a pinched vertex, or a window of several panes.
    pub fn to_schema(&self) -> Result<Vec<Vec<SchemaSide<usize>>>, ConversionError> {
        self.cover.require_cellular()?;
        let (mut sides, mut edges) = (Attribute::new(None), 0);
        for q in self.cover.edges() {
            if sides[q.id()].is_none() {
                let flipped = self.cover.at(HalfEdgeId(self.across(q.h))).oprev();
                for forward in [q, flipped] {
                    sides[forward.id()] = Some((edges, true));
                    sides[forward.mnext().id()] = Some((edges, false));
                }
                edges += 1;
            }
        }
        let panes = self.windows().flat_map(|window| self.cover.window_half_edge(window));
        Ok(panes.map(|q| q.pane().map(HalfEdge::id).filter_map(|q| sides[q]).collect()).collect())
    }

    /// The map on the same surface in which every vertex is a disc, every edge a band, and every
    /// window a little smaller. It has a vertex of degree three for each quarter-edge, and is the
    /// same for the dual. Fails as [`QuarterMap::to_reflections`] does.
    ///
    /// Quarter-edges `6k`, `6k + 2` and `6k + 4` leave the vertex that stands for blade `k`. They lie
    /// in the windows that stand for its window, its vertex and its edge.
    pub fn band_decomposition(&self) -> Result<QuarterMap<I>, ConversionError> {
        let ReflectionSystem { a, b, c } = self.to_reflections()?;
        let reflections = [a, b, c];
        // A new blade is an old one, the reflection that its edge stands for, and one of the two
        // others, which with the first goes round its window.
        let number = |blade: usize, edge: usize, other: usize| {
            6 * blade + 2 * edge + usize::from(other == (edge + 2) % 3)
        };
        let mut band = ReflectionSystem { a: Vec::new(), b: Vec::new(), c: Vec::new() };
        for blade in 0..reflections[0].len() {
            for (edge, reflection) in reflections.iter().enumerate() {
                for other in [(edge + 1) % 3, (edge + 2) % 3] {
                    band.a.push(number(reflection[blade], edge, other));
                    band.b.push(number(blade, other, edge));
                    band.c.push(number(blade, edge, 3 - edge - other));
                }
            }
        }
        QuarterMap::from_reflections(&band)
    }
}
