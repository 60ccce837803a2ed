use serde_json::{Value, json};

use crate::Folder;

const TETRAHEDRON: &str =
    "OFF\n4 4 6\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3 255 0 0\n3 1 2 3\n3 0 2 3\n";
const FIVE_VERTICES: &str = "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 3 0 0\nv 4 0 0\n";
const MOEBIUS_FACES: &str = "f 1 2 3\nf 2/1 3/1 4/1\nf -3 -2 -1\nf 4 5 \\\n 1\nf 5 1 2\n";

fn counts(figures: &Value) -> [i64; 6] {
    ["vertices", "origins", "edges", "windows", "panes", "euler_characteristic"]
        .map(|key| figures[key].as_i64().unwrap())
}

#[test]
fn every_format_gives_its_surface_and_the_dual_exchanges_the_counts() {
    let surface = |genus: u8, orientable: bool| json!({"genus": genus, "orientable": orientable});
    let (band, bow_tie) =
        (FIVE_VERTICES.to_owned() + MOEBIUS_FACES, FIVE_VERTICES.to_owned() + "f 1 2 3\nf 3 4 5\n");
    for (name, text, expected, surfaces) in [
        ("miswound.off", TETRAHEDRON, [4, 4, 6, 4, 4, 2], vec![surface(0, true)]),
        ("band.obj", &band, [5, 5, 10, 6, 6, 1], vec![surface(1, false)]),
        ("bow-tie.txt", &bow_tie, [5, 6, 6, 4, 4, 3], vec![surface(0, true); 2]),
        ("unused.off", "OFF 1 0 0\n0 0 0\n", [1, 1, 0, 1, 1, 2], vec![surface(0, true)]),
        ("torus.txt", "v = (a b a b)", [1, 1, 2, 1, 1, 0], vec![surface(1, true)]),
        (
            "loop.cycles",
            "V = {(a b),\n (c)} # c is inside\nW = (a), (b)(c)",
            [2, 2, 1, 2, 3, 2],
            vec![surface(0, true)],
        ),
    ] {
        let folder = Folder::with(&[(name, text)]);
        let figures = folder.json(&format!("info {name}"));
        assert_eq!(
            (counts(&figures), &figures["surfaces"]),
            (expected, &json!(surfaces)),
            "{name}"
        );
        folder.json(&format!("dual {name} -o dual.panework"));
        let [vertices, origins, edges, windows, panes, _] = expected;
        assert_eq!(
            counts(&folder.json("info dual.panework"))[..5],
            [windows, panes, edges, vertices, origins]
        );
    }
}

#[test]
fn cycles_keep_their_names() {
    let folder = Folder::with(&[("a.cycles", "V = (a b), (é)\nW = (a), (b)(é)\n")]);
    folder.json("dual a.cycles -o b.panework");
    folder.json("info b.panework -o b.cycles");
    assert_eq!(folder.read("b.cycles"), "V = (a), (b)(é)\nW = (a b), (é)\n");
}

