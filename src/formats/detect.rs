//! Recognising a file: by its first bytes, by its name, or by its text.

use std::path::Path;

use super::design::def;
use super::error::{FormatError, listed};
use super::format::Format;
use super::graph;
use super::io::package::{Archive, ZIP_SIGNATURE};
use super::io::{text, xml};
use super::mesh::{obj, off, ply, stl, triangle};
use super::native::{cycles, reflections, schema, sealed};
use super::vector::{dxf, estein, flatgeobuf, geopackage, shapefile, tsplib, wkt};

/// That of Microsoft's compound files, which old and locked workbooks are.
const COMPOUND_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

const UNPACK: &str = "unpack it first; gzip and zip need no unpacking";
const CONVERT: &str = "convert it to GeoPackage, as QGIS and ogr2ogr can";

/// Binary files that are known and not read: how they start, what they are, and what to do.
const UNREAD_SIGNATURES: [(&[u8], &str, &str); 14] = [
    (b"BZh", "bzip2", UNPACK),
    (b"\xfd7zXZ", "xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "Zstandard", UNPACK),
    (b"7z\xbc\xaf", "7-Zip", UNPACK),
    (b"Rar!", "RAR", UNPACK),
    (b"PAR1", "Parquet", CONVERT),
    (b"ARROW1", "Arrow", CONVERT),
    (b"LASF", "LAS", "export its points as CSV"),
    (b"AC10", "DWG", "save the drawing as DXF"),
    (dxf::BINARY_SIGNATURE, "binary DXF", "save the drawing as ASCII DXF"),
    (b"II*\0", "TIFF", "a raster has no shapes"),
    (b"MM\0*", "TIFF", "a raster has no shapes"),
    (b"%PDF", "PDF", "it has no data"),
    (b"\x89PNG", "PNG", "a picture has no shapes"),
];

/// The same by extension.
const UNREAD_EXTENSIONS: [(&str, &str, &str); 12] = [
    ("lef", "a library of cells by itself", "open the .def"),
    ("dbf", "a shapefile's table by itself", "open the .shp"),
    ("shx", "a shapefile's index by itself", "open the .shp"),
    ("prj", "a coordinate system by itself", "open the .shp"),
    ("tar", "tar", UNPACK),
    ("tgz", "tar", UNPACK),
    ("xlsb", "Excel's binary format", "save the workbook as .xlsx"),
    ("gdb", "a File Geodatabase", CONVERT),
    ("gdbtable", "a File Geodatabase", CONVERT),
    ("mif", "MapInfo's format", CONVERT),
    ("mbtiles", "MBTiles", CONVERT),
    ("pbf", "Protocol Buffers", CONVERT),
];

fn unread((_, name, remedy): (impl Sized, &str, &str)) -> FormatError {
    FormatError::new(format!("{name} is not read; {remedy}"))
}

/// The name that a file would have if it were unpacked.
fn without_gzip(name: &str) -> &str {
    name.strip_suffix(".gz").or(name.strip_suffix(".GZ")).unwrap_or(name)
}

/// Fails if the name is that of a format which is known and not read.
pub fn check_name(name: &str) -> Result<(), FormatError> {
    let extension = Path::new(without_gzip(name)).extension().unwrap_or_default();
    let known = UNREAD_EXTENSIONS.into_iter().find(|entry| extension.eq_ignore_ascii_case(entry.0));
    known.map_or(Ok(()), |entry| Err(unread(entry)))
}

/// The format of a file by its first bytes, whatever it is called, or else by its name. `None` if its
/// text must tell. An archive that is no workbook counts as a zipped shapefile.
pub fn of_file(name: &str, bytes: &[u8]) -> Result<Option<Format>, FormatError> {
    let signatures = [
        (shapefile::SIGNATURE, Format::Shapefile),
        (geopackage::SIGNATURE, Format::GeoPackage),
        (flatgeobuf::SIGNATURE, Format::FlatGeobuf),
        (COMPOUND_SIGNATURE, Format::Xls),
    ];
    if let Some((_, format)) = signatures.into_iter().find(|entry| bytes.starts_with(entry.0)) {
        return Ok(Some(format));
    }
    if bytes.starts_with(ZIP_SIGNATURE) {
        let names = Archive::new(bytes)?.names();
        let has = |wanted: &str| names.iter().any(|name| name == wanted);
        let format = if has("xl/workbook.xml") {
            Format::Xlsx
        } else if has("content.xml") && has("mimetype") {
            Format::Ods
        } else {
            Format::Shapefile
        };
        return Ok(Some(format));
    }
    let named = Format::of_path(without_gzip(name));
    if ply::looks_like_ply(bytes) {
        return Ok(Some(Format::Ply));
    }
    // Binary STL may start with anything.
    if named == Some(Format::Stl) || stl::looks_like_stl(bytes) {
        return Ok(Some(Format::Stl));
    }
    // A table may start with any letters, but has no control characters.
    let is_binary = bytes.iter().take(64).any(|byte| matches!(byte, 0..=8 | 0x1a | 0x80..));
    if let Some(entry) =
        UNREAD_SIGNATURES.into_iter().find(|entry| is_binary && bytes.starts_with(entry.0))
    {
        return Err(unread(entry));
    }
    // Many programs export text under the name of a workbook.
    Ok(named.filter(|format| !format.is_workbook() && !format.is_only_written()))
}

/// The files of an archive that may be meant: those that hold shapes, or else tables and the rest.
pub fn members(archive: &Archive<'_>) -> Result<Vec<String>, FormatError> {
    let names = archive.names();
    let rank = |name: &String| match Format::of_path(name) {
        Some(Format::Svg | Format::Png | Format::Pdf | Format::Ele) => None,
        Some(format) if format.is_only_written() => None,
        Some(Format::Shapefile) if !name.to_ascii_lowercase().ends_with(".shp") => None,
        Some(Format::Shapefile | Format::GeoPackage | Format::FlatGeobuf | Format::Kml) => Some(0),
        Some(Format::Node | Format::Ply | Format::Stl) => Some(2),
        Some(_) => Some(1),
        None => name.to_ascii_lowercase().ends_with(".txt").then_some(3),
    };
    let mut members: Vec<String> =
        names.iter().filter(|name| rank(name).is_some()).cloned().collect();
    members.sort_by_key(rank);
    // The main file of a KMZ may have only links to the others.
    let is_index = |name: &String| {
        let lacks_placemarks =
            |bytes: Vec<u8>| memchr::memmem::find(&bytes, b"Placemark").is_none();
        name.eq_ignore_ascii_case("doc.kml") && archive.read(name).is_ok_and(lacks_placemarks)
    };
    if members.len() > 1 {
        members.retain(|name| !is_index(name));
    }
    if members.first().is_some_and(|first| rank(first) < Some(3)) {
        members.retain(|name| rank(name) < Some(3));
    }
    if members.is_empty() {
        for name in &names {
            check_name(name)?;
        }
        return Err(FormatError::new(format!(
            "the archive has no file of a known format: {}",
            listed(names)
        )));
    }
    Ok(members)
}

/// A guess for a file whose name does not tell.
pub fn of_content(text: &str) -> Format {
    let root = xml::root_name(text);
    if text.trim_start().starts_with(['{', '[', '\x1e']) {
        Format::GeoJson
    } else if root.as_deref() == Some("kml") {
        Format::Kml
    } else if root.as_deref() == Some("gpx") {
        Format::Gpx
    } else if dxf::looks_like_dxf(text) {
        Format::Dxf
    } else if sealed::looks_like_native(text) {
        Format::Panework
    } else if cycles::looks_like_cycles(text) {
        Format::Cycles
    } else if reflections::looks_like_reflections(text) {
        Format::Reflections
    } else if off::looks_like_off(text) {
        Format::Off
    } else if obj::looks_like_obj(text) {
        Format::Obj
    } else if def::looks_like_def(text) {
        Format::Def
    } else if tsplib::looks_like_tsplib(text) {
        Format::Tsplib
    } else if estein::looks_like_estein(text) {
        Format::Estein
    } else if wkt::looks_like_wkt(text) {
        Format::Wkt
    } else if schema::looks_like_schema(text) {
        Format::Schema
    } else {
        // A comment of one word above a column of numbers is no sign of a graph.
        let is_telling =
            |format: &Format| ![Format::EdgeList, Format::Graph6, Format::Lgl].contains(format);
        let graph = Some(graph::format_of(text)).filter(is_telling);
        graph.or_else(|| triangle::format_of(text)).unwrap_or(Format::Csv)
    }
}

/// Fails if the text is that of a format of shapes or tables which is known and not read.
pub fn check_text(text: &str) -> Result<(), FormatError> {
    let (name, remedy) = match xml::root_name(text).as_deref() {
        Some("osm") => ("OpenStreetMap's XML", CONVERT),
        Some("html" | "table") => ("HTML", "save the table as CSV or .xlsx"),
        Some("workbook") => ("Excel's XML of 2003", "save the workbook as .xlsx"),
        Some("svg") => ("SVG", "a picture has no coordinates"),
        Some(_) if text.contains("opengis.net/gml") => ("the Geography Markup Language", CONVERT),
        Some("graphml") => return Ok(()),
        Some(_) if text.trim_end().ends_with('>') => ("this kind of XML", CONVERT),
        _ if text::starts_with(text, "!table") => ("MapInfo's format", CONVERT),
        _ => return Ok(()),
    };
    Err(unread(((), name, remedy)))
}
