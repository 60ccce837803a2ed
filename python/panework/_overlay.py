"""Overlays and dissolves of whole layers of polygons."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native, _shapes
from ._arrays import Geometries, Integers


class Overlay(NamedTuple):
    """One area for each pair of rows that covers something."""

    geometry: Geometries
    first: Integers
    """The row of the first layer, or -1 where that has nothing."""
    second: Integers


def overlay(
    first: Any,
    second: Any,
    keep: Literal["intersection", "union", "difference", "xor"] = "intersection",
    *,
    snap: float = 0.0,
) -> Overlay:
    """Cuts two lists of polygons by each other, with exact crossings and shared borders.

    The polygons need not be valid: each covers what its rings enclose an odd number of times.

    snap: vertices and edges that are nearer than this become one.
    """
    _arrays.choice("keep", keep, "intersection", "union", "difference", "xor")
    layers = _shapes.flatten("first", first), _shapes.flatten("second", second)
    ragged, rows = _native.combine(*layers, keep, snap)
    return Overlay(_shapes.polygons(ragged), rows[:, 0], rows[:, 1])


class Dissolved(NamedTuple):
    """One area for each key, in the order in which the keys first come."""

    geometry: Geometries
    keys: NDArray[Any]


def dissolve(geometries: Any, by: ArrayLike | None = None, *, snap: float = 0.0) -> Dissolved:
    """Unites the polygons that have the same key in ``by``; or all, under the key 0."""
    chains = _shapes.flatten("geometries", geometries)
    labels = np.zeros(chains.rows, dtype=np.int64) if by is None else np.asarray(by)
    if labels.shape != (chains.rows,):
        raise ValueError(f"by must have the shape ({chains.rows},), not {labels.shape}")
    try:
        keys, groups = np.unique(labels, return_inverse=True)
    except TypeError as cause:
        raise ValueError(
            f"the keys in by must be of one kind, with none missing: {cause}"
        ) from None
    ragged, found = _native.dissolve(chains, groups.astype(np.int64), snap)
    return Dissolved(_shapes.polygons(ragged), keys[found])
