"""What each group of parts is sized by, and which of an envelope's positions and wheels show that."""

import math
from collections.abc import Iterator, Mapping, Sequence

from fem_deck.case.document import Case
from fem_deck.loads import LoadCase, Patch
from fem_deck.studies.checks import DECK_PLATING, ResultCheck, Utilisation, Verdict
from fem_deck.studies.criteria import SET_LIMIT
from fem_deck.studies.permanent_set import smoothed
from fem_deck.studies.sizing._forecast import Demand

RIVAL = 0.8  # of a group's largest utilisation, for another to overtake it as the scantlings change
_SHOWN = 0.995  # of a utilisation, for one position to stand for another
_AS_NEAR = 2  # imprint widths further off than the nearest wheel, which takes in its twin


def _worst_of_each(case: Case, checks: Sequence[ResultCheck]) -> dict[Demand, Utilisation]:
    sharing = {("zones", zone.name) for zone in case.require_deck().zones if zone.thickness is None}
    found: dict[Demand, Utilisation] = {}
    for rows in (rows for check in checks for rows in check.utilisations.values()):
        order = rows.ratio.argsort()
        groups = (rows.items[index].group for index in rows.index[order].tolist())
        for group, row in dict(zip(groups, order.tolist(), strict=True)).items():
            demand, used = (DECK_PLATING if group in sharing else group, rows.criterion.key), rows.row(row)
            found[demand] = max(found.get(demand, used), used, key=lambda each: each.ratio)
    return found


def demand_ratios(case: Case, checks: Sequence[ResultCheck]) -> dict[Demand, float]:
    return {
        demand: smoothed(used.ratio) if demand[1] == SET_LIMIT else used.ratio
        for demand, used in _worst_of_each(case, checks).items()
    }


def _leading(worst: Mapping[Demand, float], of_all: bool = False) -> Iterator[Demand]:
    """The largest first."""
    for demand in sorted(worst, key=lambda each: -worst[each]):
        largest = max(ratio for other, ratio in worst.items() if of_all or other[0] == demand[0])
        if worst[demand] >= RIVAL * largest:
            yield demand


def _checks_of(verdict: Verdict, load_case: LoadCase) -> list[ResultCheck]:
    return [each for each in verdict.checks if each.result.load_case == load_case]


def leading_load_cases(verdict: Verdict, of_all: bool = False) -> list[LoadCase]:
    """Few of an envelope's load cases that show what each group of parts is sized by, or else the whole deck.

    Trials need no others, since their answer is checked with the wheels anywhere.
    """
    case, load_cases = verdict.analysis.case, verdict.analysis.load_cases
    checks = {each: _checks_of(verdict, each) for each in load_cases}
    ratios = {each: demand_ratios(case, its) for each, its in checks.items()}
    worst = demand_ratios(case, verdict.checks)
    # A load case can fail without a utilisation, as when it tips the deck.
    kept = [
        each
        for each, its in checks.items()
        if not each.moving or any(not c.passed and c.max_utilisation <= 1 for c in its)
    ]
    for demand in _leading(worst, of_all):
        if max((ratios[each].get(demand, 0) for each in kept), default=0) < _SHOWN * worst[demand]:
            kept.append(max(load_cases, key=lambda each: ratios[each].get(demand, 0)))
    return [each for each in load_cases if each in kept] or list(load_cases)


def _nearest(patches: Sequence[Patch], at: Sequence[float]) -> Iterator[Patch]:
    distances = {each: math.dist(each.at, at[:2]) for each in patches}
    least = min(distances.values(), default=0)
    return (each for each, its in distances.items() if its <= least + _AS_NEAR * each.width)


def with_leading_wheels(verdict: Verdict, load_cases: Sequence[LoadCase]) -> list[LoadCase]:
    """To size a trial's mesh by: `load_cases` with only the wheels that are nearest to a leading peak."""
    case, near = verdict.analysis.case, set[Patch]()
    peaks = {each: _worst_of_each(case, _checks_of(verdict, each)) for each in load_cases}
    for demand in _leading(demand_ratios(case, verdict.checks)):
        shown = {each: its[demand] for each, its in peaks.items() if demand in its}
        if shown:
            load_case, used = max(shown.items(), key=lambda each: each[1].ratio)
            near.update(_nearest(load_case.moving, used.at))
    far = {patch for each in load_cases for patch in each.moving} - near
    return [each.keeping(lambda patch: patch not in far) for each in load_cases]
