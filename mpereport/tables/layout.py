"""Finds the headers of a grid, and sorts the rows under each into transmitters, sections, totals and remarks."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, pairwise

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.spec.scales import NUMBER, readings
from mpereport.spec.text import quoted
from mpereport.tables.cells import holds_a_number, is_nothing
from mpereport.tables.grid import ROWS_SEARCHED, Cell, Grid
from mpereport.tables.headings import field_unit, heading_of, is_unit, is_value, words_of
from mpereport.tables.roles import NAMING, POWERS, Role
from mpereport.tables.settings import Settings

_MOST_HEADER_ROWS = 4
_LONGEST_UNIT = 30
_SYMBOLS = re.compile(r"symbols?|formulas?|equations?|abbreviations?", re.IGNORECASE)
_SIGN = re.compile(r"[-–—~～±]|to|\+/?-")
_REMARK = re.compile(r"\W*(notes?|remarks?)\b|[*#]|.*: *\S|.*\d ?(db|[cm]m\b|%)|(\S+\s+){8}", re.IGNORECASE | re.DOTALL)
_SENTENCE = re.compile(r".*:|(\S+\s+){4}")
_ROW_IN_ONE_CELL = re.compile(r"[^#].*?(?:[;,\t|] *[-+]?\d[\d.]* *(?=[;,\t|]|$)){2}")  # with another separator
_TOTAL = re.compile(
    r"\W*(?:(?:grand )?total|sum|summation|σ|∑|simultaneous|combined|co-?locat\w+|合计|总计|合計|합계|summe)"
    r"(?:\W+(?:of|the|all|mpe|ratios?|exposure|power|density|eirp|transmission|worst|case|result|total|sum))*\W*",
    re.IGNORECASE,
)
_CHAIN = re.compile(r"\b(?:ant(?:enna)?|chain|port|path|core|tx)[ .#]*[\da-d]$|\baux$", re.IGNORECASE)


@dataclass(eq=False)
class Row:
    """A row of a grid, and the title of the section that it is in. `field_unit` is that of a caption."""

    grid: Grid
    number: int
    section: str = ""
    field_unit: str = ""

    @cached_property
    def cells(self) -> dict[int, Cell]:
        """Gives a copy of the grid's cells, in which those of one value may be joined."""
        return dict(sorted(self.grid.rows[self.number].items()))

    @property
    def texts(self) -> dict[int, str]:
        return {column: cell.text for column, cell in sorted(self.cells.items())}

    @property
    def text(self) -> str:
        """Gives all that the row says, as one text."""
        return " ".join(dict.fromkeys(self.texts.values()))[:1000]

    @cached_property
    def place(self) -> Place:
        return self.place_of(min(self.cells))

    def place_of(self, column: int) -> Place:
        return self.grid.place(self.number, column)

    @property
    def lone_cell(self) -> Cell | None:
        cell, *others = self.cells.values()
        return None if any(each != cell for each in others) or is_nothing(cell.text) else cell


@dataclass
class Block:
    """A header and the rows of transmitters under it.

    `tiers` has each column's texts in the header, from the top. `titles` are the rows above the grid's first header.
    """

    header: list[Row]
    tiers: dict[int, list[str]]
    rows: list[Row]
    titles: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)


def blocks_of(grids: list[Grid], settings: Settings, problems: list[Diagnostic]) -> list[Block]:
    """Lays out a table, whose later grids go on without headings. Raises InputError.

    A row that is neither used nor understood is added to `problems`.
    """
    grid = _upright(grids[0], settings)
    first = _first_header(grid, settings) or _first_row_of_words(grid, settings)
    if first is None:
        message = 'has no row of headings; add headings like "Mode", "Frequency (MHz)", "EIRP (dBm)"'
        raise InputError(grid.problem(min(grid.rows, default=1), 1, message))
    blocks = _blocks(grid, first, settings)
    blocks[-1].rows += [Row(each, number) for each in grids[1:] for number in sorted(each.rows)]
    titles = [Row(grid, number) for number in sorted(grid.rows) if number < blocks[0].header[0].number]
    for block in blocks:
        _join_split_values(block, settings)
        block.titles, block.rows = titles, [row for row in block.rows if not all(map(is_nothing, row.texts.values()))]
    problems += _sort_lone_cells(titles, blocks)
    for block in blocks:
        _sort_totals(block, settings)
    return blocks


# Headers


def _upright(grid: Grid, settings: Settings) -> Grid:
    """Turns a table that has its headings down the side, and a column for each transmitter."""
    if _first_header(grid, settings) is None and _first_header(turned := grid.transposed(), settings) is not None:
        turned.rows = {row: cells for row, cells in turned.rows.items() if not _has_symbols(turned, row)}
        return turned
    return grid


