"""The structure's parts, where they meet, and their section properties."""

from fem_deck.structure.geometry._build import build_structure
from fem_deck.structure.geometry._closed_members import RUN_OUT, facing_walls, plain_depth
from fem_deck.structure.geometry._curves import curve_kinks, curve_notes, to_curve
from fem_deck.structure.geometry._fittings import TOE, Seat, Stiffener
from fem_deck.structure.geometry._junctions import (
    bearing_lines,
    junctions,
    singular_points,
    support_lines,
    zone_borders,
)
from fem_deck.structure.geometry._parts import (
    COINCIDENT,
    SNAP,
    XY,
    Arc,
    Bulkhead,
    Line,
    Member,
    Prop,
    Stay,
    Structure,
    Support,
    Zone,
)
from fem_deck.structure.geometry._section_properties import (
    member_fibres,
    member_section,
    profile_moments,
    rectangle_moments,
)
from fem_deck.structure.geometry._shape import Hole
from fem_deck.structure.geometry._web_room import Weld, welds

__all__ = [
    "COINCIDENT",
    "RUN_OUT",
    "SNAP",
    "TOE",
    "XY",
    "Arc",
    "Bulkhead",
    "Hole",
    "Line",
    "Member",
    "Prop",
    "Seat",
    "Stay",
    "Stiffener",
    "Structure",
    "Support",
    "Weld",
    "Zone",
    "bearing_lines",
    "build_structure",
    "curve_kinks",
    "curve_notes",
    "facing_walls",
    "junctions",
    "member_fibres",
    "member_section",
    "plain_depth",
    "profile_moments",
    "rectangle_moments",
    "singular_points",
    "support_lines",
    "to_curve",
    "welds",
    "zone_borders",
]
