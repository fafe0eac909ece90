"""A power per MHz, a magnetic field at a distance, and a gain in dBic."""

import pytest

from mpereport.compare.text_changes import reference_html
from mpereport.report.record import record_of
from tests.support import conducted, device, evaluated, printed, radiating, refusal, rendered, results, row, write

UWB = radiating("6240-6740 MHz", "-41.3 dBm/MHz", name="UWB")
NFC = {"name": "NFC", "frequency": "13.56 MHz", "field_strength": "20 dBµA/m", "measurement_distance": "10 m"}
RFID = conducted("902-928 MHz", "30 dBm", "6 dBic", name="RFID")


@pytest.mark.parametrize(
    ("transmitter", "eirp_mw", "step"),
    [
        (UWB, "0.03707", "500 MHz"),
        (UWB | {"eirp": "-42.3 ± 1 dBm/MHz"}, "0.03707", "500 MHz"),
        (radiating("5180-5240 MHz", "11 dBm/MHz", bandwidth="20 MHz"), "251.8", "20 MHz"),
        (conducted("5180 MHz", "10 mW/MHz", "3 dBi", bandwidth="20 MHz"), "399.1", "20 MHz"),
        ({"frequency": "915 MHz", "erp": "10 mW/MHz", "bandwidth": "500 kHz"}, "8.203", "0.5 MHz"),
        (NFC, "0.04737", "120π"),
        (NFC | {"field_strength": "10 µA/m"}, "0.04737", "20.00 dBµA/m"),
        (RFID, "3981", "6.00 dBic"),
    ],
)
def test_each_unit_is_converted_in_a_printed_step(transmitter, eirp_mw, step):
    assert row(transmitter)["eirp_mw"] == printed(eirp_mw)
    spec = device(transmitter, report={"omit": ["worked_example", "derivation"]})
    html = rendered(spec, "html")
    assert step in rendered(spec, "txt").replace("\n", " ")
    assert reference_html(record_of(evaluated(spec))).split("</html>")[0] == html.split("</html>")[0]


@pytest.mark.parametrize(
    ("transmitter", "says"),
    [
        (radiating("5180 MHz", "11 dBm/MHz"), "bandwidth: is missing"),
        (radiating("5180 MHz", "11 dBm", bandwidth="20 MHz"), "goes with a power per MHz"),
        (radiating("5180 MHz", "11 dBm", power_limit="17 dBm/MHz EIRP"), "has a unit that no power has"),
    ],
)
def test_refusals(transmitter, says):
    assert says in refusal(device(transmitter))


def test_a_default_bandwidth_serves_only_a_power_per_megahertz():
    spec = device(UWB, radiating("2412 MHz", "1 mW"), defaults={"bandwidth": "1 GHz"})
    assert [each["eirp_mw"] for each in results(spec)["assessments"][0]["transmitters"]] == [printed("0.0741"), 1]


@pytest.mark.parametrize(
    ("table", "eirp_mw"),
    [
        ("Mode,Frequency (MHz),EIRP (dBm/MHz),Tolerance (dB)\nUWB,6240-6740,-42.3,1\n", "0.03707"),
        ("Mode,Frequency (MHz),Field strength (dBµA/m),Measurement distance (m)\nNFC,13.56,20,10\n", "0.04737"),
        ("Mode,Frequency (MHz),Conducted power (dBm),Gain (dBic)\nRFID,915,30,6\n", "3981"),
    ],
)
def test_a_table_may_have_these_units(tmp_path, table, eirp_mw):
    (tmp_path / "t.csv").write_text(table, encoding="utf-8")
    spec = write(tmp_path / "spec.yaml", {"separation": "20 cm", "transmitters": "t.csv"})
    assert results(spec)["assessments"][0]["transmitters"][0]["eirp_mw"] == printed(eirp_mw)
