"""The editable subdivision of the plane."""

from typing import Any

from numpy.typing import ArrayLike

from . import _native, _shapes
from ._arrays import Floats, Geometries, Integers, coordinates, number, pair


class Subdivision:
    """Vertices and straight edges that meet only at their ends, and the windows between them.

    An edit that would break this raises a ValueError and changes nothing. All checks are exact.
    Elements are known by ids, which last through edits and are never issued twice.
    """

    def __init__(self) -> None:
        self._native = _native.Plane()

    def draw_chain(self, points: Any) -> Integers:
        """Draws lines from point to point, and returns the vertex of each. It uses what it runs
        into, and splits what it crosses. A chain that ends where it began is a ring."""
        return self._native.draw_chain(coordinates("points", points))

    def add_vertex(self, point: ArrayLike) -> int:
        """Adds an isolated vertex, where there is no vertex or edge."""
        return self._native.add_vertex(pair(point))

    def remove_vertex(self, vertex: int) -> None:
        """Removes a vertex with its edges."""
        self._native.remove_vertex(number("vertex", vertex))

    def move_vertex(self, vertex: int, point: ArrayLike) -> None:
        """Slides a vertex with its edges, which must touch nothing on the way."""
        self._native.move_vertex(number("vertex", vertex), pair(point))

    def insert_edge(self, start: int, end: int) -> int:
        """Joins two vertices that have nothing between them."""
        return self._native.insert_edge(number("vertex", start), number("vertex", end))

    def delete_edge(self, edge: int) -> None:
        """Deletes an edge. Its ends stay."""
        self._native.delete_edge(number("edge", edge))

    def split_edge(self, edge: int, point: ArrayLike) -> int:
        """Bends an edge through a new vertex, and returns that."""
        return self._native.split_edge(number("edge", edge), pair(point))

    def contract_edge(self, edge: int, kept: int) -> None:
        """Shrinks an edge onto one of its ends."""
        self._native.contract_edge(number("edge", edge), number("vertex", kept))

    def flip_edge(self, edge: int) -> None:
        """Turns the edge between two triangles into the other diagonal."""
        self._native.flip_edge(number("edge", edge))

    def undo(self) -> bool:
        """Takes back the last edit, and says whether there was one."""
        return self._native.undo()

    def redo(self) -> bool:
        """Makes the last undone edit again, with the same ids, and says whether there was one."""
        return self._native.redo()

    def locate(self, point: ArrayLike) -> tuple[str, int]:
        """What holds a point: "vertex", "edge" or "window" and its id, or "outside" and -1."""
        return self._native.locate(pair(point))

    def vertices(self) -> tuple[Integers, Floats]:
        """Their ids, and where each is."""
        return self._native.vertices()

    def edges(self) -> tuple[Integers, Integers]:
        """Their ids, and the two vertices of each."""
        return self._native.edges()

    def windows(self) -> tuple[Integers, Geometries]:
        """The ids of the bounded ones, and the Polygon of each."""
        ids, ragged = self._native.windows()
        return ids, _shapes.polygons(ragged)
