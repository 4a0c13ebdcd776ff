"""Forces and stresses along the members, alike for shell and beam models.

A section's state is six numbers: a, b and c of the normal stress a + b·aside + c·z, then the axial force, the
vertical shear force and the sagging moment about the plate's mid-plane. For shell members the stress is the
plane that fits web and flange best: it has their force and moments, and so converges up to a junction. In a
taper, z is that of the like point of the untapered profile. A snipe has forces, but no such stress.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import bsr_array, coo_array, csr_array

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.fem.elements import (
    LINE_NODES,
    LINE_STATIONS,
    QUAD_STATIONS,
    Beams,
    beam_strains,
    quad_shapes,
    station_shapes,
)
from fem_deck.fem.recovery._shaped_sections import Samples, cuts_through, height_ratios, line_stations
from fem_deck.fem.recovery._sparse_rows import columns_used, only_rows, product
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import Mesh

AXIAL_FORCE, SHEAR_FORCE, BENDING_MOMENT = 3, 4, 5


def beam_states(beams: Beams, motion: Floats) -> Floats:
    """(lines, 2 stations, 6, cases)."""
    to_state = np.concatenate([beams.stress_plane, beams.rigidity[:, [0, 4, 1]] * [[1], [1], [-1]]], axis=1)
    return to_state[:, None] @ beam_strains(beams, motion)


def _in_columns(structure: Structure, mesh: Mesh, quads: Ints) -> Samples:
    """The stations of elements that stand under their lines."""
    line = mesh.quad_line[quads]
    axis = np.array([each.axis for each in structure.members])[mesh.line_member[line]]
    nodes = mesh.points.take(mesh.quads[quads], axis=0)
    side = nodes[:, 3] - nodes[:, 0]
    side[np.arange(len(side)), axis] = 0  # a web's columns slant where it follows a trough
    return Samples(
        np.add.outer(2 * line, [0, 0, 1, 1]).ravel(),
        np.repeat(quads, 4),
        np.tile(np.eye(4), (len(quads), 1)),
        (quad_shapes(QUAD_STATIONS) @ nodes).reshape(-1, 3),
        np.repeat(mesh.thickness[quads] * np.linalg.norm(side, axis=1) / 2, 4),
    )


def _samples(structure: Structure, mesh: Mesh) -> Samples:
    shaped = np.array([part.shaped for part in mesh.parts])[mesh.quad_part] & mesh.of_kind("web")
    samples = _in_columns(structure, mesh, np.flatnonzero((mesh.quad_line >= 0) & ~shaped))
    if not shaped.any():
        return samples
    cuts = cuts_through(structure, mesh, np.flatnonzero(shaped))
    return Samples._make(np.concatenate(pair) for pair in zip(samples, cuts, strict=True))


def _as_profiles(structure: Structure, mesh: Mesh) -> Floats:
    """For each station, from its own section's plane to the one that gives the profile those stresses."""
    member = np.repeat(mesh.line_member, 2)
    ratio = height_ratios(structure, member, line_stations(mesh))
    top = -np.array([each.plate_thickness / 2 for each in structure.members])[member]
    stretch = np.eye(3) * (ratio > 0)[:, None, None]
    stretch[:, 0, 2], stretch[:, 2, 2] = (ratio > 0) * top * (1 - ratio), ratio
    return stretch


class ShellSections(NamedTuple):
    """From the shells' station stresses to (lines, 2 stations, 6, cases), in the same precision."""

    sums: csr_array  # over each section
    fit: csr_array  # of its plane of stress

    def only(self, lines: Bools) -> tuple["ShellSections", Bools]:
        """For those lines alone, and the quads that it then reads."""
        part = ShellSections(*(only_rows(each, np.repeat(lines, 12)) for each in self))
        return part, columns_used(part.sums, 24)

    def __call__(self, stresses: Floats) -> Floats:
        cases = stresses.shape[-1]
        return product(self.fit, product(self.sums, stresses.reshape(-1, cases))).reshape(-1, 2, 6, cases)


