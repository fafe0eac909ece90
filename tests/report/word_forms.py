"""Makes Word forms as labs have them. `python -m tests.report.word_forms` writes the example form again."""

import io
import zipfile
from xml.sax.saxutils import escape

from tests.support import EXAMPLES

EXAMPLE_FORM = EXAMPLES / "lab/example-form.docx"

_OOXML = "http://schemas.openxmlformats.org"
_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_NAMESPACES = (
    f'xmlns:w="{_OOXML}/wordprocessingml/2006/main" xmlns:r="{_OOXML}/officeDocument/2006/relationships" '
    'xmlns:v="urn:schemas-microsoft-com:vml"'
)
A4, LANDSCAPE, LETTER = (
    'w:w="11906" w:h="16838"',
    'w:w="16838" w:h="11906" w:orient="landscape"',
    'w:w="12240" w:h="15840"',
)
PAGE_BREAK = '<w:r><w:br w:type="page"/></w:r>'


def run(text, font=""):
    return f'<w:r><w:rPr>{font}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def p(*pieces, style=None, layout=""):
    """A piece is markup, or else the text of a run."""
    runs = "".join(piece if piece.startswith("<w:") else run(piece) for piece in pieces)
    return f"<w:p><w:pPr>{f'<w:pStyle w:val={style!r}/>' if style else ''}{layout}</w:pPr>{runs}</w:p>"


def field(code, result):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{each}"/></w:r>' for each in ("begin", "separate", "end"))
    return f'{begin}<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>{separate}{run(result)}{end}'


def bookmark(name, content, number=1):
    return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'


def control(content, settings=""):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def text_box(content):
    shape = f'<v:rect style="width:300pt;height:40pt"><v:textbox><w:txbxContent>{content}</w:txbxContent></v:textbox>'
    return f"<w:r><w:pict>{shape}</v:rect></w:pict></w:r>"


def table(rows, widths, style=None, has_head=True):
    settings = f'<w:tblStyle w:val="{style}"/>' if style else ""
    settings += f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLook w:val="{"0420" if has_head else "0400"}"/>'
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    cell = '<w:tc><w:tcPr><w:tcW w:w="{}" w:type="dxa"/></w:tcPr>{}</w:tc>'
    body = "".join(f"<w:tr>{''.join(map(cell.format, widths, map(p, row)))}</w:tr>" for row in rows)
    return f"<w:tbl><w:tblPr>{settings}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"


def section(size=A4, margin=1134):
    parts = '<w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/>'
    margins = f'w:top="1418" w:right="{margin}" w:bottom="1247" w:left="{margin}" w:header="624" w:footer="624"'
    return f'<w:sectPr>{parts}<w:pgSz {size}/><w:pgMar {margins} w:gutter="0"/></w:sectPr>'


def style(style_id, name, layout="", font="", base=None):
    default = "" if base else ' w:default="1"'
    based = f'<w:basedOn w:val="{base}"/>' if base else ""
    return (
        f'<w:style w:type="paragraph"{default} w:styleId="{style_id}"><w:name w:val="{name}"/>{based}<w:qFormat/>'
        f"<w:pPr>{layout}</w:pPr><w:rPr>{font}</w:rPr></w:style>"
    )


def font(size, family="", colour="", bold=False):
    markup = f'<w:rFonts w:ascii="{family}" w:hAnsi="{family}"/>' if family else ""
    markup += "<w:b/>" * bold + (f'<w:color w:val="{colour}"/>' if colour else "")
    return f'{markup}<w:sz w:val="{round(2 * size)}"/>'


def listed(level):
    return f'<w:numPr><w:ilvl w:val="{level - 1}"/><w:numId w:val="1"/></w:numPr>'


