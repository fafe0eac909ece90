"""An exemption rule's part of the report: its routes as the rule states them, and each transmitter against them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from mpereport.physics.far_field import DISTANCE, RATIO
from mpereport.physics.formula import Working
from mpereport.physics.math_nodes import one_line
from mpereport.physics.units import quantity
from mpereport.report.numerals import digits_to_decide, exact
from mpereport.report.views.formatter import Conditional, Equation, Formatter, Worked, equation, in_one_line, in_symbols
from mpereport.report.views.mpe import DensitySection, density_formatter
from mpereport.report.views.rule_section import SheetHeading, SheetPart, SheetTable, Unassessed, Wording
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    distance_unit,
    frequency_value,
    names,
    power_unit,
    range_text,
)
from mpereport.rules.assessment import highest_ratio
from mpereport.rules.exemption.exemption_rule import (
    ClosedRoute,
    ExemptionAssessment,
    ExemptionRow,
    ExemptionRule,
    LowPowerClause,
)
from mpereport.rules.exemption.kdb_steps import EXCLUSION_VALUE, NUMERIC_THRESHOLD, UNROUNDED_VALUE
from mpereport.rules.exemption.route import COMPARED, FACTOR, THRESHOLD, Candidate, Factor, Route, RouteFinding
from mpereport.rules.exemption.sar import MEASURED_SAR, SAR_LIMIT, SarFinding
from mpereport.rules.exemption.tabled import GridRoute, TabledRoute
from mpereport.rules.findings import Finding, Obstacle, StatedRatio
from mpereport.rules.mpe.density import MpeFinding
from mpereport.rules.results import Results
from mpereport.rules.rule_data import F_GHZ, Range
from mpereport.rules.scenario import LEAST_SEPARATION_CM, Scenario
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict
from mpereport.spec.model import DeviceSpec
from mpereport.spec.value_types import BodyPart

_WORDING = Wording(
    limits="thresholds.html.j2",
    results="exemption.html.j2",
    sums="exemption-sums.html.j2",
    findings="exemption-findings.html.j2",
)


class ThresholdLine(View):
    """A row of a table of thresholds."""

    def __init__(self, route: TabledRoute, index: int, used: list[Candidate]) -> None:
        self.range = range_text(route.rows[index].f)
        self.law = in_one_line(route.law(route.rows[index]))
        self.is_used = any(index in candidate.rows for candidate in used)


class GridCell(View):
    """A threshold at one frequency and one distance."""

    threshold: str
    is_used: bool


class GridLine(View):
    """The thresholds at one frequency."""

    frequency: str
    cells: list[GridCell]


class Grid(View):
    """A table of thresholds by frequency and distance."""

    def __init__(self, route: GridRoute, used: list[Candidate]) -> None:
        first, *between, last = route.distances
        self.distances = [f"≤{first}", *map(str, between), f"≥{last}"]
        self.rows: list[GridLine] = []
        for index, (frequency, thresholds) in enumerate(route.rows.items()):
            columns = {candidate.column for candidate in used if index in candidate.rows}
            cells = [GridCell(threshold=str(each), is_used=column in columns) for column, each in enumerate(thresholds)]
            self.rows.append(GridLine(frequency=str(frequency) if index else f"≤{frequency}", cells=cells))


class Thresholds(View):
    """One exemption as its rule states it. What the `attempts` used of its table is marked."""

    def __init__(self, route: Route, distance: Range, scaling: Factor, attempts: Sequence[RouteFinding] = ()) -> None:
        """`scaling` is what the exposure condition scales the threshold by."""
        is_scaled = scaling.factor != 1
        idle = [] if is_scaled else [FACTOR]
        factor = Formatter(Working({route.factor_symbol: quantity(scaling.factor)})).number(route.factor_symbol)
        used = [attempt.candidate for attempt in attempts]
        self.id = route.id
        self.title = route.title
        self.citation = route.citation
        self.edition = route.edition
        self.frequency = range_text(route.frequency, "MHz")
        self.distance = range_text(distance, route.distance_unit)
        self.factor_distance = range_text(scaling.distance, route.distance_unit)
        self.note = route.note
        self.beyond_near_field = route.beyond_near_field
        self.comparison = equation(route.comparison)
        self.distance_unit = route.distance_unit
        self.power_unit = route.power_unit
        self.factor = factor if is_scaled else None
        self.factor_symbol = in_symbols(route.factor_symbol)
        self.is_multiplied = route.factor_symbol is FACTOR
        self.formulas = [
            Conditional(condition=case.condition, equation=equation(case.formula.without(*idle)))
            for case in route.formulas()
        ]
        self.rows: list[ThresholdLine] = []
        if isinstance(route, TabledRoute):
            self.rows = [ThresholdLine(route, index, used) for index in range(len(route.rows))]
        self.tabled_symbol = in_symbols(route.tabled_symbol)
        self.grid = Grid(route, used) if isinstance(route, GridRoute) else None
        printed = [side for each in self.formulas for side in each.equation] + [row.law for row in self.rows]
        self.has_gigahertz = any(F_GHZ.name in one_line(side) for side in printed)
        self.is_used = bool(attempts)
        self.by_body_part: dict[BodyPart, Thresholds] | None = None  # where the configurations have several


def _printed_routes(assessment: ExemptionAssessment) -> Iterator[Thresholds]:
    """Yields the routes that were used; and all of them where a reader will ask why none exempts."""
    scenario = assessment.scenario
    rows = [row for row in assessment.rows if not isinstance(row, StatedRatio)]
    is_all_exempt = bool(rows) and all(row.verdict is Verdict.EXEMPT for row in rows)
    for route in assessment.rule.routes:
        attempts = [each for row in assessment.details.values() for each in row.attempts if each.route is route]
        body_parts = [each for each in scenario.body_parts if each in route.body_parts]
        if attempts or (not is_all_exempt and body_parts):
            factors = {each: _factor(route, scenario, each, attempts) for each in body_parts}
            distance = route.distance_for(scenario)
            view = Thresholds(route, distance, max(factors.values(), key=lambda each: each.factor), attempts)
            if len(scenario.body_parts) > 1:
                view.by_body_part = {part: Thresholds(route, distance, each) for part, each in factors.items()}
            yield view


def _factor(route: Route, scenario: Scenario, body_part: BodyPart, attempts: Sequence[RouteFinding]) -> Factor:
    used = (each.factor for each in attempts if each.source.body_part == body_part)
    return max(used, key=lambda each: each.factor, default=None) or route.factor_for(scenario, body_part)


def route_formatter(finding: Finding) -> Formatter:
    digits = digits_to_decide(finding.ratio)
    if EXCLUSION_VALUE in finding.working:
        # The power is rounded to whole milliwatts, so 2.4996 must not print as 2.500.
        power = finding.working[COMPARED]
        digits = max(digits, digits_to_decide(power / (math.floor(power) + 0.5)) - 2)
    return Formatter(finding.working, digits)


class ScaledLine(View):
    """A line's distance and powers in the units of its table."""

    def __init__(self, source: Source, scaled: Formatter) -> None:
        self.distance = Formatter(source.working, units=scaled.units).number(DISTANCE)
        self.compared = scaled.number(COMPARED) or scaled.with_unit(MEASURED_SAR)
        self.threshold = scaled.number(THRESHOLD) or scaled.with_unit(SAR_LIMIT)


