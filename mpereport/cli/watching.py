"""Rebuilding on each save. It polls, since file events don't cross the network drives that labs keep specs on."""

import gc
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NoReturn, TypeAlias

from mpereport.cli import terminal
from mpereport.cli.specs import files_of, inputs_of, specs_in
from mpereport.problems import Error
from mpereport.report.templating import files_in

Versions: TypeAlias = dict[Path, tuple[int, ...] | None]

_PAUSE_S = 0.25


def watch(
    arguments: Sequence[Path], templates: Path | None, build: Callable[[list[Path], list[Path]], object]
) -> NoReturn:
    """`build` gets the specs that have changed, and all of the specs."""
    built: dict[Path, Versions] = {}
    inputs: dict[Path, list[Path]] = {}

    def shared() -> list[Path]:
        return files_in(templates) if templates else []

    def everything() -> Versions:
        listed = [file for argument in arguments for file in files_of(argument)]
        return _versions([*listed, *shared(), *(file for files in inputs.values() for file in files)])

    while True:
        before = everything()
        try:
            specs = specs_in(arguments)
            inputs = {spec: inputs_of(spec) for spec in specs}
            # Versions are taken before the build, so that a save during it is not missed.
            before = {file: before.get(file, version) for file, version in everything().items()}
            now = {spec: {file: before.get(file) for file in (*files, *shared())} for spec, files in inputs.items()}
            changed, built = [spec for spec in specs if now[spec] != built.get(spec)], now
            if changed:
                build(changed, specs)
        except Error as error:
            terminal.complain(str(error))
        gc.collect()
        terminal.say("Watching for changes. Press Ctrl-C to stop.")
        while everything() == before:
            time.sleep(_PAUSE_S)
        time.sleep(_PAUSE_S)  # an editor may save in several steps


def _versions(files: Iterable[Path]) -> Versions:
    return {file: _version(file) for file in files}


def _version(file: Path) -> tuple[int, ...] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
