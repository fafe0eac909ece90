"""A value for templates is promised if docs/template-values.md lists it. stored/release-1.1 has those of 1.1."""

import re
from pathlib import Path

import mypy.api
import pytest

from mpereport.report.views.rule_section import view_of_kind
from mpereport.report.views.values import View
from mpereport.report.views.whole_report import WholeReport
from mpereport.rules.catalog import BUILT_IN_RULES
from tests.support import EXAMPLES, ROOT, evaluated

OF_1_1 = Path(__file__).parent / "stored/release-1.1/template-values.txt"


def descendants(base):
    return [each for child in base.__subclasses__() for each in (child, *descendants(child))]


def views_in(value):
    if isinstance(value, View):
        yield value
        yield from views_in(list(vars(value).values()))
    elif isinstance(value, list):
        for item in value:
            yield from views_in(item)


def listed():
    rows = re.findall(r"^\| (\w+) \| .* \| (.*) \|$", (ROOT / "docs/template-values.md").read_text("utf-8"), re.M)
    return {(view, name, kind) for view, values in rows for name, kind in re.findall(r"`(\w+): (.*?)`", values)}


@pytest.mark.slow
def test_templates_get_each_value_that_the_page_lists(tmp_path, monkeypatch):
    """mypy is given a function for each value, which returns it as the type that the page states."""
    for rule in BUILT_IN_RULES.values():
        view_of_kind(rule)  # its views are imported only now
    lines = [
        "from collections.abc import Sequence",
        "from mpereport.physics.math_nodes import Math",
        "from mpereport.report.views.formatter import Equation",
        "from mpereport.report.views.values import UserText, Value",
        "from mpereport.rules.findings import Obstacle",
        "from mpereport.rules.verdict import Verdict",
        *(f"from {view.__module__} import {view.__name__}" for view in descendants(View)),
    ]
    for view, name, kind in sorted(listed()):
        annotation = kind.replace("?", " | None").replace("list[", "Sequence[")
        lines.append(f"def {view}_{name}(view: {view}) -> {annotation}: return view.{name}")
    (program := tmp_path / "promised.py").write_text("\n".join(lines), "utf-8")
    monkeypatch.chdir(ROOT)
    output, _, status = mypy.api.run([str(program), "--pretty"])
    assert status == 0, output


def test_a_view_always_has_its_listed_and_its_essential_values():
    reports = [WholeReport(evaluated(example)) for example in EXAMPLES.glob("*.yaml")]
    promised = listed()
    for view in views_in(reports):
        kinds = {each.__name__ for each in type(view).__mro__}
        assert {name for kind, name, _ in promised if kind in kinds} <= set(dir(view))
        assert view.ESSENTIAL.keys() <= vars(view).keys()


def test_the_page_lists_each_value_of_release_1_1():
    lines = [line.replace(":", "").split() for line in OF_1_1.read_text("utf-8").splitlines()]
    promised = {(view, name) for view, *names in lines for name in names}
    assert len(lines) == 80
    assert promised - {(view, name) for view, name, _ in listed()} == set()
