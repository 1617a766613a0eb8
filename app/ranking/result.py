"""The result of one run."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from brw.analysis.parameters import Parameters
from brw.data.tables import frame, from_rows
from brw.loader.genes.resolve import Fate
from brw.ranking.age import age_of_knowledge
from brw.ranking.display import as_html, count_of
from brw.ranking.pictures import figures
from brw.ranking.record import Record

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(eq=False, repr=False)
class Ranking:
    """The ranked genes, together with the inputs and the data that they were ranked from.

    `find`, `loci` and `prioritize` return an object of this class, and `Database.run` reads a
    stored one. You do not create one yourself. All its tables are pandas DataFrames.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> ranking = brw.prioritize(data, ["FANCA", "FANCC", "FANCD2", "FANCG"], method="rwr")
    >>> list(ranking.table.columns)
    ['rank', 'gene', 'score', 'symbol', 'reason']
    >>> ranking.seeds["fate"].tolist()
    ['matched', 'matched', 'matched', 'matched']
    >>> ranking.plot("module.png", top=10)
    """

    method: str
    """The name of the ranking method."""
    disease: str
    """The name of the disease, or a short description of the input."""
    parameters: Parameters
    """The parameters of the method."""
    record: Record = field(repr=False)
    """The internal form of the result. Its content can change between releases."""
    id: str | None = None
    """The ID of the run, or None if the ranking is not stored in Neo4j."""
    name: str | None = None
    """The name that you gave to the run. You can use it in place of the ID."""

    @property
    def kind(self) -> str:
        """The kind of input: ``"seeds"``, ``"case"`` (phenotypes) or ``"loci"`` (a GWAS)."""
        return self.record.kind

    @property
    def title(self) -> str:
        """The name of the run if it has one, and otherwise the name of the disease."""
        return self.name or self.disease

    @property
    def table(self) -> pd.DataFrame:
        """The ranked genes, with the best first.

        The columns are ``rank``, ``gene``, ``score``, ``symbol`` and ``reason``. Only the top genes
        have a reason. Some rankings have more columns:

        - With permutations: ``p``, ``z``, ``fdr`` and ``stability``.
        - With a bundle: the gene's full ``name``, and ``novel``, which is true for a gene with no
          known Mendelian disease.
        - With loci: ``locus``, ``locus_rank`` and ``margin``.
        - ``also_in`` names another gene list of the same disease that has the gene, such as the
          list from its GWAS.
        - ``rejected`` says why a gene is not a seed, if you or curators rejected it.
        - After `update`: ``gwas_studies``, the number of papers in the GWAS Catalog that report the
          gene for the disease.
        """
        return frame(self.record.columns)

    @property
    def enriched(self) -> pd.DataFrame:
        """The terms that are enriched among the seeds, with the same columns as from `enrich`."""
        return frame(self.record.enriched)

    @property
    def seeds(self) -> pd.DataFrame:
        """How each name of a seed was recognised, or why it was left out.

        The columns are ``input`` (the name as given), ``fate`` (the outcome), ``gene`` and
        ``detail``.

        If the source of the disease provides them, there are also ``origin`` (why the gene is a
        seed), ``grade`` (the strength of the evidence) and ``graded_by``. The last names the
        curators and the date of their assessment, and also the assessed disease if that is only a
        related one. If no curators assessed the gene, it gives a count, such as "2 sources".
        """
        table = from_rows(Fate._fields, self.record.fates)
        record = self.record
        columns = {"origin": record.origins, "grade": record.grades, "graded_by": record.graded_by}
        for column, said in columns.items():
            if said:
                table[column] = [said.get(name, "") for name in table["input"]]
        return frame(table)

    @property
    def rejected(self) -> pd.DataFrame:
        """The genes that you or curators rejected as seeds, as ``gene`` and ``cause``."""
        return frame(from_rows(("gene", "cause"), self.record.rejected.items()))

    @property
    def age(self) -> str:
        """Sentences that say how old the data is. They are empty unless it is the human bundle."""
        return age_of_knowledge(self.record.sources)

    @property
    def sources(self) -> pd.DataFrame:
        """The sources of data that were used.

        The columns include ``kind``, ``name``, ``checksum``, ``file`` and ``version``.
        """
        sources = self.record.sources
        names = dict.fromkeys(name for source in sources for name in source)
        return frame({name: [source.get(name) for source in sources] for name in names})

    def _table(self, name: str, *columns: str) -> pd.DataFrame:
        return frame(self.record.tables().get(name) or from_rows(columns, ()))

    @property
    def novel(self) -> pd.DataFrame:
        """The best genes that have no known Mendelian disease, in a ranking from `find`.

        The columns include ``rank``, ``gene``, ``score``, ``symbol``, ``reason`` and ``name``.
        """
        return self._table("novel", "rank", "gene", "score", "symbol", "reason", "name")

    @property
    def loci(self) -> pd.DataFrame:
        """The ranking of the genes within each locus.

        The columns include ``locus``, ``rank``, ``gene``, ``score`` and ``margin`` (the gene's
        score minus that of the best other gene at the locus). A ranking from :func:`brw.loci` also
        has ``probability``, ``distance`` and ``nearest`` (whether it is the nearest gene).
        """
        return self._table("loci", "locus", "rank", "gene", "score", "margin", "symbol", "reason")

    @property
    def unranked(self) -> pd.DataFrame:
        """Your candidates that could not be ranked, in the columns ``input``, ``gene`` and
        ``cause``.
        """
        return self._table("unranked", "input", "gene", "cause")

    @property
    def weights(self) -> pd.DataFrame:
        """The weights that the method ``forecast`` learned for the sources of evidence.

        The columns are ``source``, ``view`` (the way in which the source is used) and ``weight``.
        """
        names, rows = ("source", "view", "weight"), self.record.weights
        return frame(from_rows(names, ([row[name] for name in names] for row in rows)))

    @property
    def leads(self) -> pd.DataFrame:
        """The lead variants, in a ranking from :func:`brw.loci`.

        The columns include ``locus``, ``chromosome``, ``position``, ``minus_log10_p``, ``genes``
        (the number of genes at the locus) and ``flag`` (a warning about the locus, if any).
        """
        return self._table(
            "leads", "locus", "chromosome", "position", "minus_log10_p", "genes", "flag"
        )

    @property
    def phenotypes(self) -> pd.DataFrame:
        """How each given phenotype was recognised, in a ranking from phenotypes.

        The columns are ``input`` (the text as given), ``fate`` (the outcome), ``term``, ``name``
        and ``excluded`` (whether the phenotype was given as absent).
        """
        return self._table("phenotypes", "input", "fate", "term", "name", "excluded")

    @property
    def diseases(self) -> pd.DataFrame:
        """The diseases that match the phenotypes best, in a ranking from phenotypes.

        The columns are ``rank``, ``id``, ``name``, ``match`` (the score), ``genes``, ``explains``
        (the given phenotypes that the disease explains) and ``unexplained`` (the others).
        """
        names = "rank", "id", "name", "match", "genes", "explains", "unexplained"
        return self._table("diseases", *names)

    @property
    def remarks(self) -> list[str]:
        """Notes on how the query was read, such as its other meanings and the seeds left out."""
        return [*self.record.remarks, *filter(None, [self.record.changes()])]

    @property
    def trust(self) -> str:
        """A short statement of how reliable the ranking is, in a ranking from `find`."""
        return str(self.record.trust_line().get("sentence", ""))

    def plot(self, path: str | Path | None = None, *, top: int = 20) -> Figure | None:
        """Draw the known genes and the best candidates as a network.

        Parameters
        ----------
        path : str or path, optional
            The file in which to save the figure. Its name must end in ``.png``, ``.svg`` or
            ``.pdf``.
        top : int, default=20
            The number of candidates to draw.

        Returns
        -------
        matplotlib.figure.Figure or None
            The figure, or None if it was saved to ``path``.
        """
        from brw.ranking.pictures import module

        return figures.finish(module.figure(self.record, self.title, top), path)

    def to_networkx(self, top: int = 20) -> nx.Graph:
        """Build the network of the known genes and the best candidates (the disease module).

        Parameters
        ----------
        top : int, default=20
            The number of candidates to include.

        Returns
        -------
        networkx.Graph
            The genes and their interactions. The ``role`` of each node is ``"seed"`` or
            ``"candidate"``.
        """
        from brw.ranking.pictures import module

        return module.graph(self.record, self.title, top)

    def _facts(self) -> str:
        return f"{count_of(self.record.ranked.genes, 'gene')} {self.record.basis()}"

    def __repr__(self) -> str:
        leaders = ", ".join(self.record.ranked.unworded["symbol"][:3])
        return f"<Ranking: {self.title}, {self._facts()}{f': {leaders} ...' * bool(leaders)}>"

    def _repr_html_(self) -> str:
        columns = self.record.columns
        shown = ("rank", "symbol", "name", "score", "p", "fdr", "locus", "margin", "reason")
        table = {name.replace("symbol", "gene"): columns[name] for name in shown if name in columns}
        return as_html(
            self.title, " ".join(f"{self._facts()}. {self.trust} {self.age}".split()), table
        )


def as_ranking(record: Record, title: str, name: str | None) -> Ranking:
    """Wrap a record in the `Ranking` that users see."""
    return Ranking(record.method, title, record.parameters, record, name=name)
