"""Time and memory of fem-deck, CalculiX and OpenSees on the same decks, as Markdown tables.

    python benchmarks/peers/compare.py

It needs Linux, `ccx` on the path, and a quiet machine. OpenSeesPy goes into an environment of its own,
.opensees_cache/, on first use.

    python benchmarks/peers/compare.py --decks trailer-deck --limit 300 --repeats 1

That deck has over a million unknowns. It takes about 20 minutes, and CalculiX needs 14 GB.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

from calculix_peer import Calculix
from decks import DECKS, DEFAULT, FAMILIES, ROOT, Deck, Level
from fem_deck_peer import FemDeck
from measure import CORES, measure
from opensees_peer import OpenSees
from start_up import start_up_seconds

TOLERANCE = 0.01
OPENSEES = "openseespy==3.7.1.2"
OURS, PEERS = "fem-deck", ("CalculiX", "OpenSees")
# Each run starts on these meshes, and steps through their family to the coarsest that passes.
LEVELS = {
    "car-deck": {OURS: ("spacing", 35), "CalculiX": ("scaled", 1.7), "OpenSees": ("scaled", 0.42)},
    "bus-deck": {OURS: ("spacing", 70), "CalculiX": ("scaled", 1.4), "OpenSees": ("scaled", 0.5)},
    "19411": {OURS: ("spacing", 70), "CalculiX": ("scaled", 1.4), "OpenSees": ("scaled", 0.5)},
    "trailer-deck": {OURS: ("spacing", 50), "CalculiX": ("scaled", 2), "OpenSees": ("scaled", 0.7)},
}
QUICK = ["car-deck", "bus-deck", "19411"]


@dataclass(frozen=True)
class Run:
    solver: str
    level: Level
    nodes: int
    seconds: float | None  # at the time limit, a lower bound; None where it failed, as for lack of memory
    megabytes: float | None = None
    errors: tuple[float, float] | None = None  # in deflection and stress

    @property
    def passes(self) -> bool:
        return self.errors is not None and max(map(abs, self.errors)) <= TOLERANCE

    @property
    def missed(self) -> bool:
        return self.errors is not None and not self.passes


@dataclass
class Bench:
    deck: Deck
    opensees_python: str
    limit: float
    scratch: Path
    _runs: dict[tuple[str, Level], Run] = field(default_factory=dict)
    _commands: dict[Run, tuple[list[str], Path, float, dict[str, str]]] = field(default_factory=dict)

    def _job(self, solver: str, level: Level, folder: Path) -> FemDeck | Calculix | OpenSees:
        if solver == OURS:
            return FemDeck(self.deck, level, folder)
        if solver == "CalculiX":
            return Calculix(self.deck, self.deck.model(level), folder)
        return OpenSees(self.deck, self.deck.model(level), folder, self.opensees_python, level == DEFAULT)

    def _run(self, solver: str, level: Level) -> Run:
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        job = self._job(solver, level, folder)
        command = job.command, folder, self.limit, job.env
        try:
            seconds, megabytes = measure(*command)
        except TimeoutError:
            return Run(solver, level, job.nodes, self.limit)
        except RuntimeError as error:
            if solver == OURS:
                raise
            print(error, file=sys.stderr)
            return Run(solver, level, job.nodes, None)
        deflection, stress = job.answer()
        errors = deflection / self.deck.deflection - 1, stress / self.deck.stress - 1
        run = Run(solver, level, job.nodes, seconds, megabytes, errors)
        self._commands[run] = command
        return run

    def run(self, solver: str, level: Level) -> Run:
        if (solver, level) not in self._runs:
            run = self._runs[solver, level] = self._run(solver, level)
            print(self.deck.path.stem, *_cells(run), sep="  ", file=sys.stderr, flush=True)
        return self._runs[solver, level]

    def repeated(self, runs: list[Run], rounds: int) -> list[Run]:
        """With their median times. They take turns, so that a machine whose speed drifts favours none."""
        times = {run: [run.seconds] for run in runs if run.seconds}
        for run in [each for each in times if each in self._commands] * (rounds - 1):
            try:
                times[run].append(measure(*self._commands[run])[0])
            except TimeoutError:
                times[run].append(self.limit)
        for run, its in times.items():
            print(
                self.deck.path.stem,
                run.solver,
                run.level,
                *(f"{s:.2f}" for s in its),
                sep="  ",
                file=sys.stderr,
            )
        return [replace(run, seconds=statistics.median(times[run])) if run in times else run for run in runs]

    def coarsest(self, solver: str, level: Level, most_nodes: float = float("inf")) -> Run:
        """A mesh of `level`'s family that passes where the one before it does not."""
        run = self.run(solver, level)
        while run.missed and run.nodes < most_nodes and (finer := run.level.step(1)):
            run = self.run(solver, finer)
        while run.passes and (coarser := run.level.step(-1)) and self.run(solver, coarser).passes:
            run = self.run(solver, coarser)
        return run

    def search(self, solver: str) -> Run:
        """The smallest mesh that passes, from each family's coarse end. A case file cannot scale a mesh."""
        found: list[Run] = []
        for family in ["spacing"] if solver == OURS else FAMILIES:
            to_beat = min((run.nodes for run in found if run.passes), default=float("inf"))
            found.append(self.coarsest(solver, Level(family, FAMILIES[family][0]), to_beat))
        return min(found, key=lambda run: (not run.passes, run.nodes))


