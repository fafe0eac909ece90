"""Finds the changes of text that the results do not explain, which come from other templates or another release."""

import re
from collections.abc import Hashable, Sequence

from mpereport.compare.changes import BY_HAND, BY_THE_TOOL, Change, Kind
from mpereport.compare.edits import Edits, reference_passages
from mpereport.compare.pairing import Pair, aligned, paired
from mpereport.compare.revision import Revision
from mpereport.documents.printout import CAPTION
from mpereport.report.markup import Element, Passage, text_of
from mpereport.report.stamp import Stamp
from mpereport.rules.verdict import NOT_SHOWN_TO_COMPLY
from mpereport.version import VERSION

_NUMBER = re.compile(r"\d+(?:\.\d+)?")
# The templates mark a verdict with `data-verdict`. These words find one where the mark is missing: in a report of
# release 1.0 or 1.1, in a PDF or a Word document without data, and in a sentence that only implies a verdict.
_NOT_COMPLYING = re.compile(r"\b(?:FAIL|Evaluation required)\b")
_VERDICT = re.compile(r"\b(?:FAIL|Fail|PASS|Pass|Exempt|Conditional|Evaluation required|Not applicable)\b")
_CLAIM = re.compile(r"(?i)\b(?:comply|complies|compliant|exempt|meets?)\b")
_DENIAL = re.compile(r"(?i)\b(?:not|non)[ -](?:compl[iy]|exempt|meet)")
_VERDICT_IN_PROSE = re.compile(
    r"(?i)\b(?:(?:not|non)[ -])?(?:fail|pass|exempt\b|conditional|evaluation required|compl[iy]|exceed|meet)"
)


def changes_of(pair: Pair, effect: str = "", may_be_edited: bool = False) -> list[Change]:
    """Puts two differing passages into words. A row that kept its number of cells gives a change for each cell.

    `may_be_edited` says that one of the two is from a file without data, which cannot tell whether it was edited.
    """
    old, new = pair.old, pair.new
    passage = new or old
    assert passage

    def change(where: str, was: Element, now: Element, texts: tuple[str, str]) -> Change:
        is_verdict = _has_another_verdict(was, now, texts, effect == BY_HAND, may_be_edited)
        return Change(Kind.VERDICT if is_verdict else Kind.WORDING, where, *texts, effect)

    are_rows = old and new and old.element.tag == new.element.tag == "tr"
    if old and new and are_rows and len(old.cells) == len(new.cells) and old.text != new.text:
        return [
            change(_place_of_cell(old, new, column), old.element[column], new.element[column], texts)
            for column, texts in enumerate(zip(old.cells, new.cells, strict=True))
            if texts[0] != texts[1]
        ]
    before, after = (each.text or "a picture" if each else "" for each in (old, new))
    if before == after:
        return [Change(Kind.WORDING, _place(passage), "a picture", "another picture", effect)]
    if old and new:
        return [change(_place(passage), old.element, new.element, (before, after))]
    marks = _marked_verdicts(old.element) if old else []
    was_failing = _NOT_COMPLYING.search(before) or any(verdict in NOT_SHOWN_TO_COMPLY for verdict, _ in marks)
    return [Change(Kind.VERDICT if was_failing else Kind.WORDING, _place(passage), before, after, effect)]


def _has_another_verdict(
    old: Element, new: Element, texts: tuple[str, str], is_edit: bool, may_be_edited: bool
) -> bool:
    """Tells whether a verdict differs. Templates may reword one under the same mark; an edit may retype one."""

    def differ(words: re.Pattern[str]) -> bool:
        return str(words.findall(texts[0])).lower() != str(words.findall(texts[1])).lower()

    by_words = differ(_VERDICT) or differ(_VERDICT_IN_PROSE if is_edit else _DENIAL)
    before, after = _marked_verdicts(old), _marked_verdicts(new)
    if not (before and after):
        lost = is_edit and any(words not in _NUMBER.sub("", texts[1]).casefold() for _, words in before)
        return by_words or lost
    if is_edit:
        return by_words or before != after
    if may_be_edited:
        return by_words or (before != after and not all(map(_VERDICT_IN_PROSE.search, texts)))
    is_renamed = all(map(_VERDICT.search, texts)) and differ(_VERDICT)
    is_turned_round = all(map(_CLAIM.search, texts)) and differ(_DENIAL)
    return is_renamed or is_turned_round or dict(before).keys() != dict(after).keys()


def _marked_verdicts(element: Element) -> list[tuple[str, str]]:
    """Lists the verdicts that the templates marked, each with its words. In a cell, those are all of its words."""
    marks = (each for each in element.iter() if each.get("data-verdict") and each.find(".//*[@data-verdict]") is None)
    return [
        (mark.get("data-verdict", ""), _NUMBER.sub("", text_of(element if element.tag == "td" else mark)).casefold())
        for mark in marks
    ]


def _place(passage: Passage) -> str:
    if passage.part in ("header", "footer"):
        return passage.part.capitalize()
    caption = next((table.find("caption") for table in passage.element.iterancestors("table")), None)
    if caption is None:
        return passage.heading or passage.part or "Text"
    return found[0] if (found := CAPTION.match(text_of(caption))) else text_of(caption).partition(". ")[0]


