"""Solves a case: every load case, in every model, under every pressure shape."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from scipy.sparse import hstack

from fem_deck._arrays import Floats
from fem_deck._memory import TooLargeError
from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import Case
from fem_deck.fem.model import OWN_WEIGHT, Model, Response
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import Structure, build_structure, curve_notes
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis._gauges import DEFLECTION, MAIN_MAXIMA
from fem_deck.studies.analysis._load_cases import build_load_cases
from fem_deck.studies.analysis._local_models import Doubt, settle
from fem_deck.studies.analysis._mesh_sizes import Panels, is_too_coarse, lean_sizes, mesh_sizes
from fem_deck.studies.analysis._models import build_model, fullest_model, is_large
from fem_deck.studies.analysis._readings import Maximum, ProbeReading, Reader
from fem_deck.studies.analysis._refinement import Aim, Assessment, errors_of, upper_bounds
from fem_deck.studies.analysis._refinement_passes import Passes
from fem_deck.studies.analysis._validation import check_loads
from fem_deck.studies.criteria import criteria_of

_TOLERANCES = {"standard": 0.01, "fine": 0.005}
_NOTABLE_ERROR, _USELESS_ERROR = 0.03, 0.15
_RAN_OUT, _NO_ROOM = "the passes of refinement ran out", "a finer mesh would not fit in memory"
_COARSE_ADVICE = 'use mesh = "standard", or set a tolerance'

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Result:
    """One load case in one model under one pressure shape."""

    load_case: LoadCase
    shape: str
    reader: Reader
    unknowns: int
    response: Response
    maxima: dict[str, Maximum]
    probes: dict[str, ProbeReading]
    errors: dict[str, float] = field(default_factory=dict)  # estimated, in each maximum's own unit
    too_coarse: bool = False  # by the user's own node spacings
    at_rest: Response | None = None  # to the load case's state at rest, where that is no multiple of it
    bounds: dict[str, Floats] = field(default_factory=dict)  # see `upper_bounds`
    lean: bool = False  # its mesh is fine only where a maximum can lie

    @property
    def model(self) -> Model:
        return self.reader.model


@dataclass(frozen=True)
class Analysis:
    case: Case
    structure: Structure
    load_cases: tuple[LoadCase, ...]
    models: dict[str, Model]
    results: tuple[Result, ...]  # by load case, then model, then shape
    solver: str
    watch: Stopwatch
    notes: tuple[str, ...] = ()


class Solution(NamedTuple):
    model: Model
    results: list[Result]
    notes: tuple[str, ...]


class _Manner(NamedTuple):
    lean: bool = False  # the sizing is left as it is, where local models can settle the maxima
    locally: bool = False  # so is any other
    verdict_only: bool = False
    weighed: bool = False


_PLAINLY = _Manner()
Loading = tuple[LoadCase, str]  # with its pressure shape


def _responses(
    model: Model, loadings: Iterable[Loading], along: Sequence[Loading]
) -> Iterator[tuple[Loading, Response]]:
    """`along` join the last block, where they cost far less than in one of their own."""
    wanted = sorted(dict.fromkeys(loadings), key=itemgetter(1))
    step = model.at_once
    for start in range(0, len(wanted), step):
        some = [*wanted[start : start + step], *(along if start + step >= len(wanted) else ())]
        loads = [model.loads([each for each, _ in own], shape) for shape, own in groupby(some, itemgetter(1))]
        responses = model.solve(
            hstack(loads, format="csc"), np.array([each.hull_girder_stress for each, _ in some])
        )
        yield from ((loading, responses[column]) for column, loading in enumerate(some))


def solve_model(
    case: Case, model: Model, load_cases: Sequence[LoadCase], weighed: bool = False
) -> list[Result]:
    """By load case, then shape. If `weighed`, the model gets its `own_weight` where a verdict needs it."""
    shapes = case.analysis.pressures

    def loading(load_case: LoadCase, shape: str) -> Loading:
        """Without wheels, the shapes are all the same load."""
        return load_case, shape if load_case.wheels else shapes[0]

    asked = {(each, shape): loading(each, shape) for each in load_cases for shape in shapes}
    resting = {
        (each, shape): loading(each.at_rest, shape)
        for each, shape in asked
        if each.at_rest and (each.rest_factor is None or not model.linear)
    }
    weighed = weighed and model.linear and not all(any(each.gravity) for each in load_cases)
    weight = [(OWN_WEIGHT, "uniform")] * weighed
    responses = dict(_responses(model, [*asked.values(), *resting.values()], weight))
    if weight:
        model.own_weight = responses[weight[0]]
    with model.watch("read"):
        reader = Reader(model, case.probes)
        read = {
            key: (responses[key], reader.maxima(responses[key]), reader.probes(responses[key]))
            for key in dict.fromkeys(asked.values())
        }
    at_rest = {key: responses[its] for key, its in resting.items()}
    return [
        Result(each, shape, reader, model.system.unknowns, *read[its], at_rest=at_rest.get((each, shape)))
        for (each, shape), its in asked.items()
    ]


def _tolerance(case: Case) -> float | None:
    """Node spacings are taken as given, unless a tolerance is asked for too."""
    options = case.analysis
    return options.tolerance or (_TOLERANCES[options.mesh] if isinstance(options.mesh, str) else None)


def _as_meshed(case: Case, model: Model, results: list[Result]) -> Solution:
    """Say where the user's own node spacings leave the maxima in doubt."""
    spacings, judged, largest = case.analysis.mesh, [], 0.0
    assert not isinstance(spacings, str)
    panels = Panels(model.structure)
    for result in results:
        error = max(
            result.errors[key] / (abs(top.value) or 1)
            for key, top in result.maxima.items()
            if key in MAIN_MAXIMA
        )
        blind = model.has_shells and is_too_coarse(panels, result.load_case, spacings)
        judged.append(replace(result, too_coarse=blind or error > _USELESS_ERROR))
        largest = max(largest, error)
    notes: tuple[str, ...] = ()
    if any(result.too_coarse for result in judged):
        notes = (f"{model.name}: the node spacings are too coarse to trust; {_COARSE_ADVICE}",)
    elif largest > _NOTABLE_ERROR:
        notes = (
            f"{model.name}: the node spacings leave errors of about {100 * largest:.0f} %; {_COARSE_ADVICE}",
        )
    return Solution(model, judged, notes)


