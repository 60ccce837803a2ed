use serde_json::{Value, json};

use crate::Folder;

#[test]
fn every_format_gives_its_nets_in_order() {
    let folder = Folder::with(&[
        ("many.txt", " 2\n 3\n 0 0\n 2 0\n 1 .5\n 0\n"),
        ("nets.csv", "Net,x,y\nb,0,0\na,7,7\nb,2,0\nb,1,0.5\n"),
        (
            "one.tsp",
            "NAME : one\nDIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 2.0e0 0\n3 1 0.5\nEOF\n",
        ),
    ]);
    for (line, expected) in [
        ("many.txt", json!([[3, 2.5, 3.0, null], [0, 0.0, 0.0, null]])),
        ("nets.csv --group net --exact", json!([[3, 2.5, 3.0, "b"], [1, 0.0, 0.0, "a"]])),
        ("one.tsp --time-limit 9", json!([[3, 2.5, 3.0, null]])),
    ] {
        let output = folder.call(&format!("steiner {line} --json -o out.geojson"));
        let nets = serde_json::Deserializer::from_slice(&output.stdout)
            .into_iter::<Value>()
            .map(Result::unwrap);
        let figures = nets
            .inspect(|net| assert_eq!(net["optimal"], true))
            .map(|net| json!([net["terminals"], net["length"], net["mst_length"], net["group"]]));
        assert_eq!(figures.collect::<Value>(), expected);
        assert_eq!(folder.read("out.geojson").matches("\"instance\":1").count(), 3);
    }
    folder.refuses("steiner nets.csv --group wire", 1, "no such column");
    folder.refuses("steiner nets.csv --time-limit=-1", 2, "negative");
}

#[test]
fn false_counts_are_refused() {
    Folder::with(&[("a.txt", "1\n4000000000\n0 0\n")]).refuses(
        "steiner a.txt",
        1,
        "instance 1: the file is cut short",
    );
    Folder::with(&[("a.tsp", "DIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n")]).refuses(
        "steiner a.tsp",
        1,
        "line 1: nodes: 2 promised",
    );
}

#[test]
fn a_group_may_be_numbered_and_a_lone_instance_needs_no_count() {
    let folder = Folder::with(&[("a.csv", "n,x,y\n7,0,0\n7,2,2\n"), ("a.estein", "2\n0 0\n1 2\n")]);
    assert_eq!(folder.json("steiner a.csv --group 1")["group"], "7");
    folder.refuses("steiner a.csv --group net", 1, r#"no such column among "n", "x", "y""#);
    folder.refuses("steiner a.csv --time-limit 5s", 2, "a number of seconds");
    assert_eq!(folder.json("steiner a.estein")["length"], 3.0);
}
