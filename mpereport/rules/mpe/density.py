"""A calculated power density against a table of limits, and that of a point source (OET Bulletin 65)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar

from mpereport.diagnostics import Code, Diagnostic
from mpereport.physics import far_field
from mpereport.physics.aperture import least_far_field_start
from mpereport.physics.far_field import (
    ALLOWANCE,
    DENSITY,
    DISTANCE,
    FREQUENCY,
    LIMIT,
    MAXIMUM_GAIN,
    NEAR_FIELD_EXTENT,
    RATIO,
    REFLECTION,
)
from mpereport.physics.formula import Working
from mpereport.physics.power import GAIN
from mpereport.physics.units import comparable, from_decibels, quantity
from mpereport.rules.findings import Basis, Finding, Obstacle, Quotient
from mpereport.rules.mpe.limit_table import (
    COLUMNS,
    AtFrequency,
    LimitTable,
    against_limit,
    deciding_column,
    distance_at_limit,
    reflection_factor,
)
from mpereport.rules.scenario import Scenario
from mpereport.rules.source import Source
from mpereport.rules.verdict import Verdict, is_under, pass_or_fail

_RECORD_FIELDS = {
    "power_density_mw_cm2": DENSITY,
    "limit_mw_cm2": LIMIT,
    "e_field_v_m": far_field.FIELD,
    "margin_db": far_field.MARGIN,
    "compliance_distance_cm": far_field.COMPLIANCE_DISTANCE,
    "max_gain_dbi": MAXIMUM_GAIN,
}


@dataclass(frozen=True, eq=False)
class MpeFinding(Finding):
    """With the obstacle FREQUENCY, the numbers are of the part of the band that the table has."""

    table_row: int | None = None
    obstacle: Obstacle | None = None

    basis: ClassVar[Basis] = "mpe"

    def record_fields(self) -> dict[str, object]:
        numbers = {name: self.working.get(symbol) for name, symbol in _RECORD_FIELDS.items()}
        return {**numbers, "field_ratio": None, "region": None, "aperture": None}


def least_gain(findings: Iterable[Finding]) -> Finding | None:
    """Finds, of the rows without an antenna, the one that allows the least gain."""
    open_rows = (each for each in findings if each.verdict is Verdict.CONDITIONAL and MAXIMUM_GAIN in each.working)
    return min(open_rows, key=lambda each: each.working[MAXIMUM_GAIN], default=None)


@dataclass(frozen=True, eq=False)
class DensityFinding(MpeFinding):
    @property
    def quotient(self) -> Quotient:
        letter = deciding_column(self.working)
        if letter is None:
            return Quotient(DENSITY, LIMIT)
        return Quotient(COLUMNS[letter].calculated, COLUMNS[letter].tabled)

    @property
    def is_squared(self) -> bool:
        return deciding_column(self.working) not in (None, "S")

    @property
    def is_in_near_field(self) -> bool:
        extent = self.working.get(NEAR_FIELD_EXTENT)
        return extent is not None and self.source.separation_cm < extent

    def warnings(self) -> Iterator[Diagnostic]:
        if self.is_in_near_field:
            extent_cm = math.ceil(self.working[NEAR_FIELD_EXTENT] * 10) / 10  # up, as the report rounds it
            yield self.source.warning(
                Code.NEAR_FIELD,
                f"{self.source.separation_cm:g} cm is inside the reactive near field (λ/2π = {extent_cm} cm), "
                "where a far-field estimate may be too low",
            )


def obstacle_to_calculation(source: Source, table: LimitTable, scenario: Scenario) -> Obstacle | None:
    if source.is_coil_by_field_strength:
        return Obstacle.FIELD_STRENGTH
    if scenario.is_portable(source):  # 47 CFR 2.1093 asks for SAR
        return Obstacle.PORTABLE
    if not table.parts_of(source.band, table.formulas):
        return Obstacle.FREQUENCY
    return None


def with_surroundings(working: Working, source: Source, table: LimitTable, scenario: Scenario) -> Working:
    """Adds the reflection factor, and the extent of the reactive near field."""
    factor = reflection_factor(scenario.reflection, table.ground_reflection, source.band)
    extent = far_field.near_field_extent(source.band.low_mhz)
    return working.given({REFLECTION: quantity(factor), NEAR_FIELD_EXTENT: extent})


_HIGH_GAIN_DBI = 20


@dataclass(frozen=True, eq=False)
class PointSourceFinding(DensityFinding):
    is_inverse_square = True

    def ratio_at(self, distance_cm: float) -> float:
        return ((self.working.get(far_field.COMPLIANCE_DISTANCE) or 0) / distance_cm) ** 2

    def warnings(self) -> Iterator[Diagnostic]:
        yield from super().warnings()
        if self.verdict is Verdict.FAIL and self._is_inside_a_narrow_beams_near_field():
            yield self.source.warning(
                Code.APERTURE_UNSTATED,
                "an antenna of this gain is still in its near field at this separation, where the far-field formula "
                "gives too high a result; if it is a dish, state the diameter of its aperture",
            )

    def _is_inside_a_narrow_beams_near_field(self) -> bool:
        has_high_gain = not is_under(self.working[GAIN] / from_decibels(_HIGH_GAIN_DBI))
        return has_high_gain and self.working.values[DISTANCE] < least_far_field_start(self.working)


def judge_point_source(source: Source, table: LimitTable, scenario: Scenario, allowance: float) -> MpeFinding:
    edges = list(table.at_edges(source.band, source.working, table.formulas))
    working, row = min(edges, key=_lowest_limit_first) if edges else (source.working, None)
    if obstacle := obstacle_to_calculation(source, table, scenario):
        return PointSourceFinding(source, Verdict.EVALUATION_REQUIRED, working, row, obstacle)

    working = with_surroundings(working, source, table, scenario).given({ALLOWANCE: quantity(allowance)})
    verdict = Verdict.CONDITIONAL
    if source.has_antenna:
        working = against_limit(working.then(far_field.DENSITY_OF_EIRP)).then(distance_at_limit(working))
        verdict = pass_or_fail(working[RATIO])
    # What fails in one part of its band fails, whatever the rest would show.
    if verdict is not Verdict.FAIL and not table.covers(source.band, table.formulas):
        return PointSourceFinding(source, Verdict.EVALUATION_REQUIRED, working, row, Obstacle.FREQUENCY)
    if allowance > 0 and not source.is_gain_assumed:
        working = working.then(far_field.GAIN_AT_LIMIT)
    return PointSourceFinding(source, verdict, working, row)


def _lowest_limit_first(edge: AtFrequency) -> tuple[float, float]:
    return comparable(edge.working[LIMIT]), edge.working[FREQUENCY]
