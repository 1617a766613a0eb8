"""The shared options: which seeds, which data, how to read it, and where results go."""

import sys
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from brw.analysis.rankers import METHODS, method_named
from brw.cli.groups import option
from brw.home import check_writable
from brw.loader.errors import InputError
from brw.loader.options import ReadOptions

if TYPE_CHECKING:
    from brw.database import Database
    from brw.dataset import Dataset


def _writable(path: Path | None) -> Path | None:
    if path is not None and str(path) != "-":
        check_writable(path)
    return path


def _picture(path: Path | None) -> Path | None:
    from brw.outputs.plots import format_of

    if path is not None:
        format_of(path)
    return _writable(path)


def target(text: str, *names: str) -> Any:
    """An option for a file to write, which is checked before any work starts."""
    return option(text, *names, callback=_writable, metavar="FILE")


def _method_choice(text: str) -> Any:
    return option(
        f"{text} {', '.join(METHODS)}.", "--method", "-m", autocompletion=lambda: list(METHODS)
    )


Names = list[str] | None
Files = list[Path] | None
MethodName = Annotated[str, _method_choice("One of:")]
OptionalMethod = Annotated[str | None, _method_choice("With seeds, brw by default; one of:")]
MethodNames = Annotated[Names, _method_choice("Repeat for several of:")]
Output = Annotated[
    Path | None,
    target(
        "Write the whole table: TSV, or .csv, .json, .xlsx; - for standard output.",
        "--output",
        "-o",
    ),
]
Plot = Annotated[
    Path | None, option("Draw a .png, .svg or .pdf.", callback=_picture, metavar="FILE")
]
FatesFile = Annotated[Path | None, target("Write what became of each input gene.", "--fates")]
Top = Annotated[int, option("Rows to print; 0 for all.", min=0)]
RandomSeed = Annotated[int, option("Fixes every random choice.", min=0)]
RunName = Annotated[
    str | None, option("A run's id, or a method for its active run; by default the latest.")
]
Species = Annotated[int | None, option("NCBI taxon; human by default.", min=1)]
MinScore = Annotated[float | None, option("Drop rows below this score, on the file's own scale.")]
Physical = Annotated[
    bool | None, option("Keep physical evidence only.", "--physical/--any-evidence")
]
Aspects = Annotated[Names, option("GO aspect: process (the default), function, component, all.")]
Evidence = Annotated[Names, option("Keep only these evidence codes.")]
ExcludeEvidence = Annotated[Names, option("Drop these evidence codes, such as IEA.")]
Header = Annotated[
    bool | None, option("Whether the first row names the columns.", "--header/--no-header")
]
Column = Annotated[str | None, option("The name or number of the column that holds the genes.")]
Sheet = Annotated[
    str | None, option("A workbook's sheet or an archive's file.", "--sheet", "--member")
]


