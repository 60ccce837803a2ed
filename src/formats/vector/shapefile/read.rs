//! Reading a shapefile.

use super::{HEADER, LINES, NULL, PATCHES, POINT, POINTS, POLYGONS, SIGNATURE, WITH_HEIGHTS, dbf};
use crate::formats::builder::{Builder, Tally};
use crate::formats::error::FormatError;
use crate::formats::io::bytes::Bytes;
use crate::formats::io::package::Package;
use crate::formats::io::text;
use crate::formats::vector::rings;
use crate::layer::{Crs, Parts, Position};

/// The sizes of a box, and of a range of heights.
const BOX: usize = 32;
const RANGE: usize = 16;

pub fn read(package: &Package<'_>, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let records = records(&package.bytes, package.beside("shx")?.as_deref())?;
    if let Some(definition) = package.text_beside("prj")? {
        builder.state_system(Crs::of_wkt(&definition));
    }
    let declared = package.encoding_beside(&mut builder.layer.notes)?;
    let table = package.beside("dbf")?;
    let table = table.as_deref().map(|bytes| dbf::Table::new(bytes, declared, builder)).transpose();
    let table = table.map_err(|error| error.within("its .dbf"))?;
    match table.as_ref().map(dbf::Table::len) {
        None => builder.note("there is no .dbf beside it, so it has no attributes"),
        Some(rows) if rows != records.len() => {
            let cause = format!("it has {} shapes, and its .dbf {rows} rows", records.len());
            return Err(FormatError::new(cause));
        }
        Some(_) => {}
    }

    let mut deleted = Tally::default();
    for (index, record) in records.into_iter().enumerate() {
        let place = format!("feature {}", index + 1);
        if table.as_ref().is_some_and(|table| table.is_deleted(index)) {
            deleted.add(place);
            builder.add_gap();
            continue;
        }
        let mut read = || {
            builder.layer.records.start_record();
            if let Some(table) = &table {
                table.read_row(index, &mut builder.layer.records)?;
            }
            builder.add_shape(shape(Bytes(record))?, &place)
        };
        read().map_err(|error| error.within(&place))?;
    }
    let note = deleted
        .note("is marked as deleted, and is left out", "are marked as deleted, and are left out");
    builder.layer.notes.extend(note);
    Ok(())
}

/// Lengths and offsets are big-endian, and count pairs of bytes.
fn length(bytes: &mut Bytes<'_>) -> Result<usize, FormatError> {
    Ok((u32::from_be_bytes(bytes.array()?) as usize).saturating_mul(2))
}

/// A record is its number, its length and its contents.
fn next_record<'a>(bytes: &mut Bytes<'a>) -> Result<&'a [u8], FormatError> {
    bytes.take(4)?;
    let length = length(bytes)?;
    bytes.take(length)
}

/// The contents of each record. Editors leave gaps between them, which only the index knows of.
fn records<'a>(file: &'a [u8], index: Option<&[u8]>) -> Result<Vec<&'a [u8]>, FormatError> {
    if !file.starts_with(SIGNATURE) {
        return Err(FormatError::new("this is not a shapefile"));
    }
    let mut header = Bytes(Bytes(file).take(HEADER)?.split_at(24).1);
    let mut body = Bytes(Bytes(file).take(length(&mut header)?)?);
    body.take(HEADER)?;
    let mut records = Vec::new();
    let Some(entries) = index.and_then(|index| index.get(HEADER..)) else {
        while !body.0.is_empty() {
            records.push(next_record(&mut body)?);
        }
        return Ok(records);
    };
    for entry in entries.chunks(8) {
        let offset = length(&mut Bytes(entry))?;
        records.push(next_record(&mut Bytes(file.get(offset..).unwrap_or_default()))?);
    }
    if records.iter().map(|record| record.len()).sum::<usize>() > file.len() {
        return Err(FormatError::new("its .shx is damaged"));
    }
    Ok(records)
}

/// The heights follow all the points, after `gap` bytes. Measures come last, and are left unread.
fn positions(
    mut record: Bytes<'_>,
    count: usize,
    gap: Option<usize>,
) -> Result<Vec<Position>, FormatError> {
    let mut points = Bytes(record.take(count.saturating_mul(16))?);
    if let Some(gap) = gap.filter(|_| count > 0) {
        record.take(gap)?;
    }
    let mut positions = Vec::with_capacity(count);
    for _ in 0..count {
        let height = if gap.is_some() { record.real()? } else { f64::NAN };
        positions.push(text::position(points.real()?, points.real()?, height)?);
    }
    Ok(positions)
}

fn shape(mut record: Bytes<'_>) -> Result<Parts, FormatError> {
    let (kind, mut parts) = (record.count()?, Parts::default());
    let has_heights = (WITH_HEIGHTS..2 * WITH_HEIGHTS).contains(&kind);
    match if kind < PATCHES { kind % WITH_HEIGHTS } else { kind } {
        NULL => {}
        POINT => parts.points = positions(record, 1, has_heights.then_some(0))?,
        POINTS => {
            record.take(BOX)?;
            let count = record.count()?;
            parts.points = positions(record, count, has_heights.then_some(RANGE))?;
        }
        LINES => parts.lines = paths(record, has_heights)?,
        POLYGONS => parts.polygons = rings::by_winding(paths(record, has_heights)?),
        PATCHES => {
            return Err(FormatError::new("multipatches are not read; convert them to polygons"));
        }
        _ => return Err(FormatError::new(format!("shapes of type {kind} are not read"))),
    }
    Ok(parts)
}

fn paths(mut record: Bytes<'_>, has_heights: bool) -> Result<Vec<Vec<Position>>, FormatError> {
    record.take(BOX)?;
    let (paths, count) = (record.count()?, record.count()?);
    let mut starts = (0..paths).map(|_| record.count()).collect::<Result<Vec<_>, _>>()?;
    starts.push(count);
    if !starts.is_sorted() {
        return Err(FormatError::new("its parts are out of order"));
    }
    let positions = positions(record, count, has_heights.then_some(RANGE))?;
    let paths = starts.array_windows().map(|&[start, end]| positions[start..end].to_vec());
    Ok(paths.filter(|path| !path.is_empty()).collect())
}
