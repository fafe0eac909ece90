"""Retypes a report's HTML to say what a PDF or a Word document shows, so that all formats are compared alike."""

import base64
import contextlib
import html
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import accumulate, groupby, pairwise
from typing import TypeVar

from lxml import etree

from mpereport.compare.section import Section
from mpereport.compare.words import WORD, Word, joined, retype, rough_key_of, squeezed, texts_in, words_in
from mpereport.documents.printout import Line
from mpereport.report.markup import Element, body_of, has_class, parse, passages

T = TypeVar("T")

_LEAST_LIKENESS_OF_A_HEADER = 0.75
_MOST_WORDS_MATCHED_IN_FULL = 1500
_LEAST_CHARACTERS_IN_A_MOVE = 30
_LEAST_CHARACTERS_IN_FURNITURE = 5

# Two rows with the same number of cells are one row by the first of these on which they agree.
_ROW_KEYS: tuple[Callable[[list[str]], Hashable], ...] = (
    lambda cells: tuple(cells[:2]),
    lambda cells: cells[0],
    lambda cells: tuple(cells[1:]),
    lambda cells: None,
)


def transcribe(report: str, section: Section) -> str:
    """Returns `report` itself if the file shows nothing else."""
    root, printout = parse(report), section.printout
    elements = [each.element for each in passages(root) if each.element.tag != "svg" and squeezed(each.text)]
    margins = [each for each in elements if _is_in_a_margin(each) and not has_class(each, "pagination")]
    body = [each for each in elements if not _is_in_a_margin(each)]
    known = sorted({*map(_key, margins), *_texts_of_logos(root)} - {""}, key=len, reverse=True)
    lines, running = list(printout.lines), list(printout.margins)
    if printout.pdf:  # on a single page, a header is known only by its words
        own = set(map(_key, body))
        with_known = {line.text for line in lines if any(key in squeezed(line.text) for key in known)}
        found = {text for text in with_known if not _without(known, text) and squeezed(text) not in own}
        lines, running = [line for line in lines if line.text not in found], [*running, *sorted(found)]

    differs = _retype_margins(root, margins, running, known, section.is_excerpt)
    texts = _placed(root, body, lines, bool(printout.pdf))
    for cell, text in texts.items():
        differs |= retype(cell, text, bool(printout.pdf))
    for passage in body:
        if not any(texts.get(cell) for cell in (passage, *passage)):
            passage.clear()
    return etree.tostring(root, method="html", encoding="unicode") if differs else report


def _retype_margins(root: Element, margins: list[Element], shown: list[str], known: list[str], may_lack: bool) -> bool:
    """Types a file's header and footer into the report. A longer report `may_lack` them, as it has its own."""
    rests = list(dict.fromkeys(filter(None, (_without(known, line) for line in shown))))
    differs = False
    for element in margins:
        if not any(_key(element) in squeezed(line) for line in shown):
            retyped = next((rest for rest in rests if _are_alike(_key(element), squeezed(rest))), None)
            if retyped or not may_lack:
                element[:], element.text, differs = element.findall("img"), retyped, True
                rests = [rest for rest in rests if rest != retyped]
    for rest in rests:
        header = root.find("body/header")
        etree.SubElement(body_of(root) if header is None else header, "p").text = rest
    return differs or bool(rests)


def _without(known: list[str], line: str) -> str:
    """Gives what a line has besides the `known` squeezed texts. The words around a page's number count for nothing."""
    for key in (key for key in known if key in squeezed(line)):
        words = list(WORD.finditer(line))
        spans = ((first.start(), last.end()) for at, first in enumerate(words) for last in words[at:])
        start, end = next((span for span in spans if squeezed(line[span[0] : span[1]]) == key), (0, 0))
        line = line[:start] + line[end:]
    return " ".join(line.split()) if re.search(r"\w", re.sub(r"(?i)\b(page|of)\b", "", line)) else ""


def _is_in_a_margin(element: Element) -> bool:
    return any(each.tag in ("header", "footer") for each in (element, *element.iterancestors()))


def _key(element: Element) -> str:
    return squeezed(" ".join(map(str, element.itertext())))


def _texts_of_logos(root: Element) -> Iterator[str]:
    for picture in root.iter("img"):
        kind, _, content = picture.get("src", "").partition(",")
        if kind == "data:image/svg+xml;base64":
            with contextlib.suppress(ValueError):
                drawing = base64.b64decode(content).decode(errors="replace")
                for text in re.findall(r"(?s)<text\b[^>]*>(.*?)</text>", drawing):
                    yield squeezed(html.unescape(re.sub("<[^>]*>", " ", text)))


def _are_alike(one: str, other: str) -> bool:
    return SequenceMatcher(None, one, other, autojunk=False).ratio() >= _LEAST_LIKENESS_OF_A_HEADER


