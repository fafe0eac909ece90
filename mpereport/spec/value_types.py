"""The types of the model's fields: how each is read from text, shown in the JSON Schema, and stored."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, GetPydanticSchema, PlainValidator, ValidationInfo, WithJsonSchema
from pydantic_core import CoreSchema, core_schema

from mpereport.diagnostics import Code
from mpereport.physics.units import Quantity, comparable, decibels, is_circular, magnitude, quantity
from mpereport.spec import bounds, cellular, notation, scales
from mpereport.spec.keys import StoredIn
from mpereport.spec.notation import StatedPower, is_rule_path
from mpereport.spec.scales import Scale
from mpereport.spec.text import closest, either, key_of, line_of_text, paragraph, quoted

# The units in which a report stores its inputs. The name of a stored field ends in the unit's suffix.


def linear(unit: str, scale: float = 1) -> Callable[[Quantity], float]:
    return lambda value: comparable(magnitude(value, unit) * scale)


def level(unit: str = "", *, is_field: bool = False) -> Callable[[Quantity | StatedPower], float]:
    def in_decibels(value: Quantity | StatedPower) -> float:
        nominal = value.nominal if isinstance(value, StatedPower) else value
        return round(decibels(nominal**2 if is_field else nominal, unit), 9) + 0.0  # adding zero turns -0.0 into 0.0

    return in_decibels


def _as_typed(in_decibels: Callable[[Quantity | StatedPower], float]) -> Callable[[Quantity | StatedPower], object]:
    """Stores a value that the report converts as text with its own unit, so that the step can be printed again."""

    def stored(value: Quantity | StatedPower) -> object:
        if not isinstance(value, StatedPower):
            return f"{in_decibels(value)} dBic" if is_circular(value) else in_decibels(value)
        if value.form == "magnetic":
            return f"{level('µA²/m²', is_field=True)(value.magnetic_field)} dBµA/m"
        return f"{in_decibels(value)} dBm/MHz" if value.form else in_decibels(value)

    return stored


MHZ = StoredIn("MHz", "_mhz", lambda band: band.ends)
DBM = StoredIn("dBm", "_dbm", _as_typed(level("mW")))
DBUV_M = StoredIn("dBµV/m", "_dbuv_m", _as_typed(level("µV²/m²", is_field=True)))
DBI = StoredIn("dBi", "_dbi", _as_typed(level()))
DB = StoredIn("dB", "_db", level())
PERCENT = StoredIn("%", "_percent", linear("", 100))
CM = StoredIn("cm", "_cm", linear("cm"))
V_M = StoredIn("V/m", "_v_m", linear("V/m"))
A_M = StoredIn("A/m", "_a_m", linear("A/m"))
W_KG = StoredIn("W/kg", "_w_kg", linear("W/kg"))
AS_TEXT = StoredIn("", "", str)
AS_NAMED = StoredIn("", "", lambda band: band.name)


FORMAT = 1

T = TypeVar("T")

_TIER_SYNONYMS = dict.fromkeys(("uncontrolled", "public", "general_population"), "general") | {
    "controlled": "occupational"
}
_WITH_A_UNIT = WithJsonSchema({"type": "string"})
_ANY_TEXT = WithJsonSchema({"type": ["string", "number", "boolean"]})  # an editor takes revision 1.10 for a number


def _text(typed: object) -> str:
    if isinstance(typed, str):
        return typed
    if typed is None:
        raise ValueError("is empty; fill it in or remove it")
    raise ValueError("takes one value, not a list or keys; put text that has brackets or a colon in quotes")


def _read_by(parse: Callable[[str], object]) -> PlainValidator:
    remembered = lru_cache(parse)  # the rows of a table repeat their values
    return PlainValidator(lambda typed: remembered(_text(typed)))


def _measure(scale: Scale, unit: str = "") -> PlainValidator:
    return _read_by(lambda typed: quantity(scale.read(typed), unit))


def keyword(meanings: Mapping[str, str], typed: str) -> str:
    for word, meaning in meanings.items():
        if key_of(word) == key_of(typed):
            return meaning
    guess = closest(typed, meanings)
    hint = f'did you mean "{guess}"? Write' if guess else "write"
    raise ValueError(f"{quoted(typed)} is not known; {hint} {either(dict.fromkeys(meanings.values()))}")


def _keywords(**synonyms: str) -> GetPydanticSchema:
    """Reads one of a Literal's words, or a synonym of one."""

    def schema(words: Any, _: object) -> CoreSchema:
        meanings = {word: word for word in get_args(words)} | synonyms
        choices = core_schema.literal_schema(list(meanings))
        return core_schema.no_info_before_validator_function(lambda typed: keyword(meanings, _text(typed)), choices)

    return GetPydanticSchema(schema)


