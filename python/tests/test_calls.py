"""Errors, signals, threads and processes."""

import multiprocessing
import re
import runpy
import signal
import threading
from pathlib import Path

import numpy as np
import pytest
import shapely

import panework

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
BLOCK = shapely.box(0.5, -1, 2, 0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: panework.Delaunay([[0, 0], [np.nan, 1]]), "points, row 1: .* not finite"),
        (lambda: panework.Delaunay([[0, 0], [0, 1], [1e99, 1]]), "row 2: .* out of range"),
        (lambda: panework.Delaunay([[0, 0], [1]]), "row 1: expected x and y"),
        (lambda: panework.Delaunay(np.zeros((4, 3))), r"shape \(n, 2\)"),
        (lambda: panework.Delaunay([["a", "b"]]), "array of numbers"),
        (lambda: panework.Delaunay([shapely.Point(0, 0), None]), "row 1: expected a point"),
        (lambda: panework.Delaunay(SQUARE).remove(-1), "no row -1"),
        (lambda: panework.voronoi_cells(SQUARE, weights=[0, 0, np.inf, 0]), "weights, row 2"),
        (lambda: panework.voronoi_cells([[0, 0], [0, 91]], sphere=True), "row 1: .* latitude"),
        (lambda: panework.voronoi_cells(SQUARE, (1, 1, 0, 0)), "clip"),
        (lambda: panework.voronoi_cells(SQUARE, shapely.Point(0, 0)), "no polygon"),
        (lambda: panework.voronoi_cells(SQUARE, periodic=True), "need a box"),
        (lambda: panework.voronoi_cells(SQUARE, sphere=True, metric="l1"), "exclude"),
        (lambda: panework.overlay([BLOCK, "x"], BLOCK), "first, row 1: expected a shapely"),
        (lambda: panework.mesh([BLOCK, shapely.Point(1e99, 0)]), "geometries, row 1"),
        (lambda: panework.mesh(BLOCK, min_angle=50), "38"),
        (
            lambda: panework.interpolate(SQUARE, [1, 2], [0, 0]),
            r"heights must have the shape \(4,\)",
        ),
        (lambda: panework.steiner_tree(SQUARE, obstacles=BLOCK), "pins, row 1"),
        (lambda: panework.planarity([[0, 1], [1, -1]]), "row 1"),
        (lambda: panework.Subdivision().delete_edge(7), "no edge 7"),
    ],
)
def test_bad_input_is_a_value_error_that_names_its_place(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.fixture
def hears_ctrl_c():
    """A process that a shell has started in the background ignores the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("hears_ctrl_c")
@pytest.mark.parametrize(
    "call",
    [
        # With the limit, a signal that is not heard fails the test rather than hanging it.
        lambda: panework.steiner_tree(
            np.random.default_rng(1).random((20000, 2)), effort="exact", time_limit=120
        ),
        lambda: panework.mesh(BLOCK, max_area=1e-7),
    ],
)
def test_ctrl_c_ends_a_long_call(call):
    # The timer can only fire if the call has released the GIL.
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    timer.join()
    assert panework.Delaunay(SQUARE).nsimplex == 2


def count_triangles(side):
    return panework.Delaunay(np.indices((side, side)).reshape(2, -1).T).nsimplex


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_has_threads_of_its_own():
    assert count_triangles(301) == 180000
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_triangles, [301]).get(timeout=120) == 180000


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.chdir(tmp_path)
    manual = (Path(__file__).parents[2] / "docs/python.md").read_text()
    script = tmp_path / "examples.py"
    script.write_text("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)))
    runpy.run_path(str(script))
    assert (tmp_path / "cells.png").stat().st_size > 10000
