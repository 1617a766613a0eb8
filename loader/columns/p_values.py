"""Finding the p-values of a table of variants, and reading them as journals print them."""

import math
import re
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from brw.loader.conventions import HEADINGS
from brw.loader.genes.names import plain_number
from brw.loader.tables.header import is_number, plain, words
from brw.loader.tables.table import Table

WEAK = 4  # -log10 of a p-value that no list of leads would mostly exceed
_TINY = 1e-300
_LOG_P = re.compile(r"(neg|minus|m|n)?log(10)?p(val(ue)?)?|pvaluemlog|lp")
_P_WORD = re.compile(r"((neg|minus|m|n)?log)?p(val|value)?s?|lp")
_LOG_WORD = re.compile(r"(neg|minus|m|n)?log(p|pval|pvalue)?|lp")
# These p-values are of another test than the association, or are corrected.
_OTHER_TESTS = {"het", "hetero", "heterogeneity", "hwe", "q", "cochran", "adj", "adjusted", "fdr"}
_OTHER_TESTS |= {"bonferroni", "replication", "rep", "interaction", "miss", "missing", "ln"}
_STATISTICS = (  # their headings, and how large each is at p = 1e-4; an effect, in standard errors
    (("z", "zscore", "z_stat", "t_stat"), 3.9),
    (("chisq", "chi2"), 15.1),
    (("ln_p", "ln_pval", "ln_pvalue"), 9.2),
    (("beta", "b", "effect"), 3.9),
)


class PColumn(NamedTuple):
    """A column of p-values, or of their logarithms."""

    place: int
    is_logarithm: bool


def strength_of(cell: str, is_logarithm: bool) -> float:
    """-log10 p, also of a p-value below the smallest float; NaN if the cell is none."""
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
    """By whole words, so that ``p_logistic`` does not."""
    return bool(_LOG_P.fullmatch(plain(heading))) or any(map(_LOG_WORD.fullmatch, words(heading)))


def named_p_column(table: Table, place: int) -> PColumn:
    """A column that the user named. Numbers above 1 can only be logarithms."""
    logarithms = PColumn(place, True)
    is_above_one = len(_strengths(table, logarithms)) > 1.2 * len(
        _strengths(table, PColumn(place, False))
    )
    return PColumn(place, is_above_one or _says_logarithm("".join(table.header[place : place + 1])))


def usual_p_column(table: Table) -> PColumn | None:
    """One with a heading that the usual programs write. Logarithms are the more exact."""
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
        if headings[0] != "beta":
            weak = sum(abs(value) < least for (value,) in _numbers(table, place))
        else:
            rows = [] if error is None else _numbers(table, place, error)
            weak = sum(abs(effect) < least * spread for effect, spread in rows)
        if 2 * weak > len(table.head):
            return place
    return None


def possible_p_columns(table: Table) -> tuple[list[PColumn], list[PColumn]]:
    """The columns whose headings speak of the association's p-value, and any others that may be it.

    Those hold numbers from 0 to 1 of which some are tiny.
    """
    named, others = list[PColumn](), list[PColumn]()
    for place in range(table.width):
        heading = "".join(table.header[place : place + 1])
        column = PColumn(place, _says_logarithm(heading))
        strengths = [] if words(heading) & _OTHER_TESTS else _strengths(table, column)
        if 2 * len(strengths) <= len(table.head):
            continue
        if any(map(_P_WORD.fullmatch, words(heading))) or (
            column.is_logarithm and "p" in words(heading)
        ):
            named.append(column)
        elif not column.is_logarithm and any(WEAK + 2 < x < math.inf for x in strengths):
            others.append(column)
    return named, others
