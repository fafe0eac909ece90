"""A lab's own Word template: its placeholders, the section in its styles, and `diff` on the result."""

import io
import re
from pathlib import Path

import docx
import pytest
from docx.oxml.ns import qn

import mpereport
from tests.compare.other_programs import converted, needs_libreoffice
from tests.report import word_forms as forms
from tests.report.word_forms import control, form, p, run, table, text_box, unzipped, zipped
from tests.support import EXAMPLES, conducted, device, pdf_pages, radiating, rendered, write

FORMS = [forms.example_form, forms.landscape_form, forms.german_form]
ROWS = (
    conducted("2412 MHz", "20 dBm", "3 dBi", name="WLAN"),
    radiating("900 MHz", "2 W", name="Link", duty_cycle="50 %"),
)
IDENTITY = {"device": {"model": "GW-1"}, "report": {"number": "26-1", "fields": {"Project No": "P-7"}}}
SPEC = device(*ROWS, simultaneous="all", **IDENTITY)


@pytest.fixture
def built(tmp_path):
    def build(content, spec=SPEC, name="report.docx"):
        (tmp_path / "form.docx").write_bytes(content)
        (tmp_path / name).write_bytes(rendered(spec, "docx", word_template=tmp_path / "form.docx"))
        return tmp_path / name

    return build


@pytest.fixture
def filled(built):
    return lambda typed, spec=SPEC: docx.Document(built(form(p(typed)), spec)).paragraphs[0].text


def text_of(element):
    return "".join(each.text or "" for each in element.iter(qn("w:t")))


def paragraphs(path, style):
    return [each for each in docx.Document(path).element.iter(qn("w:p")) if re.fullmatch(style, each.style or "")]


def test_the_example_form_is_what_its_script_makes():
    assert unzipped(forms.EXAMPLE_FORM.read_bytes()) == unzipped(forms.example_form())


def test_placeholders_are_filled_in_every_place(built):
    model = "{{ device.model }}"
    bound = '<w:showingPlcHdr/><w:dataBinding w:xpath="/title" w:storeItemID="{1}"/>'
    body = (
        p(model) + table([[model]], [2000]) + p(text_box(p(model))) + control(p(model)) + p(control(run(model), bound))
    )
    files = unzipped(built(form(body, header=p(model), footer=p(model), footnotes=p(model), title=model)).read_bytes())
    counts = {Path(name).stem: file.count(b"GW-1") for name, file in files.items() if b"GW-1" in file}
    assert counts == {"document": 5, "header": 1, "footer": 1, "footnotes": 1, "core": 1}
    assert not re.search(b"showingPlcHdr|dataBinding", files["word/document.xml"])
    assert not any("customXml" in name for name in files)  # a form that is only filled in is no report


def test_a_placeholder_may_be_split_anywhere_and_keeps_its_font(built):
    pieces = (
        run(each, "<w:b/>" if index == 2 else "")
        for index, each in enumerate("a {{ device.model }}/{{report.number}} b")
    )
    (paragraph,) = docx.Document(built(form(p(*pieces)))).paragraphs
    assert paragraph.text == "a GW-1/26-1 b"
    assert [each.text for each in paragraph.runs if each.bold] == ["GW-1"]


def test_the_users_text_stays_text(filled):
    typed = "<w:b/> & {{ 7 * 7 }}\n{{ section }}"
    assert filled("{{ fields.x }}", SPEC | {"report": {"fields": {"x": typed}}}) == typed


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("{{ fields.Project_No }} {{ fields[‘project no’] }} {{\u00a0Device.model | lower }}", "P-7 P-7 gw-1"),
        ("{{ device.ic_id or “none” }}, {{ fields.other | default('none') }}", "none, none"),
        ("{{ verdict }}", "Pass"),
        # 1 W on average at 20 cm is 0.199 mW/cm², against 900/1500. WLAN adds 199.5 mW, which is 0.0397.
        ("{{ rules.fcc_mpe.value }} of {{ rules['fcc-mpe'].limit }}", "0.199 mW/cm² of 0.600 mW/cm²"),
        ("{{ rules.fcc_mpe.row_ratio }} {{ rules.fcc_mpe.ratio }}", "0.332 0.371"),
        # The sum is 1 at 20 cm × √0.371, though the worst row alone needs only 11.6 cm.
        ("{{ rules.fcc_mpe.distance }}, {{ rules.fcc_mpe.compliance_distance }}", "20 cm, 12.2 cm"),
        (
            "{{ rules.fcc_mpe.transmitter }} {{ rules.fcc_mpe.frequency }} {{ rules.fcc_mpe.duty_cycle }}",
            "Link 900 MHz 50 %",
        ),
    ],
)
def test_what_a_placeholder_gives(filled, typed, shown):
    assert filled(typed) == shown


