"""The device spec. Each key is declared here, and only here."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, InstanceOf, WithJsonSchema

from mpereport.physics.units import Quantity, quantity
from mpereport.spec import value_types
from mpereport.spec.cellular import Carrier, CellularBand, Link, band_at, band_in_name, carrier_of, links_in_name
from mpereport.spec.keys import REQUIRED, Section, key
from mpereport.spec.notation import CONDUCTED_POWERS, POWER_KEYS, Band, StatedPower, separation_or_minimum
from mpereport.spec.value_types import CM, FORMAT, Line, ListOf, Paragraph

DEFAULT_RULE = "fcc-mpe"

_UNITY = quantity(1)
_COLUMNS = {"Pwr": "conducted_power dBm", "Old gain": "ignore"}


@dataclass(frozen=True)
class Logo:
    media_type: str
    content: bytes


@dataclass(frozen=True)
class WordTemplate:
    """A lab's own form, as it was read. It is opened only when a Word document is built."""

    path: Path
    content: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.path.name


_WordTemplate = Annotated[InstanceOf[WordTemplate], WithJsonSchema({"type": "string"})]
_WORD_TEMPLATE = "The lab's own Word form, relative to the file that names it."


class Signature(Section):
    """A line to sign on."""

    role: Line | None = key("Who signs.", "Prepared by")
    name: Line | None = key("The name printed under the line.")


class Lab(Section):
    """The test lab. The loader moves its signatures, style, fields and Word template into the report."""

    name: Line | None = key("The lab's name.", "Example Test Lab")
    address: Paragraph | None = key("The lab's address.", "1 Example Road")
    logo: Annotated[InstanceOf[Logo], WithJsonSchema({"type": "string"})] | None = key(
        "A PNG, JPEG or SVG file, relative to the file that names it.", "logo.png"
    )
    footer: Line | None = key("A line at the foot of each page.", "Reproduce in full only.")
    columns: dict[str, Line] | None = key("What the headings of the lab's tables mean.", _COLUMNS, is_stored=False)
    encoding: Line | None = key("The encoding of the lab's CSV tables.", "gbk", is_stored=False)
    signatures: ListOf[Signature] | None = key("For a report that has none of its own.", [{"role": "Prepared by"}])
    style: value_types.Style | None = key("For a report that has none of its own.")
    fields: value_types.Fields | None = key("Those that the lab's reports share.", {"accreditation": "0000.01"})
    word_template: _WordTemplate | None = key(_WORD_TEMPLATE, "form.docx", is_stored=False)


class Revision(Section):
    """A row of the revision history."""

    revision: Line | None = key("The revision.", "B")
    date: Line | None = key("Its date, printed as typed.", "21 December 2026")
    change: Paragraph | None = key("What changed.", "Antenna changed")


class ReportDetails(Section):
    """What the report says about itself."""

    number: Line | None = key("The report number.", "26-0412-01")
    revision: Line | None = key("The revision.", "B")
    date: Line | None = key("Printed as typed. Today's date is never filled in.", "21 December 2026")
    section: Line | None = key("Its place in a longer report. Subsections number from it.", "Appendix C", 13)
    title: Line | None = key("The title.", "Maximum Permissible Exposure")
    purpose: Paragraph | None = key("Why the report is filed.", "Class II permissive change for a new antenna.")
    first_page: value_types.WholeNumber | None = key("The first page's number in a longer report.", 142)
    paper: value_types.Paper = key("The paper size; letter by default.", default="letter")
    lab: Lab | None = key("The lab's details, or the path of a YAML file that holds them.", "lab.yaml")
    omit: ListOf[value_types.ReportPart] | None = key("The parts to leave out.", ["derivation", "figure"])
    signatures: ListOf[Signature] = key("Lines to sign on.", [{"role": "Prepared by"}], default=())
    history: ListOf[Revision] = key("The revision history.", default=())
    notes: ListOf[Paragraph] = key("Notes at the end.", ["Tune-up power declared by the maker."], default=())
    style: value_types.Style | None = key("The compact style says each fact once; full by default.")
    fields: value_types.Fields | None = key("Names and texts for the lab's Word template.", {"project": "P-0412"})
    word_template: _WordTemplate | None = key(_WORD_TEMPLATE, "form.docx", is_stored=False)


