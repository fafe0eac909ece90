"""Band combinations. At 20 cm the ratios are 0.1255 (LTE 2), 0.2140 (LTE 12), 0.2840 (n71), 0.1989 (WLAN)."""

import openpyxl
import pytest

import mpereport
from mpereport.compare.text_changes import reference_html
from mpereport.report.record import record_of
from mpereport.spec.cellular import combination
from tests.support import device, evaluated, printed, radiating, refusal, rendered, results, row, wording_of, write


def band(number, eirp, **keys):
    return {"band": number, "radio": "cellular", "eirp": eirp, **keys}


BANDS = band("LTE 2", "28 dBm"), band("LTE 12", "27 dBm"), band("n71", "28 dBm")
WLAN = radiating("2412 MHz", "30 dBm", name="WLAN")
ROUTER = device(*BANDS, WLAN, simultaneous="all", combinations=["DC_2A_n71A", "CA_2A-12A"])


def sums(spec):
    return [(each.get("combination"), each["ratio"]) for each in results(spec)["assessments"][0]["simultaneous"]]


@pytest.mark.parametrize(
    ("typed", "bands"),
    [
        ("DC_2A_n71A", "LTE 2, n71"),
        ("dc_2a-66a_N260G", "LTE 2, LTE 66, n260"),
        ("CA_n41A-n71A", "n41, n71"),
        ("CA_41C", "LTE 41"),
        ("CA_2A-2A", "LTE 2, LTE 2"),
        ("CA_n77(2A)", "n77, n77"),
        ("DC_(n)71AA", "LTE 71, n71"),
        ("B2 + n71", "LTE 2, n71"),
    ],
)
def test_the_bands_of_a_combination(typed, bands):
    assert ", ".join(map(str, combination(typed).carriers)) == bands


def test_a_combination_takes_the_place_of_its_radio():
    assert sums(ROUTER) == [(None, printed("0.483")), ("DC_2A_n71A", printed("0.608")), ("CA_2A-12A", printed("0.538"))]


@pytest.mark.parametrize("simultaneous", ["none", None, [["WLAN"]]])
def test_a_combination_is_added_even_alone(simultaneous):
    assert sums(ROUTER | {"simultaneous": simultaneous})[1:] == [("CA_2A-12A", printed("0.339"))]


def test_a_combination_joins_a_group_that_names_one_of_its_bands():
    spec = ROUTER | {"simultaneous": [["n71", "WLAN"]]}
    assert sums(spec)[1:] == [("DC_2A_n71A", printed("0.608")), ("CA_2A-12A", printed("0.339"))]


def test_a_band_counts_with_its_highest_row_of_the_same_technology():
    more = band("LTE 2", "31 dBm", name="LTE 2 QPSK"), band("WCDMA II", "33 dBm"), band("n2", "33 dBm")
    assert sums(device(*BANDS, *more, combinations="DC_2A_n71A")) == [("DC_2A_n71A", printed("0.534"))]


def test_a_row_may_name_its_band_in_short_if_its_frequency_agrees():
    short = radiating("1880 MHz", "31 dBm", name="B2 high power", radio="cellular")
    other = radiating("5300 MHz", "36 dBm", name="Band 2")
    assert sums(device(*BANDS, short, other, combinations="DC_2A_n71A")) == [("DC_2A_n71A", printed("0.534"))]


def test_a_configuration_that_lacks_a_band_lacks_its_combination():
    rows = *BANDS[:2], BANDS[2] | {"configuration": "5G"}
    spec = device(*rows, combinations=ROUTER["combinations"], configurations=[{"name": "5G"}, {"name": "4G"}])
    assert [each["ratio"] for each in results(spec)["assessments"][0]["configurations"]] == [
        printed("0.410"),
        printed("0.339"),
    ]


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"combinations": "DC_2A_n2A"}, "no row is of band n2"),
        ({"combinations": ["LTE and NR"]}, "is not a combination"),
        ({"combinations": "gone.txt"}, "gone.txt"),
        ({"transmitters": [*BANDS, band("LTE 2", "28 dBm", radio="second")]}, "are of one radio"),
    ],
)
def test_refusals(keys, says):
    assert says in refusal(ROUTER | keys)


