"""The options that choose the data."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from brw.cli.flags.conflicts import refuse_conflicts
from brw.cli.flags.options import Files, Names, option
from brw.cli.flags.reading import Aspects, Evidence, ExcludeEvidence, MinScore, Physical, Species

Additions = Annotated[
    Names,
    option(
        "Add your own network, gene sets or gene features to the data. You can repeat the option.",
        metavar="[KIND=]FILE",
    ),
]


@dataclass
class DataOptions:
    """Which loaded sources to use, or which files to read in their place."""

    bundle: Annotated[
        str | None,
        option(
            "The bundle (collection of data) to use. With human or the path of a manifest, brw "
            "reads files and needs no Neo4j. You can also name a bundle that is loaded in Neo4j."
        ),
    ] = None
    add: Additions = None
    network: Annotated[
        Names,
        option(
            "The name of a network that is loaded in Neo4j. For the method fusion you can repeat "
            "the option."
        ),
    ] = None
    annotations: Annotated[
        Names, option("The name of annotations that are loaded in Neo4j. By default all are used.")
    ] = None
    coexpression: Annotated[
        Names, option("The name of a co-expression network that is loaded in Neo4j.")
    ] = None
    expressed: Annotated[
        Names,
        option("The name of a list of differentially expressed genes that is loaded in Neo4j."),
    ] = None
    network_file: Annotated[
        Files, option("Read the network from this file, and do not use Neo4j.")
    ] = None
    annotations_file: Annotated[
        Files, option("Read annotations from this file. You can repeat the option.")
    ] = None
    ontology_file: Annotated[Files, option("Read an ontology from this OBO file.")] = None
    diseases_file: Annotated[Files, option("Read diseases and their genes from this file.")] = None
    genes_file: Annotated[
        Files, option("Read gene identifiers and their synonyms from this file.")
    ] = None
    coexpression_file: Annotated[
        Path | None, option("Read a co-expression network from this file.")
    ] = None
    expressed_file: Annotated[
        Path | None, option("Read the differentially expressed genes from this file.")
    ] = None
    features_file: Annotated[
        Files,
        option(
            "Read gene features from this table, which has numbers for each gene, such as its "
            "expression in tissues."
        ),
    ] = None
    disease_genes_file: Annotated[
        Files,
        option("Read the genes that have a known disease from this file. --novel needs them."),
    ] = None
    species: Species = None
    min_score: MinScore = None
    physical: Physical = None
    aspect: Aspects = None
    evidence: Evidence = None
    exclude_evidence: ExcludeEvidence = None
    components: Annotated[
        str,
        option(
            "Keep only the largest connected component of the network, or all components. With "
            "auto, all are kept if 99% of the genes are connected.",
            metavar="auto|largest|all",
        ),
    ] = "auto"
    weighted: Annotated[bool, option("Use the network's edge weights.", "--weighted")] = False
    propagate: Annotated[
        bool,
        option(
            "Annotate each gene also with the ancestors of its terms in the ontology.",
            "--propagate",
        ),
    ] = False
    merge_genes: Annotated[
        bool,
        option(
            "Merge the nodes of the network that are different names of the same gene.",
            "--merge-genes",
        ),
    ] = False

    def __post_init__(self) -> None:
        refuse_conflicts(vars(self), self.reads_files)

    @property
    def reads_files(self) -> bool:
        """Whether the data comes from files, so that no server is needed.

        A bundle that is neither a file nor shipped with brw is taken to be loaded in Neo4j.
        """
        if self.bundle is None:
            return bool(self.network_file)
        from brw.data.manifest import SHIPPED

        path = Path(self.bundle)
        return (
            self.bundle in SHIPPED or path.exists() or path.suffix == ".toml" or len(path.parts) > 1
        )
