"""Maps of an envelope: each maximum over the deck, and against the wheels' position."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from fem_deck.output.page import Picture, picture, plot_style
from fem_deck.output.paraview import shell_surface
from fem_deck.output.plans import (
    INK,
    LOAD_COLOUR,
    draw_along_members,
    draw_colour_bar,
    draw_contour,
    draw_structure,
    mark_maximum,
    plan_axes,
    stress_scale,
)
from fem_deck.studies.analysis import DEFLECTION, MEMBER_STRESS, PLATE_STRESS
from fem_deck.studies.envelope import Enveloped, Scan

QUANTITIES = {
    PLATE_STRESS: ("Plate stress", "MPa", 1),
    MEMBER_STRESS: ("Member stress", "MPa", 1),
    DEFLECTION: ("Deflection", "mm", 3),
}
"""Title, unit and decimals."""


@plot_style
def field_picture(entry: Enveloped, scan: Scan, key: str) -> Picture:
    model, field, worst = scan.model, scan.fields[key], entry.worst[key]
    along_members, one_part = key == MEMBER_STRESS or not model.has_shells, len(field.worst_of_parts()) == 1
    values = field.largest if one_part else field.by_part
    (title, unit, decimals), top = QUANTITIES[key], abs(worst.maximum.value)
    scale = stress_scale(f"{title}, {unit}", max(top, values.max()))
    figure, axes = plan_axes(model.structure.plating.bounds)
    draw_structure(axes, model.structure)
    draw_colour_bar(axes, scale)
    if along_members:
        width = float(np.clip(150 / len(model.structure.members), 1.0, 3.5))
        draw_along_members(axes, model.mesh, values.reshape(-1, 3), scale, width)
    else:
        plating = shell_surface(model, "plate")
        draw_contour(axes, plating.points[:, :2], plating.cells, values[: len(plating.points)], scale)
    wheels = (worst.position.load_case if worst.position else entry.load_case).moving
    # A track is in outline, as it would hide the map.
    faces, edges = zip(*(("none", INK) if wheel.moves else (INK, "white") for wheel in wheels), strict=True)
    axes.add_collection(
        PolyCollection([wheel.corners() for wheel in wheels], fc=faces, ec=edges, lw=0.8, zorder=5)
    )
    mark_maximum(axes, worst.maximum.at[:2], f"max {top:.{decimals}f} {unit}")
    where = "at each point" if one_part else f"in each {'span' if along_members else 'panel'}"
    return picture(
        figure,
        f"{title}: the largest {where} over all positions, with the wheels (black) where they "
        f"govern. The scan's mesh gives at most {values.max():.{decimals}f} {unit}; the label is the "
        "confirmed value.",
    )


@plot_style
def position_picture(entry: Enveloped, scan: Scan) -> Picture:
    keys = [key for key in QUANTITIES if key in scan.fields]
    lattice = scan.positions[: scan.on_lattice]
    shifts = np.array([position.shift for position in lattice])
    headings = np.array([position.heading for position in lattice])
    moving = [axis for axis in (0, 1) if np.ptp(shifts[:, axis]) > 1] or [0]
    figure = Figure(figsize=(7.6, 0.4 + 1.5 * len(keys)), layout="constrained")
    rows = figure.subplots(
        len(keys), len(moving), sharex="col", sharey="row", squeeze=False, width_ratios=[2, 1][: len(moving)]
    )
    for key, row in zip(keys, rows, strict=True):
        (title, unit, _), worst = QUANTITIES[key], entry.worst[key]
        row[0].set_ylabel(f"{title}, {unit}")
        for axis, axes in zip(moving, row, strict=True):
            for heading in dict.fromkeys(headings.tolist()):
                its = headings == heading
                along, station = np.unique(shifts[its, axis].round(), return_inverse=True)
                largest = np.zeros(len(along))
                np.maximum.at(largest, station, scan.fields[key].by_position[: len(lattice)][its])
                axes.plot(along, largest, ".-", lw=0.8, ms=2.5, label=f"heading {heading:g}°")
            at = worst.position.shift[axis] if worst.position else 0
            axes.plot(at, abs(worst.maximum.value), "*", color=LOAD_COLOUR, ms=9, label="confirmed")
            axes.grid(alpha=0.3)
            axes.margins(y=0.12)
    for axis, axes in zip(moving, rows[-1], strict=True):
        axes.set_xlabel(f"Shift in {'xy'[axis]}, mm")
    figure.legend(*rows[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    other = ", whatever the shift the other way" * (len(moving) > 1)
    return picture(
        figure, f"The scan's largest value anywhere on the deck, against the wheels' shift{other}."
    )
