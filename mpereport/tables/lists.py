"""Reads the band combinations that a spec keeps in a text file, or in a column of a table."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import takewhile
from pathlib import Path

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.spec import bounds
from mpereport.spec.cellular import Combination, combinations_in, links_in_name
from mpereport.spec.encoding import decode
from mpereport.spec.files import LoadContext
from mpereport.spec.loader import include, path_of
from mpereport.spec.node import Node
from mpereport.tables.cells import is_nothing
from mpereport.tables.formats import file_and_sheet
from mpereport.tables.grid import Cell, Grid
from mpereport.tables.settings import Settings, settings_of
from mpereport.tables.sheets import TableFile

_KEY = "combinations"
_A_COMBINATION = re.compile(r"(?i)\b(?:ca|dc)[_ -]\(?n?\)?\d|\d[a-z][-_+]n?\d")
_BETWEEN_ITEMS = re.compile(r"[,;\n]|\s+(?=(?:CA|DC)_)")


def with_listed_combinations(spec: Node, context: LoadContext) -> Node:
    """Puts the combinations of each file in the place of its path. Only a path has a full stop."""
    typed, items = spec.at(_KEY), []
    for index, item in enumerate(typed.items or [typed]):
        if "." in (item.text or ""):
            items += include(spec, (_KEY, index), partial(_read, settings_of(spec)), context) or []
        else:
            items.append(item)
    return spec.replaced([_KEY], Node(items, typed.place)) if typed.value else spec


def note_unused_tables(spec: Node, context: LoadContext) -> None:
    """Notes the combinations that a file of powers has in its other tables, unless the spec names its tables."""
    rows, with_tables = spec.at("transmitters"), {path for path, sheet in context.used_tables if sheet}
    paths = (path_of(each.at("table") if each.entries else each) for each in rows.items or [rows])
    for file in (TableFile(each, context, Settings()) for each in paths if file_and_sheet(each)[0] in with_tables):
        for sheet in (each.sheet for each in file.unused if file.is_whole):
            if _A_COMBINATION.search(str(sheet.start)):
                with suppress(InputError):  # it may be too large
                    context.seen_combinations |= _of_uplinks(sheet.grid, sheet.name)


def _of_uplinks(grid: Grid, title: str = "") -> dict[Combination, Place]:
    """Finds each combination but those of a downlink: a heading says so, or the row gives their uplink or a dash."""
    found, links = {}, defaultdict[int, tuple[str, ...]](lambda: links_in_name(title))
    for row in grid:
        cells = {column: combinations_in(text) for column, text in row.texts.items()}
        uplinks = [{band for each in cells[at] for band in each.carriers} for at in cells if "uplink" in links[at]]
        for column, text in row.texts.items():
            if not cells[column] and not is_nothing(text):
                links[column] = links_in_name(text) or links_in_name(title)
            said = links_in_name(text) or links[column]
            for each in cells[column]:
                if "uplink" in said or not (said or any(map(set(each.carriers).issuperset, uplinks))):
                    found[each] = row.place_of(column)
    return found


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
        for table in picked:
            context.seen_combinations |= _of_uplinks(table.sheet.grid)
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
    of_uplink = [column for column, texts in headings.items() if texts and "uplink" in links_in_name(texts[-1])]
    for column in of_uplink or headings:
        for cell in (each for each in columns[column] if each.text not in headings[column]):
            if cell.error:
                raise InputError(grid.problem(cell.row, cell.column, cell.error))
            yield Node(cell.text, grid.place(cell.row, cell.column))
