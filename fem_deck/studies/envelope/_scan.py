"""The scan: many wheel positions, solved on one mesh with one factorisation."""

import time
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck.fem.model import Response
from fem_deck.loads import LoadCase
from fem_deck.studies.analysis import Progress
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._followers import Follower
from fem_deck.studies.envelope._lattice import Tile
from fem_deck.studies.envelope._mover import Mover

_OF_THE_LARGEST = 0.4  # a panel or span below this is not worth more positions
_OF_ITS_PART = 0.85  # nor a kind of place that is this far below the worst in its panel or span
_GAIN = 1.02  # that is worth another, shorter step


class _Seen(NamedTuple):
    """One quantity at some points, over some positions."""

    points: Ints
    largest: Floats  # at each point
    cause: Ints  # among those positions
    by_group: dict[int, Floats]
    cases: int


class Field:
    """One quantity's envelope."""

    def __init__(self, gauge: Follower) -> None:
        self.gauge = gauge
        self.largest = np.zeros(len(gauge.places))  # at each of the gauge's points
        self.cause = np.zeros(len(gauge.places), dtype=int)  # the position that gives it
        # The largest that was seen in each group, at each position.
        self.by_group = {group: np.zeros(0) for group in np.unique(gauge.group).tolist()}

    @property
    def by_position(self) -> Floats:
        """The largest anywhere."""
        return np.max(list(self.by_group.values()), axis=0)

    def seen(self, responses: Response, load_cases: Sequence[LoadCase], points: Ints) -> _Seen:
        values, group = self.gauge.values(responses, load_cases, points).T, self.gauge.group[points]
        cause = values.argmax(axis=1)
        by_group = {
            each: (values if len(self.by_group) == 1 else values[group == each]).max(axis=0, initial=0)
            for each in self.by_group
        }
        return _Seen(points, values[np.arange(len(points)), cause], cause, by_group, len(load_cases))

    def add(self, seen: _Seen, first: int) -> None:
        """From the position numbered `first`."""
        higher = np.flatnonzero(seen.largest > self.largest[seen.points])
        points = seen.points[higher]
        self.largest[points], self.cause[points] = seen.largest[higher], first + seen.cause[higher]
        for group, values in seen.by_group.items():
            self.by_group[group] = np.append(self.by_group[group], values)

    def peaks_of_parts(self) -> list[int]:
        """The worst point of each kind in each panel or span that is worked hard, the highest first."""
        item, order = self.gauge.item, np.argsort(-self.largest, kind="stable")
        labels = item * (self.gauge.kind.max() + 1) + self.gauge.kind
        points = order[np.sort(np.unique(labels[order], return_index=True)[1])]
        of_item = np.zeros(item.max() + 1)
        np.maximum.at(of_item, item[points], self.largest[points])
        least = np.maximum(_OF_ITS_PART * of_item[item[points]], _OF_THE_LARGEST * self.largest.max())
        return points[self.largest[points] > least].tolist()


class Scan:
    """The envelopes over `positions`. The first `on_lattice` are at most `pitch` apart in x and y."""

    def __init__(
        self, mover: Mover, gauges: Mapping[str, Follower], shape: str, pitch: Floats, on_lattice: int
    ) -> None:
        self.model, self.shape, self.pitch, self.on_lattice = mover.model, shape, pitch, on_lattice
        self.fields, self.mover = {key: Field(gauge) for key, gauge in gauges.items()}, mover
        self.positions: list[Position] = []
        self.rough = True  # until it has closed in on every part, on a mesh nearly as fine as a run's

    @property
    def most_uplift(self) -> list[Position]:
        """Where the deck tips most, or else a support pulls down hardest, if either ever happens."""
        pulls = self.mover.pulls  # whose own order depends on the threads
        worst = max(pulls, key=lambda each: (pulls[each], each.heading, each.shift))
        return [worst] if any(pulls[worst]) else []

    @property
    def tips(self) -> bool:
        return any(hold_down for hold_down, _ in self.mover.pulls.values())

    def visit(
        self, positions: Iterable[Position], progress: Progress = lambda _: None, tiles: Sequence[Tile] = ()
    ) -> None:
        """Solves those that are new: `positions` in the whole deck, and the `tiles` near their wheels."""
        known, mover, before = set(self.positions), self.mover, len(self.positions)
        fresh = [each for each in dict.fromkeys(positions) if each not in known]
        jobs = [Tile(some, None) for some in mover.blocks(fresh, None)] + list(tiles)

        def read(job: Tile) -> list[list[_Seen]]:
            window = None if job.boxes is None else mover.window(job.boxes)
            points, found = [(field, field.gauge.within(window)) for field in self.fields.values()], []
            for some in mover.blocks(job.positions, window, shared=False):
                block, load_cases = mover.responses(some, self.shape, window), [p.load_case for p in some]
                found.append([field.seen(block, load_cases, own) for field, own in points])
            return found

        first, total, told = before, sum(len(job.positions) for job in jobs), time.monotonic()
        for job, blocks in zip(jobs, mover.each(read, jobs), strict=True):
            self.positions += job.positions
            for block in blocks:
                for field, seen in zip(self.fields.values(), block, strict=True):
                    field.add(seen, first)
                first += seen.cases
            if (now := time.monotonic()) - told > 10:
                told = now
                progress(f"scanned {first - before:,} of {total:,} positions")

    def close_in(self, gap: Floats, most: int, progress: Progress) -> bool:
        """Halves the gaps round each panel's and span's worst position, to `gap` and on while that gains.

        It adds at most `most` positions, and gives whether those were enough.
        """
        limit, step = len(self.positions) + most, self.pitch / 2
        peaks = [(field, point) for field in self.fields.values() for point in field.peaks_of_parts()]
        while peaks and len(self.positions) < limit:
            peaks.sort(key=lambda each: -each[0].largest[each[1]] / each[0].largest.max())
            before = {field: field.largest.copy() for field in self.fields.values()}
            causes = dict.fromkeys(self.positions[field.cause[point]] for field, point in peaks)
            moves = [(sign * step * axis).tolist() for axis in np.eye(2) for sign in (1, -1)]
            around = list(dict.fromkeys(each.moved(*move) for each in causes for move in moves))
            self.visit(around[: limit - len(self.positions)], progress)
            peaks, gain, step = [], _GAIN * (step <= gap).all(), step / 2
            for field, earlier in before.items():
                of_item = np.zeros(field.gauge.item.max() + 1)
                np.maximum.at(of_item, field.gauge.item, earlier)
                peaks += [
                    (field, point)
                    for point in field.peaks_of_parts()
                    if field.largest[point] > gain * of_item[field.gauge.item[point]]
                ]
        return not peaks and len(self.positions) < limit
