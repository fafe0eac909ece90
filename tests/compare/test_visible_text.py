"""No blind spot: other templates, and edits by hand to each kind of file."""

import io
import zipfile
import zlib
from pathlib import Path

import pypdf
import pytest
from PIL import Image
from pypdf.generic import DictionaryObject, NameObject

import mpereport
from mpereport.compare.revision import read_revision
from mpereport.compare.text_changes import reference_passages
from mpereport.report.templating import BUILT_IN
from tests.compare.gateway import GATEWAY, changed
from tests.compare.other_programs import pdf_showing, retyped_in_word, without_data, written
from tests.support import EXAMPLES, rendered

MORE_GAIN = changed(1, antenna_gain="4 dBi")
STORED = Path(__file__).with_name("stored")


def edited(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
    return path


def wording(found):
    return [(old, new) for kind, _, old, new in found if kind == "wording"]


def templates_with(folder, name, old, new):
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes((BUILT_IN / name).read_bytes())
    edited(folder / name, old, new)
    return folder


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_reports_own_inputs_give_its_text_again(example):
    revision = read_revision(example)
    shown = [each.text for each in revision.passages if each.text]
    assert len(shown) > 5
    assert [each.text for each in reference_passages(revision.record) if each.text] == shown


@pytest.mark.parametrize("spec", [GATEWAY, MORE_GAIN], ids=["same inputs", "other inputs"])
class TestWithAndWithoutAChangedInput:
    @pytest.mark.parametrize("format", ["html", "pdf"])
    def test_a_reworded_template(self, saved, changes, tmp_path, spec, format):
        folder = templates_with(
            tmp_path / "t", "statement.html.j2", "must not be co-located", "must never be co-located"
        )
        ((old, new),) = wording(changes(saved(GATEWAY, format), saved(spec, format, folder)))
        assert new == old.replace("must not", "must never")

    @pytest.mark.parametrize("name", ["parts/advice.j2", "parts/more/advice.txt", "advice.txt"])
    def test_a_reworded_file_that_a_template_includes(self, saved, changes, tmp_path, spec, name):
        folder = templates_with(tmp_path / "t", "report.html.j2", "</main>", f'{{% include "{name}" %}}</main>')
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        reports = []
        for each, advice in ((GATEWAY, "Mount it indoors."), (spec, "Mount it outdoors.")):
            (folder / name).write_text(f"<p>{advice}</p>")
            reports.append(saved(rendered(each, "html", templates=folder).encode()))
        assert wording(changes(*reports)) == [("Mount it indoors.", "Mount it outdoors.")]

    def test_a_style_sheet_of_the_lab_that_hides_text(self, saved, changes, tmp_path, spec):
        folder = templates_with(tmp_path / "t", "report.css", "body {", ".summary { height: 0 }\nbody {")
        assert wording(changes(GATEWAY, saved(spec, "html", folder))) == [("", ".summary {height: 0}")]

    def test_a_figure_typed_into_a_template(self, saved, changes, tmp_path, spec):
        folder = templates_with(tmp_path / "t", "statement.html.j2", "{{ statement.distance }} between", "5 cm between")
        ((old, new),) = wording(changes(GATEWAY, saved(spec, "html", folder)))
        assert new == old.replace("20 cm", "5 cm")

    def test_a_template_that_prints_another_value(self, saved, changes, tmp_path, spec):
        folder = templates_with(tmp_path / "t", "far-field.html.j2", "row.ratio or", "row.density or")
        ((old, new),) = wording(changes(GATEWAY, saved(spec, "html", folder)))
        assert new == old.replace("0.170", "0.0792")

    def test_what_two_sets_of_templates_share_is_no_change(self, saved, changes, tmp_path, spec):
        first, second = (templates_with(tmp_path / name, "power.html.j2", "Tune-up<", "Tolerance<") for name in "ab")
        templates_with(second, "standard.html.j2", "The exposure category", "The tier")
        assert len(wording(changes(saved(GATEWAY, "html", first), saved(spec, "html", second)))) == 1

    def test_another_style_sheet_is_no_change(self, saved, changes, tmp_path, spec):
        folder = templates_with(tmp_path / "t", "report.css", "9.5pt/1.3", "14pt/1.5")
        report = saved(spec, "html", folder)
        assert "14pt/1.5" in report.read_text("utf-8")
        assert wording(changes(GATEWAY, report)) == []

    @pytest.mark.parametrize("format", ["html", "json"])
    def test_a_number_edited_in_html(self, saved, changes, spec, format):
        report = edited(saved(spec), "<td>0.170</td>", "<td>0.110</td>")
        ((old, new),) = wording(changes(saved(GATEWAY, format), report))
        assert new == old.replace("0.170", "0.110")
        assert wording(changes(report, saved(GATEWAY, format))) == [(new, old)]
        assert changes(report, report) == []

    @pytest.mark.parametrize(
        ("old", "new", "words"),
        [
            ("</main>", "Loose words</main>", "Loose words"),
            ("\n-->", "\n--><p>An afterword</p>", "An afterword"),
            ("<li>The results are", "<!-- <li>The results are -->", "The results are"),
            ("<td>0.170</td>", "<td><s>0.170</s></td>", "0.170"),
            ("<td>0.170</td>", '<td style="display: none">0.170</td>', "0.170"),
            ("</style>", ".summary { visibility: hidden }</style>", ".summary"),
            ('r="3"', 'r="9"', "picture"),
        ],
    )
    def test_other_edits_to_html(self, saved, changes, spec, old, new, words):
        assert words in str(wording(changes(GATEWAY, edited(saved(spec), old, new))))

    def test_a_number_edited_in_a_pdf(self, saved, changes, spec):
        html = saved(spec).read_text("utf-8")
        report = saved(pdf_showing(html.replace("<td>0.170</td>", "<td>0.110</td>", 1), html), "pdf")
        assert wording(changes(saved(GATEWAY, "pdf"), report)) == [("0.170", "0.110")]

    def test_a_number_edited_in_word(self, saved, changes, spec):
        report = retyped_in_word(saved(spec, "docx"), "0.170", "0.110")
        assert wording(changes(GATEWAY, report)) == [("0.170", "0.110")]


@pytest.mark.parametrize("release", ["this", "1.0"])
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("</style>", ".summary { height:0;overflow:hidden }</style>", "overflow:hidden"),
        ("</style>", "td { color: #fefefe }</style>", "#fefefe"),
        ("body { margin: 0; }", "", "style sheet"),
        ("<main>", '<main style="height:0;overflow:hidden">', "overflow:hidden"),
        ("<main>", '<main class="pagination">', "pagination"),
        ("<main>", "<main popover>", "popover"),
        ("<body ", '<body onload="tidy()" ', "tidy()"),
        ("<style>", '<style media="print">', "print"),
        ("</head>", '<link rel="stylesheet" href="more.css"></head>', "more.css"),
        ("</head>", "<script>tidy()</script></head>", "tidy()"),
        ("<td>699</td>", '<td><span class="sign">699</span></td>', "sign"),
        ("<td>699</td>", '<td><font color="white">699</font></td>', "white"),
    ],
)
def test_any_style_or_script_that_the_build_did_not_write_is_a_change(saved, changes, release, old, new, words):
    built = saved(GATEWAY) if release == "this" else STORED / "format-1.html"
    report = edited(saved(built.read_bytes()), old, new)
    results = saved(GATEWAY, "json") if release == "this" else STORED / "format-1.json"
    for other in (built, results):
        ((_, added),) = wording(changes(other, report))
        assert words in added or other == results
        assert wording(changes(report, other)) == [(added, "")]


