"""The search for the lightest scantlings that pass: first on a coarse mesh, then with full solves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fem_deck._errors import refuse
from fem_deck._stopwatch import Stopwatch
from fem_deck.case.document import Case
from fem_deck.loads import LoadCase
from fem_deck.structure.geometry import build_structure
from fem_deck.studies.analysis import Progress, analyse, build_model, mesh_sizes, solve_model
from fem_deck.studies.checks import (
    Checker,
    ResultCheck,
    Verdict,
    WheelJudge,
    check_analysis,
    check_result,
)
from fem_deck.studies.criteria import criteria_of
from fem_deck.studies.envelope import governing_load_cases
from fem_deck.studies.sizing._demands import RIVAL, demand_ratios, leading_load_cases, with_leading_wheels
from fem_deck.studies.sizing._forecast import Forecaster, Trial
from fem_deck.studies.sizing._variables import Design, Variable, can_be_built, find_variables, with_design

_COARSER = 1.4  # than the standard mesh
_WORTHWHILE = 0.999  # of the best mass so far
_ENVELOPE_ROUNDS = 5
_SURELY = 1.03  # a utilisation that fails on any mesh


@dataclass(frozen=True)
class Sized:
    """Where nothing passes, `design` and `verdict` are those of the nearest miss."""

    variables: Sequence[Variable]
    design: Design
    verdict: Verdict
    coarse_solves: int
    full_solves: int


def check_case(
    case: Case, envelope: bool, progress: Progress = lambda _: None, shown: bool = True
) -> Verdict:
    """As the check command does. An envelope's results need not be `shown` one by one."""
    load_cases = governing_load_cases(case, progress) if envelope else None
    return check_analysis(
        analyse(case, load_cases, locally=envelope, verdict_only=envelope and not shown), envelope
    )


class _Stage:
    """A search with one way of solving. `hints` steer its forecasts but prove nothing."""

    def __init__(
        self, forecaster: Forecaster, solve: Callable[[Design], Trial], hints: Sequence[Trial]
    ) -> None:
        self.forecaster, self._solve, self.hints = forecaster, solve, list(hints)
        self.trials: dict[Design, Trial] = {}

    def trial(self, design: Design) -> Trial:
        if design not in self.trials:
            self.trials[design] = self._solve(design)
        return self.trials[design]

    def rank(self, trial: Trial) -> tuple[float, float]:
        """Lower is better: the lightest that passes, or else the nearest miss."""
        return 0 if trial.passed else max(round(trial.worst, 2), 1), self.forecaster.mass(trial.design)

    @property
    def best(self) -> Trial:
        return min(self.trials.values(), key=self.rank)

    def _propose(self, base: Trial, limit: float) -> tuple[Design, bool] | None:
        best, hints = (
            self.best if self.trials else None,
            [h for h in self.hints if h.design not in self.trials],
        )
        under = _WORTHWHILE * self.forecaster.mass(best.design) if best and best.passed else math.inf
        known = [each for each in (*hints, *self.trials.values()) if each.built]
        tried = [*self.trials, *(each.design for each in hints if each.worst > 1.01)]
        return self.forecaster.propose(known, base, tried, under, limit)

    def search(self, base: Trial, solves: float, margin: float) -> None:
        """Aims `margin` above the limit at first, and that much lower after each narrow miss."""
        hopeless, aim = 0, 1 + margin
        while solves > 0 and hopeless < 3:
            passing = any(each.passed for each in self.trials.values())
            proposal = self._propose(base, aim if passing else min(aim, 1 - margin))
            if passing and not (proposal and proposal[1]):
                proposal = self._propose(self.best, aim) if base is not self.best else None
            if proposal is None or (passing and not proposal[1]):
                return
            latest = self.trial(proposal[0])
            base = latest if latest.built else base
            solves -= 1 if passing else 0.5
            aim -= margin * (1 < latest.worst < 1.03)
            hopeless += not proposal[1] and not latest.passed

    def try_strongest(self) -> None:
        """The last resort, before saying that nothing passes."""
        variables = self.forecaster.variables
        self.trial(tuple(each.strongest for each in variables))

    def thin_plates(self, surely_fails: Callable[[Design, Variable], bool]) -> None:
        """Ends with every thickness failing one step down, whatever the forecasts say."""
        settled = False
        while self.best.passed and not settled:
            design, settled = self.best.design, True
            for number, variable in enumerate(self.forecaster.variables):
                step = variable.options.index(design[number])
                if variable.field == "thickness" and step > 0:
                    thinner = (*design[:number], variable.options[step - 1], *design[number + 1 :])
                    refuted = thinner not in self.trials and surely_fails(thinner, variable)
                    if not refuted and self.trial(thinner).passed:
                        settled = False
                        break


