"""Finds the styles and the heading numbers of a lab's Word template, and gives the section those styles.

A style is known by its use, and only then by its name, since ids and names differ with the language of Word.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt

from mpereport.report.markup import Element
from mpereport.report.word.styles import ACCENT, STYLES_BY_ID, xml

_DEEPEST_STYLE = 20
_LEVELS = 9
_ROMAN = ((40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))


class ListLevel(NamedTuple):
    """A place in one of Word's numbered lists. `level` counts from 0."""

    list_id: str
    level: int


def setting(element: Element | None, path: str, attribute: str = "val") -> str | None:
    """Gives a property, such as "pPr/pStyle"."""
    found = None if element is None else element.find("/".join(qn(f"w:{step}") for step in path.split("/")))
    return None if found is None else found.get(qn(f"w:{attribute}"))


def number(element: Element | None, path: str, attribute: str = "val", default: int = 0) -> int:
    typed = setting(element, path, attribute) or ""
    return int(typed) if re.fullmatch(r"[0-9]{1,9}", typed) else default


def texts_of(paragraph: Element) -> list[Element]:
    """Lists the elements with a paragraph's own text. A text box that is anchored in it has other paragraphs."""
    return [each for each in paragraph.iter(qn("w:t")) if next(each.iterancestors(qn("w:p"))) is paragraph]


def plain_text(paragraph: Element) -> str:
    return "".join(each.text or "" for each in texts_of(paragraph)).strip()


