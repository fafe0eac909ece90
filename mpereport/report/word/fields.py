"""Word's fields in a lab's template: the numbers of captions, references to them, and lists of contents.

A field shows a stored result until Word updates it, so the results that the new section changes are written again.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from typing import NamedTuple

from docx.oxml.ns import qn

from mpereport.report.markup import Element, has_class
from mpereport.report.word.form_styles import FormStyles, plain_text
from mpereport.report.word.styles import xml

_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"  # a second copy of a text box
_CAPTIONS = {"caption": "Table", "figcaption": "Figure"}
_TOC_INDENT = 220  # twips for each level


@dataclass
class Field:
    """`marks` are the field's start, the start of its result, and its end. A simple field is a single element."""

    marks: list[Element]
    code: str = ""
    result: list[Element] = field(default_factory=list)

    @property
    def words(self) -> list[str]:
        """Gives the field's name in capitals, and its first argument."""
        name, argument, *_ = *self.code.split(), "", ""
        return [name.upper(), argument.strip('"')]

    @property
    def paragraph(self) -> Element:
        return _paragraph_of(self.marks[0])

    def show(self, result: str) -> None:
        for index, text in enumerate(self.result):
            text.text = "" if index else result
            text.set(qn("xml:space"), "preserve")

    def mark_stale(self) -> None:
        """Makes Word update the field when it opens the document."""
        self.marks[0].set(qn("w:dirty"), "true")


def _paragraph_of(element: Element) -> Element:
    return next(element.iterancestors(qn("w:p")), element)


def fields_in(body: Element) -> list[Field]:
    found: list[Field] = []
    unended: list[Field] = []
    for each in body.iter(qn("w:fldSimple"), qn("w:fldChar"), qn("w:instrText"), qn("w:t")):
        kind = each.get(qn("w:fldCharType"))
        if next(each.iterancestors(_FALLBACK), None) is not None:
            continue
        if each.tag == qn("w:fldSimple"):
            found.append(Field([each], each.get(qn("w:instr"), ""), list(each.iter(qn("w:t")))))
        elif kind == "begin":
            found.append(Field([each]))
            unended.append(found[-1])
        elif unended and kind:
            (unended.pop() if kind == "end" else unended[-1]).marks.append(each)
        elif unended and each.tag == qn("w:t"):
            unended[-1].result.append(each)
        elif unended:
            unended[-1].code += each.text or ""
    return found


class Bookmark(NamedTuple):
    """A name, with the two elements that mark its ends."""

    name: str
    start: Element
    end: Element


class Bookmarks:
    """Makes bookmarks whose ids and names the document does not have yet."""

    def __init__(self, parts: list[Element]) -> None:
        starts = [start for part in parts for start in part.iter(qn("w:bookmarkStart"))]
        ids = (each.get(qn("w:id"), "") for part in parts for each in part.iterfind(f".//*[@{qn('w:id')}]"))
        self._names = {start.get(qn("w:name")) for start in starts}
        self._last = max((int(each) for each in ids if each.isdecimal()), default=0)

    def new(self, name: str, is_numbered: bool = True) -> Bookmark:
        self._last += 1
        while f"{name}{self._last:09}" in self._names:
            self._last += 1
        name += f"{self._last:09}" if is_numbered else ""
        return Bookmark(name, xml("w:bookmarkStart", id=self._last, name=name), xml("w:bookmarkEnd", id=self._last))


@dataclass(frozen=True)
class Sequence:
    """How the template numbers one kind of caption. `chapter` is the field before the number, as in Table 3-1."""

    code: str
    style: str | None = None
    chapter: str = ""
    separator: str = ""


def sequences_of(body: Element, styles: FormStyles) -> dict[str, Sequence]:
    """Finds the template's own captions of tables and figures. In another language, their neighbours tell which."""
    found = {kind: Sequence(rf"SEQ {kind} \* ARABIC") for kind in ("Table", "Figure", "Equation")}
    fields = fields_in(body)
    for each in reversed([each for each in fields if each.words[0] == "SEQ"]):
        paragraph = each.paragraph
        beside = [other for other in (paragraph.getprevious(), paragraph, paragraph.getnext()) if other is not None]
        if each.words[1].title() in found:
            kind = each.words[1].title()
        elif any(other.find(f".//{qn('w:drawing')}") is not None for other in beside):
            kind = "Figure"
        elif any(other.tag == qn("w:tbl") for other in beside):
            kind = "Table"
        else:
            continue
        chapters = (other.code for other in fields if other.words[0] == "STYLEREF" and other.paragraph is paragraph)
        separator = re.search(r"\w([-.:–—])\d", plain_text(paragraph))
        code = re.sub(r"\\[rc]( \d+)?", "", each.code).strip()  # these restart or repeat the number
        found[kind] = Sequence(code, styles.style_of(paragraph), next(chapters, ""), separator[1] if separator else "-")
    return found


