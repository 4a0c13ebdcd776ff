"""The flat nine-node shell: plane stress, and a Reissner-Mindlin plate with assumed shear strains (MITC9).

In its own plane a node has displacements u, v, w and slopes βx, βy, such that a fibre at height z moves by
z·β. There is no drilling stiffness: at a fold, each rotation is held by the panels that it bends.
"""

from typing import NamedTuple

import numpy as np
from skfem import Basis, ElementQuad2, MeshQuad2

from fem_deck._arrays import Floats
from fem_deck.fem.elements._interpolation import (
    gauss,
    inverse,
    jacobians,
    quad_shapes,
    quad_slopes,
    square,
    station_shapes,
)

SHEAR_FACTOR = 5 / 6


class ShellMatrices(NamedTuple):
    membrane: Floats  # (elements, 18, 18): u at nine nodes, then v
    plate: Floats  # (elements, 27, 27): w, then βx, then βy


def _gradient_products(basis: Basis) -> Floats:
    """∫ Ni,a Nj,b, as (elements, a, b, 9, 9)."""
    gradients = np.array([shape.grad for (shape,) in basis.basis]).transpose(2, 1, 0, 3)
    rows = gradients.reshape(len(gradients), 18, -1)
    products = rows * basis.dx[:, None] @ rows.transpose(0, 2, 1)
    return products.reshape(-1, 2, 9, 2, 9).transpose(0, 1, 3, 2, 4)


def _plane_stress(products: Floats, poisson: Floats) -> Floats:
    """∫ ε : C : ε for a vector field, per unit of E / (1 − ν²)."""
    (xx, xy), (yx, yy) = products.transpose(1, 2, 0, 3, 4)
    g = (1 - poisson) / 2
    return np.block([[xx + g * yy, poisson * xy + g * yx], [poisson * yx + g * xy, yy + g * xx]])


def _own_shear(nodes: Floats, products: Floats) -> Floats:
    """∫ γ² for a vector field, with γ taken between the element's own axes, which bisect its diagonals."""
    diagonals = nodes[:, 2:4] - nodes[:, :2]
    twice = np.arctan2(diagonals[..., 1], diagonals[..., 0]).sum(axis=1)  # the angle of a bisector
    cos, sin = np.cos(twice), np.sin(twice)
    weights = np.array([[-sin, cos], [cos, sin]]).transpose(2, 0, 1)  # of each component's two gradients
    pairs = (weights[:, :, None, :, None] * weights[:, None, :, None]).reshape(-1, 4, 4)
    blocks = (pairs @ products.reshape(-1, 4, 81)).reshape(-1, 2, 2, 9, 9)
    return blocks.transpose(0, 1, 3, 2, 4).reshape(-1, 18, 18)


def _assumed_shear(nodes: Floats, at: Floats) -> Floats:
    """γ = ∇w + β at `at`, as (elements, points, 2, 27).

    Each covariant component is linear along its own direction, and keeps its values on the two edges and its
    mean across. Tying on the edges keeps neighbours' shear strains continuous on distorted meshes too.
    """
    inner, weights = gauss(3)
    tying = square(gauss(2)[0], np.array([0.0, 1.0, *inner]))
    covariant = np.empty((len(nodes), len(at), 2, 3, 9))
    for direction in (0, 1):
        along, s = at[:, direction], at[:, 1 - direction, None]
        across = np.hstack([(1 - s) * (1 - 3 * s), s * (3 * s - 2), 6 * s * (1 - s) * weights])
        blend = (station_shapes(along)[:, :, None] * across[:, None]).reshape(len(at), -1)
        points = tying[:, ::-1] if direction else tying
        slopes, shapes = quad_slopes(points)[:, direction], quad_shapes(points)
        per_coordinate = np.einsum("pt,tn,tk->npk", blend, slopes, shapes)  # the tangent times β
        covariant[:, :, direction, 0] = blend @ slopes
        covariant[:, :, direction, 1:] = np.tensordot(nodes, per_coordinate, (1, 0)).swapaxes(1, 2)
    return inverse(jacobians(nodes, at)) @ covariant.reshape(len(nodes), len(at), 2, 27)


def shell_bases(nodes: Floats) -> tuple[Basis, Basis]:
    """Of separate elements, on the 3 × 3 and the 2 × 2 Gauss points."""
    count = len(nodes)
    mesh = MeshQuad2(
        np.ascontiguousarray(nodes.reshape(-1, 2).T), np.arange(9 * count).reshape(count, 9).T.copy()
    )
    full, reduced = (Basis(mesh, ElementQuad2(), intorder=order, disable_doflocs=True) for order in (5, 3))
    return full, reduced


def shear_products(nodes: Floats, full: Basis) -> Floats:
    """∫ γ · γ through the plate, as (elements, 27, 27)."""
    shear = (_assumed_shear(nodes, full.X.T) * np.sqrt(full.dx)[..., None, None]).reshape(len(nodes), -1, 27)
    return shear.transpose(0, 2, 1) @ shear


def shell_matrices(nodes: Floats, thickness: Floats, modulus: Floats, poisson: Floats) -> ShellMatrices:
    """Stiffness of separate elements, whose `nodes` (elements, 9, 2) are given in their own planes."""
    full, reduced = shell_bases(nodes)
    t, e, nu = (values[:, None, None] for values in (thickness, modulus, poisson))
    products = _gradient_products(full)
    elastic = e * t / (1 - nu**2) * _plane_stress(products, nu)
    # In-plane shear takes the reduced rule, or long web elements would be too stiff in bending.
    membrane = elastic - e * t / (2 * (1 + nu)) * _own_shear(nodes, products - _gradient_products(reduced))

    plate = SHEAR_FACTOR * e / (2 * (1 + nu)) * t * shear_products(nodes, full)
    plate[:, 9:, 9:] += t**2 / 12 * elastic
    return ShellMatrices(membrane, plate)


def shell_freedoms(frame: Floats) -> tuple[Floats, Floats]:
    """(u, v) and (w, βx, βy) from a node's six freedoms in ship axes."""
    (e1, e2, normal), zero = frame, np.zeros(3)
    return np.block([[e1, zero], [e2, zero]]), np.block([[normal, zero], [zero, e2], [zero, -e1]])
