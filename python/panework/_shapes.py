"""shapely's geometries, to and from flat arrays."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import GeometryType

from ._arrays import Floats, Geometries, Integers, first_row

POINT, LINE, OUTLINE, HOLE = range(4)

# The coordinates; and where each ring starts among those, each polygon among the rings,
# and each row among the polygons.
Ragged = tuple[Floats, Integers, Integers, Integers]


class Chains(NamedTuple):
    """The points, lines and rings of some rows. A polygon's holes follow its outline."""

    name: str
    rows: int
    coordinates: Floats
    lengths: Integers
    kinds: Integers
    owners: Integers


def flatten(name: str, geometries: Any) -> Chains:
    """For one geometry, or a list of them in which None is an empty row."""
    parts = np.atleast_1d(np.asarray(geometries, dtype=object))
    if parts.ndim != 1:
        raise ValueError(f"{name} must be a shapely geometry or a list of them")
    if (row := first_row(~shapely.is_valid_input(parts))) is not None:
        raise ValueError(f"{name}, row {row}: expected a shapely geometry, not {parts[row]!r:.40}")
    rows = len(parts)
    owners = np.arange(rows)
    # Collections can be nested.
    while (shapely.get_type_id(parts) >= GeometryType.MULTIPOINT).any():
        parts, parents = shapely.get_parts(parts, return_index=True)
        owners = owners[parents]

    types = shapely.get_type_id(parts)
    is_polygon = types == GeometryType.POLYGON
    is_other = (types >= 0) & ~is_polygon
    rings, polygons = shapely.get_rings(parts[is_polygon], return_index=True)
    ring_kinds = np.where(np.diff(polygons, prepend=-1) > 0, OUTLINE, HOLE)
    other_kinds = np.where(types[is_other] == GeometryType.POINT, POINT, LINE)
    chains = np.concatenate([rings, parts[is_other]])
    lengths = shapely.get_num_coordinates(chains)
    kinds = np.concatenate([ring_kinds, other_kinds])
    owners = np.concatenate([owners[is_polygon][polygons], owners[is_other]])
    lists = [values[lengths > 0].astype(np.int64) for values in (lengths, kinds, owners)]
    return Chains(name, rows, shapely.get_coordinates(chains), lists[0], lists[1], lists[2])


def has_polygons(chains: Chains) -> bool:
    return bool((chains.kinds == OUTLINE).any())


@contextmanager
def _without_collection() -> Iterator[None]:
    """Geometries form no cycles, and searching them for those takes longer than making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def polygons(ragged: Ragged) -> Geometries:
    """For each row a Polygon, a MultiPolygon, or None."""
    coordinates, rings, starts, rows = ragged
    counts = np.diff(rows)
    result = np.full(len(counts), None, dtype=object)
    if len(coordinates) == 0:
        return result
    with _without_collection():
        parts = shapely.from_ragged_array(GeometryType.POLYGON, coordinates, (rings, starts))
    owners = np.repeat(np.arange(len(counts)), counts)
    is_alone = counts[owners] == 1
    result[owners[is_alone]] = parts[is_alone]
    if not is_alone.all():
        shapely.multipolygons(parts[~is_alone], indices=owners[~is_alone], out=result)
    return result