# Each word that the file shows is placed in a cell or a paragraph of the report. Whole lines are paired first, then
# rows that changed, cell by cell. Only what is left is matched word by word, since a PDF does not say for sure where a
# paragraph or a cell ends.


@dataclass(eq=False)
class _Word(Word):
    """A word with its rough key, and its place in the file. `cell` is its cell in the report, once that is known."""

    line: int = 0
    column: int = 0
    cell: Element | None = None


@dataclass
class _Row:
    """A passage of the report, or a line of the file. Only a passage has `elements`, one for each of its cells."""

    cells: list[list[_Word]]
    elements: list[Element] = field(default_factory=list)

    @property
    def words(self) -> list[_Word]:
        return [word for cell in self.cells for word in cell]

    @property
    def key(self) -> str:
        return joined(self.words)


def _placed(root: Element, passages: list[Element], lines: Sequence[Line], is_pdf: bool) -> dict[Element, str]:
    """Gives the text that the lines have for each cell. Empty cells and passages are added for text that is new."""
    old = [_row_of_passage(each) for each in passages]
    new = [
        _Row([_words(cell.text, number, column) for column, cell in enumerate(line.cells)])
        for number, line in enumerate(lines)
    ]
    gaps = []
    for is_equal, olds, news in _stretches(old, new, lambda row: row.key):
        if not is_equal:
            gaps.append((olds, news))
            continue
        for passage, line in zip(olds, news, strict=True):
            if is_pdf or not _place_by_cells(passage, line):
                _place_by_spelling(passage.words, line.words)
    if is_pdf:  # it also has the labels of figures, and the heads of tables again on each page
        furniture = set(map(_key, root.iter("svg", "thead")))
        furniture |= {row.key for row, line in zip(new, lines, strict=True) if line.is_repeated}
        for olds, news in gaps:
            _take_out(furniture, news, joined(_words_of(olds)))
    if is_pdf and root.find("body/main[@class='bare']") is not None:
        _bring_back_moved_text(gaps)
    for olds, news in gaps:
        _place_rows(olds, [each for each in news if each.words], _ROW_KEYS)

    texts = {cell: "" for each in old for cell in each.elements}
    words = _words_of(new)
    _place_the_rest(words, lines, passages, root)
    for word in words:
        assert word.cell is not None
        texts[word.cell] = texts.get(word.cell, "") + word.before + word.text
    return {cell: text.lstrip(" ") for cell, text in texts.items()}


def _words(text: str, line: int = 0, column: int = 0, cell: Element | None = None) -> list[_Word]:
    return [_Word(each.before, each.text, rough_key_of(each.text), line, column, cell) for each in words_in(f" {text}")]


def _row_of_passage(passage: Element) -> _Row:
    cells = list(passage) if passage.tag == "tr" else [passage]
    texts = (" ".join(getattr(holder, side) or "" for holder, side in texts_in(cell)) for cell in cells)
    return _Row([_words(text, cell=cell) for text, cell in zip(texts, cells, strict=True)], cells)


def _words_of(rows: Sequence[_Row]) -> list[_Word]:
    return [word for row in rows for word in row.words]


def _stretches(old: list[T], new: list[T], key: Callable[[T], Hashable]) -> list[tuple[bool, list[T], list[T]]]:
    """Splits both lists into stretches that are equal or not."""
    is_long = isinstance(next(iter(new), None), _Word) and len(new) > _MOST_WORDS_MATCHED_IN_FULL
    matcher = SequenceMatcher(None, list(map(key, old)), list(map(key, new)), autojunk=is_long)
    return [(tag == "equal", old[a1:a2], new[b1:b2]) for tag, a1, a2, b1, b2 in matcher.get_opcodes()]


def _take_out(furniture: Collection[str], lines: list[_Row], expected: str) -> None:
    """Removes each run of words that spells some furniture, as far as the `expected` text does not have it too."""
    telling = (each for each in furniture if len(each) >= _LEAST_CHARACTERS_IN_FURNITURE)
    for key in sorted(telling, key=lambda each: (-len(each), each)):
        words = _words_of(lines)
        text, offsets = joined(words), [0, *accumulate(len(word.key) for word in words)]
        starts = [each.start() for each in re.finditer(re.escape(key), text) if {*each.span()} <= {*offsets}]
        for start in starts[expected.count(key) :]:
            run = set(words[bisect_left(offsets, start) : bisect_right(offsets, start + len(key)) - 1])
            for line in lines:
                line.cells = [[word for word in cell if word not in run] for cell in line.cells]


def _bring_back_moved_text(gaps: list[tuple[list[_Row], list[_Row]]]) -> None:
    """The labels of a figure cannot be told from text, and stand elsewhere when the pages break elsewhere."""
    removed = {joined(_words_of(olds)): olds for olds, news in gaps if not news}
    for olds, news in gaps:
        if not olds and len(key := joined(_words_of(news))) >= _LEAST_CHARACTERS_IN_A_MOVE and key in removed:
            olds += removed[key]
            removed.pop(key).clear()


