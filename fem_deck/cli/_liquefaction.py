"""`fem-deck liquefaction`."""

import sys
from pathlib import Path

import click

from fem_deck.cli._common import case_argument, out_option, print_warnings, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._tables import print_table
from fem_deck.output.files import result_folder


@click.command()
@case_argument
@click.option(
    "--strict", is_flag=True, help="Fail also for cargo over its TML, or a curve too short to judge."
)
@out_option
@report_option
def liquefaction(case: Path, strict: bool, out: Path | None, no_report: bool) -> None:
    """Stability with liquefied bulk cargo.

    Exit status 1 where the ship lolls, has no equilibrium or misses a stability criterion. Without
    --strict the status judges stability alone: cargo over its TML must not be shipped even where it is 0.
    """
    with importing():
        from fem_deck._commands._liquefaction import liquefaction as calculate
        from fem_deck.output.liquefaction import (
            angles_table,
            criteria_table,
            gm_line,
            holds_table,
            levers_table,
        )

    summary = calculate(case, out, report=not no_report)
    for build in (holds_table, levers_table, angles_table, criteria_table):
        table = build(summary)
        if table.rows:
            print_table(*table)
            click.echo()
    click.echo(gm_line(summary))
    click.echo(summary["verdict"])
    print_warnings(summary["warnings"])
    click.echo(f"Results are in {result_folder(case.stem, out)}")
    if summary["passed"] is False or (strict and (summary["exceeds_tml"] or not summary["passed"])):
        sys.exit(1)
