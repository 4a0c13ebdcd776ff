"""Where a load case's wheels may go: for each heading, the shifts that keep them on the plating.

Pads that move count as wheels here. Of those that may overhang, one on the plating is enough.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np
import shapely
from shapely.affinity import scale, translate
from shapely.geometry.base import BaseGeometry

from fem_deck._arrays import Floats
from fem_deck._errors import quoted, refuse
from fem_deck.case.document import TOLERANCE, XY, Case, mirror_lines, plating
from fem_deck.case.options import Envelope, Lane
from fem_deck.loads import LoadCase, Patch

_SLACK = 0.4 * TOLERANCE  # leaves a region for wheels that only just fit
_FAR = 1e7  # mm


@dataclass(frozen=True, eq=False)
class Course:
    load_case: LoadCase  # turned to `heading`, not yet shifted
    heading: float  # of its first wheel
    turned: bool
    fits: BaseGeometry  # every shift that is on the plating
    shifts: BaseGeometry  # those to search: areas, or lines for lanes

    def projected(self, shifts: Floats) -> Floats:
        """For each row, the nearest point of this course."""
        return shapely.get_coordinates(shapely.shortest_line(self.shifts, shapely.points(shifts)))[::2]

    def nearest(self, shift: XY) -> XY:
        """The nearest shift on this course, in as few decimals as keep the wheels on the plating."""
        exact = self.projected(np.array([shift], dtype=float))[0].tolist()
        for unit in (1, 10, 100, 1000):
            around = product(*((math.floor(v * unit) / unit, math.ceil(v * unit) / unit) for v in exact))
            for x, y in sorted(around, key=lambda each: math.dist(each, exact)):
                if math.dist((x, y), exact) < 0.75 and shapely.intersects_xy(self.fits, x, y):
                    return x + 0.0, y + 0.0
        return exact[0], exact[1]


@dataclass(frozen=True)
class Position:
    heading: float
    shift: XY
    course: Course = field(compare=False)

    @cached_property
    def load_case(self) -> LoadCase:
        return self.course.load_case.shifted(*self.shift)

    @property
    def words(self) -> str:
        turn = f"at heading {self.heading:.10g}°, " * self.course.turned
        return f"{turn}shifted by [{self.shift[0]:.10g}, {self.shift[1]:.10g}]"

    def moved(self, dx: float, dy: float) -> "Position":
        return replace(self, shift=self.course.nearest((self.shift[0] + dx, self.shift[1] + dy)))


def anchor(load_case: LoadCase) -> Floats:
    """What lanes guide and headings turn about: a lone vehicle's `at`, else the mean of what moves."""
    first, *_ = moving = load_case.moving
    if first.vehicle is None or len({(each.key, each.vehicle) for each in moving}) > 1:
        return np.array([each.at for each in moving]).mean(axis=0)
    cos, sin = first.direction
    return np.asarray(first.at - np.array(first.offset) @ [[cos, sin], [-sin, cos]]).round(6)


def _turned(load_case: LoadCase, angle: float) -> LoadCase:
    if not angle % 360:
        return load_case
    cos, sin, centre = math.cos(math.radians(angle)), math.sin(math.radians(angle)), anchor(load_case)

    def turn(patch: Patch) -> Patch:
        x, y = (centre + (patch.at - centre) @ [[cos, sin], [-sin, cos]]).round(9).tolist()
        fx, fy, fz = patch.force
        force = (
            patch.force
            if patch.at_sea
            else (round(fx * cos - fy * sin, 9), round(fx * sin + fy * cos, 9), fz)
        )
        return replace(patch, at=(x, y), force=force, heading=math.remainder(patch.heading + angle, 360))

    return load_case.moved(turn)


def _imprint(patch: Patch) -> Patch:
    return Patch((0, 0), patch.length, patch.width, (0, 0, 0), patch.heading)


def _swept(area: BaseGeometry, imprint: Patch) -> BaseGeometry:
    """Where the centre of `imprint` is when it lies across the area's boundary."""
    corners = np.array(imprint.corners())
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area))]
    sides = np.vstack([np.zeros((0, 2, 2)), *(np.stack([r[:-1], r[1:]], axis=1) for r in rings)])
    swept = shapely.convex_hull(shapely.multipoints((sides[:, :, None] + corners).reshape(-1, 8, 2)))
    return shapely.union_all(swept)


def touching(area: BaseGeometry, patches: Sequence[Patch]) -> BaseGeometry:
    """The shifts that put some part of some patch on the area."""
    centres = {imprint: area.union(_swept(area, imprint)) for imprint in set(map(_imprint, patches))}
    return shapely.union_all([translate(centres[_imprint(p)], -p.at[0], -p.at[1]) for p in patches])


