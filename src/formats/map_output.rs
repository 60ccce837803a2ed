//! Writing a map in the formats that it fits.

use std::io::Write;
use std::path::Path;

use super::network::Network;
use super::provenance::Provenance;
use super::{AnyMap, Format, FormatError, MapFile, atomic, cycles, graphs, native, obj};
use crate::geometry::Point;
use crate::topology::{Attribute, HalfEdge, Map};

impl MapFile {
    /// Writes the format of the extension. If that fails, an existing file stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FormatError> {
        let format = Format::for_output(&path, Self::FORMATS)?;
        atomic::write(path.as_ref(), |out| self.write(format, out))
    }

    /// Writes to a stream, which had best be buffered. Only `.panework` holds everything:
    /// `.cycles` holds an orientable map and the `name`s of its half-edges, OBJ a polyhedron, and
    /// GraphML and DOT the vertices and edges.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), FormatError> {
        let written = match format {
            Format::Panework => Some(native::write(&mut out, self)),
            Format::Cycles => Some(out.write_all(cycles::to_text(self)?.as_bytes())),
            Format::Obj => self
                .polyhedron()
                .map(|(positions, faces)| obj::write_mesh(&mut out, &positions, &faces)),
            Format::GraphMl => self
                .network()
                .map(|graph| graphs::write_graphml(&mut out, &[graph], &Provenance::default())),
            Format::Dot => self
                .network()
                .map(|graph| graphs::write_dot(&mut out, &[graph], &Provenance::default())),
            _ => None,
        };
        let fits = |format: &Format| match format {
            Format::Cycles => cycles::to_text(self).is_ok(),
            Format::Obj => self.polyhedron().is_some(),
            Format::GraphMl | Format::Dot => self.graph().is_some(),
            _ => true,
        };
        let written = written.ok_or_else(|| {
            Format::unfit(&Self::FORMATS.iter().copied().filter(fits).collect::<Vec<_>>())
        })?;
        written.and_then(|()| out.flush()).map_err(FormatError::of_writing)
    }

    /// Gives each vertex the attributes of the input point at its place.
    pub(super) fn with_attributes_of(
        mut self,
        provenance: &Provenance<'_>,
    ) -> Result<Self, FormatError> {
        for vertex in self.graph().into_iter().flat_map(Map::vertices).collect::<Vec<_>>() {
            for (name, value) in provenance.attributes(self.position(vertex).map(|p| p.xy())) {
                self.set_attribute(vertex, name, value)?;
            }
        }
        Ok(self)
    }

    /// The map, if it is on half-edges and each edge has two sides.
    fn graph(&self) -> Option<&Map> {
        let is_sound =
            |h: HalfEdge<'_>| h.is_isolated() || (h.mnext() != h && h.mnext().mnext() == h);
        match self.map() {
            AnyMap::Oriented(map) => map.half_edges().all(is_sound).then_some(map),
            AnyMap::Quarter(_) => None,
        }
    }

    /// With points, if all vertices are at height 0.
    pub(super) fn network(&self) -> Option<Network> {
        let map = self.graph()?;
        let flat =
            |vertex| self.position(vertex).filter(|p| p.z == 0.0).map(|p| Point::new(p.x, p.y));
        let points = map.vertices().map(flat).collect::<Option<_>>().unwrap_or_default();
        Some(Network { points, ..Network::of_map(map, |_| true) })
    }

    /// The positions and the faces, if every vertex is placed and every window is a polygon.
    fn polyhedron(&self) -> Option<(Vec<Position>, Vec<Vec<usize>>)> {
        let (map, mut numbers) = (self.graph()?, Attribute::new(0));
        map.vertices().enumerate().for_each(|(number, vertex)| numbers[vertex] = number);
        let face = |window| match map.panes(window).ok()?.collect::<Vec<_>>()[..] {
            [h] if h.pane().count() > 2 => {
                Some(h.pane_reversed().map(|x| numbers[x.vertex()]).collect())
            }
            _ => None,
        };
        let positions = map.vertices().map(|vertex| self.position(vertex).map(Into::into));
        positions.collect::<Option<_>>().zip(map.windows().map(face).collect())
    }
}

type Position = [f64; 3];
