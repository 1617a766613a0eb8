"""Making the sources of a bundle from downloads, each shown to fit the bundle's genes."""

import csv
import gzip
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from brw.data.bundle import Bundle
from brw.data.diseases.catalogue import Catalogue
from brw.data.inputs import read_input
from brw.data.manifest import Entry, shipped_manifest
from brw.data.producers import associations, curation, hpo, summaries, validity
from brw.data.producers.classes import DiseaseClass, read_classes
from brw.data.producers.download import CUT_SHORT, Derived
from brw.data.universe import Universe, approved, identifiers_only
from brw.home import whole_file
from brw.loader.errors import InputError
from brw.loader.source_kinds import CASE_GENES, GENE_SUMMARIES, REPORTED_GENES, VERDICTS
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.text import Text
from brw.loader.tidy import Facts, Source

_STRING_SCORE = 900  # as in the shipped network
_LEAST_KEPT = 0.9  # of the shipped genes; a table with fewer is cut short
_LEAST_TERMS = 0.75  # of the shipped terms of the HPO, which an older release still has


class Recipe(NamedTuple):
    """The downloads behind one source, and the manifest's keys that the shipped one does not give.

    With ``any_of``, one of the downloads is enough. A change in those that it ``also_reads`` makes
    it stale, though it can do without them.
    """

    downloads: tuple[str, ...]
    keys: Mapping[str, str] = {}
    any_of: bool = False
    also_reads: tuple[str, ...] = ("hgnc",)


_CURATED = {"credit": "ClinGen; Gene Curation Coalition (GenCC)", "licence": "CC0 1.0"}
_HPO = {
    "credit": "Human Phenotype Ontology Consortium; Orphanet (INSERM); OMIM",
    "licence": "HPO licence; ask OMIM before reusing the annotations derived from it",
}
_CATALOG = {"credit": "NHGRI-EBI GWAS Catalog", "licence": "EMBL-EBI terms of use"}
_NCBI = {"credit": "NCBI Gene", "licence": "NCBI places no restriction"}
_NETWORKS = {"credit": "STRING Consortium, BioGRID", "licence": "CC BY 4.0; BioGRID MIT"}
EVIDENCE = {
    "genes": Recipe(("hgnc",)),
    "interactions": Recipe(("string-physical", "string-aliases", "biogrid-validated"), _NETWORKS),
    # GO's annotations need the names of their terms.
    "go": Recipe(("go", "go-ontology"), {"credit": "Gene Ontology Consortium"}),
    "go-hierarchy": Recipe(("go-ontology",), also_reads=()),
    "pathways": Recipe(("reactome",)),
}
KNOWLEDGE = {
    "verdicts": Recipe(("clingen", "gencc"), {"kind": VERDICTS, **_CURATED}, any_of=True),
    "curated-seeds": Recipe(("clingen", "gencc"), {"kind": "diseases", **_CURATED}, any_of=True),
    "phenotype-hierarchy": Recipe(("hpo-ontology",), also_reads=()),
    "disease-phenotypes": Recipe(("hpo-annotations",), _HPO, also_reads=("hpo-ontology",)),
    "case-genes": Recipe(("hpo",), {"kind": CASE_GENES, **_HPO}),
    "gwas-catalog": Recipe(
        ("gwas-catalog",),
        {"kind": REPORTED_GENES, **_CATALOG},
        also_reads=("hgnc", "clingen", "gencc"),  # which make new lists
    ),
    "gene-summaries": Recipe(("gene-summaries",), {"kind": GENE_SUMMARIES, **_NCBI}),
}


class Made(NamedTuple):
    """The manifest's keys for a source's file, which are empty if it has no rows; and a summary."""

    keys: dict[str, str]
    summary: str


class Downloaded(NamedTuple):
    """A download, and the kind and format that it is read as."""

    file: Path
    kind: str
    format: str


def _rows(path: Path) -> list[list[str]]:
    lines = (f"{line}\n" for _, line in Text(Container(path)).lines())
    return [row for row in csv.reader(lines, delimiter="\t") if row]


