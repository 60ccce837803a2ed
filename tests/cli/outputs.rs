use std::process::{Command, Stdio};

use crate::Folder;

const TOWNS: &str = "name,x,y\n=1+2,0,0\n-7,4,0\n@home,0,3\n";

#[test]
fn a_triangulation_reads_back_from_each_format() {
    let folder = Folder::with(&[("t.csv", TOWNS)]);
    for name in ["o.geojson", "o.wkt", "o.csv", "o.node", "o.panework"] {
        folder.json(&format!("delaunay t.csv -o {name}"));
        assert_eq!(folder.json(&format!("delaunay {name}"))["area"], 6.0, "{name}");
    }
    for (command, name) in [("info", "o.obj"), ("planarity", "o.graphml"), ("planarity", "o.dot")] {
        folder.json(&format!("delaunay t.csv -o {name}"));
        assert_eq!(folder.json(&format!("{command} {name}"))["edges"], 3, "{name}");
    }
    let mut corners: Vec<_> =
        folder.read("o.ele").split_whitespace().skip(4).map(String::from).collect();
    corners.sort();
    assert_eq!(corners, ["1", "2", "3"]);

    folder.json("delaunay t.csv -o o.png");
    let picture = tiny_skia::Pixmap::load_png(folder.path("o.png")).unwrap();
    assert!(picture.pixels().iter().any(|&pixel| pixel != picture.pixels()[0]));
}

#[test]
fn a_result_that_does_not_fit_lists_the_formats_that_would() {
    let holed = "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))";
    let folder = Folder::with(&[("t.csv", TOWNS), ("p.wkt", holed), ("m.cycles", "V = (a b a b)")]);
    folder.refuses("voronoi t.csv -o o.node", 1, ".geojson, .wkt");
    folder.refuses("arrange p.wkt -o o.obj", 1, "holes");
    folder.refuses("dual m.cycles -o o.obj", 1, ".panework");
    assert!(!folder.path("o.obj").exists());
}

#[test]
fn text_stays_text() {
    let names = r#"<graphml><graph><edge source="a&quot;] -- &lt;b&gt;" target="c &amp; d"/></graph></graphml>"#;
    let folder = Folder::with(&[("t.csv", TOWNS), ("g.graphml", names)]);
    folder.json("voronoi t.csv -o o.csv");
    let table = folder.read("o.csv");
    assert!([",'=1+2,", ",-7,", ",'@home,"].iter().all(|cell| table.contains(cell)), "{table}");

    let rotation =
        |name| folder.json(&format!("planarity {name} --certificate"))["rotation"].clone();
    for name in ["o.graphml", "o.dot"] {
        folder.json(&format!("planarity g.graphml -o {name}"));
        assert_eq!(rotation(name), rotation("g.graphml"));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let rows: String = (0..5000).map(|i| format!("{i},{}\n", i * i % 997)).collect();
    let folder = Folder::holding("t.csv", rows);
    let mut command = Command::new(env!("CARGO_BIN_EXE_panework"));
    command.arg("voronoi").arg(folder.path("t.csv")).args(["-o", "-"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

/// A limit on the size of files stands in for a full disk.
#[test]
#[cfg(unix)]
fn a_write_that_runs_out_of_room_leaves_the_old_file_whole() {
    let rows: String = (0..500).map(|i| format!("{i},{}\n", i * i % 97)).collect();
    let folder = Folder::with(&[("t.csv", &rows), ("o.geojson", "earlier work")]);
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" voronoi t.csv -o o.geojson"#;
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_panework")]).current_dir(folder.path(""));
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("o.geojson: cannot write"));
    assert_eq!(folder.read("o.geojson"), "earlier work");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = Folder::with(&[]).call(&format!("completions {shell}")).stdout;
        let script = String::from_utf8(script).unwrap();
        assert!(script.contains("voronoi") && script.contains("skip-missing"), "{shell}");
    }
}

#[test]
fn vertices_keep_the_attributes_of_their_points() {
    let folder = Folder::holding("t.csv", "x,y,URL,z\n0,0,<a>,7.5\n4,0,b,8\n0,3,c,9\n");
    for (name, text) in [
        ("o.node", "3 2 1 0\n1 0 0 7.5\n"),
        ("o.graphml", ">&lt;a&gt;</data>"),
        ("o.dot", r#""data_URL"="<a>""#),
        ("o.panework", r#","<a>"]"#),
    ] {
        folder.json(&format!("delaunay t.csv -o {name}"));
        assert!(folder.read(name).contains(text), "{}", folder.read(name));
    }
}

#[test]
fn no_input_is_written_over() {
    let files = [("a.csv", "x,y\n0,0\n1,0\n0,1\n"), ("b.wkt", "POLYGON ((0 0, 2 0, 0 2, 0 0))")];
    let folder = Folder::with(&files);
    for line in [
        "delaunay a.csv -o ./a.csv",
        "voronoi a.csv --clip b.wkt -o b.wkt",
        "arrange a.csv b.wkt -o b.wkt",
    ] {
        folder.refuses(line, 1, "would replace this input");
    }
    for (name, text) in &files {
        assert_eq!(folder.read(name), *text);
    }
}

#[test]
fn many_cells_are_written_in_input_order_on_any_number_of_threads() {
    let rows = (0..9000).map(|i| format!("{i},{},{}\n", i * 37 % 101, i * 53 % 103));
    let folder = Folder::holding("t.csv", format!("n,x,y\n{}", String::from_iter(rows)));
    let [one, two] = [1, 2].map(|n| folder.features(&format!("voronoi t.csv --threads {n}")));
    let numbers = one.iter().map(|cell| cell["properties"]["n"].as_str().unwrap().parse());
    assert!(numbers.eq((0..9000).map(Ok::<u32, _>)));
    assert!(one == two);
}

#[test]
#[cfg(unix)]
fn a_link_is_written_through_even_if_it_leads_to_nothing_yet() {
    let folder = Folder::holding("t.csv", TOWNS);
    std::os::unix::fs::symlink("later.wkt", folder.path("o.wkt")).unwrap();
    folder.json("delaunay t.csv -o o.wkt");
    assert!(folder.path("o.wkt").is_symlink() && folder.read("later.wkt").starts_with("POLYGON"));
}

/// Past a limit on the size of files, a signal ends the process in mid-write, as Ctrl-C would.
#[test]
#[cfg(unix)]
fn a_run_that_is_killed_while_it_writes_leaves_nothing_behind() {
    let rows: String = (0..500).map(|i| format!("{i},{}\n", i * i % 97)).collect();
    let folder = Folder::holding("t.csv", rows);
    let script = r#"ulimit -c 0; ulimit -f 1; exec "$0" voronoi t.csv -o o.geojson"#;
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_panework")]).current_dir(folder.path(""));
    assert!(!command.output().unwrap().status.success());
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn crossings_that_the_memory_cannot_hold_are_refused() {
    let pair = |i| format!("LINESTRING (-1 {i}, 4000 {i}.5)\nLINESTRING ({i} -1, {i}.5 4000)\n");
    let folder = Folder::holding("grid.wkt", (0..4000).map(pair).collect::<String>());
    for line in ["arrange grid.wkt", "delaunay grid.wkt --constrained"] {
        let script = format!(r#"ulimit -v 2000000; exec "$0" {line} --threads 1"#);
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_panework")]).current_dir(folder.path(""));
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains("memory is not free"));
    }
}
