"""Tables of MIMO devices and modules. 17 dBm is 50.12 mW, and 3 dBi is a factor of 1.995. The values are made up."""

import re

import pytest
import yaml

from tests.support import EXAMPLES, printed, refusal, rendered, results, warning_codes
from tests.tables.samples import first_results, inputs, messages, workbook


def one_row(head, cells):
    return f"Mode,Freq (MHz),{head}\nA,2412,{cells}"


def pasted(message):
    return [yaml.safe_load(line) for line in re.findall(r"^ +(columns: .*)", message, re.MULTILINE)]


def eirps(spec):
    return [row["eirp_mw"] for row in first_results(spec)]


@pytest.mark.parametrize(
    ("head", "cells", "eirp"),
    [
        ("Chain 0 (dBm),Chain 1 (dBm),Total Power (dBm),Directional Gain (dBi)", "17,17,20.01,3", "200.0"),
        ("Conducted power (dBm),,,Gain (dBi)\n,,Ant 1,Ant 2,Total,", "17,17,20.0,0", "100.2"),
        ("ANT A,ANT B,Gain", "17 dBm,50.12 mW,0 dBi", "100.2"),
        ("Output power Main (dBm),Aux (dBm),Gain (dBi)", "17,17,0", "100.2"),
        ("Ant0 (dBm),Ant1 (dBm),Ant0 (mW),Ant1 (mW),Ant 0+1 (mW),Gain (dBi)", "17,17,50.1,50.1,100.2,0", "100.2"),
        ("Port 1 (dBm),Port 2 (dBm),MIMO (dBm),Tolerance (dB),Gain (dBi)", "17,17,20.01,1,0", "126.2"),
        ("Ant 1 (dBm),Ant 2 (dBm),Total (dBm),Gain (dBi)", "17,17,20.40,0", "109.6"),
        ("Ant 1 (dBm),Ant 2 (dBm),Total (dBm),Gain (dBi)", "17,-,-,0", "50.1"),
        ("Ant 1 (dBm),Ant 2 (dBm),Ntx,Gain (dBi)", "16,17,1,0", "50.1"),
        ("Measured Ant1 (dBm),Measured Ant2 (dBm),Total (dBm),Tune-up (dBm),Gain (dBi)", "17,17,20.01,21,0", "125.9"),
        ("Tune-up (dBm),,Gain (dBi)\n,,Ant 1,Ant 2,", "17±1,17±1,0", "126.2"),
        ("Max tune-up Chain 0 (dBm),Max tune-up Chain 1 (dBm),Gain (dBi)", "18,18,0", "126.2"),
        ("Power per chain (dBm),No. of chains,Directional Gain (dBi)", "17,4,0", "200.5"),
        ("Chain 0 (dBm),Chain 1 (dBm),Gain Chain 0 (dBi),Gain Chain 1 (dBi)", "17,17,3,3", "400.0"),
        ("Chain 0 (dBm),Chain 1 (dBm),Gain Chain 0 (dBi),Gain Chain 1 (dBi)", "-,17,9,3", "100.0"),
        ("TX1 (dBm),TX2 (dBm),Gain (dBi),Signals,Nss", "17,17,3,CDD,1", "200.0"),
        ("TX1 (dBm),TX2 (dBm),Gain (dBi),Signals,Nss", "17,17,3,TxBF,1", "400.0"),
        ("TX1 (dBm),TX2 (dBm),Gain (dBi),Signals,Spatial streams", "17,17,3,Beamforming,2", "200.0"),
        ("Output Power (dBm),Antenna Gain (dBi),Array Gain (dB)", "20,3,6", "794.3"),
        ("Output Power (dBm),Antenna Gain (dBi),Directional Gain (dBi)", "20,3,9", "794.3"),
        ("Output Power (dBm),Gain (dBi),BF Gain (dB),Directional gain (dBi),EIRP (dBm)", "20,3,6,9,29", "794.3"),
        ("Output Power (dBm),Ant 1 Gain (dBi),Ant 2 Gain (dBi),Array Gain (dB)", "20,2,3,6", "794.3"),
        ("Ntx,Nss,Total Conducted Power (dBm),Directional gain (dBi)", "4,2,20,9", "794.3"),
        ("Output Power (dBm),Antenna", "20,3 dBi", "199.5"),
    ],
)
def test_chains_and_arrays_are_read(table, head, cells, eirp):
    spec = table(one_row(head, cells), simultaneous="none")
    assert (eirps(spec), warning_codes(spec)) == ([printed(eirp)], [])