class _Sizer:
    def __init__(self, given: Verdict, variables: Sequence[Variable], progress: Progress) -> None:
        self.case, self.variables, self.progress = given.analysis.case, variables, progress
        self.load_cases = leading_load_cases(given) if given.enveloped else given.analysis.load_cases
        self._meshed = with_leading_wheels(given, self.load_cases) if given.enveloped else self.load_cases
        self.forecaster, self.solves = Forecaster(variables), {"coarse": 0, "full": 0}
        self.start = Trial(
            tuple(v.given for v in variables), demand_ratios(self.case, given.checks), given.passed
        )
        self._verdicts, self._enveloped = {self.start.design: given}, given.enveloped

    def _case(self, design: Design, how: str) -> Case | None:
        case = with_design(self.case, self.variables, design)
        if not can_be_built(case.require_deck()):
            return None
        self.solves[how] += 1
        scantlings = ", ".join(each if isinstance(each, str) else f"{each:g} mm" for each in design)
        self.progress(f"Solve {sum(self.solves.values())} ({how}): {scantlings}")
        return case

    def _coarse(self, design: Design) -> Trial:
        if (case := self._case(design, "coarse")) is None:
            return Trial(design, {}, passed=False, built=False)
        structure, options = build_structure(case), case.analysis
        sizing = max(
            mesh_sizes(structure, self._meshed, "standard").scaled(_COARSER),
            mesh_sizes(structure, self._meshed, options.mesh),  # the case's own may be coarser still
            key=lambda each: each.sizes.min(initial=each.coarse),
        )
        name = "shell" if "shell" in options.models else "shell-beam"
        kept = len(self.load_cases) * len(options.pressures)
        model = build_model(name, structure, sizing, options.beam_offset, Stopwatch(), kept)
        results = solve_model(case, model, self.load_cases)
        checker = Checker(case, results[0].reader)
        judge = WheelJudge(case, structure, self.load_cases, self._enveloped, rough=True)
        checks = [check_result(checker, result, judge) for result in results]
        model.release()
        return Trial(design, demand_ratios(case, checks), all(check.passed for check in checks))

    def _full(self, design: Design) -> Trial:
        if design not in self._verdicts:
            if (case := self._case(design, "full")) is None:
                return Trial(design, {}, passed=False, built=False)
            self._verdicts[design] = check_analysis(
                analyse(case, self.load_cases, locally=self._enveloped, verdict_only=self._enveloped),
                self._enveloped,
            )
        verdict = self._verdicts[design]
        trial = Trial(design, demand_ratios(self.case, verdict.checks), verdict.passed)
        best = min([*self._stage.trials.values(), trial], key=self._stage.rank)
        self._verdicts = {best.design: self._verdicts[best.design]}  # each holds a whole solution
        return trial

    def _surely_fails(self, design: Design, thinned: Variable) -> bool:
        """Under the one load case that works that part hardest in the best design so far."""
        best, part = self._verdicts[self._stage.best.design], (thinned.table, thinned.name)

        def hardest(check: ResultCheck) -> float:
            return max(
                (r for (own, _), r in demand_ratios(self.case, [check]).items() if own == part), default=0
            )

        check = max(best.checks, key=hardest)
        if len(self.load_cases) < 2 or hardest(check) < RIVAL or not (case := self._case(design, "full")):
            return False
        analysis = analyse(case, [check.result.load_case], locally=True, verdict_only=True)
        return check_analysis(analysis, self._enveloped).max_utilisation > _SURELY

    def search_anew(self, design: Design) -> Verdict | None:
        """With the wheels anywhere. Its positions then stand for those of the deck as it is."""
        if case := self._case(design, "full"):
            self._verdicts[design] = check_case(case, True, self.progress)
            self.load_cases = leading_load_cases(self._verdicts[design])
            return self._verdicts[design]
        return None

    def explore(self) -> tuple[Design, list[Trial]]:
        stage = _Stage(self.forecaster, self._coarse, [self.start])
        solves = min(8 + 3 * len(self.variables), 60)
        stage.search(self.start, solves, margin=0.005)
        if not any(each.passed for each in stage.trials.values()):
            stage.try_strongest()
            if stage.best.passed:
                stage.search(stage.best, solves, margin=0.005)
        return stage.best.design, [each for each in stage.trials.values() if each.built]

    def confirm(self, design: Design, hints: Sequence[Trial]) -> tuple[Design, Verdict, list[Trial]]:
        """From `design`, the best under rougher conditions, to the best by full solves."""
        self._stage = stage = _Stage(self.forecaster, self._full, [])
        first = stage.trial(design)
        if rough := next((each for each in hints if each.design == design), None):
            stage.hints = [_corrected(each, rough, first) for each in hints]
        if first.built:
            stage.search(first, 3 + len(self.variables), margin=0.003)
        offered = all(value in v.options for v, value in zip(self.variables, self.start.design, strict=True))
        if offered and stage.rank(self.start) < stage.rank(stage.best):
            stage.trial(self.start.design)
        if not stage.best.passed:
            stage.try_strongest()
        stage.thin_plates(self._surely_fails)
        if not stage.best.built:
            raise refuse("sizing", "every choice of profiles that was tried has members that overlap")
        return stage.best.design, self._verdicts[stage.best.design], [*stage.trials.values(), *stage.hints]

    def add_load_cases(self, more: Sequence[LoadCase]) -> None:
        known = [replace(each, name="") for each in self.load_cases]
        fresh = [each for each in more if replace(each, name="") not in known]
        named = (replace(each, name=f"{each.name} ({len(known) + i})") for i, each in enumerate(fresh))
        self.load_cases, self._verdicts = [*self.load_cases, *named], {}


