import math

import pytest

from tests.support import assessment, conducted, device, printed, radiating, row, warning_codes

RULE = "fcc-exemption"


def judged(transmitter, separation, **keys):
    return row(transmitter, separation=separation, rule=RULE, **keys)


def group(*transmitters, separation="5 mm", **keys):
    return assessment(*transmitters, separation=separation, rule=RULE, simultaneous="all", **keys)["simultaneous"][0]


def sar_based_mw(mhz, cm):
    at_20_cm = 2040 * mhz / 1000 if mhz < 1500 else 3060
    return at_20_cm * (min(max(cm, 0.5), 20) / 20) ** -math.log10(60 / (at_20_cm * math.sqrt(mhz / 1000)))


def mpe_based_mw(mhz, metres):
    rows = [
        (0.3, 1.34, 1920),
        (1.34, 30, 3450 / mhz**2),
        (30, 300, 3.83),
        (300, 1500, 0.0128 * mhz),
        (1500, 100000, 19.2),
    ]
    return min((1000 * watts * metres**2 for low, high, watts in rows if low <= mhz <= high), default=None)


@pytest.mark.parametrize(
    ("mhz", "cm", "threshold"), [(300, 0.5, "39"), (450, 1, "44"), (835, 0.5, "9.2"), (835, 2, "66")]
)
def test_sar_based_thresholds_of_fcc_19_126_table_1(mhz, cm, threshold):
    found = judged(conducted(f"{mhz} MHz", "5 mW"), f"{cm} cm")
    assert (found["verdict"], found["threshold_mw"]) == ("exempt", printed(threshold))


@pytest.mark.parametrize("mhz", [299.99, 300, 1499.99, 1500, 1500.01, 6000, 6000.01])
@pytest.mark.parametrize("cm", [0, 0.49, 0.51, 19.99, 20, 20.01, 40, 40.01])
def test_each_edge_of_the_sar_based_route(mhz, cm):
    """Without an antenna's gain to spare, the MPE-based route gives the higher ratio or none."""
    found = judged(conducted(f"{mhz} MHz", "1.1 mW", "2.15 dBi"), f"{cm} cm")
    if 300 <= mhz <= 6000 and cm <= 40 and sar_based_mw(mhz, cm) >= mpe_based_mw(mhz, cm / 100):
        assert (found["route"], found["threshold_mw"]) == ("sar-based", pytest.approx(sar_based_mw(mhz, cm)))
    else:
        assert found["route"] != "sar-based"


@pytest.mark.parametrize("edge", [0.3, 1.34, 30, 300, 1500, 100000])
@pytest.mark.parametrize("step", [0.9999, 1, 1.0001])
def test_each_edge_of_the_mpe_based_route(edge, step):
    found, expected = judged(conducted(f"{edge * step!r} MHz", "1 W"), "200 m"), mpe_based_mw(edge * step, 200)
    if expected:
        assert (found["route"], found["threshold_mw"]) == ("mpe-based", pytest.approx(expected))
    else:
        assert found["verdict"] == "evaluation_required"


@pytest.mark.parametrize("mhz", [0.3, 1, 1.35, 10, 29.9, 100, 300, 900, 1499, 2450, 100000])
def test_an_mpe_based_threshold_is_the_general_limit_with_full_reflection(mhz):
    threshold = judged(radiating(f"{mhz} MHz", "1 W"), "200 m")["threshold_mw"]
    at_threshold = row({"frequency": f"{mhz} MHz", "erp": f"{threshold!r} mW"}, separation="200 m", reflection="full")
    assert at_threshold["ratio"] == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(("separation", "route"), [("95.4 cm", "evaluated"), ("95.5 cm", "mpe-based")])
def test_the_mpe_based_route_starts_at_a_wavelength_over_two_pi(separation, route):
    assert judged(conducted("50-54 MHz", "1 W"), separation)["route"] == route


