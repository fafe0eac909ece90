"""The figures of exposure against distance. On their logarithmic axes each source or region is a straight line."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from mpereport.physics import aperture, far_field
from mpereport.physics.aperture import FAR_FIELD, FAR_FIELD_START, NEAR_FIELD, NEAR_FIELD_END
from mpereport.physics.far_field import ALLOWANCE, COMPLIANCE_DISTANCE, DENSITY, DISTANCE, LIMIT, MAXIMUM_GAIN, RATIO
from mpereport.physics.formula import Formula
from mpereport.physics.units import magnitude, quantity
from mpereport.report.numerals import exact
from mpereport.report.views.formatter import Formatter
from mpereport.report.views.sum_tables import group_number
from mpereport.report.views.values import UserText, Value, View, distance_unit, distance_value
from mpereport.rules.assessment import highest_ratio
from mpereport.rules.mpe.aperture import ApertureFinding, Dish
from mpereport.rules.mpe.density import MpeFinding, least_gain
from mpereport.rules.mpe.mpe_rule import MpeAssessment
from mpereport.rules.scenario import LEAST_SEPARATION_CM
from mpereport.spec.value_types import Tier

# The frame that the figures share, in the units of the drawing
LEFT, RIGHT, TOP, BOTTOM = 62, 648, 16, 150


class Tick(View):
    """A position on an axis, in the units of the drawing, with its label."""

    at: str
    label: str


class Point(View):
    """A point in the units of the drawing."""

    x: str
    y: str


@dataclass(frozen=True)
class Axis:
    """Runs from 10^low to 10^high, and is drawn from `start` to `end`."""

    low: int
    high: int
    start: float
    end: float

    def at(self, value: float) -> str:
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return f"{self.start + share * (self.end - self.start):.1f}"

    def ticks(self, most: int, scale: float = 1) -> list[Tick]:
        """Puts a tick at each power of ten; at 2 and 5 too if there is room, and at fewer if there is not."""
        decades = self.high - self.low
        exponents = (each for each in range(self.low, self.high + 1) if each % math.ceil((decades + 1) / most) == 0)
        values = (step * 10.0**each for each in exponents for step in ((1, 2, 5) if 3 * decades < most else (1,)))
        return [Tick(at=self.at(value), label=_label(value * scale)) for value in values if value <= 10.0**self.high]


def axis_for(shown: Sequence[float], start: float, end: float) -> Axis:
    return Axis(math.floor(math.log10(min(shown) / 2)), math.ceil(math.log10(max(shown) * 2)), start, end)


def _label(number: float) -> str:
    return exact(number) if 1e-5 < number < 1e7 else f"{number:.0e}".replace("e-0", "e-").replace("e+0", "e")


class CurveLabel(View):
    """What a line stands for: a `row`, a row at its `maximum_gain`, or a `sum`."""

    kind: Literal["row", "maximum_gain", "sum"]
    name: UserText | None = None
    gain: Value | None = None
    number: Value | None = None


@dataclass(frozen=True)
class _Curve:
    """A ratio falls with 1/d², and is 1 at `reach_cm`."""

    reach_cm: float
    separation_cm: float | None
    about: CurveLabel

    def ratio_at(self, distance_cm: float) -> float:
        return (self.reach_cm / distance_cm) ** 2


class Curve(CurveLabel):
    """A straight line. `reach` is at the compliance distance, and `at` is at the separation."""

    def __init__(self, curve: _Curve, x: Axis, y: Axis) -> None:
        def point(distance_cm: float) -> Point:
            return Point(x=x.at(distance_cm), y=y.at(curve.ratio_at(distance_cm)))

        super().__init__(**vars(curve.about))
        self.start = point(max(10.0**x.low, curve.reach_cm / 10 ** (y.high / 2)))
        self.end = point(min(10.0**x.high, curve.reach_cm / 10 ** (y.low / 2)))
        self.reach = point(curve.reach_cm)
        self.at = point(curve.separation_cm) if curve.separation_cm else None


class Frame(View):
    """The edges of a figure, and the ticks on its axes."""

    def __init__(self, x: Axis, y: Axis, y_scale: float = 1) -> None:
        self.left, self.right, self.top, self.bottom = LEFT, RIGHT, TOP, BOTTOM
        self.x_ticks = x.ticks(most=10)
        self.y_ticks = y.ticks(most=7, scale=y_scale)


class Figure(Frame):
    """The figure of the ratio against distance. `x_ticks` are in cm, and `scaled_x_ticks` in `distance_unit`."""

    def __init__(self, curves: Sequence[_Curve]) -> None:
        separations = sorted({curve.separation_cm for curve in curves if curve.separation_cm})
        distances = [*separations, *(curve.reach_cm for curve in curves)]
        ratios = [curve.ratio_at(curve.separation_cm) for curve in curves if curve.separation_cm]
        x, y = axis_for(distances, LEFT, RIGHT), axis_for([1, *ratios], BOTTOM, TOP)
        super().__init__(x, y, y_scale=100)
        self.distance_unit = distance_unit(distances)
        self.scaled_x_ticks = x.ticks(most=10, scale=magnitude(quantity(1, "cm"), self.distance_unit))
        self.limit = y.at(1)
        self.portable_until = x.at(LEAST_SEPARATION_CM) if 10**x.low < LEAST_SEPARATION_CM else None
        self.separations = [Tick(at=x.at(each), label=str(distance_value(each))) for each in separations]
        self.curves = [Curve(curve, x, y) for curve in curves]


def figure_of(assessment: MpeAssessment) -> Figure | None:
    worst = highest_ratio(row for row in assessment.rows if isinstance(row, MpeFinding))
    if worst and not worst.is_inverse_square:
        return None  # the line of a lesser source would be taken for that of the device
    curves = [curve for curve in (_worst_row(assessment), _worst_sum(assessment)) if curve]
    return Figure(curves) if curves else None


def _worst_row(assessment: MpeAssessment) -> _Curve | None:
    """A row without an antenna is drawn at its maximum gain, where it takes all of its share."""
    rows = [row for row in assessment.rows if row.is_inverse_square]
    row, open_row = highest_ratio(rows), least_gain(rows)
    if open_row and (row is None or row.working[RATIO] < open_row.working[ALLOWANCE]):
        gain = Formatter(open_row.working).with_unit(MAXIMUM_GAIN)
        about = CurveLabel(kind="maximum_gain", name=UserText(open_row.source.label), gain=gain)
        separation = open_row.source.separation_cm
        return _Curve(separation * math.sqrt(open_row.working[ALLOWANCE]), separation, about)
    if row:
        about = CurveLabel(kind="row", name=UserText(row.source.label))
        return _Curve(row.working[COMPLIANCE_DISTANCE], row.source.separation_cm, about)
    return None


def _worst_sum(assessment: MpeAssessment) -> _Curve | None:
    complete = [group for group in assessment.groups if COMPLIANCE_DISTANCE in group.working]
    complete = [group for group in complete if all(term.is_inverse_square for term in group.terms)]
    if not complete:
        return None
    group = max(complete, key=lambda each: each.ratio or 0)
    # The line is of all members at one distance, so it has a point at the separation only if they share one.
    separation, *others = {term.source.separation_cm for term in group.terms}
    about = CurveLabel(kind="sum", number=group_number(assessment.scenario.groups[assessment.groups.index(group)]))
    return _Curve(group.working[COMPLIANCE_DISTANCE], None if others else separation, about)


class BeamFigure(Frame):
    """The figure along the beam. The label of each of `limits` is its exposure category."""

    def __init__(self, finding: ApertureFinding, dishes: Mapping[Tier, Dish]) -> None:
        working, unit = finding.working, finding.dish.table.density_unit

        def density_by(formula: Formula, distance_m: float) -> float:
            return magnitude(formula.evaluate({**working.values, DISTANCE: quantity(distance_m, "m")}), unit)

        near, far, separation = working[NEAR_FIELD_END], working[FAR_FIELD_START], finding.source.separation_cm / 100
        reaches = [dish.reach[COMPLIANCE_DISTANCE] / 100 for dish in dishes.values()]
        x = axis_for([near, far, separation, *filter(None, reaches)], LEFT, RIGHT)
        limits = {tier: magnitude(dish.worst_for(NEAR_FIELD).values[LIMIT], unit) for tier, dish in dishes.items()}
        flat, stepped, judged = (magnitude(working.values[each], unit) for each in (NEAR_FIELD, FAR_FIELD, DENSITY))
        lowest_in_transition = density_by(aperture.IN_TRANSITION, far)
        y = axis_for([flat, stepped, judged, lowest_in_transition, *limits.values()], BOTTOM, TOP)
        end = min(10.0**x.high, far * math.sqrt(stepped / 10.0**y.low))  # where the line leaves the frame
        corners = [(10.0**x.low, flat), (near, flat), (far, lowest_in_transition), (far, stepped)]
        corners.append((end, density_by(far_field.DENSITY_OF_EIRP, end)))
        super().__init__(x, y)
        self.near_field_end = x.at(near)
        self.far_field_start = x.at(far)
        self.curve = [Point(x=x.at(distance), y=y.at(density)) for distance, density in corners]
        self.limits = [Tick(at=y.at(limit), label=tier) for tier, limit in limits.items()]
        self.separation = Tick(at=x.at(separation), label=f"{exact(separation)} m")
        self.at = Point(x=x.at(separation), y=y.at(judged))
