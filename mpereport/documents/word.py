"""Reads a Word document as Word shows it, with its tracked changes accepted.

The reader works from a list of the elements that it knows. Any other element becomes a run that is marked `not_text`,
so that nothing that Word shows is passed over.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TypeAlias

from mpereport.documents.office import DAMAGED, Element, Package
from mpereport.documents.runs import UNREADABLE, NotText, Run, in_font

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_MC = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"


def _tags(names: str, namespace: str = _W) -> set[str]:
    return {namespace + name for name in names.split()}


# These show their content, and nothing of their own.
_WRAPPERS = _tags("sdt sdtContent customXml smartTag hyperlink ins moveTo del moveFrom dir bdo ruby rubyBase")
_WRAPPERS |= _tags("oMathPara", _M) | _tags("Choice Fallback", _MC)
# These show nothing, or only a note's mark or the page's number. Nor does an element whose name ends as below.
_UNSEEN = _tags(
    "tblGrid tblPrEx proofErr lastRenderedPageBreak softHyphen instrText delInstrText fldData rt pgNum annotationRef "
    "commentReference footnoteReference endnoteReference footnoteRef endnoteRef separator continuationSeparator"
)
_UNSEEN_ENDINGS = ("Pr", "Start", "End")
_CHARACTERS = {f"{_W}tab": " ", f"{_W}ptab": " ", f"{_W}br": "\n", f"{_W}cr": "\n", f"{_W}noBreakHyphen": "-"}
_TEXTS = _tags("t delText") | _tags("t", _M)
_RUNS = (f"{_W}r", f"{_M}r")
_DRAWINGS = _tags("drawing pict")

# The signs that Word draws before and after a part of an equation, unless the part names others.
_MATH_SIGNS = {f"{_M}d": ("(", ")"), f"{_M}rad": ("√", ""), f"{_M}den": ("⁄", ""), f"{_M}nary": ("∫", "")}
_DELETIONS = (f"{_W}del", f"{_W}moveFrom")
# Page numbers and the list of contents change with the layout, so they are left out.
_PAGE_FIELDS = {"PAGE", "NUMPAGES", "SECTIONPAGES", "PAGEREF", "TOC"}
_COUNTING_FIELDS = {"SEQ", "REF", "STYLEREF"}
_UNSEEN_FIELDS = {"XE", "TC", "TA", "RD", "SET", "SEQ", "ASK", "PRIVATE", "ADDIN", "FORMTEXT", *_PAGE_FIELDS}
_OFF = (None, "0", "false", "off")
_DEEPEST_STYLE = 20
_LEVEL_OF_TEXT = 9


@dataclass
class Paragraph:
    """`level` is that of a heading, from 0, or -1 for a title.

    `is_listed` says that Word puts a number or a bullet before the text. `bookmarks` are those that enclose some of the
    paragraph, and `notes` name the footnotes that it refers to.
    """

    runs: list[Run]
    level: int | None = None
    ends_page: bool = False
    is_listed: bool = False
    bookmarks: frozenset[str] = frozenset()
    notes: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return " ".join("".join(run.text for run in self.runs if not run.is_struck).split())


@dataclass
class TableCell:
    """Covers the columns from `left` to `right`. One that `continues` the cell above it shows nothing of its own."""

    blocks: list["Block"]
    left: int
    right: int
    continues: bool = False
    is_shaded: bool = False


@dataclass
class Table:
    """`number` counts the outermost tables of the file from 1, and is 0 for a table inside another.

    `deleted_rows` has, for each row that was deleted, the number of the row that now stands in its place.
    """

    number: int
    rows: list[list[TableCell]] = field(default_factory=list)
    deleted_rows: list[int] = field(default_factory=list)

    @property
    def blocks(self) -> list["Block"]:
        return [block for row in self.rows for cell in row for block in cell.blocks]


Block: TypeAlias = Paragraph | Table


def body_of(package: Package) -> list[Block]:
    """Reads the document's own text. A text box follows the paragraph that it is anchored in. Raises ValueError."""
    body = package.parsed(package.main).find(f"{_W}body")
    if body is None:
        raise ValueError(DAMAGED)
    return _read(package, [body])


def margins_of(package: Package) -> list[Block]:
    """Reads the headers and footers. Raises ValueError."""
    return _read(package, package.parts("header", "footer"))


def notes_of(package: Package) -> dict[str, list[Block]]:
    """Reads each footnote and endnote, by its name in `Paragraph.notes`. Raises ValueError."""
    notes = [note for part in package.parts("footnotes", "endnotes") for note in part]
    styles = _Styles(package.parts("styles") if notes else [])
    return {_name_of_note(note): _read(package, [note], styles) for note in notes}


def _name_of_note(element: Element) -> str:
    return f"{element.tag.removesuffix('Reference')} {element.get(f'{_W}id')}"


