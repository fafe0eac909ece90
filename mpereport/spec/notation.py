"""Values that are more than a number and a unit: bands, tolerances, fractions, power limits, the ids of rules."""

import math
import re
from bisect import bisect
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Literal

from mpereport.physics.units import Quantity, comparable, magnitude, quantity
from mpereport.spec import scales
from mpereport.spec.scales import NUMBER, UNIT, UNSIGNED, Scale, readings, tidy, unit_key
from mpereport.spec.text import key_of, quoted

NOT_SUPPLIED: Literal["not supplied"] = "not supplied"
MINIMUM: Literal["minimum"] = "minimum"

_WIDEST_BAND = 1.4  # highest over lowest channel: land mobile radios tune from 380 to 520 MHz
_BAND_EDGES_MHZ = (2400, 2495, 5925)  # the 2.4 GHz and 6 GHz bands have neighbours that are closer than that
_BAND = re.compile(rf"({UNSIGNED}) ?({UNIT}) ?(?:--?|~|(?i:to)|\.{{2,3}}) ?({UNSIGNED}) ?({UNIT})")
_FRACTION = re.compile(rf"({UNSIGNED}) ?[/:] ?({UNSIGNED})")
_POWER_WITH_TOLERANCE = re.compile(rf"({NUMBER}) ?({UNIT}) ?([±+].*|-.*\+.*)")
_TOLERANCES = (
    re.compile(rf"(?:\+ ?|(?=.*/))(?P<plus>{UNSIGNED}) ?(?P<own>{UNIT}) ?[/,]? ?- ?{UNSIGNED} ?(?P<last>{UNIT})"),
    re.compile(rf"- ?{UNSIGNED} ?(?P<last>{UNIT}) ?(?:[/,~]|to)? ?\+ ?(?P<plus>{UNSIGNED}) ?(?P<own>{UNIT})"),
    re.compile(rf"(?:± ?)?(?P<plus>{NUMBER}) ?(?P<own>{UNIT})(?P<last>)"),
)


@dataclass(frozen=True)
class Band:
    """A range of frequencies. One frequency is a band with equal ends."""

    low_mhz: float
    high_mhz: float

    @property
    def ends(self) -> list[float]:
        return sorted({self.low_mhz, self.high_mhz})

    def overlaps(self, other: "Band") -> bool:
        return self.low_mhz <= other.high_mhz and other.low_mhz <= self.high_mhz

    def contains(self, other: "Band") -> bool:
        return self.low_mhz <= other.low_mhz and other.high_mhz <= self.high_mhz

    def __str__(self) -> str:
        unit, size = ("kHz", 1e-3) if self.high_mhz < 1 else ("GHz", 1e3) if self.low_mhz >= 1e4 else ("MHz", 1)
        return "-".join(f"{end / size:.10g}" for end in self.ends) + f" {unit}"


@dataclass(frozen=True)
class StatedPower:
    """A power or a field. `tolerance` is the factor that was typed inside it, as in "18 ± 1.5 dBm".

    `form` says that `nominal` is the power in 1 MHz, or the electric field that a magnetic one stands for.
    """

    nominal: Quantity
    tolerance: Quantity | None = None
    form: Literal["per_mhz", "magnetic"] | None = None

    @property
    def magnetic_field(self) -> Quantity:
        return quantity(magnitude(self.nominal, "V/m") / (120 * math.pi), "A/m")


def band(typed: str) -> Band:
    found = _BAND.fullmatch(tidy(typed))
    if not found:
        frequency = scales.FREQUENCY_MHZ.read(typed)
        return Band(frequency, frequency)
    low = scales.FREQUENCY_MHZ.value(found[1], found[2] or found[4], typed)
    high = scales.FREQUENCY_MHZ.value(found[3], found[4], typed)
    if low > high:
        raise ValueError(f"{quoted(typed)} runs from high to low; check the digits, and put the lower frequency first")
    return Band(low, high)


def are_in_one_band(one: Band | None, other: Band | None) -> bool:
    """Says whether one radio would tune to both."""
    if one is None or other is None:
        return False
    low, high = sorted(math.sqrt(each.low_mhz * each.high_mhz) for each in (one, other))
    return high <= _WIDEST_BAND * low and bisect(_BAND_EDGES_MHZ, low) == bisect(_BAND_EDGES_MHZ, high)


def conducted_power(typed: str) -> StatedPower:
    return _stated(typed, scales.PORT_POWER_MW, "mW")


def radiated_power(typed: str) -> StatedPower:
    return _stated(typed, scales.RADIATED_POWER_MW, "mW")


def field_strength(typed: str) -> StatedPower:
    return _stated(typed, scales.FIELD_STRENGTH_V_M, "V/m")


POWERS = {
    "conducted_power": conducted_power,
    "tune_up_power": conducted_power,
    "eirp": radiated_power,
    "erp": radiated_power,
    "field_strength": field_strength,
}
CONDUCTED_POWERS = ("conducted_power", "tune_up_power", "chain_powers")
POWER_KEYS = (*POWERS, "chain_powers")
IN_PLACE_OF_A_POWER = ("exposure_ratio", "measured_fields")


def tolerance(typed: str) -> Quantity:
    return quantity(scales.TOLERANCE.value(*_plus_side(tidy(typed), typed), typed))


def is_percentage(typed: str) -> bool:
    """Tells whether the side of a tolerance that counts is in per cent, however that is spelt."""
    _, unit = _plus_side(tidy(typed), typed)
    return scales.TOLERANCE.knows(unit) and not is_in_decibels(unit)


def is_in_decibels(typed: str) -> bool:
    return re.search("db|decibel", unit_key(tidy(typed))) is not None


