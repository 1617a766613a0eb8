"""The data that every analysis starts from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from brw.data import example
from brw.data.additions import Additions, assemble, with_additions
from brw.data.assembly import Assembly, Shaping
from brw.data.inputs import Input, is_file, read_input
from brw.data.selection import Names, assembly
from brw.data.tables import fate_table, frame, from_rows
from brw.loader.errors import InputError
from brw.loader.tables.options import ReadOptions
from brw.loader.tidy import Source
from brw.progress import log
from brw.server.connection import default_address

if TYPE_CHECKING:
    import pandas as pd

    from brw.cypher.client import Client


class _Connected(Protocol):
    client: Client


def _several(given: Input) -> list[Input]:
    """One input, or a list of them. A list of plain rows is one input."""
    if given is None or (isinstance(given, list | tuple) and not given):
        return []
    if is_file(given) or not isinstance(given, list | tuple):
        return [given]
    first = given[0]
    is_row = isinstance(first, list | tuple) and not is_file(first)
    return [given] if is_row and not isinstance(first[0], list | tuple) else list(given)


class Dataset:
    """The genes that can be ranked, with their network, annotations and diseases.

    Make a dataset with ``Dataset.human``, ``Dataset.example``, ``Dataset.from_files``,
    ``Dataset.from_bundle`` or ``Dataset.from_neo4j``.

    Parameters
    ----------
    parts : object
        The assembled data. It is internal, and the methods named above supply it.

    Examples
    --------
    >>> import brw
    >>> data = brw.Dataset.example()
    >>> "FANCA" in data.genes
    True
    """

    def __init__(self, parts: Assembly) -> None:
        self.parts = parts

    @classmethod
    def from_files(
        cls,
        network: Input,
        annotations: Input = (),
        *,
        ontology: Input = None,
        diseases: Input = None,
        genes: Input = None,
        coexpression: Input = None,
        expressed: Input = None,
        features: Input = None,
        disease_genes: Input = None,
        species: int | None = None,
        components: str = "auto",
        weighted: bool = False,
        propagate: bool = False,
        merge_genes: bool = False,
    ) -> Dataset:
        """Read a dataset from your own files or tables, without a database.

        Each input is a path, a ``(path, ReadOptions)`` pair, a DataFrame, a NetworkX graph or a
        list of rows. To give several inputs of one kind, put them in a list.

        Parameters
        ----------
        network : input or list of inputs
            The interaction network. If there are several, the first defines the genes, and the
            methods ``"fusion"`` and ``"forecast"`` use all of them.
        annotations : input or list of inputs, optional
            Gene sets, such as GO terms or pathways.
        ontology : input or list of inputs, optional
            Ontologies, which give the terms their names and parents.
        diseases : input or list of inputs, optional
            Diseases with their known genes.
        genes : input or list of inputs, optional
            Gene tables that translate identifiers, such as the HGNC complete set.
        coexpression : input, optional
            A co-expression network, for the method ``"brw-multiomics"``.
        expressed : input, optional
            A list of differentially expressed genes, for the method ``"brw-multiomics"``.
        features : input or list of inputs, optional
            Tables of numbers for each gene, such as expression by tissue.
        disease_genes : input or list of inputs, optional
            Lists of the genes that have any known disease.
        species : int, optional
            The NCBI taxon whose rows are read. The default is human, or the most common species of
            a file that has no human rows.
        components : {"auto", "largest", "all"}, default "auto"
            The connected components of the network to keep. ``"auto"`` keeps all of them if the
            largest has at least 99% of the genes, and otherwise only the largest.
        weighted : bool, default False
            Whether to use the edge weights of the network.
        propagate : bool, default False
            Whether each gene also gets the ancestors of its terms. This needs an ontology.
        merge_genes : bool, default False
            Whether to merge nodes of the network that are two names of the same gene.

        Returns
        -------
        Dataset
            The data, ready for ranking.

        Raises
        ------
        InputError
            If an input cannot be read, or has too few genes in common with the network.

        Examples
        --------
        >>> import brw
        >>> brw.Dataset.from_files(
        ...     network=[("A", "B"), ("B", "C")], annotations=[[("A", "repair"), ("C", "repair")]]
        ... )
        <Dataset: 3 genes, 2 edges, 1 terms>
        """
        shaping = Shaping(components, weighted, propagate, merge_genes)
        given = {
            "network": _several(network),
            "annotations": _several(annotations),
            "ontology": _several(ontology),
            "diseases": _several(diseases),
            "genes": _several(genes),
            "coexpression": _several(coexpression),
            "expressed": [] if expressed is None else [expressed],
            "features": _several(features),
            "disease-genes": _several(disease_genes),
        }
        if not given["network"]:
            raise InputError("A dataset needs a network.")
        sources: list[Source] = []
        seen: Counter[tuple[str, str]] = Counter()
        for kind, inputs in given.items():
            for each in inputs:
                source = read_input(kind, each, ReadOptions(species=species))
                seen[kind, source.name] += 1
                if (count := seen[kind, source.name]) > 1:
                    source = replace(source, name=f"{source.name}-{count}")
                if source.dropped:
                    log.info("%s", source.summary())
                sources.append(source)
        return cls(Assembly(sources, shaping))

    @classmethod
    def from_neo4j(
        cls,
        database: _Connected | None = None,
        *,
        network: Names = None,
        annotations: Names = None,
        ontology: Names = None,
        diseases: Names = None,
        genes: Names = None,
        coexpression: Names = None,
        expressed: Names = None,
        features: Names = None,
        disease_genes: Names = None,
        bundle: str | None = None,
        components: str = "auto",
        weighted: bool = False,
        propagate: bool = False,
        merge_genes: bool = False,
    ) -> Dataset:
        """Read a dataset from the sources that are loaded in Neo4j.

        Each kind of source is chosen by the names under which it was loaded. ``None`` means all of
        your own sources of that kind, and ``[]`` means none.

        Parameters
        ----------
        database : Database, optional
            The connection. The default is the database that the commands use.
        network : str or list of str, optional
            The networks. If several are loaded, you must choose. The first defines the genes.
        annotations : str or list of str, optional
            Gene sets, such as GO terms or pathways.
        ontology : str or list of str, optional
            Ontologies, which give the terms their names and parents.
        diseases : str or list of str, optional
            Diseases with their known genes.
        genes : str or list of str, optional
            Gene tables that translate identifiers, such as the HGNC complete set.
        coexpression : str or list of str, optional
            A co-expression network, for the method ``"brw-multiomics"``.
        expressed : str or list of str, optional
            A list of differentially expressed genes, for the method ``"brw-multiomics"``.
        features : str or list of str, optional
            Tables of numbers for each gene, such as expression by tissue.
        disease_genes : str or list of str, optional
            Lists of the genes that have any known disease.
        bundle : str, optional
            A loaded bundle to use in place of separate sources. If no other network is loaded, the
            loaded bundle is the default.
        components : {"auto", "largest", "all"}, default "auto"
            The connected components of the network to keep. ``"auto"`` keeps all of them if the
            largest has at least 99% of the genes, and otherwise only the largest.
        weighted : bool, default False
            Whether to use the edge weights of the network.
        propagate : bool, default False
            Whether each gene also gets the ancestors of its terms. This needs an ontology.
        merge_genes : bool, default False
            Whether to merge nodes of the network that are two names of the same gene.

        Returns
        -------
        Dataset
            The data, ready for ranking.

        Examples
        --------
        >>> import brw
        >>> with brw.Database() as database:  # doctest: +SKIP
        ...     database.load_example()
        ...     data = brw.Dataset.from_neo4j(database, network="example-string")
        """
        from brw.cypher.client import Client

        shaping = Shaping(components, weighted, propagate, merge_genes)
        names = {"network": network, "annotations": annotations, "ontology": ontology}
        names |= {"diseases": diseases, "genes": genes}
        names |= {"coexpression": coexpression, "expressed": expressed}
        names |= {"features": features, "disease-genes": disease_genes}
        bundles = [] if bundle is None else [bundle]
        if database is not None:
            return cls(assembly(database.client, names, shaping, bundles))
        with closing(Client(default_address())) as client:
            return cls(assembly(client, names, shaping, bundles))

    @classmethod
    def from_bundle(
        cls,
        path: str | Path,
        *,
        add: Additions = (),
        weighted: bool = False,
        propagate: bool = False,
    ) -> Dataset:
        """Read a bundle, which is a set of sources on one list of genes, without a database.

        Parameters
        ----------
        path : str or Path
            A manifest, the folder that holds it, or the name of a bundle that comes with brw.
        add : path, list of paths or dict, optional
            Your own files, to use together with the bundle. A dict maps kinds of source, such as
            ``"annotations"``, to paths. Otherwise the kind is recognised from the content.
        weighted : bool, default False
            Whether to use the edge weights of the network.
        propagate : bool, default False
            Whether each gene also gets the ancestors of its terms. This needs an ontology.

        Returns
        -------
        Dataset
            The data, ready for ranking.

        Examples
        --------
        >>> import brw
        >>> own = {"annotations": "sets.gmt"}
        >>> data = brw.Dataset.from_bundle("human", add=own)  # doctest: +SKIP
        """
        return cls(assemble(with_additions(path, add), Shaping("auto", weighted, propagate)))

    @classmethod
    def human(cls) -> Dataset:
        """Read the human data: every protein-coding gene, the evidence and the diseases.

        This is the data that comes with brw, or the newer data if you have run ``brw update``.

        Returns
        -------
        Dataset
            The data, ready for ranking.

        Examples
        --------
        >>> import brw
        >>> "BRCA1" in brw.Dataset.human().genes  # doctest: +SKIP
        True
        """
        return cls.from_bundle("human")

    @classmethod
    def example(cls) -> Dataset:
        """Read the small example: a STRING network, GO annotations and four Orphanet diseases.

        Returns
        -------
        Dataset
            The data, ready for ranking.

        Examples
        --------
        >>> import brw
        >>> len(brw.Dataset.example().diseases)
        4
        """
        return cls(Assembly(example.sources(), Shaping()))

    @property
    def genes(self) -> Sequence[str]:
        """The genes that can be ranked, named as in the network or the bundle."""
        return tuple(self.parts.genes)

    @property
    def diseases(self) -> pd.DataFrame:
        """A table of the diseases, with their ``id``, ``name`` and number of ``genes``."""
        rows = ((each.id, each.name, len(each.genes)) for each in self.parts.catalogue.diseases)
        return frame(from_rows(("id", "name", "genes"), rows))

    @property
    def fates(self) -> pd.DataFrame:
        """A table of how each gene name in the sources was matched.

        Its columns are ``source``, ``input`` (the name as given), ``fate`` (such as matched,
        renamed or unknown), ``gene`` (the name in this dataset) and ``detail``.
        """
        return frame(fate_table(self.parts.fates))

    def __repr__(self) -> str:
        edges, terms = len(self.parts.evidence.network.first), len(self.parts.terms.ids)
        return f"<Dataset: {len(self.parts.genes):,} genes, {edges:,} edges, {terms:,} terms>"