class FormStyles:
    """Reads a template as the lab made it. It adds a style only where the template lacks one, and changes none."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._root: Element = document.styles.element
        self._by_id = {each.get(qn("w:styleId"), ""): each for each in self._root.iterchildren(qn("w:style"))}
        self._paragraphs: list[Element] = list(document.element.body.iter(qn("w:p")))
        self._tables: list[Element] = list(document.element.body.iter(qn("w:tbl")))
        lists = [each for each in document.part.rels.values() if each.reltype == RELATIONSHIP_TYPE.NUMBERING]
        self._lists: Element = lists[0].target_part.element if lists else xml("w:numbering")
        self.default = self._default("paragraph")

    def style_of(self, paragraph: Element) -> str:
        style_id = setting(paragraph, "pPr/pStyle") or ""
        return style_id if style_id in self._by_id else self.default

    def level_of(self, owner: Element | None) -> int:
        """Gives the level of a heading, or of a heading's style, from 1. Other text has 0."""
        levels = (each for each in self._with_bases(owner) if setting(each, "pPr/outlineLvl"))
        level = number(next(levels, None), "pPr/outlineLvl", default=_LEVELS)
        return level + 1 if level < _LEVELS else 0

    def list_of(self, owner: Element | None) -> ListLevel | None:
        owners = list(self._with_bases(owner))
        list_id = next(filter(None, (setting(each, "pPr/numPr/numId") for each in owners)), "0")
        level = number(next((each for each in owners if setting(each, "pPr/numPr/ilvl")), None), "pPr/numPr/ilvl")
        return None if list_id == "0" else ListLevel(list_id, level)

    def named(self, name: str) -> str | None:
        names = ((style_id, setting(style, "name") or "") for style_id, style in self._by_id.items())
        return next((style_id for style_id, own in names if own.casefold() == name.casefold()), None)

    def heading(self, level: int, body: str) -> tuple[str, ListLevel | None]:
        """Gives the style for a level, and the place in the list that numbers it."""
        used = [each for each in self._paragraphs if self.level_of(each) == level and plain_text(each)]
        styled = [each for each in used if self.level_of(self._by_id.get(self.style_of(each))) == level]
        if common := Counter((self.style_of(each), self.list_of(each)) for each in styled).most_common(1):
            return common[0][0]
        outlined = (style_id for style_id, style in self._by_id.items() if self.level_of(style) == level)
        style_id = self.named(f"heading {level}") or next(outlined, None)
        above, above_list = self.heading(level - 1, body) if level > 1 else (body, None)
        own_list = self.list_of(self._by_id[style_id]) if style_id else None
        below = above_list and ListLevel(above_list.list_id, above_list.level + 1)
        if not own_list and below and self._definition(below) is not None:
            own_list = below
        if not style_id:
            layout = [xml("w:keepNext"), xml("w:spacing", before=200, after=80), xml("w:outlineLvl", val=level - 1)]
            style_id = self.add(
                f"heading {level}", above, layout, [xml("w:b"), xml("w:sz", val=max(32 - 4 * level, 20))]
            )
        return style_id, own_list

    def add(self, name: str, base: str, layout: Iterable[Element], font: Iterable[Element] = ()) -> str:
        """Gives the paragraph style of this name, and adds it if the template has none."""
        if found := self.named(name):
            return found
        style_id = name.title().replace(" ", "")
        while style_id in self._by_id:
            style_id += "0"
        style = xml("w:style", xml("w:name", val=name), type="paragraph", styleId=style_id)
        style.extend([xml("w:basedOn", val=base)] if base in self._by_id else [])
        style.extend([xml("w:pPr", *layout), xml("w:rPr", *font)])
        self._root.append(style)
        self._by_id[style_id] = style
        return style_id

    def table_style(self) -> str | None:
        """Gives the style that the lab set as the default, or uses most, or else made. Its own come before Word's."""
        tables = {style_id: style for style_id, style in self._by_id.items() if style.get(qn("w:type")) == "table"}
        own = [style_id for style_id, style in tables.items() if style.get(qn("w:customStyle")) in ("1", "true")]
        uses = Counter(setting(table, "tblPr/tblStyle") for table in self._tables).most_common()
        used = sorted((style_id for style_id, _ in uses), key=lambda style_id: style_id not in own)
        choices = (setting(self._document.settings.element, "defaultTableStyle"), *used, *own)
        return next((each for each in choices if each in tables and self._draws_lines(tables[each])), None)

    def heading_numbers(self) -> dict[Element, str]:
        """Counts the numbered paragraphs of the document as Word does, for the text that fields show until updated."""
        counts: dict[str, list[int]] = {}
        numbers = {}
        for paragraph in self._document.element.body.iter(qn("w:p")):
            if (place := self.list_of(paragraph)) and place.level < _LEVELS:
                count = counts.setdefault(self._abstract_id(place), [0] * _LEVELS)
                count[place.level :] = [count[place.level] + 1, *[0] * (_LEVELS - place.level - 1)]
                numbers[paragraph] = self._label(place, count)
        return numbers

    def _label(self, place: ListLevel, count: list[int]) -> str:
        def numeral(found: re.Match[str]) -> str:
            level = int(found[1]) - 1
            definition = self._definition(ListLevel(place.list_id, level))
            value = number(definition, "start") + max(count[level], 1) - 1
            return _numeral(value, setting(definition, "numFmt") or "")

        return re.sub("%([1-9])", numeral, setting(self._definition(place), "lvlText") or "")

    def _abstract_id(self, place: ListLevel) -> str:
        lists = (each for each in self._lists.iterchildren(qn("w:num")) if each.get(qn("w:numId")) == place.list_id)
        return setting(next(lists, None), "abstractNumId") or ""

    def _definition(self, place: ListLevel) -> Element | None:
        for scheme in self._lists.iterchildren(qn("w:abstractNum")):
            if scheme.get(qn("w:abstractNumId")) == self._abstract_id(place):
                return scheme.find(f"{qn('w:lvl')}[@{qn('w:ilvl')}='{place.level}']")
        return None

    def _draws_lines(self, style: Element) -> bool:
        """Tells a style for tables of figures from one that only lays out a cover."""
        marks = (
            mark for each in self._with_bases(style) for mark in each.iter(qn("w:top"), qn("w:bottom"), qn("w:shd"))
        )
        return any(mark.get(qn("w:val")) not in (None, "nil", "none") for mark in marks)

    def _default(self, kind: str) -> str:
        of_the_kind = ((style_id, style) for style_id, style in self._by_id.items() if style.get(qn("w:type")) == kind)
        return next((style_id for style_id, style in of_the_kind if style.get(qn("w:default")) in ("1", "true")), "")

    def _with_bases(self, owner: Element | None) -> Iterator[Element]:
        """Yields a paragraph or a style, and then the styles that it takes its properties from."""
        for _ in range(_DEEPEST_STYLE):
            if owner is None:
                return
            yield owner
            owner = self._by_id.get(self.style_of(owner) if owner.tag == qn("w:p") else setting(owner, "basedOn") or "")


