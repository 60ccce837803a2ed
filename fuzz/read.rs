//! Every reader. An input is an extension, a line feed, and the file.
//!
//! No input may panic, hang or take memory out of proportion, and a map or a layer that loads is
//! saved and loaded again.

#![no_main]

use panework::formats::{Figure, Format, Layer, Source};

/// The checksum is put right, or no mutation would get past it.
fn sealed(body: &[u8]) -> Vec<u8> {
    let seal = format!("\ncrc32 {:08x}\n", crc32fast::hash(body));
    [b"panework 1\n", body, seal.as_bytes()].concat()
}

/// In one format, picked by `turn`.
fn write_and_read(layer: &Layer, turn: usize) {
    let names = ["a.geojson", "a.geojsonl", "a.topojson", "a.gpkg", "a.fgb", "a.zip"];
    let (name, mut saved) = (names[turn % names.len()], Vec::new());
    if Figure::of_layer(layer).write(Format::of_path(name).unwrap(), &mut saved).is_ok() && !layer.points().is_empty() {
        let again = Source::from_reader(name, &saved[..]).unwrap().layer().unwrap();
        assert!(!again.points().is_empty());
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(end) = input.iter().position(|&byte| byte == b'\n') else { return };
    let (extension, file) = (String::from_utf8_lossy(&input[..end]), &input[end + 1..]);
    let source = match &*extension {
        "sealed" => Source::from_reader("a.panework", &sealed(file)[..]),
        // The parts of a shapefile, which are read from disk.
        "parts" => {
            let path = std::env::temp_dir().join(format!("panework-fuzz-{}", std::process::id()));
            let mut rest = file;
            for part in ["prj", "dbf", "shx", "shp"] {
                let end = rest.windows(4).position(|w| w == b"NEXT").unwrap_or(rest.len());
                std::fs::write(path.with_extension(part), &rest[..end]).unwrap();
                rest = rest.get(end + 4..).unwrap_or_default();
            }
            Source::open(path.with_extension("shp"))
        }
        _ => Source::from_reader(format!("a.{extension}"), file),
    };
    let Ok(source) = source else { return };
    let source = source.with_types_inferred(input.len().is_multiple_of(2));
    if let Ok(layer) = source.layer() {
        assert!(layer.points().iter().all(|&p| panework::geometry::check_point(p).is_ok()));
        let _ = (layer.shapes(), layer.groups(None));
        write_and_read(&layer, input.len() / 2);
    }
    let _ = source.graphs();
    if let Ok(file) = source.map_file() {
        let mut saved = Vec::new();
        file.write(Format::Panework, &mut saved).unwrap();
        let again = Source::from_reader("a.panework", &saved[..]).unwrap().map_file().unwrap();
        assert_eq!(again.map().summary(), file.dual().dual().map().summary());
    }
});
