"""Finds the ruled tables of one page of a PDF, and the lines of text around them. Lengths are in points."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from pdfplumber import table as geometry
from pdfplumber.utils.geometry import obj_to_edges
from pdfplumber.utils.text import dedupe_chars
from PIL.Image import Image

from mpereport.documents.runs import UNREADABLE, NotText, Run, in_font
from mpereport.tables.formats.cells import text_cell
from mpereport.tables.grid import Cell
from mpereport.tables.headings import VOCABULARY, is_unit

Drawn: TypeAlias = dict[str, Any]  # a character, a line or a shape, as pdfplumber gives it

NEAR = 3  # lines that are this close are one line, or meet
_THIN = 1.6  # a filled shape that is no thicker than this is a line
_MOST_LINES = 600  # a page with more has a drawing on it
_LEAST_CONTRAST = 24
_COMMENTS = {"FreeText", "Widget", "Stamp", "Ink", "StrikeOut", "Square", "Line", "Redact"}
_ONE_NUMBER = re.compile(r"[-−+]?[\d.,]+")
_FIGURES = re.compile(r"[-−+]?\d[\W\d]*")
_KNOWN_WORDS = frozenset(re.findall("[a-z]{4,}", str([VOCABULARY[each] for each in ("spellings", "lists", "entries")])))
_TYPE_IT = "check the value on the page, and type the row into the spec"


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, *things: Drawn) -> "Box":
        lefts, tops, rights, bottoms = ([each[side] for each in things] for side in ("x0", "top", "x1", "bottom"))
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    def holds(self, other: "Box") -> bool:
        """Tells whether the middle of the other box is in this one."""
        x, y = (other.left + other.right) / 2, (other.top + other.bottom) / 2
        return self.left <= x < self.right and self.top <= y < self.bottom

    def meets(self, other: "Box", gap: float = 0) -> bool:
        is_beside = self.left - gap > other.right or other.left - gap > self.right
        return not (is_beside or self.top - gap > other.bottom or other.top - gap > self.bottom)


@dataclass(frozen=True)
class RuledCell:
    """Covers the rows from `top` to `bottom`, which count from 1. Its sides are measured from the table's left."""

    shown: Cell
    top: int
    bottom: int
    left: float
    right: float


@dataclass(frozen=True)
class RuledTable:
    """`is_whole` says that all its text is in cells, and that no row of numbers lacks the lines between them."""

    box: Box
    cells: list[RuledCell]
    is_whole: bool

    @property
    def rows(self) -> list[list[str]]:
        rows: list[list[str]] = [[] for _ in range(max(cell.bottom for cell in self.cells))]
        for cell in self.cells:
            rows[cell.top - 1] += [cell.shown.text] if cell.shown.text else []
        return rows


@dataclass(frozen=True)
class TextLine:
    """`fields` are its stretches of text between wide gaps."""

    box: Box
    fields: list[str]

    @property
    def is_row(self) -> bool:
        return sum(bool(_FIGURES.fullmatch(each)) for each in self.fields) > 1


def contents_of(page: Any, picture: Image) -> list[RuledTable | TextLine]:
    """Lists what a page of pdfplumber's holds, from top to bottom. `picture` shows that page in grey."""
    characters = [each for each in dedupe_chars(page.chars) if each["text"] and not _is_watermark(each)]
    rulings = geometry.merge_edges(list(_rulings(page)), 0.1, 0.1, NEAR, NEAR)
    outlines = list(_outlines(rulings, page)) if len(rulings) <= _MOST_LINES else []
    reader = _CellReader(page, picture, rulings)
    tables = []
    for outline, boxes in outlines:
        if not any(other != outline and outline.holds(other) for other, _ in outlines):  # else it is only a layout
            tables.append(reader.table(outline, boxes, [c for c in characters if outline.holds(Box.around(c))]))
            characters = [each for each in characters if not outline.holds(Box.around(each))]
    lines = list(map(_text_line, _lines(characters)))
    lost_rows = [line.box for line in lines if line.is_row]
    tables = [replace(t, is_whole=False) if any(t.box.meets(row, 3 * NEAR) for row in lost_rows) else t for t in tables]
    contents: list[RuledTable | TextLine] = [*tables, *lines]
    return sorted(contents, key=lambda each: each.box.top)


