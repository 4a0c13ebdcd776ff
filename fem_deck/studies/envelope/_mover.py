"""Solves one load case at many positions of its wheels."""

import math
from collections.abc import Sequence

from fem_deck.fem.model import Model, Response, Survey, Window
from fem_deck.loads import LoadCase
from fem_deck.studies.analysis import Uplift
from fem_deck.studies.envelope._courses import Position

_FOR_TWO = 16  # positions


class Mover(Survey):
    def __init__(self, model: Model, load_case: LoadCase) -> None:
        super().__init__(
            model, model.loads([load_case.standing_part()], "uniform"), load_case.hull_girder_stress
        )
        self._uplift = Uplift(model)
        # At each position solved whole: the force that would stop the deck tipping, and the largest pull.
        self.pulls: dict[Position, tuple[float, float]] = {}

    def blocks(
        self, positions: Sequence[Position], window: Window | None, shared: bool = True
    ) -> list[Sequence[Position]]:
        """Of about one size. If they are to be `shared` among threads, at least two where that pays."""
        count = max(
            math.ceil(len(positions) / self.at_once(window)), 1 + (shared and len(positions) >= _FOR_TWO)
        )
        size = max(math.ceil(len(positions) / count), 1)
        return [positions[start : start + size] for start in range(0, len(positions), size)]

    def responses(self, positions: Sequence[Position], shape: str, window: Window | None) -> Response:
        block = self.solve(
            self.model.loads([each.load_case.moving_part() for each in positions], shape), window
        )
        if window is None:
            pulls = self._uplift.pulls(block).max(axis=1, initial=0)
            forces = zip(block.hold_down.tolist(), pulls.tolist(), strict=True)
            self.pulls.update(zip(positions, forces, strict=True))
        return block
