"""What was scaled down, left out or not calibrated. A warning could change the answer; a note could not."""

from __future__ import annotations

from collections.abc import Iterator

from lifepick.data.units import with_unit
from lifepick.families import Family
from lifepick.questions.comparison import rounding
from lifepick.questions.comparison.bootstrap import FEWEST, USUAL
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Choice, Evidence, Test
from lifepick.questions.comparison.nonparametric import first_age
from lifepick.questions.comparison.results import Group

_BOUND = "families are ruled out by a cautious large-sample bound"


def _in(label: str) -> str:
    return f"in group {label}, " if label else ""


def _weak_tests(evidence: Evidence, replications: int) -> Iterator[str]:
    if not replications:
        yield (
            "nothing was simulated, so the intervals and bounds are uncalibrated, and too narrow with few "
            f"failures; goodness of fit is untested, and {_BOUND}"
        )
    if sum(group.data.failures for group in evidence.groups) < 10:
        yield "with fewer than 10 failures, the tests can hardly tell the families apart or see a bad fit"


def _scale(evidence: Evidence, replications: int, by_default: bool) -> Iterator[str]:
    n, simulated = (sum(getattr(group, part).n for group in evidence.groups) for part in ("data", "design"))
    if simulated < n:
        yield (
            f"simulation was scaled down to {replications:,} samples of {simulated:,} units, so the "
            f"selection matrix understates how sure the pick is; {_BOUND} on all {n:,}"
        )
    elif by_default and replications < USUAL:
        yield f"simulation was scaled down to {replications:,} samples; --replications sets more"


def _losses(tests: dict[Family, Test], replications: int) -> Iterator[str]:
    drawn = {
        family.name: (test.samples, test.without_rival)
        for family, test in tests.items()
        if test.samples is not None
    }
    for family in tests:
        if family.name not in drawn:
            yield (
                f"the fitted {family.name} has mass below 0, so no lifetimes can be drawn from it: its fit "
                "is untested, its intervals are uncalibrated, and only a cautious bound can rule it out"
            )
        elif drawn[family.name][0] < FEWEST:
            yield f"too few samples from the {family.name} had a fit to test it; raise --replications"
    lost = {name: replications - samples for name, (samples, _) in drawn.items()}
    partly = {name: count for name, (_, count) in drawn.items()}
    for counts, what in (
        (lost, "were left out because the family that they came from had no fit"),
        (partly, "had a rival with no fit, which counts as not picked"),
    ):
        if listed := ", ".join(f"{count:,} from the {name}" for name, count in counts.items() if count):
            yield f"some of the {replications:,} simulated samples a family {what}: {listed}"


def on_simulation(choice: Choice, replications: int, by_default: bool) -> list[str]:
    """Notes that the short answer leaves out."""
    if not (choice.tests and replications):
        return []
    return [*_scale(choice.evidence, replications, by_default), *_losses(choice.tests, replications)]


def notes(
    fitted: dict[str, Fitted],
    evidence: Evidence,
    tests: dict[Family, Test],
    groups: dict[str, Group],
    replications: int,
    unit: str | None,
) -> list[str]:
    if not tests:
        return []
    found = list(_weak_tests(evidence, replications))
    for label, group in fitted.items():
        if coarse := rounding.caution(group.data, unit):
            found.append(_in(label) + coarse)
        if since := first_age(group.data):
            found.append(
                f"{_in(label)}few or no units were watched before age {with_unit(f'{since:.6g}', unit)}, so "
                "the share that fails earlier, and with it every life and reliability, rests on the family"
            )
        if not any(group is counted for counted in evidence.groups):
            found.append(f"group {label} has no say in the choice of family, since not every family fits it")
        for family, estimate in group.estimates.items():
            if estimate.fit.caution and not estimate.problem:
                found.append(f"{_in(label)}{family.name}: {estimate.fit.caution}")
            if not estimate.has_intervals:
                found.append(
                    f"{_in(label)}no intervals are given for the {family.name}, whose fit is not regular"
                )
            method = groups[label].fits[family.name].calibration
            if replications and method == "uncalibrated" and not estimate.member.reaches_below_zero:
                found.append(f"{_in(label)}too few samples from the {family.name} had a fit to calibrate it")
    return found


def warnings(fitted: dict[str, Fitted], choice: Choice) -> list[str]:
    """Of candidates that give no bounds, although no test has ruled them out."""
    found = []
    for label, group in fitted.items():
        missing = ", ".join(family.name for family in group.problems if choice.allows(family))
        if missing and group.estimates and not any(map(choice.allows, group.unconstrained)):
            found.append(f"{_in(label)}the bounds do not allow for {missing}, which could not be fitted")
        irregular = [
            f.name for f, fit in group.estimates.items() if not fit.has_intervals and choice.allows(f)
        ]
        if irregular:
            found.append(
                f"{_in(label)}the bounds assume no family, because there are none under "
                f"{', '.join(irregular)}, which the data do not rule out"
            )
    return found