def test_the_styles_of_release_1_0_are_known(changes):
    assert changes(STORED / "format-1.json", STORED / "format-1.html") == []


def test_html_that_was_only_wrapped_again_is_the_same(saved, changes):
    html = saved(GATEWAY).read_bytes()
    assert changes(GATEWAY, saved(html.replace(b" the ", b"\n   the ").replace(b"\n", b"\r\n"))) == []


def test_a_pdf_that_was_only_saved_again_is_the_same(saved):
    comparison = mpereport.diff(saved(GATEWAY, "yaml"), saved(written(pypdf.PdfWriter(saved(GATEWAY, "pdf"))), "pdf"))
    assert (comparison.same, "saved again" in comparison.notes[0]) == (True, True)


def test_a_pdf_without_data_is_compared_as_text_and_says_so(saved, changes):
    bare = saved(without_data(saved(GATEWAY, "pdf")), "pdf")
    comparison = mpereport.diff(saved(GATEWAY, "yaml"), bare)
    assert (comparison.same, "as text" in comparison.notes[0]) == (True, True)
    assert ("3.00", "4.00") in wording(changes(bare, saved(MORE_GAIN, "pdf")))
    with pytest.raises(mpereport.Error, match="only text"):
        changes(bare, saved(GATEWAY, "json"))


