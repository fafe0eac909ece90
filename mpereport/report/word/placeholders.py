"""The placeholders of a lab's Word template: what they can name, and how they are filled across Word's runs."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from pathlib import Path

import jinja2
from docx.oxml.ns import qn
from jinja2.sandbox import ImmutableSandboxedEnvironment

from mpereport.physics.far_field import COMPLIANCE_DISTANCE
from mpereport.physics.power import DUTY
from mpereport.report.markup import Element, has_class, parse, passages, text_of
from mpereport.report.numerals import ratio_text
from mpereport.report.templating import templates_in
from mpereport.report.views.formatter import Formatter, formatter_for
from mpereport.report.views.rule_section import RuleSection
from mpereport.report.views.shared_rows import with_shared_rows
from mpereport.report.views.values import (
    Numbering,
    UserText,
    View,
    distance_value,
    frequency_value,
    least_distance_value,
)
from mpereport.report.views.whole_report import WholeReport
from mpereport.report.word.form_styles import texts_of
from mpereport.report.word.styles import xml
from mpereport.rules.assessment import Assessment, Rule, highest_ratio, rows_and_sums, separations_of, verdict_of
from mpereport.rules.findings import Finding
from mpereport.rules.results import Results
from mpereport.rules.separation import safe_separation_cm
from mpereport.spec.text import closest, either, escape_controls, key_of, quoted

_NO_RESULT = "–"
_OF_A_ROW = ("transmitter", "frequency", "value", "limit", "row_ratio", "distance", "duty_cycle")


def form_values(results: Results, folder: Path | None) -> dict[str, object]:
    """Gives what a placeholder can name. A key that the spec does not have is None. `folder` has a lab's templates."""
    view = WholeReport(results)
    wording = parse(templates_in(folder)[0].render("placeholders.html.j2", vars(view) | {"number": Numbering(None)}))
    words = {each.get("id", ""): text_of(each) for each in wording.iterfind(".//p[@id]")}
    by_name: dict[str, list[tuple[Assessment, RuleSection]]] = defaultdict(list)
    for assessment, section in zip(with_shared_rows(results).assessments, view.rules, strict=True):
        for name in dict.fromkeys((assessment.rule.id, section.id)):  # they differ with both exposure categories
            by_name[name].append((assessment, section))
    return {
        "device": view.device,
        "report": view.report,
        "lab": {"name": view.lab.name, "address": view.lab.address, "footer": view.lab.footer},
        "fields": results.spec.report.fields or {},
        "verdict": words[results.verdict],
        "statement": "\n".join(_statement(wording)) or _NO_RESULT,
        "rules": {name: _worst_case(parts, words, results.catalog) for name, parts in by_name.items()},
    }


def _statement(wording: Element) -> Iterator[str]:
    """Yields the statement without its title and its table's caption, with a line for each row of that table."""
    for passage in passages(wording):
        if passage.part == "statement" and passage.element.tag != "caption" and not has_class(passage.element, "title"):
            yield passage.text


def _worst_case(
    parts: Sequence[tuple[Assessment, RuleSection]], words: Mapping[str, str], catalog: Mapping[str, Rule]
) -> dict[str, str]:
    """Gives no figure unless every row and sum has one, since a cover sheet would show it as the highest."""
    assessments = [assessment for assessment, _ in parts]
    worst = highest_ratio(rows_and_sums(*assessments))
    row = highest_ratio(row for each in assessments for row in each.rows)
    assessment, section = next((part for part in parts if row in part[0].rows), parts[0])
    values = dict.fromkeys((*_OF_A_ROW, "ratio", "separation", "compliance_distance"), _NO_RESULT)
    if row and worst and all(part.ratio is not None for part in rows_and_sums(*assessments)):
        values |= _of_a_row(row, assessment) | {"ratio": ratio_text(worst.ratio or 0)}
        values["separation"] = str(distance_value(max(separations_of(*assessments))))
        if reach := _compliance_distance_cm(assessments, catalog):
            values["compliance_distance"] = str(least_distance_value(reach))
    verdict = words[verdict_of(*assessments)]
    return values | {"verdict": verdict, "exposure": section.tier, "standard": section.citation, "title": section.title}