def _has_symbols(grid: Grid, row: int) -> bool:
    """A list of parameters may have a symbol and a formula beside each value."""
    heading, *texts = grid.texts(row).values()
    return _SYMBOLS.fullmatch(heading) is not None and not any(map(is_value, texts))


def _first_header(grid: Grid, settings: Settings) -> int | None:
    rows = islice(sorted(grid.rows), ROWS_SEARCHED)
    return next((row for row in rows if settings.is_header(grid.texts(row).values())), None)


def _first_row_of_words(grid: Grid, settings: Settings) -> int | None:
    """Finds headings that are not all known. Their cells may tell what they mean, or else the user is asked."""
    for row in islice(sorted(grid.rows), ROWS_SEARCHED):
        texts = set(grid.texts(row).values())
        if (len(texts) > 1 or settings.roles_of(min(texts)) & set(POWERS)) and not any(map(is_value, texts)):
            below = (text for each in (row + 1, row + 2) for text in grid.texts(each).values())
            if any(map(is_value, below)):
                return row
    return None


def _blocks(grid: Grid, first: int, settings: Settings) -> list[Block]:
    """A table may repeat its header, or go on under another one."""
    headers = [_header_rows(grid, first, settings)]
    bodies: list[list[int]] = [[]]
    for row in sorted(grid.rows):
        if row <= headers[-1][-1]:
            continue
        if not grid.is_transposed and settings.is_header(grid.texts(row).values()):
            headers.append(_header_rows(grid, row, settings))
            bodies[-1] = [each for each in bodies[-1] if each not in headers[-1]]
            bodies.append([])
        elif grid.is_transposed and _has_mostly_units(grid, row):
            headers[-1].insert(1, row)
        else:
            bodies[-1].append(row)
    return [
        Block([Row(grid, each) for each in rows], _tiers(grid, rows, settings), [Row(grid, each) for each in body])
        for rows, body in zip(headers, bodies, strict=True)
    ]


def _header_rows(grid: Grid, row: int, settings: Settings) -> list[int]:
    rows = [row - 1, row] if _is_upper_tier(grid, row - 1, settings) else [row]
    while len(rows) < _MOST_HEADER_ROWS and _is_lower_tier(grid, rows[-1] + 1, settings):
        rows.append(rows[-1] + 1)
    return rows


def _is_upper_tier(grid: Grid, row: int, settings: Settings) -> bool:
    """A title starts at the left. A heading over a group of columns does not, or is merged down beside it."""
    texts = grid.texts(row)
    if not texts or any(map(is_value, texts.values())):
        return False
    if any(cell.row == row for cell in grid.rows[row + 1].values()):
        return True
    left = min(grid.rows[row + 1])
    return any(settings.roles_of(cell.text) for cell in grid.rows[row].values() if cell.column > left)


def _is_lower_tier(grid: Grid, row: int, settings: Settings) -> bool:
    cells = grid.rows.get(row, {}).values()
    own = {cell.text for cell in cells if cell.row == row}
    if not own or any(map(is_value, own)):
        return False
    if any(cell.row < row for cell in cells):
        return True
    if _is_a_row_without_numbers(grid, row, settings):
        return False
    if any(map(is_unit, own)):
        return True
    if sum(map(_is_subheading, own)) > 1 and all(_is_subheading(text) or settings.roles_of(text) for text in own):
        return True
    if any(character.isdigit() for text in own for character in text if not heading_of(text).unit):
        return False
    return len(own) > 1 and any(heading_of(text).unit or settings.roles_of(text) for text in own)


def _is_a_row_without_numbers(grid: Grid, row: int, settings: Settings) -> bool:
    """In "Top, OL, OL", only the name could be a heading. Taken for one, the row would be lost."""
    above, names, others = grid.texts(row - 1), [], []
    for column, text in grid.texts(row).items():
        heading = above.get(column, "")
        # "Gain" under "Antenna" is no name, since the two make another heading.
        together = settings.roles_of(f"{heading} {text}")
        is_name = not together or together & {*NAMING, Role.MEASURED_FIELDS}
        if settings.roles_of(heading) & set(NAMING) and is_name and not heading_of(text).unit:
            names.append(text)
        elif heading.casefold() not in ("unit", "units"):
            others.append(text)
    has_heading = any(heading_of(text).unit or settings.roles_of(text) or _is_subheading(text) for text in others)
    return bool(names and others) and not has_heading


