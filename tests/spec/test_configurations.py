"""The models of a family, and the ways of use. At 20 cm, 33 dBm is 0.397 mW/cm² and 31 dBm is 0.250 mW/cm²."""

import json
import random

import pytest

import mpereport
from mpereport.compare.text_changes import reference_html
from mpereport.report.record import record_of
from mpereport.report.word.placeholders import form_values
from tests.support import (
    conducted,
    device,
    evaluated,
    printed,
    radiating,
    refusal,
    rendered,
    results,
    warning_codes,
    wording_of,
    write,
)

WLAN = radiating("2412 MHz", "33 dBm", name="WLAN")
LTE = {"band": "LTE 12", "eirp": "31 dBm", "configuration": "GW-L"}
LORA = radiating("902 MHz", "33 dBm", name="LoRa", configuration="GW-R")
FAMILY = device(WLAN, LTE, LORA, simultaneous="all")
WATCH = {
    "rules": "fcc-exemption",
    "configurations": [
        {"name": "On the wrist", "separation": "5 mm", "body_part": "extremity"},
        {"name": "At the mouth", "separation": "10 mm"},
    ],
    "transmitters": [conducted("2402-2480 MHz", "7 dBm", "-2 dBi", name="BLE")],
}
BOOSTER = {
    "configurations": [{"name": "Indoor", "separation": "20 cm"}, {"name": "Outdoor", "separation": "70 cm"}],
    "transmitters": [
        conducted("728-746 MHz", "17 dBm", "7 dBi", name="Downlink", configuration="Indoor"),
        conducted("698-716 MHz", "30 dBm", "10 dBi", name="Uplink", configuration="Outdoor"),
    ],
}


def first(spec):
    return results(spec)["assessments"][0]


def ratios(spec):
    return {each["name"]: each["ratio"] for each in first(spec)["configurations"]}


def test_the_models_of_a_family_are_added_apart():
    found = first(FAMILY)
    assert found["configurations"] == [
        {"name": "GW-L", "verdict": "pass", "ratio": printed("0.934")},
        {"name": "GW-R", "verdict": "fail", "ratio": printed("1.057")},
    ]
    assert [(each["configuration"], each["members"]) for each in found["simultaneous"]] == [
        ("GW-L", ["WLAN", "LTE 12"]),
        ("GW-R", ["WLAN", "LoRa"]),
    ]
    assert [each["configuration"] for each in found["transmitters"]] == ["GW-L", "GW-R", "GW-L", "GW-R"]


def test_the_report_names_the_worst_and_prints_a_shared_row_once():
    wording = wording_of(FAMILY)
    assert "The worst configuration is “GW-R”." in wording
    assert "LTE 12 [GW-L]" in wording and "WLAN [" not in wording
    assert rendered(FAMILY, "html").count('<td class="name"><bdi>WLAN</bdi>') == 4  # power, density, and two sums
    assert "For GW-R, the limits would be met at 20.6 cm" in wording


def test_a_group_counts_in_each_configuration_that_has_two_of_its_radios():
    assert ratios(FAMILY | {"simultaneous": [["WLAN", "LTE 12", "LoRa"]]}) == ratios(FAMILY)
    assert "no configuration has two" in refusal(FAMILY | {"simultaneous": [["LTE 12", "LoRa"]]})


def test_a_model_column_is_a_configuration_only_on_the_word_of_the_spec(tmp_path):
    rows = "GW-L,WLAN,2412,33\nGW-L,LTE Band 12,699,31\nGW-R,WLAN,2412,33\nGW-R,LoRa,902,33\n"
    (tmp_path / "t.csv").write_text("Model,Mode,Frequency (MHz),EIRP (dBm)\n" + rows)
    spec = {"separation": "20 cm", "simultaneous": "all", "transmitters": "t.csv"}
    assert first(write(tmp_path / "a.yaml", spec))["ratio"] > 1.5
    stated = write(tmp_path / "b.yaml", spec | {"columns": {"Model": "configuration"}})
    assert ratios(stated) == ratios(FAMILY)
    assert warning_codes(stated) == []


def test_a_watch_has_the_threshold_of_each_part_of_the_body():
    assert ratios(WATCH) == {"On the wrist": printed("0.738"), "At the mouth": printed("0.493")}
    wording = wording_of(WATCH)
    assert "For an extremity, the threshold is multiplied by" in wording
    assert "5 mm from its antenna to a hand, wrist" in wording and "10 mm from its antenna to the body" in wording
    assert "not evaluated for use at the head" not in wording


