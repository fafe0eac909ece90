"""Holds what a comparison finds, and words each change for a reader."""

import math
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from typing import Any

from mpereport.physics.units import from_decibels
from mpereport.report.numerals import exact, level, significant
from mpereport.rules.verdict import Verdict
from mpereport.spec import keys
from mpereport.spec.stored import key_of_field

BY_HAND = "edited by hand"
BY_THE_TOOL = "changed by mpereport, not by the lab"

_MOST_RESULTS_IN_FULL = 12
_LEADING_RESULTS = 4


class Kind(StrEnum):
    """What a change is about. The values are those of `diff --json`."""

    VERDICT = "verdict"
    INPUT = "input"
    RESULT = "result"
    ADDED = "added"
    REMOVED = "removed"
    WORDING = "wording"


@dataclass(frozen=True)
class Change:
    """One difference. `old` or `new` may be empty. `effect` is what it does, as in "margin shrank by 3 dB"."""

    kind: Kind
    where: str
    old: str
    new: str
    effect: str = ""


def only_in_one(kind: Kind, what: str, name: str, effect: str = "") -> Change:
    """Makes the change for something that was added or removed, such as the "Transmitter" of some name."""
    old, new = ("", name) if kind is Kind.ADDED else (name, "")
    return Change(kind, f"{what} {name}", old, new, effect)


@dataclass(frozen=True)
class Comparison:
    """The changes, with the most important first, and notes on how the two revisions were compared."""

    changes: tuple[Change, ...]
    notes: tuple[str, ...]

    @property
    def same(self) -> bool:
        return not self.changes


def listed_changes(comparison: Comparison, lists_all: bool) -> list[Change]:
    """Returns the changes as a person reads them. Unless it `lists_all`, a long list of results is cut to its first."""
    changes = list(map(_in_words, comparison.changes))
    results = [change for change in changes if change.kind is Kind.RESULT]
    if lists_all or len(results) <= _MOST_RESULTS_IN_FULL:
        return changes
    kept = ([change for change in results if change.effect] or results)[:_LEADING_RESULTS]
    return [change for change in changes if change.kind is not Kind.RESULT or change in kept]


def _in_words(change: Change) -> Change:
    """Spells a verdict for a reader. Scripts get its name in the results JSON, such as "evaluation_required"."""
    if change.kind is not Kind.VERDICT:
        return change
    old, new = (each.replace("_", " ") if each in list(Verdict) else each for each in (change.old, change.new))
    return replace(change, old=old, new=new)


def as_data(comparison: Comparison) -> dict[str, Any]:
    return {"same": comparison.same, **asdict(comparison)}


# A changed field of the record in words. An input has its key, and the name of a result ends in its unit.

_RESULT_UNITS = {
    "_mw_cm2": "mW/cm²",
    "_w_m2": "W/m²",
    "_w_kg": "W/kg",
    "_v_m": "V/m",
    "_a_m": "A/m",
    "_mhz": "MHz",
    "_dbm": "dBm",
    "_dbi": "dBi",
    "_db": "dB",
    "_cm": "cm",
    "_mw": "mW",
    "_m": "m",
}
# A field may be named here without its unit. Any other field is labelled by the words of its name.
_LABELS = {
    "antenna": "antenna name",
    "exposure": "exposure category",
    "general_cm": "for the general population",
    "occupational_cm": "for occupational exposure",
    "simultaneous_note": "note on simultaneous transmission",
    "e": "E field",
    "h": "H field",
    "route": "exemption",
    "compared": "compared power",
    "max_gain": "maximum gain",
    "service_gain": "gain allowed by the ERP or EIRP limit",
    "field_ratio": "fraction of the field strength limit",
    "aperture_near_field_end": "extent of the near field",
    "aperture_far_field_start": "start of the far field",
    "aperture_surface": "power density at the reflector surface",
    "aperture_near_field": "power density in the near field",
    "aperture_far_field": "power density at the start of the far field",
    "aperture_ground": "power density between the reflector and the ground",
    "aperture_feed": "power density at the feed",
}
# A value of at least this size takes the larger unit, which is so many times its own.
_LARGER_UNITS = {"mW": (10_000, "W", 1000), "cm": (1000, "m", 100)}
_MOST_DIGITS = 12


def are_equal(old: Any, new: Any, field: str = "") -> bool:
    """Compares two values of a field, apart from float error, which is most of a computed level near 0 dB."""
    if _is_number(old) and _is_number(new):
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-8 if field.endswith(("_db", "_dbi")) else 1e-30)
    return bool(old == new)


def label_of(field: str) -> str:
    name, key = field.removesuffix(_suffix(field)), key_of_field(field)
    return _LABELS.get(field) or _LABELS.get(name) or (key.label if key else keys.label_of(name))


def distinct_texts(field: str, old: Any, new: Any, result_digits: int | None = None) -> tuple[str, str]:
    """Prints two values with the digits that tell them apart. Results are rounded as the report rounds them."""
    least = result_digits or 5
    for digits in range(least, max(least, _MOST_DIGITS) + 1):
        before, after = (_value_text(field, value, digits, is_result=bool(result_digits)) for value in (old, new))
        if before != after:
            break
    return before, after


def _value_text(field: str, value: Any, digits: int, is_result: bool) -> str:
    if isinstance(value, dict):
        return ", ".join(_value_text(key, each, digits, is_result) for key, each in value.items())
    values = value if isinstance(value, list) else [value]
    if not (values and all(map(_is_number, values))):
        words = (_value_text(field, each, digits, is_result) if isinstance(each, dict) else each for each in values)
        return "; ".join(str(each) for each in words if each is not None)
    unit, scale = _unit_for(min(values), _unit(field))
    between = "–" if field == "frequency_mhz" else ", "
    text = f"{between.join(_number_text(field, each / scale, digits, is_result) for each in values)} {unit}".strip()
    if field.endswith("_dbm") and len(values) == 1 and abs(values[0]) < 300:
        return f"{text} ({_value_text('power_mw', from_decibels(values[0]), 4, is_result=False)})"
    return text


def _unit_for(value: float, unit: str) -> tuple[str, int]:
    least, larger, scale = _LARGER_UNITS.get(unit, (math.inf, unit, 1))
    return (larger, scale) if value >= least else (unit, 1)


def _number_text(field: str, value: float, digits: int, is_result: bool) -> str:
    if field == "frequency_mhz":
        return exact(value)
    if not is_result:
        return exact(float(f"{value:.{digits}g}"))
    if field.endswith(("_db", "_dbi")):
        return level(value, digits - 1, "down")
    if field.endswith("_mw"):
        return significant(value, digits + 1)
    return significant(value, digits, "up" if field.endswith("_cm") else "nearest")


def _unit(field: str) -> str:
    key = key_of_field(field)
    return key.stored_in.unit if key and key.stored_in else _RESULT_UNITS.get(_suffix(field), "")


def _suffix(field: str) -> str:
    return next((suffix for suffix in _RESULT_UNITS if field.endswith(suffix)), "")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100
