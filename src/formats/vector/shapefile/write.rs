//! Writing shapefiles. One holds a single class of shapes, so a result with several is written as
//! several: the highest class under the name that was given, and the others with a suffix.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{HEADER, LINES, NULL, POINT, POINTS, POLYGONS, SIGNATURE, WITH_HEIGHTS, dbf_write};
use crate::formats::error::FormatError;
use crate::formats::io::atomic::Drafts;
use crate::formats::vector::simple::note_zero_heights;
use crate::layer::{Class, Feature, Features, Position, Survey, Table};

/// Offsets in the files are signed numbers of 32 bits.
const MAX_BYTES: usize = i32::MAX as usize;

const WRITTEN: [&str; 5] = ["shp", "shx", "dbf", "cpg", "prj"];

/// What other programs keep beside a shapefile, and would wrongly trust for the new one.
const STALE: [&str; 6] = ["prj", "qpj", "qix", "sbn", "sbx", "cst"];

const SUFFIXES: [&str; 2] = ["_points", "_lines"];

/// Every file that saving under `path` may replace.
pub fn files_beside(path: &Path) -> Vec<PathBuf> {
    let names = SUFFIXES.iter().chain([&""]);
    names.flat_map(|suffix| WRITTEN.map(|extension| renamed(path, suffix, extension))).collect()
}

fn renamed(path: &Path, suffix: &str, extension: &str) -> PathBuf {
    let is_upper = path.extension().is_some_and(|own| own == "SHP");
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!(
        "{suffix}.{}",
        if is_upper { extension.to_uppercase() } else { extension.into() }
    ));
    path.with_file_name(name)
}

pub fn save(
    path: &Path,
    features: &Features<'_>,
    notes: &mut Vec<String>,
) -> Result<(), FormatError> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let (mut drafts, mut stale) = (Drafts::default(), Vec::new());
    for Shapefile { suffix, files } in shapefiles(features, &stem, notes)? {
        let shapes = renamed(path, suffix, "shp");
        if shapes.exists() && !path.exists() {
            let cause = "part of the result would replace this file; choose another name";
            return Err(FormatError::new(cause).in_file(shapes.display()));
        }
        for (extension, bytes) in &files {
            drafts.add(&renamed(path, suffix, extension), |out| {
                out.write_all(bytes).map_err(FormatError::of_writing)
            })?;
        }
        if shapes.exists() {
            let unwritten =
                STALE.iter().filter(|&extension| files.iter().all(|file| file.0 != *extension));
            stale.extend(unwritten.map(|extension| renamed(path, suffix, extension)));
        } else if files.iter().all(|file| file.0 != "prj") && renamed(path, suffix, "prj").exists()
        {
            notes.push("the .prj beside it was there before, and may not be true of it".into());
        }
    }
    drafts.publish()?;
    for file in stale.iter().filter(|file| file.is_file()) {
        std::fs::remove_file(file)
            .map_err(|error| FormatError::of_writing(error).in_file(file.display()))?;
    }
    Ok(())
}

pub fn write_zipped(
    out: &mut impl Write,
    features: &Features<'_>,
    stem: &str,
    notes: &mut Vec<String>,
) -> Result<(), FormatError> {
    let shapefiles = shapefiles(features, stem, notes)?;
    let pack = || {
        let mut archive = ZipWriter::new(io::Cursor::new(Vec::new()));
        for Shapefile { suffix, files } in shapefiles {
            for (extension, bytes) in files {
                archive.start_file(
                    format!("{stem}{suffix}.{extension}"),
                    SimpleFileOptions::default(),
                )?;
                archive.write_all(&bytes)?;
            }
        }
        io::Result::Ok(archive.finish()?.into_inner())
    };
    pack().and_then(|bytes| out.write_all(&bytes)).map_err(FormatError::of_writing)
}

