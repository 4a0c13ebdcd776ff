"""The self-weight that a verdict remarks on is solved along with the load cases."""

import pytest
from solved_decks import COARSE, along_y, wheel

from fem_deck.case.document._reader import parse_case
from fem_deck.loads import SELF_WEIGHT
from fem_deck.studies.analysis._analysis import analyse

DECK = {
    "length": 1500,
    "breadth": 1000,
    "thickness": 8,
    "edges": "clamped",
    "members": [along_y("frame", [750], profile="FB 100x8")],
}


@pytest.mark.parametrize("count", [1, 16, 17])
def test_the_fullest_model_has_its_weight_without_being_factorised_again(count):
    loads = [{"name": f"at {k}", "wheels": [wheel(400, 0, f"{k + 1} kN")]} for k in range(count)]
    options = {"models": ["grillage", "shell"], "pressures": ["uniform"], "mesh": COARSE}
    analysis = analyse(parse_case({"deck": DECK, "load_cases": loads, "analysis": options}))
    shell = analysis.models["shell"]
    weight = SELF_WEIGHT[2] * 9.81 * analysis.structure.mass
    assert shell.own_weight.reaction[:, 2].sum() == pytest.approx(-weight, rel=1e-3)
    assert "system" not in vars(shell)
    borne = [each.response.reaction[:, 2].sum() for each in analysis.results if each.model is shell]
    assert borne == pytest.approx([1e3 * (k + 1) for k in range(count)])
