"""Another look is no change to a report. But a style or a script can also hide text, strike it out, or add some."""

import re
from collections.abc import Iterator

from mpereport.compare.changes import Change
from mpereport.report.content import Element

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_DECLARATIONS = re.compile(
    r"(?<![\w-])(?:display\s*:\s*none|(?:content|visibility|opacity)\s*:[^;}]*|font-size\s*:\s*0(?![.\d])"
    r"|color\s*:\s*(?:transparent|white|#fff(?:fff)?\b)|line-through)",
    re.IGNORECASE,
)


def changed_hiding(old: Element, new: Element) -> Iterator[Change]:
    before, after = ({" ".join(each.split()) for each in _hiding(root)} for root in (old, new))
    if before != after:
        gone, come = ("; ".join(sorted(each)) for each in (before - after, after - before))
        yield Change("wording", "Markup that can hide, strike or add text", gone, come)


def _hiding(root: Element) -> Iterator[str]:
    for sheet in root.iter("style"):
        for rule in _COMMENT.sub("", sheet.text or "").split("}"):
            *outer, declarations = rule.split("{")
            yield from (f"{''.join(outer[-1:])} {{{each}}}" for each in _DECLARATIONS.findall(declarations))
    for element in root.iter("*"):
        declarations = " ".join(_DECLARATIONS.findall(element.get("style", "")))
        if declarations or "hidden" in element.attrib or element.tag in ("script", "del", "s", "strike"):
            yield f"<{element.tag} {declarations}> {''.join(map(str, element.itertext()))[:100]}"
