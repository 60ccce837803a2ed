"""Voronoi cells."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native, _shapes
from ._arrays import Floats, Geometries
from ._shapes import Chains

_WORLD = (-180.0, -90.0, 180.0, 90.0)


def voronoi_cells(
    points: Any,
    clip: Any = None,
    *,
    weights: ArrayLike | None = None,
    sphere: bool = False,
    periodic: bool | Literal["x", "y"] = False,
    metric: Literal["euclidean", "l1", "linf"] = "euclidean",
) -> Geometries:
    """The cell of each point, in their order: a Polygon, a MultiPolygon, or None if it is empty.

    The cells are valid, tile the region and share their borders vertex for vertex. Equal points
    repeat their cell. At most one of the four keywords can be given.

    points: an array of shape (n, 2), or shapely's points, as in a GeoSeries.
    clip: a box ``(x0, y0, x1, y1)``, a polygon, or a list of polygons. By default it is a box
        somewhat larger than the points, or on the sphere the world.
    weights: one for each point. The distance from a site is then ``|p - site|² - weight``.
    sphere: the points are longitudes and latitudes, in degrees.
    periodic: opposite sides of the box are one; or with "x" or "y", those of that axis.
    metric: how distance is measured.
    """
    sites = _arrays.coordinates("points", points)
    diagram = _arrays.choice("metric", metric, "euclidean", "l1", "linf")
    if (weights is not None) + bool(sphere) + bool(periodic) + (metric != "euclidean") > 1:
        raise ValueError("weights, sphere, periodic and metric exclude each other")
    region = _region(clip)
    if sphere:
        _check_degrees(sites)
        diagram = "sphere"
        region = region or _WORLD
    if periodic:
        if region is None or isinstance(region, Chains):
            raise ValueError("periodic cells need a box (x0, y0, x1, y1) as their clip")
        diagram = "xy" if periodic is True else _arrays.choice("periodic", periodic, "x", "y")
    column = None if weights is None else _arrays.column("weights", weights, len(sites))
    ragged, rows = _native.cells(sites, region, diagram, column)
    return _shapes.polygons(ragged)[rows]


def _region(clip: Any) -> Chains | tuple[float, ...] | None:
    if clip is None:
        return None
    if np.asarray(clip).dtype != object:
        box = _arrays.floats("clip", clip)
        if box.shape != (4,):
            raise ValueError("clip must be a box (x0, y0, x1, y1), or shapely's polygons")
        return tuple(box.tolist())
    chains = _shapes.flatten("clip", clip)
    if not _shapes.has_polygons(chains):
        raise ValueError("clip has no polygon")
    return chains


def _check_degrees(sites: Floats) -> None:
    if (row := _arrays.first_row(np.asarray((np.abs(sites) > [360, 90]).any(axis=1)))) is not None:
        x, y = sites[row]
        raise ValueError(f"points, row {row}: ({x}, {y}) is no longitude and latitude in degrees")
