//! Writing FlatGeobuf. It gets no index, which would need the features in another order.

use std::io::Write;

use flatbuffers::{FlatBufferBuilder, WIPOffset};
use flatgeobuf::{self as fgb, ColumnType, GeometryType};

use super::SIGNATURE;
use crate::formats::error::FormatError;
use crate::formats::io::text;
use crate::formats::vector::simple::{Type, note_zero_heights, understood, with_time};
use crate::layer::{Class, Crs, Feature, Features, Kind, Part, Survey, Table};

struct Writer<'a> {
    table: Table<'a>,
    survey: Survey,
    types: Vec<ColumnType>,
    /// The type of all geometries, if they have one.
    shared: Option<Type>,
}

pub fn write(
    out: &mut impl Write,
    features: &Features<'_>,
    name: &str,
    notes: &mut Vec<String>,
) -> Result<(), FormatError> {
    let table = Table::of(features);
    if u16::try_from(table.columns.len()).is_err() {
        return Err(FormatError::new("FlatGeobuf holds at most 65,535 columns; write .geojson"));
    }
    let survey = Survey::of(features, &table);
    note_zero_heights(&survey, notes);
    let spans = table.columns.iter().zip(&survey.spans);
    let types = spans.map(|(column, span)| column_type(column.kind(), span.is_long)).collect();
    let writer = Writer { shared: Type::of_all(&survey), table, survey, types };

    let mut buffer = FlatBufferBuilder::new();
    writer.header(&mut buffer, name, understood(features, notes));
    out.write_all(&[SIGNATURE, &[1], buffer.finished_data()].concat())
        .map_err(FormatError::of_writing)?;
    for feature in features.iter() {
        buffer.reset();
        writer.feature(&mut buffer, &feature);
        out.write_all(buffer.finished_data()).map_err(FormatError::of_writing)?;
    }
    Ok(())
}

fn column_type(kind: Kind, is_long: bool) -> ColumnType {
    match kind {
        Kind::Text => ColumnType::String,
        Kind::Boolean => ColumnType::Bool,
        Kind::Integer if is_long => ColumnType::Long,
        Kind::Integer => ColumnType::Int,
        Kind::Real => ColumnType::Double,
        Kind::Date | Kind::DateTime => ColumnType::DateTime,
        Kind::Json => ColumnType::Json,
        Kind::Binary => ColumnType::Binary,
    }
}

impl Writer<'_> {
    fn header(&self, buffer: &mut FlatBufferBuilder<'_>, name: &str, crs: Option<&Crs>) {
        let mut columns = Vec::new();
        for (column, &type_) in self.table.columns.iter().zip(&self.types) {
            let name = Some(buffer.create_string(column.name()));
            columns.push(fgb::Column::create(
                buffer,
                &fgb::ColumnArgs { name, type_, ..Default::default() },
            ));
        }
        let crs = crs.map(|crs| {
            let arguments = fgb::CrsArgs {
                org: crs.code().map(|(authority, _)| buffer.create_string(authority)),
                code: crs.code().and_then(|(_, number)| number.try_into().ok()).unwrap_or(0),
                wkt: crs.wkt().map(|text| buffer.create_string(text)),
                ..Default::default()
            };
            fgb::Crs::create(buffer, &arguments)
        });
        let arguments = fgb::HeaderArgs {
            name: Some(buffer.create_string(name)),
            envelope: self
                .survey
                .extremes
                .map(|[min, max]| buffer.create_vector(&[min.x, min.y, max.x, max.y])),
            geometry_type: GeometryType(self.shared.map_or(0, Type::code)),
            has_z: self.survey.has_heights,
            columns: Some(buffer.create_vector(&columns)),
            features_count: self.survey.count as u64,
            index_node_size: 0,
            crs,
            ..Default::default()
        };
        let header = fgb::Header::create(buffer, &arguments);
        buffer.finish_size_prefixed(header, None);
    }

    fn feature(&self, buffer: &mut FlatBufferBuilder<'_>, feature: &Feature<'_>) {
        let kind = Type::of(&feature.geometry).map(|own| self.shared.unwrap_or(own));
        let arguments = fgb::FeatureArgs {
            geometry: kind.map(|kind| self.geometry(buffer, kind, &feature.geometry.parts())),
            properties: Some(buffer.create_vector(&self.properties(feature))),
            columns: None,
        };
        let feature = fgb::Feature::create(buffer, &arguments);
        buffer.finish_size_prefixed(feature, None);
    }

    /// The number of each column that is not null, and then its value.
    fn properties(&self, feature: &Feature<'_>) -> Vec<u8> {
        let mut out = Vec::new();
        for (place, text) in self.table.row(feature).into_iter().enumerate() {
            let Some(text) = text else { continue };
            out.extend((place as u16).to_le_bytes());
            let mut write_sized = |bytes: &[u8]| {
                out.extend((bytes.len() as u32).to_le_bytes());
                out.extend(bytes);
            };
            // The kind of a column is one that all its values have.
            match (self.types[place], self.table.columns[place].kind()) {
                (ColumnType::Bool, _) => out.push((text == "true").into()),
                (ColumnType::Int, _) => {
                    out.extend(text.parse::<i32>().unwrap_or_default().to_le_bytes())
                }
                (ColumnType::Long, _) => {
                    out.extend(text.parse::<i64>().unwrap_or_default().to_le_bytes())
                }
                (ColumnType::Double, _) => {
                    out.extend(text.parse().unwrap_or(f64::NAN).to_le_bytes())
                }
                (ColumnType::Binary, _) => write_sized(&text::from_hex(&text).unwrap_or_default()),
                (_, Kind::DateTime) => write_sized(with_time(&text).as_bytes()),
                _ => write_sized(text.as_bytes()),
            }
        }
        out
    }

    fn geometry<'b>(
        &self,
        buffer: &mut FlatBufferBuilder<'b>,
        kind: Type,
        parts: &[Part<'_>],
    ) -> WIPOffset<fgb::Geometry<'b>> {
        let mut arguments =
            fgb::GeometryArgs { type_: GeometryType(kind.code()), ..Default::default() };
        if matches!(kind, Type::Many(Class::Polygon) | Type::Collection) {
            let mut members = Vec::new();
            for part in parts.chunks(1) {
                members.push(self.geometry(buffer, Type::One(part[0].class), part));
            }
            arguments.parts = Some(buffer.create_vector(&members));
            return fgb::Geometry::create(buffer, &arguments);
        }
        let (mut xy, mut heights, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for path in parts.iter().flat_map(|part| &part.paths) {
            for position in path.positions() {
                xy.extend([position.point.x, position.point.y]);
                heights.push(if position.height.is_nan() { 0.0 } else { position.height });
            }
            ends.push(heights.len() as u32);
        }
        arguments.xy = Some(buffer.create_vector(&xy));
        if self.survey.has_heights {
            arguments.z = Some(buffer.create_vector(&heights));
        }
        // The ends of a single path may be left out, but older readers want them for several lines.
        if kind == Type::Many(Class::Line) || (kind == Type::One(Class::Polygon) && ends.len() > 1)
        {
            arguments.ends = Some(buffer.create_vector(&ends));
        }
        fgb::Geometry::create(buffer, &arguments)
    }
}