def test_each_antenna_of_a_booster_has_its_own_statement():
    assert ratios(BOOSTER) == {"Indoor": printed("0.103"), "Outdoor": printed("0.349")}
    assert warning_codes(BOOSTER) == []
    indoor, outdoor = wording_of(BOOSTER).split("Statement for the user manual")[1:]
    assert "at least 20 cm" in indoor and "at least 70 cm" in outdoor
    indoor, outdoor = form_values(evaluated(BOOSTER), None)["statement"].splitlines()
    assert indoor.startswith("Indoor:") and "at least 20 cm" in indoor and "at least 70 cm" in outdoor


def test_the_minimum_separation_is_found_for_each_configuration():
    rows = first(FAMILY | {"separation": "minimum"})["transmitters"]
    assert {(row["configuration"], row["separation_cm"]) for row in rows} == {("GW-L", 20), ("GW-R", 21)}
    assert "Minimum separation distance for GW-R: 21 cm" in wording_of(FAMILY | {"separation": "minimum"})


def test_the_maximum_gain_is_found_for_each_configuration():
    """Beside LTE, 46.3 % of 5027 mW is left for 100 mW, and beside LoRa 34.0 %."""
    spec = device(conducted("2412 MHz", "20 dBm", "not supplied", name="WLAN"), LTE, LORA, simultaneous="all")
    assert [row["max_gain_dbi"] for row in first(spec)["transmitters"][:2]] == [printed("13.66"), printed("12.33")]
    assert "WLAN [GW-R]" in wording_of(spec)


def test_a_stated_ratio_does_not_pass_close_to_the_body_because_another_configuration_is_mobile():
    places = [{"name": "Desk", "separation": "20 cm"}, {"name": "Worn", "separation": "5 mm"}]
    found = first({"configurations": places, "transmitters": [{"name": "Host", "exposure_ratio": "20 %"}]})
    assert [each["verdict"] for each in found["configurations"]] == ["pass", "evaluation_required"]


def test_a_doubt_that_turns_one_configuration_decides_though_another_fails():
    twins = [radiating(frequency, "35 dBm", name="WLAN", configuration="A") for frequency in ("2412 MHz", "5180 MHz")]
    failing = radiating("902 MHz", "9 W", configuration="B")
    assert "The verdict depends on this" in refusal(device(*twins, failing, simultaneous="all"))


def test_a_radio_that_is_in_no_group_is_tried_only_in_its_own_configuration():
    ble = radiating("2402 MHz", "1 mW", name="BLE")
    spec = device(WLAN, ble, LTE, LORA, simultaneous=[["WLAN", "BLE"]])
    (warning,) = evaluated(spec).warnings
    assert warning.code == "radio-alone" and "LoRa" in warning.message


@pytest.mark.parametrize(
    ("configurations", "own", "says"),
    [
        ([{"name": "Indoor", "separation": "20 cm"}], {"configuration": "Indor"}, 'did you mean "Indoor"'),
        ([{"name": "A", "separation": "20 cm"}, {"name": "a", "separation": "1 m"}], {}, "is given twice"),
        ([{"name": each, "separation": "20 cm"} for each in "AB"], {"configuration": "A"}, '"B" has no transmitter'),
        ([{"name": "A", "separation": "20 cm"}, {"name": "B"}], {}, "separation: is missing"),
        ([{"name": "A", "separation": "5 mm"}], {"separation": "20 cm"}, "is not used"),
        ([{"separation": "20 cm"}], {}, "name: is missing"),
    ],
)
def test_configurations_that_do_not_fit_the_rows_are_refused(configurations, own, says):
    assert says in refusal({"configurations": configurations, "transmitters": [WLAN | own]})


@pytest.mark.parametrize("spec", [FAMILY, WATCH, BOOSTER, FAMILY | {"separation": "minimum", "simultaneous": "none"}])
def test_a_report_is_built_again_from_the_inputs_that_it_carries(spec):
    assert reference_html(record_of(evaluated(spec))).split("</html>")[0] == rendered(spec, "html").split("</html>")[0]


@pytest.mark.parametrize("name", ["GW-L, GW-R", "GW-L/GW-R", "All"])
def test_a_name_that_may_stand_for_several_configurations_is_refused(name):
    assert "may stand for several" in refusal(device(WLAN | {"configuration": name}, LTE, LORA, simultaneous="all"))


def test_names_may_be_listed_alone_and_spelt_loosely():
    spec = device(WLAN, LTE | {"configuration": "gw l"}, LORA, simultaneous="all", configurations=["GW-L", "GW-R"])
    assert ratios(spec) == ratios(FAMILY)


def test_a_measured_sar_serves_only_one_way_of_use():
    (row,) = WATCH["transmitters"]
    assert "holds for one way of use" in refusal(WATCH | {"transmitters": [row | {"measured_sar": "1 W/kg"}]})


def test_a_radio_that_is_alone_in_one_model_is_said_to_be_alone_only_there():
    rows = WLAN | {"configuration": "GW-L"}, WLAN | {"eirp": "1 W", "configuration": "GW-W"}, LTE
    assert "WLAN [GW-W] transmits alone" in wording_of(device(*rows, simultaneous="all"))


