"""A table of limits for one exposure category: its columns, and the steps from a frequency to its limit."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, PlainValidator, model_validator

from mpereport.physics import far_field
from mpereport.physics.expression import ONE, Expression, Symbol, empirical, larger, log10, smaller, sqrt
from mpereport.physics.far_field import COMPLIANCE_DISTANCE, DENSITY, DISTANCE, FIELD, FREQUENCY, LIMIT, MARGIN, RATIO
from mpereport.physics.formula import Formula, Working
from mpereport.physics.measured_fields import ELECTRIC_LIMIT, FLUX_DENSITY_LIMIT, MAGNETIC_LIMIT
from mpereport.physics.units import comparable, quantity
from mpereport.rules.rule_data import (
    Cited,
    DensityUnit,
    Positive,
    PowerLaw,
    Range,
    RuleData,
    Span,
    covers,
    parse_power_law,
)
from mpereport.spec.notation import Band
from mpereport.spec.text import either

# The columns of a table of limits. Where several decide, each has its own ratio, and the highest counts.
Column = Literal["E", "H", "B", "S"]

_MAGNETIC_FIELD = Symbol("H", "A/m", "magnetic field strength")
_FLUX_DENSITY = Symbol("B", "µT", "magnetic flux density")
_OTHER_FIELDS = (
    Formula(_MAGNETIC_FIELD, FIELD / far_field.FREE_SPACE_IMPEDANCE),
    Formula(_FLUX_DENSITY, far_field.PERMEABILITY * _MAGNETIC_FIELD),
)


@dataclass(frozen=True, eq=False)
class ColumnSymbols:
    """`as_density` gives the limit as the power density of a plane wave."""

    calculated: Symbol
    tabled: Symbol
    ratio: Formula
    as_density: Formula | None = None


def _field_column(calculated: Symbol, to_density: Callable[[Expression], Expression]) -> ColumnSymbols:
    letter = calculated.name
    tabled = Symbol(f"{letter}_lim", calculated.unit, f"limit of {letter}")
    ratio = Formula(Symbol(f"R_{letter}", "", f"ratio for {letter}"), (calculated / tabled) ** 2)
    equivalent = Symbol(f"S_{letter}", LIMIT.unit, f"limit of {letter} as a plane wave")
    return ColumnSymbols(calculated, tabled, ratio, Formula(equivalent, to_density(tabled)))


_TABLED_DENSITY = Symbol("S_tab", LIMIT.unit, "limit of S")

COLUMNS: Mapping[Column, ColumnSymbols] = {
    "E": _field_column(FIELD, far_field.density_of_e),
    "H": _field_column(_MAGNETIC_FIELD, far_field.density_of_h),
    "B": _field_column(_FLUX_DENSITY, far_field.density_of_b),
    "S": ColumnSymbols(DENSITY, _TABLED_DENSITY, Formula(Symbol("R_S", "", "ratio for S"), DENSITY / _TABLED_DENSITY)),
}
_MARGIN_OF_DENSITY = Formula(MARGIN, 10 * log10(LIMIT / DENSITY))
_MARGIN_OF_RATIO = Formula(MARGIN, 10 * log10(ONE / RATIO))


def columns_in(working: Working) -> Sequence[Column]:
    """Lists the columns that have a limit of their own. It is empty where the power density alone decides."""
    return [letter for letter, column in COLUMNS.items() if column.tabled in working]


def against_limit(working: Working) -> Working:
    """Works from the power density to the ratio and the margin."""
    working = working.then(far_field.FIELD_OF_DENSITY)
    ratios = [COLUMNS[letter].ratio for letter in columns_in(working)]
    if not ratios:
        return working.then(far_field.SHARE_OF_LIMIT, _MARGIN_OF_DENSITY)
    highest = Formula(RATIO, larger(*(ratio.symbol for ratio in ratios)))
    return working.then(*_OTHER_FIELDS, *ratios, highest, _MARGIN_OF_RATIO)


def distance_at_limit(working: Working) -> Formula:
    """Gives the formula for a point source, in the terms of the limits that are printed."""
    return Formula(COMPLIANCE_DISTANCE, DISTANCE * sqrt(RATIO)) if columns_in(working) else far_field.DISTANCE_AT_LIMIT


def deciding_column(working: Working) -> Column | None:
    rated = (letter for letter, column in COLUMNS.items() if column.ratio.symbol in working)
    return max(rated, key=lambda letter: comparable(working[COLUMNS[letter].ratio.symbol]), default=None)


REFLECTION_FACTORS = {"none": 1, "ground": 2.56, "full": 4}  # OET Bulletin 65


class GroundReflection(RuleData):
    """A rule's own factor for reflection from the ground, in one range of frequencies."""

    f: Span
    factor: Positive
    citation: str


def reflection_factor(reflection: str, own: Sequence[GroundReflection], band: Band) -> float:
    """Gives the highest factor that holds in any part of the band."""
    if reflection != "ground":
        return REFLECTION_FACTORS[reflection]
    factors = [each.factor for each in own if each.f.part_of(band)]
    if not covers((each.f for each in own), band):
        factors.append(REFLECTION_FACTORS["ground"])
    return max(factors)


def _averaging_time(written: str) -> Expression | str:
    """It is only printed, so it may be words: "<30", "instantaneous"."""
    if not isinstance(written, str):
        raise ValueError('write one value, like "6" or "616000/f^1.2"')
    return parse_power_law(written) if "/f" in written else written


