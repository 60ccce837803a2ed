//! Quality meshes, and the files that they are written to.

use serde_json::json;

use crate::Folder;

/// Two squares side by side, with markers on the outline, an attribute that is 100 + x, and two regions.
const PLATE: &str = "6 2 1 0\n1 0 0 100\n2 4 0 104\n3 8 0 108\n4 8 4 108\n5 4 4 104\n6 0 4 100\n\
    7 1\n1 1 2 5\n2 2 3 5\n3 3 4 7\n4 4 5 0\n5 5 6 0\n6 6 1 0\n7 2 5 0\n0\n2\n1 1 1 10 0.25\n2 7 1 20 -1\n";

const MATERIALS: &str = "name,cell,wkt\nclay,,\"POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))\"\n\
    \"st\"\"one\",0.1,\"POLYGON ((2 2, 4 2, 4 4, 2 4, 2 2))\"\n";

fn rows(text: &str) -> Vec<Vec<f64>> {
    text.lines().map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect()).collect()
}

/// The lines from the one after `start` up to the next that begins with a letter or a dollar sign.
fn section(text: &str, start: &str) -> Vec<Vec<f64>> {
    let lines = text.lines().skip_while(|line| !line.starts_with(start)).skip(1);
    let numeric =
        lines.take_while(|line| !line.starts_with(|c: char| c.is_alphabetic() || c == '$'));
    rows(&numeric.collect::<Vec<_>>().join("\n"))
}

#[test]
fn added_vertices_inherit_markers_and_attributes_and_triangles_their_regions() {
    let folder = Folder::with(&[("plate.poly", PLATE)]);
    let line = "delaunay plate.poly --constrained --inside --max-area 2";
    folder.tells(line, "count only with --region-areas");
    folder.json(&format!("{line} --region-areas -o out.node"));
    let nodes = rows(&folder.read("out.node")).split_off(1);
    for node in &nodes {
        let [_, x, y, attribute, marker] = node[..] else { panic!("{node:?}") };
        assert!((attribute - 100.0 - x).abs() < 1e-12);
        assert_eq!(
            marker,
            if x == 8.0 {
                7.0
            } else if y == 0.0 {
                5.0
            } else {
                0.0
            },
            "{x} {y}"
        );
    }
    let mut counts = [0, 0];
    for triangle in rows(&folder.read("out.ele")).split_off(1) {
        let is_right = triangle[1..4].iter().any(|&corner| nodes[corner as usize - 1][1] > 4.0);
        assert_eq!(triangle[4], if is_right { 20.0 } else { 10.0 });
        counts[usize::from(is_right)] += 1;
    }
    assert!(counts[0] >= 64 && counts[1] < 40, "{counts:?}");
    assert!(folder.column(line, "region").contains(&json!(20.0)));
}

#[test]
fn triangles_have_the_attributes_and_the_limit_of_their_smallest_polygon() {
    let folder = Folder::with(&[("soil.csv", MATERIALS)]);
    let line =
        "delaunay soil.csv --constrained --inside --min-angle 34 --max-area-by cell --smooth 2";
    let figures = folder.json(line);
    assert!(figures["min_angle"].as_f64() >= Some(34.0) && figures["refinement_complete"] == true);
    assert_eq!(figures["below_min_angle"], 0);
    let mut stones = 0;
    for feature in folder.features(line) {
        let corners = feature["geometry"]["coordinates"][0].as_array().unwrap();
        let is_stone = corners
            .iter()
            .flat_map(|it| it.as_array().unwrap())
            .all(|c| (2.0..=4.0).contains(&c.as_f64().unwrap()));
        assert_eq!(feature["properties"]["name"], if is_stone { "st\"one" } else { "clay" });
        stones += usize::from(is_stone);
    }
    assert!(stones >= 40);
    folder.refuses("delaunay soil.csv --constrained --max-area-by name", 1, "feature 1 (\"clay\")");
    folder.refuses("delaunay soil.csv --constrained --region-areas", 1, "needs a .poly file");
    folder.refuses("delaunay soil.csv --constrained --smooth 2", 2, "need a limit");
    folder.refuses("delaunay soil.csv --constrained --min-angle 39", 2, "0 to 38");
}

