//! Colours, labels and sizes of pictures.

use std::collections::BTreeSet;

use super::Folder;

const WELLS: &str = "name,kind,x,y\nAsh,dug,0,0\n<b>&Elm,bored,10,0\nFir,dug,10,10\nOak,,0,10\n";

/// The fill of each polygon, in order.
fn fills(svg: &str) -> Vec<&str> {
    let features = svg.split("</g>").next().unwrap();
    let paths = features.lines().filter(|line| line.starts_with("<path"));
    paths.map(|path| path.split("fill=\"").nth(1).unwrap().split('"').next().unwrap()).collect()
}

#[test]
fn cells_are_coloured_by_category_with_a_legend_and_labelled() {
    let folder = Folder::with(&[("wells.csv", WELLS)]);
    folder.json("voronoi wells.csv --colour-by kind --label name -o cells.svg");
    let svg = folder.read("cells.svg");
    let [ash, elm, fir, oak] = fills(&svg)[..4] else { panic!("{svg}") };
    assert!(ash == fir && BTreeSet::from([ash, elm, oak]).len() == 3, "{svg}");
    for text in ["Ash", "&lt;b&gt;&amp;Elm", "kind", "dug", "bored", "no value"] {
        assert!(svg.contains(&format!(">{text}</text>")), "no {text} in {svg}");
    }
}

#[test]
fn numbers_fall_into_six_classes() {
    let rows: String = (0..60).map(|i| format!("{i},{},{}\n", i % 8, i / 8)).collect();
    let folder = Folder::with(&[("grid.csv", &format!("depth,x,y\n{rows}"))]);
    folder.json("voronoi grid.csv --colour-by depth -o cells.svg");
    let svg = folder.read("cells.svg");
    assert_eq!(BTreeSet::from_iter(&fills(&svg)[..60]).len(), 6);
    assert!(svg.contains(">under 10</text>") && svg.contains(">50 and over</text>"), "{svg}");
}

#[test]
fn a_png_has_the_chosen_size_and_a_pdf_a_layer_for_each_group() {
    let folder = Folder::with(&[("wells.csv", WELLS)]);
    folder.json("voronoi wells.csv --size 300 -o cells.png");
    let png = tiny_skia::Pixmap::load_png(folder.path("cells.png")).unwrap();
    assert_eq!(png.width().max(png.height()), 300);

    folder.json("voronoi wells.csv --colour-by area --label name -o cells.pdf");
    let pdf =
        String::from_utf8_lossy(&std::fs::read(folder.path("cells.pdf")).unwrap()).into_owned();
    assert!(pdf.starts_with("%PDF-"));
    for group in ["features", "labels", "legend"] {
        assert!(pdf.contains(&format!("/Name ({group})")), "{group}");
    }
}

#[test]
fn styling_needs_a_picture_and_a_column_that_exists() {
    let folder = Folder::with(&[("wells.csv", WELLS)]);
    folder.refuses("voronoi wells.csv --label town -o cells.svg", 1, "no column \"town\"");
    assert!(!folder.path("cells.svg").exists());
    folder.refuses("voronoi wells.csv --label name -o cells.geojson", 2, "are for .svg");
}
