//! The geometry of each kind of entity.

use nalgebra::{Matrix3, Vector3};

use super::arcs;
use super::groups::{Entity, Group};
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::formats::vector::rings;
use crate::geometry::Point;
use crate::layer::{Parts, Position};

/// The codes of the first point. Those of the next are one more, and so on.
const X: i32 = 10;
const Y: i32 = 20;
const Z: i32 = 30;
const ELEVATION: i32 = 38;
const RADIUS: i32 = 40;
const BULGE: i32 = 42;
const START_ANGLE: i32 = 50;
const END_ANGLE: i32 = 51;
const FLAGS: i32 = 70;
const NORMAL: [i32; 3] = [210, 220, 230];

/// The codes within a hatch.
const EDGE_TYPE: i32 = 72;
const IS_COUNTER_CLOCKWISE: i32 = 73;
const PATH_FLAGS: i32 = 92;
const END_OF_PATHS: i32 = 75;

/// The flags of a polyline, of its vertices, and of the path of a hatch.
const IS_CLOSED: u32 = 1;
const IS_SPATIAL: u32 = 8;
const IS_MESH: u32 = 16 | 64;
const IS_SPLINE_CONTROL: u32 = 16;
const IS_POLYLINE: u32 = 2;

/// A corner of a flat polyline, and how the side after it bends.
#[derive(Clone, Copy, Default)]
struct Corner {
    point: Point,
    bulge: f64,
}

