"""A lab's table becomes a report, in a real browser."""

import io
import re

import docx
import pytest
from playwright.sync_api import expect

from tests.serve.driving import (
    button,
    choose,
    download,
    drop,
    field,
    open_spec,
    open_text,
    paste,
    report,
    save,
    settle,
    spec_of,
    workbook,
)
from tests.support import pdf_pages

HEADINGS = ["Mode", "Freq. (MHz)", "Output Power (dBm)", "Gain (dBi)"]


def test_a_workbook_becomes_a_downloaded_pdf(page, folder, cli):
    content = workbook(Powers=[["Mode", "Freq. (MHz)", "Pwr", "Gain (dBi)", "Tester"], ["LoRa", 915, 27, 3, "x"]])
    drop(page.locator("#start"), {"house.xlsx": content})
    power = field(page, "Read Pwr as")
    expect(power).to_have_accessible_description(re.compile("could be the conducted power, the EIRP or the ERP"))
    expect(field(page, "Read Freq. (MHz) as").locator(":checked")).to_have_text("frequency MHz")
    button(page.locator(".readings"), "Conducted power, in dBm").click()
    expect(field(page, "Separation")).to_have_accessible_description(re.compile('missing; add "20 cm"'))
    field(page, "Separation").fill("20 cm")
    expect(page.locator("#verdict")).to_contain_text("Pass")
    expect(field(page, "Read Tester as")).to_have_accessible_description(re.compile("Warning"))

    name, pdf = download(page, "Download PDF")
    assert name == "house-FCC.pdf"
    assert "0.326" in pdf_pages(pdf)[0]  # 1 W over 4π (20 cm)², against 915/1500 mW/cm²
    assert not list(folder.glob("house*"))

    save(page, "house")
    assert (folder / "house.xlsx").read_bytes() == content
    assert cli("build", folder / "house.yaml", "-f", "pdf").status == 0
    assert (folder.parent / "output/house.pdf").read_bytes() == pdf


def test_pasted_cells_show_their_fault_and_are_mended_in_the_grid(page):
    paste(page, "\t".join(HEADINGS) + "\r\nLoRa\t915\t27\t3\r\nBLE\t2402\tfour\t1\r\n")
    expect(page.locator(".cells .has-error")).to_have_text("four")
    button(page, "Copy the rows into the spec").click()
    expect(field(page, "Conducted power, row 2")).to_have_attribute("aria-invalid", "true")
    field(page, "Conducted power, row 2").fill("4 dBm")
    field(page, "Separation").fill("20 cm")
    expect(report(page)).to_contain_text("0.326")


def test_sheets_are_ticked_and_each_keeps_its_own_choices(page):
    low = [[*HEADINGS, "Old gain (dBi)"], ["LoRa", 915, 27, 3, 30]]
    content = workbook(Low=low, High=[HEADINGS, ["Radar", 5800, 40, 20]], Notes=[["Tested in May"]])
    with page.expect_file_chooser() as chooser:
        button(page, "Choose a file…").click()
    chooser.value.set_files({"name": "two.xlsx", "mimeType": "application/octet-stream", "buffer": content})
    field(page, "Separation").fill("20 cm")
    expect(page.locator(".sheets")).to_contain_text("Radar · 5800 · 40 · 20")
    expect(page.get_by_label("Powers from Notes")).not_to_be_checked()
    field(page, "Read Old gain (dBi) as").select_option("ignore")
    expect(page.locator("#verdict")).to_contain_text("FAIL")
    page.get_by_label("Powers from Low").uncheck()
    assert spec_of(page)["transmitters"] == [{"table": "two.xlsx#High", "radio": "High"}]
    expect(page.locator("#form .error")).to_have_count(0)
    page.get_by_label("Powers from High").uncheck()
    page.get_by_label("Powers from Low").check()
    expect(page.locator("#verdict")).to_contain_text("Pass")
    expect(report(page)).to_contain_text("0.326")


def test_a_choice_for_the_only_table_does_not_pass_to_another_sheet(page, folder):
    sheets = workbook(A=[[*HEADINGS, "Lot"], ["LoRa", 915, 27, 3, 1]], B=[HEADINGS, ["BLE", 2402, 4, 1]])
    (folder / "t.xlsx").write_bytes(sheets)
    open_text(page, folder, "separation: 20 cm\ntransmitters: t.xlsx#A\ncolumns: {Lot: ignore}\n")
    page.get_by_label("Powers from A").uncheck()
    page.get_by_label("Powers from B").check()
    assert spec_of(page) == {"separation": "20 cm", "transmitters": [{"table": "t.xlsx#B"}]}


