"""The linear map from motion to stresses, in the whole model or a part of it."""

from copy import copy
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from fem_deck._arrays import Bools, Floats
from fem_deck.fem.elements import Beams
from fem_deck.fem.recovery import (
    ShellSections,
    Smoother,
    StationStresses,
    beam_states,
    columns_used,
    only_rows,
    product,
)

_CASES_AT_ONCE = 4


class Places(NamedTuple):
    """Which of each."""

    sides: Bools
    squares: Bools
    lines: Bools


class Recovery:
    """Works in the motion's precision."""

    def __init__(
        self,
        stations: StationStresses | None,
        smoother: Smoother | None,
        squares: csr_array,
        members: ShellSections | Beams | None,
        along: csr_array,
    ) -> None:
        self.stations, self._smoother = stations, smoother
        self._squares, self._members, self._along = squares, members, along

    def only(self, places: Places, nodes: int) -> tuple[Self, Bools]:
        """For those `places` of a model with shells, and which of the `nodes` it then reads."""
        assert self.stations
        assert self._smoother
        part, read = copy(self), np.zeros(nodes, dtype=bool)
        part._smoother, quads = self._smoother.only(places.sides)
        part._squares = only_rows(self._squares, places.squares)
        part._along = only_rows(self._along, np.repeat(places.lines, 3))
        quads, lines = quads | columns_used(part._squares, 4), columns_used(part._along, 2)
        if isinstance(self._members, ShellSections):
            part._members, in_sections = self._members.only(lines)
            quads |= in_sections
        elif self._members is not None:
            read[self._members.nodes[lines]] = True
        part.stations = self.stations.only(quads)
        read[part.stations.nodes] = True
        return part, read

    def case_by_case(self, motion: Floats) -> list[Floats]:
        """As a call, but each case's values lie together in memory, and few cases' temporaries ever do."""
        cases, found = motion.shape[-1], list[Floats]()
        for some in (slice(start, start + _CASES_AT_ONCE) for start in range(0, cases, _CASES_AT_ONCE)):
            parts = self(motion[..., some])
            found = found or [np.moveaxis(np.empty((cases, *each.shape[:-1])), 0, -1) for each in parts]
            for whole, part in zip(found, parts, strict=True):
                whole[..., some] = part
        return found

    def __call__(self, motion: Floats) -> tuple[Floats, Floats, Floats]:
        """At the sides, in the hot spots and along the members, with the cases last."""
        cases = motion.shape[-1]
        stress = hot_spot = member = np.zeros((0, 6 * cases), motion.dtype)
        if self.stations and self._smoother:
            stations = self.stations(motion)
            columns = stations.reshape(-1, 6 * cases)
            stress, hot_spot = self._smoother(columns), product(self._squares, columns)
        if isinstance(self._members, ShellSections):
            member = self._members(stations)
        elif self._members is not None:
            member = beam_states(self._members, motion)
        member = product(self._along, member.reshape(-1, 6 * cases))
        return stress.reshape(-1, 6, cases), hot_spot.reshape(-1, 6, cases), member.reshape(-1, 3, 6, cases)