def _corrected(hint: Trial, rough: Trial, exact: Trial) -> Trial:
    """`hint`, scaled by how far off its way of solving is where that is known."""
    ratios = {
        demand: ratio * exact.ratios[demand] / rough.ratios[demand]
        for demand, ratio in hint.ratios.items()
        if demand in exact.ratios and rough.ratios.get(demand)
    }
    return replace(hint, ratios=ratios)


def size_deck(given: Verdict, variables: Sequence[Variable], progress: Progress) -> Sized:
    """`given` is the deck as it is. If its load cases are an envelope's, the answer's are searched anew."""
    if not variables:
        return Sized(variables, (), given, 0, 0)
    sizer = _Sizer(given, variables, progress)
    design, hints = sizer.explore()
    # This design is usually the answer, which must be searched in any case.
    searched = sizer.search_anew(design) if given.enveloped else None
    for _ in range(_ENVELOPE_ROUNDS):
        design, verdict, hints = sizer.confirm(design, hints)
        if not given.enveloped or verdict is searched:
            break
        found, verdict = verdict.passed, check_case(verdict.analysis.case, True, progress)
        sizer.solves["full"] += 1
        if verdict.passed or not found:
            break
        sizer.add_load_cases(leading_load_cases(verdict))
    return Sized(variables, design, verdict, sizer.solves["coarse"], sizer.solves["full"])


def sizable(case: Case) -> list[Variable]:
    """The variables, found before any time is spent on solving."""
    if case.analysis.models == ("grillage",):
        raise refuse("analysis.models", "a grillage has no plating to size; add shell or shell-beam")
    if not any(each.applies for each in criteria_of(case.criteria).values()):
        raise refuse("criteria", "every criterion is switched off, so there is nothing to size for")
    return find_variables(case)
