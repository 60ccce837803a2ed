//! Meshes as maps: PLY and STL, boundaries, faults, and the way back to OBJ and OFF.

use std::collections::BTreeSet;

use nalgebra::Vector3;
use serde_json::{Value, json};

use crate::Folder;

/// Positions, and faces that count their corners from 0.
#[derive(Clone, Debug)]
struct Mesh {
    points: Vec<[f64; 3]>,
    faces: Vec<Vec<usize>>,
}

impl Mesh {
    /// Round the origin, and wound outwards.
    fn cube() -> Self {
        let side = |k: usize, bit: usize| if k >> bit & 1 == 1 { 1.5 } else { -1.5 };
        let faces =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let points = (0..8).map(|k| [0, 1, 2].map(|bit| side(k, bit))).collect();
        Self { points, faces: faces.map(Vec::from).into() }
    }

    fn of_obj(text: &str) -> Self {
        let rows = |keyword| text.lines().filter_map(move |line| line.strip_prefix(keyword));
        let point = |row: &str| Vec::from_iter(row.split(' ').map(|it| it.parse::<f64>().unwrap()));
        let face = |row: &str| row.split(' ').map(|it| it.parse::<usize>().unwrap() - 1).collect();
        let points = rows("v ").map(|row| point(row).try_into().unwrap()).collect();
        Self { points, faces: rows("f ").map(face).collect() }
    }

    fn to_obj(&self) -> String {
        let mut text = String::new();
        for [x, y, z] in &self.points {
            text += &format!("v {x} {y} {z}\n");
        }
        for face in &self.faces {
            let corners: Vec<_> = face.iter().map(|corner| (corner + 1).to_string()).collect();
            text += &format!("f {}\n", corners.join(" "));
        }
        text
    }

    fn triangles(&self) -> Vec<[[f64; 3]; 3]> {
        let mut triangles = Vec::new();
        for face in &self.faces {
            for pair in face[1..].windows(2) {
                triangles.push([face[0], pair[0], pair[1]].map(|corner| self.points[corner]));
            }
        }
        triangles
    }

    /// Positive if the faces are wound outwards.
    fn volume(&self) -> f64 {
        let cones = self.triangles().into_iter().map(|corners| corners.map(Vector3::from));
        cones.map(|[a, b, c]| a.cross(&b).dot(&c) / 6.0).sum()
    }

    /// The faces, whichever corner each starts at and whichever way it runs.
    fn outlines(&self) -> Vec<Vec<usize>> {
        let least = |face: &Vec<usize>| {
            let turns = (0..face.len()).map(|start| [&face[start..], &face[..start]].concat());
            turns.flat_map(|turn| [turn.iter().rev().copied().collect(), turn]).min().unwrap()
        };
        self.faces.iter().map(least).collect()
    }

    /// With properties and an element that are to be skipped.
    fn to_ply(&self, storage: &str) -> Vec<u8> {
        let mut bytes = format!(
            "ply\r\nformat {storage} 1.0\r\ncomment a cube\r\nelement vertex {}\r\nproperty uchar red\r\n\
             property float x\r\nproperty double y\r\nproperty float32 z\r\nelement face {}\r\n\
             property list uchar short texcoord\r\nproperty list ushort int vertex_indices\r\n\
             element camera 1\r\nproperty short x\r\nend_header\n",
            self.points.len(),
            self.faces.len()
        )
        .into_bytes();
        let mut put = |text: String, little: &[u8]| match storage {
            "ascii" => bytes.extend(text.bytes()),
            "binary_little_endian" => bytes.extend(little),
            _ => bytes.extend(little.iter().rev()),
        };
        for &[x, y, z] in &self.points {
            put("10 ".into(), &[10]);
            put(format!("{x} "), &(x as f32).to_le_bytes());
            put(format!("{y} "), &y.to_le_bytes());
            put(format!("{z}\n"), &(z as f32).to_le_bytes());
        }
        for face in &self.faces {
            put("1 ".into(), &[1]);
            put("-7 ".into(), &(-7i16).to_le_bytes());
            put(face.len().to_string(), &(face.len() as u16).to_le_bytes());
            for &corner in face {
                put(format!(" {corner}"), &(corner as i32).to_le_bytes());
            }
            put("\n".into(), &[]);
        }
        put("-2\n".into(), &(-2i16).to_le_bytes());
        bytes
    }

