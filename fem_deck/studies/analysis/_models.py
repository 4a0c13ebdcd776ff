"""Meshes a structure for a model, unless that would outgrow the memory at hand."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from fem_deck._arrays import Floats
from fem_deck._memory import require_memory
from fem_deck._stopwatch import Stopwatch
from fem_deck.fem.model import LocalModel, Model
from fem_deck.fem.solver import sparse_bytes
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import Grid, Sizing, build_grid, build_mesh, cut_out, depth_levels, touching
from fem_deck.studies.analysis._shaped_members import require_plain_members

_LARGE = 300_000  # unknowns
_UNKNOWNS_PER_ELEMENT = 21
_ACROSS_A_STIFFENER = 3  # elements
_BYTES_WITHOUT_FACTORS = 700  # per unknown
_MOST_COUNTED = 6_000_000  # unknowns; it would take long to refuse more
_BYTES_TO_MESH = 100
_BYTES_TO_KEEP = 32  # per unknown, for each result with what is measured in it


def estimate_unknowns(structure: Structure, grid: Grid, sizing: Sizing, shell_members: bool) -> int:
    x0, y0, x1, y1 = structure.plating.bounds
    elements = grid.cell_elements.sum() * structure.plating.area / ((x1 - x0) * (y1 - y0))
    levels = depth_levels(structure, sizing, shell_members)
    for web in structure.webs if shell_members else structure.bulkheads:
        along = slice(grid.index(web.axis, web.start), grid.index(web.axis, web.end))
        rows = levels.searchsorted(web.depth) + 1.5  # with its flange
        columns = grid.counts[web.axis][along, grid.index(1 - web.axis, web.position)].sum()
        elements += columns * rows
        elements += _ACROSS_A_STIFFENER * sum(rows if each.vertical else columns for each in web.stiffeners)
    return int(_UNKNOWNS_PER_ELEMENT * elements)


def fullest_model(names: Collection[str]) -> str:
    return next(name for name in ("shell", "shell-beam", "grillage") if name in names)


def is_large(structure: Structure, sizing: Sizing, name: str) -> bool:
    shell_members = name == "shell"
    grid = build_grid(structure, sizing, shell_members)
    return estimate_unknowns(structure, grid, sizing, shell_members) > _LARGE


def build_model(
    name: str,
    structure: Structure,
    sizing: Sizing,
    beam_offset: bool,
    watch: Stopwatch,
    results: int = 1,
    counted: bool = False,
    rough: bool = False,
) -> Model:
    """`results` is the number of responses that the caller will keep.

    With `counted`, the factors are left for the solver to count, and to refuse: it knows their repeats.
    """
    shell_members = name == "shell"
    if not shell_members:
        require_plain_members(structure)
    with watch("mesh"):
        grid = build_grid(structure, sizing, shell_members)
        unknowns = estimate_unknowns(structure, grid, sizing, shell_members)
        to_solve = _BYTES_WITHOUT_FACTORS if counted and unknowns < _MOST_COUNTED else sparse_bytes(unknowns)
        require_memory(unknowns * (to_solve + _BYTES_TO_KEEP * results), f"the {name} model", unknowns)
        mesh = build_mesh(structure, grid, sizing, shell_members)
    return Model(name, structure, mesh, beam_offset, watch, rough)


def build_local_model(whole: Model, sizing: Sizing, windows: Floats) -> LocalModel:
    """Of a shell model, within `windows` in plan."""
    structure = whole.structure
    with whole.watch("mesh"):
        # Refinements elsewhere would be meshed only to be cut away.
        near = touching(sizing.boxes, windows + sizing.coarse / sizing.growth * np.array([-1, -1, 1, 1]))
        sizing = replace(sizing, boxes=sizing.boxes[near], sizes=sizing.sizes[near])
        grid = build_grid(structure, sizing, True)
        unknowns = estimate_unknowns(structure, grid, sizing, True)
        require_memory(unknowns * _BYTES_TO_MESH, "a local model", unknowns)
        mesh, rim = cut_out(build_mesh(structure, grid, sizing, True), windows)
    return LocalModel(whole, mesh, rim)
