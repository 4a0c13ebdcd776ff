"""Sentences that qualify a verdict's headline."""

from collections.abc import Iterator

from fem_deck.studies.checks._bearing_remarks import bearing_remarks
from fem_deck.studies.checks._buckling_remarks import buckling_remarks
from fem_deck.studies.checks._findings import Findings, ResultCheck
from fem_deck.studies.checks._load_remarks import load_remarks, self_weight_remarks
from fem_deck.studies.checks._section_remarks import material_remarks
from fem_deck.studies.checks._wheel_remarks import wheel_remarks
from fem_deck.studies.checks._words import ratio_text

_SHAPE_WORDS = {"parabolic": "the parabola", "trapezoid": "the trapezoid", "ellipse": "the ellipse"}
_SEARCH_ERROR = 0.025  # the most that benchmarks/envelope_searches.py shows


def _shape_warning(findings: Findings) -> Iterator[str]:
    by_shape: dict[str, list[ResultCheck]] = {}
    for check in findings.checks:
        by_shape.setdefault(check.result.shape, []).append(check)
    top = {shape: max(c.max_utilisation for c in checks) for shape, checks in by_shape.items()}
    failing = [f"{_SHAPE_WORDS.get(s)} ({ratio_text(ratio)})" for s, ratio in top.items() if ratio > 1]
    if not findings.has_plating or not all(check.passed for check in by_shape.get("uniform", [])):
        return
    if "uniform" in top and failing:
        yield (
            "The deck passes under the Russian River Register's uniform tyre pressure "
            f"({ratio_text(top['uniform'])}) but fails under {' and '.join(failing)}: "
            "the uniform pressure understates the stress under a tyre."
        )
    elif list(top) == ["uniform"] and any(each.wheels for each in findings.analysis.load_cases):
        yield "Only uniform tyre pressure was solved. The parabola adds about a tenth under a tyre."


def _model_warnings(findings: Findings) -> Iterator[str]:
    failing = list(dict.fromkeys(check.result.model.name for check in findings.checks if not check.passed))
    if failing and "shell" in findings.analysis.models and "shell" not in failing:
        yield f"The shell model passes; only the simpler {' and '.join(failing)} fails."
    if not findings.has_plating and any(m.profile.one_sided for m in findings.analysis.structure.members):
        yield (
            "A grillage leaves out the sideways bending of angles and bulb flats, "
            "and can give as little as half of their stress."
        )


def _mesh_warnings(findings: Findings) -> Iterator[str]:
    for each in findings.by_criterion:
        used, result = each.utilisation, each.result
        criterion = used.criterion
        errors = [
            error
            for key, error in result.errors.items()
            if result.reader.gauges[key].criterion == criterion.key
            and abs(result.maxima[key].value) + error >= used.value
        ]
        if abs(used.value - used.limit) < max(errors, default=0.0):
            yield (
                f"{criterion.title} is within the mesh's estimated error of its limit; "
                "confirm the verdict with --tolerance."
            )


def _lean_mesh(findings: Findings) -> Iterator[str]:
    if any(check.result.lean for check in findings.checks):
        yield (
            "This large deck is meshed finely only at its maxima. Lesser stress utilisations include their "
            "estimated mesh error and can be well on the safe side; maps show the coarser whole model."
        )


def _was_searched(findings: Findings) -> bool:
    return findings.enveloped and any(each.moving for each in findings.analysis.load_cases)


def _narrow_pass(findings: Findings) -> Iterator[str]:
    moved = (check.max_utilisation for check in findings.checks if check.result.load_case.moving)
    if _was_searched(findings) and findings.passed and max(moved) > 1 - _SEARCH_ERROR:
        yield (
            "The search for the worst position is usually within 1 %, but can read about "
            f"{100 * _SEARCH_ERROR:g} % low, which is more than this deck has to spare; "
            "a smaller step in [envelope] tests for that."
        )


def _few_positions(findings: Findings) -> Iterator[str]:
    if _was_searched(findings):
        yield (
            "Only the positions that govern were checked in full, so a single panel or span can be worse off "
            "than it is shown; the envelope command gives each its own worst."
        )


_WEIGHTIEST_FIRST = (
    load_remarks,
    bearing_remarks,
    material_remarks,
    _shape_warning,
    _model_warnings,
    _mesh_warnings,
    _narrow_pass,
    self_weight_remarks,
    wheel_remarks,
    buckling_remarks,
    _few_positions,
    _lean_mesh,
)


def remarks_on(findings: Findings) -> list[str]:
    return [remark for source in _WEIGHTIEST_FIRST for remark in source(findings)]
