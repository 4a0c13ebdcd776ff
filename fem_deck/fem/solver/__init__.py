"""Factorises the stiffness and solves with it."""

from fem_deck.fem.solver._factorisation import Solver, counting_factoriser, refactoriser, sparse_bytes
from fem_deck.fem.solver._solver import condensed_onto, factors_of
from fem_deck.fem.solver._threads import side_by_side

__all__ = [
    "Solver",
    "condensed_onto",
    "counting_factoriser",
    "factors_of",
    "refactoriser",
    "side_by_side",
    "sparse_bytes",
]
