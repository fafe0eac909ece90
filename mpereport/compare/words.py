"""Compares text word by word, whichever program laid it out, and retypes a cell of a report as a file shows it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache

from mpereport.documents.printout import COUNTED, RAISED
from mpereport.report.markup import UNSEEN, Element, has_class

# A bullet is no word, since a program may draw it. Nor is a character that shows nothing.
_ONE_CHARACTER = r"[^\s•\x00-\x1f\xad\u200b-\u200f\u2060-\u2069\ufeff]"
WORD = re.compile(rf"\d+(?:[.,]\d+)*|[^\W\d⁰¹²³⁴-⁹]+|{_ONE_CHARACTER}")
_SYMBOL = re.compile(rf"\d+(?:[.,]\d+)*|{_ONE_CHARACTER}")  # a word of mathematics, where each letter stands alone
# Each program sets these in its own way in an equation: it draws them, adds them, or takes them from a font of its own.
_SIGNS = r"[()√/⁄\ue000-\uefff\uf100-\uf8ff]"

_LOOKALIKES = str.maketrans("−–—‐‑‒’‘“”∗⋅∙∕⁄", "------''\"\"*··//")
_LOWERED = {raised: digit for digit, raised in RAISED.items()}


@dataclass(eq=False)
class Word:
    """`before` has the spaces since the last word, and `key` is the form in which the word is compared."""

    before: str
    text: str
    key: str


def words_in(text: str, pattern: re.Pattern[str] = WORD) -> Iterator[Word]:
    end = 0
    for found in pattern.finditer(text):
        yield Word(text[end : found.start()], found[0], key_of(found[0]))
        end = found.end()


def joined(words: Iterable[Word]) -> str:
    return "".join(word.key for word in words)


@lru_cache(maxsize=4096)
def key_of(word: str) -> str:
    """Returns the form in which a word is compared. A minus sign that was saved as a hyphen keeps its key."""
    plain = (each if ord(each) in _LOWERED else unicodedata.normalize("NFKD", each) for each in word)
    return "".join(plain).translate(_LOOKALIKES)


@lru_cache(maxsize=4096)
def rough_key_of(word: str) -> str:
    """Returns the form by which a word's place is found. It has no signs, and no digit in it is raised."""
    return re.sub(_SIGNS, "", unicodedata.normalize("NFKD", key_of(word)))


def squeezed(text: str) -> str:
    """Joins the rough keys of a text's words. Programs break lines and space equations in their own ways."""
    return "".join(map(rough_key_of, WORD.findall(text)))


# A cell is retyped word by word, so that it keeps its markup.


@dataclass(eq=False)
class _Slot(Word):
    """A word of the HTML, which stands in the `text` or the `tail` of `holder`."""

    holder: Element
    side: str
    span: tuple[int, int]
    is_drawn: bool  # a sign that a file need not have as text
    starts_denominator: bool = False


def texts_in(element: Element) -> Iterator[tuple[Element, str]]:
    """Yields each element whose `text` or `tail` is shown inside this one, in the order of reading."""
    yield element, "text"
    for child in element:
        if child.tag not in UNSEEN:
            yield from texts_in(child)
        yield child, "tail"


def retype(cell: Element, shown: str, is_pdf: bool) -> bool:
    """Alters the cell, and tells whether it differed. Spaces are no difference."""
    if len(cell) == 0 and cell.text == shown:
        return False
    classes = {name for each in cell.iter() for name in each.get("class", "").split()}
    is_typeset = bool(classes & {"fraction", "root", "typeset"}) or (is_pdf and "math" in classes)
    pattern = _SYMBOL if "math" in classes else WORD
    slots, words = list(_slots(cell, pattern, is_pdf)), list(words_in(shown, pattern))
    if is_pdf and (is_typeset or cell.find(".//sup") is not None):  # a PDF does not say for sure what is raised
        for each in (*slots, *words):
            each.key = each.key.translate(_LOWERED)
    old, new = joined(slots), joined(words)
    if old == new or _is_only_reversed(old, new) or (is_typeset and _is_same_equation(slots, new, is_pdf)):
        return False
    matcher = SequenceMatcher(None, [each.key for each in slots], [each.key for each in words], autojunk=False)
    stretches = ((slice(a1, a2), slice(b1, b2)) for _, a1, a2, b1, b2 in matcher.get_opcodes())
    differences = [(was, now) for was, now in stretches if joined(slots[was]) != joined(words[now])]
    if is_typeset:  # its signs are left as they are, unless nothing else differs
        in_words = [(was, now) for was, now in differences if _differ_in_words(slots[was], words[now])]
        differences = in_words or differences
    differences = [(was, now) for was, now in differences if not _is_numbering(slots[was], words, now.start, now.stop)]
    for was, now in reversed(differences):
        typed_words = [each for each in words[now] if not (each.text == "⁄" and "fraction" in classes)]
        space_after = words[now.stop].before if now.stop < len(words) else ""
        _replace(cell, slots, range(was.start, was.stop), typed_words, space_after)
    for slot in reversed(slots if differences else []):
        text = getattr(slot.holder, slot.side)
        typed = (slot.before + slot.text).replace(COUNTED, "")
        setattr(slot.holder, slot.side, text[: slot.span[0]] + typed + text[slot.span[1] :])
    return bool(differences)


