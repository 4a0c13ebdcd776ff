"""Utilisations: what each gauge reads, over its limit."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck.case.document import Case
from fem_deck.fem.model import Response, Sums
from fem_deck.loads import LoadCase
from fem_deck.studies.analysis import HOT_SPOT_STRESSES, MEMBER_STRESS, Gauge, Reader, Result
from fem_deck.studies.checks._items import Items, Utilisation, Utilisations
from fem_deck.studies.checks.buckling import RuleGauge, Working, buckling_gauges
from fem_deck.studies.checks.deflection import SpanGauge, span_gauges
from fem_deck.studies.criteria import (
    BUCKLING,
    DEFLECTION_LIMIT,
    FACE_CRITERIA,
    SLENDERNESS,
    TIPPING,
    criteria_of,
)


class Checker:
    """Set up once for a model, and quick for each of its responses."""

    def __init__(self, case: Case, reader: Reader) -> None:
        self.model, self.reader = reader.model, reader
        self.criteria = {key: each for key, each in criteria_of(case.criteria).items() if each.applies}
        if not self.model.linear:
            self.criteria[TIPPING.key] = TIPPING
        self.items = Items(reader.model)
        wanted = case.criteria.slenderness is None or {SLENDERNESS, *BUCKLING} & set(self.criteria)
        self.by_rule = {each.title: each for each in (buckling_gauges(reader, self.items) if wanted else ())}
        self.gauges: dict[str, Gauge] = reader.gauges | self.by_rule
        if DEFLECTION_LIMIT in self.criteria:
            self.gauges |= span_gauges(reader, self.criteria[DEFLECTION_LIMIT])
        # By load case and shape: what stands for each item's surface stress in `fields`, or NaN.
        self.under_wheels: dict[tuple[LoadCase, str], Floats] = {}
        self._limits = {
            (key, dynamic): np.array([each.limit(material, dynamic) for material in reader.materials])
            for key, each in self.criteria.items()
            for dynamic in (False, True)
        }

    def items_of(self, gauge: Gauge) -> Ints:
        """The item of each of the gauge's elements, or -1."""
        return gauge.item if isinstance(gauge, RuleGauge) else self.items.of(gauge)

    def _limited(self, dynamic: bool) -> Iterator[tuple[str, Gauge, Floats]]:
        """The gauges that have limits, and those by material."""
        for name, gauge in self.gauges.items():
            criterion = self.criteria.get(gauge.criterion)
            if not criterion or (criterion.by_span_alone and not isinstance(gauge, SpanGauge)):
                continue
            if np.isfinite(self._limits[gauge.criterion, dynamic][0]):
                yield name, gauge, self._limits[gauge.criterion, dynamic]

    def _states(
        self, response: Response, load_case: LoadCase, at_rest: Response | None
    ) -> Iterator[tuple[Sums, LoadCase]]:
        """As loaded, and without the dynamic part."""
        yield (loaded := self.reader.peaks.alone(response)), load_case
        if load_case.at_rest and load_case.rest_factor is not None and self.model.linear:
            yield loaded.weighted(np.array([[load_case.rest_factor]])), load_case.at_rest
        elif load_case.at_rest:
            assert at_rest is not None
            yield Sums(at_rest[None]), load_case.at_rest

    def utilisations(
        self,
        response: Response,
        load_case: LoadCase,
        at_rest: Response | None = None,
        only: Sequence[str] | None = None,
    ) -> dict[str, Utilisations]:
        """Of every stressed panel, span, pillar and hot spot, by the criteria that this model can show.

        `at_rest` is the response to the load case's state at rest, where that is no multiple of it.
        """
        found: dict[str, list[Utilisations]] = {key: [] for key in self.criteria}
        for sums, loads in self._states(response, load_case, at_rest):
            for name, gauge, limits in self._limited(loads.dynamic):
                if only and gauge.criterion not in only:
                    continue
                peaks = gauge.peaks(sums, [loads], self.items_of(gauge)).first
                if name == MEMBER_STRESS:
                    peaks = self.reader.peaks.at_worst_fibre(peaks)
                item = np.flatnonzero(peaks.element >= 0)
                limit, resting = limits[gauge.material[peaks.element[item]]], loads is not load_case
                scale = gauge.scale[peaks.element[item]] if isinstance(gauge, SpanGauge) else 1.0
                rows = (
                    item,
                    peaks.value[item] / scale,
                    limit / scale,
                    peaks.at[item],
                    np.full(len(item), resting),
                )
                found[gauge.criterion].append(
                    Utilisations(self.criteria[gauge.criterion], self.items.all, *rows)
                )
        return {
            key: Utilisations.worst_of(each)[0]
            for key, each in found.items()
            if any(len(t.index) for t in each)
        }

    def solved(self, load_case: LoadCase, shape: str, only: Sequence[str]) -> dict[str, Utilisations]:
        """As `utilisations`, for a load case that is still to be solved."""
        states = [
            load_case,
            *filter(None, [None if load_case.rest_factor and self.model.linear else load_case.at_rest]),
        ]
        stresses = np.array([each.hull_girder_stress for each in states])
        responses = self.model.solve(self.model.loads(states, shape), stresses)
        return self.utilisations(responses[0], load_case, responses[len(states) - 1], only)

    def largest(self, sums: Sums, load_cases: Sequence[LoadCase]) -> dict[str, Floats]:
        """Each criterion's largest utilisation in each sum, as loaded; NaN where it has no limit."""
        dynamic = np.array([each.dynamic for each in load_cases])
        found: dict[str, Floats] = {}
        for kind in set(dynamic.tolist()):
            for name, gauge, limits in self._limited(kind):
                if name in self.reader.gauges:
                    values = self.reader.by_material(sums, name).value
                else:
                    values = gauge.peaks(sums, load_cases, gauge.material).value
                ratios = np.where(dynamic == kind, (values / limits[: values.shape[1]]).max(axis=1), np.nan)
                found[gauge.criterion] = np.fmax(found.get(gauge.criterion, np.nan), ratios)
        return {key: found[key] for key in self.criteria if key in found}

    def worst(
        self, response: Response, load_case: LoadCase, at_rest: Response | None = None
    ) -> Utilisation | None:
        """The largest utilisation of all; None where no criterion applies or nothing is stressed."""
        tables = self.utilisations(response, load_case, at_rest).values()
        return max((rows.worst for rows in tables), key=lambda each: each.ratio, default=None)

    def working(self, result: Result, used: Utilisation) -> Working:
        """Of a utilisation by one of the buckling rules."""
        states = list(self._states(result.response, result.load_case, result.at_rest))
        (sums, loads), item = states[used.at_rest], self.items.all.index(used.item)
        peaks = {
            gauge: gauge.peaks(sums, [loads], np.where(gauge.item == item, 0, -1)).first
            for gauge in self.by_rule.values()
            if gauge.criterion == used.criterion.key
        }
        gauge = max(peaks, key=lambda each: peaks[each].value[0])
        return gauge.working(sums, loads, int(peaks[gauge].element[0]))

    @cached_property
    def _nearest_squares(self) -> tuple[Ints, Ints]:
        return self.items.nearest_squares(self.reader.peaks.hot_sides)

    def fields(
        self, response: Response, load_case: LoadCase, at_rest: Response | None = None, shape: str = ""
    ) -> tuple[Floats, Floats]:
        """For plots: the utilisation in stress or deflection at `model.sides`, and at (lines, 3 nodes).

        Within a hot spot's squares, where the nodal stress has no meaning, it is the nearest square's.
        """
        model = self.model
        holder: dict[str, Ints] = {
            "quads": model.sides.quad,
            "lines": np.repeat(np.arange(len(model.mesh.lines)), 3),
            "squares": np.arange(len(model.hot_spots.quad)),
        }
        found = {on: np.zeros(len(elements)) for on, elements in holder.items()}
        for sums, loads in self._states(response, load_case, at_rest):
            factor = 1 if sums.weights is None else sums.weights.item()
            for _, gauge, limits in self._limited(loads.dynamic):
                if gauge.on in holder:
                    material = gauge.material[holder[gauge.on]]
                    nodes = np.flatnonzero(material >= 0)
                    ratios = factor * gauge.field.at_nodes(sums.basis, nodes)[0] / limits[material[nodes]]
                    if gauge.criterion in FACE_CRITERIA and (load_case, shape) in self.under_wheels:
                        instead = self.under_wheels[load_case, shape][
                            self.items_of(gauge)[holder[gauge.on][nodes]]
                        ]
                        ratios = np.where(np.isnan(instead), ratios, instead)
                    found[gauge.on][nodes] = np.maximum(found[gauge.on][nodes], ratios)
        if set(HOT_SPOT_STRESSES) & set(self.gauges):
            hot, square = self._nearest_squares
            found["quads"][hot] = np.maximum(found["quads"][hot], found["squares"][square])
        return found["quads"], found["lines"].reshape(-1, 3)
