"""The scan: many wheel positions, solved on one mesh with one factorisation."""

import time
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck.case.document import XY
from fem_deck.fem.model import Response
from fem_deck.loads import LoadCase, patch_bounds
from fem_deck.studies.analysis import Progress
from fem_deck.studies.envelope._courses import Position
from fem_deck.studies.envelope._followers import Follower
from fem_deck.studies.envelope._lattice import Layout
from fem_deck.studies.envelope._mover import Mover
from fem_deck.studies.envelope._tiles import Tile, in_tiles

_OF_THE_LARGEST = 0.2  # a panel or span below this is not worth more positions
_OF_ITS_PART = 0.85  # nor a kind of place that is this far below the worst in its panel or span
_GAP = 1 / 12  # of a panel, down to which the step is always halved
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

    @property
    def by_part(self) -> Floats:
        """At each point, the largest in its panel or span."""
        found = np.zeros(len(self.gauge.items))
        np.maximum.at(found, self.gauge.item, self.largest)
        return found[self.gauge.item]

    def _worst_of_each(self, labels: Ints) -> Ints:
        order = np.argsort(-self.largest, kind="stable")
        return order[np.sort(np.unique(labels[order], return_index=True)[1])]

    def worst_of_parts(self) -> Ints:
        """The worst point of each panel or span, the highest first."""
        return self._worst_of_each(self.gauge.item)

    def worst_of_kinds(self) -> Ints:
        """Likewise, of each kind of place in each."""
        return self._worst_of_each(self.gauge.item * (self.gauge.kind.max() + 1) + self.gauge.kind)

    def peaks_of_parts(self) -> list[int]:
        """Those of them that are worth more positions."""
        points = self.worst_of_kinds()
        least = np.maximum(_OF_ITS_PART * self.by_part[points], _OF_THE_LARGEST * self.largest.max())
        return points[self.largest[points] > least].tolist()


class Scan:
    """The envelopes over `positions`. The first `on_lattice` are at most `pitch` apart in x and y."""

    def __init__(
        self, mover: Mover, gauges: Mapping[str, Follower], shape: str, pitch: Floats, on_lattice: int
    ) -> None:
        self.model, self.shape, self.pitch, self.on_lattice = mover.model, shape, pitch, on_lattice
        self.fields, self.mover = {key: Field(gauge) for key, gauge in gauges.items()}, mover
        self.positions: list[Position] = []  # one may come again, to be read somewhere else
        self._whole: set[Position] = set()
        self._peaks: set[tuple[Position, XY]] = set()
        self.rough = True  # until it has closed in on every part, on a mesh that shows a tyre's peak
        # Once finished: where the deck tips most, or else a support pulls hardest, if either ever happens.
        self.most_uplift: list[Position] = []
        self.tips = False

    def finish(self) -> None:
        """Lets go of the mover, and so of the factors."""
        pulls = self.mover.pulls  # whose own order depends on the threads
        worst = max(pulls, key=lambda each: (pulls[each], each.heading, each.shift))
        self.most_uplift, self.tips = [worst] * any(pulls[worst]), bool(pulls[worst][0])
        del self.mover

    def visit(
        self, positions: Iterable[Position], progress: Progress = lambda _: None, tiles: Sequence[Tile] = ()
    ) -> None:
        """Solves the `tiles`, and in the whole deck those of `positions` that have not been yet."""
        mover, before = self.mover, len(self.positions)
        fresh = [each for each in dict.fromkeys(positions) if each not in self._whole]
        self._whole.update(fresh)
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

    def visit_peaks(
        self, layout: Layout, peaks: Iterable[tuple[Position, XY]], progress: Progress = lambda _: None
    ) -> None:
        """Solves each position near the places in plan that go with it, and near its wheels."""
        places: dict[Position, list[XY]] = defaultdict(list)
        for position, place in (each for each in peaks if each not in self._peaks):
            places[position].append(place)
            self._peaks.add((position, place))

        def boxes(positions: Sequence[Position]) -> Floats:
            wheels = patch_bounds([wheel for each in positions for wheel in each.load_case.moving])
            return np.vstack([wheels, np.tile([place for each in positions for place in places[each]], 2)])

        self.visit([], progress, list(in_tiles(layout, list(places), boxes)))

    def _round(self, peaks: Sequence[tuple[Field, int]], step: Floats) -> dict[Position, list[XY]]:
        """A `step` to each side of the peaks' positions, with the places of those peaks."""
        places, found = defaultdict[Position, list[XY]](list), defaultdict[Position, list[XY]](list)
        for field, point in peaks:
            x, y = field.gauge.places[point].tolist()
            places[self.positions[field.cause[point]]].append((x, y))
        for (cause, own), move in product(
            places.items(), np.vstack([np.diag(step), np.diag(-step)]).tolist()
        ):
            found[cause.moved(*move)] += own
        return found

    def close_in(self, layout: Layout, most: int, progress: Progress) -> bool:
        """Halves the gaps round each panel's and span's worst position, and goes on while that gains.

        It adds at most `most` positions, and gives whether those were enough.
        """
        limit, step = len(self.positions) + most, self.pitch / 2
        peaks = [(field, point) for field in self.fields.values() for point in field.peaks_of_parts()]
        while peaks and len(self.positions) < limit:
            largest = {field: field.largest.max() for field in self.fields.values()}
            peaks.sort(key=lambda each: -each[0].largest[each[1]] / largest[each[0]])
            before = {field: field.by_part for field in self.fields.values()}
            around = islice(self._round(peaks, step).items(), limit - len(self.positions))
            self.visit_peaks(layout, ((each, place) for each, own in around for place in own), progress)
            gain, step = _GAIN * (step <= _GAP * layout.panel).all(), step / 2
            peaks = [
                (field, point)
                for field, earlier in before.items()
                for point in field.peaks_of_parts()
                if field.largest[point] > gain * earlier[point]
            ]
        return not peaks and len(self.positions) < limit