def _settled_locally(
    results: list[Result], found: list[Assessment], sizing: Sizing, progress: Progress
) -> tuple[list[Result], list[Assessment], str]:
    """With the stresses that were in doubt taken from local models, and a remark on any that still are."""
    doubts = {
        id(each): Doubt(each, result.load_case, result.shape, result.response)
        for result, assessed in zip(results, found, strict=True)
        for each in assessed.standings
        if each.too_large and each.key != DEFLECTION
    }
    standings, fitted = settle(results[0].reader, sizing, list(doubts.values()), progress)
    settled = dict(zip(doubts, standings, strict=True))
    for index, (result, assessed) in enumerate(zip(results, found, strict=True)):
        own = [settled.get(id(each), each) for each in assessed.standings]
        maxima = {each.key: each.top for each in sorted(own, key=lambda each: abs(each.top.value))}
        errors = errors_of(maxima, own, {DEFLECTION: assessed.errors[DEFLECTION]})
        results[index] = replace(result, maxima={key: maxima[key] for key in result.maxima}, errors=errors)
        found[index] = assessed._replace(standings=own)
    unmet = ", ".join(dict.fromkeys(each.key for each in standings if each.too_large))
    return results, found, unmet and f"not reached for {unmet}, as {_RAN_OUT if fitted else _NO_ROOM}"


