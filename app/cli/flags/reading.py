"""The options that say how to read a file, and which of its rows to keep."""

from dataclasses import dataclass
from typing import Annotated, Any

from brw.cli.flags.options import Names, option
from brw.loader.tables.options import ID_TYPES, ReadOptions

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
Columns = Annotated[Names, option("The name or number of the column that holds the genes.")]
Sheets = Annotated[Names, option("A workbook's sheet or an archive's file.", "--sheet", "--member")]
Encoding = Annotated[str | None, option("For text that is not Unicode or Windows-1252.")]
Encodings = Annotated[Names, option("For text that is not Unicode or Windows-1252.")]
Where = Annotated[
    Names, option('Keep the rows that meet a condition, such as "padj < 0.05"; repeatable.')
]
WeightColumn = Annotated[str | None, option("The column that holds the weights, or none.")]
LocusColumn = Annotated[str | None, option("The column that holds the candidates' loci, or none.")]
IdType = Annotated[str | None, option("What bare numbers are.", metavar="|".join(ID_TYPES))]
SkipBadRows = Annotated[
    bool, option("Leave out and count the rows that cannot be read.", "--skip-bad-rows")
]
TopGenes = Annotated[int | None, option("With --by: how many genes to take.", min=1)]
By = Annotated[
    str | None,
    option("Take the --top N genes by this column; p-values smallest first.", metavar="COLUMN"),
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
        str | None, option("Names or numbers: A,B[,WEIGHT], or GENE,TERM, or GENE,DISEASE.")
    ] = None
    weight_column: WeightColumn = None
    id_type: IdType = None
    where: Where = None
    skip_bad_rows: SkipBadRows = False
    sheet: Sheet = None
    encoding: Encoding = None

    def options(self, **more: Any) -> ReadOptions:
        """The same, as the API takes it."""
        given = {name: value for name, value in vars(self).items() if value not in (None, [])}
        if "aspect" in given:
            given["aspects"] = given.pop("aspect")
        return ReadOptions(**given, **more)
