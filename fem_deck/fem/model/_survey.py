"""Solves for many moving loads: in single precision, and only in the part of the deck that is asked for.

That is several times as fast, and close enough to tell where a load does most. No verdict rests on it.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.sparse import csc_array, hstack

from fem_deck._arrays import Bools, Floats
from fem_deck._memory import mapping_is_limited, memory_at_hand, require_memory
from fem_deck.fem.model._model import Model
from fem_deck.fem.model._recovery import Places, Recovery
from fem_deck.fem.model._response import Response
from fem_deck.fem.solver import side_by_side

T = TypeVar("T")
U = TypeVar("U")

_WORTH_A_WINDOW = 0.7  # of the elements
_UNKNOWNS_AT_ONCE = 2.5e7  # times the cases
_CASES_AT_ONCE = 8, 64
_BYTES_ONCE, _BYTES_A_CASE = 250, 25  # per unknown
_IF_NOT_LINEAR = 4  # times the memory of a case


class Window(NamedTuple):
    """A part of the model. Outside it, a response has no meaning."""

    recovery: Recovery
    freedoms: Bools
    bounds: Floats  # in plan
    share: float  # of the elements
    known: Response  # one case, which is NaN outside


class Survey:
    """The `standing` loads and the hull-girder stress act with every other load.

    A model that is not linear is solved whole and exactly.
    """

    def __init__(self, model: Model, standing: csc_array, hull_girder: float) -> None:
        self.model, self._standing, self._hull_girder = model, standing, hull_girder
        self._system, self._recovery = model.system, model.recovery
        self._most = self._cases_that_fit()
        self._at_rest: tuple[Floats, Response] | None = None
        if model.linear and standing.nnz:
            motion = self._system.rough_motion(model.on_structure(standing), None)
            # With no motion, this is only what the loads put into a response by themselves.
            self._at_rest = motion, self._response(0 * motion, standing, self._recovery, 0)

    def _cases_that_fit(self) -> int | None:
        """Under a limit on mapped memory, which even a window's untouched rows count against."""
        unknowns = self._system.unknowns
        once, each = _BYTES_ONCE * unknowns, _BYTES_A_CASE * unknowns * self._weight
        require_memory(once + 2 * each, "the search for the worst positions", unknowns)
        return max((memory_at_hand() - once) // each, 1) if mapping_is_limited() else None

    @property
    def _weight(self) -> int:
        return 1 if self.model.linear else _IF_NOT_LINEAR

    def _response(self, motion: Floats, loads: csc_array, recovery: Recovery, hull_girder: float) -> Response:
        solved = self._system.borne(motion, self.model.on_structure(loads))
        return self.model.response(solved, recovery(solved.motion), loads, hull_girder)

    @property
    def has_windows(self) -> bool:
        return self.model.linear and self.model.has_shells

    def window(self, boxes: Floats) -> Window | None:
        """Round `boxes` in plan. None stands for the whole, where that is little more."""
        model, sides = self.model, self.model.sides
        quads, lines = (model.in_plan[on].touching(boxes) for on in ("quads", "lines"))
        if not self.has_windows or quads.mean() > _WORTH_A_WINDOW:
            return None
        places = Places(np.zeros(len(sides.node), dtype=bool), quads[model.hot_spots.quad], lines)
        places.sides[sides.of_quad[quads]] = True
        recovery, nodes = self._recovery.only(places, self._system.nodes)

        def unless(known: Bools, *more: int) -> Floats:
            marks = np.where(known, 0, np.nan).astype(np.float32).reshape(-1, *[1] * (len(more) + 1))
            return np.broadcast_to(marks, (len(known), *more, 1))

        nothing = csc_array(self._standing.shape)
        known = model.response(
            self._system.borne(unless(nodes, 6).reshape(-1, 1), nothing),
            (unless(places.sides, 6), unless(places.squares, 6), unless(lines, 3, 6)),
            nothing,
        )
        places_known = model.mesh.points[sides.node[places.sides], :2]
        bounds = np.concatenate([places_known.min(axis=0), places_known.max(axis=0)])
        return Window(recovery, np.repeat(nodes, 6), bounds, float(quads.mean()), known)

    def at_once(self, window: Window | None) -> int:
        """How many cases to `solve` together."""
        unknowns = self._system.unknowns * (window.share if window else 1) * self._weight
        cases = int(np.clip(_UNKNOWNS_AT_ONCE / max(unknowns, 1), *_CASES_AT_ONCE))
        return min(cases, self._most or cases)

    def solve(self, moving: csc_array, window: Window | None = None) -> Response:
        if not self.model.linear:
            return self.model.solve(
                moving + hstack([self._standing] * moving.shape[1], "csc"), self._hull_girder
            )
        motion = self._system.rough_motion(self.model.on_structure(moving), window and window.freedoms)
        if self._at_rest:
            rows = np.flatnonzero(window.freedoms) if window else slice(None)
            motion[rows] += self._at_rest[0][rows]
        response = self._response(
            motion, moving, window.recovery if window else self._recovery, self._hull_girder
        )
        if self._at_rest:
            for name in ("pressure", "applied", "reaction", "at_member_ends"):
                getattr(response, name)[...] += getattr(self._at_rest[1], name)
        return response

    def each(self, work: Callable[[T], U], jobs: Iterable[T]) -> Iterator[U]:
        """In their order. `work` may call `solve`, on as many threads as the solver allows."""
        # A thread that runs into a limit on mapped memory can end the process without a word.
        shared = self.model.linear and self._system.factors.for_threads and self._most is None
        return side_by_side(work, jobs) if shared else map(work, jobs)