def at_2412(name, eirp, **keys):
    """The limit is 1 mW/cm², so the square of the compliance distance is the EIRP over 4π: 79.58 cm² for each watt."""
    return radiating("2412 MHz", eirp, name=name, **keys)


@pytest.mark.parametrize(
    ("rows", "keys", "shown"),
    [
        # Each needs 17.9 cm alone, and together they need √(8 × 79.58).
        ([at_2412("A", "4 W"), at_2412("B", "4 W")], {}, "20 cm, 20 cm, 25.3 cm"),
        ([at_2412("A", "4 W"), at_2412("B", "4 W")], {"separation": "minimum"}, "26 cm, 26 cm, 25.3 cm"),
        # A has the higher ratio, and B needs the greater distance, √(20 × 79.58).
        (
            [at_2412("A", "4 W"), at_2412("B", "20 W", separation="1 m")],
            {"simultaneous": "none"},
            "20 cm, 100 cm, 39.9 cm",
        ),
        # The sum is of A and C, which need 28.3 cm. At one distance it is of B and C, which need √(26 × 79.58).
        (
            [
                at_2412("A", "4 W", radio="R"),
                at_2412("B", "20 W", radio="R", separation="45 cm"),
                at_2412("C", "6 W", separation="40 cm"),
            ],
            {},
            "20 cm, 45 cm, 45.5 cm",
        ),
        # Half of the limit is taken, so A needs 25.3 cm. The sum has no formula, and is shown to pass at 30 cm.
        (
            [at_2412("A", "4 W"), {"name": "Host", "exposure_ratio": "50 %"}],
            {"separation": "30 cm"},
            "30 cm, 30 cm, 30.0 cm",
        ),
        ([at_2412("A", "1 mW")], {"rules": "fcc-exemption"}, "20 cm, 20 cm, –"),
    ],
)
def test_a_rules_distances_cover_every_row_and_sum(filled, rows, keys, shown):
    spec = device(*rows, simultaneous="all") | keys
    names = ("distance", "separation", "compliance_distance")
    assert filled(", ".join(f"{{{{ rules['{spec['rules']}'].{name} }}}}" for name in names), spec) == shown


def test_a_cover_sheet_has_the_regulators_unit_and_each_category(filled):
    spec = device(radiating("900 MHz", "1 W"), rule="ised-issue6-mpe", exposure="both")
    # 0.02619 × 900^0.6834 and 0.6455 × √900
    limits = "{{ rules.ised_issue6_mpe.limit }}; {{ rules.ised_issue6_mpe_occupational.limit }}"
    assert filled(limits, spec) == "2.74 W/m²; 19.4 W/m²"


def test_no_worst_case_is_claimed_while_a_row_has_no_result(filled):
    spec = device(ROWS[0], ROWS[1] | {"separation": "5 mm"}, simultaneous="none")
    typed = "{{ rules.fcc_mpe.verdict }} {{ rules.fcc_mpe.value }} {{ rules.fcc_mpe.ratio }} {{ statement }}"
    assert filled(typed, spec) == "Evaluation required – – –"


def test_the_statement_is_whole(filled):
    assert "at least 20 cm" in filled("{{ statement }}", SPEC | {"report": {"omit": "manual_statement"}})
    assert filled("{{ statement }}", device(radiating("900 MHz", "9 W"))).startswith("The device would meet the limits")
    # 4π × 20² × 1 mW/cm² over 100 mW is 17.01 dB
    assert "17.01 dBi" in filled("{{ statement }}", device(conducted("2412 MHz", "20 dBm", "not supplied")))


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_kind_of_rule_has_a_worst_case(filled, example):
    rule = mpereport.load(example).content.rules[-1]
    value, limit, ratio = filled(
        "|".join(f"{{{{ rules['{rule}'].{key} }}}}" for key in ("value", "limit", "row_ratio")), example
    ).split("|")
    if ratio != "–":
        quotient = float(value.split()[0]) / float(limit.split()[0])
        assert pytest.approx(float(ratio), rel=0.02) in (quotient, quotient**2)
    else:
        assert value == limit == "–"