def test_a_corrected_copy_keeps_the_choices_and_says_which_it_could_not(page):
    def copy(*others):
        rows = [[*HEADINGS, "Duty cycle (%)", *others], ["LoRa", 915, 33, 3, 10, *"x" * len(others)]]
        return {"house.xlsx": workbook(Used=rows, Old=[HEADINGS, ["Stale", 915, 1, 0]])}

    drop(page.locator("#start"), copy("Tester"))
    field(page, "Separation").fill("20 cm")
    page.get_by_label("Powers from Old").uncheck()
    expect(page.locator("#verdict")).to_contain_text("Pass")
    for heading in ("Duty cycle (%)", "Tester"):
        field(page, f"Read {heading} as").select_option("ignore")
    save(page, "house")
    before = spec_of(page)
    drop(page.locator("#form"), copy())
    button(page, "Replace house.xlsx").click()
    expect(page.locator("#notices")).to_contain_text('your choices for them were dropped: "Tester"')
    expect(page.locator("#verdict")).to_contain_text("FAIL")
    (entry,) = spec_of(page)["transmitters"]
    assert (entry["table"], list(entry["columns"].values())) == ("house-2.xlsx#Used", ["ignore"])
    button(page, "Undo").click()
    assert spec_of(page) == before


def test_a_choice_for_a_heading_that_has_gone_can_be_forgotten(page, folder):
    (folder / "t.csv").write_text("Mode,Frequency (MHz),EIRP (dBm)\nA,2412,20\n")
    open_text(page, folder, "separation: 20 cm\ntransmitters: [{table: t.csv, columns: {Lot: ignore}}]\n")
    expect(page.locator(".other-choice .error")).to_contain_text("no such heading")
    button(page, "Forget this choice").click()
    expect(page.locator("#verdict")).to_contain_text("Pass")


def test_a_second_paste_adds_a_table_with_choices_of_its_own_and_is_undone(page):
    head = 'Mode\t"Freq.\n(MHz)"\tPwr\tGain (dBi)\r\n'  # Excel quotes a cell that has a line break
    paste(page, head + "LoRa\t915\t27 dBm\t3\r\n")
    field(page, "Separation").fill("20 cm")
    choose(page, "conducted power")
    expect(report(page)).to_contain_text("0.326")
    button(page, "Paste cells…").click()
    page.get_by_role("dialog").get_by_role("textbox").fill(head + "BLE\t2402\t5 dBm\t3\n")
    button(page, "Read the cells").click()
    second = page.get_by_role("group", name="pasted-cells-2.tsv")
    expect(field(second, "Read Pwr as")).to_have_attribute("aria-invalid", "true")
    button(page, "Undo").click()
    expect(page.locator("#verdict")).to_contain_text("Pass")
    expect(report(page)).to_contain_text("LoRa")
    button(page, "Redo").click()
    choose(page, "EIRP")
    expect(report(page)).to_contain_text("BLE")
    expect(report(page)).to_contain_text("0.326")


def test_an_encoding_is_chosen_by_its_sample(page):
    drop(page.locator("#start"), {"t.csv": (",".join(HEADINGS) + "\n蓝牙低功耗模式,2402,4,1\n").encode("gbk")})
    choose(page, "蓝牙")
    assert spec_of(page)["transmitters"] == [{"table": "t.csv", "encoding": "gbk"}]
    field(page, "Separation").fill("20 cm")
    expect(report(page)).to_contain_text("蓝牙低功耗模式")


def test_a_gain_that_the_table_lacks_is_asked_for_and_never_taken_from_the_example(page):
    paste(page, "\t".join(HEADINGS[:3]) + "\nLoRa\t915\t24\n")
    field(page, "Separation").fill("20 cm")
    choose(page, "Give one antenna gain")
    expect(field(page.get_by_role("dialog"), "Antenna gain")).to_be_empty()
    page.keyboard.type("6 dBi\n")
    expect(report(page)).to_contain_text("0.326")


