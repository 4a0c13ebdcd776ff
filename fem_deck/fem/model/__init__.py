"""A supported, factorised structure: its loads, its responses and their peaks."""

from fem_deck.fem.model._fields import Field, Peaks, largest_by_group
from fem_deck.fem.model._local import LocalModel
from fem_deck.fem.model._member_ends import MemberEnd
from fem_deck.fem.model._model import OWN_WEIGHT, Model
from fem_deck.fem.model._panel_sag import PanelSag
from fem_deck.fem.model._peaks import PeakFinder, magnitude
from fem_deck.fem.model._response import Measure, Response, Sums, linear_map
from fem_deck.fem.model._rigid_motions import in_plane_pins
from fem_deck.fem.model._supports import find_restraints
from fem_deck.fem.model._survey import Survey, Window
from fem_deck.fem.model._system import find_unknowns

__all__ = [
    "OWN_WEIGHT",
    "Field",
    "LocalModel",
    "Measure",
    "MemberEnd",
    "Model",
    "PanelSag",
    "PeakFinder",
    "Peaks",
    "Response",
    "Sums",
    "Survey",
    "Window",
    "find_restraints",
    "find_unknowns",
    "in_plane_pins",
    "largest_by_group",
    "linear_map",
    "magnitude",
]
