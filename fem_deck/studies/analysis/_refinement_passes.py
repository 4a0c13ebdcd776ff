"""The sequence of meshes that one model is solved on.

An estimate sees only the elements round its maximum. So a tolerance that the user set must also hold when
every element is halved, which shows the errors that come from elsewhere.
"""

from collections.abc import Sequence

from fem_deck.fem.model import Response
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis._gauges import DEFLECTION
from fem_deck.studies.analysis._readings import NOTHING, Maximum, Reader
from fem_deck.studies.analysis._refinement import (
    Aim,
    Assessment,
    Standing,
    assess,
    contenders,
    finer_at,
    for_the_verdict_only,
    refined_sizing,
)

_PASSES, _PASSES_ASKED = 3, 6  # of local refinement: by default, and for a tolerance that the user set
_HALVINGS = 2  # each about triples the unknowns

Maxima = dict[str, Maximum]


def _changes(maxima: Maxima, before: Maxima) -> dict[str, float]:
    return {
        key: abs(top.value - before[key].value)
        for key, top in maxima.items()
        if key in before and abs(top.value) >= NOTHING
    }


class Passes:
    """Call `assessed` with each mesh's results, then `finer` for as long as there is a `shortfall`."""

    def __init__(self, aim: Aim, local: bool) -> None:
        """With `local`, the stresses are left to local models."""
        self._aim, self._asked, self._local = aim, aim.strict, local
        self._passes_left, self._halvings_left = _PASSES_ASKED if aim.strict else _PASSES, _HALVINGS
        self._just_halved = False
        self._before: dict[int, Maxima] = {}  # by the result's place in the list
        self._on_halving: dict[int, dict[str, float]] = {}
        self._assessed: list[Assessment] = []

    def assessed(self, results: Sequence[tuple[Reader, Response, Maxima]]) -> list[Assessment]:
        known: dict[int, Assessment] = {}  # without wheels, the shapes share one response
        for index, (reader, response, maxima) in enumerate(results):
            changes, self._before[index] = _changes(maxima, self._before.get(index, {})), maxima
            if self._just_halved:
                self._on_halving[index] = changes
            if id(response) not in known:
                history = changes, self._on_halving.get(index, {})
                known[id(response)] = assess(reader, response, maxima, self._aim, *history)
        if self._aim.verdict_only:
            known = dict(zip(known, for_the_verdict_only(list(known.values())), strict=True))
        self._assessed = list(known.values())
        return [known[id(response)] for _, response, _ in results]

    @property
    def _unconfirmed(self) -> bool:
        return self._asked and (not self._on_halving or any(each.unsettled for each in self._assessed))

    @property
    def _unmet(self) -> list[Standing]:
        standings = (each for assessed in self._assessed for each in assessed.standings)
        return [each for each in standings if each.too_large and (each.key == DEFLECTION or not self._local)]

    @property
    def shortfall(self) -> str:
        """Of the tolerance, in words; empty where there is none."""
        unsettled = [key for each in self._assessed for key in each.unsettled]
        if keys := dict.fromkeys([each.key for each in self._unmet] + unsettled):
            return f"not reached for {', '.join(keys)}"
        return "not confirmed" if self._unconfirmed else ""

    def finer(self, sizing: Sizing) -> Sizing | None:
        """None once the passes have run out."""
        if (unmet := self._unmet) and self._passes_left:
            self._passes_left, self._just_halved = self._passes_left - 1, False
            lean = self._aim.lean
            finer = (finer_at(s.estimate.only(contenders(s.estimate, s, lean)), s, lean) for s in unmet)
            return refined_sizing(sizing, finer, (each.key for each in unmet))
        if self._unconfirmed and self._halvings_left:
            self._halvings_left, self._just_halved = self._halvings_left - 1, True
            return sizing.scaled(0.5)
        return None