def _read(package: Package, parts: list[Element], styles: "_Styles | None" = None) -> list[Block]:
    styles = styles or _Styles(package.parts("styles"))
    try:
        return [block for part in parts for block in _Reader(part, styles).read()]
    except (RecursionError, AttributeError):  # nested too deep, or an entity in place of an element
        raise ValueError(DAMAGED) from None


def _setting(element: Element | None, path: str, attribute: str = "val") -> str | None:
    """Gives a property, such as "tcPr/vMerge". One that is present without a value, as <w:strike/> is, gives "on"."""
    found = None if element is None else element.find(_W + path.replace("/", f"/{_W}"))
    return None if found is None else found.get(_W + attribute, "on")


def _count(element: Element, path: str, default: int) -> int:
    typed = _setting(element, path) or ""
    return int(typed[:6]) if typed.isdecimal() else default


def _children(parent: Element) -> Iterator[Element]:
    """Yields the children that show something, also from inside wrappers. Of two forms of one thing, it takes one."""
    for child in parent:
        if child.tag == f"{_MC}AlternateContent":
            drawings = (form for form in child if form.find(f".//{_W}drawing") is not None)
            yield from _children(next(drawings, child[-1] if len(child) else child))
        elif child.tag in _WRAPPERS:
            yield from _children(child)
        elif child.tag not in _UNSEEN and not child.tag.endswith(_UNSEEN_ENDINGS):
            yield child


def _outermost(parent: Element, tag: str) -> Iterator[Element]:
    for child in parent:
        yield from [child] if child.tag == tag else _outermost(child, tag)


def _bookmarks_in(part: Element) -> dict[Element | None, frozenset[str]]:
    """Maps each paragraph to the bookmarks around any of its runs. A bookmark that never ends encloses the rest."""
    found: dict[Element | None, frozenset[str]] = {}
    names: dict[str | None, str] = {}
    for each in part.iter(f"{_W}bookmarkStart", f"{_W}bookmarkEnd", *_RUNS):
        if each.tag == f"{_W}bookmarkStart":
            names[each.get(f"{_W}id")] = each.get(f"{_W}name", "")
        elif each.tag == f"{_W}bookmarkEnd":
            names.pop(each.get(f"{_W}id"), None)
        elif names:
            paragraph = next(each.iterancestors(f"{_W}p"), None)
            found[paragraph] = found.get(paragraph, frozenset()).union(names.values())
    return found


def _font_of(owner: Element | None) -> dict[str, str]:
    """Gives the properties of text that a run or a style sets, such as {"strike": "on", "rFonts": "Symbol"}."""
    settings = () if owner is None else owner.iterfind(f"{_W}rPr/*")
    font = {each.tag.removeprefix(_W): each.get(f"{_W}val") or each.get(f"{_W}ascii", "on") for each in settings}
    return {name: value for name, value in font.items() if (name, value) != ("rFonts", "on")}


class _Styles:
    def __init__(self, parts: list[Element]) -> None:
        self._styles = {each.get(f"{_W}styleId", ""): each for part in parts for each in part.iter(f"{_W}style")}
        self.font = cache(self._font)

    def _font(self, style_id: str | None) -> dict[str, str]:
        """Gives the properties of text that a style sets, or takes from the styles that it is based on."""
        return {name: value for style in self.with_bases(style_id)[::-1] for name, value in _font_of(style).items()}

    def with_bases(self, style_id: str | None) -> list[Element]:
        styles: list[Element] = []
        while style_id and style_id in self._styles and len(styles) < _DEEPEST_STYLE:
            styles.append(self._styles[style_id])
            style_id = _setting(styles[-1], "basedOn")
        return styles

    def heading_level(self, paragraph: Element) -> int | None:
        for owner in (paragraph, *self.with_bases(_setting(paragraph, "pPr/pStyle"))):
            if _setting(owner, "name") == "Title":
                return -1
            if _setting(owner, "pPr/outlineLvl"):
                level = _count(owner, "pPr/outlineLvl", 0)
                return None if level == _LEVEL_OF_TEXT else level
        return None


@dataclass
class _Field:
    """A field that has begun. Word stores its code first, and then the result that it shows, if it has one."""

    form: Element | None
    code: str
    has_result: bool = False

    @property
    def name(self) -> str:
        return next(iter(self.code.upper().split()), "")

    def shown_without_result(self, font: Run) -> Run:
        """The state of a check box or a drop-down list is in its form data."""
        if self.form is not None and (box := self.form.find(f"{_W}checkBox")) is not None:
            return replace(font, text="☐" if (_setting(box, "checked") or _setting(box, "default")) in _OFF else "☒")
        if self.form is not None and (menu := self.form.find(f"{_W}ddList")) is not None:
            entries = [each.get(f"{_W}val", "") for each in menu.iterfind(f"{_W}listEntry")]
            chosen = _count(menu, "result", _count(menu, "default", 0))
            if chosen < len(entries):
                return replace(font, text=entries[chosen])
        return font if self.name in _UNSEEN_FIELDS else replace(font, text=UNREADABLE, not_text=NotText.FIELD)


