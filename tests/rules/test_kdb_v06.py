import math

import pytest

from tests.support import assessment, conducted, device, printed, results, row, warning_codes

RULE = "fcc-sar-exclusion-v06"


def judged(frequency, power, millimetres, **keys):
    return row(conducted(frequency, power, "4 dBi"), separation=f"{millimetres} mm", rule=RULE, **keys)


def expected(mhz, mm, numeric=3.0):
    def step_b(f, d):
        return 50 * numeric / math.sqrt(f / 1000) + (d - 50) * (f / 150 if f <= 1500 else 10)

    if mhz > 6000 or mm > 200 or (mhz < 100 and mm == 200):
        return None, None
    if mhz < 100:
        return "step-c", (step_b(100, 50) / 2 if mm <= 50 else step_b(100, mm)) * (1 + math.log10(100 / mhz))
    return ("step-a", numeric * max(mm, 5) / math.sqrt(mhz / 1000)) if mm <= 50 else ("step-b", step_b(mhz, mm))


@pytest.mark.parametrize(("body_part", "numeric"), [("body", 3), ("extremity", 7.5)])
@pytest.mark.parametrize("mm", [0, 4.9, 5.1, 50, 50.1, 199.9, 200, 200.1])
def test_the_step_follows_from_distance_and_frequency(mm, body_part, numeric):
    frequencies = [0.125, 13.56, 99.99, 100, 1499.9, 1500, 1500.5, 6000, 6000.1]
    rows = (conducted(f"{mhz} MHz", "1 mW") for mhz in frequencies)
    found = assessment(*rows, separation=f"{mm} mm", rule=RULE, body_part=body_part)["transmitters"]
    for mhz, result in zip(frequencies, found, strict=True):
        route, threshold = expected(mhz, mm, numeric)
        assert (result["route"], result["threshold_mw"]) == (route, pytest.approx(threshold)), mhz
        assert result["verdict"] == ("exempt" if route else "evaluation_required")


def test_under_five_millimetres_as_filed():
    # FCC ID ZNFHBSS80
    found = judged("2480 MHz", "5 dBm", 0)
    assert (found["verdict"], found["threshold_mw"], found["exclusion_value"]) == ("exempt", printed("9.525"), 0.9)


@pytest.mark.parametrize(
    ("power", "mm", "value", "verdict"),
    [
        (30.4, 10, 3.0, "exempt"),
        (30.5, 10, 3.1, "evaluation_required"),
        (61, 20, 3.1, "evaluation_required"),  # 3.05: the half goes up
        (76, 25, 3.0, "exempt"),  # 3.04
        (33, 10.5, 3.0, "exempt"),
        (31, 10.4, 3.1, "evaluation_required"),
    ],
)
def test_step_a_rounds_as_the_guidance_says(power, mm, value, verdict):
    found = judged("900-1000 MHz", f"{power} mW", mm)
    assert (found["exclusion_value"], found["verdict"], found["ratio"]) == (value, verdict, pytest.approx(value / 3))


@pytest.mark.parametrize(
    ("band", "frequency", "threshold"), [("136-225 MHz", "177.845", "533.5"), ("420-475 MHz", "420.0", "651.5")]
)
def test_step_b_can_be_worst_inside_the_band(band, frequency, threshold):
    found = judged(band, "9.8 mW", 200)
    assert (found["frequency_mhz"], found["threshold_mw"], found["compared_mw"]) == (
        printed(frequency),
        printed(threshold),
        9.8,
    )


@pytest.mark.parametrize(("low", "high"), [(100, 6000), (100, 1400), (300, 1600), (50, 99), (90, 120)])
@pytest.mark.parametrize(("mm", "body_part", "numeric"), [(55, "body", 3), (80, "body", 3), (120, "extremity", 7.5)])
def test_no_frequency_of_a_band_is_worse_than_the_one_found(low, high, mm, body_part, numeric):
    lowest = min(expected(low + (high - low) * step / 6000, mm, numeric)[1] for step in range(6001))
    assert judged(f"{low}-{high} MHz", "1 mW", mm, body_part=body_part)["threshold_mw"] == pytest.approx(
        lowest, rel=1e-6
    )


def test_step_c():
    found = judged("13.56 MHz", "100 mW", 5)
    assert (found["route"], found["threshold_mw"]) == ("step-c", printed("443"))


@pytest.mark.parametrize(("band", "keys"), [("5900-6100 MHz", {}), ("402 MHz", {"body_part": "implant"})])
def test_outside_the_guidance(band, keys):
    assert judged(band, "0.1 mW", 5, **keys)["verdict"] == "evaluation_required"


def test_what_is_not_excluded_is_not_evaluated_by_power_density():
    assert judged("2450 MHz", "2 W", 200)["verdict"] == "evaluation_required"


def test_the_edition_decides_and_the_two_may_not_be_mixed():
    # A filed exhibit prints the unrounded 2.467.
    spec = device(
        conducted("2412 MHz", "8 dBm", tune_up_tolerance="1 dB"), separation="5 mm", rule=[RULE, "fcc-exemption"]
    )
    old, new = (each["transmitters"][0] for each in results(spec)["assessments"])
    assert (old["verdict"], old["exclusion_value"]) == ("exempt", 2.5)
    assert (new["verdict"], new["threshold_mw"]) == ("evaluation_required", printed("2.778"))
    assert warning_codes(spec) == ["mixed-guidance"]


@pytest.mark.parametrize(
    ("body_part", "limit", "divisor", "far"), [("body", 1.6, 7.5, 0.4), ("extremity", 4, 18.75, 1.0)]
)
def test_a_sum_of_measured_and_estimated_sar(body_part, limit, divisor, far):
    rows = (
        conducted("2402-2480 MHz", "4 mW", separation="2 mm"),
        conducted("915 MHz", "20 mW", separation="50 mm"),
        conducted("5800 MHz", "10 mW", separation="50.5 mm"),
        conducted("1880 MHz", "200 mW", measured_sar="0.5 W/kg"),
        conducted("90 kHz", "1 mW", measured_sar="0.1 W/kg"),
    )
    keys = {"separation": "5 mm", "rule": RULE, "simultaneous": "all", "body_part": body_part}
    sars = (4 / 5 * math.sqrt(2.48) + 20 / 50 * math.sqrt(0.915)) / divisor + far + 0.5 + 0.1
    group = assessment(*rows, **keys)["simultaneous"][0]
    assert (group["verdict"], group["ratio"]) == ("exempt", pytest.approx(sars / limit))
    assert warning_codes(device(*rows, **keys)) == ["unconfirmed-rule"]


def test_only_an_excluded_source_may_be_estimated():
    rows = conducted("2450 MHz", "11 mW"), conducted("915 MHz", "1 mW")
    group = assessment(*rows, separation="5 mm", rule=RULE, simultaneous="all")["simultaneous"][0]
    assert (group["verdict"], group["ratio"]) == ("evaluation_required", None)