class RouteLine(View):
    """One transmitter under one exemption, or under the evaluation that takes its place."""

    def __init__(self, finding: Finding, units: Mapping[str, str], *, decides: bool, is_worst: bool) -> None:
        formatter = route_formatter(finding)
        self.basis = finding.basis
        self.route = finding.title
        self.name = UserText(finding.source.label)
        self.frequency = Value(exact(finding.frequency_mhz))
        self.distance = Value(exact(finding.source.separation_cm * 10))
        self.compared = formatter.number(COMPARED) or formatter.with_unit(MEASURED_SAR)
        self.threshold = formatter.number(THRESHOLD) or formatter.with_unit(SAR_LIMIT)
        self.unrounded_value = formatter.number(UNROUNDED_VALUE)
        self.exclusion_value = formatter.number(EXCLUSION_VALUE)
        self.numeric_threshold = formatter.number(NUMERIC_THRESHOLD) if self.exclusion_value else None
        self.ratio = formatter.number(RATIO)
        self.verdict = finding.verdict
        self.scaled = ScaledLine(finding.source, formatter.in_units(units))
        self.is_met = finding.verdict is Verdict.EXEMPT
        self.decides = decides
        self.is_worst = is_worst


class RouteGap(View):
    """An exemption that does not apply to some transmitters. `gap` is the reason."""

    route: str
    gap: Obstacle
    names: list[UserText]