def _compliance_distance_cm(assessments: Sequence[Assessment], catalog: Mapping[str, Rule]) -> float | None:
    """Gives a distance at which every row and every sum is within the limit, if the rule calculates distances.

    That is the greatest of theirs. Where one has none, or where another of a radio's rows may be its worst at
    another distance, it is the separation that the statement for the user manual would give.
    """
    reaches = [part.working.get(COMPLIANCE_DISTANCE) for part in rows_and_sums(*assessments)]
    greatest = max(filter(None, reaches), default=None)
    is_mixed = any(group.mixed_separations for each in assessments for group in each.groups)
    if greatest and (None in reaches or is_mixed):
        return safe_separation_cm(assessments, catalog)
    return greatest


def _of_a_row(row: Finding, assessment: Assessment) -> dict[str, str]:
    formatter = formatter_for(row, assessment.rule.density_unit)
    duty = Formatter(row.source.working).as_stated(DUTY)
    values = {
        "transmitter": row.source.label,
        "frequency": row.has_frequency and frequency_value(row.frequency_mhz),
        "value": row.quotient and formatter.with_unit(row.quotient.value),
        "limit": row.quotient and formatter.with_unit(row.quotient.limit),
        "row_ratio": ratio_text(row.ratio or 0),
        "distance": distance_value(row.source.separation_cm),
        "duty_cycle": duty and f"{duty} %",
    }
    return {name: str(value) for name, value in values.items() if value}


_PLACEHOLDER = re.compile(r"\{\{(?P<expression>(?:(?!\{\{).)*?)\}\}|\{\{.*|\{%.*?%\}", re.DOTALL)
_SECTION = re.compile(r"\s*\{\{\s*section\s*\}\}\s*", re.IGNORECASE)
_AS_TYPED = str.maketrans("“”„«»‘’‚\u00a0", '"""""\'\'\' ', "\u00ad\u200b")  # undoes Word's AutoCorrect
_MOST_CHARACTERS = 1_000_000


class _Absent(jinja2.StrictUndefined):
    """A key that this spec does not have. It cannot be printed, but `or` can put a text in its place."""

    def __bool__(self) -> bool:  # type: ignore[override]
        return False


class _Names:
    """A mapping whose names may be typed like the keys of a spec: in any case, and with _ for a space or a hyphen."""

    def __init__(self, values: Mapping[str, object], path: str = "") -> None:
        self._values = {key_of(name).replace(":", "_"): value for name, value in values.items()}
        self._path = path

    def __getitem__(self, typed: str) -> object:
        name = key_of(typed).replace(":", "_")
        path = f"{self._path}.{name}".lstrip(".")
        if name not in self._values:
            return jinja2.StrictUndefined(self._unknown(name))
        if self._values[name] is None:
            return _Absent(f'the spec has no {path}; add it there, or write {{{{ {path} or "" }}}}')
        return _named(self._values[name], path)

    def __str__(self) -> str:
        raise ValueError(f"is not one value; add a dot and {either(self._values or ['a name'])}")

    def _unknown(self, name: str) -> str:
        guess = closest(name, self._values)
        if self._path == "fields":
            return (
                f"there is no field {name}; {f'did you mean {guess}? If not, ' if guess else ''}add it to report.fields"
            )
        if guess and self._path != "rules":  # the rule with a similar id is another rule
            return f"{name} is not known; did you mean {guess}?"
        return (
            f"{name} is not {'a rule of this report' if self._path == 'rules' else 'known'}; use {either(self._values)}"
        )


def _named(value: object, path: str) -> object:
    """Gives a value as a placeholder sees it: as names, as a list or as plain text."""
    match value:
        case View():
            return _Names(vars(value), path)
        case Mapping():
            return _Names(value, path)
        case list():
            return [_named(each, f"{path}[{index}]") for index, each in enumerate(value)]
        case UserText() | int():
            return str(value)
    return value