def solve_refining(
    case: Case,
    name: str,
    structure: Structure,
    sizing: Sizing,
    load_cases: Sequence[LoadCase],
    watch: Stopwatch,
    progress: Progress = lambda _: None,
    manner: _Manner = _PLAINLY,
) -> Solution:
    """Solve one model, refining its mesh until the maxima's errors are within the tolerance."""
    options, tolerance, (lean, locally, verdict_only, weighed) = case.analysis, _tolerance(case), manner
    kept = len(load_cases) * len(options.pressures) * len(options.models)
    counted = isinstance(options.mesh, str)  # node spacings can be mistyped, and are best refused at once
    progress(f"Solving the {name} model")
    model = build_model(name, structure, sizing, options.beam_offset, watch, kept, counted)
    local = (lean or locally) and name == "shell" and model.linear and not options.tolerance
    aim = Aim(criteria_of(case.criteria), tolerance or 1.0, bool(options.tolerance), lean, verdict_only)
    passes = Passes(aim, local)
    while True:
        results = solve_model(case, model, load_cases, weighed)
        with watch("estimate"):
            found = passes.assessed([(each.reader, each.response, each.maxima) for each in results])
        results = [replace(result, errors=its.errors) for result, its in zip(results, found, strict=True)]
        if tolerance is None:
            return _as_meshed(case, model, results)
        reason = _RAN_OUT
        if not passes.shortfall or not (finer := passes.finer(sizing)):
            break
        progress(f"Refining the {name} model")
        model.release()
        try:
            refined = build_model(name, structure, finer, options.beam_offset, watch, kept, counted)
            _ = refined.system  # only the solver knows the size of its factors
            model, sizing = refined, finer
        except TooLargeError:
            reason = _NO_ROOM
            break
    missed = [passes.shortfall and f"{passes.shortfall}, as {reason}"]
    if local:
        model.release()
        results, found, unmet = _settled_locally(results, found, sizing, progress)
        missed.append(unmet)
    if lean or local:
        pairs = list(zip(results, found, strict=True))
        bounds = {id(a): upper_bounds(r.reader, a.standings, tolerance, lean) for r, a in pairs}
        results = [replace(r, bounds=bounds[id(a)], lean=lean) for r, a in pairs]
    notes = (
        f"{name}: the mesh tolerance of {100 * tolerance:g} % was {each}; see the estimated errors"
        for each in missed
        if each
    )
    return Solution(model, results, tuple(notes))


def analyse(
    case: Case,
    load_cases: Sequence[LoadCase] | None = None,
    progress: Progress = lambda _: None,
    one_mesh: bool = False,
    locally: bool = False,
    verdict_only: bool = False,
) -> Analysis:
    """`load_cases` stand in for the case's own. The models are left without their factors.

    With `one_mesh`, even a large model's own mesh is fine enough for its maxima. Refining `locally` is
    quicker where there are many positions of the wheels. With `verdict_only`, only the stresses that could
    govern or fail are held to the tolerance.
    """
    watch = Stopwatch()
    with watch("load"):
        load_cases = tuple(build_load_cases(case) if load_cases is None else load_cases)
        check_loads(case, load_cases)
    with watch("mesh"):
        structure = build_structure(case)
        sizing = mesh_sizes(structure, load_cases, case.analysis.mesh)
    solutions, may_be_lean = {}, case.analysis.mesh == "standard" and not one_mesh
    fullest = fullest_model(case.analysis.models)
    for name in case.analysis.models:
        with watch("mesh"):
            lean = may_be_lean and name != "grillage" and is_large(structure, sizing, name)
            first = lean_sizes(structure, load_cases, sizing, case.probes) if lean else sizing
        manner = _Manner(lean, locally, verdict_only, name == fullest)
        solutions[name] = solve_refining(case, name, structure, first, load_cases, watch, progress, manner)
        solutions[name].model.release()
    order = {each.name: index for index, each in enumerate(load_cases)}
    results = (result for solution in solutions.values() for result in solution.results)
    return Analysis(
        case,
        structure,
        load_cases,
        {name: solution.model for name, solution in solutions.items()},
        tuple(sorted(results, key=lambda result: order[result.load_case.name])),
        ", ".join(dict.fromkeys(solution.model.solver for solution in solutions.values())),
        watch,
        (*curve_notes(structure), *(note for solution in solutions.values() for note in solution.notes)),
    )
