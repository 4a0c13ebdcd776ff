"""Envelope fields for ParaView: `envelope.pvd`, with a step for each load case and model."""

from pathlib import Path

import numpy as np

from fem_deck.output.envelope._summary import PREFIXES
from fem_deck.output.paraview import Block, Step, shell_surface, write_collection, write_vtu
from fem_deck.studies.analysis import DEFLECTION, MEMBER_STRESS, PLATE_STRESS
from fem_deck.studies.envelope import Envelopes, Scan

COLLECTION, FOLDER = "envelope.pvd", "envelope"


def _point_data(scan: Scan, keys: list[str], count: int, part: str) -> dict[str, np.ndarray]:
    """Each maximum, its position and its `part`'s largest, at the first `count` points: the block's."""
    shifts = np.array([(*position.shift, 0.0) for position in scan.positions])
    headings = np.array([position.heading for position in scan.positions], dtype=float)
    data: dict[str, np.ndarray] = {}
    for key in keys:
        field, prefix = scan.fields[key], PREFIXES[key]
        data[key], data[f"{part}_{key}"] = field.largest[:count], field.by_part[:count]
        data[f"{prefix}_shift_mm"] = shifts[field.cause[:count]]
        data[f"{prefix}_heading_deg"] = headings[field.cause[:count]]
    return data


def field_blocks(scan: Scan) -> dict[str, Block]:
    model, blocks = scan.model, {}
    if model.has_shells:
        plating = shell_surface(model, "plate")
        data = _point_data(scan, [PLATE_STRESS, DEFLECTION], len(plating.points), "panel")
        blocks["plating"] = Block(plating.points, plating.cells, data, {"thickness_mm": plating.thickness})
    if model.structure.members:
        nodes = model.mesh.lines.ravel()
        data = _point_data(scan, [MEMBER_STRESS] + [DEFLECTION] * (not model.has_shells), len(nodes), "span")
        blocks["members"] = Block(model.mesh.points[nodes], np.arange(len(nodes)).reshape(-1, 3), data)
    return blocks


def write_envelope_fields(stage: Path, envelopes: Envelopes) -> None:
    folder, steps = stage / FOLDER, []
    folder.mkdir()
    for number, entry in enumerate(envelopes.scanned):
        assert entry.scan
        files = {}
        for name, block in field_blocks(entry.scan).items():
            files[name] = f"{number}-{name}.vtu"
            write_vtu(folder / files[name], block)
        steps.append(Step(f"{entry.load_case.name}, {entry.model}, {entry.shape}", files))
    write_collection(stage / COLLECTION, folder, steps)