def _place_rows(old: list[_Row], new: list[_Row], keys: Sequence[Callable[[list[str]], Hashable]]) -> None:
    if not (keys and old and new):
        _place_by_words(old, new)
        return
    shown = joined(_words_of(new))

    def key(row: _Row) -> Hashable:
        """A row that the file shows unchanged, but split in another way, is left to the matching of words."""
        if len(row.cells) < 2 or (row.elements and row.key in shown):
            return id(row)
        return len(row.cells), keys[0](list(map(joined, row.cells)))

    for is_equal, olds, news in _stretches(old, new, key):
        if is_equal:
            for passage, line in zip(olds, news, strict=True):
                _place_by_cells(passage, line)
        else:
            _place_rows(olds, news, keys[1:])


def _place_by_cells(passage: _Row, line: _Row) -> bool:
    if len(passage.cells) != len(line.cells):
        return False
    for element, words in zip(passage.elements, line.cells, strict=True):
        for word in words:
            word.cell = element
    return True


def _place_by_spelling(old: list[_Word], new: list[_Word]) -> None:
    """Places words that spell the same text, though they may be split elsewhere."""
    ends, offset = list(accumulate(len(word.key) for word in old)), 0
    for word in new:
        if word.key:
            word.cell, offset = old[bisect_right(ends, offset)].cell, offset + len(word.key)


def _place_by_words(old: list[_Row], new: list[_Row]) -> None:
    before, after = ([word for word in _words_of(side) if word.key] for side in (old, new))
    if joined(before) == joined(after):
        _place_by_spelling(before, after)
        return
    replaced = []
    for _, olds, news in _stretches(before, after, lambda word: word.key):
        if joined(olds) == joined(news):
            _place_by_spelling(olds, news)
        else:
            replaced.append((olds, news))
    # Cells of which no word is left take the place of one another, in their order.
    used, known = {word.cell for word in after}, {(word.line, word.column) for word in after if word.cell is not None}
    for olds, news in replaced:
        cells = list(dict.fromkeys(word.cell for word in olds if word.cell not in used))
        groups = [list(words) for at, words in groupby(news, lambda word: (word.line, word.column)) if at not in known]
        for cell, words in zip(cells, groups, strict=False):
            for word in words:
                word.cell = cell
        # A word that was retyped stays in its cell, though the file may run that together with the next.
        for was, now in zip(olds, news, strict=False):
            if len(olds) == len(news) and now.cell is None and was.cell in used:
                now.cell = was.cell


def _place_the_rest(words: list[_Word], lines: Sequence[Line], passages: list[Element], root: Element) -> None:
    """A word goes with the others of its cell in the file. A cell or a line of which nothing is placed is new."""
    for _, group in groupby(words, lambda word: (word.line, word.column)):
        _spread(list(group))
    last = None
    for number, group in groupby(words, lambda word: word.line):
        line = list(group)
        known = next((word.cell for word in line if word.cell is not None), None)
        if known is None and any(word.key for word in line):
            added = _add_passage(lines[number], last, passages, root)
            for word in line:
                word.cell = added[word.column]
        for index, word in enumerate(line):
            beside = line[index - 1].cell if index else known
            if word.cell is None and word.key and beside is not None and beside.tag in ("td", "th"):
                is_same_cell = index and line[index - 1].column == word.column
                word.cell = beside if is_same_cell else etree.Element("td")
                if not is_same_cell:
                    (beside.addnext if index else beside.addprevious)(word.cell)
        _spread(line)
        last = last if line[-1].cell is None else line[-1].cell
    _spread(words)


def _spread(words: list[_Word]) -> None:
    """Gives each word that has no cell that of the word before it. What opens a phrase goes with the word after it."""
    for word, following in reversed(list(pairwise(words))):
        if word.cell is None and word.text[-1] in "(√":
            word.cell = following.cell
    cell = next((word.cell for word in words if word.cell is not None), None)
    for word in words:
        cell = word.cell = cell if word.cell is None else word.cell


def _add_passage(line: Line, after: Element | None, passages: list[Element], root: Element) -> list[Element]:
    """Adds an empty row or paragraph after the cell `after`, and gives an element for each of the line's cells."""
    row = None if after is None else next(after.iterancestors("tr"), None)
    if row is not None and line.is_row:
        row.addnext(added := etree.Element("tr"))
        return [etree.SubElement(added, "td") for _ in line.cells]
    added = etree.Element("p")
    if after is not None:
        next(after.iterancestors("table"), after).addnext(added)
    elif passages:
        next(passages[0].iterancestors("table"), passages[0]).addprevious(added)
    else:
        body_of(root).append(added)
    return [added] * len(line.cells)
