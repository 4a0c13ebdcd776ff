"""Nodal stresses from the stress stations, by superconvergent patch recovery (Zienkiewicz and Zhu).

Stress jumps at a junction or a change of thickness, so a node there has one value for each side.
"""

from copy import copy
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import coo_array, csr_array

from fem_deck._arrays import Bools, Floats, Ints, component_labels
from fem_deck.fem.elements import QUAD_NODES, QUAD_STATIONS, quad_shapes
from fem_deck.fem.recovery._batches import batches
from fem_deck.fem.recovery._sparse_rows import columns_used, only_rows, product
from fem_deck.structure.meshing import Mesh, distinct_rows

_TERMS = 10
# The stations' own errors follow the stress's third derivative, and exaggerate it by about a half.
_INNER_DAMPING = np.array([0, 0, 0, 1e-7, 1e-7, 1e-7, 1e-6, 1e-6, 0.22, 0.22])
_BORDER_DAMPING = np.array([0, 0, 0, 1e-3, 1e-3, 1e-3, 3e-3, 3e-3, 1e3, 1e3])
_HATS = np.prod(1 - np.abs(QUAD_NODES[:4, None] - QUAD_NODES), axis=2)  # (corner, node)


class Sides(NamedTuple):
    of_quad: Ints  # (quads, 9): the side of each of its nodes that an element lies on
    node: Ints
    quad: Ints  # one element on that side
    inner: Bools  # surrounded by smooth plating
    panel: Ints  # of each quad: the smooth piece that it belongs to


def _sheets(mesh: Mesh) -> Ints:
    """A label for each part. Zones that differ only in name share one."""
    keys = [
        (part.thickness, part.weighed_thickness, part.material) if part.kind == "plate" else part
        for part in mesh.parts
    ]
    number = {key: index for index, key in enumerate(keys)}
    return np.array([number[key] for key in keys])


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
    sheet = _sheets(mesh)[mesh.quad_part]
    smooth = sheet[a] == sheet[b]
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


def _polynomial(x: Floats, y: Floats, weight: Floats) -> Floats:
    """The terms times `weight`, along a new last axis."""
    wx, wy = weight * x, weight * y
    xx, xy, yy = wx * x, wx * y, wy * y
    return np.stack([weight, wx, wy, xx, xy, yy, xx * y, xy * y, xx * x, yy * y], axis=-1)


class _Patches(NamedTuple):
    """Those with one number of elements."""

    quads: Ints  # (patches, elements)
    fits: Floats  # the distinct ones: (kinds, terms, stations)
    kind: Ints
    centre: Floats  # (2, patches)
    scale: Floats


def _fit_patches(stations: Floats, quads: Ints, inner: Bools) -> _Patches:
    """`stations` is (2, 4, quads). A border patch cannot fix every term, so its higher ones are damped."""
    at = stations.take(quads.T, axis=2).swapaxes(1, 2).reshape(2, -1, len(quads))
    low, high = at.min(axis=1), at.max(axis=1)
    centre, scale = (low + high) / 2, (high - low) / 2
    at -= centre[:, None]
    at /= scale[:, None]
    first, kind = distinct_rows(np.vstack([*at, inner]).T, 1e-7)
    x, y = at[0].T[first], at[1].T[first]
    terms = _polynomial(x, y, np.ones_like(x))
    damping = np.where(inner[first, None], _INNER_DAMPING, _BORDER_DAMPING) + 1e-13
    transposed = terms.transpose(0, 2, 1)
    fits = np.linalg.solve(transposed @ terms + damping[:, None] * np.eye(_TERMS), transposed)
    return _Patches(quads, fits, kind, centre, scale)


