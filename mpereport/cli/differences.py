"""Compares two reports, or the reports of two folders by name, and shows the changes in the terminal."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from os.path import commonprefix
from pathlib import Path
from typing import Any

from rich.text import Text

from mpereport.cli import Status, terminal
from mpereport.cli.workers import map_in_parallel
from mpereport.compare.changes import Change, Comparison, Kind, as_data, listed_changes, only_in_one
from mpereport.compare.comparison import compare
from mpereport.compare.redline import redline
from mpereport.compare.revision import read_revision
from mpereport.compare.section import Choice
from mpereport.diagnostics import Error
from mpereport.report.pdf.engines import choose_engine
from mpereport.spec.loader import is_lab_file
from mpereport.writing import write_whole

_REDLINE = ".redline"
_SUFFIXES = (".pdf", ".docx", ".html", ".htm", ".yaml", ".yml", ".json")  # the first is what a lab would file
_CONTEXT_CHARACTERS = 30
_STATUS_COLOURS = {"same": "green", "verdict changed": "bold red", "error": "bold red"}
# Each kind of change has a colour, and a noun for one and for several.
_KINDS = {
    Kind.VERDICT: ("bold red", "verdict", "verdicts"),
    Kind.INPUT: ("yellow", "input", "inputs"),
    Kind.RESULT: ("cyan", "result", "results"),
    Kind.ADDED: ("green", "addition", "additions"),
    Kind.REMOVED: ("red", "removal", "removals"),
    Kind.WORDING: ("magenta", "in the wording", "in the wording"),
}


@dataclass(frozen=True)
class Options:
    """`choices` say where the section is in the old and in the new file. Redlines go to `output`, in `format`."""

    as_json: bool
    lists_all: bool
    templates: Path | None
    choices: tuple[Choice, Choice]
    output: Path | None
    format: str


@dataclass(frozen=True)
class _Outcome:
    """The outcome for one name in two folders. `inputs` are the files that were read, which no redline may replace."""

    name: str
    status: str
    comparison: Comparison = field(default=Comparison((), ()))
    redline: bytes = b""
    inputs: tuple[Path, ...] = ()
    error: str = ""

    def as_data(self) -> dict[str, Any]:
        """A pair that could not be compared is not the same."""
        data = {"name": self.name, "status": self.status, **as_data(self.comparison)}
        return data | {"same": False, "error": self.error} if self.error else data


def diff_files(old: Path, new: Path, options: Options) -> Status:
    before = read_revision(old, options.templates, choice=options.choices[0])
    after = read_revision(new, options.templates, choice=options.choices[1])
    comparison = compare(before, after)
    if options.as_json:
        terminal.say(json.dumps(as_data(comparison), indent=2))
    else:
        _show_changes(comparison, options.lists_all)
    if options.output:
        content = redline(before, after, comparison, options.format, options.templates, options.lists_all)
        _write_redlines({options.output: content}, [*before.files, *after.files], options)
    return Status.GOOD if comparison.same else Status.NEEDS_ATTENTION


def diff_folders(old: Path, new: Path, options: Options) -> Status:
    before, after = _reports_in(old), _reports_in(new)
    namesakes = [(before[name], after[name]) for name in sorted(before.keys() | after.keys())]
    outcomes = list(map_in_parallel(partial(_compare_namesakes, options), namesakes, "Comparing"))
    if options.as_json:
        terminal.say(json.dumps([each.as_data() for each in outcomes], indent=2))
    else:
        _show_folders(outcomes)
    errors = [each.error for each in outcomes if each.error]
    for error in errors:
        terminal.complain(error)
    if folder := options.output:
        made = {folder / f"{each.name}{_REDLINE}.{options.format}": each.redline for each in outcomes if each.redline}
        _write_redlines(made, [file for each in outcomes for file in each.inputs], options)
    if errors:
        return Status.BAD_INPUT
    return Status.GOOD if all(each.comparison.same for each in outcomes) else Status.NEEDS_ATTENTION


def _reports_in(folder: Path) -> defaultdict[str, list[Path]]:
    """Lists the files of each name, such as a report's PDF and its Word document."""
    try:
        files = [file for file in sorted(folder.iterdir()) if file.suffix.lower() in _SUFFIXES and file.is_file()]
    except OSError as error:
        raise Error(f"{folder}: cannot be read: {error.strerror}") from None
    by_name = defaultdict(list)
    for file in sorted(files, key=lambda each: _SUFFIXES.index(each.suffix.lower())):
        is_litter = file.name.startswith((".", "~$")) or file.stem.endswith(_REDLINE)
        if not is_litter and not (file.suffix.lower() in (".yaml", ".yml") and is_lab_file(file)):
            by_name[file.stem.casefold()].append(file)
    if not by_name:
        raise Error(f"{folder}: contains no report and no spec; check that it is the right folder")
    return by_name


def _compare_namesakes(options: Options, files: tuple[list[Path], list[Path]]) -> _Outcome:
    olds, news = files
    name = (news or olds)[0].stem
    if not (olds and news):
        kind, status = (Kind.ADDED, "only in new") if news else (Kind.REMOVED, "only in old")
        return _Outcome(name, status, Comparison((only_in_one(kind, "Report", name),), ()))
    try:
        return _compared(name, olds, news, options)
    except Error as error:
        return _Outcome(name, "error", error=str(error))
    except Exception as error:  # even a fault of ours in one report must not stop the others
        return _Outcome(name, "error", error=f"{name}: mpereport failed on it ({error!r}). Please report this.")


