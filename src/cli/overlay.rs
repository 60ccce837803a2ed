//! `panework overlay`

use std::path::PathBuf;
use std::time::Instant;

use panework::formats::Figure;
use panework::overlay::Keep;

use super::options::{self, Common};
use super::polygons::{self, Tolerance};
use super::{Failure, report};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Part {
    /// What both cover
    Intersection,
    /// What either covers
    Union,
    /// What only A covers
    Difference,
    /// What only one of them covers
    Xor,
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework overlay parcels.gpkg flood.geojson --keep intersection -o wet.gpkg
  panework overlay old.shp new.shp --keep xor --snap 0.05 -o changes.geojson")]
pub struct Arguments {
    /// Polygons as GeoJSON, GeoPackage, a shapefile, WKT and more; - for stdin
    #[arg(value_name = "A")]
    first: PathBuf,

    /// The polygons to lay over them
    #[arg(value_name = "B")]
    second: PathBuf,

    /// The parts to write, each with the attributes of its feature of A and its feature of B
    #[arg(long, value_name = "PARTS")]
    keep: Part,

    #[command(flatten)]
    tolerance: Tolerance,

    /// The layer of B, if it has several; --layer is that of A
    #[arg(long, value_name = "NAME")]
    second_layer: Option<String>,

    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { first, second, keep, tolerance, second_layer, common } = arguments;
    common.prepare(&options::without_meshes())?;
    if first == "-" && second == "-" {
        return Err("only one of A and B can be stdin".into());
    }
    let mut a = common.polygons(common.source(first)?)?;
    polygons::require(&a, first)?;
    let b = common.polygons(common.source_at(second, second_layer.as_ref())?)?;
    polygons::require(&b, second)?;
    options::share_system(&mut a, &b, [first, second]);
    let keep = match keep {
        Part::Intersection => Keep::Intersection,
        Part::Union => Keep::Union,
        Part::Difference => Keep::Difference,
        Part::Xor => Keep::Xor,
    };

    let start = Instant::now();
    let regions = tolerance.overlay()?.combine(&a.shapes(), &b.shapes(), keep)?;
    let time = start.elapsed();

    if keep == Keep::Union {
        for (side, (layer, path)) in [(&a, first), (&b, second)].into_iter().enumerate() {
            let mut is_kept = vec![false; layer.shapes().len()];
            for shape in regions.iter().filter_map(|region| region.key()[side]) {
                is_kept[shape] = true;
            }
            polygons::tell_of_lost(
                layer,
                path,
                (0..is_kept.len()).filter(|&shape| !is_kept[shape]),
            );
        }
    }
    if regions.has_overlaps() {
        report::warn(
            "features of one input overlap, so features of the result do too, and `area` counts each",
        );
    }
    tolerance.suggest(&regions);
    common.save(|| Figure::of_overlay(&regions, [&a, &b]))?;
    common.report([(polygons::figures(&regions), time)])
}