    /// Its title starts as text does.
    fn to_binary_stl(&self) -> Vec<u8> {
        let mut bytes = format!("{:80}", "solid cube").into_bytes();
        bytes.extend((self.triangles().len() as u32).to_le_bytes());
        for corners in self.triangles() {
            for &number in [f64::NAN; 3].iter().chain(corners.as_flattened()) {
                bytes.extend((number as f32).to_le_bytes());
            }
            bytes.extend([0, 0]);
        }
        bytes
    }

    fn to_text_stl(&self) -> String {
        let mut text = String::from("SOLID a cube\r\n");
        for corners in self.triangles() {
            text += " facet normal nan 0 0\r\n  outer loop\r\n";
            for [x, y, z] in corners {
                text += &format!("\tVERTEX {x:e} {y} {z:+}\r\n");
            }
            text += "  endloop\r\n endfacet\r\n";
        }
        text + "endsolid"
    }
}

fn figures<const N: usize>(all: &Value, keys: [&str; N]) -> [u64; N] {
    keys.map(|key| all[key].as_u64().unwrap())
}

fn as_obj(folder: &Folder, line: &str) -> Mesh {
    folder.json(&format!("{line} -o out.obj"));
    Mesh::of_obj(&folder.read("out.obj"))
}

#[test]
fn ply_of_every_kind_gives_the_same_cube() {
    let cube = Mesh::cube();
    for storage in ["ascii", "binary_little_endian", "binary_big_endian"] {
        for (name, argument) in [("cube.ply", "cube.ply"), ("stdin", "-")] {
            let folder = Folder::holding(name, cube.to_ply(storage));
            let read = as_obj(&folder, &format!("info {argument}"));
            assert_eq!(
                (&read.points, read.outlines()),
                (&cube.points, cube.outlines()),
                "{storage}"
            );
            assert_eq!(read.volume(), 27.0);
            folder.tells(&format!("info {argument}"), "\"camera\" are left out");
        }
    }
}

#[test]
fn ply_strips_are_triangles() {
    let text = "ply\nformat ascii 1.0\nelement vertex 5\nproperty int x\nproperty int y\n\
                element tristrips 1\nproperty list int int vertex_indices\nend_header\n\
                0 0\n1 0\n0 1\n1 1\n0 2\n10 0 1 2 3 3 -1 2 3 4 -1\n";
    let read = Folder::with(&[("a.ply", text)]).json("info a.ply");
    assert_eq!((&read["faces"], &read["shape"]), (&json!(3), &json!("disc")));
}

#[test]
fn stl_is_welded_whether_it_is_text_or_binary() {
    let cube = Mesh::cube();
    let mut uncounted = cube.to_binary_stl();
    uncounted[80] = 0;
    let padded = [cube.to_binary_stl(), vec![0; 3]].concat();
    for (name, bytes) in [
        ("a.stl", cube.to_text_stl().into_bytes()),
        ("a.txt", cube.to_text_stl().into_bytes()),
        ("a.stl", cube.to_binary_stl()),
        ("a.bin", cube.to_binary_stl()),
        ("a.stl", uncounted),
        ("a.stl", padded),
    ] {
        let read = as_obj(&Folder::holding(name, bytes), &format!("info {name}"));
        assert_eq!((read.points.len(), read.faces.len(), read.volume()), (8, 12, 27.0), "{name}");
    }
}

