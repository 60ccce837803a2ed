//! Writing GeoJSON.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::formats::io::json::{write_list, write_object};
use crate::formats::vector::simple::Type;
use crate::layer::{Class, Crs, Feature, Features, Geometry, Part, Path, Position};

/// So many batches for each thread are put into words at a time, which evens out the threads' work.
const BATCHES_PER_THREAD: usize = 16;

pub fn write(out: &mut (impl Write + Send), features: &Features<'_>) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","#)?;
    if let Some(crs) = features.crs.as_ref().and_then(Crs::member) {
        write!(out, r#""crs":{crs},"#)?;
    }
    out.write_all(br#""features":["#)?;
    write_all(out, features, ",".len(), |text, feature| {
        text.extend(b",\n");
        write_feature(text, feature, None)
    })?;
    out.write_all(b"]}\n")
}

/// One feature a line, each after `mark`. A sequence has no header, so a system other than WGS 84 is
/// named in each geometry.
pub fn write_sequence(
    out: &mut (impl Write + Send),
    features: &Features<'_>,
    mark: &str,
) -> io::Result<()> {
    let crs = features.crs.as_ref().filter(|crs| !crs.is_wgs_84()).and_then(Crs::member);
    write_all(out, features, 0, |text, feature| {
        text.extend(mark.bytes());
        let start = text.len();
        write_feature(text, feature, crs)?;
        // Values keep their spelling, but for the line ends between the parts of a list or object.
        for byte in text[start..].iter_mut().filter(|byte| matches!(byte, b'\n' | b'\r')) {
            *byte = b' ';
        }
        text.push(b'\n');
        Ok(())
    })
}

/// While some batches are put into words, one thread writes those before and fetches the next.
/// The first `skipped` bytes are left out.
fn write_all(
    out: &mut (impl Write + Send),
    features: &Features<'_>,
    mut skipped: usize,
    word: impl Fn(&mut Vec<u8>, &Feature<'_>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let (mut batches, count) =
        ((features.batches)(), BATCHES_PER_THREAD * rayon::current_num_threads());
    let (mut done, mut texts) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let mut present = Vec::from_iter(batches.by_ref().take(count));
    while !(present.is_empty() && done.iter().all(Vec::is_empty)) {
        let write = || -> io::Result<Vec<_>> {
            for text in done.iter_mut().filter(|text| !text.is_empty()) {
                out.write_all(&text[std::mem::take(&mut skipped)..])?;
                text.clear();
            }
            Ok(batches.by_ref().take(count).collect())
        };
        let word_all = || {
            present.into_par_iter().zip(&mut texts).with_max_len(1).try_for_each(|(batch, text)| {
                // Neighbours in `texts` share a line of the cache, which threads would fight over.
                let mut own = std::mem::take(text);
                for feature in batch {
                    word(&mut own, &feature)?;
                }
                *text = own;
                io::Result::Ok(())
            })
        };
        let (next, worded) = rayon::join(write, word_all);
        present = worded.and(next)?;
        std::mem::swap(&mut done, &mut texts);
    }
    Ok(())
}

fn write_feature(out: &mut Vec<u8>, feature: &Feature<'_>, crs: Option<&str>) -> io::Result<()> {
    out.extend(br#"{"type":"Feature","#);
    write_members(out, feature)?;
    out.extend(br#","geometry":"#);
    write_geometry(out, &feature.geometry, crs)?;
    out.push(b'}');
    Ok(())
}

/// The `id` and the `properties`.
pub fn write_members(out: &mut impl Write, feature: &Feature<'_>) -> io::Result<()> {
    if let Some(id) = feature.id {
        write!(out, r#""id":{id},"#)?;
    }
    out.write_all(br#""properties":"#)?;
    write_object(out, feature.properties())
}

fn write_geometry(out: &mut Vec<u8>, geometry: &Geometry, crs: Option<&str>) -> io::Result<()> {
    let Some(kind) = Type::of(geometry) else { return out.write_all(b"null") };
    write_typed(out, kind, &geometry.parts(), crs)
}

fn write_typed(
    out: &mut Vec<u8>,
    kind: Type,
    parts: &[Part<'_>],
    crs: Option<&str>,
) -> io::Result<()> {
    write!(out, r#"{{"type":"{}","#, kind.name())?;
    if let Some(crs) = crs {
        write!(out, r#""crs":{crs},"#)?;
    }
    out.extend(if kind == Type::Collection {
        &br#""geometries":"#[..]
    } else {
        br#""coordinates":"#
    });
    match kind {
        Type::One(_) => write_part(out, &parts[0])?,
        Type::Many(_) => write_list(out, *b"[]", parts, write_part)?,
        Type::Collection => write_list(out, *b"[]", parts.chunks(1), |out, part| {
            write_typed(out, Type::One(part[0].class), part, None)
        })?,
    }
    out.write_all(b"}")
}

fn write_part(out: &mut Vec<u8>, part: &Part<'_>) -> io::Result<()> {
    let path = |out: &mut Vec<u8>, path: &Path<'_>| {
        write_list(out, *b"[]", path.positions(), write_position)
    };
    match part.class {
        Class::Point => part.positions().next().map_or(Ok(()), |only| write_position(out, only)),
        Class::Line => path(out, &part.paths[0]),
        Class::Polygon => write_list(out, *b"[]", &part.paths, path),
    }
}

fn write_position<W: Write>(out: &mut W, Position { point, height }: Position) -> io::Result<()> {
    if height.is_nan() {
        Ok(serde_json::to_writer(out, &[point.x, point.y])?)
    } else {
        Ok(serde_json::to_writer(out, &[point.x, point.y, height])?)
    }
}
