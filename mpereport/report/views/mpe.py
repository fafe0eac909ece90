"""An `-mpe` rule's part of the report: each source against a table of limits, and that table.

An exemption rule uses it for what it evaluates.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from mpereport.physics import far_field
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import (
    COMPLIANCE_DISTANCE,
    DENSITY,
    DISTANCE,
    LIMIT,
    MARGIN,
    MAXIMUM_GAIN,
    NEAR_FIELD_EXTENT,
    RATIO,
    near_field_extent,
)
from mpereport.physics.math_nodes import one_line, text
from mpereport.physics.measured_fields import (
    ELECTRIC,
    ELECTRIC_LIMIT,
    ELECTRIC_RATIO,
    FIELD_RATIO,
    MAGNETIC,
    MAGNETIC_LIMIT,
    MAGNETIC_RATIO,
)
from mpereport.physics.power import EIRP
from mpereport.physics.units import comparable, magnitude
from mpereport.report.numerals import digits_to_decide, exact, level, significant
from mpereport.report.views.aperture_study import ApertureStudy
from mpereport.report.views.figures import Figure, figure_of
from mpereport.report.views.formatter import SI_UNITS, Formatter, Worked, formatter_for, in_one_line
from mpereport.report.views.power_table import cable_loss_of
from mpereport.report.views.rule_section import RuleSection, SheetHeading, SheetPart, SheetTable, Wording
from mpereport.report.views.sum_tables import FormatterOf
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    attributed,
    distance_unit,
    distance_value,
    essential,
    frequency_value,
    least_distance_value,
    power_unit,
    range_text,
    words,
)
from mpereport.rules.assessment import Assessment, Rule, highest_ratio
from mpereport.rules.findings import Finding
from mpereport.rules.mpe.aperture import ApertureFinding
from mpereport.rules.mpe.density import DensityFinding, MpeFinding, PointSourceFinding, least_gain
from mpereport.rules.mpe.limit_table import (
    COLUMNS,
    REFLECTION_FACTORS,
    Column,
    GroundReflection,
    LimitRow,
    LimitTable,
    columns_in,
    deciding_column,
)
from mpereport.rules.mpe.measured_fields import ChargerClause, FieldFinding
from mpereport.rules.mpe.mpe_rule import MpeAssessment, MpeRule
from mpereport.rules.power_limits import PowerLimitRow
from mpereport.rules.results import Results
from mpereport.rules.rule_data import F_GHZ
from mpereport.rules.verdict import Verdict
from mpereport.spec.model import DeviceSpec, MeasuredField
from mpereport.spec.notation import Band

_WORDING = Wording(
    limits="limits.html.j2", results="mpe-results.html.j2", sums="mpe-sums.html.j2", findings="mpe-findings.html.j2"
)


def density_formatter(table: LimitTable, finding: Finding) -> Formatter:
    formatter = formatter_for(finding, table.density_unit)
    if finding.ratio is None or comparable(finding.ratio) != 1:
        return formatter
    # The compliance distance is then the separation, and must not be rounded up past it.
    return replace(formatter, digits=max(formatter.digits, len(exact(finding.source.separation_cm).replace(".", ""))))


class ScaledResults(View):
    """A row's EIRP and distances in the units of its table."""

    def __init__(self, scaled: Formatter) -> None:
        self.eirp = Formatter(scaled.working, units=scaled.units).number(EIRP)
        self.distance = scaled.number(DISTANCE)
        self.compliance_distance = scaled.number(COMPLIANCE_DISTANCE)


class LimitColumn(View):
    """A column of a table of limits: E, H, B or S."""

    def __init__(self, table: LimitTable, letter: Column) -> None:
        self.letter = letter
        self.unit = table.unit_of(letter)


class AgainstColumn(View):
    """One quantity beside its limit as the rule tables it."""

    def __init__(self, formatter: Formatter, letter: Column) -> None:
        self.value = formatter.number(COLUMNS[letter].calculated)
        self.limit = formatter.number(COLUMNS[letter].tabled)


