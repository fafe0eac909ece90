"""Reads what a PDF shows as headings, paragraphs and rows, and sets the running headers and footers apart.

Word, browsers and WeasyPrint all draw a table cell by cell, so the order of the words and their places are enough.
"""

import ctypes
import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, reduce
from itertools import takewhile
from typing import Any

import pypdfium2
from PIL import Image, ImageChops
from pypdfium2 import raw

from mpereport.documents.pdf import (
    PLAINLY_ANOTHER_GREY,
    is_mostly_a_picture,
    opened_in_pdfium,
    opened_within_bounds,
    picture_of,
)
from mpereport.documents.printout import CAPTION, RAISED, Cell, Line, Printout
from mpereport.documents.runs import UNREADABLE, in_font

_LEAST_CONTRAST = 24
_STRIP_POINTS = 4
_FIELD_POINTS = 10
_HIDDEN_COMMENT = 2 | 32  # the flags Hidden and NoView
_WIDEST_SPACE = 0.7  # as a share of the size of the letters; a wider gap is between two cells
_LEAST_WORDS_BESIDE_A_PICTURE = 35
_MARGIN = 0.2  # the share of a page's height, at its top and at its bottom, in which a running line may stand
_EDGE = 0.07  # the share in which the body's text does not stand
_LEAST_SHARE_OF_PAGES = 0.6
_WIDEST_LEADING = 0.45  # as a share of the size of the letters
_LEAST_CHARACTERS_IN_A_FULL_LINE = 25
_PAGE_NUMBER = re.compile(r"(?i)\b(?:page|sheet|seite)\W*(?:no\W*)?\d+(?:\s*(?:of|von|/)\s*\d+)?")
_COUNT = re.compile(r"(?<![\d.])(\d{1,4})(?![\d.])(?:\s*(?:of|von|/)\s*\d+)?")
_REST_OF_A_WORD = re.compile(r"(?!(dB.?|m?W|[cm]?m|mW/cm.)$)[a-z\d]")
_ITEM_NUMBER = re.compile(r"\d{1,2}(\.\d{1,2})*\.?")


@dataclass(frozen=True)
class _Box:
    """Some text and where it stands, in points from the top left corner. `size` is that of its first letter.

    A word that `may_be_cut` ends a line without the space that its program leaves after a whole word.
    """

    text: str
    left: float
    top: float
    right: float
    bottom: float
    size: float
    may_be_cut: bool = False

    def joined(self, other: "_Box", space: str = " ") -> "_Box":
        left, top = min(self.left, other.left), min(self.top, other.top)
        right, bottom = max(self.right, other.right), max(self.bottom, other.bottom)
        return _Box(self.text + space + other.text, left, top, right, bottom, self.size, other.may_be_cut)

    def shared_width(self, other: "_Box") -> float:
        return min(self.right, other.right) - max(self.left, other.left)

    def shared_height(self, other: "_Box") -> float:
        return min(self.bottom, other.bottom) - max(self.top, other.top)

    def runs_on_into(self, other: "_Box") -> bool:
        return self.shared_height(other) > 0 and -self.shared_width(other) < _WIDEST_SPACE * max(self.size, other.size)

    def covers(self, other: "_Box") -> bool:
        """Tells whether two words share most of their height, and most of the width of the shorter one."""
        narrower = min(self.right - self.left, other.right - other.left)
        height = max(self.bottom, other.bottom) - min(self.top, other.top)
        return 2 * self.shared_width(other) > narrower and 2 * self.shared_height(other) > height


@dataclass(frozen=True)
class _Page:
    """`pieces` are the stretches of words that stand side by side. `headings` has the levels that the outline gives."""

    pieces: list[_Box]
    comments: list[_Box]
    height: float
    is_scan: bool
    headings: dict[str, int]

    def inset(self, height: int) -> int:
        """Gives the distance from the top, or as a negative number from the bottom if that is nearer."""
        return height if 2 * height < self.height else height - round(self.height)


