"""`fem-deck envelope`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fem_deck.cli._common import (
    case_argument,
    models_option,
    number,
    out_option,
    pressures_option,
    print_warnings,
    report_option,
)
from fem_deck.cli._process import importing
from fem_deck.cli._run_printing import terminal_progress
from fem_deck.cli._tables import print_table

if TYPE_CHECKING:
    from fem_deck.output.envelope import EnvelopeEntry

_HEADER = ("Load case", "Model", "Pressure", "Maximum", "Worst", "As written", "Shift x, y, mm", "Heading, °")


def _rows(entry: EnvelopeEntry) -> Iterator[list[str]]:
    for title, key, decimals, shift, heading in (
        ("plate, MPa", "max_plate_von_mises_MPa", 1, entry["plate_shift_mm"], entry["plate_heading_deg"]),
        ("members, MPa", "max_member_stress_MPa", 1, entry["member_shift_mm"], entry["member_heading_deg"]),
        (
            "deflection, mm",
            "max_deflection_mm",
            3,
            entry["deflection_shift_mm"],
            entry["deflection_heading_deg"],
        ),
    ):
        if shift is not None:
            worst = entry["maxima"][key]
            yield [
                entry["load_case"],
                entry["model"],
                entry["pressure"],
                title,
                number(worst["value"], decimals),
                number(worst["as_written"], decimals),
                ", ".join(f"{value:.10g}" for value in shift),
                "–" if heading is None else f"{heading:.10g}",
            ]


@click.command()
@case_argument
@out_option
@models_option
@pressures_option
@report_option
def envelope(
    case: Path, out: Path | None, models: str | None, pressures: str | None, no_report: bool
) -> None:
    """Find the worst position of each load case's wheels."""
    with terminal_progress() as progress:
        with importing():
            from fem_deck._commands._envelope import envelope_with_progress

        summary, folder = envelope_with_progress(case, out, models, pressures, not no_report, progress)
    print_table(_HEADER, (row for entry in summary["envelopes"] for row in _rows(entry)), labels=4)
    print_warnings(summary["warnings"])
    click.echo(f"\nResults are in {folder}")
    if summary["tips"]:  # no feasible answer
        sys.exit(1)
