"""Templates, specs and reports of release 1.2, with what was new in it. The files in stored/ are never built again."""

import shutil
from pathlib import Path

import docx
import pytest
from docx.oxml.ns import qn

import mpereport
from tests.report.test_older_templates import with_old_templates
from tests.support import rendered

RELEASE = Path(__file__).parent / "stored/release-1.2"
SPECS = sorted(RELEASE.glob("device_specs/*.yaml"))
REPORTS = [
    pytest.param(each, marks=pytest.mark.slow if each.suffix == ".pdf" else ())
    for each in sorted(RELEASE.glob("reports/*"))
    if each.suffix != ".txt"
]
ON_A_FORM = "15-on-the-labs-form"


@pytest.mark.parametrize("report", REPORTS, ids=lambda path: path.name)
def test_a_report_is_the_same_as_its_spec(report):
    assert mpereport.diff(report, RELEASE / f"device_specs/{report.stem}.yaml").same


@pytest.mark.parametrize("spec", SPECS, ids=lambda path: path.stem)
def test_a_full_copy_of_the_templates_gives_the_same_text(spec):
    stored = (RELEASE / f"reports/{spec.stem}.txt").read_text("utf-8")
    assert with_old_templates(spec, RELEASE / "templates") == (stored, "")


def test_a_word_form_is_filled_with_the_same_text(tmp_path):
    def texts(path):
        return [each.text for each in docx.Document(path).element.iter(qn("w:t"))]

    built = tmp_path / "built.docx"
    built.write_bytes(rendered(RELEASE / f"device_specs/{ON_A_FORM}.yaml", "docx", templates=RELEASE / "templates"))
    assert texts(built) == texts(RELEASE / f"reports/{ON_A_FORM}.docx")


@pytest.mark.slow
@pytest.mark.parametrize("kept", sorted(RELEASE.glob("templates/*.j2")), ids=lambda path: path.name)
def test_any_one_template_works_among_the_current_ones(kept, tmp_path):
    shutil.copy(kept, tmp_path)
    for name in ("16-family-of-hosts", "compact-router"):
        report, warnings = with_old_templates(RELEASE / f"device_specs/{name}.yaml", tmp_path)
        assert ("Conclusion" in report, warnings) == (True, "")
