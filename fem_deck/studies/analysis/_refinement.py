"""Decides from the error estimates where a mesh is refined."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Bools, Floats
from fem_deck.fem.model import Response
from fem_deck.fem.recovery import WINDOW
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis._error_estimates import JUST_UNDER, NEAR, Estimate, Estimator
from fem_deck.studies.analysis._gauges import (
    BULKHEAD_STRESS,
    DEFLECTION,
    HOT_SPOT_STRESSES,
    MAIN_MAXIMA,
    MEMBER_STRESS,
    MEMBRANE_STRESS,
    PLATE_STRESS,
    WEB_SHEAR,
)
from fem_deck.studies.analysis._point_supports import mesh_dependent_give
from fem_deck.studies.analysis._readings import Maximum, Reader
from fem_deck.studies.criteria import Criterion

_AIM = 0.6  # of the allowed error, so that one pass is usually enough
_LEAST_STEP, _GREATEST_STEP = 0.7, 0.15  # of an element's size
_LEFT_OF_CHANGE = 0.5  # at a junction, where refining removes only part of the error
_OF_HEADROOM = 0.8  # an estimate can be a little low
_FAR_FROM_DECIDING = 0.75  # which leaves room for a dynamic limit's being a quarter higher
_SMALLEST = 2.0  # mm
# On a lean mesh a pass costs more than a few places do, so each takes in what the next might ask for.
_RIVALS = 0.03  # below the maximum, which may itself fall when it is refined
_OF_GAP = 0.5  # a rival's error may be larger by this share of its way to the maximum
# Below this share of the largest stress a lesser one is of little interest, unless it could govern.
_RELEVANT = {WEB_SHEAR: 0.3, MEMBRANE_STRESS: 0.5, BULKHEAD_STRESS: 0.6} | dict.fromkeys(
    HOT_SPOT_STRESSES, 0.8
)


class Finer(NamedTuple):
    """What is to be added to a `Sizing`."""

    boxes: Floats
    sizes: Floats
    rows: Floats


class Standing(NamedTuple):
    """One maximum in one material, with its error and the error that it is allowed."""

    key: str
    material: int
    top: Maximum
    limit: float
    estimate: Estimate
    allowance: Callable[[Maximum, float], float]  # from the maximum and its error, as they are now
    settled: bool = False  # in a local model

    @property
    def allowed(self) -> float:
        return self.allowance(self.top, self.estimate.error)

    @property
    def too_large(self) -> bool:
        return self.estimate.error > self.allowed > 0


class Assessment(NamedTuple):
    errors: dict[str, float]  # by maximum, in its own unit
    standings: list[Standing]
    unsettled: tuple[str, ...]  # by their changes when the mesh was halved


class Aim(NamedTuple):
    criteria: Mapping[str, Criterion]
    tolerance: float
    strict: bool  # else a lesser stress that is too low to govern is left with whatever error it has
    lean: bool  # the mesh is fine only where a maximum can lie
    verdict_only: bool = False  # nothing is reported of the stresses that can neither govern nor fail


class _Peak(NamedTuple):
    key: str
    material: int
    top: Maximum
    limit: float


def _peaks(reader: Reader, response: Response, keys: Iterable[str], aim: Aim) -> Iterator[_Peak]:
    """Each maximum in each material: the weaker one can govern with the lesser stress."""
    for key in keys:
        gauge = reader.gauges[key]
        for index in np.flatnonzero(np.bincount(gauge.material + 1)[1:]).tolist():
            limits = (
                aim.criteria[gauge.criterion].limit(reader.materials[index], kind) for kind in (False, True)
            )
            yield _Peak(key, index, reader.maximum(response, key, index), min(limits))


def _for_the_reader(peak: _Peak, error: float, largest: float, aim: Aim) -> float:
    """The error allowed in a reported maximum: the tolerance of itself, or of the `largest` stress."""
    value = abs(peak.top.value)
    if peak.key == MEMBER_STRESS:  # members that carry next to nothing are not worth a mesh
        return aim.tolerance * max(value, 0.02 * largest)
    if peak.key in MAIN_MAXIMA:
        return aim.tolerance * value
    relevant = peak.key in _RELEVANT and (aim.strict or value + error >= _RELEVANT[peak.key] * largest)
    return aim.tolerance * max(value, largest) if relevant else np.inf


def _for_the_verdict(peak: _Peak, governing: float, aim: Aim) -> float:
    """The error allowed in any peak: too little for it to overtake the `governing` utilisation unseen."""
    if np.isinf(peak.limit):
        return np.inf
    level = governing * peak.limit
    return max(aim.tolerance * level, _OF_HEADROOM * (level - abs(peak.top.value)))


def _allowed(
    peak: _Peak, governing: float, largest: float | None, aim: Aim, top: Maximum, error: float
) -> float:
    """`largest` is None for a peak that is not reported."""
    peak = peak._replace(top=top)
    for_the_reader = np.inf if largest is None else _for_the_reader(peak, error, largest, aim)
    return min(_for_the_verdict(peak, governing, aim), for_the_reader)


def after_change(estimate: Estimate, top: float, change: float) -> Estimate:
    """At a junction, part of the maximum's `change` in the last refinement is still to come."""
    orders = estimate.orders[(estimate.values >= NEAR * top) & (estimate.values + estimate.errors >= top)]
    if orders.min(initial=2) == 1 and _LEFT_OF_CHANGE * change > estimate.error > 0:
        factor = _LEFT_OF_CHANGE * change / estimate.error
        return estimate._replace(error=factor * estimate.error, errors=factor * estimate.errors)
    return estimate


