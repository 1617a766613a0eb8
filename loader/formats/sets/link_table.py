"""What plain tables of terms and of diseases share: their columns, their filters, their cells."""

import re
from collections.abc import Callable, Iterator

from brw.loader.columns.gene_and_set import gene_and_set
from brw.loader.columns.gene_columns import identified
from brw.loader.columns.profile import Column, profile
from brw.loader.columns.set_cells import splitter
from brw.loader.columns.set_columns import DISEASES, Sets, title_column
from brw.loader.columns.verdicts import Verdicts
from brw.loader.conventions import DISEASE_WORDS
from brw.loader.genes.names import MISSING
from brw.loader.genes.recognition import NO_GENE
from brw.loader.rows.column_batch import Batch, batches
from brw.loader.rows.single_pass import Reading

_NOT = re.compile(r"(^|\|)not($|[| ])", re.IGNORECASE)
_TAXON = re.compile(r"(?:[A-Za-z]+:)?(\d+)(?:\.0)?(\|.*)?")


class LinkTable:
    """A table with a ``gene`` column and a ``set`` column; the others are ``spare``."""

    def __init__(self, reading: Reading, sets: Sets) -> None:
        self._reading, self._sets, columns = reading, sets, profile(reading.table)
        self.gene, self.set = gene_and_set(reading, columns, sets)
        self._title = title_column(columns, self.gene, self.set, sets)
        self.spare = [c for c in columns if c not in (self.gene, self.set)]
        own = self.gene.is_headed("gene") and self.set.is_headed(sets.what, f"{sets.what}id")
        if not own and (self.spare or not (self.gene.names_genes and self.set.words & sets.words)):
            title = reading.table.title
            reading.taken.append(f"genes from column {title(self.gene.place)}")
            reading.taken.append(f"{sets.what}s from column {title(self.set.place)}")
            if not reading.table.header and any(not c.numeric for c in self.spare if c.values):
                reading.taken.append(
                    "the file has no header; to choose other columns, use --columns"
                )

    def find(self, *headings: str, test: Callable[[Column], object] | None = None) -> int | None:
        """The spare column with the first of these headings, or else one that passes a test."""
        named = (c for heading in headings for c in self.spare if c.is_headed(heading))
        return next(
            (c.place for c in (*named, *filter(test or (lambda _: False), self.spare))), None
        )

    def _keep_species(self, batch: Batch) -> None:
        reading, cells = self._reading, batch.cells.get("taxon", [])
        taxa = {c: found[1] for c in set(cells) if (found := _TAXON.fullmatch(c.strip()))}
        if set(taxa.values()) - {reading.species}:
            kept = [taxa.get(cell, reading.species) == reading.species for cell in cells]
            reading.other_species.update(taxa[c] for c, k in zip(cells, kept, strict=True) if not k)
            batch.keep_rows(kept, "of other species")

    def batches(self, keep: Callable[[Batch], None], **optional: int | None) -> Iterator[Batch]:
        """The rows that ``keep`` leaves and nothing negates, with one gene and one set on each."""
        reading, what = self._reading, self._sets.what
        verdicts, split = Verdicts(reading, self.spare), splitter(self.set, self._sets)
        identify = identified(reading, self.gene)
        optional |= verdicts.places | {
            "title": self._title,
            "taxon": self.find("taxonid", "taxid", "taxon"),
            "not": self.find("not", "negated", "negation"),
            "qualifier": self.find("qualifier", "qualifiers", "relation", test=_qualifies),
        }
        for batch in batches(reading, {"gene": self.gene.place, "set": self.set.place}, optional):
            if self._sets is DISEASES:  # one that has no ID yet goes by its name
                batch.fill("set", MISSING, "title")
            batch.split("set", split, beside="title")
            batch.drop("set", MISSING, f"without a {what}")
            batch.keep("not", lambda c: c.lower() not in ("not", "true", "yes", "1"), "negated")
            batch.keep("qualifier", lambda cell: not _NOT.search(cell), "negated")
            keep(batch)
            self._keep_species(batch)
            verdicts.count(batch)
            batch.split("gene", reading.table.genes.split)
            batch.drop("gene", NO_GENE, "without a gene")
            batch.change("gene", identify)
            yield batch
        verdicts.tell()


def _qualifies(column: Column) -> bool:
    """Whether a column holds GO's relations, or nothing but NOT."""
    relation = re.compile(
        r"(?i:NOT)(\|\w+)?$|(enables|involved_in|located_in|part_of|acts_upstream)"
    )
    return column.mostly(relation.match) and not column.words & DISEASE_WORDS
