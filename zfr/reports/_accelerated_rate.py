"""The failure rate in use, in FIT, from a test at a raised stress."""

from types import SimpleNamespace
from typing import Any

from zfr import InputError, LifeData
from zfr._core import checks as check
from zfr._core.life_data import grouped, is_plain
from zfr._core.rounding import counted, given as shown, given_percent, number
from zfr.reports import _constant_rate as constant, _life_checks, _model as model
from zfr.reports._stress_model import Stress
from zfr.tables import hours_in

#: A FIT is one failure in this many hours.
_FIT = 1e9


def _hours(data: LifeData | None, unit: str | None) -> float:
    """The hours in the unit of the times on test."""
    if unit is None and data is not None:
        raise InputError(
            "FIT counts hours, and the file does not state its unit: give -p unit h, or min or days"
        )
    if (hours := hours_in(unit or "h")) is None:
        raise InputError(
            f"FIT counts hours, and {unit!r} is not known as a unit of time: give the times in "
            "hours, minutes or days, or ask for a Bx life, with life, reliability and shape"
        )
    return hours


def _typed(given: Any) -> tuple[float, int]:
    """The total time and the failures, without a file. A failed unit is credited with no time."""
    if given.total_time is not None:
        if given.n is not None or given.duration is not None:
            raise InputError("give total_time, or n and duration, but not both")
    elif given.n is None and given.duration is None:
        raise InputError("missing the test: give n and duration, or total_time, or a file")
    else:
        model.need(given, "n", "duration")
    model.need(given, "failures")
    failures = int(check.count("failures", given.failures))
    if given.total_time is not None:
        return float(check.positive("total_time", given.total_time)), failures
    n, duration = (
        float(check.count("n", given.n, 1)),
        float(check.positive("duration", given.duration)),
    )
    if failures >= n:
        raise InputError(
            "failures must be below n, as only the survivors surely ran for duration: give "
            "total_time, or a file of the units' times"
        )
    if failures:
        model.caution(
            f"the time run by the {counted(failures, 'failed unit')} is unknown, so only the "
            f"{counted(n - failures, 'survivor')} count, which is safe. To count all the time, "
            "with that of any replacements, give total_time or a file"
        )
    return (n - failures) * duration, failures


def _ages(data: LifeData | None, given: Any) -> tuple[float, float] | None:
    """The least and the greatest time on test of a survivor, or else of any unit, if known."""
    if data is None:
        return None if given.duration is None else (given.duration, given.duration)
    ages = data.suspensions if data.survived else data.failures
    return (float(ages.min(initial=data.longest)), data.longest)


def _in_use(hours: float) -> str:
    text, years = f"{number(hours, 'down')} hours", hours / 8766
    if years >= 2:
        text += f" ({number(years, 'down', 3)} years)"
    return text


def _reach(ages: tuple[float, float] | None, hours: float, failures: int) -> str:
    """What age in use the test stands for, where one unit of time on test is worth ``hours``."""
    if ages is None:
        return "A total time does not say what age in use the units reached."
    if ages[0] < ages[1]:
        whose = "The longest"
    elif failures:
        whose = "Each survivor's"
    else:
        whose = "Each unit's"
    return f"{whose} test stands for {_in_use(ages[1] * hours)} of use, and no greater age."


def analyse(data: LifeData | None, given: Any, stress: Stress) -> model.Findings:
    """The upper limit on the failure rate in use."""
    hours, factor = _hours(data, given.unit), stress.factor()
    if data is None:
        total, failures = _typed(given)
    else:
        model.from_file(given, "n", "duration", "total_time", "failures")
        data, total, failures = grouped(data), data.total_time, data.failed
    if failures:  # with none, only a set time can have ended the test
        model.need(given, "stop")
    given = SimpleNamespace(
        **vars(given) | {"stop": given.stop or "time", "unit": given.unit or "hours"}
    )

    def on_test(stop: str) -> float:
        return (
            _FIT / hours / float(constant.limits(data, total, failures, stop, given.confidence).low)
        )

    stressed = on_test(given.stop)
    rate, ages = stressed / factor, _ages(data, given)
    requirement = None
    if (most := given.failure_rate) is not None:
        check.positive("failure_rate", most)
        requirement = (f"at most {shown(most)} FIT in use", rate <= most * (1 + 1e-13))
    inspected = data is not None and bool(data.intervals.size)
    at_least = "at least " if inspected or (failures and given.duration) else ""
    source = f"{stress.source} Chi-square limits, from zfr.exponential."
    if inspected:
        source += f" {_life_checks.INTERVAL_METHOD}"
    axis, assumed, values, factors = stress.sweep()
    rows = [
        ["Acceleration factor", number(factor)],
        ["Total time on test", at_least + model.with_unit(shown(total), given)],
        ["The same, as time in use", f"{at_least}{number(total * hours * factor, 'down')} hours"],
        ["Failure rate on test, at most", f"{number(stressed, 'up')} FIT"],
        ["Failure rate in use, at most", f"{number(rate, 'up')} FIT"],
    ]
    if ages and ages[0] < ages[1]:
        whose = "survivor" if data and data.survived else "unit"
        rows.append([f"Age in use of the youngest {whose}", _in_use(ages[0] * hours * factor)])
    if ages:
        rows.append(
            ["Greatest age in use that the test stands for", _in_use(ages[1] * hours * factor)]
        )
    return model.Findings(
        statement=f"With {counted(failures, 'failure')} in a total time of {at_least}"
        f"{model.with_unit(shown(total), given)} at {stress.at('test')}, the failure rate in use, "
        f"at {stress.at('use')}, is at most {number(rate, 'up')} FIT with "
        f"{given_percent(given.confidence)} confidence (one-sided, {given.stop}-ended test), if "
        f"the rate is constant and {stress.described} holds. No confidence level covers that "
        f"factor. {_reach(ages, hours * factor, failures)}",
        requirement=requirement,
        checks=[
            stress.check,
            *constant.checks(
                data, given, lambda: f"at most {number(on_test('time') / factor, 'up')} FIT"
            ),
        ],
        results={
            "model": stress.name,
            "factor": factor,
            "failure_rate": rate,
            "failures": failures,
            "total_time": total,
            "hours_in_use": total * hours * factor,
            "age_in_use": ages and ages[1] * factor,
        },
        details=[
            model.Listing(
                "A FIT is one failure in 1,000 million hours.", ["Quantity", "Value"], rows
            )
        ],
        plot=model.Plot(
            "The test is the same all along the curve: only the assumption moves.",
            axis,
            "Upper limit in use (FIT)",
            {"": (values, stressed / factors)},
            (assumed, rate),
            {"yscale": "log"} if factors.max() > 100 * factors.min() else {"ylim": (0, None)},
        ),
        assumptions=[
            *stress.assumptions,
            "The failure rate is constant: there are no early failures and no wear-out. The claim "
            "covers only the ages in use that the test stands for.",
            f"Every unit ran at {stress.at('test')}. The test was planned to end at a set "
            f"{given.stop}, and every failure is counted.",
            *(_life_checks.how_watched(data) if data and not is_plain(data) else ()),
        ],
        sensitivity=model.Listing(
            "The same test, if the stress does not work as assumed.",
            ["Truth", "Factor", "Failure rate is at most (FIT)"],
            [[name, number(one), number(stressed / one, "up")] for name, one in stress.others()],
        ),
        source=source,
    )
