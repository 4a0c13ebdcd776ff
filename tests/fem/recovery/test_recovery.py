"""The quick ways from motion to stresses and hot spots, against plain ones, on a deck with an opening."""

import weakref

import numpy as np
import pytest
from random_decks import random_case

from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document._reader import parse_case
from fem_deck.fem.elements._assembly import element_shapes
from fem_deck.fem.elements._interpolation import QUAD_STATIONS, gauss, quad_shapes
from fem_deck.fem.model._model import OWN_WEIGHT
from fem_deck.fem.model._peaks import PeakFinder
from fem_deck.fem.recovery._hot_spots import WINDOW
from fem_deck.fem.recovery._shell_stress import StationStresses, membrane_von_mises
from fem_deck.fem.recovery._smoothing import Smoother
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry._build import build_structure
from fem_deck.studies.analysis._load_cases import build_load_cases
from fem_deck.studies.analysis._mesh_sizes import mesh_sizes
from fem_deck.studies.analysis._models import build_model


@pytest.fixture(scope="module")
def model():
    case = parse_case(random_case(9))
    structure = build_structure(case)
    sizing = mesh_sizes(structure, build_load_cases(case), case.analysis.mesh)
    return build_model("shell", structure, sizing, True, Stopwatch())


def round_singular_points(model, count):
    centres = model.singular_points[:, None]
    return centres + np.random.default_rng(0).uniform(-2 * WINDOW, 2 * WINDOW, (len(centres), count, 3))


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_gauss_rules_match_numpys(count):
    points, weights = np.polynomial.legendre.leggauss(count)
    assert np.array(gauss(count)) == pytest.approx(np.array([points + 1, weights]) / 2, abs=1e-15)


def test_boxes_find_the_same_elements_in_clusters_as_singly(model):
    corners = round_singular_points(model, 5)[..., :2]
    boxes = np.concatenate([corners, corners + 30], axis=2)
    assert np.array_equal(model.atlas.near_clusters(boxes, 2, 0.0), model.atlas.near(boxes.reshape(-1, 4)))


def test_a_hot_spot_reaches_one_window_from_its_point(model):
    points = round_singular_points(model, 20).reshape(-1, 3)
    distance = np.abs(points[:, None] - model.singular_points).max(axis=2).min(axis=1)
    assert np.array_equal(PeakFinder(model).in_hot_spot(points), distance < WINDOW)


def test_a_linear_field_averages_to_its_value_at_the_squares_centre(model):
    mesh, spots = model.mesh, model.hot_spots
    stations = (quad_shapes(QUAD_STATIONS) @ mesh.points[mesh.quads]).reshape(-1, 3)
    assert spots.average @ stations == pytest.approx(spots.centre, abs=0.1)
    assert np.abs(spots.centre - spots.point).max() < WINDOW


def test_many_cases_give_the_stresses_of_each_alone(model):
    mesh = model.mesh
    stations, smoother = StationStresses(mesh, *element_shapes(mesh)), Smoother(mesh, model.sides)
    motion = np.random.default_rng(0).normal(size=(len(mesh.points), 6, 3))
    alone = np.stack([smoother(stations(motion[..., [k]]).reshape(-1, 6)) for k in range(3)], axis=2)
    together = smoother(stations(motion).reshape(-1, 18)).reshape(alone.shape)
    assert np.abs(together - alone).max() < 1e-12 * np.abs(alone).max()


def test_nodal_maxima_follow_the_response(model):
    finder, response = (
        PeakFinder(model),
        model.solve(model.loads([LoadCase("", gravity=(0, 0, -1))], "uniform")),
    )
    first = finder.nodal_maxima(response[0], membrane_von_mises)[0]
    assert first.max() > 0
    assert finder.nodal_maxima(response.combined(np.array([2.0])), membrane_von_mises)[0] == pytest.approx(
        2 * first
    )


def test_a_search_finds_the_same_after_others_as_on_its_own(model):
    cases = [LoadCase("", gravity=(0, 0, -factor)) for factor in range(1, 7)]  # more than one block
    responses, panels = model.solve(model.loads(cases, "uniform")), model.sides.panel
    used = PeakFinder(model)
    used.shell_stress(responses[0], membrane_von_mises, np.where(panels % 2, panels, -1))
    first = PeakFinder(model).shell_stress(responses[0], membrane_von_mises, panels)
    assert used.shell_stress(responses[5], membrane_von_mises, panels).value == pytest.approx(6 * first.value)


def test_what_is_measured_in_a_response_is_kept_as_long_as_it_is(model):
    finder, responses = PeakFinder(model), model.solve(model.loads([OWN_WEIGHT] * 2, "uniform"))
    first, second = responses[0], responses[1]
    kept = weakref.ref(finder.alone(first))
    assert finder.alone(second) is not kept()
    assert finder.alone(first) is kept()
    del first
    assert kept() is None
