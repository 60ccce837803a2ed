//! Reading TopoJSON.

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::json::{Node, Object};
use crate::formats::io::text;
use crate::formats::vector::geojson;
use crate::formats::vector::simple::{MAX_NESTING, too_deep};
use crate::geometry::{Point, Vector};
use crate::layer::{Parts, Position};

/// A position takes six bytes or more, and an arc is used by two polygons. This leaves room for
/// each being used a hundred times.
const POSITIONS_PER_BYTE: usize = 16;

/// From the whole numbers of a quantized file to coordinates.
#[derive(Clone, Copy)]
struct Transform {
    scale: Vector,
    translate: Point,
}

struct Topology {
    transform: Option<Transform>,
    arcs: Vec<Vec<Position>>,
    /// How many more positions the geometries may have.
    allowance: usize,
}

pub fn read(root: &Object<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    builder.implies_wgs_84 = true;
    if let Some(crs) = root.get("crs") {
        builder.state_member(crs.json);
    }
    let mut topology = Topology::new(root)?;
    let (names, objects): (Vec<_>, Vec<_>) =
        root.require("objects")?.object()?.members.into_iter().unzip();
    let layer = objects[builder.options.pick_layer(&names, &mut builder.layer.notes)?];
    let features = match layer.object()? {
        object if object.kind().as_deref() == Some("geometrycollection") => {
            object.require("geometries")?.items("a list of geometries")?
        }
        _ => vec![layer],
    };
    for (number, feature) in (1..).zip(features) {
        let place = format!("feature {number}");
        let mut read = || {
            let (object, mut parts) = (feature.object()?, Parts::default());
            builder.start_json_record(object.get("properties"), object.get("id"))?;
            topology.geometry(&object, 0, &mut parts)?;
            builder.add_shape(parts, &place)
        };
        read().map_err(|error| feature.locate(error).within(&place))?;
    }
    Ok(())
}

impl Topology {
    fn new(root: &Object<'_>) -> Result<Self, FormatError> {
        let allowance = root.node.json.len().saturating_mul(POSITIONS_PER_BYTE);
        let mut topology = Self { transform: None, arcs: Vec::new(), allowance };
        if let Some(transform) = root.get("transform").map(Node::object).transpose()? {
            let pair =
                |name| Ok::<_, FormatError>(geojson::position(transform.require(name)?)?.point);
            topology.transform =
                Some(Transform { scale: pair("scale")?.coords, translate: pair("translate")? });
        }
        let arcs = root.get("arcs").map(|arcs| arcs.items("a list of arcs")).transpose()?;
        for arc in arcs.into_iter().flatten() {
            let (mut positions, mut sum) = (Vec::new(), Vector::zeros());
            for item in arc.items("a list of positions")? {
                let mut position = geojson::position(item)?;
                // A quantized arc lists the steps between its positions.
                if topology.transform.is_some() {
                    sum += position.point.coords;
                    position.point = sum.into();
                }
                positions.push(topology.placed(position).map_err(|error| item.locate(error))?);
            }
            topology.arcs.push(positions);
        }
        Ok(topology)
    }

    fn placed(&self, position: Position) -> Result<Position, FormatError> {
        let Some(Transform { scale, translate }) = self.transform else { return Ok(position) };
        let point = translate + position.point.coords.component_mul(&scale);
        text::position(point.x, point.y, position.height)
    }

    fn geometry(
        &mut self,
        object: &Object<'_>,
        nesting: usize,
        parts: &mut Parts,
    ) -> Result<(), FormatError> {
        let Some(kind) = object.kind() else { return Ok(()) };
        let single = kind.strip_prefix("multi").unwrap_or(&kind);
        let whole = match single {
            "geometrycollection" if nesting == MAX_NESTING => return Err(too_deep()),
            "geometrycollection" => object.require("geometries")?,
            "point" => object.require("coordinates")?,
            "linestring" | "polygon" => object.require("arcs")?,
            _ => return Err(object.require("type")?.expected("a TopoJSON geometry type")),
        };
        let is_list = single != kind || single == "geometrycollection";
        for member in if is_list { whole.items("a list")? } else { vec![whole] } {
            match single {
                "point" => parts.points.push(self.placed(geojson::position(member)?)?),
                "linestring" => parts.lines.push(self.path(member)?),
                "polygon" => {
                    let rings = member.items("a list of rings")?.into_iter();
                    parts
                        .polygons
                        .push(rings.map(|ring| self.path(ring)).collect::<Result<_, _>>()?);
                }
                _ => self.geometry(&member.object()?, nesting + 1, parts)?,
            }
        }
        Ok(())
    }

    /// Each arc starts where the one before ends.
    fn path(&mut self, numbers: Node<'_>) -> Result<Vec<Position>, FormatError> {
        let mut path = Vec::new();
        for item in numbers.items("a list of arcs")? {
            let number: i64 =
                item.json.parse().map_err(|_| item.expected("the number of an arc"))?;
            let index = if number < 0 { !number } else { number };
            let arc = usize::try_from(index).ok().and_then(|index| self.arcs.get(index));
            let arc = arc
                .ok_or_else(|| item.locate(FormatError::new(format!("there is no arc {index}"))))?;
            self.allowance = self.allowance.checked_sub(arc.len()).ok_or_else(|| {
                FormatError::new(format!(
                    "the arcs add up to more than the limit of {POSITIONS_PER_BYTE} positions for each byte of the file"
                ))
            })?;
            if !arc.is_empty() {
                path.pop();
            }
            if number < 0 {
                path.extend(arc.iter().rev());
            } else {
                path.extend(arc);
            }
        }
        Ok(path)
    }
}