def test_the_mpe_based_route_compares_erp():
    found = judged(conducted("444 MHz", "5 W", "0 dBd"), "1 m")
    assert (found["verdict"], found["compared_mw"], found["threshold_mw"]) == (
        "exempt",
        printed("5000"),
        printed("5683.2"),
    )


def test_what_no_route_exempts_is_evaluated_by_power_density():
    found = judged(conducted("444 MHz", "5 W", "20 dBi"), "1 m")
    assert (found["route"], found["verdict"], found["ratio"]) == ("evaluated", "fail", printed("13.44"))
    assert judged(conducted("444 MHz", "5 W", "6 dBi"), "1 m")["verdict"] == "pass"


@pytest.mark.parametrize(("power", "verdict"), [("1 mW", "exempt"), ("1.001 mW", "evaluation_required")])
def test_a_vhf_portable_has_only_one_milliwatt(power, verdict):
    found = judged(conducted("150 MHz", power, "10 dBi"), "10 cm")
    assert (found["route"], found["verdict"]) == ("1-mw", verdict)


def test_a_band_must_lie_wholly_in_a_route():
    assert judged(conducted("5725-6425 MHz", "1.2 mW"), "5 mm")["verdict"] == "evaluation_required"


def test_an_implant_has_only_one_milliwatt():
    verdicts = [
        judged(conducted("402 MHz", power), "30 cm", body_part="implant")["verdict"] for power in ("1 mW", "2 mW")
    ]
    assert verdicts == ["exempt", "evaluation_required"]


def test_the_extremity_factor_is_unconfirmed():
    spec = {"separation": "5 mm", "rule": RULE, "body_part": "extremity"}
    transmitter = conducted("2450 MHz", "5 mW")
    assert row(transmitter, **spec)["threshold_mw"] == pytest.approx(2.5 * sar_based_mw(2450, 0.5))
    assert warning_codes(device(transmitter, **spec)) == ["unconfirmed-rule"]
    assert warning_codes(device(transmitter, separation="2 cm", rule=RULE)) == []


def test_a_radiated_power_is_worked_back_through_gain_and_loss():
    found = judged(radiating("2450 MHz", "1 mW", antenna_gain="-3 dBi", cable_loss="1 dB"), "5 mm")
    assert found["compared_mw"] == pytest.approx(10**0.4)
    assert judged(radiating("2450 MHz", "2 mW"), "5 mm")["compared_mw"] == pytest.approx(2)


def test_routes_that_need_the_gain_are_closed_without_an_antenna():
    module = conducted("2450 MHz", "2 mW", "not supplied")
    assert [judged(module, each)["verdict"] for each in ("5 cm", "20 cm")] == ["evaluation_required", "conditional"]


@pytest.mark.parametrize(
    ("keys", "limit"),
    [
        ({}, 1.6),
        ({"body_part": "extremity"}, 4),
        ({"exposure": "occupational"}, 8),
        ({"exposure": "occupational", "body_part": "extremity"}, 20),
    ],
)
def test_a_measured_sar_against_its_limit(keys, limit):
    found = [
        judged(conducted("1880 MHz", "23 dBm", measured_sar=f"{limit * share} W/kg"), "5 mm", **keys)
        for share in (1, 1.01)
    ]
    assert [(each["route"], each["verdict"], each["ratio"]) for each in found] == [
        ("evaluated", "pass", 1),
        ("evaluated", "fail", pytest.approx(1.01)),
    ]


@pytest.mark.parametrize(
    ("frequency", "power", "sar", "verdict"),
    [
        ("2450 MHz", "1 mW", 1, "exempt"),
        ("2450 MHz", "1 mW", 2, "fail"),
        ("6000 MHz", "1 W", 1, "pass"),
        ("6000.1 MHz", "1 W", 1, "evaluation_required"),
        ("28 GHz", "1 mW", 2, "fail"),
    ],
)
def test_when_a_measured_sar_counts(frequency, power, sar, verdict):
    assert judged(conducted(frequency, power, measured_sar=f"{sar} W/kg"), "5 mm")["verdict"] == verdict


