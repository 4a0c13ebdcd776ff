"""The search against symmetry and brute force. benchmarks/envelope.py has finer grids and more decks."""

from dataclasses import replace

import pytest
from envelope_decks import COARSE, DECKS, FRAMED, PLATE, BruteForce, make_case, member, wheel

from fem_deck.studies.analysis._analysis import analyse
from fem_deck.studies.analysis._gauges import DEFLECTION, MAIN_MAXIMA, PLATE_STRESS
from fem_deck.studies.analysis._load_cases import build_load_cases
from fem_deck.studies.checks import check_analysis
from fem_deck.studies.envelope import _search
from fem_deck.studies.envelope._envelope import find_envelopes, governing_load_cases

SMALL = FRAMED | {
    "length": 1000,
    "breadth": 800,
    "members": [member("frame", "transverse", [480], "L 80x80x6")],
}
HOLED = PLATE | {"length": 900, "openings": [{"name": "hatch", "x": [500, 700], "y": [-50, 100]}]}


def test_a_simply_supported_plate_is_worst_loaded_in_the_middle():
    """The top is flat along the plate, so it is the value that tells, not the position."""
    case = make_case(PLATE, {"wheels": [wheel(200, 130)]})
    (entry,) = find_envelopes(case).entries
    (middle,) = analyse(case, [entry.load_case.shifted(550, -130)]).results
    for key in (DEFLECTION, PLATE_STRESS):
        assert entry.worst[key].maximum.value == pytest.approx(middle.maxima[key].value, rel=0.002)


@pytest.mark.parametrize(
    ("deck", "loads"),
    [
        (PLATE | {"length": 900, "edges": "clamped"}, {"wheels": [wheel(300, 40)]}),
        (SMALL, {"wheels": [wheel(200, 100), wheel(520, -60, 0.4, 120, 140)]}),
        (
            HOLED,
            {
                "wheels": [wheel(200, 0)],
                "pads": [{"at": [800, 0], "length": 150, "width": 200, "load": "4 kN"}],
            },
        ),
    ],
    ids=["clamped", "stiffened with two wheels", "opening and a load that stays"],
)
def test_brute_force_finds_nothing_worse_in_the_deck_or_in_any_panel_or_span(deck, loads):
    case = make_case(deck, loads)
    (entry,) = find_envelopes(case).entries
    brute = BruteForce(case, 50)
    for key, worst in entry.worst.items():
        (rerun,) = analyse(case, brute.worst(key, 1)).results
        assert rerun.maxima[key].value <= 1.01 * worst.maximum.value
        errors = brute.map_errors(entry.scan.fields[key], key, rerun.maxima[key].value)
        assert errors == pytest.approx(0, abs=0.05)


def test_the_coarse_scan_of_a_large_deck_misses_no_peak(monkeypatch):
    """It shows neither a tyre's peak at a panel's short side, nor a frame's with the wheel beside it."""
    monkeypatch.setattr(_search, "FOR_CHECKS", COARSE)
    frames = [member("frame", "transverse", [500, 1000, 1500, 2000], "L 125x80x10")]
    deck = FRAMED | {"thickness": 10, "length": 2500, "breadth": 2400, "members": frames}
    tyre = wheel(1250, 0, 3, 80, 80)
    lesser = "membrane member_surface web_shear hot_spot_membrane hot_spot_surface stiffener_buckling"
    tables = {
        "envelope": {"x": [1000, 1500], "y": [0, 1200]},
        "criteria": dict.fromkeys(lesser.split(), "off"),
    }
    case = make_case(deck, {"wheels": [tyre]}, pressures=["parabolic"], **tables)
    found = analyse(case, governing_load_cases(case)).results
    for shift in ((0, 1122), (-133, 686)):
        (result,) = analyse(case, [build_load_cases(case)[0].shifted(*shift)]).results
        for key in MAIN_MAXIMA:
            assert result.maxima[key].value <= 1.01 * max(each.maxima[key].value for each in found)


def test_the_check_finds_a_weak_zone_whose_stress_is_not_the_largest():
    zone = {"name": "mild", "x": [1150, 1500], "grade": "A"}
    case = make_case(PLATE | {"zones": [zone]}, {"wheels": [wheel(300, 0)]}, material={"yield_stress": 390})
    verdict = check_analysis(analyse(case, governing_load_cases(case)))
    brute = check_analysis(analyse(case, BruteForce(case, 60).worst("plate_surface", 1)))
    assert verdict.governing.utilisation.item.part == brute.governing.utilisation.item.part == "mild"
    assert verdict.max_utilisation >= 0.99 * brute.max_utilisation
    alone = check_analysis(analyse(case, governing_load_cases(case, verdict_only=True)))
    assert alone.max_utilisation >= 0.99 * brute.max_utilisation


def test_the_check_covers_every_criterion_that_matters():
    case = make_case(
        SMALL, {"wheels": [wheel(200, 100)]}, criteria={"web_shear": 12, "hot_spot_membrane": 30}
    )
    load_cases = governing_load_cases(case)
    assert len({each.name for each in load_cases}) == len(load_cases)
    keys, grid = ("plate_surface", "member_normal", "web_shear", "hot_spot_membrane"), BruteForce(case, 70)
    rivals = {each: replace(each, name=key) for key in keys for each in grid.worst(key, 1)}
    ours, brute = (
        {top.utilisation.criterion.key: top.ratio for top in check_analysis(analyse(case, each)).by_criterion}
        for each in (load_cases, list(rivals.values()))
    )
    for key in keys:
        assert ours[key] >= 0.98 * brute[key]  # on different meshes


def test_load_cases_without_wheels_are_checked_as_written():
    case = make_case(DECKS["stiffened"][0], {"pressures": [{"pressure": 0.01}]})
    assert governing_load_cases(case) == build_load_cases(case)