def _printed(value: object) -> str:
    if value is None or (callable(value) and not isinstance(value, jinja2.Undefined)):
        raise ValueError("gives no text; correct it")
    return ", ".join(map(_printed, value)) if isinstance(value, list) else str(value)


class Placeholders:
    """Fills the parts of one document. `faults` gathers what is wrong, each with the place where it was found."""

    def __init__(self, values: Mapping[str, object]) -> None:
        section = jinja2.StrictUndefined("must stand alone in its paragraph; move the other text away")
        self._names = _Names({**values, "section": section})
        self._environment = ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined, finalize=_printed)
        self._environment.globals.clear()
        self.faults: list[str] = []
        self.count = 0

    def fill_paragraphs(self, part: Element, where: str) -> list[Element]:
        """Fills each paragraph but those that hold {{ section }}, which it returns."""
        sections = []
        for paragraph in list(part.iter(qn("w:p"))):
            texts = texts_of(paragraph)
            typed = "".join(each.text or "" for each in texts)
            if _SECTION.fullmatch(typed):
                sections.append(paragraph)
                continue
            starts = list(accumulate((len(each.text or "") for each in texts), initial=0))
            filled = [(found.span(), self._value(found, where)) for found in _PLACEHOLDER.finditer(typed)]
            changed = {each for span, value in reversed(filled) for each in _replace(texts, starts, span, value)}
            for text in changed:
                release_controls(text)
                _break_lines(text)
        return sections

    def fill_properties(self, part: Element) -> None:
        """Fills a part with the document's properties, from which fields and content controls take their text."""
        for each in part.iter():
            if each.text and "{{" in each.text:
                each.text = _PLACEHOLDER.sub(lambda found: self._value(found, "the properties"), each.text)

    def _value(self, found: re.Match[str], where: str) -> str:
        self.count += 1
        try:
            return self._evaluated(found)
        except jinja2.TemplateSyntaxError as error:
            cause = f"cannot be read ({error.message}); correct it"
        except Exception as error:  # a lab's expression can raise anything
            cause = str(error)
        self.faults.append(f"{quoted(found[0])} in {where}: {cause}")
        return ""

    def _evaluated(self, found: re.Match[str]) -> str:
        if found["expression"] is None:
            raise ValueError("is not a placeholder; write a name between {{ and }}, within one paragraph")
        tree = self._environment.parse(found[0].translate(_AS_TYPED))
        values = {each.name: self._names[each.name] for each in tree.find_all(jinja2.nodes.Name)}
        text = self._environment.from_string(tree).render(values)
        if len(text) > _MOST_CHARACTERS:
            raise ValueError(f"gives more than {_MOST_CHARACTERS:,} characters; correct it")
        return escape_controls(text)


def _replace(texts: list[Element], starts: list[int], span: tuple[int, int], value: str) -> Iterator[Element]:
    """Puts the value where the placeholder starts, so that it has the font of the first brace."""
    for text, start, end in zip(texts, starts, starts[1:], strict=False):
        if start < span[1] and span[0] < end:
            typed = text.text or ""
            text.text = typed[: max(span[0] - start, 0)] + value + typed[span[1] - start :]
            text.set(qn("xml:space"), "preserve")
            value = ""
            yield text


def _break_lines(text: Element) -> None:
    text.text, *lines = (text.text or "").split("\n")
    for line in reversed(lines):
        text.addnext(xml("w:t", text=line))
        text.addnext(xml("w:br"))


def release_controls(element: Element) -> None:
    """Keeps the content controls around an element from showing a prompt or a property in place of their content."""
    for control in element.iterancestors(qn("w:sdt")):
        for settings in control.iterchildren(qn("w:sdtPr")):
            for setting in list(settings.iterchildren(qn("w:showingPlcHdr"), qn("w:dataBinding"))):
                settings.remove(setting)
