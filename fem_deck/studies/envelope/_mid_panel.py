"""Where wheels dent the plating most, and a wheel rule asks most: in the middle of the weakest panel.

Stress can peak elsewhere, as beside a clamped edge, so the search for it does not find these places. Nor
does it tell the panels that first yield still judges from those whose stress no longer counts.
"""

import numpy as np
import shapely

from fem_deck.studies.analysis import PLATE_STRESS
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._scan import Scan
from fem_deck.studies.wheel_rule import Bay, WheelRuling

_LENGTHWISE = 0.1  # how much being off the middle along the panel counts, against across it
_ASIDE = 0.2  # of the panel's breadth


def _candidates(ruling: WheelRuling, scan: Scan) -> list[tuple[float, Position]]:
    """For each wheel on each kind of panel, its most central position, and how far off the middle that is."""
    plan, found = ruling.plan, []
    for course in {id(each.course): each.course for each in scan.positions}.values():
        positions = [each for each in scan.positions if each.course is course]
        shifts = np.array([each.shift for each in positions])
        for wheel in course.load_case.wheels:
            prints = shapely.polygons(np.array(wheel.corners()) + shifts[:, None])
            position, panel = shapely.STRtree(plan.panels.faces).query(prints, "intersects")
            panels, of_pair = np.unique(panel, return_inverse=True)
            bays = [plan.bay(each) for each in panels.tolist()]
            bounds = np.reshape([bay.bounds for bay in bays], (-1, 4))[of_pair]
            at, sides = wheel.at + shifts[position], bounds[:, 2:] - bounds[:, :2]
            off, across = (bounds[:, :2] + bounds[:, 2:]) / 2 - at, sides.argmin(axis=1)[:, None] == (0, 1)
            distance = (np.abs(off) / sides * np.where(across, 1, _LENGTHWISE)).sum(axis=1)
            zone = ruling.structure.zone_at(np.clip(at, bounds[:, :2] + 1, bounds[:, 2:] - 1))
            order = np.argsort(distance, kind="stable")
            for row in order[
                np.unique(np.column_stack([sides.round(), zone])[order], axis=0, return_index=True)[1]
            ]:
                near = positions[position[row]]
                centred = near.moved(*(off[row] * across[row]).tolist())
                gain = np.abs(np.subtract(centred.shift, near.shift)) @ across[row] / sides[row].min()
                found += [(float(distance[row]), near), (float(distance[row] - gain), centred)]
    return found


def mid_panel_positions(ruling: WheelRuling, scan: Scan, for_set: bool) -> list[Position]:
    """For each zone, the most central of the positions at which the rule asks most of it.

    `for_set` adds one to either side: a slight set is deepest where the wheel makes a hinge at a member.
    """
    best: dict[tuple[str, bool], tuple[tuple[float, float], Position, Bay]] = {}
    for distance, position in _candidates(ruling, scan):
        for demand in ruling.plating(position.load_case):
            middle = (demand.bay.bounds[:2] + demand.bay.bounds[2:]) / 2
            aside = abs(demand.at - middle)[1 - demand.bay.axis] / demand.bay.spacing
            new = (round(demand.required, 3), -aside - distance), position, demand.bay
            key = demand.zone.name, bool(demand.outside) and not for_set
            best[key] = max(best.get(key, new), new, key=lambda each: each[0])
    return [
        position.moved(*np.roll([0, share * bay.spacing], bay.axis).tolist()) if share else position
        for _, position, bay in best.values()
        for share in ((0, -_ASIDE, _ASIDE) if for_set else (0,))
    ]


def beyond_the_rule_positions(ruling: WheelRuling, scan: Scan) -> list[Position]:
    """For each zone and kind of place, the scan's worst in the panels whose shape the rule does not cover."""
    plan, field = ruling.plan, scan.fields.get(PLATE_STRESS)
    uncovered = [i for i, face in enumerate(plan.panels.faces) if plan.outside_the_rule(i, face)]
    if field is None or not uncovered:
        return []
    gauge, peaks = field.gauge, field.worst_of_kinds()
    faces = shapely.STRtree([plan.panels.faces[each] for each in uncovered])
    found: dict[tuple[int, int], Position] = {}
    for peak, face in sorted(faces.query(shapely.points(gauge.places[peaks]), "dwithin", 1.0).T.tolist()):
        point = peaks[peak]
        key, position = (int(gauge.group[point]), int(gauge.kind[point])), scan.positions[field.cause[point]]
        if key not in found and any(
            each.outside and each.panel == uncovered[face] for each in ruling.plating(position.load_case)
        ):
            found[key] = position
    return list(found.values())
