"""Puts each load case on a deck that can yield, takes it off, and measures the dents that stay."""

from fem_deck.studies.permanent_set._cautions import curve_cautions, strain_cautions
from fem_deck.studies.permanent_set._results import SetResult
from fem_deck.studies.permanent_set._study import SetStudy, permanent_sets
from fem_deck.studies.permanent_set._thickness import (
    SetThickness,
    set_limit,
    set_ratio,
    set_thicknesses,
    smoothed,
)

__all__ = [
    "SetResult",
    "SetStudy",
    "SetThickness",
    "curve_cautions",
    "permanent_sets",
    "set_limit",
    "set_ratio",
    "set_thicknesses",
    "smoothed",
    "strain_cautions",
]
