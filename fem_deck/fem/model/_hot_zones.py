"""The cubes round the singular points, where stress grows without bound under refinement and does not count.

Their rims count instead. So does a peak that a wheel or pad raises inside one, which is finite. The two are
told apart along rays from the point: a singularity falls away in a hollow curve, and a load's peak is domed.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.elements import sparse_rows, square
from fem_deck.fem.model._model import Model
from fem_deck.fem.model._response import Measure, Sums
from fem_deck.fem.recovery import WINDOW, surface_von_mises

_INSIDE = WINDOW - 1e-3
_RIM = square(np.linspace(-1, 1, 9), np.linspace(-1, 1, 9))
_RIM = WINDOW * _RIM[np.abs(_RIM).max(axis=1) == 1]
# Each quadrant's rays stop just short of the axes, where the stress has a value for either side.
_ANGLES = (np.pi / 2 * (np.arange(4)[:, None] + np.linspace(1e-3, 1 - 1e-3, 13))).ravel()
_RAYS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_RAYS /= np.abs(_RAYS).max(axis=1, keepdims=True)
_RADII = WINDOW / 20 * np.arange(1, 27)
_TESTED = np.arange(1, 19)  # radii
_STENCIL = np.maximum((_TESTED + 1) // 3, 1)  # wide, so that the kinks between elements do not show
_LOAD_REACH = 4 * WINDOW  # a patch raises a peak where the plate hogs beside it, too
_STRIP_DOME = 3.0  # under a pressure p, the stress in a strip falls by 3 p (x/t)² from its peak
_NOTABLE_DOME = 0.02  # of the stress in the cube


class _Rays(NamedTuple):
    """Samples round one point, ray by ray."""

    at: Floats
    quad: Ints  # -1 off the plating, and nearer to another singular point
    sides: Ints
    from_sides: Floats


class _OnDemand:
    """A table whose rows are each worked out once, when first asked for: one search needs few of them."""

    def __init__(self, blank: np.ndarray) -> None:
        self._table, self._known = blank, np.zeros(len(blank), dtype=bool)

    def take(self, rows: Ints, find: Callable[[Ints], np.ndarray]) -> np.ndarray:
        if len(new := rows[~self._known[rows]]):
            new = np.flatnonzero(np.bincount(new))
            self._table[new] = find(new)
            self._known[new] = True
        return self._table.take(rows, axis=0)


class HotZones:
    def __init__(self, model: Model, shapes: Floats) -> None:
        """`shapes` give the samples within a quad."""
        self._model, self._mesh, self._shapes = model, model.mesh, shapes
        self._covered_samples = _OnDemand(np.zeros((len(model.mesh.quads), len(shapes)), dtype=bool))
        self._in_plating = model.singular_points[model.singular_points[:, 2] == 0]
        self._rays: dict[int, _Rays] = {}

    @cached_property
    def _cells(self) -> tuple[list[Floats], Bools]:
        """The cubes' faces along each axis, and which cells between them lie in a cube."""
        faces, ranges = [], []
        for centres in self._model.singular_points.T:
            places, face = np.unique(np.append(centres - _INSIDE, centres + _INSIDE), return_inverse=True)
            faces.append(places)
            ranges.append(map(slice, *(face.reshape(2, -1) + 1).tolist()))
        cells = np.zeros([len(places) + 1 for places in faces], dtype=bool)
        for cube in zip(*ranges, strict=True):
            cells[cube] = True
        return faces, cells

    def covers(self, points: Floats) -> Bools:
        faces, cells = self._cells
        return cells[tuple(places.searchsorted(along) for places, along in zip(faces, points.T, strict=True))]

    @cached_property
    def sides(self) -> Bools:
        return self.covers(self._mesh.points)[self._model.sides.node]

    @cached_property
    def touched(self) -> Bools:
        """The quads that have a node in a cube."""
        return np.asarray(self.sides[self._model.sides.of_quad.T].any(axis=0))

    def _covered(self, quads: Ints) -> Bools:
        found, touched = np.zeros((len(quads), len(self._shapes)), dtype=bool), self.touched[quads]
        places = self._shapes @ self._mesh.points[self._mesh.quads[quads[touched]]]
        found[touched] = self.covers(places.reshape(-1, 3)).reshape(places.shape[:2])
        return found

    def covers_samples(self, quads: Ints) -> Bools:
        """(quads, samples)."""
        return self._covered_samples.take(quads, self._covered)

    @cached_property
    def _rim(self) -> tuple[Ints, Callable[[Ints], Floats]]:
        """Points on the rims, by element: where each element's begin, and the weights of its nodes."""
        centres, atlas = self._model.singular_points, self._model.atlas
        centre, normal, places = atlas.planes_through(centres)
        axes = atlas.frames[:, :2]
        steps = _RIM / np.abs(axes).max(axis=2)[:, None]  # an inclined plane has further to go
        rim = places[:, None, :2] + steps[normal]
        point, quad = atlas.near_clusters(np.tile(rim, 2), normal, places[:, 2])
        plane, around = np.divmod(point, len(_RIM))
        sound = ~self.covers(centres[centre[plane]] + (steps @ axes)[normal[plane], around])
        order = np.flatnonzero(sound)[np.argsort(quad[sound], kind="stable")]
        quad, at = quad[order], rim.reshape(-1, 2)[point[order]]

        def weights(samples: Ints) -> Floats:
            held, _, of_held = atlas.locate_among(at[samples], np.arange(len(samples)), quad[samples])
            found = np.zeros((len(samples), 9))
            found[held] = of_held
            return found

        starts = np.searchsorted(quad, np.arange(len(self._mesh.quads) + 1))
        return starts, partial(_OnDemand(np.zeros((len(quad), 9))).take, find=weights)

    def rim_samples(self, quads: Ints) -> tuple[Ints, Floats]:
        """For each point on a rim within `quads`: which of them holds it, and the weights of its nodes."""
        if not self.touched[quads].any():
            return np.zeros(0, dtype=int), np.zeros((0, 9))
        starts, weights = self._rim
        counts = starts[quads + 1] - starts[quads]
        holder = np.repeat(np.arange(len(quads)), counts)
        sample = np.arange(len(holder)) + (starts[quads] - np.cumsum(counts) + counts)[holder]
        return holder, weights(sample)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._in_plating[:, :2])

    def _plating_within(self, reach: float) -> csr_array:
        """(singular points in the plating, quads)."""
        point, quad = self._model.atlas.near(
            np.tile(self._in_plating[:, :2], 2) + reach * np.array([-1, -1, 1, 1])
        )
        return csr_array(
            (np.ones(len(quad)), (point, quad)), shape=(len(self._in_plating), len(self._mesh.quads))
        )

    @cached_property
    def _plating_round(self) -> tuple[csr_array, csr_array]:
        return self._plating_within(_INSIDE), self._plating_within(_LOAD_REACH)

    def _rays_round(self, point: int) -> _Rays:
        if point not in self._rays:
            at = (self._in_plating[point, :2] + _RAYS[:, None] * _RADII[:, None]).reshape(-1, 2)
            sample, holder, found = self._model.atlas.locate(at)
            quad, weights = np.full(len(at), -1), np.zeros((len(at), 9))
            quad[sample], weights[sample] = holder, found
            quad[self._tree.query(at)[1] != point] = -1
            sides, column = np.unique(self._model.sides.of_quad[quad], return_inverse=True)
            from_sides = sparse_rows(weights, column, len(sides)).toarray()
            self._rays[point] = _Rays(np.pad(at, ((0, 0), (0, 1))), quad, sides, from_sides)
        return self._rays[point]

    def _pressed(self, sums: Sums, rows: Ints, quads: Ints, stress: Floats) -> tuple[Ints, Ints, Floats]:
        """Pairs of a sum and a singular point with load enough nearby to raise a dome in `quads`.

        With each goes the largest pressure there over the thickness squared.
        """
        cubes, nearby = self._plating_round
        point, pair = cubes[:, quads].nonzero()
        link, quad = nearby[point].nonzero()
        load = np.abs(sums.at(sums.basis.pressure, rows[pair[link]], quad)) / self._mesh.thickness[quad] ** 2
        domed = np.flatnonzero(load * WINDOW**2 > _NOTABLE_DOME * stress[pair[link]])
        domed = domed[np.argsort(-load[domed])]
        (row, point), first = np.unique([rows[pair[link[domed]]], point[link[domed]]], True, axis=1)
        return row, point, load[domed[first]]

    def under_loads(
        self, sums: Sums, measure: Measure, groups: Ints, rows: Ints, quads: Ints, stress: Floats
    ) -> Iterator[tuple[Ints, Ints, Floats, Floats]]:
        """Finite peaks in the plating's cubes, wherever one of `quads` hides `stress` in the sum of that row.

        Gives their rows, elements, places and states.
        """
        # A pressure domes the bending stress, and not the membrane stress.
        if measure is not surface_von_mises or not len(rows) or not len(self._in_plating):
            return
        pressed_rows, points, loads = self._pressed(sums, rows, quads, stress)
        for point in np.unique(points).tolist():
            rays, own = self._rays_round(point), pressed_rows[points == point]
            states = rays.from_sides @ sums.rows(sums.basis.stress[:, rays.sides], own)
            values = measure(states).reshape(len(own), len(_RAYS), -1)
            quad = rays.quad.reshape(len(_RAYS), -1)
            panel = np.where(quad >= 0, self._model.sides.panel[quad], -1)
            inner, outer = _TESTED - _STENCIL, _TESTED + _STENCIL
            here, its_panel = values[..., _TESTED], panel[:, _TESTED]
            rises, falls_by = here >= values[..., inner], here - values[..., outer]
            domed = falls_by >= values[..., inner] - here
            # The elements at a singular point round its tip off, but more steeply than any load does.
            gentle = falls_by <= _STRIP_DOME * loads[points == point, None, None] * (
                _RADII[outer] ** 2 - _RADII[_TESTED] ** 2
            )
            counts = np.where(panel[:, outer] == its_panel, gentle & (domed | rises), rises)
            counts &= (its_panel >= 0) & (groups[quad[:, _TESTED]] >= 0)
            row, ray, radius = np.nonzero(counts)
            sample = ray * len(_RADII) + _TESTED[radius]
            yield own[row], rays.quad[sample], rays.at[sample], states[row, sample]
