"""The ways in which a large deck is searched, forced onto small ones where brute force can follow."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from envelope_decks import COARSE, FRAMED, WINDOWED, BruteForce, edges, make_case, member, tyre, wheel
from threadpoolctl import threadpool_limits

from fem_deck import _memory
from fem_deck._stopwatch import Stopwatch
from fem_deck.fem.model import Sums
from fem_deck.structure.geometry import build_structure
from fem_deck.structure.meshing import Sizing
from fem_deck.studies.analysis import (
    MAIN_MAXIMA,
    PLATE_STRESS,
    Reader,
    analyse,
    build_load_cases,
    build_model,
    mesh_sizes,
)
from fem_deck.studies.checks import Checker, check_analysis
from fem_deck.studies.envelope import _search, find_envelopes, governing_load_cases
from fem_deck.studies.envelope._courses import Position, find_courses
from fem_deck.studies.envelope._followers import Followers
from fem_deck.studies.envelope._lattice import Effort
from fem_deck.studies.envelope._mover import Mover

LONG = FRAMED | {
    "length": 7000,
    "breadth": 900,
    # One bay is a tenth wider than the rest.
    "members": [
        member("frame", "transverse", [*range(500, 4001, 500), *range(4550, 7000, 490)], "L 80x80x6")
    ],
}


def largest(results, key):
    return max(abs(each.maxima[key].value) for each in results)


def test_every_gauge_reads_in_a_window_what_it_reads_in_the_whole_deck():
    deck = LONG | {"members": [*LONG["members"], member("girder", "longitudinal", [100], "T 200x6+100x8")]}
    loads = {"wheels": [wheel(1200, -200)], "self_weight": True}
    case = make_case(deck, loads, criteria={"deflection": "L/400"})
    (load_case,) = build_load_cases(case)
    followers = Followers(case, build_model("shell", build_structure(case), Sizing(150), True, Stopwatch()))
    mover, ((course,), _) = Mover(followers.model, load_case), find_courses(case, load_case)
    positions = [Position(0, (dx, 0), course) for dx in (0, 130, 300)]
    window, load_cases = mover.window(np.array([[500.0, -450, 2100, 450]])), [p.load_case for p in positions]
    part, whole = (mover.responses(positions, "uniform", each) for each in (window, None))
    read = set()
    for name in followers.names:
        points = followers[name].within(window)
        assert len(points) < len(followers[name].places)
        expected = followers[name].values(whole, load_cases, points)
        assert followers[name].values(part, load_cases, points) == pytest.approx(
            expected, abs=1e-3 * float(expected.max(initial=0))
        )
        read |= {name} if len(points) else set()
    assert read >= {*MAIN_MAXIMA, "Plate panel", "Stiffener", "Web under a wheel or pad", "panel_sag_mm"}


@pytest.mark.parametrize("effort", [WINDOWED, COARSE], ids=["windowed", "coarse"])
def test_the_one_wide_bay_and_the_heavier_of_two_wheels_are_found(monkeypatch, effort):
    monkeypatch.setattr(_search, "FOR_CHECKS", effort)
    loads = {"wheels": [wheel(1250, 0, 0.27), wheel(2380, 0, 0.42, 120, 160)]}
    case = make_case(LONG | {"edges": edges(aft="simple", fore="simple")}, loads, envelope={"x": [600, 6400]})
    verdict = check_analysis(analyse(case, governing_load_cases(case)), True)
    (load_case,) = build_load_cases(case)
    shifts = [(4275 - at, dy) for at in (1250, 2380) for dy in (0, 325, 350)] + [
        (4080 - 2380, 0),
        (4090 - 1250, 0),
    ]
    guesses = analyse(case, [replace(load_case.shifted(*shift), name=str(shift)) for shift in shifts]).results
    for key in MAIN_MAXIMA:
        assert largest(verdict.analysis.results, key) >= 0.99 * largest(guesses, key)
    assert any("coarse mesh" in remark for remark in verdict.remarks) == (effort is COARSE)


def test_a_peak_between_an_edge_and_an_equally_high_position_is_climbed(monkeypatch):
    """Hard against the clamped end and 110 mm from it, the wheel gives the same. Between, a tenth more."""
    monkeypatch.setattr(_search, "FOR_CHECKS", WINDOWED)
    deck = {
        "length": 1950,
        "breadth": 1000,
        "thickness": 9,
        "edges": dict.fromkeys(("aft", "port", "starboard"), "simple") | {"fore": "clamped"},
        "members": [member("stiffener", "longitudinal", [0], "L 125x80x10")],
    }
    case = make_case(deck, {"wheels": [wheel(1813, 278, 0.56, 208, 189)]}, pressures=["parabolic"])
    found, written = (analyse(case, each).results for each in (governing_load_cases(case), None))
    assert largest(found, PLATE_STRESS) >= 0.995 * largest(written, PLATE_STRESS)


def test_maps_from_windows_show_each_panel_and_span_as_brute_force_does(monkeypatch):
    monkeypatch.setattr(_search, "FOR_MAPS", Effort(2500, 10**9, 1.5e6))
    case = make_case(
        LONG
        | {
            "length": 5000,
            "breadth": 500,
            "members": [member("frame", "transverse", [*range(500, 4001, 500), 4550], "FB 80x8")],
        },
        {"wheels": [wheel(250, 0)]},
    )
    (entry,) = find_envelopes(case).entries
    assert not entry.scan.rough
    assert len(entry.scan.positions) > entry.scan.on_lattice > 30
    brute = BruteForce(case, 45)
    for key, worst in entry.worst.items():
        errors = brute.map_errors(entry.scan.fields[key], key, abs(worst.maximum.value))
        assert errors == pytest.approx(0, abs=0.05)


@pytest.mark.parametrize("effort", [WINDOWED, COARSE], ids=["windowed", "coarse"])
def test_a_small_hard_wheel_is_put_on_the_framing_though_it_is_light(monkeypatch, effort):
    monkeypatch.setattr(_search, "FOR_CHECKS", effort)
    frames = member("frame", "transverse", [500, 1000, 1500, 1900, 2550, 3050, 3550], "T 300x8+100x10")
    deck = FRAMED | {"length": 4200, "breadth": 1500, "thickness": 8, "members": [frames]}
    wheels = [tyre([855, 200], "4 t", 460), tyre([2225, 0], "1.6 t", 50)]
    case = make_case(deck, {"wheels": wheels}, pressures=["uniform"])
    governing = governing_load_cases(case, verdict_only=True)
    found, written = (analyse(case, each).results for each in (governing, None))
    assert largest(found, PLATE_STRESS) >= 0.995 * largest(written, PLATE_STRESS)


def test_under_a_limit_on_mapped_memory_the_search_takes_less_or_refuses(monkeypatch):
    case = make_case(LONG, {"wheels": [wheel(1200, -200)]})
    (load_case,) = build_load_cases(case)
    model = build_model("shell", build_structure(case), Sizing(150), True, Stopwatch())
    unknowns, freely = model.system.unknowns, Mover(model, load_case).at_once(None)
    monkeypatch.setattr(_memory, "_freed", lambda: 0)
    monkeypatch.setattr(_memory, "_left_to_map", lambda: [500 * unknowns])
    mover = Mover(model, load_case)
    assert 1 <= mover.at_once(None) < freely / 2
    with threadpool_limits(2):
        assert set(mover.each(lambda _: threading.get_ident(), range(4))) == {threading.get_ident()}
    monkeypatch.setattr(_memory, "_left_to_map", lambda: [100 * unknowns])
    with pytest.raises(_memory.TooLargeError, match="the search for the worst positions"):
        Mover(model, load_case)


def test_a_wheel_at_a_sniped_end_can_do_more_there_than_one_in_mid_span(monkeypatch):
    monkeypatch.setattr(_search, "FOR_CHECKS", WINDOWED)
    deck = {
        "length": 2000,
        "breadth": 3000,
        "thickness": 6,
        "edges": edges(aft="simple", port="simple"),
        "members": [member("stiffener", "transverse", [500, 1000, 1500], "HP 120x7", sniped=True)],
        "openings": [{"name": "hatch", "x": [256, 956], "y": [-27, 573], "radius": 300}],
    }
    wheels = [tyre([979, 1280], "26.1 kN", 249, 183)]
    cargo = {"self_weight": True, "pressures": [{"pressure": "10 kPa", "x": [0, 1000]}]}
    criteria = {"plate_surface": "off", "hot_spot_surface": "off"}
    case = make_case(deck, {"wheels": wheels, **cargo}, pressures=["parabolic"], criteria=criteria)
    load_cases, structure = [*build_load_cases(case), *governing_load_cases(case)], build_structure(case)
    model = build_model(
        "shell", structure, mesh_sizes(structure, load_cases[:1], "standard"), True, Stopwatch()
    )
    sums = Sums(model.solve(model.loads(load_cases, "parabolic")))
    written, *found = Checker(case, Reader(model)).largest(sums, load_cases)["membrane"]
    assert max(found) >= 0.98 * written
