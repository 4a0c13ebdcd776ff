"""How large decks are searched, tried on small random ones: python benchmarks/envelope_searches.py [N]

Each way's positions are read on one mesh, and held against the worst that any found. One of them is a search
on a run's own mesh with up to twelve times the positions.
"""

import sys
from pathlib import Path

import numpy as np

from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document._reader import parse_case
from fem_deck.fem.model import Sums
from fem_deck.structure.geometry import build_structure
from fem_deck.studies.analysis import Reader, build_model, mesh_sizes
from fem_deck.studies.checks import Checker
from fem_deck.studies.envelope import _search, governing_load_cases
from fem_deck.studies.envelope._lattice import FOR_CHECKS, Effort

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from random_decks import random_case

FIRST_SEED = 400  # the search's margins were set on lower ones
EFFORTS = {
    "thorough": Effort(6000, 10**9, 1.5e8),
    "default": FOR_CHECKS,
    "as a large deck": Effort(1, 10**9, 1),
    "as a very large deck": Effort(1, 1, 1),
}
NOTABLE = 0.3  # of the largest utilisation


def drawn(seed):
    data = random_case(seed, stiffened=seed % 5 == 1, shaped=seed % 5 == 2, sections=seed % 5 == 3)
    if seed % 3 == 0:
        data["load_cases"][0] |= {"self_weight": True, "pressures": [{"pressure": "10 kPa", "x": [0, 1000]}]}
    if seed % 2:  # so that something else governs
        data["criteria"] = {"plate_surface": "off", "hot_spot_surface": "off"}
    return parse_case(data | {"analysis": {"pressures": ["parabolic"], "models": ["shell"]}})


def shortfalls(case):
    """By effort, in %: of the largest utilisation, and of whichever notable criterion is furthest off."""
    found = {}
    for name, _search.FOR_CHECKS in EFFORTS.items():
        found[name] = governing_load_cases(case)
    structure = build_structure(case)
    sizing = mesh_sizes(structure, [each for own in found.values() for each in own], "standard")
    model = build_model("shell", structure, sizing, True, Stopwatch())
    checker = Checker(case, Reader(model))
    tables = (
        checker.largest(Sums(model.solve(model.loads(own, "parabolic"))), own) for own in found.values()
    )
    ratios = np.array([[each.max() for each in table.values()] for table in tables])
    best = ratios.max(axis=0)
    notable = best >= NOTABLE * best.max()
    return 100 - 100 * np.array(
        [ratios.max(axis=1) / best.max(), (ratios[:, notable] / best[notable]).min(axis=1)]
    )


def main(count):
    rows = []
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        rows.append(shortfalls(drawn(seed)))
        print(seed, *rows[-1].round(1), flush=True)
    for name, (largest, any_other) in zip(EFFORTS, np.transpose(rows, (2, 1, 0)), strict=True):
        print(
            f"{name}: the largest utilisation within 1 % on {(largest <= 1).sum()} of {count}, at worst "
            f"{largest.max():.1f} % low; every notable criterion within 5 % on {(any_other <= 5).sum()}, "
            f"at worst {any_other.max():.1f} % low"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 24)
