"""The search's meshes. Each is alike wherever it is fine, so as to favour no position."""

from collections.abc import Sequence

import numpy as np
import shapely

from fem_deck._arrays import Floats
from fem_deck.loads import LoadCase, Patch
from fem_deck.structure.geometry import SNAP
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis import mesh_sizes, patch_boxes
from fem_deck.studies.envelope._courses import Course
from fem_deck.studies.envelope._lattice import Effort, Layout

_COARSEST = 3.0  # times a run's element sizes: a peak is then where a run has it, and up to 5 % lower
_AT_AN_EDGE = 0.5  # of that, across it
_ERROR = 0.025  # of a peak's value, for each of those times


class Meshes:
    """Where wheels can reach too much plating to mesh it `coarser` than a run's, the scan's is `coarse`."""

    def __init__(self, layout: Layout, courses: Sequence[Course], effort: Effort) -> None:
        self._layout, structure = layout, layout.structure
        load_cases = [course.load_case for course in courses]
        standing = (each.standing_part() for each in load_cases)
        loaded = [each for each in standing if each.pads or each.pressures or each.lines]
        self._reached = np.vstack(
            [
                patch_boxes([course.load_case.moving_part()])[0] + piece.bounds
                for course in courses
                for piece in shapely.get_parts(course.shifts)
            ]
        ) + layout.width / 4 * np.array([-1, -1, 1, 1])
        area = shapely.union_all(shapely.box(*self._reached.T)).intersection(structure.plating).area
        self._finest = min(patch_boxes(load_cases)[1].min() / 4, layout.width / 9)
        self.coarser = float(np.clip(np.sqrt(area / effort.elements) / self._finest, 1, _COARSEST))
        self.coarse = area / (self.coarser * self._finest) ** 2 > effort.most_elements
        self._size = np.sqrt(area / effort.elements)
        self._standing = mesh_sizes(structure, loaded, "standard", lean=self.coarse)

    @property
    def error(self) -> float:
        """The share by which peaks of different kinds may be out of order."""
        return _ERROR * self.coarser * (self.coarser > 1)

    def fine_in(self, boxes: Floats) -> Sizing:
        """A pad over each box asks for what any wheel would at the panels' sides and members' ends."""
        size, layout = self.coarser * self._finest, self._layout
        pads = (Patch(((a + c) / 2, (b + d) / 2), c - a, d - b, (0, 0, -1)) for a, b, c, d in boxes.tolist())
        run = mesh_sizes(layout.structure, [LoadCase("", pads=tuple(pads))], "standard")
        sizing = self._standing.refined(boxes, np.array(size))
        # The largest stress is often at an edge, where a few more rows cost little.
        middles = shapely.points((run.boxes[:, :2] + run.boxes[:, 2:]) / 2)
        at_edge = shapely.dwithin(layout.structure.plating.boundary, middles, SNAP)
        across = at_edge[:, None] & (run.sizes == run.sizes.min(axis=1, keepdims=True))
        factors = size / (layout.width / 9) * np.where(across, _AT_AN_EDGE, 1)
        return sizing.refined(run.boxes, run.sizes * factors.clip(1))

    def for_the_scan(self) -> Sizing:
        if not self.coarse:
            return self.fine_in(self._reached)
        sizes = np.minimum(self._size, np.minimum(self._layout.panel / 2, 1.3 * self._layout.width))
        return self._standing.refined(self._reached, sizes)