class Module(Section):
    """A certified radio module in a host."""

    name: Line | None = key("The module's name or model.", "Example LTE module")
    fcc_id: Line | None = key("Its FCC ID.", "XXX-LM2")
    ic_id: Line | None = key("Its ISED certification number.", "0000-LM2")
    report: Line | None = key("The report that its powers come from.", "R-77")


class Device(Section):
    """The device's identity."""

    name: Line | None = key("The product's name.", "Gateway")
    model: value_types.Names | None = key("The model number, or a list of them.", "GW-200")
    applicant: Line | None = key("Who files.", "Example Radio Ltd")
    fcc_id: Line | None = key("The FCC ID.", "XXX-GW200")
    ic_id: Line | None = key("The ISED certification number.", "0000-GW200")
    pmn: Line | None = key("The product marketing name, for ISED.", "Gateway 200")
    hvin: Line | None = key("The hardware version identification number, for ISED.", "GW-200-B")
    hmn: Line | None = key("The host marketing name, for ISED.", "Host One")
    fvin: Line | None = key("The firmware version identification number, for ISED.", "2.10")
    modules: ListOf[Module] | None = key("The certified modules that it contains.", [{"fcc_id": "XXX-LM2"}])
    category: value_types.Category | None = key("By default portable under 20 cm, else mobile.")


class Mimo(Section):
    """Several antennas that one transmitter feeds. Its conducted power is the total of all chains."""

    antenna_gains: ListOf[value_types.Gain] = key(
        "Each antenna's gain.", ["3 dBi", "4 dBi"], default=(), stored_as="mimo_gains"
    )
    signals: value_types.Signals = key(
        "Correlated by default, which gives the higher gain.", default="correlated", stored_as="mimo_signals"
    )
    streams: value_types.WholeNumber | None = key(
        "The least number of spatial streams with beamforming; 1 by default.", 2, stored_as="mimo_streams"
    )


class Antenna(Section):
    """One of the antennas that a transmitter may be used with."""

    name: Line = key("The antenna's name or model.", "Dipole", default=REQUIRED)
    type: Line | None = key("The type of the antenna.", "Omnidirectional dipole")
    gain: value_types.AntennaGain = key("Its gain.", "5 dBi", default=REQUIRED)
    cable_loss: value_types.Loss | None = key("The loss of its cable, in place of the row's.", "1 dB")


class Gain(Section):
    """An antenna's gain at some frequencies."""

    frequency: value_types.Frequency | None = key("One frequency or a range.", "2400-2500 MHz")
    band: value_types.CellularBand | None = key("In place of a frequency: a cellular band.", "LTE 66")
    antenna_gain: value_types.Gain = key("The peak gain.", "3 dBi", default=REQUIRED)
    antenna: Line | None = key("The antenna's name. Several antennas are options.", "Dipole")


class Aperture(Section):
    """A dish, or another circular aperture antenna."""

    diameter: value_types.Diameter = key("The diameter of the reflector.", "1.2 m", default=REQUIRED)
    efficiency: value_types.Efficiency | None = key("By default it is calculated from the gain.", "65 %")
    feed_diameter: value_types.Diameter | None = key("The diameter of the feed or of the subreflector.", "7 cm")


class MeasuredField(Section):
    """The fields that were measured at one position."""

    position: Line | None = key("Where the probe was.", "Top")
    e: value_types.ElectricField | None = key("The electric field.", "2.1 V/m")
    h: value_types.MagneticField | None = key("The magnetic field, or the flux density.", "0.45 A/m", "0.57 µT")


class ImpliedRadio(str):
    """The name of a radio that the user did not state."""