@pytest.mark.parametrize(
    ("head", "cells", "words"),
    [
        ("Chain 0 (dBm),Chain 1 (dBm),Total (dBm),Gain (dBi)", "17.0,17.0,18.0,0", 'in D2 does not agree with "18.0'),
        ("Chain 0 (dBm),Chain 1 (dBm),Total (dBm),Gain (dBi)", "17.0,,20.0,0", "does not agree"),
        ("Chain 0 (dBm),Chain 1 (dBm),Ntx,Gain (dBi)", "17,17,4,0", "at least 4 chains"),
        ("Chain 0 (dBm),Chain 1 (dBm),Tune-up Chain 0 (dBm),Gain (dBi)", "17,17,21,0", "at least 2 chains"),
        ("Chain 0 (dBm),Chain 1 (dBm),Gain (dBi)", "17,TBD,0", "cell D2"),
        ("Power per chain (dBm),Ntx,Gain (dBi)", "17,2,0\nB,2412,17,,0", "give the number of chains"),
        ("EIRP (dBm),\n,,Ant 1,Ant 2", "20,20", "is not known"),
        ("Output Power (dBm),Gain (dBi),Directional Gain (dBi)", "20,6.0,3.0", "does not agree"),
        ("Output Power (dBm),Gain (dBi),Array Gain (dB),Directional Gain (dBi)", "20,3.0,3,9.0", "does not agree"),
        ("Output Power (dBm),Array Gain (dB),Directional Gain (dBi)", "20,3,9", "included in the directional gain"),
        ("Output Power (dBm),Gain (dBi),Antennas", "24,3,4", "counts chains"),
        ("Output Power (dBm),MIMO gains (dBi)", "20,3", "needs from 2"),
    ],
)
def test_what_is_in_doubt_is_refused(table, head, cells, words):
    assert words in refusal(table(one_row(head, cells)))


@pytest.mark.parametrize(
    ("head", "cells", "readings"),
    [
        ("Ant 1 (dBm),Ant 2 (dBm),Total Power (dBm),Gain (dBi),EIRP (dBm)", "17.0,17.0,23.0,0,20", ["199.5", "100.2"]),
        ("Ant 1 (dBm),Ant 2 (dBm),Tune-up (dBm),Gain (dBi)", "17,17,18,0", ["126.2", "100.2"]),
    ],
)
def test_each_line_of_a_refusal_gives_its_reading(table, head, cells, readings):
    text = one_row(head, cells)
    assert [eirps(table(text, **line))[0] for line in pasted(refusal(table(text)))] == list(map(printed, readings))


def test_the_report_prints_each_chain(table):
    spec = table(one_row("Chain 0 (dBm),Chain 1 (dBm),Total (dBm),Gain (dBi)", "16.25,17.75,20.07,0"))
    assert {"16.25", "17.75"} <= set(re.findall(r"\d+\.\d+", rendered(spec, "txt")))


def test_columns_names_the_chains(table):
    text = one_row("Kette 0,Kette 1,Gain (dBi)", "17,17,0\nB,2412,17,-,0")
    spec = table(text, columns={"Kette 0": "chain_powers dBm", "Kette 1": "chain_powers dBm"})
    assert eirps(spec) == [printed("100.2"), printed("50.1")]


def test_chains_without_their_total_are_added_unless_the_mode_is_siso(table):
    text = "Mode,Freq (MHz),Ant 1 (dBm),Ant 2 (dBm),Total (dBm),Gain (dBi)\nA,2412,17,17,20.01,0\n%s,2412,17,17,/,0"
    assert (eirps(table(text % "B"))[1], warning_codes(table(text % "B"))) == (printed("100.2"), ["doubtful-cell"])
    assert (eirps(table(text % "B SISO"))[1], warning_codes(table(text % "B SISO"))) == (printed("50.1"), [])


def test_the_signals_may_come_from_defaults(table):
    text = one_row("Ant 1 (dBm),Ant 2 (dBm),Ant 1 (dBi),Ant 2 (dBi)", "17,17,2,3")
    assert eirps(table(text, defaults={"mimo": {"signals": "cdd"}})) == [printed("200.0")]


def test_a_column_for_each_antenna_option(table):
    spec = table(one_row("Output Power (dBm),Antenna gain (dBi),\n,,,Dipole,Panel", "20,3,9"))
    found = [(row["antenna"], row["eirp_mw"]) for row in first_results(spec)]
    assert found == [("Dipole", printed("199.5")), ("Panel", printed("794.3"))]


def test_numbered_antennas_may_be_an_array_or_options(table):
    text = one_row("Output Power (dBm),Ant 1 Gain (dBi),Ant 2 Gain (dBi)", "20,3,3")
    assert "one antenna of a MIMO array" in refusal(table(text))
    found = [
        eirps(table(text, columns={"Ant 1 Gain": meaning, "Ant 2 Gain": meaning}))
        for meaning in ("antenna_gains", "antennas")
    ]
    assert found == [[printed("399.1")], [printed("199.5")] * 2]