class LimitRow(RuleData):
    f: Span
    E: PowerLaw | None = None
    H: PowerLaw | None = None
    B: PowerLaw | None = None
    S: PowerLaw | None = None
    measured_only: bool = False  # it serves only measured fields, and is printed only where it is used
    adds_fields: bool = False  # the limit is for nerve stimulation, so the ratio is not squared
    citation: str = ""  # where the row comes from another document than its table
    plane_wave: bool = False  # S is printed with a star: it is the equivalent of E and H
    minutes: Annotated[Expression | str, PlainValidator(_averaging_time)] = ""

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        if self.measured_only and not (self.E and (self.H or self.B)):
            raise ValueError("a row that is measured_only needs a figure under E, and one under H or B; add them")
        return self

    def law(self, column: Column) -> Expression | None:
        law: Expression | None = getattr(self, column)
        return law


class AtFrequency(NamedTuple):
    working: Working
    table_row: int


class LimitTable(Cited):
    """`decides` names the columns that the verdict uses. A row that has none of them is only printed."""

    tier: str
    standard: str = ""  # where the tiers come from different laws
    term: str = "RF exposure limits"  # what the standard calls its limits
    decides: tuple[Column, ...] = Field(("S",), min_length=1)
    density_unit: DensityUnit
    rows: tuple[LimitRow, ...]
    averaging: tuple[LimitRow, ...] = ()  # where the averaging time has ranges of its own
    notes: tuple[str, ...] = ()
    ground_reflection: tuple[GroundReflection, ...] = ()  # where it is not that of OET Bulletin 65

    @cached_property
    def formulas(self) -> dict[int, tuple[Formula, ...]]:
        """Gives, for each deciding row, the steps from the frequency to the limit."""
        return {index: steps for index, row in enumerate(self.rows) if (steps := self._steps_to_limit(row))}

    @cached_property
    def field_formulas(self) -> dict[int, tuple[Formula, ...]]:
        """Gives, for each row that serves measured fields, the steps from the frequency to the limits of E and H."""
        rows = (index for index, row in enumerate(self.rows) if row.measured_only or index in self.formulas)
        return {index: self._steps_to_field_limits(index) for index in rows}

    def parts_of(self, band: Band, rows: Iterable[int]) -> dict[int, Band]:
        """Gives the part of a band that lies in each of these rows."""
        return {index: part for index in rows if (part := self.rows[index].f.part_of(band))}

    def covers(self, band: Band, rows: Iterable[int]) -> bool:
        return covers((self.rows[index].f for index in rows), band)

    def at_edges(self, band: Band, working: Working, rows: Mapping[int, tuple[Formula, ...]]) -> Iterator[AtFrequency]:
        """Works the steps of each row at the ends of the band's part in it. A power law is lowest at one of them."""
        for index, part in self.parts_of(band, rows).items():
            for frequency in part.ends:
                yield AtFrequency(working.given({FREQUENCY: quantity(frequency, "MHz")}).then(*rows[index]), index)

    def unit_of(self, column: Column) -> str:
        return self.density_unit if column == "S" else COLUMNS[column].tabled.unit

    def _steps_to_limit(self, row: LimitRow) -> tuple[Formula, ...]:
        laws = {column: law for column in self.decides if (law := row.law(column)) and not row.measured_only}
        if list(laws) == ["S"]:
            return (Formula(LIMIT, empirical(laws["S"], self.density_unit)),)
        steps = []
        for letter, law in laws.items():
            column = COLUMNS[letter]
            steps.append(Formula(column.tabled, empirical(law, self.unit_of(letter))))
            if column.as_density:
                steps.append(column.as_density)
        densities = [step.symbol for step in steps if step.symbol.unit == LIMIT.unit]
        return (*steps, Formula(LIMIT, smaller(*densities))) if steps else ()

    def _steps_to_field_limits(self, index: int) -> tuple[Formula, ...]:
        """A field that the row does not table is limited to its plane-wave equivalent."""
        row, steps = self.rows[index], list(self.formulas.get(index, ()))
        electric = empirical(row.E, "V/m") if row.E else sqrt(LIMIT * far_field.FREE_SPACE_IMPEDANCE)
        steps.append(Formula(ELECTRIC_LIMIT, electric))
        if row.H:
            steps.append(Formula(MAGNETIC_LIMIT, empirical(row.H, "A/m")))
        elif row.B:
            steps.append(Formula(FLUX_DENSITY_LIMIT, empirical(row.B, "µT")))
            steps.append(Formula(MAGNETIC_LIMIT, FLUX_DENSITY_LIMIT / far_field.PERMEABILITY))
        else:
            steps.append(Formula(MAGNETIC_LIMIT, sqrt(LIMIT / far_field.FREE_SPACE_IMPEDANCE)))
        return tuple(steps)

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        if not self.formulas:
            raise ValueError(f"no row has a figure under {either(self.decides)}, which the verdict uses; add one")
        return self

    @property
    def frequency(self) -> Range:
        """Gives the range from the first row that limits a power density to the last."""
        first, last = self.rows[min(self.formulas)].f, self.rows[max(self.formulas)].f
        return Range(first.low, last.high, first.has_low, last.has_high)
