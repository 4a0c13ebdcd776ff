"""Solves one site: widens its region until the rest is linear, and refines its mesh until the set settles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck._memory import TooLargeError, memory_at_hand
from fem_deck._stopwatch import Stopwatch
from fem_deck.case.deck import Hardening
from fem_deck.case.document import Case
from fem_deck.fem.model import Model
from fem_deck.fem.nonlinear import Gauge, Path, Region, cheapest_region, load_and_unload, slivers
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import Mesh
from fem_deck.studies.analysis import Panels, Progress, build_model
from fem_deck.studies.permanent_set._curves import part_curves
from fem_deck.studies.permanent_set._dents import Dent, Ruler, sink_at
from fem_deck.studies.permanent_set._needs import FORESIGHT, Needs, not_linear
from fem_deck.studies.permanent_set._sites import Site

_COARSEST, _FINER, _MOST_MESHES = 1.8, 1.5, 4  # the first scale of the elements' sizes, and each step
_ORDER, _SLOWEST_ORDER = 1.5, 0.7  # of the error in those sizes; hinges that do not harden give the slowest
_SMALLEST_SET = 0.05  # of the thickness; a smaller set is held to the error that is allowed for this one
_MOST_WIDENINGS = 4  # after which the whole deck is nonlinear


class Fields(NamedTuple):
    """The site's own part of the nonlinear region."""

    points: Floats
    quads: Ints
    is_plating: Bools
    loaded: Floats  # (points, 3): displacements under the greatest load that was carried
    left: Floats | None
    plastic_strain: Floats  # of each quad
    stress_left: Floats  # likewise


@dataclass(frozen=True)
class Outcome:
    """Of one site under one pressure shape. Movements are downwards, in mm."""

    failure: str
    curve: Floats  # (states, 2): the share of the load, and the movement where that is greatest
    linear_peak: float  # the greatest movement by linear theory, on the same mesh
    dents: list[Dent]
    asked: Floats  # (3, points): the movement there under load, by linear theory, and what stays
    fields: Fields
    unknowns: int  # in the nonlinear region
    set_error: float = 0.0  # estimated
    converged: bool = False

    @property
    def carried(self) -> float:
        return float(self.curve[:, 0].max())

    @property
    def peak(self) -> float:
        return float(self.curve[self.curve[:, 0].argmax(), 1])

    @property
    def depth(self) -> float:
        return self.dents[0].depth if self.dents else 0.0


class Problem(NamedTuple):
    case: Case
    structure: Structure
    panels: Panels
    tolerance: float  # of the set
    watch: Stopwatch
    rough: bool  # one coarse mesh must do


def initial_stress(model: Model, load_case: LoadCase) -> Floats:
    """Of each quad, along x."""
    stress = load_case.hull_girder_stress
    return stress * model.hull_girder.in_quads if stress else np.zeros(len(model.mesh.quads))


def _fields(mesh: Mesh, chosen: Bools, path: Path) -> Fields:
    nodes, quads = np.unique(mesh.quads[chosen], return_inverse=True)
    return Fields(
        mesh.points[nodes],
        quads.reshape(-1, 9),
        mesh.of_kind("plate")[chosen],
        path.loaded[nodes, :3],
        None if path.left is None else path.left[nodes, :3],
        path.plastic_strain[chosen],
        path.stress_left[chosen],
    )


def _outcome(
    site: Site, model: Model, ruler: Ruler, region: Region, own: Bools, path: Path, asked: Floats
) -> Outcome:
    mesh = model.mesh
    nodes = np.unique(mesh.quads[own & mesh.of_kind("plate")])
    deepest = nodes[np.abs(path.loaded[nodes, 2]).argmax()]
    left: Floats = np.zeros(len(asked))
    dents = []
    if path.left is not None and path.plastic_strain.any():
        near = np.unique(mesh.quads[own & region.inside & mesh.of_kind("plate")])
        centres = np.reshape([site.layout.patches[each].at for each in site.own], (-1, 2))
        dents = ruler.dents(path.left, np.vstack([mesh.points[near, :2], centres]))
        left = sink_at(model, path.left, asked)
    return Outcome(
        path.failure,
        np.column_stack([path.factors, -path.displacements[:, deepest, 2]]) + 0.0,
        -float(path.linear[nodes[np.abs(path.linear[nodes, 2]).argmax()], 2]),
        dents,
        np.array([sink_at(model, path.loaded, asked), sink_at(model, path.linear, asked), left]),
        _fields(mesh, own & region.inside, path),
        region.unknowns,
    )


