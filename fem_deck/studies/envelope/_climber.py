"""The way from one candidate to the top of its peak, by parabolas along x and y."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats
from fem_deck.studies.envelope._candidates import Candidate
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._followers import Follower, Spot

BEATEN = 0.985  # of the leader
SPOT = 1.5  # times the reach, round the candidate
_GAIN = 5e-4  # that is worth a move
_SMALLEST_STEP = 2.0  # mm
_STEP_AT_EDGE = 20.0  # mm
_SHRINK, _GROW = 0.35, 1.3


class _Precision(NamedTuple):
    """As shares of the value."""

    drop: float  # to the lower neighbour, within which a parabola is trusted
    gain: float  # that may be left


_FOR_MAJOR, _FOR_MINOR = _Precision(0.01, 5e-4), _Precision(0.15, 1e-2)


class _Way(NamedTuple):
    """What the neighbours along one axis tell."""

    move: Floats
    step: float  # the next; zero once there is nothing to gain
    hope: float  # the most that is likely to be left to gain
    rising: bool = False  # the top lies beyond a neighbour


class Climber:
    """Follows the peak within `SPOT` times `reach` of its `home`. The wheels may go anywhere.

    It begins at the best of `starts`.
    """

    def __init__(
        self, home: Candidate, starts: Iterable[Position], gauge: Follower, reach: Floats, step: Floats
    ) -> None:
        self.home, self.best, self.active = home, replace(home, value=-1.0), True
        self._starts, self._reach, self._step = list(dict.fromkeys(starts)), reach, step.copy()
        self._centre, self._precision = self._starts[0], _FOR_MAJOR if home.contest.major else _FOR_MINOR
        distance = (np.abs(gauge.places - home.place) / reach).max(axis=1)
        distance[gauge.group != home.group] = np.inf
        distance += 1e6 * (gauge.kind != home.kind)
        self.spot = Spot(gauge.gauge, gauge.round_points(distance <= max(distance.min(), SPOT)))
        self._seen: dict[Position, float] = {}
        self._reached = -1.0  # by the round before

    @property
    def strayed(self) -> bool:
        """Whether the top may lie beyond the spot."""
        return bool((np.abs(np.subtract(self.best.place, self.home.place)) > 0.8 * SPOT * self._reach).any())

    def _neighbours(self, axis: int) -> list[Position]:
        move = self._step[axis] * np.eye(2)[axis]
        around = (self._centre.moved(*(sign * move)) for sign in (1, -1)) if self._step[axis] else ()
        return [each for each in dict.fromkeys(around) if each != self._centre]

    def wanted(self) -> list[Position]:
        around = (
            self._starts
            if len(self._starts) > 1
            else [self._centre, *self._neighbours(0), *self._neighbours(1)]
        )
        return [each for each in dict.fromkeys(around) if each not in self._seen]

    def see(self, position: Position, value: float, place: Floats) -> None:
        self._seen[position] = value
        if value > self.best.value * (1 + _GAIN * (position != self._centre)):
            self.best = replace(
                self.best, position=position, value=value, place=(float(place[0]), float(place[1]))
            )

    def _way(self, axis: int) -> _Way:
        here, step, value = self._centre, float(self._step[axis]), self._seen[self._centre]
        sides = [(np.subtract(p.shift, here.shift), value - self._seen[p]) for p in self._neighbours(axis)]
        stay, shorter = np.zeros(2), _SHRINK * step * (step > _SMALLEST_STEP)
        if not sides:
            return _Way(stay, 0, 0)
        (to_higher, least), (to_lower, most) = min(sides, key=lambda s: s[1]), max(sides, key=lambda s: s[1])
        if least < -_GAIN * value:
            return _Way(to_higher, min(_GROW * step, max(self._reach[axis] / 2, step)), math.inf, rising=True)
        a, b = (math.hypot(*each) for each in (to_higher, to_lower))
        if len(sides) < 2 or min(a, b) < 0.3 * step:  # at an edge, where nothing bounds what lies between
            near = step <= _STEP_AT_EDGE
            return _Way(stay, 0 if near else shorter, max(most, 0) / 2 if near else math.inf)
        curvature = (least / a + most / b) / (a + b)
        slope = curvature * a - least / a
        if curvature <= 0:
            return _Way(stay, 0, 0)
        offset = float(np.clip(slope / (2 * curvature), -b, a))
        gain = slope * offset - curvature * offset**2
        settled = most <= self._precision.drop * value and gain <= self._precision.gain * value
        if settled:
            return _Way(stay, 0, gain)
        return _Way(offset / a * to_higher if offset > 0 else -offset / b * to_lower, shorter, most / 2)

    def advance(self, leader: float) -> None:
        """Once all that it `wanted` has been seen."""
        if len(self._starts) > 1:
            self._starts, self._centre = [], self.best.position
            return
        ways, before, self._reached = [self._way(axis) for axis in (0, 1)], self._reached, self.best.value
        below = self._seen[self._centre] * (1 + _GAIN) < self.best.value or any(way.rising for way in ways)
        if below and self.best.value <= before * (1 + _GAIN):  # the leap misled
            self._centre, self._step = self.best.position, self._step / 2 * (self._step > _SMALLEST_STEP)
            self.active = bool(self._step.any())
            return
        hope = self._seen[self._centre] + sum(way.hope for way in ways)
        self._step = np.array([way.step for way in ways], dtype=float)
        moves = [way.move for way in ways]
        if any(way.rising for way in ways):  # a move along one axis can shift the top along the other
            self._step = np.where(self._step > 0, self._step, self._reach / 8)
        if abs(moves[0] @ moves[1]) > 0.5 * math.hypot(*moves[0]) * math.hypot(*moves[1]):  # on a skew lane
            moves = [max(moves, key=lambda each: math.hypot(*each))]
        self._centre = self._centre.moved(*np.sum(moves, axis=0))
        self.active = bool(self._step.any()) and (hope >= BEATEN * leader or self.strayed)