class Transmitter(Section):
    """One row: a mode, band or channel. State its power in exactly one way, such as conducted_power or eirp."""

    name: Line | None = key("The row's label; by default its frequency.", "WLAN 2.4 GHz", headings=("transmitter",))
    radio: Line | None = key("The rows of one radio never transmit at the same time. By default the name.", "wlan")
    band: value_types.CellularBand | None = key("A cellular band. It gives the frequency and a name.", "LTE 66", "n77")
    link: value_types.Link | None = key("The link of the cellular band that is transmitted; uplink by default.")
    frequency: value_types.Frequency | None = key(
        "One frequency or a range.", "915 MHz", "2412-2462 MHz", headings=("freq",)
    )
    conducted_power: value_types.ConductedPower | None = key(
        "Power at the antenna port.", "18 dBm", "18 ± 1.5 dBm", "1 W", headings=("output power",)
    )
    tune_up_power: value_types.ConductedPower | None = key(
        "The highest power at the antenna port, with the tune-up tolerance in it.", "19.5 dBm"
    )
    chain_powers: ListOf[value_types.MeasuredPower] | None = key(
        "The conducted power of each chain. They are added.", ["17 dBm", "17.5 dBm"]
    )
    eirp: value_types.RadiatedPower | None = key("Radiated power, against an isotropic antenna.", "14 dBm")
    erp: value_types.RadiatedPower | None = key("Radiated power, against a dipole.", "32.4 dBm")
    bandwidth: value_types.Bandwidth | None = key("For a power per MHz; by default the width of the range.", "500 MHz")
    field_strength: value_types.FieldStrength | None = key("Needs measurement_distance.", "94 dBµV/m", "20 dBµA/m")
    measurement_distance: value_types.MeasurementDistance | None = key("Where field_strength was measured.", "3 m")
    exposure_ratio: value_types.ExposureRatio | None = key(
        "In place of a power: a fraction of the limit that was evaluated elsewhere, or is kept for a host.", "20 %"
    )
    measured_fields: ListOf[MeasuredField] | None = key(
        "In place of a power: the fields that were measured at the separation, or the path of a table of them.",
        [{"position": "Top", "e": "2.1 V/m", "h": "0.45 A/m"}],
    )
    tune_up_tolerance: value_types.Tolerance = key(
        "Added to the power.", "1.5 dB", "+1/-2 dB", "20 %", default=_UNITY, headings=("tolerance",)
    )
    measured_power: value_types.MeasuredPower | None = key("Used if it is above the tune-up maximum.", "18.2 dBm")
    antenna_gain: value_types.AntennaGain | None = key(
        "The peak gain, which a conducted power needs.", "3 dBi", "not supplied", headings=("gain",)
    )
    granted_gain: value_types.Gain | None = key("The highest gain that the module's grant allows.", "4.5 dBi")
    antenna: Line | None = key("The antenna's name or model.", "Dipole", headings=("antenna name", "antenna model"))
    antenna_type: Line | None = key("The type of the antenna.", "PCB antenna")
    antennas: ListOf[Antenna] | None = key(
        "In place of antenna_gain: options, each of which is assessed.",
        [{"name": "Dipole", "gain": "5 dBi"}, {"name": "Chip", "gain": "1 dBi"}],
        is_stored=False,
    )
    array_gain: value_types.ArrayGain | None = key("A beamforming gain that is added to antenna_gain.", "6 dB")
    mimo: Mimo | None = key("In place of antenna_gain.", {"antenna_gains": ["3 dBi", "4 dBi"]}, stored_as="")
    aperture: Aperture | None = key("Makes the report a study of a dish's near field.", {"diameter": "1.2 m"})
    cable_loss: value_types.Loss = key(
        "Between the port and the antenna.", "0.5 dB", default=_UNITY, headings=("loss", "feeder loss", "line loss")
    )
    duty_cycle: value_types.DutyCycle = key(
        "Only one that is inherent in the source.", "25 %", "1/8", default=_UNITY, headings=("duty", "duty factor")
    )
    separation: value_types.Separation | None = key("Overrides the top-level separation.", "5 mm")
    measured_sar: value_types.Sar | None = key("The evaluated term of an FCC exemption.", "0.8 W/kg", headings=("sar",))
    power_limit: value_types.PowerLimit | None = key("A service rule's limit.", "2 W EIRP", "3 W ERP")
    rules: ListOf[value_types.RuleId] | None = key("Those of the spec's rules that apply; by default all.", ["fcc-mpe"])
    configuration: ListOf[Line] | None = key("The configurations that have this row; by default all.", "GW-200")
    note: Paragraph | None = key("Printed under the table.", "Measured at the port.", headings=("remark", "comment"))

    @property
    def label(self) -> str:
        return self.stated_name or str(self.frequency)

    @property
    def stated_name(self) -> str | None:
        return self.name or (self.band.name if self.band else None)

    @property
    def has_own_radio(self) -> bool:
        return bool(self.radio) and not isinstance(self.radio, ImpliedRadio)

    @property
    def radio_label(self) -> str:
        return self.radio or self.label

    @property
    def cellular_band(self) -> CellularBand | None:
        return self.band or band_in_name(self.name or "")

    @property
    def carrier(self) -> Carrier | None:
        band = self.cellular_band or band_at(self.name or "", self.frequency)
        return carrier_of(band, self.name or "") if band else None

    @property
    def named_links(self) -> tuple[Link, ...]:
        band, stated = self.cellular_band, self.frequency
        may_receive = not (band and stated and not band.uplink.overlaps(stated))
        return links_in_name(f"{self.name or ''}; {self.band.name if self.band else ''}", may_receive=may_receive)

    @property
    def links(self) -> tuple[Link, ...]:
        """Gives the link that is stated or named. The loader allows both only where that needs no guess."""
        return (self.link,) if self.link else self.named_links or ("uplink",)

    @property
    def is_downlink(self) -> bool:
        return self.links == ("downlink",)

    @property
    def frequencies(self) -> Band | None:
        """Gives the stated frequency, or else those of the row's link in its cellular band."""
        if self.frequency or not self.cellular_band:
            return self.frequency
        return self.cellular_band.frequencies(self.links[0])

    @property
    def gains(self) -> list[Quantity | str | None]:
        """Lists the row's own gain, and the gain of each of its antenna options."""
        return [self.antenna_gain, *(option.gain for option in self.antennas or ())]

    @property
    def lacks_an_antenna(self) -> bool:
        """Tells whether any gain is "not supplied"."""
        return any(isinstance(gain, str) for gain in self.gains)

    @property
    def tolerance_in_power(self) -> Quantity | None:
        """Gives the tolerance of a power that is typed like "18 ± 1.5 dBm"."""
        return self.stated_power.tolerance if self.stated_power else None

    @property
    def stated_power(self) -> StatedPower | None:
        power = getattr(self, self.power_key) if self.power_key else None
        return power if isinstance(power, StatedPower) else None

    @property
    def is_per_megahertz(self) -> bool:
        return self.stated_power is not None and self.stated_power.form == "per_mhz"

    def is_under(self, rule_id: str) -> bool:
        return self.rules is None or rule_id in self.rules

    def is_in(self, configuration: str | None) -> bool:
        """None stands for the whole device."""
        return configuration is None or self.configuration is None or configuration in self.configuration

    @property
    def is_conducted(self) -> bool:
        return self.power_key in CONDUCTED_POWERS

    @property
    def power_key(self) -> str | None:
        """Names the key that states the power. The loader sees to it that there is at most one."""
        return next((name for name in POWER_KEYS if getattr(self, name)), None)


