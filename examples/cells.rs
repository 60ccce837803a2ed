//! From points to a triangulation, its dual, and clipped cells.

use panework::delaunay::Delaunay;
use panework::geometry::Bounds;
use panework::voronoi::Voronoi;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wells =
        [("north", [5.0, 9.0]), ("west", [1.0, 3.0]), ("east", [9.0, 2.0]), ("town", [5.0, 4.0])];
    let delaunay = Delaunay::new(wells.map(|(_, place)| place))?;
    let cells = Voronoi::new(&delaunay).clip(Bounds::new([0.0, 0.0], [10.0, 10.0])?)?;

    for ((name, _), cell) in wells.iter().zip(cells.iter()) {
        let neighbours = delaunay.vertex(cell.site())?.degree();
        println!(
            "{name:5} serves {:5.2} of the field, and has {neighbours} neighbours",
            cell.area()
        );
    }
    Ok(())
}
