"""Writes the redline: the changes in a table, then the new report with each change shown in its place."""

import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from lxml import etree

from mpereport.compare.changes import Comparison, listed_changes
from mpereport.compare.pairing import Counterparts, Pair, aligned, paired
from mpereport.compare.record_changes import changed_results, changed_verdicts
from mpereport.compare.revision import Revision
from mpereport.compare.text_changes import edits_of, reference_html
from mpereport.compare.without_data import are_related, with_html
from mpereport.report.markup import Element, Passage, body_of, parse, text_of
from mpereport.report.pdf import to_pdf
from mpereport.report.record import AssessmentRecord, Record
from mpereport.report.stamp import stamp_of
from mpereport.report.templating import templates_in
from mpereport.spec.text import escape_controls
from mpereport.version import VERSION

_ACTIVE = ("script", "iframe", "frame", "object", "embed", "link", "base", "meta", "form", "audio", "video")
_ADDRESSES = ("src", "href", "srcset", "xlink:href", "action", "background", "poster")


def redline(
    old: Revision,
    new: Revision,
    comparison: Comparison,
    format: str,
    templates: Path | None = None,
    lists_all: bool = False,
) -> bytes:
    """Writes the redline. Unless it `lists_all`, it cuts long lists short, and marks no rewording by a release."""
    old, new = map(replace, with_html(old, new))  # they are copied, since tracking the changes alters their markup
    reworded = None if lists_all else _in_current_wording(old, new)
    is_related = are_related(old, new)
    is_marked = bool(old.html and new.html) and is_related
    changes = listed_changes(comparison, lists_all or not is_marked)
    values = {
        "old": escape_controls(old.path.name),
        "new": escape_controls(new.path.name),
        "changes": changes,
        "left_out": len(comparison.changes) - len(changes),
        "notes": comparison.notes,
        "has_results": bool(old.record and new.record),
        "has_report": bool(new.html),
        "is_marked": is_marked,
        "marks_standard_wording": reworded is None,
        "stretches": [],  # a copy of the template from release 1.0 asks for these
    }
    review = parse(templates_in(templates)[0].render("redline.html.j2", values))
    if new.html:
        review = _with_report(review, reworded or old, new, is_changed=is_related and not comparison.same)
    html = "<!DOCTYPE html>\n" + etree.tostring(review, method="html", encoding="unicode") + "\n"
    return html.encode() if format == "html" else to_pdf(html, carries_html=False).content


def _in_current_wording(old: Revision, new: Revision) -> Revision | None:
    """Builds an earlier release's report again, so that a new release's rewording does not bury the lab's changes.

    Returns None if that would lose an edit or a corrected result.
    """
    if not (old.stamp and new.stamp and old.stamp.release != new.stamp.release == VERSION):
        return None
    html = reference_html(old.stamp.record) if old.stamp.has_built_in_wording and old.is_as_built else None
    stamp = stamp_of(html) if html else None
    if stamp is None:
        return None
    counterparts = Counterparts(old.stamp.record, stamp.record)
    if any(changed_verdicts(counterparts)) or changed_results(counterparts):
        return None
    return replace(old, html=html, stamp=stamp, record=stamp.record, built_html=None)


def _with_report(review: Element, old: Revision, new: Revision, is_changed: bool) -> Element:
    """Puts the marked report after the review's summary. The report keeps its own styles."""
    body = body_of(new.root)
    main = body.find("main")
    start = body if main is None else main
    if is_changed:
        pairs = aligned(old.passages if old.html else new.passages, new.passages, _renamed(old, new))
        pairs = [pair for pair in pairs if pair.old or not _is_a_logo(pair.new)]  # a rebuilt report has none
        _track_changes(pairs, edits_of(new, old).pairs, start)
    _remove_active_content(new.root)
    start[:0] = list(body_of(review))
    head = review.find("head")
    assert head is not None
    own_styles = head.findall("style")
    if report_styles := new.root.findall("head/style"):
        head.extend([*report_styles, own_styles[-1]])
        head.remove(own_styles[0])
    review.replace(body_of(review), body)
    return review


