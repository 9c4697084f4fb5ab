"""Confirming our side of a finding by a second route."""

from functools import cache, cached_property
from typing import Any, NamedTuple

from lifepick.audit.claims import Examination
from lifepick.audit.phrases import brief
from lifepick.audit.records import Trial
from lifepick.audit.subjects import Subject
from lifepick.basics.errors import InputError
from lifepick.papers.approximate import APPROXIMATE
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Rerun
from lifepick.papers.uses import Use, built_in, covered, sibling

_SIMULATED_CHECKS = 3  # a finding; each is a simulation of its own


def _checked(subject: Subject) -> Use:
    """The number behind a conclusion, where one is given; otherwise the claim itself."""
    claim = subject.claim
    return (
        sibling(subject.use, "value", claim.value, ours=True)
        if claim and claim.holds and claim.value
        else subject.use
    )


class Again(NamedTuple):
    route: str
    value: Any


class Witness:
    def __init__(self, examination: Examination):
        self._examination = examination
        self.again = cache(self._again)

    @cached_property
    def _engine(self) -> Any:
        from lifepick.audit.second_route import (
            SecondEngine,
        )  # loads scipy.stats, which a clean paper never needs

        first = self._examination.recomputation.engine
        return SecondEngine(first.seed, first.replications)

    def _trial(self, what: str, results: list[tuple[Subject, Any]]) -> Trial:
        ours = [self._examination.value(_checked(subject)) for subject, _ in results]
        agreed = [
            self._examination.judge(subject).agree(again, value)
            for (subject, again), value in zip(results, ours, strict=True)
        ]
        shown = agreed.index(False) if False in agreed else 0
        subject, again = results[shown]
        example = f"{subject.id}: {brief(again)} against our {brief(ours[shown])}"
        return Trial(what, len(results), sum(agreed), example, claims=tuple(s.id for s, _ in results))

    def stated(self, route: Rerun, field: str, subjects: list[Subject]) -> list[Trial]:
        """A route that the paper file gives, such as a closed form."""
        results = [
            (subject, self._examination.value(_checked(subject).rerun(route, field)))
            for subject in subjects
            if covered(subject.id, route.covers)
        ]
        return [self._trial(route.what, results)] if results else []

    def _again(self, subject: Subject) -> Again | None:
        """None if the value, or some step of it, has no second route."""
        examination, use = self._examination, _checked(subject)
        maxima = examination.recomputation.engine.maxima
        # Where no single maximum exists, a second search would end at another point, and prove nothing.
        if not all(key in maxima and not maxima[key].trouble for key in subject.measure.fits):
            return None
        if built_in(examination.paper, use) & APPROXIMATE:
            return None
        self._engine.used.clear()
        # A new recomputation each time, so that no kept definition hides which route was taken.
        try:
            value = Recomputation(examination.paper, self._engine).value(use, lists=True)
        except InputError:
            return None
        return Again(route, value) if (route := self._engine.route) else None

    def independent(self, subjects: list[Subject]) -> list[Trial]:
        examination = self._examination
        exact = [s for s in subjects if not examination.is_simulated(_checked(s))]
        simulated = [
            s for s in subjects if s not in exact and (s.kind != "conclusion" or (s.claim and s.claim.value))
        ]
        by_route: dict[str, list[tuple[Subject, Any]]] = {}
        for subject in exact + simulated[:: max(1, len(simulated) // _SIMULATED_CHECKS)][:_SIMULATED_CHECKS]:
            if again := self.again(subject):
                by_route.setdefault(again.route, []).append((subject, again.value))
        trials = [self._trial(route, results) for route, results in by_route.items()]
        corrected = [s for s in subjects if s.claim and s.claim.corrected]
        if corrected:
            agreed = sum(bool(examination.rows[s.id].correction) for s in corrected)
            trials.append(
                Trial("the corrected formula, evaluated against the definition", len(corrected), agreed, "")
            )
        return trials
