//! `--sphere`, `--periodic`, `--metric`, and the edges, areas and neighbours of cells.

use serde_json::{Value, json};

use super::Folder;

/// In km².
const EARTH: f64 = 510_065_880.972_871_8;

const OCTAHEDRON: &str = "name,lon,lat\nN,0,90\nS,0,-90\nA,0,0\nB,90,0\nC,180,0\nD,270,0\n";

fn folder() -> Folder {
    Folder::with(&[
        ("six.csv", OCTAHEDRON),
        ("town.csv", "lon,lat\n10,50\n10.1,50\n10,50.1\n10.11,50.12\n"),
        ("one.csv", "x,y\n1,1\n"),
        ("two.csv", "x,y\n1,1\n5,3\n"),
        ("level.csv", "x,y\n1,1\n11,1\n"),
        ("metres.csv", "x,y\n1,1\n500000,4100000\n"),
        ("strip.wkt", "POLYGON ((170 -90, 190 -90, 190 90, 170 90, 170 -90))"),
    ])
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() / expected - 1.0).abs() < 1e-9, "{value} is not {expected}");
}

#[test]
fn the_cells_of_an_octahedron_are_the_faces_of_a_cube() {
    let folder = folder();
    assert_near(&folder.json("voronoi six.csv --sphere")["area"], EARTH);
    let cells = folder.features("voronoi six.csv --sphere --neighbours");
    for cell in &cells {
        assert_near(&cell["properties"]["area_km2"], EARTH / 6.0);
    }
    assert_eq!(cells[4]["geometry"]["type"], "MultiPolygon");
    assert_eq!(cells[4]["properties"]["name"], "C");
    assert_eq!(cells[4]["properties"]["neighbours"], json!([1, 2, 4, 6]));

    let lengths = folder.column("voronoi six.csv --sphere --edges", "length_km");
    assert_eq!(lengths.len(), 12);
    for length in &lengths {
        assert_near(length, 6371.0088 * (1.0f64 / 3.0).acos());
    }
}

#[test]
fn a_region_may_reach_over_the_antimeridian() {
    for region in ["--clip strip.wkt", "--box 170,-90,190,90"] {
        let figures = folder().json(&format!("voronoi six.csv --sphere {region}"));
        assert_eq!(figures["empty"], 3);
        assert_near(&figures["area"], EARTH / 18.0);
    }
}

#[test]
fn lloyd_spreads_a_town_over_the_globe() {
    for area in folder().column("voronoi town.csv --sphere --lloyd 60", "area_km2") {
        assert!((area.as_f64().unwrap() / EARTH - 0.25).abs() < 0.01, "{area}");
    }
}

#[test]
fn triangulations_are_saved_as_closed_maps() {
    let folder = folder();
    for (input, triangles, genus) in [
        ("six.csv --sphere", 8, 0),
        ("town.csv --sphere", 4, 0),
        ("one.csv --periodic --box 0,0,8,5", 2, 1),
        ("two.csv --periodic --box 0,0,8,5", 4, 1),
        ("two.csv --periodic=x --box 0,0,8,5", 2, 0),
    ] {
        let figures = folder.json(&format!("delaunay {input} -o map.panework"));
        assert_eq!(figures["triangles"], triangles, "{input}");
        assert_eq!(folder.json("info map.panework")["surfaces"][0]["genus"], genus, "{input}");
    }
}

#[test]
fn the_triangles_of_a_sphere_are_drawn_without_those_that_hide_others() {
    let folder = folder();
    let areas = folder.column("delaunay six.csv --sphere", "area_km2");
    assert_eq!(areas.len(), 8);
    for area in &areas {
        assert_near(area, EARTH / 8.0);
    }
    assert_eq!(folder.features("delaunay town.csv --sphere").len(), 2);
    folder.tells("delaunay town.csv --sphere -o town.shp", "2 of the triangles close the back");
    assert!(folder.read("town.prj").contains("WGS"));
    assert_eq!(folder.features("delaunay two.csv --sphere").len(), 0);
    folder.json("delaunay town.csv --sphere -o town.ply");
    assert!(folder.read("town.ply").contains("element face 4\n"));
}