def test_combinations_count_in_the_minimum_separation():
    """With 6 dB more in both bands, the sum at 20 cm is 1.630, and 20 cm × √1.630 = 25.5 cm."""
    spec = device(band("LTE 2", "34 dBm"), band("n71", "34 dBm"), separation="minimum", combinations="DC_2A_n71A")
    assert results(spec)["assessments"][0]["transmitters"][0]["separation_cm"] == 26


def test_combinations_count_when_a_doubt_is_tried():
    rows = band("LTE 2", "32 dBm"), band("n71", "31 dBm"), WLAN, radiating("2402 MHz", "1 mW", name="BLE")
    spec = device(*rows, simultaneous=[["cellular", "BLE"]])
    assert evaluated(spec).warnings == ()
    assert [each.code for each in evaluated(spec | {"combinations": "DC_2A_n71A"}).warnings] == ["radio-alone"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.txt", "# From the modem\nDC_2A_n71A\n\nCA_2A-12A\n"),
        ("list.txt", "DC_2A_n71A, CA_2A-12A"),
        ("list.csv", "Combination\nDC_2A_n71A\nCA_2A-12A\n"),
        ("list.csv", "No.,Downlink,Uplink\n1,DC_2A-29A_n71A,DC_2A_n71A\n2,CA_2A-46A,-\n3,CA_2A-12A,CA_2A-12A\n"),
    ],
)
def test_combinations_from_a_file(tmp_path, name, content):
    (tmp_path / name).write_text(content)
    assert sums(write(tmp_path / "spec.yaml", ROUTER | {"combinations": name})) == sums(ROUTER)


