"""Whether a result can be trusted: its equilibrium, and the limits of linear theory."""

from collections.abc import Iterator

import numpy as np

from fem_deck.fem.model import Model, PanelSag, Response
from fem_deck.studies.analysis._analysis import Result
from fem_deck.studies.analysis._gauges import BULKHEAD_STRESS, DEFLECTION, MEMBER_STRESS, PLATE_STRESS
from fem_deck.studies.analysis._lifting import lifting_warnings
from fem_deck.studies.analysis._point_supports import mesh_dependent_give
from fem_deck.studies.analysis._readings import NOTHING, Maximum
from fem_deck.studies.analysis._uplift import Uplift

EQUILIBRIUM_TOLERANCE = 1e-6
LINEAR_SAG = 0.5  # of the plating's thickness
_FEW_NODES = 0.2  # of all; more are worth measuring once for every result
_NOTABLE_GIVE = 0.01  # of the largest deflection


def imbalance(model: Model, response: Response) -> tuple[float, float]:
    """What is left of load plus reaction, in force and in moment, as fractions of the load."""
    x0, y0, x1, y1 = model.structure.plating.bounds
    lever = np.hypot(x1 - x0, y1 - y0)
    left = response.applied + response.reaction.sum(axis=0)
    force, moment = np.linalg.norm(left.reshape(2, 3), axis=1) / (1, lever) / max(response.gross_load(), 1.0)
    return float(force), float(moment)


def _nearest_to_yield(result: Result, key: str) -> Iterator[tuple[Maximum, float]]:
    """With their yield stresses: the reported maximum, and the largest in each weaker material.

    The first may be a local model's, and so is not read again from the whole mesh.
    """
    reader, top = result.reader, result.maxima.get(key)
    if top is None or top.element < 0:
        return
    of_element = reader.gauges[key].material
    own = reader.materials[of_element[top.element]].yield_stress
    yield top, own
    for index, material in enumerate(reader.materials):
        if material.yield_stress < min(own, top.value) and index in of_element:
            yield reader.maximum(result.response, key, index), material.yield_stress


def _past_yield(result: Result) -> list[str]:
    found = []
    for what, keys in (("plate", (PLATE_STRESS, BULKHEAD_STRESS)), ("member", (MEMBER_STRESS,))):
        past = [row for key in keys for row in _nearest_to_yield(result, key) if row[0].value > row[1]]
        if past:
            top, limit = max(past, key=lambda row: row[0].value / row[1])
            found.append(
                f"{what} stress of {top.value:.0f} MPa at x = {top.at[0]:.0f}, y = {round(top.at[1])} "
                f"is past yield ({limit:g} MPa), where linear theory no longer holds"
            )
    return found


def may_sag_far(model: Model, deflection: float) -> bool:
    """Whether a largest `deflection` makes the panels' own sag worth measuring."""
    return model.has_shells and abs(deflection) > LINEAR_SAG * min(z.thickness for z in model.structure.zones)


def _where_it_may_sag(result: Result) -> PanelSag:
    """As a rule only the plating under the wheels moves far enough from what carries it."""
    model, structure = result.model, result.model.structure
    moved = np.abs(result.response.motion[:, 2])
    if not model.linear or any(each.stiffness is not None for each in structure.supports):
        return model.panel_sag
    least = LINEAR_SAG * min(zone.thickness for zone in structure.zones)
    far = moved + moved[model.mesh.lines].max(initial=0) > least
    return PanelSag(structure, model.atlas, far) if far.mean() < _FEW_NODES else model.panel_sag


def _large_deflection(result: Result) -> list[str]:
    if not may_sag_far(result.model, result.maxima[DEFLECTION].value):
        return []
    sag, thickness = _where_it_may_sag(result).deepest(result.response.motion)
    if sag <= LINEAR_SAG * thickness:
        return []
    return [
        f"plate deflection of {sag:.2f} mm across a panel is past half its thickness of "
        f"{thickness:g} mm; linear theory leaves out the membrane action that sets in"
    ]


def horizontal_load_left_out(model: Model, response: Response) -> list[str]:
    force = float(np.hypot(*response.applied[:2]))
    if model.has_shells or force <= EQUILIBRIUM_TOLERANCE * max(response.gross_load(), 1.0):
        return []
    return [
        f"horizontal load of {force / 1e3:.4g} kN is asked for, and a grillage applies 0 kN to its members"
    ]


def _on_bare_plating(result: Result) -> list[str]:
    largest = abs(result.maxima[DEFLECTION].value)
    name, give = max(
        mesh_dependent_give(result.model, result.response).items(), key=lambda row: row[1], default=("", 0.0)
    )
    if give <= max(_NOTABLE_GIVE * largest, NOTHING):
        return []
    return [
        f"{name!r} bears on the plating alone, at one point, so the deflection depends on the mesh by about "
        f"{100 * give / largest:.0f} % however fine that is; give it a bearing_length"
    ]


def result_warnings(result: Result) -> list[str]:
    found = _past_yield(result) + _large_deflection(result) + _on_bare_plating(result)
    found += lifting_warnings(result.model, result.response)
    found += Uplift(result.model).warnings(result.response)
    found += horizontal_load_left_out(result.model, result.response)
    if (error := max(imbalance(result.model, result.response))) > EQUILIBRIUM_TOLERANCE:
        found.insert(
            0,
            f"loads and reactions are out of equilibrium by {error:.1e} of the load: do not use this result",
        )
    return found
