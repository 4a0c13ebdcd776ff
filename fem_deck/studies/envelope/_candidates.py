"""Picks the peaks of a scan that could prove the worst on a finer mesh."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely

from fem_deck._arrays import Floats, Ints
from fem_deck.studies.analysis import DEFLECTION, MEMBER_STRESS, PLATE_STRESS
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._lattice import Layout
from fem_deck.studies.envelope._scan import Scan


class _Margins(NamedTuple):
    """The least share of the scan's value at which a peak is still a candidate."""

    first: float  # the best peak of its kind, against the best of all
    kind: float  # a kind, for its lesser peaks to count too
    lesser: float  # such a peak, against the best of its kind


_MARGINS = {
    DEFLECTION: _Margins(0.8, 0.9, 0.9),
    # A wheel beside an angle twists it, and can give it a third more stress than one right over it.
    MEMBER_STRESS: _Margins(0.6, 0.7, 0.65),
    # On a large deck the scan can show a sixth of the stress at a panel's short side.
    PLATE_STRESS: _Margins(0.1, 0.6, 0.85),
}
_OTHER_MARGINS = _Margins(0.6, 0.7, 0.65)
_SHARE_OF_ERROR = {DEFLECTION: 0, MEMBER_STRESS: 1 / 3}
_TWINS = 3e-4  # peaks this nearly equal mirror each other
_REPEATS = 3e-3  # and these, in one row of like panels, repeat each other


@dataclass(frozen=True)
class Contest:
    """A quantity whose largest value is sought, in one group of parts or in all."""

    key: str
    group: int | None = None
    major: bool = True  # else it is far from governing, and one candidate will do


@dataclass(frozen=True)
class Candidate:
    contest: Contest
    group: int
    kind: int
    place: tuple[float, float]  # of the peak
    position: Position
    value: float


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


def _distinct_peaks(layout: Layout, scan: Scan, key: str, points: Ints, most: int) -> Iterator[int]:
    """`points` come largest first. The best of each kind is taken before the second best of any."""
    field, margins = scan.fields[key], _MARGINS.get(key, _OTHER_MARGINS)
    values, places, cause = field.largest[points], field.gauge.places[points], field.cause[points]
    headings = np.array([position.heading % 180 for position in scan.positions])[cause]
    kinds = np.column_stack([field.gauge.group[points], field.gauge.kind[points], headings])
    _, first, kind = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
    size, best = _panel_sizes(layout, places), values[first][kind]
    # Along the panels the scan is at its coarsest, so rows of them are told apart before single ones.
    along = places[:, layout.panel.argmax()]
    close = best >= margins.kind * values[0]
    rounds = [np.sort(first), (sized := _firsts(kind, size))[close[sized]]]
    for label in (np.floor(along / (2 * layout.width)), np.floor(places / layout.width)):
        lesser = _firsts(kind, size, label)
        lesser = lesser[np.argsort(-(values / best)[lesser], kind="stable")]
        rounds.append(lesser[close[lesser] & (values[lesser] >= margins.lesser * best[lesser])])
    chosen: list[int] = []
    for index in np.concatenate(rounds).tolist():
        alike = np.array([other for other in chosen if kind[other] == kind[index]], dtype=int)
        like_panel, gap = size[alike] == size[index], np.abs(values[alike] / values[index] - 1)
        beside = (np.abs(places[alike] - places[index]) < 1.2 * scan.pitch).all(axis=1)
        known = beside & (like_panel | (cause[alike] == cause[index]))
        known |= (gap < _TWINS) | (like_panel & (np.abs(along[alike] - along[index]) < 1) & (gap < _REPEATS))
        if not known.any():
            chosen.append(index)
            yield int(points[index])
            if len(chosen) >= max(most, len(first) + most // 2):
                return


def pick_candidates(layout: Layout, scan: Scan, contest: Contest, most: int) -> list[Candidate]:
    field = scan.fields[contest.key]
    gauge = field.gauge
    values = field.largest if contest.group is None else field.largest * (gauge.group == contest.group)
    if not values.any():
        return []
    points = np.flatnonzero(values >= _MARGINS.get(contest.key, _OTHER_MARGINS).first * values.max())
    points = points[np.argsort(-values[points], kind="stable")]
    peaks = _distinct_peaks(layout, scan, contest.key, points, most)
    return [
        Candidate(
            contest,
            int(gauge.group[point]),
            int(gauge.kind[point]),
            (float(gauge.places[point, 0]), float(gauge.places[point, 1])),
            scan.positions[field.cause[point]],
            float(values[point]),
        )
        for point in islice(peaks, None if contest.major else 1)
    ]


def rivals(ranked: Sequence[Candidate], key: str, error: float) -> list[Candidate]:
    """The best of each other kind that a finer mesh could put first. `error` is that of a shell's stress."""
    best: dict[tuple[int, int], Candidate] = {}
    for each in ranked:
        if each.value >= (1 - error * _SHARE_OF_ERROR.get(key, 1)) * ranked[0].value:
            best.setdefault((each.group, each.kind), each)
    return list(best.values())[1:]
