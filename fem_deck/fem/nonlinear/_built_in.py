"""What a solid's hinge gains at a clamped edge, and a shell's would lack.

The clamped face keeps the steel beside it from changing its thickness. So the hinge has a length, and carries
the plastic moment at its inner end, not at the face. The yield stress along it rises as the moment does.
"""

import numpy as np
import shapely

from fem_deck._arrays import Floats, Ints
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import Mesh

# Both from the collapse of solid strips in plane strain; docs/permanent-set.md has the figures.
_HINGE_LENGTH = 0.6  # thicknesses
_MOST_GAIN = 0.03  # that of a span of 100 thicknesses; granting stockier plating more would understate sets
_HALF_EDGES = np.array([[0, 4], [4, 1], [1, 5], [5, 2], [2, 6], [6, 3], [3, 7], [7, 0]])


def _clamped_lines(structure: Structure, mesh: Mesh) -> shapely.Geometry:
    held = np.zeros(len(mesh.points), dtype=bool)
    for support in structure.supports:
        if support.kind == "clamped":
            held |= support.passes(mesh.points)
    halves = mesh.quads[mesh.of_kind("plate")][:, _HALF_EDGES].reshape(-1, 2)
    halves = halves[held[halves].all(axis=1) & (halves[:, 0] != halves[:, 1])]
    return shapely.MultiLineString(mesh.points[halves, :2].tolist())


class BuiltIn:
    """Of the `chosen` quads, whose sections are at `places` (quads, 4, 3)."""

    def __init__(self, structure: Structure, mesh: Mesh, chosen: Ints, places: Floats) -> None:
        lines, points = _clamped_lines(structure, mesh), shapely.points(places[..., :2])
        lengths = _HINGE_LENGTH * mesh.thickness[chosen, None]
        shapely.prepare(lines)
        self._near = shapely.dwithin(lines, points, lengths).any(axis=1) & mesh.of_kind("plate")[chosen]
        self._distances, self._lengths = shapely.distance(lines, points[self._near]), lengths[self._near]

    def gains(self, moments: Floats) -> Floats:
        """Factors on each section's yield stress, from the size of its moments by linear theory.

        Once a hinge has formed its moment falls off more steeply than that, so they err on the low side.
        """
        gains, moments = np.ones((len(self._near), 4)), moments.reshape(-1, 4)[self._near]
        offsets = self._distances - self._distances.mean(axis=1, keepdims=True)
        scale = (offsets**2).sum(axis=1) * moments.mean(axis=1)
        fall = -(offsets * moments).sum(axis=1) / scale.clip(1e-30)  # of the moment, per mm
        at_face = (fall[:, None] * self._lengths).clip(0, _MOST_GAIN)
        gains[self._near] += at_face * (1 - self._distances / self._lengths).clip(0)
        return gains.ravel()
