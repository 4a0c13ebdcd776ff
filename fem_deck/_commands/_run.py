"""`run` and `check`: solve a deck and judge it."""

from pathlib import Path
from typing import NamedTuple

from fem_deck._commands._options import Names, read_with_options
from fem_deck._commands._reporting import reporting
from fem_deck._errors import blaming
from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import Case, CaseLike, CaseSource, case_source
from fem_deck.output.deck import AnalysisSummary, analysis_summary, write_utilisations
from fem_deck.output.files import PathLike, result_folder, staged, write_summary
from fem_deck.output.paraview import write_paraview
from fem_deck.structure.meshing import write_msh
from fem_deck.studies.analysis import Analysis, Progress, analyse
from fem_deck.studies.checks import Verdict, check_analysis
from fem_deck.studies.envelope import governing_load_cases


class Run(NamedTuple):
    summary: AnalysisSummary
    folder: Path
    watch: Stopwatch


def _write_meshes(folder: Path, analysis: Analysis) -> None:
    for name, model in analysis.models.items():
        write_msh(
            folder / f"{name}.msh",
            model.mesh,
            model.structure,
            shells=model.has_shells,
            beams=name != "shell",
        )


def write_checked(
    stage: Path,
    verdict: Verdict,
    summary: AnalysisSummary,
    source: CaseSource | None,
    report: bool,
    progress: Progress,
) -> None:
    """The utilisations, the ParaView files and the report of a solved deck."""
    analysis = verdict.analysis
    progress("Writing the results")
    with analysis.watch("write"):
        write_utilisations(stage, verdict)
        write_paraview(stage, analysis, verdict)
    if report:
        progress("Drawing the report")
        with analysis.watch("report"), reporting(stage):
            from fem_deck.output.deck.report import write_report

            write_report(stage / "report.html", analysis, verdict, summary, source=source)


def solve_and_check(
    source: CaseSource, parsed: Case, envelope: bool, progress: Progress = lambda _: None
) -> tuple[Verdict, AnalysisSummary]:
    with blaming(source.file):
        load_cases = governing_load_cases(parsed, progress) if envelope else None
        analysis = analyse(parsed, load_cases, progress, locally=envelope)
    with analysis.watch("check"):
        verdict = check_analysis(analysis, envelope, progress)
    with analysis.watch("read"):
        return verdict, analysis_summary(analysis, verdict)


def run_and_time(
    case: CaseLike,
    out: PathLike | None,
    models: Names,
    pressures: Names,
    tolerance: str | None,
    report: bool,
    envelope: bool = False,
    progress: Progress = lambda _: None,
) -> Run:
    source = case_source(case)
    parsed, folder = read_with_options(source, models, pressures, tolerance), result_folder(source.stem, out)
    verdict, summary = solve_and_check(source, parsed, envelope, progress)
    analysis = verdict.analysis
    meshes = Path("meshes", folder.name) if out is None else folder / "meshes"
    outdated_meshes = [f"{name}.msh" for name in ("shell", "shell-beam", "grillage")]
    with staged(folder, ["report.html"]) as stage, staged(meshes, outdated_meshes) as mesh_stage:
        with analysis.watch("write"):
            write_summary(stage, summary)
            _write_meshes(mesh_stage, analysis)
        write_checked(stage, verdict, summary, source, report, progress)
    return Run(summary, folder, analysis.watch)


def run(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    models: Names = None,
    pressures: Names = None,
    tolerance: str | None = None,
    report: bool = True,
) -> AnalysisSummary:
    """Solve `case`, a file or a dict, write the results into `out`, and return their summary.

    `out` is by default `results/<stem>`. `models`, `pressures` and `tolerance` (such as "0.5%")
    override the case's `[analysis]`. Raises `InputError` for bad input.
    """
    return run_and_time(case, out, models, pressures, tolerance, report).summary


def check(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    models: Names = None,
    pressures: Names = None,
    tolerance: str | None = None,
    envelope: bool = False,
    report: bool = True,
) -> AnalysisSummary:
    """As `run`; the summary's `passed` is the verdict. A deck that fails raises nothing.

    With `envelope`, each load case's wheels are first moved to their worst positions.
    """
    return run_and_time(case, out, models, pressures, tolerance, report, envelope).summary
