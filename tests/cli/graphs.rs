use serde_json::{Value, json};

use crate::Folder;

#[test]
fn every_format_gives_a_triangle_and_a_lone_vertex() {
    let graphml = r#"<?xml version="1.0"?><graphml><graph><node id="a&amp;"/><node id="z"><graph><node id="b"/></graph></node>
        <edge source="a&amp;" target="b"/><edge source="b" target="c"/><edge source="c" target="a&amp;"/></graph></graphml>"#;
    for (name, text, lone) in [
        ("a.edgelist", "# ring\na b {'w': 1, 'k': 2}\nb c\nc a 7\nz\n", "z"),
        ("a.csv", "Source,Target\n\"a, b\",New York\nNew York,c\nc,\"a, b\"\nz,\n", "z"),
        ("b.edgelist", "\"New York\" -- b\n\"b\" -> \"c, d\"\n\"c, d\" \"New York\" # z\nz\n", "z"),
        ("b.dot", "graph { subgraph s { b } subgraph s { c } a -- subgraph s {} b -- c z }", "z"),
        ("a.g6", ">>graph6<<Cw\n", "3"),
        ("a.dimacs", "c one-based\np edge 4 99\ne 1 2\ne 2 3\ne 3 1\n", "4"),
        ("a.col", "p edge 4\ne 0 1\ne 1 2\ne 2 0\n", "3"),
        (
            "a.dot",
            "strict graph g { rankdir=LR; node [l=\"]\"]; a:n -- {b; c} /* x */ b -- c -- a; \"z\\\"\" }",
            "z\"",
        ),
        ("a.graphml", graphml, "z"),
        (
            "a.gml",
            "graph [ node [ id 9 graphics [ id 5 ] ] edge [ source 1 target 2 label \"]\" ]\nedge [ source 2 target 3 ] edge [ target 1 source 3 ] ]",
            "9",
        ),
    ] {
        let folder = Folder::with(&[(name, text), ("stdin", text)]);
        for input in [name, "-"] {
            let found = folder.json(&format!("planarity {input} --certificate"));
            assert_eq!(
                json!([
                    found["vertices"],
                    found["edges"],
                    found["planar"],
                    found["rotation"][lone]
                ]),
                json!([4, 3, true, []]),
                "{name}"
            );
        }
    }
}

#[test]
fn a_graph_that_is_not_planar_is_a_success_with_its_edges_marked() {
    let folder =
        Folder::with(&[("k5.g6", "D~{\n"), ("two.g6", "D~{\nCw\n"), ("name.txt", "<b> &\n")]);
    assert_eq!(
        folder.json("planarity k5.g6 --certificate")["witness"].as_array().unwrap().len(),
        10
    );
    let found = folder.json("planarity k5.g6 --incremental --certificate");
    assert_eq!(
        (&found["rejected"], found["witnesses"].as_array().unwrap().len()),
        (&json!([["3", "4"]]), 1)
    );

    let count = |features: &[Value], key: &str| {
        features.iter().filter(|feature| feature["properties"][key] == true).count()
    };
    let drawing = folder.features("planarity k5.g6");
    assert_eq!(
        (drawing.len(), count(&drawing, "rejected"), count(&drawing, "witness")),
        (15, 1, 10)
    );
    let both = folder.call("planarity two.g6 --certificate -o two.svg");
    assert_eq!(
        (
            String::from_utf8_lossy(&both.stdout).lines().count(),
            folder.read("two.svg").matches("<circle").count()
        ),
        (3, 9)
    );
    folder.json("planarity name.txt -o name.svg");
    assert!(folder.read("name.svg").contains(">&lt;b&gt;</text>"));
}

#[test]
fn bad_graphs_are_refused_with_the_place_and_the_cause() {
    for (name, text, cause) in [
        ("a.g6", "Cw\nD~\n", "line 2: the line has the wrong length"),
        ("a.dimacs", "p edge 2 1\ne 1 3\n", "line 2: there is no vertex 3"),
        ("a.dimacs", "p edge 4000000000 0\n", "too many"),
        ("a.dot", "graph {\n a -- ;\n}", "line 2: expected a name"),
        ("a.dot", &format!("graph {}", "{".repeat(9999)), "nested"),
        ("a.gml", "graph [\n edge [ source 1 ] ]", "line 2: a node needs an id"),
        ("a.graphml", "<graphml><graph>\n<node/></graph></graphml>", "line 2: \"id\" is missing"),
    ] {
        Folder::with(&[(name, text)]).refuses(&format!("planarity {name}"), 1, cause);
    }
}

