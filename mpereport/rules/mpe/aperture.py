"""An aperture antenna against a table of limits. The verdict is that of the separation, on the axis of the beam."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from mpereport.physics import aperture, far_field
from mpereport.physics.aperture import FAR_FIELD, FAR_FIELD_START, NEAR_FIELD, NEAR_FIELD_END
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import COMPLIANCE_DISTANCE, DENSITY, DISTANCE, FREQUENCY, LIMIT, RATIO
from mpereport.physics.formula import Formula, Working
from mpereport.physics.units import comparable, magnitude, quantity
from mpereport.rules.findings import Obstacle
from mpereport.rules.mpe.density import DensityFinding, with_surroundings
from mpereport.rules.mpe.limit_table import AtFrequency, LimitTable, against_limit
from mpereport.rules.scenario import Scenario
from mpereport.rules.source import Source
from mpereport.rules.sums import edge_of
from mpereport.rules.verdict import Verdict, is_within, pass_or_fail
from mpereport.spec.notation import Band

Region = Literal["near-field", "transition", "far-field"]


@dataclass(frozen=True, eq=False)
class Dish:
    source: Source
    table: LimitTable
    scenario: Scenario

    @property
    def has_a_limit(self) -> bool:
        return bool(self._parts)

    def worst_at(self, distance_cm: float) -> AtFrequency:
        """Works the ratio on the axis. Within a region it is a power law of frequency, so it is highest at an edge."""
        distance = {DISTANCE: quantity(distance_cm, "cm")}
        candidates = [
            AtFrequency(against_limit(on_axis(working.given(distance))), row)
            for working, row in (*self._ends, *self._at_region_edges(distance_cm))
        ]
        return max(candidates, key=lambda each: (comparable(each.working[RATIO]), -each.working[FREQUENCY]))

    def worst_for(self, density: Symbol) -> Working:
        """Finds the frequency at which the density of one region is highest against the limit."""
        workings = (each.working for each in self._ends)
        return max(workings, key=lambda each: (comparable(each[density] / each[LIMIT]), -each[FREQUENCY]))

    @cached_property
    def reach(self) -> Working:
        """Works the compliance distance, at the frequency where it is longest."""
        workings = (_with_compliance_distance(each.working) for each in (*self._ends, *self._at_last_excess()))
        return max(workings, key=lambda each: (comparable(each[COMPLIANCE_DISTANCE]), -each[FREQUENCY]))

    @cached_property
    def _parts(self) -> dict[int, Band]:
        return self.table.parts_of(self.source.band, self.table.formulas)

    @cached_property
    def _ends(self) -> list[AtFrequency]:
        return [self._at(row, frequency) for row, part in self._parts.items() for frequency in part.ends]

    def _at_region_edges(self, distance_cm: float) -> Iterator[AtFrequency]:
        """Yields the frequencies at which a region ends at this distance. Both extents grow with the frequency."""
        known = self._ends[0].working
        for extent in (NEAR_FIELD_END, FAR_FIELD_START):
            frequency = known[FREQUENCY] * distance_cm / magnitude(known.values[extent], "cm")
            for row, part in self._parts.items():
                if part.low_mhz < frequency < part.high_mhz:
                    yield self._at(row, frequency)

    def _at_last_excess(self) -> Iterator[AtFrequency]:
        """Yields the frequency inside the band at which the near field comes within the limit, if there is one."""
        for row, part in self._parts.items():

            def is_over(frequency: float, row: int = row) -> bool:
                working = self._at(row, frequency).working
                return not is_within(working[NEAR_FIELD] / working[LIMIT])

            if len(part.ends) > 1 and is_over(part.low_mhz) and not is_over(part.high_mhz):
                yield self._at(row, edge_of(is_over, outside=part.high_mhz, inside=part.low_mhz))

    def _at(self, row: int, frequency_mhz: float) -> AtFrequency:
        working = self._stated.given({FREQUENCY: quantity(frequency_mhz, "MHz")}).then(*self.table.formulas[row])
        return AtFrequency(aperture.through_regions(working), row)

    @cached_property
    def _stated(self) -> Working:
        keys = self.source.transmitter.aperture
        assert keys, "only a row with an aperture is a dish"
        values = {
            aperture.DIAMETER: keys.diameter,
            aperture.EFFICIENCY: keys.efficiency,
            aperture.FEED_DIAMETER: keys.feed_diameter,
        }
        working = with_surroundings(self.source.working, self.source, self.table, self.scenario)
        return working.given({symbol: value for symbol, value in values.items() if value is not None})


def region_of(working: Working) -> Region:
    distance = working.values[DISTANCE]
    if is_within(magnitude(distance / working.values[NEAR_FIELD_END])):
        return "near-field"
    return "transition" if is_within(magnitude(distance / working.values[FAR_FIELD_START])) else "far-field"


def on_axis(working: Working) -> Working:
    """The curve may step up where the far field starts, so the density is the highest at the distance or beyond it."""
    region = region_of(working)
    if region == "far-field":
        return working.then(far_field.DENSITY_OF_EIRP)
    here = working.then(aperture.IN_TRANSITION if region == "transition" else Formula(DENSITY, NEAR_FIELD))
    return here if here[DENSITY] >= working[FAR_FIELD] else working.then(Formula(DENSITY, FAR_FIELD))


def _with_compliance_distance(working: Working) -> Working:
    if not is_within(working[FAR_FIELD] / working[LIMIT]):
        return working.then(far_field.DISTANCE_AT_LIMIT)
    if not is_within(working[NEAR_FIELD] / working[LIMIT]):
        return working.then(aperture.DISTANCE_IN_TRANSITION)
    return working.given({COMPLIANCE_DISTANCE: quantity(0, "cm")})


_RECORD_FIELDS = {
    "efficiency": aperture.EFFICIENCY,
    "near_field_end_m": aperture.NEAR_FIELD_END,
    "far_field_start_m": aperture.FAR_FIELD_START,
    "surface_mw_cm2": aperture.SURFACE,
    "near_field_mw_cm2": aperture.NEAR_FIELD,
    "far_field_mw_cm2": aperture.FAR_FIELD,
    "ground_mw_cm2": aperture.GROUND,
    "feed_mw_cm2": aperture.FEED,
}


@dataclass(frozen=True, eq=False)
class ApertureFinding(DensityFinding):
    dish: Dish = field(kw_only=True)

    def ratio_at(self, distance_cm: float) -> float:
        return self.dish.worst_at(distance_cm).working[RATIO]

    def record_fields(self) -> dict[str, object]:
        numbers = {name: self.working.get(symbol) for name, symbol in _RECORD_FIELDS.items()}
        return super().record_fields() | {"region": region_of(self.working), "aperture": numbers}


def judge_aperture(dish: Dish) -> ApertureFinding:
    working, table_row = dish.worst_at(dish.source.separation_cm)
    working = working.given({COMPLIANCE_DISTANCE: dish.reach.values[COMPLIANCE_DISTANCE]})
    verdict, obstacle = pass_or_fail(working[RATIO]), None
    if verdict is Verdict.PASS and not dish.table.covers(dish.source.band, dish.table.formulas):
        verdict, obstacle = Verdict.EVALUATION_REQUIRED, Obstacle.FREQUENCY
    return ApertureFinding(dish.source, verdict, working, table_row, obstacle, dish=dish)
