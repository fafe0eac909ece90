"""Numbers for sections, tables and equations. They are real text, so that every output format has the same."""

import re
from collections import Counter

from mpereport.report.view.values import Value

_LAST_NUMBER_OR_LETTER = re.compile(r"(?<!\w)((?:[A-Za-z]|[IVX]+|[A-Z]?[0-9]+)(?:[.-][0-9]+)*)\W*$")


class Numbering:
    """Counts on from the report's own section: under "Appendix C" come C.1, C.2 and Table C.1."""

    def __init__(self, section: str | None) -> None:
        found = _LAST_NUMBER_OR_LETTER.search(section or "")
        self._prefix = f"{found[1]}." if found else ""
        self._sections: list[int] = []
        self._counts: Counter[str] = Counter()

    def section(self, depth: int) -> Value:
        *above, own = [*self._sections, *[0] * depth][:depth]
        self._sections = [*above, own + 1]
        return Value(self._prefix + ".".join(map(str, self._sections)))

    def table(self) -> Value:
        return Value(self._prefix + self._next("table"))

    def figure(self) -> Value:
        return Value(self._prefix + self._next("figure"))

    def equation(self) -> Value:
        return Value(f"({self._next('equation')})")

    def _next(self, kind: str) -> str:
        self._counts[kind] += 1
        return str(self._counts[kind])
