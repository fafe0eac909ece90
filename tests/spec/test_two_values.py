"""Where the input has two values for a row. At 20 cm the limit is an EIRP of 37.01 dBm above 1500 MHz."""

import json

import pytest
import yaml

import mpereport
from tests.support import conducted, device, evaluated, printed, refusal, row, warning_codes, write

WLAN = {"name": "WLAN", "frequency": "5180 MHz", "conducted_power": "30 dBm"}
BLE = conducted("2402 MHz", "0 dBm", name="BLE")
USES = [{"name": "Desk", "separation": "20 cm"}, {"name": "Worn", "separation": "5 mm"}]


def deciding(spec):
    return [each.key for each in evaluated(spec).warnings if "verdict depends" in each.message]


def worn(folder, power, **keys):
    (folder / "t.csv").write_text(
        f"Mode,Frequency (MHz),Tune-up power (dBm),Gain (dBi),Distance (cm)\nb,2412,{power},0,20"
    )
    spec = {"rules": "fcc-exemption", "simultaneous": "none", "configurations": USES, "transmitters": ["t.csv", BLE]}
    return write(folder / "spec.yaml", spec | keys)


def test_a_tables_distance_does_not_exempt_a_device_that_is_worn(tmp_path):
    """The threshold at 5 mm is 2.8 mW, and the row has 100 mW."""
    with pytest.raises(mpereport.InputError) as caught:
        evaluated(worn(tmp_path, 20))
    (problem,) = caught.value.problems
    assert problem.key == "configurations[2].separation"
    assert evaluated(worn(tmp_path, 20, **yaml.safe_load(problem.choices[0].line))).verdict == "evaluation_required"


def test_a_tables_distance_that_does_not_decide_or_is_stated_is_not_refused(tmp_path):
    assert warning_codes(worn(tmp_path, 0)) == []
    assert deciding(worn(tmp_path, 20, columns={"Distance": "separation"})) == ["configurations[2].separation"]


def test_a_separation_that_a_table_overrides_in_every_row_is_warned_of(tmp_path):
    (tmp_path / "t.csv").write_text("Mode,Frequency (MHz),EIRP (dBm),Separation distance (cm)\nb,2412,40,40")
    assert deciding(write(tmp_path / "spec.yaml", device("t.csv"))) == ["separation"]  # 1.99 at 20 cm


def test_a_rows_own_separation_is_warned_of_where_it_decides_a_configuration():
    far = conducted("2412 MHz", "20 dBm", separation="20 cm")
    spec = {"rules": "fcc-exemption", "simultaneous": "none", "configurations": USES}
    assert deciding(spec | {"transmitters": [far, BLE]}) == ["configurations[2].separation"]
    assert deciding(spec | {"transmitters": [far | {"configuration": "Desk"}, BLE]}) == []


@pytest.mark.parametrize(
    ("key", "used", "harmless", "turning"),
    [
        ("antenna_gain", "2 dBi", "7 dBi", "7.1 dBi"),
        ("tune_up_tolerance", "0 dB", "1 dB", "1.1 dB"),
        ("separation", "20 cm", "20 cm", "10 cm"),
    ],
)
def test_a_default_that_serves_no_row_is_warned_of_where_it_decides(key, used, harmless, turning):
    def spec(value):
        return device(WLAN, defaults=[{"antenna_gain": "6 dBi", key: used}, {"rows": "WLAN", key: value}])

    assert deciding(spec(turning)) == [f"defaults[2].{key}"]
    assert warning_codes(spec(harmless)) == []


def test_a_default_tolerance_is_not_overridden_by_a_maximum_that_includes_it():
    maximum = {"frequency": "5180 MHz", "tune_up_power": "30 dBm", "antenna_gain": "7 dBi"}
    assert warning_codes(device(maximum, defaults={"tune_up_tolerance": "1 dB"})) == []


def test_a_default_that_serves_other_rows_may_be_overridden():
    rows = WLAN | {"antenna_gain": "2 dBi"}, WLAN | {"name": "Other", "conducted_power": "0 dBm"}
    assert warning_codes(device(*rows, simultaneous="none", defaults={"antenna_gain": "9 dBi"})) == []


@pytest.mark.parametrize(
    ("name", "default", "eirp", "told"),
    [
        ("LTE B12/B13", {"frequency": "1850 MHz"}, "36 dBm", "699-716 MHz"),  # 1.70 at 699 MHz
        ("LTE Band 2/12", {"band": "LTE 2"}, "36 dBm", "699-716 MHz"),
        ("LoRa 915 MHz", {"frequency": "2437 MHz"}, "36 dBm", "915 MHz"),  # 1.30
        ("LoRa 902-928 MHz", {"frequency": "915 MHz"}, "34.83 dBm", "902 MHz"),  # 1.006, and 0.992 at 915 MHz
        ("LoRa 868MHz", {"frequency": "915 MHz"}, "34.8 dBm", "868 MHz"),  # 1.04, and 0.985 at 915 MHz
    ],
)
def test_a_default_frequency_is_a_guess_for_a_name_that_tells_of_another(name, default, eirp, told):
    assert f"its name tells of {told}" in refusal(device({"name": name, "eirp": eirp}, defaults=default))
    assert evaluated(device({"name": name, "eirp": "20 dBm"}, defaults=default)).verdict == "pass"
    assert evaluated(device({"name": name, "eirp": eirp}, defaults=default | {"rows": name})).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "frequency", "eirp"),
    [
        ("Band 4", "5745 MHz", "37 dBm"),
        ("BLE 1/5 Mbps", "2402 MHz", "37 dBm"),
        ("11ax 160 MHz", "5250 MHz", "37 dBm"),
        ("WLAN Band 4", "5745 MHz", "37 dBm"),
        ("900 MHz", "915 MHz", "34.85 dBm"),
    ],
)
def test_a_bandwidth_or_the_name_of_a_band_is_no_other_frequency(name, frequency, eirp):
    assert warning_codes(device({"name": name, "eirp": eirp}, defaults={"frequency": frequency})) == []


def test_no_frequency_is_offered_for_a_row_that_lacks_one():
    spec = json.dumps(device("t.csv"))
    with pytest.raises(mpereport.InputError) as caught:
        mpereport.loads(spec, files={"t.csv": b"Mode,Frequency (MHz),EIRP (dBm)\n802.11a,,20"})
    assert [each.choices for each in caught.value.problems] == [()]


@pytest.mark.parametrize("mode", ["DL CA", "DL 256QAM", "downlink 4x4 MIMO", "DL_2CC"])
def test_what_a_handset_receives_does_not_make_it_transmit_the_downlink(mode):
    found = row({"name": f"LTE 12 {mode}", "eirp": "33.8 dBm"})  # 2399 mW / (4π × 20²) / (699 / 1500)
    assert (found["frequency_mhz"], found["ratio"]) == (699, printed("1.024"))


def test_such_a_row_needs_its_link_where_the_downlink_would_fail():
    station = {"name": "LTE 13 DL CA", "eirp": "2546 mW"}  # 0.978 at 777 MHz, and 1.018 at 746 MHz
    assert "state the link" in refusal(device(station))
    assert [row(station | {"link": link})["verdict"] for link in ("uplink", "downlink")] == ["pass", "fail"]
    assert warning_codes(device(station | {"frequency": "751 MHz"})) == []
