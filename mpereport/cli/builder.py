"""Builds specs into an output folder, once or on each save, and tells how it went."""

import gc
import os
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import NoReturn, TypeAlias

from mpereport.cli import Status, terminal
from mpereport.cli.job import Job, Outcome, files_of, inputs_of, specs_in
from mpereport.cli.workers import map_in_parallel
from mpereport.diagnostics import Error
from mpereport.report import FORMATS
from mpereport.report.templating import files_in
from mpereport.spec.notation import typed_rule_id
from mpereport.writing import write_whole

Version: TypeAlias = tuple[int, ...] | None  # tells one save of a file from the next

_PAUSE_S = 0.25


@dataclass(frozen=True)
class Builder:
    job: Job
    folder: Path
    strict: bool
    _notes_said: set[str] = field(default_factory=set)

    def build(self, specs: list[Path], all_specs: list[Path]) -> Status:
        """Builds `specs`. No output may clash with an output, or overwrite an input, of any of `all_specs`."""
        self._refuse_clashes(all_specs)
        inputs = [file for spec in all_specs for file in inputs_of(spec)] if len(all_specs) > 1 else []
        inputs += self.job.templates.glob("*") if self.job.templates else []
        if len(specs) == 1:
            return self._write_and_report(self.job.run(specs[0]), inputs, in_full=True).status(self.strict)
        from mpereport.cli.summary import show_verdicts

        made = map_in_parallel(self.job.run_in_a_batch, specs, "Building")
        outcomes = [self._write_and_report(outcome, inputs) for outcome in made]
        show_verdicts(outcomes)
        terminal.say(f"Built {sum(not each.error for each in outcomes)} of {len(outcomes)} specs into {self.folder}")
        return max(outcome.status(self.strict) for outcome in outcomes)

    def build_on_each_save(self, arguments: Sequence[Path]) -> NoReturn:
        """Builds the specs whose files have changed, until the user interrupts.

        It polls, because file events do not cross the network drives that labs use.
        """
        built: dict[Path, dict[Path, Version]] = {}
        inputs: dict[Path, list[Path]] = {}

        def current_versions() -> dict[Path, Version]:
            files = chain(*map(files_of, arguments), self._template_files(), *inputs.values())
            return {file: _version(file) for file in files}

        while True:
            before = current_versions()
            try:
                specs, templates = specs_in(arguments), self._template_files()
                inputs = {spec: inputs_of(spec) for spec in specs}
                # Versions are taken before the build, so that a save during it is not missed.
                before = {file: before.get(file, version) for file, version in current_versions().items()}
                now = {spec: {file: before.get(file) for file in inputs[spec] + templates} for spec in specs}
                changed, built = [spec for spec in specs if now[spec] != built.get(spec)], now
                if changed:
                    self.build(changed, specs)
            except Error as error:
                terminal.complain(str(error))
            gc.collect()
            terminal.say("Watching for changes. Press Ctrl-C to stop.")
            while current_versions() == before:
                time.sleep(_PAUSE_S)
            time.sleep(_PAUSE_S)  # an editor may save in several steps

    def _template_files(self) -> list[Path]:
        folder, form = self.job.templates, self.job.word_template
        return [*(files_in(folder) if folder else []), *([form] if form else [])]

    def _write_and_report(self, outcome: Outcome, inputs: list[Path], in_full: bool = False) -> Outcome:
        files = {self._output(outcome.spec, format): content for format, content in outcome.contents.items()}
        outcome.contents = {}
        try:
            write_whole(files, [*inputs, *outcome.inputs])
        except Error as error:
            files, outcome.error = {}, str(error)
        for note in outcome.notes:
            if note not in self._notes_said:
                terminal.complain(note)
                self._notes_said.add(note)
        terminal.warn(outcome.spec, outcome.warnings)
        if in_full and files:
            from mpereport.cli.summary import show_results

            show_results(outcome)
            terminal.say(f"Wrote {', '.join(map(str, files))}")
        if outcome.error:
            terminal.complain(outcome.error)
            outputs = filter(os.path.isfile, (self._output(outcome.spec, format) for format in FORMATS))
            if stale := [path.name for path in outputs if path not in files and path not in outcome.inputs]:
                terminal.complain(f"In {self.folder}, these files are from an earlier run: {', '.join(stale)}")
        return outcome

    def _output(self, spec: Path, format: str) -> Path:
        """Names the file for its spec and for the chosen rules, so that one filing never replaces another."""
        name = "_".join([spec.stem, *sorted(set(map(typed_rule_id, self.job.rules)))])
        return self.folder / f"{name}.{format}"

    def _refuse_clashes(self, specs: list[Path]) -> None:
        by_stem: dict[str, list[Path]] = defaultdict(list)
        for spec in specs:
            by_stem[spec.stem.casefold()].append(spec)  # Windows and macOS ignore letter case
        clashes = ""
        for same in by_stem.values():
            if len(same) > 1:
                output = self._output(same[0], self.job.formats[0])
                clashes += f"{' and '.join(map(str, same))} would both write {output}; rename one\n"
        if clashes:
            raise Error(f"{clashes}Nothing was built. Any files in {self.folder} are from an earlier run.")


def _version(file: Path) -> Version:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
