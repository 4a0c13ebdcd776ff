"""`fem-deck sweep`."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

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
from fem_deck.cli._tables import print_table

_SECONDS_BETWEEN_LINES = 5  # in a log


class _Pace:
    """Rows from before a resumption took none of this run's time."""

    def __init__(self) -> None:
        self._start: tuple[float, int] | None = None

    def text(self, done: int, total: int) -> str:
        if self._start is None:
            self._start = time.monotonic(), done
            return f"{done} of {total} rows" + ", kept from the unfinished sweep" * bool(done)
        seconds, rows = time.monotonic() - self._start[0], done - self._start[1]
        left = f", {timedelta(seconds=round(seconds / rows * (total - done)))} left" if rows else ""
        return f"{done} of {total} rows" + left * (done < total)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

    console, pace, lines = Console(stderr=True), _Pace(), list[float]()

    def log(done: int, total: int) -> None:
        if len(lines) < 2 or done == total or time.monotonic() - lines[-1] >= _SECONDS_BETWEEN_LINES:
            lines.append(time.monotonic())
            click.echo(pace.text(done, total), err=True)

    if not console.is_terminal:
        yield log
        return
    columns = SpinnerColumn(), BarColumn(), TextColumn("{task.description}")
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task("Reading the case", total=None)
        yield lambda done, total: bar.update(
            task, completed=done, total=total, description=pace.text(done, total)
        )


@click.command()
@case_argument
@out_option
@models_option
@pressures_option
@click.option(
    "--workers", type=int, metavar="N", help="Local processes for different structures [one a core]."
)
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster instead.")
@click.option("--restart", is_flag=True, help="Discard an unfinished sweep instead of continuing it.")
@report_option
def sweep(
    case: Path,
    out: Path | None,
    models: str | None,
    pressures: str | None,
    workers: int | None,
    scheduler: str | None,
    restart: bool,
    no_report: bool,
) -> None:
    """Solve every row of the case's [sweep] into sweep.csv."""
    with importing():
        from fem_deck._commands._sweep import sweep as solve
        from fem_deck.output.files import result_folder

    with _progress() as progress:
        summary = solve(
            case,
            out,
            models=models,
            pressures=pressures,
            report=not no_report,
            workers=workers,
            scheduler=scheduler,
            restart=restart,
            progress=progress,
        )
    print_table(
        [
            "Load case",
            "Model",
            "Pressure",
            "Worst row",
            "Deflection, mm",
            "Plate, MPa",
            "Members, MPa",
            "Utilisation",
        ],
        (
            [
                *(str(worst[key]) for key in ("load_case", "model", "pressure", "row")),
                number(worst["max_deflection_mm"], 3),
                number(worst["max_plate_von_mises_MPa"], 1),
                number(worst["max_member_stress_MPa"], 1),
                number(worst["max_utilisation"], 3),
            ]
            for worst in summary["worst"]
        ),
        labels=3,
    )
    print_warnings(summary["warnings"])
    click.echo(f"{summary['overloaded_rows']} of {summary['rows']} rows have a utilisation above 1.")
    click.echo(f"Results are in {result_folder(case.stem, out)}")
