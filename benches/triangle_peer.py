"""Times Triangle for meshes.rs. Reads a drawing as JSON, and prints seconds and triangles."""

import json
import sys
import time

import numpy
import triangle


def main(switches: str, runs: int) -> None:
    lists = json.load(sys.stdin)
    drawing = {name: numpy.array(rows) for name, rows in lists.items() if rows}
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        mesh = triangle.triangulate(drawing, switches)
        times.append(time.perf_counter() - start)
    print(json.dumps([min(times), len(mesh["triangles"])]))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
