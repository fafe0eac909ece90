"""Files that mpereport did not build: whole test reports, a lab's own earlier report, and files that are no report."""

import io
import json
import zipfile

import docx
import pytest
from docx.shared import Pt
from PIL import Image

import mpereport
from mpereport.compare.revision import is_earlier, read_revision
from tests.compare.gateway import FAILING, GATEWAY, changed
from tests.compare.other_programs import add_table, converted, lab_document, needs_libreoffice, without_data

PROSE = ["We worked out the power density by the far-field formula of 47 CFR 1.1310, for a separation of 20 cm."]
HEAD = ["Mode", "Frequency (MHz)", "Max tune-up power (dBm)", "Antenna gain (dBi)", "Power density (mW/cm2)", "Result"]
# 24 dBm + 2 dBi is 398 mW, 20 dBm + 3 dBi is 200 mW, and a sphere of 20 cm has 5027 cm².
LTE, PCS = ["LTE", "699", "24.0", "2.0", "0.079", "Pass"], ["PCS 1900", "1880", "20.0", "3.0", "0.040", "Pass"]


def content_of(document):
    document.save(content := io.BytesIO())
    return content.getvalue()


def whole_report(gain="2.0", other="Pass", revision="A", title="RF exposure", uses_styles=True):
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = f"Example Lab, test report 26-001, revision {revision}"

    def chapter(text, level=1):
        if uses_styles:
            document.add_heading(text, level)
        else:
            document.add_paragraph().add_run(text).font.size = Pt(16 - level)

    document.add_paragraph("Test report")
    document.add_paragraph(f"3 {title}")  # in the contents
    chapter("1 Summary of tests")
    add_table(document, [["Test", "Rule", "Result"], ["RF exposure (MPE), power density", "2.1091", "Pass"]])
    document.add_page_break()
    chapter("2 Output power")
    add_table(document, [["Channel", "Power (dBm)", "Result"], ["1", "20.1", other]])
    chapter(f"3 {title}")
    document.add_paragraph(PROSE[0])
    document.add_page_break()
    chapter("3.1 Results", 2)
    document.add_paragraph("Table 7: Calculated values")
    add_table(document, [["Mode", "Power (dBm)", "Gain (dBi)"], ["PCS", "20.0", "3.0"], ["LTE", "24.0", gain]])
    chapter("4 Band edges")
    document.add_paragraph(f"Result: {other}")
    return content_of(document)


GAIN = ("wording", 'Table 7, row "LTE", column "Gain (dBi)"', "2.0", "5.0")


@pytest.mark.parametrize("uses_styles", [True, False])
@pytest.mark.parametrize("format", ["docx", pytest.param("pdf", marks=[needs_libreoffice, pytest.mark.slow])])
def test_of_two_whole_reports_only_the_section_is_compared(saved, changes, format, uses_styles):
    reports = (whole_report(uses_styles=uses_styles), whole_report("5.0", "Fail", "B", uses_styles=uses_styles))
    paths = [saved(each, "docx") for each in reports]
    old, new = converted("pdf", *paths) if format == "pdf" else paths
    assert changes(old, new) == changes(paths[0], new) == [GAIN]
    assert 'from "3 RF exposure" to "LTE 24.0 2.0"' in mpereport.diff(old, new).notes[0]


def test_a_section_that_is_not_found_is_told_of_and_can_be_named(cli, saved):
    old, new = (saved(whole_report(*each, title="Human safety"), "docx") for each in ((), ("5.0", "Fail")))
    assert "has no heading on RF exposure, so all of it was compared" in cli("diff", old, new).out
    (change,) = json.loads(cli("diff", old, new, "--section", "human safety", "--json").out)["changes"]
    assert change["where"] == GAIN[1]
    with pytest.raises(mpereport.InputError, match=r'no heading "Hazards".*"2 Output power"'):
        mpereport.diff(old, new, section="Hazards")


def test_pages_can_be_given_for_both_files_or_for_each(cli, saved):
    old, new = (saved(without_data(saved(each, "pdf")), "pdf") for each in (GATEWAY, changed(report={"revision": "B"})))
    assert [cli("diff", old, new, "--pages", each).status for each in ("2-3", "1", "2,3")] == [0, 1, 1]
    assert "page 2 of" in mpereport.diff(old, new, pages="2").notes[0]
    for pages, words in (("9-6", "not a range"), ("0", "not a range"), ("1,2,3", "not a range"), ("2-99", "page 99")):
        with pytest.raises(mpereport.Error, match=words):
            mpereport.diff(old, new, pages=pages)


