"""Cellular bands and their combinations by name, with the frequencies of each link (3GPP TS 36.104 and 38.104)."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from mpereport.spec.notation import Band, are_in_one_band
from mpereport.spec.text import line_of_text, quoted

Link = Literal["uplink", "downlink"]
LINKS: tuple[Link, ...] = ("uplink", "downlink")

# An NR or WCDMA band has the edges of the LTE band with its number.
_UPLINKS_MHZ = {
    1: (1920, 1980), 2: (1850, 1910), 3: (1710, 1785), 4: (1710, 1755), 5: (824, 849), 7: (2500, 2570),
    8: (880, 915), 12: (699, 716), 13: (777, 787), 14: (788, 798), 17: (704, 716), 18: (815, 830),
    19: (830, 845), 20: (832, 862), 24: (1626.5, 1660.5), 25: (1850, 1915), 26: (814, 849), 28: (703, 748),
    30: (2305, 2315), 31: (452.5, 457.5), 34: (2010, 2025), 38: (2570, 2620), 39: (1880, 1920), 40: (2300, 2400),
    41: (2496, 2690), 42: (3400, 3600), 43: (3600, 3800), 48: (3550, 3700), 53: (2483.5, 2495), 54: (1670, 1675),
    66: (1710, 1780), 70: (1695, 1710), 71: (663, 698), 77: (3300, 4200), 78: (3300, 3800), 79: (4400, 5000),
    85: (698, 716), 103: (787, 788), 106: (896, 901),
    257: (26500, 29500), 258: (24250, 27500), 260: (37000, 40000), 261: (27500, 28350),
}  # fmt: skip
# Any other band uses one range both ways.
_DOWNLINKS_MHZ = {
    1: (2110, 2170), 2: (1930, 1990), 3: (1805, 1880), 4: (2110, 2155), 5: (869, 894), 7: (2620, 2690),
    8: (925, 960), 12: (729, 746), 13: (746, 756), 14: (758, 768), 17: (734, 746), 18: (860, 875),
    19: (875, 890), 20: (791, 821), 24: (1525, 1559), 25: (1930, 1995), 26: (859, 894), 28: (758, 803),
    30: (2350, 2360), 31: (462.5, 467.5), 66: (2110, 2200), 70: (1995, 2020), 71: (617, 652), 85: (728, 746),
    103: (757, 758), 106: (935, 940),
}  # fmt: skip
_UNCONFIRMED_DOWNLINKS = (70, 85, 103, 106)  # the other figures were seen in quotations of the standards
_LINK_WORDS: dict[Link, str] = {"uplink": r"up[ -]?links?|u/?l|上行", "downlink": r"down[ -]?links?|d/?l|下行"}
_BOTH_LINKS = re.compile(r"(?<![a-z])(?:up ?-?(?:[/+&,]|and|or) ?down|down ?-?(?:[/+&,]|and|or) ?up)")
# In "DL CA" or "DL 256QAM", the downlink may be what a handset receives.
_OF_A_RECEIVER = re.compile(
    r"(?i)(?:down[ -]?link|d/?l)[ _-]?(?=(?:ca|dc)(?![a-z])|carrier ag|mimo|\d+ ?(?:c[ac]|qam|x\d))"
)
_GSM_BANDS = {"850": 5, "900": 8, "1800": 3, "1900": 2}
_ROMAN_NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vii": 7, "viii": 8, "xix": 19}

_START = r"(?<![a-z0-9])"
_GSM = r"(?:e-?)?(?:gsm|gprs|edge|dcs|pcs)"
_NUMBERED = r"(?:lte(?:-?m)?|e-?utra|nb.?iot|emtc|cat.?(?:m|nb)[12]|w-?cdma|umts|hs[du]?pa|nr)"
# A number before a unit is a bandwidth or a frequency, and one before "/25" is the first of several bands.
_END = r"(?![a-z0-9]|[.,][0-9]| ?(?:[kmg]hz|rb|qam|tx|slots?|ts)\b)"
_MORE = re.compile(r" ?(?:[/+&,~-]|and|or) ?(?:band|b|n)? ?(?:[0-9]+|[ivx]+)" + _END)
_TECHNOLOGY = re.compile(rf"{_START}(?:{_GSM}|{_NUMBERED}|5g(?= ?n(?![24]0)))(?:(?![a-z])|(?=(?:band|b|n) ?[0-9]))")
_NR = re.compile(rf"{_START}(?:nr(?![a-z])|5g(?![a-z])|n ?-?[0-9])|nrn?[0-9]")
_BEFORE_LTE = re.compile(rf"{_START}(?:{_GSM}|w-?cdma|umts|hs[du]?pa)")
_ONLY_NR = (77, 78, 79, 257, 258, 260, 261)
_FREQUENCY = re.compile(r"(?<![a-z\d.,])(\d+(?:\.\d+)?)(?=(?: ?[-–~] ?[\d.]+)? ?([mg])hz)")
_BANDWIDTHS_MHZ = (*range(15, 101, 5), 160, 320)
_WLAN = re.compile(r"wlan|wi.?fi|802\.?11|u.?nii")
_MENTION = re.compile(
    rf"{_START}(?:{_GSM} ?(?:band ?)?(?P<gsm>850|900|1800|1900)"
    rf"|(?:{_NUMBERED} ?(?:[ft]dd ?)?(?:band|b|n)?|[ft]dd|band|b|n) ?-?(?P<number>[0-9]{{1,3}})"
    rf"|(?:{_NUMBERED}|fdd|band) (?P<roman>[ivx]+)){_END}"
)


@dataclass(frozen=True)
class CellularBand:
    """A band by its 3GPP number. `name` is the band as it was typed."""

    name: str
    number: int

    @property
    def uplink(self) -> Band:
        return Band(*_UPLINKS_MHZ[self.number])

    @property
    def downlink(self) -> Band:
        return Band(*_DOWNLINKS_MHZ.get(self.number, _UPLINKS_MHZ[self.number]))

    @property
    def is_downlink_confirmed(self) -> bool:
        return self.number not in _UNCONFIRMED_DOWNLINKS

    def frequencies(self, link: Link) -> Band:
        return self.downlink if link == "downlink" else self.uplink


class Carrier(NamedTuple):
    """One band of LTE or of NR."""

    is_nr: bool
    number: int

    def __str__(self) -> str:
        return f"n{self.number}" if self.is_nr else f"LTE {self.number}"


def band_at(name: str, frequency: Band | None) -> CellularBand | None:
    """Finds the band in a name such as "B2" or "n71", which tells no technology, if the frequency bears it out."""
    number = _band_number(_plain(name))
    band = None if number is None else CellularBand(name, number)
    return band if band and frequency and band.uplink.overlaps(frequency) else None


def may_be_of(carrier: Carrier, name: str, frequency: Band | None) -> bool:
    """Says whether a row whose name is not one band, such as "LTE Band 2/25", may transmit on a carrier."""
    words = _plain(name)
    is_of_its_kind = bool(_NR.search(words)) if carrier.is_nr else "lte" in words
    uplink = _UPLINKS_MHZ.get(carrier.number)
    return is_of_its_kind and bool(uplink and frequency and frequency.overlaps(Band(*uplink)))


def carrier_of(band: CellularBand, name: str) -> Carrier | None:
    """Tells which band of a combination a row is. The band's own words come before the row's name, and LTE is last."""
    for words in map(_plain, (band.name, name)):
        if _BEFORE_LTE.search(words):
            return None
        if "lte" in words or _NR.search(words):
            return Carrier("lte" not in words or band.number in _ONLY_NR, band.number)
    return Carrier(band.number in _ONLY_NR, band.number)


def cellular_band(typed: str) -> CellularBand:
    """Reads the key `band`. Raises ValueError unless the text names exactly one band that is known."""
    name = line_of_text(typed)
    number = _band_number(_plain(name))
    if number is None:
        mend = 'write one like "LTE 66", "n77", "WCDMA IV" or "GSM 850", or give a name and a frequency'
        raise ValueError(f"{quoted(typed)} is not one cellular band that is known; {mend}")
    return CellularBand(name, number)


@lru_cache(maxsize=4096)
def band_in_name(name: str) -> CellularBand | None:
    """Finds the band in a name such as "LTE-M Band 12". Without a cellular technology, "Band 4" could be anything."""
    words = _plain(name)
    number = _band_number(words) if _TECHNOLOGY.search(words) else None
    return None if number is None else CellularBand(name, number)


@lru_cache(maxsize=4096)
def links_in_name(name: str, *, may_receive: bool = False) -> tuple[Link, ...]:
    """Finds the links that a name mentions: none, one as in "Band 13 DL", or both."""
    words = _plain(_OF_A_RECEIVER.sub(" ", name) if may_receive else name)
    if _BOTH_LINKS.search(words):
        return LINKS
    return tuple(link for link in LINKS if re.search(rf"(?<![a-z])(?:{_LINK_WORDS[link]})(?![a-z])", words))


def frequencies_in_name(name: str, link: Link, used: Band) -> list[Band]:
    """Finds all bands and frequencies in a name, less a round one such as "2.4 GHz" that only names the band `used`."""
    words = re.sub(r"(?:band|b|n|lte) ?\d+(?:[/+&,] ?\d+)+", lambda each: re.sub("[/+&,]", " b", each[0]), _plain(name))
    is_wlan = _WLAN.search(words) or (used.low_mhz > 5000 and not _TECHNOLOGY.search(words))  # it has bands 1 to 8 too
    mentions = () if is_wlan else _MENTION.finditer(words)
    found = [CellularBand(name, each).frequencies(link) for each in map(_number_of, mentions) if each in _UPLINKS_MHZ]
    for number, prefix in _FREQUENCY.findall(words):
        mhz = float(number) * (1000 if prefix == "g" else 1)
        if mhz > 13 and mhz not in _BANDWIDTHS_MHZ and (mhz % 50 or not are_in_one_band(Band(mhz, mhz), used)):
            found.append(Band(mhz, mhz))
    return found


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())


def _band_number(words: str) -> int | None:
    mentions = list(_MENTION.finditer(words))
    if _WLAN.search(words) or any(_MORE.match(words, each.end()) for each in mentions):
        return None
    numbers = {_number_of(each) for each in mentions}
    number = numbers.pop() if len(numbers) == 1 else None
    return number if number in _UPLINKS_MHZ else None


def _number_of(mention: re.Match[str]) -> int | None:
    if mention["gsm"]:
        return _GSM_BANDS[mention["gsm"]]
    if mention["roman"]:
        return _ROMAN_NUMERALS.get(mention["roman"])
    return int(mention["number"])


# The key `combinations`: bands that one radio transmits at once, named as 3GPP TS 38.101-3 names them.

_CLASS = r"(?:[a-z]{1,2}|\([0-9a-z-]+\))?"  # a bandwidth class, or several carriers as in n77(2A)
_BAND = rf"(\(n\)|n|b)?([0-9]{{1,3}})({_CLASS})"
_COMBINATION = re.compile(rf"(?:(?:ca|dc|en-?dc|nr-?dc)[_ -] ?)?(?P<bands>{_BAND}(?: ?[-_+] ?{_BAND})*)")
_IN_A_TEXT = re.compile(rf"(?i){_START}(?:ca|dc)[_ -]{_BAND}(?:[-_+]{_BAND})*(?![a-z0-9])")


@dataclass(frozen=True)
class Combination:
    """A band with carriers that are not adjacent stands once for each of them, as in CA_2A-2A."""

    name: str
    carriers: tuple[Carrier, ...]

    def __str__(self) -> str:
        return self.name


def combination(typed: str) -> Combination:
    name = line_of_text(typed)
    found = _COMBINATION.fullmatch(re.sub("[‐‑–—−]", "-", name.lower()))
    carriers = []
    for prefix, number, classes in re.findall(_BAND, found["bands"]) if found else ():
        count = sum(int(each or 1) for each in re.findall("([1-9]?)[a-z]", classes)) if "(" in classes else 1
        kinds = (False, True) if prefix == "(n)" else (prefix == "n",)  # DC_(n)71AA is band 71 of both
        carriers += [Carrier(is_nr, int(number)) for is_nr in kinds] * count
    if not carriers:
        raise ValueError(f'{quoted(typed)} is not a combination of bands; write one like "DC_2A_n71A" or "CA_2A-12A"')
    return Combination(name, tuple(carriers))


def combinations_in(text: str) -> list[Combination]:
    return [combination(found[0]) for found in _IN_A_TEXT.finditer(text[:1000])]
