"""Finding the p-values of a table of variants, and reading them as journals print them."""

import math
import re
from decimal import Decimal, InvalidOperation
from statistics import median
from typing import NamedTuple

from brw.loader.conventions import HEADINGS
from brw.loader.genes.names import plain_number
from brw.loader.tables.header import is_number, plain, words
from brw.loader.tables.table import Table

WEAK = 4  # -log10 of a p-value that no list of leads would mostly exceed
_TINY = 1e-300
_FEWEST_TO_JUDGE = 20  # rows
_LOG_P = re.compile(r"(neg|minus|m|n)?lo?g(10)?p(val(ue)?)?|pvaluemlog|lp")
_P_WORD = re.compile(r"((neg|minus|m|n)?log)?p(val|value)?s?|lp")
_LOG_WORD = re.compile(r"(neg|minus|m|n)?log(p|pval|pvalue)?|lp")
# These p-values are of another test than the association.
_OTHER_TESTS = {"het", "hetero", "heterogeneity", "hwe", "cochran"}
_OTHER_TESTS |= {"replication", "rep", "interaction", "miss", "missing", "ln"}
_CORRECTED = {"adj", "adjusted", "fdr", "bonferroni", "q"}
_STATISTICS = (  # their headings, and how large each is at p = 1e-4; an effect, in standard errors
    (("z", "zscore", "z_stat", "t_stat"), 3.9),
    (("chisq", "chi2"), 15.1),
    (("ln_p", "ln_pval", "ln_pvalue"), 9.2),
    (("beta", "b", "effect"), 3.9),
    (("or", "odds_ratio"), 3.9),
)


class PColumn(NamedTuple):
    """A column of p-values, or of their logarithms."""

    place: int
    is_logarithm: bool


def strength_of(cell: str, is_logarithm: bool) -> float:
    """-log10 p, even for a p-value below the smallest float. NaN if the cell is not a p-value."""
    try:
        value = Decimal(plain_number(cell).lstrip("<=\u2264 "))
        if is_logarithm:
            return abs(float(value))  # METAL writes the logarithm itself
        if not 0 <= value <= 1:
            return math.nan
        return abs(math.log10(value) if value > _TINY else float(value.log10()))
    except InvalidOperation:
        return math.nan


def _strengths(table: Table, column: PColumn) -> list[float]:
    found = (strength_of(cell, column.is_logarithm) for cell in table.sample(column.place))
    return [strength for strength in found if not math.isnan(strength)]


def is_mostly_weak(table: Table, column: PColumn) -> bool:
    """Whether most of the first rows show no association."""
    return 2 * sum(strength < WEAK for strength in _strengths(table, column)) > len(table.head)


def _says_logarithm(heading: str) -> bool:
    """Whether a heading names a logarithm. Whole words are compared, so ``p_logistic`` does not."""
    return bool(_LOG_P.fullmatch(plain(heading))) or any(map(_LOG_WORD.fullmatch, words(heading)))


def named_p_column(table: Table, place: int) -> PColumn:
    """A column that the user named. Numbers above 1 can only be logarithms."""
    numbers, up_to_one = (len(_strengths(table, PColumn(place, x))) for x in (True, False))
    is_above_one = numbers > 1.2 * up_to_one or _are_like_logarithms(table, place)
    return PColumn(place, is_above_one or _says_logarithm("".join(table.header[place : place + 1])))


def usual_p_column(table: Table) -> PColumn | None:
    """The column of p-values with a heading that common programs write. Logarithms come first."""
    logs = [i for i, cell in enumerate(table.header) if _LOG_P.fullmatch(plain(cell))]
    if logs and table.sample(logs[0]):
        return PColumn(logs[0], True)
    return None if (place := table.find(*HEADINGS["p"].split())) is None else PColumn(place, False)


def _numbers(table: Table, *places: int) -> list[list[float]]:
    rows = ([plain_number(x) for i in places for x in cells[i : i + 1]] for _, cells in table.head)
    return [[*map(float, x)] for x in rows if len(x) == len(places) and all(map(is_number, x))]


def weak_statistic(table: Table) -> int | None:
    """A column of z, ln p or effects, by which most of the first rows show no association."""
    error = table.find("se", "stderr", "standard_error")
    for headings, least in _STATISTICS:
        if (place := table.find(*headings)) is None:
            continue
        if headings[0] not in ("beta", "or"):
            weak = sum(abs(value) < least for (value,) in _numbers(table, place))
        else:
            rows = [] if error is None else _numbers(table, place, error)
            if headings[0] == "or":
                rows = [[math.log(ratio), spread] for ratio, spread in rows if ratio > 0]
            weak = sum(abs(effect) < least * spread for effect, spread in rows)
        if 2 * weak > len(table.head):
            return place
    return None


def _are_like_logarithms(table: Table, place: int) -> bool:
    """Without association, -log10 p has a median of 0.3. Some rows must be significant too."""
    values = [value for (value,) in _numbers(table, place)]
    weak = [value for value in values if value < WEAK]
    if len(weak) < _FEWEST_TO_JUDGE or min(weak) < 0:
        return False
    return 0.1 < median(weak) < 0.8 and max(values) > WEAK + 2


def possible_p_columns(table: Table) -> tuple[list[PColumn], list[PColumn]]:
    """The columns whose headings speak of the association's p-value, and any others that may be it.

    Those hold numbers from 0 to 1 of which some are tiny, or numbers like their logarithms.
    """
    named, others = list[PColumn](), list[PColumn]()
    for place in range(table.width):
        heading = "".join(table.header[place : place + 1])
        if (said := words(heading)) & _OTHER_TESTS:
            continue
        column = PColumn(place, _says_logarithm(heading))
        is_named = any(map(_P_WORD.fullmatch, said)) and not said & _CORRECTED
        strengths = _strengths(table, column)
        if _are_like_logarithms(table, place) and not (is_named and column.is_logarithm):
            others.append(PColumn(place, True))
        elif 2 * len(strengths) <= len(table.head):
            continue
        elif is_named:
            named.append(column)
        elif not column.is_logarithm and any(WEAK + 2 < x < math.inf for x in strengths):
            others.append(column)
    return named, others
