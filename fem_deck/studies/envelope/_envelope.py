"""Envelopes: the positions of each load case's wheels that govern."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import shapely

from fem_deck._errors import quoted, refuse
from fem_deck.case.document import Case, mirror_lines
from fem_deck.case.options import FIRST_YIELD, PERMANENT_SET
from fem_deck.loads import LoadCase, as_applied, left_in_place
from fem_deck.structure.geometry import Structure, build_structure
from fem_deck.studies.analysis import (
    DEFLECTION,
    MAIN_MAXIMA,
    Maximum,
    Progress,
    analyse,
    check_loads,
    result_warnings,
    whole_load_cases,
)
from fem_deck.studies.envelope._candidates import Candidate, rivals
from fem_deck.studies.envelope._courses import Course, Position, find_courses
from fem_deck.studies.envelope._mid_panel import beyond_the_rule_positions, mid_panel_positions
from fem_deck.studies.envelope._scan import Scan
from fem_deck.studies.envelope._search import Search, search_model
from fem_deck.studies.wheel_rule import WheelRuling

_TIE = 0.998  # of the leader: as good as it, within the noise of a mesh
_RIVAL = 0.985
_COARSE = (
    "the wheels' range is so large that it was first searched on a coarse mesh, which can hide a peak at one "
    "irregular spot, such as a corner of an insert or a slanted edge; search such spots again with x and y"
)
_CHEAP_SCAN = 10_000  # elements; on a deck this small, rivals are confirmed too


@dataclass(frozen=True)
class _Moved(LoadCase):
    origin: tuple[str, Position] = field(kw_only=True, compare=False)  # with the written load case's name


@dataclass(frozen=True)
class Worst:
    maximum: Maximum
    position: Position | None  # None for the load case as written
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Enveloped:
    """One load case in one model under one pressure shape. Without wheels there is no scan."""

    load_case: LoadCase
    model: str
    shape: str
    worst: dict[str, Worst]
    as_written: dict[str, Worst]
    scan: Scan | None


@dataclass(frozen=True)
class Envelopes:
    case: Case
    structure: Structure
    entries: tuple[Enveloped, ...]  # by load case, then model, then shape
    warnings: tuple[str, ...]

    @property
    def scanned(self) -> list[Enveloped]:
        """An entry for each scan: that of the pressure shape that it was made with."""
        return [entry for entry in self.entries if entry.scan and entry.scan.shape == entry.shape]


def _cautions(case: Case, load_case: LoadCase) -> Iterator[str]:
    if mirror_lines(case.require_deck()):
        yield "a symmetry edge mirrors the moving wheels too, so one-sided loading is not covered"
    if any(patch.at_sea for patch in load_case.moving):
        yield (
            f"the wheel forces of {quoted(load_case.name)} are those of its written position and heading; "
            "the ship's motion is not worked out again as they move"
        )


def _prepare(case: Case) -> dict[LoadCase, list[Course]]:
    """Every load case, with its caveats, and the courses of those that move."""
    load_cases, courses = whole_load_cases(case), {}
    check_loads(case, load_cases)
    for each in map(left_in_place, load_cases):
        found, warnings = find_courses(case, each) if each.moving else ([], [])
        for text in (*warnings, *(_cautions(case, each) if found else ())):
            each = each.with_caveat(text, [text.replace(quoted(each.name), "")])
        courses[each] = found
    return courses


def _winners(rankings: Iterable[Sequence[Candidate]]) -> list[Position]:
    """One for each ranking; where several tie, a position that is taken already."""
    taken: list[Position] = []
    for ranked in rankings:
        if not any(each.position in taken for each in ranked if each.value >= _TIE * ranked[0].value):
            taken.append(ranked[0].position)
    return taken


def _placed(case: Case, load_case: LoadCase, position: Position | None) -> LoadCase:
    if position:
        name = f"{load_case.name}, {position.words}"
        moved = _Moved(**vars(position.load_case), origin=(load_case.name, position))
        load_case = replace(moved, name=name, notes=load_case.notes, caveats=load_case.caveats)
    return as_applied(case.require_deck(), load_case)


def _states_at_rest(case: Case, load_cases: Iterable[LoadCase]) -> dict[LoadCase, LoadCase]:
    """Those that may have worst positions of their own, each with the first load case that it belongs to."""
    first: dict[LoadCase, LoadCase] = {}
    deck = case.require_deck()
    # A lighter load may leave a gap open, and so stand on other supports.
    gaps = any(each.gap for each in deck.line_supports) or any(each.gap for each in deck.springs)
    for each in load_cases:
        if each.at_rest and (each.rest_factor is None or gaps):
            first.setdefault(each.at_rest, each)
    return {replace(state, name=f"{owner.name}, at rest"): owner for state, owner in first.items()}


def governing_load_cases(
    case: Case, progress: Progress = lambda _: None, verdict_only: bool = False
) -> list[LoadCase]:
    """Each load case at the positions that govern a maximum, a criterion in some group of parts, or uplift.

    Load cases with nothing to move come back as they are. `verdict_only` leaves out what cannot govern.
    """
    progress("Searching for the worst wheel positions")
    courses, structure = _prepare(case), build_structure(case)
    moving = {each: its for each, its in courses.items() if its}
    owners = _states_at_rest(case, moving)
    for state, owner in owners.items():
        moving[state] = [replace(c, load_case=c.load_case.at_rest or state) for c in courses[owner]]
    worst: dict[LoadCase, list[Position]] = defaultdict(list)
    lifting: dict[LoadCase, list[Position]] = defaultdict(list)
    central: dict[LoadCase, list[Position]] = {}
    coarse = False
    for model in case.analysis.models if moving else ():
        for search in search_model(
            case, structure, model, moving, "verdict" if verdict_only else "checks", progress
        ):
            worst[search.load_case] += search.to_check
            coarse |= search.coarse and model != "grillage"
            (worst if search.scan.tips else lifting)[search.load_case] += search.scan.most_uplift
            if case.criteria.plating != FIRST_YIELD and search.load_case not in (*central, *owners):
                ruling, for_set = WheelRuling(case, structure, True), case.criteria.plating == PERMANENT_SET
                central[search.load_case] = mid_panel_positions(ruling, search.scan, for_set)
                central[search.load_case] += [] if for_set else beyond_the_rule_positions(ruling, search.scan)
    found = {each: worst[each] + lifting[each][:1] + central.get(each, []) for each in moving}
    for state, owner in owners.items():
        found[owner] += (
            replace(p, course=courses[owner][moving[state].index(p.course)]) for p in found[state]
        )
    return [
        _placed(case, each.with_caveat(_COARSE) if coarse and each in moving else each, position)
        for each in courses
        for position in (dict.fromkeys(found[each]) if found.get(each) else [None])
    ]


def placed_alike(case: Case, governing: Sequence[LoadCase]) -> list[LoadCase]:
    """The load cases of `case` as near as they fit to where those of a like case were found `governing`."""
    prepared = {each.name: (each, courses) for each, courses in _prepare(case).items()}
    placed = []
    for name, position in (each.origin for each in governing if isinstance(each, _Moved)):
        load_case, courses = prepared[name]
        near = (Position(c.heading, c.nearest(position.shift), c) for c in courses)
        nearest = min(near, key=lambda p: (p.heading != position.heading, math.dist(p.shift, position.shift)))
        placed.append(_placed(case, load_case, nearest))
    return list(dict.fromkeys(placed))


def _run(case: Case, load_case: LoadCase, position: Position | None) -> dict[str, dict[str, Worst]]:
    """By shape and maximum: what `run` gives with the wheels there and no other load case."""
    found, placed = {}, _placed(case, load_case, position)
    for result in analyse(case, [placed]).results:
        warnings = (*result_warnings(result), *placed.notes[len(load_case.notes) :])
        found[result.shape] = {
            k: Worst(m, position, warnings) for k, m in result.maxima.items() if k in MAIN_MAXIMA
        }
    return found


def _to_confirm(search: Search) -> list[Position]:
    """A run has a mesh of its own, on which a close rival may come out ahead."""
    positions = _winners(search.ranking.values())
    cheap = len(search.scan.model.mesh.quads) <= _CHEAP_SCAN
    for (contest, shape), ranked in search.ranking.items():
        positions += [each.position for each in rivals(ranked, contest.key, search.error)]
        if cheap and shape == search.scan.shape and contest.key != DEFLECTION:
            positions += [each.position for each in ranked[:3] if each.value >= _RIVAL * ranked[0].value]
    return list(dict.fromkeys(positions))


def _confirmed(
    case: Case, load_case: LoadCase, courses: Sequence[Course], search: Search | None, progress: Progress
) -> Iterator[Enveloped]:
    """`case` has one model."""
    (model,), positions = case.analysis.models, _to_confirm(search) if search else []
    progress(f"{load_case.name}, {model}: solving it as written and at {len(positions)} worst positions")
    written = _run(case, load_case, None)
    runs = [_run(case, load_case, position) for position in positions]
    if not runs or any(not c.turned and c.shifts.dwithin(shapely.Point(0, 0), 0.01) for c in courses):
        runs.append(written)
    for shape, as_written in written.items():
        worst = {
            key: max((run[shape][key] for run in runs), key=lambda each: abs(each.maximum.value))
            for key in as_written
        }
        yield Enveloped(load_case, model, shape, worst, as_written, search.scan if search else None)


def find_envelopes(case: Case, progress: Progress = lambda _: None) -> Envelopes:
    prepared = _prepare(case)
    load_cases, courses = list(prepared), {each: its for each, its in prepared.items() if its}
    if not courses:
        cause = "none has wheels or vehicles to move; give a pad moves = true, or use the run command"
        raise refuse("load_cases", cause)
    structure = build_structure(case)
    entries: list[Enveloped] = []
    said = [text for each in load_cases for text in each.notes]
    for model in case.analysis.models:
        alone = case.model_copy(update={"analysis": case.analysis.model_copy(update={"models": (model,)})})
        searches = {s.load_case: s for s in search_model(case, structure, model, courses, "maps", progress)}
        for each in load_cases:
            entries += _confirmed(alone, each, courses.get(each, ()), searches.get(each), progress)
        said += [_COARSE] * (model != "grillage" and any(each.coarse for each in searches.values()))
        said += (
            f"{quoted(each.name)} tips the deck, most when {search.scan.most_uplift[0].words}; "
            "wherever it tips, the values are those of a deck that is held down"
            for each, search in searches.items()
            if search.scan.tips
        )
    entries.sort(key=lambda entry: load_cases.index(entry.load_case))
    return Envelopes(case, structure, tuple(entries), tuple(dict.fromkeys(said)))
