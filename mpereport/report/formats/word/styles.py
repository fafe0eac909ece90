"""The page and the styles. Pasted into a longer report, headings and captions take on that report's look."""

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml.ns import qn
from docx.shared import Inches, Length, Mm, Pt, RGBColor

ACCENT = "174A7C"

_FONT = "Arial"
_PAPER = {"letter": (Inches(8.5), Inches(11)), "a4": (Mm(210), Mm(297))}
_MARGIN = Mm(18)
# Size, space before and space after, in points.
_STYLES = {
    "Normal": (9.5, 0, 4),
    "Heading 1": (18, 0, 6),
    "Heading 2": (12, 10, 3),
    "Heading 3": (10.5, 8, 3),
    "Caption": (8.5, 4, 2),
    "List Bullet": (9.5, 0, 2),
    "Quote": (9.5, 0, 4),
    "Header": (8, 0, 0),
    "Footer": (8, 0, 0),
    "Table Head": (7, 1, 1),
    "Table Text": (8, 1, 1),
    "Table Text Small": (7, 1, 1),
    "Table Note": (8, 2, 2),
    "Equation": (9.5, 2, 2),
}


def set_up(document: Document, paper: str) -> Length:
    """Returns the width of the text."""
    section = document.sections[0]
    width, section.page_height = _PAPER.get(paper, _PAPER["letter"])
    section.page_width = width
    section.left_margin = section.right_margin = _MARGIN
    section.top_margin, section.bottom_margin = Mm(25), Mm(20)
    section.header_distance = section.footer_distance = Mm(9)
    for name, (size, before, after) in _STYLES.items():
        _define(document, name, size, before, after)
    document.styles["Quote"].paragraph_format.left_indent = Mm(5)
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")  # else Word opens it in compatibility mode
    return Length(width - 2 * _MARGIN)


def _define(document: Document, name: str, size: float, before: float, after: float) -> None:
    styles = document.styles
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    for theme_font in list(style.element.iter(qn("w:rFonts"))):
        theme_font.getparent().remove(theme_font)
    style.font.name, style.font.size, style.font.italic = _FONT, Pt(size), False
    style.font.color.rgb = RGBColor.from_string(ACCENT if name.startswith("Heading") else "000000")
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
