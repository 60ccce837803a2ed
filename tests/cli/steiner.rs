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
        let figures = nets.map(|net| {
            assert_eq!(net["optimal"], true);
            json!([net["terminals"], net["length"], net["mst_length"], net["group"]])
        });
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

#[test]
fn branches_follow_the_rows_and_the_stretch_bounds_their_paths() {
    let folder = Folder::with(&[
        ("a.csv", "x,y\n0,1\n4,0\n0,1\n2,3\n"),
        ("hook.csv", "x,y\n0,0\n0,4\n4,4\n4,1\n"),
    ]);
    let figures = folder.json("steiner a.csv --branches");
    let nodes = json!([[0.0, 1.0, 0], [4.0, 0.0, 4], [0.0, 1.0, 0], [2.0, 3.0, 4], [2.0, 1.0, 0]]);
    assert_eq!(
        (&figures["branches"], &figures["path_lengths"]),
        (&nodes, &json!([0.0, 5.0, 0.0, 4.0]))
    );
    assert_eq!(figures["terminals"], 3);
    let text = String::from_utf8(folder.call("steiner a.csv --branches").stdout).unwrap();
    assert!(
        text.ends_with("3     pin    2.0  3.0  4       4.0\n4     point  2.0  1.0  0       -\n")
    );
    let paths = &folder.json("steiner hook.csv --branches --stretch 1 -o out.svg")["path_lengths"];
    assert_eq!(paths, &json!([0.0, 4.0, 8.0, 5.0]));
    folder.refuses("steiner a.csv --stretch 0.5", 2, "from 1 up");
    folder.refuses("steiner a.csv --exact --stretch 2", 2, "may forbid");
    folder.refuses("steiner a.csv --exact --fast", 2, "opposite");
    folder.refuses("steiner a.csv --blockages", 2, "for a design");
}

#[test]
fn obstacles_are_avoided_and_written_and_a_trapped_pin_is_named() {
    let folder = Folder::with(&[
        ("wall.wkt", "POLYGON ((1 -2, 2 -2, 2 1, 1 1, 1 -2))"),
        ("moat.wkt", "POLYGON ((2 -2, 5 -2, 5 2, 2 2, 2 -2), (2.5 -1, 4 -1, 4 1, 2.5 1, 2.5 -1))"),
        ("roof.wkt", "POLYGON ((1 0, 2 0, 1 1, 1 0))"),
        ("two.csv", "x,y\n0,0\n3,0\n"),
        ("out.csv", "x,y\n3,0\n7,0\n"),
        ("inside.csv", "n,x,y\nclk,0,0\nclk,1.5,0\n"),
    ]);
    let figures = folder.json("steiner two.csv --obstacles wall.wkt -o out.panework");
    assert_eq!((&figures["length"], &figures["optimal"]), (&json!(5.0), &json!(true)));
    assert_eq!(folder.json("info out.panework")["windows"], 2);
    assert_eq!(
        folder.column("steiner two.csv --obstacles wall.wkt", "obstacle").last(),
        Some(&json!(1))
    );
    folder.refuses(
        "steiner inside.csv --group n --obstacles wall.wkt",
        1,
        "net \"clk\": pin 2, at (1.5, 0), is inside obstacle 1",
    );
    folder.refuses("steiner two.csv --obstacles moat.wkt", 1, "pin 2, at (3, 0), is walled in");
    folder.refuses("steiner out.csv --obstacles moat.wkt", 1, "pin 1, at (3, 0), is walled in");
    folder.refuses("steiner two.csv --obstacles roof.wkt", 1, "roof.wkt: obstacle 1 has a side");
    folder.refuses("steiner two.csv --obstacles two.csv", 1, "no polygon");
}

const LEF: &str = "VERSION 5.8 ;
PROPERTYDEFINITIONS MACRO kind STRING ; END PROPERTYDEFINITIONS
MACRO INV # a comment
  CLASS CORE ; ORIGIN 0 0 ; SIZE 2 BY 1 ;
  PIN A DIRECTION INPUT ; PORT LAYER m1 ; RECT 0.1 0.1 0.3 0.5 ; END END A
  PIN Z DIRECTION OUTPUT; PORT LAYER m1 ; RECT MASK 1 1.6 0.6 2 0.8 ; END END Z
  OBS LAYER m1 ; RECT 0 0 1 1 ; END
