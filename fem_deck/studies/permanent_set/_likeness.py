"""Recognises sites that are alike, shifted or mirrored, so that one solve serves them all."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import shapely

from fem_deck._arrays import Floats
from fem_deck.fem.elements import extents, square
from fem_deck.fem.model import Model
from fem_deck.structure.meshing import Mesh
from fem_deck.studies.analysis import Panels
from fem_deck.studies.permanent_set._dents import sink_at
from fem_deck.studies.permanent_set._sites import Site

_MIRRORS = np.array([[1.0, 1], [1, -1], [-1, 1], [-1, -1]])
_WINDOW = 1.45  # breadths of the panel, round the patches
_SAMPLES = square(*[np.array([-0.97, -0.6, -0.3, -0.1, 0, 0.1, 0.3, 0.6, 0.97])] * 2)
_ALIKE = 0.01  # of the greatest linear deflection, and of the yield stress


class Look(NamedTuple):
    """A site as seen in one mirror."""

    mirror: Floats
    makeup: Hashable  # the loads and the structure round it
    sinking: Floats  # by linear theory, which tells of the deck further off
    membrane: float  # likewise: the greatest such stress nearby, over the yield stress

    def matches(self, other: "Look") -> bool:
        return bool(
            self.makeup == other.makeup
            and np.abs(self.sinking - other.sinking).max() <= _ALIKE * np.abs(self.sinking).max()
            and abs(self.membrane - other.membrane) <= 5 * _ALIKE
        )


def _rows(*columns: np.ndarray) -> Hashable:
    return tuple(sorted(map(tuple, (np.column_stack(columns) + 0.0371).round().tolist())))


def _steels(mesh: Mesh, low: Floats, high: Floats) -> Floats:
    """Where grades differ between those corners: each zone's and web's box there, and its yield stress."""
    starts, ends = extents(mesh.points[mesh.quads[:, :4], :2])
    within = ((ends > low) & (starts < high)).all(axis=1)
    parts = {each: mesh.parts[each] for each in np.unique(mesh.quad_part[within]).tolist()}
    if len({part.material for part in parts.values()}) == 1:
        return np.zeros((0, 5))
    rows = []
    for index, part in parts.items():
        if part.kind != "flange":  # one that lies to one side would spoil every mirror
            its = within & (mesh.quad_part == index)
            box = np.clip([starts[its].min(axis=0), ends[its].max(axis=0)], low, high)
            rows.append([*box.ravel(), part.material.yield_stress])
    return np.array(rows)


def _boxes(marked: Floats, centre: Floats, mirror: Floats) -> Hashable:
    """`marked` has a box and one more figure in each row."""
    low, high = marked[:, :2], marked[:, 2:4]
    return _rows(((low + high) / 2 - centre) * mirror, high - low, marked[:, 4])


def looks(site: Site, model: Model, panels: Panels, motion: Floats, membrane: Floats) -> list[Look]:
    """In each mirror; the first is none. A site without patches is like no other."""
    if not len(site.own):
        return []
    mesh, layout, centre = model.mesh, site.layout, site.centre
    half = site.bounds[2:] - centre + _WINDOW * site.breadth
    window = shapely.box(*(centre - half), *(centre + half))
    near = (np.abs(mesh.points[mesh.quads[:, 8], :2] - centre) < half).all(axis=1)
    parts = [mesh.parts[each] for each in np.unique(mesh.quad_part[near])]
    faces = shapely.intersection(panels.faces[panels.under(np.array([window.bounds]))[1]], window)
    corners = shapely.get_coordinates(shapely.simplify(faces, 0.1))
    corners = np.unique(corners.round(3), axis=0) - centre
    on = np.flatnonzero(shapely.intersects(shapely.box(*layout.boxes.T), window))
    patches = np.array(
        [(*p.at, p.length, p.width, p.heading, *p.force) for p in (layout.patches[i] for i in on)]
    )
    kinds = np.column_stack([on < len(layout.load_case.wheels), np.isin(on, site.own)])
    lines = {s: window & shapely.LineString([s.start, s.end]) for s in model.structure.supports}
    supports = [s for s, line in lines.items() if not line.is_empty]
    # Linear deflections tell neither of the steel's strength, nor of what holds the plating in its plane.
    steels = _steels(mesh, centre - half, centre + half)
    pins = np.reshape([(*lines[s].bounds, 0) for s in supports if s.pinned], (-1, 5))
    common = (
        frozenset((part.kind, part.thickness, part.material) for part in parts),
        frozenset((support.kind, support.stiffness) for support in supports),
        layout.load_case.hull_girder_stress,
    )
    return [
        Look(
            mirror,
            (
                common,
                _rows(corners * mirror),
                _boxes(np.vstack([steels, pins]), centre, mirror),
                _rows(
                    (patches[:, :2] - centre) * mirror,
                    patches[:, 2:4],
                    patches[:, 4] * mirror.prod() % 180,
                    patches[:, 5:] * (*mirror, 1),
                    kinds,
                ),
            ),
            sink_at(model, motion, centre + _SAMPLES * half * mirror),
            float(membrane[near].max(initial=0)),
        )
        for mirror in _MIRRORS
    ]