struct Shapefile {
    suffix: &'static str,
    /// The extension and the contents of each.
    files: Vec<(&'static str, Vec<u8>)>,
}

fn shapefiles(
    features: &Features<'_>,
    stem: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<Shapefile>, FormatError> {
    let table = Table::of(features);
    let survey = Survey::of(features, &table);
    let attributes = dbf_write::Writer::new(&table, &survey, notes)?;
    note_zero_heights(&survey, notes);
    let definition = features.crs.as_ref().and_then(|crs| crs.old_wkt().or(crs.wkt()));
    if let Some(crs) = features.crs.as_ref().filter(|crs| crs.old_wkt().is_none()) {
        let outcome = if definition.is_some() {
            "few programs will read its .prj"
        } else {
            "there is no .prj"
        };
        notes.push(format!(
            "no definition of {crs} in WKT 1 is known, so {outcome}; give one with --crs FILE.prj"
        ));
    }

    let mut classes = survey.classes();
    let main = classes.pop().unwrap_or(Class::Polygon);
    let mut shapefiles = Vec::new();
    for class in [main].into_iter().chain(classes) {
        let suffix = if class == main { "" } else { SUFFIXES[class as usize] };
        if class != main {
            let what = suffix.trim_start_matches('_');
            notes.push(format!(
                "a shapefile holds one kind of shape, so the {what} are in {stem}{suffix}.shp"
            ));
        }
        let (mut shapes, mut rows) = (Shapes::new(class, &survey), attributes.header(0));
        for feature in features.iter() {
            if feature.geometry.count(class) > 0 || (class == main && feature.geometry.is_empty()) {
                shapes.add(&feature);
                rows.extend(attributes.row(&feature, shapes.count));
            }
            if shapes.records.len().max(rows.len()) > MAX_BYTES {
                return Err(FormatError::new("a shapefile holds at most 2 GiB; write .fgb"));
            }
        }
        let header = attributes.header(shapes.count);
        rows[..header.len()].copy_from_slice(&header);
        rows.push(0x1a);
        let [records, index] = shapes.finish();
        let mut contents = vec![records, index, rows, b"UTF-8".to_vec()];
        contents.extend(definition.map(Vec::from));
        shapefiles.push(Shapefile { suffix, files: WRITTEN.into_iter().zip(contents).collect() });
    }
    Ok(shapefiles)
}

/// The least and the greatest x, y and height.
#[derive(Clone, Copy)]
struct Extent([[f64; 3]; 2]);

impl Extent {
    const EMPTY: Self = Self([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]]);

    fn include(&mut self, position: [f64; 3]) {
        let [min, max] = &mut self.0;
        for (axis, value) in position.into_iter().enumerate() {
            min[axis] = min[axis].min(value);
            max[axis] = max[axis].max(value);
        }
    }

    fn write_box(self, out: &mut Vec<u8>) {
        let [min, max] = self.0;
        write_reals(out, [min[0], min[1], max[0], max[1]]);
    }

    fn write_heights(self, out: &mut Vec<u8>) {
        write_reals(out, self.0.map(|corner| corner[2]));
    }
}

fn write_reals(out: &mut Vec<u8>, reals: impl IntoIterator<Item = f64>) {
    out.extend(reals.into_iter().flat_map(f64::to_le_bytes));
}

fn write_count(out: &mut Vec<u8>, count: usize) {
    out.extend((count as u32).to_le_bytes());
}

/// Lengths and offsets are big-endian, and count pairs of bytes.
fn length(bytes: usize) -> [u8; 4] {
    ((bytes / 2) as u32).to_be_bytes()
}

/// A `.shp` and its `.shx`.
struct Shapes {
    class: Class,
    /// The type of shape, but for heights.
    kind: usize,
    has_heights: bool,
    count: usize,
    extent: Extent,
    records: Vec<u8>,
    index: Vec<u8>,
}

impl Shapes {
    fn new(class: Class, survey: &Survey) -> Self {
        let kind = match class {
            Class::Point if survey.is_multiple(class) => POINTS,
            Class::Point => POINT,
            Class::Line => LINES,
            Class::Polygon => POLYGONS,
        };
        let (records, index) = (vec![0; HEADER], vec![0; HEADER]);
        Self {
            class,
            kind,
            has_heights: survey.has_heights,
            count: 0,
            extent: Extent::EMPTY,
            records,
            index,
        }
    }

    fn full_kind(&self) -> usize {
        self.kind + if self.has_heights { WITH_HEIGHTS } else { 0 }
    }

    fn add(&mut self, feature: &Feature<'_>) {
        let contents = self.contents(feature);
        self.count += 1;
        self.index.extend(length(self.records.len()));
        self.index.extend(length(contents.len()));
        self.records.extend((self.count as u32).to_be_bytes());
        self.records.extend(length(contents.len()));
        self.records.extend(contents);
    }

    fn contents(&mut self, feature: &Feature<'_>) -> Vec<u8> {
        let placed = |Position { point, height }| {
            [point.x, point.y, if height.is_nan() { 0.0 } else { height }]
        };
        let (mut positions, mut starts) = (Vec::new(), Vec::new());
        for part in feature.geometry.parts().iter().filter(|part| part.class == self.class) {
            for path in &part.paths {
                starts.push(positions.len());
                // Here outlines run clockwise, and holes counter-clockwise.
                if self.class == Class::Polygon {
                    positions.extend(path.positions().rev().map(placed));
                } else {
                    positions.extend(path.positions().map(placed));
                }
            }
        }
        let mut out = Vec::new();
        if positions.is_empty() {
            write_count(&mut out, NULL);
            return out;
        }
        let mut extent = Extent::EMPTY;
        for &position in &positions {
            extent.include(position);
            self.extent.include(position);
        }

        write_count(&mut out, self.full_kind());
        if self.kind == POINTS {
            extent.write_box(&mut out);
            write_count(&mut out, positions.len());
        } else if self.kind != POINT {
            extent.write_box(&mut out);
            for count in [starts.len(), positions.len()].into_iter().chain(starts) {
                write_count(&mut out, count);
            }
        }
        write_reals(&mut out, positions.iter().flat_map(|&[x, y, _]| [x, y]));
        if self.has_heights {
            if self.kind != POINT {
                extent.write_heights(&mut out);
            }
            write_reals(&mut out, positions.iter().map(|position| position[2]));
        }
        out
    }

    /// Both files, with their headers.
    fn finish(self) -> [Vec<u8>; 2] {
        const VERSION: usize = 1000;
        let kind = self.full_kind();
        let extent =
            if self.extent.0[0][0].is_finite() { self.extent } else { Extent([[0.0; 3]; 2]) };
        [self.records, self.index].map(|mut file| {
            let mut header = SIGNATURE.to_vec();
            header.resize(24, 0);
            header.extend(length(file.len()));
            write_count(&mut header, VERSION);
            write_count(&mut header, kind);
            extent.write_box(&mut header);
            extent.write_heights(&mut header);
            file[..header.len()].copy_from_slice(&header);
            file
        })
    }
}
