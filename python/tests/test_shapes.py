import numpy as np
import pytest
import scipy.interpolate
import shapely

import panework

BOX = (-1, -1, 11, 11)


def differences(first, second):
    return shapely.area(shapely.symmetric_difference(first, second))


def test_cells_are_shapelys(random):
    points = random.uniform(0, 10, (300, 2))
    region = shapely.Point(5, 5).buffer(4) - shapely.box(2, 4.9, 8, 5.1)
    whole = shapely.voronoi_polygons(shapely.multipoints(points), ordered=True)
    expected = shapely.intersection(shapely.get_parts(whole), region)
    cells = panework.voronoi_cells(points, region)
    is_empty = shapely.is_missing(cells)
    assert np.array_equal(is_empty, shapely.is_empty(expected))
    assert np.array_equal(
        shapely.get_type_id(cells)[~is_empty], shapely.get_type_id(expected)[~is_empty]
    )
    assert {3, 6} <= set(shapely.get_type_id(cells))
    assert differences(cells[~is_empty], expected[~is_empty]).max() < 1e-9


def power(offsets, weights):
    return (offsets**2).sum(axis=-1) - weights


@pytest.mark.parametrize(
    ("options", "distance"),
    [
        ({}, power),
        ({"weights": None}, power),
        ({"metric": "l1"}, lambda offsets, _: np.abs(offsets).sum(axis=-1)),
        ({"metric": "linf"}, lambda offsets, _: np.abs(offsets).max(axis=-1)),
        ({"periodic": True}, lambda offsets, _: power((offsets + 6) % 12 - 6, 0)),
    ],
)
def test_each_place_is_in_the_cell_of_a_nearest_site(points, random, options, distance):
    points, weights = np.unique(points, axis=0), 0
    if "weights" in options:
        weights = random.random(len(points))
        options = {"weights": weights}
    cells = panework.voronoi_cells(points, BOX, **options)
    assert shapely.coverage_is_valid(cells[~shapely.is_missing(cells)])
    places = random.uniform(-1, 11, (500, 2))
    found, sites = shapely.STRtree(cells).query(shapely.points(places), "within")
    assert found.tolist() == list(range(500))
    distances = distance(places[:, None] - points, weights)
    assert np.allclose(distances[found, sites], distances.min(axis=1))


def test_many_cells_keep_the_order_of_their_points(random):
    points = random.uniform(0, 10, (20000, 2)).round(2)
    assert shapely.contains_xy(panework.voronoi_cells(points), *points.T).all()


def test_cells_on_the_sphere_tile_the_world():
    cells = panework.voronoi_cells([[179, 0], [0, 0], [0, 90]], sphere=True)
    assert shapely.area(cells).sum() == pytest.approx(360 * 180)
    assert cells[0].contains(shapely.MultiPoint([[-170, 0], [170, 0]]))


def test_a_mesh_fills_its_polygons_within_its_limits():
    frame = shapely.box(0, 0, 10, 10) - shapely.box(3.3, 3.3, 6.1, 6.1)
    nested = shapely.GeometryCollection([shapely.MultiPolygon([shapely.box(10, 0, 12, 2)])])
    rows = [None, frame, nested, shapely.Point(1.1, 1.2), shapely.LineString([(1, 8), (9, 8)])]
    mesh = panework.mesh(rows, min_angle=28, max_area=0.5)
    corners = mesh.points[mesh.triangles]
    areas = shapely.area(shapely.polygons(corners))
    assert mesh.is_complete and areas.max() <= 0.5
    assert np.bincount(mesh.owners, areas) == pytest.approx([0, frame.area, 4])
    sides = (np.roll(corners, -1, axis=1) - corners) @ [1, 1j]
    assert np.angle(-np.roll(sides, 1, axis=1) / sides, deg=True).min() >= 28
    assert [1.1, 1.2] in mesh.points.tolist()
    assert -1 in panework.mesh(rows, inside=False).owners