def pdf_printout(pdf: bytes, looked_at: Collection[int] = ()) -> Printout:
    """Text that is covered is left out of the pages that are `looked_at`. Raises ValueError."""
    unlocked, first_reading = _read_pages(pdf)
    pages = list(first_reading)
    with opened_in_pdfium(unlocked) as document:
        for index in looked_at:
            pages[index] = replace(pages[index], pieces=_pieces(_words_as_seen(document[index], is_looked_at=True)))
    margins: dict[str, set[int]] = defaultdict(set)
    lines: list[Line] = []
    for index, (page, running) in enumerate(zip(pages, _running_lines(pages), strict=True)):
        for text in running.values():
            margins[text].add(index)
        pieces = [each for each in page.pieces if round(each.bottom) not in running]
        for comment in page.comments:
            pieces.insert(_place_for(comment, pieces), comment)
        lines += [_line(cells, index, page.headings) for cells in _rows(pieces)]
    if not lines:
        raise ValueError("contains no text, and may be a scan; compare the original file")
    scans = frozenset(index for index, page in enumerate(pages) if page.is_scan)
    return Printout(tuple(_with_tables(lines)), dict(margins), unlocked, len(pages), scans)


@lru_cache(maxsize=2)  # a file is read again when it is known which of its pages matter
def _read_pages(pdf: bytes) -> tuple[bytes, list[_Page]]:
    pages = []
    with opened_within_bounds(pdf) as (reader, unlocked), opened_in_pdfium(unlocked) as document:
        outline = _outline_of(document)
        for index, page in enumerate(document):
            words = _words_as_seen(page, is_looked_at=False)
            comments = list(_comments(page, reader.pages[index].annotations))
            is_scan = len(words) < _LEAST_WORDS_BESIDE_A_PICTURE and is_mostly_a_picture(page)
            pages.append(_Page(_pieces(words), comments, page.get_height(), is_scan, outline[index]))
            page.close()
    return unlocked, pages


def _outline_of(document: Any) -> dict[int, dict[str, int]]:
    outline: dict[int, dict[str, int]] = defaultdict(dict)
    for entry in document.get_toc():
        if destination := entry.get_dest():
            outline[destination.get_index()].setdefault(_letters(entry.get_title()), entry.level)
    return outline


def _letters(text: str) -> str:
    return re.sub(r"[\W\d]", "", text).casefold()


def _pieces(words: list[_Box]) -> list[_Box]:
    pieces: list[_Box] = []
    for word in words:
        if pieces and pieces[-1].runs_on_into(word):
            word = replace(pieces.pop().joined(word), may_be_cut=False)
        pieces.append(word)
    return pieces


def _place_for(comment: _Box, pieces: list[_Box]) -> int:
    """A form field follows the text on its left, or else stands before the first text on its right or below it."""
    middle = (comment.top + comment.bottom) / 2
    beside = [index for index, each in enumerate(pieces) if each.shared_height(comment) > each.size / 2]
    if before := [index for index in beside if pieces[index].left <= comment.left]:
        return before[-1] + 1
    return next((index for index, each in enumerate(pieces) if index in beside or each.top > middle), len(pieces))


def _running_lines(pages: list[_Page]) -> Iterator[dict[int, str]]:
    """Yields the running lines of each page by their height, and without the page's number.

    Such a line has a page number, or stands in the same place on the pages around it. Only its like stand outside it.
    """
    lines = [_lines_by_height(page) for page in pages]
    heights_of_rows, found = defaultdict(set), defaultdict(set)
    for index, page in enumerate(pages):
        for height, pieces in lines[index].items():
            heights_of_rows[" ".join(pieces)].add(height if len(pieces) > 2 else None)
            for form in _forms(pieces, index):
                found[page.inset(height), form].add(index)

    for index, page in enumerate(pages):
        running = {}
        for heights in (sorted(lines[index]), sorted(lines[index], reverse=True)):
            pages_with_outer_line = min(len(pages), 4)
            for height in takewhile(lambda each: abs(page.inset(each)) < _MARGIN * page.height, heights):  # noqa: B023
                pieces, is_at_edge = lines[index][height], abs(page.inset(height)) < _EDGE * page.height
                forms = _forms(pieces, index)
                on, text = max(
                    ((found[page.inset(height), each], each[0]) for each in forms), key=lambda each: len(each[0])
                )
                is_table_head = len(heights_of_rows[" ".join(pieces)]) > 1
                is_regular = len(on) > _LEAST_SHARE_OF_PAGES * pages_with_outer_line and not is_table_head
                if (is_at_edge and len(on) > 1) or (is_regular and (len(on) > 2 or {index - 1, index + 1} & on)):
                    running[height], pages_with_outer_line = text, len(on)
                elif any(map(_PAGE_NUMBER.fullmatch, pieces)) or (is_at_edge and _COUNT.fullmatch(text)):
                    running[height] = text if _letters(text) else ""
                elif not is_at_edge:
                    break
        yield running


