"""Prints the values and the steps of a working. Tables and equations both go through here, so that they agree."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from mpereport.physics.expression import Expression, Symbol, TypesetOptions
from mpereport.physics.far_field import DENSITY
from mpereport.physics.formula import Formula, Working
from mpereport.physics.math_nodes import Math, MathNode, one_line, text
from mpereport.physics.units import decibels, magnitude
from mpereport.report.numerals import LEAST_DIGITS, digits_to_decide, exact, level, significant, split_exponent
from mpereport.report.views.values import Value, View
from mpereport.rules.findings import Finding

Equation: TypeAlias = list[Math]  # sides that are equal

SI_UNITS = {"mW": "W", "cm": "m", "mW/cm²": "W/m²"}
_SQUARED_FIELDS = {"dBµV/m": "µV²/m²", "dBµA/m": "µA²/m²"}


class Conditional(View):
    """A formula in symbols, with the condition under which it holds. The condition may be empty."""

    condition: str
    equation: Equation


def in_one_line(law: Expression | str | None) -> Math:
    if isinstance(law, Expression):
        return law.typeset(TypesetOptions(stacked=False))
    return text(law) if law else ()


def in_symbols(expression: Expression) -> Math:
    return expression.typeset(TypesetOptions())


def equation(*formulas: Formula) -> Equation:
    """Gives an equation in symbols: the first formula's symbol, then each formula's expression."""
    return [in_symbols(formulas[0].symbol), *(in_symbols(each.expression) for each in formulas)]


@dataclass(frozen=True)
class Formatter:
    """Prints one working. `units` maps a symbol's own unit to the one it is printed in."""

    working: Working
    digits: int = LEAST_DIGITS
    units: Mapping[str, str] = field(default_factory=dict)

    def in_units(self, units: Mapping[str, str]) -> "Formatter":
        return replace(self, units={**self.units, **units})

    def number(self, symbol: Symbol) -> Value | None:
        return Value(self._digits(symbol, self.unit(symbol))) if symbol in self.working else None

    def with_unit(self, symbol: Symbol) -> Value | None:
        number = self.number(symbol)
        return number and Value(f"{number} {symbol.level or self.unit(symbol)}".strip())

    def as_stated(self, symbol: Symbol) -> Value | None:
        """Gives the number in decibels, or in percent."""
        if symbol not in self.working:
            return None
        value = self.working.values[symbol]
        if symbol.stated_in == "%":
            return Value(exact(magnitude(value) * 100))
        if squared := _SQUARED_FIELDS.get(symbol.stated_in):
            return Value(level(decibels(value**2, squared)))
        return Value(level(decibels(value, symbol.unit)))

    def worked(self, formula: Formula) -> Equation:
        """Gives the symbols, the numbers and the result. A side that says nothing new is left out."""
        symbol, expression = equation(formula)
        result = self._math(formula.symbol)
        if not any(formula.expression.symbols()):
            return [symbol, result]
        in_numbers = formula.expression.typeset(TypesetOptions(self._math))
        return [symbol, expression, *([] if one_line(in_numbers) == one_line(result) else [in_numbers]), result]

    def given(self, symbol: Symbol) -> Equation:
        stated = [text(f"{self.as_stated(symbol)} {symbol.stated_in}")] if symbol.stated_in else []
        return [in_symbols(symbol), *stated, self._math(symbol)]

    def _math(self, symbol: Symbol, unit: str | None = None) -> Math:
        printed = str(self.with_unit(symbol)) if unit is None else self._digits(symbol, unit)
        before, exponent, after = split_exponent(printed)
        return (*text(before), MathNode("superscript", body=text(exponent)), *text(after)) if exponent else text(before)

    def unit(self, symbol: Symbol) -> str:
        return self.units.get(symbol.unit, symbol.unit)

    def _digits(self, symbol: Symbol, unit: str) -> str:
        number = magnitude(self.working.values[symbol], unit)
        if symbol.level:
            return level(number, self.digits - 1, symbol.rounding)
        if symbol.rounding == "exact":
            return exact(number)
        if symbol.rounding == "tenths":
            return f"{number:.1f}"
        # What goes into a result gets one digit more than the result.
        digits = self.digits + symbol.spare_digits
        if symbol.unit == "mW" or symbol.stated_in:
            digits += 1
        return significant(number, digits, symbol.rounding)


def formatter_for(finding: Finding, density_unit: str) -> Formatter:
    """Prints a finding in the rule's own unit, with the digits that show its verdict."""
    return Formatter(finding.working, digits_to_decide(finding.ratio), {DENSITY.unit: density_unit})


class Step(View):
    """One line of a worked example: what it finds, and its equation in symbols and in numbers."""

    meaning: str
    equation: Equation


class Worked(View):
    """A calculation in full: the values that it starts from, and each step to these results."""

    def __init__(self, formatter: Formatter, *results: Symbol) -> None:
        steps = formatter.working.steps_to(*results)
        computed = {step.symbol for step in steps}
        used = dict.fromkeys(symbol for step in steps for symbol in step.expression.symbols())
        self.given = [formatter.given(symbol) for symbol in used if symbol not in computed]
        self.steps = [
            Step(meaning=step.meaning or step.symbol.meaning, equation=formatter.worked(step)) for step in steps
        ]