def _rulings(page: Any) -> Iterator[Drawn]:
    """Yields the lines of a page. The edges of a shaded area are none, since shading often covers part of a cell."""
    shapes = [*page.lines, *page.rects, *page.curves]
    shades = {str(each["non_stroking_color"]) for each in shapes if min(each["width"], each["height"]) > NEAR + 0.1}
    for before, shape in pairwise([None, *shapes]):
        assert shape
        box, thickness = Box.around(shape), min(shape["width"], shape["height"])
        if thickness <= (_THIN if str(shape["non_stroking_color"]) in shades else NEAR + 0.1):
            x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
            is_level = shape["width"] > shape["height"]
            yield _ruling(Box(box.left, y, box.right, y) if is_level else Box(x, box.top, x, box.bottom))
        elif shape["stroke"] or (before and _is_frame(before, shape)):
            yield from (_ruling(Box.around(edge)) for edge in obj_to_edges(shape) if edge["orientation"])


def _is_frame(one: Drawn, other: Drawn) -> bool:
    """A border may be drawn as the space between two rectangles."""
    gaps = (abs(a - b) for a, b in zip(Box.around(one), Box.around(other), strict=True))
    return bool(one["evenodd"] and other["evenodd"]) and all(0 < gap <= NEAR for gap in gaps)


def _ruling(box: Box) -> Drawn:
    width, height = box.right - box.left, box.bottom - box.top
    sides = {"x0": box.left, "top": box.top, "doctop": box.top, "x1": box.right, "bottom": box.bottom}
    return sides | {"width": width, "height": height, "orientation": "h" if width > height else "v"}


def _outlines(rulings: list[Drawn], page: Any) -> Iterator[tuple[Box, list[Box]]]:
    """Yields the outline and the cells of each table.

    The outline is ruled too, since a table may be open at its sides, or where a page ends, and would lose those cells.
    """
    for group in _connected(rulings):
        left, top, right, bottom = outline = Box.around(*group)
        sides = [Box(x, top, x, bottom) for x in (left, right)] + [Box(left, y, right, y) for y in (top, bottom)]
        edges = geometry.merge_edges([*group, *map(_ruling, sides)], NEAR, NEAR, NEAR, NEAR)
        corners = geometry.edges_to_intersections([e for e in edges if e["width"] + e["height"] > NEAR], NEAR, NEAR)
        boxes = [Box(*each) for each in geometry.intersections_to_cells(corners)]
        frames_page = any(b.bottom - b.top > page.height / 2 and b.right - b.left > page.width / 2 for b in boxes)
        if len({box.left for box in boxes}) > 1 and not frames_page:
            yield outline, boxes


def _connected(rulings: list[Drawn]) -> Iterator[list[Drawn]]:
    waiting = [(Box.around(each), each) for each in rulings]
    while waiting:
        group = [waiting.pop()]
        for box, _ in group:
            group += [each for each in waiting if box.meets(each[0], NEAR)]
            waiting = [each for each in waiting if not box.meets(each[0], NEAR)]
        yield [ruling for _, ruling in group]