def test_a_row_for_each_antenna_option(table):
    spec = table(one_row("Output Power (dBm),Antenna,Antenna Type,Gain (dBi)", "20,EX-1,Dipole,3\nA,2412,20,2,Patch,6"))
    assert [(row["antenna"], row["antenna_type"]) for row in inputs(spec)] == [
        ("EX-1", "Dipole"),
        ("Antenna 2", "Patch"),
    ]


def test_a_module_with_power_limits_rules_and_a_host(table):
    text = (
        "Radio,Band,Max tune-up (dBm),Power limit,Exposure ratio,Rules\n"
        "cell,LTE 2,24,1 W EIRP,-,fcc-mpe\n"
        'cell,LTE 5,24,-,-,"fcc-mpe, eu-mpe"\n'
        "host,WLAN + BT,,,0.2,all"
    )
    spec = table(text, rules=["fcc-mpe", "eu-mpe"], defaults={"antenna_gain": "not supplied"})
    fcc, eu = (assessment["transmitters"] for assessment in results(spec)["assessments"])
    assert (fcc[0]["service_gain_dbi"], fcc[2]["ratio"]) == (printed("6.00"), printed("0.200"))
    assert [row["name"] for row in eu] == ["LTE 5", "WLAN + BT"]
    assert not messages(spec, "doubtful-cell")


def test_an_eirp_limit_is_a_power_limit_only_if_columns_says_so(table):
    text = "Band,Max tune-up (dBm),Gain (dBi),EIRP limit (dBm)\nLTE 2,24,8,30"
    (message,) = messages(table(text), "doubtful-cell")
    assert "over-power-limit" in warning_codes(table(text, **pasted(message)[0]))


def test_headings_that_only_look_like_these_keys_keep_their_meaning(table):
    spec = table(one_row("EIRP (dBm),Power Limit (dBm),Rules,Exposure Ratio", "20,30,15.247,0.9"), simultaneous="none")
    assert first_results(spec)[0]["ratio"] == printed("0.0199")
    assert sorted(warning_codes(spec)) == ["sheet-disagrees"]


def test_the_example_access_point():
    """With the panels: 165.0 mW × 1.259 × 15.92, 216.3 mW × 1.259 × 10.02 and 42.90 mW × 1.259 × 8.934, at 30 cm."""
    (assessment,) = results(EXAMPLES / "12-access-point.yaml")["assessments"]
    assert (len(assessment["transmitters"]), assessment["simultaneous"][0]["ratio"]) == (16, printed("0.576"))


CHAINS = ["Mode", "Frequency (MHz)", "Chain 0 (dBm)", "Chain 1 (dBm)", "Gain (dBi)"]


def test_a_mimo_row_with_one_chain_is_refused(table):
    assert "at least 2 chains" in refusal(table(",".join(CHAINS) + "\nHT20 MIMO,2412,29,,6"))


def test_a_power_that_is_merged_over_the_chains_is_refused(table):
    book = workbook(CHAINS, ["HT20", 2412, 29, None, 6])
    book.active.merge_cells("C2:D2")
    assert "merged over several chains" in refusal(table(book))


@pytest.mark.parametrize(("heading", "cells"), [("Antenna", "12"), ("Chain", "01"), ("Antenna", ["Main", "Aux"])])
def test_rows_that_differ_only_in_an_antennas_number_may_be_chains(table, heading, cells):
    """35 dBm is 0.629 of the limit, so two chains together are over it."""
    text = f"Mode,Freq (MHz),{heading},EIRP (dBm)" + "".join(f"\n%s,2437,{each},35" for each in cells)
    message = refusal(table(text % ("11n", "11n"), simultaneous="none"))
    assert "may number chains" in message
    assert results(table(text % ("11n", "11n"), simultaneous="none", **pasted(message)[0]))["verdict"] == "pass"
    for names in (("11n SISO", "11n SISO"), ("11b", "11g")):
        assert results(table(text % names, simultaneous="none"))["verdict"] == "pass"


def test_the_eirps_of_chains_are_added_and_get_no_gain(table):
    text = one_row("Ant 1 EIRP (dBm),Ant 2 EIRP (dBm),Gain (dBi)", "35,35,-5")
    assert eirps(table(text, columns={"Ant 1 EIRP": "eirp", "Ant 2 EIRP": "eirp"})) == [printed("6325")]


def test_a_power_per_port_may_be_that_of_the_only_port(table):
    text = one_row("Power per port (dBm),Gain (dBi)", "17,3")
    assert eirps(table(text, **pasted(refusal(table(text)))[0])) == [printed("100.0")]
