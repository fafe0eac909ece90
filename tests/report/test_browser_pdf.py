import http.server
import io
import re
import sys
import tempfile
import threading
from pathlib import Path

import pypdf
import pypdfium2
import pytest

import mpereport
from mpereport.report.pdf import ATTACHMENT, Engine, browser, engines, is_intact, to_pdf
from tests.report.page_breaks import bad_breaks
from tests.support import EXAMPLES, ROOT, device, pdf_pages, process, radiating, rendered, write

GATEWAY, READER = EXAMPLES / "04-gateway-rev-b.yaml", EXAMPLES / "03-uhf-one-watt.yaml"
PASSING = device(radiating("2450 MHz", "1 W"))
WITHOUT_PANGO = """
import cffi
def refuse(*_): raise OSError("undefined symbol: g_example")
cffi.FFI.dlopen = refuse
"""
needs_browser = pytest.mark.skipif(engines.find_browser() is None, reason="needs Edge, Chrome or Chromium")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's loader, shell or folders")


def by_browser(html):
    return to_pdf(html, engine=Engine.BROWSER)


def read(pdf):
    return pypdf.PdfReader(io.BytesIO(pdf))


def bookmarks(items):
    return [bookmarks(item) if isinstance(item, list) else item.title for item in items]


def position(pdf, words):
    """Returns the left and the bottom of the first letter of some words on the first page, in points."""
    with pypdfium2.PdfDocument(pdf) as document:
        text = document[0].get_textpage()
        return text.get_charbox(text.search(words).get_next()[0])[:2]


@pytest.fixture(scope="module")
def html():
    return rendered(GATEWAY, "html")


@pytest.fixture(scope="module")
def printed(html):
    return by_browser(html)


@needs_browser
def test_each_page_has_the_header_and_its_number(printed):
    pages = pdf_pages(printed.content)
    assert (len(pages) > 2, printed.warnings, printed.note) == (True, [], "")
    for number, page in enumerate(pages, start=1):
        assert page.count("Model GW-200 · FCC ID XXX-GW200 · Report 26-0412-01 · Revision B") == 1
        assert re.findall(r"Page \d+ of \d+", page) == [f"Page {number} of {len(pages)}"]


@needs_browser
def test_its_pages_break_well(html, printed):
    assert bad_breaks(printed.content, html) == []


@needs_browser
def test_it_has_the_bookmarks_metadata_and_fonts_of_weasyprints_pdf(html, printed):
    ours, theirs = read(printed.content), read(to_pdf(html).content)
    assert bookmarks(ours.outline) == bookmarks(theirs.outline)
    last = ours.outline[1][-1]
    assert last.title in pdf_pages(printed.content)[ours.get_destination_page_number(last)]
    assert (ours.metadata.title, ours.metadata.author) == (theirs.metadata.title, "Example Test Lab")
    fonts = {font.get_object()["/BaseFont"] for page in ours.pages for font in page["/Resources"]["/Font"].values()}
    cuts = {"SourceSansPro-Regular", "SourceSansPro-Semibold", "SourceSerifPro-Regular", "SourceSerifPro-It"}
    assert cuts <= {font.partition("+")[2] for font in fonts}


@needs_browser
def test_it_repeats_its_bytes_and_carries_the_data_for_diff(html, printed, tmp_path):
    assert by_browser(html).content == printed.content
    assert (read(printed.content).attachments[ATTACHMENT], is_intact(printed.content)) == ([html.encode()], True)
    (tmp_path / "report.pdf").write_bytes(printed.content)
    assert mpereport.diff(GATEWAY, tmp_path / "report.pdf").same