def test_a_table_of_gains_and_a_typed_row_stand_beside_the_powers(page):
    drop(page.locator("#start"), {"p.csv": b"Mode,Freq. (MHz),Output Power (dBm)\nLoRa,915,27\n"})
    field(page, "Separation").fill("20 cm")
    drop(page.locator("#form"), {"g.xlsx": workbook(Whip=[["Frequency (MHz)", "Peak Gain (dBi)"], ["902-928", 3]])})
    expect(page.get_by_label("Gains from Whip")).to_be_checked()
    button(page, "Add a transmitter").click()
    field(page, "Name, row 2").focus()
    paste(page, "BLE\t\t2402 MHz\t20 dBm\t\t0 dBi")
    choose(page, "They all do")
    expect(report(page)).to_contain_text("0.346")  # 0.199/0.61 + 0.0199/1
    page.get_by_label("Gains from Whip").uncheck()
    expect(page.locator("#findings")).to_contain_text("a conducted power needs it")


def test_a_meaning_is_changed_and_its_unit_stays(page, folder):
    (folder / "t.csv").write_text("Mode,Frequency (MHz),Level\nA,2412,40\n")
    open_text(page, folder, "separation: 20 cm\ntransmitters: t.csv\ncolumns: {Level: eirp mW}\n")
    for meaning in ("ignore", "erp"):
        field(page, "Read Level as").select_option(meaning)
        settle(page)
    assert spec_of(page)["columns"] == {"Level": "erp mW"}


def test_the_page_says_that_it_is_opening_a_file(page):
    held = []
    page.route("**/api/upload*", lambda route: held.append(route))
    with page.expect_request("**/api/upload*"):
        drop(page.locator("#start"), {"big.xlsx": workbook(A=[HEADINGS, ["LoRa", 915, 27, 3]])})
    expect(page.locator("#notices")).to_have_text("Opening big.xlsx…")
    held[0].continue_()
    expect(page.get_by_label("Powers from A")).to_be_checked()
    expect(page.locator("#notices")).to_be_empty()


def test_a_unit_applies_as_it_is_typed(page, folder):
    (folder / "t.csv").write_text("Mode,Frequency (MHz),Level\nA,2412,40\n")
    open_text(page, folder, "separation: 20 cm\ntransmitters: t.csv\ncolumns: {Level: eirp mW}\n")
    field(page, "Unit of Level").press("Control+A")
    page.keyboard.type("dBm")
    expect(page.locator("#verdict")).to_contain_text("FAIL")


def test_a_half_typed_unit_keeps_its_field_and_gives_no_result(page, folder):
    (folder / "t.csv").write_text("Mode,Frequency (MHz),Level\nA,2412,40\n")
    open_text(page, folder, "separation: 20 cm\ntransmitters: t.csv\ncolumns: {Level: eirp mW}\n")
    field(page, "Unit of Level").press("Control+A")
    for letter in "dB":
        page.keyboard.type(letter)
        settle(page)
        assert page.evaluate("document.activeElement.ariaLabel") == "Unit of Level"
        expect(page.locator("#verdict")).to_contain_text("no result")
        expect(page.locator(".readings .message.error")).to_be_visible()
    page.keyboard.type("m")
    expect(page.locator("#verdict")).to_contain_text("FAIL")


def test_a_report_that_was_not_shown_is_not_downloaded(page, folder):
    (folder / "t.csv").write_text("Mode,Frequency (MHz),EIRP (dBm)\nA,2412,20\n")
    open_text(page, folder, "separation: 20 cm\ntransmitters: t.csv\n")
    (folder / "t.csv").write_text("Mode,Frequency (MHz),EIRP (dBm)\nA,2412,40\n")
    button(page, "Download PDF").click()
    expect(page.get_by_role("alert")).to_contain_text("has changed")
    expect(page.locator("#verdict")).to_contain_text("FAIL")


def test_cells_pasted_on_the_form_are_added_and_can_be_replaced(page):
    open_spec(page, "sensor.yaml")
    paste(page, "Mode\tFreq. (MHz)\tPwr\r\nLoRa\t915\t10 dBm\r\n")
    choose(page, "EIRP")
    button(page, "Replace pasted-cells.tsv…").click()
    page.get_by_role("dialog").get_by_role("textbox").fill("Mode\tFreq. (MHz)\tPwr\nLoRa\t915\t30 dBm\n")
    button(page, "Read the cells").click()
    for words in ("0.326", "Zigbee"):
        expect(report(page)).to_contain_text(words)


