"""An `-mpe` rule's part of the report, with its table of limits. An exemption rule uses it for what it evaluates."""

from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from functools import partial

from mpereport.physics.math_nodes import one_line, text
from mpereport.report.numerals import exact
from mpereport.report.views.aperture_study import ApertureStudy
from mpereport.report.views.figures import Figure, figure_of
from mpereport.report.views.formatter import in_one_line
from mpereport.report.views.limit_results import DensityResults, LimitColumn, MeasuredSource, density_formatter
from mpereport.report.views.rule_section import RuleSection, SheetHeading, SheetPart, SheetTable, Wording
from mpereport.report.views.sum_tables import FormatterOf
from mpereport.report.views.values import Value, View, attributed, essential, range_text
from mpereport.rules.assessment import Assessment, Rule, highest_ratio
from mpereport.rules.mpe.aperture import ApertureFinding
from mpereport.rules.mpe.density import DensityFinding, MpeFinding, PointSourceFinding
from mpereport.rules.mpe.limit_table import COLUMNS, REFLECTION_FACTORS, Column, GroundReflection, LimitRow, LimitTable
from mpereport.rules.mpe.measured_fields import FieldFinding
from mpereport.rules.mpe.mpe_rule import MpeAssessment, MpeRule
from mpereport.rules.power_limits import PowerLimitRow
from mpereport.rules.results import Results
from mpereport.rules.rule_data import F_GHZ
from mpereport.rules.source import Source
from mpereport.spec.model import DeviceSpec

_WORDING = Wording(
    limits="limits.html.j2", results="mpe-results.html.j2", sums="mpe-sums.html.j2", findings="mpe-findings.html.j2"
)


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

    def __init__(
        self,
        assessment: Assessment,
        spec: DeviceSpec,
        rule: MpeRule,
        formatter_of: FormatterOf,
        without_gain: Container[Source] = (),
    ) -> None:
        super().__init__(assessment, spec, rule, formatter_of, without_gain)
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
