"""`utilisations.csv`: every panel, span, pillar and hot spot by each criterion, under its worst load case."""

from pathlib import Path

import numpy as np

from fem_deck.output._records import write_csv
from fem_deck.studies._check_verdict import Verdict

_HEADER = "model kind part extent criterion utilisation value limit unit load_case pressure x_mm y_mm z_mm"


def _rows(verdict: Verdict, model: str) -> list[tuple[object, ...]]:
    """The most utilised first."""
    rows: list[tuple[object, ...]] = []
    ratios: list[float] = []
    for table, results in verdict.worst_tables(model):
        key, unit = table.criterion.key, table.criterion.unit
        items = [table.items[index] for index in table.index.tolist()]
        numbers = np.column_stack([table.ratio, table.value, table.limit, table.at]).tolist()
        ratios += table.ratio.tolist()
        rows += [
            (
                *(model, item.kind, item.part, item.extent, key),
                *(round(ratio, 4), round(value, 3), round(limit, 3), unit),
                *(result.load_case.name, result.shape),
                *(round(x, 1) + 0.0, round(y, 1) + 0.0, round(z, 1) + 0.0),
            )
            for item, result, (ratio, value, limit, x, y, z) in zip(items, results, numbers, strict=True)
        ]
    return [rows[row] for row in np.argsort(np.negative(ratios), kind="stable").tolist()]


def write_utilisations(folder: Path, verdict: Verdict) -> None:
    rows = (row for model in verdict.analysis.models for row in _rows(verdict, model))
    write_csv(folder / "utilisations.csv", _HEADER.split(), rows)
