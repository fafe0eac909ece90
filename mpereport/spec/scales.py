"""A number and its unit, as people type them, and the units and the plausible range of each kind of value.

YAML and tables are both read through here.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from mpereport.physics.units import DIPOLE_GAIN_DB, from_decibels
from mpereport.spec.text import either, quoted

Conversion: TypeAlias = Callable[[Decimal], float]

UNSIGNED = r"(?:[0-9]+(?:[.,][0-9]+|[ '][0-9]{3})*\.?|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
NUMBER = rf"(?:[+-] ?)?{UNSIGNED}"
UNIT = r"""(?:[^\W\d]|[%"'/(). ])*?"""

_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("〜∼", "~")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("’′", "'")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {"μ": "u", "Μ": "u", "∶": ":", "”": '"'}
)
_LONGEST_VALUE = 100
_GROUPED = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"
# Each way to write a number: its pattern, its thousands separators, its decimal sign.
_STYLES = (
    (re.compile(r"[0-9]*\.?[0-9]*"), "", "."),
    (re.compile(r"[0-9]*,[0-9]+"), "", ","),
    (re.compile(_GROUPED.format("[, ']") + r"(?:\.[0-9]*)?"), ", '", "."),
    (re.compile(_GROUPED.format("[. ']") + r",[0-9]+"), ". '", ","),
)


@lru_cache(maxsize=4096)  # a cell is read as evidence, as a value and by the model
def tidy(typed: str) -> str:
    """One spelling for each sign and space, with ㎒ and full-width characters as plain letters."""
    # Unicode's normal form would turn 10³ into 103 and 1½ into 11/2.
    if len(typed) > _LONGEST_VALUE or any(unicodedata.category(each) == "No" for each in typed):
        raise ValueError(f"{quoted(typed)} is not a plain number with a unit; write the number in ordinary digits")
    plain = " ".join(unicodedata.normalize("NFKC", typed).translate(_SIGNS).split())
    return re.sub(r"\+ ?/? ?- ?(?=[0-9.,])", "±", plain.replace("′′", '"'))


@lru_cache(maxsize=4096)
def readings(number: str) -> tuple[Decimal, ...]:
    """Every number that these digits can mean. "1,000" has two."""
    digits, _, exponent = number.lower().lstrip("+- ").partition("e")
    sign = "-" if number.startswith("-") else ""
    found = (
        Decimal(f"{sign}{digits.translate(str.maketrans(point, '.', separators))}e{exponent or 0}")
        for pattern, separators, point in _STYLES
        if pattern.fullmatch(digits)
    )
    return tuple(dict.fromkeys(found))


def times(factor: str) -> Conversion:
    """Multiplies in decimal arithmetic, so that 0.2 m is exactly 20 cm."""
    return lambda number: float(number * Decimal(factor))


def level(offset: float = 0, *, per_decade: int = 10) -> Conversion:
    """Converts from decibels. A level that would overflow is out of every range anyway."""
    return lambda number: from_decibels(max(-900, min(900, float(number) + offset)) * 10 / per_decade)


@lru_cache(maxsize=256)
def unit_key(unit: str) -> str:
    return re.sub(r"[\s().]", "", unit).casefold()


@dataclass(frozen=True, eq=False)
class Scale:
    """One kind of value: the units it may have, and the range in which it is plausible.

    The keys of `units`, `traps` and `unclear_units` are patterns for a unit in lower case. A trap is a unit, or the
    lack of one, that is refused with its own message. An unclear unit could stand for any of several others.
    """

    what: str
    units: Mapping[str, Conversion]
    examples: str
    lowest: float
    highest: float
    span: str
    traps: Mapping[str, str] = field(default_factory=dict)
    unclear_units: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def read(self, typed: str) -> float:
        found = re.fullmatch(rf"({NUMBER}) ?({UNIT})", tidy(typed))
        if not found:
            raise self.unreadable(typed)
        return self.value(found[1], found[2], typed)

    def value(self, number: str, unit: str, typed: str) -> float:
        convert = self.conversion(number, unit, typed)
        numbers = readings(number)
        if not numbers:
            raise ValueError(f"{quoted(typed)} has no single number in it; write one, with a decimal point")
        plausible = [each for each in numbers if self.lowest <= convert(each) <= self.highest]
        if not plausible:
            raise ValueError(f"{quoted(typed)} is not a plausible {self.what}; write {self.span}")
        if len(plausible) > 1:
            first, second = (f"{each.normalize():f} {unit}".strip() for each in plausible)
            raise ValueError(f"{quoted(typed)} could be {first} or {second}; write the one you mean, with no comma")
        return convert(plausible[0])

    def knows(self, unit: str) -> bool:
        return _conversion_of(self, unit) is not None

    def unreadable(self, typed: str) -> ValueError:
        return ValueError(f"{quoted(typed)} is not a number with a unit; write the {self.what} like {self.examples}")

    def _is_plausible(self, number: str, unit: str) -> bool:
        convert = self.conversion(number, unit, number)
        return any(self.lowest <= convert(each) <= self.highest for each in readings(number))

    def conversion(self, number: str, unit: str, typed: str) -> Conversion:
        if re.match(r"\(?M ?[Ww]", unit) and self.knows("mW"):
            raise ValueError(f'{quoted(typed)} could be milliwatts or megawatts; write "{number} mW", or use kW')
        if conversion := _conversion_of(self, unit):
            return conversion
        for pattern, message in self.traps.items():
            if re.fullmatch(pattern, unit_key(unit)):
                raise ValueError(f"{quoted(typed)} {message.format(n=number)}")
        for pattern, units in self.unclear_units.items():
            if re.fullmatch(pattern, unit_key(unit)):
                offered = [each for each in units if self._is_plausible(number, each)] or units
                cause = f"{'' if unit else 'has no unit, and '}could be {either(offered)}"
                mend = either(f'"{number} {each}"' for each in offered)
                raise ValueError(f"{quoted(typed)} {cause}; write {mend}")
        cause = f"has a unit that no {self.what} has" if unit else "has no unit"
        raise ValueError(f"{quoted(typed)} {cause}; write it like {self.examples}")


@lru_cache(maxsize=256)
def _conversion_of(scale: Scale, unit: str) -> Conversion | None:
    return next((each for pattern, each in scale.units.items() if re.fullmatch(pattern, unit_key(unit))), None)


_DECIBELS = "db|decibels?"
_PERCENT = "%|percent|pct"
_METRES = "met(er|re)s?"

CONDUCTED_POWER_MW = Scale(
    what="power",
    units={
        "dbmw?": level(),
        "dbw": level(30),
        "pw|picowatts?": times("1e-9"),
        "nw|nanowatts?": times("1e-6"),
        "uw|microwatts?": times("1e-3"),
        "mw|milliwatts?": times("1"),
        "w|watts?": times("1e3"),
        "kw|kilowatts?": times("1e6"),
    },
    examples='"20 dBm", "100 mW" or "0.1 W"',
    lowest=1e-15,
    highest=1e9,
    span="one from -150 dBm to 90 dBm (1000 kW)",
    unclear_units={"": ("dBm", "mW", "W"), _DECIBELS: ("dBm", "dBW")},
)
POWER_LIMIT_MW = replace(CONDUCTED_POWER_MW, highest=1e12, span="one from -150 dBm to 120 dBm")

# A power per MHz is read as the power in 1 MHz. `notation` tells the two apart.
PER_MEGAHERTZ = "(/|per)mhz"
_AND_DENSITIES = {f"({unit})({PER_MEGAHERTZ})?": each for unit, each in CONDUCTED_POWER_MW.units.items()}
PORT_POWER_MW = replace(CONDUCTED_POWER_MW, units=_AND_DENSITIES)
RADIATED_POWER_MW = replace(POWER_LIMIT_MW, units=_AND_DENSITIES)

FREQUENCY_MHZ = Scale(
    what="frequency",
    units={
        "hz|hertz": times("1e-6"),
        "khz|kilohertz": times("1e-3"),
        "mhz|megahertz": times("1"),
        "ghz|gigahertz": times("1e3"),
    },
    examples='"915 MHz" or "2412-2462 MHz"',
    lowest=0.003,
    highest=300_000,
    span="one from 3 kHz to 300 GHz",
)

BANDWIDTH_MHZ = replace(
    FREQUENCY_MHZ, what="bandwidth", examples='"20 MHz"', lowest=1e-3, highest=1e5, span="one from 1 kHz to 100 GHz"
)

SEPARATION_CM = Scale(
    what="distance",
    units={
        f"mm|milli{_METRES}": times("0.1"),
        f"cms?|centi{_METRES}": times("1"),
        f"m|{_METRES}": times("100"),
        f"km|kilo{_METRES}": times("1e5"),
        'in|inch|inches|"': times("2.54"),
        "ft|foot|feet|'": times("30.48"),
    },
    examples='"20 cm", "5 mm" or "1 m"',
    lowest=0,
    highest=1e6,
    span="one from 0 mm to 10 km",
)
MEASUREMENT_DISTANCE_CM = replace(SEPARATION_CM, examples='"3 m"', lowest=1, highest=1e5, span="one from 1 cm to 1 km")

GAIN = Scale(
    what="antenna gain",
    units={"dbic?": level(), "dbd": level(DIPOLE_GAIN_DB), "linear|lin|numeric|numerical": times("1")},
    examples='"3 dBi", "0.85 dBd" or "2 linear"',
    lowest=1e-8,
    highest=1e7,
    span="one from -80 dBi to 70 dBi",
    unclear_units={"": ("dBi", "dBd", "linear"), _DECIBELS: ("dBi", "dBd")},
)

CABLE_LOSS = Scale(
    what="cable loss",
    units={_DECIBELS: level()},
    examples='"0.5 dB"',
    lowest=1,
    highest=1e6,
    span="one from 0 dB to 60 dB, with no minus sign",
)

ARRAY_GAIN = replace(
    CABLE_LOSS,
    what="array gain",
    examples='"6 dB"',
    highest=1e4,
    span="one from 0 dB to 40 dB",
    traps={"dbi": 'could be the whole gain or only that of the array; write it as antenna_gain, or "{n} dB" here'},
)

EXPOSURE_RATIO = Scale(
    what="exposure ratio",
    units={_PERCENT: times("0.01")},
    examples='"20 %"',
    lowest=1e-12,
    highest=100,
    span="one above 0 % and up to 10000 %",
    traps={"": 'could be a percentage or a ratio; write it in per cent, so that a ratio of 0.2 is "20 %"'},
)

TOLERANCE = Scale(
    what="tolerance",
    units={_DECIBELS: level(), _PERCENT: lambda number: float(1 + number / 100)},
    examples='"1.5 dB", "+1/-2 dB" or "20 %"',
    lowest=1,
    highest=100,
    span="its plus side, from 0 dB to 20 dB",
    traps={"dbm": 'could be a maximum power or a tolerance; write it as the power, or write "{n} dB" here'},
)

DUTY_CYCLE = Scale(
    what="duty cycle",
    units={_PERCENT: times("0.01"), _DECIBELS: level()},
    examples='"25 %", "1/8" or "-6 dB"',
    lowest=1e-9,
    highest=1,
    span="one above 0 % and up to 100 %, which is 0 dB or less",
    traps={"": 'could be a percentage or a fraction of 1; write "{n} %", or the fraction in %: 0.5 is "50 %"'},
)

_FAR_FIELD_V_M = Scale(
    what="field strength",
    units={
        "dbuv/m": level(-120, per_decade=20),
        "dbmv/m": level(-60, per_decade=20),
        "dbv/m": level(per_decade=20),
        "uv/m": times("1e-6"),
        "mv/m": times("1e-3"),
        f"v/m|volts?(/|per){_METRES}": times("1"),
    },
    examples='"94 dBµV/m" or "50 mV/m"',
    lowest=1e-9,
    highest=1e4,
    span="one from -60 dBµV/m to 200 dBµV/m",
    traps={"dbuv": 'could be a receiver\'s reading or a field; add the antenna factor, and write "dBµV/m"'},
)

SAR_W_KG = Scale(
    what="SAR",
    units={"w/kg|mw/g|watts?(/|per)(kg|kilogram)": times("1"), "mw/kg": times("1e-3")},
    examples='"0.8 W/kg"',
    lowest=0,
    highest=100,
    span="one from 0 W/kg to 100 W/kg",
)

DIAMETER_CM = replace(
    SEPARATION_CM, what="diameter", examples='"1.2 m"', lowest=0.1, highest=5e4, span="one from 1 mm to 500 m"
)

EFFICIENCY = Scale(
    what="aperture efficiency",
    units={_PERCENT: times("0.01"), "": times("1")},  # the range leaves a bare number only one reading
    examples='"65 %"',
    lowest=0.05,
    highest=1,
    span='one from 5 % to 100 %, like "65 %"',
)

ELECTRIC_FIELD_V_M = replace(
    _FAR_FIELD_V_M,
    what="electric field",
    units={**_FAR_FIELD_V_M.units, "kv/m": times("1e3")},
    examples='"2.1 V/m" or "126 dBµV/m"',
    lowest=0,
    highest=1e6,
    span="one from 0 V/m to 1000 kV/m",
)

_A_M_IN_A_MICROTESLA = 1 / (0.4 * math.pi)  # B = µ₀H
_MICROTESLA_DB = 20 * math.log10(_A_M_IN_A_MICROTESLA)

MAGNETIC_FIELD_A_M = Scale(
    what="magnetic field",
    units={
        "dbua/m": level(-120, per_decade=20),
        "dbma/m": level(-60, per_decade=20),
        "dba/m": level(per_decade=20),
        "ua/m": times("1e-6"),
        "ma/m": times("1e-3"),
        f"a/m|amp(ere)?s?(/|per){_METRES}": times("1"),
        "dbpt": level(_MICROTESLA_DB - 120, per_decade=20),
        "dbnt": level(_MICROTESLA_DB - 60, per_decade=20),
        "dbut": level(_MICROTESLA_DB, per_decade=20),
        "nt|nanoteslas?": times(str(_A_M_IN_A_MICROTESLA / 1000)),
        "ut|microteslas?": times(str(_A_M_IN_A_MICROTESLA)),
        "mt|milliteslas?": times(str(_A_M_IN_A_MICROTESLA * 1000)),
    },
    examples='"0.45 A/m" or "0.57 µT"',
    lowest=0,
    highest=1e6,
    span="one from 0 A/m to 1000000 A/m",
    traps={"dbua": 'could be a current or a field; write "dBµA/m" if it is the field'},
)


def _times_impedance(convert: Conversion) -> Conversion:
    return lambda number: convert(number) * 120 * math.pi


# A magnetic field at a test distance is read as the electric field of a plane wave. `notation` tells the two apart.
FIELD_STRENGTH_V_M = replace(
    _FAR_FIELD_V_M,
    units={**_FAR_FIELD_V_M.units, **{unit: _times_impedance(each) for unit, each in MAGNETIC_FIELD_A_M.units.items()}},
    examples='"94 dBµV/m", "50 mV/m" or "20 dBµA/m"',
    traps={**_FAR_FIELD_V_M.traps, **MAGNETIC_FIELD_A_M.traps},
)
