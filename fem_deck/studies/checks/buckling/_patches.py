"""Webs under a wheel or pad, and over a pillar or another support: crushing and patch buckling."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy.sparse import csr_array

from fem_deck import rules
from fem_deck._arrays import Floats, Ints
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import SNAP, Member, Prop, Seat
from fem_deck.studies.checks.buckling._layout import Layout, Patches
from fem_deck.studies.checks.buckling._rule_gauge import Arguments, RuleGauge, Units, times
from fem_deck.studies.checks.buckling._spans import material_table
from fem_deck.studies.checks.buckling._webs import Strips, web_cuts
from fem_deck.studies.criteria import PLATE_BUCKLING


def _carried(aside: Floats, reach: Floats) -> Floats:
    """A web's share of a load, as the end of a clamped strip `reach` long, integrated out to `aside`."""
    x = (np.abs(aside) / reach).clip(0, 1)
    return np.sign(aside) * reach * (x - x**3 + x**4 / 2)


class _Tops:
    """The webs between their stiffeners, as the wheels and pads above them load them."""

    def __init__(self, layout: Layout, span: Ints, start: Floats, end: Floats) -> None:
        spans = layout.spans
        self._axis, self._position, self._start, self._end = (
            spans.axis[span],
            spans.position[span],
            start,
            end,
        )
        self._reach, self._left = spans.breadths[span], _left_by_openings(layout, span, start, end)
        # What stands beside a member on a mirror stands on its other side too.
        self._share = np.array([each.share for each in layout.model.structure.members])[spans.member[span]]
        self._share /= spans.slant[span]  # a leaning wall takes more than the vertical force
        corners = (
            spans.points(span, along, side * self._reach[:, k])
            for k, (along, side) in enumerate([(start, -1), (end, 1)])
        )
        self._tree = shapely.STRtree(shapely.box(*np.hstack(list(corners)).T))
        self._bounds = np.reshape(layout.model.structure.plating.bounds, (2, 2))

    def __call__(self, states: Floats, load_cases: Sequence[LoadCase], some: Ints) -> Arguments:
        """Patches side by side, as twin tyres are, count together. The most intense group is taken."""
        patches = Patches.of(load_cases)
        patch, web = patches.on(self._tree)
        axis, box, row = self._axis[web], patches.box[patch], patches.row[patch]
        pair = np.arange(len(patch))
        low, high = box[pair, axis], box[pair, axis + 2]
        near, far = (
            box[pair, k - axis].clip(*self._bounds[:, 1 - axis]) - self._position[web] for k in (1, 3)
        )
        taken = [_carried(each, self._reach[web, (each > 0).astype(int)]) for each in (near, far)]
        force = (
            patches.force[patch]
            * (taken[1] - taken[0])
            / (box[pair, 3 - axis] - box[pair, 1 - axis])
            / self._share[web]
        )
        inside = np.minimum(high, self._end[web]) - np.maximum(low, self._start[web])
        # A patch on a stiffener or a crossing bears on the web to either side of it.
        force = force.clip(0) * np.minimum(2 * inside / (high - low), 1)
        slot = row * len(self._axis) + web
        same = csr_array(
            (np.ones(len(pair)), (pair, slot)), shape=(len(pair), len(load_cases) * len(self._axis))
        )
        one, other = (same @ same.T).nonzero()
        overlap = (np.minimum(high[one], high[other]) - np.maximum(low[one], low[other])).clip(0)
        total = np.bincount(one, force[other] * overlap / (high - low)[other], len(pair))
        order = np.argsort(total / np.sqrt(high - low), kind="stable")
        found, length = np.zeros((2, len(load_cases), len(self._axis)))
        found[row[order], web[order]], length[row[order], web[order]] = total[order], (high - low)[order]
        return {"force": found[:, some] / self._left[some], "bearing_length": length[:, some]}


def _left_by_openings(layout: Layout, span: Ints, start: Floats, end: Floats) -> Floats:
    """[assumed] A web resists a patch load in proportion to the height that its openings leave it."""
    left = np.ones(len(span))
    for row, member in layout.spans.shaped(span):
        holes = (each for each in member.shape.holes if each.start < end[row] and each.end > start[row])
        left[row] = 1 - max((each.height / float(member.height_at(each.along)) for each in holes), default=0)
    return left


def _web_table(layout: Layout, span: Ints) -> Arguments:
    spans = layout.spans
    table = material_table(layout.materials, spans.material[span])
    del table["poisson_ratio"]
    height = spans.profile["web_height"][span] * spans.slant[span]
    return table | {"web_height": height, "web_thickness": spans.profile["web_thickness"][span]}


