"""`fem-deck stow` and `fem-deck plan`."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fem_deck.cli._common import out_option, print_warnings, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._tables import print_table

_FILE = click.Path(path_type=Path)
_PAUSE = 5.0  # s between two lines of progress


def _progress() -> Callable[[str], None]:
    last = -_PAUSE

    def show(line: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _PAUSE:
            last = time.monotonic()
            click.echo(line, err=True)

    return show


@click.command()
@click.argument("case", type=_FILE, required=False)
@click.option("--vessel", type=_FILE, help="A ship in the Larsen–Pacino format, in place of CASE.")
@click.option("--loadlist", type=_FILE, help="A load list in that format.")
@click.option("--plan", type=_FILE, help="Judge this plan (CSV, xlsx or BAPLIE) instead of making one.")
@click.option("--ballast", type=_FILE, help="The ballast that goes with --plan [the least that serves].")
@click.option("--time-limit", type=float, metavar="SECONDS", help="For the planner [60].")
@click.option("--seed", type=int, help="For the planner's search [0].")
@out_option
@report_option
def stow(case: Path | None, out: Path | None, no_report: bool, **options: Any) -> None:
    """Plan container stowage over several ports, or judge a plan.

    Exit status 1 if boxes stay ashore or a leg breaks a limit.
    """
    with importing():
        from fem_deck._commands._stow import stow as calculate
        from fem_deck.output.files import result_folder
        from fem_deck.output.stow import findings, leg_sheet, other_warnings

    summary = calculate(case, out, report=not no_report, progress=_progress(), **options)
    print_table(*leg_sheet(summary))
    click.echo("\n".join(["", summary["verdict"], *findings(summary)]))
    print_warnings(other_warnings(summary))
    click.echo(f"Results are in {result_folder((case or options['loadlist']).stem, out)}")
    sys.exit(0 if summary["seaworthy"] and not summary["unplaced"] else 1)


@click.command()
@click.argument("file", type=_FILE)
@out_option
@report_option
def plan(file: Path, out: Path | None, no_report: bool) -> None:
    """Read a stowage plan, and write it as a table and as BAPLIE."""
    with importing():
        from fem_deck._commands._plan import plan as read
        from fem_deck.output.files import result_folder
        from fem_deck.output.stow import port_sheet

    summary = read(file, out, report=not no_report)
    print_table(*port_sheet(summary))
    print_warnings(summary["warnings"])
    click.echo(f"Results are in {result_folder(file.stem, out)}")
