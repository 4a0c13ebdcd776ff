"""`fem-deck buckle`."""

from collections.abc import Iterator
from pathlib import Path

import click

from fem_deck.cli._common import case_argument, out_option, print_warnings, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._run_printing import terminal_progress
from fem_deck.cli._tables import print_table
from fem_deck.output.buckle import BuckleResult
from fem_deck.studies.buckling import MODES

_HEADER = ("Load case", "Pressure", "Moves most", "At x, y, z, mm", "Mode", "Factor")


def _rows(result: BuckleResult) -> Iterator[list[str]]:
    names = [result["load_case"], result["pressure"]]
    for number, mode in enumerate(result["modes"], 1):
        part = mode["part"] + " (antisymmetric)" * bool(mode["antisymmetric_at"])
        at = ", ".join(f"{value:z.0f}" for value in mode["at_mm"])
        yield [*names, part, at, str(number), f"{mode['factor']:#.4g}".rstrip(".")]
    if not result["modes"]:
        reach = result["searched_to"]
        yield [*names, "nothing buckles", "", "–", "–" if reach is None else f"over {reach:.4g}"]


@click.command()
@case_argument
@out_option
@click.option("--modes", type=int, default=MODES, help=f"How many of the lowest to find [{MODES}].")
@click.option("--pressures", metavar="A,B", help="Of uniform, parabolic, trapezoid and ellipse.")
@click.option("--tolerance", metavar="0.5%", help="Refine until the lowest factor changes by less [1%].")
@report_option
def buckle(
    case: Path, out: Path | None, modes: int, pressures: str | None, tolerance: str | None, no_report: bool
) -> None:
    """Find the elastic buckling factors and mode shapes."""
    with terminal_progress() as progress:
        with importing():
            from fem_deck._commands._buckle import buckle_with_progress

        summary, folder = buckle_with_progress(
            case, out, modes, pressures, tolerance, not no_report, progress
        )
    print_table(_HEADER, (row for result in summary["results"] for row in _rows(result)), labels=4)
    print_warnings(summary["warnings"])
    click.echo("\nThese are elastic factors of the perfect structure, and no verdict: for that, use check.")
    click.echo(f"Results are in {folder}")
