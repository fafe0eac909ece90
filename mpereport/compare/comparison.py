"""Finds what changed between two revisions: by their results where both have them, and by their text."""

from collections.abc import Iterator
from dataclasses import replace

from mpereport.compare.changes import Comparison, Kind
from mpereport.compare.pairing import Counterparts
from mpereport.compare.record_changes import changes_in_records
from mpereport.compare.revision import Revision
from mpereport.compare.table_values import changed_values
from mpereport.compare.text_changes import changes_in_text
from mpereport.compare.without_data import are_related, with_html
from mpereport.diagnostics import Error
from mpereport.documents.runs import UNREADABLE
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
    by_text = list(changes_in_text(old, new)) if is_related else changed_values(old, new)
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
