//! Shapes, types, heights and coordinate systems on their way through each format.

use serde_json::{Value, json};

use crate::Folder;

const FORMATS: [&str; 7] = ["gpkg", "fgb", "shp", "zip", "geojson", "geojsonl", "geojsons"];

const UTM_32: &str = "ETRS89 / UTM zone 32N (EPSG:25832)";

/// As ESRI spells them: without codes, and with names of its own.
const ESRI_UTM_32: &str = r#"PROJCS["ETRS_1989_UTM_Zone_32N",GEOGCS["GCS_ETRS_1989",DATUM["D_ETRS_1989",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#;
const ESRI_WGS_84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

const SHIFTED_TO_WGS_84: &str = r#"GEOGCS["ED50",DATUM["European_Datum_1950",SPHEROID["International 1924",6378388,297],TOWGS84[-87,-98,-121,0,0,0,0]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"#;

#[test]
fn shapes_read_back_from_every_format() {
    let flat = [
        &["POINT (0.1 1e-7)", "POINT (3 4)"][..],
        &["MULTIPOINT ((1 2), (3 4))", "POINT (5 6)"],
        &["LINESTRING (0 0, 1 1)", "MULTILINESTRING ((1 1, 2 0, 3 3), (5 5, 6 6))"],
        &[
            "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 1 8, 8 8, 8 1, 1 1))",
            "MULTIPOLYGON (((2 2, 7 2, 7 7, 2 2), (5 3, 6 4, 6 3, 5 3)), ((20 0, 21 0, 20 1, 20 0)))",
        ],
    ];
    let high = [
        &["POINT Z (1 2 3)"][..],
        &["MULTIPOINT Z ((1 2 3), (3 4 -5))"],
        &["LINESTRING Z (0 0 1, 0 0 2, 1 1 3)"],
        &["POLYGON Z ((0 0 1, 9 0 2, 9 9 3, 0 0 1), (5 1 4, 6 2 5, 6 1 6, 5 1 4))"],
    ];
    for (shapes, is_flat) in
        flat.map(|shapes| (shapes, true)).into_iter().chain(high.map(|shapes| (shapes, false)))
    {
        let folder = Folder::holding("a.wkt", shapes.join("\n"));
        for extension in FORMATS.into_iter().chain(["csv"]).chain(is_flat.then_some("topojson")) {
            folder.json(&format!("convert a.wkt -o b.{extension}"));
            assert_eq!(folder.shapes(&format!("b.{extension}")), shapes, "{extension}");
        }
    }
}

#[test]
fn types_and_the_system_read_back_from_every_format() {
    let full = json!({"text": "007 Zoë \"", "small": -7, "large": 1_u64 << 40, "real": 1e-7,
        "truth": false, "day": "1998-03-01", "time": "1998-03-01T12:30:00Z"});
    let mut empty: Value =
        full.as_object().unwrap().keys().map(|name| (name, Value::Null)).collect();
    // A shapefile cannot tell no text from empty text.
    (empty["text"], empty["time"]) = (json!(""), full["time"].clone());
    let features = [&full, &empty].map(|properties| {
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [1, 2]}})
    });
    let folder = Folder::holding("a.json", json!(features).to_string());
    for extension in FORMATS.into_iter().chain(["topojson"]) {
        folder.json(&format!("convert a.json --crs 25832 -o b.{extension}"));
        let (line, found) =
            (format!("convert b.{extension}"), folder.json(&format!("convert b.{extension}")));
        let time = if ["shp", "zip"].contains(&extension) { "text" } else { "datetime" };
        let columns = json!({"text": "text", "small": "integer", "large": "integer", "real": "real",
            "truth": "boolean", "day": "date", "time": time});
        assert_eq!((&found["columns"], &found["crs"]), (&columns, &json!(UTM_32)), "{extension}");
        let again = folder.features(&line);
        assert_eq!(
            [&again[0]["properties"], &again[1]["properties"]],
            [&full, &empty],
            "{extension}"
        );
    }
    folder.json("delaunay a.json --crs 25832 -o b.graphml");
    for text in [r#""large" attr.type="long""#, r#""truth" attr.type="boolean""#, ">EPSG:25832<"] {
        assert!(folder.read("b.graphml").contains(text), "{text}");
    }
    folder.json("delaunay a.json --crs 25832 -o b.panework");
    assert_eq!(folder.json("convert b.panework")["crs"], UTM_32);
    folder.tells("convert a.json --crs 25832 -o b.csv", "no place for the coordinate system");
}

