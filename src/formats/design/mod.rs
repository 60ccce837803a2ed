//! Placed designs of chips: the pins of their nets, and their macros as blockages.

pub mod bookshelf;
pub mod def;
mod lef;
mod words;

use rstar::RTree;
use rstar::primitives::Rectangle;

use super::builder::Builder;
use super::error::FormatError;
use super::io::text;
use crate::geometry::{Point, Vector};
use crate::layer::{Parts, Position, Value};

pub const BLOCKAGES: &str = "blockages";

/// The pins, with those that are within a macro on its nearest side, where a wire can reach them.
pub const EDGE_PINS: &str = "edge-pins";

const LAYERS: [&str; 3] = ["pins", BLOCKAGES, EDGE_PINS];

/// A cell or a macro, as it is placed.
#[derive(Clone, Copy, Debug)]
struct Placed {
    /// The lower left corner of its box.
    corner: Point,
    /// Before it is turned.
    size: Vector,
    turn: Turn,
    is_macro: bool,
}

/// One of the eight orientations: mirrored on each axis or not, and then with the axes swapped or not.
#[derive(Clone, Copy, Debug, Default)]
struct Turn {
    mirrors: [bool; 2],
    swaps: bool,
}

impl Turn {
    fn named(name: &str) -> Option<Self> {
        let (mirrors, swaps) = match name {
            "N" => ([false, false], false),
            "S" => ([true, true], false),
            "FN" => ([true, false], false),
            "FS" => ([false, true], false),
            "W" => ([false, true], true),
            "E" => ([true, false], true),
            "FW" => ([false, false], true),
            "FE" => ([true, true], true),
            _ => return None,
        };
        Some(Self { mirrors, swaps })
    }

    /// Where a place in a box of some size goes, from the corner of the turned box.
    fn of(self, place: Vector, size: Vector) -> Vector {
        let [x, y] = [0, 1].map(|k| if self.mirrors[k] { size[k] - place[k] } else { place[k] });
        if self.swaps { Vector::new(y, x) } else { Vector::new(x, y) }
    }
}

impl Placed {
    fn extent(self) -> [Point; 2] {
        [self.corner, self.corner + if self.turn.swaps { self.size.yx() } else { self.size }]
    }

    /// The pin at a place from the lower left corner of the cell as it is drawn in its library.
    fn pin(self, name: String, place: Vector, is_driver: bool) -> Pin {
        Pin { name, at: self.corner + self.turn.of(place, self.size), is_driver }
    }
}

/// The nearest point on a side of the macro that a pin is in, if it is in one.
fn reachable(mut pin: Point, macros: &RTree<Rectangle<[f64; 2]>>) -> Point {
    let boxes =
        macros.locate_all_at_point(pin.into()).map(|it| [it.lower(), it.upper()].map(Point::from));
    if let Some([min, max]) = boxes.into_iter().find(|[min, max]| *min < pin && pin < *max) {
        let sides = [(0, min.x), (0, max.x), (1, min.y), (1, max.y)];
        let gap = |&(axis, side): &(usize, f64)| (side - pin[axis]).abs();
        let (axis, side) =
            sides.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(sides[0]);
        pin[axis] = side;
    }
    pin
}

#[derive(Debug)]
struct Pin {
    name: String,
    at: Point,
    is_driver: bool,
}

#[derive(Debug, Default)]
struct Design<'a> {
    nets: Vec<(String, Vec<Pin>)>,
    macros: Vec<(&'a str, Placed)>,
}

fn position(point: Point) -> Result<Position, FormatError> {
    text::position(point.x, point.y, f64::NAN)
}

impl Design<'_> {
    /// As the layer that was asked for. The driver of each net is its first pin.
    fn list(self, builder: &mut Builder<'_>) -> Result<(), FormatError> {
        let layer =
            LAYERS[builder.options.pick_layer(&LAYERS.map(String::from), &mut Vec::new())?];
        if layer == BLOCKAGES {
            for (name, placed) in self.macros {
                let [min, max] = placed.extent();
                let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y), min];
                let ring = corners.into_iter().map(position).collect::<Result<_, _>>()?;
                builder.layer.records.start_record();
                builder.add_value("macro", Value::Text(name));
                builder
                    .add_shape(Parts { polygons: vec![vec![ring]], ..Parts::default() }, name)?;
            }
            return Ok(());
        }
        let extents = self.macros.iter().map(|(_, placed)| placed.extent());
        let macros = RTree::bulk_load(
            extents.map(|[min, max]| Rectangle::from_corners(min.into(), max.into())).collect(),
        );
        for (net, mut pins) in self.nets {
            pins.sort_by_key(|pin| !pin.is_driver);
            for pin in pins {
                builder.layer.records.start_record();
                builder.add_value("net", Value::Text(&net));
                builder.add_value("pin", Value::Text(&pin.name));
                builder
                    .add_value("driver", Value::Json(if pin.is_driver { "true" } else { "false" }));
                builder.add_point(position(if layer == EDGE_PINS {
                    reachable(pin.at, &macros)
                } else {
                    pin.at
                })?)?;
            }
        }
        Ok(())
    }
}