@dataclass
class _CellReader:
    """Reads the cells of a page, and marks each that the page shows otherwise than its characters say."""

    page: Any
    picture: Image
    rulings: list[Drawn]
    _comments: list[Box] = field(init=False)
    _pictures: list[Box] = field(init=False)

    def __post_init__(self) -> None:
        kinds = ((each, getattr(each["data"].get("Subtype"), "name", "")) for each in self.page.annots)
        self._comments = [Box.around(each) for each, kind in kinds if kind in _COMMENTS]
        drawings = (each for each in self.page.curves if min(each["width"], each["height"]) > _THIN)
        self._pictures = [Box.around(each) for each in (*self.page.images, *drawings)]

    def table(self, outline: Box, boxes: list[Box], characters: list[Drawn]) -> RuledTable:
        boxes = sorted(boxes, key=lambda box: (box.top, box.left))
        tops, left = sorted({box.top for box in boxes}), min(box.left for box in boxes)
        placed = [(Box.around(each), each) for each in characters]
        inked = [box for box, each in placed if each["text"].strip()]
        crossed = [box for box in inked if any(_crosses(ruling, box) for ruling in self.rulings)]
        cells, count = [], 0
        for top in tops:
            bottom = max(box.bottom for box in boxes if box.top == top)
            in_row = [(box, each) for box, each in placed if box.bottom > top and box.top < bottom]
            for box in (box for box in boxes if box.top == top):
                own = [each for place, each in in_row if box.holds(place)]
                if not any(_text_line(line).is_row for line in _lines(own)):
                    count += sum(bool(each["text"].strip()) for each in own)
                shown, rows = self._cell(box, own, crossed), (bisect_left(tops, top) + 1, bisect_left(tops, box.bottom))
                cells.append(RuledCell(shown, *rows, box.left - left, box.right - left))
        return RuledTable(outline, cells, is_whole=count == len(inked))

    def _cell(self, box: Box, characters: list[Drawn], crossed: list[Box]) -> Cell:
        lines = _lines(characters)
        runs = [run for line in lines for run in (*_runs(line), Run("\n"))]
        if any(box.holds(each) and each.right - each.left < box.right - box.left - NEAR for each in self._pictures):
            runs.append(Run("", not_text=NotText.PICTURE))
        cell = text_cell(runs)
        cell = replace(cell, text=_with_words_joined(cell.text))
        if cause := self._why_unclear(box, lines, crossed):
            return replace(cell, text=cell.text or UNREADABLE, number_error=f"{cause}; {_TYPE_IT}")
        return cell

    def _why_unclear(self, box: Box, lines: list[list[Drawn]], crossed: list[Box]) -> str:
        inked = [[each for each in line if each["text"].strip()] for line in lines]
        if any(_is_turned(each) for line in inked for each in line):
            return "has text that is turned on its side"
        if any(box.meets(each, -NEAR) for each in self._comments):
            return "has a comment or a form field over it"
        if any(box.meets(each, 0.1) for each in crossed if box.top < (each.top + each.bottom) / 2 < box.bottom):
            return "has a line through its text"
        if any(a["x1"] - b["x0"] > max(a["width"], b["width"]) / 2 for line in inked for a, b in pairwise(line)):
            return "has text that is printed over other text"
        if not all(self._is_seen(each) for line in inked for each in line):
            return "has text that is covered, or cannot be seen"
        if sum(bool(_ONE_NUMBER.fullmatch("".join(map(_text, line)))) for line in inked) > 1:
            return "has several lines of numbers with no rule between them"
        dashes = (Box.around(each) for each in self.rulings if each["orientation"] == "h")
        if any(_is_at_mid_height(dash, Box.around(*line)) for dash in dashes if box.holds(dash) for line in inked):
            return "has a drawn line that may be a minus sign"
        return ""

    def _is_seen(self, character: Drawn) -> bool:
        left, top, right, _ = self.page.cropbox
        scale, box = self.picture.width / (right - left), Box.around(character)
        x0, x1, y0, y1 = (box.left - left, box.right - left, box.top - top, box.bottom - top)
        greys: Any = self.picture.crop((x0 * scale - 1, y0 * scale, x1 * scale + 1, y1 * scale + 1)).getextrema()
        return bool(greys[1] - greys[0] > _LEAST_CONTRAST)


