"""What a check must find, and how much of a climb each is worth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fem_deck.case.document import Case
from fem_deck.case.options import FIRST_YIELD
from fem_deck.loads import LoadCase
from fem_deck.studies.analysis import (
    BULKHEAD_STRESS,
    HOT_SPOT_STRESSES,
    MAIN_MAXIMA,
    MEMBER_SURFACE_STRESS,
    MEMBRANE_BELOW_DECK,
    MEMBRANE_STRESS,
    PLATE_STRESS,
)
from fem_deck.studies.criteria import FACE_CRITERIA, criteria_of
from fem_deck.studies.envelope._candidates import Contest
from fem_deck.studies.envelope._climb import Ranking, by_stake
from fem_deck.studies.envelope._followers import Followers
from fem_deck.studies.envelope._scan import Scan

# Stresses at a point of a shell, which a coarse mesh can show at a fraction of their value.
_LOCAL = {
    PLATE_STRESS,
    BULKHEAD_STRESS,
    MEMBER_SURFACE_STRESS,
    MEMBRANE_STRESS,
    MEMBRANE_BELOW_DECK,
    *HOT_SPOT_STRESSES,
}
# The least share of a utilisation that the scan is taken to show.
_SEEN, _SEEN_OF_LOCAL, _SEEN_UNDER_A_TYRE = 0.6, 0.3, 0.15
DECISIVE = 0.8  # and a climb
_FAILS = 1.15  # a utilisation that fails wherever near its worst the wheels are put
NEGLIGIBLE = 0.05  # of the largest
_REPORTED = 0.8  # of a main maximum, for a group to hold it on a finer mesh


class Stake(NamedTuple):
    """One gauge in one group of parts, since limits and scantlings differ from group to group."""

    key: str
    group: int
    criterion: str
    limit: float
    value: float

    @property
    def ratio(self) -> float:
        return self.value / self.limit

    @property
    def seen(self) -> float:
        return (
            _SEEN_UNDER_A_TYRE
            if self.key == PLATE_STRESS
            else _SEEN_OF_LOCAL
            if self.key in _LOCAL
            else _SEEN
        )


def find_stakes(case: Case, followers: Followers, scan: Scan, load_case: LoadCase) -> list[Stake]:
    criteria, stakes = criteria_of(case.criteria), []
    for key, field in scan.fields.items():
        criterion = criteria[field.gauge.gauge.criterion]
        for group, values in field.by_group.items():
            material = followers.groups[group][1]
            limit = criterion.limit(material, load_case.dynamic)
            if load_case.rest_factor:
                limit = min(limit, criterion.limit(material, False) / load_case.rest_factor)
            stakes.append(Stake(key, group, criterion.key, limit, float(values.max())))
    stakes = [each for each in stakes if each.value > 0]
    return stakes if case.criteria.plating == FIRST_YIELD or not load_case.wheels else _relieved(stakes)


def _relieved(stakes: list[Stake]) -> list[Stake]:
    """Where plating may yield under wheels, its stress is still followed, but crowds out nothing else."""

    def on_plating(stake: Stake) -> bool:
        return stake.criterion in FACE_CRITERIA and stake.key != BULKHEAD_STRESS

    top = max((each.ratio for each in stakes if not on_plating(each)), default=np.inf) or np.inf
    return [s._replace(limit=max(s.limit, s.value / top)) if on_plating(s) else s for s in stakes]


class Standing:
    """How each stake ranks among all."""

    def __init__(self, stakes: Sequence[Stake]) -> None:
        self._stakes, self._top = stakes, max((each.ratio for each in stakes), default=0.0)

    def could_decide(self, stake: Stake, share: float) -> bool:
        """Whether it governs or tips the verdict, if no less than `share` of it has been seen."""
        return stake.ratio > share * self._top or share <= stake.ratio <= _FAILS

    def within_reach(self, stake: Stake, share: float) -> bool:
        return stake.ratio > share * min(self._top, 1)

    def holds_maximum(self, stake: Stake, share: float) -> bool:
        values = (each.value for each in self._stakes if each.key == stake.key)
        return stake.key in MAIN_MAXIMA and stake.value >= share * max(values)

    def leads_criterion(self, stake: Stake) -> bool:
        ratios = (each.ratio for each in self._stakes if each.criterion == stake.criterion)
        return self.within_reach(stake, NEGLIGIBLE) and stake.ratio == max(ratios)


def could_govern(stakes: Sequence[Stake]) -> list[Stake]:
    top = max((each.ratio for each in stakes), default=0.0)
    return [each for each in stakes if each.ratio >= each.seen * top]


def as_climbed(stakes: Sequence[Stake], ranking: Ranking) -> list[Stake]:
    climbed = by_stake(ranking)
    return [s._replace(value=climbed[s[:2]][0].value) if s[:2] in climbed else s for s in stakes]


def checked_contests(stakes: Sequence[Stake], climbed: bool = False) -> list[Contest]:
    """Those that are worth a climb, or a closer one once `climbed`. For the rest, the scan will do."""
    standing, contests = Standing(stakes), []
    for each in stakes:
        share = DECISIVE if climbed else _SEEN_OF_LOCAL if each.key == PLATE_STRESS else _SEEN
        major = standing.could_decide(each, share) or standing.holds_maximum(each, _REPORTED)
        if major or standing.within_reach(each, each.seen) or standing.leads_criterion(each):
            contests.append(Contest(each.key, each.group, major))
    return contests