def fitting(area: BaseGeometry, wheels: Sequence[Patch]) -> BaseGeometry:
    """The shifts that put every wheel wholly on the area."""
    area = area.buffer(_SLACK, join_style="mitre")
    imprints = list(map(_imprint, wheels))
    centres = {imprint: area.difference(_swept(area, imprint)) for imprint in set(imprints)}
    return shapely.intersection_all(
        [
            shapely.box(-_FAR, -_FAR, _FAR, _FAR),
            *(translate(centres[i], -w.at[0], -w.at[1]) for i, w in zip(imprints, wheels, strict=True)),
        ]
    )


def _on_plating(case: Case, written: LoadCase, turned: LoadCase) -> tuple[BaseGeometry, BaseGeometry]:
    """The shifts that fit, and those among them that keep a wheel across a plane of symmetry on it."""
    deck, options = case.require_deck(), case.envelope
    (x0, x1), (y0, y1) = options.x or (-_FAR, _FAR), options.y or (-_FAR, _FAR)
    allowed = shapely.box(x0, y0, x1, y1)
    area = mirrored = plating(deck).intersection(allowed)
    corners = np.array([wheel.corners() for wheel in written.moving])
    across, rails = np.zeros(len(corners), dtype=bool), []
    for name, at in mirror_lines(deck):
        offsets = corners[..., "xy".index(name)] - at
        if (over := (offsets.min(axis=1) < -TOLERANCE) & (offsets.max(axis=1) > TOLERANCE)).any():
            flip = np.array((-1, 1) if name == "x" else (1, -1))
            mirrored, across = mirrored.union(scale(mirrored, *flip, origin=(at, at, 0))), across | over
            rails.append(shapely.LineString(np.outer([-_FAR, _FAR], flip > 0)))
    held = [(patch, over) for patch, over in zip(turned.moving, across, strict=True) if not patch.overhang]
    regions = [
        fitting(region, [patch for patch, its in held if its == over])
        for region, over in ((area, False), (mirrored, True))
    ]
    if loose := [patch for patch in turned.moving if patch.overhang]:
        regions += [fitting(allowed, loose), touching(plating(deck), turned.moving)]
    fits = shapely.intersection_all(regions)
    return fits, shapely.intersection_all([fits, *rails])


def _path(lane: Lane) -> tuple[BaseGeometry, float]:
    """Its ground, and its direction."""
    if lane.start and lane.end:
        start, end = lane.start, lane.end
    elif lane.y is not None:
        start, end = (-_FAR, lane.y), (_FAR, lane.y)
    else:
        start, end = (lane.x or 0.0, -_FAR), (lane.x or 0.0, _FAR)
    line = shapely.LineString([start, end])
    direction = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    return line.buffer(lane.wander, cap_style="flat") if lane.wander else line, round(direction, 6)


def _routes(options: Envelope, written: float) -> Iterator[tuple[str, BaseGeometry | None, float]]:
    """The key that asks for each, the ground that the anchor keeps to, and the heading."""
    for heading in () if options.lanes else options.headings or (written,):
        yield "envelope", None, heading
    for index, lane in enumerate(options.lanes):
        path, direction = _path(lane)
        keeps = lane.start is None and not (written - direction) % 180  # such a lane runs both ways
        for heading in lane.headings or options.headings or (written if keeps else direction,):
            yield f"envelope.lanes[{index}]", path, heading


def find_courses(case: Case, load_case: LoadCase) -> tuple[list[Course], list[str]]:
    """With a warning for each lane or heading at which the wheels fit nowhere."""
    written, courses, warnings, key = load_case.moving[0].heading, [], [], "envelope"
    routes = list(_routes(case.envelope, written))
    for key, path, heading in routes:
        turned = _turned(load_case, heading - written)
        fits, shifts = _on_plating(case, load_case, turned)
        if path is not None:
            shifts = shifts.intersection(translate(path, *-anchor(load_case)))
        if shifts.is_empty:
            where = "" if path is None else f" on {key}"
            warnings.append(f"{quoted(load_case.name)} fits nowhere{where} at heading {heading:g}°")
        else:
            shapely.prepare([fits, shifts])
            differs = turned is not load_case
            courses.append(Course(turned, heading if differs else written, differs, fits, shifts))
    if not courses:
        raise refuse(
            key if len(routes) == 1 else "envelope",
            f"leaves no position with every wheel of {quoted(load_case.name)} on the plating; "
            "check the lanes, headings, x and y (a bare number is in mm), or give overhang = true",
        )
    if np.ptp(shapely.get_coordinates([course.shifts for course in courses]), axis=0).max() < 1:
        warnings.append(
            f"the envelope moved nothing in {quoted(load_case.name)}, which fits at one place only"
        )
    return courses, warnings
