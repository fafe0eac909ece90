"""Marks the changes in the new report's own markup: <del> around what was, <ins> around what is."""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from difflib import SequenceMatcher

from lxml import etree

from mpereport.compare.alignment import Pair
from mpereport.report.markup import Element, text_of

_WORDS_AND_SPACES = re.compile(r"\s+|[−-]?\d+(?:[.,]\d+)*|\w+|.")


def mark(pairs: Iterable[Pair], start: Element) -> None:
    """What was removed before all else goes at the top of `start`."""
    last: Element | None = None
    for pair in pairs:
        if pair.new is None:
            assert pair.old
            last = _put_back(pair.old.element, last, start)
            continue
        last = pair.new.element
        if pair.old is None:
            _wrap_all(last, "ins")
        elif pair.old.checksum != pair.new.checksum:
            _mark_passage(pair.old.element, last)


def _mark_passage(old: Element, new: Element) -> None:
    if new.tag == "svg":
        parent = new.getparent()
        assert parent is not None
        parent.set("class", "redrawn")
    elif new.tag == "tr":
        _mark_row(list(old), list(new))
    else:
        _mark_content(old, new)


def _mark_row(old: list[Element], new: list[Element]) -> None:
    same_columns = [("replace", 0, len(old), 0, len(new))]
    matcher = SequenceMatcher(None, list(map(text_of, old)), list(map(text_of, new)), autojunk=False)
    for _, a1, a2, b1, b2 in same_columns if len(old) == len(new) else matcher.get_opcodes():
        before, after = old[a1:a2], new[b1:b2]
        for old_cell, new_cell in zip(before, after, strict=False):
            _mark_content(old_cell, new_cell)
        for added in after[len(before) :]:
            _wrap_all(added, "ins")
        for removed in before[len(after) :] if new else ():
            new[max(b2 - 1, 0)].append(_wrapped(deepcopy(removed), "del"))


def _mark_content(old: Element, new: Element) -> None:
    if text_of(old) == text_of(new):
        return
    before, after = list(old.iter()), list(new.iter())
    if _shape(before) != _shape(after):
        _wrap_all(new, "ins")
        new.insert(0, _wrapped(deepcopy(old), "del"))
        return
    for was, now in zip(before, after, strict=True):
        if now is not new:
            now.tail, marks = _marked(was.tail, now.tail)
            parent = now.getparent()
            assert parent is not None
            position = parent.index(now) + 1
            parent[position:position] = marks
        now.text, now[:0] = _marked(was.text, now.text)


def _shape(elements: Sequence[Element]) -> list[object]:
    return [(each.tag, len(each)) for each in elements]


def _marked(old: str | None, new: str | None) -> tuple[str, list[Element]]:
    """The text up to the first change, then the marks, each with the text after it as its tail."""
    before, after = (_WORDS_AND_SPACES.findall(re.sub(r"\s+", " ", text or "")) for text in (old, new))
    holder = etree.Element("span")
    holder.text = ""
    for is_same, was, now in _stretches(before, after):
        if not is_same:
            for tag, text in (("del", was), ("ins", now)):
                if text:
                    etree.SubElement(holder, tag).text = text
        elif len(holder):
            holder[-1].tail = now
        else:
            holder.text = now
    return holder.text, list(holder)


def _stretches(old: list[str], new: list[str]) -> Iterator[tuple[bool, str, str]]:
    """Spaces don't count as matches, or a reworded phrase would be marked word by word."""
    for tag, a1, a2, b1, b2 in SequenceMatcher(str.isspace, old, new, autojunk=False).get_opcodes():
        yield tag == "equal", "".join(old[a1:a2]), "".join(new[b1:b2])


def _put_back(old: Element, last: Element | None, start: Element) -> Element:
    is_row_again = old.tag == "tr" and last is not None and last.tag == "tr" and len(last) == len(old)
    if is_row_again or (old.tag not in ("tr", "svg", "caption", "li")):
        restored = deepcopy(old)
    else:
        restored = etree.Element("li" if last is not None and last.tag == old.tag == "li" else "p")
        restored.text = " | ".join(map(text_of, old)) if old.tag == "tr" else text_of(old)
    restored.tail = None
    _wrap_all(restored, "del")
    if last is None:
        start.insert(0, restored)
    else:
        outside = None if restored.tag in ("tr", "li") else next(last.iterancestors("table", "ul", "figure"), None)
        (last if outside is None else outside).addnext(restored)
    return restored


def _wrap_all(element: Element, tag: str) -> None:
    for each in list(element) if element.tag == "tr" else [] if element.tag == "svg" else [element]:
        each.append(_wrapped(each, tag))


def _wrapped(element: Element, tag: str) -> Element:
    """Moves an element's content into a new <ins> or <del>."""
    wrapper = etree.Element(tag)
    wrapper.text, element.text = element.text, None
    wrapper.extend(list(element))
    return wrapper
