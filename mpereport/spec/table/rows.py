"""The rows under a table's header, as the nodes that a YAML list of transmitters would give."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from mpereport.physics.units import decibels
from mpereport.problems import InputError, Notice, Problem
from mpereport.spec import notation, scales
from mpereport.spec.files import Reading
from mpereport.spec.node import Node
from mpereport.spec.table.columns import Column, header_of
from mpereport.spec.table.grid import Grid, Row
from mpereport.spec.text import quoted

_TEXT_KEYS = ("name", "label", "radio", "note")
_NOTHING = re.compile(r"[-–—/]+|n/?a", re.IGNORECASE)
_NUMBERS_ONLY = re.compile(r"(?:[^\w%\"]|\d|(?<=\d)[eE](?=[-+\d])|to)+")
_BEFORE_A_TOLERANCE = re.compile(r"([-+−]?[\d.,]+) ?([±+].*)")
_REMARK = re.compile(r"\W*(notes?|remarks?)\b|\*|(\S+\s+){4}", re.IGNORECASE)
_AGREEMENT_DB = 0.05  # what rounding leaves between a power in dBm and the same power in mW
_LEVELS: dict[str, Callable[[str], float]] = {
    **dict.fromkeys(
        ("conducted_power", "measured_power", "eirp", "erp"),
        lambda typed: decibels(notation.radiated_power(typed).nominal, "mW"),
    ),
    "antenna_gain": lambda typed: 10 * math.log10(scales.GAIN.read(typed)),
}


def transmitters_of(grid: Grid, reading: Reading) -> Node:
    header = header_of(grid, reading)
    heading_texts = [_texts(grid.rows[row]) for row in (header.row, header.last_row)]
    transmitters: list[Node] = []
    for number in sorted(row for row in grid.rows if row > header.last_row):
        row = grid.rows[number]
        cell, *others = set(row.values())
        if not others and (cell.is_merged_across or _REMARK.match(cell.text)):
            message = (
                f"{grid.place(number, cell.column)}: the row {quoted(cell.text)} is taken for a remark, and not used"
            )
            reading.warnings.append(Notice("unused-row", message))
        elif _texts(row) not in heading_texts:
            transmitters.append(_transmitter(grid, number, header.columns, reading))
    if not transmitters:
        raise InputError(grid.problem(header.last_row + 1, 1, "has no row under its headings; add the transmitters"))
    _warn_of_lost_names(transmitters, reading)
    return Node(transmitters, grid.place(header.row, 1))


def _texts(row: Row) -> dict[int, str]:
    return {column: cell.text for column, cell in row.items()}


def _transmitter(grid: Grid, number: int, columns: list[Column], reading: Reading) -> Node:
    by_key: dict[str, list[Node]] = defaultdict(list)
    for column in columns:
        by_key[column.key].append(_value(grid, number, column, reading))
    if labels := by_key.pop("label", None):
        by_key["name"] = [_joined(" ", labels)]
    if ends := [*by_key.pop("lowest_frequency", []), *by_key.pop("highest_frequency", [])]:
        by_key["frequency"].append(_joined(" to ", ends))
    entries = {key: _agreed(key, nodes, reading) for key, nodes in by_key.items()}
    mimo = {key: node for key in ("antenna_gains", "signals") if (node := entries.pop(key, None)) and node.value}
    if mimo:
        entries["mimo"] = Node(mimo, next(iter(mimo.values())).place)
    return Node(entries, grid.place(number, columns[0].number))


def _value(grid: Grid, number: int, column: Column, reading: Reading) -> Node:
    cell = grid.rows[number].get(column.number)
    if cell is None or cell.column != column.number or _NOTHING.fullmatch(cell.text):
        return Node(None, grid.place(number, column.number))
    place = grid.place(cell.row, cell.column)
    is_text = column.key in _TEXT_KEYS
    if fault := cell.fault or ("" if is_text else cell.doubt):
        reading.problems.append(Problem(place, fault, column.key))
    if column.key == "antenna_gains":
        return Node([Node(_with_unit(gain, column), place) for gain in re.split(r"[;/]|,\s", cell.text)], place)
    return Node(cell.text if is_text else _with_unit(cell.text, column), place)


def _with_unit(typed: str, column: Column) -> str:
    """A cell's own unit comes before its heading's."""
    if not column.unit or (column.key == "duty_cycle" and re.search("[/:]", typed)):
        return typed
    if _NUMBERS_ONLY.fullmatch(typed):
        return f"{typed} {column.unit}"
    found = _BEFORE_A_TOLERANCE.fullmatch(typed)
    return f"{found[1]} {column.unit} {found[2]}" if found and column.key in notation.POWERS else typed


def _joined(separator: str, nodes: Iterable[Node]) -> Node:
    nodes = list(nodes)
    return Node(separator.join(node.text for node in nodes if node.text) or None, nodes[0].place)


def _agreed(key: str, nodes: list[Node], reading: Reading) -> Node:
    """Tables often give one value twice, in decibels and linear. The two must then say the same."""
    first, *others = [node for node in nodes if node.value] or nodes[:1]
    for other in others:
        if not _are_alike(key, first.text or "", other.text or ""):
            both = f"{quoted(first.text or '')} in an earlier column and {quoted(other.text or '')} here"
            reading.problems.append(other.problem([], f"{key} is {both}; keep one column, or rename the other"))
    return first


def _are_alike(key: str, first: str, second: str) -> bool:
    try:
        return first == second or (key in _LEVELS and abs(_LEVELS[key](first) - _LEVELS[key](second)) <= _AGREEMENT_DB)
    except ValueError:
        return False


def _warn_of_lost_names(transmitters: list[Node], reading: Reading) -> None:
    """Saving as CSV empties merged cells, and a row that loses its name drops out of its radio's sums."""
    unnamed = [each.at("name").place for each in transmitters if "name" not in each.entries]
    if unnamed and "name" in transmitters[0].entries:
        message = (
            f"{unnamed[0]}: {len(unnamed)} of the rows have no name. An empty cell is absent, not the same as above; "
            "if these were merged cells, fill in each row"
        )
        reading.warnings.append(Notice("unnamed-row", message))
