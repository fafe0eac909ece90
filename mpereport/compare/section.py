"""Finds the RF exposure section inside a whole test report: by its heading, or by its likeness to a known report."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from textwrap import shorten

from mpereport.compare.words import squeezed
from mpereport.diagnostics import Error
from mpereport.documents.printout import CAPTION, COUNTED, Line, Printout

_SUBJECT = re.compile(
    r"(?i)exposure|exposition|exposición|\b(MPE|EMF)\b|SAR (test )?ex[ce]|radiation hazard|[曝暴]露|ばく露|노출"
)
_TERMS_OF_THE_SUBJECT = (
    _SUBJECT.pattern,
    r"(?i)power\s+density|W/c?m|\bSAR\b",
    r"(?i)separation|\d ?cm\b",
    r"(?i)\bexempt|simultaneous",
    r"1\.13(07|10)|2\.109[13]|447498|RSS-102|62311|62479|ICNIRP",
)
_LEAST_TERMS = 3  # a list of contents, or of the tests that were made, has one or two
_NUMBERED = re.compile(r"(?:(?i:section|chapter) )?(\d{1,2}(?:\.\d{1,2})*)[.:]?\s+(?![kMG]Hz|dB)[^\W\da-z]")
_ANNEX = re.compile(r"(?i)(annex|appendix|attachment|exhibit) \w{1,2}\b")
_IN_THE_CONTENTS = re.compile(r"(\.{3}|…|\D\s)\s*\d{1,3}$")
_PAGES = re.compile(r"\s*(?:([1-9]\d{0,5})(?:\s*[-–]\s*(\d{1,6}))?)?\s*")
_MOST_CHARACTERS_IN_A_HEADING = 120
_LEAST_SHARE_OF_A_PART = 0.15
_LEAST_SHARE_OF_A_REPORT = 0.2
_LEAST_SHARE_IN_A_SECTION = 0.85
_HOW_TO_CHOOSE = "To choose what is compared, give the section's heading or its pages (--section, --pages)."


@dataclass(frozen=True)
class Choice:
    """Holds what the user said about where the section is in a longer file. `pages` count from 0."""

    heading: str | None = None
    pages: range | None = None


NO_CHOICE = Choice()


def choices_for(heading: str | None, pages: str | None) -> tuple[Choice, Choice]:
    """Reads the pages of both files, as in "6-9", or of the old and the new one, as in "6-9,7-10". Raises Error."""
    sides = (pages or "").split(",")
    found = [_PAGES.fullmatch(side) for side in (sides * 2 if len(sides) == 1 else sides)]
    ranges = [range(int(each[1]) - 1, int(each[2] or each[1])) if each[1] else None for each in found if each]
    if len(ranges) != len(found) or len(ranges) != 2 or range(0) in ranges:
        raise Error(f'"{pages}" is not a range of pages; write 6-9 for both files, or 6-9,7-10 for the old and the new')
    return Choice(heading, ranges[0]), Choice(heading, ranges[1])


@dataclass(frozen=True)
class Section:
    """The part of a file that is compared. Each of `notes` follows the file's name."""

    printout: Printout
    is_excerpt: bool = False
    is_certain: bool = True
    notes: tuple[str, ...] = ()


def is_on_the_subject(text: str) -> bool:
    return sum(bool(re.search(term, text)) for term in _TERMS_OF_THE_SUBJECT) >= _LEAST_TERMS


def phrases_of(text: str) -> set[tuple[str, ...]]:
    """Gives each run of five words without its numbers. Two texts that share many have the same wording."""
    words = re.findall(r"[\u3040-\u9fff]|[^\W\d]{2,}", unicodedata.normalize("NFKC", text).casefold())
    return set(zip(*(words[start:] for start in range(5)), strict=False))


def section_of(printout: Printout, choice: Choice, report: str = "") -> Section:
    """`report` is the text that the section is expected to have, if that is known. Raises ValueError."""
    if not printout.pdf:
        return _section(printout, Choice(choice.heading), report)
    from mpereport.documents.pdf_printout import pdf_printout

    section = _section(printout, choice, report)
    pages = {line.page for line in section.printout.lines}
    if scans := [page for page in sorted(printout.scans) if not section.is_excerpt or min(pages) <= page <= max(pages)]:
        raise ValueError(f"page {scans[0] + 1} is a scan, so it contains no text to compare; compare the original file")
    return _section(pdf_printout(printout.pdf, looked_at=pages), choice, report)


