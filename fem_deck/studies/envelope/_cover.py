"""The fewest positions that show all that a check must find. Each costs a fine mesh there."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from fem_deck._arrays import Bools, Floats
from fem_deck.studies.analysis import PLATE_STRESS
from fem_deck.studies.envelope._candidates import rivals
from fem_deck.studies.envelope._climb import Ranking, by_stake
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._lattice import Layout
from fem_deck.studies.envelope._meshes import Meshes
from fem_deck.studies.envelope._scan import Scan
from fem_deck.studies.envelope._stakes import DECISIVE, NEGLIGIBLE, Stake, Standing, as_climbed

_ON_A_LARGE_DECK = 0.4  # of the level, for a group's lesser criterion to be worth a position
_SAME_PLACE = 10.0  # mm
# The share of its worst that a checked position must show.
_TIE, _OF_A_MAXIMUM, _OF_A_CRITERION, _OF_A_GROUP = 0.998, 0.99, 0.98, 0.85


class _Choices:
    """Masks over the scan's distinct positions."""

    def __init__(self, scan: Scan) -> None:
        self._scan, self.positions = scan, list(dict.fromkeys(scan.positions))
        self._number = {position: index for index, position in enumerate(self.positions)}
        self._of_visit = np.array([self._number[each] for each in scan.positions])

    def among(self, positions: Iterable[Position]) -> Bools:
        found = np.zeros(len(self.positions), dtype=bool)
        found[[self._number[each] for each in positions if each in self._number]] = True
        return found

    def beside(self, position: Position) -> Bools:
        same = (each for each in self.positions if each.heading == position.heading)
        return self.among(each for each in same if math.dist(each.shift, position.shift) <= _SAME_PLACE)

    def seen(self, stake: Stake) -> Floats:
        found = np.zeros(len(self.positions))
        np.maximum.at(found, self._of_visit, self._scan.fields[stake.key].by_group[stake.group])
        return found


def fewest_positions(
    layout: Layout, meshes: Meshes, stakes: Sequence[Stake], scan: Scan, ranking: Ranking, verdict_only: bool
) -> list[Position]:
    """Only what could decide is sure of a position of its own."""
    climbed = by_stake(ranking)
    winners = {name: found[0] for name, found in climbed.items()}
    others = {name: rivals(found, name[0], meshes.error) for name, found in climbed.items()}
    scan.visit_peaks(layout, [(c.position, c.place) for c in chain(winners.values(), *others.values())])
    stakes = as_climbed(stakes, ranking)
    standing, choices = Standing(stakes), _Choices(scan)
    tops = choices.among(each.position for each in winners.values())
    least = DECISIVE if verdict_only else _ON_A_LARGE_DECK if meshes.coarse else NEGLIGIBLE

    def wants(stake: Stake) -> Iterator[Bools]:
        """One position from each mask."""
        found, seen = climbed.get(stake[:2], []), choices.seen(stake)
        maximum, leads = standing.holds_maximum(stake, _OF_A_CRITERION), standing.leads_criterion(stake)
        if not (standing.within_reach(stake, least) or ((maximum or leads) and not verdict_only)):
            return
        exact = standing.could_decide(stake, DECISIVE) or (maximum and stake.key == PLATE_STRESS)
        share = _TIE if exact else _OF_A_MAXIMUM if maximum else _OF_A_CRITERION if leads else _OF_A_GROUP
        climbed_to = choices.among(each.position for each in found if each.value >= share * stake.value)
        as_high = seen >= share * seen.max()
        if not found or not (exact or maximum or leads):
            yield climbed_to | as_high
        elif exact or meshes.coarse:  # where the scan cannot tell two positions apart
            yield climbed_to
        else:
            yield climbed_to | (as_high & tops)
        if exact or maximum:
            yield from (choices.beside(each.position) for each in others.get(stake[:2], ()))

    masks = np.reshape([mask for stake in stakes for mask in wants(stake)], (-1, len(tops)))
    return [choices.positions[index] for index in _cover(masks, tops)]


def _cover(enough: Bools, preferred: Bools) -> list[int]:
    """Few columns, such that each row is true in one. The row with the least choice is served first."""
    chosen = []
    while len(enough):
        served = (enough.sum(axis=0) + preferred / 2) * enough[enough.sum(axis=1).argmin()]
        chosen.append(int(served.argmax()))
        enough = enough[~enough[:, chosen[-1]]]
    return chosen