def _is_subheading(text: str) -> bool:
    """Some words are a heading only under another one, as "Low" is under "Output power"."""
    heading = heading_of(text)
    if heading.chain or heading.has("$antenna_kinds $sides") or re.fullmatch("[A-FXYZ]", text):
        return True
    return heading.has("$channels total mimo") and heading.words <= words_of("$channels channel total mimo")


def _has_mostly_units(grid: Grid, row: int) -> bool:
    texts = grid.texts(row).values()
    return not any(map(is_value, texts)) and 2 * sum(map(is_unit, texts)) > len(texts)


def _tiers(grid: Grid, rows: list[int], settings: Settings) -> dict[int, list[str]]:
    lines = [grid.texts(row) for row in rows]
    if grid.is_transposed:  # a list of parameters may have a remark in place of a unit
        lines[1:] = [
            {column: text for column, text in line.items() if len(text) < _LONGEST_UNIT and not is_nothing(text)}
            for line in lines[1:]
        ]
    tiers: dict[int, list[str]] = {}
    for column in sorted({column for line in lines for column in line}):
        tiers[column] = list(dict.fromkeys(" ".join(line[column].split()) for line in lines if column in line))
        # Saving as CSV leaves a merged heading over the first of its columns alone.
        left = tiers.get(column - 1, [])
        if column not in lines[0] and len(left) > len(tiers[column]):
            inherited = [*left[: len(left) - len(tiers[column])], *tiers[column]]
            own = " ".join(tiers[column])
            if settings.roles_of(" ".join(inherited)) or not settings.roles_of(own) or _is_subheading(own):
                tiers[column] = inherited
    return tiers


# Values that fill several cells


def _join_split_values(block: Block, settings: Settings) -> None:
    """Joins the cells of a value that is spread under one heading: "5150 | ~ | 5825", "17 | ± | 1" or "20 | dBm"."""
    for first in list(block.tiers):
        count, joint = _spread_of_value(block, first, settings) if first in block.tiers else (1, "")
        columns = range(first, first + count)
        for row in block.rows if count > 1 else ():
            parts = list(dict.fromkeys(row.cells.pop(each) for each in columns if each in row.cells))
            values = [cell for cell in parts if not is_nothing(cell.text) and not _SIGN.fullmatch(cell.text)]
            if parts:
                text = joint.join(cell.text for cell in (parts if len(values) > 1 else values)) or "-"
                flawed = max(parts, key=lambda cell: bool(cell.error or cell.number_error or cell.is_struck))
                row.cells[first] = replace(flawed, text=text, column=min(first, flawed.column))
        for column in columns[1:]:
            block.tiers.pop(column, None)


def _spread_of_value(block: Block, first: int, settings: Settings) -> tuple[int, str]:
    """Gives the number of cells that the value of a column fills, and what joins their texts."""

    def texts_under_same_heading(column: int) -> list[str]:
        if block.tiers.get(column, block.tiers[first]) != block.tiers[first]:
            return []
        cells = (row.cells.get(column) for row in block.rows if not row.lone_cell)
        return [cell.text for cell in cells if cell and cell.column == column]

    second = texts_under_same_heading(first + 1)
    if second and all(map(_SIGN.fullmatch, second)) and any(map(is_value, texts_under_same_heading(first + 2))):
        return 3, " "
    if second and all(map(is_unit, second)):
        return 2, " "
    heading = " ".join(block.tiers[first])
    if second and Role.FREQUENCY in settings.roles_of(heading) and heading_of(heading).has("range band"):
        ends = [text for text in (*texts_under_same_heading(first), *second) if not is_nothing(text)]
        if all(re.fullmatch(r"[\d.,]+", end) for end in ends):
            return 2, " to "
    return 1, ""


# Rows that are no transmitters


def _sort_lone_cells(titles: list[Row], blocks: list[Block]) -> Iterator[Diagnostic]:
    """A cell alone in its row is a section's title or a remark. Else it may be a transmitter that was not filled in."""
    sections, section = _sections(blocks), ""
    title = titles[-1].lone_cell if titles and titles[-1].number + 1 == blocks[0].header[0].number else None
    if title and _is_title(title) and any(row in sections for row in _rows_before_headers(blocks)):
        section = title.text
    for block in blocks:
        rows, block.rows = block.rows, []
        for row in rows:
            cell = row.lone_cell
            if cell and row in sections:
                section = cell.text
            elif _is_unused_remark(row):
                block.remarks.append(row)
            elif cell:
                yield Diagnostic(
                    row.place, f'the row has only {quoted(cell.text)}; fill it in, or put "#" before a remark'
                )
            else:
                row.section = section.rstrip(":： ")
                block.rows.append(row)


