"""The radiation hazard study of one dish: its parameters, each region against each tier, and the safe distances."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from mpereport.physics import aperture, far_field, power
from mpereport.physics.aperture import FAR_FIELD_START, NEAR_FIELD_END
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import COMPLIANCE_DISTANCE, DENSITY, DISTANCE, FREQUENCY, LIMIT, MARGIN, RATIO
from mpereport.physics.formula import Formula, Working
from mpereport.report.numerals import digits_to_decide, exact, significant
from mpereport.report.views.figures import BeamFigure
from mpereport.report.views.formatter import SI_UNITS, Formatter, Worked, in_one_line, in_symbols
from mpereport.report.views.values import UserText, Value, View, frequency_value
from mpereport.rules.mpe.aperture import ApertureFinding, Dish, region_of
from mpereport.rules.mpe.limit_table import LimitTable
from mpereport.rules.verdict import is_within
from mpereport.spec.value_types import Tier


class _Place(NamedTuple):
    """`printed` is the formula of the place, and `highest` its highest density."""

    printed: Formula
    highest: Symbol
    start: Symbol | None = None
    end: Symbol | None = None


_PLACES = {
    "feed": _Place(aperture.AT_FEED, aperture.FEED),
    "surface": _Place(aperture.AT_SURFACE, aperture.SURFACE),
    "ground": _Place(aperture.TOWARDS_GROUND, aperture.GROUND),
    "near-field": _Place(aperture.IN_NEAR_FIELD, aperture.NEAR_FIELD, end=NEAR_FIELD_END),
    "transition": _Place(aperture.IN_TRANSITION, aperture.NEAR_FIELD, NEAR_FIELD_END, FAR_FIELD_START),
    "far-field": _Place(far_field.DENSITY_OF_EIRP, aperture.FAR_FIELD, start=FAR_FIELD_START),
    "off-axis": _Place(aperture.BESIDE_THE_BEAM, aperture.OFF_AXIS, end=NEAR_FIELD_END),
}
_PARAMETERS = (
    *(FREQUENCY, aperture.WAVELENGTH, aperture.DIAMETER, aperture.AREA, aperture.FEED_DIAMETER),
    *(aperture.FEED_POWER, power.GAIN, aperture.EFFICIENCY, NEAR_FIELD_END, FAR_FIELD_START),
)


def _formatter(working: Working, dish: Dish, digits: int = digits_to_decide(None)) -> Formatter:
    return Formatter(working, digits, SI_UNITS | {DENSITY.unit: dish.table.density_unit})


class AntennaParameter(View):
    """One parameter of a dish, with a value for each frequency that the study uses."""

    def __init__(self, symbol: Symbol, by_frequency: Mapping[float, Formatter]) -> None:
        self.meaning = symbol.meaning
        self.symbol = in_symbols(symbol)
        self.unit = SI_UNITS.get(symbol.unit, symbol.unit)
        self.numbers = [by_frequency[frequency].number(symbol) for frequency in sorted(by_frequency)]


class AgainstTier(View):
    """A region's highest power density over the limit of one exposure category."""

    def __init__(self, ratio: float, digits: int) -> None:
        self.ratio = Value(significant(ratio, digits))
        self.is_over = not is_within(ratio)


class RegionRow(View):
    """One place around a dish. `tiers` has an entry for each of the study's `tiers`."""

    def __init__(self, name: str, place: _Place, own: Dish, dishes: Mapping[Tier, Dish]) -> None:
        worst = [dish.worst_for(place.highest) for dish in dishes.values()]
        ratios = [working[place.highest] / working[LIMIT] for working in worst]
        working = own.worst_for(place.highest)
        formatter = _formatter(working, own, max(map(digits_to_decide, ratios)))
        idle = [far_field.REFLECTION] if working[far_field.REFLECTION] == 1 else []
        self.place = name
        self.start = formatter.number(place.start) if place.start else None
        self.end = formatter.number(place.end) if place.end else None
        self.frequency = Value(exact(working[FREQUENCY]))
        self.formula = in_one_line(place.printed.without(*idle).expression)
        self.density = formatter.number(place.highest)
        self.tiers = [AgainstTier(ratio, formatter.digits) for ratio in ratios]


class StudyTier(View):
    """One exposure category. `distance` is not set if the limit is met on the whole axis."""

    def __init__(self, exposure: Tier, dish: Dish, places_over: list[str]) -> None:
        formatter = _formatter(dish.reach, dish)
        steps = dish.reach.steps_to(COMPLIANCE_DISTANCE)
        self.exposure = exposure
        self.limit = _formatter(dish.worst_for(aperture.SURFACE), dish).with_unit(LIMIT)
        self.frequency = frequency_value(dish.reach[FREQUENCY])
        self.distance = formatter.with_unit(COMPLIANCE_DISTANCE) if steps else None
        self.equation = formatter.worked(steps[-1]) if steps else None
        self.places_over = places_over


class ApertureStudy(View):
    """One dish. `region` is that of the separation. With `is_stepped`, a higher density beyond it is what counts."""

    def __init__(self, finding: ApertureFinding, tables: Mapping[Tier, LimitTable], *, is_worked: bool) -> None:
        own = finding.dish
        dishes = {tier: own if table is own.table else replace(own, table=table) for tier, table in tables.items()}
        dishes = {tier: dish for tier, dish in dishes.items() if dish.has_a_limit}
        formatter = _formatter(finding.working, own, digits_to_decide(finding.ratio))
        places = {name: place for name, place in _PLACES.items() if place.highest in finding.working}
        used = [finding.working, *(own.worst_for(place.highest) for place in places.values())]
        used += [dish.reach for dish in dishes.values()]
        by_frequency = {working[FREQUENCY]: _formatter(working, own) for working in used}
        results = [*(place.highest for place in places.values()), NEAR_FIELD_END, RATIO, MARGIN]
        self.name = UserText(finding.source.label)
        self.is_band = len(finding.source.band.ends) > 1
        self.has_feed = "feed" in places
        self.density_unit = own.table.density_unit
        self.parameters = [AntennaParameter(each, by_frequency) for each in _PARAMETERS if each in finding.working]
        self.regions = [RegionRow(name, place, own, dishes) for name, place in places.items()]
        self.tiers = [
            StudyTier(tier, dish, [row.place for row in self.regions if row.tiers[index].is_over])
            for index, (tier, dish) in enumerate(dishes.items())
        ]
        self.separation = formatter.with_unit(DISTANCE)
        self.region = region_of(finding.working)
        self.is_stepped = Formula(DENSITY, aperture.FAR_FIELD) in finding.working.steps
        self.frequency = frequency_value(finding.frequency_mhz)
        self.worked = Worked(formatter, *results) if is_worked else None
        self.figure = BeamFigure(finding, dishes)
