"""The table of transmit power, with its notes, its formulas and the powers of MIMO chains."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal

from mpereport.physics import power
from mpereport.physics.expression import Symbol
from mpereport.physics.formula import Formula, Working
from mpereport.physics.units import decibels
from mpereport.report.numerals import exact, level
from mpereport.report.views.formatter import Equation, Formatter, Worked, equation, in_symbols
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    band_value,
    essential,
    gain_value,
    gains_in_brief,
    names,
    power_unit,
    words,
)
from mpereport.rules.source import SYMBOLS, Source
from mpereport.spec.model import Mimo, Transmitter
from mpereport.spec.value_types import Signals

NoteKind = Literal["field_strength", "measured_above", "gain_assumed", "no_antenna", "measured_sar", "own"]
PowerKind = Literal["conducted_power", "eirp", "erp"]


class DirectionalGain(View):
    """What a directional gain is calculated from, and its value, in dBi."""

    def __init__(self, formatter: Formatter, mimo: Mimo) -> None:
        self.antenna_gains = gains_in_brief([gain_value(gain) for gain in mimo.antenna_gains])
        self.streams = formatter.number(power.STREAMS) if mimo.signals == "beamforming" else None
        self.gain = formatter.as_stated(power.GAIN)


class PowerNote(View):
    """One note. `kind` says which of the other values are set."""

    kind: NoteKind | Signals
    mark: Value = Value("")
    worked: Worked | None = None
    citation: str = ""
    directional: DirectionalGain | None = None
    maximum: Value | None = None
    sar: Value | None = None
    text: UserText | None = None


def _notes_on(source: Source, compares_conducted: bool) -> Iterator[PowerNote]:
    transmitter, formatter = source.transmitter, Formatter(source.working)
    if transmitter.field_strength:
        # The step from a magnetic field is one of the table's conversions.
        from_field = Working(source.working.values, source.working.steps_to(power.STATED_EIRP)[-1:])
        yield PowerNote(kind="field_strength", worked=Worked(Formatter(from_field), power.STATED_EIRP))
    if transmitter.mimo:
        yield PowerNote(
            kind=transmitter.mimo.signals,
            citation=source.working.steps_to(power.GAIN)[0].citation,
            worked=Worked(formatter, power.GAIN),
            directional=DirectionalGain(formatter, transmitter.mimo),
        )
    if source.is_measured_above_tune_up:
        yield PowerNote(kind="measured_above", maximum=Value(f"{formatter.as_stated(power.TUNE_UP_MAXIMUM)} dBm"))
    if source.is_gain_assumed and compares_conducted:
        yield PowerNote(kind="gain_assumed")
    if isinstance(transmitter.antenna_gain, str):
        yield PowerNote(kind="no_antenna")
    if transmitter.measured_sar is not None:
        yield PowerNote(kind="measured_sar", sar=Value(f"{exact(transmitter.measured_sar.m_as('W/kg'))} W/kg"))
    if transmitter.note:
        yield PowerNote(kind="own", text=UserText(transmitter.note))


def _marks(notes: Iterable[PowerNote], listed: dict[str, PowerNote]) -> list[Value]:
    """Adds a row's notes to those that are `listed` by their content, and gives their marks."""
    marks = []
    for note in notes:
        content = repr(vars(note) | {"directional": None})
        note.mark = Value(_letters(len(listed)))
        marks.append(listed.setdefault(content, note).mark)
    return marks


def _letters(index: int) -> str:
    """Counts a, b, … z, aa, ab, since digits would read as exponents."""
    rest, last = divmod(index, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("a") + last)


_SHORT_NAME = 20  # up to this many characters, a table has room to space its columns evenly
_NAMED_FACTORS = (power.TUNE_UP, power.DUTY, power.CABLE_LOSS)


class FactorColumn(View):
    """A column for a further factor of the power, such as another loss."""

    def __init__(self, symbol: Symbol) -> None:
        self.meaning = symbol.meaning
        self.symbol = in_symbols(symbol)
        self.unit = symbol.stated_in


class ScaledPowers(View):
    """A row's powers in the units of its table."""

    def __init__(self, source: Source, units: Sequence[str], shows_gain: bool) -> None:
        stated, radiated = (Formatter(source.working, units={"mW": unit}) for unit in units)
        self.stated = stated.number(SYMBOLS[_kind_of(source.transmitter)])
        self.average = stated.number(power.AVERAGE_POWER) if shows_gain else None
        self.eirp = radiated.number(power.EIRP)
        self.erp = radiated.number(power.ERP)


