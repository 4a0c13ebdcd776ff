"""What a reader of any permanent set must be told, whichever command found it."""

from collections.abc import Iterator

from fem_deck.case.deck import MaterialTable
from fem_deck.studies.permanent_set._results import SetResult

_LARGE_STRAIN = 0.05  # [assumed]
_ROUNDING = 1.01  # a curve may start this much above the yield stress without remark


def curve_cautions(table: MaterialTable) -> Iterator[str]:
    nominal = table.resolve().yield_stress
    if table.hardening and (first := table.hardening[0][1]) > _ROUNDING * nominal:
        yield (
            f"material.hardening starts at {first:g} MPa, above the yield stress of {nominal:g} MPa; "
            "the set is that of the stronger steel"
        )


def strain_cautions(result: SetResult) -> Iterator[str]:
    if not result.failure and result.plastic_strain > _LARGE_STRAIN:
        yield f"the plastic strain passes {100 * _LARGE_STRAIN:g} %, and fracture is not checked"
