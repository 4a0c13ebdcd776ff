"""The gauges as an envelope follows them: at every node for the scan, and exactly near one place."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
import shapely
from scipy.spatial import KDTree

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.case.deck import Material
from fem_deck.case.document import Case
from fem_deck.fem.elements import sparse_rows
from fem_deck.fem.model import Field, Model, Response, Sums, Window
from fem_deck.fem.recovery import WINDOW, product
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import SNAP, bearing_lines
from fem_deck.studies.analysis import MAIN_MAXIMA, MEMBER_DEFLECTION, PLATE_STRESS, Gauge, Reader
from fem_deck.studies.checks import Checker
from fem_deck.studies.checks.deflection import SpanGauge
from fem_deck.studies.criteria import SLENDERNESS

# A mesh errs differently at each kind of place, and each has its own worst wheel position.
_INSIDE, _AT_CORNER, _SPAN_END = 0, 5, 6
_OVER_LINE, _ON_BOUNDARY, _ON_A_CLAMP = 1, 3, 7  # plus the axis that it runs along
_END_SHARE = 0.15  # of a span

Group = tuple[tuple[str, str], Material]
"""Parts that share their scantlings and limits."""


class _Rims:
    """The stress on the rims of the hot spots, each sample's at the nearest node of its element."""

    def __init__(self, field: Field, elements: Ints) -> None:
        assert field.hot
        holder, weights = field.hot.rim_samples(elements)
        held = np.flatnonzero(weights.any(axis=1))
        nodes, weights = field.nodes[elements[holder[held]]], weights[held]
        nearest = nodes[np.arange(len(nodes)), weights.argmax(axis=1)]
        order = np.argsort(nearest)
        self.nodes, self._starts = np.unique(nearest[order], return_index=True)
        self._field, self._from_nodes = field, sparse_rows(weights[order], nodes[order], len(field.places))
        self._counts = np.diff(self._starts, append=len(order))

    def values(self, responses: Response, chosen: Bools) -> Floats:
        """At those of its nodes."""
        samples, cases = (
            self._from_nodes[np.flatnonzero(np.repeat(chosen, self._counts))],
            len(responses.stress),
        )
        states = product(samples, np.moveaxis(responses.stress, 0, -1).reshape(-1, 6 * cases))
        values = self._field.measure(np.moveaxis(states.reshape(-1, 6, cases), -1, 0))
        return np.maximum.reduceat(values, np.cumsum(self._counts[chosen]) - self._counts[chosen], axis=1)


class Follower:
    """One gauge at points: its nodes in their order, then any hot spots, which stand for their rims.

    The plate stress is mapped, so it has the rims themselves. Groups and kinds mean the same on every mesh.
    """

    def __init__(self, followers: "Followers", gauge: Gauge) -> None:
        self.gauge, field, model = gauge, gauge.field, followers.model
        item = followers.checker.items_of(gauge)
        elements, of_node = np.flatnonzero(gauge.material >= 0), np.full(len(field.places), -1)
        of_node[field.nodes[elements]] = elements[:, None]
        self._nodes = np.flatnonzero(of_node >= 0)
        self.places, self.item = field.places[self._nodes, :2], item[of_node[self._nodes]]
        self.kind = followers.kinds(gauge)[self._nodes]
        hot = np.flatnonzero((gauge.material[model.hot_spots.quad] >= 0) if field.hot else [])
        mapped = len(hot) > 0 and gauge is followers.checker.gauges.get(PLATE_STRESS)
        self._rims = _Rims(field, elements) if mapped else None
        self._squares: Ints = hot[:0] if mapped else hot
        if len(self._squares):
            self._in_squares = followers.checker.reader.peaks.in_squares[field.measure]
            self.places = np.vstack([self.places, model.hot_spots.point[self._squares, :2]])
            self.item = np.append(self.item, item[model.hot_spots.quad[self._squares]])
            self.kind = np.append(self.kind, np.full(len(self._squares), _AT_CORNER))
        self.group, self.items = followers.group_of_item[self.item], followers.checker.items.all

    def _read(self, responses: Response, points: Ints, at_nodes: Callable[[Ints], Floats]) -> Floats:
        own, squares = np.split(points, [points.searchsorted(len(self._nodes))])
        values = at_nodes(nodes := self._nodes[own])
        if self._rims and (chosen := np.isin(self._rims.nodes, nodes, kind="table")).any():
            columns = nodes.searchsorted(self._rims.nodes[chosen])
            values[:, columns] = np.maximum(values[:, columns], self._rims.values(responses, chosen))
        if len(squares):
            in_squares = self._in_squares.at_nodes(responses, self._squares[squares - len(self._nodes)])
            return np.vstack([values.T, in_squares.T]).T
        return values

    def values(self, responses: Response, load_cases: Sequence[LoadCase], points: Ints) -> Floats:
        """(responses, points), which are in their order."""
        return self._read(responses, points, partial(self.gauge.at_nodes, responses, load_cases))

    def within(self, window: Window | None) -> Ints:
        """The points that can be read there."""
        points = np.arange(len(self.places))
        if window is None:
            return points
        low, high = window.bounds.reshape(2, 2)
        points = points[((low <= self.places) & (self.places <= high)).all(axis=1)]
        marks = self._read(
            window.known, points, lambda at: self.gauge.field.states(window.known, at).sum(axis=2)
        )
        return points[np.isfinite(marks[0])]

    def round_points(self, chosen: Bools) -> Ints:
        """The elements at the `chosen` points, as one group for `read`."""
        marked = np.zeros(len(self.gauge.field.places), dtype=bool)
        marked[self._nodes] = chosen[: len(self._nodes)]
        nodes = marked[self.gauge.field.nodes]
        # The elements along a border belong to the border's peak.
        inner = self.gauge.on == "quads" and (self.kind[chosen] == _INSIDE).all() and nodes.all(axis=1).any()
        return np.where(
            (nodes.all(axis=1) if inner else nodes.any(axis=1)) & (self.gauge.material >= 0), 0, -1
        )


