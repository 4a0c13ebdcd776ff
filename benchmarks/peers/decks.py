"""The decks, their meshes, and the reading of a peer's answer under the wheel."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fem_deck._commands._options import read_with_options
from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import case_source
from fem_deck.case.options._analysis import NodeSpacings
from fem_deck.fem.model._model import Model
from fem_deck.structure.geometry._build import build_structure
from fem_deck.studies.analysis._analysis import analyse
from fem_deck.studies.analysis._load_cases import build_load_cases
from fem_deck.studies.analysis._mesh_sizes import mesh_sizes
from fem_deck.studies.analysis._models import build_model

ROOT = Path(__file__).resolve().parents[2]
PROBE = "under-wheel"
COARSE = 325  # mm between nodes far from the wheels, which leaves one element between two frames
# From coarse to fine. "spacing" is the nodes' spacing under the wheels, in mm, as `analysis.mesh` takes it;
# "scaled" multiplies every size of the standard mesh, and its rate of growth.
FAMILIES = {
    "spacing": (70, 50, 35, 30, 25, 21, 18, 15, 12),
    "scaled": (2.5, 2, 1.7, 1.4, 1.2, 1, 0.85, 0.7, 0.6, 0.5, 0.42, 0.35, 0.3, 0.25),
}


class Level(NamedTuple):
    family: str
    size: float

    def __str__(self) -> str:
        return {"spacing": f"{self.size:g} mm", "scaled": f"standard × {self.size:g}"}.get(
            self.family, "default"
        )

    def step(self, by: int) -> "Level | None":
        """The next finer (+1) or coarser (-1) mesh."""
        sizes = FAMILIES[self.family]
        index = sizes.index(self.size) + by
        return Level(self.family, sizes[index]) if 0 <= index < len(sizes) else None


DEFAULT = Level("default", 1)


@dataclass(frozen=True)
class Deck:
    path: Path
    deflection: float  # the right answers at the probe, in mm and MPa
    stress: float

    @cached_property
    def case(self):
        return read_with_options(case_source(self.path), "shell", "uniform")

    @cached_property
    def load_cases(self):
        return build_load_cases(self.case)

    @property
    def probe(self) -> np.ndarray:
        return np.array(next(probe.at for probe in self.case.probes if probe.name == PROBE))

    @cached_property
    def _default_model(self) -> Model:
        """On the mesh that `fem-deck run` ends on."""
        return analyse(self.case).models["shell"]

    def model(self, level: Level) -> Model:
        if level == DEFAULT:
            return self._default_model
        structure = build_structure(self.case)
        if level.family == "spacing":
            sizing = mesh_sizes(structure, self.load_cases, NodeSpacings(fine=level.size, coarse=COARSE))
        else:
            sizing = mesh_sizes(structure, self.load_cases, "standard").scaled(level.size)
        return build_model("shell", structure, sizing, True, Stopwatch(), counted=True)

    def under_wheel(self, model: Model) -> np.ndarray:
        """The plating's elements that have their centres in the probe's imprint."""
        wheel = min(self.load_cases[0].wheels, key=lambda each: np.hypot(*(self.probe - each.at)))
        mesh = model.mesh
        gaps = np.abs(mesh.points[mesh.quads[:, 8], :2] - self.probe) / (wheel.length, wheel.width)
        return np.flatnonzero(mesh.of_kind("plate") & (gaps < 0.5).all(axis=1))


def at_probe(offsets: np.ndarray, values: np.ndarray) -> np.ndarray:
    """A biquadratic fitted to the sixteen or so points that are nearest, given their `offsets` from it."""
    distance = np.abs(offsets / np.abs(offsets).max(axis=0)).max(axis=1)
    for count in range(min(16, len(offsets)), len(offsets) + 1):
        near = np.argsort(distance)[:count]
        terms = np.polynomial.polynomial.polyvander2d(*(offsets[near] / 100).T, (2, 2))
        fit, _, rank, _ = np.linalg.lstsq(terms, values[near], rcond=1e-9)
        if rank == 9:
            return fit[0]
    return values[distance.argmin()]


def surface_stress(membrane: np.ndarray, bending: np.ndarray) -> float:
    """Von Mises on the worse face, from σx, σy and τ."""
    x, y, shear = np.array([membrane + bending, membrane - bending]).T
    return float(np.sqrt(x * x - x * y + y * y + 3 * shear * shear).max())


# The first two are the reference decks' answers. The third is where the solvers converge: on fine meshes
# fem-deck gives 5.722 mm and 272.8 MPa, CalculiX 5.694 and 272.0, and OpenSees 5.691 and 271.7, all rising.
# The fourth is fem-deck's alone, with the standard sizes at the probe.
DECKS = {
    "car-deck": Deck(ROOT / "tests/reference/car-deck.toml", 3.89, 166.5),
    "bus-deck": Deck(ROOT / "tests/reference/bus-deck.toml", 6.29, 274.5),
    "19411": Deck(ROOT / "cases/19411.toml", 5.72, 272.5),
    "trailer-deck": Deck(Path(__file__).with_name("trailer-deck.toml"), 9.89, 302.9),
}