def _section(printout: Printout, choice: Choice, report: str) -> Section:
    lines = [line for line in printout.lines if choice.pages is None or line.page in choice.pages]
    if choice.pages and (not lines or choice.pages.stop > printout.pages):
        cause = f"has {printout.pages} pages, and no text on page {choice.pages.stop}"
        raise ValueError(f"{cause}; give the pages of each file, as in 6-9,7-10, or 6-9, for the old file alone")
    outline, whole = _Outline(lines, printout.margins), [range(len(lines))]
    doubt = ""
    if choice.heading:
        parts = outline.parts_headed(choice.heading)
    elif choice.pages:
        parts = whole
    elif report and (part := outline.part_like(report)):
        parts = [part]
        doubt = "" if part in outline.parts_on_the_subject() else "has no clear heading for the RF exposure section."
    else:
        parts = whole if outline.has_the_subject_as_title() else _outermost(outline.parts_on_the_subject())
        if len(parts) > 1:
            doubt = f"has {len(parts)} sections on RF exposure, and all of them were compared."
    if not parts:
        note = f"has no heading on RF exposure, so all of it was compared. {_HOW_TO_CHOOSE}"
        return Section(printout, is_certain=False, notes=(note,) if len(outline.headings) > 2 else ())
    parts[0] = outline.with_the_lines_above(parts[0])
    taken = [lines[index] for part in parts for index in part]
    if len(taken) == len(printout.lines):
        return Section(printout)

    pages = {line.page for line in taken}
    margins = {text: on for text, on in printout.margins.items() if printout.pdf and on <= pages}
    where = "; ".join(_described(lines[part.start : part.stop], printout) for part in parts)
    note = f"also contains other chapters. Only the RF exposure section was compared: {where}."
    left = (each for each in outline.stretches if not any(each.stop - 1 in part for part in parts))
    more = next((lines[each.start] for each in left if is_on_the_subject(outline.text_of(each))), None)
    if more:
        place = f"page {more.page + 1}" if printout.pdf else f'"{_quoted(more)}"'
        note += f" More text on RF exposure starts at {place}, and was not compared."
    notes = (note, f"{doubt} {_HOW_TO_CHOOSE}") if doubt else (f"{note} {_HOW_TO_CHOOSE}" if more else note,)
    return Section(replace(printout, lines=_with_counted_numbers(taken), margins=margins), True, notes=notes)


def _with_counted_numbers(lines: list[Line]) -> tuple[Line, ...]:
    """Marks the numbers of headings and captions, which follow from the chapters before the section."""
    for at in {*headings_of(lines), *(at for at, line in enumerate(lines) if CAPTION.match(line.text))}:
        first, *others = lines[at].cells
        if _number_of(lines[at]) or CAPTION.match(first.text):
            marked = replace(first, text=re.sub(r"(?=\d)", COUNTED, first.text, count=1))
            lines[at] = replace(lines[at], cells=(marked, *others))
    return tuple(lines)


def _described(lines: Sequence[Line], printout: Printout) -> str:
    first, last = lines[0].page + 1, lines[-1].page + 1
    pages = f"pages {first} to {last}" if first < last else f"page {first}"
    where = f"{pages} of {printout.pages}," if printout.pdf else "the text"
    return f'{where} from "{_quoted(lines[0])}" to "{_quoted(lines[-1])}"'


def _quoted(line: Line) -> str:
    return shorten(line.text, 60, placeholder=" …")


def _outermost(parts: list[range]) -> list[range]:
    found: list[range] = []
    for part in parts:
        if found and part.start in found[-1]:
            found[-1] = range(found[-1].start, max(found[-1].stop, part.stop))
        else:
            found.append(part)
    return found


def headings_of(lines: Sequence[Line]) -> list[int]:
    """Lists the lines that the file marks as headings, and the short ones that are numbered or in larger letters."""
    sizes: Counter[float] = Counter()
    for line in lines:
        sizes[line.size] += 0 if line.is_row else len(line.text)
    usual = max(sizes, key=sizes.__getitem__, default=0)

    def looks_like_one(line: Line) -> bool:
        is_short = len(line.cells) == 1 and len(line.text) <= _MOST_CHARACTERS_IN_A_HEADING and line.text[-1] != "."
        is_larger = line.size > 1.12 * usual and re.search(r"[^\W\d]{3}", line.text)
        stands_out = is_larger or _number_of(line) or _ANNEX.match(line.text)
        return is_short and bool(stands_out) and not _IN_THE_CONTENTS.search(line.text)

    return [index for index, line in enumerate(lines) if line.level is not None or looks_like_one(line)]


def _number_of(line: Line) -> tuple[int, ...]:
    found = _NUMBERED.match(line.text)
    return tuple(map(int, found[1].split("."))) if found else ()


def _follows(number: tuple[int, ...], earlier: tuple[int, ...]) -> bool:
    """5.4 and 6 follow 5.3."""
    return 0 < len(number) <= len(earlier) and number == (*earlier[: len(number) - 1], earlier[len(number) - 1] + 1)


