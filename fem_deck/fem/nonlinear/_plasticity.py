"""Von Mises plasticity in plane stress with isotropic hardening, in layers through a shell's thickness.

Strains are (εx + εy, εx − εy, γ), and stresses ((σx + σy)/2, (σx − σy)/2, τ). In those terms both the elastic
law and the yield condition are diagonal, so the return to the yield surface has one unknown.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fem_deck._arrays import Floats, Ints
from fem_deck.case.deck import Hardening


def _levels(count: int) -> tuple[Floats, Floats]:
    """Lobatto's rule of `count` points on each half of a unit thickness.

    It is exact for an elastic and for a fully plastic section, and crowds at the faces, where yield starts.
    """
    legendre = np.polynomial.Legendre.basis(count - 1)
    points = np.concatenate([[-1], legendre.deriv().roots(), [1]])
    weights = 0.5 / (count * (count - 1) * legendre(points) ** 2)
    return np.append(points[:-1] - 1, points + 1) / 4, np.concatenate(
        [weights[:-1], [2 * weights[0]], weights[1:]]
    )


_LEVELS, _WEIGHTS = _levels(9)
_MOMENTS = _WEIGHTS * _LEVELS ** np.arange(3)[:, None]
_MISES = np.array([1.0, 3, 3])[:, None]
_ON_SURFACE = 1e-9  # of the yield stress
_LEAST_HARDENING = 1e-6  # of the shear modulus, in the tangent only: without any, a hinge makes it singular
_CURVE_PITCH = 1000.0  # of plastic strain


class Yielding(NamedTuple):
    """What the material remembers, at each level of each section."""

    strain: Floats  # (3, sections, levels)
    equivalent: Floats  # (sections, levels)
    gain: Floats  # (sections,): a factor on the hardening curve, which stays as it is


class Resultants(NamedTuple):
    forces: Floats  # (sections, 6): membrane forces, then moments
    tangent: Floats  # (sections, 6, 6)
    yielding: Yielding


class _Curves:
    """Several hardening curves laid end to end, so that one search serves them all."""

    def __init__(self, curves: Sequence[Hardening]) -> None:
        self._starts = np.concatenate([_CURVE_PITCH * i + np.array(c.strains) for i, c in enumerate(curves)])
        self._slopes = np.concatenate([[*np.diff(c.stresses) / np.diff(c.strains), c.slope] for c in curves])
        strains, stresses = np.hstack([[c.strains, c.stresses] for c in curves])
        self._intercepts = stresses - self._slopes * strains

    def __call__(self, curve: Ints, strain: Floats, gain: Floats | float = 1.0) -> tuple[Floats, Floats]:
        """The yield stress and its slope."""
        place = _CURVE_PITCH * curve + strain.clip(0, _CURVE_PITCH / 2)
        piece = np.searchsorted(self._starts, place, side="right") - 1
        slope = gain * self._slopes[piece]
        return gain * self._intercepts[piece] + slope * strain, slope


def plane_moduli(modulus: Floats, poisson: Floats) -> Floats:
    """(3, sections): stress over strain."""
    return modulus / (2 + 2 * poisson * np.array([-1, 1, 1])[:, None])


class Sections:
    """`moduli` are `plane_moduli`, and `curve_of` gives each section's place in `curves`."""

    def __init__(
        self, thickness: Floats, moduli: Floats, curves: Sequence[Hardening], curve_of: Ints
    ) -> None:
        self._thickness, self._moduli = thickness, moduli
        self._curves, self._curve_of = _Curves(curves), curve_of
        self._first_yield = self._curves(curve_of, np.zeros(len(curve_of)))[0]
        self.rigidity = np.vstack([moduli * thickness, moduli * thickness**3 / 12]).T

    def unyielded(self, gain: Floats | None = None) -> Yielding:
        shape = len(self._thickness), len(_LEVELS)
        return Yielding(np.zeros((3, *shape)), np.zeros(shape), np.ones(shape[0]) if gain is None else gain)

    def __call__(self, strains: Floats, before: Yielding) -> Resultants:
        """One backward-Euler step to `strains` (sections, 6): of the mid-surface, then the curvatures."""
        forces, tangent = self.rigidity * strains, self.rigidity[:, :, None] * np.eye(6)
        middle, bending = self._moduli * strains.T[:3], self._moduli * strains.T[3:] * self._thickness
        on_faces = (_MISES * (middle**2 + bending**2 / 4)).sum(0) + np.abs((_MISES * middle * bending).sum(0))
        some = np.flatnonzero((on_faces > self._first_yield**2) | before.equivalent.any(axis=1))
        if not len(some):
            return Resultants(forces, tangent, before)

        moduli, t, gain = self._moduli[:, some], self._thickness[some], before.gain[some]
        plastic, equivalent = before.strain[:, some], before.equivalent[some]
        stress = middle[:, some, None] + bending[:, some, None] * _LEVELS - moduli[..., None] * plastic
        strength = self._curves(self._curve_of[some, None], equivalent, gain[:, None])[0]
        at = np.nonzero((_MISES[..., None] * stress**2).sum(0) > (strength * (1 + _ON_SURFACE)) ** 2)
        returned, flow, softening = self._return(
            stress[:, at[0], at[1]],
            moduli[:, at[0]],
            self._curve_of[some[at[0]]],
            gain[at[0]],
            equivalent[at],
        )
        stress[:, at[0], at[1]] = returned
        plastic[:, at[0], at[1]] += flow * _MISES * returned
        equivalent[at] += flow * np.sqrt((_MISES * returned**2).sum(0))

        forces[some] = np.vstack([stress @ _MOMENTS[0] * t, stress @ _MOMENTS[1] * t**2]).T
        by_level = np.zeros((*equivalent.shape, 9))
        by_level[at] = softening.reshape(9, -1).T
        lost = (_MOMENTS @ by_level * (t[:, None] ** np.arange(1, 4))[..., None]).reshape(-1, 3, 3, 3)
        tangent[some] -= np.block([[lost[:, 0], lost[:, 1]], [lost[:, 1], lost[:, 2]]])
        after = Yielding(before.strain.copy(), before.equivalent.copy(), before.gain)
        after.strain[:, some], after.equivalent[some] = plastic, equivalent
        return Resultants(forces, tangent, after)

    def elastic_moments(self, strains: Floats) -> Floats:
        """Von Mises, of each section."""
        return np.sqrt((_MISES * (self.rigidity * strains).T[3:] ** 2).sum(0))

    def largest_stress(self, strains: Floats, yielding: Yielding) -> Floats:
        """Von Mises, at each section's worst level. `yielding` is that which `strains` led to."""
        total = strains.T[:3, :, None] + (strains.T[3:] * self._thickness)[..., None] * _LEVELS
        stress = self._moduli[..., None] * (total - yielding.strain)
        return np.sqrt((_MISES[..., None] * stress**2).sum(0).max(axis=1))

    def _return(
        self, trial: Floats, moduli: Floats, curve: Ints, gain: Floats, before: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The stress, the plastic strain's growth over the yield stress, and what the tangent loses."""
        flow, rates = np.zeros(len(before)), _MISES * moduli
        low, high = flow, np.full(len(before), np.inf)
        for _ in range(60):  # Newton on yield stress / von Mises stress, which is nearly linear in `flow`
            relief = 1 / (1 + rates * flow)
            stress = trial * relief
            squares = _MISES * stress**2
            mises = np.sqrt(squares.sum(0))
            strength, slope = self._curves(curve, before + flow * mises, gain)
            miss = strength / mises - 1
            if np.abs(miss).max(initial=0) < _ON_SURFACE / 10:
                break
            low, high = np.where(miss < 0, flow, low), np.where(miss > 0, flow, high)
            fall = (squares * rates * relief).sum(0) / mises**3
            flow = flow - miss / (slope + (strength - slope * flow * mises) * fall)
            flow = np.where((flow < low) | (flow > high), (low + high) / 2, flow)  # at a kink in the curve
        normal, reduced = _MISES * stress / mises, moduli * relief
        hardening = np.maximum(slope / (1 - slope * flow).clip(1e-3), _LEAST_HARDENING * moduli[2])
        along = reduced * normal
        softening = along[:, None] * along / ((along * normal).sum(0) + hardening)
        softening[np.arange(3), np.arange(3)] += moduli - reduced
        return stress, flow, softening
