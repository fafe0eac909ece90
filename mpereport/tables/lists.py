"""Reads the band combinations that a spec keeps in a text file, or in a column of a table."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import takewhile
from pathlib import Path

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.spec import bounds
from mpereport.spec.encoding import decode
from mpereport.spec.files import LoadContext
from mpereport.spec.loader import include
from mpereport.spec.node import Node
from mpereport.tables.cells import is_nothing
from mpereport.tables.formats import file_and_sheet
from mpereport.tables.grid import Cell, Grid
from mpereport.tables.settings import Settings, settings_of
from mpereport.tables.sheets import TableFile

_KEY = "combinations"
_A_COMBINATION = re.compile(r"(?i)\b(?:ca|dc)[_ -]\(?n?\)?\d|\d[a-z][-_+]n?\d")
_UPLINK = re.compile(r"(?i)(?<![a-z])(?:ul|up ?link)(?![a-z])")
_BETWEEN_ITEMS = re.compile(r"[,;\n]|\s+(?=(?:CA|DC)_)")


def with_listed_combinations(spec: Node, context: LoadContext) -> Node:
    """Puts the combinations of each file in the place of its path. Only a path has a full stop."""
    typed, items = spec.at(_KEY), []
    for index, item in enumerate(typed.items or [typed]):
        if "." in (item.text or ""):
            items += include(spec, (_KEY, index), partial(_read, settings_of(spec)), context) or []
        else:
            items.append(item)
    return spec.replaced([_KEY], Node(items, typed.place))


def _read(settings: Settings, named: Path, context: LoadContext) -> list[Node]:
    file = file_and_sheet(named)[0]
    if file.suffix.lower() == ".txt":
        lines = decode(context.read(file, bounds.CSV_BYTES), file, context).split("\n")
        texts = [Node(line.partition("#")[0], Place(file, number)) for number, line in enumerate(lines, start=1)]
    else:
        opened = TableFile(named, context, settings, [_KEY])
        shown = [each for each in opened.tables if not each.sheet.is_hidden]
        picked = opened.chosen(lambda _: True, _KEY) if opened.name else shown
        texts = [text for table in picked for text in _cells(table.sheet.grid)]
    parts = (Node(part.strip(), text.place) for text in texts for part in _BETWEEN_ITEMS.split(text.text or ""))
    items = [part for part in parts if not is_nothing(part.text or "")]
    if not items:
        raise InputError(Diagnostic(Place(file), 'has no combination of bands; list them like "DC_2A_n71A"'))
    return items


def _cells(grid: Grid) -> Iterator[Node]:
    """Yields the cells of each column that has combinations, less its headings. One for the uplink is read alone."""
    columns: dict[int, list[Cell]] = defaultdict(list)
    for row in grid:
        for column, cell in row.cells.items():
            columns[column].append(cell)
    headings: dict[int, list[str]] = {}
    for column, cells_of_column in columns.items():
        texts = [cell.text for cell in cells_of_column]
        if any(map(_A_COMBINATION.search, texts)):
            headings[column] = list(takewhile(lambda text: not _A_COMBINATION.search(text), texts))
    of_uplink = [column for column, texts in headings.items() if texts and _UPLINK.search(texts[-1])]
    for column in of_uplink or headings:
        for cell in (each for each in columns[column] if each.text not in headings[column]):
            if cell.error:
                raise InputError(grid.problem(cell.row, cell.column, cell.error))
            yield Node(cell.text, grid.place(cell.row, cell.column))
