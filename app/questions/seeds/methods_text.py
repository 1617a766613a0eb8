"""A run from seeds in words, for a paper's methods section."""

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS, Method
from brw.data.tables import is_missing
from brw.outputs.summary import data_in_words
from brw.ranking.display import count_of
from brw.ranking.record import Record

_BRW = (
    "Gentili M, Martini L, Petti M, Farina L, Becchetti L (2019). Biological Random Walks: "
    "integrating heterogeneous data in disease gene prioritization. IEEE CIBCB. "
    "doi:10.1109/CIBCB.2019.8791472"
)
_RWR = (
    "Köhler S, Bauer S, Horn D, Robinson PN (2008). Walking the interactome for prioritization of "
    "candidate disease genes. Am J Hum Genet 82:949. doi:10.1016/j.ajhg.2008.02.013"
)
_DIAMOND = (
    "Ghiassian SD, Menche J, Barabási AL (2015). A DIseAse MOdule Detection (DIAMOnD) algorithm "
    "derived from a systematic analysis of connectivity patterns of disease proteins in the human "
    "interactome. PLoS Comput Biol 11:e1004120. doi:10.1371/journal.pcbi.1004120"
)
_LATER = (
    "Gentili M, Martini L, Becchetti L, Sponziello M (2021). Biological Random Walks: integrating "
    "gene expression in tissue-specific prediction."
)
_CITATIONS = {"brw": [_BRW, _RWR], "bnr": [_BRW], "rwr": [_RWR], "diamond": [_DIAMOND]}
_CITATIONS["brw-multiomics"] = [_LATER, _BRW]


def citations(methods: list[str]) -> list[str]:
    """The papers behind some methods."""
    return list(dict.fromkeys(paper for name in methods for paper in _CITATIONS.get(name, ())))


def _settings(method: str, p: Parameters) -> str:
    steepness, midpoint = p.node_sigmoid
    node = {"power": f" with exponent {p.node_exponent:g}", "linear": " in the rank"}.get(
        p.node_function, f" with steepness {steepness:g} and translation {midpoint:g}"
    )
    edge = {"power": f"exponent {p.edge_exponent:g}", "sum": f"constant {p.edge_constant:g}"}.get(
        p.edge_function, f"steepness {p.edge_steepness:g} and translation {p.edge_translation:g}"
    )
    restart = f"The restart probability was {p.restart:g}."
    return {
        "rwr": restart,
        "brw": f"{restart} The node scoring function was {p.node_function}{node}, capped at "
        f"{p.cap:g}, and the edge scoring function {p.edge_function} with {edge}.",
        "diamond": f"It added up to {p.module_size} genes, with a seed weight of {p.seed_weight}.",
        "brw-multiomics": f"{restart} Annotations had a share of {p.restart_mix:g} in the restart "
        f"and the interactome {p.network_mix:g} in each step, where expression data was given.",
        "fusion": "Scores add four standardised views of the seeds: their terms, their "
        "neighbours, a degree-normalised diffusion, and their neighbours' terms.",
        "forecast": "Each gene was scored by its similarity to the seeds in each source of "
        "evidence, using ridge regression on gene sets, network neighbours and features, network "
        "diffusion, and the similarity of profiles. The scores were standardised, and added with "
        "non-negative weights. The weights maximised the likelihood of the seeds, each left out "
        "in turn. Sources that are derived from gene-disease links had a fixed weight, which the "
        "fit could lower but not raise. If known disease genes were enriched among the seeds, "
        "disease genes and genes with similar features got a bonus.",
    }.get(method, "")


def stability(record: Record, has_loci: bool) -> str:
    """What a gene does in the share of trials that is its stability."""
    top = record.options["stability_top"]
    return "leads its locus" if top == 1 and has_loci else f"stays in the top {top}"


def _enrichment(record: Record, method: Method, p: Parameters) -> str:
    count = len(record.enriched["term"])
    if record.options["given_enriched"]:
        return f"The {count} enriched terms were given."
    if not method.reads_terms or not (count or method.enriches):
        return ""
    family = "all terms" if p.family == "all" else "the terms that annotate a seed"
    correction = "no correction"
    if p.correction == "bh":
        correction = f"Benjamini-Hochberg correction over {family}"
    over_all = [q for q in record.enriched.get("q_all", ()) if not is_missing(q)]
    passing, stricter = sum(q <= p.alpha for q in over_all), ""
    if over_all and passing < count:
        stricter = f" After correction for all terms, {passing:,} of them were significant."
    return (
        f"{count:,} term{' was' if count == 1 else 's were'} enriched among the seeds (one-sided "
        f"Fisher's exact test against all genes, {correction}, threshold {p.alpha:g})"
        f"{'' if method.enriches else '; the test had no part in the ranking'}.{stricter}"
    )


def _significance(record: Record, has_loci: bool) -> str:
    options = record.options
    if not options["permutations"]:
        return ""
    # Runs that lack the option novel were stored when the rate was worked out from p alone.
    rate = "from their scores, pooled over genes of similar degree and number of annotations"
    rate = rate if "novel" in options else "Benjamini and Hochberg's, from those p-values"
    return (
        f"Significance is from {options['permutations']:,} random seed sets matched on degree and "
        f"number of annotations (random seed {options['random_seed']}). The false discovery rate "
        f"is {rate}. Stability is how often a gene {stability(record, has_loci)} when a fifth of "
        "the seeds is left out."
    )


def paragraph(record: Record, has_loci: bool) -> str:
    """What was done, with every setting that bears on the result."""
    method, options, shaping = METHODS[record.method], record.options, record.shaping
    seeds = count_of(record.seeds["gene"], "weighted seed" if options["weighted_seeds"] else "seed")
    sentences = [
        f"Genes were ranked with brw {record.version} and its method {record.method} "
        f"({method.title}), from {seeds} {data_in_words(record)}.",
        record.changes(),
        shaping.merge_genes and "Names of the same gene were merged.",
        shaping.propagate and "Annotations were propagated over is_a and part_of.",
        _settings(record.method, record.parameters),
        _enrichment(record, method, record.parameters),
        options["given_candidates"] and "Only a given list of candidates was ranked.",
        has_loci
        and "A gene's margin is its score minus that of the best other gene at its locus. A seed "
        "at a locus has the score that the other seeds give it.",
        options.get("novel")
        and "Only genes with no known Mendelian disease were ranked, without the sources that "
        "are derived from gene-disease links.",
        _significance(record, has_loci),
    ]
    return " ".join(sentence for sentence in sentences if sentence)
