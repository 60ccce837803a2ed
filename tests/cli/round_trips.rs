//! What is written reads back the same, on seeded random input.

use panework::delaunay::Delaunay;
use panework::formats::{Figure, Format, Layer, Source};
use panework::geometry::{Bounds, Point};
use panework::voronoi::Voronoi;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn written(figure: Figure<'_>, format: Format) -> Source {
    let mut bytes = Vec::new();
    figure.write(format, &mut bytes).unwrap();
    Source::from_reader("written", &bytes[..]).unwrap().with_format(format)
}

fn distinct(points: &[Point]) -> std::collections::BTreeSet<[u64; 2]> {
    points.iter().map(|p| [p.x.to_bits(), p.y.to_bits()]).collect()
}

fn names(layer: &Layer) -> Vec<String> {
    let name = |i| layer.attributes(i).find(|field| field.0 == "name").unwrap().1.text().into();
    let mut names: Vec<String> = (0..layer.points().len()).map(name).collect();
    names.dedup();
    names
}

fn coordinate() -> impl Strategy<Value = f64> {
    (1.0..10.0, -39..39, any::<bool>()).prop_map(|(digits, power, is_negative): (f64, _, _)| {
        digits * 10f64.powi(power) * if is_negative { -1.0 } else { 1.0 }
    })
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn coordinates_keep_every_bit(pairs in prop::collection::vec([coordinate(), coordinate()], 3..20)) {
        let points: Vec<Point> = pairs.into_iter().map(Point::from).collect();
        let delaunay = Delaunay::new(points.iter().copied()).unwrap();
        for format in [Format::GeoJson, Format::Wkt, Format::Csv, Format::Node, Format::Panework] {
            let layer = written(Figure::of_triangles(&delaunay), format).layer().unwrap();
            prop_assert_eq!(distinct(layer.points()), distinct(&points), "{:?}", format);
        }
    }

    #[test]
    fn attributes_keep_every_letter(
        tails in prop::collection::vec("[ 0a,;\t\"'\\\\<&#\r\né漢]{0,8}", 1..6),
        delimiter in "[,;\t ]",
        end in "\n|\r\n|\r",
    ) {
        let given: Vec<_> = tails.iter().enumerate().map(|(i, tail)| format!("n{i}{tail}")).collect();
        let mut table = ["name", "x", "y"].join(&delimiter);
        for (i, name) in given.iter().enumerate() {
            table += &format!("{end}\"{}\"{delimiter}{i}{delimiter}0", name.replace('"', "\"\""));
        }
        let sites = Source::from_reader("t.csv", table.as_bytes()).unwrap().layer().unwrap();
        let delaunay = Delaunay::new(sites.points().iter().copied()).unwrap();
        let cells = Voronoi::new(&delaunay).clip(Bounds::around(sites.points().iter().copied())).unwrap();
        for format in [Format::GeoJson, Format::Csv] {
            let layer = written(Figure::of_cells(&cells, &sites), format).layer().unwrap();
            prop_assert_eq!(&names(&layer), &given, "{:?}", format);
        }
    }
}
