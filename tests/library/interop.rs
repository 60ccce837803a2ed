//! Points from other types, results as other types, and serde.

use panework::delaunay::Delaunay;
use panework::geometry::{Bounds, GeometryError, Point, Shape, point_from_geo};

const CORNERS: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [1.0, 1.0]];

#[test]
fn points_come_as_tuples_references_and_a_callers_own_type() -> Result<(), GeometryError> {
    struct Own([f64; 2]);
    impl From<Own> for Point {
        fn from(own: Own) -> Self {
            own.0.into()
        }
    }
    fn generic(points: impl IntoIterator<Item: Into<Point>>) -> Result<Delaunay, GeometryError> {
        Delaunay::new(points)
    }
    let (tuples, points) = (CORNERS.map(<(f64, f64)>::from), CORNERS.map(Point::from));
    let plain = Delaunay::new(CORNERS)?;
    for other in [
        Delaunay::new(tuples)?,
        Delaunay::new(tuples.iter())?,
        Delaunay::new(points.iter())?,
        Delaunay::new(CORNERS.iter())?,
        Delaunay::new(tuples.map(point_from_geo))?,
        generic(CORNERS.map(Own))?,
    ] {
        assert_eq!(other.subdivision(), plain.subdivision());
    }
    assert_eq!(Shape::line(tuples), Shape::line(CORNERS));
    assert_eq!(Bounds::new((0.0, 0.0), [1.0, 1.0])?.max(), points[3]);
    Ok(())
}

#[cfg(feature = "geo-types")]
#[test]
fn geo_types_go_in_and_come_out() -> Result<(), GeometryError> {
    use geo_types::{GeometryCollection, LineString, MultiLineString, MultiPolygon, Rect, polygon};
    use panework::voronoi::Voronoi;

    let line = LineString::from(CORNERS.to_vec());
    let delaunay = Delaunay::new(line.coords())?;
    assert_eq!(delaunay.subdivision(), Delaunay::new(line.points())?.subdivision());
    assert_eq!(MultiPolygon::from(&delaunay).0.len(), 3);
    assert_eq!(MultiLineString::from(delaunay.subdivision()).0.len(), 6);

    let bounds = Bounds::new([0.0, 0.0], [2.0, 1.0])?;
    assert_eq!(Rect::from(bounds), Rect::new((0.0, 0.0), (2.0, 1.0)));
    let cells = Voronoi::new(&Delaunay::new([[0.5, 0.5]])?).clip(bounds)?;
    assert_eq!(MultiPolygon::from(cells.get(0).unwrap()).0[0].exterior().0.len(), 5);
    let triangle = polygon![(x: 0.0, y: 0.0), (x: 4.0, y: 0.0), (x: 0.0, y: 3.0)];
    assert_eq!(GeometryCollection::from(&Shape::polygon(&CORNERS[..3])).0, [triangle.into()]);
    Ok(())
}

#[cfg(feature = "serde")]
mod with_serde {
    use panework::subdivision::Subdivision;
    use panework::topology::{Attribute, Splay, VertexId};
    use serde_json::{Value, from_value, json, to_value};

    use super::*;

    #[test]
    fn every_id_survives() -> Result<(), Box<dyn std::error::Error>> {
        let mut delaunay = Delaunay::new(crate::samples::uniform(30, 1))?;
        delaunay.remove(delaunay.input_vertices()[3])?;
        let vertex = delaunay.insert([0.5, 0.5])?;
        let mut names = Attribute::new(String::new());
        names[vertex] = "well".into();

        let text = serde_json::to_string(&(&delaunay, vertex, &names))?;
        let (mut back, id, names): (Delaunay<Splay>, VertexId, Attribute<VertexId, String>) =
            serde_json::from_str(&text)?;
        assert!(back.subdivision() == delaunay.subdivision() && names[id] == "well");
        assert_eq!(back.input_vertices(), delaunay.input_vertices());
        assert_eq!(back.remove(id)?, Point::new(0.5, 0.5));

        let shape = crate::samples::square(0.0, 0.0, 1.0);
        assert_eq!(from_value::<Shape>(to_value(&shape)?)?, shape);
        Ok(())
    }

    #[test]
    fn damage_is_refused_by_name() {
        let sound =
            to_value(Delaunay::new([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 2.0]]).unwrap())
                .unwrap();
        let error = |path: &str, value: Value| {
            let mut damaged = sound.clone();
            *damaged.pointer_mut(path).unwrap() = value;
            from_value::<Delaunay>(damaged).unwrap_err().to_string()
        };
        assert!(error("/subdivision/map/onext/0", json!(999)).contains("not a permutation"));
        assert!(error("/subdivision/points", json!([])).contains("0 points for 4 vertices"));
        assert!(
            error("/subdivision/points/1", sound["subdivision"]["points"][0].clone())
                .contains("meets")
        );

        let mut flipped: Subdivision = from_value(sound["subdivision"].clone()).unwrap();
        let diagonal = flipped.edges().find(|edge| !edge.is_on_hull()).unwrap().id();
        flipped.flip_edge(diagonal).unwrap();
        assert!(error("/subdivision", to_value(&flipped).unwrap()).contains("not Delaunay"));
        flipped.delete_edge(diagonal).unwrap();
        assert!(error("/subdivision", to_value(&flipped).unwrap()).contains("triangulation"));
        assert!(from_value::<Bounds>(json!({"min": [1, 1], "max": [0, 0]})).is_err());
    }
}
