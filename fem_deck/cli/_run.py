"""`fem-deck run` and `fem-deck check`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fem_deck.cli._common import case_argument, models_option, out_option, pressures_option, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._run_printing import print_results, print_run_warnings, print_verdict, terminal_progress
from fem_deck.cli._wheel_printing import print_wheel_rule

envelope_option = click.option(
    "--envelope", is_flag=True, help="Move each load case's wheels to their worst positions first."
)
_OPTIONS = (
    case_argument,
    out_option,
    models_option,
    pressures_option,
    click.option(
        "--tolerance", metavar="0.5%", help="Refine until each maximum's estimated error is within this."
    ),
    report_option,
)


def _run_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def _solve(case: Path, no_report: bool, criteria: bool, **options: Any) -> bool:
    with terminal_progress() as progress:
        with importing():
            from fem_deck._commands._run import run_and_time

        done = run_and_time(case, report=not no_report, progress=progress, **options)
    print_results(done.summary)
    print_wheel_rule(done.summary["wheel_rule"])
    print_verdict(done.summary["verdict"], criteria)
    print_run_warnings(done.summary)
    click.echo(f"\nResults are in {done.folder}")
    stages = (f"{stage} {seconds:.2f}" for stage, seconds in done.watch.seconds.items())
    click.echo("Seconds: " + ", ".join(stages), err=True)
    if any("tipping" in result["utilisations"] for result in done.summary["results"]):
        sys.exit(1)  # no feasible answer, even where no verdict was asked for
    return done.summary["passed"]


@click.command()
@_run_options
def run(**options: Any) -> None:
    """Solve a deck, and compare models and pressure shapes."""
    _solve(criteria=False, **options)


@click.command()
@_run_options
@envelope_option
def check(**options: Any) -> None:
    """Solve a deck, and exit with status 1 unless it passes."""
    if not _solve(criteria=True, **options):
        sys.exit(1)