def _lines_by_height(page: _Page) -> dict[int, list[str]]:
    lines = defaultdict(list)
    for piece in page.pieces:
        lines[round(piece.bottom)].append(piece.text)
    return lines


def _forms(pieces: list[str], page: int) -> list[tuple[str, int | None]]:
    """Gives a line as it is, and without each number that may count the pages, with how far ahead of them it is."""
    text = _PAGE_NUMBER.sub("", " ".join(pieces)).strip()
    counts = _COUNT.finditer(text)
    return [(text, None), *((text[: each.start()] + text[each.end() :], int(each[1]) - page) for each in counts)]


def _rows(pieces: list[_Box]) -> list[list[list[_Box]]]:
    """Groups the pieces into rows of cells. A piece goes on in the cell above it, or starts a cell or a row."""
    rows: list[list[list[_Box]]] = []
    for piece in pieces:
        row = rows[-1] if rows else []
        if row and _goes_on(row[-1], piece, is_paragraph=len(row) == 1):
            row[-1].append(piece)
        elif row and piece.left >= row[-1][-1].right and piece.top < max(cell[-1].bottom for cell in row):
            # Lines that reach over this cell are a paragraph above the table, and no part of its first cell.
            above = max((at for at, each in enumerate(row[0], 1) if each.right > piece.left), default=0)
            if above and len(row) == 1:
                rows[-1:] = [[row[0][:above]], [row[0][above:]]]
            rows[-1].append([piece])
        else:
            rows.append([[piece]])
    return rows


def _goes_on(cell: list[_Box], piece: _Box, is_paragraph: bool) -> bool:
    last = cell[-1]
    if last.runs_on_into(piece):
        return True
    if is_paragraph and len(piece.text) >= _LEAST_CHARACTERS_IN_A_FULL_LINE:
        has_ended = last.right < piece.right - 3 * piece.size
        if has_ended or abs(last.size - piece.size) > 0.1 * piece.size:
            return False
    is_below = last.top < piece.top < last.bottom + _WIDEST_LEADING * min(last.size, piece.size)
    return is_below and any(each.shared_width(piece) > 0 for each in cell)


def _line(row: list[list[_Box]], page: int, headings: dict[str, int]) -> Line:
    boxes = [reduce(_wrapped, cell) for cell in row]
    if len(boxes) == 2 and _ITEM_NUMBER.fullmatch(boxes[0].text) and boxes[1].text[0].isalpha():
        boxes = [boxes[0].joined(boxes[1])]
    cells = tuple(Cell(each.text, each.left, each.right) for each in boxes)
    level = headings.get(_letters(cells[0].text) or "no letters") if len(cells) == 1 else None
    return Line(cells, page, len(cells) > 1, level, round(boxes[0].size, 1))


def _wrapped(above: _Box, below: _Box) -> _Box:
    """A narrow cell may break a word or a number in two."""
    is_cut = above.may_be_cut and _REST_OF_A_WORD.match(below.text) and above.right - above.left > 2 * above.size
    return above.joined(below, "" if is_cut else " ")