def test_heights_and_contours(random):
    points, heights, at = random.random((200, 2)), random.random(200), random.random((9, 40, 2))
    expected = scipy.interpolate.griddata(points, heights, at)
    assert np.allclose(panework.interpolate(points, heights, at), expected, equal_nan=True)
    slope = panework.interpolate(points, points @ [2, 3], at, "natural")
    assert np.allclose(slope, np.where(np.isnan(expected), np.nan, at @ [2, 3]), equal_nan=True)

    lines, levels = panework.contours(points, heights, every=0.25)
    assert set(levels) == {0.25, 0.5, 0.75}
    corners, owners = shapely.get_coordinates(lines, return_index=True)
    errors = scipy.interpolate.griddata(points, heights, corners) - levels[owners]
    assert np.nanmax(np.abs(errors)) < 1e-9
    assert len(panework.contours(points, heights, [7]).geometry) == 0


def test_overlays_are_shapelys(random):
    first, second = (
        panework.voronoi_cells(random.random((30, 2)), box)
        for box in ((0, 0, 1, 1), (0.3, 0.3, 2, 2))
    )
    both = panework.overlay(first, second)
    expected = shapely.intersection(first[:, None], second)
    assert len(both.geometry) == (shapely.area(expected) > 0).sum()
    assert differences(both.geometry, expected[both.first, both.second]).max() < 1e-12
    rest = panework.overlay(first, second, "difference")
    assert (rest.second == -1).all() and shapely.area(rest.geometry).sum() == pytest.approx(0.51)

    by = random.choice(["east", "west"], 30)
    for geometry, key in zip(*panework.dissolve(first, by), strict=True):
        assert differences(geometry, shapely.union_all(first[by == key])) < 1e-12
    assert panework.dissolve(first).geometry[0].equals(shapely.box(0, 0, 1, 1))


def test_a_steiner_tree_hangs_from_its_first_pin(random):
    cross = panework.steiner_tree([[0, 1], [2, 1], [1, 0], [1, 2]])
    assert (cross.length, cross.is_optimal, cross.branches[4].tolist()) == (4, True, [1, 1, 0])
    pins = random.random((40, 2))
    trees = [
        panework.steiner_tree(pins, **it)
        for it in ({"effort": "exact"}, {"effort": "fast"}, {"stretch": 1})
    ]
    for tree in trees:
        assert np.array_equal(tree.points[:40], pins)
        assert np.abs(tree.points - tree.points[tree.parents]).sum() == pytest.approx(tree.length)
        assert tree.length >= trees[0].lower_bound - 1e-9
    assert np.allclose(trees[2].path_lengths, np.abs(pins - pins[0]).sum(axis=1))
    assert panework.steiner_tree([[0, 0], [4, 0]], obstacles=shapely.box(1, -1, 3, 2)).length == 6


def test_a_subdivision_is_edited_and_undone():
    plane = panework.Subdivision()
    ring = plane.draw_chain([[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]])
    diagonal = plane.insert_edge(ring[0], ring[2])
    assert plane.locate([2, 2]) == ("edge", diagonal) and plane.locate([9, 9]) == ("outside", -1)
    with pytest.raises(ValueError):
        plane.insert_edge(ring[1], ring[3])
    middle = plane.split_edge(diagonal, [2, 2])
    plane.move_vertex(middle, [3, 1])
    assert sorted(shapely.area(plane.windows()[1])) == [4, 12]
    assert plane.undo() and shapely.area(plane.windows()[1]).tolist() == [8, 8]
    assert plane.redo() and not plane.redo()
    plane.draw_chain([[-1, 3], [5, 3]])
    places = dict(zip(*plane.vertices(), strict=True))
    lines = [shapely.LineString([places[a], places[b]]) for a, b in plane.edges()[1]]
    expected = shapely.get_parts(shapely.polygonize(lines))
    assert sorted(shapely.area(plane.windows()[1])) == pytest.approx(sorted(shapely.area(expected)))
    for edge in plane.edges()[0]:
        plane.delete_edge(edge)
    for vertex in places:
        plane.remove_vertex(vertex)
    assert len(plane.vertices()[0]) == len(plane.windows()[1]) == 0
