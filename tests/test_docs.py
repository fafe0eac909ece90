"""Each spec, command and program in the docs is run, in the order of its page."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mpereport
from mpereport.diagnostics import Code
from mpereport.rules.catalog import BUILT_IN_RULES
from mpereport.spec.keys import Section
from tests.support import EXAMPLES, ROOT, device, radiating, rendered

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.DOTALL)
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def blocks(page):
    return BLOCK.findall(page.read_text("utf-8"))


def run_line(line, cli):
    command, _, comment = line.partition(" # ")
    words = command.split()
    if words[0] == "make":
        return subprocess.run(["make", "-n", *words[1:]], cwd=ROOT, capture_output=True).returncode
    if words[0] == "mpereport" and "device_specs" not in words:  # a batch needs a process of its own
        return cli(*words[1:]).status - ("exits with 1" in comment)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")} | {"PATH": PATH}
    status = subprocess.run(command, shell=True, env=environment, capture_output=True).returncode
    return status - ("exits with 1" in comment)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.stem)
def test_every_block_runs(page, cli):
    shutil.copytree(EXAMPLES, "device_specs")
    for language, code in blocks(page):
        if language in ("yaml", "csv"):
            path = Path(code.split()[1])
            path.write_text(code, "utf-8")
            assert "transmitters" not in code or cli("check", path, "--strict").status == 0, path
        elif language == "python":
            exec(code, {})
        elif language == "sh":
            for line in code.splitlines():
                assert run_line(line, cli) == 0, line


def test_a_new_jurisdiction_is_one_data_file(cli, tmp_path, monkeypatch):
    _, code = blocks(ROOT / "docs/own-rules.md")[0]
    (tmp_path / "atlantis-mpe.yaml").write_text(code, "utf-8")
    monkeypatch.setitem(BUILT_IN_RULES.files, "atlantis-mpe", tmp_path / "atlantis-mpe.yaml")
    report = rendered(device(radiating("900 MHz", "1 W"), rule="atlantis-mpe"), "txt")
    assert "900 | 1000 | 20 | 1.99 | 2.25 | 0.884" in report  # 1 W at 0.2 m, against 900/400
    assert "f/400" in cli("rules", "atlantis-mpe").out


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8")):
        assert anchor in anchors_of(page.parent / target if target else page), (target, anchor)
    targets = re.findall(r"\]\((?!http)([^)#]*)|src=\"([^\"]+)", page.read_text("utf-8"))
    assert [target for target in map("".join, targets) if not (page.parent / target).exists()] == []


def test_the_architecture_names_only_files_that_exist():
    paths = re.findall(r"`([\w/]+(?:/|\.py|\.yaml))`", (ROOT / "docs" / "architecture.md").read_text("utf-8"))
    folders = (ROOT, ROOT / "mpereport", ROOT / "mpereport" / "report", ROOT / "tests" / "report")
    assert len(paths) > 30
    assert [path for path in paths if not any((folder / path).exists() for folder in folders)] == []


def test_every_key_and_rule_is_in_the_docs():
    spec, rules = ((ROOT / "docs" / name).read_text("utf-8") for name in ("spec.md", "rules.md"))
    keys = {key for section in Section.__subclasses__() for key in section.model_fields}
    assert [key for key in keys if not re.search(rf"\b{key}\b", spec)] == []
    assert [rule for rule in BUILT_IN_RULES if f"`{rule}`" not in rules] == []


def test_every_warning_is_in_the_docs():
    commands = (ROOT / "docs/commands.md").read_text("utf-8")
    assert [code for code in Code if f"`{code}`" not in commands] == []


def test_the_public_api_is_what_the_docs_show():
    assert mpereport.__all__ == ["Error", "InputError", "__version__", "diff", "evaluate", "load", "loads", "render"]