def _whole_number(typed: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,4}", typed.strip()):
        raise ValueError(f"{quoted(typed)} is not a whole number from 1 to 99999; write one")
    return int(typed)


def _rule(typed: object, info: ValidationInfo) -> str:
    """Reads a rule's id or its file's path. The rules are a layer above, so the caller gives the id for each."""
    name, ids = _text(typed), info.context or {}
    if is_rule_path(name):
        return str(ids.get(name, name))  # if the loader could not read the file, it has said why
    try:
        return keyword({rule: rule for rule in ids.values()}, name)
    except ValueError as error:
        raise ValueError(f"{error}; or the path of your own rule file, which ends in .yaml") from None


def _as_list(items: Any, most: int = bounds.LIST_ITEMS) -> Any:
    if isinstance(items, list) and len(items) > most:
        raise ValueError(f"has {len(items):,} items; keep to {most}")
    return items if isinstance(items, list) else [items]


def _joined(typed: object) -> str:
    return ", ".join(line_of_text(_text(each)) for each in _as_list(typed))


def _named_texts(typed: object) -> object:
    if not isinstance(typed, dict):
        raise ValueError("needs names, each with a colon and its text")
    return {line_of_text(name): text for name, text in typed.items()}


def value_or_keys(parse: Callable[[str], object], section: type[BaseModel]) -> PlainValidator:
    """Reads one value, or else the keys of `section`. A plain union would report the faults of both forms."""

    def read(typed: object) -> object:
        return section.model_validate(typed) if isinstance(typed, dict) else parse(_text(typed))

    return PlainValidator(read, json_schema_input_type=str | section)


ListOf = Annotated[tuple[T, ...], BeforeValidator(lambda items: _as_list(items))]  # one item needs no brackets

Line = Annotated[str, _read_by(line_of_text), _ANY_TEXT]
Names = Annotated[str, PlainValidator(_joined), WithJsonSchema({"type": ["string", "number", "array"]})]
Paragraph = Annotated[str, _read_by(paragraph), _ANY_TEXT]
Fields = Annotated[dict[str, Paragraph], BeforeValidator(_named_texts)]
WholeNumber = Annotated[int, _read_by(_whole_number), WithJsonSchema({"type": "integer", "minimum": 1})]
RuleId = Annotated[str, PlainValidator(_rule), WithJsonSchema({"type": "string"})]
WarningCode = Annotated[
    str,
    _read_by(lambda typed: keyword({code.value: code.value for code in Code}, typed)),
    WithJsonSchema({"enum": [code.value for code in Code]}),
]

