"""Criteria, utilisations and the verdict."""

from fem_deck.studies.checks._checker import Checker
from fem_deck.studies.checks._findings import Governing, ResultCheck
from fem_deck.studies.checks._items import DECK_PLATING, Utilisation
from fem_deck.studies.checks._own_weight import OwnWeight, weight_on_resting, weight_warnings
from fem_deck.studies.checks._verdict import NO_APPROVAL, Verdict, check_analysis, check_result
from fem_deck.studies.checks._wheel_plating import WheelJudge
from fem_deck.studies.checks._words import place_text, ratio_text

__all__ = [
    "DECK_PLATING",
    "NO_APPROVAL",
    "Checker",
    "Governing",
    "OwnWeight",
    "ResultCheck",
    "Utilisation",
    "Verdict",
    "WheelJudge",
    "check_analysis",
    "check_result",
    "place_text",
    "ratio_text",
    "weight_on_resting",
    "weight_warnings",
]
