"""Each printed line of the derivation, recomputed from the report's text."""

import math
import re

import pytest

from tests.calculator import calculate
from tests.support import device, radiating, rendered

WATTS, GAIN, METRES, LIMIT_W_M2 = 1.7, 2.3, 0.45, 6.1


@pytest.mark.parametrize(("reflection", "factor"), [("none", 1), ("ground", 2.56), ("full", 4)])
def test_each_printed_step_recomputes(reflection, factor):
    text = rendered(device(radiating("915 MHz", "1 W"), reflection=reflection), "txt")
    lines = re.findall(r"(?m)^    (.*) \(\d\)$", text)
    equations = [[each.split(" = ")[1:] for each in re.split(r" (?=(?:Z|d_c) = )", line)] for line in lines]
    if factor == 1:
        equations.insert(3, equations[2])
    field, plane_wave, free_space, reflected, limit, practical, decibel = equations

    free = WATTS * GAIN / (4 * math.pi * METRES**2)
    density, reach = factor * free, METRES * math.sqrt(factor * free / LIMIT_W_M2)
    si = {"P": WATTS, "G": GAIN, "d": METRES, "EIRP": WATTS * GAIN, "F": factor, "S_lim": LIMIT_W_M2, "S": density}
    si |= {"E": calculate(field[0][0], **si), "Z": calculate(plane_wave[1][0])}
    assert si["Z"] == pytest.approx(376.99, abs=0.01)
    assert [calculate(side, **si) for side in (*plane_wave[0], *free_space[0])] == pytest.approx([free] * 3)
    assert calculate(reflected[0][0], **si) == pytest.approx(density)
    assert [calculate(sides[0], **si) for sides in limit] == pytest.approx([density / LIMIT_W_M2, reach])

    in_lab_units = {"P": WATTS * 1000, "G": GAIN, "d": METRES * 100, "F": factor, "S_lim": LIMIT_W_M2 / 10}
    in_lab_units |= {"P_dBm": 10 * math.log10(WATTS * 1000), "G_dBi": 10 * math.log10(GAIN)}
    for form in (practical, decibel):
        assert [calculate(sides[0], **in_lab_units) for sides in form] == pytest.approx(
            [density / 10, reach * 100], rel=5e-4
        )
    assert (f"F = {factor}" in text) == (factor != 1)