def _with_tables(lines: list[Line]) -> Iterator[Line]:
    """Marks the rows that have only one cell, and the heads that are printed again at the top of a page."""
    heads, is_at_top = set(), False
    for before, line, after in zip([lines[0], *lines], lines, [*lines[1:], lines[-1]], strict=False):
        is_head = line.is_row and not line.has_number
        is_at_top = (is_at_top or line.page != before.page) and is_head and line.text in heads
        if is_head:
            heads.add(line.text)
        is_between_rows = min(len(before.cells), len(after.cells)) > 2 and after.has_number
        is_row = line.is_row or (is_between_rows and line.level is None and not CAPTION.match(line.text))
        yield replace(line, is_row=is_row, is_repeated=is_at_top)


# The words of one page as a reader sees them, with what is typed over them or filled into a form.


def _words_as_seen(page: Any, is_looked_at: bool) -> list[_Box]:
    """Lists the words in the order in which they are drawn. A word that is typed over others takes their place.

    A patch leaves the text under it in the file. It is found only if the page `is_looked_at`, which takes longer.
    """
    words = list(map(_whole, _words(page, is_looked_at)))
    by_height: dict[int, list[int]] = defaultdict(list)
    for index, word in enumerate(words):
        strip = int(word.bottom // _STRIP_POINTS)
        nearby = (each for near in (strip - 1, strip, strip + 1) for each in by_height[near] if each < index - 3)
        under = [each for each in sorted(nearby) if word.text and word.covers(words[each])]
        for each in under:
            words[each] = replace(words[each], text=word.text if each == under[0] else "")
        if under:
            words[index] = replace(word, text="")
        else:
            by_height[strip].append(index)
    return [word for word in words if word.text.strip("•")]


def _words(page: Any, is_looked_at: bool) -> Iterator[_Box]:
    text, upright = page.get_textpage(), _upright(page)
    is_hidden = _hidden_test(page, text) if is_looked_at else None
    word, base, rect, extent = None, None, raw.FS_RECTF(), None
    size = baseline = 0.0
    keeps_spaces = re.search(r"[a-z] \r\n[a-z]", text.get_text_range()) is not None
    for index in range(text.count_chars()):
        character = _character(text, index)
        if character.isspace():
            if word:
                yield replace(word, may_be_cut=keeps_spaces and character == "\r")
            word = None
            continue
        raw.FPDFText_GetLooseCharBox(text.raw, index, rect)
        (left, right), (top, bottom) = upright(rect.left, rect.bottom, rect.right, rect.top)
        if extent != (top, bottom):  # the height of a font's box says little, but it changes with the font or the line
            extent, (size, x, y) = (top, bottom), _size_and_origin(text, index)
            baseline = upright(x, y, x, y)[1][0]
        shown = "" if is_hidden and is_hidden(index) else character
        box = _Box(shown, left, baseline - 0.8 * size, right, baseline + 0.2 * size, size)
        if base and size < 0.85 * base.size and box.bottom < base.bottom - 0.25 * base.size and base.runs_on_into(box):
            box, base = replace(box, text=shown.translate(RAISED)), replace(base, right=right)
        else:
            base = box
        if word and not word.runs_on_into(box):
            yield word
            word = None
        word = word.joined(box, "") if word else box
    if word:
        yield word


def _whole(word: _Box) -> _Box:
    """Joins the two halves in which a rare character may come."""
    if word.text.isascii():
        return word
    return replace(word, text=word.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def _character(text: Any, index: int) -> str:
    character = chr(min(raw.FPDFText_GetUnicode(text.raw, index), 0x10FFFF))
    if character in "\x02\ufffe":  # PDFium's codes for a hyphen at the end of a line
        return "-"
    if "\uf020" <= character <= "\uf0ff":  # as Word prints a symbol
        raw.FPDFText_GetFontInfo(text.raw, index, name := ctypes.create_string_buffer(256), len(name), None)
        drawn = in_font(character, name.value.decode("latin-1").rpartition("+")[2])
        return character if drawn == UNREADABLE else drawn
    return character


def _size_and_origin(text: Any, index: int) -> tuple[float, float, float]:
    matrix, x, y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetMatrix(text.raw, index, matrix)
    raw.FPDFText_GetCharOrigin(text.raw, index, x, y)
    return abs(raw.FPDFText_GetFontSize(text.raw, index)) * math.hypot(matrix.c, matrix.d), x.value, y.value


def _upright(page: Any) -> Callable[[float, float, float, float], tuple[list[float], list[float]]]:
    """Gives a function from two corners in the file to the left and right, and the top and bottom, as shown."""
    (left, bottom, right, top), rotation = page.get_bbox(), page.get_rotation()

    def turned(x1: float, y1: float, x2: float, y2: float) -> tuple[list[float], list[float]]:
        across = sorted((x1 - left, x2 - left) if rotation in (0, 90) else (right - x1, right - x2))
        down = sorted((top - y1, top - y2) if rotation in (0, 270) else (y1 - bottom, y2 - bottom))
        return (across, down) if rotation in (0, 180) else (down, across)

    return turned


def _hidden_test(page: Any, text: Any) -> Callable[[int], bool]:
    """A character is hidden if it could be drawn, but is not seen. One that a narrow cell cuts off is not hidden."""
    seen, drawn = _inks_of_text(page)
    to_pixels = pypdfium2.PdfPosConv(page, (0, 0, *seen.size, 0)).to_bitmap

    def is_hidden(index: int) -> bool:
        left, bottom, right, top = text.get_charbox(index)
        xs, ys = zip(to_pixels(left, top), to_pixels(right, bottom), strict=True)
        box = min(xs), min(ys), max(xs) + 1, max(ys) + 1
        around = box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1  # a thin letter is drawn on the nearest pixels
        return not seen.crop(around).getbbox() and bool(drawn.crop(box).getbbox())

    return is_hidden


def _inks_of_text(page: Any) -> tuple[Image.Image, Image.Image]:
    """Returns two masks: where the text can be seen, and where it would be if it were black and alone on the page."""
    objects = list(page.get_objects())
    texts = [each for each in objects if each.type == raw.FPDF_PAGEOBJ_TEXT]
    whole = picture_of(page)
    for each in texts:
        raw.FPDFPageObj_SetIsActive(each, False)
    seen = ImageChops.difference(whole, picture_of(page))
    for each in objects:
        raw.FPDFPageObj_SetIsActive(each, each.type in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_FORM))
    for each in texts:
        raw.FPDFTextObj_SetTextRenderMode(each, raw.FPDF_TEXTRENDERMODE_FILL)
        raw.FPDFPageObj_SetFillColor(each, 0, 0, 0, 255)
    return _mask(seen, _LEAST_CONTRAST), _mask(ImageChops.invert(picture_of(page, False)), PLAINLY_ANOTHER_GREY)


def _mask(picture: Image.Image, least: int) -> Image.Image:
    return picture.point(lambda grey: 255 if grey > least else 0)


def _comments(page: Any, annotations: Any) -> Iterator[_Box]:
    """Yields what each form field and comment shows. `page` is PDFium's, and `annotations` are pypdf's."""
    for each in (each.get_object() for each in annotations or ()):
        is_shown = isinstance(each, dict) and "/Rect" in each and not each.get("/F", 0) & _HIDDEN_COMMENT
        if is_shown and each.get("/Subtype") not in ("/Link", "/Popup") and (text := " ".join(_said(each).split())):
            (left, right), (top, bottom) = _upright(page)(*map(float, each["/Rect"]))
            yield _Box(text, left, top, right, bottom, _FIELD_POINTS)


def _said(annotation: Any) -> str:
    if annotation.get("/Subtype") != "/Widget":  # a stamp, a line or a highlight may have no words
        return str(annotation["/Contents"] or UNREADABLE) if "/Contents" in annotation else UNREADABLE
    kind, value = annotation.get_inherited("/FT", ""), annotation.get_inherited("/V", "")
    if kind == "/Btn":
        return "☐" if annotation.get("/AS", value) in ("/Off", "") else "☒"
    if isinstance(value, dict):  # a signature, or a long text in a stream
        return UNREADABLE
    return " ".join(map(str, value)) if isinstance(value, list) else str(value)
