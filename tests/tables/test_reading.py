import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mpereport
from tests.support import EXAMPLES, refusal, results
from tests.tables.samples import CLEAN, HEAD, ROWS, inputs, repacked, workbook


@pytest.mark.parametrize(("delimiter", "point"), [(",", "."), (";", ","), ("\t", "."), ("\t", ",")])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_csv_in_any_dialect(table, delimiter, point, encoding):
    body = [[str(cell).replace(".", point) for cell in row] for row in ROWS]
    lines = ["Power table, draft 2", "", *map(delimiter.join, [HEAD, body[0], [""] * 6, HEAD, body[1]])]
    assert results(table("\r\n".join(lines).encode(encoding))) == results(CLEAN)


def test_a_workbook_with_a_title_a_row_of_units_and_formats(table):
    book = workbook(
        ["Powers"],
        [],
        ["Mode", "Frequency", "Conducted Power", "Tolerance", "Gain", "Duty"],
        [None, "MHz", None, "(dB)", "dBi"],
        *ROWS,
    )
    sheet = book.active
    sheet.merge_cells("A1:F1")
    sheet.merge_cells("A3:A4")
    sheet["F6"], sheet["F6"].number_format = 0.25, "0.0%"
    sheet["C5"].number_format = sheet["C6"].number_format = '0.0 "dBm"'
    assert results(table(book)) == results(CLEAN)


def test_merged_cells_fill_their_rows():
    found = inputs(EXAMPLES / "10-from-excel.yaml")
    assert [(row["radio"], row["name"], row["antenna_gain_dbi"]) for row in found[3:6]] == [
        ("wlan", "WLAN 802.11b", 2.2)
    ] * 3
    assert found[0]["duty_cycle_percent"] == 25


def test_a_formula_needs_its_saved_value(table):
    book = workbook(HEAD, ["Réseau", "2412-2462", 17.5, "=1+0.5", 2.25], ROWS[1])
    assert "powers.xlsx:Powers!D2: tune_up_tolerance: has a formula with no saved value" in refusal(table(book))
    saved = repacked(
        book,
        lambda xml: (
            xml.replace(b"<v></v>", b"<v>1.5</v>").replace(b"<v />", b"<v>1.5</v>").replace(b"<v/>", b"<v>1.5</v>")
        ),
    )
    assert inputs(table(saved, "saved.xlsx")) == inputs(CLEAN)


def test_a_declared_size_that_is_too_small_drops_no_row(table):
    saved = repacked(workbook(HEAD, *ROWS), lambda xml: xml.replace(b'ref="A1:F3"', b'ref="A1:F2"'))
    assert results(table(saved, "small.xlsx")) == results(CLEAN)


def test_sheets(table):
    book = workbook(HEAD, *ROWS)
    book.create_sheet("Cover", 0).append(["Example Test Lab"])
    assert results(table(book)) == results(CLEAN)
    book.copy_worksheet(book["Powers"]).title = "Rev B"
    book["Rev B"]["C2"] = 19
    assert 'transmitters: "powers.xlsx#Rev B"    # sheet Rev B: Mode | Freq. (MHz)' in refusal(table(book))
    assert inputs(table(book, "powers.xlsx#rev b"))[0]["conducted_power_dbm"] == 19
    assert 'has no sheet "Rev C"' in refusal(table(book, "powers.xlsx#Rev C"))