def _place_of_cell(old: Passage, new: Passage, column: int) -> str:
    if new.is_head:
        return f"{_place(new)}, heading of column {column + 1}"
    if head := head_of(new, column) or head_of(old, column):
        return f'{_place(new)}, row "{old.cells[0].rstrip(" ◆")}", column "{head}"'
    return f'{_place(new)}, beside "{new.cells[column - 1]}"' if column else _place(new)


def head_of(row: Passage, column: int) -> str:
    if (stated := row.element[column].get("data-column")) is not None:
        return stated
    table = next(row.element.iterancestors("table"), row.element)
    heads = [head for head in table.iterfind("thead/tr") if len(head) == len(row.cells)]
    return text_of(heads[-1][column]) if heads else ""


def changed_wording(old: Revision, new: Revision, old_edits: Edits, new_edits: Edits) -> list[Change]:
    """Compares the two as they were built. With the same results, every difference of text is one of wording.

    With other results much of the text differs, and rightly. Each side is then held against what its own inputs give,
    and what counts is where the two depart from that in different ways.
    """
    if not (old.html and new.html):
        return []
    before, after = old_edits.built, new_edits.built
    pairs, of_the_tool = None, list[Change]()
    if old.stamp and new.stamp and old.stamp.release != new.stamp.release:
        pairs, of_the_tool = _across_releases(old.stamp, new.stamp, before, after)
    elif old.stamp and new.stamp and old.record != new.record:
        is_alike = old.stamp.wording == new.stamp.wording
        pairs = [] if is_alike else _different_departures(_departures(old.stamp, before), _departures(new.stamp, after))
    if pairs is None:
        pairs = aligned(before, after)
        if not any(pair.differs for pair in pairs) and _checksums(before) != _checksums(after):
            return [Change(Kind.WORDING, "Order of the paragraphs and rows", "original order", "different order")]
    edited = {pair.new for pair in (*old_edits.pairs, *new_edits.pairs) if pair.new}
    pairs = [pair for pair in pairs if pair.differs and not {pair.old, pair.new} & edited]
    may_be_edited = not (old.stamp and new.stamp)
    return [*(change for pair in pairs for change in changes_of(pair, may_be_edited=may_be_edited)), *of_the_tool]


def _across_releases(
    old: Stamp, new: Stamp, old_text: Sequence[Passage], new_text: Sequence[Passage]
) -> tuple[list[Pair] | None, list[Change]]:
    """Returns the lab's own changes of wording, and one change that stands for all those of the tool."""
    before = [] if old.has_built_in_wording else _departures(old, old_text)
    after = [] if new.has_built_in_wording else _departures(new, new_text)
    if before is None or after is None:
        return None, []
    is_tool_involved = old.has_built_in_wording or new.has_built_in_wording
    if not is_tool_involved:
        # In a report of another release, the lab's wording is known only by what the other side has in its place.
        alike, count = _same_departures(before, after), len(before + after)
        before = before if old.release == VERSION else [before[index] for index in alike.values()]
        after = after if new.release == VERSION else [after[index] for index in alike]
        is_tool_involved = len(before + after) < count
    if old.record.inputs == new.record.inputs:
        is_reworded = _checksums(old_text) != _checksums(new_text)
    else:
        is_reworded = {each.wording for each in old_text} != {each.wording for each in new_text}
    change = Change(
        Kind.WORDING, "Standard wording of the report", f"release {old.release}", f"release {new.release}", BY_THE_TOOL
    )
    return _different_departures(before, after), [change] if is_tool_involved and is_reworded else []


def _departures(stamp: Stamp, built: Sequence[Passage]) -> list[Pair] | None:
    """Pairs the passages in which a report differs from its reference, or returns None if it has no reference."""
    reference = reference_passages(stamp.record)
    if reference is None:
        return None
    own = [each for each in built if each.text]  # the reference has no logo
    return [pair for pair in aligned(reference, own) if pair.differs]


def _different_departures(before: list[Pair] | None, after: list[Pair] | None) -> list[Pair] | None:
    """Pairs the old wording with the new, wherever the two sides do not depart in the same way."""
    if before is None or after is None:
        return None
    # A way that both templates have is no change, however many rows each side shows it in.
    shared = set(map(_rewording, before)) & set(map(_rewording, after))
    before, after = ([each for each in side if _rewording(each) not in shared] for side in (before, after))
    alike = _same_departures(before, after)
    pairs = [Pair(before[alike[i]].new if i in alike else each.old, each.new) for i, each in enumerate(after)]
    return pairs + [Pair(each.new, each.old) for index, each in enumerate(before) if index not in alike.values()]


def _same_departures(before: list[Pair], after: list[Pair]) -> dict[int, int]:
    return paired(before, after, [_rewording, lambda each: each.old and each.old.wording, _place_of_addition])


def _rewording(departure: Pair) -> Hashable:
    """Describes what a template does to a passage: which words it changes, and whether it keeps the numbers."""
    sides = (departure.old, departure.new)
    reference, own = (_NUMBER.findall(each.text) if each else [] for each in sides)
    return *(each and each.wording for each in sides), reference == own


def _place_of_addition(departure: Pair) -> Hashable:
    return (departure.new.part, departure.new.element.tag) if departure.new and not departure.old else None


def _checksums(text: Sequence[Passage]) -> list[str]:
    return [each.checksum for each in text]
