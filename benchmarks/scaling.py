"""Time by stage on the shipped ships, and how cost grows with the deck and with the mesh.

python benchmarks/scaling.py [profile] [ships] [length] [full-size] [envelopes] [paper-mesh]

Each figure is a whole command in a new process. With no argument, all parts run. A unit is the time of
`run cases/19411.toml --no-report`, by the `fem-deck` that YARDSTICK names in the environment, if any.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit

CASES = Path(__file__).parents[1] / "cases"
MAXIMA = ("max_deflection_mm", "max_plate_von_mises_MPa", "max_member_stress_MPa")


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    stages: str
    results: list[dict[str, Any]]

    def __str__(self) -> str:
        unknowns = max(result["dofs"] for result in self.results)
        return f"{unknowns:,} unknowns, {self.seconds:.2f} s, {self.gigabytes:.2f} GB ({self.stages})"


def shipped(name: str) -> dict[str, Any]:
    return tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))


def reference(name: str) -> dict[str, Any]:
    return tomllib.loads((CASES.parent / f"tests/reference/{name}.toml").read_text(encoding="utf-8"))


def run(data: dict[str, Any], *options: str, verb: str = "run", program: str | None = None) -> Run:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as messages:
        case = Path(folder, "case.toml")
        case.write_text(tomlkit.dumps(data), encoding="utf-8")
        start = time.perf_counter()
        command = [program] if program else [sys.executable, "-m", "fem_deck"]
        command += [verb, str(case), "--out", folder, *options]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        messages.seek(0)
        lines = messages.read().splitlines()
        if os.waitstatus_to_exitcode(status) not in (0, 1):  # 1 is a deck that fails
            sys.exit("\n".join(["The run failed.", *lines]))
        results = json.loads(Path(folder, "summary.json").read_text(encoding="utf-8"))["results"]
    stages = next((each.removeprefix("Seconds: ") for each in lines if each.startswith("Seconds: ")), "")
    gigabytes = usage.ru_maxrss * (1e-9 if sys.platform == "darwin" else 1.024e-6)
    return Run(seconds, gigabytes, stages, results)


def median_run(data: dict[str, Any], *options: str, **keys: Any) -> Run:
    return sorted((run(data, *options, **keys) for _ in range(5)), key=lambda each: each.seconds)[2]


def profile() -> None:
    """The runs that are compared with the peers."""
    for name, data in (("bus-deck", reference("bus-deck")), ("19411", shipped("19411"))):
        print(f"{name}: {median_run(data, '--models', 'shell', '--pressures', 'uniform', '--no-report')}")


def ships() -> None:
    for name in ("a3", "19411"):
        print(f"{name}: {median_run(shipped(name))}")


def lengthened(times: int) -> dict[str, Any]:
    """19411 and its buses, repeated end to end."""
    data = shipped("19411")
    shifts = [36_000 * copy for copy in range(times)]
    beams, loads = data["deck"]["members"][0], data["load_cases"][0]
    data["deck"]["length"] = 36_000 * times
    beams["at"] = [x + shift for shift in shifts for x in beams["at"]]
    loads["vehicles"] = [
        bus | {"at": [bus["at"][0] + shift, bus["at"][1]]} for shift in shifts for bus in loads["vehicles"]
    ]
    return data


def length() -> None:
    short, long = (run(lengthened(times), "--models", "shell", "--no-report") for times in (1, 10))
    print(f"19411: {short}\nten times as long: {long}")
    print(f"ratios: time {long.seconds / short.seconds:.1f}, memory {long.gigabytes / short.gigabytes:.1f}")


@cache
def unit() -> float:
    return median_run(shipped("19411"), "--no-report", program=os.environ.get("YARDSTICK")).seconds


def print_in_units(name: str, found: Run) -> None:
    stress = max(result["max_plate_von_mises_MPa"] for result in found.results)
    print(
        f"{name}: {found}; {stress:.1f} MPa; {found.seconds / unit():.1f} units of {unit():.2f} s", flush=True
    )


def full_size() -> None:
    for name in ("roro-deck", "helideck"):
        print_in_units(name, run(reference(name), "--no-report", verb="check"))


def envelopes() -> None:
    options, roro = ("--envelope", "--no-report"), reference("roro-deck")
    print_in_units("a bus in its lane", median_run(shipped("19411-envelope"), *options, verb="check"))
    print_in_units("sizing car-deck", median_run(reference("car-deck"), *options, verb="size"))
    trailers = roro["load_cases"][1]
    one = trailers | {"vehicles": trailers["vehicles"][:1]}
    print_in_units("a semi-trailer anywhere", run(roro | {"load_cases": [one]}, *options, verb="check"))


def paper_mesh() -> None:
    data, options = shipped("19411"), ("--models", "shell-beam", "--no-report")
    default = run(data, *options)
    paper = run(data | {"analysis": {"mesh": {"fine": 5, "coarse": 20}}}, *options)
    print(f"default mesh: {default}\nnodes 5 and 20 mm apart: {paper}")
    for ours, theirs in zip(default.results, paper.results, strict=True):
        for key in MAXIMA:
            difference = 100 * (ours[key] / theirs[key] - 1)
            print(f"{ours['pressure']} {key}: {ours[key]:.4g} against {theirs[key]:.4g}, {difference:+.2f} %")


if __name__ == "__main__":
    parts = {
        "profile": profile,
        "ships": ships,
        "length": length,
        "full-size": full_size,
        "envelopes": envelopes,
        "paper-mesh": paper_mesh,
    }
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"Unknown part {unknown.pop()!r}; choose from {', '.join(parts)}.")
    for part in sys.argv[1:] or parts:
        parts[part]()
