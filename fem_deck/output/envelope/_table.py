"""`envelope.csv`: each panel's and span's largest values, and the positions that cause them."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fem_deck.output.files import write_csv
from fem_deck.studies.envelope import Envelopes

_HEADER = "load_case model pressure kind part extent quantity value shift_x_mm shift_y_mm heading_deg rough"


def _rows(envelopes: Envelopes) -> Iterator[tuple[object, ...]]:
    for entry in envelopes.scanned:
        scan = entry.scan
        assert scan
        for key, field in scan.fields.items():
            points = field.worst_of_parts()
            for point, value in zip(
                points.tolist(), np.round(field.largest[points], 3).tolist(), strict=True
            ):
                item, cause = field.gauge.items[field.gauge.item[point]], scan.positions[field.cause[point]]
                where = entry.load_case.name, entry.model, scan.shape, item.kind, item.part, item.extent
                yield *where, key, value, *cause.shift, cause.heading, scan.rough


def write_envelope_table(folder: Path, envelopes: Envelopes) -> None:
    write_csv(folder / "envelope.csv", _HEADER.split(), _rows(envelopes))
