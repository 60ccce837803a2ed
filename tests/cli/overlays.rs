//! `overlay`, `dissolve`, `--snap`, `--fill`, and the attributes that `arrange` writes.

use serde_json::{Value, json};

use super::Folder;

const FIELDS: &str = "name,crop,wkt
north,rye,\"POLYGON ((0 2, 4 2, 4 4, 0 4, 0 2))\"
south,rye,\"POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))\"
east,oats,\"POLYGON ((4 0, 6 0, 6 4, 4 4, 4 0))\"
";

const FLOOD: &str = r#"{"type": "Feature", "id": 7, "properties": {"name": "May", "depth": 0.5},
  "geometry": {"type": "Polygon", "coordinates": [[[3, 1], [7, 1], [7, 2], [3, 2], [3, 1]]]}}"#;

const TWICE: &str = "name,wkt\nMoor,\"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0, 4 0, 4 4, 0 4, 0 0))\"\n";

fn farm() -> Folder {
    Folder::with(&[("fields.csv", FIELDS), ("flood.geojson", FLOOD), ("twice.csv", TWICE)])
}

fn properties(features: Vec<Value>) -> Vec<Value> {
    features.into_iter().map(|feature| feature["properties"].clone()).collect()
}

#[test]
fn an_overlay_has_a_feature_for_each_pair_with_the_attributes_of_both() {
    let folder = farm();
    for (keep, features, area) in
        [("intersection", 2, 3.0), ("union", 6, 25.0), ("difference", 3, 21.0), ("xor", 4, 22.0)]
    {
        let figures = folder.json(&format!("overlay fields.csv flood.geojson --keep {keep}"));
        assert_eq!((&figures["features"], &figures["area"]), (&json!(features), &json!(area)));
    }
    let features = folder.features("overlay fields.csv flood.geojson --keep union");
    assert_eq!(features[4]["geometry"]["type"], "MultiPolygon");
    let written = properties(features);
    assert_eq!(
        written[1],
        json!({"name": "south", "crop": "rye", "id": 7, "name_2": "May", "depth": 0.5})
    );
    assert_eq!(
        written[5],
        json!({"name": null, "crop": null, "id": 7, "name_2": "May", "depth": 0.5})
    );
}

#[test]
fn an_overlay_fits_every_format_of_polygons() {
    let folder = farm();
    for extension in ["gpkg", "shp", "fgb", "csv", "topojson"] {
        folder.json(&format!(
            "overlay fields.csv flood.geojson --keep intersection -o wet.{extension}"
        ));
        assert_eq!(folder.column(&format!("convert wet.{extension}"), "name_2"), ["May", "May"]);
    }
    folder.json("overlay fields.csv flood.geojson --keep intersection -o wet.panework");
    assert_eq!(folder.json("info wet.panework")["windows"], 3);
}

#[test]
fn names_never_collide_and_bare_shapes_are_numbered() {
    let square = "\"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))\"";
    let table = format!("a,a_2,wkt\nx,y,{square}\n");
    let folder = Folder::with(&[("t.csv", &table), ("bare.wkt", square.trim_matches('"'))]);
    let both = properties(folder.features("overlay t.csv t.csv --keep union"));
    assert_eq!(both, [json!({"a": "x", "a_2": "y", "a_3": "x", "a_2_2": "y"})]);
    let bare = properties(folder.features("overlay bare.wkt bare.wkt --keep union"));
    assert_eq!(bare, [json!({"feature": 1, "feature_2": 1})]);
}

