"""The shares and the words that decide how a plain table is read, each with its reason.

What a format's own specification fixes stands with that format. Before adding here, ask the user.
"""

# Shares of a column's sample. Few steps, so that a decision can be told from its name.
FEW = 0.2  # as many as chance gives: short words are often some gene's alias
SOME = 0.3  # more than chance, though the others may be of another species
HALF = 0.5  # enough to say what a column is, if nothing speaks against it
USUAL = 0.7  # three cells of four: a footnote or a total row must not change a column's kind
MOST = 0.8  # enough to overrule a heading or a place
NEARLY_ALL = 0.9  # of a closed vocabulary; and how near two rivals must be to count as level

ALIAS = 0.45  # what an alias counts beside a symbol: under HALF, as P0, UP and ALL are aliases

SIGNIFICANT = 0.05  # lists of hits are cut here, so p-values crowd below it
SMALL_P = 2e-4  # weights are seldom so small, and p-values often
TINY_P = 1e-6  # the same where a wrong guess would cost a network its weights


def word_set(text: str) -> frozenset[str]:
    """The words of a text, as a set."""
    return frozenset(text.split())


# What a heading says that its column is. Headings are split into words, in lower case.
GENE_WORDS = word_set(
    "gene genes geneid genename genenames genesymbol symbol symbols protein proteins node nodes "
    "interactor entrez entrezid entrezgene ensembl uniprot hgnc ncbi seed seeds candidate "
    "candidates bait prey hgncid ensg ensemblid hugo"
)
TERM_WORDS = word_set("term terms termid go goid pathway annotation set geneset mirna")
DISEASE_WORDS = word_set("disease diseases phenotype disorder trait condition")
LOCUS_WORDS = word_set("locus loci region snp snps rsid variant sentinel signal cytoband")
END_WORDS = word_set("source target from to src dst u v")
SCORE_WORDS = word_set("weight weights score confidence correlation strength")
P_WORDS = word_set("p pval pvalue pvals pvalues padj fdr q qval qvalue pr pperm bonferroni fwer bh")
# These mark the logarithm of a p-value, for which the largest value is best.
LOG_WORDS = word_set("log mlog neglog nlog minuslog lod logp")
# Effect sizes, for which the largest is best. For any other signed column, the user is asked.
EFFECT_WORDS = word_set("log logfc fc fold mean stat beta se z")
SMALL_IS_GOOD = word_set("rank ranking order distance loeuf")
# A source's opinion of its own row, which may be that it is refuted.
VERDICT_WORDS = word_set(
    "classification status rating confidence validity verdict sources qualifier"
)
# A set's name in words, which must not be taken for its ID.
TITLE_WORDS = word_set("name description label title")

# These add nothing to another word: "approved gene name" is plainly the genes.
PLAIN_WORDS = word_set(
    "id ids name names official approved external stable identifier accession curie label title s"
)
# These may be headings of sets, but are too common to overrule the position of a column.
VAGUE_WORDS = word_set("module cluster group complex signature process function")
# These make a row a header, and say nothing of its columns.
OTHER_WORDS = word_set(
    "id ids name names identifier accession official approved preferred list db database dataset "
    "type interaction relation evidence description label combined rank value column col x y a b "
    "i j first second chr chrom chromosome"
)

# These turn a heading from the thing to a fact about it: "gene count", "locus size", "term source".
ABOUT_GENES = word_set(
    "type biotype db database count counts size length start end stop ratio chr chromosome strand "
    "set sets description status group family distance number num score weight rank version class "
    "alias aliases synonym synonyms prev previous position pos taxon taxid organism species tag n p"
)
ABOUT_SETS = word_set(
    "size count evidence domain aspect category cat subcat collection source type url uri class "
    "definition namespace qualifier date score ontology db database synonyms extension frequency "
    "note notes comment comments remark remarks reference references pmid pubmed via alias aliases"
)
# Whole numbers under these would pass for NCBI Gene IDs, and those under the next for weights.
NO_GENE_IDS = word_set("omim mim pubmed pmid chr chromosome position pos")
NO_WEIGHTS = NO_GENE_IDS | word_set(
    "id ids taxon taxid tax year distance rank suid entrez ncbi hgnc index start end"
)

# Whole headings without punctuation or a build's name, in order of preference. The weights are
# those of NetworkX, STRING and BioPlex. BOLT's GENPOS is in centimorgans, so it comes last.
HEADINGS = {
    "weight": "weight combinedscore stringdbscore pint pinteraction",
    "chromosome": "chromosome chr chrom chrid chrname chromosomename seqnames contig",
    "position": "position pos bp basepairlocation chrpos basepair positionbp posbp ps leadpos "
    "genpos",
    "start": "start chromstart startpos startbp startposition from begin",
    "end": "end chromend endpos endbp endposition stop to",
    "locus": "locus locusname locusid region name rsid rsids snp snps leadsnp id markerid "
    "markername",
    "p": "p pvalue pval pboltlmm pboltlmminf pwald frequentistaddpvalue",
}
