"""Finds a table's header, and settles which key each column gives."""

from dataclasses import dataclass, replace
from itertools import islice

from mpereport.problems import InputError, Notice, Problem
from mpereport.spec.files import Reading
from mpereport.spec.notation import POWERS
from mpereport.spec.table.grid import Grid, column_letters
from mpereport.spec.table.headings import ROWS_SEARCHED, is_header, is_unit, meaning_of
from mpereport.spec.text import quoted

_TWO_READINGS = {
    "power": 'could be a conducted or a radiated power; call it "Conducted Power", "EIRP" or "ERP"',
    "radiated_power": 'could be EIRP or ERP; call it "EIRP" or "ERP"',
    "distance": 'could be the separation or the test distance; call it "Separation" or "Measurement Distance"',
    "tune_up": (
        "could be a maximum that has the tolerance in it, or a power to add it to; "
        'keep one "Conducted Power" column, with or without a "Tune-up Tolerance" in dB'
    ),
}


@dataclass(frozen=True)
class Column:
    number: int
    heading: str
    key: str
    unit: str


@dataclass(frozen=True)
class Header:
    """`last_row` is that of the units, where they stand in a row of their own."""

    row: int
    last_row: int
    columns: list[Column]


def header_of(grid: Grid, reading: Reading) -> Header:
    numbers = sorted(grid.rows)
    texts = {
        row: {column: cell.text for column, cell in grid.rows[row].items()}
        for row in islice(numbers, ROWS_SEARCHED + 1)
    }
    first = next((row for row in texts if is_header(list(texts[row].values()))), None)
    if first is None:
        message = 'has no row of headings; start the table with ones like "Mode", "Frequency (MHz)", "EIRP (dBm)"'
        raise InputError(grid.problem(min(numbers, default=1), 1, message))

    headings, last = texts[first], first
    below = {column: text for column, text in texts.get(first + 1, {}).items() if text != headings.get(column)}
    if below and all(map(is_unit, below.values())):
        headings, last = (
            headings | {column: f"{headings.get(column, '')} {unit}" for column, unit in below.items()},
            first + 1,
        )
    filled = sorted({column for row in numbers if row >= first for column in grid.rows[row]})
    columns = _settled([_column(number, headings.get(number, "")) for number in filled])

    if problems := _problems(columns, grid, first):
        raise InputError(*problems)
    for column in (column for column in columns if not column.key):
        which = quoted(column.heading) if column.heading else f"{column_letters(column.number)}, which has no heading,"
        reading.warnings.append(
            Notice("unused-column", f"{grid.place(first, column.number)}: the column {which} is not used")
        )
    return Header(first, last, [column for column in columns if column.key])


def _column(number: int, heading: str) -> Column:
    meaning = meaning_of(heading)
    is_level = meaning.key == "tune_up" and meaning.unit.casefold() not in ("", "db", "%", "percent")
    is_tolerance = meaning.key == "tune_up" and not is_level and heading.casefold().rstrip("()[]±% db").endswith("up")
    return Column(number, heading, "tune_up_tolerance" if is_tolerance else meaning.key, meaning.unit)


def _settled(columns: list[Column]) -> list[Column]:
    keys = {column.key for column in columns}
    settled = {}
    if not keys & {"frequency", "lowest_frequency"}:
        settled["band"] = "frequency"
    if "field_strength" not in keys:
        settled["distance"] = "separation"
    if "tune_up" in keys and not keys & {"tune_up_tolerance", "eirp", "erp", "field_strength"}:
        # The maximum is what counts. An output power beside it was measured, and counts only where it is higher.
        settled |= {"tune_up": "conducted_power", "conducted_power": "measured_power"}

    def key_of(column: Column) -> str:
        key = settled.get(column.key, column.key)
        if key in ("label", "band"):
            return "" if "name" in keys or column.unit else "label"
        return key

    return [replace(column, key=key_of(column)) for column in columns]


def _problems(columns: list[Column], grid: Grid, row: int) -> list[Problem]:
    problems = [
        grid.problem(row, column.number, f"the heading {quoted(column.heading)} {_TWO_READINGS[column.key]}")
        for column in columns
        if column.key in _TWO_READINGS
    ]
    if not problems and not any(column.key in POWERS for column in columns):
        message = 'no column gives a power; call one "Conducted Power", "EIRP", "ERP" or "Field Strength"'
        problems.append(grid.problem(row, columns[0].number, message))
    return problems
