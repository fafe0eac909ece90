"""The tables of a PDF are read cell for cell, or are refused."""

import io
import shutil
import subprocess

import docx
import pypdf
import pytest
from PIL import Image
from pypdf.annotations import FreeText

from mpereport.diagnostics import InputError
from mpereport.spec.files import LoadContext
from mpereport.tables.formats import sheets_of
from mpereport.tables.settings import Settings
from tests.compare.other_programs import converted, draw, needs_libreoffice, typed, written

HEAD = ["Mode", "Frequency", "Power", "Gain"]
ROWS = [["A", "2412", "20.5", "-1"], ["B", "2437", "21.5", "2"], ["C", "2462", "33", "3"]]


def line(x0, y0, x1, y1):
    return f"0 G 0.5 w {x0} {y0} m {x1} {y1} l S "


def words(rows, top=600):
    cells = ((x, y, text) for y, row in enumerate(rows) for x, text in enumerate(row) if text)
    return "".join(typed(text, 105 + 100 * x, top - 14 - 20 * y) for x, y, text in cells)


def ruled(rows, top=600, is_open=False):
    """Draws cells of 100 by 20 points, from x = 100. An open table has no outline."""
    right, bottom = 100 + 100 * len(rows[0]), top - 20 * len(rows)
    ys, xs = range(bottom, top + 1, 20), range(100, right + 1, 100)
    ys, xs = (ys[1:-1], xs[1:-1]) if is_open else (ys, xs)
    return words(rows, top) + "".join([*(line(100, y, right, y) for y in ys), *(line(x, bottom, x, top) for x in xs)])


def pdf_of(*pages):
    writer = pypdf.PdfWriter()
    for instructions in pages:
        draw(writer.add_blank_page(612, 792), instructions)
    return writer


@pytest.fixture
def sheets(tmp_path):
    def read(pdf):
        (tmp_path / "exhibit.pdf").write_bytes(pdf if isinstance(pdf, bytes) else written(pdf))
        return sheets_of(tmp_path / "exhibit.pdf", LoadContext(), Settings())

    return read


def texts(sheet):
    grid = sheet.grid
    assert not [cell for row in grid.rows.values() for cell in row.values() if cell.error or cell.number_error]
    return [[" ".join(text.split()) for text in row.texts.values()] for row in grid]


@pytest.mark.parametrize("is_open", [False, True])
def test_a_table_has_its_number_page_and_caption(sheets, is_open):
    shading = "0.8 g 102 584 60 12 re f "
    page = typed("Table 7: Powers", 100, 610) + shading + ruled([HEAD, *ROWS], is_open=is_open)
    _, sheet = sheets(pdf_of(ruled([["Model", "X"], ["Maker", "Y"]]), page))
    assert (sheet.name, sheet.noun, sheet.pages, sheet.caption) == ("2", "table", (2,), "Table 7: Powers")
    assert texts(sheet) == sheet.start == [HEAD, *ROWS]


@pytest.mark.parametrize("repeated", [[], [HEAD]])
def test_a_table_is_joined_over_pages_between_running_headers(sheets, repeated):
    def margins(page):
        return ruled([["Example Lab", f"Page {page} of 2"]], 770) + typed(f"Report 26-001 - {page}/2", 100, 30)

    (sheet,) = sheets(pdf_of(margins(1) + ruled([HEAD, ROWS[0]], 120), margins(2) + ruled(repeated + ROWS[1:], 720)))
    assert (texts(sheet), sheet.pages) == ([HEAD, *ROWS], (1, 2))
    assert [sheet.grid.place(row, 3).cell for row in (2, 4)] == ["Page 1, table 1!C2", "Page 2, table 1!C4"]