class Default(Transmitter):
    """Values for the rows that lack them."""

    rows: ListOf[Line] | None = key("The names of the rows to serve, where * is any text. By default all.", "LTE*")


class Separations(Section):
    """The separation for each exposure category."""

    general: value_types.SeparationOrMinimum = key("For the general population.", "180 cm", default=REQUIRED)
    occupational: value_types.SeparationOrMinimum = key("For the operator.", "80 cm", default=REQUIRED)


_Separation = Annotated[
    Quantity | Literal["minimum"] | Separations, value_types.value_or_keys(separation_or_minimum, Separations), CM
]


class Configuration(Section):
    """A model of a family, or a way in which the device is used."""

    name: Line = key("The name that rows refer to, and that the report prints.", "On the wrist", default=REQUIRED)
    separation: _Separation | None = key("In place of the top-level separation.", "5 mm", "minimum")
    body_part: value_types.BodyPart | None = key("In place of the top-level part of the body.")


def _groups(typed: object) -> object:
    """Turns each form of `simultaneous` into a list of groups; `all` is one group with no member named."""
    if isinstance(typed, str):
        return [[]] if value_types.keyword({"none": "none", "all": "all"}, typed) == "all" else []
    if isinstance(typed, list) and all(isinstance(item, str) for item in typed):
        return [typed]
    if isinstance(typed, list) and not all(item and isinstance(item, list) for item in typed):
        raise ValueError("has an item that is not a group; make each a list of one or more radios")
    return typed


