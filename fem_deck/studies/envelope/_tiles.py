"""Shares positions out into tiles, each of which is read in only a part of the deck."""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress, groupby
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats
from fem_deck.loads import patch_bounds
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._lattice import Layout

_ONE_IN = 12  # of a large deck's positions is read far from the wheels too
_SIDE = 8  # panel widths
_FEWEST = 24  # positions, unless they are far apart
_IRRATIONAL = np.array([[0.618034, 0.381966], [0.414214, 0.618034]])


class Tile(NamedTuple):
    """Positions close together, and the boxes in plan that are read at them; None for the whole deck."""

    positions: Sequence[Position]
    boxes: Floats | None


def in_tiles(
    layout: Layout, positions: Sequence[Position], wanted: Callable[[Sequence[Position]], Floats]
) -> Iterator[Tile]:
    """Each is read in the panels at the boxes that are `wanted` of it, and in those beside them."""
    if not positions:
        return
    shifts = np.array([each.shift for each in positions])
    low, high = shifts.min(axis=0), shifts.max(axis=0)
    if (high - low).max() <= _SIDE * layout.width * (1 + (len(positions) <= _FEWEST)):
        yield Tile(positions, layout.around(wanted(positions)))
        return
    axis = int((high - low).argmax())
    first = shifts[:, axis] <= (low + high)[axis] / 2
    for half in (first, ~first):
        yield from in_tiles(layout, list(compress(positions, half)), wanted)


def _swept(positions: Sequence[Position]) -> Floats:
    """By each wheel, on one course."""
    shifts = np.array([each.shift for each in positions])
    return patch_bounds(positions[0].course.load_case.moving) + np.append(
        shifts.min(axis=0), shifts.max(axis=0)
    )


def far_and_near(
    layout: Layout, positions: Sequence[Position], pitch: Floats
) -> tuple[list[Position], list[Tile]]:
    """Those to be read all over the deck, and the rest near their wheels. Far off, a response changes slowly.

    The first are one from each square of a coarser grid, at a place in it that never falls into step with the
    framing.
    """
    far, tiles = list[Position](), list[Tile]()
    for _, group in groupby(positions, lambda each: id(each.course)):
        own = list(group)
        shifts = np.array([each.shift for each in own])
        squares, within = np.divmod((shifts - shifts.min(axis=0)) / np.sqrt(_ONE_IN * pitch.prod()), 1)
        order = np.argsort(np.abs(within - squares @ _IRRATIONAL % 1).sum(axis=1), kind="stable")
        chosen = np.zeros(len(own), dtype=bool)
        chosen[order[np.unique(squares[order], axis=0, return_index=True)[1]]] = True
        # A cantilever, or a deck that can tip, is worst off with the wheels at the very end of their range.
        chosen[(shifts @ [[1, 1, -1, -1], [1, -1, 1, -1]]).argmax(axis=0)] = True
        far += compress(own, chosen)
        tiles += in_tiles(layout, list(compress(own, ~chosen)), _swept)
    return far, tiles
