"""Picks the peaks of a scan that could prove the worst on a finer mesh."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from fem_deck._arrays import Floats, Ints
from fem_deck.studies.analysis import DEFLECTION, MEMBER_STRESS, PLATE_STRESS
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._lattice import Layout
from fem_deck.studies.envelope._scan import Scan


class _Margins(NamedTuple):
    """The least share of the scan's value at which a peak is still a candidate."""

    first: float  # the best peak of its kind, against the best of all
    lesser: float  # any other, likewise


_MARGINS = {
    DEFLECTION: _Margins(0.8, 0.85),
    # A wheel beside an angle twists it, and can give it a third more stress than one right over it.
    MEMBER_STRESS: _Margins(0.6, 0.65),
    # On a large deck the scan can show a sixth of the stress at a panel's short side.
    PLATE_STRESS: _Margins(0.1, 0.6),
}
_OTHER_MARGINS = _Margins(0.5, 0.6)
_IF_COARSE = 0.7  # of the margin for lesser peaks, where the mesh hardly shows a tyre
_SHARE_OF_ERROR = {DEFLECTION: 0, MEMBER_STRESS: 1 / 3}
_TWINS = 1e-3  # peaks this nearly equal mirror or repeat each other
_SAME_STANCE = 0.12  # of a panel, between the places where a wheel stands beside two peaks
_MOST = {PLATE_STRESS: 20, DEFLECTION: 4}  # candidates
_MOST_OF_OTHERS, _MOST_IF_MINOR = 10, 3
_MIRRORED = 1.2  # panel widths, at most, from a wheel to its mirror
_MOST_IRREGULAR, _BY_A_PLACE = 8, 0.3  # more candidates, within that many panel widths of such a place


@dataclass(frozen=True)
class Contest:
    """A quantity whose largest value is sought, in one group of parts or in all."""

    key: str
    group: int | None = None
    major: bool = True  # else it is far from governing, and a few candidates will do


@dataclass(frozen=True)
class Candidate:
    contest: Contest
    group: int
    kind: int
    place: tuple[float, float]  # of the peak
    position: Position
    value: float

    @property
    def to_nearest_wheel(self) -> Floats:
        ways = np.array([each.at for each in self.position.load_case.moving]) - self.place
        return np.asarray(ways[(ways**2).sum(axis=1).argmin()])


def _panel_sizes(layout: Layout, places: Floats) -> Ints:
    """A label for the size of the panel at each place: the scan's mesh errs alike in panels of one size."""
    bounds = layout.panels.bounds
    sizes = np.minimum(bounds[:, 2:] - bounds[:, :2], 3 * layout.width)
    label = np.unique(np.rint(sizes / (0.04 * layout.width)), axis=0, return_inverse=True)[1].ravel()
    found = np.zeros(len(places), dtype=int)
    place, panel = shapely.STRtree(layout.panels.faces).query(shapely.points(places), "dwithin", 1.0)
    np.maximum.at(found, place, label[panel])
    return found


def _firsts(*labels: Floats | Ints) -> Ints:
    return np.sort(np.unique(np.column_stack(labels), axis=0, return_index=True)[1])


def _stances(scan: Scan, places: Floats, causes: Ints) -> tuple[Ints, Floats]:
    """For each peak, a label for the sort of wheel that is nearest, and how far off that stands."""
    sorts: dict[tuple[object, ...], int] = {}
    labels, offsets = np.zeros(len(places), dtype=int), np.zeros((len(places), 2))
    for cause in np.unique(causes).tolist():
        wheels, own = scan.positions[cause].load_case.moving, np.flatnonzero(causes == cause)
        ways = np.array([each.at for each in wheels]) - places[own, None]
        nearest = (ways**2).sum(axis=2).argmin(axis=1)
        sort = [
            sorts.setdefault((w.length, w.width, w.force[2], w.heading % 180), len(sorts)) for w in wheels
        ]
        labels[own], offsets[own] = np.take(sort, nearest), ways[np.arange(len(own)), nearest]
    return labels, offsets


