"""The buckling rules on a model: the panels and spans that it finds, and the stresses that it gives them.

Values of η are those of a separate script on UR S35, for plating of 2400 × 600 × 8 mm in mild steel.
"""

import csv
import math

import numpy as np
import pytest
from check_cases import largest, verdict
from fault_decks import fault_deck
from input_cases import assert_only, problems

import fem_deck
from fem_deck import rules
from fem_deck.case.document._reader import parse_case

COARSE = {"pressures": "uniform", "mesh": {"fine": 75, "coarse": 75}}
MIRRORS = {"port": "symmetry", "starboard": "symmetry"}


def close(value, within=0.01):
    return pytest.approx(value, rel=within)


def fault(name, **deck):
    data = fault_deck(name)
    return data | {"deck": data["deck"] | deck, "analysis": COARSE}


def squeezed(stress=-100, **deck):
    plate = {"length": 2400, "breadth": 600, "thickness": 8, "edges": "simple"}
    loads = [{"name": "hog", "hull_girder_stress": stress}]
    return {"deck": plate | deck, "load_cases": loads, "analysis": COARSE}


def along_x(profile, at=(0,), **more):
    return {"name": "long", "direction": "longitudinal", "at": list(at), "profile": profile, **more}


def worked(data, key):
    found = verdict(data)
    return found.working(next(each for each in found.by_criterion if each.utilisation.criterion.key == key))


@pytest.mark.parametrize(
    "deck",
    [
        {},
        {
            "breadth": 300,
            "edges": {"aft": "simple", "fore": "simple", "port": "simple", "starboard": "symmetry"},
        },
        {"zones": [{"name": "stronger", "x": [900, 1500], "grade": "AH36"}]},
        {"breadth": 1200, "line_supports": [{"name": "wall", "direction": "longitudinal", "at": [0]}]},
    ],
    ids=["whole", "half, by a mirror", "crossed by a zone", "two, by a support"],
)
def test_a_plate_under_hull_girder_stress(deck):
    found = largest(squeezed(**deck))
    assert (found["plate_buckling"].value, found["plate_buckling"].limit) == (close(0.6009), 0.8)
    assert found["membrane"].value == close(100)


def test_hull_girder_stress_moves_nothing_and_spares_what_does_not_run_the_length():
    members = [along_x("FB 100x10", [-150]), along_x("FB 100x10", [150], name="short", span=[600, 1800])]
    members.append({"name": "frame", "direction": "transverse", "at": [1200], "profile": "FB 100x10"})
    data = squeezed(members=members, edges="clamped")
    data["analysis"] = COARSE | {"models": ["shell", "shell-beam", "grillage"]}
    summary = fem_deck.solve(data).summary
    assert 'hull-girder stress in "short" (short of the deck\'s ends)' in summary["verdict"]["not_checked"]
    assert any('ends: "short". A long member' in each for each in summary["verdict"]["remarks"])
    for result in summary["results"]:
        assert result["max_deflection_mm"] == 0
        assert [each["stress_MPa"] for each in result["members"]] == [close(100), 0, 0]


@pytest.mark.parametrize("model", ["shell", "shell-beam"])
def test_a_continuous_flat_bar_and_its_plating(model):
    edges = {"aft": "clamped", "fore": "clamped"} | MIRRORS
    data = squeezed(-80, edges=edges, members=[along_x("FB 120x10")])
    data["analysis"] = COARSE | {"models": model}
    found, stiffener = largest(data), worked(data, "stiffener_buckling").found
    assert found["plate_buckling"].value == close(0.4628)
    assert [stiffener[key] for key in ("si.eta", "pi.eta", "panel.eta")] == close([0.6194, 0.4766, 1 / 3.627])


def test_a_strip_with_free_sides_is_a_column():
    edges = {"aft": "simple", "fore": "simple", "port": "free", "starboard": "free"}
    euler = math.pi**2 * 206e3 / (12 * 0.91) * (8 / 2400) ** 2
    assert largest(squeezed(-1.2 * euler, edges=edges))["plate_buckling"].value == close(1.2)


def test_a_free_long_edge_makes_an_outstand():
    edges = {"aft": "simple", "fore": "simple", "port": "free", "starboard": "simple"}
    elastic = (0.425 + 1 / 16) * 33.0995
    assert largest(squeezed(-10, edges=edges))["plate_buckling"].value == close(
        10 * (1 / elastic + 0.51 / 235)
    )


