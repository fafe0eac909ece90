"""Expressions that evaluate on pint quantities and typeset themselves, so that the two cannot disagree."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Literal, Protocol, TypeAlias

from mpereport.physics.marks import Mark, Marks, brackets, joined, text
from mpereport.physics.units import Quantity, magnitude, quantity

Values: TypeAlias = Mapping["Symbol", Quantity]
Operand: TypeAlias = "Expression | float"


class Numerals(Protocol):
    """Prints a symbol's value: with its unit, or as a bare number of `unit`."""

    def __call__(self, symbol: Symbol, unit: str | None = None) -> Marks: ...


@dataclass(frozen=True)
class Pen:
    """How to typeset: with `numerals` in place of symbols, and with fractions stacked or on one line."""

    numerals: Numerals | None = None
    stacked: bool = True


@dataclass(frozen=True, eq=False)
class Expression(ABC):
    operands: tuple[Expression, ...] = field(default=(), kw_only=True)

    @abstractmethod
    def evaluate(self, values: Values) -> Quantity: ...

    @abstractmethod
    def typeset(self, pen: Pen) -> Marks: ...

    def symbols(self) -> Iterator[Symbol]:
        for operand in self.operands:
            yield from operand.symbols()

    def substituted(self, changes: Mapping[Symbol, Expression]) -> Expression:
        """A copy with other expressions in place of symbols. A factor that becomes ONE drops out."""
        if not self.operands:
            return self
        return self._rebuilt(tuple(operand.substituted(changes) for operand in self.operands))

    def _rebuilt(self, operands: tuple[Expression, ...]) -> Expression:
        return replace(self, operands=operands)

    def __add__(self, other: Operand) -> Expression:
        return Sum(operands=(self, _expression(other)))

    def __sub__(self, other: Operand) -> Expression:
        return Difference(operands=(self, _expression(other)))

    def __mul__(self, other: Operand) -> Expression:
        return _product(self, _expression(other))

    def __rmul__(self, other: float) -> Expression:
        return _product(_expression(other), self)

    def __truediv__(self, other: Operand) -> Expression:
        return Quotient(operands=(self, _expression(other)))

    def __pow__(self, other: Operand) -> Expression:
        return Power(operands=(self, _expression(other)))


@dataclass(frozen=True, eq=False)
class Symbol(Expression):
    """`name` is written as in "S_lim".

    A symbol with `level` holds a number of decibels. One with `stated_in` is linear, but labs state it in that unit.
    """

    name: str
    unit: str
    meaning: str
    level: str = ""
    stated_in: Literal["", "dBm", "dB", "dBi", "dBµV/m", "%"] = ""
    rounding: Literal["nearest", "up", "down", "exact", "tenths"] = "nearest"
    hidden_at_one: bool = False
    spare_digits: int = 0  # where a reader who redoes the step needs more than usual

    def evaluate(self, values: Values) -> Quantity:
        return values[self]

    def typeset(self, pen: Pen) -> Marks:
        return pen.numerals(self) if pen.numerals else _letters(self.name)

    def symbols(self) -> Iterator[Symbol]:
        yield self

    def substituted(self, changes: Mapping[Symbol, Expression]) -> Expression:
        return changes.get(self, self)


@dataclass(frozen=True, eq=False)
class NumberOf(Expression):
    """A symbol as the bare number of `unit`, the way empirical formulas take it: f in MHz."""

    symbol: Symbol
    unit: str
    name: str = ""

    def evaluate(self, values: Values) -> Quantity:
        return quantity(magnitude(values[self.symbol], self.unit))

    def typeset(self, pen: Pen) -> Marks:
        return pen.numerals(self.symbol, self.unit) if pen.numerals else _letters(self.name or self.symbol.name)

    def symbols(self) -> Iterator[Symbol]:
        yield self.symbol


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    """A number that prints as its source prints it: "1.0", "0.1540", "4π"."""

    digits: str
    unit: str = ""

    @cached_property
    def _value(self) -> Quantity:
        multiple, pi, _ = self.digits.partition("π")
        return quantity(float(multiple) * (math.pi if pi else 1), self.unit)

    def evaluate(self, values: Values) -> Quantity:
        return self._value

    def typeset(self, pen: Pen) -> Marks:
        mantissa, _, exponent = self.digits.replace("-", "−").partition("e")
        marks = (*text(f"{mantissa} × 10"), Mark("superscript", body=text(exponent))) if exponent else text(mantissa)
        return marks + text(f" {self.unit}") if self.unit else marks


