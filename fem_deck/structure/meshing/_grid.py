"""The grid of cells that the plating is meshed in, and how each cell's edges are divided.

Cells near a refinement are mapped: opposite edges are divided alike, which gives rectangles, on which
stresses are most accurate. Cells between those and the coarse far field are left to gmsh's free mesher, so
that refinement stays local.

Arrays per `axis` describe the edges that run along it: [interval along the axis, line across it].
"""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely

from fem_deck._arrays import Bools, Floats, Ints, component_labels
from fem_deck.structure.geometry import COINCIDENT, SNAP, Line, Member, Structure, bearing_lines, zone_borders
from fem_deck.structure.meshing._section_sheets import wall_ends, wall_links
from fem_deck.structure.meshing._sheets import meshed_fittings
from fem_deck.structure.meshing._sizing import Sizing, count_divisions, lower_rows, place_divisions

_SLICES = 32
_LARGEST_CELL = 650.0  # mm, unless elements are larger
_TRANSITION_GROWTH = 0.9
_OPPOSITE_RATIO = 3.0
_TENSOR_ALLOWANCE = 1.15  # a wholly mapped mesh is worth this many times the elements


@dataclass(frozen=True)
class Grid:
    lines: tuple[Floats, Floats]  # x and y of the cuts
    hard: tuple[Bools, Bools]  # cuts that the structure needs everywhere along them
    density: tuple[Floats, Floats]  # per class of edges: elements asked for in each slice
    classes: tuple[Ints, Ints]  # edges of one class are divided alike
    _divisions: dict[bytes, Floats] = field(default_factory=dict, repr=False)  # by density

    @cached_property
    def counts(self) -> list[Ints]:
        return [count_divisions(d)[c] for d, c in zip(self.density, self.classes, strict=True)]

    @property
    def cell_elements(self) -> Floats:
        """About how many elements each cell will have."""
        along_x, along_y = ((c[:, 1:] + c[:, :-1]) / 2 for c in self.counts)
        return along_x * along_y.T

    def nodes(self, axis: int, interval: int, line: int) -> Floats:
        """Coordinates along `axis` of an edge's nodes, its ends included."""
        start, end = self.lines[axis][interval : interval + 2]
        density = self.density[axis][self.classes[axis][interval, line]]
        if (key := density.tobytes()) not in self._divisions:
            self._divisions[key] = place_divisions(density)
        return (start + (end - start) * self._divisions[key]).round(6)

    def index(self, axis: int, coordinate: float) -> int:
        """Of the cut at `coordinate`, or the first one after it."""
        return int(np.searchsorted(self.lines[axis], coordinate - COINCIDENT))


def flange_crossings(structure: Structure) -> dict[Member, list[float]]:
    """For each flanged member, where along it its flange meets another web, a flange or a bracket."""
    found = {}
    for axis in (0, 1):
        others = [w for w in structure.webs if w.axis != axis]
        position, start, end, depth = np.reshape(
            [(w.position, w.start, w.end, w.depth) for w in others], (-1, 4)
        ).T
        tapered = {k: w for k, w in enumerate(others) if isinstance(w, Member) and w.shape.foot}
        for member in structure.members:
            if member.axis == axis and member.profile.flange_width:
                low, high = np.add(member.position, member.flange)
                depth[list(tapered)] = [each.depth_at(member.position) for each in tapered.values()]
                own = member.depth_at(position)
                meets = (depth >= own) & (own > 0) & (start < high) & (end > low)
                meets &= (position >= member.start - COINCIDENT) & (position <= member.end + COINCIDENT)
                found[member] = position[meets].tolist() + [s.position for s in member.stiffeners if s.welded]
    return found


