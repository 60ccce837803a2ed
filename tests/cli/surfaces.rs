//! Schemata, reflection systems, bands, canonical forms, and the maps of graphs and drawings.

use panework::formats::{AnyMap, MapFile, Source};
use panework::topology::QuarterMap;
use serde_json::{Value, json};

use crate::Folder;

fn counts(figures: &Value) -> [u64; 3] {
    ["vertices", "edges", "windows"].map(|key| figures[key].as_u64().unwrap())
}

fn on_quarters(file: &MapFile) -> QuarterMap {
    match file.map() {
        AnyMap::Oriented(map) => QuarterMap::from_oriented(map).unwrap(),
        AnyMap::Quarter(map) => map.clone(),
    }
}

#[test]
fn the_words_of_the_textbooks_name_their_surfaces() {
    for (words, shape, canonical) in [
        ("a a'", "sphere", "()"),
        ("()", "sphere", "()"),
        ("a a", "projective plane", "c1 c1"),
        ("a b a^-1 b⁻¹", "torus", "a1 b1 a1' b1'"),
        ("a b a' b", "Klein bottle", "c1 c1 c2 c2"),
        ("a b c d a' b' c' d'", "sphere with 2 handles", "a1 b1 a1' b1' a2 b2 a2' b2'"),
        ("c c a b a' b' # Dyck's surface", "sphere with 3 crosscaps", "c1 c1 c2 c2 c3 c3"),
        ("a b c", "disc", "t1 r1 t1'"),
        ("a b a' c", "annulus", "t1 r1 t1' t2 r2 t2'"),
        ("a b a c", "Möbius band", "c1 c1 t1 r1 t1'"),
        ("a b a' b' c", "torus with 1 hole", "a1 b1 a1' b1' t1 r1 t1'"),
        ("a a\nb b", "2 × projective plane", "c1 c1\nc2 c2"),
    ] {
        let folder = Folder::with(&[("a.schema", words)]);
        for line in ["info a.schema", "canonical a.schema -o b.schema", "info b.schema"] {
            assert_eq!(folder.json(line)["shape"], shape, "{words}: {line}");
        }
        assert_eq!(folder.read("b.schema").trim_end(), canonical);
        assert_eq!(
            folder.json("canonical a.schema")["words"],
            json!(Vec::from_iter(canonical.lines()))
        );
    }
}

#[test]
fn a_schema_keeps_its_names_and_is_known_by_its_content() {
    let folder = Folder::with(&[("stdin", "up über up' über\n"), ("open.schema", "a b a c")]);
    folder.json("info - -o a.panework");
    folder.json("info a.panework -o a.schema");
    assert_eq!(folder.read("a.schema"), "up über up' über\n");
    folder.tells("info open.schema", "its boundary: \"b\", \"c\"");
}

#[test]
fn random_schemata_keep_their_maps_and_surfaces_in_every_notation() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..40 {
        let (glued, open) = (random.usize(1..7), random.usize(0..3));
        let mut names: Vec<usize> = (0..glued).chain(0..glued + open).collect();
        random.shuffle(&mut names);
        let sides = names.iter().map(|name| format!("e{name}{}", ["", "'"][random.usize(..2)]));
        let sides: Vec<String> = sides.collect();
        let words: Vec<String> = sides.chunks(random.usize(3..9)).map(|it| it.join(" ")).collect();
        let folder = Folder::with(&[("a.schema", &words.join("\n"))]);
        let open_map = |name| Source::open(folder.path(name)).unwrap().map_file().unwrap();

        let first = folder.json("info a.schema -o b.reflections");
        assert_eq!(first["faces"], words.len());
        folder.json("info b.reflections -o c.schema");
        let [vertices, edges, windows] = counts(&first);
        let bands = folder.json("bands c.schema");
        assert_eq!(counts(&bands), [4 * edges, 6 * edges, vertices + edges + windows]);
        assert_eq!(bands["shape"], first["shape"], "{words:?}");
        assert_eq!(folder.json("canonical c.schema")["shape"], first["shape"], "{words:?}");
        if first["pieces"] != 1 {
            continue;
        }
        let mut map = on_quarters(&open_map("a.schema"));
        assert!(map.isomorphism(&on_quarters(&open_map("c.schema"))).unwrap().is_some());
        if open == 0 {
            map.reduce_to_canonical().unwrap();
            let form = open_map("a.schema").canonical_form().unwrap();
            assert!(map.isomorphism(&on_quarters(&form)).unwrap().is_some());
        }
    }
}

#[test]
fn what_a_notation_cannot_hold_is_named() {
    let folder = Folder::with(&[
        ("island.cycles", "V = (a b), (c)\nW = (a), (b)(c)"),
        ("eight.cycles", "V = (a a b b)\nboundary = a', b'"),
        ("tube.cycles", "V = (a b), (c d)\nW = (a)(c), (b)(d)\nboundary = a"),
    ]);
    folder.refuses("info island.cycles -o a.schema", 1, "window 1 has several panes");
    folder.refuses("dual island.cycles -o a.reflections", 1, "vertex 1 is pinched");
    folder.refuses("bands island.cycles", 1, "island.cycles: bands run between discs");
    folder.refuses("info eight.cycles -o a.schema", 1, "a boundary that touches itself");
    let tube = folder.json("info tube.cycles");
    assert_eq!((&tube["boundary_loops"], &tube["shape"]), (&json!(2), &json!("annulus")));
}

