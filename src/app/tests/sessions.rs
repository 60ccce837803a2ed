//! Long random sessions on a lattice of one-decimal coordinates, where corners fall on sides all the time.

use std::ops::Range;

use eframe::egui::Key;
use fastrand::Rng;

use super::User;
use crate::app::canvas::Fit;
use crate::app::document::{self, Aim, Item, Outlook, Selection, Sort};
use crate::app::{Document, Editing, Failure, MapLayer};
use crate::formats::Source;
use crate::geometry::{Bounds, Point, Polygon, Shape};
use crate::overlay::Fill;

fn seeds(usual: u64) -> Range<u64> {
    0..std::env::var("PANEWORK_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn place(random: &mut Rng) -> Point {
    [(); 2].map(|()| f64::from(random.u8(..12)) / 10.0).into()
}

fn places(random: &mut Rng, count: Range<usize>) -> Vec<Point> {
    (0..random.usize(count)).map(|_| place(random)).collect()
}

fn gesture(map: &mut Editing<'_>, layer: &MapLayer, random: &mut Rng) -> Result<(), Failure> {
    let aim = |at: Point| match layer.stroke_near(at, 1e-9) {
        Some((Item::Edge(edge), _)) => Aim { at, on: Some(edge) },
        _ => at.into(),
    };
    let picked = places(random, 1..4).into_iter().filter_map(|at| layer.pick(at, 0.01));
    let selection: Selection = picked.collect();
    match random.u8(..8) {
        0 => _ = map.place_point(aim(place(random)))?,
        1 => map.draw_segment([place(random), place(random)].map(aim))?,
        2 | 3 => {
            let corners: Vec<Aim> = places(random, 3..5).into_iter().map(aim).collect();
            map.draw_ring(&corners, random.u8(..3) == 0)?;
        }
        4 => {
            let polygon = Polygon::new(places(random, 3..6), Vec::new());
            let shape =
                Shape::of_parts(places(random, 0..2), vec![places(random, 2..4)], vec![polygon]);
            map.add_shape(&shape, &Some(format!("{{\"n\":{}}}", random.u8(..)).into()))?;
        }
        5 => {
            let (from, by) = (place(random), place(random).coords.add_scalar(-0.5) / 5.0);
            map.shift(&layer.vertices_of(selection), from, from + by)?;
        }
        6 => _ = map.merge_faces(&Vec::from_iter(selection.iter().filter_map(|it| it.window())))?,
        _ => map.delete(&selection)?,
    }
    Ok(())
}

/// What a layer keeps beside its subdivision agrees with that.
fn check(layer: &MapLayer) {
    let (ground, drawn) = (layer.ground().unwrap(), layer.drawn().unwrap());
    ground.plane.validate().unwrap();
    assert_eq!(drawn.edge_count, ground.plane.edges().count());
    let mut held = Vec::new();
    for vertex in ground.plane.vertices() {
        held.extend(ground.rows(vertex.id()).iter().map(|&row| (row, vertex.point())));
    }
    held.sort_by_key(|site| site.0);
    assert_eq!(held, Vec::from_iter(layer.sites().iter().map(|site| (site.row, site.at))));
    assert!(ground.plane.outer_window().is_none_or(|outside| ground.rows(outside).is_empty()));
    assert!(layer.rows(Sort::Face).len() <= layer.lists().polygons.len());
}

#[test]
fn any_gestures_leave_a_valid_layer_that_is_saved_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("session.panework");
    for seed in seeds(30) {
        println!("seed {seed}");
        let (mut random, mut document) = (Rng::with_seed(seed), Document::default());
        for _ in 0..30 {
            let before = document.clone();
            let outcome =
                document.edit_active(|map| gesture(map, before.active_layer(), &mut random));
            assert!(outcome.is_ok() || document.revision == before.revision);
            check(document.active_layer());
        }
        document::save(&document, &Outlook::default(), &path).unwrap();
        let reopened =
            document::load(&Source::open(&path).unwrap(), Fill::EvenOdd).unwrap().document;
        check(reopened.active_layer());
        assert!(reopened == document);
    }
}

#[test]
fn every_view_follows_any_clicks_and_keys() {
    let keys = [
        Key::V,
        Key::V,
        Key::P,
        Key::S,
        Key::G,
        Key::O,
        Key::M,
        Key::Enter,
        Key::Delete,
        Key::Escape,
    ];
    let switches: [&[&str]; 5] = [
        &["Constrain by segments", "Clip to polygons", "Use weights", "Timeline"],
        &["Dual", "Timeline"],
        &["Spanning tree", "Timeline"],
        &["Timeline"],
        &["Pick a half-edge", "Show the dual", "pnext", "flip edge", "contract edge", "Timeline"],
    ];
    for seed in seeds(5) {
        println!("seed {seed}");
        let (mut random, view) = (Rng::with_seed(seed), seed as usize % switches.len());
        let mut user = User::with(&[]);
        user.paste("POLYGON ((0 0, 1.1 0, 1.1 1.1, 0 1.1, 0 0))");
        user.press(&[user.canvas().views[view]]);
        for _ in 0..60 {
            // A drag with a tool that draws is a pan, after which a click could miss the canvas.
            let lattice = Bounds::new([0.0; 2], [1.1; 2]).unwrap();
            user.0.state_mut().canvas.framing.wanted = Some(Fit::Box(lattice));
            user.wait();
            match random.u8(..12) {
                0..=4 => user.click(&[place(&mut random).into()]),
                5 | 6 => user.drag(place(&mut random).into(), place(&mut random).into()),
                7..=9 => user.key(*random.choice(&keys).unwrap()),
                10 => user.command(*random.choice(&[Key::Z, Key::Z, Key::Y]).unwrap()),
                _ => user.press(&[random.choice(switches[view]).unwrap()]),
            }
            assert_eq!(user.canvas().built.as_ref().err(), None);
            check(user.document().active_layer());
        }
    }
}
