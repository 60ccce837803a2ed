//! From a table of sites to Voronoi cells as GeoJSON on disk, beside the computation alone; reading
//! that table on one thread and on all; and writing and reading each format.

mod common;

use std::cell::Cell;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use common::{medians, seconds};
use panework::delaunay::Delaunay;
use panework::formats::{Figure, Source};
use panework::geometry::Bounds;
use panework::voronoi::Voronoi;

const SIZES: [usize; 2] = [1_000_000, 10_000_000];

fn write_table(path: &Path, rows: usize) -> std::io::Result<()> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
    writeln!(out, "name,x,y")?;
    (0..rows).try_for_each(|i| writeln!(out, "site {i},{},{}", random.f64(), random.f64()))?;
    out.flush()
}

/// Returns the seconds of the computation.
fn convert(table: &Path, output: &Path) -> f64 {
    let sites = Source::open(table).unwrap().layer().unwrap();
    let (start, points) = (Instant::now(), sites.points().iter().copied());
    let cells =
        Voronoi::new(&Delaunay::new(points.clone()).unwrap()).clip(Bounds::around(points)).unwrap();
    let computation = start.elapsed().as_secs_f64();
    Figure::of_cells(&cells, &sites).save(output).unwrap();
    computation
}

/// The most that this process has had resident, on Linux.
fn peak_megabytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: usize =
        status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024 / 1_000_000)
}

fn compare_threads(table: &Path) {
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let read = || seconds(|| Source::open(table).unwrap().layer().unwrap());
    let [one, all] = medians(9, [&|| alone.install(read), &read]);
    let threads = rayon::current_num_threads();
    println!("\nReading {} rows: {one:.3} s on one thread, {all:.3} s on {threads}.", SIZES[0]);
}

fn compare_formats(table: &Path, folder: &Path) {
    let sites = Source::open(table).unwrap().layer().unwrap();
    let points = sites.points().iter().copied();
    let delaunay = Delaunay::new(points.clone()).unwrap();
    let cells = Voronoi::new(&delaunay).clip(Bounds::around(points)).unwrap();
    println!("\n| {} cells, seconds | write | read |\n|---|---|---|", SIZES[0]);
    for extension in ["geojson", "geojsonl", "topojson", "csv", "shp", "gpkg", "fgb"] {
        let path = folder.join("cells").with_extension(extension);
        let write = || seconds(|| Figure::of_cells(&cells, &sites).save(&path).unwrap());
        let read = || seconds(|| Source::open(&path).unwrap().layer().unwrap());
        let [writing, reading] = medians(3, [&write, &read]);
        println!("| `.{extension}` | {writing:.1} | {reading:.1} |");
        std::fs::remove_file(&path).unwrap();
    }
}

fn main() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let output = folder.path().join("cells.geojson");
    let (table, part) = (|rows: usize| folder.path().join(format!("{rows}.csv")), Cell::new(0.0));
    let whole = |rows| {
        let time = seconds(|| part.set(convert(&table(rows), &output)));
        std::fs::remove_file(&output).unwrap();
        time
    };
    let peaks = SIZES.map(|rows| {
        write_table(&table(rows), rows).unwrap();
        whole(rows);
        peak_megabytes().map_or("-".into(), |peak| peak.to_string())
    });
    let last_part = || part.get();
    let times = medians(5, [&|| whole(SIZES[0]), &last_part, &|| whole(SIZES[1]), &last_part]);
    println!(
        "| Rows | seconds | to the first | of which computation | peak MB |\n|---|---|---|---|---|"
    );
    for (i, rows) in SIZES.into_iter().enumerate() {
        let (whole, part) = (times[2 * i], times[2 * i + 1]);
        println!("| {rows} | {whole:.2} | {:.1} | {part:.2} | {} |", whole / times[0], peaks[i]);
    }
    compare_threads(&table(SIZES[0]));
    compare_formats(&table(SIZES[0]), folder.path());
}