def encrypted(pdf):
    (writer := pypdf.PdfWriter(io.BytesIO(pdf))).encrypt("secret", "owner", algorithm="RC4-128")
    return written(writer)


def scanned(_):
    Image.new("L", (850, 1100), 250).save(content := io.BytesIO(), "PDF")
    return content.getvalue()


def packed(instructions):
    stream = pypdf.generic.StreamObject()
    stream._data, stream[NameObject("/Filter")] = zlib.compress(instructions, 1), NameObject("/FlateDecode")
    return stream


def with_page_of(size, times=1):
    def make(_):
        contents = (writer := pypdf.PdfWriter())._add_object(packed(b" " * size))
        for _ in range(times):
            writer.add_blank_page(600, 800)[NameObject("/Contents")] = contents
        return written(writer)

    return make


def with_forms_in_forms(_):
    """Eight forms that each draw the next ten times."""
    writer, forms = pypdf.PdfWriter(), DictionaryObject()
    for depth in range(8):
        form = packed(b"/F%d Do " % (depth + 1) * 10)
        form[NameObject("/Subtype")] = NameObject("/Form")
        forms[NameObject(f"/F{depth}")] = writer._add_object(form)
    page = writer.add_blank_page(600, 800)
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/XObject"): forms})
    page[NameObject("/Contents")] = writer._add_object(packed(b"/F0 Do"))
    return written(writer)


def swollen(_):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("word/document.xml", b" " * 61 * 2**20)
    return content.getvalue()


@pytest.mark.parametrize(
    ("format", "spoil", "words"),
    [
        ("pdf", encrypted, "encrypted"),
        ("pdf", scanned, "scan"),
        ("pdf", lambda pdf: pdf[: len(pdf) // 2], "broken"),
        ("pdf", lambda _: b"", "is empty"),
        ("pdf", with_page_of(9 * 2**20), "unpacks"),
        ("pdf", with_page_of(60 * 2**20), "unpacks"),
        ("pdf", with_page_of(7 * 2**20, times=22), "unpacks"),
        ("pdf", with_page_of(1, times=3001), "3,000 pages"),
        ("pdf", with_forms_in_forms, "unpacks"),
        ("docx", swollen, "unpacks"),
        ("docx", lambda content: content[:2000], "damaged"),
        ("html", lambda _: b"<html></html>", "no text"),
        ("html", lambda html: html[:15000], "incomplete"),
        ("html", lambda html: html[:-50], "damaged"),
        ("html", lambda html: html.replace(b'"stamp": 1', b'"stamp": 2'), "upgrade"),
        ("json", lambda _: b'{"verdict": "pass"}', "whole results"),
        ("json", lambda content: content[:99], "not valid JSON"),
        ("txt", lambda content: content, "cannot be compared"),
    ],
)
def test_a_file_that_cannot_be_read_is_never_the_same_as_itself(saved, format, spoil, words):
    path = saved(spoil(saved(GATEWAY, format).read_bytes()), format)
    with pytest.raises(mpereport.InputError, match=words):
        mpereport.diff(path, path)


@pytest.mark.parametrize("format", ["html", "pdf", "docx", "json"])
def test_what_format_1_stored_still_opens_whole(format):
    """These files are never built again. Later templates may word a report differently; nothing else may differ."""
    path = STORED / f"format-1.{format}"
    assert mpereport.diff(STORED / "format-1.html", path).same
    assert not any(
        "edited" in note or "again" in note or "as text" in note for note in mpereport.diff(path, path).notes
    )
    assert {each.kind for each in mpereport.diff(path, STORED / "format-1.yaml").changes} <= {"wording"}
    assert read_revision(path).record.inputs.transmitters[2]["name"] == "Key fob"
