//! Files that other programs write. GDAL made the GeoPackage and the FlatGeobuf among the fixtures.

use std::io::{Read, Write};

use serde_json::json;

use crate::Folder;

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A table of one column, `v`. Each row starts with its mark of deletion.
fn dbase(language: u8, kind: u8, decimals: u8, rows: &[&[u8]]) -> Vec<u8> {
    let mut file = vec![0; 65];
    (file[0], file[4], file[8], file[10], file[29]) =
        (3, rows.len() as u8, 65, rows[0].len() as u8, language);
    (file[32], file[43], file[48], file[49], file[64]) =
        (b'v', kind, rows[0].len() as u8 - 1, decimals, b'\r');
    [file, rows.concat()].concat()
}

#[test]
fn the_files_of_gdal_keep_their_types_heights_and_system() {
    let folder = Folder::with_fixtures();
    for name in ["farm.gpkg.gz", "wells.fgb"] {
        let found = folder.json(&format!("convert {name}"));
        assert_eq!(found["crs"], "ETRS89 / UTM zone 32N (EPSG:25832)");
        let wells = folder.features(&format!("convert {name}"));
        let well = wells.iter().find(|well| well["properties"]["code"] == "Zoë").unwrap();
        assert_eq!(
            well["properties"],
            json!({"code": "Zoë", "depth": null, "pumps": null, "dry": true, "dug": null})
        );
        assert_eq!(well["geometry"]["coordinates"], json!([500004.0, 5300003.0, 412.5]));
        assert_eq!(
            (&found["columns"]["depth"], &found["columns"]["pumps"]),
            (&json!("real"), &json!("integer"))
        );
    }
    let whole = std::fs::read(folder.path("wells.fgb")).unwrap();
    folder.write("cut.fgb", &whole[..whole.len() - 9]);
    folder.refuses("convert cut.fgb", 1, "feature 2: the file is cut short");
}

