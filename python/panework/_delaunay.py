"""The Delaunay triangulation, as scipy presents it."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Floats, Indices

_CACHED = (
    "simplices",
    "neighbors",
    "convex_hull",
    "vertex_neighbor_vertices",
    "vertex_to_simplex",
    "transform",
)


class Delaunay:
    """The exact Delaunay triangulation of points in the plane.

    It stands in for ``scipy.spatial.Delaunay``. Of equal points, the first row is the vertex.
    Points on one line give no simplices. ``incremental`` is accepted and not needed.

    An edit costs what it changes. The arrays are made anew when they are next asked for, and
    the simplices may then have other numbers; rows never change theirs.
    """

    ndim = 2

    def __init__(self, points: Any, *, incremental: bool = False) -> None:
        self._rows = _arrays.coordinates("points", points).copy()
        self._count = len(self._rows)
        self._native = _native.Triangulation(self._rows)

    @property
    def points(self) -> Floats:
        """Every row that was given or inserted, removed ones too. It is read-only."""
        view = self._rows[: self._count]
        view.flags.writeable = False
        return view

    @property
    def npoints(self) -> int:
        """The number of rows."""
        return self._count

    @property
    def nsimplex(self) -> int:
        """The number of triangles."""
        return len(self.simplices)

    @cached_property
    def simplices(self) -> Indices:
        """The rows of each triangle's corners, counter-clockwise."""
        return self._native.simplices()

    @cached_property
    def neighbors(self) -> Indices:
        """The triangle opposite each corner of each triangle, or -1 at the hull."""
        return self._native.neighbours()

    @cached_property
    def convex_hull(self) -> Indices:
        """The rows at the ends of each edge of the hull, in counter-clockwise order."""
        rows = self._native.hull()
        edges = np.column_stack([rows, np.roll(rows, -1)])
        return edges if self.nsimplex else edges[:-1]

    @cached_property
    def vertex_neighbor_vertices(self) -> tuple[Indices, Indices]:
        """``(indptr, indices)``: row k has the neighbours ``indices[indptr[k]:indptr[k + 1]]``."""
        return self._native.adjacency()

    @cached_property
    def vertex_to_simplex(self) -> Indices:
        """A triangle at each row, or -1."""
        result = np.full(self._count, -1, dtype=np.int32)
        result[self.simplices] = np.arange(self.nsimplex, dtype=np.int32)[:, None]
        return result

    @cached_property
    def transform(self) -> Floats:
        """For triangle i, ``transform[i, :2] @ (x - transform[i, 2])`` are the first two
        barycentric coordinates of x."""
        corners = self.points[self.simplices]
        (ax, ay), (bx, by) = np.moveaxis(corners[:, :2] - corners[:, 2:], 0, -1)
        with np.errstate(all="ignore"):
            inverse = np.array([[by, -bx], [-ay, ax]]) / (ax * by - ay * bx)
        return np.concatenate([np.moveaxis(inverse, -1, 0), corners[:, 2:]], axis=1)

    def find_simplex(self, xi: ArrayLike) -> Indices:
        """The triangle that holds each point of an array of shape (..., 2), or -1.

        The test is exact, so there is no tolerance. The hull counts as inside.
        """
        points, shape = _arrays.places("xi", xi)
        return self._native.find(points).reshape(shape)

    def add_points(self, points: Any) -> None:
        """Adds a row for each point."""
        new = _arrays.coordinates("points", points)
        self._native.add(new)
        self._append(new)

    def insert(self, point: ArrayLike) -> int:
        """Adds a point, unless it is there already, and returns its row."""
        pair = _arrays.pair(point)
        row = self._native.insert(pair)
        if row == self._count:
            self._append(np.array([pair]))
        return row

    def remove(self, row: int) -> None:
        """Takes a row's vertex out of the triangulation."""
        self._native.remove(_arrays.number("row", row))
        self._forget()

    def move(self, row: int, point: ArrayLike) -> None:
        """Moves a row's vertex. It is refused if another is there."""
        pair = _arrays.pair(point)
        self._native.move_to(_arrays.number("row", row), pair)
        self._rows[row] = pair
        self._forget()

    def _append(self, new: Floats) -> None:
        count = self._count + len(new)
        if count > len(self._rows):
            self._rows = np.concatenate([self.points, np.empty((count, 2))])
        self._rows[self._count : count] = new
        self._count = count
        self._forget()

    def _forget(self) -> None:
        for name in _CACHED:
            self.__dict__.pop(name, None)
