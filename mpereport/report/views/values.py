"""Formats numbers and text for the templates. The markup tells a value from the wording around it, for `diff`."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import ClassVar, TypeVar, dataclass_transform

from mpereport.physics.units import Quantity, decibels, magnitude, quantity
from mpereport.report.numerals import LEAST_DIGITS, exact, level, ratio_text, significant, split_exponent
from mpereport.rules.assessment import Rule
from mpereport.rules.rule_data import Range
from mpereport.rules.source import Source

_MILLIMETRES_UNDER_CM = 10
_METRES_FROM_CM = 300
_WATTS_FROM_MW = 10_000
_KILOWATTS_FROM_MW = 100_000_000


def distance_unit(centimetres: Iterable[float | None]) -> str:
    """Chooses one unit for a whole table or calculation, by its largest value."""
    return "m" if max(filter(None, centimetres), default=0) >= _METRES_FROM_CM else "cm"


def power_unit(milliwatts: Iterable[float | None]) -> str:
    highest = max(filter(None, milliwatts), default=0)
    if highest >= _KILOWATTS_FROM_MW:
        return "kW"
    return "W" if highest >= _WATTS_FROM_MW else "mW"


@dataclass_transform(kw_only_default=True)
class View:
    """Holds values for the templates. Labs have copies of those, so a value may be added but never renamed.

    A view finds its values in `__init__`, and keeps nothing else. One that is only handed them lists them as fields.
    """

    ESSENTIAL: ClassVar[Mapping[str, str]] = {}

    def __init_subclass__(cls) -> None:
        dataclass(kw_only=True, eq=False, repr=False)(cls)

    def __repr__(self) -> str:
        """Gives all of the values, so two views that read the same have the same text."""
        return f"{type(self).__name__}({vars(self)})"


AnyView = TypeVar("AnyView", bound=View)


def essential(**described: str) -> Callable[[type[AnyView]], type[AnyView]]:
    """Names the values that a report must show if they are set. A lab whose templates leave one out is warned."""

    def marked(view: type[AnyView]) -> type[AnyView]:
        view.ESSENTIAL = {**view.ESSENTIAL, **described}
        return view

    return marked


@dataclass(frozen=True)
class Value:
    """A number, with or without its unit."""

    text: str

    def __str__(self) -> str:
        return self.text

    @property
    def with_comma(self) -> "Value":
        return Value(self.text.replace(".", ","))

    def __html__(self) -> str:
        before, exponent, after = map(escape, split_exponent(self.text))
        raised = f"<sup>{exponent}</sup>" if exponent else ""
        return f'<span class="value">{before}{raised}{after}</span>'


@dataclass(frozen=True)
class UserText:
    """A user's own text."""

    text: str

    def __str__(self) -> str:
        return self.text

    def __html__(self) -> str:
        return "<bdi>" + escape(self.text, quote=False).replace("\n", "<br>\n") + "</bdi>"


def words(text: str | None) -> UserText | None:
    return UserText(text) if text else None


def names(sources: Iterable[Source]) -> list[UserText]:
    return list(dict.fromkeys(UserText(source.label) for source in sources))


def ratio_value(ratio: float | None) -> Value | None:
    return None if ratio is None else Value(ratio_text(ratio))


def band_value(*ends_mhz: float) -> Value:
    return Value("–".join(map(exact, dict.fromkeys(ends_mhz))))


def frequency_value(megahertz: float) -> Value:
    return Value(f"{exact(megahertz)} MHz")


def gain_value(gain: Quantity) -> Value:
    """Prints a gain that was stated, in dBi."""
    return Value(level(decibels(gain)))


def greatest_gain_value(dbi: float | None) -> Value | None:
    """Prints a gain that must not be exceeded, so it is rounded down."""
    return None if dbi is None else Value(level(dbi, rounding="down"))


def gains_in_brief(gains: Sequence[Value]) -> Value:
    if len(gains) > 1 and len(set(gains)) == 1:
        return Value(f"{len(gains)} × {gains[0]}")
    return Value(", ".join(map(str, gains)))


def distance_value(centimetres: float) -> Value:
    """Prints a distance that was stated, with all of its digits."""
    unit = "mm" if centimetres < _MILLIMETRES_UNDER_CM else distance_unit([centimetres])
    return Value(f"{exact(magnitude(quantity(centimetres, 'cm'), unit))} {unit}")


def least_distance_value(centimetres: float, digits: int = LEAST_DIGITS) -> Value:
    """Prints a distance that was calculated and must be kept, so it is rounded up."""
    unit = distance_unit([centimetres])
    return Value(f"{significant(magnitude(quantity(centimetres, 'cm'), unit), digits, 'up')} {unit}")


def range_text(span: Range, unit: str = "") -> str:
    """Prints a range as a rule does. It is empty for a range that has everything."""
    if math.isinf(span.high):
        sign = "≥" if span.has_low else ">"
        return f"{sign}{exact(span.low)} {unit}".strip() if span.low else ""
    if not span.low:
        sign = "≤" if span.has_high else "<"
        return f"{sign}{exact(span.high)} {unit}".strip()
    low = exact(span.low) if span.has_low else f">{exact(span.low)}"
    high = exact(span.high) if span.has_high else f"<{exact(span.high)}"
    return f"{low}–{high} {unit}".strip()


_LAST_NUMBER_OR_LETTER = re.compile(r"(?<!\w)((?:[A-Za-z]|[IVX]+|[A-Z]?[0-9]+)(?:[.-][0-9]+)*)\W*$")


class Numbering:
    """Numbers sections, tables and equations as text: under "Appendix C" come C.1, C.2 and Table C.1."""

    def __init__(self, section: str | None) -> None:
        found = _LAST_NUMBER_OR_LETTER.search(section or "")
        self._prefix = f"{found[1]}." if found else ""
        self._sections: list[int] = []
        self._counts: Counter[str] = Counter()

    def section(self, depth: int) -> Value:
        *above, own = [*self._sections, *[0] * depth][:depth]
        self._sections = [*above, own + 1]
        return Value(self._prefix + ".".join(map(str, self._sections)))

    def table(self) -> Value:
        return Value(self._prefix + self._next("table"))

    def figure(self) -> Value:
        return Value(self._prefix + self._next("figure"))

    def equation(self) -> Value:
        return Value(f"({self._next('equation')})")

    def _next(self, kind: str) -> str:
        self._counts[kind] += 1
        return str(self._counts[kind])


def attributed(rule: Rule, name: str) -> str:
    """Marks the title or the citation of a lab's rule. So every conclusion has the remark, with any templates."""
    return f"{name} (as entered by the test laboratory)" if rule.is_lab_rule else name
