"""Shifts that the scan must try, though no lattice has them: their peaks are too narrow to show from afar."""

from collections.abc import Sequence

import numpy as np
import shapely

from fem_deck._arrays import Floats
from fem_deck.loads import Patch
from fem_deck.structure.geometry import SNAP, Structure, junctions
from fem_deck.studies.envelope._courses import Course, fitting, touching

_ROUND_A_PLACE = np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])  # times the imprint's size
_WHEELS_AT_A_PLACE = 2
_APART = 0.3  # of the imprint's size


def on_slanted_edges(structure: Structure) -> Floats:
    """The members' ends and the corners that lie on a slanted or curved edge. Each has its own peak."""
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(structure.plating)))
    sides = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    slanted = shapely.multilinestrings(sides[np.ptp(sides, axis=1).min(axis=1) > SNAP])
    places = junctions(structure)
    return np.asarray(places[shapely.dwithin(slanted, shapely.points(places), 4 * SNAP)])


def beside_places(course: Course, wheels: Sequence[Patch], places: Floats, reach: float) -> Floats:
    """Hard by each place and to each side of it, the first of `wheels` that come within `reach`."""
    found: list[Floats] = []
    served = np.zeros(len(places), dtype=int)
    for wheel in wheels:
        size = np.ptp(wheel.corners(), axis=0)
        near = shapely.dwithin(course.shifts, shapely.points(places - wheel.at), reach + size.max() / 2)
        near &= served < _WHEELS_AT_A_PLACE
        served += near
        shifts = course.projected((places[near, None] - wheel.at + _ROUND_A_PLACE * size).reshape(-1, 2))
        found.append(shifts[np.unique(np.floor(shifts / (_APART * size)), axis=0, return_index=True)[1]])
    return np.vstack(found)


def likeliest_to_tip(structure: Structure, course: Course) -> Floats:
    """Where a wheel is about to overhang, or has just left the plating: its moment turns there.

    A deck that nearly tips reads as one that stands firm, so no climb leads to these.
    """
    loose = [each for each in course.load_case.moving if each.overhang] if structure.gaps else []
    regions = [region(structure.plating, [each]) for each in loose for region in (fitting, touching)]
    corners = shapely.get_coordinates(shapely.convex_hull([course.shifts & each for each in regions]))
    return np.asarray(corners[np.unique(corners.round(), axis=0, return_index=True)[1]])