@pytest.mark.parametrize(
    "second",
    [
        typed("Antenna 2", 100, 730) + ruled([HEAD, *ROWS], 720),
        ruled([["Band", "Channel", "Limit", "Margin"], *ROWS], 720),
        ruled([row[:3] for row in ROWS], 720),
    ],
)
def test_another_table_is_not_joined(sheets, second):
    assert len(sheets(pdf_of(typed("Antenna 1", 100, 730) + ruled([HEAD, *ROWS], 720), second))) == 2


@pytest.mark.parametrize(
    ("addition", "cause"),
    [
        (line(304, 569, 325, 569), "a line through"),
        ("1 g 303 563 40 14 re f ", "covered"),
        (typed("18.0", 305, 566), "printed over"),
        (typed("overflow", 380, 566), "a line through"),
        (line(340, 569, 345, 569), "minus sign"),
    ],
)
def test_a_cell_that_shows_something_else_is_marked(sheets, addition, cause):
    (sheet,) = sheets(pdf_of(ruled([HEAD, *ROWS]) + addition))
    assert cause in sheet.grid.rows[2][3].number_error


def test_a_comment_over_a_cell_is_marked(sheets):
    pdf = pdf_of(ruled([HEAD, *ROWS]))
    pdf.add_annotation(0, FreeText(text="30", rect=(340, 562, 390, 578)))
    assert "a comment" in sheets(pdf)[0].grid.rows[2][3].number_error


def test_a_raised_mark_and_a_watermark_join_no_number(sheets):
    watermark = "BT /Ours 30 Tf 0.7 0.7 -0.7 0.7 300 500 Tm (DRAFT 1) Tj ET "
    (sheet,) = sheets(pdf_of(ruled([HEAD, *ROWS]) + typed("1", 315, 529.5, size=6) + watermark))
    assert texts(sheet)[1:] == [*ROWS[:2], ["C", "2462", "33¹", "3"]]


def test_a_glyph_without_a_name_is_a_fault(sheets):
    (sheet,) = sheets(pdf_of(ruled([HEAD, ["A", "2412", "20", r"\0013"]])))
    assert "cannot be read" in sheet.grid.rows[2][4].error


def test_a_table_without_lines_is_listed_and_refused(sheets):
    (sheet,) = sheets(pdf_of(words([HEAD, *ROWS])))
    assert sheet.start[0] == HEAD
    with pytest.raises(InputError, match="table 1, on page 1, has no lines between its cells"):
        _ = sheet.grid


@pytest.mark.parametrize("frame", ["", "100 520 400 20 re S "])
def test_a_row_without_lines_between_its_cells_is_not_dropped(sheets, frame):
    sheet = sheets(pdf_of(ruled([HEAD, *ROWS[:2]]) + words(ROWS[2:], 540) + frame))[0]
    with pytest.raises(InputError, match="lacks the lines around some of its cells"):
        _ = sheet.grid


def test_a_file_without_a_table_is_refused(sheets):
    Image.new("L", (600, 800), 200).save(scan := io.BytesIO(), "pdf")
    for content, cause in (
        (scan.getvalue(), "is a scan"),
        (pdf_of(typed("The device complies.", 100, 600)), "has no table"),
        (written(pdf_of(ruled(ROWS)))[:300], "is broken"),
        (pdf_of(typed("A" * 9_000_000, 0, 0)), "unpacks to more than"),
    ):
        with pytest.raises(InputError, match=cause):
            sheets(content)


# A table as labs file it: two rows of headings, merged cells, and enough rows for three pages.

FILED_HEAD = [
    ["Band", "Frequency (MHz)", "Power", "Power", "Gain (dBi)"],
    ["Band", "Frequency (MHz)", "dBm", "µW", "Gain (dBi)"],
]
FILED_ROWS = [[f"Band {n // 15}", str(2400 + n), f"{n}.5 ± 1", f"{n + 1}0¹", f"−{n // 15}.5"] for n in range(90)]