def _slots(cell: Element, pattern: re.Pattern[str], is_pdf: bool) -> Iterator[_Slot]:
    starts_denominator = False
    for holder, side in texts_in(cell):
        around = [*([holder] if side == "text" else []), *holder.iterancestors()]
        scripts = [each.tag for each in around if each.tag in ("sub", "sup")]
        may_be_drawn = has_class(around[0], "sign") or (is_pdf and has_class(around[0], "typeset"))
        starts_denominator |= side == "text" and has_class(around[1], "fraction") and holder is around[1][-1]
        end = 0
        for word in words_in(getattr(holder, side) or "", pattern):
            start, end = end, end + len(word.before + word.text)
            key = word.key.translate(RAISED) if scripts[-1:] == ["sup"] else word.key
            is_drawn = may_be_drawn and re.fullmatch(_SIGNS, word.text) is not None
            yield _Slot(word.before, word.text, key, holder, side, (start, end), is_drawn, starts_denominator)
            starts_denominator = False


def _differ_in_words(slots: list[_Slot], words: list[Word]) -> bool:
    return re.sub(_SIGNS, "", joined(slots)) != re.sub(_SIGNS, "", joined(words))


def _is_same_equation(slots: list[_Slot], shown: str, is_pdf: bool) -> bool:
    """A file may have a slash in place of a fraction's bar, and the brackets that it then needs."""
    added = rf"(?:(?!/){_SIGNS})*" if is_pdf else "[()]*"
    pattern = "".join(
        added
        + (f"(?:/{added})?" if slot.starts_denominator else "")
        + (("/?" if slot.key == "/" else "") if slot.is_drawn and is_pdf else re.escape(slot.key))
        for slot in slots
    )
    is_balanced = shown.count("(") - shown.count(")") == joined(slots).count("(") - joined(slots).count(")")
    return (is_pdf or is_balanced) and re.fullmatch(pattern + added, shown) is not None


def _is_numbering(slots: list[_Slot], words: list[Word], start: int, stop: int) -> bool:
    """Tells whether only the number of a heading or a caption differs, where Word counts it."""
    holder = slots[0].holder if slots and words and not stop else None
    if holder is not None and holder.xpath("self::bdi[parent::h1]") and squeezed(holder.text or "") == joined(slots):
        return True  # the place before the title, such as Appendix C, which a lab's form replaces
    is_counted = any(COUNTED in each.before for each in words[start : max(stop, start + 1)])
    numbers = (joined(words[start:stop]), joined(slots))
    return is_counted and all(re.fullmatch(r"[A-Z]*[\d.-]*", each) for each in numbers)


def _is_only_reversed(old: str, new: str) -> bool:
    """A PDF holds Arabic or Hebrew text, and the numbers beside it, in the order in which they are drawn."""
    is_mirrored = any(unicodedata.bidirectional(each) in ("R", "AL") for each in set(old))
    return is_mirrored and sorted(old.replace(")", "(")) == sorted(new.replace(")", "("))


def _replace(cell: Element, slots: list[_Slot], replaced: range, words: list[Word], space_after: str) -> None:
    typed = "".join(each.before + each.text for each in words)
    for index in replaced:
        slots[index].before = slots[index].text = ""
    if replaced.stop < len(slots) and (slots[replaced.stop].span[0] or not replaced):
        slots[replaced.stop].before = space_after
    if replaced:
        slots[replaced.start].text = typed
    elif replaced.start < len(slots):
        slots[replaced.start].before = typed + space_after
    elif slots:
        slots[-1].text += typed
    else:
        cell.text = typed.replace(COUNTED, "")
