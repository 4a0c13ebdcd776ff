"""Solves a case on meshes refined to suit it, and reads the results."""

from fem_deck.studies.analysis._analysis import (
    Analysis,
    Loading,
    Progress,
    Result,
    analyse,
    solve_model,
    solve_refining,
)
from fem_deck.studies.analysis._comparisons import (
    Difference,
    model_differences,
    model_warnings,
    shape_differences,
)
from fem_deck.studies.analysis._error_estimates import JUST_UNDER
from fem_deck.studies.analysis._gauges import (
    BULKHEAD_STRESS,
    DEFLECTION,
    HOT_SPOT_STRESSES,
    MAIN_MAXIMA,
    MEMBER_DEFLECTION,
    MEMBER_STRESS,
    MEMBER_SURFACE_STRESS,
    MEMBRANE_BELOW_DECK,
    MEMBRANE_STRESS,
    OPENING_STRESS,
    PLATE_STRESS,
    WEB_SHEAR,
    Gauge,
    bearing_webs,
)
from fem_deck.studies.analysis._lifting import lifting_warnings, lifts, require_two_way_supports, tipping_text
from fem_deck.studies.analysis._load_cases import build_load_cases, whole_load_cases
from fem_deck.studies.analysis._mesh_sizes import Panels, mesh_sizes, patch_boxes
from fem_deck.studies.analysis._models import build_model, fullest_model
from fem_deck.studies.analysis._points import Points
from fem_deck.studies.analysis._readings import NOTHING, Maximum, Reader
from fem_deck.studies.analysis._soundness import (
    EQUILIBRIUM_TOLERANCE,
    LINEAR_SAG,
    horizontal_load_left_out,
    imbalance,
    may_sag_far,
    result_warnings,
)
from fem_deck.studies.analysis._uplift import Uplift
from fem_deck.studies.analysis._validation import check_loads, listed_load_problems

__all__ = [
    "BULKHEAD_STRESS",
    "DEFLECTION",
    "EQUILIBRIUM_TOLERANCE",
    "HOT_SPOT_STRESSES",
    "JUST_UNDER",
    "LINEAR_SAG",
    "MAIN_MAXIMA",
    "MEMBER_DEFLECTION",
    "MEMBER_STRESS",
    "MEMBER_SURFACE_STRESS",
    "MEMBRANE_BELOW_DECK",
    "MEMBRANE_STRESS",
    "NOTHING",
    "OPENING_STRESS",
    "PLATE_STRESS",
    "WEB_SHEAR",
    "Analysis",
    "Difference",
    "Gauge",
    "Loading",
    "Maximum",
    "Panels",
    "Points",
    "Progress",
    "Reader",
    "Result",
    "Uplift",
    "analyse",
    "bearing_webs",
    "build_load_cases",
    "build_model",
    "check_loads",
    "fullest_model",
    "horizontal_load_left_out",
    "imbalance",
    "lifting_warnings",
    "lifts",
    "listed_load_problems",
    "may_sag_far",
    "mesh_sizes",
    "model_differences",
    "model_warnings",
    "patch_boxes",
    "require_two_way_supports",
    "result_warnings",
    "shape_differences",
    "solve_model",
    "solve_refining",
    "tipping_text",
    "whole_load_cases",
]