def filed_html(style):
    head = (
        "<tr><th rowspan=2>Band<th rowspan=2>Frequency<br>(MHz)<th colspan=2>Power<th rowspan=2>Gain (dBi)"
        "<tr><th>dBm<th>µW"
    )
    body = ""
    for index, (band, *cells, gain) in enumerate(FILED_ROWS):
        first, last = ("<tr>", "") if index % 15 else (f"<tbody><tr><td rowspan=15>{band}", f"<td rowspan=15>{gain}")
        body += f"{first}<td>{'<td>'.join(cells).replace('¹', '<sup>1</sup>')}{last}"
    return (
        "<!DOCTYPE html><meta charset=utf-8><style>@page { @bottom-center { content: 'Page ' counter(page) } }"
        f"td, th {{ border: 1px solid; padding: 2px 9px }} th {{ background: #ccc }} {style}</style>"
        f"<p>Powers<table><thead>{head}{body}</table>"
    )


@pytest.mark.slow
@pytest.mark.parametrize("style", ["table { border-collapse: collapse }", "tbody { break-inside: avoid }"])
@pytest.mark.parametrize("program", ["weasyprint", "chromium"])
def test_a_table_that_a_browser_printed(sheets, tmp_path, program, style):
    if program == "weasyprint":
        pdf = pytest.importorskip("weasyprint").HTML(string=filed_html(style)).write_pdf()
    else:
        (page := tmp_path / "page.html").write_text(filed_html(style), "utf-8")
        options = ["--headless", "--no-sandbox", "--no-pdf-header-footer", f"--user-data-dir={tmp_path / 'profile'}"]
        browser = shutil.which(program) or pytest.skip("Chromium is not installed")
        subprocess.run(
            [browser, *options, f"--print-to-pdf={tmp_path / 'page.pdf'}", page], capture_output=True, timeout=120
        )
        pdf = (tmp_path / "page.pdf").read_bytes()
    (sheet,) = sheets(pdf)
    assert texts(sheet) == FILED_HEAD + FILED_ROWS


@pytest.mark.slow
@needs_libreoffice
def test_a_table_that_a_word_processor_printed(sheets, tmp_path):
    made = docx.Document()
    header = made.sections[0].header.add_table(1, 2, docx.shared.Inches(6))
    header.style = made.styles["Table Grid"]
    header.cell(0, 0).text, header.cell(0, 1).text = "Example Lab", "Report 26-001"
    made.add_paragraph("Powers")
    table = made.add_table(len(FILED_ROWS) + 1, 5, "Table Grid")
    rows = [row.cells for row in table.rows]
    for index, (cells, values) in enumerate(zip(rows, [FILED_HEAD[1], *FILED_ROWS], strict=True)):
        for column, value in enumerate(values):
            if index and column in (0, 4) and index % 15 != 1:
                continue
            cells[column].text = value.rstrip("¹")
            if value.endswith("¹"):
                cells[column].paragraphs[0].add_run("1").font.superscript = True
            if index and column in (0, 4):
                cells[column].merge(rows[index + 14][column])
    rows[0][3].text = ""
    rows[0][3].paragraphs[0].add_run("m").font.name = "Symbol"
    rows[0][3].paragraphs[0].add_run("W")
    made.save(tmp_path / "filed.docx")
    (sheet,) = sheets(converted("pdf", tmp_path / "filed.docx")[0].read_bytes())
    assert (texts(sheet), sheet.caption) == ([FILED_HEAD[1], *FILED_ROWS], "Powers")


def test_a_word_or_a_unit_that_a_narrow_cell_broke_is_joined(sheets):
    broken = [("Frequenc", "y"), ("Power in m", "W"), ("Antenna", "gain")]
    page = "".join(line(100, y, 400, y) for y in (640, 600, 580)) + words([["2412", "100", "2"]])
    page += "".join(line(x, 580, x, 640) for x in range(100, 401, 100)) + words(list(zip(*broken, strict=True)), 640)
    (sheet,) = sheets(pdf_of(page))
    assert texts(sheet)[0] == ["Frequency", "Power in mW", "Antenna gain"]