def _cuts(
    structure: Structure, lines: list[Line], axis: int, tips: list[float], largest: float
) -> tuple[Floats, Bools]:
    low, high = structure.plating.bounds[axis::2]
    hard = [line.position for line in lines if line.axis != axis] + [at[axis] for at in structure.held_points]
    ends = np.array(
        [
            (a, *line.point(a + step))
            for line in lines
            if line.axis == axis
            for a, step in ((line.start, -SNAP), (line.end, SNAP))
        ]
    ).reshape(-1, 3)
    # An end needs a cut unless the plating ends there too.
    hard += list(ends[shapely.dwithin(structure.plating, shapely.points(ends[:, 1:]), COINCIDENT), 0])
    soft = [low, high, *tips]
    for ring in shapely.get_rings(shapely.get_parts(structure.plating)):
        values = shapely.get_coordinates(ring)[:, axis]
        soft += list(values[1:][np.diff(values) == 0])
    needed = np.unique(np.clip(hard + soft, low, high).round(6))
    parts = np.ceil(np.diff(needed) / largest - 1e-9).astype(int)
    runs = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(needed, needed[1:], parts, strict=False)]
    cuts = np.concatenate([*runs, needed[-1:]]).round(6)
    return cuts, np.isin(cuts, np.round(hard, 6))


def _areas(lines: tuple[Floats, Floats], axis: int, cells: bool) -> Floats:
    """Bounding boxes of the edges along `axis`, or of the cells, indexed the same way."""
    along, across = lines[axis], lines[1 - axis]
    low, high = (across[:-1], across[1:]) if cells else (across, across)
    boxes = np.empty((len(along) - 1, len(low), 4))
    boxes[..., axis], boxes[..., axis + 2] = along[:-1, None], along[1:, None]
    boxes[..., 1 - axis], boxes[..., 3 - axis] = low, high
    return boxes


def _profiles(lines: tuple[Floats, Floats], sizing: Sizing, axis: int, cells: bool) -> Floats:
    areas = _areas(lines, axis, cells)
    return sizing.profiles(areas.reshape(-1, 4), axis, _SLICES).reshape(*areas.shape[:2], _SLICES)


def _share_sizes(edges: Floats, cells: Floats, mapped: Bools, links: Ints) -> tuple[Floats, Ints]:
    """Join opposite edges of mapped cells, and linked edges, into classes with their finest sizes."""
    ids = np.arange(edges[..., 0].size).reshape(edges.shape[:2])
    pairs = np.hstack([[ids[:, :-1][mapped], ids[:, 1:][mapped]], links])
    classes = component_labels(ids.size, *pairs)
    sizes = np.full((classes.max() + 1, _SLICES), np.inf)
    lower_rows(sizes, classes, edges.reshape(-1, _SLICES))
    lower_rows(sizes, classes[ids[:, :-1][mapped]], cells[mapped])
    return sizes, classes.reshape(ids.shape)


def _eased(edges: list[Floats], lines: tuple[Floats, Floats]) -> list[Floats]:
    """Let edges that leave a finely divided corner start fine too, and keep opposite edges in proportion."""
    at_corners = []
    for sizes in edges:
        padded = np.pad(sizes[..., [0, -1]], ((1, 1), (0, 0), (0, 0)), constant_values=np.inf)
        at_corners.append(np.minimum(padded[:-1, :, 1], padded[1:, :, 0]))
    eased = []
    for axis in (0, 1):
        padded = np.pad(edges[axis], ((0, 0), (1, 1), (0, 0)), mode="edge")
        opposite = _OPPOSITE_RATIO * np.minimum(padded[:, :-2], padded[:, 2:])
        corner = np.minimum(at_corners[axis], at_corners[1 - axis].T * 1.5)
        run = _TRANSITION_GROWTH * np.diff(lines[axis])[:, None, None] * (np.arange(_SLICES) + 0.5) / _SLICES
        from_corners = np.minimum(corner[:-1, :, None] + run, corner[1:, :, None] + run[..., ::-1])
        eased.append(np.minimum(edges[axis], np.minimum(opposite, from_corners)))
    return eased


