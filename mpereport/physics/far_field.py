"""The far field of a point source."""

from functools import lru_cache

from mpereport.physics.expression import Constant, Expression, Symbol, log10, sqrt
from mpereport.physics.formula import Formula
from mpereport.physics.power import ARRAY_GAIN, AVERAGE_POWER, EIRP, LOSSES
from mpereport.physics.units import Quantity, quantity

FREQUENCY = Symbol("f", "MHz", "frequency", rounding="exact")
DISTANCE = Symbol("d", "cm", "distance from the antenna", rounding="exact")
REFLECTION = Symbol("F", "", "reflection factor", rounding="exact", hidden_at_one=True)
IMPEDANCE = Symbol("Z", "Ω", "impedance of free space")
FIELD = Symbol("E", "V/m", "electric field strength")
DENSITY = Symbol("S", "mW/cm²", "power density")
LIMIT = Symbol("S_lim", "mW/cm²", "power density limit")
RATIO = Symbol("R", "", "ratio to the limit")
ALLOWANCE = Symbol("A", "", "fraction of the limit that remains", hidden_at_one=True)
MARGIN = Symbol("M", "", "margin to the limit", level="dB", rounding="down")
COMPLIANCE_DISTANCE = Symbol("d_c", "cm", "compliance distance", rounding="up")
MAXIMUM_GAIN = Symbol("G_max", "", "maximum antenna gain", level="dBi", rounding="down")
NEAR_FIELD_EXTENT = Symbol("d_nf", "cm", "extent of the reactive near field, λ/2π", rounding="up")

FREE_SPACE_IMPEDANCE = Constant("120π", "Ω")
FOUR_PI = Constant("4π")
SPEED_OF_LIGHT = Constant("299792458", "m/s")
PERMEABILITY = Constant("0.4π", "µH/m")

DENSITY_OF_EIRP = Formula(DENSITY, REFLECTION * EIRP / (FOUR_PI * DISTANCE**2), "OET Bulletin 65")
DISTANCE_AT_LIMIT = Formula(COMPLIANCE_DISTANCE, sqrt(REFLECTION * EIRP / (FOUR_PI * LIMIT)))
GAIN_AT_LIMIT = Formula(
    MAXIMUM_GAIN,
    10 * log10(FOUR_PI * DISTANCE**2 * LIMIT * ALLOWANCE * LOSSES / (REFLECTION * AVERAGE_POWER * ARRAY_GAIN)),
)
FIELD_OF_DENSITY = Formula(FIELD, sqrt(DENSITY * FREE_SPACE_IMPEDANCE))
SHARE_OF_LIMIT = Formula(RATIO, DENSITY / LIMIT)
_NEAR_FIELD = Formula(NEAR_FIELD_EXTENT, SPEED_OF_LIGHT / (Constant("2π") * FREQUENCY))


@lru_cache
def near_field_extent(frequency_mhz: float) -> Quantity:
    return _NEAR_FIELD.evaluate({FREQUENCY: quantity(frequency_mhz, "MHz")})


def density_of_e(field: Expression, impedance: Expression = FREE_SPACE_IMPEDANCE) -> Expression:
    return field**2 / impedance


def density_of_h(field: Expression) -> Expression:
    return field**2 * FREE_SPACE_IMPEDANCE


def density_of_b(flux_density: Expression) -> Expression:
    return density_of_h(flux_density / PERMEABILITY)
