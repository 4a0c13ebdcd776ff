"""Stresses and member forces from displacements."""

from fem_deck.fem.recovery._batches import batches
from fem_deck.fem.recovery._hot_spots import WINDOW, find_hot_spots
from fem_deck.fem.recovery._member_forces import (
    AXIAL_FORCE,
    BENDING_MOMENT,
    SHEAR_FORCE,
    ShellSections,
    beam_states,
    line_smoother,
    shell_sections,
)
from fem_deck.fem.recovery._shaped_sections import height_ratios, net_web_areas
from fem_deck.fem.recovery._shell_stress import (
    StationStresses,
    in_ship_axes,
    membrane_von_mises,
    on_face,
    surface_von_mises,
    von_mises,
)
from fem_deck.fem.recovery._smoothing import Smoother, find_sides
from fem_deck.fem.recovery._sparse_rows import columns_used, only_rows, product
from fem_deck.fem.recovery._stiffener_sections import stiffener_fibres

__all__ = [
    "AXIAL_FORCE",
    "BENDING_MOMENT",
    "SHEAR_FORCE",
    "WINDOW",
    "ShellSections",
    "Smoother",
    "StationStresses",
    "batches",
    "beam_states",
    "columns_used",
    "find_hot_spots",
    "find_sides",
    "height_ratios",
    "in_ship_axes",
    "line_smoother",
    "membrane_von_mises",
    "net_web_areas",
    "on_face",
    "only_rows",
    "product",
    "shell_sections",
    "stiffener_fibres",
    "surface_von_mises",
    "von_mises",
]