#[test]
fn a_planar_graph_of_any_format_is_a_map_on_one_sphere() {
    let graphml = r#"<graphml><graph><edge source="a" target="b"/><edge source="b" target="b"/></graph></graphml>"#;
    for (name, text, expected) in [
        ("a.edgelist", "a b\nb a\na b\na a\nb c\nx y\ny z\nz x\nlone\n", [7, 8, 5]),
        ("a.txt", "1 2\n2 3\n3 1\n", [3, 3, 2]),
        ("a.csv", "source,target\n1,2\n2,1\n", [2, 2, 2]),
        ("a.dot", "graph { a -- b -- c -- a; c -- c }", [3, 4, 3]),
        ("a.graphml", graphml, [2, 2, 2]),
        ("a.g6", "C~\n", [4, 6, 4]),
        ("a.dimacs", "p edge 3 1\ne 1 2\n", [3, 1, 1]),
    ] {
        let folder = Folder::with(&[(name, text)]);
        let figures = folder.json(&format!("info {name}"));
        assert_eq!((counts(&figures), &figures["shape"]), (expected, &json!("sphere")), "{name}");
        folder.json(&format!("dual {name} -o dual.panework"));
        let [vertices, edges, windows] = expected;
        assert_eq!(counts(&folder.json("info dual.panework")), [windows, edges, vertices]);
    }
}

#[test]
fn the_names_of_a_graph_come_through_two_duals() {
    let folder = Folder::with(&[("a.csv", "from,to\nSt Ives,Hull\nHull,Hull\n")]);
    folder.json("dual a.csv -o dual.panework");
    folder.json("dual dual.panework -o again.dot");
    assert!(folder.read("again.dot").contains("\"St Ives\" -- \"Hull\";\n  \"Hull\" -- \"Hull\""));
    folder.json("dual a.csv -o dual.cycles");
    assert!(folder.read("dual.cycles").contains("W = (St_Ives.1), (Hull."));
}

#[test]
fn a_graph_that_is_not_planar_is_refused_with_its_witness() {
    let utilities = "a gas\na oil\na sun\nb gas\nb oil\nb sun\nc gas\nc oil\nc sun\n";
    let folder = Folder::with(&[("a.edgelist", utilities), ("two.g6", "C~\nD~{\n")]);
    folder.refuses("dual a.edgelist -o a.panework", 1, "K3,3 on the vertices \"a\", \"gas\"");
    folder.tells("info two.g6", "the first of 2 graphs is read");
    folder.refuses("info two.g6 --layer 0", 1, "a number from 1 to 2");
    folder.refuses("info two.g6 --layer 2", 1, "graph 2: the graph is not planar");
}

#[test]
fn a_drawing_lies_on_a_sphere_unless_it_has_crossings() {
    let lines =
        |paths: &[&str]| paths.iter().map(|it| format!("LINESTRING ({it})\n")).collect::<String>();
    let square = ["0 0, 4 0", "4 0, 4 4", "4 4, 0 4", "0 4, -0 0", "0 0, 4 4"];
    for (last, shape, windows) in [
        (&["4 0, 0 4"][..], "torus", 2),
        (&["4 0, 4 0, 6 6, 0 4"], "sphere", 4),
        (&["4 4, 0 0", "0 0, 4 4"], "sphere", 5),
        (&["0 0, -1 0, 0 -1, 0 0", "9 9, 9 9"], "2 × sphere", 6),
    ] {
        let folder = Folder::with(&[("a.wkt", &lines(&[&square, last].concat()))]);
        let figures = folder.json("info a.wkt --drawing");
        assert_eq!((&figures["shape"], &figures["windows"]), (&json!(shape), &json!(windows)));
    }
    let polygon = Folder::with(&[("a.wkt", "POLYGON ((0 0, 1 0, 0 1, 0 0))")]);
    polygon.refuses("info a.wkt --drawing", 1, "is a polygon");
}

/// Points on a grid of tenths have many edges in line.
#[test]
fn the_edges_of_a_triangulation_as_a_drawing_give_its_triangles() {
    let mut random = fastrand::Rng::with_seed(5);
    let points: String =
        (0..80).map(|_| format!("0.{},0.{}\n", random.u8(..10), random.u8(..10))).collect();
    let folder = Folder::with(&[("a.csv", &points)]);
    folder.json("delaunay a.csv -o a.panework");
    let drawn = folder.json("info a.panework --drawing");
    assert_eq!(counts(&drawn), counts(&folder.json("info a.panework")));
    assert_eq!(drawn["shape"], "sphere");
}
