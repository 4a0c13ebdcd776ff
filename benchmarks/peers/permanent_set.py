"""The permanent set's time: against OpenSees on set-deck, and against a linear run on the whole 19411 deck.

    python benchmarks/peers/permanent_set.py [opensees] [19411]

Whole processes are timed: uniform pressure on set-deck, and both shapes on 19411. OpenSees takes minutes.
"""

import argparse
import json
import pickle
import resource
import sys
import tempfile
from pathlib import Path

import numpy as np
from compare import opensees_python
from decks import PROBE, ROOT, Deck, at_probe
from measure import measure
from opensees_peer import OpenSees

from fem_deck._stopwatch import Stopwatch
from fem_deck.structure.geometry._build import build_structure
from fem_deck.structure.meshing._sizing import Sizing
from fem_deck.studies.analysis._models import build_model

DECK, LOADED, LEFT = Deck(ROOT / "tests/reference/set-deck.toml", 0, 0), 11.9, 2.95
PANEL, HINGES = np.array([1000, -200, 1500, 200.0]), np.array([[x, -200, x, 200.0] for x in (1000, 1500)])
YIELDING = (900, -500), (1600, 500)  # the corners of the part that has layers
HARDENING = 206e3 * 1000 / (206e3 - 1000)
LIMIT = 3600  # seconds


def timed(command: list[str], folder: Path) -> tuple[float, float, float]:
    """Seconds of the processor and of the clock, and megabytes."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    seconds, megabytes = measure(command, folder, LIMIT, {})
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, seconds, megabytes


def ours(folder: Path, *arguments: str) -> tuple[float, float, float]:
    return timed([sys.executable, "-m", "fem_deck", *arguments, "--out", str(folder / "out")], folder)


def opensees(folder: Path, python: str, size: float, hinge: float) -> tuple[list[float], tuple[float, ...]]:
    """With elements of `size` across the loaded panel, and of `hinge` beside its beams."""
    sizing = (
        Sizing(200, growth=0.35, web=30)
        .refined(PANEL, np.array(size))
        .refined(HINGES, np.array([hinge, size]))
    )
    model = build_model("shell", build_structure(DECK.case), sizing, True, Stopwatch())
    OpenSees(DECK, model, folder, python)
    content, centres = (
        pickle.loads((folder / "model.pickle").read_bytes()),
        model.mesh.points[model.mesh.quads[:, 8], :2],
    )
    yielding = np.flatnonzero(((centres > YIELDING[0]) & (centres < YIELDING[1])).all(axis=1))
    content |= {"yield": 235.0, "hardening": HARDENING, "yielding": set((yielding + 1).tolist())}
    (folder / "model.pickle").write_bytes(pickle.dumps(content, protocol=4))
    cost = timed([python, str(Path(__file__).with_name("opensees_set_run.py"))], folder)
    offsets = model.mesh.points[np.array(content["read nodes"]) - 1, :2] - DECK.probe
    return [
        -at_probe(offsets, np.array(lift)) for lift in json.loads((folder / "answer.json").read_text())
    ], cost


def against_opensees(folder: Path, python: str, meshes: list[list[float]]) -> None:
    command = "permanent-set", str(DECK.path), "--pressures", "uniform", "--no-report"
    base = sorted(ours(folder, *command) for _ in range(5))[2]  # the median, since one run is so short
    probe = json.loads((folder / "out/summary.json").read_text())["results"][0]["probes"][PROBE]
    print(
        "| Solver | Under load, % | Set, % | CPU, s | Clock, s | MB | CPU ratio | Clock ratio |\n|---|"
        + "--:|" * 7
    )

    def row(name: str, answer: list[float], cost: tuple[float, ...]) -> None:
        errors = (
            f"{100 * (value / right - 1):+.1f}" for value, right in zip(answer, (LOADED, LEFT), strict=True)
        )
        ratios = (f"{cost[k] / base[k]:.1f}" for k in (0, 1))
        print(
            "|",
            " | ".join([name, *errors, f"{cost[0]:.1f}", f"{cost[1]:.1f}", f"{cost[2]:.0f}", *ratios]),
            "|",
            flush=True,
        )

    row("fem-deck", [probe["deflection_mm"], probe["permanent_set_mm"]], base)
    for size, hinge in meshes:
        row(f"OpenSees, {size:g} mm, {hinge:g} mm at the hinges", *opensees(folder, python, size, hinge))


def against_a_linear_run(folder: Path) -> None:
    case = str(ROOT / "cases/19411.toml")
    print(
        "\n| 19411 | Linear CPU, s | Set CPU, s | Set clock, s | MB | CPU ratio | Clock ratio |\n|---|"
        + "--:|" * 6
    )
    for name, options in (("no report", ["--no-report"]), ("with the report", [])):
        linear = ours(folder, "run", case, "--models", "shell", *options)
        cpu, clock, megabytes = ours(folder, "permanent-set", case, *options)
        ratios = f"{cpu / linear[0]:.1f} | {clock / linear[1]:.1f}"
        print(
            f"| {name} | {linear[0]:.1f} | {cpu:.1f} | {clock:.1f} | {megabytes:.0f} | {ratios} |", flush=True
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "parts", nargs="*", default=["opensees", "19411"], help="opensees or 19411; both by default"
    )
    parser.add_argument(
        "--mesh", nargs=2, type=float, action="append", metavar=("SIZE", "HINGE"), help="for OpenSees"
    )
    parser.add_argument("--opensees-python", help="a Python that has OpenSeesPy already")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if "opensees" in options.parts:
            python = options.opensees_python or opensees_python()
            against_opensees(Path(folder), python, options.mesh or [[14, 14], [30, 8], [40, 12]])
        if "19411" in options.parts:
            against_a_linear_run(Path(folder))


if __name__ == "__main__":
    main()
