"""The power chain: from the power that a spec states to time-averaged power, EIRP and ERP."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from mpereport.physics.expression import Expression, Ohms, Symbol, larger, sqrt, total
from mpereport.physics.formula import Formula, Working
from mpereport.physics.units import DIPOLE_GAIN_DB, Quantity, from_decibels, quantity

CONDUCTED = Symbol("P_c", "mW", "stated conducted power", stated_in="dBm")
MEASURED = Symbol("P_meas", "mW", "measured conducted power", stated_in="dBm")
STATED_EIRP = Symbol("EIRP_0", "mW", "stated EIRP", stated_in="dBm")
STATED_ERP = Symbol("ERP_0", "mW", "stated ERP", stated_in="dBm")
MEASURED_FIELD = Symbol("E_m", "V/m", "measured field strength", stated_in="dBµV/m")
MEASURED_MAGNETIC_FIELD = Symbol("H_m", "A/m", "measured magnetic field", stated_in="dBµA/m")
SPECTRAL_DENSITY = Symbol("P_MHz", "mW/MHz", "power spectral density", stated_in="dBm/MHz")
BANDWIDTH = Symbol("B", "MHz", "bandwidth", rounding="exact")
CIRCULAR_GAIN = Symbol("G_ic", "", "gain for circular polarization", stated_in="dBic")
MEASUREMENT_DISTANCE = Symbol("d_m", "m", "measurement distance", rounding="exact")
TUNE_UP = Symbol("K", "", "tune-up tolerance", stated_in="dB", hidden_at_one=True)
DUTY = Symbol("D", "", "duty cycle", stated_in="%", hidden_at_one=True)
CABLE_LOSS = Symbol("L", "", "cable loss", stated_in="dB", hidden_at_one=True)
GAIN = Symbol("G", "", "antenna gain", stated_in="dBi")
ARRAY_GAIN = Symbol("G_a", "", "array gain", stated_in="dB", hidden_at_one=True)
DIPOLE_GAIN = Symbol("G_d", "", "gain of a half-wave dipole", stated_in="dBi")
TUNE_UP_MAXIMUM = Symbol("P_max", "mW", "maximum tune-up power", stated_in="dBm")
AVERAGE_POWER = Symbol("P_avg", "mW", "time-averaged conducted power", stated_in="dBm")
EIRP = Symbol("EIRP", "mW", "time-averaged radiated power", stated_in="dBm")
ERP = Symbol("ERP", "mW", "time-averaged ERP")

LOSSES = CABLE_LOSS  # the product of all losses between the transmitter and the air

THIRTY_OHMS = Ohms("30")

_TUNED_UP = Formula(TUNE_UP_MAXIMUM, CONDUCTED * TUNE_UP)
_AVERAGE_OF_STATED = Formula(AVERAGE_POWER, _TUNED_UP.expression * DUTY)
_AVERAGE_OF_HIGHER = Formula(AVERAGE_POWER, larger(_TUNED_UP.expression, MEASURED) * DUTY)
_AVERAGE_WORKED_BACK = Formula(AVERAGE_POWER, EIRP * LOSSES / (GAIN * ARRAY_GAIN))
_EIRP_OF_CONDUCTED = Formula(EIRP, AVERAGE_POWER * GAIN * ARRAY_GAIN / LOSSES)
_EIRP_OF_STATED = Formula(EIRP, STATED_EIRP * TUNE_UP * DUTY)
_STATED_EIRP_OF_ERP = Formula(STATED_EIRP, STATED_ERP * DIPOLE_GAIN)
_STATED_EIRP_OF_FIELD = Formula(STATED_EIRP, (MEASURED_FIELD * MEASUREMENT_DISTANCE) ** 2 / THIRTY_OHMS)
ERP_OF_EIRP = Formula(ERP, EIRP / DIPOLE_GAIN)
FIELD_OF_MAGNETIC = Formula(MEASURED_FIELD, Ohms("120π") * MEASURED_MAGNETIC_FIELD, meaning="equivalent electric field")
GAIN_OF_CIRCULAR = Formula(GAIN, CIRCULAR_GAIN)  # it counts in full, since a body absorbs both polarizations


def in_its_bandwidth(stated: Working, power: Symbol) -> Working:
    """Works out a power that is stated per MHz. `stated` has the power in 1 MHz in its place."""
    density = {SPECTRAL_DENSITY: quantity(stated[power], "mW/MHz")}
    return stated.given(density).then(Formula(power, SPECTRAL_DENSITY * BANDWIDTH, meaning="power in the bandwidth"))


def through_power_chain(stated: Working) -> Working:
    """Works from whichever power is stated. Without a gain, a conducted power gives no EIRP."""
    working = stated.given({DIPOLE_GAIN: quantity(from_decibels(DIPOLE_GAIN_DB))})
    if CONDUCTED in working:
        working = working.then(_TUNED_UP, _AVERAGE_OF_HIGHER if MEASURED in working else _AVERAGE_OF_STATED)
        return working.then(_EIRP_OF_CONDUCTED, ERP_OF_EIRP) if GAIN in working else working
    if STATED_ERP in working:
        working = working.then(_STATED_EIRP_OF_ERP)
    elif MEASURED_FIELD in working:
        working = working.then(_STATED_EIRP_OF_FIELD)
    # A radiated power has its gain in it already. The gain only serves to work the conducted power back.
    return working.then(_EIRP_OF_STATED, _AVERAGE_WORKED_BACK, ERP_OF_EIRP)


# Several chains and antennas of one transmitter: their total power and their directional gain.

_MIMO_GUIDANCE = "KDB 662911 D01"
STREAMS = Symbol("N_SS", "", "least number of spatial streams", rounding="exact")


def with_total_power(working: Working, powers: Sequence[Quantity]) -> Working:
    chains = _numbered(CONDUCTED, "P", powers)
    return working.given(chains).then(Formula(CONDUCTED, total(*chains), _MIMO_GUIDANCE, "total conducted power"))


def with_directional_gain(working: Working, gains: Sequence[Quantity], signals: str, streams: int) -> Working:
    antennas = _numbered(GAIN, "G", gains)
    formula = Formula(GAIN, _directional_gain(list(antennas), signals), _MIMO_GUIDANCE, "directional gain")
    return working.given({**antennas, STREAMS: quantity(streams)}).then(formula)


def excess_of_unequal_chains(powers: Sequence[float], gains: Sequence[float], signals: str) -> float:
    """Gives the EIRP of the chains over that by the directional gain, whose formula assumes equal powers."""
    if signals in ("cdd", "beamforming"):
        return 1  # these use the highest gain
    eirps = [power * gain for power, gain in zip(powers, gains, strict=True)]
    if signals == "uncorrelated":
        return sum(eirps) / (sum(powers) * fmean(gains))
    return sum(map(math.sqrt, eirps)) ** 2 / (sum(powers) * sum(map(math.sqrt, gains)) ** 2 / len(gains))


def _directional_gain(gains: list[Symbol], signals: str) -> Expression:
    match signals:
        case "uncorrelated":
            return total(*gains) / len(gains)
        case "beamforming":
            return larger(*gains) * len(gains) / STREAMS
        case "cdd":
            return larger(*gains)
    return total(*map(sqrt, gains)) ** 2 / len(gains)


def _numbered(symbol: Symbol, letter: str, values: Sequence[Quantity]) -> dict[Symbol, Quantity]:
    return {replace(symbol, name=f"{letter}_{number}"): value for number, value in enumerate(values, start=1)}
