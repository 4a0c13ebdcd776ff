"""What members with openings, tapers, brackets or snipes ask of an analysis."""

from dataclasses import replace

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck._errors import quoted, refuse
from fem_deck.fem.model import Field, PeakFinder, Response
from fem_deck.fem.recovery import surface_von_mises
from fem_deck.structure.geometry import Structure
from fem_deck.structure.meshing import outward


def require_plain_members(structure: Structure) -> None:
    """For a beam model, which would miss just the stresses that govern the others."""
    for member in structure.members:
        shape = member.shape
        parts = {
            "openings": shape.holes,
            "sniped ends": shape.snipes,
            "taper": shape.foot,
            "end brackets": shape.brackets,
        }
        if what := next((name for name, own in parts.items() if own), None):
            cause = f'a beam cannot show the {what} of {quoted(member.name)}; use "shell" alone'
            raise refuse("analysis.models", cause)


def _hull_girder_concentration(find: PeakFinder) -> Floats:
    """What holes add along x at each side, for each unit of hull-girder stress, which is not solved for.

    [assumed] The factor is 1 + 2√(h/2r), Inglis's for an ellipse as high and as sharp, and 3 for a circle.
    """
    model, mesh = find.model, find.mesh
    quads = mesh.collars[model.hull_girder.in_quads[mesh.collars]]
    sharpest = [
        max((h.height / 2 / h.radius for h in m.shape.holes), default=0) for m in model.structure.members
    ]
    extra = 2 * np.sqrt(sharpest)[mesh.line_member[mesh.quad_line[quads]]]
    added = np.zeros(len(model.sides.node))
    np.maximum.at(
        added, model.sides.of_quad[quads], (extra * (outward(mesh, quads)[..., 2] ** 2).max(axis=1))[:, None]
    )
    return added


def edge_stress(find: PeakFinder) -> Field:
    """Round the holes in webs. It is finite there, so a hot spot nearby hides none of it."""
    plain = find.in_shells[surface_von_mises]
    if not len(find.mesh.collars):
        return plain
    added = _hull_girder_concentration(find)[:, None] * np.eye(6)[0]

    def states(responses: Response, nodes: Ints | slice) -> Floats:
        if not responses.hull_girder.any():
            return responses.stress[:, nodes]
        return responses.stress[:, nodes] + responses.hull_girder[:, None, None] * added[nodes]

    return replace(plain, states=states, hot=None)