def _write(path: Path, rows: Iterable[Sequence[str]]) -> Path:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    with whole_file(path) as draft:
        draft.write_bytes(gzip.compress(text.getvalue().encode(), 6, mtime=0))
    return path


def _difference(path: Path, rows: list[tuple[str, ...]]) -> str:
    """How a table differs from the one that it replaces."""
    if not path.exists():
        return ""
    before, after = set(map(tuple, _rows(path))), set(rows)
    return (
        f" Since the last update, {len(after - before):,} rows are new and {len(before - after):,} "
        "were removed."
    )


class Sources:
    """Makes each source's file in a folder. ``genes`` is the gene table that is in use."""

    def __init__(self, folder: Path, downloads: Mapping[str, Downloaded], genes: Path | None):
        self._folder, self._downloads, self._genes_file = folder, downloads, genes
        manifest = shipped_manifest()
        self.shipped: dict[str, Entry] = {entry.name: entry for entry in manifest.entries}
        self._bundle = Bundle(manifest)

    def _read(self, name: str, **options: Any) -> Source:
        file, kind, format_ = self._downloads[name]
        return read_input(kind, file, ReadOptions(format=format_, **options))

    @cached_property
    def _gene_table(self) -> Facts:
        file = self._genes_file or self.shipped["genes"].file
        table: Facts = read_input("genes", file, ReadOptions(format="hgnc")).table
        return table

    @cached_property
    def _universe(self) -> Universe:
        return Universe(approved([self._gene_table]), [self._gene_table], None)

    @cached_property
    def _classes(self) -> dict[str, DiseaseClass]:
        return read_classes()

    @cached_property
    def _catalogue(self) -> Catalogue:
        return Catalogue(self._bundle.sources(["diseases"]))

    @cached_property
    def _curation(self) -> curation.Curation:
        """GenCC repeats ClinGen's verdicts, but ClinGen's own download is the newer."""
        files, found = self._downloads, []
        if "gencc" in files:
            found = validity.read_gencc(files["gencc"].file)[1]
        if "clingen" in files:
            found = [each for each in found if each.curators != validity.CLINGEN]
            found += validity.read_clingen(files["clingen"].file)[1]
        return curation.curate(found, self._catalogue, self._classes, self._universe.symbol_of)

    def _derived(self, name: str, table: Derived, may_be_empty: bool = False) -> Made:
        if len(table.rows) == 1:
            if may_be_empty:
                return Made({}, table.summary)
            raise InputError(
                "No row of the file is about a gene and a disease that are both in the bundle."
            )
        path = self._folder / f"{name}.tsv.gz"
        summary = table.summary + _difference(path, table.rows)
        return Made({"file": _write(path, table.rows).name}, summary)

    def _genes(self) -> Made:
        """The protein-coding genes, and the shipped bundle's others, which cause diseases."""
        old_names, *old = _rows(self.shipped["genes"].file)
        names, *rows = _rows(self._downloads["hgnc"].file)
        if not {"hgnc_id", "locus_group"} <= set(names):
            raise InputError("HGNC's table has no column locus_group or hgnc_id.")
        shipped = {row[old_names.index("hgnc_id")] for row in old}
        id_, group = names.index("hgnc_id"), names.index("locus_group")
        if len(shipped & {row[id_] for row in rows}) < _LEAST_KEPT * len(shipped):
            raise InputError(
                "HGNC's table lacks many of the genes that come with brw, so it is incomplete."
            )
        kept = [
            row for row in rows if row[id_] in shipped or "protein-coding gene" in row[group:][:1]
        ]
        self._genes_file = _write(self._folder / "genes.tsv.gz", [names, *kept])
        return Made({"file": self._genes_file.name}, f"The bundle has {len(kept):,} genes.")

    def _interactions(self) -> Made:
        """Merge STRING and BioGRID, since the paper's methods use only a bundle's first network."""
        own = [self._gene_table]
        aliases = identifiers_only(self._read("string-aliases").table, own)
        universe, pairs = Universe(approved(own), [*own, aliases], None), set()
        for source in (
            self._read("string-physical", min_score=_STRING_SCORE),
            self._read("biogrid-validated"),
        ):
            edges = universe.rewrite(source).table
            ends = zip(edges.first.tolist(), edges.second.tolist(), strict=True)
            pairs |= {(edges.genes[a], edges.genes[b]) for a, b in ends}
        rows: list[tuple[str, ...]] = [("protein1", "protein2"), *sorted(pairs)]
        summary = f"The network has {len(pairs):,} interactions."
        return self._derived("interactions", Derived(rows, summary))

    def _as_downloaded(self, download: str, summary: str, **keys: str) -> Made:
        file, _, format_ = self._downloads[download]
        return Made({"file": file.name, "format": format_, **keys}, summary)

    def _annotations(self, download: str, **keys: str) -> Made:
        table = self._universe.rewrite(self._read(download)).table
        return self._as_downloaded(download, f"It annotates {len(table.genes):,} genes.", **keys)

    def _ontology(self, download: str) -> Made:
        """Check an ontology. A truncated file lacks terms that others name as parents."""
        facts: Facts = self._read(download).table
        terms = {term for term, _ in facts.pairs("term")}
        if missing := {parent for _, parent in facts.pairs("is_a")} - terms:
            raise InputError(
                f"The ontology lacks the term {min(missing)}, which other terms name as their "
                f"parent. {CUT_SHORT}"
            )
        return self._as_downloaded(download, f"It has {len(terms):,} terms.")

    def _phenotype_terms(self, shipped: bool) -> set[str]:
        file = self.shipped["phenotype-hierarchy"].file
        file = file if shipped else self._downloads["hpo-ontology"].file
        return {row[0] for row in read_input("ontology", file).table.rows}

    def _phenotype_hierarchy(self) -> Made:
        shipped = self._phenotype_terms(shipped=True)
        if len(shipped & self._phenotype_terms(shipped=False)) < _LEAST_TERMS * len(shipped):
            raise InputError(f"The ontology lacks many of the HPO's terms. {CUT_SHORT}")
        return self._ontology("hpo-ontology")

    def _disease_phenotypes(self) -> Derived:
        _, found = hpo.read_annotations(self._downloads["hpo-annotations"].file)
        terms = self._phenotype_terms(shipped="hpo-ontology" not in self._downloads)
        return hpo.disease_phenotypes(found, self._classes, terms)

    def _reported_genes(self) -> Derived:
        _, papers = associations.read_associations(self._downloads["gwas-catalog"].file)
        lists = {disease.id for disease in self._catalogue.diseases}
        if self._downloads.keys() & KNOWLEDGE["curated-seeds"].downloads:
            lists |= {row[0] for row in self._curation.seeds.rows[1:]}
        return associations.reported_genes(papers, lists, self._classes, self._universe.symbol_of)

    def _gene_summaries(self) -> Derived:
        _, found = summaries.read_summaries(self._downloads["gene-summaries"].file)
        return summaries.gene_summaries(found, self._universe.symbol_of)

    def _case_genes(self) -> Derived:
        return hpo.case_genes(self._downloads["hpo"].file, self._universe.symbol_of)

    def make(self, name: str) -> Made:
        """Write one source's file. The gene table must be made before the others."""
        tables: dict[str, Callable[[], Derived]] = {
            "verdicts": lambda: self._curation.verdicts,
            "curated-seeds": lambda: self._curation.seeds,
            "disease-phenotypes": self._disease_phenotypes,
            "case-genes": self._case_genes,
            "gwas-catalog": self._reported_genes,
            "gene-summaries": self._gene_summaries,
        }
        if name in tables:
            return self._derived(name, tables[name](), may_be_empty=name == "curated-seeds")
        makers: dict[str, Callable[[], Made]] = {
            "genes": self._genes,
            "interactions": self._interactions,
            "go": lambda: self._annotations("go", aspect="all"),
            "go-hierarchy": lambda: self._ontology("go-ontology"),
            "pathways": lambda: self._annotations("reactome"),
            "phenotype-hierarchy": self._phenotype_hierarchy,
        }
        return makers[name]()
