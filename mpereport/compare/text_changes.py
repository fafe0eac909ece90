"""Compares the text of two reports: what was edited by hand, reworded or restyled."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from mpereport.compare.changes import BY_HAND, BY_THE_TOOL, Change, Kind
from mpereport.compare.pairing import Pair, aligned, paired
from mpereport.compare.revision import Revision
from mpereport.compare.section import Section
from mpereport.compare.transcript import transcribe
from mpereport.compare.without_data import html_of
from mpereport.documents.printout import CAPTION
from mpereport.report.html import report_html
from mpereport.report.markup import Element, Passage, parse, passages, text_of
from mpereport.report.record import Record
from mpereport.report.stamp import BUILT_IN_OF_1_0, PLAIN_TAGS, Stamp, Style, styles_of
from mpereport.rules.results import evaluate
from mpereport.rules.verdict import NOT_SHOWN_TO_COMPLY
from mpereport.spec.loader import LoadedSpec
from mpereport.spec.stored import restored_spec
from mpereport.version import VERSION

_UNKNOWN = "<p>(the original text is not known)</p>"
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


@dataclass(frozen=True)
class Edits:
    """`pairs` lead from a passage as built to the passage as shown. `built` has all that are known as built."""

    pairs: list[Pair]
    built: list[Passage]


def changes_in_text(old: Revision, new: Revision) -> Iterator[Change]:
    """Lists the edits by hand that only one side has, and then the changes of style and of wording."""
    if old.record and new.record:
        old_edits, new_edits = edits_of(old, new), edits_of(new, old)
    else:  # a file without data may have been printed from the edited report, so the two are compared as they are
        old_edits, new_edits = Edits([], old.passages), Edits([], new.passages)
    before, after = _changes_by_hand(old, old_edits), _changes_by_hand(new, new_edits)
    yield from (each for each in after if each not in before)
    yield from (replace(each, old=each.new, new=each.old) for each in before if each not in after)
    yield from _changed_styles(old, new)
    yield from _changed_wording(old, new, old_edits, new_edits)
    yield from _changes_in_forms(old, new)


def _changes_in_forms(old: Revision, new: Revision) -> list[Change]:
    """Compares the lab's own pages around the section, if both files have them."""
    if not (old.form and new.form):
        return []
    html = html_of(old.form)
    pairs = aligned(passages(parse(html)), passages(parse(transcribe(html, Section(new.form)))))
    changes = (change for pair in pairs if pair.differs for change in _changes_of(pair))
    return [replace(each, kind=Kind.WORDING, where=f"The lab's own pages, {each.where}") for each in changes]


def _changes_by_hand(revision: Revision, edits: Edits) -> list[Change]:
    changes = [change for pair in edits.pairs if pair.differs for change in _changes_of(pair, BY_HAND)]
    return [*changes, *(Change(Kind.WORDING, *each, BY_HAND) for each in revision.redrawn)]


def reference_passages(record: Record) -> list[Passage] | None:
    html = reference_html(record)
    return passages(parse(html)) if html else None


def reference_html(record: Record) -> str | None:
    """Builds a report again from its inputs with the built-in templates, to measure other wording against.

    Returns None if the inputs make no spec for this release. The logo is left out, as only its digest is stored.
    """
    try:
        spec = restored_spec(record.inputs.as_data(), dict.fromkeys(each.rule for each in record.assessments))
        return report_html(evaluate(LoadedSpec(spec, lab_rules=record.inputs.lab_rules)))
    except Exception:  # the record comes from a file, and has not been through the loader's checks
        return None


# What was edited after the build is found by the checksums that the build left.


def edits_of(revision: Revision, other: Revision) -> Edits:
    """Finds the edited passages. An HTML file has lost their old text, so it is sought in `other` and the reference."""
    if revision.stamp is None or revision.is_as_built:
        return Edits([], revision.passages)
    checksums, shown = revision.stamp.checksums, revision.passages
    if revision.built_html:
        source = passages(parse(revision.built_html))
    else:
        source = reference_passages(revision.stamp.record) or other.passages
    known = {each.checksum: each for each in (*other.passages, *source)}
    is_whole = [each.checksum for each in source] == checksums
    built = source if is_whole else [known.get(each) for each in checksums]
    likely = {} if all(built) else {pair.new: pair.old for pair in aligned(source, shown) if pair.differs}

    pairs, restored = [], []
    matcher = SequenceMatcher(None, checksums, [each.checksum for each in shown], autojunk=False)
    for tag, a1, a2, b1, b2 in matcher.get_opcodes():
        if tag == "equal":
            restored += shown[b1:b2]
            continue
        found = [each for each in built[a1:a2] if each]
        pairs += _pairs_in_gap(found, shown[b1:b2], a2 - a1 - len(found), likely)
        restored += found if len(found) == a2 - a1 else shown[b1:b2]
    return Edits(pairs, restored)