class _Reader:
    """Reads one part from start to end. It keeps the fields that are open, since one may span paragraphs."""

    def __init__(self, part: Element, styles: _Styles) -> None:
        self._part = part
        self._styles = styles
        self._numbers = {table: number for number, table in enumerate(_outermost(part, f"{_W}tbl"), start=1)}
        self._bookmarks = _bookmarks_in(part)
        self._fields: list[_Field] = []
        self._text_boxes: list[Element] = []

    def read(self) -> list[Block]:
        blocks = self._blocks(self._part)
        if not self._is_showing():  # a field that never ends has swallowed the rest
            raise ValueError(DAMAGED)
        return blocks

    def _is_showing(self) -> bool:
        return all(each.has_result and each.name not in _PAGE_FIELDS for each in self._fields)

    def _blocks(self, container: Element) -> list[Block]:
        blocks: list[Block] = []
        unended = None  # a paragraph whose mark is deleted runs on into the next
        for child in _children(container):
            if child.tag == f"{_W}tbl":
                blocks.append(self._table(child))
                unended = None
                continue
            paragraph = self._paragraph(child)
            if unended:
                paragraph.runs[:0], unended.runs = unended.runs, []
            unended = paragraph if _setting(child, "pPr/rPr/del") else None
            boxes, self._text_boxes = self._text_boxes, []
            blocks += [paragraph, *(block for box in boxes for block in self._blocks(box))]
        return blocks

    def _table(self, element: Element) -> Table:
        table = Table(self._numbers.get(element, 0))
        deleted_tops: set[int] = set()  # the columns in which a merged cell began in a deleted row
        for row in _children(element):
            cells = self._cells(row)
            paragraphs = (block for cell in cells for block in cell.blocks if isinstance(block, Paragraph))
            deletions = {run.is_deleted for paragraph in paragraphs for run in paragraph.runs if run.text.strip()}
            if _setting(row, "trPr/del") or deletions == {True}:
                table.deleted_rows.append(len(table.rows) + 1)
                deleted_tops |= {cell.left for cell in cells if not cell.continues}
            else:
                table.rows.append([replace(c, continues=False) if c.left in deleted_tops else c for c in cells])
                deleted_tops.clear()
        return table

    def _cells(self, row: Element) -> list[TableCell]:
        cells: list[TableCell] = []
        right = _count(row, "trPr/gridBefore", 0)
        for element in _children(row):
            left, right = right + 1, right + max(1, _count(element, "tcPr/gridSpan", 1))
            blocks = self._blocks(element)
            if cells and _setting(element, "tcPr/hMerge") not in (None, "restart"):
                cells[-1].right = right
                continue
            merge = _setting(element, "tcPr/cellMerge", "vMerge") or _setting(element, "tcPr/vMerge")
            continues = merge in ("on", "cont", "continue")
            is_shaded = (_setting(element, "tcPr/shd", "fill") or "on").upper() not in ("ON", "AUTO", "FFFFFF")
            shown = [] if continues or _setting(element, "tcPr/cellDel") else blocks
            cells.append(TableCell(shown, left, right, continues, is_shaded))
        return cells

    def _paragraph(self, element: Element) -> Paragraph:
        if element.tag != f"{_W}p":
            return Paragraph(list(self._inline(element, {})))
        style = _setting(element, "pPr/pStyle")
        runs = [run for child in _children(element) for run in self._inline(child, self._styles.font(style))]
        lists = (_setting(owner, "pPr/numPr/numId") for owner in (element, *self._styles.with_bases(style)))
        ends_page = element.find(f"{_W}r/{_W}br[@{_W}type='page']") is not None or _setting(element, "pPr/sectPr")
        is_listed = next(filter(None, lists), "0") != "0"
        notes = tuple(map(_name_of_note, element.iter(f"{_W}footnoteReference", f"{_W}endnoteReference")))
        bookmarks = self._bookmarks.get(element, frozenset())
        return Paragraph(runs, self._styles.heading_level(element), bool(ends_page), is_listed, bookmarks, notes)

    def _inline(self, element: Element, inherited: dict[str, str]) -> Iterator[Run]:
        if element.tag in _RUNS:
            yield from self._run(element, inherited)
        elif element.tag == f"{_M}oMath":
            yield from self._equation(element, inherited)
        elif element.tag == f"{_W}fldSimple":
            found = _Field(None, element.get(f"{_W}instr", ""))
            result = [run for child in _children(element) for run in self._inline(child, inherited)]
            if found.name in _COUNTING_FIELDS:
                result = [replace(run, is_counted=True) for run in result]
            if found.name not in _PAGE_FIELDS:
                yield from result or [found.shown_without_result(_empty_run(element, inherited))]
        else:
            yield replace(_empty_run(element, inherited), text=UNREADABLE, not_text=NotText.OBJECT)

    def _equation(self, element: Element, inherited: dict[str, str]) -> Iterator[Run]:
        """An equation that is one line of characters is text. Any other is given as its characters and signs."""
        is_one_line = all(child.tag in _RUNS for child in _children(element))
        for run in self._mathematics(element, inherited):
            yield run if is_one_line else replace(run, text=f" {run.text}", not_text=NotText.EQUATION)

    def _mathematics(self, element: Element, inherited: dict[str, str]) -> Iterator[Run]:
        if element.tag in _RUNS:
            yield from self._run(element, inherited)
            return
        if element.tag in (f"{_M}sup", f"{_M}sub"):
            inherited = {"vertAlign": "superscript" if element.tag == f"{_M}sup" else "subscript"} | inherited
        named = {each.tag: each.get(f"{_M}val", "") for each in element.iterfind(f"*/*[@{_M}val]")}
        before, after = _MATH_SIGNS.get(element.tag, ("", ""))
        before, after = named.get(f"{_M}begChr", named.get(f"{_M}chr", before)), named.get(f"{_M}endChr", after)
        if before:
            yield replace(_empty_run(element, {}), text=before)
        for child in _children(element):
            yield from self._mathematics(child, inherited)
        if after:
            yield replace(_empty_run(element, {}), text=after)

    def _run(self, element: Element, inherited: dict[str, str]) -> Iterator[Run]:
        own = _font_of(element)
        properties = inherited | self._styles.font(own.get("rStyle")) | own
        font = _empty_run(element, properties)
        if self._fields and self._fields[-1].name in _COUNTING_FIELDS:
            font = replace(font, is_counted=True)
        if self._fields and not self._fields[-1].has_result:
            self._fields[-1].code += "".join(each.text or "" for each in element.iterfind(f"{_W}instrText"))
        for child in _children(element):
            run = self._content(child, font, properties.get("rFonts", ""))
            if self._is_showing():
                yield run

    def _content(self, element: Element, font: Run, font_name: str) -> Run:
        """Gives what one child of a run shows. `font` is a run without text that has the run's properties."""
        if element.tag in _TEXTS:
            return replace(font, text=in_font(element.text or "", font_name))
        if element.tag in _CHARACTERS:
            return replace(font, text=_CHARACTERS[element.tag])
        if element.tag == f"{_W}sym":
            return replace(font, text=_symbol(element))
        if element.tag == f"{_W}fldChar":
            return self._field_mark(element, font)
        if element.tag in _DRAWINGS:
            boxes = [] if font.is_struck else list(_outermost(element, f"{_W}txbxContent"))
            self._text_boxes += boxes
            return replace(font, not_text=NotText.PICTURE, is_text_box=bool(boxes))
        if element.tag in _RUNS:  # the text under a phonetic guide
            return replace(font, text="".join(run.text for run in self._run(element, {})))
        return replace(font, text=UNREADABLE, not_text=NotText.OBJECT)

    def _field_mark(self, mark: Element, font: Run) -> Run:
        kind = mark.get(f"{_W}fldCharType")
        if kind == "begin":
            run = mark.getparent()
            code = "" if run is None else run.findtext(f"{_W}instrText", "")
            self._fields.append(_Field(mark.find(f"{_W}ffData"), code))
        elif self._fields and kind == "separate":
            # The result of a check box or a drop-down list is empty, or is a copy that Word does not show.
            self._fields[-1].has_result = self._fields[-1].name not in ("FORMCHECKBOX", "FORMDROPDOWN")
        elif self._fields and not (ended := self._fields.pop()).has_result:
            return ended.shown_without_result(font)
        return font


def _empty_run(element: Element, properties: dict[str, str]) -> Run:
    is_deleted = next(element.iterancestors(*_DELETIONS), None) is not None
    height, position = properties.get("vertAlign"), properties.get("position", "0")
    return Run(
        "",
        is_struck=is_deleted or any(properties.get(name) not in _OFF for name in ("strike", "dstrike", "vanish")),
        is_raised=height == "superscript" or not (position.startswith("-") or position in ("0", "0pt")),
        is_lowered=height == "subscript",
        is_deleted=is_deleted,
        is_white=properties.get("color", "").upper() == "FFFFFF",
    )


def _symbol(element: Element) -> str:
    try:
        return in_font(chr(int(element.get(f"{_W}char", ""), 16)), element.get(f"{_W}font", ""))
    except (ValueError, OverflowError):
        return UNREADABLE
