"""`fem-deck roll`."""

import sys
from pathlib import Path

import click

from fem_deck.cli._common import case_argument, out_option, print_warnings, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._tables import print_table


@click.command()
@case_argument
@click.option("--strict", is_flag=True, help="Exit status 1 if a stack fails, or is too likely to.")
@out_option
@report_option
def roll(case: Path, strict: bool, out: Path | None, no_report: bool) -> None:
    """Rolling loads on container stacks and vehicles."""
    with importing():
        from fem_deck._commands._roll import roll as calculate
        from fem_deck.output.files import result_folder
        from fem_deck.output.roll import (
            error_sheet,
            limit_sheet,
            motion_sheet,
            reliability_sheet,
            utilisation_sheet,
            vehicle_sheet,
            worst_states,
        )

    summary = calculate(case, out, report=not no_report)
    for sheet in (
        motion_sheet(summary),
        error_sheet(summary),
        utilisation_sheet(summary),
        limit_sheet(summary),
        reliability_sheet(summary),
        vehicle_sheet(worst_states(summary["vehicles"])),
    ):
        if sheet.rows:
            print_table(sheet.header, sheet.rows, sheet.labels)
            click.echo()
    if summary["verdict"]:
        click.echo(summary["verdict"])
    print_warnings(summary["warnings"])
    click.echo(f"Results are in {result_folder(case.stem, out)}")
    if strict and not summary["passed"]:
        sys.exit(1)
