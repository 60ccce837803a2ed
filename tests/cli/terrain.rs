//! Heights: interpolation, grids and contours.

use serde_json::{Value, json};

use crate::Folder;

const PYRAMID: &str = "x,y,z\n0,0,0\n4,0,0\n4,4,0\n0,4,0\n2,2,8\n";

fn numbers(values: Vec<Value>) -> Vec<Option<f64>> {
    values.iter().map(Value::as_f64).collect()
}

#[test]
fn a_column_called_z_is_the_heights_and_of_equal_points_the_first_counts() {
    let folder = Folder::with(&[("hill.csv", &format!("{PYRAMID}2,2,9\n"))]);
    let note = "the point (2, 2) is given again with another height; the first counts";
    folder.tells("delaunay hill.csv -o out.obj", note);
    assert!(folder.read("out.obj").contains("v 2 2 8\n"));
    folder.tells("contour hill.csv --every 4", note);
}

#[test]
fn places_keep_their_order_and_attributes_and_get_a_height() {
    let places =
        "name,wkt\na,POINT (1 2)\nb,POINT (9 9)\nc,\"LINESTRING (0 0, 2 2)\"\nd,POINT (1.9 2)\n";
    let folder = Folder::with(&[("hill.csv", PYRAMID), ("places.csv", places)]);
    let line = "interpolate hill.csv --x x --y y --at places.csv";
    assert_eq!(numbers(folder.column(line, "z"))[..3], [Some(4.0), None, None]);
    let features = folder.features(&format!("{line} --method nearest"));
    assert_eq!(features[2]["geometry"]["coordinates"], json!([[0.0, 0.0, 0.0], [2.0, 2.0, 8.0]]));
    assert_eq!(features[3]["properties"], json!({"name": "d", "z": 8.0}));
    let figures = folder.json(line);
    assert_eq!([&figures["points"], &figures["outside"]], [5, 1]);
}

#[test]
fn breaklines_come_from_a_second_file_with_their_own_heights() {
    let folder = Folder::with(&[
        ("hill.csv", PYRAMID),
        ("ditch.wkt", "LINESTRING Z (1 0.5 -1, 1 3.5 -1)"),
        ("flat.wkt", "LINESTRING (1 0.5, 1 3.5)"),
        ("place.csv", "x,y\n1,2\n"),
    ]);
    let line = "interpolate hill.csv --at place.csv --method natural --breaklines";
    assert_eq!(numbers(folder.column(&format!("{line} ditch.wkt"), "z")), [Some(-1.0)]);
    folder.refuses(&format!("{line} flat.wkt"), 1, "flat.wkt: it has no heights");
    folder.json("delaunay hill.csv --breaklines ditch.wkt --max-area 0.2 -o out.obj");
    let obj = folder.read("out.obj");
    assert!(
        obj.lines().filter(|line| line.starts_with("v 1 ") && line.ends_with(" -1")).count() > 2
    );
}

#[test]
fn grids_are_written_from_the_top_with_their_place_and_system() {
    let folder =
        Folder::with(&[("slope.csv", "x,y,h\n10,20,-20000\n14,20,-20000\n10,24,-19996\n")]);
    let line = "interpolate slope.csv --z h --grid 2 --crs EPSG:25832";
    folder.json(&format!("{line} -o out.asc"));
    let header = "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -99999\n";
    assert_eq!(folder.read("out.asc"), format!("{header}-19997 -99999\n-19999 -19999\n"));
    assert!(folder.read("out.prj").contains("UTM"));

    folder.json(&format!("{line} -o out.tif"));
    let file = std::fs::File::open(folder.path("out.tif")).unwrap();
    let mut tiff = tiff::decoder::Decoder::new(std::io::BufReader::new(file)).unwrap();
    let tie = tiff.get_tag_f64_vec(tiff::tags::Tag::ModelTiepointTag).unwrap();
    assert_eq!(tie[3..5], [10.0, 24.0]);
    assert!(
        tiff.get_tag_u16_vec(tiff::tags::Tag::GeoKeyDirectoryTag)
            .unwrap()
            .ends_with(&[3072, 0, 1, 25832])
    );
    let Ok(tiff::decoder::DecodingResult::F64(heights)) = tiff.read_image() else { panic!() };
    assert!(heights[0] == -19997.0 && heights[1].is_nan());

    assert_eq!(folder.features(line).len(), 3);
    assert_eq!(folder.json(&format!("{line} --box 0,0,7,2"))["columns"], 4);
    folder.refuses("interpolate slope.csv --z h --grid 1e-9", 1, "take a larger --grid");
    folder.refuses("interpolate slope.csv --z h --grid 0", 2, "a positive number");
    folder.refuses("interpolate slope.csv --grid 1", 1, "with --z, such as \"h\"");
    folder.refuses("interpolate slope.csv --z h --at slope.csv -o out.tif", 1, "can be written as");
}