class DensityRow(View):
    """One row of the table of power density. `name` is `mode` with the name of the `antenna`.

    Where several columns of the limits decide, `columns` has an entry for each, and `decided_by` names one.
    """

    def __init__(
        self,
        finding: DensityFinding,
        table: LimitTable,
        units: Mapping[str, str],
        columns: list[Column],
        is_worst: bool,
    ) -> None:
        source, working, formatter = finding.source, finding.working, density_formatter(table, finding)
        is_over = finding.verdict is Verdict.FAIL
        self.name = UserText(source.label)
        self.mode = UserText(source.name)
        self.antenna = words(source.transmitter.antenna)
        self.frequency = Value(exact(finding.frequency_mhz))
        self.eirp = Formatter(working).number(EIRP)
        self.distance = formatter.number(DISTANCE)
        self.field = formatter.number(far_field.FIELD)
        self.density = formatter.number(DENSITY)
        self.limit = formatter.number(LIMIT)
        self.ratio = formatter.number(RATIO)
        self.margin = formatter.number(MARGIN)
        self.compliance_distance = formatter.number(COMPLIANCE_DISTANCE)
        self.maximum_gain = formatter.number(MAXIMUM_GAIN)
        self.is_directional = bool(source.transmitter.mimo or source.is_gain_of_all_chains)
        self.cable_loss = cable_loss_of(source)
        self.excess = Value(level(-working[MARGIN], formatter.digits - 1, "up")) if is_over else None
        self.near_field = least_distance_value(working[NEAR_FIELD_EXTENT]) if finding.is_in_near_field else None
        self.scaled = ScaledResults(formatter.in_units(units))
        self.columns = [AgainstColumn(formatter, letter) for letter in columns]
        self.decided_by = deciding_column(working)
        self.gap = finding.obstacle
        self.verdict = finding.verdict
        self.is_worst = is_worst


class WorkedDensity(Worked):
    """The worst row in full, or the row with the lowest maximum gain.

    It is in watts and metres where the limit is in W/m², so that each step can be redone without a conversion.
    """

    def __init__(self, finding: Finding, table: LimitTable, units: Mapping[str, str]) -> None:
        units = units if table.density_unit == DENSITY.unit else SI_UNITS
        results = [RATIO, MARGIN, COMPLIANCE_DISTANCE]
        # With several columns, the gain is worked through a plane-wave limit, which is shown only where it is needed.
        if finding.ratio is None or not columns_in(finding.working):
            results.append(MAXIMUM_GAIN)
        super().__init__(density_formatter(table, finding).in_units(units), *results)
        self.name = UserText(finding.source.label)
        self.frequency = frequency_value(finding.frequency_mhz)
        self.has_ratio = finding.ratio is not None


class DensityColumns(View):
    """What the table of power density needs to show."""

    def __init__(self, rows: Sequence[DensityRow], findings: Sequence[Finding], table: LimitTable) -> None:
        self.antenna = any(row.antenna for row in rows)
        self.eirp = any(row.eirp for row in rows)
        self.density = any(row.ratio for row in rows)
        self.field = self.density and "E" in table.decides
        self.maximum_gain = any(row.maximum_gain or row.verdict is Verdict.CONDITIONAL for row in rows)
        self.band = any(len(finding.source.band.ends) > 1 for finding in findings)
        self.shared_allowance = any(finding.working.get(far_field.ALLOWANCE) not in (None, 1) for finding in findings)


