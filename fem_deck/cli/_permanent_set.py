"""`fem-deck permanent-set`."""

import sys
from pathlib import Path

import click

from fem_deck.cli._common import case_argument, number, out_option, print_warnings, report_option
from fem_deck.cli._process import importing
from fem_deck.cli._run_printing import say, terminal_progress
from fem_deck.cli._tables import print_table
from fem_deck.cli._wheel_printing import print_wheel_rule
from fem_deck.output.permanent_set import SetSummary, headline

_HEADER = (
    "Load case",
    "Pressure",
    "Under load, mm",
    "Set, mm",
    "Mesh error, mm",
    "Set over limit",
    "Plastic strain, %",
)


def _print_results(summary: SetSummary) -> None:
    rows = (
        [
            each["load_case"],
            each["pressure"],
            number(each["max_deflection_mm"], 3),
            number(each["max_permanent_set_mm"], 3),
            number(each["estimated_error_mm"], 3),
            number(each["utilisation"], 2),
            number(each["max_plastic_strain"] and 100 * each["max_plastic_strain"], 2),
        ]
        for each in summary["results"]
    )
    print_table(_HEADER, rows, labels=2)
    probes = [
        [
            each["load_case"],
            each["pressure"],
            name,
            number(at["deflection_mm"], 3),
            number(at["permanent_set_mm"], 3),
        ]
        for each in summary["results"]
        for name, at in each["probes"].items()
        if each["carried"]
    ]
    if probes:
        click.echo()
        print_table((*_HEADER[:2], "Probe", "Under load, mm", "Left afterwards, mm"), probes, labels=3)
    click.echo()
    for each in summary["pressure_differences"]:
        if each["more_set_mm"]:
            share = "" if each["more_set_percent"] is None else f" ({each['more_set_percent']:+.0f} %)"
            shapes = f"{each['pressure']} against {each['against']}"
            say(f"{each['load_case']}: {shapes}, {each['more_set_mm']:+.3f} mm of set{share}.")


@click.command("permanent-set")
@case_argument
@out_option
@click.option("--pressures", metavar="A,B", help="Of uniform, parabolic, trapezoid and ellipse.")
@click.option("--tolerance", metavar="2%", help="Refine until the set's estimated error is within this.")
@report_option
def permanent_set(
    case: Path, out: Path | None, pressures: str | None, tolerance: str | None, no_report: bool
) -> None:
    """Load a deck past yield, unload it, and measure the dents.

    Exits with status 1 where a load finds no equilibrium.
    """
    with terminal_progress() as progress:
        with importing():
            from fem_deck._commands._permanent_set import permanent_set_with_progress

        summary, folder = permanent_set_with_progress(
            case, out, pressures, tolerance, not no_report, progress
        )
    _print_results(summary)
    print_wheel_rule(summary["wheel_rule"])
    say(headline(summary))
    print_warnings(summary["warnings"])
    click.echo(f"\nResults are in {folder}")
    if not summary["carried"]:
        sys.exit(1)
