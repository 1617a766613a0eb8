"""From a cohort's files to its result."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from brw.analysis.arrays import Mask
from brw.analysis.cohorts import shuffled_phenotypes
from brw.analysis.errors import AnalysisError
from brw.analysis.walks.batch import thread_count
from brw.cohorts import sources
from brw.cohorts.members import Member, Terms, read_members, tell
from brw.cohorts.ranking import BLOCK, Block, Outcome, Work, rank_block
from brw.cohorts.result import Cohort
from brw.cohorts.shared import SEVERAL, SHUFFLED_CASES, Compared, carriers_of
from brw.cohorts.tables import Tables
from brw.data.additions import assemble
from brw.data.assembly import Assembly, Shaping
from brw.data.bundle import Bundle
from brw.data.inputs import Input
from brw.data.tables import Columns
from brw.experiments.workers import Workers
from brw.loader.errors import InputError
from brw.loader.formats.cases.cohorts import Choices
from brw.progress import log, task
from brw.questions.case.reading import ontology_of
from brw.ranking import columns

_WORTH_PROCESSES = 16  # blocks; fewer are ranked before other processes have started


def members_of(
    parts: Assembly, cases: Input, candidates: Any, choices: Choices, allowed: Mask
) -> list[Member]:
    """The cases as they are read, after any warnings. ``allowed`` genes may be ranked."""
    given = sources.cases_in(parts, cases, choices, candidates)
    if not given:
        raise InputError("It has no cases. Give Phenopackets, or a table of cases.", "the cohort")
    if candidates is not None:
        sources.candidates_in(parts, candidates, given, choices)
    sources.note_similar_labels(given)
    members = read_members(parts, given)
    ranked = [(each, each.terms) for each in members if each.terms]
    has_candidates = any(terms.candidates is not None for _, terms in ranked)
    for member, terms in ranked if has_candidates else ():
        if terms.candidates is None:
            member.warnings.append(
                "There are no candidates, so the whole genome is ranked. Such a case has no part "
                "in the search for shared genes."
            )
        elif not allowed[terms.candidates].any():
            member.warnings.append("All candidates have a known disease, so --novel leaves none.")
    tell(members)
    if not ranked:
        raise InputError("No case can be ranked. Correct what the warnings say.", "the cohort")
    return members


def _outcomes(
    work: Work, real: list[Terms], shuffled: list[Terms], workers: Workers | None
) -> Iterator[tuple[int, Outcome]]:
    """Each case's place among the real and then the shuffled cases, with its outcome."""
    blocks = {
        first + start: Block(cases[start : start + BLOCK], cases is shuffled)
        for first, cases in ((0, real), (len(real), shuffled))
        for start in range(0, len(cases), BLOCK)
    }
    workers = workers or Workers(thread_count() if len(blocks) >= _WORTH_PROCESSES else 1)
    with task("Ranking the cases") as advance:
        for done, (start, found) in enumerate(workers.results(rank_block, work, blocks), 1):
            yield from enumerate(found, start)
            advance(done, len(blocks))


def _ranked(
    parts: Assembly,
    members: Sequence[Member],
    top: int,
    allowed: Mask,
    workers: Workers | None,
    seed: int,
) -> tuple[list[Outcome], Columns]:
    """The outcome of each case that can be ranked, and the table of shared genes."""
    labels, cases = [x.label for x in members if x.terms], [x.terms for x in members if x.terms]
    size, random = len(parts.genes), np.random.default_rng(seed)
    taken = parts.evidence.known_disease
    is_novel = np.zeros(size, dtype=bool) if taken is None else ~taken
    listed = [place for place, terms in enumerate(cases) if terms.candidates is not None]
    watched, carriers = carriers_of(cases, is_novel)
    shuffled = []
    if not listed and len(cases) >= SEVERAL:
        made_up = shuffled_phenotypes([x.present for x in cases], SHUFFLED_CASES, random)
        shuffled = [Terms(terms, terms[:0]) for terms in made_up]
    work = Work(parts, top, allowed, is_novel, watched)

    column = {place: number for number, place in enumerate(listed)}
    levels, found = np.empty((len(watched), len(listed)), np.uint8), {}
    for place, outcome in _outcomes(work, cases, shuffled, workers):
        if place in column:
            levels[:, column[place]] = outcome.levels
        outcome.levels, found[place] = outcome.levels[:0].copy(), outcome
    outcomes = [found[place] for place in range(len(found))]
    places = listed or range(len(cases))
    high = [outcomes[place].high for place in places]
    compared = Compared(parts, [cases[i] for i in places], [labels[i] for i in places], high)
    if listed:
        shared = compared.among_candidates(watched, carriers, levels, random)
    else:
        shared = compared.in_the_genome([each.high for each in outcomes[len(cases) :]])
    return outcomes[: len(cases)], shared


