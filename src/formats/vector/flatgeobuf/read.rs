//! Reading FlatGeobuf. The index is skipped.

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{
    ColumnType, Geometry, GeometryType, Header, size_prefixed_root_as_feature_with_opts,
    size_prefixed_root_as_header,
};

use super::SIGNATURE;
use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::formats::io::bytes::Bytes;
use crate::formats::io::{json, text};
use crate::formats::vector::simple::{Content, curved, push_text};
use crate::layer::{Crs, Kind, Parts, Position, Records, Value};

/// Parts of a buffer may be used many times. A feature may stand for this many times its size.
const MAX_REUSE: usize = 8;

fn damaged(error: flatbuffers::InvalidFlatbuffer) -> FormatError {
    FormatError::new(format!(
        "it is damaged: {}",
        error.to_string().lines().next().unwrap_or_default()
    ))
}

/// The next buffer, with the size before it.
fn buffer<'a>(bytes: &mut Bytes<'a>) -> Result<&'a [u8], FormatError> {
    let size = { *bytes }.count()?;
    bytes.take(size.saturating_add(4))
}

pub fn read(file: &[u8], builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let mut bytes = Bytes(file);
    if !file.starts_with(SIGNATURE) {
        return Err(FormatError::new("this is not FlatGeobuf of version 3"));
    }
    bytes.take(SIGNATURE.len() + 1)?;
    let header = size_prefixed_root_as_header(buffer(&mut bytes)?)
        .map_err(|e| damaged(e).within("its header"))?;
    // A count of 0 is one that the writer did not know.
    let promised = usize::try_from(header.features_count()).unwrap_or(usize::MAX);
    if promised > file.len() {
        return Err(FormatError::cut_short());
    }
    if promised > 0 && header.index_node_size() > 0 {
        bytes.take(PackedRTree::index_size(promised, header.index_node_size().max(2)))?;
    }
    if let Some(crs) = system(&header) {
        builder.state_system(crs);
    }
    let mut columns = Vec::new();
    for column in header.columns().into_iter().flatten() {
        let number = match column.type_() {
            // Dates with and without a time have one type here, so the values must tell.
            ColumnType::DateTime => builder.layer.records.declare(column.name(), Kind::Date),
            other => builder.layer.records.declare(column.name(), kind(other)),
        };
        columns.push((number, column.type_()));
    }

    while !bytes.0.is_empty() {
        let place = format!("feature {}", builder.layer.shapes.len() + 1);
        let read = buffer(&mut bytes)
            .and_then(|buffer| read_feature(buffer, &header, &columns, &place, builder));
        read.map_err(|error| error.within(&place))?;
    }
    match builder.layer.shapes.len() {
        count if promised == 0 || count == promised => Ok(()),
        count => Err(FormatError::new(format!(
            "features: {promised} promised, but the file has {count}"
        ))),
    }
}

fn system(header: &Header<'_>) -> Option<Crs> {
    let crs = header.crs()?;
    match u32::try_from(crs.code()) {
        Ok(number) if number > 0 => {
            Some(Crs::of_code(crs.org().unwrap_or("EPSG"), number).with_wkt(crs.wkt()))
        }
        _ => crs.wkt().filter(|text| !text.contains("\"Undefined")).map(Crs::of_wkt),
    }
}

fn kind(column: ColumnType) -> Kind {
    match column {
        ColumnType::Bool => Kind::Boolean,
        ColumnType::Float | ColumnType::Double => Kind::Real,
        ColumnType::String => Kind::Text,
        ColumnType::Json => Kind::Json,
        ColumnType::DateTime => Kind::DateTime,
        ColumnType::Binary => Kind::Binary,
        _ => Kind::Integer,
    }
}