@pytest.mark.parametrize(
    ("head", "cells", "expected"),
    [
        (
            "frequency,conducted_power,antenna_gain",
            "2.4 GHz,1 W,0 dBd",
            {"frequency_mhz": [2400], "conducted_power_dbm": 30, "antenna_gain_dbi": 2.15},
        ),
        ("Band (MHz),E.I.R.P. [W]", "902-928,1", {"frequency_mhz": [902, 928], "eirp_dbm": 30}),
        (
            "Band,Mode,Freq. (GHz),ERP / mW",
            "B5,QPSK,824 MHz,10",
            {"name": "B5 QPSK", "frequency_mhz": [824], "erp_dbm": 10},
        ),
        ("Low Freq (MHz),High Freq (MHz),eirp_dbm", "902,928,3", {"frequency_mhz": [902, 928], "eirp_dbm": 3}),
        (
            "Freq (MHz),Tune-up (dBm),Numeric Gain",
            "915,20,10",
            {"tune_up_power_dbm": 20, "antenna_gain_dbi": 10},
        ),
        (
            "Freq (MHz),Output Power (dBm),Max Tune-up Power (dBm),Gain (dBi)",
            "915,19,20,0",
            {"tune_up_power_dbm": 20, "measured_power_dbm": 19},
        ),
        (
            "Freq (MHz),Output Power (dBm),Tune-up (dB),Gain (dBi)",
            "915,19,±1,0",
            {"conducted_power_dbm": 19, "tune_up_tolerance_db": 1},
        ),
        ("Freq (MHz),EIRP (dBm)", "915,19 ± 1 dB", {"eirp_dbm": 19, "tune_up_tolerance_db": 1}),
        ("Freq (MHz),EIRP (dBm),EIRP (mW),Loss (dB)", "915,13,19.95,N/A", {"eirp_dbm": 13, "cable_loss_db": 0}),
        (
            "Freq (MHz),EIRP (dBm),Duty (%),Distance (mm)",
            "915,13,1/8,250",
            {"duty_cycle_percent": 12.5, "separation_cm": 25},
        ),
        (
            "Freq (MHz),Output Power (W),MIMO Gains (dBi),Signals",
            "915,1,3; 4,uncorrelated",
            {"mimo_gains_dbi": [3, 4], "mimo_signals": "uncorrelated"},
        ),
        ("Freq (MHz),Output Power (dBm),Gain (dBi),# EIRP (dBm)", "915,20,2,22", {"conducted_power_dbm": 20}),
        (
            "Band (GHz),Mode,Freq (MHz),EIRP (W),Tolerance (dB)",
            "5,11n,5180,1,1/-2",
            {"name": "5 GHz 11n", "tune_up_tolerance_db": 1},
        ),
        (
            "Freq (MHz),Max Tune-up Power (including tolerance) (dBm),Gain (dBi)",
            "915,22,0",
            {"tune_up_power_dbm": 22},
        ),
        ("Freq (MHz);EIRP (W);Loss (dB)", "915;1,000;0,5", {"eirp_dbm": 30}),
    ],
)
def test_headings(table, head, cells, expected):
    assert inputs(table(f"{head}\n{cells}"))[0].items() >= expected.items()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Freq (MHz),Power (dBm)\n915,20", '1: cell B1: the column "Power (dBm)" could be the conducted power,'),
        ("Freq (MHz),Radiated Power (dBm)\n915,20", "could be the EIRP or the ERP"),
        ("Freq (MHz),Tune-up (dBm),Tolerance (dB),Gain (dBi)\n915,20,1,0", "could be a maximum"),
        ("Freq (MHz),Field Strength (dBuV/m),Distance (m)\n915,90,3", "could be the separation"),
        ("Mode,Freq (MHz),EIRP (dBm),Body (W/kg)\nA,915,20,1", "may change the result"),
        ("Freq (MHz),EIRP (dBm),EIRP (mW)\n915,13,30", '2: cell C2: "13 dBm" in B2 does not agree with "30 mW" in C2'),
        ("Freq (MHz),EIRP (dBm),Duty Cycle\n915,13,0.5", '{"Duty Cycle": duty_cycle linear}'),
        ("Freq (MHz),EIRP (dBm),Loss (dB)\n915,13,5,", "more cells than there are headings"),
        ("Freq (MHz);EIRP (mW)\n915;1.000", "could be 1.000 or 1000"),
        ("Freq (MHz);EIRP (mW)\n915;1,000", "could be 1 mW or 1000 mW"),
        ('Mode,Freq (MHz),EIRP (dBm)\n"A,915,13\nB,915,40\n', "quotation mark"),
        ("Mode,Freq (MHz),EIRP (dBm)\nA,915,13\nB,,\n", '3: cell A3: the row has only "B"'),
        ("Mode,Freq (MHz),EIRP (dBm)\nA,,13\n", "2: cell B2: transmitters[1].frequency: is missing; fill it in"),
        ("Freq (MHz),EIRP (dBm),Test Distance (cm)\n915,40,300", "could be the separation"),
        ("Freq (MHz),EIRP (dBm),Distance\n915,40,3 m", "could be the separation"),
        ("Freq (MHz),Output Power (W),Gain (dBi),Beamforming Gain (dBi)\n915,1,2,3", "or the array gain"),
        ("Mode,Kanal (MHz),EIRP (W)\nA,777,9\nMode,Freq (MHz),EIRP (W)\nB,915,1", "no other column gives the"),
        ("Mode,Freq (MHz),EIRP (dBm)\n", "has no row under its headings"),
        ("Position,E (V/m),H (A/m)\nLimit,614,1.63", "has no row under its headings"),
        ("Freq (MHz),EIRP (dBm),Tolerance\n915,20,1-2", "without a clear unit"),
        ("1,2\n3,4", "has no row of headings"),
        ("Freq (MHz),EIRP (dBm)\n" + "915,1\n" * 3001, "2,500 transmitters"),
    ],
    ids=lambda text: text[:40],
)
def test_what_is_refused(table, text, words):
    assert words in refusal(table(text))