def errors_of(
    maxima: Mapping[str, Maximum], standings: Iterable[Standing], least: Mapping[str, float]
) -> dict[str, float]:
    """Of each maximum, from those in each material."""
    errors = {key: least.get(key, 0.0) for key in maxima}
    for key, _, top, _, estimate, *_ in standings:
        errors[key] = max(errors[key], abs(top.value) + estimate.error - abs(maxima[key].value))
    if deflection := abs(maxima[DEFLECTION].value):  # an error in stiffness is one in every stress too
        share = errors[DEFLECTION] / deflection
        errors = {key: max(error, share * abs(maxima[key].value)) for key, error in errors.items()}
    return errors


def assess(
    reader: Reader,
    response: Response,
    maxima: dict[str, Maximum],
    aim: Aim,
    changes: Mapping[str, float],
    on_halving: Mapping[str, float],
) -> Assessment:
    """`changes` are the maxima's since the previous mesh, and `on_halving` those from the last halving."""
    estimator, peaks = Estimator(reader, response, aim.lean), list(_peaks(reader, response, maxima, aim))
    largest = max((maxima[key].value for key in (PLATE_STRESS, MEMBER_STRESS) if key in maxima), default=0.0)
    governing = max(abs(each.top.value) / each.limit for each in peaks)
    standings, unsettled = [], []
    for peak in peaks:
        key, top = peak.key, peak.top
        estimate = estimator.estimate(key, top, reader.gauges[key].material == peak.material)
        allowance = partial(_allowed, peak, governing, largest if top == maxima[key] else None, aim)
        if top == maxima[key]:
            estimate = after_change(estimate, abs(top.value), changes.get(key, 0.0))
            if on_halving.get(key, 0.0) > allowance(top, estimate.error) > 0:
                unsettled.append(key)
        standings.append(Standing(*peak, estimate, allowance))
    give = max([on_halving.get(DEFLECTION, 0.0), *mesh_dependent_give(reader.model, response).values()])
    return Assessment(
        errors_of(maxima, standings, {**on_halving, DEFLECTION: give}), standings, tuple(unsettled)
    )


def _up_to(level: float, allowance: Callable[[Maximum, float], float], top: Maximum, error: float) -> float:
    return max(allowance(top, error), level - abs(top.value))


def for_the_verdict_only(assessments: Sequence[Assessment]) -> list[Assessment]:
    """A stress that stays well under both its limit and the largest utilisation of all needs no more."""
    ratios = (abs(each.top.value) / each.limit for own in assessments for each in own.standings)
    level = _FAR_FROM_DECIDING * min(max(ratios), 1)

    def eased(each: Standing) -> Standing:
        if each.key == DEFLECTION:  # whose error is one in every stress too
            return each
        return each._replace(allowance=partial(_up_to, level * each.limit, each.allowance))

    return [own._replace(standings=list(map(eased, own.standings))) for own in assessments]


def _aims(places: Estimate, standing: Standing, lean: bool) -> Floats:
    return _AIM * standing.allowed + lean * _OF_GAP * (abs(standing.top.value) - places.values).clip(0)


def contenders(places: Estimate, standing: Standing, lean: bool) -> Bools:
    """The places whose errors keep the maximum in doubt."""
    top = abs(standing.top.value)
    near = (places.values >= NEAR * top) & (places.values + places.errors >= (1 - lean * _RIVALS) * top)
    return near & (places.errors > _aims(places, standing, lean))


def finer_at(places: Estimate, standing: Standing, lean: bool) -> Finer:
    """What should bring the errors of all `places` within the aim."""
    step = (_aims(places, standing, lean) / places.errors) ** (1 / places.orders)
    step = step.clip(_GREATEST_STEP, _LEAST_STEP)
    sizes = (places.sizes * step[:, None]).clip(_SMALLEST)
    depths, heights = places.rows.T
    rows = np.column_stack([depths, (heights * step).clip(_SMALLEST)])[heights < np.inf]
    if standing.key == BULKHEAD_STRESS:
        rows = np.vstack([rows, (-standing.top.at[2], min(float(sizes.min(initial=np.inf)), WINDOW / 3))])
        sizes = sizes.clip(None, WINDOW)
    return Finer(places.boxes, sizes, rows)


def refined_sizing(sizing: Sizing, finer: Iterable[Finer], keys: Iterable[str]) -> Sizing:
    """`keys` are the maxima that ask for it."""
    boxes, sizes, rows = (np.vstack(each) for each in zip(*finer, strict=True))
    # A member's stress at a junction depends on the rows in its web and flange too.
    web = sizing.web * (_LEAST_STEP if {MEMBER_STRESS, *HOT_SPOT_STRESSES} & set(keys) else 1)
    return replace(sizing.refined(boxes, sizes), web=web, rows=np.vstack([sizing.rows, rows]))


def upper_bounds(
    reader: Reader, standings: Sequence[Standing], tolerance: float, lean: bool
) -> dict[str, Floats]:
    """For the elements of each stress's gauge: the value as settled, and on a `lean` mesh its error too.

    None passes a maximum that is known to the tolerance, nor takes the governing utilisation's place.
    """
    governing = max(abs(each.top.value) / each.limit for each in standings)
    bounds: dict[str, Floats] = {}
    settled = {each.key for each in standings if each.settled}
    for key, _, top, limit, places, *_ in standings:
        if key != DEFLECTION and len(places.values) and np.isfinite(limit) and (lean or key in settled):
            ceiling = min(
                top.value + places.error * (places.error > tolerance * top.value), governing * limit
            )
            own = bounds.setdefault(key, np.zeros(len(reader.gauges[key].material)))
            np.maximum.at(
                own, places.elements, (places.values + lean * places.errors).clip(0, JUST_UNDER * ceiling)
            )
            np.maximum.at(own, places.elements[places.values.argmax()], top.value)
    return bounds
