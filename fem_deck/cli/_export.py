"""`fem-deck export`."""

from pathlib import Path

import click

from fem_deck.cli._common import case_argument, number, out_option, print_warnings
from fem_deck.cli._process import importing
from fem_deck.cli._tables import print_table


@click.command()
@case_argument
@click.option(
    "--to",
    required=True,
    type=click.Choice(
        ["calculix", "nastran", "mystran", "vtu", "vtk", "gmsh", "tecplot"], case_sensitive=False
    ),
    help="A solver, or a format for the mesh with its results.",
)
@out_option
@click.option("--model", "--models", "models", metavar="NAME", help="shell or shell-beam [the case's first].")
@click.option("--pressures", metavar="A,B", help="Of uniform, parabolic, trapezoid and ellipse.")
@click.option("--buckle", is_flag=True, help="Write buckling steps in place of static ones.")
def export(
    case: Path, to: str, out: Path | None, models: str | None, pressures: str | None, buckle: bool
) -> None:
    """Write a deck for CalculiX, Nastran and Femap, or MYSTRAN; or its results for a viewer."""
    with importing():
        from fem_deck._commands._export import export as write
        from fem_deck.output.files import result_folder

    summary = write(case, out, to=to, models=models, pressures=pressures, buckle=buckle)
    print_table(
        [
            "Subcase" if to in ("nastran", "mystran") else "Step",
            "Load case",
            "Pressure",
            "Downward load, kN",
            "fem-deck's factors" if buckle else "fem-deck's deflection, mm",
        ],
        (
            [
                str(step["number"]),
                step["load_case"],
                step["pressure"],
                number(0 - step["force_kN"][2], 2),
                (", ".join(f"{factor:.4g}" for factor in step["buckling_factors"]) or "none")
                if buckle
                else number(step["max_deflection_mm"], 3),
            ]
            for step in summary["steps"]
        ),
        labels=3,
    )
    print_warnings(summary["warnings"])
    click.echo(
        f"\nThe {summary['model']} model, with {summary['nodes']:,} nodes and {summary['shells']:,} shells, "
        f"is in {result_folder(case.stem, out) / summary['file']}"
    )
