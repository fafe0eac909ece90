"""Word's XML, for what python-docx has no words for."""

from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement

from mpereport.report.content import Element


def xml(tag: str, *children: Element, text: str | None = None, **attributes: object) -> Element:
    """Attributes are in the tag's own namespace: xml("w:jc", val="right")."""
    element = OxmlElement(tag)
    for name, value in attributes.items():
        element.set(qn(f"{tag.partition(':')[0]}:{name}"), str(value))
    if text is not None:
        element.text = text
        element.set(qn("xml:space"), "preserve")
    element.extend(children)
    return element
