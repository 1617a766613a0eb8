"""The main functions, which rank genes for a disease, known genes, phenotypes or GWAS loci."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST
from brw.cypher.errors import DatabaseError
from brw.data import selection
from brw.data.additions import Additions, assemble, with_additions
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.data.dataset import Dataset
from brw.data.diseases.catalogue import CATALOGUE_KINDS, Catalogue
from brw.data.inputs import Genes, Input
from brw.data.seeds.known import one_disease, with_dropped
from brw.data.tables import frame, from_rows
from brw.progress import log
from brw.questions.kinds import parse
from brw.questions.question import Request
from brw.questions.seeds.question import SeedQuestion
from brw.ranking.options import with_options_of, words_of
from brw.ranking.result import Ranking

if TYPE_CHECKING:
    import pandas as pd


def stored(ranking: Ranking, request: Request, bundles: list[Bundle]) -> Ranking:
    """Store a ranking that was made from the bundles' files.

    If the user has edited the data in Neo4j, the genes are ranked again from that data first.
    """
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
                    ranking = parse(parts, request).answer()
                    break
            log.info(
                "The ranking is stored as run %s.", runs.save(database.client, ranking, bundles)
            )
    except DatabaseError as error:
        raise DatabaseError(
            f"{error} With --no-store, brw ranks the genes without Neo4j."
        ) from error
    return ranking


def answer(request: Request, bundles: list[Bundle], store: bool) -> Ranking:
    """Answer a request of any kind. A mistake in it shows before any server starts."""
    ranking = parse(assemble(bundles, Shaping()), request).answer()
    return stored(ranking, request, bundles) if store else ranking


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
    """Rank all genes for a disease, for some known genes, or for a patient's phenotypes.

    This function needs no data of your own. It uses the human data that comes with brw.

    Parameters
    ----------
    query : str, list, dict, DataFrame or path, optional
        The name or ID of a disease, some genes, some phenotypes, or a file that lists them. brw
        recognises which of these you gave.
    disease : str, optional
        The name or ID of a disease. Use it if a name could also be read as a gene.
    seeds : list of str, dict, DataFrame or path, optional
        Known genes, which are added to those of the query or the disease.
    phenotypes : list of str or path, optional
        The HPO IDs or names of phenotypes, files that list them, or a Phenopacket.
    method : str, default="forecast"
        The ranking method. `prioritize` lists the methods.
    add : path, list or dict, optional
        Your own networks, gene sets or gene features, to use together with the bundle. Each is a
        path, a text ``"KIND=PATH"``, or a pair of a path and `ReadOptions`. A dict gives the files
        by kind.
    bundle : str or path, default="human"
        The collection of data to use: ``"human"``, which comes with brw, or the path of a manifest.
    store : bool, default=True
        Store the ranking in Neo4j as a run. If necessary, brw starts Neo4j and loads the bundle
        into it. With ``False``, brw ranks the genes without Neo4j.
    parameters : Parameters, optional
        The parameters of the method. The default is ``Parameters()``.
    **changes
        Single fields of `Parameters` to change, such as ``restart=0.5``.

    Returns
    -------
    Ranking
        The ranked genes. `Ranking.trust` says how reliable the ranking is, and `Ranking.novel`
        lists the best genes that have no known Mendelian disease.

    See Also
    --------
    prioritize : Rank genes with your own data.
    loci : Rank the genes at the loci of a GWAS.

    Examples
    --------
    >>> import brw
    >>> ranking = brw.find("parkinson disease", store=False)
    >>> ranking.table["gene"].head(3).tolist()
    ['MAPT', 'HTT', 'SNCB']

    To rank only your own candidates, from your own known genes:

    >>> ranking = brw.find(["BRCA1", "BRCA2", "PALB2"], candidates=["ALB", "BARD1"], store=False)
    >>> ranking.table["gene"].tolist()
    ['BARD1', 'ALB']
    """
    given: dict[str, Any] = {"query": query, "disease": disease, "phenotypes": phenotypes}
    request = Request.of("find", parameters, changes, seeds=[seeds], method=method, **given)
    return answer(request, with_additions(bundle, add), store)


def loci(
    leads: Input,
    *,
    build: str | int | None = None,
    p: float | None = None,
    independent: bool = False,
    gene_scores: Input | None = None,
    disease: str | None = None,
    seeds: Genes | None = None,
    drop: Sequence[str] | None = None,
    without: Sequence[str] | None = None,
    add: Additions = (),
    bundle: str | Path | Bundle = "human",
    store: bool = True,
    name: str | None = None,
) -> Ranking:
    """Find the most likely causal gene at each locus of a GWAS.

    Parameters
    ----------
    leads : path, DataFrame or list of str
        The lead variants, the credible sets or the whole summary statistics. You can also give a
        list of positions, such as ``["chr1:12345"]``.
    build : int or str, optional
        The genome build of the positions: 37 or 38. It is needed unless the file states it.
    p : float, optional
        The p-value threshold for summary statistics. Nearby significant variants are clumped into
        one locus. The default is 5e-8.
    independent : bool, default=False
        Treat each lead variant as an independent signal, as credible sets always are. Nearby
        signals can then support the same gene. Without this option, the leads are refused if most
        of them lie within 500 kb of another.
    gene_scores : path or DataFrame, optional
        Gene scores from MAGMA or PoPS. They are shown at each locus, but do not change the ranking.
    disease : str, optional
        The name or ID of a disease, whose known genes are used as further evidence.
    seeds : list of str, dict, DataFrame or path, optional
        Known genes, which are used as further evidence.
    drop : list of str, optional
        Genes that must not be used as seeds.
    without : list of str, optional
        Sources of evidence to leave out, such as ``"publications"``.
    add : path, list or dict, optional
        Your own networks, gene sets or gene features, to use together with the bundle. Each is a
        path, a text ``"KIND=PATH"``, or a pair of a path and `ReadOptions`. A dict gives the files
        by kind.
    bundle : str or path, default="human"
        The collection of data to use: ``"human"``, which comes with brw, or the path of a manifest.
    store : bool, default=True
        Store the ranking in Neo4j as a run. If necessary, brw starts Neo4j and loads the bundle
        into it. With ``False``, brw ranks the genes without Neo4j.
    name : str, optional
        A name for the run. You can use the name in place of the run's ID.

    Returns
    -------
    Ranking
        The ranked genes. `Ranking.loci` has the probability of every gene at every locus.

    Examples
    --------
    >>> import brw
    >>> leads = ["1:55039974", "2:21041028", "19:11091630"]
    >>> ranking = brw.loci(leads, build=38, store=False)
    >>> sorted(ranking.loci.query("rank == 1")["gene"])
    ['APOB', 'LDLR', 'PCSK9']
    """
    given: dict[str, Any] = {"build": build, "drop": words_of(drop), "without": words_of(without)}
    given |= {"independent": independent, "gene_scores": gene_scores}
    request = Request(leads=leads, p=p, disease=disease, seeds=[seeds], name=name, **given)
    return answer(request, with_additions(bundle, add), store)


@with_options_of("score")
def prioritize(
    data: Dataset,
    seeds: Genes | None = None,
    method: str = "brw",
    *,
    disease: str | None = None,
    parameters: Parameters | None = None,
    **changes: Any,
) -> Ranking:
    """Rank the genes of a dataset, starting from some known genes.

    Parameters
    ----------
    data : Dataset
        The network and the other evidence.
    seeds : list of str, dict, DataFrame or path, optional
        The known genes: a list of names, a mapping of names to weights, a table or a file. A single
        string is read as a path.
    method : str, default="brw"
        The ranking method: ``"brw"``, ``"fusion"``, ``"forecast"``, ``"rwr"``, ``"bnr"``,
        ``"diamond"``, ``"brw-multiomics"`` or ``"degree"``.
    disease : str, optional
        The name or ID of a disease in ``data``. Its genes are the seeds, together with any
        ``seeds``.
    parameters : Parameters, optional
        The parameters of the method. The default is ``Parameters()``.
    **changes
        Single fields of `Parameters` to change, such as ``restart=0.5``.

    Returns
    -------
    Ranking
        The ranked genes. The ranking is not stored in Neo4j; `Database.save` does that.

    See Also
    --------
    find : Rank genes with the human data that comes with brw.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> ranking = brw.prioritize(data, ["FANCA", "FANCC", "FANCD2", "FANCG"], method="rwr")
    >>> ranking.table["gene"].head(3).tolist()
    ['FANCL', 'FANCE', 'UBE2T']
    >>> brw.prioritize(data, disease="Fanconi anemia", restart=0.5).parameters.restart
    0.5
    """
    request, parts = Request.of("score", parameters, changes, method=method), data.parts
    known = with_dropped(parts, one_disease(parts, seeds, disease), words_of(request.drop))
    options = SeedQuestion.options(request)
    return SeedQuestion(**options, parts=parts, known=known, guided=False).answer()


def diseases(words: str = "", *, bundle: str | Path = "human") -> pd.DataFrame:
    """Search the diseases that `find` knows.

    Parameters
    ----------
    words : str, default=""
        Words that must all be in the name of the disease, or in a synonym. Without words, all
        diseases are listed.
    bundle : str or path, default="human"
        The collection of data to use: ``"human"``, which comes with brw, or the path of a manifest.

    Returns
    -------
    pandas.DataFrame
        One row for each disease, with the best match first. The columns are ``id``, ``name``,
        ``genes`` (the number of known genes), ``source`` and ``seeds`` (the known genes).

    Raises
    ------
    InputError
        If no disease matches the words.

    Examples
    --------
    >>> import brw
    >>> brw.diseases("parkinson disease")["name"][0]
    'Parkinson disease'
    """
    opened = Bundle.open(bundle)
    catalogue = Catalogue(opened.sources(CATALOGUE_KINDS))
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
