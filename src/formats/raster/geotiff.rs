//! GeoTIFF 1.0: one band of 64-bit numbers, with NaN where there is no height.

use std::io::{Cursor, Write};

use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray64Float;
use tiff::tags::Tag;

use crate::formats::error::FormatError;
use crate::layer::Crs;
use crate::terrain::Grid;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_TYPE: u16 = 2048;
const PROJECTED_TYPE: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;

const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const USER_DEFINED: u16 = 32767;
const PIXEL_IS_AREA: u16 = 1;

/// The directory of keys, and the text that one of them may point into.
#[derive(Default)]
struct Keys {
    /// Each is the key, the tag that holds its value or 0, a count, and the value or its offset.
    entries: Vec<[u16; 4]>,
    text: Option<String>,
}

impl Keys {
    /// `None` for a system that cannot be stated.
    fn of(crs: &Crs) -> Option<Self> {
        let model = |kind: u16| vec![[MODEL_TYPE, 0, 1, kind], [RASTER_TYPE, 0, 1, PIXEL_IS_AREA]];
        let code = if crs.is_wgs_84() { Some(4326) } else { crs.epsg() };
        if let Some(code) =
            code.and_then(|code| u16::try_from(code).ok()).filter(|&code| code < USER_DEFINED)
        {
            let (kind, key) = if crs.is_geographic() {
                (GEOGRAPHIC, GEOGRAPHIC_TYPE)
            } else {
                (PROJECTED, PROJECTED_TYPE)
            };
            return Some(Self {
                entries: [model(kind), vec![[key, 0, 1, code]]].concat(),
                text: None,
            });
        }
        // GDAL and ArcGIS read a whole definition from a citation that starts with these words.
        let definition =
            crs.old_wkt()?.replace(|c: char| !(' '..='~').contains(&c) || c == '|', " ");
        let text = format!("ESRI PE String = {definition}|");
        let citation =
            [PROJECTED_CITATION, Tag::GeoAsciiParamsTag.to_u16(), text.len().try_into().ok()?, 0];
        Some(Self { entries: [model(USER_DEFINED), vec![citation]].concat(), text: Some(text) })
    }
}

pub fn write(
    out: &mut impl Write,
    grid: &Grid,
    crs: Option<&Crs>,
    notes: &mut Vec<String>,
) -> Result<(), FormatError> {
    let keys = crs.and_then(Keys::of);
    if let (Some(crs), None) = (crs, &keys) {
        notes.push(format!(
            "no definition of {crs} is known, so it is not stated; give one with --crs FILE.prj"
        ));
    }
    // The encoder goes back to fill in offsets, which a stream would not let it.
    let mut bytes = Cursor::new(Vec::with_capacity(size_of_val(grid.heights()) / 8 * 9));
    encode(&mut bytes, grid, &keys.unwrap_or_default()).map_err(FormatError::new)?;
    out.write_all(bytes.get_ref()).map_err(FormatError::of_writing)
}

fn encode(bytes: &mut Cursor<Vec<u8>>, grid: &Grid, keys: &Keys) -> tiff::TiffResult<()> {
    let mut encoder = TiffEncoder::new(bytes)?;
    let mut image = encoder.new_image::<Gray64Float>(grid.columns() as u32, grid.rows() as u32)?;
    let (corner, cell, tags) = (grid.lower_left(), grid.cell(), image.encoder());
    let top = corner.y + grid.rows() as f64 * cell;
    tags.write_tag(Tag::ModelPixelScaleTag, &[cell, cell, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, corner.x, top, 0.0][..])?;
    tags.write_tag(Tag::GdalNodata, "nan")?;
    if !keys.entries.is_empty() {
        let header = [1, 1, 0, keys.entries.len() as u16];
        tags.write_tag(
            Tag::GeoKeyDirectoryTag,
            &[&header, keys.entries.as_flattened()].concat()[..],
        )?;
    }
    if let Some(text) = &keys.text {
        tags.write_tag(Tag::GeoAsciiParamsTag, text.as_str())?;
    }
    image.write_data(grid.heights())
}
