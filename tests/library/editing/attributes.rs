use panework::geometry::GeometryError;
use panework::subdivision::{Rule, Subdivision};
use panework::topology::{Attribute, MapError};

use super::operators::{edge_at, square, window_at};
use super::{Lattice, for_each_case};

#[test]
fn each_rule_splits_and_merges_a_window_as_it_says() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    square(&mut plane, [0.0, 0.0], 4.0);
    let whole = window_at(&plane, [2.0, 2.0]);
    let halved = Rule::blank().with_split(|value, _| [value / 2.0; 2]);
    let rules = [Rule::blank(), Rule::copy(), Rule::larger(), Rule::sum(), Rule::mean(), halved];
    let keys = rules.map(|rule| plane.add_attribute(Attribute::new(0.0), rule));
    for key in keys {
        plane.set_attribute(key, whole, 8.0)?;
    }
    let values =
        |plane: &Subdivision, window| keys.map(|key| plane.attribute(key).unwrap()[window]);

    plane.draw_chain([[0.0, 2.0], [4.0, 4.0]])?;
    let quarter = window_at(&plane, [0.5, 3.5]);
    assert_eq!(values(&plane, whole), [8.0, 8.0, 8.0, 6.0, 8.0, 4.0]);
    assert_eq!(values(&plane, quarter), [0.0, 8.0, 8.0, 2.0, 8.0, 4.0]);

    for key in keys {
        plane.set_attribute(key, quarter, 4.0)?;
    }
    plane.merge_windows(quarter, whole)?;
    assert_eq!(values(&plane, quarter), [4.0, 4.0, 8.0, 10.0, 7.0, 4.0]);
    assert_eq!(values(&plane, whole), [0.0; 6]);
    assert_eq!(plane.set_attribute(keys[0], whole, 1.0), Err(MapError::Dead(whole.into()).into()));
    assert_eq!(Subdivision::new().attribute(keys[0]).err(), Some(GeometryError::NoSuchAttribute));
    Ok(())
}

#[test]
fn a_crossing_shares_out_an_edge_and_interpolates_its_ends() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    let ends = plane.draw_chain([[0.0, 0.0], [8.0, 0.0]])?;
    let height = plane.add_attribute(Attribute::new(0.0), Rule::mean());
    let cost = plane.add_attribute(Attribute::new(0.0), Rule::sum());
    let name = plane.add_attribute(Attribute::new(String::new()), Rule::copy());
    let road = edge_at(&plane, [1.0, 0.0]);
    plane.set_attribute(height, ends[1], 40.0)?;
    plane.set_attribute(cost, road, 100.0)?;
    plane.set_attribute(name, road, "High Street".into())?;

    plane.draw_chain([[2.0, -1.0], [2.0, 1.0]])?;
    let (rest, lane) = (edge_at(&plane, [5.0, 0.0]), edge_at(&plane, [2.0, 0.5]));
    let crossing = plane.edge(rest)?.ends()[0].id();
    assert_eq!(plane.attribute(height)?[crossing], 10.0);
    assert_eq!(
        [road, rest, lane].map(|edge| plane.attribute(cost).unwrap()[edge]),
        [25.0, 75.0, 0.0]
    );
    assert_eq!([&plane.attribute(name)?[rest], &plane.attribute(name)?[lane]], ["High Street", ""]);
    Ok(())
}

/// Slivers open and close between lines that nearly overlap, and still nothing is lost.
#[test]
fn sums_outlast_any_drawing() {
    for_each_case(20, |lattice, random| {
        let mut plane = Subdivision::new();
        let frame = [[-9.0, -9.0], [15.0, -9.0], [15.0, 15.0], [-9.0, 15.0], [-9.0, -9.0]];
        plane.draw_chain(frame.map(|[x, y]| lattice.at(x, y))).unwrap();
        let people = plane.add_attribute(Attribute::new(0.0), Rule::sum());
        let cost = plane.add_attribute(Attribute::new(0.0), Rule::sum());
        let field = plane.bounded_windows().next().unwrap();
        plane.set_attribute(people, field, 1.0).unwrap();
        let mut spent = 0.0;
        for _ in 0..15 {
            let drawn = plane.draw_chain(lattice.points(2, random));
            assert!(drawn.is_ok() || matches!(lattice, Lattice::Ulps));
            for &edge in plane.changes().edges().made() {
                plane
                    .set_attribute(cost, edge, plane.attribute(cost).unwrap()[edge] + 1.0)
                    .unwrap();
                spent += 1.0;
            }
        }
        let all: f64 = plane.windows().map(|it| plane.attribute(people).unwrap()[it.id()]).sum();
        let total: f64 = plane.edges().map(|it| plane.attribute(cost).unwrap()[it.id()]).sum();
        assert!(
            (all - 1.0).abs() < 1e-12 && (total - spent).abs() < 1e-9,
            "{all}, {total} of {spent}"
        );
    });
}

#[test]
fn a_window_that_is_only_grazed_keeps_its_id() -> Result<(), GeometryError> {
    let mut plane = Subdivision::new();
    plane.draw_chain([
        [1.4, 0.52],
        [0.5, 0.25],
        [9.1, 2.83],
        [0.3, 1.2],
        [5.8, 1.84],
        [0.0, 0.1],
    ])?;
    let bounded = plane.windows().filter(|it| !it.is_unbounded());
    let (field, area) =
        bounded.map(|it| (it.id(), it.area())).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    plane.draw_chain([[9.7, 3.01], [5.9, 1.87], [0.1, 0.13]])?;
    assert!((plane.area(field)? - area).abs() < 1e-12);
    Ok(())
}
