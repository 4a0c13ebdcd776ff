"""`envelope`: find the worst position of each load case's wheels."""

from pathlib import Path

from fem_deck._commands._options import Names, read_with_options
from fem_deck._commands._reporting import reporting
from fem_deck._errors import blaming
from fem_deck.case.document import CaseLike, case_source
from fem_deck.output.envelope import (
    EnvelopeSummary,
    envelope_summary,
    write_envelope_fields,
    write_envelope_table,
)
from fem_deck.output.files import PathLike, result_folder, staged, write_summary
from fem_deck.studies.analysis import Progress
from fem_deck.studies.envelope import find_envelopes


def envelope_with_progress(
    case: CaseLike, out: PathLike | None, models: Names, pressures: Names, report: bool, progress: Progress
) -> tuple[EnvelopeSummary, Path]:
    source = case_source(case)
    parsed, folder = read_with_options(source, models, pressures), result_folder(source.stem, out)
    with blaming(source.file):
        envelopes = find_envelopes(parsed, progress)
    summary = envelope_summary(envelopes)
    progress("Writing the results")
    with staged(folder, ["report.html"]) as stage:
        write_summary(stage, summary)
        write_envelope_fields(stage, envelopes)
        write_envelope_table(stage, envelopes)
        if report:
            with reporting(stage):
                from fem_deck.output.envelope.report import write_envelope_report

                write_envelope_report(stage / "report.html", envelopes, summary["warnings"], source)
    return summary, folder


def envelope(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    models: Names = None,
    pressures: Names = None,
    report: bool = True,
) -> EnvelopeSummary:
    """Move each load case's wheels over the deck of `case`, a file or a dict, to their worst positions.

    Writes the results into `out`, by default `results/<stem>`, and returns their summary.
    `models` and `pressures` override the case's `[analysis]`. Raises `InputError` for bad input.
    """
    return envelope_with_progress(case, out, models, pressures, report, lambda _: None)[0]
