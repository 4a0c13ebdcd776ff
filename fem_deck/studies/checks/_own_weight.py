"""Whether self-weight would matter to a load case that leaves it out."""

from collections.abc import Mapping

from fem_deck.fem.model import Model
from fem_deck.loads import SELF_WEIGHT, LoadCase
from fem_deck.studies.checks._checker import Checker
from fem_deck.studies.checks._words import ratio_text
from fem_deck.studies.criteria import SLENDERNESS

_NOTABLE_SHARE, _NOTABLE_RISE = 0.05, 0.02  # of the utilisation [assumed]


class OwnWeight:
    """Adds the peaks of load and weight as if they lay together, which bounds the true sum."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._ratios: dict[bool, dict[str, float]] = {}

    def _alone(self, dynamic: bool) -> dict[str, float]:
        if dynamic not in self._ratios:
            loads = LoadCase("", gravity=SELF_WEIGHT, dynamic=dynamic)
            weight = self._checker.reader.peaks.alone(self._checker.model.own_weight)
            largest = self._checker.largest(weight, [loads])
            self._ratios[dynamic] = {key: each.item() for key, each in largest.items() if key != SLENDERNESS}
        return self._ratios[dynamic]

    def bound(self, load_case: LoadCase, ratios: Mapping[str, float]) -> float:
        """On the largest utilisation with self-weight, from the `ratios` of each criterion without it.

        Where supports can lift off there is no such bound, and `weight_on_resting` says so.
        """
        if any(load_case.gravity) or not self._checker.model.linear:
            return max(ratios.values(), default=0.0)
        states = {False: 1.0, load_case.dynamic: 1 / (load_case.rest_factor or 1)}
        sums = (
            ratios.get(key, 0.0) + factor * ratio
            for dynamic, factor in states.items()
            for key, ratio in self._alone(dynamic).items()
        )
        return max([0.0, *ratios.values(), *sums])


def weight_on_resting(model: Model, load_case: LoadCase) -> list[str]:
    if model.linear or any(load_case.gravity):
        return []
    return [
        f'self-weight is left out of "{load_case.name}", though it decides what lifts off and adds to the '
        "stresses: give self_weight = true"
    ]


def weight_warnings(name: str, top: float, bound: float) -> list[str]:
    """`top` is the largest utilisation as it is."""
    if not (top <= 1 < bound or bound - top > max(_NOTABLE_SHARE * top, _NOTABLE_RISE)):
        return []
    return [
        f'self-weight is left out of "{name}", and could raise the largest utilisation '
        f"from {ratio_text(top)} to {ratio_text(bound)}: give self_weight = true"
    ]