def test_a_thin_zone_is_not_averaged_away():
    zones = [{"name": "thin", "x": [900, 1500], "thickness": 4}]
    assert worked(squeezed(thickness=12, zones=zones), "plate_buckling").given["thickness"] == 4


def test_a_long_web_is_checked_where_its_shear_is():
    found = verdict(fault("web-shear-buckles"))
    used = found.governing.utilisation
    assert (found.passed, used.criterion.key) == (False, "plate_buckling")
    # The shear force is 168 N/mm over the 3.4 m from midspan to the middle of the last stretch.
    assert found.working(found.governing).given["tau"] == close(168 * 3400 / (1220 * 6), 0.02)
    assert "slenderness: girder (2.00)" in " ".join(found.remarks)


@pytest.mark.parametrize(("profile", "mended"), [("FB 140x12", True), ("FB 20x3", False)])
def test_web_stiffeners_mend_a_web_only_if_they_are_stiff_enough(profile, mended):
    data = fault("web-shear-buckles")
    data["deck"]["members"][0]["stiffeners"] = [{"spacing": 400, "profile": profile}]
    data["load_cases"][0]["pressures"][0]["pressure"] = "200 kPa"
    found = largest(data)
    assert found["plate_buckling"].ratio < 1
    assert (found["stiffener_buckling"].ratio < 1) == mended


def test_a_pillar_past_its_euler_load_fails():
    found = verdict(fault("pillar-buckles"))
    force = found.analysis.results[0].response.reaction[len(found.analysis.structure.supports), 2]
    euler = math.pi**3 * 206e3 * (88.9**4 - 72.9**4) / 64 / 5000**2
    used = next(
        each.utilisation for each in found.by_criterion if each.utilisation.criterion.key == "pillar_buckling"
    )
    assert (used.value, used.limit, found.passed) == (close(force / euler), 0.65, False)


def test_a_car_deck_holds_panel_by_panel_but_not_as_a_whole():
    data = fault("car-deck-plate-buckles")
    data["analysis"] = COARSE | {"mesh": {"fine": 150, "coarse": 150}}
    found = largest(data)
    assert found["plate_buckling"].ratio == close(0.92, 0.03)
    assert found["stiffener_buckling"].ratio == close(1.4, 0.06)


def on_a_bulkhead(**wall):
    wall = {"name": "wall", "direction": "transverse", "at": [1500], "height": 3000, "thickness": 6, **wall}
    edges = {"aft": "simple", "fore": "simple"} | MIRRORS
    deck = {"length": 3000, "breadth": 1200, "thickness": 30, "edges": edges, "bulkheads": [wall]}
    loads = [{"name": "cargo", "line_loads": [{"from": [1500, -600], "to": [1500, 600], "load": "60 N/mm"}]}]
    return {"deck": deck, "load_cases": loads, "analysis": COARSE}


def test_a_tall_bulkhead_buckles_until_it_is_stiffened():
    bare = verdict(on_a_bulkhead())
    assert (bare.passed, bare.governing.utilisation.item.kind) == (False, "bulkhead panel")
    assert bare.working(bare.governing).given["sigma_y"] == close(60 / 6, 0.03)
    assert (
        verdict(on_a_bulkhead(stiffeners=[{"at": [-300, 300], "profile": "L 100x75x8"}])).max_utilisation < 1
    )
    flimsy = verdict(on_a_bulkhead(stiffeners=[{"at": [-300, 300], "profile": "FB 20x3"}]))
    assert (flimsy.passed, flimsy.governing.utilisation.criterion.key) == (False, "stiffener_buckling")


def girder_under(*pads, **deck):
    edges = {"aft": "simple", "fore": "simple", "port": "simple", "starboard": "simple"}
    plate = {
        "length": 3000,
        "breadth": 2000,
        "thickness": 14,
        "edges": edges,
        "members": [along_x("T 700x5+200x20")],
    }
    return {"deck": plate | deck, "load_cases": [{"name": "pads", "pads": list(pads)}], "analysis": COARSE}


def test_twin_pads_bear_on_a_web_together():
    twins = [{"at": [1500, y], "length": 200, "width": 20, "load": "60 kN"} for y in (-15, 15)]
    working = worked(girder_under(*twins), "plate_buckling")
    assert working.title == "Web under a wheel or pad"
    assert working.found["eta"] == close(
        rules.patch_loading(120e3, 200, 700, 5, 1000, 14, 235, stiffener_spacing=3000).eta
    )