def test_a_fault_in_a_sheet_is_told_at_its_cell(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "ENDC"
    for text in ("Combination", "DC_2A_n71A", "DC_2A_nXA"):
        book.active.append([text])
    book.save(tmp_path / "list.xlsx")
    assert "ENDC!A3" in refusal(write(tmp_path / "spec.yaml", ROUTER | {"combinations": "list.xlsx#ENDC"}))


def test_the_report_works_the_worst_in_full_and_lists_all():
    names = ["CA_2A-12A", "CA_2A-2A", "DC_2A_n71A", "DC_12A_n71A", "DC_2A-12A_n71A"]
    wording = wording_of(ROUTER | {"combinations": names})
    assert [name for name in names if f"Result for {name}:" in wording] == names[2:]
    assert "(combination DC_2A-12A_n71A)" in wording
    assert all(name in wording.split("for each band combination")[1] for name in names)


@pytest.mark.parametrize("simultaneous", ["all", "none", None])
def test_a_report_is_built_again_from_the_inputs_that_it_carries(simultaneous):
    spec = ROUTER | {"simultaneous": simultaneous}
    assert reference_html(record_of(evaluated(spec))).split("</html>")[0] == rendered(spec, "html").split("</html>")[0]


def test_diff_pairs_combinations_by_name(tmp_path):
    old = write(tmp_path / "old.yaml", ROUTER)
    new = write(tmp_path / "new.yaml", ROUTER | {"combinations": ["DC_12A_n71A", "DC_2A_n71A"]})
    changes = [(each.kind, each.where) for each in mpereport.diff(old, new).changes]
    assert changes == [("added", "Simultaneous group DC_12A_n71A"), ("removed", "Simultaneous group CA_2A-12A")]


def test_a_millimetre_wave_band():
    found = row({"band": "n260", "eirp": "35 dBm"})
    assert (found["frequency_mhz"], found["ratio"]) == (37000, printed("0.629"))


def test_bands_of_a_combination_are_not_said_to_transmit_alone():
    bands = ({"band": name, "eirp": "28 dBm"} for name in ("LTE 2", "n71"))
    others = WLAN, radiating("2402 MHz", "1 mW", name="BLE")
    words = wording_of(device(*bands, *others, simultaneous=[["WLAN", "BLE"]], combinations=["DC_2A_n71A"]))
    assert "The sum of the ratios is 0.410" in words
    assert "Apart from the band combinations, LTE 2 and n71 each transmit alone" in words
    assert "any other transmitter, except in the band combinations that were evaluated." in words


def test_a_group_gives_no_distance_for_whole_radios_that_a_combination_exceeds():
    # 20 cm × √(0.2840 + 0.1989) for the group, and 20 cm × √(0.1255 + 0.2840 + 0.1989) for the combination.
    assert all(f"of the modes in this table is {each} cm" in wording_of(ROUTER) for each in ("13.9", "15.7"))


def test_a_row_of_several_bands_counts_for_the_band_at_its_frequency():
    """36 dBm is 0.792 of the limit at 1850 MHz, and LTE 12 adds 0.214."""
    both = radiating("1850-1915 MHz", "36 dBm", name="LTE Band 2/25", radio="cellular")
    assert sums(device(*BANDS, both, combinations=["CA_2A-12A"])) == [("CA_2A-12A", printed("1.006"))]


# 34.8 dBm is 0.601 of the limit in LTE 2, and 31.2 dBm is 0.593 in n71.
STRONG = band("LTE 2", "34.8 dBm"), band("n71", "31.2 dBm"), band("LTE 12", "20 dBm"), band("LTE 5", "20 dBm")


def offered(spec):
    with pytest.raises(mpereport.InputError, match="is not one of the spec's combinations") as caught:
        evaluated(spec)
    return caught.value.problems[0].choices[0].values["combinations"]


@pytest.mark.parametrize(
    "content", ["UL CA,EN-DC\nCA_5A-12A,DC_2A_n71A", "DL,UL\nCA_5A-12A,CA_5A-12A\n\nEN-DC\nDC_2A_n71A"]
)
def test_a_combination_beside_the_uplink_column_is_a_doubt(tmp_path, content):
    (tmp_path / "list.csv").write_text(content)
    path = write(tmp_path / "spec.yaml", device(*STRONG, combinations="list.csv"))
    mended = device(*STRONG, combinations=["list.csv", *offered(path)])
    assert sums(write(path, mended))[-1] == ("DC_2A_n71A", printed("1.194"))


@pytest.mark.parametrize(
    "content",
    ["UL,DL\nCA_5A-12A,DC_2A_n71A", "Configuration,Uplink\nDC_2A-5A-12A_n71A,CA_5A-12A\nDC_2A_n71A,-"],
)
def test_a_downlink_beside_its_uplink_is_no_doubt(tmp_path, content):
    (tmp_path / "list.csv").write_text(content)
    assert evaluated(write(tmp_path / "spec.yaml", device(*STRONG, combinations="list.csv"))).verdict == "pass"


def test_a_sheet_of_combinations_is_left_out_only_on_the_specs_word(tmp_path):
    book = openpyxl.Workbook()
    for cells in (["Band", "EIRP (dBm)"], ["LTE 2", 34.8], ["n71", 31.2]):
        book.active.append(cells)
    book.create_sheet("ENDC").append(["DC_2A_n71A"])
    book.save(tmp_path / "w.xlsx")
    assert offered(write(tmp_path / "spec.yaml", device({"table": "w.xlsx", "radio": "c"}))) == ["DC_2A_n71A"]
    assert evaluated(write(tmp_path / "spec.yaml", device({"table": "w.xlsx#Sheet", "radio": "c"}))).verdict == "pass"


def test_a_combination_in_a_name_is_warned_of_where_it_decides():
    def codes(name, **keys):
        spec = device(*(each | {"name": name} for each in STRONG[:2]), **keys)
        return [each.code for each in evaluated(spec).warnings if each.code != "over-power-limit"]

    assert codes("EN-DC DC_2A_n71A") == ["radio-assumed"]
    assert codes("EN-DC DC_2A_n71A", combinations="DC_2A_n71A") == []
