"""The power density around a circular aperture antenna (OET Bulletin 65, equations 11 to 18)."""

from mpereport.physics import far_field
from mpereport.physics.expression import Constant, Symbol, smaller
from mpereport.physics.far_field import COMPLIANCE_DISTANCE, DENSITY, DISTANCE, FREQUENCY, LIMIT, REFLECTION
from mpereport.physics.formula import Formula, Working
from mpereport.physics.power import AVERAGE_POWER, GAIN, LOSSES
from mpereport.physics.units import Quantity, quantity

# The bulletin's D and A are the duty cycle and the allowance here, so these have a subscript.
DIAMETER = Symbol("D_a", "m", "diameter of the antenna", rounding="exact")
FEED_DIAMETER = Symbol("D_f", "m", "diameter of the feed or subreflector", rounding="exact")
AREA = Symbol("A_a", "m²", "area of the aperture", spare_digits=1)
FEED_AREA = Symbol("A_f", "m²", "area of the feed or subreflector", spare_digits=1)
WAVELENGTH = Symbol("λ", "m", "wavelength", spare_digits=1)
FEED_POWER = Symbol("P_f", "mW", "time-averaged power at the feed")
EFFICIENCY = Symbol("η", "", "aperture efficiency", spare_digits=1)
NEAR_FIELD_END = Symbol("R_nf", "m", "end of the near field", spare_digits=1)
FAR_FIELD_START = Symbol("R_ff", "m", "start of the far field", spare_digits=1)

SURFACE = Symbol("S_s", DENSITY.unit, "power density at the reflector's surface")
NEAR_FIELD = Symbol("S_nf", DENSITY.unit, "power density in the near field", spare_digits=1)
FAR_FIELD = Symbol("S_ff", DENSITY.unit, "power density at the start of the far field")
GROUND = Symbol("S_g", DENSITY.unit, "power density between the reflector and the ground")
FEED = Symbol("S_f", DENSITY.unit, "power density at the feed or subreflector")
OFF_AXIS = Symbol("S_off", DENSITY.unit, "power density off the axis in the near field")

_PI = Constant("π")

WAVELENGTH_OF_FREQUENCY = Formula(WAVELENGTH, far_field.SPEED_OF_LIGHT / FREQUENCY)
POWER_AT_FEED = Formula(FEED_POWER, AVERAGE_POWER / LOSSES)
AREA_OF_APERTURE = Formula(AREA, _PI * DIAMETER**2 / 4)
AREA_OF_FEED = Formula(FEED_AREA, _PI * FEED_DIAMETER**2 / 4)
EFFICIENCY_OF_GAIN = Formula(EFFICIENCY, GAIN * WAVELENGTH**2 / (_PI * DIAMETER) ** 2)
END_OF_NEAR_FIELD = Formula(NEAR_FIELD_END, DIAMETER**2 / (4 * WAVELENGTH))
START_OF_FAR_FIELD = Formula(FAR_FIELD_START, 0.6 * DIAMETER**2 / WAVELENGTH)

AT_SURFACE = Formula(SURFACE, 4 * FEED_POWER / AREA)
IN_NEAR_FIELD = Formula(NEAR_FIELD, 16 * REFLECTION * EFFICIENCY * FEED_POWER / (_PI * DIAMETER**2))
IN_TRANSITION = Formula(DENSITY, NEAR_FIELD * NEAR_FIELD_END / DISTANCE)
AT_FAR_FIELD_START = Formula(FAR_FIELD, far_field.DENSITY_OF_EIRP.expression.substituted({DISTANCE: FAR_FIELD_START}))
TOWARDS_GROUND = Formula(GROUND, FEED_POWER / AREA)
AT_FEED = Formula(FEED, 4 * FEED_POWER / FEED_AREA)
BESIDE_THE_BEAM = Formula(OFF_AXIS, NEAR_FIELD / 100)

DISTANCE_IN_TRANSITION = Formula(COMPLIANCE_DISTANCE, smaller(NEAR_FIELD * NEAR_FIELD_END / LIMIT, FAR_FIELD_START))
# With an efficiency of 1, 0.6 D²/λ is this. It is the least that the far field of an antenna of this gain can be away.
_LEAST_FAR_FIELD_START = Formula(FAR_FIELD_START, 0.6 * GAIN * WAVELENGTH / _PI**2)


def through_regions(working: Working) -> Working:
    """Works out the antenna's parameters at one frequency, and the highest power density in each region."""
    working = working.then(WAVELENGTH_OF_FREQUENCY, POWER_AT_FEED, AREA_OF_APERTURE)
    if EFFICIENCY not in working:
        working = working.then(EFFICIENCY_OF_GAIN)
    if FEED_DIAMETER in working:
        working = working.then(AREA_OF_FEED, AT_FEED)
    working = working.then(END_OF_NEAR_FIELD, START_OF_FAR_FIELD)
    return working.then(AT_SURFACE, IN_NEAR_FIELD, AT_FAR_FIELD_START, TOWARDS_GROUND, BESIDE_THE_BEAM)


def efficiency_needed(gain: Quantity, diameter: Quantity, frequency_mhz: float) -> float:
    values = {GAIN: gain, DIAMETER: diameter, FREQUENCY: quantity(frequency_mhz, "MHz")}
    return Working(values).then(WAVELENGTH_OF_FREQUENCY, EFFICIENCY_OF_GAIN)[EFFICIENCY]


def least_far_field_start(working: Working) -> Quantity:
    return working.then(WAVELENGTH_OF_FREQUENCY, _LEAST_FAR_FIELD_START).values[FAR_FIELD_START]