def heading_style(style_id, name, level, base, colour, is_numbered=True):
    layout = f'<w:keepNext/>{listed(level) * is_numbered}<w:spacing w:before="{320 - 60 * level}" w:after="80"/>'
    layout += f'<w:outlineLvl w:val="{level - 1}"/>'
    return style(style_id, name, layout, font(16 - 2 * level, colour=colour, bold=True), base)


def table_style(style_id, name, line, fill, head_colour="000000"):
    edges = ("top", "left", "bottom", "right", "insideH", "insideV")
    lines = "".join(f'<w:{edge} w:val="single" w:sz="4" w:space="0" w:color="{line}"/>' for edge in edges)
    margins = '<w:tblCellMar><w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar>'
    return (
        f'<w:style w:type="table" w:customStyle="1" w:styleId="{style_id}"><w:name w:val="{name}"/>'
        f'<w:tblPr><w:tblBorders>{lines}</w:tblBorders>{margins}</w:tblPr><w:tblStylePr w:type="firstRow">'
        f'<w:rPr><w:b/><w:color w:val="{head_colour}"/></w:rPr>'
        f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{fill}"/></w:tcPr></w:tblStylePr></w:style>'
    )


def numbering(*labels, linked=()):
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        + (f'<w:pStyle w:val="{linked[level]}"/>' if level < len(linked) else "")
        + f'<w:lvlText w:val="{label}"/><w:pPr><w:ind w:left="680" w:hanging="680"/></w:pPr></w:lvl>'
        for level, label in enumerate(labels)
    )
    scheme = f'<w:abstractNum w:abstractNumId="0"><w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>'
    return f'{scheme}<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'