class DensityResults(View):
    """The results of the sources that are judged by a calculated power density."""

    def __init__(
        self, findings: Sequence[DensityFinding], table: LimitTable, worked_elsewhere: Sequence[Finding]
    ) -> None:
        worst, tightest = highest_ratio(findings), least_gain(findings)
        distances = [each.working.get(symbol) for each in findings for symbol in (DISTANCE, COMPLIANCE_DISTANCE)]
        columns = [letter for letter in COLUMNS if any(letter in columns_in(each.working) for each in findings)]
        self.power_unit = power_unit(each.working.get(EIRP) for each in findings)
        self.distance_unit = distance_unit(distances)
        self.density_unit = table.density_unit
        units = {"mW": self.power_unit, "cm": self.distance_unit}
        self.rows = [DensityRow(each, table, units, columns, is_worst=each is (worst or tightest)) for each in findings]
        self.columns = [LimitColumn(table, letter) for letter in columns]
        self.worked = [
            WorkedDensity(each, table, units) for each in (worst, tightest) if each and each not in worked_elsewhere
        ]
        self.has = DensityColumns(self.rows, findings, table)


class PositionRow(View):
    """The fields at one position, and each as a percentage of its limit."""

    def __init__(self, finding: FieldFinding, measured: MeasuredField, digits: int) -> None:
        formatter = Formatter(finding.at_position(measured), digits)
        self.position = words(measured.position)
        self.e = formatter.number(ELECTRIC)
        self.e_percent = _percent(formatter, ELECTRIC_RATIO)
        self.h = formatter.number(MAGNETIC)
        self.h_percent = _percent(formatter, MAGNETIC_RATIO)
        self.is_worst = finding.ratio is not None and formatter.working[RATIO] == finding.ratio


class ChargerCriterion(View):
    """Whether each field is under `percent` of its limit, which a wireless charger needs to avoid an inquiry."""

    def __init__(self, charger: ChargerClause, is_met: bool) -> None:
        self.citation = f"{charger.citation} {charger.edition}"
        self.percent = Value(f"{exact(100 * charger.field_ratio)} %")
        self.is_met = is_met


class MeasuredSource(View):
    """One source whose fields were measured. `gap` is the reason if it needs an evaluation all the same."""

    def __init__(self, finding: FieldFinding, *, is_worked: bool) -> None:
        source, formatter = finding.source, Formatter(finding.working, _digits_of_fields(finding))
        self.name = UserText(source.label)
        self.band = Value(str(source.band).replace("-", "–"))
        self.frequency = Value(str(Band(finding.frequency_mhz, finding.frequency_mhz)))
        self.distance = distance_value(source.separation_cm)
        self.note = words(source.transmitter.note)
        self.positions = [PositionRow(finding, each, formatter.digits) for each in finding.positions]
        self.e_limit = formatter.number(ELECTRIC_LIMIT)
        self.h_limit = formatter.number(MAGNETIC_LIMIT)
        self.percent = _percent(formatter, FIELD_RATIO)
        self.ratio = formatter.number(RATIO)
        self.is_squared = finding.is_squared
        self.near_field = least_distance_value(magnitude(near_field_extent(source.band.low_mhz), "cm"))
        self.charger = ChargerCriterion(finding.charger, not finding.needs_inquiry) if finding.charger else None
        self.worked = Worked(formatter, RATIO) if is_worked else None
        self.gap = finding.obstacle
        self.verdict = finding.verdict


def _digits_of_fields(finding: FieldFinding) -> int:
    """Gives the digits that show on which side of the limit, and of a charger's criterion, the field is."""
    field_ratio = finding.working.get(FIELD_RATIO)
    digits = digits_to_decide(field_ratio or None)
    if finding.charger and field_ratio:
        digits = max(digits, digits_to_decide(field_ratio / finding.charger.field_ratio))
    return digits


def _percent(formatter: Formatter, ratio: Symbol) -> Value | None:
    number = formatter.working.get(ratio)
    return None if number is None else Value(significant(100 * number, formatter.digits))


class GroundFactor(View):
    """A rule's own factor for ground reflection in one range of frequencies, in place of the `usual` one."""

    def __init__(self, own: GroundReflection) -> None:
        self.range = range_text(own.f, "MHz") or "all frequencies"
        self.factor = Value(exact(own.factor))
        self.usual = Value(exact(REFLECTION_FACTORS["ground"]))
        self.citation = own.citation


