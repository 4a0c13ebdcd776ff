"""Against NumPy's own linear algebra, on blocks in the middle of larger matrices."""

import numpy as np
import pytest

from fem_deck.fem.solver._lapack import cholesky, divide, subtract_product, subtract_square

RNG = np.random.default_rng(0)


def block(rows, columns):
    return np.asfortranarray(RNG.normal(size=(rows + 5, columns + 3)))[2 : 2 + rows, 1 : 1 + columns]


@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize(("rows", "size"), [(1, 1), (0, 3), (3, 0), (1, 70), (70, 1), (90, 301)])
def test_factor_and_divide(rows, size, transposed):
    root, target = block(size, size), block(rows, size)
    root[:] = root @ root.T + size * np.eye(size)
    expected, before, around = np.linalg.cholesky(root), target.copy(), target.base[0].copy()
    cholesky(root)
    divide(target, root, transposed)
    assert np.tril(root) == pytest.approx(expected)
    assert target @ (expected.T if transposed else expected) == pytest.approx(before)
    assert np.array_equal(target.base[0], around)


@pytest.mark.parametrize(("rows", "inner", "columns"), [(1, 1, 1), (4, 0, 3), (0, 2, 3), (7, 5, 9)])
def test_products(rows, inner, columns):
    target, square, left = block(rows, columns), block(rows, rows), block(rows, inner)
    right, turned = block(inner, columns), block(columns, inner)
    expected = target - left @ right - left @ turned.T, np.tril(square - left @ left.T)
    subtract_product(target, left, right, transposed=False)
    subtract_product(target, left, turned, transposed=True)
    subtract_square(square, left)
    assert target == pytest.approx(expected[0])
    assert np.tril(square) == pytest.approx(expected[1])


@pytest.mark.parametrize("matrix", [np.eye(3), np.ones((3, 2), order="F")])
def test_a_matrix_that_blas_would_misread_is_refused(matrix):
    with pytest.raises(ValueError, match="columns"):
        cholesky(matrix)


def test_precisions_are_not_mixed():
    with pytest.raises(ValueError, match="of float32"):
        divide(block(3, 3).astype(np.float32), np.eye(3).T, transposed=False)