@needs_browser
def test_a_labs_own_header_margins_and_first_page_are_kept(tmp_path):
    built_in = (ROOT / "templates/report.css").read_text("utf-8")
    (tmp_path / "report.css").write_text(f"{built_in}\n@page {{ margin: 40mm 30mm; }}", "utf-8")
    (tmp_path / "running.html.j2").write_text(
        '<header><p class="left">Hausstil <b>{{ device.model }}</b></p></header>'
        '<footer><p class="right">Seite <span class="page"></span></p></footer>'
    )
    html = rendered(READER, "html", templates=tmp_path)
    ours, theirs = by_browser(html).content, to_pdf(html).content
    assert [re.search(r"Hausstil RD-900 Seite (\d+)", page)[1] for page in pdf_pages(ours)[:2]] == ["42", "43"]
    for words in ("Hausstil", "Seite"):
        assert position(ours, words) == pytest.approx(position(theirs, words), abs=2)


@needs_browser
def test_a_heading_on_two_lines_keeps_its_spaces_and_a_missing_glyph_is_named():
    heading = " ".join(["word"] * 30)
    pdf = by_browser(f"<h1>{heading}</h1><p>\U0010fff0 ± λ</p>")
    assert bookmarks(read(pdf.content).outline) == [heading]
    assert [re.findall(r"U\+\w+", notice.message) for notice in pdf.warnings] == [["U+10FFF0"]]


@needs_browser
def test_a_heading_that_moves_to_the_next_page_has_its_words_once():
    blocks = '<p style="height: 600px">Text</p><h2 style="break-after: avoid"><b>{}</b> Results</h2>'
    last = '<p style="height: 600px; break-inside: avoid">Text</p>'
    pdf = by_browser(f"{blocks.format(12)}{last}{blocks.format(21)}{last}")
    assert bookmarks(read(pdf.content).outline) == ["12 Results", "21 Results"]


@needs_browser
def test_a_long_temporary_path_does_not_stop_the_browser(tmp_path, monkeypatch):
    (folder := tmp_path / ("long" * 30)).mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert by_browser("<p>Text</p>").content.startswith(b"%PDF")
    assert list(folder.iterdir()) == []


@needs_browser
def test_a_font_that_fails_to_load_is_named():
    style = "@font-face { font-family: House; src: url(house.ttf) } p { font-family: House }"
    (notice,) = by_browser(f"<style>{style}</style><p>Text</p>").warnings
    assert (notice.code, "house.ttf" in notice.message) == ("font-not-loaded", True)


@needs_browser
def test_nothing_is_fetched_and_no_script_runs(tmp_path):
    requests = []

    class Recorder(http.server.BaseHTTPRequestHandler):
        def handle(self):
            requests.append(self.client_address)

    private = tmp_path / "private.html"
    private.write_text("Private")
    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        try:
            with pytest.raises(mpereport.Error, match="would be incomplete"):
                by_browser(f'<link rel="stylesheet" href="{address}"><img src="{address}">')
            pdf = by_browser(
                f'<meta HTTP-EQUIV="refresh" content="0; url={private.as_uri()}">'
                f'<link rel="preconnect" href="{address}"><iframe src="{private.as_uri()}"></iframe>'
                '<p>Our http-equiv</p><script>document.write("Scripted")</script>'
            )
        finally:
            server.shutdown()
    assert (requests, pdf_pages(pdf.content)) == ([], ["Our http-equiv"])


@needs_browser
@pytest.mark.parametrize(("spec", "first", "has_total"), [(GATEWAY, 1, True), (READER, 42, False)])
def test_the_html_prints_from_a_browser_with_its_header_and_page_numbers(spec, first, has_total):
    pages = pdf_pages(browser.print_page(rendered(spec, "html"), with_bookmarks=False).content)
    total = f" of {len(pages)}" if has_total else ""
    assert len(pages) > 2
    for number, page in enumerate(pages, start=first):
        assert re.findall(r"Page \d+(?: of \d+)?", page) == [f"Page {number}{total}"]
        assert ("· FCC ID XXX-" in page, "Reproduce this report in full only." in page) == (True, True)


