"""Measured fields against the E and H columns of a table of limits. They hold only where they were measured."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mpereport.diagnostics import Code, Diagnostic
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import DISTANCE, RATIO, near_field_extent
from mpereport.physics.formula import Working
from mpereport.physics.measured_fields import (
    ELECTRIC,
    ELECTRIC_LIMIT,
    ELECTRIC_RATIO,
    FIELD_RATIO,
    MAGNETIC,
    MAGNETIC_LIMIT,
    against_limits,
)
from mpereport.physics.units import Quantity, comparable
from mpereport.rules.findings import Obstacle, Quotient
from mpereport.rules.mpe.density import MpeFinding
from mpereport.rules.mpe.limit_table import LimitTable
from mpereport.rules.rule_data import Cited, Positive, Span
from mpereport.rules.scenario import Scenario
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict, is_under, pass_or_fail
from mpereport.spec.groups import grouped, name_key
from mpereport.spec.model import MeasuredField


class ChargerClause(Cited):
    """A wireless charger in this range of frequencies needs no inquiry if its fields are under `field_ratio`."""

    f: Span
    field_ratio: Positive


@dataclass(frozen=True, eq=False)
class FieldFinding(MpeFinding):
    """`working` is of the highest E and the highest H. It has no ratio where the limits do not apply."""

    adds_fields: bool = False
    charger: ChargerClause | None = None

    basis = "fields"
    title = "Measured fields"

    @property
    def positions(self) -> Sequence[MeasuredField]:
        return self.source.transmitter.measured_fields or ()

    @property
    def quotient(self) -> Quotient | None:
        if self.ratio is None:
            return None
        if self.working.get(ELECTRIC_RATIO) == self.working[FIELD_RATIO]:
            return Quotient(ELECTRIC, ELECTRIC_LIMIT)
        return Quotient(MAGNETIC, MAGNETIC_LIMIT)

    @property
    def is_squared(self) -> bool:
        return self.ratio is not None and not self.adds_fields

    @property
    def needs_inquiry(self) -> bool:
        return self.charger is not None and not is_under(self.working[FIELD_RATIO] / self.charger.field_ratio)

    def at_position(self, position: MeasuredField) -> Working:
        fields = _highest_fields([position])
        if self.ratio is None:
            return Working(fields)
        limits = {symbol: self.working.values[symbol] for symbol in (ELECTRIC_LIMIT, MAGNETIC_LIMIT)}
        return against_limits(Working(fields | limits), adds_fields=self.adds_fields)

    def record_fields(self) -> dict[str, object]:
        symbols = {"field_ratio": FIELD_RATIO, "e_field_v_m": ELECTRIC, "h_field_a_m": MAGNETIC}
        numbers = {name: self.working.get(symbol) for name, symbol in symbols.items()}
        return super().record_fields() | {"limit_mw_cm2": None} | numbers

    def warnings(self) -> Iterator[Diagnostic]:
        if self.charger and self.needs_inquiry:
            cause = f"a measured field is not under {100 * self.charger.field_ratio:g} % of its limit"
            mend = f"if this is a wireless charger, {self.charger.citation} requires an inquiry before the filing"
            yield self.source.warning(Code.INQUIRY_NEEDED, f"{cause}; {mend}")


def judge_measured_fields(
    source: Source, table: LimitTable, scenario: Scenario, charger: ChargerClause | None
) -> FieldFinding:
    measured = source.working.given(_highest_fields(source.transmitter.measured_fields or ()))
    if scenario.is_portable(source):
        return FieldFinding(source, Verdict.EVALUATION_REQUIRED, measured, obstacle=Obstacle.PORTABLE)
    candidates = _at_each_edge(source, measured, table)
    worst = max(candidates, key=lambda each: (comparable(each.working[RATIO]), -each.frequency_mhz), default=None)
    if worst is None:
        return FieldFinding(source, Verdict.EVALUATION_REQUIRED, measured, obstacle=Obstacle.FREQUENCY)

    # What is over the limit fails, whatever the missing measurement would show.
    if worst.verdict is Verdict.PASS:
        if not table.covers(source.band, table.field_formulas):
            return replace(worst, verdict=Verdict.EVALUATION_REQUIRED, obstacle=Obstacle.FREQUENCY)
        if _lacks_a_field(source):
            return replace(worst, verdict=Verdict.EVALUATION_REQUIRED, obstacle=Obstacle.ONE_FIELD)
    return replace(worst, charger=charger if charger and charger.f.part_of(source.band) else None)


def _at_each_edge(source: Source, measured: Working, table: LimitTable) -> Iterator[FieldFinding]:
    for limits, index in table.at_edges(source.band, measured, table.field_formulas):
        adds_fields = table.rows[index].adds_fields
        working = against_limits(limits, adds_fields=adds_fields)
        yield FieldFinding(source, pass_or_fail(working[RATIO]), working, index, adds_fields=adds_fields)


def _highest_fields(positions: Sequence[MeasuredField]) -> dict[Symbol, Quantity]:
    readings = {
        ELECTRIC: [each.e for each in positions if each.e is not None],
        MAGNETIC: [each.h for each in positions if each.h is not None],
    }
    return {field: max(values) for field, values in readings.items() if values}


def _lacks_a_field(source: Source) -> bool:
    """Closer than λ/2π, one field tells nothing of the other, so each position needs both."""
    if source.working.values[DISTANCE] >= near_field_extent(source.band.low_mhz):
        return False
    by_position = grouped(source.transmitter.measured_fields or (), lambda each: name_key(each.position or ""))
    return any(len(_highest_fields(readings)) < 2 for readings in by_position.values())