class LimitLine(View):
    """A row of a table of limits. `laws` has one entry for each column."""

    def __init__(self, row: LimitRow, columns: list[Column], is_used: bool = False) -> None:
        laws = {letter: in_one_line(row.law(letter)) for letter in columns}
        if row.plane_wave and "S" in laws:
            laws["S"] += text("*")
        self.range = range_text(row.f)
        self.laws = list(laws.values())
        self.minutes = in_one_line(row.minutes)
        self.citation = row.citation
        self.is_used = is_used


class Tier(View):
    """The limits of one exposure category. Unless it `is_whole`, it leaves out unused rows for measured fields."""

    def __init__(self, table: LimitTable, used: Collection[int | None] = (), *, is_whole: bool = False) -> None:
        shown = [index for index, row in enumerate(table.rows) if is_whole or index in used or not row.measured_only]
        columns = [letter for letter in COLUMNS if any(row.law(letter) for row in table.rows)]
        self.tier = table.tier
        self.citation = table.citation
        self.edition = table.edition
        self.columns = [LimitColumn(table, letter) for letter in columns]
        self.decides = table.decides
        self.rows = [LimitLine(table.rows[index], columns, index in used) for index in shown]
        self.averaging = [LimitLine(row, []) for row in table.averaging]
        self.has_minutes = any(row.minutes for row in table.rows)
        self.has_plane_wave = any(row.plane_wave for row in table.rows)
        laws = (law for row in self.rows + self.averaging for law in (*row.laws, row.minutes))
        self.has_gigahertz = any(F_GHZ.name in one_line(law) for law in laws)
        self.notes = table.notes


class Limits(Tier):
    """The limits that apply. `tiers` has both exposure categories where the rule prints them in one table."""

    def __init__(self, tables: Sequence[LimitTable], applied: LimitTable, used: Collection[int | None]) -> None:
        super().__init__(applied, used)
        printed = [table for table in tables if _layout(table) == _layout(applied)]
        self.tiers = [Tier(table, used if table is applied else ()) for table in printed]
        self.is_used = any(row is not None for row in used)


def _layout(table: LimitTable) -> object:
    """Two tables are printed as one only if the same caption, headings and notes are true of both."""
    own = ("tier", "rows", "averaging", "columns")
    tier = Tier(table)
    columns = [(each.letter, each.unit) for each in tier.columns]
    averaging = [(each.range, each.minutes) for each in tier.averaging]
    return columns, averaging, {name: value for name, value in vars(tier).items() if name not in own}


class OtherRule(View):
    """A rule that the report points to."""

    id: str
    _catalog: Mapping[str, Rule]

    @property
    def citation(self) -> str:
        rule = self._catalog[self.id]  # only now, since few reports print this and a rule is slow to load
        return attributed(rule, rule.citation)