@needs_browser
def test_without_pango_the_browser_prints_and_that_is_said_once(tmp_path):
    for name in ("a.yaml", "b.yaml"):
        write(tmp_path / name, PASSING)
    run = process("build", ".", "--strict", prelude=WITHOUT_PANGO, cwd=tmp_path)
    (said,) = run.stderr.splitlines()
    assert (run.returncode, "undefined symbol: g_example" in said, "with the browser" in said) == (0, True, True)
    run = process("diff", "a.yaml", "output/b.pdf", "-o", "redline.pdf", prelude=WITHOUT_PANGO, cwd=tmp_path)
    assert (run.returncode, run.stderr.splitlines()) == (0, [said])
    assert "No difference was found." in pdf_pages((tmp_path / "redline.pdf").read_bytes())[0]


@needs_browser
def test_the_browser_is_used_in_silence_when_it_is_asked_for(cli):
    run = cli("build", write(Path("spec.yaml"), PASSING), "--pdf-engine", "browser")
    assert (run.status, run.err) == (0, "")
    assert "Skia" in read(Path("output/spec.pdf").read_bytes()).metadata.producer


def test_an_engine_that_is_asked_for_is_not_replaced(tmp_path, monkeypatch):
    spec = write(tmp_path / "spec.yaml", PASSING)
    run = process("build", spec, "--pdf-engine", "weasyprint", prelude=WITHOUT_PANGO, cwd=tmp_path)
    assert (run.returncode, "Use --pdf-engine browser" in run.stderr) == (2, True)
    monkeypatch.setenv("MPEREPORT_BROWSER", "no-such-browser")
    run = process("build", spec, "--pdf-engine", "browser", cwd=tmp_path)
    assert (run.returncode, 'MPEREPORT_BROWSER is "no-such-browser"' in run.stderr) == (2, True)
    assert [path.name for path in (tmp_path / "output").iterdir()] == ["spec.html"]


@on_linux
def test_a_damaged_pango_is_named_with_the_systems_own_words(tmp_path, monkeypatch):
    (tmp_path / "libpango-1.0.so.0").write_text("damaged")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    run = process("build", write(tmp_path / "spec.yaml", PASSING), "--pdf-engine", "weasyprint", cwd=tmp_path)
    assert f"failed to load: {tmp_path}/libpango-1.0.so.0: " in run.stderr


@pytest.mark.parametrize(
    "message",
    [
        "libpango-1.0.so.0: cannot open shared object file: No such file or directory",
        "cannot load library 'libgobject-2.0-0': error 0x7e.",
    ],
)
def test_a_pango_that_is_absent_is_not_called_damaged(message, monkeypatch):
    def refuse(_):
        raise OSError(message)

    monkeypatch.setattr(engines, "import_module", refuse)
    monkeypatch.setattr(engines, "_loader_message", lambda: None)
    assert engines.pango_fault.__wrapped__() == "The Pango library, which WeasyPrint needs, was not found."


@on_linux
def test_a_browser_that_prints_nothing_is_quoted(cli, monkeypatch):
    program = Path("browser").absolute()
    program.write_text("#!/bin/sh\necho 'Headless mode is disallowed' >&2\nexit 1\n")
    program.chmod(0o755)
    monkeypatch.setenv("MPEREPORT_BROWSER", str(program))
    run = cli("build", write(Path("spec.yaml"), PASSING), "--pdf-engine", "browser")
    assert (run.status, "did not print it: Headless mode is disallowed." in run.err) == (2, True)
    assert Path("output/spec.html").exists()


@pytest.mark.parametrize(
    ("system", "variable", "program"),
    [
        ("win32", "PROGRAMFILES(X86)", "Microsoft/Edge/Application/msedge.exe"),
        ("win32", "LOCALAPPDATA", "Google/Chrome/Application/chrome.exe"),
        ("darwin", "HOME", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
    ],
)
@on_linux
def test_a_browser_is_found_where_its_installer_puts_it(system, variable, program, tmp_path, monkeypatch):
    (tmp_path / program).parent.mkdir(parents=True)
    (tmp_path / program).touch()
    monkeypatch.delenv("MPEREPORT_BROWSER", raising=False)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.setattr(sys, "platform", system)
    assert engines.find_browser() == tmp_path / program
