"""Tables in the layouts of the field's tools, on made-up rows. ``¦`` stands for a tab."""

from pathlib import Path

from brw import ReadOptions
from brw.data.inputs import read_input
from brw.loader.tidy import Edges, GeneList, Links

GENES = ["MLH1", "MSH2", "MSH6", "PMS2"]
IDS = ["4292", "4436", "2956", "5395"]
HGNC = ["7127", "7325", "7329", "9122"]


def read(kind, text, name="input.txt", **options):
    Path(name).write_text(text.replace("¦", "\t"), "utf-8")
    return read_input(kind, name, ReadOptions(**options))


def content(table):
    if isinstance(table, GeneList):
        return table.genes if table.weights is None else dict(zip(table.genes, table.weights))  # noqa: B905
    if isinstance(table, Links):
        pairs = zip(table.gene, table.set, strict=True)
        return {f"{table.genes[a]} {table.sets[b]}" for a, b in pairs}
    if isinstance(table, Edges):
        pairs = zip(table.first, table.second, strict=True)
        edges = [f"{table.genes[a]} {table.genes[b]}" for a, b in pairs]
        return set(edges) if table.weights is None else dict(zip(edges, table.weights))  # noqa: B905
    return {g: dict(zip(table.columns, v)) for g, v in zip(table.genes, table.values.tolist())}  # noqa: B905


def got(kind, text, **options):
    return content(read(kind, text, **options).table)


def rows(head, row):
    lines = [
        row.format(gene=gene, id=id_, n=n, hgnc=HGNC[n - 1], far=n * 7001 + 20_000)
        for n, (gene, id_) in enumerate(zip(GENES, IDS, strict=True), 1)
    ]
    return "\n".join([head, *lines] if head else lines) + "\n"


CLINGEN = """"CLINGEN GENE DISEASE VALIDITY CURATIONS","","","","",""
"FILE CREATED: 2020-01-01","","","","",""
"WEBPAGE: https://example.org/a","","","","",""
"+++++++++++","++++","++++","++++","++++","++++"
"GENE SYMBOL","GENE ID (HGNC)","DISEASE LABEL","DISEASE ID (MONDO)","MOI","CLASSIFICATION"
"+++++++++++","++++","++++","++++","++++","++++"
"MLH1","HGNC:7127","one, familial","MONDO:0000001","AR","Definitive"
"MSH2","HGNC:7325","one, familial","MONDO:0000001","AR","Limited"
"MSH6","HGNC:7329","two","MONDO:0000002","AD","Disputed"
"PMS2","HGNC:9122","two","MONDO:0000002","AR","Refuted"
"""
CTD = rows(
    "# A database\n#\n# Fields:\n# GeneSymbol¦GeneID¦DiseaseName¦DiseaseID¦DirectEvidence¦"
    "InferenceChemicalName¦InferenceScore¦OmimIDs\n#",
    "{gene}¦{id}¦Some Neoplasms¦MESH:D000001¦marker/mechanism¦¦¦",
) + "ATM¦472¦Gout¦MESH:D000002¦¦Lead¦4.5¦\n"  # fmt: skip
PANEL = rows(
    "Entity Name¦Entity type¦Gene Symbol¦Sources(; separated)¦Level4¦Phenotypes¦GEL_Status¦HGNC",
    "{gene}¦gene¦{gene}¦Expert Review Green;Literature¦A panel¦Trait {n}; other¦{n}¦HGNC:{hgnc}",
)
DESEQ = rows(
    '"","baseMean","log2FoldChange","pvalue","padj"', '"{gene}",{far},-{n}.5,{n}e-4,0.0{n}'
)


STAR = {f"ATM {gene}" for gene in GENES}
WEIGHTS = {f"ATM {gene}": n / 10 for n, gene in enumerate(GENES, 1)}


def on(term):
    return {f"{gene} {term}" for gene in GENES}


QUICKGO = rows(
    "GENE PRODUCT DB¦GENE PRODUCT ID¦SYMBOL¦QUALIFIER¦GO TERM¦GO ASPECT¦GO EVIDENCE CODE¦TAXON ID",
    "UniProtKB¦P{far}¦{gene}¦involved_in¦GO:0000001¦P¦IDA¦9606",
) + (
    "UniProtKB¦Q13315¦ATM¦NOT|involved_in¦GO:0000001¦P¦IDA¦9606\n"
    "UniProtKB¦Q13315¦ATM¦enables¦GO:0000002¦F¦IDA¦9606\n"
    "UniProtKB¦Q13315¦ATM¦involved_in¦GO:0000003¦P¦ND¦9606\n"
    "UniProtKB¦Q62388¦Atm¦involved_in¦GO:0000001¦P¦IDA¦10090\n"
)
HPO = rows(
    "ncbi_gene_id¦gene_symbol¦hpo_id¦hpo_name¦frequency¦disease_id",
    "{id}¦{gene}¦HP:0000001¦A sign¦1/{n}¦OMIM:{far}",
)


def read_as(kind, lines, expected_format, **options):
    Path("input").write_text("\n".join(lines).replace("¦", "\t"), "utf-8")
    source = read_input(kind, "input", ReadOptions(**options))
    assert source.format == expected_format
    return source.table


def pairs(*arguments, **options):
    table = read_as(*arguments, **options)
    if hasattr(table, "first"):
        return {
            f"{table.genes[a]} {table.genes[b]}"
            for a, b in zip(table.first, table.second, strict=True)
        }
    return {f"{table.genes[a]} {table.sets[b]}" for a, b in zip(table.gene, table.set, strict=True)}


def mitab(a, b, taxon=9606, kind="MI:0326", negative="false", score="0.6"):
    cells = ["-"] * 42
    cells[:2], cells[4] = (a, b), r'uniprotkb:"odd \"name|x(y):z"(gene name)'
    cells[9:11] = "taxid:9606(human)|taxid:9606(Homo sapiens)", f"taxid:{taxon}"
    cells[14], cells[21], cells[35] = f"intact-miscore:{score}", f'psi-mi:"{kind}"(x)', negative
    return "¦".join(cells)


def gaf(gene, relation="involved_in", code="IDA", aspect="P", taxon="taxon:9606"):
    claim = f"DB¦X1¦{gene}¦{relation}¦GO:0000001¦PMID:1¦{code}¦¦{aspect}"
    return f'{claim}¦a 5" name¦¦protein¦{taxon}¦20200101¦DB'
