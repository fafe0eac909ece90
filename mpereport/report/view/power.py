"""The table of transmit power, the formulas that it follows, and the notes under it."""

from collections.abc import Sequence
from itertools import chain

from mpereport.physics import power
from mpereport.physics.expression import Symbol
from mpereport.physics.marks import one_line
from mpereport.report.numerals import exact
from mpereport.report.view.style import Equation, Style, equation
from mpereport.report.view.values import Value, View, Words
from mpereport.rules.source import STATED_POWERS, Source

_FACTORS = {"tune_up": power.TUNE_UP, "duty": power.DUTY, "loss": power.CABLE_LOSS}


def power_view(sources: Sequence[Source], compares_conducted: bool) -> View:
    """`compares_conducted`: a rule needs the conducted power even where it must be worked back from an assumed gain."""
    idle = {name: symbol for name, symbol in _FACTORS.items() if all(each.working[symbol] == 1 for each in sources)}
    notes: dict[str, View] = {}
    rows = [_row(source, compares_conducted, notes) for source in sources]
    kinds = list(dict.fromkeys(row.kind for row in rows))
    return View(
        rows=rows,
        kinds=kinds,
        notes=list(notes.values()),
        formulas=_formulas(sources, compares_conducted, list(idle.values())),
        dipole=Style(sources[0].working).given(power.DIPOLE_GAIN),
        has=View(
            **{name: name not in idle for name in _FACTORS},
            radio=any(row.radio != row.name for row in rows),
            measured=any(row.measured for row in rows),
            gain=any(row.gain_dbi or not row.has_antenna for row in rows),
            average=any(row.average_mw and row.average_mw != row.stated_mw for row in rows),
            eirp=any(row.has_antenna for row in rows),
        ),
    )


def _row(source: Source, compares_conducted: bool, notes: dict[str, View]) -> View:
    transmitter, style = source.transmitter, Style(source.working)
    stated = power.STATED_EIRP if transmitter.field_strength else STATED_POWERS[transmitter.power_key]
    shows_gain = compares_conducted or not source.is_gain_assumed
    own_notes = {repr(note): note for note in _notes(source, compares_conducted)}
    for key, note in own_notes.items():
        notes.setdefault(key, View(**vars(note), mark=Value(_letters(len(notes)))))
    return View(
        name=Words(source.name),
        radio=Words(transmitter.radio_label),
        marks=[notes[key].mark for key in own_notes],
        band=Value("–".join(map(exact, source.band.ends))),
        kind="eirp" if transmitter.field_strength else transmitter.power_key,
        stated_dbm=style.as_stated(stated),
        stated_mw=style.number(stated),
        measured=style.as_stated(power.MEASURED),
        **{name: style.as_stated(symbol) for name, symbol in _FACTORS.items()},
        average_mw=style.number(power.AVERAGE_POWER) if shows_gain else None,
        has_antenna=source.has_antenna,
        gain_dbi=style.as_stated(power.GAIN) if shows_gain else None,
        gain=style.number(power.GAIN) if shows_gain else None,
        eirp_dbm=style.as_stated(power.EIRP),
        eirp_mw=style.number(power.EIRP),
    )


def _notes(source: Source, compares_conducted: bool) -> list[View]:
    transmitter, style = source.transmitter, Style(source.working)
    notes = []
    if transmitter.field_strength:
        notes.append(View(kind="field_strength", worked=style.in_full(power.STATED_EIRP)))
    if transmitter.mimo:
        citation = source.working.steps_to(power.GAIN)[0].citation
        notes.append(View(kind=transmitter.mimo.signals, citation=citation, worked=style.in_full(power.GAIN)))
    if source.is_measured_above_tune_up:
        notes.append(View(kind="measured_above", maximum=Value(f"{style.as_stated(power.TUNE_UP_MAXIMUM)} dBm")))
    if source.is_gain_assumed and compares_conducted:
        notes.append(View(kind="gain_assumed"))
    if not source.has_antenna:
        notes.append(View(kind="no_antenna"))
    if transmitter.measured_sar is not None:
        notes.append(View(kind="measured_sar", sar=Value(f"{exact(transmitter.measured_sar.m_as('W/kg'))} W/kg")))
    if transmitter.note:
        notes.append(View(kind="own", text=Words(transmitter.note)))
    return notes


def _formulas(sources: Sequence[Source], compares_conducted: bool, idle: list[Symbol]) -> list[Equation]:
    """Each formula that a row uses, once, without the factors that are 1 in every row."""

    def steps(source: Source) -> list[Equation]:
        results = [power.EIRP, *[power.AVERAGE_POWER] * (compares_conducted or not source.is_gain_assumed)]
        results += [power.STATED_EIRP] * bool(source.transmitter.erp)
        return [equation(step.without(*idle)) for step in source.working.steps if step.symbol in results]

    def kind(source: Source) -> tuple[object, ...]:
        row = source.transmitter
        return row.power_key, row.measured_power is None, source.has_antenna, source.is_gain_assumed

    one_of_each_kind = {kind(source): source for source in sources}.values()
    equations = chain.from_iterable(map(steps, one_of_each_kind))
    return list({tuple(map(one_line, sides)): sides for sides in equations}.values())


def _letters(index: int) -> str:
    """a, b, … z, aa, ab: digits would read as exponents."""
    rest, last = divmod(index, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("a") + last)