def webs_under_patches(layout: Layout, strips: Strips) -> Iterator[RuleGauge]:
    """The plating is the loaded flange, as broad as the panels beside the web allow."""
    spans = layout.spans
    webs = strips.only(np.unique(np.column_stack([strips.span, strips.start]), axis=0, return_index=True)[1])
    span, strengths = webs.span, material_table(layout.materials, layout.panel_material)["yield_stress"]
    fixed = _web_table(layout, span) | {
        "flange_width": spans.breadths[span].mean(axis=1) * spans.has_plating[span].mean(axis=1),
        "flange_thickness": spans.plate_thickness[span],
        "flange_yield_stress": strengths[spans.beside[span]].min(axis=1),
        "stiffener_spacing": webs.length,
    }
    places = np.pad(spans.points(span, (webs.start + webs.end) / 2), ((0, 0), (0, 1)))
    units = Units(
        layout.span_item[span], spans.material[span], places, fixed, [layout.references.nothing(len(span))]
    )
    loading = _Tops(layout, span, webs.start, webs.end)
    yield RuleGauge.of(PLATE_BUCKLING, "Web under a wheel or pad", units, loading, rules.patch_loading)


def _seat_row(member: Member, seat: Seat) -> tuple[float, float, float]:
    """The bearing's length without its spread, the stiffeners' spacing, and the way to an open end."""
    cuts, middle = web_cuts(member, member.start, member.end), (seat.start + seat.end) / 2
    after = min(max(int(np.searchsorted(cuts, middle)), 1), len(cuts) - 1)
    spread = member.profile.flange_thickness
    to_ends = [
        gap + spread * (gap > 0) if tip in cuts[after - 1 : after + 1] else math.inf
        for gap, tip in ((seat.start - member.start, member.start), (member.end - seat.end, member.end))
    ]
    length = seat.end - seat.start - spread * sum(gap > 0 for gap in to_ends)
    return max(length, 0.0), cuts[after] - cuts[after - 1], min(to_ends)


def _open_seats(layout: Layout) -> Iterator[tuple[int, Prop, Seat]]:
    structure = layout.model.structure
    for index, prop in enumerate(structure.props, len(structure.supports)):
        if not prop.stiffened:
            yield from ((index, prop, seat) for seat in prop.seats if seat.web < len(structure.members))


def webs_over_supports(layout: Layout) -> Iterator[RuleGauge]:
    """Each seat is tried as a web that shears the force away, and near its member's end as an open end."""
    spans, members = layout.spans, layout.model.structure.members
    rows = []
    for support, prop, seat in _open_seats(layout):
        member, middle = members[seat.web], (seat.start + seat.end) / 2
        span = int(np.flatnonzero((spans.member == seat.web) & (spans.end >= middle - SNAP))[0])
        length, spacing, to_end = _seat_row(member, seat)
        end_is_open = (
            to_end < member.depth
            and not spans.runs_on[span, int(member.end - middle < middle - member.start)]
        )
        images = 2 if to_end == 0 and not end_is_open else 1  # half of the seat lies beyond a mirror
        share = images * seat.area / sum(each.area for each in prop.seats) / member.share
        share *= member.profile.slant
        for open_end in {False, end_is_open}:
            rows.append(
                (
                    span,
                    support,
                    open_end,
                    share,
                    images * length,
                    images * spacing,
                    to_end if open_end else 0,
                    middle,
                )
            )
    if not rows:
        return
    table = np.array(rows, dtype=float)
    (own, supports, open_ends), (shares, lengths, spacings, to_ends, along) = (
        table[:, :3].T.astype(int),
        table[:, 3:].T,
    )
    flat = spans.profile["flange_width"][own] == 0
    fixed = _web_table(layout, own) | {
        # A flat bar's own edge stands in for its flange.
        **{
            key: np.where(flat, spans.profile["web_thickness"][own], spans.profile[key][own])
            for key in ("flange_width", "flange_thickness")
        },
        "bearing_length": lengths,
        "stiffener_spacing": spacings,
        "load_type": np.where(open_ends, "c", "a"),
        "end_distance": to_ends,
    }
    places = np.column_stack(
        [
            spans.points(own, along),
            [-members[k].depth_at(at) for k, at in zip(spans.member[own], along, strict=True)],
        ]
    )
    reach = lengths / 2 + fixed["web_height"]
    shares /= _left_by_openings(layout, own, along - reach, along + reach)
    force = times(shares, layout.references.reaction(supports))
    units = Units(layout.span_item[own], spans.material[own], places, fixed, [force])
    yield RuleGauge.of(
        PLATE_BUCKLING,
        "Web over a support",
        units,
        lambda states, *_: {"force": states[..., 0]},
        rules.patch_loading,
    )
