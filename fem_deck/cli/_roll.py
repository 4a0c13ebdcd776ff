"""`fem-deck roll`."""

from pathlib import Path

import click

from fem_deck.cli._common import case_argument, out_option, print_warnings, report_option
from fem_deck.cli._tables import print_table


@click.command()
@case_argument
@out_option
@report_option
def roll(case: Path, out: Path | None, no_report: bool) -> None:
    """Rolling loads on container stacks and vehicles."""
    from fem_deck._commands._roll import roll as calculate
    from fem_deck.output import _roll_tables as tables
    from fem_deck.output._folder import result_folder

    summary = calculate(case, out, report=not no_report)
    for sheet in (
        tables.motion_sheet(summary),
        tables.error_sheet(summary),
        tables.utilisation_sheet(summary),
        tables.limit_sheet(summary),
        tables.reliability_sheet(summary),
        tables.vehicle_sheet(tables.worst_states(summary["vehicles"])),
    ):
        if sheet.rows:
            print_table(sheet.header, sheet.rows, sheet.labels)
            click.echo()
    print_warnings(summary["warnings"])
    click.echo(f"Results are in {result_folder(case, out)}")
