"""Envelopes of pads, and of vehicles that drive on and off."""

import pytest
from check_cases import beam, verdict
from fault_decks import fault_deck
from pytest import approx

from fem_deck.case.document._reader import parse_case
from fem_deck.studies.analysis._analysis import analyse
from fem_deck.studies.analysis._uplift import Uplift
from fem_deck.studies.checks import check_analysis
from fem_deck.studies.envelope import find_envelopes, governing_load_cases

QUICK = {"models": ["shell-beam"], "pressures": ["uniform"]}
AXLE = {"track": 0, "load_factor": 1, "imprint": {"width": 100, "length": 100}}


def enveloped(data):
    case = parse_case(data)
    return check_analysis(analyse(case, governing_load_cases(case)), enveloped=True)


def test_pads_stay_unless_they_move():
    data = fault_deck(
        "envelope-leaves-pads", analysis=QUICK, envelope={"lanes": [{"x": 1200, "headings": 0}]}
    )
    still = enveloped(data)
    assert still.remarks[0].startswith("The envelope moved nothing")
    assert still.remarks[1].startswith('The envelope left the pads of "outrigger" in place')
    (pad,) = data["load_cases"][0]["pads"]
    pad["at"] = [1200, 0]
    midway = verdict(data).max_utilisation
    pad |= {"at": [1200, 300], "moves": True}
    moved = enveloped(data)
    assert still.max_utilisation < 1 < 0.99 * midway < moved.max_utilisation
    assert not any("The envelope" in remark for remark in moved.remarks)


@pytest.mark.parametrize("where", ["vehicle", "envelope"])
def test_a_vehicle_longer_than_the_span_is_driven_over_it(where):
    """The first axle is light, and the bogie behind it governs, with a moment of P (L − a/2)² / 2L."""
    bogie = [AXLE | {"load": "4 kN", "spacing": spacing} for spacing in (5000, 600)]
    data = beam(analysis={"models": ["grillage"], "pressures": ["uniform"]})
    placed = {"vehicle": "long", "at": [-500, 0], "overhang": where == "vehicle"}
    data["vehicles"] = [{"name": "long", "axles": [AXLE | {"load": "1 kN"}, *bogie]}]
    data["envelope"] = {"lanes": [{"y": 0}], "overhang": where == "envelope"}
    unit = analyse(parse_case(data)).results[0].maxima["max_member_stress_MPa"].value / (10 * 3000**2 / 8)
    data["load_cases"] = [{"name": "a", "vehicles": [placed]}]
    (entry,) = find_envelopes(parse_case(data)).entries
    worst = entry.worst["max_member_stress_MPa"]
    moment = 4000 * (3000 - 300) ** 2 / (2 * 3000)
    assert worst.maximum.value == approx(unit * moment, rel=0.01)
    assert any("9 kN is asked for and 8 kN is applied" in text for text in worst.warnings)


def test_an_envelope_finds_the_greatest_uplift():
    """Stress is greatest with the wheel in the long span, where nothing lifts."""
    data = beam(analysis=QUICK, envelope={"lanes": [{"y": 0}]})
    data["deck"]["edges"]["fore"] = "free"
    data["deck"]["line_supports"] = [{"name": "quay", "direction": "transverse", "at": [2750]}]
    wheel = {"at": [900, 0], "load": "4 kN", "load_factor": 1, "imprint": AXLE["imprint"]}
    data["load_cases"] = [{"name": "a", "wheels": [wheel]}]
    found = enveloped(data)
    pull = max(Uplift(each.model).pulls(each.response).max() for each in found.analysis.results)
    assert pull == approx(4000 * 200 / 2750, rel=0.01)
    assert any("pulls down" in remark for remark in found.remarks)


def test_the_state_at_rest_has_its_own_worst_position():
    """In motion the lift Q governs, with the wheel P on a support. At rest P does, at L/2 − 500 Q/P."""
    data = beam(analysis={"models": ["grillage"], "pressures": ["uniform"]}, envelope={"lanes": [{"y": 0}]})
    wheel = {"at": [900, 0], "load": "4 kN", "load_factor": 1, "imprint": AXLE["imprint"]}
    lift = {"at": [2000, 0], "length": 100, "width": 100, "load": "-0.3 kN"}
    data["load_cases"] = [
        {"name": "a", "wheels": [wheel]},
        {"name": "b", "pads": [lift], "dynamic_factor": 10},
    ]
    data["combinations"] = [{"name": "both", "factors": {"a": 1, "b": 1}}]
    places = [each.wheels[0].at[0] for each in governing_load_cases(parse_case(data)) if "both" in each.name]
    assert min(places) < 200 or max(places) > 2800
    assert min(abs(x - (1500 - 500 * 0.3 / 4)) for x in places) < 100


def test_a_resting_deck_is_checked_where_it_tips():
    """At the end of the overhang the wheel needs a counterweight of 4 kN × 200 / 2000."""
    data = beam(analysis={"models": ["grillage"], "pressures": ["uniform"]}, envelope={"lanes": [{"y": 0}]})
    data["deck"]["edges"] |= {"aft": "resting", "fore": "free"}
    quay = {"name": "quay", "direction": "transverse", "at": [2750], "kind": "resting"}
    data["deck"]["line_supports"] = [quay]
    wheel = {"at": [900, 0], "load": "4 kN", "load_factor": 1, "imprint": AXLE["imprint"]}
    weight = {"at": [750, 0], "length": 100, "width": 100, "load": "0.38 kN"}
    data["load_cases"] = [{"name": "a", "wheels": [wheel], "pads": [weight]}]
    top = enveloped(data).governing
    assert (top.utilisation.criterion.key, top.result.load_case.wheels[0].at) == ("tipping", (2950, 0))
    assert any("tips the deck" in text for text in find_envelopes(parse_case(data)).warnings)
    weight["load"] = "0.42 kN"
    assert enveloped(data).max_utilisation < 1
