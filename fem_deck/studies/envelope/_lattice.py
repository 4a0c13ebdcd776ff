"""The positions of the scan, which suit the deck's panels."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from fem_deck._arrays import Floats
from fem_deck._errors import quoted, refuse
from fem_deck.loads import LoadCase, Patch
from fem_deck.structure.geometry import Structure, bearing_lines
from fem_deck.studies.analysis import Panels
from fem_deck.studies.envelope._courses import Course, Position
from fem_deck.studies.envelope._off_lattice import beside_places, likeliest_to_tip, on_slanted_edges

_PITCHES = (1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2)  # of a panel
_LONGEST_PANEL = 2.5  # widths; along a longer one, the response changes no more slowly
_MOST_POSITIONS = 1_000_000
_FOR_EVERY_WHEEL = 1500  # positions; with more, fewer wheels are put on the framing
_HARDER, _AS_TELLING = 1.5, 0.7  # of the heaviest wheel's pressure and bending, for a light one to count
_BESIDE = 1.1  # panel widths


class Effort(NamedTuple):
    """What a scan may cost, unless the panels need more."""

    elements: int  # in the plating that wheels can reach
    most_elements: int  # there, for a mesh that shows a tyre's peak
    work: float  # unknowns times positions

    def positions(self, unknowns: int) -> int:
        return int(self.work / max(unknowns, 50_000))


FOR_CHECKS = Effort(1200, 20_000, 1.2e7)  # enough to tell where the peaks are
FOR_MAPS = Effort(8000, 20_000, 1.5e8)  # and how high


class Layout:
    """The deck's panels, as far as they set the pace of the search."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.panels = structure, Panels(structure)
        self.width, self.irregular = self.panels.typical, on_slanted_edges(structure)
        self.extent = np.ptp(np.reshape(structure.plating.bounds, (2, 2)), axis=0)
        sizes = self.panels.bounds[:, 2:] - self.panels.bounds[:, :2]
        area = shapely.area(self.panels.faces)
        # Where framing runs both ways, both are short. A few narrow strips do not count.
        short = [np.quantile(s, 0.1, weights=area, method="inverted_cdf") for s in sizes.T]
        self.panel = np.clip(short, self.width / 2, _LONGEST_PANEL * self.width)

    def around(self, boxes: Floats) -> Floats:
        """The panels under `boxes`, with those beside them."""
        panels = np.unique(self.panels.under(boxes)[1])
        margin = _BESIDE * self.panels.width[panels, None] * np.array([-1, -1, 1, 1])
        return self.panels.bounds[panels] + margin

    def keys(self, axis: int) -> list[Floats]:
        """Places along `axis` that a wheel should visit, the more important first."""
        bounds = self.panels.bounds
        lines = [line.position for line in bearing_lines(self.structure) if line.axis != axis]
        zones = [sum((zone.x, zone.y)[axis]) / 2 for zone in self.structure.zones[1:]]
        props = [prop.at[axis] for prop in self.structure.props]
        return [np.unique((bounds[:, axis] + bounds[:, axis + 2]) / 2), np.unique([*lines, *zones, *props])]


def _stations(ranked: Sequence[Floats], low: float, high: float, pitch: float) -> Floats:
    """From `low` to `high` through the `ranked` values, without crowds or gaps wider than `pitch`."""
    kept = [low, high] if high - low > 1 else [(low + high) / 2]
    for value in np.concatenate(ranked).tolist():
        if low < value < high and np.abs(np.subtract(kept, value)).min() > 0.3 * pitch:
            kept.append(value)
    ends = np.sort(kept)
    counts = np.ceil(np.diff(ends) / pitch - 0.05).clip(1).astype(int)
    runs = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(ends, ends[1:], counts, strict=False)]
    return np.concatenate([*runs, ends[-1:]])


def _at_edges(layout: Layout, wheels: Sequence[Patch], axis: int) -> Floats:
    """The shifts at which a wheel that may overhang is about to: its effect has a kink there."""
    low, high = layout.structure.plating.bounds[axis::2]
    ends = [np.array(wheel.corners())[:, axis] for wheel in wheels if wheel.overhang]
    return np.array([shift for each in ends for shift in (low - each.min(), high - each.max())])


