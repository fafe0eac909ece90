"""A cell of Word or Excel is read as the program shows it. What cannot be read is marked, and never flattened."""

import io
import zipfile

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from openpyxl.formatting.rule import CellIsRule, FormulaRule, Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

import mpereport
from mpereport.spec.files import LoadContext
from mpereport.tables.formats import sheets_of
from mpereport.tables.settings import Settings
from tests.support import refusal
from tests.tables.samples import HEAD, ROWS, repacked, workbook

NAMESPACES = (
    nsdecls("w", "m") + ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:x="urn:new"'
)


def run(text, font=""):
    return f'<w:r><w:rPr>{font}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(text):
    return f"<w:p>{text if text.startswith('<') else run(text)}</w:p>"


def cell(content, settings=""):
    blocks = content if content.startswith(("<w:p>", "<w:tbl>")) else paragraph(content)
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{blocks}</w:tc>"


def row(*cells, settings=""):
    content = "".join(each if each.startswith("<w:tc>") else cell(each) for each in cells)
    return f"<w:tr><w:trPr>{settings}</w:trPr>{content}</w:tr>"


def word_table(*rows):
    return f"<w:tbl>{''.join(rows)}</w:tbl>"


def field(code, result=None, form=""):
    def mark(kind, content=""):
        return f'<w:r><w:fldChar w:fldCharType="{kind}">{content}</w:fldChar></w:r>'

    shown = "" if result is None else mark("separate") + run(result)
    start = mark("begin", form and f"<w:ffData>{form}</w:ffData>")
    return f"{start}<w:r><w:instrText> {code} </w:instrText></w:r>{shown}{mark('end')}"