Frequency = Annotated[notation.Band, _read_by(notation.band), _WITH_A_UNIT, MHZ]
CellularBand = Annotated[cellular.CellularBand, _read_by(cellular.cellular_band), _ANY_TEXT, AS_NAMED]
Combinations = Annotated[
    tuple[Annotated[cellular.Combination, _read_by(cellular.combination), _ANY_TEXT, AS_TEXT], ...],
    BeforeValidator(lambda items: _as_list(items, bounds.COMBINATIONS)),
]
ConductedPower = Annotated[notation.StatedPower, _read_by(notation.conducted_power), _WITH_A_UNIT, DBM]
RadiatedPower = Annotated[notation.StatedPower, _read_by(notation.radiated_power), _WITH_A_UNIT, DBM]
FieldStrength = Annotated[notation.StatedPower, _read_by(notation.field_strength), _WITH_A_UNIT, DBUV_M]
AntennaGain = Annotated[Quantity | Literal["not supplied"], _read_by(notation.antenna_gain), _WITH_A_UNIT, DBI]
Tolerance = Annotated[Quantity, _read_by(notation.tolerance), _WITH_A_UNIT, DB]
DutyCycle = Annotated[Quantity, _read_by(notation.duty_cycle), _WITH_A_UNIT, PERCENT]
Bandwidth = Annotated[
    Quantity, _measure(scales.BANDWIDTH_MHZ, "MHz"), _WITH_A_UNIT, StoredIn("MHz", "_mhz", linear("MHz"))
]
MeasuredPower = Annotated[Quantity, _measure(scales.CONDUCTED_POWER_MW, "mW"), _WITH_A_UNIT, DBM]
Gain = Annotated[Quantity, _measure(scales.GAIN), _WITH_A_UNIT, DBI]
Loss = Annotated[Quantity, _measure(scales.CABLE_LOSS), _WITH_A_UNIT, DB]
ArrayGain = Annotated[Quantity, _measure(scales.ARRAY_GAIN), _WITH_A_UNIT, DB]
ExposureRatio = Annotated[Quantity, _measure(scales.EXPOSURE_RATIO), _WITH_A_UNIT, PERCENT]
PowerLimit = Annotated[notation.PowerLimit, _read_by(notation.power_limit), _WITH_A_UNIT, AS_TEXT]
SeparationOrMinimum = Annotated[
    Quantity | Literal["minimum"], _read_by(notation.separation_or_minimum), _WITH_A_UNIT, CM
]
Separation = Annotated[Quantity, _measure(scales.SEPARATION_CM, "cm"), _WITH_A_UNIT, CM]
MeasurementDistance = Annotated[Quantity, _measure(scales.MEASUREMENT_DISTANCE_CM, "cm"), _WITH_A_UNIT, CM]
Diameter = Annotated[Quantity, _measure(scales.DIAMETER_CM, "cm"), _WITH_A_UNIT, CM]
Efficiency = Annotated[Quantity, _measure(scales.EFFICIENCY), _ANY_TEXT, PERCENT]
ElectricField = Annotated[Quantity, _measure(scales.ELECTRIC_FIELD_V_M, "V/m"), _WITH_A_UNIT, V_M]
MagneticField = Annotated[Quantity, _measure(scales.MAGNETIC_FIELD_A_M, "A/m"), _WITH_A_UNIT, A_M]
Sar = Annotated[Quantity, _measure(scales.SAR_W_KG, "W/kg"), _WITH_A_UNIT, W_KG]

_TIERS = _keywords(**_TIER_SYNONYMS)
Tier = Annotated[Literal["general", "occupational"], _TIERS]
Exposure = Annotated[Literal["general", "occupational", "both"], _TIERS]
BodyPart = Annotated[Literal["body", "extremity", "implant"], _keywords(head="body", trunk="body")]
Category = Annotated[Literal["mobile", "portable", "fixed"], _keywords()]
Reflection = Annotated[Literal["none", "ground", "full"], _keywords()]
Signals = Annotated[Literal["correlated", "uncorrelated", "cdd", "beamforming"], _keywords()]
Link = Annotated[cellular.Link, _keywords(ul="uplink", dl="downlink")]
Paper = Annotated[Literal["letter", "a4"], _keywords()]
Style = Annotated[Literal["full", "compact"], _keywords()]
ReportPart = Annotated[Literal["derivation", "worked_example", "figure", "manual_statement"], _keywords()]
