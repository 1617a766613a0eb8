"""The options that say how to read a file, and which of its rows to keep."""

from dataclasses import dataclass
from typing import Annotated, Any

from brw.cli.flags.options import Names, option
from brw.loader.tables.options import ID_TYPES, ReadOptions

Species = Annotated[
    int | None, option("The NCBI Taxonomy ID of the species. The default is human.", min=1)
]
MinScore = Annotated[
    float | None,
    option("Leave out the rows with a lower score than this. Use the same scale as the file."),
]
Physical = Annotated[
    bool | None,
    option(
        "Keep only physical interactions, or accept any kind of evidence.",
        "--physical/--any-evidence",
    ),
]
Aspects = Annotated[
    Names,
    option(
        "The aspect of the Gene Ontology to keep: process (the default), function, component or "
        "all."
    ),
]
Evidence = Annotated[
    Names, option("Keep only the annotations with this evidence code. You can repeat the option.")
]
ExcludeEvidence = Annotated[
    Names,
    option(
        "Leave out the annotations with this evidence code, such as IEA. You can repeat the option."
    ),
]
Header = Annotated[
    bool | None,
    option(
        "Say whether the first row has the column names. By default brw detects this.",
        "--header/--no-header",
    ),
]
Column = Annotated[str | None, option("The name or number of the column that has the genes.")]
Sheet = Annotated[
    str | None,
    option(
        "The sheet to read from an Excel workbook, or the file to read from an archive.",
        "--sheet",
        "--member",
    ),
]
Columns = Annotated[Names, option("The name or number of the column that has the genes.")]
Sheets = Annotated[
    Names,
    option(
        "The sheet to read from an Excel workbook, or the file to read from an archive.",
        "--sheet",
        "--member",
    ),
]
Encoding = Annotated[
    str | None,
    option(
        "The text encoding of the file. It is needed only if that is neither Unicode nor "
        "Windows-1252."
    ),
]
Encodings = Annotated[
    Names,
    option(
        "The text encoding of the file. It is needed only if that is neither Unicode nor "
        "Windows-1252."
    ),
]
Where = Annotated[
    Names,
    option(
        'Keep only the rows that meet a condition, such as "padj < 0.05". You can repeat the '
        "option."
    ),
]
WeightColumn = Annotated[
    str | None, option("The column that has the weights. Use none to ignore weights.")
]
LocusColumn = Annotated[
    str | None,
    option("The column that gives the locus of each candidate. Use none to ignore loci."),
]
IdType = Annotated[
    str | None,
    option(
        "Say whether genes that are given as plain numbers are NCBI Gene IDs or HGNC IDs.",
        metavar="|".join(ID_TYPES),
    ),
]
SkipBadRows = Annotated[
    bool,
    option("Skip the rows that cannot be read, and report how many there were.", "--skip-bad-rows"),
]
TopGenes = Annotated[
    int | None, option("The number of genes to take from a table that is sorted with --by.", min=1)
]
By = Annotated[
    str | None,
    option(
        "Sort your table by this column, and take the first --top N genes. For p-values, the "
        "smallest come first.",
        metavar="COLUMN",
    ),
]


@dataclass
class FileOptions:
    """How to read the file, and which of its rows to keep."""

    min_score: MinScore = None
    species: Species = None
    physical: Physical = None
    aspect: Aspects = None
    evidence: Evidence = None
    exclude_evidence: ExcludeEvidence = None
    header: Header = None
    column: Column = None
    columns: Annotated[
        str | None,
        option(
            "The columns to read, by name or number: GENE,GENE[,WEIGHT] for a network, GENE,TERM "
            "for annotations, or GENE,DISEASE for diseases."
        ),
    ] = None
    weight_column: WeightColumn = None
    id_type: IdType = None
    where: Where = None
    skip_bad_rows: SkipBadRows = False
    sheet: Sheet = None
    encoding: Encoding = None

    def options(self, **more: Any) -> ReadOptions:
        """These options as the `ReadOptions` that the API takes."""
        given = {name: value for name, value in vars(self).items() if value not in (None, [])}
        if "aspect" in given:
            given["aspects"] = given.pop("aspect")
        return ReadOptions(**given, **more)