def mark_numbers(root: Element) -> None:
    """Marks in the report's HTML each number that becomes a field: "Table 3", or "REF Table 3" where it is cited."""
    values = [each for each in root.iter("span") if has_class(each, "value") and each.text]
    labels = {}
    for value in values:
        holder = next(value.iterancestors())
        kind = "Equation" if has_class(holder, "label") else _CAPTIONS.get(holder.tag)
        if kind and holder[0] is value:
            labels[_label(value)] = value.attrib["data-field"] = f"{kind} {value.text}"
    for value in values:
        if not value.get("data-field") and _label(value) in labels:
            value.set("data-field", f"REF {labels[_label(value)]}")


def _label(value: Element) -> str:
    """Gives a number as a sentence refers to it: in its brackets, or with the word before it."""
    if (value.text or "").startswith("("):
        return value.text or ""
    previous = value.getprevious()
    before = next(value.iterancestors()).text if previous is None else previous.tail
    return " ".join([*(before or "").split()[-1:], value.text or ""])


def link_numbers(
    blocks: list[Element], sequences: dict[str, Sequence], bookmarks: Bookmarks, keeps_prefix: bool
) -> None:
    """Gives the fields that `mark_numbers` asked for their codes, with a bookmark around each that is referred to.

    With `keeps_prefix`, the C of Table C.1 stays, unless the template has such captions of its own.
    """
    marks = {each: each.get(qn("w:instr"), "") for block in blocks for each in block.iter(qn("w:fldSimple"))}
    targets = {mark[4:]: bookmarks.new("_Ref") for mark in dict.fromkeys(marks.values()) if mark.startswith("REF ")}
    for element, mark in marks.items():
        kind, _, rest = mark.partition(" ")
        if kind == "REF":
            element.set(qn("w:instr"), rf"REF {targets[rest].name} \h")
        elif sequence := sequences.get(kind):
            if mark in targets:
                element.addprevious(targets[mark].start)
                element.addnext(targets[mark].end)
            if sequence.chapter:
                element.addprevious(chapter := deepcopy(element))
                chapter.set(qn("w:instr"), sequence.chapter)
                element.addprevious(xml("w:r", xml("w:t", text=sequence.separator)))
            elif keeps_prefix and not sequence.style and "." in rest:
                element.addprevious(xml("w:r", xml("w:t", text=rest[: rest.rindex(".") + 1])))
            element.set(qn("w:instr"), sequence.code)


def update_fields(body: Element, styles: FormStyles, bookmarks: Bookmarks, width_at: Callable[[Element], int]) -> None:
    fields, numbers = fields_in(body), styles.heading_numbers()
    _count_captions(body, fields, styles, numbers)
    captions = {each.paragraph: each.words[1] for each in fields if each.words[0] == "SEQ"}
    starts = {start.get(qn("w:name")): start for start in body.iter(qn("w:bookmarkStart"))}
    for each in fields:
        name, argument = each.words
        target = starts.get(argument)
        if name == "REF" and target is not None and _paragraph_of(target) in captions and r"\p" not in each.code:
            each.show(_bookmarked_text(target))
        elif name == "REF" and target is not None and re.search(r"\\[rw]", each.code):
            each.show(numbers.get(_paragraph_of(target), "0").rstrip("."))
        elif name == "PAGEREF":
            each.mark_stale()
    for each in (each for each in fields if each.words[0] == "TOC"):
        entries = [
            _entry(paragraph, level, numbers.get(paragraph, ""), styles, bookmarks, width_at(each.paragraph))
            for paragraph, level in _listed(body, each.code, styles, captions)
        ]
        each.mark_stale()
        _replace_result(each, entries)


