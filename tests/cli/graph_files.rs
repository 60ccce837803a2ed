//! sparse6, Matrix Market, node-link JSON, streams of graphs, and their blocks.

use std::io::Write;

use panework::formats::{GraphStream, Source};

use serde_json::json;

use super::Folder;

/// As `a-b`, in file order.
fn edges(name: &str, text: &str) -> (usize, String) {
    let graphs = Source::from_reader(name, text.as_bytes()).unwrap().graphs().unwrap();
    let [named] = &graphs[..] else { panic!("{name} has one graph") };
    let edges = named.graph().edges().map(|[a, b]| format!("{}-{}", named.name(a), named.name(b)));
    (named.graph().vertex_count(), Vec::from_iter(edges).join(" "))
}

#[test]
fn sparse6_and_digraph6_are_read_with_loops_and_padding() {
    // The first two are the examples of McKay's description of the formats.
    for (text, count, expected) in [
        (":Fa@x^\n", 7, "0-1 0-2 1-2 5-6"),
        ("&DI?AO?\n", 5, "0-2 0-4 3-1 3-4"),
        (">>sparse6<<:A_\n", 2, "0-1 0-1 0-1"),
        (":@^\n", 1, "0-0"),
        (":CoJ\n", 4, "0-2 1-2"),
        (":~?@c\n", 100, ""),
    ] {
        assert_eq!(edges("g.s6", text), (count, expected.into()), "{text}");
        assert_eq!(edges("stdin", text).1, expected, "{text}");
    }
    Folder::holding("g.s6", ":~~~~~~~~\n").refuses("planarity g.s6", 1, "too many");
    Folder::holding("g.s6", ":An\n;n\n").refuses("planarity g.s6", 1, "incremental");
}

#[test]
fn a_matrix_is_a_graph_with_one_edge_for_an_entry_and_its_mirror_image() {
    for (kind, body, expected) in [
        ("coordinate pattern symmetric", "% a note\n3 3 3\n2 1\n3 2\n3 3\n", "2-1 3-2 3-3"),
        ("coordinate real general", "3 3 3\r\n1 2 0.5\r\n2 1 7\r\n1 3 1e-3\r\n", "1-2 1-3"),
        ("array integer general", "3 3\n0\n1\n0\n1\n0\n0\n0\n2\n0\n", "2-1 2-3"),
        ("array real symmetric", "3 3\n0\n0\n1\n0\n1\n0\n", "3-1 3-2"),
    ] {
        let text = format!("%%MatrixMarket matrix {kind}\n{body}");
        for name in ["m.mtx", "m.edges", "stdin"] {
            assert_eq!(edges(name, &text), (3, expected.into()), "{kind} in {name}");
        }
    }
    for (body, cause) in [
        ("2 3 1\n1 3\n", "square"),
        ("2 2 1\n0 1\n", "no row 0"),
        ("2 2 2\n1 2\n", "2 promised"),
        ("2 2 1\n1 2\n2 1\n", "more than"),
        ("99999999999 99999999999 0\n", "too many"),
    ] {
        let text = format!("%%MatrixMarket matrix coordinate pattern general\n{body}");
        Folder::holding("m.mtx", text).refuses("planarity m.mtx", 1, cause);
    }
}

#[test]
fn node_link_json_names_its_ends_by_id_or_by_place() {
    for (text, expected) in [
        (
            r#"{"directed": false, "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "edges": [{"source": 0, "target": 1}]}"#,
            "0-1",
        ),
        (
            r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 2, "target": 0}]}"#,
            "c-a",
        ),
        (
            r#"{"links": [{"source": [0, 1], "target": "x"}], "nodes": [{"id": [0,1]}, {"id": "x"}, {}]}"#,
            "[0,1]-x",
        ),
    ] {
        assert_eq!(edges("g.json", text), (3, expected.into()));
        assert_eq!(edges("stdin", text).1, expected);
        assert_eq!(Folder::holding("g.json", text).json("info g.json")["edges"], 1);
    }
    for (text, cause) in [
        (r#"{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}"#, "no node \"0\""),
        (r#"{"nodes": [{"id": 1}, {"id": "1"}], "links": []}"#, "two nodes"),
        ("[[0, 1]]", "an object with \"nodes\""),
    ] {
        Folder::holding("g.json", text).refuses("planarity g.json", 1, cause);
    }
}

#[test]
fn a_stream_is_read_no_further_than_it_is_asked() {
    struct Endless;
    impl std::io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            b"C~\n".as_slice().read(buffer)
        }
    }
    let stream = GraphStream::new("stdin", Endless).unwrap();
    assert_eq!(stream.take(5).map(|it| it.unwrap().graph().edges().len()).sum::<usize>(), 30);
}

#[test]
fn a_long_stream_is_answered_in_order_up_to_its_first_fault() {
    let text = "C~\nD~{\n\n:Fa@x^\n".repeat(2000);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    let folder = Folder::holding("all.g6.gz", packed.finish().unwrap());
    folder.write("bad.g6", format!("{text}D~\n"));
    for (file, code) in [("all.g6.gz", 0), ("bad.g6", 1)] {
        let output = folder.call(&format!("planarity {file} --json"));
        let answers = String::from_utf8(output.stdout).unwrap();
        let verdicts = answers.lines().map(|line| line.contains("\"planar\":true"));
        assert!(verdicts.eq([true, false, true].repeat(2000)), "{file}");
        assert_eq!(output.status.code(), Some(code));
    }
    folder.refuses("planarity bad.g6", 1, "8001");
    let table = String::from_utf8(folder.call("planarity all.g6.gz").stdout).unwrap();
    assert_eq!((table.lines().count(), table.matches("vertices").count()), (6001, 1));
}

#[test]
fn blocks_are_listed_with_their_trees() {
    let folder = Folder::holding("g.edgelist", "a b\nb c\nc d\nd a\na c\nd e\n");
    for line in ["planarity g.edgelist --blocks", "planarity g.edgelist --blocks --incremental"] {
        let figures = folder.json(line);
        assert_eq!(figures["cut_vertices"], json!(["d"]));
        assert_eq!(figures["blocks"][1], json!({"vertices": ["d", "e"], "skeletons": []}));
        let skeletons = figures["blocks"][0]["skeletons"].as_array().unwrap();
        let bond = skeletons.iter().find(|it| it["kind"] == "bond").unwrap();
        assert_eq!(bond["edges"], json!([["a", "c"]]));
        for side in bond["virtual"].as_array().unwrap() {
            assert_eq!(skeletons[side[2].as_u64().unwrap() as usize]["kind"], "cycle");
        }
    }
}
