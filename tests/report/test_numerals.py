import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpereport.report.numerals import digits_to_decide, exact, level, significant


@pytest.mark.parametrize(
    ("number", "rounding", "text"),
    [
        (0.000705867, "nearest", "0.000706"),
        (1.2469e-6, "nearest", "1.25 × 10⁻⁶"),
        (9.9996e-6, "nearest", "1.00 × 10⁻⁵"),
        (16445.2, "nearest", "16445"),
        (3.2e9, "nearest", "3.20 × 10⁹"),
        (0.99996, "nearest", "1.00"),
        (14.8001, "up", "14.9"),
        (20.000000000000004, "up", "20.0"),
        (1234.1, "up", "1235"),
    ],
)
def test_significant(number, rounding, text):
    assert significant(number, rounding=rounding) == text


@pytest.mark.parametrize(
    ("decibels", "rounding", "text"),
    [
        (8.309, "down", "8.30"),
        (-0.001, "down", "−0.01"),
        (-1e-15, "down", "0.00"),
        (-0.00123456, "nearest", "0.00"),
        (-1.5532, "nearest", "−1.5532"),
    ],
)
def test_level(decibels, rounding, text):
    assert level(decibels, rounding=rounding) == text


def test_exact():
    assert [exact(each) for each in (20.0, 2483.5, 0.1 + 0.2, 100000, 177.84466522450313)] == [
        "20",
        "2483.5",
        "0.3",
        "100000",
        "177.84",
    ]


@given(st.floats(0.01, 100), st.floats(-8.5, 0))
def test_a_value_over_its_limit_never_prints_as_the_limit(limit, exponent):
    ratio = 1 + 10**exponent
    digits = digits_to_decide(ratio)
    assert float(significant(limit * ratio, digits)) > float(significant(limit, digits))
    assert float(significant(ratio, digits)) > 1
