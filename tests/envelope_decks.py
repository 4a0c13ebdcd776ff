"""Small decks of different kinds for envelopes, and a brute force to hold the search against."""

import numpy as np

from fem_deck import InputError
from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document._reader import parse_case
from fem_deck.fem.model import Sums
from fem_deck.structure.geometry import build_structure
from fem_deck.studies.analysis import (
    MAIN_MAXIMA,
    Reader,
    build_load_cases,
    build_model,
    check_loads,
    mesh_sizes,
)
from fem_deck.studies.checks import Checker
from fem_deck.studies.envelope._lattice import Effort

# These force the searches of large decks onto small ones.
WINDOWED, COARSE = Effort(1, 10**9, 1), Effort(1, 1, 1)


def wheel(x, y, pressure=0.27, width=150, length=183, **keys):
    return {"at": [x, y], "tyre_pressure": pressure, "imprint": {"width": width, "length": length}, **keys}


def tyre(at, load="3 t", width=150, length=None, **keys):
    return {"at": at, "load": load, "imprint": {"width": width, "length": length or width}, **keys}


def member(name, direction, at, profile, **keys):
    return {"name": name, "direction": direction, "at": at, "profile": profile, **keys}


def edges(**kinds):
    return dict.fromkeys(("aft", "fore", "port", "starboard"), "clamped") | kinds


PLATE = {"length": 1500, "breadth": 600, "thickness": 6, "edges": "simple"}
FRAMED = {
    "length": 2000,
    "breadth": 1400,
    "thickness": 6,
    "edges": "clamped",
    "members": [member("frame", "transverse", [480, 1000, 1510], "L 80x80x6")],
}

# A deck and its one load case.
DECKS = {
    "clamped": (PLATE | {"edges": "clamped"}, {"wheels": [wheel(600, 40)]}),
    "stiffened": (FRAMED, {"wheels": [wheel(700, 100)]}),
    "simple-stiffened": (FRAMED | {"edges": "simple"}, {"wheels": [wheel(700, 100)]}),
    "opening": (
        PLATE
        | {
            "breadth": 1000,
            "thickness": 10,
            "openings": [{"name": "hatch", "x": [800, 1150], "y": [-100, 200]}],
        },
        {"wheels": [wheel(300, 0)]},
    ),
    "round-opening": (
        FRAMED | {"openings": [{"name": "manhole", "x": [1080, 1430], "y": [-350, 150], "radius": 100}]},
        {"wheels": [wheel(300, 0)]},
    ),
    "two-wheels": (
        FRAMED | {"edges": edges(aft="simple", fore="simple")},
        {"wheels": [wheel(300, 200), wheel(680, -130, 0.4, 120, 140)]},
    ),
    "thin-zone": (
        FRAMED
        | {"thickness": 8, "zones": [{"name": "thin", "x": [600, 900], "y": [200, 500], "thickness": 5}]},
        {"wheels": [wheel(300, 0)]},
    ),
    "free-edge-and-cargo": (
        FRAMED | {"edges": edges(port="free")},
        {"wheels": [wheel(300, 0, heading=30)], "pressures": [{"pressure": 0.01, "x": [1000, 2000]}]},
    ),
    "tapered": (
        FRAMED | {"outline": [[0, -700], [2000, -300], [2000, 300], [0, 700]]},
        {"wheels": [wheel(300, 150), wheel(300, -150)]},
    ),
    "grid-on-pillar": (
        {
            "length": 2400,
            "breadth": 1800,
            "thickness": 7,
            "edges": "simple",
            "members": [
                member("longitudinal", "longitudinal", [-450, 0, 430], "HP 80x6"),
                member("beam", "transverse", [1300], "T 150x6+80x8"),
            ],
            "pillars": [{"name": "pillar", "at": [1300, 0], "height": 2000, "diameter": 60, "thickness": 4}],
        },
        {"wheels": [wheel(300, 0, 0.8, 90, 110), wheel(1000, 0, 0.8, 90, 110)]},
    ),
}


def case_data(deck, loads, pressures=("uniform",), models=("shell",), **tables):
    analysis = {"pressures": list(pressures), "models": list(models)}
    return {"deck": deck, "load_cases": [{"name": "a", **loads}], "analysis": analysis, **tables}


def make_case(deck, loads, **keys):
    return parse_case(case_data(deck, loads, **keys))


def on_plating(case, load_case):
    try:
        check_loads(case, [load_case])
    except InputError:
        return False
    return True


def grid_of_positions(case, step):
    """The load case on an even grid of shifts and against each opening, wherever `run` accepts it."""
    (load_case,) = build_load_cases(case)
    corners = np.vstack([each.corners() for each in load_case.wheels])
    low, high = np.transpose([case.deck.extent(axis) for axis in "xy"]) - [corners.min(0), corners.max(0)]
    xs, ys = (np.linspace(a, b, int((b - a) / step) + 2).tolist() for a, b in zip(low, high, strict=True))
    for opening in case.deck.openings:
        xs += [opening.x[0] - corners[:, 0].max(), opening.x[1] - corners[:, 0].min()]
        ys += [opening.y[0] - corners[:, 1].max(), opening.y[1] - corners[:, 1].min()]
    shifted = (load_case.shifted(float(x), float(y)) for x in sorted(set(xs)) for y in sorted(set(ys)))
    return [each for each in shifted if on_plating(case, each)]


class BruteForce:
    """Every position of an even grid, on one mesh that is fine all over. `scale` multiplies a run's sizes."""

    def __init__(self, case, step, scale=1.0):
        positions, structure = grid_of_positions(case, step), build_structure(case)
        sizing = mesh_sizes(structure, positions, "standard").scaled(scale)
        self._case, self._model = case, build_model("shell", structure, sizing, True, Stopwatch())
        self._checker = Checker(case, Reader(self._model))
        self.found = {}  # by position: a main maximum in each panel or span, or a criterion's utilisation
        self.solve(positions)

    def solve(self, load_cases):
        checker, fresh = self._checker, [each for each in load_cases if each not in self.found]
        gauges = {key: checker.gauges[key] for key in MAIN_MAXIMA if key in checker.gauges}
        for start in range(0, len(fresh), 16):
            some = fresh[start : start + 16]
            sums = Sums(self._model.solve(self._model.loads(some, self._case.analysis.pressures[0])))
            table = checker.largest(sums, some)
            table |= {key: g.peaks(sums, some, checker.items_of(g)).value for key, g in gauges.items()}
            self.found |= {each: {key: table[key][i] for key in table} for i, each in enumerate(some)}

    def worst(self, key, count):
        return sorted(self.found, key=lambda each: -np.max(self.found[each][key]))[:count]

    def worst_by_part(self, key):
        """The positions that govern each panel or span above half the largest, and those parts' values."""
        values, positions = np.array([each[key] for each in self.found.values()]), list(self.found)
        parts = np.flatnonzero(values.max(axis=0) > values.max() / 2)
        return [positions[i] for i in values.argmax(axis=0)[parts]], parts, values.max(axis=0)[parts]

    def map_errors(self, field, key, converged):
        """Of a scan's field in those parts. By a corner this mesh can overshoot the `converged` largest."""
        _, parts, values = self.worst_by_part(key)
        values = np.minimum(values, converged)
        return np.array([field.largest[field.gauge.item == part].max() for part in parts]) / values - 1