#[test]
fn periodic_cells_name_the_copies_that_they_touch() {
    let folder = folder();
    let cells = folder.features("voronoi level.csv --periodic --box 0,0,8,5 --area --neighbours");
    let first = &cells[0]["properties"];
    assert_eq!((&first["area"], &first["neighbours"]), (&json!(20.0), &json!([1, 1, 2, 2])));
    let mut offsets = first["offsets"].as_array().unwrap().clone();
    offsets.sort_by_key(Value::to_string);
    assert_eq!(json!(offsets), json!([[-1, 0], [0, -1], [0, 0], [0, 1]]));
    assert_eq!(folder.features("voronoi level.csv --periodic --box 0,0,8,5 --edges").len(), 4);
    assert_eq!(folder.features("voronoi level.csv --periodic=x --box 0,0,8,5 --edges").len(), 2);
}

#[test]
fn one_place_typed_in_two_ways_is_one_site() {
    let folder = Folder::with(&[
        ("globe.csv", "lon,lat\n10,20\n-127.8,5.5\n232.2,5.5\n50,-30\n"),
        ("torus.csv", "x,y\n0.6,0.1\n0.6,1.1\n-1.4,-0.9\n0.5,0.9\n"),
    ]);
    assert_eq!(folder.json("delaunay globe.csv --sphere")["vertices"], 3);
    assert_eq!(folder.json("delaunay torus.csv --periodic --box 0,0,1,1")["vertices"], 2);
    assert_eq!(folder.json("delaunay torus.csv --periodic --box 0.3,0.2,0.7,1.2")["vertices"], 2);
}

#[test]
fn a_rectilinear_border_bends() {
    let folder = folder();
    let edges = folder.features("voronoi two.csv --metric l1 --box 0,0,6,4 --edges");
    assert_eq!(edges.len(), 1);
    let bent = json!([[4.0, 0.0], [4.0, 1.0], [2.0, 3.0], [2.0, 4.0]]);
    let line: Vec<[f64; 2]> =
        serde_json::from_value(edges[0]["geometry"]["coordinates"].clone()).unwrap();
    assert_eq!(json!(line), bent);
    assert_eq!(edges[0]["properties"]["left"], 1);
    assert_near(&edges[0]["properties"]["length"], 2.0 + 8f64.sqrt());
    assert_eq!(folder.column("delaunay two.csv --metric linf", "sites").len(), 1);
}

#[test]
fn planar_cells_have_areas_and_neighbours_on_request() {
    let cells = folder().features("voronoi level.csv --box 0,0,16,2 --area --neighbours");
    let second = &cells[1]["properties"];
    assert_eq!((&second["area"], &second["neighbours"]), (&json!(20.0), &json!([1])));
}

#[test]
fn the_plane_points_degrees_to_the_sphere_and_the_sphere_refuses_metres() {
    let folder = folder();
    folder.tells("voronoi town.csv", "--sphere");
    folder.tells("delaunay town.csv", "--sphere");
    assert_eq!(folder.notes("voronoi town.csv --sphere"), "");
    folder.refuses("voronoi metres.csv --sphere", 1, "metres.csv");
    folder.refuses("delaunay two.csv --sphere --crs EPSG:32633", 1, "projected");
    folder.refuses("voronoi six.csv --sphere --box 0,0,500,10", 1, "degrees");
    folder.refuses("voronoi six.csv --sphere --box 170,0,-170,10", 2, "from 170 to 190");
}

#[test]
fn options_that_make_no_sense_together_say_why() {
    for (options, cause) in [
        ("voronoi two.csv --sphere --periodic", "two different surfaces"),
        ("voronoi two.csv --periodic", "needs --box"),
        ("voronoi two.csv --periodic --clip strip.wkt", "only a box repeats"),
        ("voronoi two.csv --sphere --metric l1", "is for the plane"),
        ("voronoi two.csv --metric l1 --weight y", "power diagram"),
        ("voronoi two.csv --edges --area", "attributes of cells"),
        ("delaunay two.csv --sphere --constrained", "Euclidean plane"),
        ("delaunay two.csv --metric l1 --alpha 2", "Euclidean plane"),
        ("delaunay two.csv --box 0,0,1,1", "not clipped"),
    ] {
        folder().refuses(options, 2, cause);
    }
}
