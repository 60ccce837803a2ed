//! Shapefiles, after ESRI's technical description of 1998: the geometry of the `.shp`, and from
//! the files beside it the attributes, their encoding and the coordinate system.
//!
//! The `shapefile` crate is not used: it allocates what a header promises, and turns attributes
//! into numbers, where we keep their text.

mod dbf;

use std::cmp::Ordering;
use std::path::Path;

use super::source::read_file;
use super::{FormatError, Layer, text};
use crate::geometry::{Point, Polygon, Shape, orientation, ring};

pub const SIGNATURE: &[u8] = b"\0\0\x27\x0a";
const HEADER: usize = 100;

/// The bytes that are still to be read.
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], FormatError> {
        self.0.split_off(..count).ok_or_else(|| FormatError::new("the file is cut short"))
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], FormatError> {
        self.take(N).map(|bytes| std::array::from_fn(|i| bytes[i]))
    }

    fn count(&mut self) -> Result<usize, FormatError> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }

    /// Lengths and offsets are big-endian, and count pairs of bytes.
    fn length(&mut self) -> Result<usize, FormatError> {
        Ok((u32::from_be_bytes(self.array()?) as usize).saturating_mul(2))
    }

    fn points(&mut self, count: usize) -> Result<Vec<Point>, FormatError> {
        let mut coordinate = || text::in_range(f64::from_le_bytes(self.array()?));
        (0..count).map(|_| Ok(Point::new(coordinate()?, coordinate()?))).collect()
    }
}

/// The contents of the file beside `path` with this extension, in either case.
fn beside(path: Option<&Path>, extension: &str) -> Result<Option<Vec<u8>>, FormatError> {
    let extensions = [extension.into(), extension.to_uppercase()].into_iter();
    let mut paths = extensions.filter_map(|extension| Some(path?.with_extension(extension)));
    paths.find(|path| path.is_file()).map(|path| read_file(&path)).transpose()
}

pub fn read(bytes: &[u8], path: Option<&Path>, layer: &mut Layer) -> Result<(), FormatError> {
    let records = records(bytes, beside(path, "shx")?.as_deref())?;
    let as_text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).trim().to_owned();
    if let Some(system) = beside(path, "prj")?.map(as_text).filter(|system| !system.is_empty()) {
        layer.is_geographic = system.starts_with("GEOG");
        // GeoJSON is in WGS 84 unless it says otherwise.
        if !(layer.is_geographic && system.contains("WGS")) {
            layer.name_crs(&system);
        }
    }
    let declared = beside(path, "cpg")?.and_then(|name| as_text(name).parse().ok());
    let table = beside(path, "dbf")?;
    let table = table.as_deref().map(|bytes| dbf::Table::new(bytes, declared, layer)).transpose();
    let table = table.map_err(|error| error.within("its .dbf"))?;
    match table.as_ref().map(dbf::Table::len) {
        None => layer.notes.push("there is no .dbf beside it, so it has no attributes".into()),
        Some(rows) if rows != records.len() => {
            let cause = format!("it has {} shapes, and its .dbf {rows} rows", records.len());
            return Err(FormatError::new(cause));
        }
        Some(_) => {}
    }
    for (i, record) in records.into_iter().enumerate() {
        let feature = read_feature(i, record, table.as_ref(), layer);
        feature.map_err(|error| error.within(format_args!("feature {}", i + 1)))?;
    }
    Ok(())
}

fn read_feature(
    index: usize,
    record: &[u8],
    table: Option<&dbf::Table<'_>>,
    layer: &mut Layer,
) -> Result<(), FormatError> {
    if table.map_or(Ok(true), |table| table.read_row(index, layer))? {
        let shape = shape(Bytes(record))?;
        shape.positions().try_for_each(|point| layer.push_point(point))?;
        layer.push_feature(shape, index + 1);
    }
    Ok(())
}

