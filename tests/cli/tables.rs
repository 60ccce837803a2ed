//! Tables as pandas, R, databases and spreadsheets write them.

use serde_json::{Value, json};

use crate::Folder;

#[test]
fn each_table_gives_its_three_points_and_says_what_was_in_doubt() {
    for (text, note) in [
        ("0,1\n0.0,0.0\n4.0,0.0\n0.0,1.0\n", "is read as a header; otherwise give --no-header"),
        ("0,1\n0,0\n4,0\n", "is read as data; otherwise give --header"),
        (",0,1\n0,0,0\n1,4,0\n2,0,1\n", "columns 2 and 3"),
        ("\"x\" \"y\"\n\"a\" 0 0\n\"b\" 4 0\n\"c\" 0 1\n", ""),
        (" id | x | y \n----+---+---\n 1 | 0 | 0\n 2 | 4 | 0\n 3 | 0 | 1\n(3 rows)\n", ""),
        ("3\n0 0\n4 0\n0 1\n", ""),
        ("2\n3\n0 0\n4 0\n0 1\n", ""),
        ("4\n0 0\n4 0\n0 1\n", "line 1 has just the number 4"),
        ("x,y\n0,0\n4,0\nx,y\n0,1\n", "line 4 repeats the header"),
        ("n,x,y\na,0,0\n# 7,9,9\nb,4,0\nc,0,1\n", "line 3 is taken for a comment"),
        ("x;y\n0;0\n4,0 mm;0\n0;1mm\n", ""),
        ("id,stopLat,stopLon\na,0,0\nb,0,4\nc,1,0\n", "\"stopLon\" and \"stopLat\""),
        ("part\tMid X\tMid Y\tside\na\t0\t0\tT\nb\t4\t0\tT\nc\t0\t1\tT\n", "\"Mid X\""),
        ("part, Mid X, Mid Y, side\na b c, 0, 0, T\nb c d, 4, 0, T\nc d e, 0, 1, T\n", "\"Mid X\""),
        ("use,x,y\nMultifamily (5+ units),0,0\nPoint (3 km),4,0\n,0,1\n", ""),
        ("remark,x,y\nPOINT (7 7),0,0\nsee above,4,0\n,0,1\n", ""),
        (r#"[{"type":"a","x":0,"y":0},{"x":"4","y":0},{"y":1,"x":0}]"#, ""),
        ("{\"x\":0,\"y\":0}\n{\"x\":4,\"y\":0}\n{\"x\":0,\"y\":1}\n", ""),
        (r#"{"x":{"a":0,"b":4,"c":0},"y":{"c":1,"a":0,"b":0}}"#, ""),
        (r#"{"columns":["x","y"],"index":[0,1,2],"data":[[0,0],[4,0],[0,1]]}"#, ""),
        (
            r#"{"n":3,"hits":[{"at":{"x":0,"y":0}},{"at":{"x":4,"y":0}},{"at":{"x":0,"y":1}}]}"#,
            "at.x",
        ),
        (r#"{"a":{"x":0,"y":0},"b":{"x":4,"y":0},"c":{"x":0,"y":1}}"#, ""),
        (r#"{"title":"t","x":[0,4,0],"y":[0,0,1]}"#, ""),
        (r#"[["y","x"],[0,0],[0,4],[1,0]]"#, ""),
        (r#"[{"x":0,"y":0,"n":NaN},{"x":4,"y":0},{"x":0,"y":1}]"#, "NaN"),
        (r#"[{"x":0,"y":0,"n":"\" NaN \\"},{"x":4,"y":0,"n":"NaN"},{"x":0,"y":1}]"#, ""),
        ("a,b\nPOINT (0 0),POINT (9 9)\nPOINT (4 0),\nPOINT (0 1),\n", "several columns"),
        ("[[0,0,7],[4,0,7],[0,1,7]]", "x, y and a height"),
    ] {
        let folder = Folder::holding("t.txt", text);
        let (found, notes) = (folder.json("delaunay t.txt"), folder.notes("delaunay t.txt"));
        assert_eq!(json!([found["vertices"], found["area"]]), json!([3, 2.0]), "{text}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{text}: {notes}");
    }
}

#[test]
fn a_header_can_be_insisted_on_or_denied() {
    let folder =
        Folder::with(&[("a.csv", "0,1\n0,0\n4,0\n"), ("b.csv", "0,1\n0.0,0.0\n4.0,0.0\n")]);
    assert_eq!(folder.json("delaunay a.csv --header")["vertices"], 2);
    assert_eq!(folder.json("delaunay b.csv --no-header")["vertices"], 3);
}

#[test]
fn a_refusal_names_the_true_cause() {
    for (name, bytes, cause) in [
        (
            "t.csv",
            &b"x,y\n1mm,1mm\n2mil,1mm\n"[..],
            "line 3: column \"x\": \"2mil\" is not in the unit",
        ),
        ("t.csv", b"from_lon,from_lat,to_lon,to_lat\n0,0,1,1\n", "ambiguous"),
        ("t.csv", b"id,g\n1,\"CIRCULARSTRING(0 0,1 1,2 0)\"\n", "circular arcs"),
        (
            "t.json",
            b"[{\"x\":0,\"y\":0},\n{\"x\":1}]",
            "line 2: column \"y\": the value is missing",
        ),
        ("t.json", br#"{"geometryType":"esriGeometryPoint","features":[]}"#, "ESRI's JSON"),
        ("t.parquet", b"PAR1\x15\x04\0", "Parquet is not read"),
        ("t.xls", b"<html><table></table></html>", "HTML is not read"),
        ("t.gml", br#"<a xmlns:gml="http://www.opengis.net/gml"/>"#, "Geography Markup Language"),
        ("t.dbf", b"\x03", "open the .shp"),
        ("t.csv.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xab", "gzip"),
    ] {
        Folder::holding(name, bytes).refuses(&format!("delaunay {name}"), 1, cause);
    }
}

#[test]
fn types_are_inferred_only_when_asked_for_and_when_nothing_is_lost() {
    let table = "x,y,zip,n,r,ok,day,phone,doubt,code\n\
        0,0,007,1,.5,TRUE,2020-01-02,+49,\"1,234\",12345678901234567890\n\
        1,1,12,NA,2,false,,12,\"2,000\",1\n";
    let folder = Folder::holding("t.csv", table);
    assert_eq!(folder.column("voronoi t.csv", "n"), ["1", "NA"]);
    let cells = folder.features("voronoi t.csv --infer-types");
    assert_eq!(
        cells[0]["properties"],
        json!({"x": 0, "y": 0, "zip": "007", "n": 1, "r": 0.5, "ok": true, "day": "2020-01-02",
            "phone": "+49", "doubt": "1,234", "code": "12345678901234567890"})
    );
    assert_eq!(
        (&cells[1]["properties"]["n"], &cells[1]["properties"]["day"]),
        (&Value::Null, &Value::Null)
    );

    folder.write("u.csv", "x;y;r\n0,5;0;1,250\n");
    assert_eq!(folder.column("voronoi u.csv --infer-types", "r"), [1.25]);
}

#[test]
fn a_workbook_keeps_its_types_and_its_merged_cells() {
    let folder = Folder::with_fixtures();
    for name in ["nets.xlsx", "nets.xls", "nets.ods"] {
        let line = format!("voronoi {name} --decimal comma");
        assert_eq!(folder.column(&line, "x"), [json!(0.125), json!(4.125), json!(9)], "{name}");
        assert_eq!(folder.column(&line, "net"), ["a", "a", "b"], "{name}");
        assert_eq!(folder.column(&line, "fixed"), [true, false, false], "{name}");
        assert_eq!(folder.json(&format!("convert {name}"))["columns"]["placed"], "date", "{name}");
        assert_eq!(folder.shapes(&format!("{name} --decimal comma"))[0], "POINT (0.125 1)");
    }
    assert_eq!(folder.column("voronoi indented.ods", "n"), ["a"]);
    assert_eq!(folder.column("voronoi codes.xlsx", "zip"), ["00501-0007"]);
    assert_eq!(folder.column("voronoi codes.xlsx", "at"), ["2020-01-02T03:04:05.250"]);
    folder.tells("voronoi nets.xlsx", "formulas without a stored value");
    folder.refuses("voronoi nets.xlsx --x twice --y y", 1, "no stored value");
    folder.refuses("voronoi zeros.xlsx --skip-missing", 1, "no stored value");
}

#[test]
fn a_declared_encoding_is_used_without_a_guess() {
    let folder = Folder::with(&[("b.cpg", "OEM 850")]);
    folder.write("a.csv", b"# -*- coding: cp1251 -*-\nn,x,y\n\xdf,0,0\n");
    folder.write("b.csv", b"n,x,y\n\x9b,0,0\n");
    for (name, text) in [("a.csv", "Я"), ("b.csv", "ø")] {
        assert_eq!(folder.column(&format!("voronoi {name}"), "n"), [text]);
        assert_eq!(folder.notes(&format!("voronoi {name}")), "");
    }
}

/// Most line ends are within quotes, and what follows them looks like a row.
#[test]
fn a_long_table_reads_the_same_in_pieces() {
    const ROWS: usize = 30_000;
    let row = |i| format!("\"{i}\r\nfake,1,1\r\nfake,2,2\r\n\"\"\",{i},{}\r\n", i % 7);
    let table = format!("n,x,y\r\n{}", (0..ROWS).map(row).collect::<String>());
    let folder = Folder::holding("t.csv", &table);
    let expected = (0..ROWS).map(|i| format!("POINT ({i} {})", i % 7));
    assert!(expected.eq(folder.shapes("t.csv --threads 3")));
    let names = folder.column("convert t.csv --infer-types", "n");
    assert_eq!(names[ROWS - 1], "29999\r\nfake,1,1\r\nfake,2,2\r\n\"");

    folder.write("t.csv", table + "last,1,?\r\n");
    folder.refuses("convert t.csv", 1, &format!("line {}: column \"y\"", 4 * ROWS + 2));
}

#[test]
fn an_old_workbook_with_a_short_record_is_refused_without_a_panic() {
    const LENGTH_OF_A_RECORD: usize = 2333;
    let folder = Folder::with_fixtures();
    let mut bytes = std::fs::read(folder.path("nets.xls")).unwrap();
    bytes[LENGTH_OF_A_RECORD] = 0;
    folder.write("cut.xls", bytes);
    let output = folder.call("convert cut.xls");
    let told = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), told.lines().count()), (Some(1), 1), "{told}");
    assert!(told.contains("not a whole workbook"), "{told}");
}