def _is_a_logo(passage: Passage | None) -> bool:
    return passage is not None and not passage.text and passage.part == "header"


def _renamed(old: Revision, new: Revision) -> dict[str, str]:
    """Maps the old names of rows, and the ids that the templates give to sections, to the new ones."""
    if not (old.record and new.record and old.html):
        return {}
    counterparts, before, after = Counterparts(old.record, new.record), old.record.inputs, new.record.inputs
    renamed = {
        before.transmitters[was]["name"]: after.transmitters[now]["name"] for now, was in counterparts.rows.items()
    }
    ids = [section.get("id", "") for section in old.root.iter("section")]
    for now, was in counterparts.assessments.items():
        earlier, later = old.record.assessments[was], new.record.assessments[now]
        old_id, new_id = _section_id(old.record, earlier), _section_id(new.record, later)
        renamed |= {each: new_id + each.removeprefix(old_id) for each in ids if each.startswith(old_id)}
        numbers = {counterparts.groups.get(group): number for number, group in enumerate(later.sums_by_index(), 1)}
        for number, group in enumerate(earlier.sums_by_index(), 1):
            renamed[f"{old_id}-group-{number}"] = f"{new_id}-group-{numbers.get(group, 'removed')}"
    return renamed


def _section_id(record: Record, assessment: AssessmentRecord) -> str:
    return record.label_of(assessment).replace(", ", "-")


def _remove_active_content(root: Element) -> None:
    """Removes all that could run or fetch something, since a report from elsewhere may hold anything."""
    etree.strip_elements(root, *_ACTIVE, "foreignobject", with_tail=False)
    for element in root.iter("*"):
        for name, value in element.items():
            is_outside = name in _ADDRESSES and not str(value).startswith(("data:image/", "#"))
            if is_outside or str(name).startswith("on"):
                del element.attrib[name]


# Tracked changes in the new report's own markup: <del> around what was, and <ins> around what is.

_WORDS_AND_SPACES = re.compile(r"\s+|[−-]?\d+(?:[.,]\d+)*|\w+|.")


def _track_changes(pairs: Sequence[Pair], edits: Sequence[Pair], start: Element) -> None:
    """Marks each difference. `edits` are those by hand. What was removed before all else goes on top of `start`."""
    built = {edit.new: edit.old for edit in edits if edit.new}
    # The heads are read before any of them is altered.
    heads = {
        _table(each.element): each.cells for pair in pairs for each in (pair.old, pair.new) if each and each.is_head
    }
    last: Element | None = None
    for pair in pairs:
        if pair.new is None:
            assert pair.old
            last = last if pair.old.element.tag == "svg" else _put_back(pair.old.element, last, start)
            continue
        last = pair.new.element
        was = pair.old.element if pair.old else None
        if pair.new in built:
            last.set("class", f"{last.get('class', '')} edited".strip())
            was = _before_the_edit(was, built[pair.new], pair.new)
        if was is None:
            _wrap_all(last, "ins")
        elif pair.differs or pair.new in built:
            _track_passage(was, last, heads)


def _before_the_edit(old: Element | None, built: Passage | None, shown: Passage) -> Element | None:
    """An edit may restore the old text, so what was retyped is struck as it was built. Other cells keep their past."""
    if built is None or built.element.tag != shown.element.tag:
        return None
    if old is None or shown.element.tag != "tr" or not len(old) == len(built.cells) == len(shown.cells):
        return built.element
    for index, cell in enumerate(built.element):
        if built.cells[index] != shown.cells[index]:
            old[index] = deepcopy(cell)
    return old


def _table(element: Element) -> Element | None:
    return next(element.iterancestors("table"), None)


def _track_passage(old: Element, new: Element, heads: Mapping[Element | None, list[str]]) -> None:
    if new.tag == "svg":
        next(new.iterancestors()).set("class", "redrawn")
    elif new.tag == "tr":
        columns = [heads.get(_table(row), []) for row in (old, new)]
        fits = [len(each) for each in columns] == [len(old), len(new)]
        _track_row(old, new, *(columns if fits else ([""] * len(old), [""] * len(new))))
    else:
        _track_content(old, new)