@pytest.mark.parametrize(
    ("value", "words"), [("#REF!", "shows the error"), (datetime.date(2026, 1, 8), "date"), ("lots", "not a number")]
)
def test_an_error_names_its_sheet_and_cell_once(table, value, words):
    message = refusal(table(workbook(HEAD, ROWS[0], [*ROWS[1][:5], value])))
    assert ("Powers!F3" in message, words in message, message.count("\n")) == (True, True, 0)


def test_nothing_is_dropped_in_silence(table):
    found = results(
        table("Mode,Fixture,Freq (MHz),EIRP (dBm),\nA,1,2412,10,x\n,6,2437,10,\nNote: measured at the port,,,,")
    )
    assert len(found["inputs"]["transmitters"]) == 2
    codes = sorted(warning["code"] for warning in found["warnings"])
    assert codes == ["doubtful-cell", "unused-column", "unused-column", "unused-row"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: xml + b" " * 11 * 1024 * 1024, "unpacks to more than 10 MB"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "entities"),
        (lambda xml: xml.replace(b"</row>", b"<c/>" * 200_000 + b"</row>"), "more than 500,000 XML elements"),
        (lambda xml: xml[:300], "damaged"),
    ],
)
def test_a_workbook_that_is_not_what_it_seems(table, change, words):
    assert words in refusal(table(repacked(workbook(HEAD, *ROWS), change), "odd.xlsx"))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Freq (MHz),EIRP (W),Duty Cycle (%)\n915,1,0.985", "doubtful-cell"),
        ("Radio,Freq (MHz),EIRP (W)\nwlan,2412,1\n,2462,1", "doubtful-cell"),
        ("777,0.1\nFreq (MHz),EIRP (W)\n915,1", "unused-row"),
        ("Mode,Freq (MHz),EIRP (W)\nOFDM,2412,1\nOFDM,2462,1", "one-radio"),
    ],
)
def test_what_may_not_be_meant_is_warned_of(table, text, code):
    assert [warning["code"] for warning in results(table(text))["warnings"]] == [code]


def test_a_merge_of_a_whole_sheet_is_not_expanded(table):
    merge = b'</sheetData><mergeCells><mergeCell ref="H9:XFD1048576"/></mergeCells>'
    saved = repacked(workbook(HEAD, *ROWS), lambda xml: xml.replace(b"</sheetData>", merge))
    assert results(table(saved, "merged.xlsx")) == results(CLEAN)


TEXT = "\n".join(",".join(map(str, row)) for row in (HEAD, *ROWS))


@settings(max_examples=150)
@given(st.integers(0, len(TEXT)), st.integers(0, 20), st.text(max_size=8) | st.text(',;"\n\t()%-/.0 ', max_size=6))
def test_any_csv_gives_a_result_or_a_located_error(table, start, length, scrap):
    try:
        assert results(table(TEXT[:start] + scrap + TEXT[start + length :]))["verdict"]
    except mpereport.InputError as error:
        assert all(problem.place.line for problem in error.problems)


def test_a_row_of_dashes_is_as_an_empty_one(table):
    lines = [HEAD, ROWS[0], ["", "-", "–", "N/A", "---", "/"], ROWS[1]]
    assert results(table("\n".join(",".join(map(str, line)) for line in lines))) == results(CLEAN)


@pytest.mark.parametrize(
    ("line", "codes"),
    [("A,2412,17,5,2", ["doubtful-cell"]), ("A,2412,17,5,-", []), ("A,2412,17,5,see 2", []), ("A,2412,17,5", [])],
)
def test_a_decimal_comma_that_pushes_a_number_into_the_note_is_warned_of(table, line, codes):
    found = results(table(f"Mode,Freq (MHz),Conducted Power (dBm),Gain (dBi),Note\n{line}"))
    assert [warning["code"] for warning in found["warnings"]] == codes
