"""The permanent set as `summary.json`."""

from collections.abc import Iterator
from typing import TypedDict

from fem_deck._errors import quoted
from fem_deck._version import __version__
from fem_deck.output.files import SUMMARY_FORMAT
from fem_deck.output.wheel_rule import WheelRuleSummary, wheel_rule_summary
from fem_deck.studies.permanent_set import (
    SetResult,
    SetStudy,
    curve_cautions,
    set_limit,
    set_ratio,
    strain_cautions,
)
from fem_deck.studies.wheel_rule import WheelRuling, wheel_demands

_VISIBLE = 0.005  # mm; a smaller set is within the error, and gives no percentage
NOT_CHECKED = (
    "buckling of steel that no load bends, and outside the nonlinear region",
    "further dents from repeated passes and from wheels at other places",
    "fracture, fatigue and yielding in transverse shear",
    "welding stresses and initial unfairness",
    "yielding of pillars",
)


class SetProbeSummary(TypedDict):
    deflection_mm: float | None
    permanent_set_mm: float | None


class DentSummary(TypedDict):
    part: str
    at_mm: list[float]
    permanent_set_mm: float
    panel_breadth_mm: float
    limit_mm: float


class StepSummary(TypedDict):
    load_factor: float
    deflection_mm: float


class SetResultSummary(TypedDict):
    """Where the load was not carried, all that would describe the whole load or its removal is None."""

    load_case: str
    pressure: str
    carried: bool
    load_factor_carried: float
    failure: str | None
    max_deflection_mm: float | None
    max_permanent_set_mm: float | None
    max_plastic_strain: float | None
    estimated_error_mm: float | None
    converged: bool
    utilisation: float | None
    probes: dict[str, SetProbeSummary]
    dents: list[DentSummary]
    steps: list[StepSummary]


class SetDifferenceSummary(TypedDict):
    load_case: str
    pressure: str
    against: str
    more_set_mm: float
    more_set_percent: float | None


class SetSummary(TypedDict):
    format: int
    name: str
    version: str
    carried: bool
    material: str
    limit: str
    nonlinear_solves: int
    results: list[SetResultSummary]
    pressure_differences: list[SetDifferenceSummary]
    wheel_rule: WheelRuleSummary | None
    not_checked: list[str]
    warnings: list[str]


def _figure(value: float) -> float:
    return round(float(value), 6) + 0.0


def _result(study: SetStudy, result: SetResult) -> SetResultSummary:
    def known(value: float) -> float | None:
        return None if result.failure else _figure(value)

    limit = set_limit(study.case)
    deepest = (each.dents[0] for each in result.sites if each.dents and not result.failure)
    return SetResultSummary(
        load_case=result.load_case.name,
        pressure=result.shape,
        carried=not result.failure,
        load_factor_carried=_figure(result.carried),
        failure=result.failure or None,
        max_deflection_mm=known(result.deflection),
        max_permanent_set_mm=known(result.dent.depth if result.dent else 0),
        max_plastic_strain=None if result.failure else float(f"{result.plastic_strain:.4g}"),
        estimated_error_mm=known(result.governing.outcome.set_error if result.governing else 0),
        converged=all(each.outcome.converged for each in result.sites) and not result.failure,
        utilisation=known(set_ratio(study.case, result)),
        probes={
            name: SetProbeSummary(deflection_mm=known(loaded), permanent_set_mm=known(left))
            for name, (loaded, left) in result.probes.items()
        },
        dents=[
            DentSummary(
                part=dent.zone.name,
                at_mm=[round(float(each), 1) + 0.0 for each in dent.at],
                permanent_set_mm=_figure(dent.depth),
                panel_breadth_mm=round(dent.breadth, 1),
                limit_mm=_figure(limit.of(dent.breadth)),
            )
            for dent in sorted(deepest, key=lambda dent: -dent.depth)
        ],
        steps=[StepSummary(load_factor=_figure(a), deflection_mm=_figure(b)) for a, b in result.curve],
    )


def _differences(study: SetStudy, results: list[SetResultSummary]) -> Iterator[SetDifferenceSummary]:
    shapes = study.case.analysis.pressures
    against = "uniform" if "uniform" in shapes else shapes[0]
    sets = {(each["load_case"], each["pressure"]): each["max_permanent_set_mm"] for each in results}
    for each in study.results:
        name = each.load_case.name
        own, base = sets[name, each.shape], sets[name, against]
        if each.shape != against and each.load_case.wheels and own is not None and base is not None:
            yield SetDifferenceSummary(
                load_case=name,
                pressure=each.shape,
                against=against,
                more_set_mm=_figure(own - base),
                more_set_percent=round(100 * (own / base - 1), 1) if base > _VISIBLE else None,
            )


def _warnings(study: SetStudy) -> Iterator[str]:
    yield from curve_cautions(study.case.material)
    for result in study.results:
        about = f"{quoted(result.load_case.name)}, {result.shape}"
        yield from result.load_case.notes
        if result.failure:
            continue
        if errors := [each.outcome.set_error for each in result.sites if not each.outcome.converged]:
            yield (
                f"{about}: the finest mesh did not reach the tolerance of {100 * study.tolerance:g} %; "
                f"the set may be {max(errors):.2g} mm out"
            )
        yield from (f"{about}: {caution}" for caution in strain_cautions(result))
        left = max(
            (
                abs(e.outcome.fields.left[:, 2]).max(initial=0)
                for e in result.sites
                if e.outcome.fields.left is not None
            ),
            default=0,
        )
        if left > 1.5 * (result.dent.depth if result.dent else 0) + 0.5:
            yield f"{about}: the members stay bent too, so the deck is left {left:.1f} mm out of its plane"


def set_summary(study: SetStudy) -> SetSummary:
    results = [_result(study, each) for each in study.results]
    load_cases = list({each.load_case.name: each.load_case for each in study.results}.values())
    return SetSummary(
        format=SUMMARY_FORMAT,
        name=study.case.name,
        version=__version__,
        carried=all(each["carried"] for each in results),
        material=study.material,
        limit=f"{set_limit(study.case)}{' [assumed]' * (study.case.criteria.permanent_set is None)}",
        nonlinear_solves=study.solved,
        results=results,
        pressure_differences=list(_differences(study, results)),
        wheel_rule=wheel_rule_summary(
            wheel_demands(WheelRuling(study.case, study.structure), load_cases, study.spans)
        ),
        not_checked=list(NOT_CHECKED),
        warnings=list(dict.fromkeys(_warnings(study))),
    )


def headline(summary: SetSummary) -> str:
    if failed := [each for each in summary["results"] if not each["carried"]]:
        worst = min(failed, key=lambda each: each["load_factor_carried"])
        return (
            f"The deck fails under {quoted(worst['load_case'])}, {worst['pressure']}: {worst['failure']}. "
            f"The last load carried is {100 * worst['load_factor_carried']:.1f} % of it."
        )
    worst = max(summary["results"], key=lambda each: each["utilisation"] or 0)
    if not any(each["max_plastic_strain"] for each in summary["results"]):
        return "Nothing yields, so no load case leaves a set."
    return (
        f"The worst permanent set is {worst['max_permanent_set_mm']:.3f} mm, "
        f"under {quoted(worst['load_case'])}, {worst['pressure']}: "
        f"{worst['utilisation']:.2f} times the limit of {summary['limit']}."
    )