def test_the_tables_of_a_word_document_are_listed_with_their_captions(page):
    document, content = docx.Document(), io.BytesIO()
    tables = {
        "Table 4: Equipment": [["Meter", "Serial"], ["A", "B"]],
        "Table 5: Power": [HEADINGS, ["LoRa", 915, 27, 3]],
    }
    for caption, rows in tables.items():
        document.add_paragraph(caption)
        for row, texts in zip(document.add_table(len(rows), len(rows[0])).rows, rows, strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = str(text)
    document.save(content)
    drop(page.locator("#start"), {"report.docx": content.getvalue()})
    expect(page.locator(".sheet-line:not(.unused)")).to_contain_text("Table 5: Power")
    field(page, "Separation").fill("20 cm")
    field(page, "Column to add to table 2").select_option("duty_cycle")
    button(page, "Add the column to table 2").click()
    field(page, "Duty cycle, table 2").fill("50 %")
    expect(report(page)).to_contain_text("0.163")
    button(page, "Copy the rows into the spec").click()
    expect(field(page, "Duty cycle, row 1")).to_have_value("50 %")


def test_a_choice_by_letter_does_not_pass_to_the_column_that_takes_its_place(page, folder):
    (folder / "t.csv").write_text("Mode,,Frequency (MHz),EIRP (dBm)\nA,x,2412,30\n")
    open_text(page, folder, "separation: 20 cm\ntransmitters: t.csv\ncolumns: {column B: ignore}\n")
    drop(page.locator("#form"), {"t.csv": b"Mode,Tolerance (dB),Frequency (MHz),EIRP (dBm)\nA,10,2412,30\n"})
    button(page, "Replace t.csv").click()
    expect(page.locator("#notices")).to_contain_text('dropped: "column B"')
    expect(page.locator("#verdict")).to_contain_text("FAIL")


def test_a_sheet_that_cannot_be_read_is_shown_as_ticked_and_can_be_unticked(page):
    too_wide = [HEADINGS, ["A", 915, 1, 1], *[["A"]] * 60, ["x"] * 1001]
    drop(page.locator("#start"), {"t.xlsx": workbook(Good=[HEADINGS, ["LoRa", 915, 27, 3]], Wide=too_wide)})
    field(page, "Separation").fill("20 cm")
    expect(page.locator("#findings")).to_contain_text("more than 1,000 columns")
    page.get_by_label("Powers from Wide").uncheck()
    expect(report(page)).to_contain_text("0.326")


MODEM = [["Band", "Radio", "EIRP (dBm)"], ["LTE 2", "Modem", 30], ["NR n71", "Modem", 30]]
COMBINATIONS = [["No.", "EN-DC"], [1, "DC_2A_n71A"]]
SUM_OF_BOTH = "0.649"  # 1 W over 4π (20 cm)², against 1 and against 663/1500 mW/cm²


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.txt", b"# From the data sheet\nDC_2A_n71A\n"),
        ("list.csv", b"No.,Uplink\n1,2A_n71A\n"),
        ("list.xlsx", workbook(List=COMBINATIONS)),
    ],
    ids=["text", "csv", "workbook"],
)
def test_a_dropped_list_of_band_combinations_is_added_and_saved(page, folder, name, content):
    drop(page.locator("#start"), {"modem.xlsx": workbook(Powers=MODEM), name: content})
    field(page, "Separation").fill("20 cm")
    expect(report(page)).to_contain_text(SUM_OF_BOTH)
    expect(page.locator(".file")).to_have_count(1)
    save(page, "modem")
    assert (spec_of(page)["combinations"], (folder / name).read_bytes()) == ([name], content)


def test_combinations_beside_the_powers_are_pointed_out_and_used_on_request(page, tmp_path):
    (file := tmp_path / "modem.xlsx").write_bytes(workbook(Powers=MODEM, List=COMBINATIONS))
    drop(page.locator("#start"), {file.name: file.read_bytes()})
    expect(page.locator("#notices")).to_contain_text("also names band combinations")
    field(page, "Separation").fill("20 cm")
    page.get_by_role("heading", name="Cellular band combinations").click()
    with page.expect_file_chooser() as chooser:
        button(page, "Add a file that lists them…").click()
    chooser.value.set_files(file)
    expect(report(page)).to_contain_text(SUM_OF_BOTH)