def test_sources_that_are_each_exempt_need_not_be_together():
    found = group(conducted("2480 MHz", "2 mW", name="BLE"), conducted("2480 MHz", "0.9 mW", name="Thread"))
    assert (found["verdict"], found["ratio"]) == ("evaluation_required", printed("1.067"))


def test_one_milliwatt_never_enters_a_sum():
    assert group(conducted("2480 MHz", "1.5 mW"), conducted("13.56 MHz", "0.01 mW"))["verdict"] == "evaluation_required"
    # Alone, the second has its lowest ratio by the 1 mW route.
    found = group(conducted("2480 MHz", "1.2 mW"), conducted("5800 MHz", "0.1 mW", "7.15 dBi"))
    assert found["ratio"] == pytest.approx(1.2 / sar_based_mw(2480, 0.5) + 0.1 * 10**0.5 / sar_based_mw(5800, 0.5))


def test_a_measured_sar_enters_a_sum():
    found = group(conducted("1880 MHz", "23 dBm", measured_sar="0.8 W/kg"), conducted("2480 MHz", "1.2 mW"))
    assert (found["verdict"], found["ratio"]) == ("exempt", printed("0.942"))


def test_a_module_in_a_sum_gets_what_the_exempt_sources_leave():
    rows = conducted("2450 MHz", "100 mW", "not supplied", name="Module"), conducted("2450 MHz", "1530 mW", name="WLAN")
    found = assessment(*rows, rule=RULE, simultaneous="all")["transmitters"][0]
    assert found["max_gain_dbi"] == pytest.approx(10 * math.log10(0.5 * 4 * math.pi * 400 / 100))


@pytest.mark.parametrize(
    ("powers", "keys", "verdict", "ratio"),
    [
        ((0.5, 0.499), {}, "exempt", 0.999),
        ((0.5, 0.5), {}, "evaluation_required", None),
        ((1, 0.5), {"antenna_spacing": "2 cm"}, "exempt", 1),
        ((1, 0.5), {"antenna_spacing": "19.9 mm"}, "evaluation_required", None),
        ((1.001, 0.5), {"antenna_spacing": "2 cm"}, "evaluation_required", None),
    ],
)
def test_several_sources_of_low_power(powers, keys, verdict, ratio):
    weaker = conducted("13.56 MHz", "0.1 mW", radio="nfc")
    found = group(
        weaker, conducted("13.56 MHz", f"{powers[0]} mW", radio="nfc"), conducted("125 kHz", f"{powers[1]} mW"), **keys
    )
    assert (found["verdict"], found["ratio"]) == (verdict, pytest.approx(ratio))


def test_a_module_alone_has_the_whole_limit():
    found = judged(conducted("2450 MHz", "100 mW", "not supplied"), "20 cm")
    assert found["max_gain_dbi"] == pytest.approx(10 * math.log10(4 * math.pi * 400 / 100))


def test_a_row_that_no_route_takes_has_its_lowest_frequency():
    assert judged(radiating("122-123 GHz", "1 W"), "20 cm", body_part="implant")["frequency_mhz"] == 122000
    assert row(radiating("122-123 GHz", "1 W"))["frequency_mhz"] == 122000


def test_a_sum_of_confirmed_figures_gives_no_warning():
    rows = conducted("2450 MHz", "2 mW"), conducted("915 MHz", "2 mW")
    assert warning_codes(device(*rows, separation="2 cm", rule=RULE, simultaneous="all")) == []


@pytest.mark.parametrize(
    ("rules", "is_used"), [(["eu-low-power"], False), (["fcc-mpe"], False), (["eu-low-power", RULE], True)]
)
def test_a_measured_sar_that_no_rule_judges_is_warned_of(rules, is_used):
    spec = device(conducted("2450 MHz", "2 mW", measured_sar="0.1 W/kg"), rule=rules)
    assert warning_codes(spec) == ["sar-not-used"] * (not is_used)