#[test]
fn bad_ply_and_stl_are_refused_with_the_place_and_the_cause() {
    let cube = Mesh::cube();
    let ply = String::from_utf8(cube.to_ply("ascii")).unwrap();
    let (binary, stl) = (cube.to_ply("binary_big_endian"), cube.to_text_stl());
    let mut lying = cube.to_binary_stl();
    lying[80..84].fill(0xff);
    let mut unplaced = cube.clone();
    unplaced.points[7][0] = f64::NAN;
    for (name, bytes, cause) in [
        (
            "a.ply",
            ply.replace("vertex 8", "vertex 4000000000000").into(),
            "promised: the file is cut short",
        ),
        ("a.ply", ply.replace("4 1 3 7 5", "4 1 3 7 8").into(), "line 28: there is no vertex 8"),
        (
            "a.ply",
            ply.replace("4 1 3 7 5", "4 1 3 7 -1").into(),
            "-1 is not the number of a vertex",
        ),
        ("a.ply", ply.replace("4 1 3 7 5", "4000000000000 1").into(), "face 5 of the 6"),
        ("a.ply", ply.replace("double", "quad").into(), "line 7: \"quad\" is not a type"),
        ("a.ply", ply.replace("float x", "float u").into(), "line 4: the vertices have no x"),
        ("a.ply", (ply.clone() + "3 0 1 2\n").into(), "line 30: there is more"),
        ("a.ply", binary[..binary.len() - 9].to_vec(), "face 5 of the 6 promised: the file is cut"),
        ("a.ply", binary[..30].to_vec(), "line 2"),
        (
            "a.ply",
            unplaced.to_ply("binary_little_endian"),
            "vertex 7 of the 8 promised: the position",
        ),
        ("a.stl", lying, "4294967295 promised, but the file has room for 12"),
        ("a.stl", unplaced.to_binary_stl(), "face 2: the position is not finite"),
        ("a.stl", stl.replacen("-1.5e0", "1,5", 1).into(), "line 4: x: \"1,5\" is not a number"),
        ("a.stl", stl[..stl.find("endloop").unwrap()].into(), "line 2: the file ends within"),
        ("a.stl", b"solid\nendsolid\n".to_vec(), "there are no triangles"),
    ] {
        Folder::holding(name, bytes).refuses(&format!("info {name}"), 1, cause);
    }
}

#[test]
fn an_open_tube_stays_open_through_every_format_and_two_duals() {
    let mut tube = Mesh::cube();
    tube.faces.drain(..2);
    let folder =
        Folder::with(&[("tube.obj", &tube.to_obj()), ("cube.obj", &Mesh::cube().to_obj())]);
    let keys = ["windows", "faces", "boundary_loops", "punctures"];
    assert_eq!(figures(&folder.json("info cube.obj -o cube.panework"), keys), [6, 6, 0, 0]);
    for extension in ["obj", "off", "panework", "cycles", "schema", "reflections"] {
        folder.json(&format!("info tube.obj -o copy.{extension}"));
        let copy = folder.json(&format!("info copy.{extension}"));
        assert_eq!((figures(&copy, keys), &copy["shape"]), ([6, 4, 2, 0], &json!("annulus")));
    }
    for extension in ["panework", "cycles", "reflections"] {
        folder.json(&format!("dual tube.obj -o dual.{extension}"));
        assert_eq!(figures(&folder.json(&format!("info dual.{extension}")), keys), [8, 8, 0, 2]);
        let again = folder.json(&format!("dual dual.{extension} -o again.panework"));
        assert_eq!(figures(&again, keys), [6, 4, 2, 0]);
    }
    assert_eq!(as_obj(&folder, "dual dual.panework").outlines(), tube.outlines());
    assert!(folder.read("cube.panework").starts_with("panework 1\n"));
    assert!(folder.read("copy.panework").starts_with("panework 2\n"));
    folder.refuses("dual tube.obj -o dual.obj", 1, "no face is whole");
}

