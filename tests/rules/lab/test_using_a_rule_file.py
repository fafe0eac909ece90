import json
import re
from pathlib import Path

import pytest

import mpereport
from mpereport.cli.job import inputs_of
from mpereport.rules.catalog import BUILT_IN_RULES
from tests.rules.lab.atlantis import ATLANTIS, SPEC, built_in, changed, evaluate, record, refusal, report
from tests.support import ROOT, conducted, device, pdf_pages, printed, radiating, results, spec_text, write

REMARK = "(as entered by the test laboratory)"


def test_a_device_is_judged_by_the_labs_table():
    (found,) = record()["assessments"]
    assert (found["rule"], found["verdict"]) == ("lab-atlantis", "pass")
    assert found["transmitters"][0]["ratio"] == printed("0.884")  # 1.989 W/m², against 900/400
    assert evaluate(changed(ATLANTIS, "f/400", "f/800")).verdict == "fail"


@pytest.mark.parametrize("frequency", ["5 MHz", "5900-6100 MHz", "24 GHz"])
def test_outside_the_table_nothing_passes(frequency):
    assert evaluate(spec=device(radiating(frequency, "1 mW"), rule="atlantis.yaml")).verdict == "evaluation_required"


@pytest.mark.parametrize("rule", list(BUILT_IN_RULES))
def test_a_copy_of_each_built_in_rule_gives_its_results(cli, rule):
    assert cli("rules", rule, "-o", "copy.yaml").status == 0
    rows = [
        conducted("2402-2480 MHz", "3 mW", "2 dBi", name="Close", separation="5 mm"),
        conducted("902-928 MHz", "0.5 W", "3 dBi", name="Far", separation="30 cm"),
        conducted("50 MHz", "50 mW", name="Low", separation="10 cm"),
    ]
    ours, labs = (
        results(write(Path("spec.yaml"), device(*rows, rule=each, simultaneous="all"))) for each in (rule, "copy.yaml")
    )
    assert labs["assessments"] == [ours["assessments"][0] | {"rule": "lab-copy"}]
    assert [each["code"] for each in labs["warnings"]] == [each["code"] for each in ours["warnings"]]
    assert REMARK in report("txt", built_in(rule), device(*rows, rule="atlantis.yaml"))
    assert cli("rules", "copy.yaml").out == cli("rules", rule).out.replace(rule, "lab-copy", 1)


def test_writing_a_rule_out_overwrites_nothing(cli):
    Path("mine.yaml").write_text("kept")
    assert cli("rules", "fcc-mpe", "-o", "mine.yaml").status == 2
    assert Path("mine.yaml").read_text() == "kept"
    assert "ends in .yaml" in cli("rules", "fcc-mpe", "-o", "mine.txt").err
    assert "needs the rule" in cli("rules", "-o", "new.yaml").err


def test_the_report_says_that_the_table_is_the_labs():
    text = " ".join(report("txt").split())
    assert text.count(f"Atlantis Radio Order 12 {REMARK}") >= 3  # in the summary, the standard and the conclusion
    assert "The test laboratory entered the limits of this rule in its own rule file (lab-atlantis)." in text
    assert f"Atlantis exposure limits {REMARK}: Pass." in report(
        "txt", spec=SPEC | {"rules": ["fcc-mpe", "atlantis.yaml"]}
    )
    assert "laboratory" not in report("txt", spec=SPEC | {"rules": "fcc-mpe"})


def test_the_templates_of_release_1_say_so_too():
    folder = next((ROOT / "tests/report/stored").glob("**/report.html.j2")).parent
    assert REMARK in mpereport.render(evaluate(), "txt", templates=folder).decode()


