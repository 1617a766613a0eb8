"""The front door: from a disease's name or a few genes to candidates, with nothing to set up."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.cypher.errors import DatabaseError
from brw.data import selection
from brw.data.additions import Additions, assemble, with_additions
from brw.data.assembly import Assembly, Shaping
from brw.data.bundle import Bundle
from brw.data.diseases.catalogue import Catalogue
from brw.data.inputs import Genes, Input, is_file
from brw.data.questions.case import as_phenotypes, read_case
from brw.data.questions.known import one_disease, with_added
from brw.data.questions.leads import read_leads
from brw.data.questions.query import interpret
from brw.data.tables import frame, from_rows
from brw.loader.errors import InputError
from brw.progress import log
from brw.ranking.loci import at_loci
from brw.ranking.options import Options, with_options_of, words_of
from brw.ranking.phenotypes import for_case
from brw.ranking.result import Ranking
from brw.ranking.scoring import Request, rank

if TYPE_CHECKING:
    import pandas as pd


def stored(
    ranking: Ranking, bundles: list[Bundle], ranked: Callable[[Assembly], Ranking]
) -> Ranking:
    """Store a ranking made from the bundles' files, or the graph's own if that was edited."""
    from brw.data import access
    from brw.store import runs
    from brw.store.bundles import beside_edits
    from brw.store.database import Database

    def load(database: Database) -> list[str]:
        added = [access.read(database.client, partial(beside_edits, each)) for each in bundles[1:]]
        for each in added:
            database.load_bundle(each, keep_edits=True)
        return [bundle.name for bundle in (bundles[0], *added)]

    given = [bundle.name for bundle in bundles]
    files = {each["checksum"] for bundle in bundles[1:] for each in bundle.identities()}
    try:
        with Database.with_bundle(bundles[0]) as database:
            while (names := load(database)) != given or selection.edited(database.client, names):
                parts = selection.assembly(database.client, {}, Shaping(), names)
                # Another command may have added another file under the same name meanwhile.
                if files <= {each["checksum"] for each in parts.provenance}:
                    ranking = ranked(parts)
                    break
            log.info("Stored as run %s.", runs.save(database.client, ranking, bundles))
    except DatabaseError as error:
        raise DatabaseError(f"{error} With --no-store, no server is needed.") from error
    return ranking


def ranker(
    query: Any, disease: str | None, seeds: Any, phenotypes: Any, request: Request
) -> Callable[[Assembly], Ranking]:
    """What answers the question of `find`, on any data."""
    if query is None and disease is None and phenotypes is None:
        query, seeds = seeds, None
    if phenotypes is not None:
        single = is_file(phenotypes) or hasattr(phenotypes, "itertuples")
        phenotypes = [phenotypes] if single else list(phenotypes)
    elif (query is None) == (disease is None):
        raise InputError(
            'Name one disease, some genes or a file, as in brw find "gaucher disease".'
        )
    # They are read twice if the graph was edited.
    query, seeds = (list(each) if isinstance(each, Iterator) else each for each in (query, seeds))

    def ranked(parts: Assembly) -> Ranking:
        signs = [] if query is None else as_phenotypes(parts, query)
        if signs or phenotypes is not None:
            if signs is None or disease is not None or seeds is not None:
                raise InputError(
                    "Start from phenotypes, or from a disease or genes, but not both. Genes to "
                    "choose from go in --candidates."
                )
            return for_case(parts, read_case(parts, signs + (phenotypes or [])), request)
        known = interpret(parts, query) if disease is None else one_disease(parts, None, disease)
        return rank(parts, with_added(parts, known, seeds), request)

    return ranked


@with_options_of("find")
def find(
    query: Genes | None = None,
    *,
    disease: str | None = None,
    seeds: Genes | None = None,
    phenotypes: Any = None,
    method: str = BEST,
    add: Additions = (),
    bundle: str | Path | Bundle = "human",
    store: bool = True,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Ranking:
    """Rank the whole genome for a disease's name, some genes or phenotypes, or a file of them.

    The run is stored in Neo4j, which is started and given the bundle if need be; ``store=False``
    gives the same ranking with no server. ``add`` brings your own files in beside the bundle.
    ``disease`` is a query that can only be a disease, and ``seeds`` are added to the query's own.
    ``phenotypes`` are IDs, names, files of them or a Phenopacket. The rest is as in `prioritize`.

    The result also has `Ranking.trust`, and in `Ranking.novel` a second list: the best of the
    genes with no known disease.
    """
    request = Request.of("find", method, parameters, changes)
    ranked = ranker(query, disease, seeds, phenotypes, request)
    bundles = with_additions(bundle, add)
    ranking = ranked(assemble(bundles, Shaping()))  # a mistake shows before any server starts
    return stored(ranking, bundles, ranked) if store else ranking


def loci(
    leads: Input,
    *,
    build: str | int | None = None,
    p: float | None = None,
    disease: str | None = None,
    seeds: Genes | None = None,
    drop: Sequence[str] | None = None,
    without: Sequence[str] | None = None,
    add: Additions = (),
    bundle: str | Path | Bundle = "human",
    store: bool = True,
    name: str | None = None,
) -> Ranking:
    """The likeliest gene at each locus of a GWAS; `Ranking.loci` has every gene's probability.

    ``leads`` is a file or a DataFrame of lead variants or of whole summary statistics, which are
    cut at ``p`` (5e-8) and clumped; or a list such as ``["chr1:12345"]``. The ``build`` is needed
    unless the file states it. ``disease`` and ``seeds`` add known genes. The rest is as in `find`.
    """
    source, bundles = read_leads(leads, build, p), with_additions(bundle, add)
    seeds = list(seeds) if isinstance(seeds, Iterator) else seeds
    ranked = partial(
        at_loci,
        source,
        disease,
        seeds,
        Options(drop=words_of(drop), without=words_of(without), name=name),
    )
    ranking = ranked(assemble(bundles, Shaping()))
    return stored(ranking, bundles, ranked) if store else ranking


def diseases(words: str = "", *, bundle: str | Path = "human") -> pd.DataFrame:
    """The bundle's diseases that have all these words in a name or synonym, best match first.

    Columns: ``id``, ``name``, ``genes`` (their number), ``source`` and ``seeds`` (the genes).
    """
    opened = Bundle.open(bundle)
    catalogue = Catalogue(opened.sources(["diseases"]))
    found = catalogue.search(words) if words.strip() else catalogue.diseases
    if not found:
        catalogue.find(words)  # which says what may be meant
    rows = (
        (
            each.id,
            each.name,
            each.size,
            ", ".join(source.removeprefix(f"{opened.name}/") for source in each.sources),
            sorted(set(each.genes)),
        )
        for each in found
    )
    return frame(from_rows(("id", "name", "genes", "source", "seeds"), rows))
