"""Quality meshes, interpolation and contours."""

from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from . import _arrays, _native, _shapes
from ._arrays import Floats, Geometries, Indices, Integers


class Mesh(NamedTuple):
    """Triangles, and the points that they use."""

    points: Floats
    triangles: Indices
    """The rows of ``points`` at the corners of each, counter-clockwise."""
    owners: Integers
    """For each triangle, the first row whose polygons cover it, or -1."""
    is_complete: bool
    """Whether all meet the limits, but for those that a sharp corner of the input forces."""


def mesh(
    geometries: Any,
    *,
    min_angle: float = 0.0,
    max_area: float | None = None,
    inside: bool | None = None,
) -> Mesh:
    """The constrained Delaunay triangulation of points, lines and polygons, which may cross.

    min_angle: points are added until no angle is less, in degrees from 0 to 38.
    max_area: and until no triangle is larger.
    inside: whether to keep just what polygons cover, or the whole convex hull. By default the
        first, if there are any polygons.
    """
    chains = _shapes.flatten("geometries", geometries)
    is_inside = _shapes.has_polygons(chains) if inside is None else inside
    return Mesh(*_native.mesh(chains, min_angle, max_area, is_inside))


def interpolate(
    points: Any,
    heights: ArrayLike,
    at: ArrayLike,
    method: Literal["linear", "natural", "nearest"] = "linear",
) -> Floats:
    """The height at each place of an array of shape (..., 2). It is NaN outside the points' hull.

    "natural" is Sibson's natural neighbours. Of equal points, the first gives the height.
    """
    sites = _arrays.coordinates("points", points)
    column = _arrays.column("heights", heights, len(sites))
    places, shape = _arrays.places("at", at)
    _arrays.choice("method", method, "linear", "natural", "nearest")
    return _native.interpolate(sites, column, places, method).reshape(shape)


class Contours(NamedTuple):
    """Lines of equal height, from the lowest up."""

    geometry: Geometries
    """LineStrings, with the higher ground on their left."""
    levels: Floats


def contours(
    points: Any,
    heights: ArrayLike,
    levels: ArrayLike | None = None,
    *,
    every: float | None = None,
) -> Contours:
    """The contours of the triangulated points, at some levels or at the multiples of a step."""
    if (levels is None) == (every is None):
        raise ValueError("give either levels or every")
    sites = _arrays.coordinates("points", points)
    column = _arrays.column("heights", heights, len(sites))
    listed = [] if levels is None else _arrays.floats("levels", levels).ravel().tolist()
    corners, starts, found = _native.contours(sites, column, listed, every)
    if len(found) == 0:
        return Contours(np.empty(0, dtype=object), found)
    lines = shapely.from_ragged_array(shapely.GeometryType.LINESTRING, corners, (starts,))
    return Contours(lines, found)
