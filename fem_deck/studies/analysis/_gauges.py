"""What is read in a model. Runs, sweeps, envelopes and refinement all work from this table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.case.deck import Material
from fem_deck.fem.model import Field, PeakFinder, Peaks, Response, Sums, linear_map, magnitude
from fem_deck.fem.recovery import membrane_von_mises, stiffener_fibres, surface_von_mises
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import Member, Structure
from fem_deck.studies.analysis._shaped_members import edge_stress
from fem_deck.studies.criteria import (
    DEFLECTION_LIMIT,
    HOT_MEMBRANE,
    HOT_SURFACE,
    MEMBER_NORMAL,
    MEMBER_SURFACE,
    MEMBRANE,
    OPENING_EDGE,
    PLATE_SURFACE,
    SHEAR,
    TIPPING,
)

DEFLECTION, PLATE_STRESS, MEMBER_STRESS = MAIN_MAXIMA = (
    "max_deflection_mm",
    "max_plate_von_mises_MPa",
    "max_member_stress_MPa",
)
(
    MEMBRANE_STRESS,
    WEB_SHEAR,
    BULKHEAD_STRESS,
    HOT_MEMBRANE_STRESS,
    HOT_SURFACE_STRESS,
    MEMBER_SURFACE_STRESS,
    MEMBRANE_BELOW_DECK,
    OPENING_STRESS,
) = OTHER_MAXIMA = (
    "plate_membrane_MPa",
    "web_shear_MPa",
    "bulkhead_von_mises_MPa",
    "hot_spot_membrane_MPa",
    "hot_spot_surface_MPa",
    "member_surface_MPa",
    "below_deck_membrane_MPa",
    "opening_edge_MPa",
)
HOT_SPOT_STRESSES = HOT_MEMBRANE_STRESS, HOT_SURFACE_STRESS
MEMBER_DEFLECTION, PILLAR_STRESS, BEARING_STRESS = "member_deflection_mm", "pillar_MPa", "bearing_MPa"
STIFFENER_STRESS = "stiffener_MPa"


@dataclass(frozen=True, eq=False)
class Gauge:
    """A field, in those of its elements that one criterion limits."""

    criterion: str
    field: Field
    on: Literal[
        "quads", "lines", "squares", "pillars", "bearings", "fibres", "items", "deck"
    ]  # what the elements are
    material: Ints  # of each element, among `materials_of` the structure; -1 where it does not count

    def peaks(self, sums: Sums, load_cases: Sequence[LoadCase], groups: Ints) -> Peaks:
        """`load_cases` are those of the sums, for a gauge that needs more than the response."""
        return self.field.peaks(sums, groups)

    def at_nodes(self, responses: Response, load_cases: Sequence[LoadCase], nodes: Ints) -> Floats:
        return self.field.at_nodes(responses, nodes)


def materials_of(structure: Structure, *more: Material) -> list[Material]:
    pillars = (prop.material or Material() for prop in structure.props if prop.area)
    zones, webs = ([part.material for part in parts] for parts in (structure.zones, structure.webs))
    return list(dict.fromkeys([*zones, *webs, *pillars, *more]))


def _over_areas(structure: Structure, props: list[int], areas: list[float], depths: list[float]) -> Field:
    """Some props' forces, each over an area."""
    rows = len(structure.supports) + np.array(props, dtype=int)
    return Field(
        lambda r, at: r.reaction[:, rows[at], 2:3] / np.array(areas)[at, None],
        magnitude,
        np.arange(len(props))[:, None],
        np.array([(*structure.props[i].at, 0.0 - depth) for i, depth in zip(props, depths, strict=True)]),
    )


def _pillars(find: PeakFinder, materials: list[Material]) -> Gauge:
    structure = find.model.structure
    pillars = {i: prop for i, prop in enumerate(structure.props) if prop.area}
    areas = [prop.share / prop.stress_per_force for prop in pillars.values()]
    field = _over_areas(structure, list(pillars), areas, [0.0] * len(pillars))
    material = [materials.index(prop.material or Material()) for prop in pillars.values()]
    return Gauge(MEMBER_NORMAL, field, "pillars", np.array(material, dtype=int))


def bearing_webs(structure: Structure) -> dict[int, Member]:
    """For each prop whose footprint lies on members' webs, the one of the weakest material."""
    members, found = structure.members, {}
    for index, prop in enumerate(structure.props):
        webs = [members[seat.web] for seat in prop.seats if seat.web < len(members)]
        if webs and prop.bears_on_footprint:
            found[index] = min(webs, key=lambda member: member.material.yield_stress)
    return found