#[test]
fn the_ends_of_a_table_are_found_in_any_column() {
    for (table, options) in [
        ("id,from,to\n1,a,b\n2,b,c\n", ""),
        (",source,target,weight\n0,a,b,1\n1,b,c,1\n", ""),
        ("sep=;\nRoads of 1998\nFrom_ID;To_ID\na;b\nb;c\n", ""),
        ("Nr;Von;Nach\n1;a;b\n2;b;c\n", " --x von --y nach"),
        ("1 a b 0 0\n2 b c 0 0\n", " --x 2 --y 3"),
    ] {
        let folder = Folder::holding("t.csv", table);
        let rotation = |line: &str| {
            folder.json(&format!("planarity {line} --certificate"))["rotation"].clone()
        };
        let found = rotation(&format!("t.csv{options} -o own.csv"));
        assert_eq!((found.as_object().unwrap().len(), &found["a"]), (3, &json!(["b"])), "{table}");
        assert_eq!(rotation("own.csv"), found);
    }
}

#[test]
fn what_is_not_a_list_of_edges_does_not_pass_for_one() {
    for (text, cause) in [
        ("0 1 2 3 4\n1 2 3 4\n2 3 4\n3 4\n4\n", "adjacency"),
        ("0,1,1,1,1\n1,0,1,1,1\n1,1,0,1,1\n1,1,1,0,1\n1,1,1,1,0\n", "matrices"),
        ("0 1 3\n1 2\n2 3\n3\n", "adjacency"),
        ("0 1 1\n1 0 1\n1 1 0\n", "matrices"),
        ("0-1\n1-2\n", "\"0-1\" is one name"),
        (">>planar_code<<\n", "not graph6"),
        ("<?xml version='1.0'?>\n<gexf/>\n", "XML"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("(0, 0) (0, 1) {}\n", "brackets"),
    ] {
        Folder::holding("g.txt", text).refuses("planarity g.txt", 1, cause);
    }
    for (text, note) in [("Von;Nach\na;b\nb;c\n", "header"), ("a b 1\nb c 2\n", "first two")] {
        assert!(Folder::holding("g.txt", text).notes("planarity g.txt").contains(note));
    }
}

#[test]
fn two_words_over_numbers_are_a_header() {
    for (table, edges) in [("parent,child\n1,2\n2,3\n", 2), ("u,v\n1,2\nv,3\n", 3)] {
        assert_eq!(Folder::holding("t.csv", table).json("planarity t.csv")["edges"], edges);
    }
}

#[test]
fn no_edge_is_lost_or_made_up() {
    for (text, vertices, edges, note) in [
        ("source,target\n#a,#b\n#a,c\nc,#b\n", 3, 3, "line 2 and 1 more are read as rows"),
        ("#a #b\n#b c\nc #a\n", 3, 3, "are read as rows"),
        ("//a //b\n//b //c\n", 3, 2, "are read as rows"),
        ("#a b\nb c\n", 2, 1, "line 1 is taken for a comment"),
        ("# 0\n1\n2\n# 1\n2\n# 7\n", 4, 3, "LGL"),
        ("# 0\n1 0.5\n2 1\n# 1\n2 3\n", 3, 3, "LGL"),
        ("0,1\na,b\nb,c\n", 3, 2, "is read as a header"),
        ("0,1\n1,2\n", 3, 2, "is read as data"),
        ("3 4\n1 2\n2 3\n3 1\n1 1\n", 3, 4, "are read as counts"),
        ("3 2\n1 2\n1 3\n", 3, 3, "line 1 is read as an edge"),
        ("source,target\na,b\nsource,target\nb,c\n", 3, 2, "line 3 repeats the header"),
        ("source,target\nNew York, NY,Boston\n", 2, 1, "more fields than the header"),
        ("source,target\n1,2.0\n2,3.0\n3,\n", 5, 2, "are read as two vertices"),
        ("source,target\nZoë,b\nb,zoe\u{308}\n", 3, 2, "are read as two vertices"),
        ("target\na\n", 2, 0, "no edges"),
        ("from,to\na,NA\nb,NA\n", 3, 2, "is read as a name"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", 3, 2, "may be cut short"),
        (",0,1\n0,a,b\n1,b,c\n", 3, 2, ""),
        ("\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", 3, 2, ""),
        ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", 3, 2, ""),
        ("# Roads\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", 3, 2, ""),
        ("# id source target\n1 a b\n2 b c\n", 3, 2, ""),
        ("a\tb\nb c # east\n", 3, 2, ""),
        (r#"graph { "a\b" -- "a\\b" }"#, 2, 1, ""),
    ] {
        let folder = Folder::holding("g.txt", text);
        let (found, notes) = (folder.json("planarity g.txt"), folder.notes("planarity g.txt"));
        assert_eq!(json!([found["vertices"], found["edges"]]), json!([vertices, edges]), "{text}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{text}: {notes}");
    }
    let folder = Folder::with(&[("a.csv", "0,1\n1,2\n"), ("b.csv", ",a,b\na,0,1\nb,1,0\n")]);
    assert_eq!(folder.json("planarity a.csv --header")["edges"], 1);
    folder.refuses("planarity b.csv", 1, "matrices");
    for text in ["0: 1\n1: 2\n", "0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n"] {
        Folder::holding("g.txt", text).refuses("planarity g.txt", 1, "adjacency");
    }
}

#[test]
fn a_workbook_gives_the_sheet_that_has_edges() {
    let found = Folder::with_fixtures().json("planarity nets.xlsx --certificate");
    assert_eq!(found["rotation"]["c"], json!(["2"]));
}

#[test]
fn backslashes_in_names_read_back_from_dot() {
    let folder = Folder::holding("g.edgelist", "a\\b a\\\\b\na\\ a\\\\\n");
    let rotation =
        |name| folder.json(&format!("planarity {name} --certificate"))["rotation"].clone();
    folder.json("planarity g.edgelist -o g.dot");
    assert_eq!(rotation("g.dot"), rotation("g.edgelist"));
}

#[test]
fn faces_are_those_of_the_drawing() {
    let cube = "a b\nb c\nc d\nd a\ne f\nf g\ng h\nh e\na e\nb f\nc g\nd h\n";
    let folder = Folder::with(&[("cube.txt", cube), ("k5.g6", "D~{\n")]);
    assert_eq!(folder.json("planarity cube.txt --faces")["faces"].as_array().unwrap().len(), 6);
    assert!(folder.json("planarity k5.g6 --faces").get("faces").is_none());
    assert_eq!(
        folder.json("planarity k5.g6 --faces --incremental")["faces"].as_array().unwrap().len(),
        6
    );

    let line = "planarity cube.txt --faces --outer a,b,f,e";
    let (faces, drawing) =
        (folder.json(&format!("{line} -o x.svg"))["faces"].clone(), folder.features(line));
    let place = |name: &Value| {
        let vertex = drawing.iter().find(|it| it["properties"]["name"] == *name).unwrap();
        [0, 1].map(|axis| vertex["geometry"]["coordinates"][axis].as_f64().unwrap())
    };
    for (number, face) in faces.as_array().unwrap().iter().enumerate() {
        let corners: Vec<_> = face[0].as_array().unwrap().iter().map(place).collect();
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let area: f64 = sides.map(|(p, q)| p[0] * q[1] - p[1] * q[0]).sum();
        assert_eq!(area > 0.0, number == 0, "only the outer walk runs counter-clockwise");
    }
    assert!(
        ["a", "b", "f", "e"]
            .iter()
            .all(|name| faces[0][0].as_array().unwrap().contains(&json!(name)))
    );

    folder.refuses(
        "planarity cube.txt --outer a,g",
        1,
        "no embedding has these vertices on one face",
    );
    folder.refuses("planarity cube.txt --outer a,q", 1, "there is no vertex \"q\"");
}

#[test]
fn loops_and_parallel_edges_are_saved_and_drawn() {
    let folder = Folder::holding("g.edgelist", "a b\na b\nb a\na a\n");
    folder.json("planarity g.edgelist -o g.panework");
    let saved = folder.json("info g.panework");
    assert_eq!(json!([saved["vertices"], saved["edges"], saved["windows"]]), json!([2, 4, 4]));
    let lines: std::collections::HashSet<_> = folder
        .features("planarity g.edgelist")
        .iter()
        .map(|it| it["geometry"].to_string())
        .collect();
    assert_eq!(lines.len(), 6);
}

#[test]
fn the_dual_lies_over_the_edges_that_fit() {
    let folder = Folder::holding("k5.g6", "D~{\n");
    let drawing = folder.features("planarity k5.g6 --dual");
    let count = |key: &str| drawing.iter().filter(|it| !it["properties"][key].is_null()).count();
    assert_eq!([count("dual"), count("face"), count("left")], [15, 6, 9]);
    folder.refuses("planarity k5.g6 --dual -o x.dot", 1, ".svg");
}
