"""Sparse factorisation: rslab's supernodal LDLᵀ, or SciPy's SuperLU where rslab is not to be had."""

import importlib
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from importlib.util import find_spec
from typing import Any, TypeVar

import numpy as np
from scipy.sparse import csc_array, diags_array

from fem_deck._arrays import Floats
from fem_deck._memory import mapping_is_limited

Solver = Callable[[Floats], Floats]
"""Displacements from loads, a column for each case."""

T = TypeVar("T")

SINGLE_PRECISION_FROM = 2_500_000  # unknowns
_BYTES = 3400, 2400  # per unknown, measured with double- and with single-precision factors
_THREADS_FROM = 20_000  # unknowns; with fewer, threads mostly wait for each other
_RESIDUAL = 1e-11  # in the energy norm
_MOST_ITERATIONS = 100


def _in_background(work: Callable[[], T], then_wait: bool = False) -> Future[T]:
    """On a daemon thread, so that Ctrl-C does not wait for it."""
    future: Future[T] = Future()
    pending = [work]  # lets go of the work's data as soon as it is done

    def run() -> None:
        try:
            future.set_result(pending.pop()())
        except BaseException as error:
            future.set_exception(error)
        if then_wait:
            threading.Event().wait()

    threading.Thread(target=run, daemon=True).start()
    return future


@cache
def _rslab() -> Any:
    """rslab crashes once the thread that imported it has ended, so that thread must be one that stays."""
    if threading.current_thread() is threading.main_thread():
        return importlib.import_module("rslab")
    return _in_background(lambda: importlib.import_module("rslab"), then_wait=True).result()


def sparse_bytes(unknowns: int) -> int:
    """For each unknown, with the matrix."""
    return _BYTES[unknowns >= SINGLE_PRECISION_FROM]


def solver_name() -> str:
    """rslab reserves over ten times the memory that it uses, and ends the process where it may not."""
    return "rslab" if find_spec("rslab") and not mapping_is_limited() else "SuperLU"


def _superlu_factors(lower: csc_array) -> Any:
    from scipy.sparse.linalg import splu

    matrix = (lower + lower.T - diags_array(lower.diagonal())).tocsc()
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


def superlu(lower: csc_array) -> Solver:
    return _superlu_factors(lower).solve


def mixed_precision(lower: csc_array) -> Solver:
    """Single-precision factors take half the memory; a few conjugate-gradient steps restore the accuracy."""
    factor = _rslab().analyze(lower, "ldlt", ordering="amf", threads=0).factor(lower.data.astype(np.float32))
    diagonal = lower.diagonal()[:, None]

    def solve(loads: Floats) -> Floats:
        scale = np.abs(loads).max(axis=0).clip(1e-300)
        motion, residual, direction = np.zeros(loads.shape), loads / scale, np.zeros(loads.shape)
        first, energy = None, np.ones(loads.shape[1])
        for _ in range(_MOST_ITERATIONS):  # should this not do, the equilibrium check says so
            guess = factor.solve_many(np.ascontiguousarray(residual, dtype=np.float32))
            before, energy = energy, np.einsum("ij,ij->j", residual, guess).clip(1e-300)
            first = energy if first is None else first
            if (energy <= np.maximum(_RESIDUAL**2 * first, 1e-300)).all():
                break
            direction = guess + energy / before * direction
            force = lower @ direction + lower.T @ direction - diagonal * direction
            step = energy / np.einsum("ij,ij->j", direction, force).clip(1e-300)
            motion += step * direction
            residual -= step * force
        return motion * scale

    return solve


def factorise(lower: csc_array) -> Solver:
    """A solver for the positive definite matrix with this lower triangle."""
    if solver_name() == "SuperLU":
        return superlu(lower)
    if lower.shape[0] >= SINGLE_PRECISION_FROM:
        return mixed_precision(lower)
    factor = _rslab().ldlt(lower, ordering="amf", threads=0)
    return lambda loads: factor.solve_many(np.ascontiguousarray(loads))


def factorise_interruptibly(lower: csc_array) -> Solver:
    """A large matrix takes minutes, in one native call."""
    if solver_name() == "rslab":
        _rslab()
    return _in_background(lambda: factorise(lower)).result()


def counting_factoriser(pattern: csc_array) -> Callable[[Floats], tuple[Solver, int]]:
    """Factorises one set of values after another in this lower triangle, and counts its negative eigenvalues.

    It raises `RuntimeError` at a zero pivot.
    """
    analysis, threads = None, None if pattern.shape[0] >= _THREADS_FROM else 1
    if solver_name() == "rslab":
        analysis = _rslab().analyze(pattern, "ldlt", ordering="amf", threads=threads)

    def factorise_values(values: Floats) -> tuple[Solver, int]:
        if analysis is None:
            factor = _superlu_factors(csc_array((values, pattern.indices, pattern.indptr), pattern.shape))
            return factor.solve, int((factor.U.diagonal() <= 0).sum())
        factor = analysis.factor(values)
        return factor.solve, pattern.shape[0] - factor.inertia[0]

    return factorise_values


def refactoriser(pattern: csc_array) -> Callable[[Floats], Solver | None]:
    """As `counting_factoriser`, but None unless the matrix is positive definite."""
    factorise_counting = counting_factoriser(pattern)

    def factorise_values(values: Floats) -> Solver | None:
        try:
            solve, negatives = factorise_counting(values)
        except RuntimeError:
            return None
        return None if negatives else solve

    return factorise_values