def _numeral(value: int, form: str) -> str:
    numeral = str(value)
    if form.endswith("Letter"):
        numeral = chr(ord("A") + (value - 1) % 26)
    elif form.endswith("Roman") and value < _ROMAN[0][0] + 10:
        numeral = ""
        for worth, letters in _ROMAN:
            count, value = divmod(value, worth)
            numeral += letters * count
    return numeral.lower() if form.startswith("lower") else numeral


def restyle(blocks: list[Element], styles: FormStyles, body: str, caption: str | None) -> None:
    """Puts the template's styles in place of ours. `body` and `caption` are those that the lab uses."""
    table_style = styles.table_style()
    for block in blocks:
        for paragraph in block.iter(qn("w:p")):
            ours = setting(paragraph, "pPr/pStyle") or "Normal"
            if block is not paragraph and ours == "Normal":
                ours = "TableText"
            if (setting(paragraph, "fldSimple", "instr") or "").startswith("Figure"):
                ours = "Caption"
            if ours.startswith("Heading"):
                _restyle_heading(paragraph, styles, int(ours.removeprefix("Heading")), body)
            elif ours == "ListBullet":
                _restyle_item(paragraph, styles, body)
            else:
                theirs = {"Normal": body, "Caption": caption or styles.named("caption")}.get(ours)
                _set_style(paragraph, _added_style(styles, ours, body) if theirs is None else theirs)
        if table_style and setting(block, "tblPr/tblBorders/insideH"):
            _restyle_table(block, table_style)
        for line in block.iterfind(f".//*[@{qn('w:color')}='{ACCENT}']"):
            line.set(qn("w:color"), "auto")


def _set_style(paragraph: Element, style_id: str) -> None:
    paragraph.style = style_id or None  # type: ignore[attr-defined]


def _restyle_heading(paragraph: Element, styles: FormStyles, level: int, body: str) -> None:
    style_id, place = styles.heading(level, body)
    _set_style(paragraph, style_id)
    if place != styles.list_of(paragraph):  # the lab numbers its headings one by one, and not by their style
        numbering = paragraph.get_or_add_pPr().get_or_add_numPr()  # type: ignore[attr-defined]
        numbering.get_or_add_ilvl().val = place.level if place else 0
        numbering.get_or_add_numId().val = int(place.list_id) if place else 0
    paragraph.get_or_add_pPr().keepNext_val = True  # type: ignore[attr-defined]


def _restyle_item(paragraph: Element, styles: FormStyles, body: str) -> None:
    hanging = xml("w:ind", left=Pt(14).twips, hanging=Pt(14).twips)
    _set_style(paragraph, styles.named("List Bullet") or styles.add("MPE List", body, [hanging]))
    if not styles.list_of(paragraph):
        paragraph.insert(1, xml("w:r", xml("w:t", text="•"), xml("w:tab")))


def _added_style(styles: FormStyles, ours: str, body: str) -> str:
    """Adds a style with the lab's font. It has our size, for which the widths of the columns were chosen."""
    if ours == "Quote":
        return styles.add("MPE Statement", body, [xml("w:ind", left=Pt(14).twips, firstLine=0)])
    measures = STYLES_BY_ID[ours]
    before, after = Pt(measures.space_before).twips, Pt(measures.space_after).twips
    layout = [
        xml("w:snapToGrid", val=0),
        xml("w:spacing", before=before, after=after, line=240, lineRule="auto"),
        xml("w:ind", left=0, right=0, firstLine=0),
        xml("w:jc", val="left"),
    ]
    size = xml("w:sz", val=round(2 * measures.size))
    if ours == "Caption":
        return styles.add("caption", body, layout, [xml("w:b"), size])
    base = styles.named("Table Text") if ours.startswith("Table") else None
    return styles.add("MPE" + re.sub("(?=[A-Z])", " ", ours), base or body, layout, [size])


def _restyle_table(table: Element, style_id: str) -> None:
    for lines in list(table.iter(qn("w:tblBorders"), qn("w:tcBorders"))):
        lines.getparent().remove(lines)  # type: ignore[union-attr]
    table[0].insert(0, xml("w:tblStyle", val=style_id))
    table[0].append(xml("w:tblLook", val="0420", firstRow=1, lastRow=0, firstColumn=0, lastColumn=0, noVBand=1))
