"""`fem-deck size`."""

from __future__ import annotations

import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fem_deck.cli._common import case_argument, out_option, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._run import envelope_option
from fem_deck.cli._run_printing import print_run_warnings, print_verdict, say, terminal_progress
from fem_deck.cli._tables import print_table

if TYPE_CHECKING:
    from fem_deck.output.size import SizeSummary

_OTHER_LIMITS = {
    "imprint": " Beyond that, an imprint would leave the plating.",
    "search": " The search ended there; it may take more.",
}


def _scantling(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:g} mm"


def _down(value: float, decimals: int) -> str:
    """A permissible load is never rounded up."""
    return f"{math.floor(value * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"


def _print_wheel_load(summary: SizeSummary) -> None:
    if found := summary["largest_wheel_load"]:
        say(
            f"It takes {_down(found['factor'], 3)} times the wheel loads: {_down(found['load_kN'], 2)} kN "
            f"({_down(found['load_t'], 2)} t) on the heaviest tyre, on an imprint of "
            f"{found['imprint_width_mm']:.0f} × {found['imprint_length_mm']:.0f} mm."
            + _OTHER_LIMITS.get(found["limited_by"], "")
        )
    elif summary["imprints"]:
        say("It passes under no wheel load.")


def _print_scantlings(summary: SizeSummary) -> None:
    from fem_deck.studies.checks import ratio_text

    given = summary["given"]
    rows = [
        [each["name"], _scantling(each["given"]), _scantling(each["sized"]), f"{each['mass_change_kg']:+.0f}"]
        for each in summary["scantlings"]
    ]
    change = f"{summary['mass_change_kg']:+.0f} ({summary['mass_change_percent']:+.1f} %)"
    rows += [
        ["Mass", f"{given['mass_kg']:.0f} kg", f"{summary['mass_kg']:.0f} kg", change],
        ["Utilisation", ratio_text(given["max_utilisation"]), ratio_text(summary["max_utilisation"]), ""],
    ]
    click.echo()
    print_table(["", "As it is", "Sized" if summary["passed"] else "Nearest miss", "Change, kg"], rows, 3)


@click.command()
@case_argument
@out_option
@envelope_option
@report_option
def size(case: Path, no_report: bool, **options: Any) -> None:
    """Find the lightest scantlings that pass."""
    with terminal_progress() as progress:
        with importing():
            from fem_deck._commands._size import SIZED, size_into

        summary, folder = size_into(case, report=not no_report, progress=progress, **options)
    say(summary["name"])
    click.echo("\nAs it is")
    say(summary["given"]["verdict"]["text"])
    _print_wheel_load(summary)
    _print_scantlings(summary)
    print_verdict(summary["verdict"], True, "As sized" if summary["passed"] else "The nearest miss")
    for note in summary["notes"]:
        say(note)
    print_run_warnings(summary)
    if not summary["passed"]:
        click.echo(f"\nNo scantlings on offer were found to pass. The nearest miss is in {folder}")
        sys.exit(1)
    click.echo(f"\nThe sized case is {folder / SIZED}")
