"""The figure: share of the limit against distance. On logarithmic axes each source is a straight line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from mpereport.physics.far_field import ALLOWANCE, COMPLIANCE_DISTANCE, MAXIMUM_GAIN
from mpereport.report.numerals import exact
from mpereport.report.view.far_field import table_style
from mpereport.report.view.values import Value, View, Words, ratio_value
from mpereport.rules.assessment import highest_ratio
from mpereport.rules.mpe import LEAST_SEPARATION_CM, MpeAssessment, least_gain

_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 648, 16, 150
_MOST_TICKS = 7


@dataclass(frozen=True)
class _Axis:
    """From 10^low to 10^high, drawn from `start` to `end`."""

    low: int
    high: int
    start: float
    end: float

    def at(self, value: float) -> str:
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return f"{self.start + share * (self.end - self.start):.1f}"

    def ticks(self, scale: float = 1) -> list[View]:
        step = math.ceil((self.high - self.low + 1) / _MOST_TICKS)
        powers = (10.0**exponent for exponent in range(self.low, self.high + 1) if exponent % step == 0)
        return [View(at=self.at(power), label=_label(power * scale)) for power in powers]


@dataclass(frozen=True)
class _Curve:
    """A ratio falls with 1/d², and is 1 at `reach_cm`."""

    reach_cm: float
    separation_cm: float | None
    about: View

    def ratio_at(self, distance_cm: float) -> float:
        return (self.reach_cm / distance_cm) ** 2


def figure_view(assessment: MpeAssessment) -> View | None:
    curves = [curve for curve in (_worst_row(assessment), _worst_sum(assessment)) if curve]
    if not curves:
        return None
    separations = sorted({curve.separation_cm for curve in curves if curve.separation_cm})
    x = _axis([*separations, *(curve.reach_cm for curve in curves)], _LEFT, _RIGHT)
    y = _axis([1, *(curve.ratio_at(curve.separation_cm) for curve in curves if curve.separation_cm)], _BOTTOM, _TOP)
    has_portable_zone = 10**x.low < LEAST_SEPARATION_CM
    return View(
        left=_LEFT,
        right=_RIGHT,
        top=_TOP,
        bottom=_BOTTOM,
        x_ticks=x.ticks(),
        y_ticks=y.ticks(scale=100),
        limit=y.at(1),
        portable_until=x.at(LEAST_SEPARATION_CM) if has_portable_zone else None,
        separations=[View(at=x.at(each), label=f"{exact(each)} cm") for each in separations],
        curves=[_drawn(curve, x, y) for curve in curves],
    )


def _worst_row(assessment: MpeAssessment) -> _Curve | None:
    if row := highest_ratio(assessment.rows):
        about = View(kind="row", name=Words(row.source.name), ratio=ratio_value(row.ratio))
        return _Curve(row.working[COMPLIANCE_DISTANCE], row.source.separation_cm, about)
    if row := least_gain(assessment.rows):
        gain = table_style(row, assessment.table).with_unit(MAXIMUM_GAIN)
        about = View(kind="maximum_gain", name=Words(row.source.name), gain=gain)
        reach = row.source.separation_cm * math.sqrt(row.working[ALLOWANCE])
        return _Curve(reach, row.source.separation_cm, about)
    return None


def _worst_sum(assessment: MpeAssessment) -> _Curve | None:
    complete = [
        (number, each) for number, each in enumerate(assessment.groups, 1) if COMPLIANCE_DISTANCE in each.working
    ]
    if not complete:
        return None
    number, group = max(complete, key=lambda each: each[1].ratio or 0)
    # The line is of all members at one distance, so it has a point at the separation only if they share one.
    separation, *others = {term.source.separation_cm for term in group.terms}
    about = View(kind="sum", number=Value(str(number)), ratio=ratio_value(group.ratio))
    return _Curve(group.working[COMPLIANCE_DISTANCE], None if others else separation, about)


def _axis(shown: Sequence[float], start: float, end: float) -> _Axis:
    return _Axis(math.floor(math.log10(min(shown) / 2)), math.ceil(math.log10(max(shown) * 2)), start, end)


def _drawn(curve: _Curve, x: _Axis, y: _Axis) -> View:
    near = max(10.0**x.low, curve.reach_cm / 10 ** (y.high / 2))
    far = min(10.0**x.high, curve.reach_cm / 10 ** (y.low / 2))

    def point(distance_cm: float) -> View:
        return View(x=x.at(distance_cm), y=y.at(curve.ratio_at(distance_cm)))

    at_separation = point(curve.separation_cm) if curve.separation_cm else None
    return View(**vars(curve.about), start=point(near), end=point(far), reach=point(curve.reach_cm), at=at_separation)


def _label(number: float) -> str:
    return exact(number) if 1e-5 < number < 1e7 else f"{number:.0e}".replace("e-0", "e-").replace("e+0", "e")
