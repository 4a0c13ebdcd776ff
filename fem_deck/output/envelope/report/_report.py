"""`report.html` for an envelope."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from fem_deck.case.document import CaseSource
from fem_deck.case.options import Envelope, Lane
from fem_deck.output.deck.report import case_file_section
from fem_deck.output.envelope.report._plots import QUANTITIES, field_picture, position_picture
from fem_deck.output.page import Block, Bullets, Grid, Heading, Paragraph, numbered, write_page
from fem_deck.output.plans import plan_picture
from fem_deck.studies.checks import place_text
from fem_deck.studies.envelope import Enveloped, Envelopes

_MOST_MAPPED = 6  # scans
_ROUGH = (
    "The wheels' range is too large to map closely, so a panel or span may read well under its true value. "
    "Give a lane, or x and y, to map a part of the deck."
)


def _row(entry: Enveloped, key: str) -> list[str]:
    worst, decimals = entry.worst[key], QUANTITIES[key][2]
    position, wheels = worst.position, entry.load_case.moving
    return [
        entry.load_case.name,
        entry.model,
        entry.shape,
        *(f"{each.maximum.value:.{decimals}f}" for each in (worst, entry.as_written[key])),
        *(f"{value:.10g}" for value in (position.shift if position else (0, 0))),
        f"{position.heading if position else wheels[0].heading:g}" if wheels else "–",
        f"{worst.maximum.part}: {place_text(worst.maximum.at)}",
    ]


def _tables(envelopes: Envelopes) -> list[Block]:
    header = [
        "Load case",
        "Model",
        "Pressure",
        "Worst",
        "As written",
        "Shift x",
        "Shift y",
        "Heading, °",
        "Where",
    ]
    return [
        Grid(header, rows, f"{title}, {unit}. Shifts and places in mm.")
        for key, (title, unit, _) in QUANTITIES.items()
        if (rows := [_row(entry, key) for entry in envelopes.entries if key in entry.worst])
    ]


def _headings(angles: Sequence[float]) -> str:
    return ", ".join(f"{angle:g}°" for angle in angles)


def _lane(lane: Lane) -> str:
    if lane.start and lane.end:
        words = "A lane from [{:g}, {:g}] to [{:g}, {:g}]".format(*lane.start, *lane.end)
    else:
        words = f"A lane along x = {lane.x:g}" if lane.y is None else f"A lane along y = {lane.y:g}"
    words += f", straying up to {lane.wander:g} mm to either side" * bool(lane.wander)
    return words + (f", at headings {_headings(lane.headings)}." if lane.headings else ".")


def _range(options: Envelope) -> list[str]:
    items = [_lane(lane) for lane in options.lanes] or ["Wherever they all fit on the plating."]
    items += [
        f"Every wheel within {axis} = {ends[0]:g} to {ends[1]:g} mm."
        for axis, ends in (("x", options.x), ("y", options.y))
        if ends
    ]
    if options.headings:
        return [*items, f"Headings {_headings(options.headings)}."]
    return items if options.lanes else [*items, "At their written heading only."]


def _maps(envelopes: Envelopes) -> list[Block]:
    scanned = envelopes.scanned
    blocks: list[Block] = []
    if len(scanned) > _MOST_MAPPED:
        by_stress = [
            sorted((e for e in scanned if key in e.worst), key=lambda e: -abs(e.worst[key].maximum.value))
            for key in QUANTITIES
        ]
        worst = {id(entry) for ranked in by_stress for entry in ranked[: _MOST_MAPPED // len(QUANTITIES)]}
        blocks.append(Paragraph(f"The worst {len(worst)} of {len(scanned)}; envelope.pvd has them all."))
        scanned = [entry for entry in scanned if id(entry) in worst]
    for entry in scanned:
        scan = entry.scan
        assert scan
        blocks += [
            Heading(f"{entry.load_case.name}: {entry.model} model, {entry.shape} pressure", 3),
            Paragraph(
                f"{len(scan.positions):,} positions were scanned, at most {scan.pitch[0]:.0f} mm apart in x "
                f"and {scan.pitch[1]:.0f} mm in y."
            ),
            *([Paragraph(_ROUGH, "warning")] if scan.rough else []),
            *(field_picture(entry, scan, key) for key in QUANTITIES if key in scan.fields),
            position_picture(entry, scan),
        ]
    return blocks


def write_envelope_report(
    path: Path, envelopes: Envelopes, warnings: Sequence[str], source: CaseSource
) -> None:
    sections: dict[str, list[Block]] = {
        "Worst wheel positions": [
            Paragraph(
                "Each value comes from an ordinary run with the load case's wheels turned to the heading and "
                "then moved by the shift. For a verdict against the criteria, use check --envelope."
            ),
            *_tables(envelopes),
            *(Paragraph(text, "warning") for text in warnings),
        ],
        "Where the wheels went": [
            Paragraph("A load case's wheels move together; its other loads stay where they are."),
            Bullets(_range(envelopes.case.envelope)),
            plan_picture(envelopes.structure, envelopes.scanned[0].load_case),
        ],
        "Maps": [
            Paragraph(
                "The maps come from the scan, which closes in on the worst position for each panel and span "
                "above a fifth of the largest; envelope.csv lists them. Check thinner plating with "
                "check --envelope."
            ),
            *_maps(envelopes),
        ],
        "Case file": case_file_section(source),
    }
    write_page(
        path,
        envelopes.case.name,
        f"Envelope of wheel positions, {date.today().isoformat()}",
        numbered(sections),
    )
