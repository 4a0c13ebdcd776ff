"""Panels and tyre prints as a rule sees them: along and across the stiffeners."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import shapely

from fem_deck._arrays import Floats, Ints, component_labels
from fem_deck.loads import LoadCase, Patch
from fem_deck.structure.geometry import Structure
from fem_deck.studies.analysis import Panels
from fem_deck.studies.wheel_rule._holds import NEAR, edge_strips, holding_strips

_TWINS = 0.75  # of the narrower print: the widest gap between twin tyres [assumed]


class Bay(NamedTuple):
    """A panel, with its mirror image where it lies on a symmetry edge."""

    axis: int  # that its long sides run along
    spacing: float
    bounds: Floats


class Prints(NamedTuple):
    """A row for each; the columns of `centre` and `size` are along and across the stiffeners."""

    centre: Floats
    size: Floats
    load: Floats
    tyres: Ints

    def only(self, rows: Ints) -> "Prints":
        return Prints(self.centre[rows], self.size[rows], self.load[rows], self.tyres[rows])

    def merged(self, label: Ints) -> "Prints":
        """Those with one label as one print."""
        count = label.max(initial=-1) + 1
        low, high = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
        np.minimum.at(low, label, self.centre - self.size / 2)
        np.maximum.at(high, label, self.centre + self.size / 2)
        return Prints(
            (low + high) / 2,
            high - low,
            np.bincount(label, self.load).astype(float),
            np.bincount(label, self.tyres).astype(int),
        )


class Plan:
    """The deck's panels, and what holds their sides."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.panels = structure, Panels(structure)
        self._mirrors = [edge for edge in structure.edges if edge.kind == "symmetry"]
        self.bay, self._sides = cache(self._bay), cache(self._sides_of)

    @cached_property
    def _continuous(self) -> shapely.Geometry:
        return holding_strips(self.structure, hinges=False)

    @cached_property
    def _free(self) -> shapely.Geometry:
        """The plating's boundary, where nothing is under it."""
        held = edge_strips(self.structure, *{edge.kind for edge in self.structure.edges} - {"free"})
        return self.structure.plating.boundary.difference(held).difference(self._continuous)

    @cached_property
    def _giving(self) -> shapely.Geometry:
        """Line supports that can sink or be lifted off, where nothing firm lies in their place."""
        firm = tuple(
            each for each in self.structure.line_supports if each.stiffness is None and not each.resting
        )
        if len(firm) == len(self.structure.line_supports):
            return shapely.Polygon()
        return self._continuous.difference(
            holding_strips(replace(self.structure, line_supports=firm), hinges=False).buffer(NEAR)
        )

    def _bay(self, panel: int) -> Bay:
        bounds = self.panels.bounds[panel].copy()
        for edge in self._mirrors:
            across = int(abs(edge.tangent[0]) > 0.5)
            at, side = edge.start[across], shapely.LineString([edge.start, edge.end]).buffer(NEAR)
            if self.panels.faces[panel].boundary.intersection(side).difference(self._continuous).length > 10:
                ends = np.append(bounds[across::2], 2 * at - bounds[across::2])
                bounds[across::2] = ends.min(), ends.max()
        sides = bounds[2:] - bounds[:2]
        return Bay(int(sides[1] > sides[0] + NEAR), float(sides.min()), bounds)

    def _sides_of(self, panel: int) -> tuple[shapely.Geometry, float]:
        """Those that are free, and the length of those that cannot turn freely."""
        face, around = (
            self.panels.faces[panel],
            self.panels.bounds[panel] + 5 * NEAR * np.array([-1, -1, 1, 1]),
        )
        held = face.boundary.intersection(self._continuous.intersection(shapely.box(*around)))
        return self._free.intersection(face.buffer(NEAR)), held.length

    def outside_the_rule(self, panel: int, near: shapely.Geometry) -> str:
        """Why a rule for continuous plating does not hold at the prints `near`, if it does not."""
        (free, held), bay = self._sides(panel), self.bay(panel)
        if shapely.dwithin(free, near, bay.spacing):
            return "the panel has a free edge near the wheel"
        if self.panels.faces[panel].boundary.intersection(self._giving).length > 10:
            return "a side of the panel is an elastic or resting support"
        own = self.panels.bounds[panel]
        if held < 0.9 * (own[bay.axis + 2] - own[bay.axis]):
            return "the panel is simply supported, and not continuous"
        return ""

    def wheels(self, load_case: LoadCase) -> list[Patch]:
        """Without their dynamic part."""
        return [wheel for wheel in (load_case.at_rest or load_case).wheels if wheel.force[2] < 0]

    def prints(self, wheels: Sequence[Patch], axis: int) -> tuple[Prints, Ints]:
        """With twin tyres that lie across the stiffeners as one, and which of them each wheel is in.

        A turned print counts as the upright one with the same second moments [assumed].
        """
        rows = np.array([(*w.at, w.length, w.width, np.radians(w.heading), -w.force[2]) for w in wheels])
        for edge in self._mirrors:
            across = int(abs(edge.tangent[0]) > 0.5)
            images = rows[np.abs(rows[:, across] - edge.start[across]) > NEAR]
            images[:, across] = 2 * edge.start[across] - images[:, across]
            rows = np.vstack([rows, images])
        (length, width, heading, load), order = rows[:, 2:].T, [axis, 1 - axis]
        cos, sin = np.cos(heading), np.sin(heading)
        size = np.column_stack([np.hypot(length * cos, width * sin), np.hypot(length * sin, width * cos)])
        tyres = Prints(rows[:, order], size[:, order], load, np.ones(len(rows), dtype=int))
        half = tyres.size * (0.25, (1 + _TWINS) / 2)
        boxes = shapely.box(*(tyres.centre - half).T, *(tyres.centre + half).T)
        label = component_labels(len(rows), *shapely.STRtree(boxes).query(boxes))
        return tyres.merged(label), label[: len(wheels)]
