import numpy as np
import pytest
import scipy.spatial
import shapely

from panework import Delaunay


def neighbourhoods(triangulation):
    """For each triangle and corner, the triangle opposite; all by their rows."""
    names = [frozenset(simplex) for simplex in triangulation.simplices.tolist()] + [None]
    rows = zip(names, triangulation.simplices.tolist(), triangulation.neighbors, strict=False)
    return {
        (name, corner): names[other]
        for name, corners, others in rows
        for corner, other in zip(corners, others, strict=True)
    }


def test_it_is_scipys_in_general_position(random):
    points = random.random((500, 2))
    ours, theirs = Delaunay(points), scipy.spatial.Delaunay(points)
    assert neighbourhoods(ours) == neighbourhoods(theirs)
    assert set(map(frozenset, ours.convex_hull)) == set(map(frozenset, theirs.convex_hull))
    assert (ours.simplices.dtype, ours.npoints) == (theirs.simplices.dtype, theirs.npoints)
    (starts, indices), (their_starts, their_indices) = (
        it.vertex_neighbor_vertices for it in (ours, theirs)
    )
    assert np.array_equal(starts, their_starts)
    for own, others in zip(np.split(indices, starts), np.split(their_indices, starts), strict=True):
        assert set(own) == set(others)

    queries = random.uniform(-0.2, 1.2, (20, 30, 2))
    found, expected = ours.find_simplex(queries), theirs.find_simplex(queries)
    assert np.array_equal(found < 0, expected < 0)
    inside = found >= 0
    corners = ours.simplices[found[inside]]
    assert np.array_equal(np.sort(corners), np.sort(theirs.simplices[expected[inside]]))
    transform = ours.transform[found[inside]]
    shares = np.einsum("nij,nj->ni", transform[:, :2], queries[inside] - transform[:, 2])
    shares = np.column_stack([shares, 1 - shares.sum(axis=1)])
    assert np.allclose(np.einsum("ni,nij->nj", shares, points[corners]), queries[inside])


def test_triangles_tile_the_hull_and_hold_their_corners(points):
    ours = Delaunay(points)
    triangles = shapely.polygons(points[ours.simplices])
    assert shapely.is_ccw(shapely.get_exterior_ring(triangles)).all()
    hull = shapely.multipoints(points).convex_hull
    assert shapely.area(triangles).sum() == pytest.approx(hull.area)
    _, first_rows = np.unique(points, axis=0, return_index=True)
    assert set(ours.simplices.ravel()) == set(first_rows)
    assert (ours.simplices[ours.find_simplex(points[first_rows])].T == first_rows).any(axis=0).all()
    assert (ours.simplices[ours.vertex_to_simplex[first_rows]].T == first_rows).any(axis=0).all()


def test_edits_give_what_a_new_triangulation_would(random):
    ours, removed = Delaunay(random.random((40, 2))), [3, 17, 41]
    assert ours.nsimplex > 0
    assert [ours.insert([0.5, 0.5]), ours.insert([0.5, 0.5])] == [40, 40]
    ours.add_points(random.random((60, 2)))
    ours.move(5, [1.5, 0.25])
    for row in removed:
        ours.remove(row)
    left = np.delete(np.arange(101), removed)
    expected = left[scipy.spatial.Delaunay(ours.points[left]).simplices]
    assert set(map(frozenset, ours.simplices)) == set(map(frozenset, expected))
    with pytest.raises(ValueError, match="row 3 is no vertex"):
        ours.remove(3)
    with pytest.raises(ValueError, match="row 0 cannot move"):
        ours.move(0, [0.5, 0.5])


@pytest.mark.parametrize("points", [[], [[1, 2]], [[0, 0], [1, 1], [2, 2]]])
def test_points_on_a_line_give_no_simplex(points):
    ours = Delaunay(points)
    assert ours.simplices.shape == ours.neighbors.shape == (0, 3)
    assert len(ours.convex_hull) == max(len(points) - 1, 0)
    assert ours.find_simplex([[1, 1], [np.nan, 0]]).tolist() == [-1, -1]


def test_any_layout_of_an_array_will_do(random):
    points = random.integers(0, 1000, (50, 2))
    wide = np.column_stack([points[:, 0], points])
    for other in (points.tolist(), np.asfortranarray(points), wide[:, 1:], shapely.points(points)):
        assert np.array_equal(Delaunay(other).simplices, Delaunay(points).simplices)
