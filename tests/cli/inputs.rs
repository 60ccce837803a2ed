//! Files as people save them. Unless a test says otherwise, each holds (0, 0), (4.5, 0) and (0, 2).

use serde_json::json;

use crate::Folder;

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_table_reads_the_same_however_it_is_laid_out() {
    for table in [
        "code,x,y\n007,0,0\nb,4.5,0\nc,0,2",
        "code;x;y\r\n007;0;0\r\nb;4,5;0\r\nc;0;2\r\n",
        "code\ty\tx\r007\t0\t0\rb\t0\t4,5\rc\t2\t0\r",
        "code    x   y\n007     0   0\nb     4.5   0\nc       0   2\n",
        "code, X , Y\n007, 0, 0\nb, \"4,5\", 0\nc, 0, 2\n",
        "Wells, as x and y\n\n# surveyed \"twice\ncode,Northing (m),Easting (m)\n007,0,0\n,,\nb,0,4.5\n# end\nc,2,0\n",
        "sep=;\ncode;LAT;Long\n007;0;0\nb;0;4.5\nc;2;0\n",
        "# code x y\n007 0 0\nb 4.5 0\nc 0 2\n",
        "code,POINT_X,POINT_Y,\n007,0,0,\nb,4.5e0,0,\nc,-0,+2,\n",
        "code,geom\n007,SRID=1;POINT(0 0)\nb,SRID=1;POINT(4.5 0)\nc,SRID=1;POINT(0 2)\n",
        "code,geometry\n007,POINT (0 0)\nb,point z (4.5 0 9)\nc,\"POINT(0 2)\"\n",
    ] {
        let folder = Folder::holding("t.csv", table);
        let cells = folder.features("voronoi t.csv --box 0,0,4,1");
        assert_eq!(cells[0]["properties"]["code"], "007", "{table}");
        assert!(cells[0]["geometry"].to_string().contains("[2.25,0.0]"), "{table}");
        assert_eq!(folder.json("delaunay t.csv")["area"], 4.5, "{table}");
    }
}

