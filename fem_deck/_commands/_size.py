"""`size`: the lightest scantlings that pass."""

from dataclasses import replace
from pathlib import Path

from fem_deck._commands._options import read_with_options
from fem_deck._commands._run import write_checked
from fem_deck._errors import blaming, refuse
from fem_deck.case.document import CaseLike, case_source, file_source
from fem_deck.output.files import PathLike, result_folder, staged, write_summary
from fem_deck.output.size import SizeSummary, size_summary, sized_case_text
from fem_deck.studies.analysis import Progress
from fem_deck.studies.checks import Verdict
from fem_deck.studies.sizing import Sized, check_case, largest_wheel_load, sizable, size_deck

SIZED = "sized.toml"


def _renamed(sized: Sized, summary: SizeSummary) -> tuple[Verdict, SizeSummary]:
    """Under a name of its own, so that its report is not taken for one of the deck as it is."""
    analysis = sized.verdict.analysis
    name = f"{analysis.case.name} ({'as sized' if summary['passed'] else 'nearest miss in sizing'})"
    renamed = replace(analysis, case=analysis.case.model_copy(update={"name": name}))
    titled = summary.copy()
    titled["name"] = name
    return replace(sized.verdict, analysis=renamed), titled


def size_into(
    case: CaseLike,
    out: PathLike | None,
    envelope: bool,
    report: bool,
    progress: Progress = lambda _: None,
) -> tuple[SizeSummary, Path]:
    source = case_source(case)
    parsed, folder = read_with_options(source), result_folder(source.stem, out)
    if source.file and (folder / SIZED).exists() and (folder / SIZED).samefile(source.file):
        raise refuse("--out", f"the new {SIZED} would replace the case file; choose another folder")
    with blaming(source.file):
        variables = sizable(parsed)
        progress("Checking the deck as it is")
        given = check_case(parsed, envelope, progress, shown=not variables)
        sized = size_deck(given, variables, progress)
        summary = size_summary(given, sized, largest_wheel_load(given, progress))
    with staged(folder, ["report.html", SIZED]) as stage:
        write_summary(stage, summary)
        written = None
        if summary["passed"]:
            written = file_source(folder / SIZED, sized_case_text(source, sized, folder))
            (stage / SIZED).write_text(written.text(), encoding="utf-8")
        verdict, titled = _renamed(sized, summary)
        write_checked(stage, verdict, titled, written, report, progress)
    return summary, folder


def size(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    envelope: bool = False,
    report: bool = True,
) -> SizeSummary:
    """Find the lightest plate thicknesses and profiles that pass, and write them as `sized.toml` in `out`.

    The summary describes the sized deck. Where nothing passes, its `passed` is false and no `sized.toml` is
    left. With `envelope`, the wheels stand at their worst positions. Raises `InputError` for bad input.
    """
    return size_into(case, out, envelope, report)[0]