class DeviceSpec(Section):
    """A device, and the rules to assess it by."""

    format: value_types.WholeNumber = key("The version of this format.", FORMAT, default=FORMAT, is_stored=False)
    report: ReportDetails = key("The report's details.", default=ReportDetails.model_construct)
    device: Device = key("Which device this is.", default=Device.model_construct)
    separation: _Separation | None = key(
        "From the antenna to people; here or on each transmitter. With minimum, the report finds it.",
        "20 cm",
        "minimum",
        {"general": "180 cm", "occupational": "80 cm"},
    )
    exposure: value_types.Exposure = key("The exposure category, or both; general by default.", default="general")
    rules: ListOf[value_types.RuleId] = key(
        "Ids of rules, or paths of your own rule files; fcc-mpe by default.", default=(DEFAULT_RULE,), is_stored=False
    )
    reflection: value_types.Reflection = key("ground: power density × 2.56. full: × 4.", default="none")
    body_part: value_types.BodyPart = key("For exemptions; body (head or trunk) by default.", default="body")
    antenna_spacing: value_types.Separation | None = key("The least distance between two antennas.", "2 cm")
    not_applicable: Paragraph | None = key("A reason, in place of transmitters.", "No antenna is included.")
    configurations: ListOf[Configuration] | None = key(
        "The models of a family, or the ways of use. Rows of different configurations are never added.",
        [{"name": "On the wrist", "separation": "5 mm", "body_part": "extremity"}],
    )
    defaults: ListOf[Default] = key(
        "Values for the rows that lack them.",
        {"antenna_gain": "2 dBi"},
        [{"rows": "LTE*", "radio": "cellular"}],
        default=(),
        is_stored=False,
    )
    transmitters: tuple[Transmitter, ...] = key(
        "The rows, and the paths of tables in CSV, Excel, Word or PDF files.", default=()
    )
    gains: ListOf[Gain] | None = key(
        "Gains by frequency, or the path of a table of them, for the rows that have no gain.",
        [{"frequency": "2400-2500 MHz", "antenna_gain": "3 dBi"}],
    )
    columns: dict[str, Line] | None = key(
        "What the table's headings mean: a key with an optional unit, or ignore.", _COLUMNS, is_stored=False
    )
    encoding: Line | None = key("The encoding of a CSV table that is not in UTF-8.", "gbk", "cp1251", is_stored=False)
    simultaneous: Annotated[ListOf[ListOf[Line]], BeforeValidator(_groups)] | None = key(
        "none, all, or groups of radios that transmit at once. A group of one transmits alone.",
        "none",
        "all",
        [["wlan", "cellular"]],
    )
    combinations: value_types.Combinations | None = key(
        "Cellular bands that one radio transmits at once, or the path of a text file or a table that lists them.",
        ["DC_2A_n71A", "CA_2A-12A"],
    )
    simultaneous_note: Paragraph | None = key(
        "Your own sentence on why radios are not added.", "The two earbuds are worn in different ears."
    )
    accept: ListOf[value_types.WarningCode] = key(
        "Warnings that you have looked into. They are still shown, and --strict lets them through.",
        ["near-field"],
        default=(),
        is_stored=False,
    )

    @property
    def tiers(self) -> tuple[value_types.Tier, ...]:
        return ("general", "occupational") if self.exposure == "both" else (self.exposure,)

    @property
    def are_all_simultaneous(self) -> bool:
        """Tells whether `simultaneous` is `all`, which is one group with no member named."""
        return self.simultaneous == ((),)

    def by_configuration(self) -> "dict[str | None, DeviceSpec]":
        """Gives the spec with the conditions of each configuration, and still with all rows. With none, it has None."""
        specs: dict[str | None, DeviceSpec] = {}
        for each in self.configurations or ():
            own = {key: value for key, value in each if key != "name" and value is not None}
            specs[each.name] = self.model_copy(update=own | {"configurations": (each,)})
        return specs or {None: self}

    def separation_for(self, tier: value_types.Tier) -> Quantity | Literal["minimum"] | None:
        """Gives the separation of the rows that have none of their own."""
        if isinstance(self.separation, Separations):
            return self.separation.general if tier == "general" else self.separation.occupational
        return self.separation
