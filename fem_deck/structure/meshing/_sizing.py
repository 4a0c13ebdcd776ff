"""How large elements may be, from place to place."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import shapely

from fem_deck._arrays import Floats, Ints


def lower_rows(table: Floats, rows: Ints, values: Floats) -> None:
    """As `np.minimum.at`, which is quick only in one dimension."""
    width = table.shape[1]
    np.minimum.at(table.reshape(-1), (width * rows[:, None] + np.arange(width)).ravel(), values.ravel())


@dataclass(frozen=True, eq=False)
class Sizing:
    """Element sizes along x and y: `sizes` inside `boxes`, growing with distance up to `coarse`."""

    coarse: float
    growth: float = 0.5
    web: float = np.inf  # element depth at the top of webs and bulkheads
    bulkhead: float = np.inf  # and at most this further down
    boxes: Floats = field(default_factory=lambda: np.zeros((0, 4)))  # x0, y0, x1, y1
    sizes: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    rows: Floats = field(default_factory=lambda: np.zeros((0, 2)))  # a depth, and the element depth there
    regular: float = np.inf  # boxes that ask for smaller elements than this get rectangles round them

    def refined(self, boxes: Floats, sizes: Floats) -> Self:
        """With more boxes. `sizes` has a row per box, and one column for both directions or two."""
        boxes = np.reshape(boxes, (-1, 4))
        rows = np.hstack([boxes, np.broadcast_to(sizes, (len(boxes), 2))])
        rows = np.unique(np.vstack([np.hstack([self.boxes, self.sizes]), rows]), axis=0)
        return replace(self, boxes=rows[:, :4], sizes=rows[:, 4:])

    def scaled(self, factor: float) -> Self:
        """Every size times `factor`."""
        return replace(
            self,
            coarse=self.coarse * factor,
            growth=self.growth * factor,
            web=self.web * factor,
            bulkhead=self.bulkhead * factor,
            regular=self.regular * factor,
            sizes=self.sizes * factor,
            rows=self.rows * (1, factor),
        )

    def profiles(self, areas: Floats, axis: int, samples: int) -> Floats:
        """The least size along `axis` in each of `samples` slices of each of `areas` (x0, y0, x1, y1)."""
        found = np.full((len(areas), samples), self.coarse)
        finer = self.sizes[:, axis] < self.coarse
        boxes, sizes = self.boxes[finer], self.sizes[finer, axis]
        reach = ((self.coarse - sizes) / self.growth)[:, None] * (-1, -1, 1, 1)
        all_areas, all_boxes = shapely.STRtree(shapely.box(*(boxes + reach).T)).query(shapely.box(*areas.T))
        for start in range(0, len(all_areas), 100_000):  # bounds the memory
            area, box = all_areas[start : start + 100_000], all_boxes[start : start + 100_000]
            a, b, other = areas[area], boxes[box], 1 - axis
            cuts = np.linspace(a[:, axis], a[:, axis + 2], samples + 1, axis=1)
            along = np.maximum(b[:, axis, None] - cuts[:, 1:], cuts[:, :-1] - b[:, axis + 2, None]).clip(0)
            across = np.maximum(b[:, other] - a[:, other + 2], a[:, other] - b[:, other + 2]).clip(0)
            lower_rows(found, area, sizes[box, None] + self.growth * np.hypot(along, across[:, None]))
        return found

    def at(self, points: Floats) -> Floats:
        """The size at points, in the finer of the two directions."""
        gaps = np.maximum(self.boxes[:, :2] - points[:, None], points[:, None] - self.boxes[:, 2:]).clip(0)
        sizes = self.sizes.min(axis=1) + self.growth * np.linalg.norm(gaps, axis=2)
        return sizes.min(axis=1, initial=self.coarse)


def count_divisions(density: Floats) -> np.ndarray:
    """Elements needed, given the number that each slice (last axis) asks for. They may be a little large."""
    return np.maximum(np.ceil(density.sum(axis=-1) - 0.1501), 1).astype(int)


def place_divisions(density: Floats) -> Floats:
    """Node positions from 0 to 1 that follow `density`."""
    total = np.concatenate([[0.0], np.cumsum(density)])
    return np.interp(
        np.linspace(0, total[-1], count_divisions(density) + 1), total, np.linspace(0, 1, len(total))
    )
