"""Finds the slips in a lab's tables of limits and of thresholds that their format lets through."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from mpereport.diagnostics import KeyPath
from mpereport.physics.expression import Expression, empirical
from mpereport.physics.far_field import FREQUENCY, LIMIT
from mpereport.physics.formula import Working
from mpereport.physics.units import magnitude, quantity
from mpereport.rules.exemption.exemption_rule import ExemptionRule
from mpereport.rules.exemption.kdb_steps import NEAR_MM, STEP_C_END_MHZ, StepA, StepB, StepC
from mpereport.rules.exemption.route import Route
from mpereport.rules.exemption.tabled import LEAST_ERP_BY_ROOT_F, SarBasedRoute, TabledRoute
from mpereport.rules.mpe.limit_table import COLUMNS, LimitRow, LimitTable
from mpereport.rules.mpe.mpe_rule import MpeRule
from mpereport.rules.rule_data import EVERYWHERE, Range
from mpereport.rules.verdict import is_within
from mpereport.spec.scales import FREQUENCY_MHZ
from mpereport.spec.text import either

_LOWEST_FIGURE, _HIGHEST_FIGURE = 1e-6, 1e7


class Fault(NamedTuple):
    """A message about the value at `path`, which starts at the node that was checked."""

    path: KeyPath
    message: str


def _of_range(span: Range, path: KeyPath) -> Iterator[Fault]:
    if span.low >= FREQUENCY_MHZ.highest or span.high <= FREQUENCY_MHZ.lowest:
        yield Fault(path, "is not between 3 kHz and 300 GHz; write the frequencies in MHz")


def _of_order(spans: Mapping[int, Range], rows: KeyPath, hint: str = "") -> Iterator[Fault]:
    """Each range must start where the one before it ends. `spans` has the range of each row by the row's index."""
    for (_, lower), (index, upper) in pairwise(spans.items()):
        before = f"the row before it ends at {lower.high:g} MHz"
        if upper.low < lower.high:
            mend = "list the rows from the lowest frequency up, with no overlap"
            yield Fault([*rows, index, "f"], f"starts at {upper.low:g} MHz, but {before}; {mend}")
        elif upper.low > lower.high:
            yield Fault([*rows, index, "f"], f"starts at {upper.low:g} MHz, but {before}; close the gap{hint}")
        elif not (lower.has_high or upper.has_low):
            yield Fault([*rows, index, "f"], f'leaves exactly {upper.low:g} MHz in no row; remove one "<" or ">"')


def _of_law(law: Expression, span: Range, path: KeyPath) -> Iterator[Fault]:
    """A power law is highest and lowest at the ends of its range."""
    for frequency in _ends_of(span):
        figure = _value_at(law, frequency)
        if not _LOWEST_FIGURE <= figure <= _HIGHEST_FIGURE:
            cause = f"gives {figure:.3g} at {frequency:g} MHz, which is not between 0.000001 and 10,000,000"
            yield Fault(path, f"{cause}; check the formula, in which f is in MHz and fG in GHz")
            return


def _ends_of(span: Range) -> tuple[float, float]:
    """Gives the ends of the part of a range that a transmitter can be in."""
    low, high = (min(max(end, FREQUENCY_MHZ.lowest), FREQUENCY_MHZ.highest) for end in (span.low, span.high))
    return low, high


def _value_at(law: Expression, frequency_mhz: float) -> float:
    return magnitude(law.evaluate({FREQUENCY: quantity(frequency_mhz, "MHz")}))


# How far S may be from the plane-wave equivalent of its row. Rounding gives a few percent, and a wrong unit 10 times.
_DOUBTED_FROM = 1.2
_REFUSED_FROM = 5


def faults_of_limits(rule: MpeRule) -> Iterator[Fault]:
    for tier, table in rule.tables.items():
        faults = [*_of_rows(table), *_of_ground_reflection(table)] or _of_density_unit(table)
        yield from (Fault([tier, *path], message) for path, message in faults)
    if rule.chargers and rule.chargers.field_ratio > 1:
        yield Fault(["chargers", "field_ratio"], "is over 1; write the fraction of the limit, such as 0.5 for 50 %")