def _cells(run: Run) -> list[str]:
    start = [run.solver, str(run.level), f"{run.nodes:,}"]
    if run.errors is None:
        return [*start, "–", "–", f"> {run.seconds:.0f}" if run.seconds else "failed", "–"]
    errors = [f"{100 * error:+.2f}" + " (missed)" * int(abs(error) > TOLERANCE) for error in run.errors]
    return [*start, *errors, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]


def _ratios(run: Run, bases: list[Run], start_up: dict[str, float]) -> list[str]:
    """Of the whole times, of those less each solver's start-up, and of memory."""
    if run.solver == OURS or run.seconds is None:
        return ["", "", ""]
    times = [
        " / ".join(f"{(run.seconds - theirs) / (base.seconds - ours):.1f}" for base in bases)
        for theirs, ours in ((0, 0), (start_up[run.solver], start_up[OURS]))
    ]
    if run.megabytes is None:
        return [*(f"> {each}" for each in times), "–"]
    return [*times, " / ".join(f"{run.megabytes / base.megabytes:.1f}" for base in bases if base.megabytes)]


def _print_table(title: str, runs: dict[str, list[Run]], start_ups: dict[str, dict[str, float]]) -> None:
    header = ["Deck", "Solver", "Mesh", "Nodes", "Deflection, %", "Stress, %", "Seconds", "MB", "Start-up, s"]
    rows = [[*header, "Time ratio", "Without start-up", "Memory ratio"], ["---"] * 3 + ["--:"] * 9]
    for deck, its in runs.items():
        bases, start_up = [run for run in its if run.solver == OURS], start_ups[deck]
        rows += [
            [deck, *_cells(run), f"{start_up[run.solver]:.2f}", *_ratios(run, bases, start_up)] for run in its
        ]
    print(f"\n{title}\n", *(f"| {' | '.join(row)} |" for row in rows), sep="\n")


def opensees_python() -> str:
    python = ROOT / ".opensees_cache/bin/python"
    probe = [python, "-c", "import openseespy.opensees"]
    if not python.exists() or subprocess.run(probe, capture_output=True).returncode:
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", python.parents[1]], check=True)
        subprocess.run(
            [sys.executable, "-m", "pip", "--python", python, "install", "-q", OPENSEES], check=True
        )
    return str(python)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--decks", nargs="+", choices=list(DECKS), default=QUICK)
    parser.add_argument("--search", action="store_true", help="try every family anew, and print LEVELS")
    parser.add_argument("--limit", type=float, default=120, help="seconds for one process [120]")
    parser.add_argument("--repeats", type=int, default=3, help="of each run that is reported [3]")
    parser.add_argument("--opensees-python", help="a Python that has OpenSeesPy already")
    options = parser.parse_args()
    if not shutil.which("ccx"):
        parser.error("CalculiX is missing: install Debian's calculix-ccx")
    python = options.opensees_python or opensees_python()
    print(f"{CORES} cores; load average {os.getloadavg()[0]:.1f} at the start.")
    accurate, same, levels, start_ups = {}, {}, {}, {}
    for name in options.decks:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(DECKS[name], python, options.limit, Path(scratch))
            best = [
                bench.search(solver) if options.search else bench.coarsest(solver, Level(*start))
                for solver, start in LEVELS[name].items()
            ]
            on_default = [bench.run(solver, DEFAULT) for solver in (OURS, *PEERS)]
            timed = bench.repeated([*best, *on_default], options.repeats)
            start_ups[name] = start_up_seconds(Path(scratch), python, options.limit)
        levels[name] = {run.solver: tuple(run.level) for run in best}
        same[name] = timed[len(best) :]
        accurate[name] = [same[name][0], *timed[: len(best)]]
    _print_table(
        "Within 1 %. Ratios are to fem-deck on its default mesh / on its coarsest.", accurate, start_ups
    )
    _print_table("On fem-deck's default mesh.", same, start_ups)
    if options.search or any(levels[name] != LEVELS[name] for name in levels):
        print(f"\nLEVELS = {levels}", file=sys.stderr)


if __name__ == "__main__":
    main()
