"""Gives the worst that a value could mean, if it is not used: one in an unknown column, or one in a remark."""

import re
from collections.abc import Iterator

from mpereport.physics.units import from_decibels
from mpereport.spec import notation
from mpereport.spec.doubts import Worst, antennas_in
from mpereport.spec.scales import UNSIGNED, readings
from mpereport.tables.cells import (
    own_tolerance,
    printed,
    typed_values,
)
from mpereport.tables.columns import Column
from mpereport.tables.headings import Measure
from mpereport.tables.roles import GAINS, POWERS, Reading, Role
from mpereport.tables.settings import Settings

# What an unknown column may be, by what its unit measures. The first role gives its worst, if there is a bound.
ROLES_BY_MEASURE: dict[Measure, tuple[Role, ...]] = {
    Measure.POWER: (Role.CONDUCTED_POWER, Role.TUNE_UP_POWER, Role.EIRP, Role.ERP),
    Measure.DECIBELS: (Role.TUNE_UP_TOLERANCE, Role.ARRAY_GAIN, Role.CABLE_LOSS),
    Measure.PERCENT: (Role.TUNE_UP_TOLERANCE, Role.DUTY_CYCLE),
    Measure.GAIN: (Role.ANTENNA_GAIN, Role.ANTENNAS),
    Measure.LENGTH: (Role.SEPARATION,),
    Measure.FREQUENCY: (Role.FREQUENCY,),
    Measure.FIELD: (Role.FIELD_STRENGTH, Role.MEASURED_FIELDS),
    Measure.MAGNETIC_FIELD: (Role.MEASURED_FIELDS,),
}
_HIGHEST_CORRECTION_DB = 20
_HIGHEST_USUAL_DBM = 40
_NUMBER = r"(-?\d[\d.]* ?"
# How a remark tells of a value. The group is the value with its unit.
_CUES = [
    (Role.TUNE_UP_TOLERANCE, rf"(?:toleran|tune.?up)[^\d±]{{0,40}}{_NUMBER}(?:dB\b|%))"),
    (Role.TUNE_UP_TOLERANCE, rf"(?:±|\+/-) ?{_NUMBER}(?:dB|%))"),
    (Role.ANTENNA_GAIN, rf"{_NUMBER}dB[id])"),
    (Role.SEPARATION, rf"(?<!antenna )(?:distance|separation)(?! between)[^\d<>≥≤]{{0,40}}{_NUMBER}[cm]m)\b"),
    (
        Role.CONDUCTED_POWER,
        rf"(?:tune.?up|power|ei?rp)(?:(?!limit|thresh|than)[^\d<≤]){{0,30}}?{_NUMBER}(?:dBm|m?W))\b(?!/)",
    ),
]


def values_in(text: str, settings: Settings) -> Iterator[tuple[Role, str]]:
    """Yields the values that a remark tells of. A tolerance that the spec states ends that doubt."""
    if text.startswith("#") or not re.search(r"\d", text):
        return
    for role, pattern in _CUES:
        if role is not Role.TUNE_UP_TOLERANCE or not settings.has_default(role):
            found = re.findall(pattern, text[:1000].replace("−", "-"), re.IGNORECASE)
            yield from ((role, typed) for typed in found if worst_as(role, typed) != Worst())


def worst_as(role: Role, typed: str) -> Worst:
    """Gives the worst of a value that is not used, if it were the row's value in this role."""
    try:
        value = printed(typed, role).value
        if role in POWERS:
            return Worst(power_mw=value * (own_tolerance(typed) or 1))
    except ValueError:
        return Worst()
    if role in GAINS:
        return Worst(gain=value)
    if role is Role.ARRAY_GAIN:
        return Worst(gain_factor=value)
    return Worst(separation_cm=value) if role is Role.SEPARATION else Worst(tolerance=value)


def worst_of_arrays(text: str) -> Worst:
    """Gives the worst of a remark such as "4x4", "array gain 6 dB" or "power per chain"."""
    if text.startswith("#"):
        return Worst()
    antennas = antennas_in(text)
    if found := re.search(r"(?i)(?:beam.?form|array gain)[^\d]{0,40}(\d\d?(?:\.\d+)?) ?dB", text[:1000]):
        antennas = round(from_decibels(float(found[1])))
    is_of_one_chain = re.search(r"(?i)\b(?:per|each) (?:chain|port|antenna|carrier)", text[:1000])
    return Worst(antennas=antennas, power_factor=max(antennas, 2) if is_of_one_chain else 1)


def worst_of_unknown(column: Column, cell: str) -> Worst:
    """Raises ValueError if the worst has no bound."""
    measure, heading = column.measure, column.heading
    if measure in (Measure.DECIBELS, Measure.PERCENT, Measure.NONE):
        number = float(max((each for found in re.findall(UNSIGNED, cell[:100]) for each in readings(found)), default=0))
        if measure is Measure.PERCENT:
            return Worst(power_factor=1 + number / 100)
        if measure is Measure.DECIBELS:
            return Worst(power_factor=from_decibels(min(number, 100)))
        if heading.has("distance separation"):
            return Worst(separation_cm=number / 10)
        # A bare number may be a level in dB or a factor. One that is too high for that may be a power.
        if number <= _HIGHEST_CORRECTION_DB:
            return Worst(power_factor=max(from_decibels(number), number))
        if number <= _HIGHEST_USUAL_DBM or heading.has("$of_a_maximum eirp erp"):
            return Worst(power_mw=from_decibels(number) if number <= 2 * _HIGHEST_USUAL_DBM else number)
        return Worst()
    role = ROLES_BY_MEASURE.get(measure, (Role.FIELD_STRENGTH,))[0]
    if role in (Role.FIELD_STRENGTH, Role.MEASURED_FIELDS):
        raise ValueError("A field has no bound without its distance.")
    typed = typed_values(cell.lstrip("≤≥<>= "), Reading(role, heading.unit), heading)[0]
    value = printed(typed, role).value
    if role is Role.FREQUENCY:
        return Worst(bands=(notation.band(typed),))
    # An unknown gain may replace the row's gain, or be added to it.
    return Worst(gain=1, gain_factor=max(value, 1)) if role in GAINS else worst_as(role, typed)