def doubts_about_limits(rule: MpeRule) -> Iterator[Fault]:
    """Finds what is unusual, but may be what the rule says."""
    for tier, table in rule.tables.items():
        for index, row in enumerate(table.rows):
            quotient = max(_density_over_fields(row, table), key=_distance_from_one, default=1)
            if _distance_from_one(quotient) > _DOUBTED_FROM:
                yield Fault([tier, "rows", index, "S"], _disagreement(quotient, table))
    if rule.general and rule.occupational:
        yield from _of_swapped_tiers(rule.general, rule.occupational)


def _of_rows(table: LimitTable) -> Iterator[Fault]:
    deciding = {index: table.rows[index].f for index in table.field_formulas}
    calculated = {index: deciding[index] for index in table.formulas}
    hint = f" with a row that has {either(table.decides)}, which the verdict uses"
    yield from list(_of_order(deciding, ["rows"], hint)) or _of_order(calculated, ["rows"], hint)
    for index, row in enumerate(table.rows):
        yield from _of_range(row.f, ["rows", index, "f"])
        for column in COLUMNS:
            if law := row.law(column):
                yield from _of_law(law, row.f, ["rows", index, column])
        if row.measured_only and row.S:
            yield Fault(["rows", index, "S"], "would be ignored, since the row is measured_only; remove one of the two")
        if index not in deciding and any(row.f.low < each.high and each.low < row.f.high for each in deciding.values()):
            cause = f"overlaps another row, and would be ignored since it has no {either(table.decides)}"
            yield Fault(["rows", index, "f"], f"{cause}; give each range of frequencies one row")


def _of_ground_reflection(table: LimitTable) -> Iterator[Fault]:
    for index, each in enumerate(table.ground_reflection):
        yield from _of_range(each.f, ["ground_reflection", index, "f"])
        if each.factor < 1:
            message = "is under 1; write the factor by which the power density is multiplied, such as 2.56 or 4"
            yield Fault(["ground_reflection", index, "factor"], message)


def _of_density_unit(table: LimitTable) -> Iterator[Fault]:
    """A figure in W/m² under a heading of mW/cm² allows ten times too much, unless a field column also decides."""
    for index, row in enumerate(table.rows):
        is_decided_by_a_field = any(row.law(column) for column in table.decides if column != "S")
        quotient = min(_density_over_fields(row, table), default=1)
        if quotient >= _REFUSED_FROM and not is_decided_by_a_field:
            yield Fault(["rows", index, "S"], _disagreement(quotient, table))


def _disagreement(quotient: float, table: LimitTable) -> str:
    cause = f"is {quotient:.3g} times the plane-wave equivalent of a field strength in its row"
    return f"{cause}; check the figures, and check that S is in {table.density_unit}, as density_unit says"


def _density_over_fields(row: LimitRow, table: LimitTable) -> Iterator[float]:
    """Divides S by the plane-wave equivalent of each field column, at the end of the row where they differ more."""
    for letter, column in COLUMNS.items():
        if row.S and column.as_density and (law := row.law(letter)):
            equivalent = column.as_density.expression.substituted({column.tabled: empirical(law, column.tabled.unit)})
            quotient = empirical(row.S, table.density_unit) / equivalent
            yield max((_value_at(quotient, frequency) for frequency in _ends_of(row.f)), key=_distance_from_one)


def _distance_from_one(quotient: float) -> float:
    return max(quotient, 1 / quotient)


def _of_swapped_tiers(general: LimitTable, occupational: LimitTable) -> Iterator[Fault]:
    for index, steps in general.formulas.items():
        for other, other_steps in occupational.formulas.items():
            (low, high), (other_low, other_high) = _ends_of(general.rows[index].f), _ends_of(occupational.rows[other].f)
            middle = (max(low, other_low) + min(high, other_high)) / 2
            at = Working({FREQUENCY: quantity(middle, "MHz")})
            is_shared = max(low, other_low) < min(high, other_high)
            if is_shared and not is_within(at.then(*steps)[LIMIT] / at.then(*other_steps)[LIMIT]):
                cause = f"allows more than the occupational table at {middle:g} MHz"
                yield Fault(["general", "rows", index], f"{cause}; check the figures and the units of both tables")
                return


