"""Worst positions that no lattice has, each against a check with the wheels written there."""

from dataclasses import replace

import pytest
from envelope_decks import edges, make_case, member

from fem_deck.studies.analysis import MEMBER_STRESS, PLATE_STRESS, analyse, result_warnings
from fem_deck.studies.checks import check_analysis
from fem_deck.studies.envelope import _search, governing_load_cases
from fem_deck.studies.envelope._lattice import Effort

WINDOWED, COARSE = Effort(1, 10**9, 1), Effort(1, 1, 1)
DECK = {
    "length": 7200,
    "breadth": 3000,
    "thickness": 10,
    "members": [
        member("stiffener", "longitudinal", [-1000, -500, 0, 500, 1000], "T 140x5+70x10"),
        member("frame", "transverse", [2400, 4800], "T 350x8+120x12"),
    ],
}
ROUND_END = [[0, -1500], [5000, -1500], {"through": [6500, 0]}, [5000, 1500], [0, 1500]]
SLANTED_SIDE = [[0, -1500], [7200, -1500], [7200, -200], [3000, 1500], [0, 1500]]


def tyre(at, load="3 t", side=150, **keys):
    return {"at": at, "load": load, "imprint": {"width": side, "length": side}, **keys}


@pytest.mark.parametrize(
    ("effort", "edges", "outline", "wheels", "criteria"),
    [
        (WINDOWED, "clamped", ROUND_END, [[5916, 896]], {"web_shear": 15}),
        (COARSE, "simple", SLANTED_SIDE, [[7047, -1167], [7047, -267]], {"hot_spot_surface": 70}),
    ],
    ids=["shear at a member's end on a curve", "hot spot at a knuckle"],
)
def test_each_place_on_a_slanted_edge_is_climbed(monkeypatch, effort, edges, outline, wheels, criteria):
    monkeypatch.setattr(_search, "FOR_CHECKS", effort)
    deck = DECK | {"edges": edges, "outline": outline}
    case = make_case(deck, {"wheels": [tyre(at) for at in wheels]}, criteria=criteria)
    found, written = (
        max(top.ratio for top in check_analysis(analyse(case, each, verdict_only=True)).by_criterion)
        for each in (governing_load_cases(case, verdict_only=True), None)
    )
    assert found >= 0.99 * written


def test_a_wheel_is_tried_on_both_sides_of_a_member(monkeypatch):
    monkeypatch.setattr(_search, "FOR_CHECKS", WINDOWED)
    deck = {
        "length": 2200,
        "breadth": 4200,
        "thickness": 5,
        "edges": edges(aft="simple", starboard="simple"),
        "outline": [[0, -2100], [1444, -2100], [2200, -865], [2200, 865], [1444, 2100], [0, 2100]],
        "members": [
            member("stiffener", "longitudinal", list(range(-1500, 1501, 600)), "T 120x6+60x8"),
            member("girder", "transverse", [1237], "T 250x8+120x10"),
        ],
    }
    wheels = [
        {"at": at, "load": load, "imprint": {"width": width, "length": length}}
        for at, load, width, length in (
            ([1819, -443], "25 kN", 142, 269),
            ([1779, 476], "27.3 kN", 138, 299),
            ([233, 1716], "17.9 kN", 214, 273),
        )
    ]
    case = make_case(deck, {"wheels": wheels}, criteria={"plate_surface": "off", "hot_spot_surface": "off"})
    found, written = (
        max(result.maxima[MEMBER_STRESS].value for result in analyse(case, each).results)
        for each in (governing_load_cases(case), None)
    )
    assert found >= 0.99 * written


@pytest.mark.parametrize(("share", "stands"), [(0.97, True), (1.03, False)])
def test_a_wheel_that_drives_off_a_short_overhang_tips_the_deck_as_statics_says(monkeypatch, share, stands):
    """At the very end, it is 250 mm beyond the last support, and the deck's weight 1,350 mm short of it."""
    monkeypatch.setattr(_search, "FOR_CHECKS", WINDOWED)
    rests = {"name": "sill", "direction": "transverse", "at": [0, 3000], "kind": "resting"}
    deck = {"length": 3300, "breadth": 1000, "thickness": 40, "edges": "free", "line_supports": [rests]}
    weight = 3300 * 1000 * 40 * 7.85e-6 * 9.81
    wheel = tyre([500, 0], f"{share * weight * 1350 / 250} N", 100, load_factor=1)
    envelope = {"overhang": True, "lanes": [{"y": 0}]}
    case = make_case(deck, {"wheels": [wheel], "self_weight": True}, envelope=envelope)
    assert check_analysis(analyse(case, governing_load_cases(case, verdict_only=True)), True).passed == stands


def test_the_warning_of_yield_quotes_the_reported_maximum_unless_weaker_steel_is_further_past_it():
    def warned(weak_steel):
        zones = [{"name": "weak", "x": [900, 1500], "yield_stress": weak_steel}]
        deck = {"length": 1500, "breadth": 600, "thickness": 6, "edges": "clamped", "zones": zones}
        (result,) = analyse(make_case(deck, {"wheels": [tyre([400, 0]), tyre([1200, 0], "2 t")]})).results
        settled = result.maxima[PLATE_STRESS]._replace(value=777.0, at=(410.0, 300.0, 0.0))
        return " ".join(result_warnings(replace(result, maxima=result.maxima | {PLATE_STRESS: settled})))

    assert "plate stress of 777 MPa at x = 410, y = 300 is past yield (235 MPa)" in warned(230)
    assert "is past yield (100 MPa)" in warned(100)


@pytest.mark.parametrize(("utilisation", "warned"), [(0.96, False), (0.99, True), (1.01, False)])
def test_a_pass_within_the_error_of_the_search_says_so(utilisation, warned):
    deck, loads = (
        {"length": 600, "breadth": 600, "thickness": 10, "edges": "clamped"},
        {"wheels": [tyre([300, 0], "1 t")]},
    )
    analysis = analyse(make_case(deck, loads))
    limit = analysis.results[0].maxima[PLATE_STRESS].value / utilisation
    analysis = replace(analysis, case=make_case(deck, loads, criteria={"plate_surface": limit}))
    said = (
        any("to spare" in text for text in check_analysis(analysis, each).remarks) for each in (True, False)
    )
    assert list(said) == [warned, False]
