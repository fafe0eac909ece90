"""Writes the report into a lab's own Word template. It fills the placeholders, and adds the section in its place."""

import io
import zipfile
from collections.abc import Mapping
from copy import deepcopy

import docx
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part, XmlPart
from docx.oxml.ns import qn
from docx.oxml.parser import parse_xml
from docx.shared import Inches, Length, Twips
from lxml import etree

from mpereport.diagnostics import Diagnostic, InputError, Place
from mpereport.documents.office import DAMAGED
from mpereport.report.markup import HEADINGS, Element, body_of, has_class, parse
from mpereport.report.word import fields
from mpereport.report.word.document import add_blocks
from mpereport.report.word.form_styles import FormStyles, number, plain_text, restyle, texts_of
from mpereport.report.word.package import NAMESPACE, SECTION_BOOKMARK, carry_report, number_drawings, saved
from mpereport.report.word.placeholders import Placeholders, release_controls
from mpereport.report.word.styles import xml
from mpereport.spec import bounds
from mpereport.spec.files import ZIP_MARK, opened_archive
from mpereport.spec.model import WordTemplate

_TEMPLATE_TYPE = b"wordprocessingml.template.main+xml"
_DOCUMENT_TYPE = b"wordprocessingml.document.main+xml"
_PLACES = {
    CONTENT_TYPE.WML_DOCUMENT_MAIN: "the text",
    CONTENT_TYPE.WML_HEADER: "a header",
    CONTENT_TYPE.WML_FOOTER: "a footer",
    CONTENT_TYPE.WML_FOOTNOTES: "a footnote",
    CONTENT_TYPE.WML_ENDNOTES: "an endnote",
}
_PROPERTIES = ("/docProps/", "/customXml/")
_AROUND_THE_SECTION = {qn(f"w:{tag}") for tag in ("document", "body", "sdt", "sdtContent", "customXml")}
_LEAST_WIDTH = Inches(2)


def to_docx_in_form(html: str, template: WordTemplate, values: Mapping[str, object], typed_place: str) -> bytes:
    """Raises InputError with all that is wrong with the template. One without {{ section }} is only filled in."""
    try:
        document = _opened(template.content)
        parts = _xml_parts(document)
    except ValueError as error:
        raise InputError(Diagnostic(Place(template.path), str(error))) from None
    placeholders, sections = Placeholders(values), []
    for part, root in parts.items():
        count = placeholders.count
        if part.content_type in _PLACES:
            sections += placeholders.fill_paragraphs(root, _PLACES[part.content_type])
        else:
            placeholders.fill_properties(root)
        if placeholders.count > count and not isinstance(part, XmlPart):
            part._blob = etree.tostring(root, encoding="utf-8", xml_declaration=True, standalone=True)
    if faults := dict.fromkeys(placeholders.faults + _faults_of(sections, placeholders.count)):
        raise InputError(*(Diagnostic(Place(template.path), fault) for fault in faults))
    if sections:
        _add_section(document, sections[0], html, list(parts.values()), typed_place)
    return saved(document)


def _opened(content: bytes) -> Document:
    """Opens a document or a template, within the bounds for Word files. Raises ValueError."""
    if not content.startswith(ZIP_MARK):
        raise ValueError("is encrypted, or is not a Word document; save it as .docx or .dotx without a password")
    with opened_archive(content, bounds.WORKBOOK_PART_BYTES, bounds.WORKBOOK_PART_ELEMENTS) as archive:
        files = {each.filename: archive.open(each).read(each.file_size) for each in archive.infolist()}
        types = files["[Content_Types].xml"]
    if b"macroenabled" in types.lower() or any("vbaproject" in name.lower() for name in files):
        raise ValueError("has macros, which a report must not carry; save it as .docx or .dotx")
    files["[Content_Types].xml"] = types.replace(_TEMPLATE_TYPE, _DOCUMENT_TYPE)  # python-docx refuses a .dotx
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    try:
        document = docx.Document(copy)
        assert document.element.body is not None
    except Exception:  # python-docx raises whatever the damage leads to
        raise ValueError(DAMAGED) from None
    return document


