"""BLAS and LAPACK in place, on blocks of matrices that are stored by columns.

SciPy's Python wrappers copy such blocks and hold the interpreter's lock, so its C interface is used.
Symmetric matrices and Cholesky factors are valid on and below the diagonal. Precision is the target's.
"""

import ctypes
from collections.abc import Callable
from functools import cache, lru_cache
from types import ModuleType
from typing import NamedTuple

import numpy as np
from scipy.linalg import cython_blas, cython_lapack

from fem_deck._arrays import Floats

_WIDEST_TO_DIVIDE = 192  # BLAS multiplies faster than it divides, but smaller blocks do not repay the calls


def _routine(library: ModuleType, name: str, arguments: int) -> Callable[..., None]:
    capsule = library.__pyx_capi__[name]
    signature_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)
    address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    signature = signature_of(("PyCapsule_GetName", ctypes.pythonapi))(capsule)
    address = address_of(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, signature)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)


class _Routines(NamedTuple):
    gemm: Callable[..., None]
    syrk: Callable[..., None]
    trsm: Callable[..., None]
    potrf: Callable[..., None]
    one: object
    minus_one: object


@cache
def _routines(precision: np.dtype) -> _Routines:
    letter, number = {"float32": ("s", ctypes.c_float), "float64": ("d", ctypes.c_double)}[precision.name]
    return _Routines(
        _routine(cython_blas, f"{letter}gemm", 13),
        _routine(cython_blas, f"{letter}syrk", 10),
        _routine(cython_blas, f"{letter}trsm", 11),
        _routine(cython_lapack, f"{letter}potrf", 5),
        ctypes.byref(number(1)),
        ctypes.byref(number(-1)),
    )


@lru_cache(maxsize=4096)
def _integer(value: int) -> object:
    """Wide enough for either size of integer that SciPy may be built with; the low bytes come first."""
    return ctypes.byref(ctypes.c_int64(value))


def _block(matrix: Floats, rows: int, columns: int, precision: np.dtype) -> tuple[int, object]:
    """Its address, and the step from column to column. Nothing else guards the memory, so this is strict."""
    (down, across), size = matrix.strides, precision.itemsize
    if matrix.shape != (rows, columns) or matrix.dtype != precision:
        raise ValueError(f"expected {rows} rows and {columns} columns of {precision}")
    if matrix.size and ((rows > 1 and down != size) or (columns > 1 and across < size * rows)):
        raise ValueError("the matrix is not stored by columns")
    return matrix.ctypes.data, _integer(max(across // size, rows, 1))


def cholesky(matrix: Floats) -> None:
    """Raises `LinAlgError` unless it is positive definite."""
    size, failed, precision = len(matrix), ctypes.c_int64(), matrix.dtype
    _routines(precision).potrf(
        b"L", _integer(size), *_block(matrix, size, size, precision), ctypes.byref(failed)
    )
    if failed.value:
        raise np.linalg.LinAlgError("the matrix is not positive definite")


def subtract_product(target: Floats, left: Floats, right: Floats, transposed: bool) -> None:
    """Of `left` and `right`, which may be `transposed`."""
    (rows, columns), inner, precision = target.shape, left.shape[1], target.dtype
    turn, shape = (b"T", (columns, inner)) if transposed else (b"N", (inner, columns))
    blas, factors = (
        _routines(precision),
        (*_block(left, rows, inner, precision), *_block(right, *shape, precision)),
    )
    sizes = map(_integer, (rows, columns, inner))
    blas.gemm(
        b"N", turn, *sizes, blas.minus_one, *factors, blas.one, *_block(target, rows, columns, precision)
    )


def subtract_square(target: Floats, factor: Floats) -> None:
    """`factor` times its transpose."""
    (size, inner), precision = factor.shape, target.dtype
    blas = _routines(precision)
    blocks = *_block(factor, size, inner, precision), blas.one, *_block(target, size, size, precision)
    blas.syrk(b"L", b"N", _integer(size), _integer(inner), blas.minus_one, *blocks)


def divide(target: Floats, root: Floats, transposed: bool) -> None:
    """From the right, by the Cholesky factor `root`, which may be `transposed`."""
    (rows, size), precision = target.shape, target.dtype
    if min(rows, size) <= _WIDEST_TO_DIVIDE:
        blas, turn = _routines(precision), b"T" if transposed else b"N"
        blocks = *_block(root, size, size, precision), *_block(target, rows, size, precision)
        blas.trsm(b"R", b"L", turn, b"N", _integer(rows), _integer(size), blas.one, *blocks)
        return
    upper, lower = slice(size // 2), slice(size // 2, size)
    first, second = (upper, lower) if transposed else (lower, upper)
    divide(target[:, first], root[first, first], transposed)
    subtract_product(target[:, second], target[:, first], root[lower, upper], transposed)
    divide(target[:, second], root[second, second], transposed)
