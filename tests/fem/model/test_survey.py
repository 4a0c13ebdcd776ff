"""A survey against the exact solve of the same model."""

import numpy as np
import pytest
from solved_decks import MODELS, along_x, along_y, even_model
from threadpoolctl import threadpool_limits

from fem_deck.fem.model import Model
from fem_deck.fem.model._survey import Survey
from fem_deck.loads import SELF_WEIGHT, LoadCase, Patch, Pressure

DECK = {
    "length": 6000,
    "breadth": 2000,
    "thickness": 8,
    "edges": "simple",
    "members": [
        along_y("frame", list(range(500, 6000, 500)), profile="L 80x80x6"),
        along_x("girder", [0], profile="T 200x6+100x8"),
    ],
    "pillars": [{"name": "pillar", "at": [1500, 0], "height": 2000, "diameter": 80, "thickness": 5}],
}
STANDING = LoadCase("", pressures=(Pressure(0.005, x=(0, 2500)),), gravity=SELF_WEIGHT)
WHEELS = [LoadCase("", (Patch((900 + 70 * i, 400 - 90 * i), 200, 150, (0, 0, -2e4)),)) for i in range(9)]
HULL_GIRDER = 30.0


def both(model):
    rough = Model(model.name, model.structure, model.mesh, rough=True)
    survey = Survey(rough, model.loads([STANDING], "uniform"), HULL_GIRDER)
    return survey, model.solve(
        model.loads([each.plus(STANDING) for each in WHEELS], "parabolic"), HULL_GIRDER
    )


def assert_close(rough, exact):
    """To a thousandth of each component's largest."""
    scale = np.abs(exact).reshape(-1, exact.shape[-1]).max(axis=0, initial=0)
    assert (np.abs(rough - exact) <= 1e-3 * scale + 1e-6 * scale.max()).all()


@pytest.mark.parametrize("name", MODELS)
def test_the_whole_deck_responds_as_it_does_exactly(name):
    survey, exact = both(model := even_model(DECK, name, 200))
    rough = survey.solve(model.loads(WHEELS, "parabolic"))
    for array in ("motion", "stress", "hot_spot", "member", "pressure", "applied"):
        assert_close(getattr(rough, array), getattr(exact, array))
    assert_close(rough.reaction[..., 2:3], exact.reaction[..., 2:3])


@pytest.mark.parametrize("name", ["shell", "shell-beam"])
@pytest.mark.parametrize("box", [(1000, -300, 1700, 600), (4400, 200, 5200, 1000)], ids=["near", "far"])
def test_a_window_is_right_wherever_it_says_that_it_is(name, box):
    survey, exact = both(model := even_model(DECK, name, 200))
    window = survey.window(np.array([box], dtype=float))
    rough = survey.solve(model.loads(WHEELS, "parabolic"), window)
    for array in ("motion", "stress", "hot_spot", "member"):
        known = np.isfinite(getattr(window.known, array)[0])
        assert 0 < known.mean() < 0.5
        assert_close(np.where(known, getattr(rough, array), getattr(exact, array)), getattr(exact, array))
    inside = ((box[:2] <= model.mesh.points[:, :2]) & (model.mesh.points[:, :2] <= box[2:])).all(axis=1)
    assert np.isfinite(window.known.stress[0, inside[model.sides.node]]).all()
    pillar = model.restraints.names.index("pillar")
    if box[0] < 1500:
        assert rough.reaction[:, pillar, 2] == pytest.approx(exact.reaction[:, pillar, 2], rel=1e-3)
    else:
        assert np.isnan(window.known.reaction[0, pillar, 2])


def test_a_deck_that_can_lift_off_is_solved_whole_and_exactly():
    survey, exact = both(model := even_model(DECK | {"edges": "resting"}, size=500))
    assert survey.window(np.array([[1000.0, 0, 1200, 200]])) is None
    assert survey.solve(model.loads(WHEELS, "parabolic")).stress == pytest.approx(exact.stress, abs=1e-6)


def test_threads_give_the_same_responses_in_the_same_order():
    survey, exact = both(model := even_model(DECK, size=500))
    with threadpool_limits(2, "blas"):
        found = list(
            survey.each(lambda each: survey.solve(model.loads([each], "parabolic")).stress[0], WHEELS)
        )
    assert_close(np.array(found), exact.stress)
