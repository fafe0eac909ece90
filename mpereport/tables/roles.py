"""The roles that a column may have, and the candidates that the vocabulary gives to a heading."""

from enum import Enum, StrEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from mpereport.spec.keys import keys_of, label_of
from mpereport.spec.model import Transmitter
from mpereport.spec.text import closest, key_of, quoted
from mpereport.tables.headings import VOCABULARY, Heading, Measure, heading_of, is_unit, words_of


class Role(StrEnum):
    """What a column is for. The values are the meanings that `columns` takes."""

    NAME = auto()
    LABEL = auto()  # a part of the name
    RADIO = auto()
    NOTE = auto()
    RULES = auto()
    ANTENNA = auto()
    ANTENNA_TYPE = auto()
    POSITION = auto()
    CHAINS = auto()
    SIGNALS = auto()
    STREAMS = auto()

    FREQUENCY = auto()
    LOWEST_FREQUENCY = auto()
    HIGHEST_FREQUENCY = auto()
    CONDUCTED_POWER = auto()
    TUNE_UP_POWER = auto()
    MEASURED_POWER = auto()
    CHAIN_POWERS = auto()
    EIRP = auto()
    ERP = auto()
    FIELD_STRENGTH = auto()
    EXPOSURE_RATIO = auto()
    MEASURED_FIELDS = auto()
    TUNE_UP_TOLERANCE = auto()
    ANTENNA_GAIN = auto()
    ANTENNA_GAINS = auto()  # of the antennas of an array
    ANTENNAS = auto()  # the gain of one option
    DIRECTIONAL_GAIN = auto()
    ARRAY_GAIN = auto()
    CABLE_LOSS = auto()
    DUTY_CYCLE = auto()
    BANDWIDTH = auto()
    SEPARATION = auto()
    MEASUREMENT_DISTANCE = auto()
    DIAMETER = auto()
    FEED_DIAMETER = auto()
    EFFICIENCY = auto()
    POWER_LIMIT = auto()
    OTHER_KEY = auto()  # any other key of a transmitter, whose cells are handed on as they are

    SHEET_AVERAGE_POWER = auto()
    SHEET_EIRP = auto()
    SHEET_ERP = auto()
    SHEET_DENSITY = auto()
    SHEET_FIELD = auto()
    SHEET_RATIO = auto()
    SHEET_EXCLUSION_VALUE = auto()
    SHEET_LIMIT = auto()
    SHEET_FIELD_LIMIT = auto()
    SHEET_THRESHOLD = auto()
    SHEET_EXCLUSION_LIMIT = auto()

    IGNORE = auto()  # on the user's word
    HARMLESS = auto()  # such as a margin or a date
    SETTING = auto()  # such as a data rate, which tells the rows of one mode apart
    DETAIL = auto()  # such as a module, which may tell radios apart
    UNKNOWN = auto()

    @property
    def is_result(self) -> bool:
        """Says whether the table has worked the column out itself, so that it is checked and not used."""
        return self.startswith("sheet_")


NAMING = (Role.NAME, Role.LABEL, Role.RADIO, Role.ANTENNA, Role.POSITION)
TEXTS = (*NAMING, Role.NOTE, Role.RULES, Role.ANTENNA_TYPE, Role.CHAINS, Role.SIGNALS)
FREQUENCIES = (Role.FREQUENCY, Role.LOWEST_FREQUENCY, Role.HIGHEST_FREQUENCY)
CONDUCTED = (Role.CONDUCTED_POWER, Role.TUNE_UP_POWER, Role.MEASURED_POWER, Role.CHAIN_POWERS)
RADIATED = (Role.EIRP, Role.ERP)
POWERS = (*CONDUCTED, *RADIATED)
SOURCES = (*POWERS, Role.FIELD_STRENGTH, Role.EXPOSURE_RATIO, Role.MEASURED_FIELDS)  # a row needs one of these
GAINS = (Role.ANTENNA_GAIN, Role.ANTENNA_GAINS, Role.ANTENNAS, Role.DIRECTIONAL_GAIN)
POWER_RESULTS = (Role.SHEET_AVERAGE_POWER, Role.SHEET_EIRP, Role.SHEET_ERP)
# Of a row's powers, a conducted one counts, or else the first of these. The others are checked as results.
AS_A_RESULT = {
    Role.EIRP: Role.SHEET_EIRP,
    Role.ERP: Role.SHEET_ERP,
    Role.FIELD_STRENGTH: Role.SHEET_FIELD,
    Role.EXPOSURE_RATIO: Role.SHEET_RATIO,
}
UNUSED = (Role.IGNORE, Role.HARMLESS, Role.SETTING, Role.DETAIL, Role.UNKNOWN)


class Shape(Enum):
    """What the cells of a column hold."""

    TEXT = auto()
    NUMBER = auto()
    COUNT = auto()  # 2x2
    TOLERANCE = auto()  # ±1
    WITH_TOLERANCE = auto()  # 17 ± 1