def _xml_parts(document: Document) -> dict[Part, Element]:
    """Finds the parts that may have placeholders. Raises ValueError."""
    try:
        return {
            part: part.element if isinstance(part, XmlPart) else parse_xml(part.blob)
            for part in document.part.package.iter_parts()
            if part.content_type in _PLACES or (part.partname.startswith(_PROPERTIES) and part.partname.ext == "xml")
        }
    except etree.XMLSyntaxError:
        raise ValueError(DAMAGED) from None


def _faults_of(sections: list[Element], placeholders: int) -> list[str]:
    if not sections and not placeholders:
        return ["has no placeholder; type {{ section }} in a paragraph of its own, where the section is to stand"]
    if any(each.tag not in _AROUND_THE_SECTION for section in sections for each in section.iterancestors()):
        return ['"{{ section }}" is in a table, a text box, a header or a footer; move it into the text itself']
    if len(sections) > 1:
        return [f'"{{{{ section }}}}" stands {len(sections)} times; keep one']
    return []


def _add_section(document: Document, placeholder: Element, html: str, parts: list[Element], typed_place: str) -> None:
    _forget_earlier_report(document)
    body, styles, bookmarks = document.element.body, FormStyles(document), fields.Bookmarks(parts)
    body_style = styles.default if styles.level_of(placeholder) else styles.style_of(placeholder)
    sequences = fields.sequences_of(body, styles)
    report = body_of(parse(html))
    for margin in list(report.iterchildren("header", "footer")):
        report.remove(margin)
    keeps_numbers = _fit_headings(report, placeholder, styles, body_style, typed_place)
    fields.mark_numbers(report)

    own = set(body)
    add_blocks(document, report, _width_at(placeholder))
    blocks = [block for block in body if block not in own]
    restyle(blocks, styles, body_style, sequences["Table"].style or sequences["Figure"].style)
    fields.link_numbers(blocks, sequences, bookmarks, keeps_numbers)
    number_drawings(blocks, parts)
    _put_in_place(blocks, placeholder, bookmarks)
    fields.update_fields(body, styles, bookmarks, lambda paragraph: _width_at(paragraph).twips)
    carry_report(document, html, [])


def _forget_earlier_report(document: Document) -> None:
    """Removes the data of another report, which a form has if it was made from one. `diff` would find that first."""
    for key, link in list(document.part.rels.items()):
        is_data = link.reltype == RELATIONSHIP_TYPE.CUSTOM_XML and not link.is_external
        if is_data and NAMESPACE.encode() in link.target_part.blob:
            del document.part.rels[key]
    for start in document.element.xpath(f'//w:bookmarkStart[@w:name="{SECTION_BOOKMARK}"]'):
        start.set(qn("w:name"), f"_earlier_{start.get(qn('w:id'))}")


def _fit_headings(report: Element, placeholder: Element, styles: FormStyles, body_style: str, typed_place: str) -> bool:
    """Gives the report's headings their levels in the template, and leaves their numbers to it.

    Directly under one of the lab's headings, they are its subsections, and the title is a bold line. Elsewhere the
    title has the level of the placeholder's own style, or else that of the lab's next heading. Our numbers stay only
    if the spec has a `typed_place`, such as Appendix C, and the template does not count its headings.
    Tells whether they stay.
    """
    paragraphs = [each for each in placeholder.getroottree().iter(qn("w:p")) if plain_text(each)]
    index = paragraphs.index(placeholder)
    above = styles.level_of(paragraphs[index - 1]) if index and not styles.level_of(placeholder) else 0
    top = above or next(filter(None, map(styles.level_of, paragraphs[index:])), 1)
    keeps_numbers = bool(typed_place) and not styles.heading(min(top + 1, len(HEADINGS)), body_style)[1]
    for heading in list(report.iter(*HEADINGS)):
        depth = HEADINGS.index(heading.tag)
        level = min(top + depth, len(HEADINGS))
        if above and not depth:
            heading.tag, heading.attrib["class"] = "p", "title"
        else:
            heading.tag = f"h{level}"
        first = heading[0] if len(heading) and not (heading.text or "").strip() else None
        is_wanted = keeps_numbers and not styles.heading(level, body_style)[1]
        if first is not None and (has_class(first, "value") or first.text == typed_place) and not is_wanted:
            heading.text = first.tail
            heading.remove(first)
    return keeps_numbers