def _crosses(ruling: Drawn, character: Box) -> bool:
    """Tells whether a line strikes a character out, or the character runs over the side of its cell."""
    x, y = (character.left + character.right) / 2, (character.top + character.bottom) / 2
    if ruling["orientation"] == "v":
        return bool(
            character.left - 0.1 < ruling["x0"] < character.right + 0.1 and ruling["top"] < y < ruling["bottom"]
        )
    return bool(abs(ruling["top"] - y) < (character.bottom - character.top) / 5 and ruling["x0"] < x < ruling["x1"])


def _is_at_mid_height(dash: Box, text: Box) -> bool:
    return abs(dash.top - (text.top + text.bottom) / 2) < (text.bottom - text.top) / 5


def _is_turned(character: Drawn) -> bool:
    along, up = character["matrix"][:2]
    return bool(along <= abs(up))


def _is_watermark(character: Drawn) -> bool:
    """Text that runs at a slant is stamped over the page."""
    along, up = map(abs, character["matrix"][:2])
    return bool(min(along, up) > max(along, up) / 5)


def _lines(characters: list[Drawn]) -> list[list[Drawn]]:
    """Sorts characters into lines. The largest come first, so that a raised or lowered one joins their line."""
    if characters and all(map(_is_turned, characters)):
        return [characters]
    lines: list[list[Drawn]] = []
    for each in sorted(characters, key=lambda each: (not each["text"].strip(), -round(each["height"]))):
        overlaps = [min(each["bottom"], line[0]["bottom"]) - max(each["top"], line[0]["top"]) for line in lines]
        if max(overlaps, default=0) > each["height"] * 0.4:
            lines[overlaps.index(max(overlaps))].append(each)
        elif each["text"].strip():
            lines.append([each])
    return [sorted(line, key=lambda each: each["x0"]) for line in sorted(lines, key=lambda line: line[0]["top"])]


def _text_line(characters: list[Drawn]) -> TextLine:
    text = "".join(run.text for run in _runs(characters, wide_gap="\t"))
    return TextLine(Box.around(*characters), [each.strip() for each in text.split("\t") if each.strip()])


def _runs(line: list[Drawn], wide_gap: str = " ") -> Iterator[Run]:
    """Yields a run for each character, and the spaces between them. A PDF knows a raised one only by its place."""
    inked = [each for each in line if each["text"].strip()]
    spaces = [(each["x0"] + each["x1"]) / 2 for each in line if not each["text"].strip()]
    size = max((each["height"] for each in inked), default=0)
    base = max((each["bottom"] for each in inked if each["height"] > 0.85 * size), default=0)
    for before, each in pairwise([None, *inked]):
        assert each
        if _is_turned(each):
            yield Run(_text(each))
            continue
        if before and each["x0"] - before["x1"] > 0.8 * size:
            yield Run(wide_gap)
        elif before and (each["x0"] - before["x1"] > 0.2 * size or any(before["x1"] < x < each["x0"] for x in spaces)):
            yield Run(" ")
        rise, is_small = (base - each["bottom"]) / size if size else 0, each["height"] < 0.85 * size
        yield Run(_text(each), is_raised=rise > 0.2, is_lowered=is_small and rise < 0)


def _text(character: Drawn) -> str:
    """A glyph that its font does not name comes as "(cid:12)". A soft hyphen that is drawn is a hyphen."""
    text = re.sub(r"\(cid:\d+\)|[\x00-\x1f]", UNREADABLE, character["text"]).replace("\xad", "-")
    return in_font(text.replace("ﬁ", "fi").replace("ﬂ", "fl"), str(character["fontname"]).rpartition("+")[2])


def _with_words_joined(text: str) -> str:
    """Mends each word of a heading, and each unit, that a narrow cell has broken over two lines."""

    def joined(found: re.Match[str]) -> str:
        word = found[1] + found[2]
        return found[1] if word.casefold() in _KNOWN_WORDS or is_unit(word) else found[0]

    return re.sub(r"(?<![A-Za-z])([A-Za-z]+)\n(?=([A-Za-z]+))", joined, text)