def _distinct_peaks(layout: Layout, scan: Scan, key: str, points: Ints, coarse: bool) -> Iterator[int]:
    """`points` come largest first. The best of each kind is taken before the second best of any.

    A lesser peak is passed over where a higher one would gain as much by climbing: one of its kind, in a
    panel of its size, with the same wheel standing in the same place beside it.
    """
    field, margins = scan.fields[key], _MARGINS.get(key, _OTHER_MARGINS)
    headings = np.array([position.heading % 180 for position in scan.positions])[field.cause[points]]
    kinds = np.column_stack([field.gauge.group[points], field.gauge.kind[points], headings])
    _, first, kind = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
    values = field.largest[points]
    least = margins.lesser * values[0] * (_IF_COARSE if coarse else 1)
    tops = _firsts(kind, np.floor(field.gauge.places[points] / layout.width))
    order = np.append(np.sort(first), np.setdiff1d(tops[values[tops] >= least], first))
    points, kind, values = points[order], kind[order], values[order]
    places, cause = field.gauge.places[points], field.cause[points]
    size, (wheel, offset) = _panel_sizes(layout, places), _stances(scan, places, cause)
    left = np.ones(len(points), dtype=bool)
    while left.any():
        yield int(points[index := int(left.argmax())])
        like_panel = size == size[index]
        beside = (np.abs(places - places[index]) < 1.2 * scan.pitch).all(axis=1)
        stance = (np.abs(offset - offset[index]) < _SAME_STANCE * layout.panel).all(axis=1)
        known = beside & (like_panel | (cause == cause[index]))
        known |= like_panel & stance & (wheel == wheel[index]) | (np.abs(values / values[index] - 1) < _TWINS)
        left &= ~(known & (kind == kind[index]))


def _by_irregular_places(layout: Layout, scan: Scan, key: str, points: Ints, coarse: bool) -> list[int]:
    """The best of `points` by each. No other peak can tell what one of these would gain by climbing."""
    field, least = scan.fields[key], _OTHER_MARGINS.first * (_IF_COARSE if coarse else 1)
    points = points[field.largest[points] >= least * field.largest[points[0]]]
    distance, place = KDTree(layout.irregular).query(field.gauge.places[points])
    near = distance < _BY_A_PLACE * layout.width
    points = points[near][_firsts(place[near], field.gauge.group[points[near]])]
    values = field.largest[points]
    return points[np.abs(np.diff(values, prepend=0)) > _TWINS * values][:_MOST_IRREGULAR].tolist()


def pick_candidates(layout: Layout, scan: Scan, contest: Contest, coarse: bool) -> list[Candidate]:
    field = scan.fields[contest.key]
    gauge = field.gauge
    values = field.largest if contest.group is None else field.largest * (gauge.group == contest.group)
    if not values.any():
        return []
    points = np.flatnonzero(values >= _MARGINS.get(contest.key, _OTHER_MARGINS).first * values.max())
    # Of peaks that repeat, every contest takes the same one, so that their positions share a fine mesh.
    slant = 1 + _TWINS * (gauge.places[points] / layout.extent).mean(axis=1)
    points = points[np.argsort(-values[points] * slant, kind="stable")]
    kinds = len(_firsts(gauge.group[points], gauge.kind[points]))
    most = max(_MOST.get(contest.key, _MOST_OF_OTHERS), 2 * kinds) if contest.major else _MOST_IF_MINOR
    peaks = list(islice(_distinct_peaks(layout, scan, contest.key, points, coarse), most))
    peaks += _by_irregular_places(layout, scan, contest.key, points, coarse) if contest.major else []
    found = [
        Candidate(
            contest,
            int(gauge.group[point]),
            int(gauge.kind[point]),
            (float(gauge.places[point, 0]), float(gauge.places[point, 1])),
            scan.positions[field.cause[point]],
            float(values[point]),
        )
        for point in dict.fromkeys(peaks)
    ]
    # A wheel close by, as at a member's sniped end, can do more than one in mid-span, in too narrow a range
    # for the lattice to show.
    best = found[0]
    way = best.to_nearest_wheel
    if contest.major and math.hypot(*way) > layout.width:
        found.append(replace(best, position=best.position.moved(*-way)))
    return found


def mirrored(layout: Layout, top: Candidate) -> list[Position]:
    """With the nearest wheel as far to the other side of a major peak, along x and along y.

    A wheel to either side of a member gives it a peak in the same place, and a scan keeps only one of them.
    """
    moves = -2 * np.diag(top.to_nearest_wheel) if top.contest.major else ()
    return [top.position.moved(*move) for move in moves if 0 < np.abs(move).max() < _MIRRORED * layout.width]


def rivals(ranked: Sequence[Candidate], key: str, error: float) -> list[Candidate]:
    """The best of each other kind that a finer mesh could put first. `error` is that of a shell's stress."""
    best: dict[tuple[int, int], Candidate] = {}
    for each in ranked:
        if each.value >= (1 - error * _SHARE_OF_ERROR.get(key, 1)) * ranked[0].value:
            best.setdefault((each.group, each.kind), each)
    return list(best.values())[1:]