@pytest.mark.parametrize("seed", range(12))
def test_each_configuration_has_the_results_of_a_spec_of_its_own(seed):
    pick = random.Random(seed).choice
    distances = ["5 mm", "15 mm", "20 cm", "40 cm"]
    places = [{"separation": pick(distances), "body_part": pick(["body", "extremity"])} for _ in "AB"]
    rows = [
        {"band": band, "radio": radio, "conducted_power": pick(["-3 dBm", "8 dBm", "28 dBm"]), "antenna_gain": gain}
        for band, radio in (("LTE 2", "modem"), ("n71", "modem"), ("LTE 12", "other"), ("LTE 41", "third"))
        for gain in [pick(["1 dBi", "4 dBi", "not supplied"])]
    ]
    homes = [None, None, pick([None, "A", "B"]), pick("AB")]
    rules = ["fcc-mpe", pick(["fcc-exemption", "fcc-sar-exclusion-v06"]), "ised-issue6-exemption"]
    common = {"rules": rules, "simultaneous": pick(["all", "none"]), "combinations": "DC_2A_n71A"}
    family = common | {
        "configurations": [place | {"name": name} for name, place in zip("AB", places, strict=True)],
        "transmitters": [row | {"configuration": home} for row, home in zip(rows, homes, strict=True)],
    }
    assert "Result for each configuration" in wording_of(family)
    together = results(family)["assessments"]
    for index, name in enumerate("AB"):
        own = [row for row, home in zip(rows, homes, strict=True) if home in (None, name)]
        alone = results(common | places[index] | {"transmitters": own})["assessments"]
        for whole, part in zip(together, alone, strict=True):
            assert whole["configurations"][index] == {"name": name, "verdict": part["verdict"], "ratio": part["ratio"]}
            gains = [row.get("max_gain_dbi") for row in whole["transmitters"] if row["configuration"] == name]
            assert gains == [row.get("max_gain_dbi") for row in part["transmitters"]]


def test_diff_pairs_configurations_by_name(tmp_path):
    old = write(tmp_path / "old.yaml", FAMILY)
    new = write(tmp_path / "new.yaml", device(LORA | {"eirp": "30 dBm"}, WLAN, LTE, simultaneous="all"))
    changes = json.dumps([(each.where, each.old, each.new) for each in mpereport.diff(old, new).changes])
    assert '["Configuration GW-R", "fail", "pass"]' in changes
    assert "[GW-L]" not in changes


def named(usual, other, **keys):
    """All three together give 0.397 + 0.250 + 0.660, and each configuration passes."""
    rows = WLAN | {"configuration": usual}, radiating("2402 MHz", "31 dBm", name="BLE", configuration=usual)
    return device(*rows, LORA | {"configuration": other}, simultaneous="all", **keys)


@pytest.mark.parametrize(
    "names",
    [
        ("Outdoor", "Outdor"),
        ("Outdoor", "Outdoors"),
        ("On the wrist", "On the wirst"),
        ("GW-200", "GW-2O0"),
        ("GW-L", "WG-L"),
    ],
)
def test_a_misspelt_name_is_warned_of_where_it_decides(names):
    assert ratios(named(*names)) == {names[0]: printed("0.647"), names[1]: printed("0.660")}
    (warning,) = evaluated(named(*names)).warnings
    assert f'"{names[1]}" and "{names[0]}" count as two configurations' in warning.message
    assert warning_codes(named(*names, separation="30 cm")) == []  # together 1.307 × 4/9
    assert warning_codes(named(*names, configurations=list(names))) == []


@pytest.mark.parametrize(
    "names",
    [
        ("GW-L", "GW-R"),
        ("GW-200", "GW-200L"),
        ("GW-120", "GW-210"),
        ("ModelA", "ModelB"),
        ("Indoor", "Outdoor"),
        ("Mini", "Midi"),
    ],
)
def test_the_names_of_a_family_are_no_misspellings(names):
    assert warning_codes(named(*names)) == []


def test_each_exposure_category_has_its_own_separation_in_the_table():
    # 20 W meets 1 mW/cm² at 39.9 cm, and 5 mW/cm² at 17.8 cm.
    spec = device(radiating("2412 MHz", "20 W", configuration="Mast"), separation="minimum", exposure="both")
    assert "Mast | 40 cm | 20 cm | 0.9947 | Pass" in wording_of(spec)


def test_a_form_names_the_configuration_of_the_worst_row():
    # 10 W at 70 cm is 0.1624 mW/cm², against a limit of 698/1500.
    values = form_values(evaluated(BOOSTER), None)["rules"]["fcc-mpe"]
    assert (values["transmitter"], values["ratio"], values["distance"]) == ("Uplink [Outdoor]", "0.349", "70 cm")