def _gaps(assessment: ExemptionAssessment) -> list[RouteGap]:
    """Says why a route is closed, for the rows that are not exempt, or that have nothing to add to a sum."""
    unsummed = {finding for group in assessment.groups for finding in group.unassessed}
    sources: dict[str, dict[Obstacle, list[Source]]] = defaultdict(lambda: defaultdict(list))
    for row in assessment.details.values():
        if row.result.verdict is not Verdict.EXEMPT or row.term in unsummed:
            for closed in row.closed:
                if reason := _reason_to_tell(closed, row.result.source, assessment):
                    sources[closed.route.title][reason].append(row.result.source)
    return [
        RouteGap(route=title, gap=reason, names=names(closed_to))
        for title, by_reason in sources.items()
        for reason, closed_to in by_reason.items()
    ]


def _reason_to_tell(closed: ClosedRoute, source: Source, assessment: ExemptionAssessment) -> Obstacle | None:
    """Gives only reasons that the templates of release 1.0 can look up."""
    if closed.obstacle in (Obstacle.FIELD_STRENGTH, Obstacle.NO_POWER):
        return None  # it closes every route, and the conclusion tells it
    if closed.obstacle is Obstacle.PORTABLE:
        return Obstacle.DISTANCE
    forms = (route for route in assessment.rule.routes if route.id == closed.route.id)
    if closed.obstacle is Obstacle.BODY_PART and any(source.body_part in each.body_parts for each in forms):
        return None  # the route has a form of its own for this part of the body
    return closed.obstacle


class WorkedRoute(Worked):
    """The exemption or the SAR with the highest ratio, in full."""

    def __init__(self, finding: Finding, is_worst: bool) -> None:
        formatter = route_formatter(finding)
        if isinstance(finding, RouteFinding):
            formatter = formatter.in_units({"mW": finding.route.power_unit, "cm": finding.route.distance_unit})
        super().__init__(formatter, RATIO, THRESHOLD, UNROUNDED_VALUE)
        self.basis = finding.basis
        self.route = finding.title
        self.name = UserText(finding.source.label)
        self.frequency = frequency_value(finding.frequency_mhz)
        self.is_worst = is_worst


class RouteColumns(View):
    """What the table of exemptions needs to show."""

    def __init__(self, lines: Sequence[RouteLine], rows: Sequence[ExemptionRow]) -> None:
        self.exclusion_value = any(line.exclusion_value for line in lines)
        self.alternatives = any(not line.decides for line in lines)
        self.sar = any(isinstance(row.result, SarFinding) for row in rows)
        self.band = any(len(row.result.source.band.ends) > 1 for row in rows)
        self.worst = any(line.is_worst for line in lines)


class RouteResults(View):
    """The thresholds of an exemption rule, and each transmitter against them."""

    def __init__(self, assessment: ExemptionAssessment) -> None:
        worst = highest_ratio(assessment.rows)
        rows = [row for row in assessment.details.values() if not isinstance(row.result, StatedRatio)]
        findings = {finding: row for row in rows for finding in (*row.attempts, row.result)}
        separations = [finding.source.separation_cm for finding in findings]
        # What is evaluated by power density is worked with that evaluation.
        worked = highest_ratio(row for row in assessment.rows if isinstance(row, RouteFinding | SarFinding))
        self.routes = list(_printed_routes(assessment))
        self.power_unit = power_unit(each.working.get(symbol) for each in findings for symbol in (COMPARED, THRESHOLD))
        # The thresholds for portable devices are stated in millimetres.
        is_close = all(each < LEAST_SEPARATION_CM for each in separations)
        self.distance_unit = "mm" if is_close else distance_unit(separations)
        units = {"mW": self.power_unit, "cm": self.distance_unit}
        self.lines = [
            RouteLine(each, units, decides=each is row.result, is_worst=each is worst) for each, row in findings.items()
        ]
        self.gaps = _gaps(assessment)
        self.worked = WorkedRoute(worked, worked is worst) if worked else None
        self.sar_citation = assessment.rule.sar_limits.citation if assessment.rule.sar_limits else None
        self.shares_a_band = assessment.rule.routes_share_a_band
        self.has = RouteColumns(self.lines, rows)


class SumRule(View):
    """How the rule adds sources. `left_out` names the exemptions that never enter a sum."""

    def __init__(self, assessment: ExemptionAssessment) -> None:
        clause, body_parts = assessment.rule.sum, assessment.scenario.body_parts
        self.citation = clause.citation
        self.is_used = bool(assessment.summed)
        self.left_out = [route.title for route in assessment.rule.routes if not route.joins_sums]
        self.estimates: list[Conditional] = []
        for body_part in body_parts:
            where = f" ({'extremity' if body_part == 'extremity' else 'head or trunk'})" if len(body_parts) > 1 else ""
            for case in clause.estimate.formulas(body_part) if clause.estimate else ():
                self.estimates.append(Conditional(condition=case.condition + where, equation=equation(case.formula)))


