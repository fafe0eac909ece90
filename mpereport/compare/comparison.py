"""Finds what changed between two revisions: by their results where both have them, and by their text."""

from collections.abc import Iterator
from dataclasses import replace

from mpereport.compare.changes import BY_HAND, Change, Comparison, Kind
from mpereport.compare.edits import Edits, changed_styles, edits_of
from mpereport.compare.pairing import Counterparts, aligned
from mpereport.compare.record_changes import changes_in_records
from mpereport.compare.revision import Revision
from mpereport.compare.section import Section
from mpereport.compare.table_values import changed_values
from mpereport.compare.transcript import transcribe
from mpereport.compare.without_data import are_related, html_of, with_html
from mpereport.compare.wording import changed_wording, changes_of
from mpereport.diagnostics import Error
from mpereport.documents.runs import UNREADABLE
from mpereport.report.markup import parse, passages
from mpereport.spec.text import escape_controls


def compare(old: Revision, new: Revision) -> Comparison:
    """Lists the changes from one revision to the other. Raises Error if the two have nothing to compare."""
    for side, other in ((old, new), (new, old)):
        if side.format == "json" and other.record is None:
            cause = f"contains only results, and {other.path} contains only text"
            raise Error(f"{side.path}: {cause}; use the report or the spec in place of the JSON file")
    old, new = with_html(old, new)
    counterparts = Counterparts(old.record, new.record) if old.record and new.record else None
    is_related = are_related(old, new)
    by_text = [*_changes_in_text(old, new), *_changes_in_forms(old, new)] if is_related else changed_values(old, new)
    changes = [
        *(each for each in by_text if each.kind is Kind.VERDICT),
        *(changes_in_records(counterparts) if counterparts else ()),
        *(each for each in by_text if each.kind is not Kind.VERDICT),
    ]
    printable = (
        replace(each, where=escape_controls(each.where), old=escape_controls(each.old), new=escape_controls(each.new))
        for each in changes
    )
    names = [old.path.name, new.path.name]
    if old.path.stem.casefold() == new.path.stem.casefold():
        names = [f"The old {names[0]}", f"The new {names[1]}"]
    notes = [f"{names[0]} {note}" for note in _notes_on(old, new, is_related)]
    notes += [f"{names[1]} {note}" for note in _notes_on(new, old, is_related)]
    notes += _notes_on_both(old, new, counterparts)
    return Comparison(tuple(printable), tuple(map(escape_controls, notes)))


def _changes_in_text(old: Revision, new: Revision) -> Iterator[Change]:
    if old.record and new.record:
        old_edits, new_edits = edits_of(old, new), edits_of(new, old)
    else:  # a file without data may have been printed from the edited report, so the two are compared as they are
        old_edits, new_edits = Edits([], old.passages), Edits([], new.passages)
    before, after = _changes_by_hand(old, old_edits), _changes_by_hand(new, new_edits)
    yield from (each for each in after if each not in before)
    yield from (replace(each, old=each.new, new=each.old) for each in before if each not in after)
    yield from changed_styles(old, new)
    yield from changed_wording(old, new, old_edits, new_edits)


def _changes_in_forms(old: Revision, new: Revision) -> list[Change]:
    """Compares the lab's own pages around the section, if both files have them."""
    if not (old.form and new.form):
        return []
    html = html_of(old.form)
    pairs = aligned(passages(parse(html)), passages(parse(transcribe(html, Section(new.form)))))
    changes = (change for pair in pairs if pair.differs for change in changes_of(pair))
    return [replace(each, kind=Kind.WORDING, where=f"The lab's own pages, {each.where}") for each in changes]


def _changes_by_hand(revision: Revision, edits: Edits) -> list[Change]:
    changes = [change for pair in edits.pairs if pair.differs for change in changes_of(pair, BY_HAND)]
    return [*changes, *(Change(Kind.WORDING, *each, BY_HAND) for each in revision.redrawn)]


def _notes_on(side: Revision, other: Revision, is_related: bool) -> Iterator[str]:
    yield from side.notes
    if side.form and not other.form:
        yield "also contains the lab's own pages. Only the RF exposure section was compared."
    if side.record is None:
        if is_related:
            yield "contains no results data, so the two files were compared as text. Pictures were not compared."
    elif side.html is None:
        yield "contains only results, so the wording was not compared."
    elif side.format == "pdf" and side.built_html:
        yield "was saved again by another program. Its pages were checked against the data that it contains."
    own_pages = side.form.text if side.form and other.form else ""
    if side.format in ("docx", "pdf") and UNREADABLE in side.text + own_pages:
        yield f"shows an object or a symbol that cannot be read, here written {UNREADABLE}. Check it by eye."
    if not side.is_as_built:
        yield "was edited after it was built."


def _notes_on_both(old: Revision, new: Revision, counterparts: Counterparts | None) -> Iterator[str]:
    if old.stamp and new.stamp and old.stamp.release != new.stamp.release:
        if not (old.stamp.has_built_in_wording or new.stamp.has_built_in_wording):
            yield (
                "The two reports were built by different releases of mpereport, with the lab's own templates. Wording "
                "that is only in the earlier release's report is counted as standard wording. The redline shows it."
            )
    elif old.stamp and new.stamp and old.stamp.wording != new.stamp.wording:
        yield "The two reports were built with different templates."
    order = list(counterparts.rows.values()) if counterparts else []
    if order != sorted(order):
        yield "The transmitters are listed in a different order. This does not change any result."
