"""Finds what was edited in a report after it was built, by the checksums that the build left: passages and styles."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher

from mpereport.compare.changes import BY_HAND, Change, Kind
from mpereport.compare.pairing import Pair, aligned
from mpereport.compare.revision import Revision
from mpereport.report.html import report_html
from mpereport.report.markup import Passage, parse, passages
from mpereport.report.record import Record
from mpereport.report.stamp import BUILT_IN_OF_1_0, PLAIN_TAGS, Stamp, Style, styles_of
from mpereport.rules.results import evaluate
from mpereport.spec.loader import LoadedSpec
from mpereport.spec.stored import restored_spec

_UNKNOWN = "<p>(the original text is not known)</p>"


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


@dataclass(frozen=True)
class Edits:
    """`pairs` lead from a passage as built to the passage as shown. `built` has all that are known as built."""

    pairs: list[Pair]
    built: list[Passage]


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


def changed_styles(old: Revision, new: Revision) -> Iterator[Change]:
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