class LowPowerRule(View):
    """The clause that exempts several sources of very low power."""

    def __init__(self, clause: LowPowerClause) -> None:
        self.citation = clause.citation
        self.power = Value(f"{exact(clause.power_mw)} mW")
        self.spacing = Value(f"{exact(clause.spacing_cm)} cm")


class ExemptionSection(DensitySection):
    """One of `rules` whose kind is `exemption`."""

    def __init__(self, assessment: ExemptionAssessment, spec: DeviceSpec) -> None:
        rule, table = assessment.rule, assessment.mpe_rule.table(assessment.scenario.exposure)

        def formatter_of(finding: Finding) -> Formatter:
            return density_formatter(table, finding) if isinstance(finding, MpeFinding) else route_formatter(finding)

        without_gain = {
            row.result.source
            for row in assessment.details.values()
            if any(each.obstacle is Obstacle.NO_ANTENNA for each in row.closed)
        }
        super().__init__(assessment, spec, assessment.mpe_rule, formatter_of)
        self.unassessed = Unassessed(assessment, without_gain)
        self.wording = _WORDING
        self.is_exemption = True
        self.compared_powers = frozenset(power for route in rule.routes for power in route.compares)
        self.exemption = RouteResults(assessment)
        self.sum = SumRule(assessment)
        self.low_power = LowPowerRule(rule.low_power_group) if rule.low_power_group else None


def section(assessment: ExemptionAssessment, results: Results) -> ExemptionSection:
    return ExemptionSection(assessment, results.spec)


def sheet(rule: ExemptionRule) -> Iterator[SheetPart]:
    """Lists the rule's figures for the terminal, from the same views as a report."""
    for route in rule.routes:
        yield from _sheet_of_route(route)
    if clause := rule.low_power_group:
        power = f"{exact(clause.power_mw)} mW"
        yield SheetHeading("Several sources of low power", clause)
        yield f"In all under {power}; or each at most {power}, {exact(clause.spacing_cm)} cm or more apart."
    yield SheetHeading("Several sources", rule.sum)
    yield f"The sum of their {'SARs over the limit' if rule.sum.estimate else 'ratios'} is at most 1."
    if estimate := rule.sum.estimate:
        for body_part in ("body", "extremity"):
            for case in estimate.formulas(body_part):
                yield f"  {body_part}: {_equation_line(equation(case.formula), case.condition)}"
    if limits := rule.sar_limits:
        yield SheetHeading(f"SAR limits in W/kg, {range_text(limits.frequency, 'MHz')}", limits)
        for exposure, limit in {"general": limits.general, "occupational": limits.occupational}.items():
            yield f"{exposure}: {exact(limit.body)} (1 g), {exact(limit.extremity)} (10 g of an extremity)"


def _sheet_of_route(route: Route) -> Iterator[SheetPart]:
    view = Thresholds(route, route.distance, Factor(factor=1))
    distance = "λ/2π or more" if route.beyond_near_field else view.distance or "any"
    yield SheetHeading(f"{route.id}: {route.title}", route)
    yield f"Frequency: {view.frequency or 'any'}. Separation: {distance}. For: {', '.join(route.body_parts)}."
    yield f"Powers in {route.power_unit}, distances in {route.distance_unit}. {_equation_line(view.comparison)}"
    for formula in view.formulas:
        yield f"  {_equation_line(formula.equation, formula.condition)}"
    if view.rows:
        rows = [[row.range or "any", one_line(row.law)] for row in view.rows]
        yield SheetTable(["MHz", one_line(view.tabled_symbol)], rows)
    if view.grid:
        rows = [[row.frequency, *(cell.threshold for cell in row.cells)] for row in view.grid.rows]
        yield SheetTable(["MHz", *view.grid.distances], rows)
    for factor in route.factors:
        conditions = (factor.exposure, factor.body_part, range_text(factor.distance, route.distance_unit))
        effect = "threshold ×" if route.factor_symbol is FACTOR else f"{route.factor_symbol.name} ="
        confirmation = factor.confirmation or route.confirmation
        yield f"For {' and '.join(filter(None, conditions))}: {effect} {exact(factor.factor)} [{confirmation}]"
    if weight := route.sum_weight:
        yield f"In a sum: ratio × {exact(weight.factor)} ({weight.citation}) [{weight.confirmation}]"
    if route.note:
        yield route.note


def _equation_line(sides: Equation, condition: str = "") -> str:
    return " = ".join(map(one_line, sides)) + (f", for {condition}" if condition else "")