fn read_feature(
    buffer: &[u8],
    header: &Header<'_>,
    columns: &[(u32, ColumnType)],
    place: &str,
    builder: &mut Builder<'_>,
) -> Result<(), FormatError> {
    // Each table's description counts every time that it is shared, which the slack allows for.
    let max_apparent_size = buffer.len().saturating_mul(MAX_REUSE);
    let limits = flatbuffers::VerifierOptions {
        max_apparent_size,
        max_tables: buffer.len(),
        ..Default::default()
    };
    let feature = size_prefixed_root_as_feature_with_opts(&limits, buffer).map_err(damaged)?;
    if feature.columns().is_some_and(|own| !own.is_empty()) {
        return Err(FormatError::new("features with columns of their own are not read"));
    }
    let records = &mut builder.layer.records;
    records.start_record();
    let mut properties = Bytes(feature.properties().map_or(&[], |bytes| bytes.bytes()));
    // Values that are null are left out. Some writers end with a byte of padding.
    let mut next = 0;
    while properties.0.len() > 1 {
        let index = properties.short()?;
        let &(column, kind) = columns
            .get(index)
            .ok_or_else(|| FormatError::new(format!("there is no column {index}")))?;
        for &(absent, _) in columns.get(next..index).unwrap_or_default() {
            records.push(absent, Value::NULL);
        }
        next = next.max(index + 1);
        read_value(&mut properties, column, kind, records)?;
    }
    for &(absent, _) in &columns[next..] {
        records.push(absent, Value::NULL);
    }

    let mut parts = Parts::default();
    if let Some(geometry) = feature.geometry() {
        read_geometry(geometry, header.geometry_type(), &mut parts)?;
    }
    builder.add_shape(parts, place)
}

fn read_value(
    bytes: &mut Bytes<'_>,
    column: u32,
    declared: ColumnType,
    records: &mut Records,
) -> Result<(), FormatError> {
    let json = match declared {
        ColumnType::Bool => (bytes.array()? != [0]).to_string(),
        ColumnType::Byte => i8::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::UByte => u8::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::Short => i16::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::UShort => u16::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::Int => i32::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::UInt => u32::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::Long => i64::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::ULong => u64::from_le_bytes(bytes.array()?).to_string(),
        ColumnType::Float => {
            serde_json::to_string(&f32::from_le_bytes(bytes.array()?)).map_err(FormatError::new)?
        }
        ColumnType::Double => json::real(bytes.real()?),
        ColumnType::String | ColumnType::Json | ColumnType::DateTime => {
            return push_text(records, column, kind(declared), &buffer(bytes)?[4..]);
        }
        ColumnType::Binary => {
            records.push_as(
                column,
                Value::Text(&text::to_hex(&buffer(bytes)?[4..])),
                Some(Kind::Binary),
            );
            return Ok(());
        }
        ColumnType(other) => {
            return Err(FormatError::new(format!("columns of type {other} are not read")));
        }
    };
    records.push(column, Value::Json(&json));
    Ok(())
}

/// A geometry without a type of its own has the `implied` one. The check of the buffer has bounded
/// how deep parts nest.
fn read_geometry(
    geometry: Geometry<'_>,
    implied: GeometryType,
    parts: &mut Parts,
) -> Result<(), FormatError> {
    let kind = if geometry.type_() == GeometryType::Unknown { implied } else { geometry.type_() };
    let content = Content::of_code(kind.0.into())?;
    if let Some(list) = geometry.parts().filter(|list| !list.is_empty()) {
        let mut members = Parts::default();
        for member in list {
            read_geometry(member, GeometryType::Polygon, &mut members)?;
        }
        content.gather(members, parts);
        return Ok(());
    }
    let paths = paths(geometry)?;
    match content {
        Content::Arcs => return Err(curved()),
        Content::Point | Content::Points => parts.points.extend(paths.concat()),
        Content::Line | Content::Lines => parts.lines.extend(paths),
        _ if kind == GeometryType::TIN => {
            parts.polygons.extend(paths.into_iter().map(|ring| vec![ring]))
        }
        _ => parts.polygons.push(paths),
    }
    Ok(())
}

fn paths(geometry: Geometry<'_>) -> Result<Vec<Vec<Position>>, FormatError> {
    let Some(xy) = geometry.xy() else { return Ok(Vec::new()) };
    let (count, heights) = (xy.len() / 2, geometry.z().filter(|z| z.len() == xy.len() / 2));
    let position = |i: usize| {
        text::position(xy.get(2 * i), xy.get(2 * i + 1), heights.map_or(f64::NAN, |z| z.get(i)))
    };
    let ends = geometry.ends().filter(|ends| !ends.is_empty());
    let ends: Vec<usize> =
        ends.map_or(vec![count], |ends| ends.iter().map(|end| end as usize).collect());
    if !ends.is_sorted() || ends.last() != Some(&count) || xy.len() % 2 == 1 {
        return Err(FormatError::new("its parts do not fit its positions"));
    }
    let starts = [0].into_iter().chain(ends.iter().copied());
    starts.zip(&ends).map(|(start, &end)| (start..end).map(position).collect()).collect()
}
