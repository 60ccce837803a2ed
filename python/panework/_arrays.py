"""Checking arguments, and making of them the arrays that the native part takes."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Integers = NDArray[np.int64]
Geometries = NDArray[np.object_]


def first_row(is_bad: NDArray[np.bool_]) -> int | None:
    """The first place at which a mask is true."""
    return int(is_bad.argmax()) if is_bad.any() else None


def floats(name: str, values: ArrayLike) -> Floats:
    try:
        return np.asarray(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as cause:
        raise ValueError(f"{name} must be an array of numbers: {cause}") from None


def coordinates(name: str, points: Any) -> Floats:
    """Pairs of numbers, or shapely's points, as an array of shape (n, 2)."""
    try:
        array = np.asarray(points)
    except ValueError:
        odd = next((row for row, pair in enumerate(points) if np.shape(pair) != (2,)), 0)
        raise ValueError(f"{name}, row {odd}: expected x and y") from None
    if array.dtype == object and array.ndim == 1 and shapely.is_valid_input(array).all():
        is_point = shapely.get_type_id(array) == shapely.GeometryType.POINT
        if (row := first_row(~is_point | shapely.is_empty(array))) is not None:
            raise ValueError(f"{name}, row {row}: expected a point, not {str(array[row])[:40]}")
        array = shapely.get_coordinates(array)
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"{name} must have the shape (n, 2), not {array.shape}")
    return floats(name, array)


def places(name: str, points: ArrayLike) -> tuple[Floats, tuple[int, ...]]:
    """Points of any shape (..., 2) as a list, and the shape of an answer for each."""
    array = floats(name, points)
    if array.shape[-1:] != (2,):
        raise ValueError(f"{name} must have the shape (..., 2), not {array.shape}")
    return array.reshape(-1, 2), array.shape[:-1]


def pair(point: ArrayLike) -> tuple[float, float]:
    array = floats("a point", point)
    if array.shape != (2,):
        raise ValueError(f"a point must have the shape (2,), not {array.shape}")
    return float(array[0]), float(array[1])


def column(name: str, values: ArrayLike, rows: int) -> Floats:
    """One finite number for each row."""
    array = floats(name, values)
    if array.shape != (rows,):
        raise ValueError(f"{name} must have the shape ({rows},), not {array.shape}")
    if (row := first_row(~np.isfinite(array))) is not None:
        raise ValueError(f"{name}, row {row}: {array[row]} is not finite")
    return array


def number(name: str, value: int) -> int:
    """A row or an id."""
    if value < 0:
        raise ValueError(f"there is no {name} {value}")
    return value


def choice(name: str, value: str, *options: str) -> str:
    if value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value