#[test]
fn text_survives_every_encoding() {
    let table = "name,x,y\nZoë Müller,0,0\nCafé Français,4.5,0\nSão João,0,2\n";
    let marked = format!("\u{feff}{table}");
    for bytes in [
        marked.clone().into_bytes(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(table, u16::to_le_bytes),
        table.chars().map(|c| c as u8).collect(),
    ] {
        let names = Folder::holding("t.csv", bytes).column("voronoi t.csv", "name");
        assert_eq!(names, ["Zoë Müller", "Café Français", "São João"]);
    }
}

#[test]
fn a_guessed_code_page_is_told_and_can_be_overruled() {
    let folder = Folder::holding("t.csv", b"name,x,y\n\xa3\xf3d\x9f,0,0\n");
    assert!(folder.notes("voronoi t.csv").contains("--encoding"));
    assert_eq!(folder.column("voronoi t.csv --encoding 1250", "name"), ["Łódź"]);
    folder.refuses("voronoi t.csv --encoding utf-8", 1, "line 2");
}

#[test]
fn every_text_format_takes_other_encodings_line_ends_and_cases() {
    for (command, name, text, key, value) in [
        ("delaunay", "a.wkt", "POINT (0 0)\nlinestring (4.5 0,\n0 2)\n", "triangles", 1),
        ("delaunay", "a.node", "3 2 0 0\n1 0 0\n2 4.5 0 # east\n3 0 2\n", "triangles", 1),
        ("delaunay", "a.json", "[[0,0],\n[4.5,0],\n[0,2]]\n", "triangles", 1),
        ("steiner", "a.tsp", "NAME: a\nnode_coord_section\n1 0 0\n2 4.5 0\nEOF\n", "terminals", 2),
        ("planarity", "a.dot", "graph {\na -- b // one\nb -- c\n}\n", "edges", 2),
        ("planarity", "a.dimacs", "c two\np edge 3 2\ne 1 2\ne 2 3\n", "edges", 2),
        (
            "planarity",
            "a.gml",
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 1 ]\n]\n",
            "edges",
            1,
        ),
        ("planarity", "a.edgelist", "# two\na b\nb c\n", "edges", 2),
        ("info", "a.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "edges", 3),
        ("info", "a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "edges", 3),
        ("info", "a.cycles", "# a torus\nV = (a b a b)\n", "edges", 2),
    ] {
        for bytes in [
            utf_16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
            text.replace('\n', "\r").into_bytes(),
            text.to_uppercase().into_bytes(),
            text.to_lowercase().into_bytes(),
        ] {
            assert_eq!(
                Folder::holding(name, bytes).json(&format!("{command} {name}"))[key],
                value,
                "{name}"
            );
        }
    }
}

#[test]
fn an_ambiguous_table_names_the_option_that_settles_it() {
    for (table, option, remedy, area) in [
        ("x,y\n0,0\n\"1,500\",0\n0,2\n", "--decimal", "--decimal point", 1500.0),
        ("x,y\n0,0\n\"1,500\",0\n0,2\n", "--decimal", "--decimal comma", 1.5),
        (",0,1,2\n0,0,0,7\n1,4.5,0,7\n2,0,2,7\n", "--x 1 --y 2", "--x 2 --y 3", 4.5),
        ("a;b\n0,0;0,0\n0,0;2,0\n4,5;0,0\n", "has \"a\", \"b\"", "--x a --y b", 4.5),
        ("1,0,0\n2,4.5,0\n3,0,2\n", "--x 1 --y 2", "--x 2 --y 3", 4.5),
        ("x,y\n0,0\n4.5,0\n9,\nn/a,n/a\n0,2\n", "line 4: column \"y\"", "--skip-missing", 4.5),
    ] {
        let folder = Folder::holding("t.csv", table);
        folder.refuses("delaunay t.csv", 1, option);
        assert_eq!(folder.json(&format!("delaunay t.csv {remedy}"))["area"], area);
    }
    let folder = Folder::holding("t.csv", "x,y\n0,0\n9,\nn/a,n/a\n");
    assert_eq!(folder.json("delaunay t.csv --skip-missing")["skipped"], 2);
}

#[test]
fn a_workbook_gives_its_cells_as_they_are_shown() {
    let folder = Folder::with_fixtures();
    assert_eq!(folder.column("voronoi wells.xlsx", "Code"), ["007", "Zoë", "008"]);
    assert_eq!(folder.column("voronoi wells.xlsx", "Dug")[0], "1998-03-01");
    assert_eq!(folder.json("delaunay wells.xlsx")["area"], 6.0);
    assert!(folder.notes("delaunay wells.xlsx").contains("--sheet"));
    assert_eq!(folder.json("delaunay wells.xlsx --sheet ponds")["area"], 0.5);
}

#[test]
fn a_shapefile_gives_its_holes_and_its_attributes() {
    let folder = Folder::with_fixtures();
    let figures = folder.json("delaunay plots.shp --constrained --inside");
    assert_eq!((&figures["area"], &figures["skipped"]), (&json!(17.0), &json!(1)));
    let last = folder.features("voronoi plots.shp").pop().unwrap();
    assert_eq!(last["properties"], json!({"code": "Zoë", "rent": 2.0}));

    let whole = std::fs::read(folder.path("plots.shp")).unwrap();
    std::fs::write(folder.path("plots.shp"), &whole[..whole.len() - 9]).unwrap();
    folder.refuses("delaunay plots.shp", 1, "cut short");
}

#[test]
fn geojson_may_have_heights_empty_features_and_a_foreign_system() {
    let crs = r#""crs":{"type":"name","properties":{"name":"EPSG:27700"}}"#;
    let text = format!(
        r#"{{"type":"FeatureCollection",{crs},"features":[
        {{"type":"Feature","geometry":null,"properties":{{"n":1}}}},
        {{"type":"Feature","geometry":{{"type":"Point","coordinates":[1,"2",3]}},"properties":{{"n":2}}}}]}}"#
    );
    let folder = Folder::holding("a.geojson", text);
    assert_eq!(folder.column("voronoi a.geojson", "n"), [2]);
    assert!(folder.read("out.geojson").contains(crs));
    let notes = folder.notes("voronoi a.geojson");
    assert!(notes.contains("feature 1 has no geometry") && !notes.contains("planar"), "{notes}");
}

#[test]
fn the_user_is_told_once_that_degrees_are_planar() {
    let folder = Folder::holding("t.csv", "lon,lat\n0,0\n");
    assert_eq!(folder.notes("arrange t.csv t.csv").matches("planar").count(), 1);
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let lines = (0..20_000).map(|i| format!("LINESTRING (0 {i}, 1000 {})\n", -(i * i)));
    for (line, name, text, cause) in [
        ("delaunay", "a.wkt", "GEOMETRYCOLLECTION (".repeat(100_000), "nest"),
        ("planarity", "a.dot", format!("graph {}", "{".repeat(100_000)), "nest"),
        ("planarity", "a.dimacs", "p edge 4000000000 0\n".into(), "vertices"),
        ("info", "a.off", "OFF\n4000000000 4000000000 0\n".into(), "promised"),
        ("arrange", "a.wkt", lines.collect(), "25 million"),
    ] {
        let folder = Folder::holding(name, text);
        folder.refuses(&format!("{line} {name}"), 1, cause);
        if line == "arrange" {
            folder.refuses("delaunay a.wkt --constrained", 1, cause);
        }
    }
}