#[test]
fn a_geopackage_offers_its_layers_and_is_not_written_over() {
    let folder = Folder::with_fixtures();
    let (packed, mut bytes) =
        (std::fs::File::open(folder.path("farm.gpkg.gz")).unwrap(), Vec::new());
    flate2::read::GzDecoder::new(packed).read_to_end(&mut bytes).unwrap();
    folder.write("farm.gpkg", bytes);
    folder.tells("voronoi farm.gpkg", r#""wells" is read; --layer picks one of "wells", "fields""#);
    assert_eq!(
        folder.json("voronoi farm.gpkg --clip farm.gpkg --clip-layer Fields")["area"],
        399.0
    );
    folder.refuses("voronoi farm.gpkg --layer ponds", 1, r#"one of "wells", "fields""#);
    folder.refuses("voronoi wells.fgb -o farm.gpkg", 1, "would replace its layers");

    // A change that is still in the log is read, and a view that never ends is refused.
    let database = rusqlite::Connection::open(folder.path("farm.gpkg")).unwrap();
    let changes = "PRAGMA journal_mode = WAL; DELETE FROM wells WHERE dry;
        CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT NULL AS geom FROM n WHERE i < 0;
        PRAGMA foreign_keys = OFF; INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 'POINT', -1, 0, 0)";
    database.execute_batch(changes).unwrap();
    assert_eq!(folder.json("convert farm.gpkg")["features"], 1);
    folder.refuses("convert farm.gpkg --layer endless", 1, "limit of work");
}

#[test]
fn a_dbase_table_is_trusted() {
    let folder = Folder::holding("a.wkt", "POINT (0 0) POINT (1 0) POINT (0 1)");
    folder.json("convert a.wkt -o a.shp");
    std::fs::remove_file(folder.path("a.cpg")).unwrap();
    for (table, values) in [
        (dbase(0, b'N', 2, &[b"    .50", b" 0012.5", b"  +3,25"]), json!([0.5, 12.5, 3.25])),
        (dbase(0, b'N', 0, &[b" 007", b" ***", b"    "]), json!([7, null, null])),
        (
            dbase(0, b'D', 0, &[b" 19980301", b" 00000000", b"         "]),
            json!(["1998-03-01", null, null]),
        ),
        (dbase(0, b'C', 0, &[b" 12", b" 13", b" 14"]), json!(["12", "13", "14"])),
        (dbase(0x57, b'C', 0, &[b" \xf8", b" a", b" b"]), json!(["ø", "a", "b"])),
        (dbase(0x64, b'C', 0, &[b" \x9d", b" a", b" b"]), json!(["Ł", "a", "b"])),
        (dbase(0xc9, b'C', 0, &[b" \xdf", b" a", b" b"]), json!(["Я", "a", "b"])),
    ] {
        folder.write("a.dbf", table);
        assert_eq!(
            json!(folder.column("voronoi a.shp --decimal comma --infer-types", "v")),
            values
        );
        assert_eq!(folder.notes("voronoi a.shp"), "");
    }

    folder.write("b.wkt", "POLYGON ((0 0, 1 0, 0 1, 0 0)) POLYGON ((5 0, 6 0, 5 1, 5 0))");
    folder.json("convert b.wkt -o b.shp");
    folder.write("b.dbf", dbase(0, b'C', 0, &[b"*a", b" b"]));
    assert_eq!(folder.column("arrange b.shp", "covered_by"), [json!([{"input": 1, "feature": 2}])]);
    folder.tells("arrange b.shp", "feature 1 is marked as deleted");
}

#[test]
fn an_archive_gives_the_file_that_is_meant() {
    let folder = Folder::with_fixtures();
    let part = |extension: &str| std::fs::read(folder.path(&format!("plots.{extension}"))).unwrap();
    let files = [
        ("read me.txt", &b"Plots"[..]),
        ("__MACOSX/gis/._plots.shp", b""),
        ("wells.csv", b"x,y\n1,?\n"),
        ("gis/plots.shp", &part("shp")),
        ("gis/PLOTS.DBF", &part("dbf")),
        ("gis/plots.cpg", &part("cpg")),
    ];
    folder.write("stdin", zipped(&files));
    assert_eq!(folder.features("voronoi -"), folder.features("voronoi plots.shp"));
    folder.refuses("voronoi - --layer wells", 1, "stdin: wells.csv: line 2");
    folder.write("a.zip", zipped(&[("agency.txt", b"a,b\nc,d\n"), ("stops.txt", b"x,y\n1,2\n")]));
    folder.refuses("voronoi a.zip", 1, r#"--layer picks one of "agency", "stops""#);
    folder.write("a.zip", zipped(&[("notes.pdf", b"")]));
    folder.refuses("voronoi a.zip", 1, "no file of a known format");
}

#[test]
fn kml_gives_its_placemarks() {
    let kml = r#"<?xml version="1.0" encoding="ISO-8859-2"?><kml xmlns:gx="x"><Document>
        <Schema><SimpleField name="n" type="int"/><SimpleField name="code" type="string"/></Schema>
        <Folder><name>a</name><Placemark><name>@ &amp; <![CDATA[<b>]]></name>
          <ExtendedData><SchemaData><SimpleData name="n">7</SimpleData><SimpleData name="code">8</SimpleData></SchemaData></ExtendedData>
          <MultiGeometry><Point><coordinates>1, 2, 0</coordinates></Point><Polygon>
          <innerBoundaryIs><LinearRing><coordinates>1,1 1,2 2,1 1,1</coordinates></LinearRing></innerBoundaryIs>
          <outerBoundaryIs><LinearRing><coordinates>0,0 9,0 0,9 0,0</coordinates></LinearRing></outerBoundaryIs>
          </Polygon></MultiGeometry></Placemark></Folder>
        <Folder><name>b</name><Placemark><gx:Track><gx:coord>0 0 0</gx:coord><gx:coord>1 1 0</gx:coord></gx:Track></Placemark></Folder>
        </Document></kml>"#;
    let bytes: Vec<u8> = kml.bytes().map(|byte| if byte == b'@' { 0xa3 } else { byte }).collect();
    let folder = Folder::holding(
        "a.kmz",
        zipped(&[("doc.kml", b"<kml><NetworkLink/></kml>"), ("layers/a.kml", &bytes)]),
    );
    let collection =
        "GEOMETRYCOLLECTION (POINT (1 2), POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1)))";
    assert_eq!(folder.shapes("a.kmz"), [collection, "LINESTRING (0 0, 1 1)"]);
    assert_eq!(folder.shapes("a.kmz --layer b"), ["LINESTRING (0 0, 1 1)"]);
    let first = folder.features("convert a.kmz --infer-types").swap_remove(0);
    assert_eq!(first["properties"], json!({"name": "Ł & <b>", "folder": "a", "n": 7, "code": "8"}));
}

#[test]
fn gpx_gives_its_waypoints_routes_and_tracks() {
    let gpx = r#"<gpx><wpt lat="2" lon="1"><ele>3</ele><name>007</name></wpt>
        <rte><rtept lat="0" lon="0"/><rtept lat="1" lon="0"/></rte>
        <trk><trkseg><trkpt lat="0" lon="0"/><trkpt lat="0" lon="1"/></trkseg><trkseg><trkpt lat="5" lon="5"/><trkpt lat="6" lon="6"/></trkseg></trk></gpx>"#;
    let folder = Folder::with(&[("a.txt", gpx), ("b.gpx", "<gpx>\n<wpt lat='x' lon='1'/></gpx>")]);
    assert_eq!(
        folder.shapes("a.txt"),
        ["POINT Z (1 2 3)", "LINESTRING (0 0, 0 1)", "MULTILINESTRING ((0 0, 1 0), (5 5, 6 6))"]
    );
    assert_eq!(
        folder.features("convert a.txt --layer waypoints")[0]["properties"],
        json!({"ele": 3.0, "name": "007"})
    );
    folder.refuses("convert b.gpx", 1, "line 2: feature 1: \"x\" is not a number");
}

#[test]
fn dxf_gives_its_entities() {
    let dxf = |entities: &str| {
        format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF").replace(' ', "\n")
    };
    let corners = |points: &[[i32; 2]]| {
        String::from_iter(points.iter().map(|[x, y]| format!(" 10 {x} 20 {y}")))
    };
    let (outline, hole) = (corners(&[[0, 0], [9, 0], [0, 9]]), corners(&[[1, 1], [1, 2], [2, 1]]));
    for (entities, shape) in [
        ("0 POINT 10 1 20 2 30 3".into(), "POINT Z (1 2 3)"),
        ("0 LINE 10 1 20 2 30 0 11 3 21 4 31 0".into(), "LINESTRING (1 2, 3 4)"),
        (format!("0 LWPOLYLINE 70 1{outline}"), "POLYGON ((0 0, 9 0, 0 9, 0 0))"),
        ("0 LWPOLYLINE 38 5 10 1 20 2 10 3 20 4 230 -1".into(), "LINESTRING Z (-1 2 -5, -3 4 -5)"),
        (
            "0 POLYLINE 70 8 0 VERTEX 10 1 20 2 30 3 0 VERTEX 10 4 20 5 30 6 0 SEQEND".into(),
            "LINESTRING Z (1 2 3, 4 5 6)",
        ),
        (
            format!("0 HATCH 10 0 20 0 92 2{hole} 92 3{outline} 75 0 10 7 20 7"),
            "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1))",
        ),
    ] {
        assert_eq!(Folder::holding("a.txt", dxf(&entities)).shapes("a.txt"), [shape]);
    }

    // The second side bulges to a half circle below the triangle's base.
    let bulging =
        "0 LWPOLYLINE 8 caf\\U+00E9 70 1 10 0 20 1 10 -1 20 0 42 1 10 1 20 0 0 INSERT 0 POINT 67 1";
    let folder = Folder::holding("a.dxf", dxf(bulging));
    let area = folder.json("arrange a.dxf")["area"].as_f64().unwrap();
    assert!((area - 1.0 - std::f64::consts::FRAC_PI_2).abs() < 2e-3, "{area}");
    assert_eq!(folder.column("convert a.dxf", "layer"), ["café"]);
    folder.tells("arrange a.dxf", "not read: 1 INSERT, 1 in paper space");
}

#[test]
fn topojson_may_be_quantized_and_have_several_objects() {
    let topology = r#"{"type":"Topology","transform":{"scale":[0.5,2],"translate":[10,0]},
        "arcs":[[[0,0],[2,0],[0,1]],[[0,0],[2,1]]],"objects":{
        "land":{"type":"GeometryCollection","geometries":[{"type":"Polygon","arcs":[[0,-2]],"id":7}]},
        "town":{"type":"Point","coordinates":[2,2]}}}"#;
    let folder = Folder::holding("a.json", topology);
    assert_eq!(folder.shapes("a.json"), ["POLYGON ((10 0, 11 0, 11 2, 10 0))"]);
    assert_eq!(folder.shapes("a.json --layer town"), ["POINT (11 4)"]);
    assert_eq!(folder.features("convert a.json")[0]["id"], 7);
}

#[test]
fn the_dialects_of_postgis_are_read() {
    for (geometry, shape) in [
        ("SRID=4326;POINT(1 2 3)", "POINT Z (1 2 3)"),
        ("POINTM(1 2 3)", "POINT (1 2)"),
        ("MULTIPOINT(1 2,3 4)", "MULTIPOINT ((1 2), (3 4))"),
        ("MULTICURVE(COMPOUNDCURVE((0 0,1 1),(1 1,2 0)))", "LINESTRING (0 0, 1 1, 2 0)"),
        ("01010000A0E6100000000000000000F03F00000000000000400000000000000840", "POINT Z (1 2 3)"),
        ("\\x00000007d13ff000000000000040000000000000004008000000000000", "POINT (1 2)"),
        (r#"{""type"":""Point"",""coordinates"":[1,2]}"#, "POINT (1 2)"),
    ] {
        let folder = Folder::holding("t.csv", format!("id,geom\n1,\"{geometry}\"\n"));
        assert_eq!(folder.shapes("t.csv"), [shape], "{geometry}");
    }
}

#[test]
fn a_poly_finds_its_node_and_a_face_may_go_over_lines() {
    let folder = Folder::with(&[
        ("a.poly", "0 2 0 0\n3 0\n1 1 2\n2 2 3\n3 3 1\n0\n"),
        ("a.node", "3 2 0 0\n1 0 0\n2 4 0\n3 0 4\n"),
        ("a.off", "OFF\n3 1 0\n0 0\n0\n1 0 0\n0 1 0\n3 0\n1\n2 255 0 0\n"),
    ]);
    assert_eq!(folder.json("delaunay a.poly --constrained --inside")["area"], 8.0);
    folder.refuses("delaunay a.poly -o a.ele", 1, "would replace this input");
    assert_eq!(folder.json("info a.off")["edges"], 3);
}
