use serde_json::json;

use crate::Folder;

const TOWNS: &str = "code,Latitude,Longitude\n007,0,0\n<b>&,0,4\n\"a, \"\"b\"\"\",3,0\n007,0,0\n";

#[test]
fn every_format_gives_the_same_triangle() {
    let files = [
        ("towns.csv", TOWNS),
        ("windows.csv", "\u{feff} X ;Y\r\n\r\n0;0\r\n4;0\r\n;\r\n0;3\r\n"),
        ("bare.txt", "0\t0\r4\t0\r0\t3"),
        ("spaced.txt", "0 0\n4 0\n0 3\n"),
        ("points.txt", "SRID=4326;multipoint z ((0 0 1), (4 0 1))\nPOINT EMPTY\nPOINT (0 3)"),
        ("poly.txt", "3 2\n1 0 0\n2 4 0\n3 0 3\n1 0\n1 1 2\n0\n"),
        ("pairs.JSON", "[[0,0],[4,0,9],[0,3]]"),
        ("shape.geojson", r#"{"coordinates":[[[0,0],[4,0],[0,3],[0,0]]],"type":"Polygon"}"#),
        ("mesh.node", "# three\n3 2 1 1\n1 0 0 5.5 1\n2 4 0 0 1 # east\n\n3 0 3 0 0\n"),
        ("stdin", "3 2 0 0\n0 0 0\n1 4 0\n2 0 3\n"),
    ];
    let folder = Folder::with(&files);
    for name in files.map(|file| file.0.replace("stdin", "-")) {
        let mut figures = folder.json(&format!("delaunay {name}"));
        assert!(figures.as_object_mut().unwrap().remove("seconds").unwrap().is_f64());
        let skipped = figures.as_object_mut().unwrap().remove("skipped");
        assert_eq!(skipped, (name == "points.txt").then_some(json!(1)));
        assert_eq!(
            figures,
            json!({"vertices": 3, "edges": 3, "triangles": 1, "hull": 3, "area": 6.0}),
            "{name}"
        );
    }
}

#[test]
fn cells_come_in_row_order_with_their_attributes() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    let cells = folder.features("voronoi towns.csv --box -1,-1,1.5,1");
    let codes: Vec<_> = cells.iter().map(|cell| &cell["properties"]["code"]).collect();
    assert_eq!(codes, ["007", "<b>&", "a, \"b\"", "007"]);
    assert_eq!(cells[0]["geometry"]["coordinates"][0].as_array().unwrap().len(), 5);
    assert_eq!(cells[0], cells[3]);
    assert!(cells[1]["geometry"].is_null());
    assert!((folder.json("voronoi towns.csv")["area"].as_f64().unwrap() - 4.8 * 3.8).abs() < 1e-12);
}

#[test]
fn geojson_properties_and_ids_keep_their_spelling() {
    let properties = r#""id":7,"properties":{"z":1.10,"a":[null,123456789012345678901234567890]}"#;
    let feature = format!(
        r#"{{"type":"Feature",{properties},"geometry":{{"type":"Point","coordinates":[1,2]}}}}"#
    );
    let folder = Folder::with(&[("one.geojson", &feature)]);
    folder.features("voronoi one.geojson");
    assert!(folder.read("out.geojson").contains(properties));
}

#[test]
fn text_stays_text_in_a_picture() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    folder.json("voronoi towns.csv -o cells.svg");
    let picture = folder.read("cells.svg");
    assert!(picture.contains("code: &lt;b&gt;&amp;"));
    assert_eq!((picture.matches("<path").count(), picture.matches("<circle").count()), (4, 4));
}

#[test]
fn columns_can_be_named() {
    let folder = Folder::with(&[("t.csv", "x,y,e,n\n0,0,0,0\n0,0,2,0\n0,0,0,2\n")]);
    assert_eq!(folder.json("delaunay t.csv --x e --y N")["area"], 2.0);
    folder.refuses("delaunay t.csv --x east", 1, "no column \"east\"");
}

#[test]
fn a_bad_value_names_its_line_and_leaves_the_output_alone() {
    for word in ["NaN", "inf", "1e999", "1e41", "1e-999", "north", ""] {
        let files = [
            ("a.csv", format!("n,x,y\r\n\"two\r\nlines\",0,0\r\n\r\nc,1,{word}\r\n")),
            ("a.node", format!("# comment\n2 2 0 0\n1 0 0\n\n2 1 {word}\n")),
            ("a.json", format!("[\n[0,0],\n\n[1,\n{word}]]")),
        ];
        for (name, text) in files {
            let folder = Folder::with(&[(name, &text), ("old.svg", "earlier work")]);
            folder.refuses(&format!("voronoi {name} -o old.svg"), 1, &format!("{name}: line 5: "));
            assert_eq!(folder.read("old.svg"), "earlier work");
        }
    }
}

#[test]
fn damaged_files_are_refused_with_the_cause() {
    let nested = r#"{"type":"GeometryCollection","geometries":["#.repeat(200) + &"]}".repeat(200);
    for (name, text, cause) in [
        ("a.csv", "", "empty"),
        ("a.csv", "a,b\n1,2\n", "--x and --y"),
        ("a.csv", "x,y\n1,5,2,5\n", "line 2: the row has 4 fields"),
        ("a.csv", "x,y,n\n1,2,\"open\n3,4,b\n", "line 2: a quote is never closed"),
        ("a.csv", "x,y,n\n0,0,\"Al\n1,1,Bo\n2,0,\"Cy\"\n", "line 2: text follows a closing quote"),
        ("a.csv", "0,nan\n1,1\n", "\"nan\" is not a number"),
        ("a.node", "4000000000 2 0 0\n1 0 0\n", "the file has 1"),
        ("a.geojson", "{\"type\":\"MultiPoint\",\"coordinates\":[[0,", "cut short"),
        ("a.geojson", &nested, "nest"),
    ] {
        Folder::with(&[(name, text)]).refuses(&format!("delaunay {name}"), 1, cause);
    }
}

#[test]
fn bad_usage_exits_with_2_and_a_failed_write_with_1() {
    let folder = Folder::with(&[("towns.csv", TOWNS)]);
    folder.refuses("voronoi towns.csv --box 1,1,0,0", 2, "X0 < X1");
    folder.refuses("voronoy", 2, "neither a command nor a file");
    folder.refuses("voronoi towns.csv -o cells.doc", 1, ".geojson, .wkt, .csv, .svg");
    folder.refuses("voronoi towns.csv -o missing/cells.svg", 1, "cannot write");
}
