"""Moves each candidate to the top of its own peak, on a mesh that is fine enough round it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain

import numpy as np

from fem_deck._arrays import Floats
from fem_deck.fem.model import Window
from fem_deck.fem.recovery import WINDOW
from fem_deck.loads import LoadCase
from fem_deck.studies.envelope._candidates import Candidate, Contest
from fem_deck.studies.envelope._climber import BEATEN, SPOT, Climber
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._followers import Followers
from fem_deck.studies.envelope._lattice import Layout, telling_wheels
from fem_deck.studies.envelope._mover import Mover
from fem_deck.studies.envelope._scan import Scan

_WORTH_A_SPOT = 0.4  # of the leader, for a candidate that is still climbing
_MOST_SPOTS, _MOST_MESHES = 6, 2  # that one candidate may walk through
_TOGETHER = 32  # positions
_ON_ONE_MESH = 32  # candidates; their bays do not repeat, so each adds up to 0.1 GB

Ranking = dict[tuple[Contest, str], list[Candidate]]
"""By contest and pressure shape, the largest first."""

_Wanted = dict[Climber, list[Position]]


def by_stake(ranking: Ranking) -> dict[tuple[str, int | None], list[Candidate]]:
    """Under any pressure shape, the largest first."""
    climbed: dict[tuple[str, int | None], list[Candidate]] = {}
    for (contest, _), ranked in ranking.items():
        climbed.setdefault((contest.key, contest.group), []).extend(ranked)
    return {name: sorted(found, key=lambda each: -each.value) for name, found in climbed.items()}


class _Rounds:
    """Reads climbers on one mesh. Neighbours are solved together, in no more of it than they need."""

    def __init__(self, layout: Layout, mover: Mover) -> None:
        self._layout, self._mover = layout, mover
        self._windows: dict[tuple[Climber, ...], Window | None] = {}

    def _window(self, climbers: Sequence[Climber]) -> Window | None:
        spots = [each.spot for each in climbers]
        boxes = np.array([spot.box for spot in spots]) + 2.5 * WINDOW * np.array([-1, -1, 1, 1])
        # A rule's formula, or a span's sag, reads a whole panel or span.
        wider = self._layout.around(boxes[[spot.reads_its_part for spot in spots]])
        window = self._mover.window(np.vstack([boxes, wider]))
        return window if window and all(spot.lies_in(window) for spot in spots) else None

    def _parties(self, wanted: _Wanted) -> Iterator[_Wanted]:
        total = len(set(chain(*wanted.values())))
        size = total / max(math.ceil(total / _TOGETHER), 2 * (total > _TOGETHER / 2), 1)
        axis = int(self._layout.extent.argmax())
        party: _Wanted = {}
        for climber in sorted(wanted, key=lambda each: each.best.place[axis]):
            party[climber] = wanted[climber]
            if len(set(chain(*party.values()))) >= size:
                yield party
                party = {}
        yield from [party] if party else ()

    def read(self, wanted: _Wanted, shape: str, leaders: dict[Contest, float]) -> None:
        known = self._windows

        def solve(party: _Wanted) -> Window | None:
            window = known[key] if (key := tuple(party)) in known else self._window(key)
            for some in self._mover.blocks(list(dict.fromkeys(chain(*party.values()))), window, shared=False):
                block, row_of = self._mover.responses(some, shape, window), {p: i for i, p in enumerate(some)}
                for climber, positions in party.items():
                    if rows := [row_of[each] for each in positions if each in row_of]:
                        own = slice(min(rows), max(rows) + 1)
                        values, places = climber.spot.read(block[own], [each.load_case for each in some[own]])
                        for row in rows:
                            climber.see(some[row], float(values[row - own.start]), places[row - own.start])
            return window

        parties = list(self._parties({climber: own for climber, own in wanted.items() if own}))
        self._windows = dict(zip(map(tuple, parties), self._mover.each(solve, parties), strict=True))
        for each in wanted:
            leaders[each.home.contest] = max(leaders.get(each.home.contest, 0), each.best.value)

    def climb(self, climbers: Sequence[Climber], shape: str, leaders: dict[Contest, float]) -> None:
        while climbers := [each for each in climbers if each.active]:
            self.read({each: each.wanted() for each in climbers}, shape, leaders)
            for climber in climbers:
                climber.advance(leaders[climber.home.contest])


def _with_each_wheel(layout: Layout, candidate: Candidate, reach: Floats) -> list[Position]:
    """Round its own position, and round each that puts another wheel where the nearest one is."""
    position = candidate.position
    nearest = candidate.place + candidate.to_nearest_wheel
    swaps = [(0.0, 0.0), *(np.subtract(nearest, w.at) for w in telling_wheels(layout, position.load_case))]
    offsets = np.vstack([np.zeros(2), np.diag(reach / 2), np.diag(-reach / 2)])
    return [position.moved(*np.add(swap, offset)) for swap in swaps for offset in offsets]


def _worth_another_shape(found: Mapping[int, Candidate], leaders: Mapping[Contest, float]) -> list[int]:
    """The pressure's shape can reorder kinds of peak, but hardly the peaks of one kind."""
    best: dict[tuple[Contest, int, int], float] = {}
    for each in found.values():
        kind = each.contest, each.group, each.kind
        best[kind] = max(best.get(kind, 0), each.value)
    return [
        index
        for index, each in found.items()
        if each.contest.major
        and each.value >= max(0.7 * leaders[each.contest], 0.98 * best[each.contest, each.group, each.kind])
    ]


