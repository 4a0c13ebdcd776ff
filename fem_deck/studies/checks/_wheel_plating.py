"""Judges the plating under wheels by a society's formula or by its permanent set, in place of first yield.

Only the wheels' share changes its judge: the same panels are still held to first yield under the other loads.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.case.document import Case
from fem_deck.case.options import FIRST_YIELD, PERMANENT_SET
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import Structure
from fem_deck.studies.analysis import Progress
from fem_deck.studies.checks._checker import Checker
from fem_deck.studies.checks._items import Utilisations
from fem_deck.studies.criteria import COLLAPSE, FACE_CRITERIA, SET_LIMIT, WHEEL_RULE
from fem_deck.studies.permanent_set import SetResult, SetStudy, permanent_sets, set_limit
from fem_deck.studies.wheel_rule import PlatingDemand, WheelRuling

Tables = dict[str, Utilisations]

_BESIDE = 0.6  # of the panel's breadth, from a print: the next panel hogs over the member between them
_NOT_UNLOADED = 0.99  # counts as carried, of a load that went on but found no way off


class _Row(NamedTuple):
    criterion: str
    item: int
    value: float
    limit: float
    at: Floats


def _quads_near(checker: Checker, box: Floats) -> Ints:
    return checker.model.atlas.near(box[None])[1]


def _item_at(checker: Checker, at: Floats) -> int:
    """The panel at a point of the plating, or next to it where a curved edge cuts the point off."""
    mesh, quads = checker.model.mesh, checker.model.atlas.locate(at[None])[1]
    if not len(quads):
        plating = np.flatnonzero(mesh.of_kind("plate"))
        quads = plating[[np.linalg.norm(mesh.points[mesh.quads[plating, 8], :2] - at, axis=1).argmin()]]
    return int(checker.items.of_quad[quads[0]])


def _only(table: Utilisations, rows: Bools) -> Utilisations:
    return Utilisations(table.criterion, table.items, *(column[rows] for column in table.columns))


class WheelJudge:
    """`load_cases` are all that it will be asked about, so that like wheels share a solve."""

    def __init__(
        self,
        case: Case,
        structure: Structure,
        load_cases: Sequence[LoadCase],
        enveloped: bool = False,
        rough: bool = False,
        progress: Progress = lambda _: None,
    ) -> None:
        self.case, self._structure, self._enveloped = case, structure, enveloped
        self._load_cases = [each for each in load_cases if each.wheels]
        self._rough, self._progress = rough, progress
        self._demands: dict[LoadCase, list[PlatingDemand]] = {}
        self._others: dict[tuple[Checker, LoadCase], Tables] = {}

    def takes(self, checker: Checker, load_case: LoadCase) -> bool:
        return (
            self.case.criteria.plating != FIRST_YIELD and bool(load_case.wheels) and checker.model.has_shells
        )

    @cached_property
    def ruling(self) -> WheelRuling:
        return WheelRuling(self.case, self._structure, self._enveloped)

    def demands(self, load_case: LoadCase) -> list[PlatingDemand]:
        if load_case not in self._demands:
            self._demands[load_case] = self.ruling.plating(load_case)
        return self._demands[load_case]

    @cached_property
    def study(self) -> SetStudy:
        case, load_cases = self.case.model_copy(update={"probes": ()}), list(dict.fromkeys(self._load_cases))
        return permanent_sets(case, load_cases, self._progress, wheels_only=True, rough=self._rough)

    @cached_property
    def sets(self) -> dict[tuple[LoadCase, str], SetResult]:
        return {(each.load_case, each.shape): each for each in self.study.results}

    def _own_quads(self, checker: Checker, demand: PlatingDemand) -> Ints:
        panels, mesh = self.ruling.plan.panels, checker.model.mesh
        quads = _quads_near(checker, panels.bounds[demand.panel])
        return quads[
            shapely.contains_xy(panels.faces[demand.panel], *mesh.points[mesh.quads[quads, 8], :2].T)
        ]

    def _relieved(self, checker: Checker, demands: Sequence[PlatingDemand], by_rule: bool) -> Bools:
        """The items whose surface stress no longer counts: the panels at each wheel, and their hot spots.

        A formula vouches only for plating as stout as what it judged, and not where it does not hold.
        """
        mesh, items, spots = checker.model.mesh, checker.items, checker.model.hot_spots
        relieved, kept = np.zeros((2, len(items.all)), dtype=bool)
        strength = np.array([part.material.yield_stress for part in mesh.parts])[mesh.quad_part]
        for demand in demands:
            if by_rule and demand.outside:
                kept[items.of_quad[self._own_quads(checker, demand)]] = True
                continue
            quads = _quads_near(checker, demand.box + _BESIDE * demand.bay.spacing * np.array([-1, -1, 1, 1]))
            stout = (mesh.thickness[quads] >= demand.zone.thickness) & (
                strength[quads] >= demand.zone.material.yield_stress
            )
            relieved[items.of_quad[quads[stout | (not by_rule)]]] = True
        relieved &= ~kept
        relieved[items.of_square[relieved[items.of_quad[spots.quad]]]] = True
        return relieved

    def _rule_rows(self, checker: Checker, demands: Sequence[PlatingDemand]) -> Iterator[_Row]:
        mesh, zones = checker.model.mesh, checker.model.structure.zones
        owners = np.array([part.owner for part in mesh.parts])
        for demand in (each for each in demands if not each.outside):
            quads = self._own_quads(checker, demand)
            quads = quads[owners[mesh.quad_part[quads]] == zones.index(demand.zone)]
            for item in np.unique(checker.items.of_quad[quads]).tolist():
                yield _Row(WHEEL_RULE, item, demand.required, demand.zone.gross_thickness, demand.at)

    def _set_rows(
        self, checker: Checker, demands: Sequence[PlatingDemand], result: SetResult
    ) -> Iterator[_Row]:
        limit = set_limit(self.case)
        for demand in () if result.failure else demands:
            yield _Row(SET_LIMIT, _item_at(checker, demand.at), 0.0, limit.of(demand.bay.spacing), demand.at)
        for placed in result.sites:
            outcome, at = placed.outcome, placed.site.centre
            if outcome.failure:
                carried = float(np.clip(outcome.carried, 0.001, _NOT_UNLOADED))
                yield _Row(COLLAPSE, _item_at(checker, at), 100, 100 * carried, at)
            doubt = 0 if outcome.converged else outcome.set_error
            for dent in placed.dents:
                yield _Row(
                    SET_LIMIT, _item_at(checker, dent.at), dent.depth + doubt, limit.of(dent.breadth), dent.at
                )

    def _without_wheels(self, checker: Checker, load_case: LoadCase) -> Tables:
        rest = load_case.without_wheels()
        if not (rest.pads or rest.pressures or rest.lines or any(rest.gravity) or rest.hull_girder_stress):
            return {}
        if (checker, rest) not in self._others:
            self._others[checker, rest] = checker.solved(rest, "uniform", FACE_CRITERIA)
        return self._others[checker, rest]

    def rejudged(
        self, checker: Checker, load_case: LoadCase, shape: str, tables: Tables
    ) -> tuple[Tables, Floats]:
        """The new `tables`, and the utilisation that stands for each item's surface stress, or NaN."""
        demands, by_rule = self.demands(load_case), self.case.criteria.plating != PERMANENT_SET
        relieved = self._relieved(checker, demands, by_rule)
        rows = list(
            self._rule_rows(checker, demands)
            if by_rule
            else self._set_rows(checker, demands, self.sets[load_case, shape])
        )
        found = {
            key: [_only(table, ~relieved[table.index]) if key in FACE_CRITERIA else table]
            for key, table in tables.items()
        }
        instead = [
            _only(table, relieved[table.index]) for table in self._without_wheels(checker, load_case).values()
        ]
        for key in dict.fromkeys(row.criterion for row in rows):
            item, value, limit, at = (
                np.array(each)
                for each in zip(*(row[1:] for row in rows if row.criterion == key), strict=True)
            )
            columns = item, value, limit, np.pad(at, ((0, 0), (0, 1))), np.zeros(len(item), dtype=bool)
            instead.append(Utilisations(checker.criteria[key], checker.items.all, *columns))
        shown = np.where(relieved, 0.0, np.nan)
        for table in instead:
            found.setdefault(table.criterion.key, []).append(table)
            shown[table.index] = np.maximum(shown[table.index], table.ratio)
        kept = {key: its for key, its in found.items() if any(len(table.index) for table in its)}
        return {key: Utilisations.worst_of(kept[key])[0] for key in checker.criteria if key in kept}, shown