#[test]
fn the_dual_of_a_cube_is_an_octahedron_wound_outwards() {
    let mut lidless = Mesh::cube();
    lidless.faces.remove(1);
    let folder =
        Folder::with(&[("cube.obj", &Mesh::cube().to_obj()), ("box.obj", &lidless.to_obj())]);
    let dual = as_obj(&folder, "dual cube.obj");
    assert_eq!((dual.points[0], dual.faces.len(), dual.volume()), ([0.0, 0.0, -1.5], 8, 4.5));
    folder.json("dual cube.obj -o dual.off");
    assert!(folder.read("dual.off").starts_with("OFF\n6 8 12\n"));
    assert_eq!(as_obj(&folder, "info dual.off").volume(), 4.5);

    let lower_half = as_obj(&folder, "dual box.obj");
    assert_eq!(
        (lower_half.points.len(), lower_half.faces.len(), lower_half.volume()),
        (5, 4, 2.25)
    );
    folder.tells("dual box.obj -o out.obj", "are left out: 4");

    let bevelled = as_obj(&folder, "bands cube.obj");
    assert_eq!((bevelled.points.len(), bevelled.faces.len()), (48, 26));
    assert!((20.0..27.0).contains(&bevelled.volume()), "{}", bevelled.volume());
}

#[test]
fn the_outside_of_a_plane_map_is_not_written_as_a_face() {
    let folder = Folder::with(&[("a.csv", "x,y\n0,0\n4,0\n0,4\n5,5\n")]);
    folder.json("delaunay a.csv -o a.panework");
    assert_eq!(as_obj(&folder, "info a.panework").faces.len(), 2);
}

#[test]
fn faults_of_a_mesh_are_described_and_placed() {
    let points = "v 0 0 0\nv 0 0 1\nv 1 0 0\nv 0 1 0\nv -1 -1 0\nv 9 9 9\n";
    let pages = points.to_owned() + "f 1 2 3 3\nf 2 1 4\nf 5 1 2 5\nf 3 4 4\n";
    let folder = Folder::with(&[("a.obj", &pages)]);
    for line in ["info a.obj -o a.panework", "info a.panework"] {
        let read = folder.json(line);
        let keys = ["faces", "boundary_loops", "non_manifold_edges", "isolated"];
        assert_eq!((figures(&read, keys), &read["shape"]), ([3, 3, 1, 1], &json!("3 × disc")));
        assert_eq!(read["non_manifold_at"], json!([[[0.0, 0.0, 0.0], [0.0, 0.0, 1.0]]]));
    }
    folder.tells("info a.obj", "from vertex 1 to vertex 2 (line 7, line 8, line 9)");
    folder.tells("info a.obj", "counts once: line 7, line 9");
    folder.tells("info a.obj", "is left out: line 10");
}

/// Random faces on few vertices have every fault, and most such meshes are not orientable.
#[test]
fn any_soup_of_faces_is_counted_and_written_back_face_for_face() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut one_sided = 0;
    for _ in 0..60 {
        let count = random.usize(4..9);
        let mut soup =
            Mesh { points: (0..count).map(|k| [k as f64, 0.1, 0.0]).collect(), faces: vec![] };
        let mut sides = Vec::new();
        for _ in 0..random.usize(1..8) {
            let mut face: Vec<usize> = (0..count).collect();
            random.shuffle(&mut face);
            face.truncate(random.usize(3..=5));
            sides.extend(
                face.iter().zip(face.iter().cycle().skip(1)).map(|(&a, &b)| [a.min(b), a.max(b)]),
            );
            soup.faces.push(face);
        }
        let uses = |side: &[usize; 2]| sides.iter().filter(|other| *other == side).count();
        let crowded: BTreeSet<_> = sides.iter().filter(|side| uses(side) > 2).collect();

        let folder = Folder::with(&[("soup.obj", &soup.to_obj())]);
        let mut read = folder.json("info soup.obj -o soup.off");
        let expected = [count, soup.faces.len(), crowded.len()].map(|it| it as u64);
        assert_eq!(
            figures(&read, ["vertices", "faces", "non_manifold_edges"]),
            expected,
            "{soup:?}"
        );
        assert!(!folder.notes("info soup.obj -o out.obj").contains("out.obj"), "{soup:?}");
        assert_eq!(Mesh::of_obj(&folder.read("out.obj")).outlines(), soup.outlines());
        let mut again = folder.json("info soup.off");
        for all in [&mut read, &mut again] {
            all["seconds"] = Value::Null;
        }
        assert_eq!(read, again);
        one_sided += usize::from(read["orientable"] == false);
    }
    assert!(one_sided >= 5, "{one_sided}");
}