@dataclass
class SeedOptions:
    """Where the known genes come from."""

    seeds: Annotated[
        Files, option("A list, table or workbook of known genes; - for standard input.")
    ] = None
    seed: Annotated[Names, option("Known genes, as BRCA1,BRCA2 or with weights as BRCA1=2.")] = None
    disease: Annotated[Names, option("A loaded disease's name or ID.")] = None
    column: Column = None
    sheet: Sheet = None
    header: Header = None

    @property
    def given(self) -> bool:
        """Whether any are named."""
        return bool(self.seeds or self.seed or self.disease)

    def sets(self) -> list[Any]:
        """Each file with its options, then the genes typed on the command line."""
        options = ReadOptions(column=self.column, sheet=self.sheet, header=self.header)
        sets: list[Any] = [(path, options) for path in self.seeds or ()]
        typed = [
            word.partition("=")
            for part in self.seed or ()
            for word in part.replace(",", " ").split()
        ]
        try:
            weights = {gene: float(weight if sign else 1) for gene, sign, weight in typed}
        except ValueError:
            raise InputError("Write a weight as a number, as in --seed BRCA1=2.5.") from None
        if self.seed:
            sets.append(weights if any(sign for _, sign, _ in typed) else list(weights))
        return sets

    def one(self) -> dict[str, Any]:
        """The ``seeds`` and ``disease`` arguments for a single disease."""
        sets, diseases = self.sets(), self.disease or []
        if len(sets) + len(diseases) != 1:
            raise InputError(
                "Name the known genes once: with --seeds FILE, --seed GENE or --disease NAME."
            )
        return {"seeds": next(iter(sets), None), "disease": next(iter(diseases), None)}

    def several(self) -> dict[str, Any]:
        """The ``seeds`` and ``diseases`` arguments of an experiment."""
        labels = [path.name.partition(".")[0] for path in self.seeds or ()]
        if len(set(labels)) < len(labels):
            labels = [str(path) for path in self.seeds or ()]
        named = dict(zip([*labels, "seeds"], self.sets(), strict=False))
        return {"seeds": named or None, "diseases": self.disease}


@dataclass
class DataOptions:
    """Which loaded sources to use, or which files to read in their place."""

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
        given = [name for name, value in vars(self).items() if value is not None]
        loaded = [name for name in given if f"{name}_file" in vars(self)]
        filters = "species", "min_score", "physical", "aspect", "evidence", "exclude_evidence"
        for_files = [name for name in given if name.endswith("_file") or name in filters]
        if self.network_file and loaded:
            raise InputError(
                f"--{loaded[0]} is for Neo4j. With --network-file, use --{loaded[0]}-file."
            )
        if for_files and not self.network_file:
            flag = "--" + for_files[0].replace("_", "-")
            raise InputError(f"{flag} goes with --network-file. For Neo4j, give it to brw load.")

    def connect(self) -> "AbstractContextManager[Database | None]":
        """The database, unless files are read."""
        if self.network_file:
            return nullcontext()
        # The driver imports pandas if it can, for features that no command uses: 0.4 seconds.
        if hide := "pandas" not in sys.modules:
            sys.modules["pandas"] = None  # type: ignore[assignment]
        try:
            from brw.database import Database
        finally:
            if hide:
                del sys.modules["pandas"]
        return Database()

    def open(
        self,
        seeds: SeedOptions,
        methods: Names,
        database: "Database | None" = None,
        terms: bool = False,
    ) -> "Dataset":
        """The dataset. From Neo4j only what the seeds and methods need is pulled."""
        terms = terms or not methods or any(method_named(name).reads_terms for name in methods)
        from brw.dataset import Dataset

        shaping: dict[str, Any] = {"components": self.components, "weighted": self.weighted}
        shaping |= {"propagate": self.propagate, "merge_genes": self.merge_genes}
        if not self.network_file:
            omics: Names = None if "brw-multiomics" in (methods or ()) else []
            return Dataset.from_neo4j(
                database,
                network=self.network,
                annotations=self.annotations or (None if terms else []),
                ontology=None if terms or self.propagate else [],
                diseases=None if seeds.disease or not seeds.given else [],
                coexpression=self.coexpression or omics,
                expressed=self.expressed or omics,
                **shaping,
            )
        common = ReadOptions(species=self.species)
        edges = replace(common, min_score=self.min_score, physical=self.physical)
        links = replace(
            common,
            aspects=tuple(self.aspect or common.aspects),
            evidence=tuple(self.evidence or ()),
            exclude_evidence=tuple(self.exclude_evidence or ()),
        )
        return Dataset.from_files(
            [(path, edges) for path in self.network_file],
            [(path, links) for path in self.annotations_file or ()],
            ontology=self.ontology_file,
            diseases=self.diseases_file,
            genes=self.genes_file,
            coexpression=self.coexpression_file,
            expressed=self.expressed_file,
            species=self.species,
            **shaping,
        )
