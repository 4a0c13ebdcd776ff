"""What a verdict says of the plating under wheels."""

from collections.abc import Iterator

from fem_deck.case.options import FIRST_YIELD, PERMANENT_SET
from fem_deck.studies.checks._findings import Findings
from fem_deck.studies.criteria import COLLAPSE, FACE_CRITERIA, SET_LIMIT
from fem_deck.studies.permanent_set import curve_cautions, strain_cautions

_ASK_FOR_SET = 'Run permanent-set for the dent that stays, or judge by it with plating = "permanent-set".'


def _other_ways(findings: Findings) -> Iterator[str]:
    """For plating that fails by first yield under wheels."""
    failing = [
        (top, check.result) for check in findings.checks for top in check.largest.values() if top.ratio > 1
    ]
    yielding = [
        top.utilisation.criterion.key in FACE_CRITERIA
        and bool(result.load_case.wheels)
        and top.utilisation.item.group[0] in ("", "zones")
        for top, result in failing
    ]
    if not any(yielding) or not (demands := findings.wheel_demands):
        return
    said = "Only first yield fails, which" if all(yielding) else "Plate surface stress"
    said += " is an elastic check: class rules size wheel-loaded plating plastically."
    ruling, covered = demands.ruling, [each for each in demands.plating if not each.outside]
    if worst := max(covered, key=lambda each: each.ratio, default=None):
        said += (
            f" The {ruling.rule.title}'s formula asks for {worst.required:.2f} mm, and {worst.zone.name} has "
            f"{worst.zone.gross_thickness:g}: "
            f'to judge by it, give plating = "{ruling.society}" in [criteria].'
        )
    yield f"{said} {_ASK_FOR_SET}"


def _by_rule(findings: Findings) -> Iterator[str]:
    judge = findings.judge
    rule, load_cases = judge.ruling.rule, [each for each in findings.analysis.load_cases if each.wheels]
    yield (
        f"Plating under wheels is judged by the {rule.title}'s formula, for {judge.ruling.table.vehicles} "
        "vehicles and without the dynamic part of their load. It may yield there."
    )
    for why in dict.fromkeys(d.outside for each in load_cases for d in judge.demands(each) if d.outside):
        yield f"First yield still judges a wheel where the formula does not hold: {why}."
    if any(each.pads or each.pressures or each.lines for each in load_cases):
        yield (
            "The formula knows only the wheels. Their panels are held to first yield under the other loads "
            'alone; plating = "permanent-set" takes all together.'
        )
    if judge.ruling.table.midship_factor is None and any(each.hull_girder_stress for each in load_cases):
        yield "The formula does not see hull_girder_stress: give midship_factor in [wheel_rule]."


def _by_set(findings: Findings) -> Iterator[str]:
    study = findings.judge.study
    yield (
        "Plating under wheels is judged by a nonlinear solve of its permanent set. It may yield there. "
        f"Its curve beyond yield is {study.material}."
    )
    yield from (f"{caution}." for caution in curve_cautions(study.case.material))
    for caution in dict.fromkeys(each for result in study.results for each in strain_cautions(result)):
        yield f"Under a wheel {caution}."
    for top in findings.by_criterion:
        used = top.utilisation
        if used.criterion.key in (SET_LIMIT, COLLAPSE):
            result = findings.judge.sets[top.result.load_case, top.result.shape]
            if used.criterion.key == COLLAPSE:
                yield f"The last load carried is {100 * result.carried:.1f} % of it: {result.failure}."
            elif any(abs(used.value - used.limit) < each.outcome.set_error for each in result.sites):
                yield "The permanent set is within its estimated error of its limit; try --tolerance."


def _has_wheels(findings: Findings) -> bool:
    return findings.has_plating and any(each.wheels for each in findings.analysis.load_cases)


def wheel_remarks(findings: Findings) -> Iterator[str]:
    criteria = findings.analysis.case.criteria
    if _has_wheels(findings):
        yield from {FIRST_YIELD: _other_ways, PERMANENT_SET: _by_set}.get(criteria.plating, _by_rule)(
            findings
        )
    if criteria.permanent_set and criteria.plating != PERMANENT_SET:
        yield 'The limit of permanent_set is not applied: that takes plating = "permanent-set" too.'


def wheels_not_checked(findings: Findings) -> Iterator[str]:
    judged_by = findings.analysis.case.criteria.plating if _has_wheels(findings) else FIRST_YIELD
    yield (
        "growth of the permanent set under repeated passes" if judged_by == PERMANENT_SET else "permanent set"
    )
    with_pads = any(each.wheels and each.moving != each.wheels for each in findings.analysis.load_cases)
    if judged_by != FIRST_YIELD and findings.enveloped and with_pads:
        yield "the plating's worst position under pads that move with wheels (give them a load case alone)"
    if judged_by not in (FIRST_YIELD, PERMANENT_SET):
        ruling = findings.judge.ruling
        yield "the wheel rule's modulus of stiffeners, which is only shown"
        if ruling.table.midship_factor is None:
            yield f"the wheel rule's {ruling.rule.left_out.removeprefix('the ')}"