def text_box(content):
    box = f"<w:txbxContent>{content}</w:txbxContent>"
    return (
        f'<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>{box}</w:drawing></mc:Choice>'
        f"<mc:Fallback><w:pict>{box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


def document(*blocks, change=lambda name, content: (name, content)):
    made = docx.Document()
    made.element.body[:0] = parse_xml(f"<w:body {NAMESPACES}>{''.join(blocks)}</w:body>")
    made.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(changed := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(*change(name, source.read(name)))
    return changed.getvalue()


@pytest.fixture
def sheets(tmp_path):
    def read(content, name="report.docx"):
        if isinstance(content, bytes):
            (tmp_path / name).write_bytes(content)
        else:
            content.save(tmp_path / (name := "powers.xlsx"))
        return sheets_of(tmp_path / name, LoadContext(), Settings())

    return read


def texts(sheet):
    grid = sheet.grid
    return [list(row.texts.values()) for row in grid]


ENTRIES = '<w:listEntry w:val="0"/><w:listEntry w:val="1.5"/><w:listEntry w:val="2"/>'
POWER_OF_TEN = "<m:sSup><m:e><m:r><m:t>10</m:t></m:r></m:e><m:sup><m:r><m:t>3</m:t></m:r></m:sup></m:sSup>"


@pytest.mark.parametrize(
    ("markup", "shown"),
    [
        (field("FORMDROPDOWN", form=f'<w:ddList><w:result w:val="2"/>{ENTRIES}</w:ddList>'), "2"),
        (field("FORMDROPDOWN", "", form=f'<w:ddList><w:default w:val="1"/>{ENTRIES}</w:ddList>'), "1.5"),
        (field("FORMCHECKBOX", form="<w:checkBox><w:checked/></w:checkBox>"), "☒"),
        (field("FORMCHECKBOX", form='<w:checkBox><w:default w:val="0"/></w:checkBox>'), "☐"),
        (field("FORMTEXT", "9", "<w:textInput/>"), "9"),
        (field("=SUM(LEFT)", "23"), "23"),
        (field('XE "gain"') + run("6"), "6"),
        (f'<w:fldSimple w:instr="REF gain">{run("6")}</w:fldSimple>', "6"),
        ("<m:oMath><m:r><m:t>−</m:t></m:r><m:r><m:t>3</m:t></m:r></m:oMath>", "−3"),
        (run("5 ") + run("m", '<w:rFonts w:ascii="Symbol"/>') + run("W"), "5 µW"),
        (run("20") + '<w:r><w:sym w:font="Symbol" w:char="00B1"/></w:r>' + run("2"), "20±2"),
        (f"<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run('2')}</w:p>{paragraph('7')}", "27"),
        (f"<w:moveFrom>{run('1')}</w:moveFrom><w:moveTo>{run('4')}</w:moveTo>", "4"),
        (run("6") + '<w:r><w:footnoteReference w:id="1"/></w:r>', "6"),
    ],
)
def test_word_shows_this_text(sheets, markup, shown):
    found = sheets(document(word_table(row(markup))))[0].grid.rows[1][1]
    assert (found.text, found.error, found.number_error) == (shown, "", "")


@pytest.mark.parametrize(
    ("markup", "words"),
    [
        (f"<m:oMath>{POWER_OF_TEN}</m:oMath>", "an equation"),
        (field(r"EQ \f(1,2)"), "a field with no saved result"),
        ('<w:fldSimple w:instr="REF gain"/>', "a field with no saved result"),
        (run("2") + "<w:r><x:somethingNew/></w:r>", "an object"),
        ("<w:r><w:object/></w:r>", "an object"),
        (run("2") + text_box(paragraph("7")), "a text box"),
        ('<w:r><w:sym w:font="Webdings" w:char="F02D"/></w:r>' + run("3"), "cannot be read"),
        ('<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>' + run("3"), "bullet"),
        (run("10", '<w:color w:val="FFFFFF"/>'), "colour of its background"),
        (word_table(row("3")), "a table"),
    ],
)
def test_what_word_shows_in_another_way_is_refused(table, markup, words):
    content = document(
        word_table(row("Frequency (MHz)", "Conducted power (dBm)", "Gain (dBi)"), row("915", "9", markup))
    )
    message = refusal(table(content, "report.docx", transmitters="report.docx#1"))
    assert "Table 1!C2" in message
    assert words in message


def test_deleted_rows_and_cells_are_left_out(sheets):
    deleted = "<w:del><w:r><w:delText>33</w:delText></w:r></w:del>"
    rows = [
        row("A", "20"),
        row("B", cell("10", '<w:vMerge w:val="restart"/>'), settings="<w:del/>"),
        row("C", cell("", "<w:vMerge/>")),
        row(deleted, deleted),
        row("D", cell("5", "<w:cellDel/>")),
    ]
    (sheet,) = sheets(document(word_table(*rows)))
    assert texts(sheet) == [["A", "20"], ["C"], ["D"]]
    assert "deleted with tracked changes" in sheet.grid.warnings[0].cause


def test_text_under_a_merge_in_word_is_not_read(sheets):
    first = row(
        cell("1", '<w:vMerge w:val="restart"/>'), cell("2", '<w:hMerge w:val="restart"/>'), cell("8", "<w:hMerge/>")
    )
    (sheet,) = sheets(document(word_table(first, row(cell("9", "<w:vMerge/>"), "3", "4"))))
    assert texts(sheet) == [["1", "2", "2"], ["1", "3", "4"]]


def test_tables_keep_their_numbers_and_get_their_captions(sheets):
    layout = word_table(row(paragraph("Inside") + word_table(row("a")) + paragraph("")))
    boxed = paragraph(text_box(word_table(row("b"))))
    found = sheets(
        document(paragraph("Powers"), paragraph(""), layout, boxed, paragraph("Gains"), word_table(row("c")))
    )
    assert [(each.name, each.caption) for each in found] == [
        ("1", "Powers"),
        ("1.1", "Inside"),
        ("2", ""),
        ("4", "Gains"),
    ]
    assert [texts(each) for each in found[1:]] == [[["a"]], [["b"]], [["c"]]]


def with_a_null_relationship(name, content):
    null = b'<Relationship Id="rId99" Type="urn:x/header" Target="NULL"/></Relationships>'
    return name, content.replace(b"</Relationships>", null)


def as_word_online(name, content):
    return name.replace("document.xml", "document2.xml"), content.replace(b"word/document.xml", b"/word/document2.xml")


def as_strict(name, content):
    usual, strict = b"schemas.openxmlformats.org/wordprocessingml/2006/", b"purl.oclc.org/ooxml/wordprocessingml/"
    return name, content.replace(usual, strict)


@pytest.mark.parametrize("change", [with_a_null_relationship, as_word_online, as_strict])
@pytest.mark.parametrize("name", ["report.docx", "report.docm", "report.dotx"])
def test_a_document_that_word_opens_is_read(sheets, change, name):
    assert texts(sheets(document(word_table(row("A", "20")), change=change), name)[0]) == [["A", "20"]]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (field("FORMTEXT", "3"), field("FORMTEXT", "9")),
        ('<w:r><w:sym w:font="Symbol" w:char="F02D"/></w:r>' + run("3"), run("3")),
        (text_box(paragraph("3")), text_box(paragraph("9"))),
    ],
)
def test_diff_reads_word_in_the_same_way(tmp_path, old, new):
    for name, markup in (("old.docx", old), ("new.docx", new)):
        (tmp_path / name).write_bytes(document(word_table(row("The gain of the antenna", markup))))
    (change,) = mpereport.diff(tmp_path / "old.docx", tmp_path / "new.docx").changes
    assert change.old.count("3") == 1


