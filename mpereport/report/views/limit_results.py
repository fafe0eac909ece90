"""Sources against a table of limits, by a calculated power density or by measured fields, with the worst in full."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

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
from mpereport.report.views.formatter import SI_UNITS, Formatter, Worked, formatter_for
from mpereport.report.views.power_table import cable_loss_of
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    distance_unit,
    distance_value,
    frequency_value,
    least_distance_value,
    power_unit,
    words,
)
from mpereport.rules.assessment import highest_ratio
from mpereport.rules.findings import Finding
from mpereport.rules.mpe.density import DensityFinding, least_gain
from mpereport.rules.mpe.limit_table import COLUMNS, Column, LimitTable, columns_in, deciding_column
from mpereport.rules.mpe.measured_fields import ChargerClause, FieldFinding
from mpereport.rules.verdict import Verdict
from mpereport.spec.model import MeasuredField
from mpereport.spec.notation import Band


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
