"""Several tables and typed rows in one spec. At 20 cm, the limit above 1.5 GHz is an EIRP of 5027 mW."""

import json

import jsonschema
import openpyxl
import pytest
import yaml

from tests.support import printed, refusal, results, warning_codes, write
from tests.tables.samples import first_results

EIRP = "Mode,Frequency (MHz),EIRP (dBm)\n"


@pytest.fixture
def job(tmp_path):
    def save(transmitters, files, **keys):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        return write(
            tmp_path / "spec.yaml", {"separation": "20 cm", "simultaneous": "all", "transmitters": transmitters} | keys
        )

    return save


@pytest.fixture
def router(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Cover"
    book.active.append(["Example Router"])
    sheets = {
        "WLAN": [
            ["Mode", "Frequency (MHz)", "Max. Tune-up (dBm)"],
            ["802.11b", "2412-2462", 28],
            ["802.11g", "2412-2462", 27],
        ],
        "Bluetooth": [["Mode", "Freq. (MHz)", "Target Power (dBm)", "Tolerance (dB)"], ["BLE", "2402-2480", 4, 1]],
        "LTE": [["Band", "Max. Tune-up (dBm)"], ["LTE Band 2", 25], ["LTE Band 12", 25]],
        "Antennas": [["Frequency (MHz)", "Peak Gain (dBi)"], ["698-960", 6.5], ["1710-2170", 4], ["2400-2500", 5]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "router.xlsx")


def sum_of(spec):
    return results(spec)["assessments"][0]["simultaneous"][0]["ratio"]


def test_tables_and_a_typed_row_are_added(job):
    """1995 / 5027 + 1413 / 5027 / 0.466 + 10 / 5027."""
    files = {
        "wlan.csv": EIRP + "802.11b,2412,33\n802.11g,2412,32",
        "lte.csv": "Band;EIRP (dBm)\nLTE Band 12;31,5\nLTE Band 2;30",
    }
    items = [
        {"table": "wlan.csv", "radio": "wlan"},
        {"table": "lte.csv", "radio": "cellular"},
        {"name": "BLE", "frequency": "2402 MHz", "eirp": "10 dBm"},
    ]
    assert sum_of(job(items, files)) == printed("1.002")


def test_every_sheet_and_a_sheet_of_gains(job, router):
    defaults = [{"rows": "802.11*", "radio": "wlan"}, {"rows": "LTE*", "radio": "cellular"}]
    spec = job("router.xlsx#*", {}, gains="router.xlsx#Antennas", defaults=defaults)
    assert [row["eirp_mw"] for row in first_results(spec)] == list(
        map(printed, ["1995", "1585", "10.0", "794", "1413"])
    )
    assert (sum_of(spec), warning_codes(spec)) == (printed("1.002"), [])


def test_a_missing_gain_is_offered_from_the_workbook(job, router):
    assert 'gains: "router.xlsx#Antennas"' in refusal(job("router.xlsx#*", {}))


@pytest.mark.parametrize(
    "second", ["high.csv", "low.csv", {"name": "802.11n", "frequency": "2412 MHz", "eirp": "35 dBm"}]
)
def test_one_name_in_two_tables_is_two_radios(job, second):
    files = {"low.csv": EIRP + "802.11n,2412,35", "high.csv": EIRP + "802.11n,5180,35"}
    assert sum_of(job(["low.csv", second], files)) == printed("1.258")


def test_each_table_has_its_own_columns_and_values(job, cli):
    files = {"a.csv": "Mode,Frequency (MHz),Power\nA,915,20", "b.csv": "Mode,Frequency (MHz),Power\nB,2402,20"}
    items = [
        {"table": "a.csv", "columns": {"Power": "conducted_power dBm"}, "antenna_gain": "3 dBi"},
        {"table": "b.csv", "columns": {"Power": "eirp mW"}},
        {"table": "b.csv", "columns": {"Power": "conducted_power mW"}},
    ]
    spec = job(items, files, defaults={"antenna_gain": "10 dBi"})
    assert [row["eirp_mw"] for row in first_results(spec)] == [printed("199.5"), printed("20.0"), printed("200.0")]
    jsonschema.validate(yaml.safe_load(spec.read_text()), json.loads(cli("schema").out))


@pytest.mark.parametrize(
    ("items", "said"),
    [
        (["a.csv", {"name": "X", "frequency": "915", "eirp": "1 W"}], "transmitters[2].frequency"),
        ([{"table": "a.csv", "antena_gain": "1 dBi"}], "transmitters[1].antena_gain: is not a known key"),
        ([{"table": "a.csv", "columns": {"Pwr": "ignore"}}], "the table has no such heading"),
        ([{"table": "a.csv", "rows": "C", "radio": "x"}], "matches no row"),
        (["a.csv", "b.csv"], "b.csv: there is no such file"),
    ],
)
def test_a_fault_names_the_item_as_it_was_typed(job, items, said):
    assert said in refusal(job(items, {"a.csv": EIRP + "A,2412,1\nB,2412,1"}))


def test_init_proposes_a_radio_for_each_sheet(job, router, cli, tmp_path):
    (tmp_path / "dual.csv").write_text(EIRP + "low,2412,1\nhigh,5180,1")
    assert cli("init", tmp_path / "r.yaml", "--from", tmp_path / "router.xlsx", tmp_path / "dual.csv").status == 0
    spec = yaml.safe_load((tmp_path / "r.yaml").read_text())
    assert [each.get("radio") for each in spec["transmitters"]] == ["WLAN", "Bluetooth", "LTE", None]
    assert sum_of(write(tmp_path / "r.yaml", spec | {"separation": "20 cm", "simultaneous": "all"})) == printed(
        "1.0025"
    )


def test_a_name_that_two_tables_share_does_not_settle_the_radios_of_one(job):
    files = {"a.csv": EIRP + "802.11n,2412,35\n802.11n,5180,35", "b.csv": EIRP + "802.11n,5955,0"}
    assert "count as one radio only because of their names" in refusal(job(["a.csv", "b.csv"], files))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in text.splitlines():
            sheet.append(row.split(","))
    book.save(path)


@pytest.mark.parametrize(
    "other", ["Band,Level\nLTE 12,33", "Bereich,Pegel\n2402-2480,34", "Art,Frequenz,Leistung (dBm)\nZ,2440,35"]
)
def test_a_sheet_with_unknown_headings_may_be_another_radio(job, tmp_path, other):
    workbook(tmp_path / "w.xlsx", WLAN=f"{EIRP}A,2412,35", Other=other)
    assert "sheet Other" in refusal(job("w.xlsx#*", {}))


def test_another_sheet_of_the_gains_may_have_a_higher_one(job, tmp_path):
    workbook(tmp_path / "g.xlsx", Whip="Frequency (MHz),Gain (dBi)\n2400-2500,2", Other="Model,Gain (dBi)\nPanel,12")
    rows = [{"frequency": "2412 MHz", "tune_up_power": "30 dBm"}]
    assert "sheet Other" in refusal(job(rows, {}, gains="g.xlsx"))
    assert results(job(rows, {}, gains="g.xlsx#Whip"))["verdict"] == "pass"


def test_a_sheets_name_tells_only_of_its_own_rows(job, tmp_path):
    """With two antennas, 30 dBm and 6 dBi would fail, and 10 dBm would not."""
    head = "Mode,Frequency (MHz),Tune-up (dBm),Gain (dBi)\n"
    workbook(tmp_path / "w.xlsx", MIMO=f"{head}A,2412,10,6", LTE=f"{head}B,1850,30,6")
    assert warning_codes(job("w.xlsx#*", {})) == []
    workbook(tmp_path / "w.xlsx", MIMO=f"{head}A,2412,30,6", LTE=f"{head}B,1850,10,6")
    assert '"MIMO", beside the cells' in refusal(job("w.xlsx#*", {}))
