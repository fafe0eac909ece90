"""Two revisions, to what changed between them: by their results where both have them, and by their text."""

from collections.abc import Iterator
from dataclasses import replace

from mpereport.compare import input_changes, result_changes
from mpereport.compare.alignment import Pair, aligned
from mpereport.compare.changes import Change, Comparison
from mpereport.compare.counterparts import Counterparts
from mpereport.compare.printed import edits, undone, visible_text, was_saved_again
from mpereport.compare.revision import Revision
from mpereport.compare.wording import BY_HAND, changed_passages, edited_passages, is_as_built
from mpereport.compare.words import Text, changed_words
from mpereport.report.record import Record
from mpereport.spec.text import harmless


def compare(old: Revision, new: Revision) -> Comparison:
    changes = [*(_by_results(old.record, new.record) if old.record and new.record else ()), *_by_text(old, new)]
    printable = (
        replace(each, where=harmless(each.where), old=harmless(each.old), new=harmless(each.new)) for each in changes
    )
    return Comparison(tuple(printable), tuple(map(harmless, dict.fromkeys(_notes(old, new)))))


def passage_pairs(old: Revision, new: Revision) -> list[Pair]:
    renamed = {}
    if old.record and new.record:
        before, after = (side["inputs"] for side in (old.record, new.record))
        rows = Counterparts(before, after).rows.items()
        renamed = {before["transmitters"][was]["name"]: after["transmitters"][now]["name"] for now, was in rows}
    return aligned(old.passages, new.passages, renamed)


def bare_texts(old: Revision, new: Revision) -> tuple[Text, Text] | None:
    """The two as words, where one is a PDF or a Word document that carries no HTML."""
    bare = next((side for side in (old, new) if side.html is None and side.record is None), None)
    return (visible_text(old, bare.format), visible_text(new, bare.format)) if bare else None


def _by_results(old: Record, new: Record) -> Iterator[Change]:
    counterparts = Counterparts(old["inputs"], new["inputs"])
    yield from result_changes.changed_verdicts(old, new, counterparts)
    yield from input_changes.changed_values(counterparts)
    yield from result_changes.changed_results(old, new, counterparts)
    yield from input_changes.added_and_removed(counterparts, _rules(old), _rules(new))
    yield from input_changes.changed_details(old["inputs"], new["inputs"])


def _by_text(old: Revision, new: Revision) -> Iterator[Change]:
    compared_as_it_is = ""
    if texts := bare_texts(old, new):
        yield from changed_words(*texts)
        compared_as_it_is = next(side.format for side in (old, new) if side.html is None)
    elif old.html and new.html:
        yield from changed_passages(old, new, passage_pairs(old, new))
    else:
        yield from (undone(each) for each in _edits_without_counterpart(old, new))
        yield from _edits_without_counterpart(new, old)
    before, after = ([] if side.format == compared_as_it_is else edits(side) for side in (old, new))
    yield from (undone(each) for each in before if each not in after)
    yield from (each for each in after if each not in before)


def _edits_without_counterpart(report: Revision, results: Revision) -> Iterator[Change]:
    """Against a results JSON there is no other text, but a report still shows where it is not as it was built."""
    if report.html and report.record is None:
        visible_text(results, report.format)  # refuses
    if report.html and not is_as_built(report):
        edited = edited_passages(report)
        changes = [
            Change("wording", each.heading, "as built", each.text, BY_HAND)
            for each in report.passages
            if each in edited
        ]
        yield from changes or [Change("wording", "Passages", "all there", "some taken out", BY_HAND)]


def _notes(old: Revision, new: Revision) -> Iterator[str]:
    for side in (old, new):
        name = side.path.name
        if side.record is None:
            yield (
                f"{name} carries no results data (it was saved again, or made by another program), "
                "so the two were compared as text only: without their pictures, and without what a change means."
            )
        elif side.html is None:
            yield f"{name} has results only, so wording was not compared."
        elif was_saved_again(side):
            yield f"{name} was saved again, so its pages were checked against the report that it carries."
        elif not is_as_built(side):
            yield f"{name} was edited after it was built."
    if old.stamp and new.stamp and old.stamp.wording != new.stamp.wording:
        yield "The two were made with different templates, or by different versions."
    if old.record and new.record:
        order = list(Counterparts(old.record["inputs"], new.record["inputs"]).rows.values())
        if order != sorted(order):
            yield "The transmitters are in another order, which changes nothing."


def _rules(record: Record) -> list[str]:
    return [assessment["rule"] for assessment in record["assessments"]]