def cohort(
    cases: Input,
    *,
    candidates: Input | None = None,
    top: int = 10,
    novel: bool = False,
    case_column: str | int | None = None,
    candidate_column: str | int | None = None,
    fill_down: bool = False,
    bundle: str | Path | Bundle = "human",
    jobs: int | None = None,
    scheduler: str | None = None,
    random_seed: int = 0,
) -> Cohort:
    """Rank the genes for each of many cases, and look for genes that several of them point to.

    Each case gets the ranking that `find` gives it alone. A case that cannot be read is listed in
    `Cohort.cases` with its problem, and does not stop the others. Nothing is stored in Neo4j.

    Parameters
    ----------
    cases : str, pathlib.Path, pandas.DataFrame or dict
        A folder of Phenopackets, a Phenopacket cohort, a file or DataFrame with a column of cases,
        or a dictionary from each case's label to its phenotypes. To choose a sheet, some rows or a
        column, give a pair of the file and a `ReadOptions`.
    candidates : str, pathlib.Path, pandas.DataFrame or dict, optional
        A file or DataFrame with a column of cases and one of genes, a folder with a file for each
        case, or a dictionary from each case's label to a list of its genes.
    top : int, default 10
        The number of genes, and of diseases, that is kept for each case.
    novel : bool, default False
        Whether to rank only the genes with no known Mendelian disease.
    case_column : str or int, optional
        The name of the column that has the cases' labels, or its number from 1. By default it is
        the column with a heading such as ``case`` or ``patient``.
    candidate_column : str or int, optional
        The name or number of the column of ``cases`` that has the candidates, or ``"none"``. By
        default it is the column that is headed ``candidates``.
    fill_down : bool, default False
        Whether a row with no label belongs to the case above it, as with merged cells in Excel.
    bundle : str, pathlib.Path or Bundle, default "human"
        The bundle of evidence.
    jobs : int, optional
        The number of local processes, or -1 for one on each core. By default it is up to four.
    scheduler : str, optional
        The address of a Dask cluster. It gets the terms and genes, and never the labels.
    random_seed : int, default 0
        The seed of the shuffles. The same seed gives the same p-values.

    Returns
    -------
    Cohort
        The tables of genes, diseases, shared genes and cases.

    Raises
    ------
    InputError
        If a whole file cannot be read, or if no case can be ranked.

    Examples
    --------
    >>> import brw
    >>> result = brw.cohort({"A": ["HP:0001250", "HP:0000252"], "B": ["HP:0000510"]}, top=2)
    >>> result.table[["case", "rank"]].values.tolist()
    [['A', 1], ['A', 2], ['B', 1], ['B', 2]]
    >>> result = brw.cohort("cases.tsv", candidates="variants.tsv")  # doctest: +SKIP
    """
    if top < 1 or random_seed < 0:
        raise AnalysisError("Use a top of 1 or more, and a random seed of 0 or more.")
    workers = (
        None if jobs is None and not scheduler else Workers(1 if jobs is None else jobs, scheduler)
    )
    parts = assemble([Bundle.open(bundle)], Shaping())
    ontology_of(parts)
    allowed = columns.allowed_genes(len(parts.genes), columns.exclusions(parts, None, novel))
    of_cases, of_genes = (None if x is None else str(x) for x in (case_column, candidate_column))
    choices = Choices(of_cases, of_genes, fill_down)
    members = members_of(parts, cases, candidates, choices, allowed)
    if parts.evidence.known_disease is None:
        log.warning(
            "This bundle does not say which genes have a disease, so none is listed as shared."
        )
    outcomes, shared = _ranked(parts, members, top, allowed, workers, random_seed)
    return Cohort(Tables.of(parts, members, outcomes, shared))
