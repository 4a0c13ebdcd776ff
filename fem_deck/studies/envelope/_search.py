"""The search for the worst wheel positions in one model: scan, pick candidates, climb."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import Case
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis import MAIN_MAXIMA, Progress, build_model
from fem_deck.studies.envelope._candidates import Candidate, Contest, mirrored, pick_candidates
from fem_deck.studies.envelope._climb import Climb, Ranking, by_stake
from fem_deck.studies.envelope._courses import Course, Position
from fem_deck.studies.envelope._cover import fewest_positions
from fem_deck.studies.envelope._followers import Followers
from fem_deck.studies.envelope._lattice import FOR_CHECKS, FOR_MAPS, Layout, scan_positions
from fem_deck.studies.envelope._meshes import Meshes
from fem_deck.studies.envelope._mover import Mover
from fem_deck.studies.envelope._scan import Scan
from fem_deck.studies.envelope._stakes import as_climbed, checked_contests, could_govern, find_stakes
from fem_deck.studies.envelope._tiles import far_and_near

_MOST_PEAKED_FIRST = "parabolic", "ellipse", "trapezoid", "uniform"
_BEATEN_BY = 1.01
_CLOSING_IN = 40  # times the positions that could be read in the whole deck

Aim = Literal["maps", "checks", "verdict"]
"""The main maxima with their maps; those and whatever has a criterion; or the largest utilisation alone."""


@dataclass(frozen=True)
class Search:
    """Of one load case in one model."""

    load_case: LoadCase
    scan: Scan
    ranking: Ranking
    error: float  # the share by which its kinds of peak may be out of order
    coarse: bool  # its scan hardly shows a tyre's peak
    to_check: list[Position]  # if it was made for checks


class _Searcher:
    """Its one scanning mesh serves all the `courses`."""

    def __init__(
        self, case: Case, structure: Structure, name: str, courses: Sequence[Course], aim: Aim
    ) -> None:
        self._case, self._name, self._aim, self._layout = case, name, aim, Layout(structure)
        self._effort = FOR_MAPS if aim == "maps" else FOR_CHECKS
        self._shapes = sorted(case.analysis.pressures, key=_MOST_PEAKED_FIRST.index)
        self._meshes = Meshes(self._layout, courses, self._effort)
        self.followers = self._build(self._meshes.for_the_scan())
        self._affordable = self._effort.positions(self.followers.model.system.unknowns)

    def _build(self, sizing: Sizing) -> Followers:
        structure, offset = self._layout.structure, self._case.analysis.beam_offset
        model = build_model(self._name, structure, sizing, offset, Stopwatch(), 16, counted=True, rough=True)
        return Followers(self._case, model)

    def _scan(self, load_case: LoadCase, courses: Sequence[Course], tell: Progress) -> Scan:
        layout, followers = self._layout, self.followers
        positions, pitch = scan_positions(layout, courses, self._affordable, self._case.envelope.step)
        tell(f"scanning {len(positions):,} positions")
        gauges = {key: followers[key] for key in followers.names if self._aim != "maps" or key in MAIN_MAXIMA}
        scan = Scan(Mover(followers.model, load_case), gauges, self._shapes[0], pitch, len(positions))
        whole = len(positions) <= self._affordable or not scan.mover.has_windows
        far, tiles = (positions, []) if whole else far_and_near(layout, positions, pitch)
        scan.visit(far, tell, tiles)
        return scan

    def _pick(self, scan: Scan, contests: Iterable[Contest]) -> list[Candidate]:
        coarse = self._meshes.coarse
        return [each for contest in contests for each in pick_candidates(self._layout, scan, contest, coarse)]

    def _overlooked(self, scan: Scan, contests: Iterable[Contest], ranking: Ranking) -> list[Candidate]:
        """Where one quantity's worst position, or a mirror of it, takes any higher than its own climb did."""
        if self._meshes.coarse:  # whose values cannot be held against a climb's
            return []
        winners = {name: found[0] for name, found in by_stake(ranking).items()}
        peaks = [
            (position, each.place)
            for each in winners.values()
            for position in (each.position, *mirrored(self._layout, each))
        ]
        scan.visit_peaks(self._layout, peaks)
        beaten = (
            each
            for each in contests
            if scan.fields[each.key].by_group[each.group].max()
            > _BEATEN_BY * winners[each.key, each.group].value
        )
        return [self._pick(scan, [each])[0] for each in beaten]

    def _climb(self, climb: Climb, candidates: Sequence[Candidate], tell: Progress) -> None:
        if candidates:
            tell(f"refining {len(candidates)} candidates")
        if self._meshes.coarse:
            climb.on_new_meshes(lambda boxes: self._build(self._meshes.fine_in(boxes)), candidates)
        else:
            climb.on(self.followers, candidates)

    def search(self, load_case: LoadCase, courses: Sequence[Course], tell: Progress) -> Search:
        layout, meshes, scan = self._layout, self._meshes, self._scan(load_case, courses, tell)
        climb = Climb(layout, load_case, scan, self._shapes, each_shape=self._aim == "maps")
        if self._aim == "maps":
            most = (_CLOSING_IN if scan.mover.has_windows else 3) * self._affordable
            scan.rough = meshes.coarse or not scan.close_in(layout, most, tell)
            self._climb(climb, self._pick(scan, map(Contest, scan.fields)), tell)
            scan.visit(each[0].position for each in climb.ranking().values())
            return Search(load_case, scan, climb.ranking(), meshes.error, meshes.coarse, [])
        stakes, verdict_only = (
            find_stakes(self._case, self.followers, scan, load_case),
            self._aim == "verdict",
        )
        stakes = could_govern(stakes) if verdict_only else stakes
        self._climb(climb, self._pick(scan, contests := checked_contests(stakes)), tell)
        # A climb can show that something matters more than the scan let on.
        risen = checked_contests(as_climbed(stakes, climb.ranking()), climbed=True)
        more = self._pick(scan, [each for each in risen if each.major and each not in contests])
        self._climb(climb, more + self._overlooked(scan, contests, climb.ranking()), tell)
        to_check = fewest_positions(layout, meshes, stakes, scan, climb.ranking(), verdict_only)
        return Search(load_case, scan, climb.ranking(), meshes.error, meshes.coarse, to_check)


def search_model(
    case: Case,
    structure: Structure,
    name: str,
    courses: Mapping[LoadCase, Sequence[Course]],
    aim: Aim,
    progress: Progress,
) -> Iterator[Search]:
    progress(f"Meshing the {name} model for the scan")
    searcher = _Searcher(case, structure, name, [course for each in courses.values() for course in each], aim)
    for load_case, its_courses in courses.items():

        def tell(words: str, about: str = f"{load_case.name}, {name}") -> None:
            progress(f"{about}: {words}")

        search = searcher.search(load_case, its_courses, tell)
        search.scan.finish()
        yield search
    searcher.followers.model.release()