@pytest.mark.parametrize("name", ["fcc-mpe.yaml", "FCC MPE.YML", "rules/fcc_mpe.yaml", "lab-fcc-mpe.yaml"])
def test_a_file_with_a_built_in_name_stays_the_labs(name):
    loose = changed(built_in("fcc-mpe"), "S: 1.0, minutes: <30", "S: 4, minutes: <30")
    found = record(spec=device(radiating("2450 MHz", "10 W"), rule=[name, "fcc-mpe"]), files={name: loose})
    assert [(each["rule"], each["verdict"]) for each in found["assessments"]] == [
        ("lab-fcc-mpe", "pass"),
        ("fcc-mpe", "fail"),
    ]
    assert list(found["inputs"]["lab_rules"]) == ["lab-fcc-mpe"]


def test_no_built_in_id_looks_like_a_labs():
    assert not any(rule.is_lab_rule for rule in BUILT_IN_RULES.values())


def test_the_stored_data_has_the_table_but_no_comment_caveat_or_path():
    rule = "# secret\n" + changed(ATLANTIS, "  rows:", "  caveat: secret\n  rows:")
    options = {"spec": SPEC | {"rules": "secret/atlantis.yaml"}, "files": {"secret/atlantis.yaml": rule}}
    assert "secret" not in report("html", **options)
    stored = record(**options)["inputs"]["lab_rules"]["lab-atlantis"]
    assert stored["general"]["rows"][1] == {"f": ">400 to 2000", "S": "f/400", "minutes": "6"}
    assert "lab_rules" not in record(spec=SPEC | {"rules": "fcc-mpe"})["inputs"]


@pytest.mark.parametrize("typed", ["atlantis.yaml", "./atlantis.yaml", "lab-atlantis", ["atlantis.yaml"]])
@pytest.mark.parametrize("by_default", [False, True])
def test_a_row_may_name_a_rule_file(typed, by_default):
    own = {} if by_default else {"rules": typed}
    rows = [radiating("868 MHz", "25 mW", name="A", **own), radiating("915 MHz", "1 W", name="B", rules="fcc-mpe")]
    spec = device(*rows, rule=["fcc-mpe", "atlantis.yaml"], defaults={"rules": typed})
    found = record(spec=spec)["assessments"]
    assert [[row["name"] for row in each["transmitters"]] for each in found] == [["B"], ["A"]]


def test_a_rows_rule_file_must_be_one_of_the_specs():
    assert "lab-atlantis is not one of the spec's rules" in refusal(
        spec=device(radiating("1 GHz", "1 W", rules="atlantis.yaml"))
    )


def test_two_files_cannot_share_an_id():
    message = refusal(
        spec=SPEC | {"rules": ["atlantis.yaml", "old/atlantis.yaml"]}, files={"old/atlantis.yaml": ATLANTIS}
    )
    assert "has the same name as" in message
    assert "named twice" in refusal(spec=SPEC | {"rules": ["atlantis.yaml", "./atlantis.yaml"]})


def test_an_exemption_may_rest_on_the_labs_own_limits():
    files = {
        "own/exempt.yaml": changed(built_in("fcc-exemption"), "mpe_rule: fcc-mpe", "mpe_rule: limits.yaml"),
        "own/limits.yaml": ATLANTIS + "for_portables: exempt.yaml\n",
    }
    spec = device(radiating("2450 MHz", "6 W"), rule="own/exempt.yaml", separation="30 cm")
    found = record(spec=spec, files=files)
    (result,) = found["assessments"][0]["transmitters"]
    assert (result["route"], result["ratio"]) == ("evaluated", printed("1.061"))  # 5.305 W/m², against 5
    assert list(found["inputs"]["lab_rules"]) == ["lab-exempt", "lab-limits"]
    assert "for general exposure only" in refusal(spec=spec | {"exposure": "both"}, files=files)


def test_unconfirmed_figures_are_warned_of():
    (notice,) = evaluate(changed(ATLANTIS, "confirmation: text", "confirmation: unconfirmed")).warnings
    assert (notice.code, "compare the rule file" in notice.message) == ("unconfirmed-rule", True)


def test_tables_in_different_units_are_not_printed_under_one_heading():
    workers = (
        ATLANTIS[ATLANTIS.index("general:") :].replace("general:", "occupational:").replace("General public", "Workers")
    )
    rule = ATLANTIS + workers.replace("W/m2", "mW/cm2").replace("19.4", "61.4")
    assert "Workers" not in report("txt", rule)
    assert "Workers" in report("txt", ATLANTIS + workers)


