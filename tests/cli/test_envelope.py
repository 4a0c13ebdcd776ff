import csv
import json
from pathlib import Path

import meshio
import numpy as np
import pytest
from click.testing import CliRunner

import fem_deck
from fem_deck.case.document import read_case
from fem_deck.cli._main import main
from fem_deck.studies.analysis._load_cases import build_load_cases
from fem_deck.studies.envelope._courses import find_courses

DECK = """
[deck]
length = 1200
breadth = 900
thickness = 6
edges = "clamped"
members = [{ name = "frame", direction = "transverse", at = [560], profile = "FB 80x8" }]

[[vehicles]]
name = "trolley"
axles = [{ track = 350, tyre_pressure = 0.3, imprint = { width = 140, length = 200 } }]

[[load_cases]]
name = "cargo"
pressures = [{ pressure = "10 kPa" }]
"""
NAME = "<b>$trolley$"
PREFIXES = {
    "max_deflection_mm": "deflection",
    "max_plate_von_mises_MPa": "plate",
    "max_member_stress_MPa": "member",
}


def write_case(folder, at=(300, 0), heading=0, rest=""):
    path = folder / "case.toml"
    vehicle = f'{{ vehicle = "trolley", at = {list(at)}, heading = {heading} }}'
    path.write_text(
        f'{DECK}\n[[load_cases]]\nname = "{NAME}"\nvehicles = [{vehicle}]\n{rest}', encoding="utf-8"
    )
    return path


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    folder = tmp_path_factory.mktemp("envelope")
    case = write_case(folder, rest="[envelope]\nheadings = [0, 90]\nstep = 300")
    result = CliRunner().invoke(
        main, ["envelope", str(case), "--out", str(folder), "--models", "shell,grillage"]
    )
    assert result.exit_code == 0, result.output
    entries = json.loads((folder / "summary.json").read_text(encoding="utf-8"))["envelopes"]
    return folder, {(e["load_case"], e["model"], e["pressure"]): e for e in entries}, result.output


def test_there_is_an_entry_for_each_load_case_model_and_shape(done):
    _, entries, output = done
    assert list(entries) == [
        (name, model, shape)
        for name in ("cargo", NAME)
        for model in ("shell", "grillage")
        for shape in ("uniform", "parabolic")
    ]
    grillage, cargo = entries[NAME, "grillage", "uniform"], entries["cargo", "shell", "uniform"]
    assert grillage["max_plate_von_mises_MPa"] is grillage["plate_shift_mm"] is None
    assert (cargo["plate_shift_mm"], cargo["scan"]) == ([0, 0], None)
    assert f"{grillage['max_member_stress_MPa']:.1f}" in output


@pytest.mark.parametrize(("key", "prefix"), PREFIXES.items())
def test_a_run_at_the_reported_position_gives_the_reported_value(done, tmp_path, key, prefix):
    entry = done[1][NAME, "shell", "uniform"]
    dx, dy = entry[f"{prefix}_shift_mm"]
    case = write_case(tmp_path, (300 + dx, dy), entry[f"{prefix}_heading_deg"])
    result = fem_deck.run(case, tmp_path, pressures="uniform", report=False)["results"][1]
    assert result[key] == pytest.approx(entry[key], rel=0.02)
    assert entry[key] >= entry["maxima"][key]["as_written"]


def test_the_fields_peak_where_the_summary_says(done):
    folder, entries, _ = done
    entry = entries[NAME, "shell", "parabolic"]
    assert (folder / "envelope.pvd").is_file()
    for key, block in zip(PREFIXES, ("plating", "plating", "members"), strict=True):
        mesh = meshio.read(folder / "envelope" / f"{entry['scan']['paraview_step']}-{block}.vtu")
        values = mesh.point_data[key]
        nearest = np.linalg.norm(mesh.points[:, :2] - entry["maxima"][key]["at_mm"][:2], axis=1).argmin()
        assert values.max() == pytest.approx(entry[key], rel=0.05)
        assert values[nearest] > 0.7 * entry[key]
        of_part = mesh.point_data[f"{'span' if block == 'members' else 'panel'}_{key}"]
        assert (of_part >= values).all()
        assert of_part[values.argmax()] == values.max()


def test_each_panel_and_span_has_a_row_that_a_check_at_its_position_repeats(done, tmp_path):
    def rows_of(path):
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    criteria = {"max_plate_von_mises_MPa": "plate_surface", "max_member_stress_MPa": "member_normal"}
    rows = [
        r for r in rows_of(done[0] / "envelope.csv") if r["model"] == "shell" and r["quantity"] in criteria
    ]
    assert sorted(row["kind"] for row in rows) == ["panel", "panel", "span"]
    for row in rows:
        case = write_case(
            tmp_path, (300 + float(row["shift_x_mm"]), float(row["shift_y_mm"])), row["heading_deg"]
        )
        fem_deck.check(case, tmp_path / "check", pressures=row["pressure"], report=False)
        (checked,) = (
            each
            for each in rows_of(tmp_path / "check" / "utilisations.csv")
            if (each["extent"], each["criterion"]) == (row["extent"], criteria[row["quantity"]])
        )
        assert float(row["value"]) == pytest.approx(float(checked["value"]), rel=0.03)


def test_the_report_has_maps_and_keeps_names_as_text(done):
    page = (done[0] / "report.html").read_text(encoding="utf-8")
    assert page.count("<img") == 1 + 4 + 3
    assert "&lt;b&gt;$trolley$" in page
    assert NAME not in page


def test_a_case_without_wheels_is_refused(tmp_path):
    (tmp_path / "case.toml").write_text(DECK, encoding="utf-8")
    result = CliRunner().invoke(
        main, ["envelope", str(tmp_path / "case.toml"), "--out", str(tmp_path / "out")]
    )
    assert result.exit_code == 2
    assert "case.toml" in result.output
    assert "wheels" in result.output
    assert not (tmp_path / "out").exists()


def test_the_shipped_bus_can_drive_the_whole_lane():
    case = read_case(Path(__file__).parents[2] / "cases/19411-envelope.toml")
    (course,), _ = find_courses(case, build_load_cases(case)[0])
    assert course.shifts.bounds == pytest.approx(
        (109 + 6000 - 20750, -300, 36000 - 109 - 20750, 300), abs=0.01
    )