def telling_wheels(layout: Layout, load_case: LoadCase, few: bool = False) -> list[Patch]:
    """Those that may govern something: the heavier ones, or if `few` the heaviest, and a small hard one."""

    def bending(wheel: Patch) -> float:
        """Of the plate under it, roughly."""
        return -wheel.force[2] * math.log1p(2 * layout.width / (wheel.length + wheel.width))

    def pressure(wheel: Patch) -> float:
        return -wheel.force[2] / (wheel.length * wheel.width)

    heaviest, *others = sorted(load_case.moving, key=lambda wheel: wheel.force[2])
    heavy = [heaviest, *(each for each in others if not few and each.force[2] <= 0.5 * heaviest.force[2])]
    hardest = max(
        (w for w in others if pressure(w) > _HARDER * pressure(heaviest)), key=bending, default=None
    )
    if hardest is None or bending(hardest) < _AS_TELLING * bending(heaviest):
        return heavy
    return list(
        dict.fromkeys([hardest, *heavy] if bending(hardest) > bending(heaviest) else [*heavy, hardest])
    )


def _piece_shifts(layout: Layout, course: Course, piece: shapely.Geometry, pitch: Floats) -> Floats:
    """A lattice over one connected piece of a course, and points round its border."""
    wheels, (x0, y0, x1, y1) = course.load_case.moving, piece.bounds
    if (count := (1 + (x1 - x0) / pitch[0]) * (1 + (y1 - y0) / pitch[1])) > _MOST_POSITIONS:
        raise refuse(
            "envelope",
            f"{quoted(course.load_case.name)} would have over {_MOST_POSITIONS:,} positions; "
            "give a larger step, lanes, or x and y",
        )
    telling = np.array(
        [each.at for each in telling_wheels(layout, course.load_case, count > _FOR_EVERY_WHEEL)]
    )
    xs, ys = (
        _stations(
            [
                _at_edges(layout, wheels, axis),
                *(keys - at for keys in layout.keys(axis) for at in dict.fromkeys(telling[:, axis])),
            ],
            piece.bounds[axis],
            piece.bounds[axis + 2],
            pitch[axis],
        )
        for axis in (0, 1)
    )
    grid = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=2).reshape(-1, 2)
    inside = grid[shapely.dwithin(piece, shapely.points(grid), 0.01)]
    border = piece.boundary if piece.area else piece
    rules = [[(x, y0 - 1), (x, y1 + 1)] for x in xs] + [[(x0 - 1, y), (x1 + 1, y)] for y in ys]
    rim = shapely.get_coordinates([border, *shapely.intersection(border, shapely.linestrings(rules))])
    kept = list(inside)
    if len(inside):
        rim = rim[KDTree(inside / pitch).query(rim / pitch)[0] > 0.05]
    _, distinct = np.unique(np.floor(rim / (0.3 * pitch)), axis=0, return_index=True)
    return np.array([*kept, *rim[distinct]])


def _off_lattice(layout: Layout, course: Course) -> Floats:
    beside = beside_places(
        course, telling_wheels(layout, course.load_case), layout.irregular, layout.width / 2
    )
    return np.vstack([beside, likeliest_to_tip(layout.structure, course)])


def scan_positions(
    layout: Layout, courses: Sequence[Course], affordable: int, step: float | None
) -> tuple[list[Position], Floats]:
    """With the largest distance between them along x and y. `step` can only make that smaller."""
    others = [(each, shift) for each in courses for shift in _off_lattice(layout, each).tolist()]
    for share in _PITCHES[-1:] if step else _PITCHES:
        pitch = np.minimum(share * layout.panel, step or np.inf)
        shifts = [
            (course, shift)
            for course in courses
            for piece in shapely.get_parts(course.shifts)
            for shift in _piece_shifts(layout, course, piece, pitch).tolist()
        ]
        if len(shifts) <= affordable:
            break
    shifts = sorted(shifts + others, key=lambda each: courses.index(each[0]))
    positions = (Position(course.heading, course.nearest((x, y)), course) for course, (x, y) in shifts)
    return list(dict.fromkeys(positions)), pitch