@essential(granted_gain="the gain that a module's grant allows")
class PowerRow(View):
    """One transmitter. `kind` is the key that states its power, and `factors` has a value for each further column.

    `name` is `mode` with the name of the `antenna`.
    """

    def __init__(
        self, source: Source, compares_conducted: bool, further: list[Symbol], marks: list[Value], units: Sequence[str]
    ) -> None:
        transmitter, formatter = source.transmitter, Formatter(source.working)
        shows_gain = compares_conducted or not source.is_gain_assumed
        self.name = UserText(source.label)
        self.mode = UserText(source.name)
        self.antenna = words(transmitter.antenna)
        self.radio = self.mode if transmitter.radio_label == transmitter.label else UserText(source.radio)
        self.marks = marks
        self.band = band_value(*source.band.ends)
        self.kind = _kind_of(transmitter)
        self.is_tune_up_maximum = transmitter.tune_up_power is not None
        self.stated_dbm = formatter.as_stated(SYMBOLS[self.kind])
        self.stated_mw = formatter.number(SYMBOLS[self.kind])
        self.measured = formatter.as_stated(power.MEASURED)
        self.tune_up = formatter.as_stated(power.TUNE_UP)
        self.duty = formatter.as_stated(power.DUTY)
        self.loss = formatter.as_stated(power.CABLE_LOSS)
        self.factors = [formatter.as_stated(symbol) for symbol in further]
        self.average_mw = formatter.number(power.AVERAGE_POWER) if shows_gain else None
        self.has_antenna = source.has_antenna
        self.gain_dbi = formatter.as_stated(power.GAIN) if shows_gain else None
        self.gain = formatter.number(power.GAIN) if shows_gain else None
        self.granted_gain = None if transmitter.granted_gain is None else gain_value(transmitter.granted_gain)
        self.eirp_dbm = formatter.as_stated(power.EIRP)
        self.eirp_mw = formatter.number(power.EIRP)
        self.erp_mw = formatter.number(power.ERP)
        self.scaled = ScaledPowers(source, units, shows_gain)


class PowerColumns(View):
    """What the table of transmit power needs to show. The `idle` factors are 1 in every row."""

    def __init__(self, rows: Sequence[PowerRow], idle: list[Symbol], compared: Collection[str]) -> None:
        maxima = [row.is_tune_up_maximum for row in rows]
        self.only_tune_up_maxima = all(maxima)
        self.tune_up = power.TUNE_UP not in idle or (any(maxima) and not all(maxima))
        self.duty = power.DUTY not in idle
        self.loss = power.CABLE_LOSS not in idle
        self.radio = any(row.radio != row.mode for row in rows)
        self.antenna = any(row.antenna for row in rows)
        self.measured = any(row.measured for row in rows)
        self.gain = any(row.gain_dbi for row in rows)
        self.granted_gain = any(row.granted_gain for row in rows)
        self.average = any(row.average_mw and row.average_mw != row.stated_mw for row in rows)
        self.eirp = any(row.has_antenna for row in rows)
        self.erp = "ERP" in compared and self.eirp
        self.short_names = all(len(row.name.text) <= _SHORT_NAME for row in rows)


class Conversion(View):
    """The step from a unit of a test report to the value that the calculation starts from."""

    kind: str
    names: list[UserText]
    worked: Worked


def _conversions(sources: Sequence[Source]) -> list[Conversion]:
    kinds = {power.SPECTRAL_DENSITY: "density", power.MEASURED_MAGNETIC_FIELD: "magnetic", power.CIRCULAR_GAIN: "dbic"}
    by_content: dict[str, Conversion] = {}
    for source in sources:
        for symbol in (each for each in kinds if each in source.working):
            step = next(each for each in source.working.steps if symbol in set(each.expression.symbols()))
            worked = Worked(Formatter(source.working), step.symbol)
            conversion = Conversion(kind=kinds[symbol], names=[], worked=worked)
            conversion = by_content.setdefault(repr([worked.given, worked.steps[-1].equation]), conversion)
            conversion.names = list(dict.fromkeys([*conversion.names, UserText(source.name)]))
    return list(by_content.values())


