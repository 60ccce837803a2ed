"""The Python package against scipy and shapely, from an array of points to the finished result."""

import statistics
import time
from collections.abc import Callable

import numpy as np
import panework
import scipy.spatial
import shapely


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    result = work()
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def compare(
    task: str, ours: Callable[[], object], theirs: Callable[[], object]
) -> None:
    """They take turns, so that a slow spell of the machine falls on both."""
    rounds = [(seconds(ours), seconds(theirs)) for _ in range(3)]
    own, other = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"| {task} | {own:.3f} | {other:.2f} | {other / own:.1f} |")


def main() -> None:
    points = np.random.default_rng(1).random((1_000_000, 2))
    print(
        "| 1M uniform points | seconds | the peer's | times as fast |\n|---|---|---|---|"
    )
    compare(
        "`Delaunay` with `simplices` and `neighbors`, against scipy",
        lambda: [(it.simplices, it.neighbors) for it in [panework.Delaunay(points)]],
        lambda: [
            (it.simplices, it.neighbors) for it in [scipy.spatial.Delaunay(points)]
        ],
    )
    compare(
        "`voronoi_cells`, against shapely's, which are not clipped or in order",
        lambda: panework.voronoi_cells(points, (0, 0, 1, 1)),
        lambda: shapely.get_parts(
            shapely.voronoi_polygons(shapely.multipoints(points))
        ),
    )


if __name__ == "__main__":
    main()
