//! Serde's traits, for the `serde` feature.
//!
//! Each type is written as a plain record, and read back through its checked constructor, so that
//! no input makes a value that the API could not. Every id is kept. A journal is not written, nor
//! are the attributes that a subdivision keeps; each of those can be written beside it.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::delaunay::Delaunay;
use crate::geometry::{Bounds, GeometryError, Point, Polygon, Shape, check_point};
use crate::subdivision::Subdivision;
use crate::topology::tables::Table;
use crate::topology::{Attribute, EdgeId, HalfEdgeId, Id, Map, Raw, Variant, VertexId, WindowId};

type Position = [f64; 2];

fn positions(points: &[Point]) -> Vec<Position> {
    points.iter().map(|&point| point.into()).collect()
}

fn points(positions: Vec<Position>) -> Vec<Point> {
    positions.into_iter().map(Point::from).collect()
}

macro_rules! ids {
    ($($name:ident),*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.raw().serialize(serializer)
            }
        }

        /// Any number is an id, though not of a live element.
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                u32::deserialize(deserializer).map(Self::from_raw)
            }
        }
    )*};
}

ids!(HalfEdgeId, EdgeId, VertexId, WindowId);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Attribute")]
struct AttributeRecord<Values, T> {
    values: Values,
    blank: T,
}

impl<K: Id, T: Serialize> Serialize for Attribute<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        AttributeRecord { values: self.values(), blank: self.blank() }.serialize(serializer)
    }
}

impl<'de, K: Id, T: Deserialize<'de>> Deserialize<'de> for Attribute<K, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let AttributeRecord { values, blank } = AttributeRecord::deserialize(deserializer)?;
        Ok(Self::from_values(values, blank))
    }
}

/// The two permutations by half-edge, with nothing for a dead id; and by vertex and by window, one
/// half-edge of each of its cycles.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Map")]
struct MapRecord {
    onext: Vec<Option<u32>>,
    pnext: Vec<Option<u32>>,
    vertices: Vec<Vec<u32>>,
    windows: Vec<Vec<u32>>,
}

impl<I: Variant> Serialize for Map<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [origins, panes] = self.to_tables();
        MapRecord {
            onext: origins.next,
            pnext: panes.next,
            vertices: origins.classes,
            windows: panes.classes,
        }
        .serialize(serializer)
    }
}

/// The result is sound, as [`Map::validate_structure`] has it, but need not be a graph.
impl<'de, I: Variant> Deserialize<'de> for Map<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let MapRecord { onext, pnext, vertices, windows } = MapRecord::deserialize(deserializer)?;
        let tables =
            [Table { next: onext, classes: vertices }, Table { next: pnext, classes: windows }];
        Self::from_tables(&tables).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Subdivision")]
struct SubdivisionRecord<M> {
    map: M,
    /// Those of the live vertices, in order.
    points: Vec<Position>,
}

impl<I: Variant> Serialize for Subdivision<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = self.vertex_points().map(Into::into).collect();
        SubdivisionRecord { map: self.map(), points }.serialize(serializer)
    }
}

/// The result is [valid](Subdivision::validate).
impl<'de, I: Variant> Deserialize<'de> for Subdivision<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SubdivisionRecord::<Map<I>> { map, points } = Deserialize::deserialize(deserializer)?;
        let (given, needed) = (points.len(), map.vertex_count());
        if given != needed {
            return Err(D::Error::custom(format!(
                "there are {given} points for {needed} vertices"
            )));
        }
        let mut table = Attribute::default();
        for (vertex, point) in map.vertices().zip(points) {
            table[vertex] = point;
        }
        Self::from_map(map, |vertex| table[vertex]).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Delaunay")]
struct DelaunayRecord<P, V> {
    subdivision: P,
    input_vertices: V,
}

impl<I: Variant> Serialize for Delaunay<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        DelaunayRecord { subdivision: self.subdivision(), input_vertices: self.input_vertices() }
            .serialize(serializer)
    }
}

/// The result is [valid](Delaunay::validate).
impl<'de, I: Variant> Deserialize<'de> for Delaunay<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let DelaunayRecord { subdivision, input_vertices } =
            Deserialize::deserialize(deserializer)?;
        Self::from_parts(subdivision, input_vertices).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Polygon")]
struct PolygonRecord {
    outline: Vec<Position>,
    holes: Vec<Vec<Position>>,
}

impl Serialize for Polygon {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (outline, holes) = (positions(self.outline()), self.holes().map(positions).collect());
        PolygonRecord { outline, holes }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polygon {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let PolygonRecord { outline, holes } = PolygonRecord::deserialize(deserializer)?;
        Ok(Self::new(points(outline), holes.into_iter().map(points).collect()))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Shape")]
struct ShapeRecord<P> {
    points: Vec<Position>,
    lines: Vec<Vec<Position>>,
    polygons: P,
}

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (points, lines) = (positions(self.points()), self.lines().map(positions).collect());
        ShapeRecord { points, lines, polygons: self.polygons() }.serialize(serializer)
    }
}

/// Every coordinate is [in range](check_point).
impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let record = ShapeRecord::<Vec<Polygon>>::deserialize(deserializer)?;
        let mut shape = Self::default();
        shape.extend(record.points.into_iter().map(Self::point));
        shape.extend(record.lines.into_iter().map(Self::line));
        shape.extend(record.polygons.into_iter().map(Self::from));
        let checked: Result<(), GeometryError> = shape.positions().try_for_each(check_point);
        checked.map(|()| shape).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Bounds")]
struct BoundsRecord {
    min: Position,
    max: Position,
}

impl Serialize for Bounds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        BoundsRecord { min: self.min().into(), max: self.max().into() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Bounds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let BoundsRecord { min, max } = BoundsRecord::deserialize(deserializer)?;
        Self::new(min, max).map_err(D::Error::custom)
    }
}