def _bearings(find: PeakFinder, materials: list[Material]) -> Gauge:
    """The direct stress on the webs' and stiffeners' feet. Hogging would lower it as a von Mises stress."""
    structure = find.model.structure
    webs = bearing_webs(structure)
    areas = [sum(seat.area for seat in structure.props[index].seats) for index in webs]
    field = _over_areas(structure, list(webs), areas, [web.depth for web in webs.values()])
    material = [materials.index(web.material) for web in webs.values()]
    return Gauge(HOT_MEMBRANE, field, "bearings", np.array(material, dtype=int))


def _stiffeners(find: PeakFinder, of_quad: Ints) -> Gauge:
    fibres = stiffener_fibres(find.mesh, find.model.sides)
    field = Field(
        lambda r, at: linear_map(fibres.from_stress, r.stress, at)[..., None],
        magnitude,
        np.arange(len(fibres.quad))[:, None],
        fibres.at,
    )
    return Gauge(MEMBER_NORMAL, field, "fibres", of_quad[fibres.quad])


def _tipping(structure: Structure) -> Gauge:
    """Zero while the deck stands. Then one, plus the force that would hold it down as a share of its load."""

    def states(responses: Response, nodes: Ints | slice) -> Floats:
        pull, load = responses.hold_down, np.linalg.norm(responses.applied[:, :3], axis=1)
        return np.where(pull > 0, 1 + pull / np.maximum(load, pull).clip(1.0), 0)[:, None, None][:, nodes]

    centre = np.array([[*structure.plating.centroid.coords[0], 0]])
    field = Field(states, lambda ratio: ratio[..., 0], np.zeros((1, 1), dtype=int), centre)
    return Gauge(TIPPING.key, field, "deck", np.zeros(1, dtype=int))


def find_gauges(find: PeakFinder, materials: list[Material]) -> dict[str, Gauge]:
    """Those that the model has, by name."""
    model, mesh = find.model, find.mesh
    of_quad = np.array([materials.index(part.material) for part in mesh.parts])[mesh.quad_part]
    of_line = np.array([materials.index(m.material) for m in model.structure.members], int)[mesh.line_member]
    plating, bulkheads = mesh.of_kind("plate"), mesh.of_kind("bulkhead")
    collars = np.isin(np.arange(len(mesh.quads)), mesh.collars)
    surface, membrane = find.in_shells[surface_von_mises], find.in_shells[membrane_von_mises]

    def in_quads(criterion: str, field: Field, quads: Bools) -> Gauge:
        return Gauge(criterion, field, "quads", np.where(quads & model.has_shells, of_quad, -1))

    def in_squares(criterion: str, nodal: Field) -> Gauge:
        return Gauge(criterion, find.in_squares[nodal.measure], "squares", of_quad[model.hot_spots.quad])

    gauges = {
        DEFLECTION: in_quads(DEFLECTION_LIMIT, find.plate_sag, plating),
        PLATE_STRESS: in_quads(PLATE_SURFACE, surface, plating),
        MEMBER_STRESS: Gauge(MEMBER_NORMAL, find.normal_stress, "lines", of_line),
        MEMBRANE_STRESS: in_quads(MEMBRANE, membrane, plating),
        WEB_SHEAR: Gauge(SHEAR, find.web_shear, "lines", of_line),
        BULKHEAD_STRESS: in_quads(PLATE_SURFACE, surface, bulkheads),
        HOT_MEMBRANE_STRESS: in_squares(HOT_MEMBRANE, membrane),
        HOT_SURFACE_STRESS: in_squares(HOT_SURFACE, surface),
        MEMBER_SURFACE_STRESS: in_quads(MEMBER_SURFACE, surface, ~plating & ~bulkheads & ~collars),
        MEMBRANE_BELOW_DECK: in_quads(MEMBRANE, membrane, ~plating & ~collars),
        OPENING_STRESS: in_quads(OPENING_EDGE, edge_stress(find), collars),
        MEMBER_DEFLECTION if model.has_shells else DEFLECTION: Gauge(
            DEFLECTION_LIMIT, find.member_sag, "lines", of_line
        ),
        PILLAR_STRESS: _pillars(find, materials),
        BEARING_STRESS: _bearings(find, materials),
    }
    if model.has_shells and any(part.runs >= 0 for part in mesh.parts):
        gauges[STIFFENER_STRESS] = _stiffeners(find, of_quad)
    if not model.linear:
        gauges[TIPPING.key] = _tipping(model.structure)
    return {name: gauge for name, gauge in gauges.items() if (gauge.material >= 0).any()}