@essential(
    studies="the radiation hazard study of an aperture antenna",
    measured="the measured fields",
    ground_factors="the rule's own factor for ground reflection",
)
class DensitySection(RuleSection):
    """One of `rules` that may evaluate against the limits of `rule`, which is its own or one that it refers to."""

    figure: Figure | None = None
    for_portables: OtherRule | None = None

    def __init__(self, assessment: Assessment, spec: DeviceSpec, rule: MpeRule, formatter_of: FormatterOf) -> None:
        super().__init__(assessment, spec, rule, formatter_of)
        table = rule.table(assessment.scenario.exposure)
        findings = [each for each in assessment.findings if isinstance(each, MpeFinding)]
        calculated = [each for each in findings if isinstance(each, DensityFinding)]
        measured = [each for each in findings if isinstance(each, FieldFinding)]
        # A study judges both exposure categories, so it stands only with the first.
        is_first = assessment.scenario.exposure == spec.tiers[0]
        dishes = [each for each in findings if isinstance(each, ApertureFinding) and is_first]
        worst_dish, worst_measured = highest_ratio(dishes), highest_ratio(measured)
        has_limits = rule is assessment.rule or bool(findings)
        # With both exposure categories, each has a part of its own that prints its limits.
        tables = [table] if len(spec.tiers) > 1 else list(reversed(rule.tables.values()))
        own_factors = table.ground_reflection if has_limits and spec.reflection == "ground" else ()
        has_point_source = any(isinstance(each, PointSourceFinding) for each in findings)
        self.limits = Limits(tables, table, {each.table_row for each in findings}) if has_limits else None
        self.limits_rule = rule.id
        self.limits_citation = attributed(rule, table.standard or rule.citation)
        self.limits_range = range_text(table.frequency, "MHz")
        self.far_field = DensityResults(calculated, table, worked_elsewhere=dishes) if calculated else None
        self.studies = [ApertureStudy(each, rule.tables, is_worked=each is worst_dish) for each in dishes]
        self.measured = [MeasuredSource(each, is_worked=each is worst_measured) for each in measured]
        self.ground_factors = [GroundFactor(each) for each in own_factors]
        self.needs_derivation = has_point_source or (has_limits and not assessment.rows)


def section(assessment: MpeAssessment, results: Results) -> DensitySection:
    view = DensitySection(assessment, results.spec, assessment.rule, partial(density_formatter, assessment.table))
    view.wording = _WORDING
    view.citation = view.limits_citation
    view.limits_term = assessment.table.term
    is_study = any(isinstance(row, ApertureFinding) for row in assessment.rows)
    view.report_title = "Radiation Hazard Study" if is_study else "Maximum Permissible Exposure"
    view.figure = figure_of(assessment)
    if assessment.rule.for_portables in list(results.catalog):
        view.for_portables = OtherRule(id=assessment.rule.for_portables, _catalog=results.catalog)
    return view


def sheet(rule: MpeRule) -> Iterator[SheetPart]:
    """Lists the rule's tables for the terminal, from the same views as a report."""
    for table in rule.tables.values():
        tier = Tier(table, is_whole=True)
        yield SheetHeading(table.tier, table)
        headings = ["MHz", *(f"{each.letter} {each.unit}" for each in tier.columns), "minutes"]
        rows = [[row.range, *map(one_line, [*row.laws, row.minutes])] for row in tier.rows]
        yield SheetTable(headings, rows) if tier.has_minutes else SheetTable(headings[:-1], [row[:-1] for row in rows])
        for row in tier.averaging:
            yield f"Averaging time for {row.range} MHz: {one_line(row.minutes)} minutes"
        if tier.has_plane_wave:
            yield "* Plane-wave equivalent."
        yield f"The verdict uses {', '.join(table.decides)}. Measured fields are compared with E and H."
        for own in (each for each in table.rows if each.measured_only):
            yield f"For measured fields only: {range_text(own.f, 'MHz')}" + (own.citation and f" ({own.citation})")
        for each in map(GroundFactor, table.ground_reflection):
            yield f"Ground reflection factor for {each.range}: {each.factor} ({each.citation})"
    if chargers := rule.chargers:
        criterion = f"a field ratio under {chargers.field_ratio:g}, for {range_text(chargers.f, 'MHz')}"
        yield f"Wireless chargers need no inquiry with {criterion} ({chargers.citation}) [{chargers.confirmation}]"
    if rule.power_limits:
        yield "Limits on the radiated power of cellular bands:"
        yield SheetTable(["MHz", "Bands", "Limit", "Clause"], [_power_limit_row(row) for row in rule.power_limits])


def _power_limit_row(row: PowerLimitRow) -> list[str]:
    bands = ", ".join(map(str, row.bands))
    return [range_text(row.f), bands, str(row.limit or "none"), f"{row.citation} [{row.confirmation}]"]
