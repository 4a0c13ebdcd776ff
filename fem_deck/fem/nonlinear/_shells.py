"""The nine-node shell with Green's membrane strain and layered plasticity, for moderate rotations.

Membrane and bending are integrated at the 2 × 2 Gauss points, where a quadratic element's strains are best
and its membrane does not lock. Transverse shear stays elastic. An element's 45 freedoms are u, v, w, βx and
βy in its own plane, each at the nine nodes in turn.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from skfem import Basis

from fem_deck._arrays import Floats, Ints
from fem_deck.case.deck import Hardening
from fem_deck.fem.elements import SHEAR_FACTOR, shear_products, shell_bases, station_shapes
from fem_deck.fem.nonlinear._freedoms import Freedoms
from fem_deck.fem.nonlinear._plasticity import Resultants, Sections, Yielding, plane_moduli
from fem_deck.structure.meshing import Mesh

_PAIRS = np.array([[[1.0, 0], [0, 1]], [[1, 0], [0, -1]], [[0, 1], [1, 0]]])  # each strain, of a gradient
_FLAT = np.eye(3, 2)  # the deformation gradient at rest
# Of its elastic stiffness, against the strain that the four points do not see. The whole would lock a hinge.
_HOURGLASS = 0.03


class Strained(NamedTuple):
    forces: Floats  # (elements, 45)
    strains: Floats  # (elements · 4, 6)
    stretch: Floats  # (elements, 4, 3, 2): the deformation gradient
    resultants: Resultants


def _gradients(basis: Basis) -> Floats:
    """(elements, points, 2, 9)."""
    return np.array([shape.grad for (shape,) in basis.basis]).transpose(2, 3, 1, 0).copy()


def _strain_slopes(gradients: Floats, stretch: Floats = _FLAT) -> Floats:
    """(elements, points, 6, 45). `stretch` is the deformation gradient (elements, points, 3, 2)."""
    shape = gradients.shape[:2]
    paired = _PAIRS @ gradients[:, :, None]
    slopes = np.zeros((*shape, 6, 5, 9))
    slopes[:, :, :3, :3] = stretch[..., None, :, :] @ paired
    slopes[:, :, 3:, 3:] = paired
    return slopes.reshape(*shape, 6, 45)


class Shells:
    """The `chosen` quads of a mesh. `curves` has one for each of its parts."""

    def __init__(self, mesh: Mesh, chosen: Ints, curves: Sequence[Hardening]) -> None:
        part, nodes = mesh.quad_part[chosen], mesh.local_points[chosen]
        nodes = nodes - nodes[:, 8:]
        table = np.array(
            [(p.thickness, p.material.youngs_modulus, p.material.poisson_ratio) for p in mesh.parts]
        )
        thickness, modulus, poisson = table[part].T
        moduli, distinct = plane_moduli(modulus, poisson), list(dict.fromkeys(curves))
        curve_of = np.array([distinct.index(curve) for curve in curves])[part]
        self.sections = Sections(thickness.repeat(4), moduli.repeat(4, axis=1), distinct, curve_of.repeat(4))
        self._compliance = np.column_stack([1 - poisson, 1 + poisson, 0 * poisson]) / modulus[:, None]

        self.freedoms = Freedoms(mesh, chosen)

        (full, reduced), share = shell_bases(nodes), mesh.quad_share[chosen, None]
        self._gradients, self._areas = _gradients(reduced), reduced.dx * share
        shapes = np.array([np.asarray(shape)[0] for (shape,) in reduced.basis])
        self.places = shapes.T @ mesh.points[mesh.quads[chosen]]
        """(elements, 4, 3): of the sections."""
        self.elastic = self._hourglass(full, reduced) * share[..., None]
        shear = SHEAR_FACTOR * moduli[2] * thickness * share[:, 0]
        self.elastic[:, 18:, 18:] += shear[:, None, None] * shear_products(nodes, full)
        """The stiffness that never changes; `strained` and `tangent` leave it out."""

    def _hourglass(self, full: Basis, reduced: Basis) -> Floats:
        def bilinear(basis: Basis) -> Floats:
            along, across = station_shapes(basis.X)
            return (along[:, :, None] * across[:, None]).reshape(-1, 4)

        spread = bilinear(full) @ np.linalg.inv(bilinear(reduced))
        seen = (spread @ self._gradients.reshape(-1, 4, 18)).reshape(-1, 9, 2, 9)
        weights = _HOURGLASS * full.dx[..., None] * self.sections.rigidity[::4, None]
        unseen = (_strain_slopes(_gradients(full) - seen) * np.sqrt(weights)[..., None]).reshape(-1, 54, 45)
        return unseen.transpose(0, 2, 1) @ unseen

    def initial_strains(self, stress: Floats) -> tuple[Floats, Floats]:
        """For a stress along each element's first axis: its strains, and the forces that hold it in place."""
        strains = np.zeros((len(stress), 4, 6))
        strains[..., :3] = (self._compliance * stress[:, None])[:, None]
        forces = strains * self.sections.rigidity.reshape(-1, 4, 6)
        return strains, self._nodal(forces, _FLAT)

    def _nodal(self, resultants: Floats, stretch: Floats) -> Floats:
        """(elements, 45): the forces that balance membrane forces and moments."""
        tensors = (resultants.reshape(-1, 3) @ _PAIRS.reshape(3, 4)).reshape(-1, 4, 2, 2, 2)
        pulls = np.concatenate([stretch @ tensors[:, :, 0], tensors[:, :, 1]], axis=2)
        pulls *= self._areas[..., None, None]
        return (pulls.swapaxes(1, 2).reshape(-1, 5, 8) @ self._gradients.reshape(-1, 8, 9)).reshape(-1, 45)

    def strains(self, motion: Floats) -> tuple[Floats, Floats]:
        """From `motion` (elements, 45): the sections' strains, and the deformation gradient."""
        slopes = motion.reshape(-1, 5, 9) @ self._gradients.reshape(-1, 8, 9).swapaxes(1, 2)
        moved, turned = np.split(slopes.reshape(-1, 5, 4, 2).swapaxes(1, 2), [3], axis=2)
        tensors = np.stack([moved[:, :, :2] + moved.swapaxes(2, 3) @ moved / 2, turned], axis=2)
        return (tensors.reshape(-1, 4) @ _PAIRS.reshape(3, 4).T).reshape(-1, 6), _FLAT + moved

    def strained(self, motion: Floats, initial: Floats, before: Yielding) -> Strained:
        """`motion` is (elements, 45), and `initial` strains (elements, 4, 6)."""
        strains, stretch = self.strains(motion)
        strains = (strains.reshape(-1, 4, 6) + initial).reshape(-1, 6)
        resultants = self.sections(strains, before)
        return Strained(self._nodal(resultants.forces, stretch), strains, stretch, resultants)

    def tangent(self, strained: Strained) -> Floats:
        """(elements, 45, 45): the material's consistent stiffness, and that of the membrane forces."""
        areas, slopes = self._areas[..., None, None], _strain_slopes(self._gradients, strained.stretch)
        stressed = strained.resultants.tangent.reshape(-1, 4, 6, 6) * areas @ slopes
        matrices = slopes.reshape(-1, 24, 45).swapaxes(1, 2) @ stressed.reshape(-1, 24, 45)
        membrane = (strained.resultants.forces[:, :3] @ _PAIRS.reshape(3, 4)).reshape(-1, 4, 2, 2) * areas
        pulled = (membrane @ self._gradients).reshape(-1, 8, 9)
        geometric = self._gradients.reshape(-1, 8, 9).swapaxes(1, 2) @ pulled
        for start in (0, 9, 18):
            matrices[:, start : start + 9, start : start + 9] += geometric
        return matrices
