"""Planarity, for networkx's graphs and for arrays of edges."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, TypeVar

import numpy as np

from . import _arrays, _native
from ._arrays import Integers

_Item = TypeVar("_Item")


def _lists(items: Sequence[_Item], places: Integers, starts: Integers) -> list[list[_Item]]:
    flat = [items[place] for place in places.tolist()]
    return [flat[start:end] for start, end in pairwise(starts.tolist())]


class Planarity:
    """The verdict on a graph, with its proof. It is true if the graph is planar."""

    def __init__(self, nodes: Sequence[Hashable], edges: Integers) -> None:
        self._nodes = nodes
        self._embedding, self._witness = _native.planarity(len(nodes), edges)

    @property
    def is_planar(self) -> bool:
        """Whether the graph can be drawn without crossings."""
        return bool(self._embedding)

    def __bool__(self) -> bool:
        return self.is_planar

    def __repr__(self) -> str:
        return f"Planarity(is_planar={self.is_planar})"

    @cached_property
    def rotation(self) -> dict[Hashable, list[Hashable]] | None:
        """The neighbours of each node, counter-clockwise; None if it is not planar."""
        if not self.is_planar:
            return None
        return dict(zip(self._nodes, _lists(self._nodes, *self._embedding[0]), strict=True))

    @cached_property
    def faces(self) -> list[list[list[Hashable]]] | None:
        """The faces, the outer one first. Each has a walk for each part of its boundary."""
        if not self.is_planar:
            return None
        return _lists(_lists(self._nodes, *self._embedding[1]), *self._embedding[2])

    @cached_property
    def witness(self) -> list[tuple[Hashable, Hashable]] | None:
        """The edges of a subdivided K5 or K3,3; None if it is planar."""
        if self.is_planar:
            return None
        return [(self._nodes[a], self._nodes[b]) for a, b in self._witness.tolist()]

    def to_networkx(self) -> Any:
        """What ``networkx.check_planarity`` gives: a PlanarEmbedding, which has no loops or
        parallel edges, or else the witness as a Graph."""
        import networkx

        if self.rotation is None:
            return networkx.Graph(self.witness)
        clockwise = {
            node: [other for other in dict.fromkeys(reversed(around)) if other != node]
            for node, around in self.rotation.items()
        }
        embedding = networkx.PlanarEmbedding()
        embedding.add_nodes_from(self._nodes)
        embedding.set_data(clockwise)
        return embedding


def planarity(graph: Any) -> Planarity:
    """Tests a networkx graph of any kind, or an array of edges between nodes numbered from 0.

    Directions are ignored. Loops and parallel edges are kept.
    """
    if hasattr(graph, "nodes") and hasattr(graph, "edges"):
        nodes = list(graph.nodes)
        numbers = dict(zip(nodes, range(len(nodes)), strict=True))
        ends = np.fromiter(map(numbers.__getitem__, chain.from_iterable(graph.edges())), np.int64)
        return Planarity(nodes, ends.reshape(-1, 2))
    edges = np.asarray(graph)
    if edges.size == 0:
        edges = np.empty((0, 2), dtype=np.int64)
    if edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind not in "iu":
        raise ValueError("graph must be one of networkx, or whole numbers of the shape (m, 2)")
    if (row := _arrays.first_row(np.asarray((edges < 0).any(axis=1)))) is not None:
        raise ValueError(f"graph, row {row}: nodes are numbered from 0")
    count = int(edges.max()) + 1 if len(edges) else 0
    return Planarity(range(count), np.ascontiguousarray(edges, dtype=np.int64))
