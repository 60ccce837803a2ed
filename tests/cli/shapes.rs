use serde_json::json;

use crate::Folder;

const FRAME: &str = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1))";
const FRAME_POLY: &str = "8 2 0 0\n1 0 0\n2 4 0\n3 4 4\n4 0 4\n5 1 1\n6 1 2\n7 2 2\n8 2 1\n\
                          8 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n5 5 6\n6 6 7\n7 7 8\n8 8 5\n1\n1 1.5 1.25\n";
const MIXED: &str = r#"{"type":"GeometryCollection","crs":{"name":"local"},"geometries":[
    {"type":"MultiPolygon","coordinates":[[[[3,3],[5,3],[5,5],[3,5],[3,3]]]]},
    {"type":"MultiLineString","coordinates":[[[7,0],[8,0]]]},{"type":"Point","coordinates":[1.5,1.5]}]}"#;

#[test]
fn an_overlay_says_what_covers_each_face_and_what_it_lies_in() {
    let folder = Folder::with(&[("frame.wkt", FRAME), ("mixed.geojson", MIXED)]);
    let figures = folder.json("arrange mixed.geojson frame.wkt");
    let counts = ["vertices", "edges", "components", "faces", "isolated"].map(|key| &figures[key]);
    assert_eq!((json!(counts), &figures["area"]), (json!([17, 17, 4, 4, 1]), &json!(19.0)));

    let features = folder.features("arrange mixed.geojson frame.wkt");
    let face = |test: &dyn Fn(&serde_json::Value) -> bool| {
        features.iter().find(|f| test(&f["properties"])).unwrap()
    };
    let frame = face(&|face| face["area"] == 14.0);
    assert_eq!(frame["geometry"]["coordinates"].as_array().unwrap().len(), 2);
    assert_eq!(
        face(&|face| face["covered_by"] == json!([]))["properties"]["parent"],
        frame["properties"]["face"]
    );
    let both = json!([{"input": 1, "feature": 1}, {"input": 2, "feature": 1}]);
    assert_eq!(face(&|face| face["covered_by"] == both)["properties"]["area"], 1.0);
    assert_eq!(
        features[4..].iter().map(|f| &f["geometry"]["type"]).collect::<Vec<_>>(),
        ["LineString", "Point"]
    );
    assert!(folder.read("out.geojson").contains(r#""crs":{"name":"local"}"#));
}

#[test]
fn inside_leaves_the_hole_open_with_or_without_refinement() {
    let folder = Folder::with(&[("frame.wkt", FRAME), ("frame.poly", FRAME_POLY)]);
    for name in ["frame.wkt", "frame.poly"] {
        assert_eq!(folder.json(&format!("delaunay {name} --constrained"))["triangles"], 10);
        assert_eq!(folder.features(&format!("delaunay {name} --constrained --inside")).len(), 8);
        let fine = folder
            .json(&format!("delaunay {name} --constrained --inside --min-angle 25 --max-area 0.1"));
        assert!(
            fine["triangles"].as_u64().unwrap() >= 150
                && (fine["area"].as_f64().unwrap() - 15.0).abs() < 1e-9
        );
    }
    folder.refuses("delaunay frame.wkt --inside", 2, "--constrained");
    folder.refuses("delaunay frame.wkt --constrained --min-angle 50", 2, "0 to 38");
    folder.refuses("delaunay frame.wkt --constrained --max-area 1e-30", 1, "too large");
}

#[test]
fn cells_take_a_region_weights_and_relaxation() {
    let folder = Folder::with(&[
        ("frame.wkt", FRAME),
        ("s.csv", "x,y,W\n0,3,8\n4,3,0\n"),
        ("bad.csv", "x,y,w\n0,0,1\n1,1,heavy\n"),
    ]);
    let cells = folder.features("voronoi s.csv --clip frame.wkt --weight w");
    assert_eq!(cells[0]["geometry"]["coordinates"].as_array().unwrap().len(), 2);
    assert!(
        cells[1]["geometry"]["coordinates"][0]
            .as_array()
            .unwrap()
            .iter()
            .all(|p| p[0] == 3.0 || p[0] == 4.0)
    );
    assert_eq!(folder.json("voronoi s.csv --clip frame.wkt")["area"], 15.0);

    let moved = &folder.features("voronoi s.csv --box 0,0,4,2 --lloyd 1")[1]["properties"];
    assert_eq!(*moved, json!({"x": "4", "y": "3", "W": "0", "site_x": 3.0, "site_y": 1.0}));
    folder.refuses(
        "voronoi bad.csv --weight w",
        1,
        "line 3: weight \"w\": \"heavy\" is not a number",
    );
    folder.refuses("voronoi s.csv --clip bad.csv", 1, "bad.csv: the region has no polygon");
    folder.refuses("voronoi s.csv --clip frame.wkt --box 0,0,1,1", 2, "cannot be used with");
}

#[test]
fn bad_shapes_are_refused_with_the_place_and_the_cause() {
    for (name, text, cause) in [
        (
            "a.wkt",
            "POINT (0 0)\nLINESTRING (0 0, 1 NaN)",
            "line 2: geometry 2: \"NaN\" is not a number",
        ),
        ("a.wkt", "POINT (0 1e50)", "out of range"),
        ("a.wkt", "POLYGON ((0 0, 1 0", "cut short"),
        ("a.wkt", &"GEOMETRYCOLLECTION (".repeat(9999), "nest"),
        ("a.poly", &FRAME_POLY.replace("8 8 5", "8 8 9"), "line 18: there is no vertex 9"),
        ("a.poly", "0 2 0 0\n0 0\n0\n", "there is none beside it"),
    ] {
        Folder::with(&[(name, text)]).refuses(&format!("arrange {name}"), 1, cause);
    }
}
