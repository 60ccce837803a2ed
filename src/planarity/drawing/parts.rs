//! Drawing the components of a given embedding one by one.

use super::{Plane, sheet};
use crate::geometry::Point;
use crate::planarity::GraphError;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Map, Raw};

/// The components drawn by themselves and packed, if there are several and all lie side by side.
pub fn place(plane: &Plane) -> Result<Option<Vec<Point>>, GraphError> {
    let (map, count) = (&plane.map, plane.map.vertex_count());
    let outlines: Vec<HalfEdge<'_>> = map.panes(plane.outer)?.collect();
    // Each further pane of a bounded window is a component inside that.
    if outlines.len() < 2 || map.all_panes().count() + 1 != map.window_count() + outlines.len() {
        return Ok(None);
    }
    let (mut members, mut drawings) = (Vec::new(), Vec::new());
    let (mut is_reached, mut darts) = (Attribute::new(false), Attribute::new(None));
    for outline in outlines {
        // One half-edge of each vertex of the component, breadth first. The first gets the dart 0.
        let (mut spokes, mut origins, mut next_dart) = (vec![outline], Vec::new(), 0);
        is_reached[outline.vertex()] = true;
        while let Some(&spoke) = spokes.get(origins.len()) {
            let mut origin = Vec::new();
            for h in spoke.origin().filter(|h| !h.is_isolated()) {
                if darts[h.id()].is_none() {
                    darts[h.id()] = Some(next_dart);
                    darts[h.mnext().id()] = Some(next_dart + 1);
                    next_dart += 2;
                }
                origin.extend(darts[h.id()]);
                if !std::mem::replace(&mut is_reached[h.mnext().vertex()], true) {
                    spokes.push(h.mnext());
                }
            }
            origins.push(origin);
        }
        let part = Map::from_rotation_system(&origins)?;
        let outer = part.window(HalfEdgeId::from_raw(0))?;
        drawings.push(Plane { map: part, outer }.place(count)?);
        members.extend(spokes.into_iter().map(|h| h.vertex().index()));
    }
    sheet::pack(&mut drawings);
    let mut points = vec![Point::origin(); count];
    for (vertex, point) in members.into_iter().zip(drawings.concat()) {
        points[vertex] = point;
    }
    Ok(plane.is_drawn_by(&points).then_some(points))
}
