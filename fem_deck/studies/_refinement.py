"""Decides from the error estimates where a mesh is refined."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats
from fem_deck.fem._hot_spots import WINDOW
from fem_deck.fem._model import Response
from fem_deck.structure._sizing import Sizing
from fem_deck.studies._error_estimates import Estimator
from fem_deck.studies._readings import (
    BULKHEAD_STRESS,
    DEFLECTION,
    MAIN_MAXIMA,
    MEMBER_STRESS,
    MEMBRANE_STRESS,
    PLATE_STRESS,
    WEB_SHEAR,
    Maximum,
    Reader,
)

_AIM = 0.6  # of the allowed error, so that one pass is usually enough
_LEAST_STEP, _GREATEST_STEP = 0.7, 0.15  # of an element's size
_LEFT_OF_CHANGE = 0.5  # at a junction, where refining removes only part of the error
_HOT_SPOTS = "hot spots"
_SMALLEST = 2.0  # mm
# Below this share of the largest stress a lesser one hardly governs, even in a weaker steel.
_RELEVANT = {WEB_SHEAR: 0.3, MEMBRANE_STRESS: 0.5, BULKHEAD_STRESS: 0.6}
_GOVERNING = 0.8  # of the largest stress, for a hot spot to be resolved


class Assessment(NamedTuple):
    errors: dict[str, float]  # by maximum, in its own unit
    too_large: tuple[str, ...]
    boxes: Floats
    sizes: Floats
    rows: Floats  # see `Sizing`


def assess(
    reader: Reader,
    response: Response,
    maxima: dict[str, Maximum],
    tolerance: float,
    strict: bool = False,
    before: dict[str, Maximum] | None = None,
) -> Assessment:
    """A main maximum is held to `tolerance` of itself, and a lesser stress to that of the largest stress.

    Unless `strict`, a lesser stress that is too low to govern is left with whatever error it has. `before`
    holds the maxima of the previous, coarser mesh.
    """
    estimator = Estimator(reader, response)
    largest = max((maxima[key].value for key in (PLATE_STRESS, MEMBER_STRESS) if key in maxima), default=0.0)
    errors, too_large, rows = {}, [], []
    boxes: list[Floats] = [np.zeros((0, 4))]
    sizes: list[Floats] = [np.zeros((0, 2))]
    for key, top in maxima.items():
        estimate = estimator.estimate(key, top)
        change = abs(top.value - before[key].value) if before else 0.0
        if estimate.orders.min(initial=2) == 1 and _LEFT_OF_CHANGE * change > estimate.error > 0:
            factor = _LEFT_OF_CHANGE * change / estimate.error
            estimate = estimate._replace(error=factor * estimate.error, errors=factor * estimate.errors)
        errors[key] = estimate.error
        allowed = tolerance * (abs(top.value) if key in MAIN_MAXIMA else max(top.value, largest))
        if key not in MAIN_MAXIMA and not strict and top.value + estimate.error < _RELEVANT[key] * largest:
            continue
        if key == MEMBER_STRESS:  # members that carry next to nothing are not worth a mesh
            allowed = max(allowed, 0.02 * tolerance * largest)
        if estimate.error > allowed > 0:
            too_large.append(key)
            over = estimate.errors > _AIM * allowed
            step = (_AIM * allowed / estimate.errors[over]) ** (1 / estimate.orders[over])
            boxes.append(estimate.boxes[over])
            sizes.append(
                (estimate.sizes[over] * step.clip(_GREATEST_STEP, _LEAST_STEP)[:, None]).clip(_SMALLEST)
            )
            if key == BULKHEAD_STRESS:
                rows.append((-top.at[2], min(float(sizes[-1].min(initial=np.inf)), WINDOW / 3)))
                sizes[-1] = sizes[-1].clip(None, WINDOW)
    if deflection := abs(maxima[DEFLECTION].value):  # an error in stiffness is one in every stress too
        errors = {
            key: max(error, errors[DEFLECTION] / deflection * abs(maxima[key].value))
            for key, error in errors.items()
        }
    if len(spots := estimator.coarse_hot_spots(_GOVERNING * largest)):
        too_large.append(_HOT_SPOTS)
        boxes.append(np.tile(spots, 2))
        sizes.append(np.full((len(spots), 2), WINDOW / 2))
    return Assessment(errors, tuple(too_large), np.vstack(boxes), np.vstack(sizes), np.reshape(rows, (-1, 2)))


def refined_sizing(sizing: Sizing, assessments: list[Assessment]) -> Sizing:
    sizing = sizing.refined(
        np.vstack([a.boxes for a in assessments]), np.vstack([a.sizes for a in assessments])
    )
    # A member's stress at a junction depends on the rows in its web too.
    deeper = any({MEMBER_STRESS, _HOT_SPOTS} & set(a.too_large) for a in assessments)
    web = sizing.web * (_LEAST_STEP if deeper else 1)
    return replace(sizing, web=web, rows=np.vstack([sizing.rows, *(a.rows for a in assessments)]))
