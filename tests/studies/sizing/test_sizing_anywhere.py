"""The short cuts of sizing with the wheels anywhere, against checks that take none."""

import pytest

from fem_deck.case.document._reader import parse_case
from fem_deck.studies.sizing import _wheel_load, check_case, largest_wheel_load, sizable
from fem_deck.studies.sizing._demands import demand_ratios, leading_load_cases, with_leading_wheels
from fem_deck.studies.sizing._search import _Sizer
from fem_deck.studies.sizing._wheel_load import with_wheel_loads

HEAVY = {"tyre_pressure": 0.7, "imprint": {"width": 160, "length": 180}}
LIGHT = {"tyre_pressure": 0.2, "imprint": {"width": 160, "length": 120}}
FRAMES = {"name": "frame", "direction": "transverse", "spacing": 500, "profile": "FB 100x10"}


def twin_and_light_wheel():
    wheels = [HEAVY | {"at": [400, -100]}, HEAVY | {"at": [400, 100]}, LIGHT | {"at": [1650, 0]}]
    return parse_case(
        {
            "deck": {
                "length": 2500,
                "breadth": 1200,
                "thickness": 8,
                "edges": "clamped",
                "members": [FRAMES],
            },
            "load_cases": [{"name": "wheels", "wheels": wheels}],
            "analysis": {"models": ["shell"], "pressures": ["parabolic"]},
        }
    )


@pytest.fixture(scope="module")
def given():
    return check_case(twin_and_light_wheel(), envelope=True, shown=False)


def test_a_trial_is_meshed_for_the_leading_wheel_and_its_twin(given):
    leading = leading_load_cases(given, of_all=True)
    kept = [wheel for each in with_leading_wheels(given, leading) for wheel in each.wheels]
    assert [wheel.length for wheel in kept] == [180] * 2 * len(leading)


def test_a_trial_shows_what_each_group_is_sized_by(given):
    case = given.analysis.case
    sizer = _Sizer(given, sizable(case), lambda _: None)
    trial, exact = sizer._coarse(sizer.start.design).ratios, demand_ratios(case, given.checks)
    for group in {group for group, _ in exact}:
        largest = [max(ratio for (own, _), ratio in each.items() if own == group) for each in (trial, exact)]
        assert largest[0] == pytest.approx(largest[1], rel=0.03)


def test_the_largest_wheel_load_just_passes_anywhere_after_one_search(given, monkeypatch):
    searched, search = [], _wheel_load.governing_load_cases

    def counted(case, **options):
        searched.append(case)
        return search(case, **options)

    monkeypatch.setattr(_wheel_load, "governing_load_cases", counted)
    factor = largest_wheel_load(given, lambda _: None).factor
    assert len(searched) == 1
    passes = (
        check_case(with_wheel_loads(given.analysis.case, each * factor), envelope=True, shown=False).passed
        for each in (0.998, 1.01)
    )
    assert list(passes) == [True, False]
