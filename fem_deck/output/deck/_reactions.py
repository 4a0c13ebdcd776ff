"""The reaction at each place where a member is supported."""

from collections.abc import Iterator

import numpy as np

from fem_deck._arrays import Floats
from fem_deck.fem.model import MemberEnd, Model, Response
from fem_deck.structure.geometry import Structure


def _on_props(structure: Structure) -> Iterator[MemberEnd]:
    """Hinges, springs and bearings, each with the deepest member over it. A pillar has its own results."""
    for index, prop in enumerate(structure.props, len(structure.supports)):
        over = (
            [] if prop.area else [k for k, m in enumerate(structure.members) if m.passes(np.array(prop.at))]
        )
        if over:
            yield MemberEnd(max(over, key=lambda k: structure.members[k].depth), index, prop.at)


def member_reactions(model: Model, response: Response) -> Iterator[tuple[MemberEnd, Floats, Floats]]:
    """Each place, with the force on the deck there and its moment about that point of the plating."""
    found = list(zip(model.restraints.member_ends.ends, response.at_member_ends, strict=True))
    found += [(end, response.reaction[end.support]) for end in _on_props(model.structure)]
    found.sort(key=lambda pair: (pair[0].member, pair[0].at))
    ends, totals = [end for end, _ in found], np.reshape([each for _, each in found], (-1, 6))
    moments = totals[:, 3:] - np.cross(np.reshape([(*end.at, 0) for end in ends], (-1, 3)), totals[:, :3])
    return zip(ends, totals[:, :3], moments, strict=True)
