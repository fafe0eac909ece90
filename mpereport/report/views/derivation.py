"""The formulas in symbols, with their legend: those of the far field, and those of an aperture antenna."""

from collections.abc import Iterable, Sequence

from mpereport.physics import aperture, far_field, power
from mpereport.physics.derivation import ANTENNA_POWER, GAIN_LEVEL, POWER_LEVEL, derive
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import DENSITY, REFLECTION
from mpereport.physics.formula import Formula, Working
from mpereport.physics.power import EIRP, GAIN
from mpereport.physics.units import magnitude, quantity
from mpereport.report.numerals import exact
from mpereport.report.views.formatter import SI_UNITS, Equation, equation, in_symbols
from mpereport.report.views.values import Value, View
from mpereport.rules.findings import Finding
from mpereport.rules.mpe.limit_table import REFLECTION_FACTORS
from mpereport.spec.text import either
from mpereport.spec.value_types import Reflection


class LegendEntry(View):
    """A symbol, its meaning and its units."""

    def __init__(self, symbol: Symbol) -> None:
        self.symbol = in_symbols(symbol)
        self.meaning = symbol.meaning
        self.units = [unit for unit in (symbol.level or symbol.unit, SI_UNITS.get(symbol.unit)) if unit]


def _equations(idle: Sequence[Symbol], *formulas: Formula) -> list[Equation]:
    """Gives the formulas without the `idle` factors, which are 1 in this report."""
    return [equation(formula.without(*idle)) for formula in formulas]


class DerivationSteps(View):
    """The equations of `derivation`, from the field of a point source to the forms for a calculator."""

    def __init__(self, reflection: Reflection, findings: Iterable[Finding]) -> None:
        lines = derive()
        is_reflected = REFLECTION_FACTORS[reflection] != 1
        idle = [] if is_reflected else [REFLECTION]
        # A rule may have a reflection factor of its own.
        factors = sorted({finding.working[REFLECTION] for finding in findings if REFLECTION in finding.working})
        legend = [ANTENNA_POWER, GAIN, EIRP, far_field.DISTANCE, far_field.FIELD, far_field.IMPEDANCE, DENSITY]
        legend += [far_field.LIMIT, far_field.COMPLIANCE_DISTANCE, far_field.RATIO, POWER_LEVEL, GAIN_LEVEL, REFLECTION]
        in_si = magnitude(quantity(1, DENSITY.unit), SI_UNITS[DENSITY.unit])
        self.field = equation(lines.field)
        self.plane_wave = equation(lines.plane_wave)
        self.impedance = equation(lines.impedance)
        self.free_space = equation(*lines.free_space)
        self.reflected = equation(lines.reflected) if is_reflected else None
        self.reflection = reflection
        self.reflection_factor = Value(either(map(exact, factors or [REFLECTION_FACTORS[reflection]])))
        self.distance = equation(lines.distance.without(*idle))
        self.ratio = equation(far_field.SHARE_OF_LIMIT)
        self.practical = _equations(idle, *lines.practical)
        self.decibel = _equations(idle, *lines.decibel)
        self.unit_density = Value(f"1 {DENSITY.unit} = {exact(in_si)} {SI_UNITS[DENSITY.unit]}")
        self.legend = [LegendEntry(symbol) for symbol in legend if symbol not in idle]


class ApertureMethod(View):
    """The equations of `aperture_method`, for the dishes that have these workings."""

    def __init__(self, workings: Sequence[Working]) -> None:
        factors = (REFLECTION, *power.LOSSES.symbols())
        idle = [factor for factor in factors if all(working[factor] == 1 for working in workings)]
        has_feed = any(aperture.FEED in working for working in workings)
        derives_efficiency = any(aperture.EFFICIENCY_OF_GAIN in working.steps for working in workings)
        legend = [aperture.DIAMETER, aperture.AREA, aperture.WAVELENGTH, aperture.EFFICIENCY, aperture.FEED_POWER]
        legend += [GAIN, far_field.DISTANCE, aperture.NEAR_FIELD_END, aperture.FAR_FIELD_START, far_field.LIMIT]
        if has_feed:
            legend += [aperture.FEED_DIAMETER, aperture.FEED_AREA]
        self.parameters = _equations(
            idle, aperture.WAVELENGTH_OF_FREQUENCY, aperture.AREA_OF_APERTURE, aperture.POWER_AT_FEED
        )
        self.efficiency = equation(aperture.EFFICIENCY_OF_GAIN) if derives_efficiency else None
        self.near_field = _equations(idle, aperture.END_OF_NEAR_FIELD, aperture.IN_NEAR_FIELD)
        self.transition = _equations(idle, aperture.START_OF_FAR_FIELD, aperture.IN_TRANSITION)
        self.far_field = equation(far_field.DENSITY_OF_EIRP.without(*idle))
        self.at_reflector = _equations(idle, aperture.AT_SURFACE, aperture.TOWARDS_GROUND)
        self.feed = _equations(idle, aperture.AREA_OF_FEED, aperture.AT_FEED) if has_feed else []
        self.off_axis = equation(aperture.BESIDE_THE_BEAM)
        self.ratio = equation(far_field.SHARE_OF_LIMIT)
        self.is_reflected = REFLECTION not in idle
        self.legend = [LegendEntry(symbol) for symbol in (*legend, REFLECTION) if symbol not in idle]
