"""Simultaneous transmission: the highest ratio of each radio is added (OET Bulletin 65). Densities are never added."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from mpereport.physics.expression import Symbol, sqrt, total
from mpereport.physics.far_field import COMPLIANCE_DISTANCE, MAXIMUM_GAIN
from mpereport.physics.formula import Formula, Working
from mpereport.physics.units import comparable, quantity
from mpereport.rules.findings import Finding
from mpereport.rules.scenario import RadioGroup
from mpereport.rules.source import RowId
from mpereport.rules.verdict import Verdict, is_under, is_within

TOTAL_RATIO = Symbol("R_sum", "", "sum of the ratios")

_CLOSEST_CM = 1e-6
_HALVINGS = 60  # more than a float has digits for


@dataclass(frozen=True, eq=False)
class Group:
    """`terms` has the row that counts for each radio, and `working` the sum of those that have a ratio.

    `unassessed` are the rows that need an evaluation. `allowances` gives the fraction of the limit that is left for
    each row without an antenna. Where a radio's rows have `mixed_separations`, another of them may be its worst at
    another distance.
    """

    id: int
    terms: tuple[Finding, ...]
    verdict: Verdict
    working: Working
    unassessed: tuple[Finding, ...] = ()
    allowances: Mapping[RowId, float] = field(default_factory=dict)
    mixed_separations: bool = False
    basis: Literal["ratios", "total_power", "spacing"] = "ratios"  # how the group was judged

    @cached_property
    def ratio(self) -> float | None:
        """An incomplete sum counts only when it has reached the limit already."""
        known = self.working.get(TOTAL_RATIO)
        is_complete = not (self.unassessed or self.allowances)
        if known is not None and (is_complete or not is_under(known)):
            return known
        return None


def add_up(group: RadioGroup, findings: Mapping[RowId, Finding], *, within: Verdict, over: Verdict) -> Group:
    """`within` and `over` are the verdicts that the rule gives to a sum of at most 1, and to a higher one."""
    radios = [[findings[row] for row in rows] for rows in group.radios]
    terms = tuple(_worst_row(rows) for rows in radios)
    working = _sum_of_ratios(terms)
    known = working.get(TOTAL_RATIO) or 0
    allowances = _left_for_antennas(radios, known)
    unassessed = tuple(row for rows in radios for row in rows if row.verdict is Verdict.EVALUATION_REQUIRED)

    if not is_within(known):
        verdict = over  # what is unknown can only add to it
    elif allowances and not is_under(known):
        verdict = over  # nothing is left for the antenna that is not supplied
    elif unassessed:
        verdict = Verdict.EVALUATION_REQUIRED
    elif allowances:
        verdict = Verdict.CONDITIONAL
    else:
        verdict = within
    is_mixed = not all(map(_keep_their_order, radios))
    return Group(group.id, terms, verdict, working, unassessed, allowances, is_mixed)


def least_allowances(groups: Iterable[Group]) -> dict[RowId, float]:
    least: dict[RowId, float] = {}
    for group in groups:
        least |= {row: min(share, least.get(row, share)) for row, share in group.allowances.items()}
    return least


def with_compliance_distance(group: Group) -> Group:
    """Where each ratio falls with 1/d², the sum is 1 at the root of the sum of the squares of the radios' own."""
    if group.unassessed or group.allowances or not all(COMPLIANCE_DISTANCE in term.working for term in group.terms):
        return group
    if not all(term.is_inverse_square for term in group.terms):
        distance_cm = _distance_by_search(group.terms)
        return replace(group, working=group.working.given({COMPLIANCE_DISTANCE: quantity(distance_cm, "cm")}))
    own = {
        Symbol(f"d_c{number}", "cm", "", rounding="up"): term.working.values[COMPLIANCE_DISTANCE]
        for number, term in enumerate(group.terms, start=1)
    }
    distance = Formula(COMPLIANCE_DISTANCE, sqrt(total(*(each**2 for each in own))))
    return replace(group, working=group.working.given(own).then(distance))


def _distance_by_search(terms: Sequence[Finding]) -> float:
    def is_met(distance_cm: float) -> bool:
        return sum(term.ratio_at(distance_cm) for term in terms) <= 1

    if is_met(_CLOSEST_CM):
        return 0
    far = max(term.source.separation_cm for term in terms)
    while not is_met(far):
        far *= 2
    return edge_of(is_met, outside=_CLOSEST_CM, inside=far)


def edge_of(holds: Callable[[float], bool], *, outside: float, inside: float) -> float:
    """Gives the value nearest to `outside` at which the condition holds. It must hold at `inside`."""
    for _ in range(_HALVINGS):
        middle = (outside + inside) / 2
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside


def _worst_row(rows: Sequence[Finding]) -> Finding:
    """The rows of a radio are alternatives, so its highest ratio counts; if none has one, its lowest maximum gain."""
    if rated := [row for row in rows if row.ratio is not None]:
        return max(rated, key=lambda row: comparable(row.ratio or 0))
    return min(rows, key=lambda row: row.working.get(MAXIMUM_GAIN) or 0)


def _keep_their_order(rows: Sequence[Finding]) -> bool:
    """Tells whether a radio's worst row is its worst at every common distance."""
    is_one_separation = len({row.source.separation_cm for row in rows}) == 1
    return len(rows) == 1 or (is_one_separation and all(row.is_inverse_square for row in rows))


def _sum_of_ratios(terms: Sequence[Finding]) -> Working:
    known = [term.ratio for term in terms if term.ratio is not None]
    ratios = {Symbol(f"R_{number}", "", ""): quantity(ratio) for number, ratio in enumerate(known, start=1)}
    if not ratios:
        return Working()
    return Working(ratios).then(Formula(TOTAL_RATIO, total(*ratios)))


def _left_for_antennas(radios: Sequence[Sequence[Finding]], known: float) -> dict[RowId, float]:
    """A row without an antenna takes its radio's place in the sum, and an equal part of what the sum leaves."""
    open_radios = [rows for rows in radios if any(row.verdict is Verdict.CONDITIONAL for row in rows)]
    allowances: dict[RowId, float] = {}
    for rows in open_radios:
        share = (_worst_row(rows).ratio or 0) + (1 - known) / len(open_radios) if is_under(known) else 0
        allowances |= {row.source.id: share for row in rows if row.verdict is Verdict.CONDITIONAL}
    return allowances