def _count_captions(body: Element, fields: list[Field], styles: FormStyles, numbers: dict[Element, str]) -> None:
    by_paragraph: dict[Element, list[Field]] = {}
    for each in fields:
        by_paragraph.setdefault(each.paragraph, []).append(each)
    counts: Counter[tuple[str, Element | None]] = Counter()
    chapters: dict[str, Element] = {}  # the last heading of each level
    for paragraph in body.iter(qn("w:p")):
        chapters[str(styles.level_of(paragraph))] = paragraph
        for each in by_paragraph.get(paragraph, ()):
            name, argument = each.words
            if name == "STYLEREF" and argument in chapters and chapters[argument] in numbers:
                each.show(re.sub(r"^.* |\W+$", "", numbers[chapters[argument]]))
            elif name == "SEQ":
                switches = dict(re.findall(r"\\([rsc*]) *(\w*)", each.code.replace("MERGEFORMAT", "ARABIC")))
                key = argument.casefold(), chapters.get(switches.get("s", ""))
                if "c" not in switches:  # that switch repeats the last number
                    counts[key] += 1
                if switches.get("r", "").isdecimal():
                    counts[key] = int(switches["r"])
                if switches.get("*", "ARABIC").upper() == "ARABIC":
                    each.show(str(counts[key]))
                else:
                    each.mark_stale()


def _bookmarked_text(start: Element) -> str:
    texts, is_inside = [], False
    for each in _paragraph_of(start).iter():
        if each.tag == qn("w:bookmarkEnd") and each.get(qn("w:id")) == start.get(qn("w:id")):
            break
        is_inside |= each is start
        if is_inside and each.tag in (qn("w:t"), qn("w:noBreakHyphen")):
            texts.append((each.text or "") if each.tag == qn("w:t") else "-")
    return "".join(texts)


def _listed(
    body: Element, code: str, styles: FormStyles, captions: dict[Element, str]
) -> Iterator[tuple[Element, int]]:
    """Yields what a list of contents or of captions takes in, each with its level."""
    of_captions, levels = re.search(r'\\[ca] +"?([^"\s]+)', code), re.search(r'\\o +"?(\d)-(\d)', code)
    first, last = map(int, levels.groups()) if levels else (1, 9)
    for paragraph in body.iter(qn("w:p")):
        if of_captions and captions.get(paragraph, "").casefold() == of_captions[1].casefold():
            yield paragraph, 0
        elif not of_captions and first <= styles.level_of(paragraph) <= last and plain_text(paragraph):
            yield paragraph, styles.level_of(paragraph)


def _entry(target: Element, level: int, label: str, styles: FormStyles, bookmarks: Bookmarks, width: int) -> Element:
    """Makes a line of a list. It has no page number yet, since only Word knows where its pages break."""
    name, start, end = bookmarks.new("_Toc")
    target.insert(0 if target.find(qn("w:pPr")) is None else 1, start)
    target.append(end)
    indent = xml("w:ind", left=_TOC_INDENT * max(level - 1, 0))
    style_id = styles.add(f"toc {level}" if level else "table of figures", styles.default, [indent])
    tabs = xml("w:tabs", xml("w:tab", val="right", leader="dot", pos=width))
    words = xml("w:r", xml("w:t", text=f"{label} {plain_text(target)}".strip()), xml("w:tab"))
    page = xml("w:fldSimple", xml("w:r", xml("w:t", text="")), instr=rf"PAGEREF {name} \h")
    return xml("w:p", xml("w:pPr", xml("w:pStyle", val=style_id), tabs), xml("w:hyperlink", words, page, anchor=name))


def _replace_result(toc: Field, entries: list[Element]) -> None:
    """Writes a list of contents anew. One whose paragraphs do not stand side by side is left for Word to update."""
    first, last = toc.paragraph, _paragraph_of(toc.marks[-1])
    if not entries or first.getparent() is not last.getparent():
        return
    parent = first.getparent()
    assert parent is not None
    start, stop = parent.index(first), parent.index(last)
    for child in _children_to(last, toc.marks[-1]):  # what follows the list stays, such as a page break
        last.remove(child)
    last.insert(0 if last.find(qn("w:pPr")) is None else 1, xml("w:r", xml("w:fldChar", fldCharType="end")))
    begin, separate = xml("w:fldChar", fldCharType="begin", dirty="true"), xml("w:fldChar", fldCharType="separate")
    entries[0][1:1] = [xml("w:r", each) for each in (begin, xml("w:instrText", text=toc.code), separate)]
    parent[start:stop] = entries


def _children_to(paragraph: Element, mark: Element) -> list[Element]:
    """Lists a paragraph's runs, up to the one that has `mark`."""
    children = [child for child in paragraph if child.tag not in (qn("w:pPr"), qn("w:bookmarkEnd"))]
    holders = {mark, *mark.iterancestors()}
    return children[: next((index + 1 for index, child in enumerate(children) if child in holders), 0)]