ONE = Constant("1")


@dataclass(frozen=True, eq=False)
class Ohms(Constant):
    """An impedance that textbooks print as a bare number, like the 30 of √(30PG). With values it shows its unit."""

    unit: str = "Ω"

    def typeset(self, pen: Pen) -> Marks:
        return super().typeset(pen) if pen.numerals else text(self.digits)


@dataclass(frozen=True, eq=False)
class Empirical(Expression):
    """A formula on bare numbers, whose result a rule gives in `unit`."""

    unit: str

    def evaluate(self, values: Values) -> Quantity:
        return quantity(magnitude(self.operands[0].evaluate(values)), self.unit)

    def typeset(self, pen: Pen) -> Marks:
        return self.operands[0].typeset(pen)


class Sum(Expression):
    def evaluate(self, values: Values) -> Quantity:
        return reduce(operator.add, (term.evaluate(values) for term in self.operands))

    def typeset(self, pen: Pen) -> Marks:
        return joined(" + ", [term.typeset(pen) for term in self.operands])


class Difference(Expression):
    def evaluate(self, values: Values) -> Quantity:
        return reduce(operator.sub, (term.evaluate(values) for term in self.operands))

    def typeset(self, pen: Pen) -> Marks:
        left, right = self.operands
        return joined(" − ", [left.typeset(pen), _bracketed_if(right, pen, Sum, Difference)])


class Product(Expression):
    def evaluate(self, values: Values) -> Quantity:
        return reduce(operator.mul, (factor.evaluate(values) for factor in self.operands))

    def typeset(self, pen: Pen) -> Marks:
        factors = [_bracketed_if(factor, pen, Sum, Difference) for factor in self.operands]
        marks = factors[0]
        for before, factor in zip(self.operands, factors[1:], strict=False):
            first = factor[0]
            # After a quotient a bare factor would read as part of its divisor: 3450/f² d².
            is_letter = first.kind in ("variable", "root") and not (pen.numerals or isinstance(before, Quotient))
            marks += text(" " if is_letter or first.text == "log" else " × ") + factor
        return marks

    def _rebuilt(self, operands: tuple[Expression, ...]) -> Expression:
        return _product(*operands)


class Quotient(Expression):
    def evaluate(self, values: Values) -> Quantity:
        return reduce(operator.truediv, (operand.evaluate(values) for operand in self.operands))

    def typeset(self, pen: Pen) -> Marks:
        above, below = self.operands
        if pen.stacked:
            return (Mark("fraction", body=above.typeset(pen), below=below.typeset(pen)),)
        loose = (Sum, Difference)
        return joined("/", [_bracketed_if(above, pen, *loose), _bracketed_if(below, pen, *loose, Product, Quotient)])

    def _rebuilt(self, operands: tuple[Expression, ...]) -> Expression:
        return operands[0] if operands[1] is ONE else super()._rebuilt(operands)


class Power(Expression):
    def evaluate(self, values: Values) -> Quantity:
        base, exponent = self.operands
        result: Quantity = base.evaluate(values) ** magnitude(exponent.evaluate(values))
        return result

    def typeset(self, pen: Pen) -> Marks:
        base, exponent = self.operands
        marks = base.typeset(pen)
        is_compound = bool(base.operands) or any(" " in mark.text for mark in marks)
        raised = Mark("superscript", body=exponent.typeset(replace(pen, stacked=False)))
        return (*(brackets(marks) if is_compound else marks), raised)


def total(*terms: Expression) -> Expression:
    return Sum(operands=terms)


def empirical(number: Expression, unit: str) -> Expression:
    return Empirical(unit, operands=(number,))


def _expression(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(str(operand))


def _product(*factors: Expression) -> Expression:
    flat = (part for factor in factors for part in (factor.operands if isinstance(factor, Product) else (factor,)))
    kept = tuple(factor for factor in flat if factor is not ONE) or (ONE,)
    return Product(operands=kept) if len(kept) > 1 else kept[0]


def _bracketed_if(operand: Expression, pen: Pen, *kinds: type[Expression]) -> Marks:
    marks = operand.typeset(pen)
    inner = operand.operands[0] if isinstance(operand, Empirical) else operand
    return brackets(marks) if isinstance(inner, kinds) else marks


def _letters(name: str) -> Marks:
    letter, _, subscript = name.partition("_")
    is_italic = len(letter) == 1 and letter.isascii()
    base = Mark("variable" if is_italic else "text", letter)
    return (base, Mark("subscript", body=text(subscript))) if subscript else (base,)
