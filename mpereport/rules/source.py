"""A transmitter as every rule sees it: its identity, its band, its distance, and its power if it states one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NewType

from mpereport.diagnostics import NOWHERE, Code, Diagnostic, Place
from mpereport.physics import power
from mpereport.physics.expression import Symbol
from mpereport.physics.far_field import DISTANCE
from mpereport.physics.formula import Working
from mpereport.physics.units import Quantity, comparable, decibels, is_circular, magnitude, quantity
from mpereport.rules.verdict import is_within
from mpereport.spec.model import Transmitter
from mpereport.spec.notation import Band, StatedPower
from mpereport.spec.value_types import BodyPart

RowId = NewType("RowId", int)  # the number of a plain row in the spec, counted from 0

FIELD_STRENGTH_FROM_MHZ = 10

# The symbol that each key of a transmitter gives its value to.
SYMBOLS = {
    "conducted_power": power.CONDUCTED,
    "tune_up_power": power.CONDUCTED,
    "eirp": power.STATED_EIRP,
    "erp": power.STATED_ERP,
    "field_strength": power.MEASURED_FIELD,
    "measurement_distance": power.MEASUREMENT_DISTANCE,
    "bandwidth": power.BANDWIDTH,
    "measured_power": power.MEASURED,
    "tune_up_tolerance": power.TUNE_UP,
    "duty_cycle": power.DUTY,
    "cable_loss": power.CABLE_LOSS,
    "array_gain": power.ARRAY_GAIN,
    "separation": DISTANCE,
}


@dataclass(frozen=True, eq=False)
class Source:
    """`only_in` is set for printing: the configurations that this row stands for, unless that is all of them."""

    id: RowId
    transmitter: Transmitter
    working: Working
    place: Place = NOWHERE
    body_part: BodyPart = "body"
    only_in: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.with_configurations(self.transmitter.label)

    def with_configurations(self, name: str) -> str:
        return f"{name} [{', '.join(self.only_in)}]" if self.only_in else name

    @property
    def label(self) -> str:
        """Names the row with its antenna, since the options of one transmitter share a name."""
        antenna = self.transmitter.antenna
        return f"{self.name} with {antenna}" if antenna else self.name

    @property
    def radio(self) -> str:
        """Names the radio as it is printed after the row's name: "Sheet 1" for the radio "802.11b (Sheet 1)"."""
        row = self.transmitter
        own = row.radio_label.removeprefix(f"{row.label} (")
        return own if own == row.radio_label else own.removesuffix(")")

    @property
    def band(self) -> Band:
        assert self.transmitter.frequency, "the loader gives a frequency to each row that needs one"
        return self.transmitter.frequency

    @property
    def separation_cm(self) -> float:
        return self.working[DISTANCE]

    @property
    def has_power(self) -> bool:
        return power.AVERAGE_POWER in self.working

    @property
    def has_antenna(self) -> bool:
        return power.EIRP in self.working

    @property
    def is_gain_assumed(self) -> bool:
        return self.has_antenna and self.transmitter.antenna_gain is None and self.transmitter.mimo is None

    @property
    def is_gain_of_all_chains(self) -> bool:
        """Tells whether one gain stands for several chains, with nothing said of their array gain."""
        row = self.transmitter
        return len(row.chain_powers or ()) > 1 and row.mimo is None and row.array_gain is None

    @property
    def is_coil_by_field_strength(self) -> bool:
        """The far field of a coil tells nothing of its power or of its near field."""
        return self.transmitter.field_strength is not None and self.band.low_mhz < FIELD_STRENGTH_FROM_MHZ

    @property
    def is_measured_above_tune_up(self) -> bool:
        measured = self.working.get(power.MEASURED)
        return measured is not None and not is_within(measured / self.working[power.TUNE_UP_MAXIMUM])

    @property
    def granted_gain_dbi(self) -> float | None:
        """Gives the antenna gain that a module's grant leaves beside the array gain."""
        granted = self.transmitter.granted_gain
        return None if granted is None else comparable(decibels(granted / self.working[power.ARRAY_GAIN]))

    @property
    def is_over_granted_gain(self) -> bool:
        granted = self.transmitter.granted_gain
        if granted is None or not self.has_antenna or self.is_gain_assumed:
            return False
        return not is_within(self.working[power.GAIN] * self.working[power.ARRAY_GAIN] / magnitude(granted))

    def at_separation(self, separation: Quantity) -> "Source":
        return replace(self, working=self.working.given({DISTANCE: separation}))

    def warning(self, code: Code, message: str) -> Diagnostic:
        return Diagnostic(self.place, message, code=code, subject=self.label)


def sources_of(rows: Sequence[Transmitter], places: Sequence[Place] = ()) -> tuple[Source, ...]:
    return tuple(
        Source(RowId(number), row, _power_working(row), places[number] if places else NOWHERE)
        for number, row in enumerate(rows)
    )


def _power_working(row: Transmitter) -> Working:
    """Works from the power that a row states, in whichever form, to its time-averaged power and its EIRP."""
    stated = Working(_stated_values(row))
    if row.power_key is None:
        return stated
    if row.is_per_megahertz:
        stated = power.in_its_bandwidth(stated, SYMBOLS[row.power_key])
    if row.field_strength and row.field_strength.form == "magnetic":
        stated = stated.given({power.MEASURED_MAGNETIC_FIELD: row.field_strength.magnetic_field})
        stated = stated.then(power.FIELD_OF_MAGNETIC)
    if row.chain_powers:
        stated = power.with_total_power(stated, row.chain_powers)
    return power.through_power_chain(_with_gain(stated, row))


def _stated_values(row: Transmitter) -> dict[Symbol, Quantity]:
    values = {}
    for key, symbol in SYMBOLS.items():
        value = getattr(row, key)
        if value is not None:
            values[symbol] = value.nominal if isinstance(value, StatedPower) else value
        elif symbol.hidden_at_one:
            values[symbol] = quantity(1)
    return values


def _with_gain(working: Working, row: Transmitter) -> Working:
    if row.mimo:
        return power.with_directional_gain(working, row.mimo.antenna_gains, row.mimo.signals, row.mimo.streams or 1)
    if isinstance(row.antenna_gain, str):  # the antenna is not supplied
        return working
    if row.antenna_gain is None and row.is_conducted:  # no rule of this row needs a gain
        return working
    if row.antenna_gain is not None and is_circular(row.antenna_gain):
        return working.given({power.CIRCULAR_GAIN: row.antenna_gain}).then(power.GAIN_OF_CIRCULAR)
    return working.given({power.GAIN: row.antenna_gain or quantity(1)})
