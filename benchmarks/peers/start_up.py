"""Each solver's start-up: the same process, with nothing to do but load."""

import statistics
import sys
from pathlib import Path

from measure import measure

_ROUNDS = 7
# What `fem-deck run` has loaded when it opens the case file, and gmsh, which it loads to mesh.
_OUR_IMPORTS = """
import fem_deck.cli._main
from fem_deck.cli._process import importing, tune_process
tune_process()
with importing():
    import fem_deck.cli._run, fem_deck._commands._run
import gmsh
"""
_EMPTY_OPENSEES = """
import json, os, pathlib, pickle
import openseespy.opensees as ops
ops.model("basic", "-ndm", 3, "-ndf", 6)
os._exit(0)
"""
_ONE_ELEMENT = """*NODE, NSET=ALL
1, 0, 0, 0
2, 100, 0, 0
3, 100, 100, 0
4, 0, 100, 0
*ELEMENT, TYPE=S4, ELSET=PLATE
1, 1, 2, 3, 4
*MATERIAL, NAME=STEEL
*ELASTIC
206000, 0.3
*SHELL SECTION, ELSET=PLATE, MATERIAL=STEEL
10
*BOUNDARY
1, 1, 6
4, 1, 6
*STEP
*STATIC
*CLOAD
2, 3, -1
*NODE PRINT, NSET=ALL
U
*END STEP
"""


def start_up_seconds(folder: Path, opensees_python: str, limit: float) -> dict[str, float]:
    """Medians by solver, of runs that take turns."""
    (folder / "one.inp").write_text(_ONE_ELEMENT)
    commands = {
        "fem-deck": [sys.executable, "-c", _OUR_IMPORTS],
        "CalculiX": ["ccx", "one"],
        "OpenSees": [opensees_python, "-c", _EMPTY_OPENSEES],
    }
    rounds = [[measure(each, folder, limit, {})[0] for each in commands.values()] for _ in range(_ROUNDS)]
    return dict(zip(commands, map(statistics.median, zip(*rounds, strict=True)), strict=True))