#[test]
fn a_mesh_that_misses_its_limit_says_where() {
    let folder = Folder::with(&[("strip.wkt", "POLYGON ((0 0, 9 0, 9 1, 0 1, 0 0))")]);
    let line = "delaunay strip.wkt --constrained --min-angle 30 --unsplit-boundary";
    folder.tells(line, "2 triangles miss the limits, the worst at (");
    let figures = folder.json(line);
    assert_eq!(
        (&figures["refinement_complete"], &figures["below_min_angle"]),
        (&json!(false), &json!(2))
    );
}

#[test]
fn the_formats_of_meshes_agree_and_hold_regions_markers_and_heights() {
    let folder = Folder::with(&[("plate.poly", PLATE), ("soil.csv", MATERIALS)]);
    let line = "delaunay plate.poly --z attribute_1 --constrained --inside --max-area 2";
    let [msh, vtk, ply, stl] = ["msh", "vtk", "ply", "stl"].map(|extension| {
        folder.json(&format!("{line} -o out.{extension}"));
        folder.read(&format!("out.{extension}"))
    });
    let (points, cells) = (section(&vtk, "POINTS"), section(&vtk, "CELLS"));
    assert!(points.iter().all(|p| (p[2] - 100.0 - p[0]).abs() < 1e-12));
    assert_eq!(folder.json(line)["triangles"], cells.len());

    let body = section(&ply, "end_header");
    let (vertices, faces) = body.split_at(points.len());
    let (markers, regions) = (section(&vtk, "marker").concat(), section(&vtk, "region").concat());
    assert!(
        vertices
            .iter()
            .map(|it| (&it[..3], it[3]))
            .eq(points.iter().map(|it| &it[..]).zip(markers))
    );
    assert!(
        faces
            .iter()
            .map(|it| (&it[..4], it[4]))
            .eq(cells.iter().map(|it| &it[..]).zip(regions.clone()))
    );

    assert!(section(&msh, "$Nodes")[1..].iter().map(|it| &it[1..]).eq(points.iter()));
    let elements = section(&msh, "$Elements").split_off(1);
    assert!(elements.iter().filter(|it| it[1] == 2.0).map(|it| it[3]).eq(regions));
    let on_bottom = elements.iter().filter(|it| it[1] == 1.0 && it[3] == 5.0);
    let width = |it: &Vec<f64>| points[it[6] as usize - 1][0] - points[it[5] as usize - 1][0];
    assert_eq!(on_bottom.map(width).sum::<f64>().abs(), 8.0);

    assert_eq!(stl.matches("facet normal -0.70710678").count(), cells.len());

    folder.json("delaunay soil.csv --constrained --inside -o soil.msh");
    assert!(folder.read("soil.msh").contains("2 2 \"st one\"\n"));
    folder.refuses("voronoi soil.csv -o out.msh", 1, "can be written as");
}

#[test]
fn an_alpha_shape_is_an_outline_with_holes_or_a_mesh() {
    let points: String =
        (0..49).filter(|&i| i != 24).map(|i| format!("{},{},{i}\n", i % 7, i / 7)).collect();
    let folder = Folder::with(&[("ring.csv", &format!("x,y,z\n{points}30,30,0\n"))]);
    let figures = folder.json("delaunay ring.csv --alpha 0.75 -o out.obj");
    assert_eq!(
        [&figures["polygons"], &figures["holes"], &figures["area"]],
        [&json!(1), &json!(1), &json!(34.0)]
    );
    assert_eq!(folder.read("out.obj").matches("\nf ").count(), 68);
    let features = folder.features("delaunay ring.csv --alpha 0.75");
    assert!(
        features[0]["geometry"]["coordinates"][1]
            .as_array()
            .unwrap()
            .contains(&json!([3.0, 2.0, 17.0]))
    );
    folder.tells("delaunay ring.csv --alpha 0.1", "take a larger --alpha");
    folder.refuses("delaunay ring.csv --alpha -1", 2, "the radius must be");
    folder.refuses("delaunay ring.csv --alpha 1 --constrained", 2, "cannot be used with");
}