class Smoother:
    """Fits a polynomial to the stations round each corner, and blends these at the nodes."""

    def __init__(self, mesh: Mesh, sides: Sides) -> None:
        count, corners = len(sides.node), sides.of_quad[:, :4].ravel()
        blend = _blend(sides)
        valence, members = np.bincount(corners, minlength=count), np.argsort(corners, kind="stable") // 4
        starts = np.cumsum(valence) - valence
        used = np.flatnonzero(np.bincount(blend.indices))
        groups = [used[valence[used] == size] for size in np.flatnonzero(np.bincount(valence[used]))]
        stations = quad_shapes(QUAD_STATIONS) @ mesh.local_points.T
        self._patches = [
            _fit_patches(stations, members[starts[own, None] + np.arange(valence[own[0]])], sides.inner[own])
            for own in groups
        ]
        centre = np.hstack([each.centre for each in self._patches])
        scale = np.hstack([each.scale for each in self._patches])
        patch_of = np.empty(count, dtype=np.int32)
        patch_of[np.concatenate(groups)] = np.arange(len(used))

        side, patch = np.repeat(np.arange(count), np.diff(blend.indptr)), patch_of[blend.indices]
        weight = blend.data / np.bincount(side, blend.data)[side]
        places = np.empty((2, count))
        for axis in (0, 1):
            places[axis][sides.of_quad] = mesh.local_points[..., axis]
        terms = np.empty((len(side), _TERMS))
        for some in batches(len(side), _TERMS):
            x, y = (places.take(side[some], 1) - centre.take(patch[some], 1)) / scale.take(patch[some], 1)
            terms[some] = _polynomial(x, y, weight[some])
        columns = _TERMS * patch[:, None] + np.arange(_TERMS, dtype=np.int32)
        self._evaluate = csr_array(
            (terms.ravel(), columns.ravel(), _TERMS * blend.indptr), shape=(count, _TERMS * len(used))
        )
        self._quads = len(mesh.quads)

    def only(self, sides: Bools) -> tuple[Self, Bools]:
        """For those sides alone, and the quads whose stations it then reads."""
        part, evaluate, read = copy(self), only_rows(self._evaluate, sides), np.zeros(self._quads, dtype=bool)
        used = columns_used(evaluate, _TERMS)
        by_group = np.split(used, np.cumsum([len(each.quads) for each in self._patches])[:-1])
        part._patches = [
            each._replace(quads=each.quads[own], kind=each.kind[own])
            for each, own in zip(self._patches, by_group, strict=True)
        ]
        for each in part._patches:
            read[each.quads] = True
        column = np.cumsum(np.repeat(used, _TERMS), dtype=evaluate.indices.dtype) - 1
        part._evaluate = csr_array(
            (evaluate.data, column[evaluate.indices], evaluate.indptr), (len(sides), _TERMS * used.sum())
        )
        return part, read

    def __call__(self, at_stations: Floats) -> Floats:
        """(4 · quads, columns) to (sides, columns), in the same precision."""
        columns, precision = at_stations.shape[1], at_stations.dtype
        by_quad = at_stations.reshape(-1, 4 * columns)
        coefficients = left = np.empty((self._evaluate.shape[1] // _TERMS, _TERMS, columns), precision)
        for quads, fits, kind, *_ in self._patches:
            for some in batches(len(quads), fits.shape[2] * (min(columns, 96) + _TERMS)):
                values = by_quad.take(quads[some], axis=0).reshape(-1, fits.shape[2], columns)
                np.matmul(fits.take(kind[some], axis=0).astype(precision, copy=False), values, out=left[some])
            left = left[len(quads) :]
        return product(self._evaluate, coefficients.reshape(-1, columns))


def _blend(sides: Sides) -> csr_array:
    """(sides, corners): unscaled weights. Border nodes are reached from inner patches, if any."""
    nearness = np.exp(-6 * ((QUAD_NODES[:4, None] - QUAD_NODES) ** 2).sum(axis=2))
    side = np.array(sides.of_quad.T, dtype=np.int32, order="C")
    corner = side[:4, None]
    weights = np.where(sides.inner[corner], (_HATS + 1e-3 * nearness)[..., None], 1e-12 * _HATS[..., None])
    best = np.zeros(len(sides.node))
    np.maximum.at(best, side.ravel(), weights.max(axis=0).ravel())
    kept = np.flatnonzero(weights > 0.1 * best.take(side))  # of (corners, nodes, quads)
    weight, row, column = (each.ravel().take(kept) for each in np.broadcast_arrays(weights, side, corner))
    return coo_array((weight, (row, column))).tocsr()