def antenna_gain(typed: str) -> Quantity | Literal["not supplied"]:
    if key_of(typed) == key_of(NOT_SUPPLIED):
        return NOT_SUPPLIED
    return quantity(scales.GAIN.read(typed), "circular" if "dbic" in unit_key(tidy(typed)) else "")


def separation_or_minimum(typed: str) -> Quantity | Literal["minimum"]:
    return MINIMUM if key_of(typed) in (MINIMUM, "min") else quantity(scales.SEPARATION_CM.read(typed), "cm")


def duty_cycle(typed: str) -> Quantity:
    found = _FRACTION.fullmatch(tidy(typed))
    if not found:
        return quantity(scales.DUTY_CYCLE.read(typed))
    shares = [on / period for on in readings(found[1]) for period in readings(found[2]) if period]
    plausible = {float(share) for share in shares if scales.DUTY_CYCLE.lowest <= share <= 1}
    if len(plausible) != 1:
        raise ValueError(f'{quoted(typed)} is not a clear duty cycle; write on-time over period, like "1/8", or %')
    return quantity(plausible.pop())


@lru_cache(maxsize=4096)  # a table's reader tries each power before the model reads it
def _stated(typed: str, scale: Scale, own_unit: str) -> StatedPower:
    found = _POWER_WITH_TOLERANCE.fullmatch(re.sub(r" ?\(([±+-][^()]*)\)", r" \1", tidy(typed)))
    if not found:
        nominal = scale.read(typed)
        return StatedPower(quantity(nominal, own_unit), form=_form(re.sub(NUMBER, "", tidy(typed))))
    plus, plus_unit = _plus_side(found[3], typed)
    unit = found[2] or plus_unit
    nominal = scale.value(found[1], unit, typed)
    if unit_key(unit).startswith("db") and unit_key(plus_unit) in ("", unit_key(unit)):
        factor = scales.TOLERANCE.value(plus, "dB", typed)
    elif own_unit != "mW" and not unit_key(plus_unit).startswith("db"):
        raise ValueError(
            f"{quoted(typed)} could be a percentage of the field or of the power; write the tolerance in dB"
        )
    elif scale.knows(plus_unit) and not unit_key(plus_unit).startswith("db"):
        factor = 1 + scale.value(plus, plus_unit, typed) / nominal
    else:
        factor = scales.TOLERANCE.value(plus, plus_unit, typed)
    if factor > scales.TOLERANCE.highest:
        raise ValueError(f"{quoted(typed)} has no plausible tolerance; write {scales.TOLERANCE.span}")
    return StatedPower(quantity(nominal, own_unit), quantity(factor), _form(unit))


def _form(unit: str) -> Literal["per_mhz", "magnetic"] | None:
    if re.search(scales.PER_MEGAHERTZ, unit_key(unit)):
        return "per_mhz"
    return "magnetic" if scales.MAGNETIC_FIELD_A_M.knows(unit) else None


def _plus_side(tidied: str, typed: str) -> tuple[str, str]:
    """The number and the unit of the side that counts."""
    for pattern in _TOLERANCES:
        if found := pattern.fullmatch(tidied):
            return found["plus"], (found["own"] or found["last"]).rstrip("/ ")
    if _POWER_WITH_TOLERANCE.fullmatch(tidied):
        raise ValueError(f"{quoted(typed)} looks like a power with its tolerance; give it as the power")
    raise scales.TOLERANCE.unreadable(typed)


# A service rule's limit on radiated power, such as "3 W ERP".

_REFERENCE = re.compile(r"\(?(?<![a-z])e\.?(i\.?)?r\.?p\.?\)?", re.IGNORECASE)


@dataclass(frozen=True)
class PowerLimit:
    milliwatts: float
    reference: Literal["EIRP", "ERP"]

    def __str__(self) -> str:
        """Prints the limit in watts if that is a round number, and else in dBm."""
        if float(f"{self.milliwatts:.4g}") != comparable(self.milliwatts):
            return f"{10 * math.log10(self.milliwatts):.9g} dBm {self.reference}"
        if self.milliwatts < 1000:
            return f"{self.milliwatts:g} mW {self.reference}"
        return f"{self.milliwatts / 1000:g} W {self.reference}"


def power_limit(typed: str) -> PowerLimit:
    words = tidy(typed)
    found = _REFERENCE.search(words)
    if not found:
        raise ValueError(f'{quoted(typed)} could be an EIRP or an ERP; write it like "2 W EIRP" or "3 W ERP"')
    milliwatts = scales.POWER_LIMIT_MW.read(words.replace(found[0], " ", 1))
    return PowerLimit(milliwatts, "EIRP" if found[1] else "ERP")


# An item of `rules`: the id of a rule, or the path of a lab's own rule file.

LAB_RULE_PREFIX = "lab-"  # no built-in id starts with it, so a lab's rule can never be taken for one of ours


def is_rule_path(typed: str) -> bool:
    return typed.strip().lower().endswith((".yaml", ".yml"))


def lab_rule_id(path: Path | str) -> str:
    """Makes the id of a rule file from its name: "rules/Atlantis MPE.yaml" gives "lab-atlantis-mpe"."""
    name = PurePosixPath(str(path).strip().replace("\\", "/")).stem
    return LAB_RULE_PREFIX + "-".join(re.findall(r"[^\W_]+", key_of(name))).removeprefix(LAB_RULE_PREFIX)


def typed_rule_id(typed: str) -> str:
    """Spells a rule in one way, whether it was typed as "FCC MPE", as "fcc-mpe" or as the path of its file."""
    return lab_rule_id(typed) if is_rule_path(typed) else key_of(typed).replace("_", "-")