def test_a_labs_own_report_is_compared_by_its_values(saved, changes, redline):
    own = saved(
        content_of(lab_document([HEAD, PCS, LTE, ["Zigbee", "705", "10.0", "0.0", "0.002", "Pass"]], PROSE)), "docx"
    )
    rest = [
        ("added", "Transmitter WLAN", "", "WLAN"),
        ("removed", "Transmitter Zigbee", "Zigbee", ""),
        ("wording", "Wording of the report", "one wording", "an unrelated wording"),
    ]
    assert changes(own, GATEWAY) == rest
    assert changes(own, FAILING) == [
        ("verdict", "LTE", "pass", "fail"),
        ("input", "LTE antenna gain", "2.0 dBi", "12.00 dBi"),
        ("result", "LTE power density", "0.079 mW/cm2", "0.792 mW/cm²"),
        *rest,
    ]
    assert ("input", "LTE antenna gain", "12.00 dBi", "2.0 dBi") in changes(FAILING, own)
    assert ("input", "LTE antenna gain", "2.0 dBi", "12.00 dBi") in changes(
        own, saved(without_data(saved(FAILING, "pdf")), "pdf")
    )
    assert redline(own, FAILING).xpath("//del | //ins") == []


def test_a_value_differs_only_beyond_its_printed_digits(saved, changes):
    own = saved(content_of(lab_document([HEAD[:4], LTE[:4]], PROSE)), "docx")
    found = [[each[0] for each in changes(own, changed(0, antenna_gain=f"{gain} dBi"))] for gain in (2.04, 2.1)]
    assert ["input" in each for each in found] == [False, True]


def picture(format):
    Image.new("RGB", (9, 9)).save(content := io.BytesIO(), format)
    return content.getvalue()


def package(main):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        link = f'<Relationships><Relationship Id="1" Type="a/officeDocument" Target="{main}"/></Relationships>'
        archive.writestr("_rels/.rels" if main else "notes.txt", link)
        archive.writestr(main or "more.txt", "<a/>")
    return content.getvalue()


def invoice():
    document = docx.Document()
    document.add_paragraph("Invoice 26-114")
    add_table(document, [["Item", "Price"], ["RF exposure evaluation", "900.00"]])
    return content_of(document)


OLD_OFFICE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(99)


@pytest.mark.parametrize(
    ("suffix", "content", "words"),
    [
        ("png", picture("PNG"), "is a picture; give a report as PDF"),
        ("pdf", picture("JPEG"), "is a picture"),
        ("doc", OLD_OFFICE, "old Office file.*save it as .docx"),
        ("docx", OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        ("docx", b"", "is empty; give a report as PDF"),
        ("xlsx", package("xl/workbook.xml"), "is an Excel workbook; give a report as PDF"),
        ("zip", package(""), "is a zip archive"),
        ("csv", b"Mode,Gain \xb1 1", "is plain text"),
        ("exe", b"MZ\0\xff", "cannot be compared; give a report as PDF"),
        ("docx", invoice(), 'is not a report on RF exposure .it begins with "Invoice 26-114"'),
    ],
    ids=range(10),
)
def test_a_wrong_file_is_told_what_it_is(saved, suffix, content, words):
    with pytest.raises(mpereport.InputError, match=words):
        mpereport.diff(saved(GATEWAY), saved(content, suffix))


def test_word_online_names_its_main_part_otherwise(saved, changes):
    with zipfile.ZipFile(saved(GATEWAY, "docx")) as source, zipfile.ZipFile(content := io.BytesIO(), "w") as target:
        for name in source.namelist():
            part = source.read(name).replace(b"word/document.xml", b"word/document2.xml")
            target.writestr(name.replace("document.xml", "document2.xml"), part)
    assert changes(GATEWAY, saved(content.getvalue(), "docx")) == []


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ({"revision": "Z"}, {"revision": "AA"}),
        ({"revision": "1.9"}, {"revision": "1.10"}),
        ({}, {"revision": "B"}),
        ({"date": "30 April 2026"}, {"date": "3 June 2026"}),
    ],
)
def test_the_earlier_of_two_reports(saved, earlier, later):
    old = read_revision(saved(changed(report=earlier)))
    new = read_revision(saved(saved(changed(report=later)).read_bytes().partition(b"<!-- mpereport data")[0]))
    assert (is_earlier(old, new), is_earlier(new, old), is_earlier(old, old)) == (True, False, None)
