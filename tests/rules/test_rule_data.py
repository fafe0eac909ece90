from dataclasses import replace

import pytest

import mpereport
from mpereport.rules.catalog import BUILT_IN_RULES, Catalog
from mpereport.rules.results import evaluate
from tests.support import device, radiating, spec_text


def changed(tmp_path, rule, old, new):
    text = BUILT_IN_RULES.files[rule].read_text("utf-8")
    assert old in text
    (tmp_path / f"{rule}.yaml").write_text(text.replace(old, new), "utf-8")
    return Catalog(tmp_path)


@pytest.mark.parametrize(
    ("rule", "old", "new", "words"),
    [
        ("ised-issue6-exemption", "      300: [", "      7000: [", "out of order"),
        ("ised-issue6-exemption", "[5, 10, 15", "[10, 5, 15", "out of order"),
        ("ised-issue6-exemption", "[45, 116, ", "[116, ", "needs 10 thresholds"),
        ("ised-issue6-exemption", "[45, 116, ", "[-45, 116, ", "from 0.001"),
        ("ised-issue6-exemption", "frequency: 10 to 6000\n    distance: 0 to <200", "frequency: 10 to 9000", "zero"),
        ("ised-issue6-exemption", "20 to <48", "20 to <40", "leave out a part"),
        ("fcc-exemption", "factor: 2.5", "factor: -2.5", "from 0.001"),
        ("fcc-mpe", "S: 0.2", "S: 0", "above zero"),
        ("fcc-mpe", "f/1500", "1 f^99", "write a figure"),
    ],
)
def test_data_that_could_give_a_wrong_verdict_is_refused(tmp_path, rule, old, new, words):
    with pytest.raises(ValueError, match=words):
        changed(tmp_path, rule, old, new)[rule]


def test_the_catalog_is_passed_in(tmp_path):
    spec = mpereport.loads(spec_text(device(radiating("2450 MHz", "1 W"))))
    stricter = changed(tmp_path, "fcc-mpe", "S: 1.0, minutes: <30", "S: 0.1, minutes: <30")
    assert (evaluate(spec).verdict, evaluate(spec, stricter).verdict) == ("pass", "fail")


def test_a_changed_copy_of_a_loaded_spec_is_calculated_again():
    weak, strong = (mpereport.loads(spec_text(device(radiating("2450 MHz", power)))) for power in ("1 W", "10 W"))
    assert (evaluate(weak).verdict, evaluate(replace(weak, content=strong.content)).verdict) == ("pass", "fail")


def test_each_rule_that_another_names_exists():
    for rule in BUILT_IN_RULES.values():
        named = [getattr(rule, key, "") for key in ("mpe_rule", "for_portables")]
        assert set(filter(None, [*named, *rule.never_with])) <= set(BUILT_IN_RULES)