def _sections(blocks: list[Block]) -> set[Row]:
    """A table with sections starts with one. Only a merged cell or a new header shows a section without that."""
    body = [row for block in blocks for row in block.rows]
    expected, sections = {*body[:1], *_rows_before_headers(blocks)}, set[Row]()
    for row, following in pairwise(body):
        cell = row.lone_cell
        if cell and (row in expected or sections or cell.is_merged_across) and not following.lone_cell:
            sections |= {row} if _is_title(cell) and not _is_unsplit(cell) else set()
    return sections


def _rows_before_headers(blocks: list[Block]) -> list[Row]:
    return [row for one, other in pairwise(blocks) for row in one.rows if row.number + 1 == other.header[0].number]


def _is_title(cell: Cell) -> bool:
    is_number = is_value(cell.text) and "hz" not in cell.text.casefold() and cell.text[-1].isdigit()
    # A side of the device alone in its row may be a position whose fields were never filled in.
    is_side = cell.text.casefold() in words_of("$sides") and not cell.is_merged_across
    return not is_number and not is_side and not cell.error and not _REMARK.match(cell.text[:500])


def _is_remark(text: str) -> bool:
    return bool(_REMARK.match(text[:500]) or _SENTENCE.match(text[:500]) or field_unit(text))


def _is_unsplit(cell: Cell) -> bool:
    return not cell.is_merged_across and _ROW_IN_ONE_CELL.match(cell.text[:500]) is not None


def _is_unused_remark(row: Row) -> bool:
    """A list of parameters often has remarks to the right of its values. A "#" starts a remark in any table."""
    if cell := row.lone_cell:
        return not _is_unsplit(cell) and (cell.is_merged_across or _is_remark(cell.text))
    texts = list(row.texts.values())
    is_marked = texts[0].startswith("#") or (row.grid.is_transposed and any(map(_is_remark, texts)))
    return is_marked and not any(map(holds_a_number, texts))


def _sort_totals(block: Block, settings: Settings) -> None:
    roles = {column: settings.roles_of(" ".join(tiers)) for column, tiers in block.tiers.items()}
    rows, block.rows = block.rows, []
    for row in rows:
        (block.totals if _is_total(row, block.rows, roles) else block.rows).append(row)


def _is_total(row: Row, above: list[Row], roles: dict[int, frozenset[Role]]) -> bool:
    """A "Total" at a real frequency is the power of several chains together, and that is a transmitter."""
    texts = row.texts
    says_total = any(_TOTAL.fullmatch(text[:100]) for text in texts.values())
    if not above or not (says_total or any(re.search(r"\w ?\+ ?[^\W\d]", text) for text in texts.values())):
        return False
    values = {column: roles.get(column, frozenset()) for column, text in texts.items() if is_value(text)}
    if not any(map(_may_be_input, values.values())):
        has_ratio = any(Role.EXPOSURE_RATIO in each for each in values.values())
        return not has_ratio or says_total or _names_rows_above(row, above)
    if not says_total or any(_CHAIN.search(text[:100]) for text in above[-1].texts.values()):
        return False
    for column in (column for column, each in values.items() if each & set(POWERS)):
        total, *terms = _numbers([row, *above], column)
        in_decibels = 10 * math.log10(sum(10 ** (max(-300, min(term, 300)) / 10) for term in terms) or 1e-30)
        if total > max(sum(terms), in_decibels) + 0.01 * abs(total):
            return False  # the rows above do not add up to it, in watts or in decibels
    column = next((column for column, each in roles.items() if Role.FREQUENCY in each), 0)
    if column not in values:
        last = [each.texts.get(column, "") for each in above[-2:]]
        return len(last) < 2 or not last[0] or last[1] not in ("", last[0])
    total, *terms = _numbers([row, *above], column)
    return len(terms) > 1 and math.isclose(total, sum(terms))


def _may_be_input(roles: frozenset[Role]) -> bool:
    return not roles or not all(
        role.is_result or role in (Role.EXPOSURE_RATIO, Role.SEPARATION, Role.MEASUREMENT_DISTANCE) for role in roles
    )


def _names_rows_above(row: Row, above: list[Row]) -> bool:
    """A row "WLAN + BT" with only a ratio is a source of its own, unless those are the names of rows above."""
    earlier = " ".join(f"{each.section} {each.text}" for each in above).casefold()
    sums = (text.casefold().split("+") for text in row.texts.values() if "+" in text)
    return any(all(part.strip() in earlier for part in parts) for parts in sums)


def _numbers(rows: list[Row], column: int) -> Iterator[float]:
    for row in rows:
        found = re.search(NUMBER, row.texts.get(column, "")[:30].replace("−", "-"))
        if found:
            yield float(max(readings(found[0]), default=0))
