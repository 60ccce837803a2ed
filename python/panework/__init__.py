"""Exact geometry on NumPy arrays and shapely geometries.

Long calls release the GIL and end on Ctrl-C. Bad input raises a ValueError that names the row.
"""

from ._cells import voronoi_cells
from ._delaunay import Delaunay
from ._graphs import Planarity, planarity
from ._meshes import Contours, Mesh, contours, interpolate, mesh
from ._overlay import Dissolved, Overlay, dissolve, overlay
from ._steiner import SteinerTree, steiner_tree
from ._subdivision import Subdivision

__all__ = [
    "Contours",
    "Delaunay",
    "Dissolved",
    "Mesh",
    "Overlay",
    "Planarity",
    "SteinerTree",
    "Subdivision",
    "contours",
    "dissolve",
    "interpolate",
    "mesh",
    "overlay",
    "planarity",
    "steiner_tree",
    "voronoi_cells",
]
