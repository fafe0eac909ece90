"""Changes to the visible text that the results don't explain: other templates, or an edit by hand."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from mpereport.compare.alignment import Pair
from mpereport.compare.changes import Change
from mpereport.compare.revision import Revision
from mpereport.report.markup import Passage

BY_HAND = "edited by hand"

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_HIDES_OR_ADDS_TEXT = re.compile(
    r"(?<![\w-])(?:display\s*:\s*none|(?:content|visibility|opacity)\s*:[^;}]*|font-size\s*:\s*0(?![.\d])"
    r"|color\s*:\s*(?:transparent|white|#fff(?:fff)?\b))",
    re.IGNORECASE,
)


def changed_passages(old: Revision, new: Revision, pairs: Sequence[Pair]) -> Iterator[Change]:
    """With other results much of the text differs, and rightly. Then only what is shown to be wording counts."""
    edited = edited_passages(old) | edited_passages(new)
    is_every_difference_wording = old.stamp is None or new.stamp is None or old.record == new.record
    has_other_templates = old.stamp and new.stamp and old.stamp.wording != new.stamp.wording
    wordings = [{passage.wording for passage in side.passages} for side in (old, new)] if has_other_templates else []
    cut = [_cut_out(old), _cut_out(new)]

    def is_wording(pair: Pair) -> bool:
        if is_every_difference_wording or edited & {pair.old, pair.new}:
            return True
        if not (pair.old and pair.new) and _checksum(pair.old or pair.new) in cut[pair.new is None]:
            return True
        return bool(wordings) and any(
            each and each.wording not in other for each, other in ((pair.old, wordings[1]), (pair.new, wordings[0]))
        )

    told = [pair for pair in pairs if _checksum(pair.old) != _checksum(pair.new) and is_wording(pair)]
    yield from (_change(pair, bool(edited & {pair.old, pair.new})) for pair in told)
    checksums = [[passage.checksum for passage in side.passages] for side in (old, new)]
    if not told and checksums[0] != checksums[1]:
        if is_every_difference_wording:
            yield Change("wording", "Order of the passages", "as in the old report", "moved")
        elif cut[0] != cut[1]:
            before, after = (f"{len(each)} taken out" if each else "all there" for each in cut)
            yield Change("wording", "Passages", before, after, BY_HAND)
    yield from _changed_hiding(old, new)


def is_as_built(revision: Revision) -> bool:
    return revision.stamp is None or revision.stamp.checksums == [passage.checksum for passage in revision.passages]


def edited_passages(revision: Revision) -> set[Passage | None]:
    """Those that are not as they were built, or not where they were."""
    if revision.stamp is None or is_as_built(revision):
        return set()
    now = [passage.checksum for passage in revision.passages]
    opcodes = SequenceMatcher(None, revision.stamp.checksums, now, autojunk=False).get_opcodes()
    return {passage for tag, _, _, start, end in opcodes if tag != "equal" for passage in revision.passages[start:end]}


def _cut_out(revision: Revision) -> Counter[str]:
    """The checksums of the passages that were built and are gone."""
    built = Counter(revision.stamp.checksums if revision.stamp else ())
    return built - Counter(passage.checksum for passage in revision.passages)


def _checksum(passage: Passage | None) -> str:
    return passage.checksum if passage else ""


def _change(pair: Pair, is_by_hand: bool) -> Change:
    old, new = (passage.text if passage else "" for passage in (pair.old, pair.new))
    passage = pair.new or pair.old
    assert passage
    where = passage.heading or passage.part.capitalize() or "Text"
    if old == new:
        return Change(
            "wording", where, "a picture", "another picture" if pair.old and pair.new else "", BY_HAND * is_by_hand
        )
    return Change("wording", where, old, new, BY_HAND * is_by_hand)


def _changed_hiding(old: Revision, new: Revision) -> Iterator[Change]:
    """Another look is no change, but a style sheet or a script can also hide text, or add some."""
    before, after = _hiding(old), _hiding(new)
    if before != after:
        own = ["; ".join(sorted(each)) for each in (before - after, after - before)]
        yield Change("wording", "Style or script that can hide or add text", *own)


def _hiding(revision: Revision) -> set[str]:
    found = set()
    for element in revision.root.iter("style", "script"):
        sheet = _COMMENT.sub("", element.text or "")
        rules = (rule.rpartition("{") for rule in sheet.split("}"))
        found |= {
            f"{selector.rpartition('{')[2]} {{{each}}}"
            for selector, _, body in rules
            for each in _HIDES_OR_ADDS_TEXT.findall(body)
        }
        found |= {f"<script>{sheet[:100]}"} if element.tag == "script" else set()
    for element in revision.root.iterfind(".//*[@style]"):
        found |= {f'<{element.tag} style="{each}">' for each in _HIDES_OR_ADDS_TEXT.findall(element.get("style", ""))}
    found |= {f"<{element.tag} hidden>" for element in revision.root.iterfind(".//*[@hidden]")}
    return {" ".join(each.split()) for each in found}
