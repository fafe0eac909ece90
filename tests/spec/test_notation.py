"""Values as people type them. Each is compared with the number that was meant."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import device, refusal, results


def transmitter(key, typed):
    keys = {"frequency": "915 MHz", "conducted_power": "20 dBm", "antenna_gain": "2 dBi"}
    if key == "field_strength":
        keys = {"frequency": "915 MHz", "measurement_distance": "3m"}
    return keys | {key: typed}


def read(key, typed):
    inputs = results(device(transmitter(key, typed)))["inputs"]["transmitters"][0]
    value = next(value for field, value in inputs.items() if field.startswith(key))
    return value + inputs["tune_up_tolerance_db"] if key == "conducted_power" else value


MEANT = {
    "conducted_power": {
        20: [
            "20dBm",
            "+20 dbm",
            "20 DBM",
            "20\u00a0dBm",
            "２０ ㏈m",
            "100 ㎽",
            "100 mw",
            "-10 dBW",
            "0.1 Watt",
            "20 dB(m)",
            "100 milliwatts",
        ],
        20.37: ["20,37 dBm"],
        -3: ["−3 dBm", "–3 dBm", "- 3 dBm"],
        30: ["1 000 mW", "1e3 mW", "1'000 mW", "1,000.0 mW", "1.000,0 mW", "0.001 kW"],
        10 * math.log10(125): ["0,125 W", ".125 W", "125000 µW", "125000 μW"],
        10 * math.log10(2000): ["2 Watts"],
        19.5: ["18 ± 1.5 dBm", "18 dBm +/- 1.5 dB", "18±1,5dBm", "18 dBm (±1.5 dB)", "18 +1.5/-3 dBm"],
        10 * math.log10(120): ["100 mW ± 20 %", "100 ± 20 mW"],
    },
    "frequency": {
        (915,): ["0.915 GHz", "915 mhz", "915MHZ", "915 ㎒", "915 megahertz", "915000 kHz"],
        (902, 928): ["902 – 928 MHz", "902~928MHz", "902 MHz to 928 MHz", "902..928 MHz", "902～928 MHz"],
        (902, 1200): ["902 MHz - 1.2 GHz"],
        (2400,): ["2,4 GHz"],
        (2483.5,): ["2,483.5 MHz", "2483,5 MHz"],
    },
    "antenna_gain": {
        3: ["3 DBI", "0.85 dBd", "+3dBi"],
        10: ["10 numeric", "10 linear"],
        "not supplied": ["Not-Supplied"],
    },
    "tune_up_tolerance": {
        1.5: ["±1.5 dB", "+/-1,5dB"],
        1: ["+1/-2 dB", "-2/+1 dB", "+1 dB / -2 dB"],
        10 * math.log10(2): ["100 %"],
        0: [""],
    },
    "duty_cycle": {12.5: ["12.5%", "1/8", "1:8", "12,5 percent"], 10: ["-10 dB"]},
    "separation": {20: ["200mm", "0.2 m", "20 ㎝", "20 centimetres"], 20.32: ["8 in", '8"'], 60.96: ["2 feet"]},
    "field_strength": {120: ["120 dBµV/m", "120 dBuV/m", "1 V/m", "1000 mV/m", "60 dBmV/m"]},
}


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [(key, typed, meant) for key, values in MEANT.items() for meant, forms in values.items() for typed in forms],
)
def test_one_reading(key, typed, meant):
    assert read(key, typed) == pytest.approx(list(meant) if isinstance(meant, tuple) else meant)


@pytest.mark.parametrize(
    ("key", "typed", "named"),
    [
        ("conducted_power", "20", ["20 dBm", "20 mW"]),
        ("conducted_power", "1,000 mW", ["1 mW", "1000 mW"]),
        ("conducted_power", "100 MW", ["milliwatts", "megawatts", "100 mW"]),
        ("conducted_power", "20 dB", ["20 dBm", "20 dBW"]),
        ("antenna_gain", "3 dB", ["3 dBi", "3 dBd"]),
        ("antenna_gain", "3", ["3 dBi", "3 linear"]),
        ("duty_cycle", "0.5", ["0.5 %", "50 %"]),
        ("tune_up_tolerance", "20 dBm", ["maximum", "tolerance"]),
        ("frequency", "2,412 MHz", ["2.412 MHz", "2412 MHz"]),
        ("frequency", "928-902 MHz", ["high to low"]),
    ],
)
def test_two_readings_are_both_named(key, typed, named):
    message = refusal(device(transmitter(key, typed)))
    assert [each for each in (f"transmitters[1].{key}", *named) if each not in message] == []


IMPOSSIBLE = {
    "conducted_power": [
        "20 cm",
        "-5 mW",
        "0 W",
        "nan W",
        "inf W",
        "1e999 W",
        "9**9**9 W",
        "TBD",
        "200 dBm",
        "10³ mW",
        "20 21 dBm",
        "1.2.3 W",
    ],
    "antenna_gain": ["100 dBi", "0 linear", "3 dBm"],
    "cable_loss": ["-1 dB"],
    "duty_cycle": ["120 %", "0 %", "9/8", "1/0", "3 dB"],
    "frequency": ["2412 GHz", "0 MHz", "2412", "2412, 2437 MHz"],
    "separation": ["-20 cm", "20"],
    "tune_up_tolerance": ["-1 dB", "50 dB"],
}


@pytest.mark.parametrize(("key", "typed"), [(key, typed) for key, values in IMPOSSIBLE.items() for typed in values])
def test_what_no_radio_has_is_refused(key, typed):
    assert f"transmitters[1].{key}: " in refusal(device(transmitter(key, typed)))


@st.composite
def numbers(draw, lowest, highest):
    """A number with two decimals, and one way to type it."""
    number = draw(st.integers(lowest * 100, highest * 100)) / 100
    digits = f"{number:.2f}".replace(".", draw(st.sampled_from(".,"))).replace("-", draw(st.sampled_from("-−–")))
    full_width = digits.translate(str.maketrans("0123456789", "０１２３４５６７８９"))
    return number, draw(st.sampled_from([digits, full_width])) + draw(
        st.sampled_from(["", " ", "  ", "\u00a0", "\u202f"])
    )


cases = st.sampled_from([str, str.lower, str.upper])


@given(
    numbers(-60, 55),
    st.sampled_from([("dBm", 0), ("dBW", 30), ("㏈m", 0)]),
    cases,
    numbers(0, 5),
    st.sampled_from(["±", " +/- ", "+-"]),
)
def test_any_level_reads_back(level, unit, case, tolerance, sign):
    assert read("conducted_power", level[1] + case(unit[0])) == pytest.approx(level[0] + unit[1])
    assert read("conducted_power", level[1] + sign + tolerance[1] + case(unit[0])) == pytest.approx(
        level[0] + unit[1] + tolerance[0]
    )


@given(numbers(1, 999), st.sampled_from([("µW", -30), ("mW", 0), ("㎽", 0), ("W", 30), ("Watts", 30), ("kw", 60)]))
def test_any_power_reads_back(power, unit):
    assert read("conducted_power", power[1] + unit[0]) == pytest.approx(10 * math.log10(power[0]) + unit[1], abs=1e-8)


@given(
    numbers(4, 100),
    numbers(101, 299),
    st.sampled_from([("kHz", 1e-3), ("MHz", 1), ("㎓", 1e3)]),
    cases,
    st.sampled_from(["-", " – ", "~", " to "]),
    st.booleans(),
)
def test_any_band_reads_back(low, high, unit, case, dash, has_both_units):
    typed = low[1] + case(unit[0]) * has_both_units + dash + high[1] + case(unit[0])
    assert read("frequency", typed) == pytest.approx([low[0] * unit[1], high[0] * unit[1]])


@given(
    numbers(0, 999), st.sampled_from([("mm", 0.1), ("cm", 1), ("metres", 100), ("inches", 2.54), ("ft", 30.48)]), cases
)
def test_any_distance_reads_back(distance, unit, case):
    assert read("separation", distance[1] + case(unit[0])) == pytest.approx(distance[0] * unit[1])
