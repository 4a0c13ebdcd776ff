"""`[criteria] plating` in checks, sweeps, envelopes and sizing. The formula asks 10.085 mm for 50 kN here."""

import csv

import numpy as np
import pytest
from check_cases import verdict
from input_cases import edges
from pytest import approx
from wheel_decks import wheel, wheel_panel

import fem_deck
from fem_deck.case.document._reader import parse_case
from fem_deck.studies.envelope._envelope import governing_load_cases

KR, BY_SET = {"plating": "KR"}, {"plating": "permanent-set"}


def ratios(found):
    return {each.utilisation.criterion.key: each.ratio for each in found.by_criterion}


def test_a_deck_that_fails_by_first_yield_alone_is_told_the_other_ways():
    found = verdict(wheel_panel(thickness=10.5, criteria={"permanent_set": 3}))
    said = " ".join(found.remarks)
    assert not found.passed
    for words in ("Only first yield fails", "10.09 mm", 'plating = "KR"', "Run permanent-set", "not applied"):
        assert words in said


@pytest.mark.parametrize(("thickness", "passes"), [(10.5, True), (10, False)])
def test_the_formula_judges(thickness, passes):
    found = verdict(wheel_panel(thickness=thickness, criteria={"plating": "kr"}))
    (check,) = found.checks
    assert (found.passed, found.max_utilisation) == (passes, approx(10.085 / thickness, abs=1e-4))
    shown = found.checkers["shell"].fields(check.result.response, check.result.load_case, shape="uniform")[0]
    assert np.allclose(shown, found.max_utilisation)


PAD = {"pads": [{"at": [500, 0], "length": 200, "width": 200, "load": "45 kN"}]}
PRESSURE = {"pressures": [{"pressure": 0.2}]}


@pytest.mark.parametrize(
    "data",
    [
        wheel_panel(1, 10.5, loads=PAD, criteria=KR),
        wheel_panel(1, 10.5, loads=PAD, criteria=BY_SET),
        wheel_panel(1, 10.5, loads=PRESSURE, criteria=KR),
        wheel_panel(50, 10.5, deck={"edges": edges(port="free")}, criteria=KR),
        wheel_panel(50, 10.5, deck={"edges": "simple"}, criteria=KR),
    ],
)
def test_first_yield_keeps_other_loads_and_what_the_formula_does_not_cover(data):
    assert ratios(verdict(data))["plate_surface"] > 1


def test_a_light_pressure_does_not_bring_first_yield_back():
    found = verdict(wheel_panel(50, 10.5, loads={"pressures": [{"pressure": 0.01}]}, criteria=KR))
    assert found.passed
    # A long, clamped strip: q s²/12 at its edge, in plane strain.
    assert ratios(found)["plate_surface"] == approx(0.01 * 600**2 / 2 / 10.5**2 * 0.79**0.5 / 235, rel=0.03)


def test_a_thin_panel_beside_the_wheels_keeps_first_yield():
    bar = {"name": "bar", "direction": "longitudinal", "at": [0], "profile": "FB 200x6"}
    deck = {"breadth": 1200, "members": [bar], "zones": [{"name": "thin", "y": [-600, 0], "thickness": 6}]}
    found = verdict(wheel_panel(thickness=10.5, wheels=[wheel((1200, 300), 50)], deck=deck, criteria=KR))
    assert [
        each.utilisation.item.part
        for each in found.by_criterion
        if each.utilisation.criterion.key == "plate_surface"
    ] == ["thin"]


def test_the_set_judges():
    """Bricks give 0.89 mm, which is over a thousandth of the breadth."""
    found = verdict(wheel_panel(material={"tangent_modulus": 0}, criteria=BY_SET | {"permanent_set": "0.1%"}))
    used = found.governing.utilisation
    assert (found.passed, used.criterion.key, used.limit) == (False, "permanent_set", approx(0.6))
    assert used.value == approx(0.886, abs=0.1)
    assert "plate_surface" not in ratios(found)
    assert "permanent set" not in found.not_checked


def test_sizing_by_the_formula(tmp_path):
    summary = fem_deck.size(wheel_panel(thickness=14, criteria=KR), tmp_path)
    assert fem_deck.read_case(next(tmp_path.glob("*.toml")))["deck"]["thickness"] == 10.5, summary