def test_a_rule_for_workers_alone():
    rule = changed(ATLANTIS, "general:", "occupational:")
    assert "\n    exposure: occupational" in refusal(rule)
    assert "0.884" in report("txt", rule, SPEC | {"exposure": "occupational"})


def test_the_labs_text_stays_text(cli):
    words = "<b>{{ 7*7 }}</b> --> &amp;"
    rule = re.sub(r"(title|citation|tier|edition): .*", lambda found: f'{found[1]}: "{words}\\e"', ATLANTIS)
    rule = changed(rule, "minutes: 6", f'minutes: "{words}"') + f'  notes: ["{words}"]\nregulator: "{words}"\n'
    write(Path("atlantis.yaml"), rule)
    run = cli(
        "build", write(Path("spec.yaml"), SPEC | {"rules": ["atlantis.yaml", "fcc-mpe"]}), "-f", "html,txt,pdf,docx"
    )
    assert run.status == 0
    html = Path("output/spec.html").read_text("utf-8")
    assert "<b>" not in html and "\x1b" not in html + cli("rules", "atlantis.yaml").out
    assert f"{words}\\x1b" in Path("output/spec.txt").read_text("utf-8")
    assert "<b>{{ 7*7 }}</b>" in " ".join(pdf_pages(Path("output/spec.pdf").read_bytes()))
    assert cli("diff", "output/spec.docx", "output/spec.html").out == "No difference.\n"


def test_the_path_is_relative_to_the_spec_and_is_an_input(cli):
    Path("job/rules").mkdir(parents=True)
    rule = write(Path("job/rules/atlantis.yaml"), ATLANTIS)
    spec = write(Path("job/spec.yaml"), SPEC | {"rules": "rules\\atlantis.yaml"})
    assert cli("check", spec).status == 0
    assert rule in inputs_of(spec)  # which --watch polls
    rule.unlink()
    assert rule in inputs_of(spec)
    assert "spec.yaml:2: rules: job/rules/atlantis.yaml: there is no such file" in cli("check", spec).err


@pytest.mark.parametrize("named_by", ["spec", "rule"])
def test_a_confined_spec_reads_no_rule_file_outside_its_folder(tmp_path, named_by):
    (tmp_path / "inside").mkdir()
    write(tmp_path / "atlantis.yaml", ATLANTIS)
    write(tmp_path / "inside/exempt.yaml", changed(built_in("eu-low-power"), "eu-mpe", "../atlantis.yaml"))
    rules = "../atlantis.yaml" if named_by == "spec" else "exempt.yaml"
    with pytest.raises(mpereport.InputError, match="is not a path inside the folder"):
        mpereport.loads(spec_text(SPEC | {"rules": rules}), folder=tmp_path / "inside")


def test_a_rule_file_beside_the_specs_is_not_taken_for_one(cli):
    write(Path("atlantis.yaml"), ATLANTIS)
    write(Path("spec.yaml"), SPEC)
    assert cli("check", ".").status == 0
    assert "is a rule file, not a spec" in cli("check", "atlantis.yaml").err


@pytest.mark.parametrize("typed", ["atlantis.yaml", "lab-atlantis"])
def test_build_rule_takes_the_path_or_the_id(cli, typed):
    write(Path("atlantis.yaml"), ATLANTIS)
    spec = write(Path("spec.yaml"), SPEC | {"rules": ["fcc-mpe", "atlantis.yaml"]})
    assert cli("build", spec, "--rule", typed, "-f", "json").status == 0
    assert [each["rule"] for each in json.loads(Path("output/spec_lab-atlantis.json").read_text())["assessments"]] == [
        "lab-atlantis"
    ]
    cli("build", spec, "--rule", "fcc-mpe", "-f", "html")
    assert "atlantis" not in Path("output/spec_fcc-mpe.html").read_text("utf-8").lower()
