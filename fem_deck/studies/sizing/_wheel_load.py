"""The largest wheel load that a deck takes as it is."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from fem_deck._errors import InputError
from fem_deck.case.document import Case
from fem_deck.case.loads import Tyre
from fem_deck.loads import LoadCase, Patch, find_vehicle, listed_loads
from fem_deck.studies.analysis import Progress, analyse, build_load_cases, check_loads
from fem_deck.studies.checks import Verdict, check_analysis
from fem_deck.studies.envelope import governing_load_cases, placed_alike
from fem_deck.studies.sizing._demands import leading_load_cases

AnyTyre = TypeVar("AnyTyre", bound=Tyre)

_PRECISION = 1.005
_LEAST, _MOST = 0.01, 100.0  # factors on the wheel loads
_SOLVES = 16
_NEARLY = 0.03  # off a utilisation of 1, from where the power law is as good as another solve
_SAME_POSITIONS = 0.02  # of the factor: an imprint's ends then move by a hundredth of its length


@dataclass(frozen=True)
class WheelLoad:
    """Every wheel load times `factor` passes. The rest describes the most heavily loaded tyre."""

    factor: float
    load: float  # static, without the load factor
    imprint: Patch
    utilisation: float
    limited_by: str  # a criterion's key, "imprint" (it would leave the plating) or "search" (its range ended)


@dataclass(frozen=True)
class _Point:
    factor: float
    ratio: float  # of the load cases with wheels; infinite where their imprints do not fit
    criterion: str = "imprint"


def _with_tyres(case: Case, change: Callable[[Tyre], dict[str, object]]) -> Case:
    def changed(tyre: AnyTyre) -> AnyTyre:
        return tyre.model_copy(update=change(tyre))

    names = dict.fromkeys(placed.vehicle for table in case.load_cases for placed in table.vehicles)
    used = {vehicle.name: vehicle for vehicle in (find_vehicle(case, name) for name in names)}
    vehicles = (each.model_copy(update={"axles": tuple(map(changed, each.axles))}) for each in used.values())
    tables = (
        each.model_copy(update={"wheels": tuple(map(changed, each.wheels))}) for each in case.load_cases
    )
    return case.model_copy(update={"load_cases": tuple(tables), "vehicles": tuple(vehicles)})


def with_wheel_loads(case: Case, factor: float) -> Case:
    """A tyre whose pressure is given keeps it, so its imprint lengthens with the load."""

    def change(tyre: Tyre) -> dict[str, object]:
        if tyre.load is not None:
            return {"load": factor * tyre.load}
        assert tyre.imprint
        return {"imprint": tyre.imprint.model_copy(update={"length": factor * tyre.imprint.length})}

    return _with_tyres(case, change)


def heaviest_tyre(case: Case) -> tuple[float, Patch]:
    """Its static load and its imprint."""
    static, factored = (
        [wheel for index in range(len(case.load_cases)) for wheel in listed_loads(each, index).wheels]
        for each in (_with_tyres(case, lambda _: {"load_factor": 1.0}), case)
    )
    return max(((-a.force[2], b) for a, b in zip(static, factored, strict=True)), key=lambda pair: pair[0])


def _point(factor: float, verdict: Verdict) -> _Point:
    wheeled = [check for check in verdict.checks if check.result.load_case.wheels]
    if not wheeled:  # the imprints have shrunk off the deck
        return _Point(factor, 0.0)
    top = max(wheeled, key=lambda check: check.max_utilisation)
    if not all(check.balanced for check in wheeled):
        return _Point(factor, math.inf, "equilibrium")
    return _Point(
        factor, top.max_utilisation, top.governing.utilisation.criterion.key if top.governing else ""
    )


def _bracket(points: list[_Point]) -> tuple[_Point, _Point]:
    """The largest factor that passes, and the least that fails."""
    low = max((p for p in points if p.ratio <= 1), key=lambda p: p.factor, default=_Point(0, 0))
    return low, min((p for p in points if p.ratio > 1), key=lambda p: p.factor, default=_Point(math.inf, 0))


def _next_factor(points: list[_Point]) -> float | None:
    """By a power law through the last two solves; None once the largest that passes is close enough."""
    low, high = (each.factor for each in _bracket(points))
    *_, before, last = [_Point(0, 0), _Point(0, 0), *(p for p in points if 0 < p.ratio < math.inf)]
    power = 0.8
    if before.ratio:
        power = max(math.log(last.ratio / before.ratio) / math.log(last.factor / before.factor), 0.02)
    root = last.factor * last.ratio ** (-1 / power) if last.ratio else _MOST
    if high <= max(low * _PRECISION, _LEAST) or low >= _MOST:
        return None
    if before.ratio and last.factor == low and root <= low * _PRECISION:
        return None
    guess = root / math.sqrt(_PRECISION)
    if not low < guess < high:
        guess = math.sqrt(max(low, high / 16) * high) if high < math.inf else low * _PRECISION
    return min(max(guess, _LEAST), _MOST)


def _fits(case: Case) -> bool:
    try:
        check_loads(case, build_load_cases(case))
    except InputError:
        return False
    return True


def _passes_without_wheels(given: Verdict) -> bool:
    rest = (replace(each.without_wheels(), name="") for each in given.analysis.load_cases)
    loaded = [
        each
        for each in dict.fromkeys(rest)
        if each.pads or each.pressures or each.lines or any(each.gravity) or each.hull_girder_stress
    ]
    named = [replace(each, name=str(number)) for number, each in enumerate(loaded)]
    return not named or check_analysis(analyse(given.analysis.case, named)).passed


def _close_in(
    case: Case,
    points: list[_Point],
    check: Callable[[Case, float], Verdict],
    first: float = 0,
    nearly: float = 0,
) -> bool:
    """Adds to `points`, from the factor `first` if there is one. Gives whether it got close enough."""
    while (factor := _next_factor(points)) is not None and abs(points[-1].ratio - 1) >= nearly:
        if len(points) > _SOLVES:
            return False
        factor, first = first or factor, 0
        loaded = with_wheel_loads(case, factor)
        if _fits(loaded):
            points.append(_point(factor, check(loaded, factor)))
        elif factor > 1:
            points.append(_Point(factor, math.inf))
        else:  # an imprint too short to be real
            return False
    return True


def _guess(given: Verdict, progress: Progress) -> float:
    """The factor if the worst positions stayed where they are, which saves a search at each step."""
    case, leading, points = given.analysis.case, leading_load_cases(given, of_all=True), [_point(1.0, given)]

    def check(loaded: Case, factor: float) -> Verdict:
        progress(f"Trying {factor:.3g} times the wheel loads, at the same positions")
        return check_analysis(analyse(loaded, placed_alike(loaded, leading), verdict_only=True), True)

    if not placed_alike(case, leading) or not _close_in(case, points, check, nearly=_NEARLY):
        return 0
    factor = _next_factor(points) or _bracket(points)[0].factor
    return 0 if factor == 1 else factor


def largest_wheel_load(given: Verdict, progress: Progress) -> WheelLoad | None:
    """None where there are no wheels, or where the deck fails even without their load."""
    case = given.analysis.case
    if not any(each.wheels for each in given.analysis.load_cases):
        return None
    if not given.passed and not _passes_without_wheels(given):
        return None

    searched: dict[float, list[LoadCase]] = {}

    def worst_positions(loaded: Case, factor: float) -> list[LoadCase]:
        for other, found in searched.items():
            if math.isclose(factor, other, rel_tol=_SAME_POSITIONS) and (
                alike := placed_alike(loaded, found)
            ):
                return alike
        searched[factor] = governing_load_cases(loaded, verdict_only=True)
        return searched[factor]

    def check(loaded: Case, factor: float) -> Verdict:
        progress(f"Trying {factor:.3g} times the wheel loads")
        load_cases = worst_positions(loaded, factor) if given.enveloped else None
        return check_analysis(analyse(loaded, load_cases, verdict_only=True), given.enveloped)

    points = [_point(1.0, given)]
    closed = _close_in(case, points, check, _guess(given, progress) if given.enveloped else 0)
    low, high = _bracket(points)
    if not low.factor:
        return None
    limited_by = low.criterion if closed and low.factor < _MOST else "search"
    if high.factor <= low.factor * _PRECISION:
        limited_by = high.criterion
    return WheelLoad(low.factor, *heaviest_tyre(with_wheel_loads(case, low.factor)), low.ratio, limited_by)