class Reading(NamedTuple):
    """One way to read a column: its role, and the unit of its bare numbers."""

    role: Role
    unit: str = ""
    other_key: str = ""

    @property
    def key(self) -> str:
        """Gives the name that `columns` has for the role."""
        return self.other_key or (Role.IGNORE if self.role in UNUSED else self.role).value

    @property
    def label(self) -> str:
        return str(VOCABULARY["labels"].get(self.role) or label_of(self.key))


def stated_reading(typed: str) -> Reading:
    """Reads a meaning from `columns`, such as "conducted_power dBm". Raises ValueError."""
    *start, last = typed.split() or [""]
    key, unit = (" ".join(start), last.strip("()[]")) if start and is_unit(last) else (typed, "")
    name = Role.MEASURED_FIELDS if key_of(key) in ("e", "h") else key_of(key)  # the unit tells the two apart
    if name not in meanings():
        guess = closest(key, meanings())
        mend = f"did you mean {guess}?" if guess else 'write a key and a unit, like "conducted_power dBm", or "ignore"'
        raise ValueError(f"{quoted(typed)} is not a key of a transmitter, with or without a unit; {mend}")
    return _reading_of_key(name, unit)


@cache
def meanings() -> list[str]:
    """Lists what `columns` may say that a heading means."""
    roles = (role.value for role in Role if role not in (*UNUSED, Role.OTHER_KEY))
    return [*dict.fromkeys((*_declared_headings().values(), *roles)), Role.IGNORE.value]


@lru_cache(maxsize=4096)
def candidates(heading: Heading, measure: Measure | None = None, shape: Shape | None = None) -> tuple[Reading, ...]:
    """Lists the roles that a heading may have. `measure` and `shape` are those of its cells, if they are known yet."""
    if heading.measure is not Measure.NONE:
        measure = heading.measure
    roles = {role for entry in _ENTRIES if entry.fits(heading, measure, shape) for role in entry.roles}
    if roles:
        return tuple(Reading(role, heading.unit) for role in Role if role in roles)
    if heading.measure is Measure.NONE and measure not in (None, Measure.NONE):
        return candidates(heading, Measure.NONE, shape)  # a mode may be called "2.4 GHz"
    key = _declared_headings().get(heading.words) or _declared_headings().get(heading.words - {"max"})
    return (_reading_of_key(key, heading.unit),) if key else ()


@cache
def roles_in(listed: str) -> tuple[Role, ...]:
    """Gives the roles that the vocabulary lists in a text, which may name one of its lists with $."""
    parts = (roles_in(VOCABULARY["lists"][each[1:]]) if each[0] == "$" else [Role(each)] for each in listed.split())
    return tuple(role for part in parts for role in part)


UNITS = {role: units.split() for roles, units in VOCABULARY["bare_units"].items() for role in roles_in(roles)}


class _Entry:
    """An entry of the vocabulary, whose file says when it fits."""

    def __init__(self, data: dict[str, str]) -> None:
        self.roles = tuple(map(Role, data["roles"].split()))
        self.needs = tuple(map(words_of, data.get("needs", ())))
        self.allows = words_of(f"{data.get('allows', '')} $fillers").union(*self.needs)
        self.allows_any = data.get("allows") == "any"
        self.without = words_of(data.get("without", ""))
        self.measures = [Measure[name.upper()] for name in data.get("units", "none").split()]
        self.shapes = [Shape[name.upper()] for name in data.get("cells", "").split()]

    def fits(self, heading: Heading, measure: Measure | None, shape: Shape | None) -> bool:
        if measure is None and Measure.NONE not in self.measures and (not self.needs or self.allows_any):
            return False  # only a unit would tell, and the cells are not known
        if measure not in (None, *self.measures) or (self.shapes and shape not in (None, *self.shapes)):
            return False
        if self.shapes and shape is None and not self.needs and heading.measure is Measure.NONE:
            return False
        words, may_cite = heading.words, "clause" in self.allows  # a limit may have the number of a clause or a mass
        is_allowed = self.allows_any or all(may_cite and word.isdecimal() for word in words - self.allows)
        return is_allowed and words.isdisjoint(self.without) and all(words & each for each in self.needs)


_ENTRIES = tuple(map(_Entry, VOCABULARY["entries"]))


def _reading_of_key(key: str, unit: str) -> Reading:
    return Reading(Role(key), unit) if key in list(Role) else Reading(Role.OTHER_KEY, unit, key)


@cache
def _declared_headings() -> dict[frozenset[str], str]:
    """Gives the key for each heading that the model declares, so that a new key needs no entry in the vocabulary."""
    plain = (key for key in keys_of(Transmitter).values() if not key.section)
    return {heading_of(heading).words: key.name for key in plain for heading in key.headings}
