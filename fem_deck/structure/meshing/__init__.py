"""Meshes, and the only use of gmsh."""

from fem_deck.structure.meshing._collars import outward
from fem_deck.structure.meshing._gmsh_session import gmsh_session
from fem_deck.structure.meshing._grid import Grid, build_grid
from fem_deck.structure.meshing._mesh import HORIZONTAL, VERTICAL, Mesh, Part, PartKind, distinct_rows
from fem_deck.structure.meshing._meshing import build_mesh, depth_levels
from fem_deck.structure.meshing._msh import TRIANGLE_NODES, write_msh
from fem_deck.structure.meshing._sizing import Sizing
from fem_deck.structure.meshing._spans import Spans, member_spans
from fem_deck.structure.meshing._windows import Boxes, cut_out, touching

__all__ = [
    "HORIZONTAL",
    "TRIANGLE_NODES",
    "VERTICAL",
    "Boxes",
    "Grid",
    "Mesh",
    "Part",
    "PartKind",
    "Sizing",
    "Spans",
    "build_grid",
    "build_mesh",
    "cut_out",
    "depth_levels",
    "distinct_rows",
    "gmsh_session",
    "member_spans",
    "outward",
    "touching",
    "write_msh",
]