class _Outline:
    """Knows a document's headings, and the part of it that each one heads."""

    def __init__(self, lines: list[Line], margins: dict[str, set[int]]) -> None:
        self._lines, self._margins = lines, margins
        self.headings = headings_of(lines)
        self._page_tops = {0, *(at for at in range(1, len(lines)) if lines[at].page != lines[at - 1].page)}
        self._starts = sorted({*self.headings, *self._page_tops})
        self.stretches = [range(*ends) for ends in pairwise([*self._starts, len(lines)])]

    def text_of(self, part: range) -> str:
        return "\n".join(self._lines[index].text for index in part)

    def has_the_subject_as_title(self) -> bool:
        first_page = [self._lines[at] for at in self.headings if self._lines[at].page == self._lines[0].page]
        title = max(first_page, key=lambda line: line.size, default=None)
        return bool(title and _SUBJECT.search(title.text) and not _number_of(title))

    def parts_on_the_subject(self) -> list[range]:
        parts = self._parts([at for at in self.headings if _SUBJECT.search(self._lines[at].text)])
        return [part for part in parts if is_on_the_subject(self.text_of(part))]

    def parts_headed(self, heading: str) -> list[range]:
        """Takes the headings that have these words, or else the other short lines that have. Raises ValueError."""
        words = squeezed(heading).casefold()
        found = [at for at, line in enumerate(self._lines) if words in squeezed(line.text).casefold()]
        exact = [at for at in found if len(squeezed(self._lines[at].text)) <= len(words) + 5]  # it may have a number
        if parts := self._parts([at for at in found if at in self.headings]) or self._parts(exact):
            return _outermost(parts)
        known = ", ".join(f'"{_quoted(self._lines[at])}"' for at in self.headings[:15])
        raise ValueError(f'has no heading "{heading}"; ' + (f"it has {known}" if known else "check the spelling"))

    def part_like(self, report: str) -> range | None:
        """Gives the section that has the most of a report's wording. Without a heading, it is found by that alone."""
        expected = phrases_of(report)

        def shared(part: range) -> int:
            return len(expected & phrases_of(self.text_of(part)))

        in_all = shared(range(len(self._lines)))
        if in_all <= _LEAST_SHARE_OF_A_REPORT * len(expected):
            return None
        headed = max(self.parts_on_the_subject(), key=lambda part: (shared(part), -len(part)), default=range(0))
        if shared(headed) >= _LEAST_SHARE_IN_A_SECTION * in_all:
            return headed
        best, best_score, start, score = range(0), 0.0, 0, 0.0
        for stretch in self.stretches:
            start, score = (stretch.start, 0) if score <= 0 else (start, score)
            score += shared(stretch) - _LEAST_SHARE_OF_A_PART * len(phrases_of(self.text_of(stretch)))
            if score > best_score:
                best, best_score = range(start, stretch.stop), score
        return range(best.start, max(best.stop, self._end_of(best.start))) if best.start in self.headings else best

    def with_the_lines_above(self, part: range) -> range:
        """What stands above the file's first heading, on the same page, is no chapter."""
        is_first = self._lines[part.start].page == self._lines[0].page and part.start in self.headings[:1]
        return range(part.stop) if is_first else part

    def _parts(self, starts: list[int]) -> list[range]:
        """A numbered heading that comes again was an entry in the list of contents."""
        last = {self._lines[at].text: at for at in starts}
        real = (at for at in starts if last[self._lines[at].text] == at or not _number_of(self._lines[at]))
        return [range(at, self._end_of(at)) for at in real]

    def _end_of(self, start: int) -> int:
        """Finds the next heading of the same rank. Pages that were merged in also end with their own footer."""
        head, inner = self._lines[start], tuple[int, ...]()
        own_margins = [on for on in self._margins.values() if head.page == min(on) and head.size]
        for at in (each for each in self._starts if each > start):
            line = self._lines[at]
            is_at_top = at in self._page_tops
            if is_at_top and start in self._page_tops and own_margins and line.page > max(map(max, own_margins)):
                return at
            is_its_title = at == start + 1 and _SUBJECT.search(line.text) and not _number_of(line)
            if at in self.headings and not is_its_title:
                if _ends(head, line, inner, is_at_top):
                    return at
                inner = _number_of(line) or inner
        return len(self._lines)


def _ends(head: Line, heading: Line, inner: tuple[int, ...], is_at_top: bool) -> bool:
    """Tells whether a heading ends the section under `head`. `inner` is the number of the last heading inside it."""
    if head.level is not None and heading.level is not None:
        return heading.level <= head.level
    own, number = _number_of(head), _number_of(heading)
    if head.level is not None and not head.size:  # in Word, a document that uses styles has them on all its chapters
        return False
    if is_at_top and _ANNEX.match(heading.text):
        return True
    is_as_large = heading.size > 0.97 * head.size or not head.size
    if own and number:
        return (
            is_as_large
            and _follows(number, own)
            and not (len(inner) == len(own) and _follows(number, inner) and inner[:-1] != own)
        )
    return (is_as_large and head.size > 0) or (is_at_top and (1,) < number <= inner)