/// The contents of each record. Editors leave gaps between them, which only the index knows of.
fn records<'a>(file: &'a [u8], index: Option<&[u8]>) -> Result<Vec<&'a [u8]>, FormatError> {
    if !file.starts_with(SIGNATURE) {
        return Err(FormatError::new("this is not a shapefile"));
    }
    let mut header = Bytes(Bytes(file).take(HEADER)?.split_at(24).1);
    let mut body = Bytes(Bytes(file).take(header.length()?)?);
    body.take(HEADER)?;
    let next = |bytes: &mut Bytes<'a>| {
        let length = bytes.take(4).and_then(|_| bytes.length())?;
        bytes.take(length)
    };
    let Some(entries) = index.and_then(|index| index.get(HEADER..)) else {
        return std::iter::from_fn(|| (!body.0.is_empty()).then(|| next(&mut body))).collect();
    };
    let record = |entry| next(&mut Bytes(file.get(Bytes(entry).length()?..).unwrap_or_default()));
    let records: Vec<_> = entries.chunks(8).map(record).collect::<Result<_, _>>()?;
    if records.iter().map(|record| record.len()).sum::<usize>() > file.len() {
        return Err(FormatError::new("its .shx is damaged"));
    }
    Ok(records)
}

/// Heights and measures follow the points, and are left unread.
fn shape(mut record: Bytes<'_>) -> Result<Shape, FormatError> {
    const BOX: usize = 32;
    let (kind, mut shape) = (record.count()?, Shape::default());
    match kind {
        0 => {}
        1 | 11 | 21 => shape.extend(record.points(1)?.into_iter().map(Shape::point)),
        8 | 18 | 28 => {
            let count = record.take(BOX).and_then(|_| record.count())?;
            shape.extend(record.points(count)?.into_iter().map(Shape::point));
        }
        3 | 13 | 23 | 5 | 15 | 25 => {
            record.take(BOX)?;
            let (parts, count) = (record.count()?, record.count()?);
            let mut starts = (0..parts).map(|_| record.count()).collect::<Result<Vec<_>, _>>()?;
            starts.push(count);
            if !starts.is_sorted() {
                return Err(FormatError::new("its parts are out of order"));
            }
            let points = record.points(count)?;
            let parts = starts.windows(2).map(|span| points[span[0]..span[1]].to_vec());
            let parts = parts.filter(|part| !part.is_empty());
            match kind % 10 {
                3 => shape.extend(parts.map(Shape::line)),
                _ => shape.extend(polygons(parts).map(Shape::from)),
            }
        }
        _ => return Err(FormatError::new(format!("shapes of type {kind} are not read"))),
    }
    Ok(shape)
}

/// Outlines run clockwise, and rings come in any order. A hole goes to the smallest outline round
/// it; one that has none was an outline, drawn the wrong way.
fn polygons(rings: impl Iterator<Item = Vec<Point>>) -> impl Iterator<Item = Polygon> {
    let (mut outlines, holes): (Vec<_>, Vec<_>) =
        rings.map(|points| (-ring::area(&points), points, Vec::new())).partition(|r| r.0 >= 0.0);
    let mut strays = Vec::new();
    for (area, hole, none) in holes {
        let around = outlines.iter_mut().filter(|outline| {
            hole.iter().find_map(|&point| encloses(&outline.1, point)).unwrap_or(true)
        });
        match around.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(outline) => outline.2.push(hole),
            None => strays.push((area, hole, none)),
        }
    }
    outlines.into_iter().chain(strays).map(|(_, outline, holes)| Polygon::new(outline, holes))
}

/// `None` for a point on the ring.
fn encloses(corners: &[Point], point: Point) -> Option<bool> {
    ring::sides(corners).try_fold(false, |is_inside, (a, b)| {
        let [a, b] = ring::ordered([a, b]);
        if ring::precedes(point, a) || ring::precedes(b, point) {
            return Some(is_inside);
        }
        let side = orientation(a, b, point);
        side.is_ne().then_some(is_inside ^ (side == Ordering::Greater))
    })
}