GOOD = unzipped(form(p("{{ section }}")))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            form(p("{{ section }}"), header=p("{{ device.modell }}")),
            "in a header: modell is not known; did you mean model?",
        ),
        (form(p("{{ secton }}")), "did you mean section?"),
        (form(p("{{ fields.client }}")), "there is no field client; add it to report.fields"),
        (form(p("{{ 'ID ' ~ device.fcc_id }}")), "the spec has no device.fcc_id"),
        (form(p("{{ rules.eu_mpe.ratio }}")), "eu_mpe is not a rule of this report; use fcc_mpe"),
        (form(p("{{ device }}")), "is not one value"),
        (form(p("{{ device.model }")), "is not a placeholder"),
        (form(p("{% if verdict %}")), "is not a placeholder"),
        (form(p("{{ device model }}")), "cannot be read"),
        (form(p("{{ verdict.__class__ }}")), "unsafe"),
        (form(p("See {{ section }}")), "must stand alone"),
        (form(table([["{{ section }}"]], [2000])), "is in a table"),
        (form(2 * p("{{ section }}")), "stands 2 times"),
        (form(p("Nothing")), "has no placeholder"),
        (zipped(GOOD | {"word/vbaProject.bin": b"x"}), "has macros"),
        (zipped(GOOD | {"word/styles.xml": b"<cut"}), "is damaged"),
        (zipped(GOOD | {"word/big.xml": b" " * 11_000_000}), "unpacks to more than 10 MB"),
        (zipped({"other.txt": b""}), "is damaged"),
        (form(p("{{ section }}"))[:900], "is damaged"),
        (b"\xd0\xcf\x11\xe0", "is not a Word document"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_fault_is_named_and_nothing_is_written(cli, content, message):
    Path("form.docx").write_bytes(content)
    status, _, error = cli("build", write(Path("a.yaml"), SPEC), "--word-template", "form.docx", "-f", "html,docx")
    assert (status, error.count("form.docx: "), Path("output").exists()) == (2, 1, False)
    assert message in error


def test_the_form_is_never_overwritten_or_silently_unused(cli):
    Path("a.docx").write_bytes(forms.example_form())
    arguments = ("build", write(Path("a.yaml"), SPEC), "--word-template", "a.docx")
    assert "would overwrite the input" in cli(*arguments, "-o", ".").err
    assert "only the format docx uses it" in cli(*arguments, "-f", "html").err


def test_the_copied_form_works(cli):
    cli("templates", "ours")
    assert cli("build", write(Path("a.yaml"), SPEC), "--word-template", "ours/example-form.docx").status == 0
    assert docx.Document("output/a.docx").tables[0].cell(3, 1).text == "GW-1"


@pytest.mark.parametrize(
    ("make", "width"), list(zip(FORMS, (11906 - 2 * 1134, 16838 - 2 * 1134, 11906 - 2 * 1701), strict=True))
)
def test_the_section_fills_the_width_of_its_own_page(built, make, width):
    widths = docx.Document(built(make())).element.xpath("//w:tbl[w:tblPr/w:tblLayout]/w:tblPr/w:tblW/@w:w")
    assert widths and all(width - 15 < int(each) <= width for each in widths)


@pytest.mark.parametrize("make", FORMS)
def test_the_forms_own_styles_and_lists_stay(built, make):
    before, after = (unzipped(each) for each in (make(), built(make()).read_bytes()))
    for name in ("word/styles.xml", "word/numbering.xml", "word/footer.xml", "word/settings.xml"):
        old, new = (
            [each.xml if hasattr(each, "xml") else each.tag for each in docx.oxml.parse_xml(files[name])]
            for files in (before, after)
        )
        assert new[: len(old)] == old
    used = set(re.findall(rb'<w:(?:pStyle|tblStyle) w:val="(\w+)"', after["word/document.xml"]))
    assert used <= set(re.findall(rb'w:styleId="(\w+)"', after["word/styles.xml"]))


def test_the_contents_take_in_the_new_headings(built):
    report = built(forms.example_form(), SPEC | {"report": {"section": "Appendix C"}})
    entries = [text_of(each) for each in paragraphs(report, r"Toc\d")]
    assert entries[:3] == ["1 Scope", "2 Maximum Permissible Exposure", "2.1 Applicable standard"]
    assert entries[-1] == "3 Distribution"
    assert text_of(paragraphs(report, "Heading2")[0]) == "Applicable standard"


def test_the_example_form_has_each_signatory_once(built):
    signatures = [{"role": "Prepared by"}, {"role": "Approved by"}]
    text = text_of(docx.Document(built(forms.example_form(), SPEC | {"report": {"signatures": signatures}})).element)
    assert (text.count("Prepared by"), text.count("Approved by")) == (1, 1)


def test_under_a_heading_come_subsections_in_its_list(built):
    report = built(forms.landscape_form())
    assert [text_of(each) for each in paragraphs(report, "Heading1")] == ["General", "RF exposure", "For the manual"]
    assert {(each.pPr.numPr.numId.val, each.pPr.numPr.ilvl.val) for each in paragraphs(report, "Heading2")} == {(1, 1)}
    assert [each.page_width > each.page_height for each in docx.Document(report).sections] == [False, True, False]


@pytest.mark.parametrize(
    ("report", "heading"), [({}, "Applicable standard"), ({"section": "7"}, "7.1 Applicable standard")]
)
def test_a_form_that_does_not_count_its_headings(built, report, heading):
    assert text_of(paragraphs(built(form(p("{{ section }}")), SPEC | {"report": report}), "Heading2")[0]) == heading


def test_captions_keep_the_place_that_the_spec_states(built, tmp_path):
    spec = SPEC | {"report": {"section": "Appendix C"}}
    report = built(form(p("{{ section }}")), spec)
    assert text_of(paragraphs(report, "Caption")[1]) == "Table C.2. Transmit power"
    assert changes(write(tmp_path / "a.yaml", spec), report) == []


def test_captions_join_the_forms_sequence_in_its_styles(built):
    report = built(forms.german_form())
    captions = [text_of(each).replace("\u00a0", " ") for each in paragraphs(report, "Beschriftung")]
    assert [each[:11] for each in (*captions[:3], captions[-1])] == [
        "Tabelle 1-1",
        "Table 2-1. ",
        "Table 2-2. ",
        "Tabelle 3-1",
    ]
    assert text_of(paragraphs(report, "Textkrper")[0]) == "Die Messgeräte nennt Tabelle 3-1."
    body = docx.Document(report).element
    assert set(body.xpath("//w:tbl[.//w:tblHeader]/w:tblPr/w:tblStyle/@w:val")) == {"Prftabelle"}
    references = [code.split()[1] for code in body.xpath("//w:fldSimple/@w:instr") if code.startswith("REF")]
    assert len(references) == 2 and set(references) < set(body.xpath("//w:bookmarkStart/@w:name"))


def test_a_form_that_was_made_from_a_report_carries_only_the_new_one(built, tmp_path):
    earlier = docx.Document(built(forms.example_form(), device(radiating("900 MHz", "9 W"))))
    earlier.add_paragraph("{{ section }}")
    earlier.save(content := io.BytesIO())
    assert mpereport.diff(write(tmp_path / "a.yaml", SPEC), built(content.getvalue())).changes == ()


def retyped(path, old, new):
    files = unzipped(path.read_bytes())
    assert old.encode() in files["word/document.xml"]
    files["word/document.xml"] = files["word/document.xml"].replace(old.encode(), new.encode(), 1)
    (edited := path.with_name("edited.docx")).write_bytes(zipped(files))
    return edited


def changes(old, new):
    return [(each.kind, each.old, each.new) for each in mpereport.diff(old, new).changes]


@pytest.mark.parametrize("make", FORMS)
def test_diff_reads_the_section_and_not_the_labs_pages(built, make, tmp_path):
    stronger = SPEC | {"transmitters": [ROWS[0] | {"antenna_gain": "5 dBi"}, ROWS[1]]}
    old, new = built(make(), SPEC, "old.docx"), built(make(), stronger, "new.docx")
    specs = write(tmp_path / "old.yaml", SPEC), write(tmp_path / "new.yaml", stronger)
    assert changes(specs[0], old) == changes(specs[0], retyped(old, "GW-1", "GW-2")) == []
    assert [kind for kind, *_ in changes(old, retyped(old, "GW-1", "GW-2"))] == ["wording"]
    assert changes(old, new) == changes(old, specs[1]) == changes(*specs) != []
    ((_, before, after),) = changes(old, retyped(old, "must be installed", "may be installed"))
    assert ("must" in before, "may" in after) == (True, True)


@pytest.mark.parametrize("make", FORMS)
@pytest.mark.parametrize("place", ["9", "4.2", "Appendix C"])
def test_the_forms_numbering_is_no_edit(built, tmp_path, place, make):
    spec = SPEC | {"report": {"section": place}}
    assert changes(write(tmp_path / "a.yaml", spec), built(make(), spec)) == []


@pytest.mark.slow
@needs_libreoffice
def test_another_program_numbers_each_heading_once_and_keeps_the_data(built):
    reports = [built(make(), name=f"{make.__name__}.docx") for make in FORMS]
    for pdf in converted("pdf", *reports):
        assert re.search(r"(?<![\d.])2\.2\.? ?Limits", " ".join(pdf_pages(pdf.read_bytes())))
    assert changes(reports[0], converted("docx", reports[0])[0]) == []
