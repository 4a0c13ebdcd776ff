"""Each span's and each panel's own sag, as gauges."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import coo_array, csr_array

from fem_deck._arrays import Floats, Ints
from fem_deck.fem.model import Field, Model, Response, linear_map
from fem_deck.studies.analysis import DEFLECTION, MEMBER_DEFLECTION, Gauge, Reader
from fem_deck.studies.checks.deflection._stretches import DIVISIONS, Stretches
from fem_deck.studies.criteria import Criterion


@dataclass(frozen=True, eq=False)
class SpanGauge(Gauge):
    """Reads the sag times `scale`, which makes the criterion's one length the limit of every span."""

    scale: Floats  # of each element


def _in_members(model: Model) -> Iterator[tuple[csr_array, Floats]]:
    """For each division: from nodal values to the sags at the lines' nodes, and each line's span."""
    mesh, stretches = model.mesh, Stretches(model.structure)
    shape = DIVISIONS, *mesh.lines.shape
    datum, share, length = np.zeros((2, *shape), dtype=int), np.zeros(shape), np.full(shape[:2], np.inf)
    bounds = np.searchsorted(mesh.line_member, np.arange(len(model.structure.members) + 1))
    for index, member in enumerate(model.structure.members):
        lines = np.arange(bounds[index], bounds[index + 1])
        nodes = mesh.lines[lines]
        along = mesh.points[nodes, member.axis]
        for division, found in enumerate(stretches.of(index)):
            for each in found:
                own = (each.start < along[:, 2]) & (along[:, 2] < each.end)
                ends = [np.abs(along - place).argmin() for place in each.datum]
                first, second = along.flat[ends]
                datum[:, division, lines[own]] = nodes.flat[ends][:, None, None]
                share[division, lines[own]] = (along[own] - first) / ((second - first) or np.inf)
                length[division, lines[own]] = each.length
    for division in range(DIVISIONS):
        for earlier in range(division):  # the same stretch is read once
            same = (datum[:, division] == datum[:, earlier]).all(axis=(0, 2))
            length[division, same & (length[division] == length[earlier])] = np.inf
        weights = np.stack([np.ones(shape[1:]), share[division] - 1, -share[division]])
        places = np.tile(np.arange(mesh.lines.size), 3), np.stack([mesh.lines, *datum[:, division]]).ravel()
        yield (
            coo_array((weights.ravel(), places), (mesh.lines.size, len(mesh.points))).tocsr(),
            length[division],
        )


def span_gauges(reader: Reader, criterion: Criterion) -> dict[str, SpanGauge]:
    """By name. There are none unless the limit is a share of the span."""
    model, found = reader.model, dict[str, SpanGauge]()
    if not criterion.per_span:
        return found

    def add(
        name: str, like: Gauge, on: Literal["quads", "lines"], sag: csr_array, length: Floats, of: Ints
    ) -> None:
        """`of` is the element of each of the field's nodes."""
        scale = criterion.static.amount * criterion.per_span / length
        material = np.where(scale > 0, like.material, -1)

        from_motion = csr_array(
            (-sag.data, 6 * sag.indices + 2, sag.indptr), (sag.shape[0], 6 * sag.shape[1])
        )

        def states(responses: Response, nodes: Ints | slice) -> Floats:
            return (linear_map(from_motion, responses.motion, nodes) * scale[of[nodes]])[..., None]

        field = Field(states, like.field.measure, like.field.nodes, like.field.places, like.field.sampling)
        if (material >= 0).any():
            found[name] = SpanGauge(criterion.key, field, on, material, scale)

    if model.structure.members:
        members = reader.gauges[MEMBER_DEFLECTION if model.has_shells else DEFLECTION]
        of_node = np.repeat(np.arange(len(model.mesh.lines)), 3)
        for division, (sag, length) in enumerate(_in_members(model), 1):
            add(f"span_sag_{division}_mm", members, "lines", sag, length, of_node)
    if model.has_shells:
        sag, length = model.panel_sag.at_nodes()
        sides, centres = model.sides, model.mesh.quads[:, 8]
        add("panel_sag_mm", reader.gauges[DEFLECTION], "quads", sag[sides.node], length[centres], sides.quad)
    return found
