"""What the verdict says of the loads: those left out or left in place, uplift, and self-weight."""

from collections.abc import Iterator

from fem_deck.loads import Caveat, load_on_covers
from fem_deck.studies.analysis import Uplift, fullest_model, lifting_warnings
from fem_deck.studies.checks._findings import Findings, ResultCheck
from fem_deck.studies.checks._own_weight import OwnWeight, weight_on_resting, weight_warnings

_MOST_CAVEATS = 8


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].removesuffix('.')}."


def _of_fullest_model(findings: Findings) -> list[ResultCheck]:
    name = fullest_model(findings.analysis.models)
    return [check for check in findings.checks if check.result.model.name == name]


def _nothing_moved(findings: Findings) -> Iterator[str]:
    if findings.enveloped and not any(each.moving for each in findings.analysis.load_cases):
        yield "the envelope moved nothing: no load case has wheels, vehicles or pads that move"


def _caveats(findings: Findings) -> Iterator[str]:
    """Of those about the same thing, the one in the most utilised load case."""
    first: dict[frozenset[str], Caveat] = {}
    for check in sorted(findings.checks, key=lambda each: -each.max_utilisation):
        for caveat in check.result.load_case.caveats:
            first.setdefault(caveat.about, caveat)
    yield from (caveat.text for caveat in list(first.values())[:_MOST_CAVEATS])
    if len(first) > _MOST_CAVEATS:
        yield f"the warnings have {len(first) - _MOST_CAVEATS} more such remarks on the loads"


def _uplift(findings: Findings) -> Iterator[str]:
    results = [check.result for check in _of_fullest_model(findings)]
    uplift = Uplift(results[0].model)
    worst = max(results, key=lambda result: uplift.pulls(result.response).max(initial=0))
    yield from (f'{text}, under "{worst.load_case.name}"' for text in uplift.warnings(worst.response))


def _lifting(findings: Findings) -> Iterator[str]:
    results = (check.result for check in _of_fullest_model(findings))
    worst = max(results, key=lambda result: result.response.clearance.max())
    if not worst.response.hold_down:  # the headline has that
        texts = lifting_warnings(worst.model, worst.response)
        yield from (f'{text}, under "{worst.load_case.name}"' for text in texts)


def self_weight_remarks(findings: Findings) -> Iterator[str]:
    checks = _of_fullest_model(findings)
    weight = OwnWeight(findings.checkers[checks[0].result.model.name])
    bound, name = max(
        (
            weight.bound(loads := c.result.load_case, {k: top.ratio for k, top in c.largest.items()}),
            loads.name,
        )
        for c in checks
    )
    by_use = sorted(checks, key=lambda each: -each.max_utilisation)
    resting = [text for c in by_use for text in weight_on_resting(c.result.model, c.result.load_case)]
    return map(_sentence, resting[:1] + weight_warnings(name, findings.max_utilisation, bound))


def load_remarks(findings: Findings) -> Iterator[str]:
    sources = _nothing_moved, _caveats, _uplift, _lifting
    return (_sentence(text) for source in sources for text in source(findings))


def loads_not_checked(findings: Findings) -> Iterator[str]:
    deck, load_cases = findings.analysis.case.require_deck(), findings.analysis.load_cases
    if any(each.moving for each in load_cases):
        others = "outside the envelope's range" if findings.enveloped else "other than those solved"
        yield f"{'wheel' if any(each.wheels for each in load_cases) else 'pad'} positions {others}"
    if deck.openings and (force := max((load_on_covers(deck, each) for each in load_cases), key=abs)):
        yield f"load on covers over the openings ({force / 1e3:.4g} kN at the deck's pressure)"