#[test]
fn a_dissolve_has_a_feature_for_each_value() {
    let folder = farm();
    let features = folder.features("dissolve fields.csv --by CROP");
    assert_eq!(features[0]["geometry"]["type"], "Polygon");
    assert_eq!(properties(features), [json!({"crop": "rye"}), json!({"crop": "oats"})]);
    assert_eq!(folder.json("dissolve fields.csv --by crop --by name")["features"], 3);
    let all = folder.json("dissolve fields.csv");
    assert_eq!((&all["features"], &all["area"]), (&json!(1), &json!(24.0)));
    folder.refuses("dissolve fields.csv --by soil", 1, r#"no such column among "name", "crop""#);
}

#[test]
fn values_are_grouped_by_what_they_mean() {
    let feature = |(x, properties): (usize, &str)| {
        let ring = json!([[[x, 0], [x + 1, 0], [x + 1, 1], [x, 0]]]);
        format!(
            r#"{{"type":"Feature","properties":{properties},"geometry":{{"type":"Polygon","coordinates":{ring}}}}}"#
        )
    };
    let values = [r#"{"v":1}"#, r#"{"v":null}"#, r#"{"v":1.0}"#, "{}", r#"{"v":2.5}"#];
    let lines: Vec<String> = values.into_iter().enumerate().map(feature).collect();
    let folder = Folder::holding("v.geojsonl", lines.join("\n"));
    let found: Vec<_> =
        folder.column("dissolve v.geojsonl --by v", "v").iter().map(Value::as_f64).collect();
    assert_eq!(found, [Some(1.0), None, Some(2.5)]);
}

#[test]
fn what_is_no_polygon_is_told_of_or_refused() {
    let folder = farm();
    folder.write("road.wkt", "LINESTRING (0 0, 9 9)");
    folder.write("mixed.wkt", "POINT (1 1)\nPOLYGON ((0 0, 1 0, 1 1, 0 0))");
    folder.refuses(
        "overlay fields.csv road.wkt --keep union",
        1,
        "road.wkt: there are no polygons",
    );
    folder.tells("dissolve mixed.wkt", "the points and lines of 1 feature are left out");
    folder.refuses("overlay fields.csv flood.geojson", 2, "--keep");
    folder.refuses("arrange fields.csv --snap -1", 2, "the distance must be 0, or from");
    folder.refuses("overlay - - --keep xor", 1, "only one of A and B");
}

#[test]
fn a_corner_on_a_side_gives_rings_without_spikes() {
    let triangles = "POLYGON ((0 0, 3 1, 0 4, 0 0))\nPOLYGON ((1.2 0.4, 2 -2, 4 0.1, 1.2 0.4))";
    let folder = Folder::holding("t.wkt", triangles);
    assert!(folder.column("arrange t.wkt", "area").iter().all(|area| area.as_f64() > Some(0.0)));
    assert_eq!(folder.notes("convert out.geojson"), "");
}

#[test]
fn snapping_closes_slivers_and_names_what_it_takes() {
    let plots = "name,wkt
west,\"POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0))\"
east,\"POLYGON ((5.004 0, 9 0, 9 5, 4.997 5, 5.004 0))\"
well,\"POLYGON ((2 2, 2.001 2, 2 2.001, 2 2))\"
";
    let folder = Folder::holding("plots.csv", plots);
    assert_eq!(folder.json("arrange plots.csv")["faces"], 4);
    let snapped = folder.json("arrange plots.csv --snap 0.01");
    // Six corners stay, and so does the place where the two borders crossed.
    assert_eq!([&snapped["faces"], &snapped["vertices"]], [2, 7]);
    assert_eq!(snapped["area"], 45.0);
    for command in ["arrange plots.csv", "dissolve plots.csv --by name"] {
        folder.tells(&format!("{command} --snap 0.01"), "no area is left of feature 3 (\"well\")");
    }
}

#[test]
fn hairlines_bring_up_the_tolerance() {
    let above = "POLYGON ((0 0, 3 1, 0 4, 0 0))";
    let below = "POLYGON ((0 0, 3 0, 3 1, 0.9 0.29999999999, 0 0))";
    let folder = Folder::holding("t.wkt", format!("{above}\n{below}"));
    folder.tells(
        "dissolve t.wkt",
        "1 hairline sliver is left where borders nearly coincide; --snap 1e-7",
    );
    assert_eq!(folder.notes("dissolve t.wkt --snap 1e-7 -o one.wkt"), "");
    assert_eq!(folder.read("one.wkt").matches('(').count(), 2);
}

#[test]
fn an_invalid_polygon_is_named_and_filled_by_the_rule() {
    let folder = farm();
    folder.write("sites.csv", "x,y\n1,1\n3,3\n");
    let commands = [
        "delaunay twice.csv --constrained --inside",
        "dissolve twice.csv",
        "overlay twice.csv fields.csv --keep intersection",
    ];
    for command in commands {
        folder.tells(
            command,
            "twice.csv: feature 1 (\"Moor\") is not a valid polygon: its boundary runs",
        );
        assert_eq!(folder.json(command)["area"], 0.0);
        assert_eq!(folder.json(&format!("{command} --fill nonzero"))["area"], 16.0);
    }
    assert_eq!(folder.json("voronoi sites.csv --clip twice.csv --fill nonzero")["area"], 16.0);
    assert_eq!(folder.column("arrange twice.csv", "covered_by"), [json!([])]);
    assert_ne!(folder.column("arrange twice.csv --fill nonzero", "covered_by"), [json!([])]);
}

#[test]
fn convert_repairs_on_request_and_keeps_heights() {
    let folder = Folder::holding("bow.wkt", "POLYGON Z ((0 0 0, 2 2 4, 2 0 4, 0 2 0, 0 0 0))");
    folder.tells("convert bow.wkt", "crosses itself at (1, 1)");
    assert!(folder.shapes("bow.wkt")[0].starts_with("POLYGON Z"));
    let repaired = &folder.shapes("bow.wkt --fill even-odd")[0];
    assert!(repaired.starts_with("MULTIPOLYGON Z") && repaired.contains("1 1 2"), "{repaired}");
    assert_eq!(folder.notes("convert shapes.wkt"), "");
}

#[test]
fn faces_have_the_attributes_of_their_covers_on_request() {
    let folder = farm();
    assert!(folder.column("arrange fields.csv flood.geojson", "name").iter().all(Value::is_null));
    let faces = properties(folder.features("arrange fields.csv flood.geojson --attributes"));
    let wet: Vec<_> = faces.iter().filter(|face| face["name_2"] == "May").collect();
    let area_of = |name: Value| &wet.iter().find(|face| face["name"] == name).unwrap()["area"];
    assert_eq!([json!("south"), json!("east"), Value::Null].map(area_of), [1.0, 2.0, 1.0]);
}

#[test]
fn lines_and_isolated_points_keep_their_attributes() {
    let folder = farm();
    folder.write("roads.csv", "name,area,wkt\nLane,B,\"LINESTRING (-1 1, 4 1)\"\n");
    folder.write("wells.csv", "name,x,y\nOld,1,3\n");
    let others = |line: &str| {
        let mut features = folder.features(line);
        features.retain(|feature| feature["geometry"]["type"] != "Polygon");
        properties(features)
    };
    let lane = json!({"name": "Lane", "area_2": "B", "drawn_by": [{"input": 2, "feature": 1}]});
    let written = others("arrange fields.csv roads.csv wells.csv");
    assert_eq!((written.len(), &written[0], &written[1]["name"]), (2, &lane, &json!("Old")));
    assert_eq!(others("arrange fields.csv roads.csv --lines --snap 0.1"), [lane.clone(), lane]);
}

#[test]
fn heights_and_the_coordinate_system_come_along() {
    let slope = "POLYGON Z ((0 0 0, 4 0 8, 4 4 8, 0 4 0, 0 0 0))";
    let folder = Folder::with(&[
        ("a.wkt", slope),
        ("b.wkt", "POLYGON Z ((1 -1 2, 5 -1 10, 5 5 10, 1 5 2, 1 -1 2))"),
    ]);
    folder.json("overlay a.wkt b.wkt --keep difference --crs EPSG:25832 -o rest.fgb");
    assert!(folder.json("convert rest.fgb")["crs"].as_str().unwrap().contains("25832"));
    assert!(folder.shapes("rest.fgb")[0].contains("1 4 2"));
}