END INV
MACRO RAM CLASS BLOCK ; SIZE 4 BY 10 ;
  PIN D DIRECTION INPUT ; PORT LAYER m2 ; POLYGON 0 4 1 4 1 6 0 6 ; END END D
END RAM
END LIBRARY
";

const DEF: &str = "VERSION 5.8 ;
DESIGN top ;
UNITS DISTANCE MICRONS 100 ;
COMPONENTS 3 ;
- u1 INV + PLACED ( 0 400 ) FS ;
- u2 INV + SOURCE DIST + PLACED ( 1000 400 ) W ;
- mem RAM + FIXED ( 400 0 ) N ;
END COMPONENTS
PINS 1 ;
- in + NET a + DIRECTION INPUT + LAYER m2 ( -10 0 ) ( 10 20 ) + PLACED ( 20 0 ) N ;
END PINS
SPECIALNETS 1 ;
- VDD ( * VDD ) + USE POWER ;
END SPECIALNETS
NETS 2 ;
- a ( u1 A ) ( PIN in ) + USE SIGNAL + ROUTED m1 ( 0 0 ) ( 5 * ) ;
- b ( u2 A ) ( mem D + SYNTHESIZED ) ( u1 Z ) ;
END NETS
END DESIGN
";

#[test]
fn a_design_in_def_gives_its_nets_from_their_drivers() {
    let folder = Folder::with(&[("top.def", DEF), ("cells.lef", LEF)]);
    let pins = ["20 10", "20 470", "180 430", "1070 420", "450 500"];
    assert_eq!(folder.shapes("top.def"), pins.map(|pin| format!("POINT ({pin})")));
    let lengths = |options: &str| {
        let output = folder.call(&format!("steiner top.def --json{options}"));
        let nets = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        nets.map(Result::unwrap).map(|net| json!([net["group"], net["length"]])).collect::<Value>()
    };
    assert_eq!(lengths(""), json!([["a", 460.0], ["b", 970.0]]));
    assert_eq!(lengths(" --blockages"), json!([["a", 460.0], ["b", 1810.0]]));

    folder.write("other.lef", "VERSION 5.8 ;\n");
    folder.refuses(
        "steiner top.def --lef other.lef",
        1,
        "line 5: no LEF file has the cell \"INV\"",
    );
    folder.write("top.def", DEF.replace("+ PLACED ( 0 400 ) FS", "+ UNPLACED"));
    folder.refuses("steiner top.def", 1, "\"u1\" is not placed");
    folder.write("top.def", &DEF[..400]);
    folder.refuses("steiner top.def", 1, "cut short");
}

#[test]
fn a_design_in_bookshelf_has_its_macros_as_blockages() {
    let folder = Folder::with(&[
        ("d.aux", "RowBasedPlacement : d.nodes d.nets d.wts placed.pl d.scl\n"),
        (
            "d.nodes",
            "UCLA nodes 1.0\nNumNodes : 3\nNumTerminals : 1\n a 2 2\n b 2 2\n m 4 10 terminal\n",
        ),
        ("placed.pl", "UCLA pl 1.0\n# placed\na 0 4 : N\nb 10 4 : FN\nm 4 0 : N /FIXED\n"),
        ("d.nets", "UCLA nets 1.0\nNumNets : 1\nNumPins : 2\nNetDegree : 2 n0\n a I\n b O : 1 0\n"),
    ]);
    assert_eq!(folder.shapes("d.aux"), ["POINT (10 5)", "POINT (1 5)"]);
    assert_eq!(folder.json("steiner d.aux")["length"], 9.0);
    assert_eq!(folder.json("steiner d.aux --blockages")["length"], 19.0);
    folder.write("d.nets", "NetDegree : 1\n c I\n");
    folder.refuses("steiner d.aux", 1, "line 2: the node \"c\"");
}
