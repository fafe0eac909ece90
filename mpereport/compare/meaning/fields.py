"""A field of the results data in words. Its name ends in its unit, so a field that is added needs nothing here."""

import math
from typing import Any

from mpereport.physics.units import from_decibels
from mpereport.report.numerals import exact, level, significant

_UNITS = {
    "_dbuv_m": "dBµV/m",
    "_mw_cm2": "mW/cm²",
    "_w_m2": "W/m²",
    "_percent": "%",
    "_w_kg": "W/kg",
    "_v_m": "V/m",
    "_mhz": "MHz",
    "_dbm": "dBm",
    "_dbi": "dBi",
    "_db": "dB",
    "_cm": "cm",
    "_mw": "mW",
}
_SPELLINGS = {
    **{word: word.upper() for word in ("eirp", "erp", "sar", "mimo", "fcc", "ic", "id", "e")},
    "max": "maximum",
    "compared": "compared power",
}
_MOST_DIGITS = 12


def are_equal(old: Any, new: Any) -> bool:
    if _is_number(old) and _is_number(new):
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-30)
    return bool(old == new)


def label_of(field: str) -> str:
    words = field.removesuffix(_suffix(field)).replace("tune_up", "tune-up").split("_")
    return " ".join(_SPELLINGS.get(word, word) for word in words)


def as_typed(field: str, value: Any) -> tuple[str, Any]:
    """An input as a spec would have it: "antenna_gain_dbi" and 3.0 give "antenna_gain" and "3.0 dBi"."""

    def with_unit(each: Any) -> Any:
        return f"{each!r} {_UNITS[_suffix(field)]}" if _is_number(each) else each

    key = field.removesuffix(_suffix(field))
    return key, list(map(with_unit, value)) if isinstance(value, list) else with_unit(value)


def stated(field: str, old: Any, new: Any) -> tuple[str, str]:
    """Two values of an input, with no more digits than they need."""
    return _told_apart(field, old, new, least_digits=5, is_computed=False)


def computed(field: str, old: Any, new: Any, least_digits: int) -> tuple[str, str]:
    return _told_apart(field, old, new, least_digits, is_computed=True)


def _told_apart(field: str, old: Any, new: Any, least_digits: int, is_computed: bool) -> tuple[str, str]:
    for digits in range(least_digits, max(least_digits, _MOST_DIGITS) + 1):
        shown = _shown(field, old, digits, is_computed), _shown(field, new, digits, is_computed)
        if shown[0] != shown[1] or are_equal(old, new):
            break
    return shown


def _shown(field: str, value: Any, digits: int, is_computed: bool) -> str:
    """A result is rounded as the report rounds it."""

    def number(each: float) -> str:
        if field == "frequency_mhz":
            return exact(each)
        if not is_computed:
            return exact(float(f"{each:.{digits}g}"))
        if field.endswith(("_db", "_dbi")):
            return level(each, digits - 1, "down")
        return significant(each, digits + field.endswith("_mw"), "up" if field.endswith("_cm") else "nearest")

    values = value if isinstance(value, list) else [value]
    if values and all(map(_is_number, values)):
        numbers = ("–" if field == "frequency_mhz" else ", ").join(map(number, values))
        is_power = field.endswith("_dbm") and abs(values[0]) < 300
        linear = f" ({exact(float(f'{from_decibels(values[0]):.4g}'))} mW)" if is_power else ""
        return f"{numbers} {_UNITS.get(_suffix(field), '')}".strip() + linear
    return "; ".join(_words(each) for each in values if each is not None)


def _words(value: Any) -> str:
    return ", ".join(map(str, value.values())) if isinstance(value, dict) else str(value)


def _suffix(field: str) -> str:
    return next((suffix for suffix in _UNITS if field.endswith(suffix)), "")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100
