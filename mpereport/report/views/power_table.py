"""The table of transmit power, with its notes, its formulas and the powers of MIMO chains."""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from mpereport.physics import power
from mpereport.physics.expression import Symbol, TypesetOptions
from mpereport.physics.formula import Formula, Working
from mpereport.physics.math_nodes import Math
from mpereport.physics.power import CONDUCTED, STREAMS
from mpereport.physics.units import decibels
from mpereport.report.numerals import exact, level
from mpereport.report.views.formatter import Equation, Formatter, Worked, equation
from mpereport.report.views.values import (
    UserText,
    Value,
    View,
    band_value,
    essential,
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

    antenna_gains: Value
    streams: Value | None
    gain: Value | None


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


class PowerNotes:
    def __init__(self, compares_conducted: bool) -> None:
        self._compares_conducted = compares_conducted
        self._by_content: dict[str, PowerNote] = {}

    def marks_for(self, source: Source) -> list[Value]:
        marks = []
        for note in self._notes(source):
            worked = note.worked and [note.worked.given, [step.equation for step in note.worked.steps]]
            content = repr(vars(note) | {"worked": worked, "directional": None})
            note.mark = Value(_letters(len(self._by_content)))
            marks.append(self._by_content.setdefault(content, note).mark)
        return marks

    def listed(self) -> list[PowerNote]:
        return list(self._by_content.values())

    def _notes(self, source: Source) -> Iterator[PowerNote]:
        transmitter, formatter = source.transmitter, Formatter(source.working)
        if transmitter.field_strength:
            # The step from a magnetic field is one of the table's conversions.
            from_field = Working(source.working.values, source.working.steps_to(power.STATED_EIRP)[-1:])
            yield PowerNote(kind="field_strength", worked=Formatter(from_field).in_full(power.STATED_EIRP))
        if transmitter.mimo:
            yield _mimo_note(source, transmitter.mimo)
        if source.is_measured_above_tune_up:
            yield PowerNote(kind="measured_above", maximum=Value(f"{formatter.as_stated(power.TUNE_UP_MAXIMUM)} dBm"))
        if source.is_gain_assumed and self._compares_conducted:
            yield PowerNote(kind="gain_assumed")
        if isinstance(transmitter.antenna_gain, str):
            yield PowerNote(kind="no_antenna")
        if transmitter.measured_sar is not None:
            yield PowerNote(kind="measured_sar", sar=Value(f"{exact(transmitter.measured_sar.m_as('W/kg'))} W/kg"))
        if transmitter.note:
            yield PowerNote(kind="own", text=UserText(transmitter.note))


def _mimo_note(source: Source, mimo: Mimo) -> PowerNote:
    formatter = Formatter(source.working)
    return PowerNote(
        kind=mimo.signals,
        citation=source.working.steps_to(power.GAIN)[0].citation,
        worked=formatter.in_full(power.GAIN),
        directional=DirectionalGain(
            antenna_gains=gains_in_brief([Value(level(decibels(gain))) for gain in mimo.antenna_gains]),
            streams=formatter.number(STREAMS) if mimo.signals == "beamforming" else None,
            gain=formatter.as_stated(power.GAIN),
        ),
    )


def _letters(index: int) -> str:
    """Counts a, b, … z, aa, ab, since digits would read as exponents."""
    rest, last = divmod(index, 26)
    return (_letters(rest - 1) if rest else "") + chr(ord("a") + last)


_SHORT_NAME = 20  # up to this many characters, a table has room to space its columns evenly
_NAMED_FACTORS = (power.TUNE_UP, power.DUTY, power.CABLE_LOSS)


class FactorColumn(View):
    """A column for a further factor of the power, such as another loss."""

    meaning: str
    symbol: Math
    unit: str


class ScaledPowers(View):
    """A row's powers in the units of its table."""

    stated: Value | None
    average: Value | None
    eirp: Value | None
    erp: Value | None


class PowerRow(View):
    """One transmitter. `kind` is the key that states its power, and `factors` has a value for each further column.

    `name` is `mode` with the name of the `antenna`.
    """

    name: UserText
    mode: UserText
    antenna: UserText | None
    radio: UserText
    marks: list[Value]
    band: Value
    kind: PowerKind
    is_tune_up_maximum: bool
    stated_dbm: Value | None
    stated_mw: Value | None
    measured: Value | None
    tune_up: Value | None
    duty: Value | None
    loss: Value | None
    factors: list[Value | None]
    average_mw: Value | None
    has_antenna: bool
    gain_dbi: Value | None
    gain: Value | None
    granted_gain: Value | None = essential("the gain that a module's grant allows")
    eirp_dbm: Value | None
    eirp_mw: Value | None
    erp_mw: Value | None
    scaled: ScaledPowers


class PowerColumns(View):
    """What the table of transmit power needs to show."""

    only_tune_up_maxima: bool
    tune_up: bool
    duty: bool
    loss: bool
    radio: bool
    antenna: bool
    measured: bool
    gain: bool
    granted_gain: bool
    average: bool
    eirp: bool
    erp: bool
    short_names: bool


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
            worked = Formatter(source.working).in_full(step.symbol)
            conversion = Conversion(kind=kinds[symbol], names=[], worked=worked)
            conversion = by_content.setdefault(repr([worked.given, worked.steps[-1].equation]), conversion)
            conversion.names = list(dict.fromkeys([*conversion.names, UserText(source.name)]))
    return list(by_content.values())


class PowerTable(View):
    """The values of `power`. `unit` is for the stated and the average power, and `radiated_unit` for EIRP and ERP."""

    rows: list[PowerRow]
    unit: str
    radiated_unit: str
    kinds: list[str]
    notes: list[PowerNote]
    conversions: list[Conversion] = essential("the conversion of a power per MHz, a magnetic field or a gain in dBic")
    further_factors: list[FactorColumn] = essential("a factor of the transmit power")
    from_conducted: list[Equation]
    from_radiated: list[Equation]
    erp: Equation
    dipole: Equation
    has: PowerColumns


class _Units(NamedTuple):
    stated: str
    radiated: str


def power_table(sources: Sequence[Source], compared: Collection[str]) -> PowerTable:
    """`compared` are the powers that an exemption rule compares: P, EIRP, ERP."""
    compares_conducted = "P" in compared
    factors = [symbol for symbol in SYMBOLS.values() if symbol.hidden_at_one]
    idle = [symbol for symbol in factors if all(each.working[symbol] == 1 for each in sources)]
    further = [symbol for symbol in factors if symbol not in (*idle, *_NAMED_FACTORS)]
    notes = PowerNotes(compares_conducted)
    units = _Units(
        stated=power_unit(each.working[SYMBOLS[_kind_of(each.transmitter)]] for each in sources),
        radiated=power_unit(each.working.get(power.EIRP) for each in sources),
    )
    rows = [_row(source, compares_conducted, further, notes.marks_for(source), units) for source in sources]
    conducted = [source for source in sources if power.CONDUCTED in source.working]
    radiated = [source for source in sources if power.CONDUCTED not in source.working]
    maxima = [row.is_tune_up_maximum for row in rows]
    return PowerTable(
        rows=rows,
        unit=units.stated,
        radiated_unit=units.radiated,
        kinds=list(dict.fromkeys(row.kind for row in rows)),
        notes=notes.listed(),
        conversions=_conversions(sources),
        further_factors=[
            FactorColumn(meaning=each.meaning, symbol=each.typeset(TypesetOptions()), unit=each.stated_in)
            for each in further
        ],
        from_conducted=_formulas(conducted, compares_conducted, idle),
        from_radiated=_formulas(radiated, compares_conducted, idle),
        erp=equation(power.ERP_OF_EIRP),
        dipole=Formatter(sources[0].working).given(power.DIPOLE_GAIN),
        has=PowerColumns(
            only_tune_up_maxima=all(maxima),
            tune_up=power.TUNE_UP not in idle or (any(maxima) and not all(maxima)),
            duty=power.DUTY not in idle,
            loss=power.CABLE_LOSS not in idle,
            radio=any(row.radio != row.mode for row in rows),
            antenna=any(row.antenna for row in rows),
            measured=any(row.measured for row in rows),
            gain=any(row.gain_dbi for row in rows),
            granted_gain=any(row.granted_gain for row in rows),
            average=any(row.average_mw and row.average_mw != row.stated_mw for row in rows),
            eirp=any(row.has_antenna for row in rows),
            erp="ERP" in compared and any(row.has_antenna for row in rows),
            short_names=all(len(source.label) <= _SHORT_NAME for source in sources),
        ),
    )


def cable_loss_of(source: Source) -> Value | None:
    """A maximum gain counts on the losses, so they are stated wherever that gain is a condition."""
    loss_db = decibels(power.LOSSES.evaluate(source.working.values))
    return Value(f"{level(loss_db)} dB") if loss_db else None


def _row(
    source: Source, compares_conducted: bool, further: list[Symbol], marks: list[Value], units: _Units
) -> PowerRow:
    transmitter, formatter = source.transmitter, Formatter(source.working)
    kind = _kind_of(transmitter)
    shows_gain = compares_conducted or not source.is_gain_assumed
    stated, radiated = (formatter.in_units({"mW": unit}) for unit in units)
    return PowerRow(
        name=UserText(source.label),
        mode=UserText(source.name),
        antenna=words(transmitter.antenna),
        radio=UserText(source.name if transmitter.radio_label == transmitter.label else transmitter.radio_label),
        marks=marks,
        band=band_value(*source.band.ends),
        kind=kind,
        is_tune_up_maximum=transmitter.tune_up_power is not None,
        stated_dbm=formatter.as_stated(SYMBOLS[kind]),
        stated_mw=formatter.number(SYMBOLS[kind]),
        measured=formatter.as_stated(power.MEASURED),
        tune_up=formatter.as_stated(power.TUNE_UP),
        duty=formatter.as_stated(power.DUTY),
        loss=formatter.as_stated(power.CABLE_LOSS),
        factors=[formatter.as_stated(symbol) for symbol in further],
        average_mw=formatter.number(power.AVERAGE_POWER) if shows_gain else None,
        has_antenna=source.has_antenna,
        gain_dbi=formatter.as_stated(power.GAIN) if shows_gain else None,
        gain=formatter.number(power.GAIN) if shows_gain else None,
        granted_gain=None if transmitter.granted_gain is None else Value(level(decibels(transmitter.granted_gain))),
        eirp_dbm=formatter.as_stated(power.EIRP),
        eirp_mw=formatter.number(power.EIRP),
        erp_mw=formatter.number(power.ERP),
        scaled=ScaledPowers(
            stated=stated.number(SYMBOLS[kind]),
            average=stated.number(power.AVERAGE_POWER) if shows_gain else None,
            eirp=radiated.number(power.EIRP),
            erp=radiated.number(power.ERP),
        ),
    )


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

    name: UserText
    band: Value
    powers: list[Value | None]
    total_dbm: Value | None
    total_mw: Value | None


class ChainTable(View):
    """The values of `chains`. `worked` is the sum for the transmitter `worked_name`, which has the highest total."""

    rows: list[ChainRow]
    most_chains: int
    citation: str
    worked: Worked
    worked_name: UserText
    without_array_gain: list[UserText]


def chain_table(sources: Sequence[Source]) -> ChainTable | None:
    with_chains = [source for source in sources if source.transmitter.chain_powers]
    if not with_chains:
        return None
    # The antenna options of one transmitter have the same powers.
    rows = {(row.name, row.band, *row.powers): row for row in map(chain_row, with_chains)}
    highest = max(with_chains, key=lambda source: source.working[CONDUCTED])
    return ChainTable(
        rows=list(rows.values()),
        most_chains=max(len(row.powers) for row in rows.values()),
        citation=highest.working.steps_to(CONDUCTED)[0].citation,
        worked=Formatter(highest.working).in_full(CONDUCTED),
        worked_name=UserText(highest.name),
        without_array_gain=names(source for source in with_chains if source.is_gain_of_all_chains),
    )


def chain_row(source: Source) -> ChainRow:
    formatter = Formatter(source.working)
    (total,) = source.working.steps_to(CONDUCTED)
    return ChainRow(
        name=UserText(source.name),
        band=band_value(*source.band.ends),
        powers=[formatter.as_stated(chain) for chain in total.expression.symbols()],
        total_dbm=formatter.as_stated(CONDUCTED),
        total_mw=formatter.number(CONDUCTED),
    )
