"""The search for the worst wheel positions in one model: scan, pick candidates, climb."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import Case
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis import MAIN_MAXIMA, PLATE_STRESS, Progress, build_model
from fem_deck.studies.envelope._candidates import Contest, pick_candidates
from fem_deck.studies.envelope._climb import Climb, Ranking
from fem_deck.studies.envelope._courses import Course, Position
from fem_deck.studies.envelope._cover import fewest_positions
from fem_deck.studies.envelope._followers import Followers
from fem_deck.studies.envelope._lattice import (
    FOR_CHECKS,
    FOR_MAPS,
    Layout,
    scan_positions,
)
from fem_deck.studies.envelope._meshes import Meshes
from fem_deck.studies.envelope._mover import Mover
from fem_deck.studies.envelope._scan import Scan
from fem_deck.studies.envelope._stakes import checked_contests, could_govern, find_stakes
from fem_deck.studies.envelope._tiles import far_and_near

_MOST_PEAKED_FIRST = "parabolic", "ellipse", "trapezoid", "uniform"
_CANDIDATES = {PLATE_STRESS: 8}
_OTHER_CANDIDATES = 4
_CLOSING_IN = 40  # times the positions that the lattice can afford

Aim = Literal["maps", "checks", "verdict"]
"""The main maxima with their maps; those and whatever has a criterion; or the largest utilisation alone."""


@dataclass(frozen=True)
class Search:
    """Of one load case in one model."""

    load_case: LoadCase
    scan: Scan
    ranking: Ranking
    error: float  # the share by which its kinds of peak may be out of order
    to_check: list[Position]  # if it was made for checks


def search_model(
    case: Case,
    structure: Structure,
    name: str,
    courses: Mapping[LoadCase, Sequence[Course]],
    aim: Aim,
    progress: Progress,
) -> Iterator[Search]:
    for_checks = aim != "maps"
    layout, watch, effort = Layout(structure), Stopwatch(), FOR_CHECKS if for_checks else FOR_MAPS
    shapes = sorted(case.analysis.pressures, key=_MOST_PEAKED_FIRST.index)

    meshes = Meshes(layout, [course for each in courses.values() for course in each], effort)

    def build(sizing: Sizing) -> Followers:
        return Followers(
            case, build_model(name, structure, sizing, case.analysis.beam_offset, watch, 16, True)
        )

    progress(f"Meshing the {name} model for the scan")
    followers = build(meshes.for_the_scan())
    model = followers.model
    gauges = {key: followers[key] for key in followers.names if for_checks or key in MAIN_MAXIMA}
    for load_case, its_courses in courses.items():
        affordable = effort.positions(model.system.unknowns)
        positions, pitch = scan_positions(layout, its_courses, affordable, case.envelope.step)

        def tell(words: str, about: str = f"{load_case.name}, {name}") -> None:
            progress(f"{about}: {words}")

        tell(f"scanning {len(positions):,} positions")
        far, tiles = (
            (positions, []) if len(positions) <= affordable else far_and_near(layout, positions, pitch)
        )
        scan = Scan(Mover(model, load_case), gauges, shapes[0], pitch, len(positions))
        scan.visit(far, tell, tiles)
        stakes = find_stakes(case, followers, scan, load_case) if for_checks else []
        if aim == "verdict":
            stakes = could_govern(stakes)
        elif aim == "maps":
            closed = scan.close_in(layout, _CLOSING_IN * affordable * (not meshes.coarse), tell)
            scan.rough = meshes.coarse or not closed
        candidates = [
            candidate
            for contest in (checked_contests(stakes) if for_checks else map(Contest, gauges))
            for candidate in pick_candidates(
                layout, scan, contest, _CANDIDATES.get(contest.key, _OTHER_CANDIDATES)
            )
        ]
        tell(f"refining {len(candidates)} candidates")
        climb = Climb(layout, load_case, scan, shapes, each_shape=not for_checks)
        if meshes.coarse:
            climb.on_new_meshes(lambda boxes: build(meshes.fine_in(boxes)), candidates)
        else:
            climb.on(followers, candidates)
        ranking = climb.ranking()
        if aim == "maps":
            scan.visit(each[0].position for each in ranking.values())
        to_check = (
            fewest_positions(layout, meshes, stakes, scan, ranking, aim == "verdict") if for_checks else []
        )
        yield Search(load_case, scan, ranking, meshes.error, to_check)
    model.release()
