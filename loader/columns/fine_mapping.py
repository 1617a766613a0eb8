"""Finding the columns in which fine-mapping gives a variant's set, probability and consequence."""

import re
from itertools import islice
from typing import NamedTuple

from brw.loader.genes.names import is_missing
from brw.loader.tables.header import words
from brw.loader.tables.table import Table

# Each list is in order of preference. A plain heading means this wherever it stands, and a vague
# one only beside other signs of fine-mapping.
_PROBABILITY = (
    "cs_specific_prob cs_pip pip susie_pip variable_prob snp_prob posterior_probability "
    "posterior_prob posterior_inclusion_probability post_prob"
)
_VAGUE_PROBABILITY = "prob probability posterior pp ppa snp_pp susie_pp"
# With one of these words, a heading such as "PIP sum" does not mean one variant's probability.
_OF_SEVERAL = {"sum", "cum", "cumsum", "cumulative", "total", "mean", "min", "threshold", "rank"}
_SET = (
    "cs_id cs credible_set credible_set_id credset credset_id cs_index cs_name cs_number cs_num "
    "susie_cs cs_95 study_locus_id"
)
_VAGUE_SET = "set set_id signal signal_id"
_NAMES_OF_A_SET = ({"cs"}, {"credset"}, {"credible", "set"})  # as in "95% credible set ID"
_BESIDE_A_SET = {"id", "index", "idx", "number", "num", "no", "name", "label", "susie", "finemap"}
_REGION = "region locus locus_id locus_name genomic_locus region_id block"
_SIZE = "cs_size credible_set_size credset_size set_size"
_VAGUE_SIZE = "size n_variants n_snps"
_CONSEQUENCE = (
    "most_severe most_severe_consequence consequence vep_consequence variant_consequence csq "
    "exonic_func_refgene exonic_func"
)
_IS_CODING = "coding is_coding protein_altering is_protein_altering"
_CODING_GENE = "coding_variant_gene coding_gene"
_GENE = "gene_most_severe most_severe_gene gene gene_symbol symbol gene_name gene_refgene gene_id"
# The Sequence Ontology's terms, and ANNOVAR's. A splice region may leave the protein as it is.
_ALTERS = re.compile(
    r"missense|nonsense(?!.mediated)|non.?synonymous|frameshift|inframe|protein.altering|"
    r"(stop|start).?(gain|los[st])|transcript.ablation|\bp?lof\b|"
    r"splice.(acceptor|donor)(?!.(region|5th))",
    re.IGNORECASE,
)
_LOOKED_AT = 10_001  # rows; no run has so many loci
_YES = frozenset(["true", "t", "yes", "y", "1", "1.0"])
NO = frozenset(["false", "f", "no", "n"])
_UK_BIOBANK = (
    "chromosome chromStart end variant rsid allele1 allele2 minorallele cohort model_marginal "
    "method trait region maf beta_marginal se_marginal chisq_marginal pip cs_id beta_posterior "
    "sd_posterior LD_HWE LD_SV"
)


class FineMappingColumns(NamedTuple):
    """Column numbers; None for what the table does not have."""

    probability: int | None
    credible_set: int | None
    region: int | None
    size: int | None
    consequence: int | None
    is_coding: int | None
    gene: int | None
    is_pure: int | None
    is_impure: int | None

    def against_low_purity(self, table: Table, cells: list[str]) -> str:
        """The condition that leaves a row out, if FinnGen marks its set as having low purity."""
        for place, marks in (self.is_pure, NO | {"0"}), (self.is_impure, _YES):
            if place is not None and cells[place].lower() in marks:
                return f"{table.header[place]} != {cells[place]}"
        return ""

    @property
    def of_proteins(self) -> int | None:
        """The column that says whether a variant alters a protein."""
        return self.is_coding if self.consequence is None else self.consequence

    def alters_protein(self, cells: list[str]) -> bool:
        """Whether a row says that its variant alters a protein."""
        if self.consequence is not None:
            return bool(_ALTERS.search(cells[self.consequence]))
        return self.is_coding is not None and cells[self.is_coding].lower() in _YES


def name_uk_biobank_columns(table: Table) -> None:
    """UK Biobank's release is a BED file with no header. Its eleventh column is the method."""
    names = _UK_BIOBANK.split()
    if not table.header and table.width == len(names):
        methods = set(table.sample(names.index("method")))
        table.header = names if methods and methods <= {"SUSIE", "FINEMAP"} else []


def has_repeats(table: Table, place: int | None) -> bool:
    """Whether several rows have the same value in a column, however the table is sorted."""
    if place is None:
        return False
    rows = islice(table.scan(200), _LOOKED_AT)
    cells = [row[place] for row in rows if place < len(row) and not is_missing(row[place])]
    return len(set(cells)) < len(cells)


def has_set_sizes(table: Table) -> bool:
    """Whether a heading plainly says that the rows are of credible sets."""
    return table.find(*_SIZE.split()) is not None


def is_from_finemap(table: Table) -> bool:
    """FINEMAP's ``.snp`` file has every variant of a region, and does not name the sets."""
    return table.find("prob") is not None and table.find("log10bf") is not None


def worded_probabilities(table: Table) -> list[int]:
    """The columns with headings such as ``lead_pip`` or ``PIP_EUR``."""
    headings = enumerate(map(words, table.header))
    return [place for place, own in headings if "pip" in own and own.isdisjoint(_OF_SEVERAL)]


def _worded_set(table: Table) -> int | None:
    headings = enumerate(map(words, table.header))
    return next((place for place, own in headings if own - _BESIDE_A_SET in _NAMES_OF_A_SET), None)


def fine_mapping_columns(table: Table, independent: bool = False) -> FineMappingColumns:
    """Find the columns by their headings. ``independent`` means that each row is a signal."""

    def find(plain: str, vague: str = "", is_meant: bool = False) -> int | None:
        return table.find(*plain.split(), *(vague.split() if is_meant else ()))

    region, has_sets = find(_REGION), find(_SET) is not None
    probability = find(_PROBABILITY)
    if probability is None and len(worded := worded_probabilities(table)) == 1:
        probability = worded[0]
    if probability is None and (vague := find(_VAGUE_PROBABILITY)) is not None:
        is_grouped = has_repeats(table, region) or has_repeats(table, find(_VAGUE_SET))
        if has_sets or is_grouped or has_set_sizes(table) or is_from_finemap(table):
            probability = vague
    credible_set = find(_SET, _VAGUE_SET, probability is not None)
    if credible_set is None and probability is not None:
        credible_set = _worded_set(table)
    size = find(_SIZE, _VAGUE_SIZE, independent or credible_set is not None)
    coding = find(_CONSEQUENCE), find(_IS_CODING), find(_CODING_GENE, _GENE, True)
    purity = find("good_cs"), find("low_purity")
    return FineMappingColumns(probability, credible_set, region, size, *coding, *purity)
