import gc
import signal
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from mpereport.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(gc, "freeze", lambda: None)
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mpereport", *map(str, arguments)])
        with pytest.raises(SystemExit) as exited:
            main()
        return Run(exited.value.code, *capsys.readouterr())

    return run
