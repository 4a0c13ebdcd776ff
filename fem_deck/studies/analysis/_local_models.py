"""Settles a large deck's maxima in fine local models, so that the whole is solved only once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import hstack
from scipy.spatial import KDTree

from fem_deck._arrays import Floats, Ints
from fem_deck._memory import TooLargeError
from fem_deck.fem.model import LocalModel, Model, Response
from fem_deck.fem.recovery import WINDOW
from fem_deck.loads import LoadCase
from fem_deck.structure.meshing import Sizing, touching
from fem_deck.studies.analysis._error_estimates import JUST_UNDER, Estimate, Estimator, bracket
from fem_deck.studies.analysis._mesh_sizes import Panels
from fem_deck.studies.analysis._models import build_local_model
from fem_deck.studies.analysis._readings import Maximum, Reader
from fem_deck.studies.analysis._refinement import (
    Finer,
    Standing,
    after_change,
    contenders,
    finer_at,
    refined_sizing,
)

_PASSES = 4
_PLACES_AT_ONCE, _OF_A_KIND = 12, 2  # elements, for each maximum
_TWIN = 0.998  # of a place's value: another of its kind that reaches this would tell nothing new
_ALIKE = 1.15  # the ratio within which two places' sizes and relative errors count as the same
_MARGIN = 1.0  # panel widths from the places that are read to a local model's rim, or the deepest web there
_SEARCHED = 0.85  # of the maximum: from there on, an element is searched between its nodes
_AT_A_SINGULAR_POINT = 0.36 * WINDOW  # so that no element reaches from there to the places that count


class Doubt(NamedTuple):
    """A maximum whose error is too large, and the loads that give it."""

    standing: Standing
    load_case: LoadCase
    shape: str
    response: Response


def _searched(reader: Reader, response: Response, key: str, places: Estimate) -> tuple[Estimate, Floats]:
    """With the highest places' peaks between their nodes, and where those lie."""
    gauge, at = reader.gauges[key], np.pad((places.boxes[:, :2] + places.boxes[:, 2:]) / 2, ((0, 0), (0, 1)))
    high = np.flatnonzero(places.values >= _SEARCHED * places.values.max())
    groups = np.full(len(gauge.material), -1)
    groups[places.elements[high]] = np.arange(len(high))
    peaks = reader.peaks.search(gauge.field, response, groups)
    if gauge.field is reader.peaks.normal_stress:
        peaks = reader.peaks.at_worst_fibre(peaks)
    values = places.values.copy()
    values[high], at[high] = peaks.value, peaks.at
    return places._replace(values=values), at


def _singular_points(reader: Reader, key: str, places: Estimate) -> Floats:
    """The one that each shell element reaches, or NaN."""
    model, found = reader.model, np.full((len(places.elements), 3), np.nan)
    if reader.gauges[key].on == "quads" and len(model.singular_points):
        hot = reader.peaks.hot_sides[model.sides.of_quad[places.elements]]
        own = np.flatnonzero(hot.any(axis=1))
        nodes = model.mesh.points[model.mesh.quads[places.elements[own], hot[own].argmax(axis=1)]]
        found[own] = model.singular_points[KDTree(model.singular_points).query(nodes)[1]]
    return found


