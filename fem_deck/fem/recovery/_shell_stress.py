"""Stresses in the shells, in each part's own axes.

A stress is six numbers: σ11, σ22 and τ12 of the mid-surface, then their bending parts on the face that the
part's normal points to.
"""

from copy import copy
from typing import Self

import numpy as np

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.elements import QUAD_STATIONS, inverse, jacobians, quad_slopes, shell_freedoms
from fem_deck.fem.recovery._batches import batches
from fem_deck.structure.meshing import Mesh, distinct_rows


def _squared_von_mises(a: Floats, b: Floats, shear: Floats) -> Floats:
    return a * a + b * b - a * b + 3 * shear * shear


def von_mises(plane: Floats) -> Floats:
    """Of (..., 3) plane stresses."""
    return np.sqrt(_squared_von_mises(plane[..., 0], plane[..., 1], plane[..., 2]))


def on_face(stress: Floats, face: int) -> Floats:
    """`face` is 1 on the normal's side (the top of the plating), 0 in the middle and -1 on the other."""
    return stress[..., :3] + face * stress[..., 3:]


def surface_von_mises(stress: Floats) -> Floats:
    top, bottom = (
        _squared_von_mises(*(combine(stress[..., k], stress[..., 3 + k]) for k in range(3)))
        for combine in (np.add, np.subtract)
    )
    return np.sqrt(np.maximum(top, bottom))


def membrane_von_mises(stress: Floats) -> Floats:
    return von_mises(stress[..., :3])


def in_ship_axes(planes: Floats, frames: Floats) -> Floats:
    """(faces, n, 3) plane stresses as xx, yy, zz, xy, yz, xz."""
    (i, j), (e1, e2) = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]), frames[:, :2].transpose(1, 2, 0).copy()
    along, across, shear = planes.transpose(2, 0, 1).copy()[:, :, None]  # NumPy is slow on short last axes
    stress = along * (e1[i] * e1[j]) + across * (e2[i] * e2[j]) + shear * (e1[i] * e2[j] + e2[i] * e1[j])
    return stress.swapaxes(1, 2)


def _stress_laws(mesh: Mesh) -> Floats:
    """(parts, 12, 6): from the six freedoms' gradients along each of the part's axes, to stress."""
    first, frame_of = distinct_rows(mesh.frames.reshape(-1, 9), 1e-12)
    # (u, v) and (βx, βy), from the freedoms
    fields = np.array([(membrane, plate[1:]) for membrane, plate in map(shell_freedoms, mesh.frames[first])])
    u, v = fields[frame_of, :, 0], fields[frame_of, :, 1]
    along, across, shear = (np.concatenate(pair, axis=2) for pair in ((u, 0 * u), (0 * v, v), (v, u)))
    modulus, nu, thickness = np.array(
        [(part.material.youngs_modulus, part.material.poisson_ratio, part.thickness) for part in mesh.parts]
    ).T[..., None, None]
    laws = np.stack([along + nu * across, nu * along + across, (1 - nu) / 2 * shear], axis=2)
    laws[:, 1] *= thickness / 2
    return (modulus / (1 - nu**2) * laws.reshape(-1, 6, 12)).swapaxes(1, 2).copy()


class StationStresses:
    """Stresses at each element's four stations, from the nodes' motion."""

    def __init__(self, mesh: Mesh, shapes: Floats, shape_of: Ints) -> None:
        slopes = quad_slopes(QUAD_STATIONS)
        self._gradients = (inverse(jacobians(shapes, QUAD_STATIONS)) @ slopes).reshape(-1, 8, 9)
        self._mesh, self._shape_of, self._laws = mesh, shape_of, _stress_laws(mesh)
        self._quads = np.arange(len(mesh.quads))

    def only(self, quads: Bools) -> Self:
        """The others' stresses are left at zero."""
        part = copy(self)
        part._quads = np.flatnonzero(quads)
        return part

    @property
    def nodes(self) -> Ints:
        return self._mesh.quads[self._quads]

    def __call__(self, motion: Floats) -> Floats:
        """(nodes, 6, cases) to (quads, 4, 6, cases), in the same precision."""
        quads, cases = self._mesh.quads, motion.shape[2]
        by_node = np.ascontiguousarray(motion).reshape(len(motion), -1)
        stresses = np.zeros((len(quads), 4, 6, cases), motion.dtype)
        slopes, all_laws = (each.astype(motion.dtype, copy=False) for each in (self._gradients, self._laws))
        for some in (self._quads[each] for each in batches(len(self._quads), 54 * min(cases, 16) + 72)):
            gradients = slopes.take(self._shape_of[some], axis=0) @ by_node.take(quads[some], axis=0)
            laws = all_laws.take(self._mesh.quad_part[some], axis=0)
            if cases == 1:  # one product for each element is much quicker than four
                stresses[some, ..., 0] = gradients.reshape(-1, 4, 12) @ laws
            else:
                stresses[some] = laws.swapaxes(1, 2)[:, None] @ gradients.reshape(-1, 4, 12, cases)
        return stresses