def test_diff_says_what_it_cannot_read(tmp_path):
    (path := tmp_path / "old.docx").write_bytes(document(paragraph(run("The gain is ") + "<w:r><w:object/></w:r>")))
    assert any("cannot be read" in note for note in mpereport.diff(path, path).notes)


def formatted(value, number_format="General"):
    book = workbook([value])
    book.active["A1"].number_format = number_format
    return book


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (2, "0.0 W", "2 W"),
        (2, r"0.0\ \k\W", "2 kW"),
        (2, "0.0 [$W-409]", "2 W"),
        (2, 'General" W"', "2 W"),
        (-2, '0" dBi";-0" dBd"', "-2 dBd"),
        (1.5, '"±"0.0', "±1.5"),
        (3, "+0.0;-0.0", "3"),
        (0.002, "0.00E+00", "0.002"),
        (0.25, "# ?/?", "25 %"),
        (20, "@", "20"),
        ("2", '@" W"', "2 W"),
    ],
)
def test_excel_shows_this_text(sheets, value, number_format, shown):
    found = sheets(formatted(value, number_format))[0].grid.rows[1][1]
    assert (found.text, found.error, found.number_error) == (shown, "", "")


@pytest.mark.parametrize(
    ("value", "number_format"),
    [(10, '"n/a"'), (10, "[White]0"), (10, '00"-"00'), (2000, '[>999]0," W";0" mW"'), ("10", ";;;"), (1, '"1"0')],
)
def test_a_format_that_shows_something_else_is_marked(sheets, value, number_format):
    assert "shows something else" in sheets(formatted(value, number_format))[0].grid.rows[1][1].number_error


WHITE = Font(color="FFFFFF")
IN_WATTS = DifferentialStyle(numFmt=NumberFormat(170, '0" W"'))


@pytest.mark.parametrize(
    ("rule", "is_marked"),
    [
        (FormulaRule(["B1=1"], font=WHITE), True),
        (FormulaRule(["B1=1"], font=Font(strike=True)), True),
        (Rule("expression", formula=["B1=1"], dxf=IN_WATTS), True),
        (CellIsRule("greaterThan", ["5"], font=WHITE), True),
        (CellIsRule("equal", ["0"], font=WHITE), False),
        (FormulaRule(["B1=1"], font=WHITE, fill=PatternFill(bgColor="C00000")), False),
    ],
)
def test_a_conditional_format_that_may_hide_a_value_is_marked(sheets, rule, is_marked):
    book = workbook([10, 10])
    book.active.conditional_formatting.add("A1:A9", rule)
    cells = sheets(book)[0].grid.rows[1]
    assert (bool(cells[1].number_error), cells[2].number_error) == (is_marked, "")


def test_white_text_is_marked_unless_it_repeats_the_value_above(sheets):
    book = workbook([2], [2], [10])
    book.active["A2"].font = book.active["A3"].font = WHITE
    assert [bool(cells[1].number_error) for cells in sheets(book)[0].grid.rows.values()] == [False, False, True]


def test_a_value_under_a_merge_is_not_read(sheets):
    merge = b'</sheetData><mergeCells><mergeCell ref="B1:B2"/></mergeCells>'
    saved = repacked(workbook(["A"], ["B", 10]), lambda xml: xml.replace(b"</sheetData>", merge))
    assert texts(sheets(saved, "merged.xlsx")[0]) == [["A"], ["B"]]


@pytest.mark.parametrize(
    ("old", "new"), [(b'<family val="2"', b'<family val="34"'), (b'fontId="0"', b'fontId="77"'), (b"<b", b"<odd/><b")]
)
def test_a_workbook_with_an_odd_style_is_read(sheets, old, new):
    saved = repacked(workbook(HEAD, *ROWS), lambda xml: xml.replace(old, new), "styles")
    assert texts(sheets(saved, "odd.xlsx")[0])[2] == ["GPRS", "824.2", "32", "1", "-0.5", "25%"]
