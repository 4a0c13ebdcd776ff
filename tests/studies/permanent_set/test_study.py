"""Sites, regions, dents and failures."""

import numpy as np
import pytest
from pytest import approx
from wheel_decks import sets, wheel, wheel_panel

from fem_deck import InputError
from fem_deck.case.document._reader import parse_case
from fem_deck.studies.analysis._analysis import analyse
from fem_deck.studies.permanent_set import _needs
from fem_deck.studies.permanent_set._study import permanent_sets


def test_a_load_below_first_yield_leaves_no_set_and_a_small_one_is_linear():
    data = wheel_panel(0.5)
    data["load_cases"].append({"name": "near yield", "wheels": [wheel((1200, 0), 19)]})
    (small, larger), linear = sets(data), analyse(parse_case(data)).results
    assert 200 < linear[1].maxima["max_plate_von_mises_MPa"].value < 235
    assert small.probes["middle"] == (approx(linear[0].probes["middle"].deflection_mm, rel=0.003), 0)
    assert larger.probes["middle"][1] == larger.plastic_strain == 0
    assert 0.9 < larger.probes["middle"][0] / linear[1].probes["middle"].deflection_mm < 1


def long_panel(*wheels, **more):
    data = wheel_panel(wheels=list(wheels), deck={"length": 9000, **more})
    data["probes"] = [{"name": str(n), "at": each["at"]} for n, each in enumerate(wheels)]
    return data


def test_like_wheels_share_a_solve_and_unlike_ones_do_not():
    wheels = wheel((1500, 60), 50), wheel((3500, -60), 50), wheel((5500, 60), 50), wheel((7500, 60), 55)
    thicker = {"zones": [{"name": "insert", "x": [4600, 6400], "thickness": 9}]}
    study = permanent_sets(parse_case(long_panel(*wheels, **thicker)), rough=True)
    (result,), (alone,) = study.results, sets(long_panel(wheels[1]), rough=True)
    first, mirrored, on_insert, heavier = (left for _, left in result.probes.values())
    assert study.solved == 3
    assert first == approx(mirrored) == approx(alone.probes["0"][1], rel=0.02)
    assert on_insert < 0.8 * first < first < 0.8 * heavier
    assert [np.sign(each.dents[0].at[1]) for each in result.sites] == [1, -1, 1, 1]


def test_wheels_on_different_steels_do_not_share_a_solve():
    """Each has both steels nearby, and they deflect alike by linear theory."""
    wheels = wheel((1500, 0), 60), wheel((5500, 0), 60)
    zones = [{"name": str(x), "x": x, "grade": "AH36"} for x in ([1000, 2000], [6100, 7000])]
    (result,), (alone,) = (sets(long_panel(*each, zones=zones), rough=True) for each in (wheels, wheels[1:]))
    on_strong, on_mild = (left for _, left in result.probes.values())
    assert 2 * on_strong < on_mild == approx(alone.probes["0"][1], rel=0.02)


def test_wheels_between_pinned_and_between_sliding_supports_do_not_share_a_solve():
    wheels = wheel((1500, 0), 45), wheel((6500, 0), 45)
    lines = [
        {"name": kind, "kind": kind, "direction": "longitudinal", "at": [-300, 300], "span": span}
        for kind, span in (("pinned", [0, 4000]), ("simple", [4000, 8000]))
    ]
    deck = long_panel(*wheels, edges="free", line_supports=lines)
    (held, _), (sliding, _) = sets(deck, rough=True)[0].probes.values()
    assert held < 0.85 * sliding


def test_a_region_that_starts_too_small_is_widened(monkeypatch):
    (expected,) = sets(wheel_panel(75), rough=True)
    widened, calls = _needs.Needs.widened, []

    def only_the_middle_at_first(self, site, mesh, quads):
        calls.append(None)
        middle = np.abs(mesh.points[mesh.quads[:, 8], 0] - 1200) < 60
        return widened(self, site, mesh, quads & middle if len(calls) == 1 else quads)

    monkeypatch.setattr(_needs.Needs, "widened", only_the_middle_at_first)
    (result,) = sets(wheel_panel(75), rough=True)
    assert len(calls) > 1
    assert result.dent.depth == approx(expected.dent.depth, rel=0.005)


def test_half_a_panel_on_a_symmetry_edge_has_the_whole_panels_dent():
    half = {
        "breadth": 300,
        "edges": dict.fromkeys(("aft", "fore", "port"), "clamped") | {"starboard": "symmetry"},
    }
    (whole,) = sets(wheel_panel(75), rough=True)
    (result,) = sets(wheel_panel(wheels=[wheel((1200, -150), 75)], deck=half), rough=True)
    assert (result.dent.depth, result.dent.breadth) == approx((whole.dent.depth, 600), rel=0.03)


@pytest.mark.parametrize(
    ("material", "key", "cause"),
    [
        ({"curve": "dnv-rp-c208", "grade": "AH32"}, "material.curve", "315 MPa"),
        ({"curve": "DNV-RP-C208", "tangent_modulus": 5}, "material.tangent_modulus", "bilinear"),
        ({"tangent_modulus": "300 GPa"}, "material.tangent_modulus", "below Young's"),
        ({"hardening": [[0.001, 235]]}, "material.hardening", "plastic strain of 0"),
        ({"hardening": [[0, 235], [0.1, 200]]}, "material.hardening", "must not fall"),
        ({"hardening": [[0, 235]], "curve": "bilinear"}, "material.hardening", "leave out curve"),
    ],
)
def test_bad_curves_are_refused(material, key, cause):
    with pytest.raises(InputError) as refusal:
        sets(wheel_panel(material=material))
    assert refusal.value.problems[0].key == key
    assert cause in refusal.value.problems[0].cause


def test_a_table_that_traces_the_bilinear_curve_gives_its_set():
    table = {"hardening": [[0, 235], [1, f"{235 + 206e3 / 205} MPa"]]}
    own, bilinear = (sets(wheel_panel(material=each), rough=True)[0] for each in (table, {}))
    assert own.dent.depth == approx(bilinear.dent.depth, rel=1e-6)