def _region(model: Model, needed: Bools, curves: Sequence[Hardening]) -> Region:
    (inside, size), at_hand = cheapest_region(model.mesh, needed), memory_at_hand()
    if size > at_hand:
        cause = (
            f"{inside.sum():,} elements are not linear, which would need {size / 1e9:.1f} GB of memory, "
            f"but {at_hand / 1e9:.1f} GB is at hand; use a part of the deck"
        )
        raise TooLargeError([("deck", cause)])
    return Region(model, inside & ~slivers(model.mesh), curves)


def _on_mesh(
    problem: Problem,
    site: Site,
    model: Model,
    needs: Needs,
    shapes: Sequence[str],
    asked: Floats,
    say: Progress,
) -> tuple[dict[str, Outcome], Needs]:
    mesh, load_case, watch = model.mesh, site.layout.load_case, problem.watch
    curves, owners = (
        part_curves(problem.case.material, mesh),
        site.layout.owners(mesh.points[mesh.quads[:, 8]]),
    )
    gauge, ruler = Gauge(mesh, curves), Ruler(model, problem.panels)
    stress, own = initial_stress(model, load_case), owners == site.index
    outcomes, region, widenings = {}, None, 0
    while shape := next((each for each in shapes if each not in outcomes), None):
        with watch("condense"):
            region = region or _region(model, needs.covers(mesh) | (widenings > _MOST_WIDENINGS), curves)
            loading = region.loading(model.loads([load_case], shape).toarray()[:, 0], stress)
        with watch("iterate"):
            linear = gauge(region.motion(loading.linear, loading, 1.0), stress)
            elastic = 1 / linear.surface[region.inside].max(initial=1e-9)
            path = load_and_unload(region, loading, elastic, _teller(say, shape))
        with watch("read"):
            demands = gauge(path.loaded, path.carried * stress)
            if (not_linear(site, mesh, owners, demands) & ~region.inside).any():
                needs = needs.widened(site, mesh, not_linear(site, mesh, owners, demands, FORESIGHT))
                region, widenings = None, widenings + 1
                continue
            outcomes[shape] = _outcome(site, model, ruler, region, own, path, asked)
            yielding = path.plastic_strain > 0
            needs = needs.refined(site, model, yielding & own, yielding & (demands.membrane > 1))
    return outcomes, needs


def _teller(say: Progress, shape: str) -> Callable[[float], None]:
    return lambda factor: say(f"{shape}, at {100 * factor:.0f} % of the load")


def _error_left(values: Sequence[float]) -> float:
    """By Richardson, from the values on successive meshes. Three show if it falls unusually slowly."""
    *earlier, change = np.abs(np.diff(values)).tolist()
    fall = (
        np.clip(earlier[-1] / (change or 1), _FINER**_SLOWEST_ORDER, _FINER**_ORDER)
        if earlier
        else _FINER**_ORDER
    )
    return change / (float(fall) - 1)


def _judged(outcomes: Sequence[Outcome], tolerance: float) -> Outcome:
    """The last of those on successive meshes, with its estimated error."""
    fine, carried = outcomes[-1], [each for each in outcomes if not each.failure]
    if fine.failure or len(carried) < 2:
        return replace(
            fine, converged=bool(fine.failure) and len(outcomes) > 1
        )  # a finer mesh would carry less
    set_error = _error_left([each.depth for each in carried])
    floor = _SMALLEST_SET * fine.dents[0].zone.thickness if fine.dents else np.inf
    deflects_alike = _error_left([each.peak for each in carried]) <= tolerance / 2 * abs(fine.peak)
    return replace(
        fine,
        set_error=set_error,
        converged=deflects_alike and set_error <= tolerance * max(fine.depth, floor),
    )


def solve_site(
    problem: Problem, site: Site, needs: Needs, shapes: Sequence[str], asked: Floats, say: Progress
) -> dict[str, Outcome]:
    """By pressure shape. `asked` are the points, in plan, whose movements are wanted."""
    outcomes: dict[str, list[Outcome]] = {shape: [] for shape in shapes}
    for level in range(1 if problem.rough else _MOST_MESHES):
        open_ = [
            shape
            for shape, its in outcomes.items()
            if not its or not _judged(its, problem.tolerance).converged
        ]
        if not open_:
            break

        def tell(text: str, level: int = level) -> None:
            say(f"mesh {level + 1}, {text}")

        try:
            model = build_model(
                "shell", problem.structure, needs.scaled(site, _COARSEST / _FINER**level), True, problem.watch
            )
            found, needs = _on_mesh(problem, site, model, needs, open_, asked, tell)
        except TooLargeError:
            if level < 2:  # it takes two meshes to tell the error
                raise
            break
        for shape, outcome in found.items():
            outcomes[shape].append(outcome)
    return {shape: _judged(its, problem.tolerance) for shape, its in outcomes.items()}