# Keeps each route of a lab's exemption rule inside the range and the units that its formulas are made for.


def faults_of_routes(rule: ExemptionRule) -> Iterator[Fault]:
    for index, route in enumerate(rule.routes):
        yield from (Fault(["routes", index, *path], message) for path, message in _of_route(route))
    if rule.sum.estimate and not rule.sar_limits:
        yield Fault(["sum", "estimate"], "is compared with a SAR limit, and there is none; add sar_limits")


def _of_route(route: Route) -> Iterator[Fault]:
    yield from _of_range(route.frequency, ["frequency"])
    # The report picks its sentences by these ids.
    if isinstance(route, StepA) != (route.id == "step-a"):
        yield Fault(["id"], "must be step-a for the method step-a, and for no other method; change it")
    if route.id == "evaluated":
        yield Fault(["id"], "is the name of a result without an exemption; choose another")
    if route.beyond_near_field and (route.distance != EVERYWHERE or route.portable_distance):
        yield Fault(["beyond_near_field"], "stands in place of a range of distances, and both are given; keep one")
    if isinstance(route, TabledRoute):
        yield from _of_table(route)
    if isinstance(route, SarBasedRoute):
        yield from _of_sar_based(route)
    if isinstance(route, StepA | StepB | StepC):
        yield from _of_step(route)


def _of_table(route: TabledRoute) -> Iterator[Fault]:
    yield from _of_order({index: row.f for index, row in enumerate(route.rows)}, ["rows"])
    for index, row in enumerate(route.rows):
        yield from _of_range(row.f, ["rows", index, "f"])
        yield from _of_law(row.threshold, row.f, ["rows", index, "threshold"])
    if route.times_distance_squared and not route.beyond_near_field:
        yield Fault(["times_distance_squared"], 'holds only in the far field; add "beyond_near_field: true"')


def _of_sar_based(route: SarBasedRoute) -> Iterator[Fault]:
    yield from _of_units(route, "cm")
    if route.times_distance_squared:
        yield Fault(["times_distance_squared"], "is for the method table only; remove it")
    for index, row in enumerate(route.rows):
        if any(_value_at(row.threshold, f) * (f / 1000) ** 0.5 < LEAST_ERP_BY_ROOT_F for f in _ends_of(row.f)):
            cause = "is so low that the formula would allow more power at a smaller distance"
            yield Fault(["rows", index, "threshold"], f"{cause}; check that it is in mW, or use the method table")


def _of_step(route: StepA | StepB | StepC) -> Iterator[Fault]:
    """Outside its range, the formula of a step can give a threshold of zero or less."""
    yield from _of_units(route, "mm")
    if isinstance(route, StepB):
        for key, span in (("distance", route.distance), ("portable_distance", route.portable_distance)):
            if span and not _is_above(span, NEAR_MM):
                yield Fault([key], f'must be over {NEAR_MM} mm for this method; write it like ">{NEAR_MM} to 200"')
    if isinstance(route, StepC) and route.frequency.high > STEP_C_END_MHZ:
        yield Fault(["frequency"], f'must end at {STEP_C_END_MHZ} MHz for this method; write "0 to <{STEP_C_END_MHZ}"')
    always = {each.body_part for each in route.factors if not each.exposure and each.distance == EVERYWHERE}
    for body_part in route.body_parts:
        if not always & {body_part, None}:
            mend = f"add one like {{body_part: {body_part}, factor: 3.0}}"
            yield Fault(["factors"], f"has no numeric threshold that always holds for {body_part}; {mend}")


def _of_units(route: Route, distance_unit: str) -> Iterator[Fault]:
    for key, unit in (("distance_unit", distance_unit), ("power_unit", "mW")):
        if getattr(route, key) != unit:
            yield Fault([key], f'must be {unit} for this method; write "{key}: {unit}", and give the figures in {unit}')


def _is_above(span: Range, bound: float) -> bool:
    return span.low >= bound and bound not in span