#[test]
fn a_system_is_neither_lost_nor_guessed() {
    let region = "POLYGON ((400000 0, 600000 0, 600000 9, 400000 0))";
    let folder = Folder::with(&[
        ("utm.csv", "x,y\n500000,1\n"),
        ("degrees.csv", "lon,lat\n9,48\n"),
        ("plain.geojson", r#"{"type":"Point","coordinates":[9,48]}"#),
        ("region.wkt", &format!("SRID=25832;{region}")),
        ("other.wkt", &format!("SRID=32632;{region}")),
        ("esri.prj", ESRI_UTM_32),
        ("wgs.prj", ESRI_WGS_84),
        ("shifted.prj", SHIFTED_TO_WGS_84),
    ]);
    let crs_of = |line: &str| {
        folder.json(&format!("{line} -o out.gpkg"));
        folder.json("convert out.gpkg")["crs"].clone()
    };
    assert_eq!(crs_of("voronoi utm.csv --clip region.wkt"), UTM_32);
    assert_eq!(crs_of("arrange utm.csv region.wkt"), UTM_32);
    assert_eq!(crs_of("voronoi degrees.csv"), Value::Null);
    assert_eq!(crs_of("voronoi degrees.csv --clip region.wkt"), Value::Null);
    assert_eq!(crs_of("voronoi plain.geojson"), "WGS 84 (EPSG:4326)");
    assert_eq!(crs_of("voronoi degrees.csv --crs wgs.prj"), "GCS_WGS_1984 (EPSG:4326)");
    assert_eq!(crs_of("voronoi degrees.csv --crs shifted.prj"), "ED50");

    folder.tells(
        "voronoi degrees.csv --clip region.wkt",
        "longitude and latitude and the other in ETRS89",
    );
    folder.tells("arrange plain.geojson utm.csv", "too large for degrees");
    folder.tells("arrange utm.csv region.wkt other.wkt", "EPSG:32632");
    folder.tells("voronoi utm.csv --crs esri.prj --clip other.wkt", "EPSG:32632");
    assert_eq!(folder.notes("voronoi utm.csv --crs esri.prj --clip region.wkt"), "");
    folder.tells("convert region.wkt --crs EPSG:4326", "--crs is not used");
    folder.refuses("convert utm.csv --crs Mercator", 2, "not a coordinate system");
}

#[test]
fn heights_reach_the_result_or_the_user_is_told() {
    // The plane z = 1 + x + 2y, with two lines that cross.
    let lines = "LINESTRING (0 0 1, 4 4 13)\nLINESTRING (0 4 9, 4 0 5)\nPOINT (9 1 12)";
    let folder = Folder::with(&[
        ("a.wkt", lines),
        ("t.csv", "x,y,h\n0,0,5\n1,0,6\n0,1,7\n"),
        ("b.wkt", "POINT (0 0)"),
    ]);
    for line in ["delaunay a.wkt", "delaunay a.wkt --constrained --max-area 0.3"] {
        for triangle in folder.features(line) {
            let rings: Vec<Vec<[f64; 3]>> =
                serde_json::from_value(triangle["geometry"]["coordinates"].clone()).unwrap();
            assert!(
                rings[0].iter().all(|[x, y, z]| (1.0 + x + 2.0 * y - z).abs() < 1e-12),
                "{rings:?}"
            );
        }
    }
    assert!(json!(folder.features("arrange a.wkt")).to_string().contains("[2.0,2.0,7.0]"));
    assert_eq!(folder.column("voronoi t.csv --z h", "site_z"), [5.0, 6.0, 7.0]);
    for (name, text) in
        [("o.obj", "v 1 0 6\n"), ("o.node", "3 2 1 0\n1 0 0 5\n"), ("o.graphml", r#""z">7<"#)]
    {
        folder.json(&format!("delaunay t.csv --z h -o {name}"));
        assert!(folder.read(name).contains(text), "{}", folder.read(name));
    }
    folder.json("delaunay t.csv --z h -o o.panework");
    assert_eq!(folder.shapes("o.panework")[1], "POINT Z (1 0 6)");
    for line in
        ["steiner a.wkt -o o.wkt", "arrange a.wkt b.wkt -o o.wkt", "delaunay a.wkt -o o.topojson"]
    {
        folder.tells(line, "without heights");
    }
}

#[test]
fn topojson_has_each_border_once() {
    let rows = (0..60).map(|i| format!("{},{}\n", i * 37 % 101, i * 53 % 103));
    let folder = Folder::holding("t.csv", format!("x,y\n{}", String::from_iter(rows)));
    let area = folder.json("voronoi t.csv -o o.topojson")["area"].as_f64().unwrap();
    let again = folder.json("arrange o.topojson");
    assert!(again["faces"] == 60 && (again["area"].as_f64().unwrap() - area).abs() < 1e-9);
    let topology: Value = serde_json::from_str(&folder.read("o.topojson")).unwrap();
    let sides =
        topology["arcs"].as_array().unwrap().iter().map(|arc| arc.as_array().unwrap().len() - 1);
    assert_eq!(again["edges"], sides.sum::<usize>());
}

#[test]
fn what_a_shapefile_cannot_hold_is_told_and_no_file_is_lost() {
    let table = format!("wkt,population_1990,population_2000\nPOINT (0 0),{},b\n", "é".repeat(200));
    let mixed = "POLYGON ((0 0, 1 0, 0 1, 0 0)) LINESTRING (5 5, 6 6) POINT (9 9)";
    let folder = Folder::with(&[("t.csv", &table), ("m.wkt", mixed), ("taken_lines.shp", "work")]);
    folder.tells("convert t.csv --crs 25832 -o o.shp", r#""population_2000" as "populati_2""#);
    assert_eq!(folder.column("convert o.shp", "population"), ["é".repeat(127)]);
    folder.tells("convert t.csv -o o.shp", "254 bytes");
    assert!(!folder.path("o.prj").exists());

    folder.tells("arrange m.wkt -o m.shp", "the lines are in m_lines.shp");
    assert_eq!(folder.shapes("m_points.shp"), ["POINT (9 9)"]);
    folder.refuses("arrange m_lines.shp -o m.shp", 1, "would replace this input");
    folder.refuses("arrange m.wkt -o taken.shp", 1, "would replace this file");
    assert_eq!(folder.read("taken_lines.shp"), "work");
}

#[test]
fn each_of_many_holes_goes_to_its_own_outline() {
    let square = |x: i32, size: i32| {
        format!("({x} {x}, {far} {x}, {far} {far}, {x} {far}, {x} {x})", far = x + size)
    };
    let nested = (0..40)
        .map(|i| format!("({}, {})", square(2 * i, 200 - 4 * i), square(2 * i + 1, 198 - 4 * i)));
    let folder =
        Folder::holding("a.wkt", format!("MULTIPOLYGON ({})", Vec::from_iter(nested).join(", ")));
    folder.json("convert a.wkt -o a.shp");
    assert_eq!(folder.shapes("a.shp"), folder.shapes("a.wkt"));
}

#[test]
fn what_an_output_lacks_or_renames_is_never_lost_unseen() {
    let track = r#"<gpx><trk><trkseg><trkpt lat="1" lon="1"><ele>1</ele></trkpt><trkpt lat="2" lon="2"/></trkseg></trk>
        <trk><trkseg><trkpt lat="5" lon="5"/></trkseg></trk></gpx>"#;
    let folder =
        Folder::with(&[("t.csv", "lon,lat,x,site_x\n7,51,500,a\n8,52,600,b\n"), ("a.gpx", track)]);
    folder.tells("convert a.gpx -o o.gpkg", "without heights");
    assert_eq!(folder.shapes("o.gpkg"), ["LINESTRING (1 1, 2 2)", "POINT (5 5)"]);
    folder.tells("voronoi t.csv --lloyd 1 -o o.csv", "\"site_x\" is replaced");
    folder.json("delaunay t.csv -o o.graphml");
    assert!(
        folder.read("o.graphml").contains("data_x") && folder.read("o.graphml").contains(">600<")
    );

    folder.tells("convert t.csv --crs EPSG:8857 -o o.shp", "there is no .prj");
    folder.tells("convert t.csv --crs ESRI:102003 -o o.gpkg", "no definition of ESRI:102003");
    folder.write("new.prj", r#"PROJCRS["NAD83 / New York Long Island (ftUS)",ID["EPSG",2263]]"#);
    folder.json("convert t.csv --crs new.prj -o o.shp");
    assert!(folder.read("o.prj").starts_with("PROJCS["));
}