#[test]
fn bad_maps_are_refused_with_the_place_and_the_cause() {
    for (name, text, cause) in [
        ("a.obj", "v 0 0 0\nf 1 2 3\n", "line 2: there is no vertex 3"),
        ("a.obj", "v 0 nan 0\n", "line 1: y: \"nan\" is not a number"),
        ("a.off", "OFF\n4000000000 1 0\n0 0 0\n", "the file has 1"),
        ("a.cycles", "V = (a b)\nW = (a),\n(c)", "line 1: \"b\" is in V, but not in W"),
        ("a.cycles", "V = (a b\n a)", "line 1: \"b\" must stand exactly twice"),
        ("a.cycles", "V = (a a)\nW = (a", "line 2: a cycle is never closed"),
        ("a.panework", "panework 3\n", "version 3"),
        ("a.csv", "x,y\n1,2\n", "maps are read from"),
        ("a.csv", "0.5,2\n3,1.5\n", "maps are read from"),
        ("a.wkt", "LINESTRING (0 0, 1 1)", "--drawing"),
        ("a.cycles", "V = (a a)\nboundary = a,\n b", "line 3: \"b\" is not in the map"),
        ("a.schema", "a b\na' c\n\nb a", "line 4: \"a\" stands a third time, after lines 1 and 2"),
        ("a.schema", "aba'b", "line 1: \"aba'b\" is not a side"),
        ("a.reflections", "a = (1 2)\nb = (1 2)", "a list for each of a, b and c"),
        ("a.reflections", "a = (1 2)\nb = (1 2)\nc = (1 2)", "line 3: \"1\" is on no edge"),
        (
            "a.reflections",
            "a = (1 2 3)\nb = (1 2)\nc = (1 2)",
            "line 1: \"1\" is not one of a pair",
        ),
        ("a.reflections", "a = (1 2)\nb = (1 7)\nc = (1 2)", "line 2: \"7\" is not in c"),
        ("a.reflections", "a = (1 2)\nb = (1 2)\nc = (1 2)(2 1)", "\"2\" stands twice in c"),
    ] {
        Folder::with(&[(name, text)]).refuses(&format!("info {name}"), 1, cause);
    }
    let folder = Folder::with(&[("band.obj", &(FIVE_VERTICES.to_owned() + MOEBIUS_FACES))]);
    folder.refuses(
        "dual band.obj -o band.cycles",
        1,
        "not orientable; this result can be written as .panework",
    );
    folder.refuses("dual band.obj", 2, "--output");
}

/// Version 1 as it is documented. This text must open in every release.
const VERSION_1: &str = r#"{"quarter_edges":false,"onext":[null,2,1,3],"pnext":[null,1,2,3],"vertices":[[1],[3]],"windows":[[2],[1,3]],"positions":[["vertex",1,[0.5,2.0,0.0]]],"attributes":{"depth":[["window",1,{"json":"4.50"}]],"name":[["edge",1,"shore"]]}}"#;

fn sealed(body: &str) -> String {
    format!("panework 1\n{body}\ncrc32 {:08x}\n", crc32fast::hash(body.as_bytes()))
}

#[test]
fn version_1_opens_and_is_written_back_unchanged() {
    let folder = Folder::with(&[("a.panework", &sealed(VERSION_1).replace('\n', "\r\n"))]);
    assert_eq!(counts(&folder.json("info a.panework -o b.panework")), [2, 2, 1, 2, 3, 2]);
    assert_eq!(folder.read("b.panework"), sealed(VERSION_1));
}

#[test]
fn damage_is_found_with_or_without_a_right_checksum() {
    let resealed = |from: &str, to: &str| sealed(&VERSION_1.replace(from, to));
    for (text, cause) in [
        (sealed(VERSION_1).replace("0.5", "0.6"), "checksum"),
        (sealed(VERSION_1)[..90].to_owned(), "cut short"),
        (resealed("[null,2,1,3]", "[null,2,2,3]"), "not a permutation at 2"),
        (resealed("[[2],[1,3]]", "[[2],[1]]"), "the cycle of 3"),
        (resealed("\"vertex\",1", "\"vertex\",4000000000"), "vertex 4000000000 is not in the map"),
        (resealed("false", "true"), "Tutte's axioms"),
    ] {
        Folder::with(&[("a.panework", &text)]).refuses("info a.panework", 1, cause);
    }
}

/// The fixture is a document of version 2 as the app saved it. It must open in every release.
#[test]
fn a_saved_document_is_read_by_its_top_layer_or_by_name() {
    let folder = Folder::with_fixtures();
    let counts = |line: &str| {
        let figures = folder.json(line);
        ["vertices", "edges", "windows", "panes"].map(|key| figures[key].as_u64().unwrap())
    };
    assert_eq!(counts("info farm.panework"), [9, 10, 4, 5]);
    assert_eq!(counts("info farm.panework --layer wells"), [2, 0, 1, 2]);
    assert_eq!(folder.column("convert farm.panework", "year"), [2020, 2021]);
    assert_eq!(folder.column("voronoi farm.panework --layer wells", "depth"), ["1.50", "007"]);
    folder.refuses("info farm.panework --layer roads", 1, "\"fields\", \"wells\"");
}
