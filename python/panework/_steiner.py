"""Rectilinear Steiner trees."""

from typing import Any, Literal, NamedTuple

import numpy as np

from . import _arrays, _native, _shapes
from ._arrays import Floats, Integers


class SteinerTree(NamedTuple):
    """A tree that hangs from the first pin."""

    branches: Floats
    """``[x, y, parent]`` for each pin in order, and then for each Steiner point. The root is its
    own parent. A wire may take any shortest way; among obstacles, each is straight."""
    path_lengths: Floats
    """For each pin, from the root."""
    length: float
    lower_bound: float
    """No tree through the pins is shorter."""

    @property
    def points(self) -> Floats:
        """The first two columns of ``branches``."""
        return self.branches[:, :2]

    @property
    def parents(self) -> Integers:
        """The last, as indices."""
        return self.branches[:, 2].astype(np.int64)

    @property
    def is_optimal(self) -> bool:
        """Whether it is proved to be a shortest one."""
        return self.lower_bound >= self.length


def steiner_tree(
    pins: Any,
    *,
    effort: Literal["fast", "default", "exact"] = "default",
    stretch: float | None = None,
    obstacles: Any = None,
    time_limit: float | None = None,
) -> SteinerTree:
    """Joins the pins by level and upright wires, as briefly as it can.

    effort: "fast" is about 1% too long, "default" about 0.1%, and "exact" goes on until it has
        a proof. Up to nine pins, all are exact.
    stretch: no pin's path from the first is longer than this many times their distance.
    obstacles: shapely's polygons with level and upright sides, which the wires keep out of.
    time_limit: the seconds after which the best tree so far is returned.
    """
    points = _arrays.coordinates("pins", pins)
    _arrays.choice("effort", effort, "fast", "default", "exact")
    chains = None if obstacles is None else _shapes.flatten("obstacles", obstacles)
    return SteinerTree(*_native.steiner(points, effort, stretch, chains, time_limit))
