"""Are the full-size decks' governing utilisations converged? python benchmarks/large_decks.py [DECK ...]

The governing load case is solved again in one whole model, with no local ones, on two meshes that are very
fine round the governing place. It needs 6 GB.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import read_case
from fem_deck.studies.analysis import Reader, analyse, build_model, mesh_sizes
from fem_deck.studies.checks import Checker, check_analysis

REFERENCE = Path(__file__).parents[1] / "tests/reference"
REACH = 350  # mm
SIZES = 24.0, 12.0


def main(names: list[str]) -> None:
    for name in names:
        case = read_case(REFERENCE / f"{name}.toml")
        verdict = check_analysis(analyse(case))
        structure, (used, result) = verdict.analysis.structure, verdict.governing
        key, load_case, shape = used.criterion.key, result.load_case, result.shape
        print(
            f"{name}: {used.ratio:.4f} by {key} in {used.item.label}, under {load_case.name}, {shape}",
            flush=True,
        )
        del verdict, result
        lean, box = mesh_sizes(structure, [load_case], "standard", lean=True), np.tile(used.at[:2], 2)
        for size in SIZES:
            sizing = lean.refined(box + REACH * np.array([-1, -1, 1, 1]), np.array(size))
            sizing = replace(sizing, rows=np.vstack([sizing.rows, [-used.at[2], size]]))
            model = build_model("shell", structure, sizing, True, Stopwatch(), counted=True)
            table = Checker(case, Reader(model)).solved(load_case, shape, [key])[key]
            ratio = table.ratio[np.abs(table.at - used.at).max(axis=1) <= REACH].max()
            unknowns, change = model.system.unknowns, 100 * (used.ratio / ratio - 1)
            print(f"  {size:g} mm, {unknowns:,} unknowns: {ratio:.4f}; ours is {change:+.2f} %", flush=True)
            del model, table


if __name__ == "__main__":
    main(sys.argv[1:] or ["helideck", "roro-deck"])
