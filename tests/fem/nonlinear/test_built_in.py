"""Which sections gain strength from a clamped face."""

import numpy as np
import pytest
from pytest import approx
from wheel_decks import wheel_panel

from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document._reader import parse_case
from fem_deck.fem.nonlinear._built_in import BuiltIn
from fem_deck.structure.geometry._build import build_structure
from fem_deck.structure.meshing._sizing import Sizing
from fem_deck.studies.analysis._models import build_model

DISTANCES = np.array([1.5, 1.5, 9, 9])  # of four sections from the line x = 0, in plating of 10 mm


def gains(moments, aft="clamped", **deck):
    edges = {"aft": aft, "fore": "clamped", "port": "symmetry", "starboard": "symmetry"}
    structure = build_structure(parse_case(wheel_panel(thickness=10, deck={"edges": edges, **deck})))
    mesh = build_model("shell", structure, Sizing(300), True, Stopwatch()).mesh
    places = np.column_stack([DISTANCES, [10, 50, 10, 50], np.zeros(4)])
    return BuiltIn(structure, mesh, np.flatnonzero(mesh.of_kind("plate"))[:1], places[None]).gains(moments)


def test_the_yield_stress_follows_the_moment_along_the_hinge():
    """A cantilever of 600 mm, whose hinge ends 6 mm from the face."""
    assert gains(600 - DISTANCES) == approx([598.5 / 594] * 2 + [1, 1], abs=1e-4)


def test_a_steep_moment_gains_no_more_than_three_percent_at_the_face():
    assert gains(50 - DISTANCES) == approx([1 + 0.03 * 0.75] * 2 + [1, 1])


@pytest.mark.parametrize("moments", [np.zeros(4), np.ones(4), 600 + DISTANCES])
def test_a_moment_that_does_not_peak_at_the_face_gains_nothing(moments):
    assert gains(moments) == approx(1)


@pytest.mark.parametrize("aft", ["simple", "pinned", "symmetry"])
def test_other_edges_and_members_gain_nothing(aft):
    beam = {"name": "beam", "direction": "transverse", "at": [0], "profile": "FB 125x10"}
    assert gains(50 - DISTANCES, aft, members=[beam]) == approx(1)
