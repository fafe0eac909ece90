import os
import shutil
import subprocess
import sys
import zipfile

from tests.support import EXAMPLES, ROOT, pdf_pages


def test_a_wheel_has_every_file_and_builds_a_pdf_elsewhere(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for folder in ("mpereport", "templates"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shipped = {path.name for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        wheel.extractall(installed)
    assert shipped <= {path.name for path in installed.rglob("*")}

    program = f"""
import mpereport
from mpereport.report.templating import BUILT_IN
assert "installed" in BUILT_IN.parts
spec = mpereport.load({str(EXAMPLES / "01-one-radio.yaml")!r})
open("report.pdf", "wb").write(mpereport.render(mpereport.evaluate(spec), "pdf"))
"""
    subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(installed)}, check=True
    )
    assert "Example Door Sensor" in pdf_pages((tmp_path / "report.pdf").read_bytes())[0]