class _Contest:
    """The places that may hold one maximum. Each is named by the whole model's element that it lies in."""

    def __init__(self, reader: Reader, doubt: Doubt) -> None:
        self.doubt, self.standing, self._reader = doubt, doubt.standing, reader
        self.key, self._change = doubt.standing.key, 0.0
        self.on = reader.gauges[self.key].on
        self.places, self._at = _searched(reader, doubt.response, self.key, doubt.standing.estimate)
        self._singular = _singular_points(reader, self.key, self.places)
        self._excused = np.zeros(len(reader.gauges[self.key].material), dtype=bool)
        self.core = np.zeros_like(self._excused)  # the elements that the next local model stands in for

    def _kinds(self, rows: Ints) -> Ints:
        """Equal for places of one group of members or plating, that are meshed and stressed alike."""
        model, elements = self._reader.model, self.places.elements[rows]
        if self.on == "lines":
            names = np.array([each.name for each in model.structure.members])[
                model.mesh.line_member[elements]
            ]
        else:
            quads = model.hot_spots.quad[elements] if self.on == "squares" else elements
            names = np.array([part.name for part in model.mesh.parts])[model.mesh.quad_part[quads]]
        measures = np.column_stack(
            [self.places.sizes[rows], self.places.errors[rows] / self.places.values[rows]]
        )
        steps = np.rint(np.log(measures) / np.log(_ALIKE))
        table = np.column_stack([np.unique(names, return_inverse=True)[1], steps])
        return np.unique(table, axis=0, return_inverse=True)[1].ravel()

    def _chosen(self) -> Ints:
        """The contenders to refine. The highest of each kind answer for the rest."""
        places, standing = self.places, self.standing
        rows = np.flatnonzero(contenders(places, standing, lean=True) & ~self._excused[places.elements])
        rows = rows[np.argsort(-places.values[rows], kind="stable")]
        kind, seen, leads = self._kinds(rows), defaultdict[int, list[float]](list), []
        for index, (its, value) in enumerate(zip(kind.tolist(), places.values[rows].tolist(), strict=True)):
            if len(own := seen[its]) < _OF_A_KIND and not (own and value > _TWIN * own[-1]):
                leads.append((len(own), -value - places.errors[rows[index]], index))
                own.append(value)
        taken = [index for *_, index in sorted(leads)[:_PLACES_AT_ONCE]]
        self._excused[places.elements[rows[np.isin(kind, kind[taken])]]] = True
        self._excused[places.elements[rows[taken]]] = False
        return rows[taken]

    def finer(self) -> tuple[Finer, Floats]:
        """What the next local model needs, and the boxes in plan that will be read from it."""
        chosen = self._chosen()
        boxes, sizes, rows = finer_at(self.places.only(chosen), self.standing, lean=True)
        points = self._singular[chosen][~np.isnan(self._singular[chosen, 0])]
        round_points = np.tile(points[:, :2], 2) + 1.2 * WINDOW * np.array([-1, -1, 1, 1])
        size = np.full((len(points), 2), _AT_A_SINGULAR_POINT)
        finer = Finer(
            np.vstack([boxes, round_points]),
            np.vstack([sizes, size]),
            np.vstack([rows, np.column_stack([-points[:, 2], size[:, 0]])]),
        )
        elements = self._reader.model.in_plan[self.on]
        self.core = elements.touching(finer.boxes + np.array([-1, -1, 1, 1]))
        self.core[self.places.elements[chosen]] = True
        self.core &= self._reader.gauges[self.key].material == self.standing.material
        return finer, elements.boxes[self.core]

    def read(self, reader: Reader, response: Response, estimator: Estimator, owner: Ints) -> None:
        """Replaces the core's places by the local model's, whose elements lie in their `owner`s."""
        gauge = reader.gauges[self.key]
        counts = self.core[owner] & (gauge.material == self.standing.material)
        peak = reader.peaks.search(gauge.field, response, np.where(counts, 0, -1))
        top = Maximum(float(peak.value[0]), (0, 0, 0), "", int(peak.element[0]))
        fine, at = _searched(reader, response, self.key, estimator.estimate(self.key, top, counts))
        singular, kept = _singular_points(reader, self.key, fine), ~self.core[self.places.elements]
        self._at, self._singular = (
            np.vstack([self._at[kept], at]),
            np.vstack([self._singular[kept], singular]),
        )
        self.places = self.places.only(kept).joined(fine._replace(elements=owner[fine.elements]))
        self._judge()

    def _judge(self) -> None:
        places, reader = self.places, self._reader
        counted = np.flatnonzero(~self._excused[places.elements])
        best = counted[places.values[counted].argmax()]
        value = float(places.values[best])
        error = bracket(value, places.values[counted], places.errors[counted])
        change = abs(value - self.standing.top.value)
        self.places = after_change(places._replace(error=error), value, change)
        values = np.where(
            np.arange(len(places.values)) == best, value, places.values.clip(0, JUST_UNDER * value)
        )
        top = reader.named(self.key, value, self._at[best], int(places.elements[best]))
        self.standing = self.standing._replace(
            top=top, estimate=self.places._replace(values=values), settled=True
        )


def _windows(model: Model, cores: Floats, margin: float) -> Floats:
    """Round the `cores`, and round any support's footprint that they reach."""
    outwards, webs = np.array([-1, -1, 1, 1]), model.structure.webs
    lines = np.reshape([(*web.point(web.start), *web.point(web.end)) for web in webs], (-1, 4))
    reach = np.full(len(cores), margin)
    for depth in {web.depth for web in webs if web.depth > margin}:
        deep = touching(cores, lines[[web.depth == depth for web in webs]])
        reach[deep] = np.maximum(reach[deep], depth)
    windows = cores + reach[:, None] * outwards
    feet = np.reshape(
        [np.tile(prop.at, 2) + (prop.bearing_length or 0) * outwards for prop in model.structure.props],
        (-1, 4),
    )
    return np.vstack([windows, feet[touching(feet, windows)] + margin / 2 * outwards])


def _solved(local: LocalModel, doubts: Sequence[Doubt]) -> Iterator[Response]:
    for start in range(0, len(doubts), step := local.at_once):
        some = doubts[start : start + step]
        loads = [local.following(each.response) + local.loads([each.load_case], each.shape) for each in some]
        block = local.solve(
            hstack(loads, "csc"), np.array([each.load_case.hull_girder_stress for each in some])
        )
        yield from (block[column] for column in range(len(some)))


def settle(
    reader: Reader, sizing: Sizing, doubts: Sequence[Doubt], progress: Callable[[str], None]
) -> tuple[list[Standing], bool]:
    """Each doubt's standing in the end, and whether the memory sufficed. `sizing` is the whole model's."""
    whole, watch = reader.model, reader.model.watch
    margin = _MARGIN * Panels(whole.structure).typical
    with watch("estimate"):
        contests = [_Contest(reader, doubt) for doubt in doubts]
    for _ in range(_PASSES):
        if not (open_ones := [each for each in contests if each.standing.too_large]):
            break
        progress("Solving local models")
        with watch("mesh"):
            finer, cores = zip(*(each.finer() for each in open_ones), strict=True)
            sizing = refined_sizing(sizing, finer, (each.key for each in open_ones))
            windows = _windows(whole, np.vstack(cores), margin)
        try:
            local = build_local_model(whole, sizing, windows)
            _ = local.system
        except TooLargeError:
            return [each.standing for each in contests], False
        with watch("read"):
            its_reader, owners = (
                Reader(local),
                {on: local.in_whole(on) for on in {each.on for each in open_ones}},
            )
        by_response = defaultdict[int, list[_Contest]](list)
        for each in open_ones:
            by_response[id(each.doubt.response)].append(each)
        responses = _solved(local, [own[0].doubt for own in by_response.values()])
        for own, response in zip(by_response.values(), responses, strict=True):
            with watch("estimate"):
                estimator = Estimator(its_reader, response, lean=True)
                for each in own:
                    each.read(its_reader, response, estimator, owners[each.on])
        local.release()
    return [each.standing for each in contests], True
