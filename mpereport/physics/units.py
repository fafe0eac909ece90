"""The units that pint checks. All are linear: decibels are converted on the way in and on the way out."""

import math
from functools import cache, lru_cache
from typing import TypeAlias

import pint
from pint.facets.plain import PlainQuantity, PlainUnit

Quantity: TypeAlias = PlainQuantity[float]
Unit: TypeAlias = PlainUnit

# pint's own list takes twenty times as long to load, and holds look-alikes such as "dBi" for decibiot.
_DEFINITIONS = """
micro- = 1e-6 = µ-
milli- = 1e-3 = m-
centi- = 1e-2 = c-
kilo- = 1e3 = k-
mega- = 1e6 = M-
giga- = 1e9 = G-
meter = [length] = m
gram = [mass] = g
second = [time] = s
watt = [power] = W
volt = [potential] = V
hertz = 1 / second = Hz
ampere = watt / volt = A
ohm = volt / ampere = Ω
henry = ohm * second = H
tesla = volt * second / meter ** 2 = T
circular = 1
"""
_REGISTRY: pint.UnitRegistry[float] = pint.UnitRegistry(None)
_REGISTRY.load_definitions(_DEFINITIONS.splitlines())
_FACTORS: dict[object, float] = {}

DIPOLE_GAIN_DB = 2.15


@cache
def unit_named(name: str) -> Unit:
    """`name` is one of ours. pint must never parse what a user typed: it reads "2,4 GHz" as 24 GHz."""
    return _REGISTRY.Unit(name)


@lru_cache(maxsize=4096, typed=True)  # the rows of a table repeat their frequencies, limits and gains
def quantity(number: float, unit: str | Unit = "") -> Quantity:
    return _REGISTRY.Quantity(number, unit_named(unit) if isinstance(unit, str) else unit)


def conversion(unit: Unit, other: str | Unit = "") -> float:
    """Gives the number of `other` in one `unit`. A wrong dimension raises pint's DimensionalityError."""
    return float(quantity(1.0, unit).m_as(unit_named(other) if isinstance(other, str) else other))


def magnitude(value: Quantity, unit: str = "") -> float:
    """Gives the number of `unit` in `value`. pint checks each pair of units once."""
    pair = (unit, *value.unit_items())
    if (factor := _FACTORS.get(pair)) is None:
        factor = _FACTORS[pair] = conversion(value.units, unit)
    return value.magnitude * factor


def is_circular(gain: Quantity) -> bool:
    """Tells whether a gain was stated in dBic. Its unit "circular" is worth 1, and only marks it."""
    return bool(gain.units == unit_named("circular"))


def decibels(value: Quantity, unit: str = "") -> float:
    return 10 * math.log10(magnitude(value, unit))


def from_decibels(level: float) -> float:
    return math.pow(10, level / 10)


def comparable(number: float) -> float:
    """Drops a number's float error, so that equal values tie and an edge is met exactly."""
    return float(f"{number:.12g}")