def test_a_sweep_by_the_formula(tmp_path):
    fem_deck.sweep(
        wheel_panel(thickness=10.5, criteria=KR, sweep={"load": ["50 kN", "60 kN"]}), tmp_path, report=False
    )
    with (tmp_path / "sweep.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    expected = [(0.5 + 9.585 * share**0.5) / 10.5 for share in (1, 1.2)]
    assert [float(row["utilisation_wheel_rule"]) for row in rows] == approx(expected, abs=1e-4)
    assert [(row["passed"], row["utilisation_plate_surface"]) for row in rows] == [
        ("true", ""),
        ("false", ""),
    ]


def test_an_envelope_finds_the_widest_panel(tmp_path):
    """The wheel is written on a panel of 400 mm, for which the formula asks 8.52 mm."""
    deck = {
        "length": 1200,
        "breadth": 1000,
        "line_supports": [{"name": "wall", "direction": "longitudinal", "at": [-100]}],
    }
    data = wheel_panel(thickness=10, wheels=[wheel((600, -300), 50)], deck=deck, criteria=KR)
    summary = fem_deck.check(
        data | {"probes": [], "envelope": {"x": [440, 760]}}, tmp_path, envelope=True, report=False
    )
    assert summary["verdict"]["governing"]["value"] == approx(10.085, abs=1e-3)
    assert approx(200, abs=1) in [each["at_mm"][1] for each in summary["imprints"]]


@pytest.mark.parametrize(
    ("key", "value"), [("plating", "DNV"), ("permanent_set", "50%"), ("permanent_set", "3 MPa")]
)
def test_bad_criteria_are_refused(key, value):
    with pytest.raises(fem_deck.InputError, match=f"criteria.{key}"):
        parse_case(wheel_panel(criteria={key: value}))


def test_an_envelope_for_the_set_tries_the_middle_of_the_panel_and_either_side():
    data = wheel_panel(wheels=[wheel((600, 190), 50)], deck={"length": 1200}, criteria=BY_SET)
    load_cases = governing_load_cases(parse_case(data | {"probes": [], "envelope": {"x": [440, 760]}}))
    assert {0, -120, 120} <= {round(each.wheels[0].at[1]) for each in load_cases}


def test_an_envelope_finds_the_free_edge_where_the_formula_does_not_hold():
    """The wide panel has the highest stress, and passes by the formula.

    Beside the free edge, 49.5 kN over 200 of a clamped strip's 350 mm gives 1.93 kNm at its ends. Spread over
    even 350 mm of 11 mm plate, that is 273 MPa.
    """
    walls = [
        {"name": "wall", "direction": "longitudinal", "at": [0], "kind": "clamped"},
        {"name": "ribs", "direction": "transverse", "spacing": 350, "span": [0, 850], "kind": "clamped"},
    ]
    deck = {"length": 2100, "breadth": 1700, "edges": edges(port="free"), "line_supports": walls}
    tyre = {"at": [900, -400], "load": "45 kN", "imprint": {"width": 200, "length": 200}}
    data = wheel_panel(thickness=11, wheels=[tyre], deck=deck, criteria=KR) | {"probes": []}
    summary = fem_deck.solve(data, envelope=True).summary
    top = summary["verdict"]["governing"]
    assert not summary["passed"] and top["criterion"] == "plate_surface"
    assert top["value"] > 273 and top["at_mm"][1] > 500


@pytest.mark.parametrize(
    ("keys", "passes"), [({}, True), ({"stiffness": 0.001}, False), ({"kind": "resting", "gap": 50}, False)]
)
def test_the_formula_does_not_count_on_supports_that_give_way(keys, passes):
    """It asks 10.09 mm of the 600 mm between them, and 5.2 √(2200/2700 × 5.097) + 0.5 = 11.10 without."""
    lines = [{"name": "s", "direction": "longitudinal", "at": [-300, 300], **keys}]
    found = verdict(wheel_panel(thickness=10.5, deck={"breadth": 1200, "line_supports": lines}, criteria=KR))
    assert found.passed == passes
    assert any("elastic or resting support" in each for each in found.remarks) != passes


def test_a_verdict_by_set_names_its_curve_and_doubts_one_above_the_grade():
    stronger = wheel_panel(50, criteria=BY_SET, material={"hardening": [[0, 355], [0.1, 500]]})
    said = " ".join(verdict(stronger).remarks)
    assert "is the case's own curve" in said
    assert "starts at 355 MPa, above the yield stress of 235 MPa" in said
    assert "fracture" not in said


def test_a_verdict_by_set_says_where_the_steel_may_tear():
    said = " ".join(verdict(wheel_panel(150, criteria=BY_SET, material={"tangent_modulus": 0})).remarks)
    assert "plastic strain passes 5 %, and fracture is not checked" in said
