"""Sparse matrices applied to many cases, of which only some rows may be wanted."""

import numpy as np
from scipy.sparse import csr_array

from fem_deck._arrays import Bools, Floats


def product(matrix: csr_array, values: Floats) -> Floats:
    """In the precision of `values`, which SciPy would otherwise copy into the matrix's."""
    data = matrix.data.astype(values.dtype, copy=False)
    return np.asarray(csr_array((data, matrix.indices, matrix.indptr), matrix.shape) @ values)


def only_rows(matrix: csr_array, kept: Bools) -> csr_array:
    """Of the same shape, with the other rows empty."""
    some, starts = matrix[np.flatnonzero(kept)], np.append(0, np.cumsum(np.diff(matrix.indptr) * kept))
    return csr_array((some.data, some.indices, starts.astype(some.indices.dtype)), matrix.shape)


def columns_used(matrix: csr_array, per_group: int = 1) -> Bools:
    """For each group of columns, whether any of its entries is stored."""
    used = np.zeros(matrix.shape[1], dtype=bool)
    used[matrix.indices] = True
    return np.asarray(used.reshape(-1, per_group).any(axis=1))