def _compared(name: str, olds: list[Path], news: list[Path], options: Options) -> _Outcome:
    """Joins the changes of all formats of one report, and makes a redline of the format that changed most."""
    sides = zip((olds, news), options.choices, strict=True)
    revisions = {file: read_revision(file, options.templates, choice=choice) for side, choice in sides for file in side}
    comparisons = {(old, new): compare(revisions[old], revisions[new]) for old, new in _pairs(olds, news)}
    changes = dict.fromkeys(change for each in comparisons.values() for change in each.changes)
    # A pair of results files beside the reports has nothing to add, least of all that wording was not compared.
    telling = [each for pair, each in comparisons.items() if all(revisions[file].format != "json" for file in pair)]
    notes = dict.fromkeys(note for each in telling or comparisons.values() for note in each.notes)
    merged = Comparison(tuple(sorted(changes, key=lambda change: change.kind is not Kind.VERDICT)), tuple(notes))
    inputs = tuple(file for each in revisions.values() for file in each.files)
    if merged.same:
        return _Outcome(name, "same", merged, inputs=inputs)
    content = b""
    if options.output:
        old, new = max(comparisons, key=lambda pair: len(comparisons[pair].changes))
        content = redline(revisions[old], revisions[new], merged, options.format, options.templates, options.lists_all)
    return _Outcome(
        name, "verdict changed" if merged.changes[0].kind is Kind.VERDICT else "changed", merged, content, inputs
    )


def _pairs(olds: list[Path], news: list[Path]) -> list[tuple[Path, Path]]:
    """Any file may have been edited, so each is compared: with its own format, or else with the other's first."""

    def partner(file: Path, others: list[Path]) -> Path:
        return next((each for each in others if each.suffix.lower() == file.suffix.lower()), others[0])

    pairs = [(partner(file, olds), file) for file in news] + [(file, partner(file, news)) for file in olds]
    # Results that have no partner add nothing to the report that lies beside them.
    telling = [pair for pair in pairs if sum(file.suffix.lower() == ".json" for file in pair) != 1]
    return list(dict.fromkeys(telling or pairs))


def _write_redlines(redlines: dict[Path, bytes], inputs: list[Path], options: Options) -> None:
    write_whole(redlines, [*inputs, *(options.templates.rglob("*") if options.templates else [])])
    if redlines and options.format == "pdf" and (note := choose_engine(None).note):
        terminal.complain(note)
    for path in redlines:
        (terminal.complain if options.as_json else terminal.say)(f"Wrote {path}")


def _show_changes(comparison: Comparison, lists_all: bool) -> None:
    shown = listed_changes(comparison, lists_all)
    if shown:
        terminal.show_table(("Kind", "Change", "Effect"), map(_row, shown))
        terminal.say("")
    if left_out := len(comparison.changes) - len(shown):
        terminal.say(f"{left_out} more results have changed. Add --all to list them.")
    for note in comparison.notes:
        terminal.say(note)
    terminal.say(f"Changes: {_counts(comparison)}." if shown else "No difference.")


def _row(change: Change) -> terminal.Row:
    colour, _, _ = _KINDS[change.kind]
    is_worse = change.effect.startswith(("margin shrank", "distance grew", "edited", "fail", "evaluation"))
    return Text(change.kind, colour), _sentence(change), Text(change.effect, "red" if is_worse else "green")


def _show_folders(outcomes: Sequence[_Outcome]) -> None:
    rows: list[terminal.Row] = []
    for each in outcomes:
        changes = listed_changes(each.comparison, lists_all=True)
        lead = f"{_sentence(changes[0])} ({_counts(each.comparison)})" if each.status.endswith("changed") else ""
        rows.append((each.name, Text(each.status, _STATUS_COLOURS.get(each.status, "yellow")), lead))
    terminal.show_table(("Report", "Outcome", "First change"), rows)
    terminal.say("")
    for each in outcomes:
        for note in each.comparison.notes:
            terminal.say(f"{each.name}: {note}")
    counts = Counter(each.status for each in outcomes)
    terminal.say(f"Reports: {', '.join(f'{count} {status}' for status, count in counts.items())}.")


def _counts(comparison: Comparison) -> str:
    counts = Counter(change.kind for change in comparison.changes)
    return ", ".join(f"{count} {_KINDS[kind][1 if count == 1 else 2]}" for kind, count in counts.items())


def _sentence(change: Change) -> str:
    if change.kind in (Kind.ADDED, Kind.REMOVED):
        return change.where
    old, new = _around_the_difference(change.old, change.new)
    return f"{change.where}: {old or '(none)'} → {new or '(none)'}"


def _around_the_difference(old: str, new: str) -> tuple[str, str]:
    start = max(0, len(commonprefix([old, new])) - _CONTEXT_CHARACTERS)
    end = max(0, len(commonprefix([old[start:][::-1], new[start:][::-1]])) - _CONTEXT_CHARACTERS)
    opening, closing = "…" if start else "", "…" if end else ""
    return opening + old[start : len(old) - end] + closing, opening + new[start : len(new) - end] + closing
