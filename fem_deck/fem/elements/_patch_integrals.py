"""Integrals of the shape functions over the part of each element that a convex patch covers.

Elements are cut along the patch's edges, so its force and moments are exact wherever it lies.
"""

from typing import NamedTuple

import numpy as np
from skfem.quadrature import get_quadrature_tri

from fem_deck._arrays import Floats, Ints
from fem_deck.fem.elements._interpolation import (
    QUAD_POINTS,
    QUAD_WEIGHTS,
    determinant,
    extents,
    is_upright,
    jacobians,
    quad_shapes,
    to_unit_square,
)

_PAIRS_AT_ONCE = 20_000


class Patches(NamedTuple):
    """Linear functions of position are rows (a, b, c), for a·x + b·y + c."""

    limits: Floats  # (patches, sides, 3): the patch is where all of these are positive
    measure: Floats  # (patches, 3): the linear function s
    intensity: Floats  # (patches, 3): c0 + c1·s + c2·s²


def box_limits(boxes: Floats) -> Floats:
    limits = np.tile([[1.0, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]], (len(boxes), 1, 1))
    limits[..., 2] = boxes * (-1, -1, 1, 1)
    return limits


def _linear(rows: Floats, points: Floats) -> Floats:
    return points[..., 0] * rows[:, :1] + points[..., 1] * rows[:, 1:2] + rows[:, 2:]


def _clip(polygons: Floats, limit: Floats) -> Floats:
    """Sutherland-Hodgman on convex polygons, which are padded by repeating their last corner."""
    count, corners = polygons.shape[:2]
    here, after = _linear(limit, polygons), np.roll(polygons, -1, axis=1)
    there = np.roll(here, -1, axis=1)
    crosses = (here >= 0) != (there >= 0)
    crossing = polygons + (after - polygons) * (here / np.where(crosses, here - there, 1))[..., None]
    kept = np.stack([here >= 0, crosses], axis=2).reshape(count, -1)
    last = np.maximum(kept.sum(axis=1, keepdims=True) - 1, 0)
    order = np.take_along_axis(
        np.argsort(~kept, axis=1, kind="stable"), np.minimum(np.arange(corners + 1), last), 1
    )
    return np.take_along_axis(
        np.stack([polygons, crossing], axis=2).reshape(count, -1, 2), order[..., None], 1
    )


def _whole_rule(nodes: Floats, _: Floats) -> tuple[Floats, Floats, Floats]:
    shapes = quad_shapes(QUAD_POINTS)
    return shapes @ nodes, QUAD_WEIGHTS * determinant(jacobians(nodes, QUAD_POINTS)), shapes


def _box_rule(nodes: Floats, limits: Floats) -> tuple[Floats, Floats, Floats]:
    normals, offsets = limits[..., :2], limits[..., 2:]
    places = -offsets / np.where(normals == 0, 1, normals)
    low, high = extents(nodes)
    low = np.maximum(low, extents(np.where(normals > 0, places, -np.inf))[1])
    size = (np.minimum(high, extents(np.where(normals < 0, places, np.inf))[0]) - low).clip(0)
    points = low[:, None] + size[:, None] * QUAD_POINTS
    return points, size.prod(axis=1)[:, None] * QUAD_WEIGHTS, quad_shapes(to_unit_square(nodes, points))


def _polygon_rule(nodes: Floats, limits: Floats) -> tuple[Floats, Floats, Floats]:
    polygons = nodes[:, :4]
    for side in range(limits.shape[1]):
        polygons = _clip(polygons, limits[:, side])
    legs = polygons[:, 1:] - polygons[:, :1]
    fan = np.stack([legs[:, :-1], legs[:, 1:]], axis=2)
    areas = determinant(fan)
    used = np.argsort(-areas, axis=1)[:, : max((areas > 0).sum(axis=1).max(), 1)]
    fan, areas = np.take_along_axis(fan, used[..., None, None], 1), np.take_along_axis(areas, used, 1).clip(0)
    unit, weights = get_quadrature_tri(6)
    points = np.where(areas[..., None, None] > 0, polygons[:, :1, None] + unit.T @ fan, nodes[:, 8:, None])
    points = points.reshape(len(nodes), -1, 2)
    return (
        points,
        (areas[..., None] * weights).reshape(len(nodes), -1),
        quad_shapes(to_unit_square(nodes, points)),
    )


def patch_integrals(patches: Patches, patch: Ints, nodes: Floats) -> Floats:
    """∫ intensity · Ni for each pair of a `patch` and an element's `nodes`: (pairs, 9)."""
    integrals = np.zeros((len(patch), 9))
    for start in range(0, len(patch), _PAIRS_AT_ONCE):
        pairs = np.arange(start, min(start + _PAIRS_AT_ONCE, len(patch)))
        limits, corners = patches.limits[patch[pairs]], nodes[pairs, :4]
        margins = limits[..., :2] @ corners.transpose(0, 2, 1) + limits[..., 2:]
        whole = margins.min(axis=(1, 2)) >= 0
        cut = ~whole & (margins.max(axis=2).min(axis=1) > 0)
        upright = is_upright(corners) & (limits[..., 0] * limits[..., 1] == 0).all(axis=1)
        for rule, chosen in (
            (_whole_rule, whole),
            (_box_rule, cut & upright),
            (_polygon_rule, cut & ~upright),
        ):
            if chosen.any():
                own = patch[pairs[chosen]]
                points, weights, shapes = rule(nodes[pairs[chosen]], limits[chosen])
                s, c = _linear(patches.measure[own], points), patches.intensity[own]
                integrals[pairs[chosen]] = (
                    (weights * (c[:, :1] + s * (c[:, 1:2] + s * c[:, 2:])))[:, None] @ shapes
                )[:, 0]
    return integrals


def whole_integrals(nodes: Floats) -> Floats:
    """∫ Ni over whole elements."""
    return determinant(jacobians(nodes, QUAD_POINTS)) @ (QUAD_WEIGHTS[:, None] * quad_shapes(QUAD_POINTS))