def _pairs_in_gap(
    built: list[Passage], shown: list[Passage], unknown: int, likely: dict[Passage | None, Passage | None]
) -> list[Pair]:
    """Pairs a stretch that differs. `unknown` more passages were built here, and `likely` has what they may be."""
    if not unknown and [each.element.tag for each in built] == [each.element.tag for each in shown]:
        return list(map(Pair, built, shown))
    (placeholder,) = passages(parse(_UNKNOWN))
    pairs = []
    for pair in aligned(built, shown):
        if unknown and not pair.old:
            pair, unknown = Pair(likely.get(pair.new) or placeholder, pair.new), unknown - 1
        pairs.append(pair)
    return pairs + [Pair(placeholder, None)] * unknown


# Wording that the results do not explain comes from other templates or another release.


def _changed_wording(old: Revision, new: Revision, old_edits: Edits, new_edits: Edits) -> list[Change]:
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
    return [*(change for pair in pairs for change in _changes_of(pair, may_be_edited=may_be_edited)), *of_the_tool]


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


# Styles and scripts are compared too, since they can hide text, strike it out or add some.

_PAGE_SHEET = re.compile(r"@page \{ size: \w+; \}( @page :first \{ counter-reset: page \d+; \})?")
# The built-in style sheet hides two classes, which are ordinary only where the templates put them.
_ORDINARY_TAGS = re.compile(
    rf'(<[^<>]*>)?<({"|".join(PLAIN_TAGS)}) class="(?![^"]*\b(sign|pagination)\b)[^"]*">'
    r'|<span class="(root|brackets)"><span class="sign">|<footer><p class="right pagination">'
)
_VISIBLE_LOOK = re.compile(
    r"(font[\w-]*+(?!\s*:\s*0(?![.\d]))|color(?!.*(transparent|white|#fff))|margin[\w-]*(?!.*-\d)"
    r"|line-height|background(-color)?|(border|padding|break)[\w-]*|\w+-align)\s*:",
    re.IGNORECASE,
)


def _changed_styles(old: Revision, new: Revision) -> Iterator[Change]:
    """Lists the styles that the build did not write, or else those from other templates that are more than a look."""
    before, after = (set() if side.printout else styles_of(side.root) for side in (old, new))
    old_edits, new_edits = _edited_styles(old, before - after), _edited_styles(new, after - before)
    if old_edits or new_edits:
        was, now = _describe_edits(old_edits, after), _describe_edits(new_edits, before)
        yield Change(Kind.WORDING, "Styles and scripts", was, now, BY_HAND)
    elif old.stamp and new.stamp:
        gone, come = _own_declarations(old.stamp, before, after), _own_declarations(new.stamp, after, before)
        if gone or come:
            yield Change(Kind.WORDING, "Styles that can hide, strike or add text", gone, come)


def _own_declarations(stamp: Stamp, styles: set[Style], others: set[Style]) -> str:
    """Lists the rules that the lab gave to one side alone. The built-in rules differ with the release and inputs."""
    own = {style for style in styles if style.checksum not in stamp.built_in}
    if stamp.has_built_in_wording:  # then only a report.css of the lab's can have added any
        has_built_in_sheet = own != styles
        own = set() if has_built_in_sheet else {style for style in own if style.is_sheet}
    rules = _declarations(own, looks=False) - _declarations(others, looks=False)
    if rules and (reference := reference_html(stamp.record)):
        rules -= _declarations(styles_of(parse(reference)), looks=False)
    return "; ".join(sorted(rules))


def _edited_styles(revision: Revision, styles: set[Style]) -> set[Style]:
    if revision.format != "html":  # a PDF or a Word document does not show the HTML that it carries
        return set()
    if revision.stamp and revision.stamp.styles is not None:
        return {style for style in styles if style.checksum not in revision.stamp.styles}
    return {style for style in styles if style.checksum not in BUILT_IN_OF_1_0.split() and not _is_ordinary(style)}


def _is_ordinary(style: Style) -> bool:
    return (_PAGE_SHEET if style.is_sheet else _ORDINARY_TAGS).fullmatch(style.text) is not None


def _describe_edits(edits: set[Style], others: set[Style]) -> str:
    if not edits:
        return ""
    if not others and any(style.is_sheet for style in edits):
        return "an edited style sheet"
    return "; ".join(sorted(_declarations(edits) - _declarations(others))) or "an edited style sheet"


def _declarations(styles: Iterable[Style], looks: bool = True) -> set[str]:
    """Takes each sheet apart into its declarations. Without `looks`, what cannot hide text is left out."""
    rules = set()
    for style in (style for style in styles if looks or not _is_ordinary(style)):
        if not style.is_sheet:
            rules.add(style.text + style.first_words if looks else style.text)
            continue
        for selector, block in re.findall(r"([^{};]*)\{([^{}]*)\}", re.sub(r"/\*.*?\*/", "", style.text)):
            declarations = filter(None, map(str.strip, block.split(";")))
            rules |= {
                f"{selector.strip()} {{{each}}}" for each in declarations if looks or not _VISIBLE_LOOK.match(each)
            }
    return rules


# Two passages that differ, as changes for a reader: where they stand, and whether a verdict is among them.


def _changes_of(pair: Pair, effect: str = "", may_be_edited: bool = False) -> list[Change]:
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