#[test]
fn contours_are_rings_and_bands_nest() {
    let folder = Folder::with(&[("hill.csv", PYRAMID)]);
    assert_eq!(
        numbers(folder.column("contour hill.csv --every 4", "level")),
        [Some(0.0), Some(4.0)]
    );
    let ring =
        folder.features("contour hill.csv --levels -1,4")[0]["geometry"]["coordinates"].clone();
    assert!(ring[0] == ring[4] && ring[0][2] == 4.0);

    let bands = folder.features("contour hill.csv --levels 4,2 --bands");
    let described = Vec::from_iter(bands.iter().map(|band| band["properties"].clone()));
    assert_eq!(
        described,
        [(0.0, 2.0), (2.0, 4.0), (4.0, 8.0)].map(|it| json!({"lower": it.0, "upper": it.1}))
    );
    assert_eq!(bands[1]["geometry"]["coordinates"].as_array().unwrap().len(), 2);
    folder.json("contour hill.csv --every 4 --bands -o out.svg");
    assert!(folder.read("out.svg").contains("4 and over"));

    folder.tells("contour hill.csv --levels 20", "the heights run from 0 to 8");
    folder.refuses("contour hill.csv --every 1e-7", 1, "take fewer levels");
    folder.refuses("contour hill.csv", 2, "--every");
}

#[test]
fn a_missing_height_is_named() {
    let folder = Folder::with(&[
        ("gap.csv", "x,y,z\n0,0,5\n4,0,\n4,4,5\n"),
        ("mixed.wkt", "POINT Z (0 0 1)\nLINESTRING Z (1 0 1, 2 2 1)\nPOINT (0 1)\n"),
        ("mesh.node", "3 2 1 0\n1 0 0 0\n2 1 0 5\n3 0 1 6\n"),
    ]);
    folder.tells("delaunay gap.csv -o out.ply", "not taken for heights, as feature 2");
    folder.refuses("contour mixed.wkt --every 1", 1, "feature 3: a position has no height");
    folder.refuses("contour mesh.node --every 1", 1, "such as \"attribute_1\"");
}

#[test]
fn crossing_breaklines_meet_at_their_mean_in_a_mesh_too() {
    let folder = Folder::with(&[
        ("hill.csv", PYRAMID),
        ("pairs.json", "[[0, 0], [4, 0], [4, 4], [0, 4]]"),
        ("lines.wkt", "LINESTRING Z (1 0.5 10, 1 1.5 10)\nLINESTRING Z (0.5 1 20, 1.5 1 20)\n"),
    ]);
    folder.json("delaunay hill.csv --breaklines lines.wkt -o out.obj");
    assert!(folder.read("out.obj").contains("v 1 1 15\n"));
    assert_eq!(
        folder.json("delaunay pairs.json --breaklines lines.wkt -o out.node")["vertices"],
        9
    );
}

#[test]
fn a_second_column_that_equals_the_heights_is_kept() {
    let folder = Folder::with(&[("plan.csv", "x,y,z,design\n0,0,1,1\n1,0,2,2\n0,1,3,3\n")]);
    folder.json("delaunay plan.csv -o out.ply");
    assert!(folder.read("out.ply").contains("property double z\nproperty double design\n"));
}
