"""Puts a load on a region and takes it off again, by Newton's method in automatic steps."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats
from fem_deck.fem.nonlinear._plasticity import Yielding
from fem_deck.fem.nonlinear._region import Loading, Region
from fem_deck.fem.nonlinear._shells import Strained
from fem_deck.fem.solver import Solver

STEEPEST = 0.35  # radians; beyond it the strains of moderate rotations no longer hold
_LONGEST_STEP, _SHORTEST_STEP, _UNLOADING_STEP = 0.2, 0.002, 0.5  # of the whole load
_TOLERANCE = 1e-8  # the residual's energy, over the work of the load
_NEAR = 2e-4  # likewise: the tangent there stands for that of the equilibrium
_MOST_FACTORISATIONS, _FEW_FACTORISATIONS = 12, 3  # in one step
_MOST_UPDATES = 6  # of one factorisation, which costs about as much as they do
_SLACK = 0.6  # of the energy's first slope along a line search


class State(NamedTuple):
    """An equilibrium."""

    factor: float  # of the whole load
    own: Floats  # the region's unknowns
    yielding: Yielding


class Path(NamedTuple):
    """Only converged states are in it. Motions are of the whole mesh, as (nodes, 6)."""

    factors: Floats  # of each state in turn, from rest
    displacements: Floats  # (states, nodes, 3)
    linear: Floats  # the motion that linear theory gives under the whole load
    loaded: Floats  # under the greatest load that was carried
    left: Floats | None  # None unless the whole load went on and came off
    plastic_strain: Floats  # of each quad: the greatest equivalent one
    stress_left: Floats  # likewise: von Mises, in the last state
    failure: str  # why the path ends early, if it does

    @property
    def carried(self) -> float:
        return float(self.factors.max())


class _Inverse:
    """Of the tangent: its factors at one state, with BFGS updates from the moves since."""

    def __init__(self, solve: Solver) -> None:
        self._solve = solve
        self.updates, self._pairs = 0, list[tuple[Floats, Floats, float]]()

    def learn(self, move: Floats, resistance: Floats) -> None:
        self.updates += 1
        if (work := float(move @ resistance)) > 0:
            self._pairs.append((move, resistance, work))

    def __call__(self, forces: Floats) -> Floats:
        shares = []
        for move, resistance, work in reversed(self._pairs):
            shares.append(move @ forces / work)
            forces = forces - shares[-1] * resistance
        motion = self._solve(forces)
        for move, resistance, work in self._pairs:
            motion = motion + (shares.pop() - resistance @ motion / work) * move
        return motion


class _Stepper:
    def __init__(self, region: Region, loading: Loading) -> None:
        self.region, self.loading = region, loading
        self.work = float(loading.linear @ loading.forces)
        self.rate = loading.linear  # a guess at the motion per unit of the factor
        self.solve, self.failure = region.elastic_solver, ""

    def _search(
        self, own: Floats, direction: Floats, slope: float, factor: float, before: Yielding
    ) -> tuple[Floats, Floats, Strained]:
        """Goes along `direction`, but not far past the least energy: a hinge that unloads is much stiffer."""
        (near, at_near), (far, at_far), length = (0.0, slope), (1.0, 0.0), 1.0
        for _ in range(12):
            moved = own + length * direction
            residual, strained = self.region.residual(moved, self.loading, factor, before)
            here = float(direction @ residual)
            if abs(here) <= _SLACK * slope or (here > 0 and length == 1):
                break
            if here > 0:
                near, at_near = length, here
            else:
                far, at_far = length, here
            length = near + (far - near) * float(np.clip(at_near / (at_near - at_far), 0.2, 0.8))
        return moved, residual, strained

    def _balance(self, start: State, factor: float, guess: Floats) -> tuple[State, int] | None:
        """A stable equilibrium under `factor` times the load, and the factorisations that it took.

        Those cost most, so the last step's serves until the state is near enough to judge its stability.
        """
        own, region, inverse = guess, self.region, _Inverse(self.solve)
        residual, strained = region.residual(own, self.loading, factor, start.yielding)
        stable, judged, factorisations = True, False, 0
        while factorisations < _MOST_FACTORISATIONS:
            direction = inverse(residual)
            near = direction @ residual <= _NEAR * self.work
            if not stable or inverse.updates == _MOST_UPDATES or (near and not judged):
                solve, stable = region.solver(strained)
                inverse, judged, factorisations = _Inverse(solve), bool(near), factorisations + 1
                direction = inverse(residual)
            energy = float(direction @ residual)
            if judged and energy <= _TOLERANCE * self.work:
                if not stable:
                    break
                self.solve = solve
                return State(factor, own, strained.resultants.yielding), factorisations
            if not np.isfinite(energy):
                break
            moved, left, strained = self._search(own, direction, energy, factor, start.yielding)
            if region.steepest(moved) > 2 * STEEPEST:  # a mechanism is running away
                break
            inverse.learn(moved - own, residual - left)
            own, residual, judged = moved, left, judged and energy <= _NEAR * self.work
        return None

    def walk(self, state: State, end: float, first: float, longest: float) -> Iterator[State]:
        """Equilibria on the way to the factor `end`."""
        step = first
        while state.factor != end:
            left = end - state.factor
            factor = (
                end if abs(left) <= 1.01 * step else state.factor + left / np.ceil(abs(left) / step - 0.01)
            )
            step = abs(factor - state.factor)
            found = self._balance(state, factor, state.own + (factor - state.factor) * self.rate)
            steep = found is not None and self.region.steepest(found[0].own) > STEEPEST
            if found is None or steep:
                if step <= _SHORTEST_STEP * (5 if steep else 1):
                    self.failure = (
                        f"the steel turns by more than {STEEPEST:g} radians, which counts as collapse"
                        if steep
                        else "no stable equilibrium was found"
                    )
                    return
                step = longest = step / 2.5
                continue
            self.rate, state = (found[0].own - state.own) / (factor - state.factor), found[0]
            if found[1] <= _FEW_FACTORISATIONS:
                longest = max(longest, min(1.5 * longest, _LONGEST_STEP))
            step = longest
            yield state


def load_and_unload(
    region: Region, loading: Loading, first_yield: float, progress: Callable[[float], None] = lambda _: None
) -> Path:
    """`first_yield` is about the share of the load that is elastic. `progress` is told each factor."""
    stepper = _Stepper(region, loading)
    states = [State(0.0, np.zeros(region.unknowns), region.unyielded(loading))]

    def follow(end: float, first: float, longest: float) -> None:
        for state in stepper.walk(states[-1], end, first, longest):
            states[-1] = states[-1]._replace(yielding=state.yielding)  # only the last is needed
            states.append(state)
            progress(state.factor)

    longest = _LONGEST_STEP if first_yield < 1 else 0.5
    # Elastic steel remembers no path, so the first step can reach one step's length beyond yield.
    later = np.ceil((1 - first_yield) / longest).clip(1)
    first = float(np.clip(first_yield + (1 - first_yield) / later, 0.02, min(2 * first_yield, 0.5) + 0.02))
    follow(first, first, longest)
    if not stepper.failure:
        follow(1.0, min(longest, 2 * first), longest)
    top = len(states) - 1
    if not stepper.failure and states[top].yielding.equivalent.any():
        stepper.solve, stepper.rate = region.elastic_solver, 0 * loading.linear  # steel unloads elastically
        follow(0.0, _UNLOADING_STEP, _UNLOADING_STEP)
        stepper.failure += " while the load came off" * bool(stepper.failure)
    elif not stepper.failure:
        states.append(states[0])
    motions = [region.motion(state.own, loading, state.factor) for state in states]
    last, (plastic, stress) = states[-1], np.zeros((2, len(region.inside)))
    strains = region.residual(last.own, loading, last.factor, last.yielding)[1].strains
    plastic[region.inside] = last.yielding.equivalent.reshape(region.inside.sum(), -1).max(axis=1)
    stress[region.inside] = (
        region.shells.sections.largest_stress(strains, last.yielding).reshape(-1, 4).max(axis=1)
    )
    return Path(
        np.array([state.factor for state in states]),
        np.array(motions)[..., :3].copy(),
        region.motion(loading.linear, loading, 1.0),
        motions[top],
        None if stepper.failure else motions[-1],
        plastic,
        stress,
        stepper.failure,
    )