def test_a_web_over_a_pillar_takes_its_reaction_as_a_patch():
    pillar = {"name": "post", "at": [1500, 0], "height": 300, "diameter": 100}
    data = girder_under(pillars=[pillar])
    data["load_cases"][0]["pressures"] = [{"pressure": "200 kPa"}]
    found = verdict(data)
    force = found.analysis.results[0].response.reaction[4, 2]
    gauge = found.checkers["shell"].by_rule["Web over a support"]
    eta = gauge.at_nodes(found.analysis.results[0].response[None], found.analysis.load_cases, np.array([0]))
    assert eta.item() == close(
        rules.patch_loading(force, 100, 700, 5, 200, 20, 235, stiffener_spacing=3000).eta
    )


def test_a_narrow_flange_in_compression_trips():
    data = girder_under(length=8000, members=[along_x("T 500x5+60x20")], breadth=600)
    data["deck"]["edges"] |= MIRRORS
    data["load_cases"][0]["pressures"] = [{"pressure": "-25 kPa"}]
    found = verdict(data)
    assert largest(data)["member_normal"].ratio < 1
    assert (found.passed, found.working(found.governing).title) == (False, "Compressed flange")


def test_slenderness_fails_a_deck_only_where_the_case_asks():
    data = squeezed(-5, members=[along_x("FB 300x10")])
    assert verdict(data).passed
    assert "slenderness: long (1.36)" in " ".join(verdict(data).remarks)
    asked = verdict(data | {"criteria": {"slenderness": "on"}})
    assert (asked.passed, asked.max_utilisation) == (False, close(300 / 22 / 10))


@pytest.mark.parametrize(
    ("written", "limit"), [(0.5, 0.5), ("90%", 0.9), ({"dynamic": 0.9}, 0.8), ("on", 0.8)]
)
def test_an_allowable_eta_can_be_given(written, limit):
    assert largest(squeezed() | {"criteria": {"plate_buckling": written}})["plate_buckling"].limit == limit


def test_buckling_that_is_off_is_said_to_be_and_a_bad_limit_is_refused():
    assert not verdict(squeezed(-160)).passed
    found = verdict(squeezed(-160) | {"criteria": {"plate_buckling": "off"}})
    assert found.passed
    assert "plate buckling (switched off)" in found.not_checked
    refused = problems(parse_case, squeezed() | {"criteria": {"plate_buckling": 80}})
    assert_only(refused, "criteria.plate_buckling", "outside")


def test_aluminium_is_said_to_be_checked_by_analogy():
    assert "aluminium" in " ".join(verdict(squeezed(-10) | {"material": {"grade": "5083"}}).remarks)


def test_a_sweep_reads_hull_girder_stress_and_buckling_as_a_run_does(tmp_path):
    data = squeezed() | {"sweep": {"load_cases[0].hull_girder_stress": [-50, -100, -150]}}
    fem_deck.sweep(data, tmp_path, report=False)
    with (tmp_path / "sweep.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["utilisation_plate_buckling"]) for row in rows] == close(
        [0.6009 / 0.8 * n for n in (0.5, 1, 1.5)]
    )


def test_an_envelope_finds_the_web_that_a_pad_would_buckle(tmp_path):
    pad = {"at": [1500, 800], "length": 200, "width": 200, "load": "200 kN", "moves": True}
    data = girder_under(pad, thickness=40) | {"criteria": {"plate_buckling": 0.25}}
    data |= {"analysis": {"pressures": "uniform", "models": "shell-beam"}, "envelope": {"x": [1390, 1610]}}
    assert fem_deck.check(data, tmp_path, report=False)["passed"]
    top = fem_deck.check(data, tmp_path, envelope=True, report=False)["verdict"]["governing"]
    assert (top["criterion"], top["utilisation"] > 1) == ("plate_buckling", True)


def test_sizing_proposes_no_plate_that_buckles(tmp_path):
    data = fault("size-thin-plate") | {"sizing": {"keep": "beam"}}
    summary = fem_deck.size(data, tmp_path, report=False)
    assert summary["scantlings"][0]["sized"] > 3
    assert fem_deck.check(tmp_path / "sized.toml", tmp_path / "again", report=False)["passed"]


def test_openings_in_the_way_of_hull_girder_stress_are_remarked_on():
    found = verdict(squeezed(100, openings=[{"name": "hatch", "x": [900, 1500], "y": [-150, 150]}]))
    assert "leave 50 % of the breadth" in " ".join(found.remarks)
    assert "about 200 MPa" in " ".join(found.remarks)