def _width_at(paragraph: Element) -> Length:
    """Gives the width of the text. A section's settings stand at its end."""
    ends = etree._Element.xpath(paragraph, "(.//*|following::*)[local-name()='sectPr']")
    assert isinstance(ends, list)
    section = next((each for each in ends if isinstance(each, etree._Element)), None)
    margins = sum(number(section, "pgMar", side, Inches(1).twips) for side in ("left", "right"))
    width = number(section, "pgSz", "w", Inches(8.5).twips) - margins - number(section, "pgMar", "gutter")
    columns = max(number(section, "cols", "num"), 1)
    width = (width - (columns - 1) * number(section, "cols", "space", Inches(0.5).twips)) // columns
    return max(Twips(width), _LEAST_WIDTH)


def _put_in_place(blocks: list[Element], placeholder: Element, bookmarks: fields.Bookmarks) -> None:
    """Moves the section before the placeholder's paragraph. That stays, unseen, as it may end a page or a section."""
    release_controls(placeholder)
    for control in placeholder.iterancestors(qn("w:sdt")):
        for only_text in control.findall(f"{qn('w:sdtPr')}/{qn('w:text')}"):
            only_text.getparent().remove(only_text)  # type: ignore[union-attr]
    if blocks[0].tag != qn("w:p"):
        blocks.insert(0, xml("w:p"))
    if _take_page_break(placeholder):
        blocks[0].get_or_add_pPr().pageBreakBefore_val = True  # type: ignore[attr-defined]
    for control in placeholder.findall(qn("w:sdt")):
        placeholder.remove(control)
    for text in texts_of(placeholder):
        text.text = ""
    _, start, end = bookmarks.new(SECTION_BOOKMARK, is_numbered=False)
    _start_bookmark(blocks[0], start)
    for block in blocks:
        placeholder.addprevious(block)
    space = xml("w:r", xml("w:rPr", xml("w:sz", val=2)), xml("w:t", text=" "))
    small = xml("w:pPr", xml("w:spacing", before=0, after=0), xml("w:rPr", xml("w:sz", val=2)))
    for settings in placeholder.findall(qn("w:pPr")):
        small.extend(settings.findall(qn("w:sectPr")))
        placeholder.remove(settings)
    placeholder[:0] = [small, space, end]


def _start_bookmark(paragraph: Element, start: Element) -> None:
    """Starts a bookmark before a paragraph's last character, which is enough for `diff` to take in the paragraph.

    When it saves, LibreOffice 7.4 breaks a bookmark that starts or ends at the very start of a paragraph.
    """
    paragraph.append(start)
    last = start.getprevious()
    if last is not None and (words := last.findtext(qn("w:t"))):
        paragraph.append(rest := deepcopy(last))
        last[-1].text, rest[-1].text = words[:-1], words[-1]


def _take_page_break(placeholder: Element) -> bool:
    """Tells whether the placeholder starts a page. A break that was typed before it is removed."""
    for each in placeholder.iter(qn("w:br"), qn("w:t")):
        if (each.text or "").strip():
            break
        if each.get(qn("w:type")) == "page":
            each.getparent().remove(each)  # type: ignore[union-attr]
            return True
    return bool(placeholder.pPr is not None and placeholder.pPr.pageBreakBefore_val)  # type: ignore[attr-defined]