def _track_row(old: Element, new: Element, old_heads: list[str], new_heads: list[str]) -> None:
    """A column is known by its head, its unit or its place. One that is gone is struck in the cell before it."""
    columns = paired(old_heads, new_heads, [str, lambda head: head.split(" ")[-1], lambda head: head.split(" ")[0]])
    if len(old) == len(new):
        columns |= {index: index for index in range(len(new)) if index not in {*columns, *columns.values()}}
    for index, cell in enumerate(new):
        if index in columns:
            _track_content(old[columns[index]], cell)
        else:
            _wrap_all(cell, "ins")
    for gone in sorted(set(range(len(old))) - set(columns.values())) if len(new) else ():
        beside = max((index for index, was in columns.items() if was < gone), default=0)
        new[beside].append(_wrapped(deepcopy(old[gone]), "del"))


def _track_content(old: Element, new: Element) -> None:
    if text_of(old) == text_of(new):
        return
    before, after = list(old.iter()), list(new.iter())
    if _shape(before) != _shape(after):
        _wrap_all(new, "ins")
        new.insert(0, _wrapped(deepcopy(old), "del"))
        return
    for was, now in zip(before, after, strict=True):
        if now is not new:
            now.tail, tracked = _tracked_text(was.tail, now.tail)
            parent = now.getparent()
            assert parent is not None
            position = parent.index(now) + 1
            parent[position:position] = tracked
        now.text, now[:0] = _tracked_text(was.text, now.text)


def _shape(elements: Sequence[Element]) -> list[object]:
    return [(each.tag, len(each)) for each in elements]


def _tracked_text(old: str | None, new: str | None) -> tuple[str, list[Element]]:
    """Returns the text up to the first change, then each <del> and <ins> with the text after it as its tail."""
    before, after = (_WORDS_AND_SPACES.findall(re.sub(r"\s+", " ", text or "")) for text in (old, new))
    holder = etree.Element("span")
    holder.text = ""
    # A space is no match, or each word would be one.
    for action, a1, a2, b1, b2 in SequenceMatcher(str.isspace, before, after, autojunk=False).get_opcodes():
        was, now = "".join(before[a1:a2]), "".join(after[b1:b2])
        if action != "equal":
            for tag, text in (("del", was), ("ins", now)):
                if text:
                    etree.SubElement(holder, tag).text = text
        elif len(holder):
            holder[-1].tail = now
        else:
            holder.text = now
    return holder.text, list(holder)


def _put_back(old: Element, last: Element | None, start: Element) -> Element:
    """Puts a removed passage back after `last` if it fits there, or else as a paragraph after the table or box."""
    words = " | ".join(map(text_of, old)) if old.tag == "tr" else text_of(old)
    stays_inside = last is not None and last.tag == old.tag and old.tag in ("tr", "li")
    if last is not None and stays_inside and old.tag == "tr" and len(last) not in (0, len(old)):
        restored = etree.Element("tr")
        width = last[0].get("colspan", str(len(last)))
        etree.SubElement(restored, "td", {"class": "name", "colspan": width}).text = words
    elif stays_inside or old.tag not in ("tr", "caption", "li"):
        restored = deepcopy(old)
    else:
        restored = etree.Element("p")
        restored.text = words
    restored.tail = None
    _wrap_all(restored, "del")
    if last is None:
        start.insert(0, restored)
    else:
        boxes = () if stays_inside else last.iterancestors("table", "ul", "figure", "div")
        next((box for box in boxes if box.tag != "div" or old.tag != "p"), last).addnext(restored)
    return restored


def _wrap_all(element: Element, tag: str) -> None:
    if element.tag != "svg":
        for each in list(element) if element.tag == "tr" else [element]:
            each.append(_wrapped(each, tag))


def _wrapped(element: Element, tag: str) -> Element:
    """Moves an element's content into a new <ins> or <del>."""
    wrapper = etree.Element(tag)
    wrapper.text, element.text = element.text, None
    wrapper.extend(list(element))
    return wrapper
