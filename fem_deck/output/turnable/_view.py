"""The view as a block of a page."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.output.page import Scripted, templates
from fem_deck.output.paraview import Block
from fem_deck.output.plans import Scale
from fem_deck.output.scene import camera_axes, magnification, outline_edges
from fem_deck.output.turnable._packing import Blobs, Packed, squeezed, telling_cells, triangles

MOST_STATES = 40
MOST_BYTES = 6_000_000  # of fields; the library adds 2 MB
_MOST_CELLS_IN_FULL = 15_000  # of a block
_DISPLACEMENT, _IMPRINTS = "displacement_mm", "imprints"


@dataclass(frozen=True)
class State:
    """One choice of result, made of the blocks that ParaView gets.

    `scales` names the arrays of point data on offer, which every surface must have. The surfaces move by
    their `displacement_mm`, if any. A block named "imprints" is drawn in outline, and blocks of lines not.
    """

    label: str
    blocks: Mapping[str, Block]
    scales: Mapping[str, Scale]
    to_scale: bool = True  # false where the displacements have no size, as in a buckling mode


@cache
def _library() -> str:
    return squeezed((resources.files("plotly") / "package_data" / "plotly.min.js").read_bytes())


def _decimals(scale: Scale) -> int:
    """For four figures at the scale's end."""
    return max(3 - math.floor(math.log10(np.abs(scale.levels).max())), 0)


def _motion(block: Block) -> Floats:
    return block.point_data.get(_DISPLACEMENT, np.zeros_like(block.points))


class _Shape(NamedTuple):
    """A block's surface, which the next state usually shares."""

    block: Block
    in_full: Bools
    kept: Ints  # its points
    packed: dict[str, Packed]

    def fits(self, block: Block, in_full: Bools) -> bool:
        same = self.block.points is block.points and self.block.cells is block.cells
        return same and np.array_equal(self.in_full, in_full)


def _shape(block: Block, in_full: Bools, blobs: Blobs) -> _Shape:
    start, middle, end = outline_edges(block.points, block.cells).T
    kept, faces = triangles(block.cells, in_full)
    # A side is drawn through its middle node only where the surface has kept that.
    edges = np.column_stack([start, np.where(np.isin(middle, kept), middle, start), end])
    packed = {
        "points": blobs.add(block.points[kept], 0.1),
        "triangles": blobs.add(faces, 1),
        "edges": blobs.add(np.searchsorted(kept, edges), 1),
    }
    return _Shape(block, in_full, kept, packed)


def _part(name: str, state: State, factor: float, blobs: Blobs, shapes: dict[str, _Shape]) -> dict[str, Any]:
    block, scales = state.blocks[name], {} if name == _IMPRINTS else state.scales
    fields = [block.point_data[key] for key in scales]
    in_full = telling_cells(block.cells, fields, _MOST_CELLS_IN_FULL)
    if name not in shapes or not shapes[name].fits(block, in_full):
        shapes[name] = _shape(block, in_full, blobs)
    kept = shapes[name].kept
    return {
        "name": name,
        **shapes[name].packed,
        "shift": blobs.add(factor * _motion(block)[kept], 0.1),
        "fields": [
            blobs.add(field[kept], 10.0 ** -_decimals(scale))
            for field, scale in zip(fields, scales.values(), strict=True)
        ],
    }


def _state(state: State, blobs: Blobs, shapes: dict[str, _Shape]) -> dict[str, Any]:
    blocks = {name: block for name, block in state.blocks.items() if block.cells.shape[1] == 9}
    if "plating" not in blocks:
        blocks.pop(_IMPRINTS, None)  # they would hang in the air
    sides = np.ptp(np.vstack([block.points for block in blocks.values()]), axis=0)
    largest = max(float(np.abs(_motion(block)).max()) for block in blocks.values())
    breadth = max(sides[:2].min(), sides[:2].max() / 10)
    factor = magnification(largest, breadth) if state.to_scale or not largest else breadth / 32 / largest
    return {
        "label": state.label,
        "note": f"Displacements are magnified {factor:g} times." if state.to_scale and largest else "",
        "towardsEye": camera_axes(sides, from_below=False)[2].tolist(),
        "quantities": [
            {
                "label": scale.label,
                "levels": scale.levels.round(12).tolist(),
                "colours": scale.colours,
                "over": scale.over,
                "decimals": _decimals(scale),
            }
            for scale in state.scales.values()
        ],
        "parts": [_part(name, state, factor, blobs, shapes) for name in blocks],
    }


def turnable_view(states: Iterable[State], count: int, rest: str) -> Scripted:
    """Of the first of `count` states that fit in a page. `rest` says where the others are to be found."""
    blobs, shown, used = Blobs(), list[dict[str, Any]](), 0
    shapes: dict[str, _Shape] = {}
    for state in states:
        packed = _state(state, blobs, shapes)
        if blobs.size > MOST_BYTES:
            break
        shown.append(packed)
        used = len(blobs.texts)
        if len(shown) == MOST_STATES:
            break
    markup = (
        templates("fem_deck.output.turnable")
        .get_template("view.html")
        .render(
            data={"states": shown, "blobs": blobs.texts[:used]},
            library=_library() if shown else "",
            count=count,
            rest=rest,
        )
    )
    script = resources.files("fem_deck.output.turnable") / "templates" / "view.js"
    return Scripted(markup, script.read_text(encoding="utf-8") if shown else "")
