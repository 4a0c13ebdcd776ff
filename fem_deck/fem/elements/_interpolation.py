"""Quadratic interpolation on the unit line and square, in scikit-fem's node order."""

import numpy as np
from scipy.sparse import csr_array

from fem_deck._arrays import Bools, Floats, Ints

# For each of a quad's nodes, the line node that it matches in each direction.
NODE_ALONG, _ACROSS = [0, 1, 1, 0, 2, 1, 2, 0, 2], [0, 0, 1, 1, 0, 2, 1, 2, 2]
LINE_NODES = np.array([0.0, 1.0, 0.5])
LINE_SHARES = np.array([1, 1, 4]) / 6  # of its length, that each node stands for
QUAD_NODES = np.column_stack([LINE_NODES[NODE_ALONG], LINE_NODES[_ACROSS]])


def gauss(count: int) -> tuple[Floats, Floats]:
    """Points and weights on the unit line, by Golub and Welsch's method. `np.polynomial` is slow to load."""
    k = np.arange(1, count)
    points, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k * k - 1), -1))
    weights = vectors[0] ** 2 + vectors[0, ::-1] ** 2  # mirrored, to be symmetric to the last digit
    return 0.5 + (points - points[::-1]) / 4, weights / weights.sum()


def square(along: Floats, across: Floats) -> Floats:
    """Every pair, the first coordinate changing slowest."""
    return np.stack(np.meshgrid(along, across, indexing="ij"), axis=-1).reshape(-1, 2)


# The 3 × 3 Gauss rule.
QUAD_POINTS = square(gauss(3)[0], gauss(3)[0])
QUAD_WEIGHTS = np.outer(gauss(3)[1], gauss(3)[1]).ravel()

# Strains are most accurate here.
LINE_STATIONS = gauss(2)[0]
QUAD_STATIONS = square(LINE_STATIONS, LINE_STATIONS)


def _parabolas(s: Floats) -> list[Floats]:
    return [(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)]


def line_shapes(s: Floats) -> Floats:
    return np.stack(_parabolas(s), axis=-1)


def line_slopes(s: Floats) -> Floats:
    return np.stack([4 * s - 3, 4 * s - 1, 4 - 8 * s], axis=-1)


def station_shapes(s: Floats) -> Floats:
    """Linear interpolation between the two stations."""
    share = (s - LINE_STATIONS[0]) / (LINE_STATIONS[1] - LINE_STATIONS[0])
    return np.stack([1 - share, share], axis=-1)


def from_stations(at: Floats) -> Floats:
    """Bilinear interpolation between a quad's four stations: (points, 2) to (points, 4)."""
    return (station_shapes(at[:, 0])[:, :, None] * station_shapes(at[:, 1])[:, None]).reshape(-1, 4)


def quad_shapes(at: Floats) -> Floats:
    """(..., 2) to (..., 9)."""
    along, across = _parabolas(at[..., 0]), _parabolas(at[..., 1])
    return np.stack([along[i] * across[j] for i, j in zip(NODE_ALONG, _ACROSS, strict=True)], axis=-1)


def quad_slopes(at: Floats) -> Floats:
    """(..., 2) to (..., 2, 9)."""
    shapes, slopes = line_shapes(at), line_slopes(at)
    along, across = (slopes[..., 0, :], shapes[..., 0, :]), (shapes[..., 1, :], slopes[..., 1, :])
    return np.stack(along, axis=-2)[..., NODE_ALONG] * np.stack(across, axis=-2)[..., _ACROSS]


def jacobians(nodes: Floats, at: Floats) -> Floats:
    """(elements, points, 2, 2): the tangents at `at`, in one product, which is far quicker than many."""
    weights = np.kron(quad_slopes(at).reshape(-1, 9), np.eye(2))
    return (nodes.reshape(-1, 18) @ weights.T).reshape(len(nodes), len(at), 2, 2)


def sparse_rows(weights: Floats, columns: Ints, width: int) -> csr_array:
    """The matrix that sums each row's `columns` by its `weights`."""
    starts = weights.shape[1] * np.arange(len(weights) + 1)
    return csr_array((weights.ravel(), columns.ravel(), starts), shape=(len(weights), width))


def determinant(m: Floats) -> Floats:
    return m[..., 0, 0] * m[..., 1, 1] - m[..., 0, 1] * m[..., 1, 0]


def inverse(m: Floats) -> Floats:
    """Of 2 × 2 matrices; zero for a singular one, as at a triangle's apex."""
    a, b, c, d = m[..., 0, 0], m[..., 0, 1], m[..., 1, 0], m[..., 1, 1]
    det = determinant(m)
    det = np.where(np.abs(det) > 1e-13 * np.abs([a, b, c, d]).max(axis=0) ** 2, det, np.inf)
    return np.stack([d / det, -b / det, -c / det, a / det], axis=-1).reshape(m.shape)


def extents(points: Floats) -> tuple[Floats, Floats]:
    """The lowest and highest coordinates in each row of (rows, few points, axes)."""
    by_point = np.ascontiguousarray(points.T)  # NumPy reduces a short inner axis many times more slowly
    return by_point.min(axis=1).T, by_point.max(axis=1).T


def is_upright(nodes: Floats) -> Bools:
    """Which elements are rectangles along the axes."""
    corners = np.ascontiguousarray(nodes[:, :4].T)
    return (np.abs(np.roll(corners, -1, axis=1) - corners).min(axis=0) < 1e-9).all(axis=0)


# Of an element's 18 coordinates: its tangents at the centre, and its departure from their parallelogram.
_TANGENTS = np.kron(quad_slopes(QUAD_NODES[8]), np.eye(2)).T
_WARP = np.kron(np.eye(9) - np.eye(9)[8] - (QUAD_NODES - 0.5) @ quad_slopes(QUAD_NODES[8]), np.eye(2)).T


def to_unit_square(nodes: Floats, points: Floats) -> Floats:
    """Where `points` (elements, points, 2) lie in their elements, whose `nodes` are (elements, 9, 2)."""
    tangents, warp = nodes.reshape(-1, 18) @ _TANGENTS, nodes.reshape(-1, 18) @ _WARP
    points, to_unit = points - nodes[:, 8:], inverse(tangents.reshape(-1, 2, 2))
    at = np.stack(
        [0.5 + points[..., 0] * to_unit[:, :1, k] + points[..., 1] * to_unit[:, 1:, k] for k in (0, 1)],
        axis=-1,
    )
    size = np.abs(tangents) @ np.full(4, 0.25)
    todo = np.flatnonzero(np.abs(warp, out=warp) @ np.ones(18) > 1e-11 * size)
    for _ in range(25):  # Newton, for all but parallelograms
        about_centre = nodes[todo] - nodes[todo, 8:]
        miss = points[todo] - quad_shapes(at[todo]) @ about_centre
        open_ = np.abs(miss).max(axis=(1, 2), initial=0) > 1e-12 * size[todo]
        todo, miss = todo[open_], miss[open_]
        if not len(todo):
            break
        step = (miss[:, :, None] @ inverse(quad_slopes(at[todo]) @ about_centre[open_, None]))[:, :, 0]
        at[todo] = np.clip(at[todo] + step, -1, 2)
    return at