def shell_sections(structure: Structure, mesh: Mesh) -> ShellSections:
    (station, quad, weights, at, area), count = _samples(structure, mesh), 2 * len(mesh.lines)
    member, is_web = mesh.line_member[station // 2], mesh.of_kind("web")[quad]
    axis = np.array([each.axis for each in structure.members])[member]
    position = np.array([each.position for each in structure.members])[member]
    terms = np.column_stack([np.ones(len(at)), np.where(axis, at[:, 0], at[:, 1]) - position, at[:, 2]])
    total = coo_array((area, (station, np.arange(len(area)))), shape=(count, len(area))).tocsr()
    moments = (total @ (terms[:, :, None] * terms[:, None]).reshape(-1, 9)).reshape(-1, 3, 3)
    moments[:, 1, 1] += 1e-6  # a flat bar has no width to fix b
    moments[moments[:, 0, 0] == 0] = np.eye(3)  # beyond a snipe's tip
    fit = _as_profiles(structure, mesh) @ np.linalg.inv(moments)

    component, frames = np.where(is_web, 0, axis), mesh.quad_part[quad]
    level, upright = mesh.frames[frames, component, axis], is_web * np.abs(mesh.frames[frames, 1, 2])
    sample, own = np.nonzero(weights)
    factors = np.column_stack([terms, level, upright, -level * at[:, 2]]) * area[:, None]
    columns = 6 * (4 * quad[sample] + own)[:, None] + np.where(
        np.arange(6) == SHEAR_FORCE, 2, component[sample, None]
    )
    rows = 6 * station[sample, None] + np.arange(6)
    entries = (factors[sample] * weights[sample, own, None]).ravel(), (rows.ravel(), columns.ravel())
    sums = coo_array(entries, shape=(6 * count, 24 * len(mesh.quads))).tocsr()
    blocks = np.tile(np.eye(6), (count, 1, 1))
    blocks[:, :3, :3] = fit
    planes = csr_array(bsr_array((blocks, np.arange(count), np.arange(count + 1)), shape=(6 * count,) * 2))
    planes.eliminate_zeros()
    return ShellSections(sums, planes)


def line_smoother(mesh: Mesh, breaks: Bools) -> csr_array:
    """From stations to each line's three nodes, by parabolas over pairs of lines with no break between."""
    lines, length = mesh.lines, mesh.line_lengths
    lowest = np.full(len(lines), -1)  # a taper's or a snipe's corner parts the flange, and is a break too
    np.maximum.at(lowest, mesh.quad_line[mesh.quad_line >= 0], mesh.quad_part[mesh.quad_line >= 0])
    pair = np.flatnonzero((np.diff(mesh.line_member) == 0) & (np.diff(lowest) == 0) & ~breaks[lines[:-1, 1]])
    split = (length[pair] / (length[pair] + length[pair + 1]))[:, None]
    stations, nodes = (
        np.hstack([split * s, split + (1 - split) * s])[..., None] ** np.arange(3)
        for s in (LINE_STATIONS, LINE_NODES)
    )
    fits = nodes @ np.linalg.solve(stations.transpose(0, 2, 1) @ stations, stations.transpose(0, 2, 1))
    # Each parabola counts most at its own middle; a lone line has only its straight line.
    trust = np.broadcast_to(np.concatenate([LINE_NODES, 1 - LINE_NODES]) + 1e-6, (len(pair), 6))
    rows = 3 * pair[:, None] + np.arange(6)
    total = np.bincount(rows.ravel(), trust.ravel(), 3 * len(lines))
    lone = np.flatnonzero(total[::3] == 0)
    entries = [
        np.broadcast_arrays(
            fits * (trust / total[rows])[..., None], rows[..., None], 2 * pair[:, None, None] + np.arange(4)
        ),
        np.broadcast_arrays(
            station_shapes(LINE_NODES),
            3 * lone[:, None, None] + np.arange(3)[:, None],
            2 * lone[:, None, None] + np.arange(2),
        ),
    ]
    values, row, column = (np.concatenate([each[k].ravel() for each in entries]) for k in range(3))
    return coo_array((values, (row, column)), shape=(3 * len(lines), 2 * len(lines))).tocsr()
