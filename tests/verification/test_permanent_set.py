"""The permanent set against publications and other solvers."""

from functools import cache

import pytest
from pytest import approx
from wheel_decks import REFERENCE, sets, wheel, wheel_panel

import fem_deck


@pytest.mark.parametrize(("name", "loaded", "left"), [("set-panel", 12.25, 6.05), ("set-deck", 11.9, 2.95)])
def test_reference_decks(name, loaded, left, tmp_path):
    """OpenSees's layered shells and CalculiX's bricks, extrapolated to no mesh size."""
    (result,) = fem_deck.permanent_set(
        REFERENCE / f"{name}.toml", tmp_path, pressures="uniform", report=False
    )["results"]
    probe = result["probes"]["under-wheel"]
    assert probe["deflection_mm"] == approx(loaded, rel=0.025)
    assert probe["permanent_set_mm"] == approx(left, rel=0.06)
    assert result["converged"]
    assert (
        0.97 * probe["permanent_set_mm"] < result["max_permanent_set_mm"] < 1.001 * probe["permanent_set_mm"]
    )


def square(edges, thickness, pressures, **material):
    return {
        "material": material,
        "deck": {"length": 1000, "breadth": 1000, "thickness": thickness, "edges": edges},
        "load_cases": [{"name": str(each), "pressures": [{"pressure": each}]} for each in pressures],
        "analysis": {"pressures": "uniform"},
    }


def test_levys_clamped_plate():
    """NACA Report 740, Table 5: w/t against pa⁴/(Et⁴)."""
    table = {17.79: 0.237, 38.3: 0.471, 63.4: 0.695, 95: 0.912, 134.9: 1.121}
    table |= {184: 1.323, 245: 1.521, 318: 1.714, 402: 1.902}
    pressures = [each * 206e3 * 0.004**4 for each in table]
    results = sets(square("clamped", 4, pressures, poisson_ratio=0.316, yield_stress=2000))
    assert [each.deflection / 4 for each in results] == approx(list(table.values()), rel=0.025)
    # CalculiX 2.20, a quarter in 14 × 14 × 2 graded C3D20R, shows that the gap is the table's own.
    bricks = [0.2361, 0.4686, 0.6901, 0.9016, 1.1053, 1.3003, 1.4924, 1.6784, 1.8556]
    assert [each.deflection / 4 for each in results] == approx(bricks, rel=0.005)
    assert not any(each.dent or each.plastic_strain for each in results)


# So stiff and weak that the plate is a mechanism long before it deflects enough to stretch.
RIGID_PLASTIC = {"youngs_modulus": 1e6, "yield_stress": 10, "tangent_modulus": 0}
PLASTIC_MOMENT = 10 * 20**2 / 4


def assert_gives_way_between(below, above):
    assert below.dent.depth < 0.02 * 20 < 0.15 * 20 < above.dent.depth


@pytest.mark.parametrize(("edges", "limit"), [("simple", 25.02), ("clamped", 44.13)])
def test_limit_loads_of_square_plates(edges, limit):
    """pa²/Mp of von Mises plates, by a kinematic Ritz method."""
    pressures = [share * limit * PLASTIC_MOMENT / 1000**2 for share in (0.97, 1.03)]
    assert_gives_way_between(*sets(square(edges, 20, pressures, **RIGID_PLASTIC)))


def test_limit_load_under_a_wheel():
    """P/Mp = 16.3, likewise."""
    loads = [share * 16.3 * PLASTIC_MOMENT / 1000 for share in (0.97, 1.03)]
    below, above = (sets(wheel_panel(each, 20, material=RIGID_PLASTIC), rough=True)[0] for each in loads)
    assert_gives_way_between(below, above)


@cache
def against_bricks(kilonewtons):
    return sets(wheel_panel(kilonewtons, material={"tangent_modulus": 0}))[0].probes["middle"]


@pytest.mark.parametrize(("kilonewtons", "loaded"), [(50, 7.17), (75, 10.79), (100, 13.88)])
def test_deflection_under_a_wheel(kilonewtons, loaded):
    """CalculiX 2.20, C3D20R, four through the thickness."""
    assert against_bricks(kilonewtons)[0] == approx(loaded, rel=0.02)


@pytest.mark.parametrize(("kilonewtons", "left"), [(50, 0.85), (75, 4.03), (100, 7.60)])
def test_set_under_a_wheel(kilonewtons, left):
    """The same runs: a quarter of the plate in 9 × 9 bricks, or 18 × 18 for 75 kN."""
    assert against_bricks(kilonewtons)[1] == approx(left, rel=0.05, abs=0.1)


@pytest.mark.parametrize(("kilonewtons", "left"), [(50, 0.886), (75, 4.09)])
def test_set_against_bricks_that_resolve_the_hinge(kilonewtons, left):
    """CalculiX again, in 11 × 15 bricks that shrink to 1 mm at the long edge."""
    assert against_bricks(kilonewtons)[1] == approx(left, rel=0.05, abs=0.1)


@pytest.mark.parametrize(
    ("thickness", "overload", "left", "excess"),
    [
        (6, 1.2, 0.3015, 0.03),
        (6, 1.6, 1.380, 0.03),
        (10, 1.1, 1.198, 0.04),
        (10, 1.6, 5.692, 0.03),
        (15, 1.05, 1.820, 0.12),  # stocky and barely past its limit load, where the cap on the gain tells
        (15, 1.6, 10.671, 0.03),
    ],
)
def test_a_clamped_strip_sets_as_a_solid_does_or_a_little_more(thickness, overload, left, excess):
    """CalculiX 2.20, CPE8R, sixteen through the thickness: a span of 600 mm, loaded on its middle third."""
    limit = 2 * (235 * 2 / 3**0.5 * thickness**2 / 4) / 125  # per mm of the strip's breadth
    edges = {"aft": "clamped", "fore": "clamped", "port": "symmetry", "starboard": "symmetry"}
    strip = wheel_panel(
        thickness=thickness,
        wheels=[wheel((300, 0), overload * limit / 10, length=200, width=100)],
        deck={"length": 600, "breadth": 100, "edges": edges},
        material={"tangent_modulus": 0},
        probes=[],
    )
    assert -0.005 < sets(strip)[0].dent.depth / left - 1 < excess