fn corners_of(groups: &[Group<'_>]) -> Result<Vec<Corner>, FormatError> {
    let mut corners: Vec<Corner> = Vec::new();
    for group in groups {
        match (group.code, corners.last_mut()) {
            (X, _) => corners.push(Corner { point: Point::new(group.number()?, 0.0), bulge: 0.0 }),
            (Y, Some(corner)) => corner.point.y = group.number()?,
            (BULGE, Some(corner)) => corner.bulge = group.number()?,
            _ => {}
        }
    }
    Ok(corners)
}

fn number_in(groups: &[Group<'_>], code: i32) -> Result<f64, FormatError> {
    groups.iter().find(|group| group.code == code).map_or(Ok(0.0), Group::number)
}

/// The first point, or a later one.
fn point_in(groups: &[Group<'_>], place: i32) -> Result<Vector3<f64>, FormatError> {
    let [x, y, z] = [X, Y, Z].map(|code| number_in(groups, code + place));
    Ok(Vector3::new(x?, y?, z?))
}

/// The axes of a flat entity's own plane, which DXF derives from its normal. A drawing that has been
/// mirrored has normals that point down.
fn axes(entity: &Entity<'_>) -> Result<Matrix3<f64>, FormatError> {
    /// DXF's bound for a normal that is nearly upright.
    const NEAR: f64 = 1.0 / 64.0;
    let [x, y, z] = NORMAL;
    let normal = Vector3::new(
        entity.number_or(x, 0.0)?,
        entity.number_or(y, 0.0)?,
        entity.number_or(z, 1.0)?,
    );
    let normal = normal.try_normalize(0.0).unwrap_or(Vector3::z());
    let other = if normal.xy().amax() < NEAR { Vector3::y() } else { Vector3::z() };
    let first = other.cross(&normal).normalize();
    Ok(Matrix3::from_columns(&[first, normal.cross(&first), normal]))
}

fn position(point: Vector3<f64>) -> Result<Position, FormatError> {
    text::position(point.x, point.y, point.z)
}

/// From the entity's own plane to the drawing.
fn placed(
    path: &[Point],
    elevation: f64,
    entity: &Entity<'_>,
) -> Result<Vec<Position>, FormatError> {
    let axes = axes(entity)?;
    path.iter().map(|point| position(axes * point.coords.push(elevation))).collect()
}

#[derive(Default)]
pub struct Drawer {
    has_drawn_arcs: bool,
}

impl Drawer {
    pub fn has_drawn_arcs(&self) -> bool {
        self.has_drawn_arcs
    }

    /// `None` for a kind of entity that is not read.
    pub fn draw(&mut self, entity: &Entity<'_>) -> Result<Option<Parts>, FormatError> {
        let (groups, mut parts) = (&entity.groups[..], Parts::default());
        let flags = entity.number_or(FLAGS, 0.0)? as u32;
        let own_points = |count: i32| {
            (0..count)
                .map(|place| position(point_in(groups, place)?))
                .collect::<Result<Vec<_>, _>>()
        };
        let mut is_closed = flags & IS_CLOSED != 0;
        let path = match entity.name.as_str() {
            "POINT" => return Ok(Some(Parts { points: own_points(1)?, ..parts })),
            "LINE" => own_points(2)?,
            "3DFACE" => {
                let mut corners = own_points(if entity.text(X + 3).is_some() { 4 } else { 3 })?;
                corners.dedup_by_key(|corner| corner.point);
                is_closed = true;
                corners
            }
            "LWPOLYLINE" => {
                let path = self.bent(&corners_of(groups)?, is_closed);
                placed(&path, number_in(groups, ELEVATION)?, entity)?
            }
            "POLYLINE" if flags & IS_MESH == 0 => self.polyline(entity, flags)?,
            "ARC" | "CIRCLE" => {
                is_closed = entity.name == "CIRCLE";
                let path = self.arc(groups, true)?;
                placed(&path, number_in(groups, Z)?, entity)?
            }
            "HATCH" => return self.hatch(entity),
            _ => return Ok(None),
        };
        if is_closed && path.len() > 2 {
            parts.polygons.push(vec![path]);
        } else {
            parts.lines.push(path);
        }
        Ok(Some(parts))
    }

    fn bent(&mut self, corners: &[Corner], is_closed: bool) -> Vec<Point> {
        let mut path = Vec::new();
        for (i, corner) in corners.iter().enumerate() {
            path.push(corner.point);
            let next = corners.get(i + 1).or(corners.first().filter(|_| is_closed));
            if let Some(next) = next.filter(|_| corner.bulge != 0.0) {
                self.has_drawn_arcs = true;
                path.extend(arcs::between(corner.point, next.point, corner.bulge));
            }
        }
        path
    }

    /// Without angles it is a circle.
    fn arc(
        &mut self,
        groups: &[Group<'_>],
        is_counter_clockwise: bool,
    ) -> Result<Vec<Point>, FormatError> {
        self.has_drawn_arcs = true;
        let (start, end) = (number_in(groups, START_ANGLE)?, number_in(groups, END_ANGLE)?);
        let sweep =
            Some((end - start).rem_euclid(360.0)).filter(|&sweep| sweep > 0.0).unwrap_or(360.0);
        // A clockwise arc measures its angles clockwise too.
        let sign = if is_counter_clockwise { 1.0 } else { -1.0 };
        let (centre, radius) = (point_in(groups, 0)?.xy().into(), number_in(groups, RADIUS)?);
        Ok(arcs::around(centre, radius, sign * start, sign * sweep))
    }

    fn polyline(&mut self, entity: &Entity<'_>, flags: u32) -> Result<Vec<Position>, FormatError> {
        let (mut corners, mut positions) = (Vec::new(), Vec::new());
        for vertex in &entity.vertices {
            if vertex.number_or(FLAGS, 0.0)? as u32 & IS_SPLINE_CONTROL == 0 {
                corners.extend(corners_of(&vertex.groups)?);
                positions.push(position(point_in(&vertex.groups, 0)?)?);
            }
        }
        if flags & IS_SPATIAL != 0 {
            return Ok(positions);
        }
        let path = self.bent(&corners, flags & IS_CLOSED != 0);
        placed(&path, number_in(&entity.groups, Z)?, entity)
    }

    /// Each path is a polyline, or a list of edges. `None` if one of those is an ellipse or a spline.
    fn hatch(&mut self, entity: &Entity<'_>) -> Result<Option<Parts>, FormatError> {
        let outlines =
            entity.groups.split(|group| group.code == END_OF_PATHS).next().unwrap_or_default();
        let (elevation, mut rings) = (number_in(&entity.groups, Z)?, Vec::new());
        for groups in runs(outlines, PATH_FLAGS) {
            let mut ring = Vec::new();
            if groups[0].number()? as u32 & IS_POLYLINE != 0 {
                ring = self.bent(&corners_of(groups)?, true);
            } else {
                for edge in runs(groups, EDGE_TYPE) {
                    match edge[0].value {
                        "1" => ring.extend(
                            [point_in(edge, 0)?, point_in(edge, 1)?]
                                .map(|end| Point::from(end.xy())),
                        ),
                        "2" => ring
                            .extend(self.arc(edge, number_in(edge, IS_COUNTER_CLOCKWISE)? != 0.0)?),
                        _ => return Ok(None),
                    }
                }
                ring.dedup();
            }
            if !ring.is_empty() {
                rings.push(placed(&ring, elevation, entity)?);
            }
        }
        Ok(Some(Parts { polygons: rings::by_nesting(rings), ..Parts::default() }))
    }
}

/// The runs of groups that each start with one of this code.
fn runs<'a, 'b>(groups: &'a [Group<'b>], code: i32) -> impl Iterator<Item = &'a [Group<'b>]> {
    groups.chunk_by(move |_, next| next.code != code).filter(move |run| run[0].code == code)
}