class Spot:
    """A gauge in a few elements, read as `run` reads it."""

    def __init__(self, gauge: Gauge, elements: Ints) -> None:
        """`elements` are 0 for those, and -1 for the rest."""
        self._elements, own = elements, np.flatnonzero(elements >= 0)
        self._gauge = replace(gauge, field=replace(gauge.field, only=own))
        self._nodes = np.unique(gauge.field.nodes[own])
        self.reads_its_part = gauge.on == "items" or isinstance(gauge, SpanGauge)
        places = gauge.field.places[self._nodes, :2]
        self.box = np.concatenate([places.min(axis=0), places.max(axis=0)])

    def lies_in(self, window: Window) -> bool:
        return bool(np.isfinite(self._gauge.field.states(window.known, self._nodes)).all())

    def read(self, responses: Response, load_cases: Sequence[LoadCase]) -> tuple[Floats, Floats]:
        """Each response's peak, and its x and y."""
        peaks = self._gauge.peaks(Sums(responses), load_cases, self._elements)
        return peaks.value[:, 0], peaks.at[:, 0, :2]


class Followers(dict[str, Follower]):
    """Of one model, by their gauges' names. Each is set up when it is first asked for."""

    def __init__(self, case: Case, model: Model) -> None:
        self.model, self.checker = model, Checker(case, Reader(model))
        limited = set(self.checker.criteria) - {SLENDERNESS}  # which no wheel changes
        self.names = [
            name
            for name, gauge in self.checker.gauges.items()
            if name in MAIN_MAXIMA or (gauge.criterion in limited and name != MEMBER_DEFLECTION)
        ]
        structure = model.structure
        tables = [("", "plating"), *(("zones", zone.name) for zone in structure.zones[1:])]
        tables += [("members", each.name) for each in structure.members]
        tables += [("bulkheads", each.name) for each in structure.bulkheads]
        tables += [("pillars", each.name) for each in structure.props]
        materials = self.checker.reader.materials
        self.groups: list[Group] = [(table, each) for table in dict.fromkeys(tables) for each in materials]
        number = {group: index for index, group in enumerate(self.groups)}
        self.group_of_item = np.array([number[item.group, item.material] for item in self.checker.items.all])

    def __missing__(self, name: str) -> Follower:
        self[name] = Follower(self, self.checker.gauges[name])
        return self[name]

    @cached_property
    def _side_kind(self) -> Ints:
        model = self.model
        points, kind = model.mesh.points, np.full(len(model.mesh.points), _INSIDE)
        top = np.flatnonzero(points[:, 2] == 0)
        plan = points[top, :2]
        for line in bearing_lines(model.structure):
            kind[top[line.passes(plan)]] = _OVER_LINE + line.axis
        plating, boundary = model.structure.plating, model.structure.plating.boundary
        shapely.prepare(boundary)
        rim = top[shapely.dwithin(boundary, shapely.points(plan), 4 * SNAP)]
        gaps = [
            sum(shapely.distance(plating, shapely.points(points[rim, :2] + way * step)) for way in (1, -1))
            for step in 8 * SNAP * np.eye(2)
        ]
        kind[rim] = _ON_BOUNDARY + np.argmin(gaps, axis=0)
        for clamp in (each for each in model.structure.edges if each.kind == "clamped"):
            held = rim[clamp.passes(points[rim]) & (kind[rim] < _ON_A_CLAMP)]
            kind[held] += _ON_A_CLAMP - _ON_BOUNDARY
        kind[KDTree(model.singular_points).query(points, p=np.inf)[0] < 1.2 * WINDOW] = _AT_CORNER
        return kind[model.sides.node]

    @cached_property
    def _line_kind(self) -> Ints:
        mesh, spans = self.model.mesh, self.model.spans
        places = mesh.points[mesh.lines, :2]
        axis = np.array([member.axis for member in self.model.structure.members])[mesh.line_member]
        along = np.where(axis[:, None] == 0, places[..., 0], places[..., 1])
        share = (along - spans.start[spans.of_line, None]) / (spans.end - spans.start)[spans.of_line, None]
        return np.where(np.abs(share - 0.5) > 0.5 - _END_SHARE, _SPAN_END, _INSIDE).ravel()

    def kinds(self, gauge: Gauge) -> Ints:
        """Of each of its nodes."""
        if gauge.field.hot:
            return self._side_kind
        if gauge.on == "lines":
            return self._line_kind
        return np.full(len(gauge.field.places), _ON_BOUNDARY if gauge.on == "quads" else _AT_CORNER)
