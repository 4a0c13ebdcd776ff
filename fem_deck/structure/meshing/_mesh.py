"""The mesh: nine-node quadrilaterals and three-node lines."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.case.deck import Material

# Rows are a flat part's own axes, the last its normal. A web's first axis runs along it and its second up.
HORIZONTAL = np.eye(3)
VERTICAL = (np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]), np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]]))

PartKind = Literal["plate", "web", "flange", "bulkhead", "stiffener"]


@dataclass(frozen=True, eq=False)
class Part:
    """A flat piece of one thickness. `owner` indexes the structure's zones, members or bulkheads.

    That of a stiffener, which may be a bracket or a stiffener's flange too, indexes the structure's `webs`.
    """

    name: str
    kind: PartKind
    owner: int
    thickness: float
    material: Material
    frame: Floats
    weighed_thickness: float = 0.0  # the thickness that gives its true gross weight
    place: str = ""  # of a stiffener on its web
    runs: int = -1  # the axis that a stiffener's sections follow; a bracket has none
    shaped: bool = False  # an end bracket, or a web whose elements need not stand in columns


@dataclass(frozen=True, eq=False)
class Mesh:
    """A quad lists its corners anticlockwise about its part's normal, then its mid-sides, then its centre.

    A triangle is a quad whose corners 2 and 3 and mid-side 6 are one node. A line lists start, end, middle.
    Lines follow the members in the plating's plane, in order along each, whichever way members are modelled.
    """

    points: Floats
    quads: Ints
    parts: tuple[Part, ...]
    quad_part: Ints
    quad_share: Floats  # of the full stiffness: less on a symmetry plane and where flanges overlap
    quad_line: Ints  # the line that a web or flange element hangs from, else -1
    lines: Ints
    line_member: Ints
    collars: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))  # the quads that ring holes in webs

    def of_kind(self, *kinds: PartKind) -> Bools:
        return np.array([part.kind in kinds for part in self.parts])[self.quad_part]

    @cached_property
    def frames(self) -> Floats:
        """Of each part."""
        return np.array([part.frame for part in self.parts])

    @cached_property
    def inclined(self) -> Bools:
        """Of each part: whether it is normal to none of the ship's axes."""
        return np.count_nonzero(self.frames[:, 2], axis=1) > 1

    @cached_property
    def thickness(self) -> Floats:
        """Of each quad."""
        return np.array([part.thickness for part in self.parts])[self.quad_part]

    @cached_property
    def local_points(self) -> Floats:
        """Each quad's nodes in its part's own plane: (quads, 9, 2)."""
        return self.points.take(self.quads, axis=0) @ self.frames[:, :2].swapaxes(1, 2).take(
            self.quad_part, axis=0
        )

    @cached_property
    def quad_bounds(self) -> tuple[Floats, Floats]:
        """Each quad's box in plan, and its largest extent along any of the ship's axes."""
        corners = self.points.take(self.quads[:, :4].T, axis=0)
        low, high = corners.min(axis=0), corners.max(axis=0)
        return np.hstack([low[:, :2], high[:, :2]]), (high - low).max(axis=1)

    @cached_property
    def line_lengths(self) -> Floats:
        return np.linalg.norm(self.points[self.lines[:, 1]] - self.points[self.lines[:, 0]], axis=1)

    @cached_property
    def triangular(self) -> Bools:
        return self.quads[:, 2] == self.quads[:, 3]


def distinct_rows(rows: Floats | Ints, resolution: float) -> tuple[Ints, Ints]:
    """The first row of each kind, and each row's kind. Hashing is many times faster than sorting rows."""
    keys = np.rint(rows / resolution).astype(np.int64).view(np.uint64)
    factors = np.arange(1, keys.shape[1] + 1, dtype=np.uint64)
    for _ in range(3):  # scrambled, so that no small combination of them cancels
        factors *= np.uint64(0x9E3779B97F4A7C15)
        factors ^= factors >> np.uint64(29)
    _, kind = np.unique(keys @ (factors | np.uint64(1)), return_inverse=True)
    first = np.full(kind.max(initial=-1) + 1, len(kind))
    np.minimum.at(first, kind, np.arange(len(kind)))
    order = np.argsort(first)
    return first[order], np.argsort(order)[kind]


def add_mid_nodes(points: Floats, corners: Ints, segments: Ints) -> tuple[Floats, Ints, Ints]:
    """Points, nine-node quads and three-node lines from four-node quads and their two-node `segments`."""
    count = len(points)
    ends = np.sort(
        np.vstack([np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2), segments])
    )
    real = ends[:, 0] != ends[:, 1]
    edges, edge_of = np.unique(ends[real, 0].astype(np.int64) * count + ends[real, 1], return_inverse=True)
    middles = ends[:, 0].copy()
    middles[real] = count + edge_of
    centres = count + len(edges) + np.arange(len(corners))
    return (
        np.vstack(
            [points, (points[edges // count] + points[edges % count]) / 2, points[corners].mean(axis=1)]
        ),
        np.column_stack([corners, middles[: corners.size].reshape(-1, 4), centres]).astype(np.int32),
        np.column_stack([segments, middles[corners.size :]]).astype(np.int32),
    )
