"""Times shapely for overlay.rs. Reads two lists of rings as JSON, and prints seconds and area."""

import json
import sys
import time

import shapely


def main(task: str) -> None:
    first, second = (
        shapely.polygons([shapely.linearrings(ring) for ring in rings])
        for rings in json.load(sys.stdin)
    )
    start = time.perf_counter()
    if task == "intersection":
        left, right = shapely.STRtree(second).query(first, predicate="intersects")
        result = shapely.intersection(first[left], second[right])
    else:
        result = shapely.union_all([*first, *second])
    seconds = time.perf_counter() - start
    print(json.dumps([seconds, float(shapely.area(result).sum())]))


if __name__ == "__main__":
    main(sys.argv[1])
