"""Worst positions that no lattice has, each against a check with the wheels written there."""

import pytest
from envelope_decks import COARSE, WINDOWED, edges, make_case, member, tyre

from fem_deck.studies.analysis import MEMBER_STRESS, analyse
from fem_deck.studies.checks import check_analysis
from fem_deck.studies.envelope import _search, governing_load_cases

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
        tyre([1819, -443], "25 kN", 142, 269),
        tyre([1779, 476], "27.3 kN", 138, 299),
        tyre([233, 1716], "17.9 kN", 214, 273),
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
