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
        "Bring a network, gene sets or features in beside the bundle; repeatable.",
        metavar="[KIND=]FILE",
    ),
]


@dataclass
class DataOptions:
    """Which loaded sources to use, or which files to read in their place."""

    bundle: Annotated[
        str | None,
        option("Read this manifest, or human, and use no server; or a loaded bundle's name."),
    ] = None
    add: Additions = None
    network: Annotated[Names, option("A loaded network; fusion takes several.")] = None
    annotations: Annotated[Names, option("A loaded annotation source; all by default.")] = None
    coexpression: Annotated[Names, option("A loaded co-expression network.")] = None
    expressed: Annotated[Names, option("A loaded list of differentially expressed genes.")] = None
    network_file: Annotated[Files, option("Read this network, and use no server.")] = None
    annotations_file: Annotated[Files, option("Read these annotations; repeatable.")] = None
    ontology_file: Annotated[Files, option("Read this OBO file.")] = None
    diseases_file: Annotated[Files, option("Read these diseases.")] = None
    genes_file: Annotated[Files, option("Read this gene table.")] = None
    coexpression_file: Annotated[Path | None, option("Read this co-expression network.")] = None
    expressed_file: Annotated[Path | None, option("Read these differentially expressed genes.")] = (
        None
    )
    features_file: Annotated[Files, option("Read this table of numbers by gene.")] = None
    disease_genes_file: Annotated[
        Files, option("Read this list of genes with a known disease, for --novel.")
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
            "Keep the largest component, or all; auto keeps all if 99% of genes are connected.",
            metavar="auto|largest|all",
        ),
    ] = "auto"
    weighted: Annotated[bool, option("Use the network's edge weights.", "--weighted")] = False
    propagate: Annotated[bool, option("Give genes their terms' ancestors.", "--propagate")] = False
    merge_genes: Annotated[bool, option("Merge network names of one gene.", "--merge-genes")] = (
        False
    )

    def __post_init__(self) -> None:
        refuse_conflicts(vars(self), self.reads_files)

    @property
    def reads_files(self) -> bool:
        """Whether no server is needed. A bundle that is no file and not shipped is a loaded one."""
        if self.bundle is None:
            return bool(self.network_file)
        from brw.data.manifest import SHIPPED

        path = Path(self.bundle)
        return (
            self.bundle in SHIPPED or path.exists() or path.suffix == ".toml" or len(path.parts) > 1
        )