def form(body, styles=None, lists=None, header="", footer="", kind="document", page=None, footnotes=None, title=""):
    """Gives a file with only the parts that it needs. `kind` is "template" for a .dotx."""
    word_15 = (
        '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    )
    parts = {
        "styles": ("styles", styles or style("Normal", "Normal", font=font(10))),
        "settings": ("settings", f"<w:compat>{word_15}</w:compat>"),
        "fontTable": ("fonts", '<w:font w:name="Arial"/>'),
        "numbering": ("numbering", lists),
        "header": ("hdr", header or p()),
        "footer": ("ftr", footer or p()),
        "footnotes": ("footnotes", footnotes and f'<w:footnote w:id="1">{footnotes}</w:footnote>'),
    }
    parts = {name: part for name, part in parts.items() if part[1]}
    link = f'<Relationship Id="{{}}" Type="{_OOXML}/{{}}" Target="{{}}.xml"/>'.format
    links = f'<Relationships xmlns="{_OOXML}/package/2006/relationships">{{}}</Relationships>'.format
    override = '<Override PartName="/{}.xml" ContentType="{}+xml"/>'.format
    types = [override(f"word/{name}", f"{_TYPE}.{name}") for name in parts]
    types += [override("word/document", f"{_TYPE}.{kind}.main")]
    types += [override("word/theme", "application/vnd.openxmlformats-officedocument.theme")]
    types += [override("docProps/core", "application/vnd.openxmlformats-package.core-properties")]
    files = {
        "[Content_Types].xml": f'<Types xmlns="{_OOXML}/package/2006/content-types"><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{"".join(types)}</Types>',
        "_rels/.rels": links(
            link("main", "officeDocument/2006/relationships/officeDocument", "word/document")
            + link("core", "package/2006/relationships/metadata/core-properties", "docProps/core")
        ),
        "docProps/core.xml": f'<cp:coreProperties xmlns:cp="{_OOXML}/package/2006/metadata/core-properties" '
        f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{title}</dc:title></cp:coreProperties>',
        "word/_rels/document.xml.rels": links(
            "".join(link(name, f"officeDocument/2006/relationships/{name}", name) for name in (*parts, "theme"))
        ),
        "word/theme.xml": theme(),
        "word/document.xml": f"<w:document {_NAMESPACES}><w:body>{body}{page or section()}</w:body></w:document>",
        **{f"word/{name}.xml": f"<w:{tag} {_NAMESPACES}>{xml}</w:{tag}>" for name, (tag, xml) in parts.items()},
    }
    return zipped({name: f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}' for name, xml in files.items()})


def theme():
    colours = ("dk1", "lt1", "dk2", "lt2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
    scheme = "".join(
        f'<a:{each}><a:srgbClr val="{"FFFFFF" if "lt" in each else "000000"}"/></a:{each}>' for each in colours
    )
    faces = '<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>'
    lists = {"fill": "<a:noFill/>", "ln": "<a:ln/>", "effect": "<a:effectStyle><a:effectLst/></a:effectStyle>"}
    lists["bgFill"] = lists["fill"]
    looks = "".join(f"<a:{name}StyleLst>{3 * item}</a:{name}StyleLst>" for name, item in lists.items())
    return (
        f'<a:theme xmlns:a="{_OOXML}/drawingml/2006/main" name="Plain"><a:themeElements>'
        f'<a:clrScheme name="Plain">{scheme}</a:clrScheme><a:fontScheme name="Plain"><a:majorFont>{faces}</a:majorFont>'
        f'<a:minorFont>{faces}</a:minorFont></a:fontScheme><a:fmtScheme name="Plain">{looks}</a:fmtScheme>'
        "</a:themeElements></a:theme>"
    )


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, file in files.items():
            archive.writestr(zipfile.ZipInfo(name), file, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def example_form():
    """A4, with a cover, a list of contents, numbered headings and a last page. The section has the signatures."""
    green, headings = "1E5C48", ("Heading1", "Heading2", "Heading3")
    right = '<w:tabs><w:tab w:val="right" w:pos="9638"/></w:tabs>'
    rule = f'<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="4" w:color="{green}"/></w:pBdr>'
    styles = [
        style("Normal", "Normal", '<w:spacing w:before="40" w:after="60"/>', font(10, "Arial")),
        style("Title", "Title", '<w:spacing w:before="2200" w:after="400"/>', font(26, "", green, True), "Normal"),
        style("Subtitle", "Subtitle", '<w:spacing w:before="600" w:after="120"/>', font(14, "", green, True), "Normal"),
        style("Caption", "caption", '<w:keepNext/><w:spacing w:before="140"/>', font(9, "", green, True), "Normal"),
        style("Header", "header", rule + right, font(8.5), "Normal"),
        style("Footer", "footer", right, font(8), "Normal"),
        *(heading_style(each, f"heading {level}", level, "Normal", green) for level, each in enumerate(headings, 1)),
        table_style("LabTable", "Lab Table", "9DB8AE", "DCEBE5"),
    ]
    identity = [
        ("Report number", '{{ report.number or "–" }}'),
        ("Project", '{{ fields.project | default("–") }}'),
        ("Applicant", '{{ device.applicant or "–" }}'),
        ("Model", '{{ device.model or "–" }}'),
        ("FCC ID", '{{ device.fcc_id or "–" }}'),
        ("Date of issue", '{{ report.date or "–" }}'),
        ("Result", "{{ verdict }}"),
    ]
    tab = "<w:r><w:tab/></w:r>"
    body = [
        p("RF Exposure Test Report", style="Title"),
        table(identity, (2800, 6838), "LabTable", has_head=False),
        p("Contents", style="Subtitle", layout="<w:pageBreakBefore/>"),
        p(field(r'TOC \o "1-2" \h \z', "The headings are listed here.")),
        p("Scope", style="Heading1"),
        p("Example Test Lab is made up, and so is this form. Replace its pages with your own."),
        p("{{ section }}", layout="<w:pageBreakBefore/>"),
        p("Distribution", style="Heading1"),
        p("Table ", field(r"SEQ Table \* ARABIC", "1"), ". Copies of this report", style="Caption"),
        table([("Recipient", "Copies"), ("The applicant", "1"), ("The lab's archive", "1")], (6000, 3638), "LabTable"),
        p("End of the report", layout='<w:spacing w:before="240"/><w:jc w:val="center"/>'),
    ]
    pages = ("Page ", field("PAGE", "1"), " of ", field("NUMPAGES", "1"))
    return form(
        "".join(body),
        "".join(styles),
        numbering("%1", "%1.%2", "%1.%2.%3", linked=headings),
        header=p(run("Example Test Lab", font(11, "", green, True)), tab, '{{ report.number or "" }}', style="Header"),
        footer=p("Form EX-01, issue 1. Reproduce this report in full only.", tab, *pages, style="Footer"),
    )


def landscape_form():
    """A .dotx on letter paper. The section is on landscape pages, under a heading. Most styles are latent."""
    styles = style("Normal", "Normal", '<w:spacing w:after="120"/>', font(11, "Times New Roman"))
    styles += heading_style("Heading1", "heading 1", 1, "Normal", "000000", is_numbered=False)
    body = [
        p(text_box(p("Report on {{ device.model }}"))),
        p("General", style="Heading1", layout=listed(1)),
        p(control(run("{{ verdict }}"), "<w:showingPlcHdr/><w:text/>")),
        p(layout=section(LETTER, 1440)),
        p("RF exposure", style="Heading1", layout=listed(1)),
        p("{", "{ sec", run("tion }}", "<w:b/>"), layout=section(LANDSCAPE)),
        p("For the manual", style="Heading1", layout=listed(1)),
        p("{{ statement }}"),
    ]
    lists = numbering("%1.", "%1.%2.", "%1.%2.%3.")
    return form("".join(body), styles, lists, p("{{ device.model }}"), kind="template", page=section(LETTER, 1440))


def german_form():
    """Wide margins, styles with German names, and captions that are numbered by chapter."""
    headings = ("berschrift1", "berschrift2", "berschrift3")
    styles = [
        style("Standard", "Normal", font=font(10, "Arial")),
        style("Textkrper", "Textkörper", '<w:spacing w:after="120"/><w:jc w:val="both"/>', base="Standard"),
        style("Beschriftung", "Beschriftung", '<w:spacing w:before="120" w:after="60"/>', "<w:i/>", "Standard"),
        *(heading_style(each, f"Überschrift {n}", n, "Standard", "8A1C1C") for n, each in enumerate(headings, 1)),
        table_style("Prftabelle", "Prüftabelle", "8A1C1C", "8A1C1C", "FFFFFF"),
    ]

    def label(chapter):
        return run("Tabelle ") + field(r"STYLEREF 1 \s", chapter) + run("-") + field(r"SEQ Tabelle \* ARABIC \s 1", "1")

    body = [
        p(field(r'TOC \h \z \c "Tabelle"', "Tabelle 1-1")),
        p("Prüfling", style="berschrift1"),
        p("Die Messgeräte nennt ", field(r"REF _Ref1 \h", "Tabelle 2-1"), ".", style="Textkrper"),
        p(label("1"), ": Angaben", style="Beschriftung"),
        table(
            [("Modell", "Hersteller"), ("{{ device.model }}", "{{ device.applicant or „keiner“ }}")],
            (4000, 4504),
            "Prftabelle",
        ),
        control(p(PAGE_BREAK, "{{ section }}", style="Textkrper")),
        p("Messgeräte", style="berschrift1"),
        p(bookmark("_Ref1", label("2")), ": Geräte", style="Beschriftung"),
        table([("Gerät", "Nummer"), ("Keines", "0")], (4000, 4504), "Prftabelle"),
        p(),
    ]
    lists = numbering("%1", "%1.%2", "%1.%2.%3", linked=headings)
    return form("".join(body), "".join(styles), lists, footer=p("Seite ", field("PAGE", "1")), page=section(A4, 1701))


if __name__ == "__main__":
    EXAMPLE_FORM.write_bytes(example_form())