@essential(
    conversions="the conversion of a power per MHz, a magnetic field or a gain in dBic",
    further_factors="a factor of the transmit power",
)
class PowerTable(View):
    """The values of `power`. `unit` is for the stated and the average power, and `radiated_unit` for EIRP and ERP."""

    def __init__(self, sources: Sequence[Source], compared: Collection[str]) -> None:
        """`compared` are the powers that an exemption rule compares: P, EIRP, ERP."""
        compares_conducted = "P" in compared
        factors = [symbol for symbol in SYMBOLS.values() if symbol.hidden_at_one]
        idle = [symbol for symbol in factors if all(each.working[symbol] == 1 for each in sources)]
        further = [symbol for symbol in factors if symbol not in (*idle, *_NAMED_FACTORS)]
        conducted = [source for source in sources if power.CONDUCTED in source.working]
        radiated = [source for source in sources if power.CONDUCTED not in source.working]
        self.unit = power_unit(each.working[SYMBOLS[_kind_of(each.transmitter)]] for each in sources)
        self.radiated_unit = power_unit(each.working.get(power.EIRP) for each in sources)
        self.rows: list[PowerRow] = []
        notes: dict[str, PowerNote] = {}
        for source in sources:
            marks = _marks(_notes_on(source, compares_conducted), notes)
            self.rows.append(PowerRow(source, compares_conducted, further, marks, (self.unit, self.radiated_unit)))
        self.kinds = list(dict.fromkeys(row.kind for row in self.rows))
        self.notes = list(notes.values())
        self.conversions = _conversions(sources)
        self.further_factors = [FactorColumn(symbol) for symbol in further]
        self.from_conducted = _formulas(conducted, compares_conducted, idle)
        self.from_radiated = _formulas(radiated, compares_conducted, idle)
        self.erp = equation(power.ERP_OF_EIRP)
        self.dipole = Formatter(sources[0].working).given(power.DIPOLE_GAIN)
        self.has = PowerColumns(self.rows, idle, compared)


def cable_loss_of(source: Source) -> Value | None:
    """A maximum gain counts on the losses, so they are stated wherever that gain is a condition."""
    loss_db = decibels(power.LOSSES.evaluate(source.working.values))
    return Value(f"{level(loss_db)} dB") if loss_db else None


def _kind_of(transmitter: Transmitter) -> PowerKind:
    if transmitter.is_conducted:
        return "conducted_power"
    return "erp" if transmitter.erp else "eirp"


def _formulas(sources: Sequence[Source], compares_conducted: bool, idle: list[Symbol]) -> list[Equation]:
    """Lists each formula that a row uses, once and in working order, without the factors that are 1 in every row."""
    steps_from_end: dict[Formula, int] = {}
    for source in sorted(sources, key=lambda each: each.has_antenna):
        shown = {
            power.EIRP: True,
            power.STATED_EIRP: source.transmitter.erp is not None,
            power.AVERAGE_POWER: compares_conducted or not source.is_gain_assumed,
        }
        steps = reversed(source.working.steps)
        steps_from_end |= {step: count for count, step in enumerate(steps) if shown.get(step.symbol)}
    return [equation(step.without(*idle)) for step in sorted(steps_from_end, key=lambda step: -steps_from_end[step])]


class ChainRow(View):
    """One transmitter. `powers` are in dBm."""

    def __init__(self, source: Source) -> None:
        formatter = Formatter(source.working)
        (total,) = source.working.steps_to(power.CONDUCTED)
        self.name = UserText(source.name)
        self.band = band_value(*source.band.ends)
        self.powers = [formatter.as_stated(chain) for chain in total.expression.symbols()]
        self.total_dbm = formatter.as_stated(power.CONDUCTED)
        self.total_mw = formatter.number(power.CONDUCTED)


class ChainTable(View):
    """The values of `chains`. `worked` is the sum for the transmitter `worked_name`, which has the highest total."""

    def __init__(self, sources: Sequence[Source]) -> None:
        highest = max(sources, key=lambda source: source.working[power.CONDUCTED])
        # The antenna options of one transmitter have the same powers.
        self.rows = list({(row.name, row.band, *row.powers): row for row in map(ChainRow, sources)}.values())
        self.most_chains = max(len(row.powers) for row in self.rows)
        self.citation = highest.working.steps_to(power.CONDUCTED)[0].citation
        self.worked = Worked(Formatter(highest.working), power.CONDUCTED)
        self.worked_name = UserText(highest.name)
        self.without_array_gain = names(source for source in sources if source.is_gain_of_all_chains)
