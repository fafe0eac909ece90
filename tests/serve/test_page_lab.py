"""The lab's details are entered once, in a real browser."""

import io

import docx
import yaml
from playwright.sync_api import expect

from tests.serve.driving import (
    button,
    download,
    drop,
    field,
    open_spec,
    open_text,
    report,
    save,
    settle,
    spec_of,
    word_form,
)
from tests.support import EXAMPLES

LOGO = (EXAMPLES / "lab/logo.svg").read_bytes()
FORM = ("Project {{ fields.project }} of {{ lab.name }}", "{{ section }}")
TABLE = b"Mode,Freq. (MHz),EIRP (dBm)\nLoRa,915,30\n"


def save_lab(page):
    button(page, "Save as the lab file…").click()
    button(page.get_by_role("dialog"), "Save").click()
    expect(page.locator("#notices")).to_contain_text("was saved")


def test_a_second_device_starts_with_the_lab_and_is_signed_off_on_its_word_form(page, folder):
    open_spec(page, "sensor.yaml")
    page.get_by_role("heading", name="Test lab").click()
    lab = page.locator('details[data-key="lab"]')
    field(lab, "Name").fill("Sample Radio Lab")
    field(lab, "Style").select_option("compact")
    button(page, "Add a signatory").click()
    field(page, "Role, signatory 1").fill("Approved by")
    drop(page.locator("#form"), {"mark.svg": LOGO, "form.docx": word_form(*FORM)})
    expect(field(lab, "Word template")).to_have_value("form.docx")
    save_lab(page)
    assert yaml.safe_load((folder / "lab.yaml").read_bytes()) == {
        "name": "Sample Radio Lab",
        "style": "compact",
        "signatures": [{"role": "Approved by"}],
        "logo": "mark.svg",
        "word_template": "form.docx",
    }
    save(page)

    button(page, "Start").click()
    drop(page.locator("#start"), {"second.csv": TABLE})
    expect(page.get_by_role("heading", name="second.yaml")).to_be_visible()
    field(page, "Separation").fill("20 cm")
    expect(page.locator("#findings")).to_contain_text("there is no field project")
    page.get_by_role("heading", name="Report details").click()
    button(page, "Add a field…").click()
    page.keyboard.type("project\n")
    field(page, "Field project").fill("P-0412")
    expect(page.locator("#findings")).to_be_empty()
    expect(report(page).locator("header img")).to_be_visible()
    word = docx.Document(io.BytesIO(download(page, "Download Word")[1]))
    assert word.paragraphs[0].text == "Project P-0412 of Sample Radio Lab"
    cells = " ".join(cell.text for table in word.tables for row in table.rows for cell in row.cells)
    assert "Approved by" in cells
    assert "0.326" in cells  # 1 W over 4π (20 cm)², against 915/1500 mW/cm²


def test_a_lab_file_in_another_folder_is_changed_and_keeps_its_comments(page, folder):
    before = (folder / "lab/example-lab.yaml").read_text("utf-8")
    (folder / "job").mkdir()
    rows = "separation: 20 cm\ntransmitters: [{frequency: 915 MHz, eirp: 1 W}]\n"
    open_text(page, folder, rows + "report: {lab: ../lab/example-lab.yaml}\n", "job/spec.yaml")
    page.get_by_role("heading", name="Test lab").click()
    button(page, "Change these details").click()
    expect(field(page, "Logo")).to_have_value("../lab/logo.svg")
    field(page, "Address").fill("2 Other Road")
    save_lab(page)
    assert (folder / "lab/example-lab.yaml").read_text("utf-8") == before.replace(
        "1 Example Road, Sampletown", "2 Other Road"
    )
    assert spec_of(page)["report"] == {"lab": "../lab/example-lab.yaml"}


def test_typed_details_survive_a_walk_through_the_lab_files(page):
    open_spec(page, "sensor.yaml")
    page.get_by_role("heading", name="Test lab").click()
    field(page, "Address").fill("2 Other Road")
    for key in ("ArrowDown", "ArrowUp"):
        field(page, "Lab file").press(key)
        settle(page)
    expect(field(page, "Address")).to_have_value("2 Other Road")
