"""Nodal stresses from the stress stations, by superconvergent patch recovery (Zienkiewicz and Zhu).

Stress jumps at a junction or a change of thickness, so a node there has one value for each side.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck._graphs import component_labels
from fem_deck.fem._interpolation import QUAD_NODES, QUAD_STATIONS, quad_shapes
from fem_deck.structure._mesh import Mesh, distinct_rows

_TERMS = 10
# The stations' own errors follow the stress's third derivative, and exaggerate it by about a half.
_INNER_DAMPING = np.array([0, 0, 0, 1e-7, 1e-7, 1e-7, 1e-6, 1e-6, 0.22, 0.22])
_BORDER_DAMPING = np.array([0, 0, 0, 1e-3, 1e-3, 1e-3, 3e-3, 3e-3, 1e3, 1e3])
_HATS = np.prod(1 - np.abs(QUAD_NODES[:4, None] - QUAD_NODES), axis=2)  # (corner, node)


@dataclass(frozen=True)
class Sides:
    of_quad: Ints  # (quads, 9): the side of each of its nodes that an element lies on
    node: Ints
    quad: Ints  # one element on that side
    inner: Bools  # surrounded by smooth plating
    panel: Ints  # of each quad: the smooth piece that it belongs to


def find_sides(mesh: Mesh, on_junction: Bools) -> Sides:
    """`on_junction` marks nodes on lines that break the plating although no other shell meets it there."""
    quads = mesh.quads
    middles = quads[:, 4:8].ravel()  # a middle node names its edge
    real = (quads[:, :4] != np.roll(quads[:, :4], -1, axis=1)).ravel()
    shared = np.flatnonzero(
        real & (np.bincount(middles[real], minlength=len(on_junction))[middles] == 2) & ~on_junction[middles]
    )
    (a, edge_a), (b, edge_b) = (
        np.divmod(each, 4) for each in shared[np.argsort(middles[shared])].reshape(-1, 2).T
    )
    smooth = mesh.quad_part[a] == mesh.quad_part[b]
    a, edge_a, b, edge_b = a[smooth], edge_a[smooth], b[smooth], edge_b[smooth]
    apex = 9 * np.flatnonzero(mesh.triangular) + 2
    side = component_labels(
        quads.size,
        np.concatenate([9 * a + edge_a, 9 * a + (edge_a + 1) % 4, 9 * a + 4 + edge_a, apex, apex]),
        np.concatenate([9 * b + (edge_b + 1) % 4, 9 * b + edge_b, 9 * b + 4 + edge_b, apex + 1, apex + 4]),
    ).reshape(-1, 9)
    border = real.reshape(-1, 4).copy()
    border[a, edge_a] = border[b, edge_b] = False
    first = np.empty(side.max() + 1, dtype=int)
    first[side.ravel()] = np.arange(side.size)
    inner = np.ones(len(first), dtype=bool)
    inner[side[:, :4][border | np.roll(border, 1, axis=1)]] = False
    return Sides(side, quads.ravel()[first], first // 9, inner, component_labels(len(quads), a, b))


def _polynomial(at: Floats) -> Floats:
    x, y = at[..., 0], at[..., 1]
    return np.stack(
        [np.ones_like(x), x, y, x * x, x * y, y * y, x * x * y, x * y * y, x * x * x, y * y * y], axis=-1
    )


def _least_squares(at: Floats, inner: Bools) -> Floats:
    """(patches, terms, stations). A border patch cannot fix every term, so its higher ones are damped."""
    first, kind = distinct_rows(np.column_stack([at.reshape(len(at), -1), inner]), 1e-7)
    terms = _polynomial(at[first])
    damping = np.where(inner[first, None], _INNER_DAMPING, _BORDER_DAMPING) + 1e-13
    transposed = terms.transpose(0, 2, 1)
    return np.linalg.solve(transposed @ terms + damping[:, None] * np.eye(_TERMS), transposed)[kind]


class Smoother:
    """Fits a polynomial to the stations round each corner, and blends these at the nodes."""

    def __init__(self, mesh: Mesh, sides: Sides) -> None:
        stations = quad_shapes(QUAD_STATIONS) @ mesh.local_points
        corners, patch_of, valence = np.unique(sides.of_quad[:, :4], return_inverse=True, return_counts=True)
        patch_of, inner = patch_of.reshape(-1, 4), sides.inner[corners]
        members = np.argsort(patch_of.ravel(), kind="stable") // 4
        starts = np.cumsum(valence) - valence
        centre, scale = np.empty((len(corners), 2)), np.empty((len(corners), 2))
        slot = np.argsort(np.argsort(valence, kind="stable"))  # patches of one size are stored together
        fits, columns = [], []
        for count in np.unique(valence):
            patches = np.flatnonzero(valence == count)
            quads = members[starts[patches, None] + np.arange(count)]
            at = stations[quads].reshape(len(patches), -1, 2)
            low, high = at.min(axis=1), at.max(axis=1)
            centre[patches], scale[patches] = (low + high) / 2, (high - low) / 2
            fits.append(
                _least_squares((at - centre[patches, None]) / scale[patches, None], inner[patches]).ravel()
            )
            stations_of = (4 * quads[..., None] + np.arange(4)).reshape(len(patches), 1, -1).astype(np.int32)
            columns.append(np.repeat(stations_of, _TERMS, axis=1).ravel())
        rows = np.concatenate([[0], np.cumsum(np.repeat(4 * np.sort(valence), _TERMS))]).astype(np.int32)
        self._fit = csr_array(
            (np.concatenate(fits), np.concatenate(columns), rows), shape=(len(rows) - 1, 4 * len(stations))
        )

        side, patch, weight = _blend(sides, patch_of, inner)
        places = np.empty((len(sides.node), 2))
        places[sides.of_quad] = mesh.local_points
        terms = _polynomial((places[side] - centre[patch]) / scale[patch]) * weight[:, None]
        rows = (_TERMS * np.searchsorted(side, np.arange(len(places) + 1))).astype(np.int32)
        term_columns = (_TERMS * slot[patch, None] + np.arange(_TERMS)).ravel().astype(np.int32)
        self._evaluate = csr_array(
            (terms.ravel(), term_columns, rows), shape=(len(places), _TERMS * len(corners))
        )

    def __call__(self, at_stations: Floats) -> Floats:
        """(4 · quads, columns) to (sides, columns)."""
        return self._evaluate @ (self._fit @ at_stations)


def _blend(sides: Sides, patch_of: Ints, inner: Bools) -> tuple[Ints, Ints, Floats]:
    """Each side's patches and their weights. Border nodes are reached from inner patches, if any."""
    nearness = np.exp(-6 * ((QUAD_NODES[:4, None] - QUAD_NODES) ** 2).sum(axis=2))
    weights = np.where(inner[patch_of][..., None], _HATS + 1e-3 * nearness, 1e-12 * _HATS)
    best = np.zeros(len(sides.node))
    np.maximum.at(best, sides.of_quad, weights.max(axis=1))
    quad, corner, node = np.nonzero(weights > 0.1 * best[sides.of_quad][:, None])
    blend = (
        coo_array((weights[quad, corner, node], (sides.of_quad[quad, node], patch_of[quad, corner])))
        .tocsr()
        .tocoo()
    )
    return blend.row, blend.col, blend.data / np.bincount(blend.row, blend.data)[blend.row]
