"""Rows that count as one radio, or are not added. At 20 cm, 34.8 dBm is 0.601 of the limit above 1500 MHz."""

import pytest
import yaml

import mpereport
from tests.support import device, evaluated, printed, radiating, results, wording_of, write


def two_tables(folder, heading, cell, eirp="34.8", **entry):
    for name in ("a.csv", "b.csv"):
        (folder / name).write_text(f"{heading}Mode,Frequency (MHz),EIRP (dBm)\n{cell}802.11b,2412,{eirp}")
    tables = ({"table": name, **entry} for name in ("a.csv", "b.csv"))
    return write(folder / "spec.yaml", device(*tables, simultaneous="all"))


def test_one_name_in_the_radio_columns_of_two_tables_is_warned_of_where_it_decides(tmp_path):
    (warning,) = evaluated(two_tables(tmp_path, "Radio,", "1,")).warnings
    assert warning.code == "radio-assumed" and "verdict depends" in warning.message
    assert evaluated(two_tables(tmp_path, "Radio,", "1,", "30")).warnings == ()
    assert evaluated(two_tables(tmp_path, "", "", radio="wlan")).warnings == ()


def test_the_two_links_of_a_band_are_one_radio_only_by_a_guess():
    """31.5 dBm is 0.603 of the limit at 699 MHz, and 0.578 at 729 MHz."""
    rows = [{"band": "LTE 12", "link": link, "eirp": "31.5 dBm"} for link in ("uplink", "downlink")]
    booster = device(*rows, simultaneous="all")
    with pytest.raises(mpereport.InputError, match="count as one radio") as caught:
        evaluated(booster)
    assert evaluated(booster | yaml.safe_load(caught.value.problems[0].choices[0].line)).warnings == ()
    apart = device(*(each | {"radio": each["link"]} for each in rows), simultaneous="all")
    assert results(apart)["assessments"][0]["ratio"] == printed("1.181")


@pytest.mark.parametrize(("eirp", "decides"), [("34.8 dBm", True), ("30 dBm", False)])
def test_radios_that_are_not_declared_say_whether_their_sum_would_fail(eirp, decides):
    found = evaluated(device(radiating("2412 MHz", eirp), radiating("5180 MHz", eirp)))
    (warning,) = found.warnings
    assert (found.verdict, warning.code) == ("pass", "simultaneous-undeclared")
    assert ("verdict depends" in warning.message) is decides


def test_two_radios_of_one_name_are_told_apart_in_a_sum(tmp_path):
    wording = wording_of(two_tables(tmp_path, "", "", "30"))
    assert "0.398, for the simultaneous transmission of 802.11b (a.csv) and 802.11b (b.csv)." in wording
    assert "(802.11b (" not in wording


def test_the_worst_row_is_not_called_the_worst_case_where_another_configuration_has_that():
    """The ratios are 0.5 and 0.4 indoors, and 0.6 outdoors."""
    shares = {"A": (2513, "In"), "B": (2011, "In"), "C": (3016, "Out")}
    rows = [radiating("2412 MHz", f"{mw} mW", name=name, configuration=at) for name, (mw, at) in shares.items()]
    assert "◆ Worst case of this table." in wording_of(device(*rows, simultaneous="all"))