class Climb:
    """The first of `shapes` is the scan's. The others start from where it ends.

    Unless `each_shape` needs a worst position of its own, they go on only if they could beat it.
    """

    def __init__(
        self, layout: Layout, load_case: LoadCase, scan: Scan, shapes: Sequence[str], each_shape: bool
    ) -> None:
        self._layout, self._load_case, self._scan, self._each_shape = layout, load_case, scan, each_shape
        self._reach = np.maximum(scan.pitch, layout.panel / 8)
        # A longer step could stride over a tyre's peak.
        narrowest = min(min(each.length, each.width) for each in load_case.moving)
        self._first_step = np.minimum(self._reach / 2, max(narrowest, layout.width / 6))
        shared: dict[Contest, float] = {}
        self._leaders = {shape: {} if each_shape else shared for shape in shapes}
        self._found: Ranking = {}

    def _batch(
        self, gauges: Followers, mover: Mover, homes: Sequence[Candidate], starts: dict[int, list[Position]]
    ) -> list[Candidate]:
        """`starts` are by the homes' numbers. Gives those that have not reached their tops."""
        rounds, onward = _Rounds(self._layout, mover), {}
        for shape, leaders in self._leaders.items():
            first = shape == self._scan.shape
            step = self._first_step if first else self._first_step / 4
            climbers = {
                i: Climber(homes[i], own, gauges[homes[i].contest.key], self._reach, step)
                for i, own in starts.items()
            }
            if not (first or self._each_shape):
                rounds.read({each: starts[i] for i, each in climbers.items()}, shape, leaders)
                climbers = {
                    i: c for i, c in climbers.items() if c.best.value >= BEATEN * leaders[c.home.contest]
                }
            rounds.climb(list(climbers.values()), shape, leaders)
            found = {index: climber.best for index, climber in climbers.items()}
            for index, best in found.items():
                self._found.setdefault((best.contest, shape), []).append(best)
                if climbers[index].strayed and best.value > _WORTH_A_SPOT * leaders[best.contest]:
                    onward[index] = best
            if first:
                starts = {i: [found[i].position] for i in _worth_another_shape(found, leaders)}
        return list(onward.values())

    def ranking(self) -> Ranking:
        return {key: sorted(found, key=lambda each: -each.value) for key, found in self._found.items()}

    def on(self, gauges: Followers, homes: Sequence[Candidate]) -> None:
        """On the scan's own mesh, which `gauges` are of."""
        for _ in range(_MOST_SPOTS):
            homes = self._batch(
                gauges, self._scan.mover, homes, {i: [c.position] for i, c in enumerate(homes)}
            )

    def on_new_meshes(self, build: Callable[[Floats], Followers], candidates: Sequence[Candidate]) -> None:
        """`build` makes a model that is fine in some boxes. A coarse scan may favour the wrong wheel."""
        outwards = np.outer([-1, 1], SPOT * self._reach).ravel()
        for _ in range(_MOST_MESHES):
            waiting, candidates = sorted(candidates, key=lambda each: each.place), []
            for start in range(0, len(waiting), _ON_ONE_MESH):
                homes = waiting[start : start + _ON_ONE_MESH]
                gauges = build(np.tile([each.place for each in homes], 2) + outwards)
                starts = {
                    i: _with_each_wheel(self._layout, each, self._reach) for i, each in enumerate(homes)
                }
                candidates += self._batch(gauges, Mover(gauges.model, self._load_case), homes, starts)
                gauges.model.release()