def _flange_links(lines: tuple[Floats, Floats], crossings: dict[Member, list[float]], axis: int) -> Ints:
    """A flange has one set of nodes across it, so the webs that it passes through are divided alike there."""
    links: list[tuple[int, int]] = []
    for member, positions in crossings.items():
        if member.axis != axis:
            first, last = np.searchsorted(lines[axis], np.add(member.position, member.flange) - COINCIDENT)
            on = np.searchsorted(lines[1 - axis], np.array(positions) - COINCIDENT)
            for interval in range(first, min(last, len(lines[axis]) - 1)):
                links += [
                    (interval * len(lines[1 - axis]) + on[0], interval * len(lines[1 - axis]) + j)
                    for j in on[1:]
                ]
    return np.array(links, dtype=int).reshape(-1, 2).T


@lru_cache(maxsize=1)  # a model's size is estimated before it is built, and beams serve two models
def build_grid(structure: Structure, sizing: Sizing, shell_members: bool) -> Grid:
    crossings = flange_crossings(structure) if shell_members else {}
    tips = [
        [m.position + side for m, at in crossings.items() if at and m.axis != axis for side in m.flange]
        + wall_ends(structure, axis)
        for axis in (0, 1)
    ]
    largest = max(_LARGEST_CELL, sizing.coarse)
    parts = bearing_lines(structure) + zone_borders(structure)
    parts += [each.line for each in meshed_fittings(structure, shell_members)]
    parts += [
        Line(m.name, m.axis, m.position, *ends)
        for m in structure.members
        for ends in pairwise(m.shape.stations)
    ]
    (xs, hard_x), (ys, hard_y) = (_cuts(structure, parts, axis, tips[axis], largest) for axis in (0, 1))
    lines = xs, ys
    edges = [_profiles(lines, sizing, axis, cells=False) for axis in (0, 1)]
    cells = [_profiles(lines, sizing, axis, cells=True) for axis in (0, 1)]
    links = [np.hstack([_flange_links(lines, crossings, a), wall_links(structure, lines, a)]) for a in (0, 1)]

    def divide(sizes: list[Floats], mapped: list[Bools]) -> tuple[Grid, list[Floats]]:
        densities, classes, shared = [], [], []
        for axis in (0, 1):
            least, of_edge = _share_sizes(sizes[axis], cells[axis], mapped[axis], links[axis])
            lengths = np.empty(len(least))
            lengths[of_edge] = np.diff(lines[axis])[:, None]
            densities.append(lengths[:, None] / _SLICES / least)
            classes.append(of_edge)
            shared.append(least[of_edge])
        return Grid(lines, (hard_x, hard_y), (densities[0], densities[1]), (classes[0], classes[1])), shared

    near = _near_refinement(lines, sizing)
    # A cell thinner than its elements has no room for a transition.
    thin = [
        np.diff(lines[1 - a]) < 0.7 * np.minimum(cells[a].min(axis=2), np.diff(lines[a])[:, None])
        for a in (0, 1)
    ]
    mapped = [near | thin[0], near.T | thin[1]]
    local, _ = divide(_eased(divide(edges, mapped)[1], lines), mapped)
    tensor, _ = divide(edges, [np.ones_like(each) for each in mapped])
    return tensor if tensor.cell_elements.sum() <= _TENSOR_ALLOWANCE * local.cell_elements.sum() else local


def _near_refinement(lines: tuple[Floats, Floats], sizing: Sizing) -> Bools:
    cells = _areas(lines, 0, cells=True)
    size = sizing.sizes.min(axis=1, initial=np.inf)
    # A point that is refined one way only serves a member, and needs no regular plating round it.
    for_member = (sizing.boxes[:, :2] == sizing.boxes[:, 2:]).all(axis=1) & np.isinf(sizing.sizes).any(axis=1)
    small = size < min(sizing.coarse, sizing.regular)
    halo = (sizing.boxes + size[:, None] * (-1, -1, 1, 1))[small & ~for_member]
    near = np.zeros(cells.shape[:2], dtype=bool)
    near.flat[shapely.STRtree(shapely.box(*halo.T)).query(shapely.box(*cells.reshape(-1, 4).T))[0]] = True
    return near
