"""The pressure on each element, worked back from the nodal forces."""

import numpy as np
from scipy.sparse import csc_array

from fem_deck._arrays import Floats, Ints
from fem_deck.fem.elements import sparse_rows
from fem_deck.structure.meshing import Mesh


def pressure_matrix(mesh: Mesh, normal: Ints, areas: Floats) -> csc_array:
    """Downwards on plating and towards -x or -y on a bulkhead; none on webs and flanges.

    `areas` are what each element's nodes stand for. A node's force is shared by them, so none is lost.
    """
    rows = 6 * mesh.quads + normal[:, None]
    shares = (np.abs(areas) + 1e-9) * mesh.of_kind("plate", "bulkhead")[:, None]
    shares /= np.bincount(rows.ravel(), shares.ravel()).clip(1e-30)[rows] * areas.sum(axis=1, keepdims=True)
    return sparse_rows(-shares, rows, 6 * len(mesh.points)).tocsc()
