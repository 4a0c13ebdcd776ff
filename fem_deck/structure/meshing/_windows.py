"""The part of a mesh that lies in some windows in plan."""

from dataclasses import replace

import numpy as np
import shapely

from fem_deck._arrays import Bools, Floats, Ints
from fem_deck.structure.meshing._mesh import Mesh


class Boxes:
    """For many searches. A row is x0, y0, x1, y1, and may be a line or a point."""

    def __init__(self, boxes: Floats) -> None:
        self.boxes, self._tree = boxes, shapely.STRtree(shapely.linestrings(boxes.reshape(-1, 2, 2)))

    def touching(self, others: Floats) -> Bools:
        """Which of them touch any of `others`."""
        found = np.zeros(len(self.boxes), dtype=bool)
        found[self._tree.query(shapely.linestrings(others.reshape(-1, 2, 2)))[1]] = True
        return found


def touching(boxes: Floats, others: Floats) -> Bools:
    return Boxes(boxes).touching(others)


def cut_out(mesh: Mesh, windows: Floats) -> tuple[Mesh, Ints]:
    """With the nodes at which it was joined to the rest. A member's section is kept or left whole."""
    lines = touching(np.tile(mesh.points[mesh.lines[:, 2], :2], 2), windows)
    quads = touching(np.tile(mesh.points[mesh.quads[:, 8], :2], 2), windows)
    hanging = mesh.quad_line >= 0
    quads[hanging] = lines[mesh.quad_line[hanging]]
    inside, outside = np.zeros((2, len(mesh.points)), dtype=bool)
    inside[mesh.quads[quads]] = inside[mesh.lines[lines]] = outside[mesh.quads[~quads]] = True
    node, line = (np.cumsum(inside) - 1).astype(np.int32), np.append(np.cumsum(lines) - 1, -1)
    part = replace(
        mesh,
        points=mesh.points[inside],
        quads=node[mesh.quads[quads]],
        quad_part=mesh.quad_part[quads],
        quad_share=mesh.quad_share[quads],
        quad_line=line[mesh.quad_line[quads]],
        lines=node[mesh.lines[lines]],
        line_member=mesh.line_member[lines],
        collars=(np.cumsum(quads) - 1)[mesh.collars[quads[mesh.collars]]],
    )
    return part, node[inside & outside]
