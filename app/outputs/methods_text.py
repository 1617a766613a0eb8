"""A run in words, for a paper's methods section."""

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS, Method
from brw.ranking.phenotypes import in_use
from brw.ranking.record import Record
from brw.ranking.result import Ranking
from brw.ranking.seed_facts import changes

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
        "forecast": "Each gene was scored by its similarity to the seeds in each source (ridge "
        "regression on gene sets, network neighbours and features; network diffusion; similarity "
        "of profiles). The standardised scores were added with the non-negative weights under "
        "which the seeds, each hidden in turn, were likeliest. A source that knows diseases has "
        "a fixed weight, which the seeds can only lower. Where the data says which genes have a "
        "disease, those and genes like them were favoured as far as the seeds are such genes.",
    }.get(method, "")


def stability(record: Record) -> str:
    """What a gene does in the share of trials that is its stability."""
    top = record.options["stability_top"]
    if top == 1 and "loci" in record.extras:
        return "leads its locus"
    return f"stays in the top {top}"


def _data(record: Record, method: Method) -> str:
    main, parts = record.sources[0], record.parts
    words = f"{'weighted ' * record.shaping.weighted}network {main['name']}"
    if parts is not None:
        network = parts.evidence.network
        words += f" of {network.size:,} genes and {len(network.first):,} interactions"
    if not (bundle := main.get("bundle")):
        return f"on the {words}"
    if method.reads_all_sources:
        genes = f"the {len(parts.genes):,} genes of " if parts else ""
        return f"on {genes}the bundle {bundle}"
    return f"on the bundle {bundle}, with its {words}"


def _enrichment(record: Record, method: Method, p: Parameters) -> str:
    count = len(record.enriched["term"])
    if record.options["given_enriched"]:
        return f"The {count} enriched terms were given."
    if not method.reads_terms or not (count or method.enriches):
        return ""
    family = "all terms" if p.family == "all" else "the terms on a seed"
    correction = "no correction"
    if p.correction == "bh":
        correction = f"Benjamini-Hochberg correction over {family}"
    return (
        f"{count:,} term{' was' if count == 1 else 's were'} enriched among the seeds (one-sided "
        f"Fisher's exact test against all genes, {correction}, threshold {p.alpha:g})"
        f"{'' if method.enriches else '; the test had no part in the ranking'}."
    )


def _significance(record: Record) -> str:
    options = record.options
    if not options["permutations"]:
        return ""
    # Runs that lack the option novel were stored when the rate was worked out from p alone.
    rate = "from their scores, pooled over genes of similar degree and number of annotations"
    rate = rate if "novel" in options else "Benjamini and Hochberg's, from those p-values"
    return (
        f"Significance is from {options['permutations']:,} random seed sets matched on degree and "
        f"number of annotations (random seed {options['random_seed']}). The false discovery rate "
        f"is {rate}. Stability is how often a gene {stability(record)} when a fifth of the seeds "
        "is left out."
    )


def _at_loci(ranking: Ranking) -> str:
    record, options = ranking.record, ranking.record.options
    count = len(record.extras["leads"]["locus"])
    start = (
        f"The protein-coding genes within 500 kb of each of {count:,} "
        f"lead variants ({options['build']}) were ranked with brw {record.version} "
        f"{_data(record, METHODS[ranking.method])}. {changes(options)} Probabilities are a softmax "
        "within each locus, of a score that falls with the logarithms of the distances from the "
        "lead to the gene and to its start"
    )
    if not options["by_likeness"]:
        return f"{start}. The loci showed no signal of shared biology, so nothing else was used."
    return (
        f"{start}, and rises with the gene's similarity to the seeds on other chromosomes, less that "
        "of genes which are as much studied. The seeds were the likely genes of the loci outside "
        "the MHC, weighted by their probability, and any known genes that were given. Similarity is "
        "the forecast score without the sources that know diseases. Linkage disequilibrium and "
        "eQTLs were not used."
    )


def _for_case(ranking: Ranking) -> str:
    record = ranking.record
    terms = [row["term"] for row in in_use(record) if not row["excluded"]]
    sentences = [
        f"Genes were ranked with brw {record.version} {_data(record, METHODS[ranking.method])}, "
        f"from the phenotypes {', '.join(terms)}. Two terms were as alike as their most "
        "informative common ancestor. A disease's match was the mean best similarity from "
        "the given terms to its own and back, weighted by the frequencies of its phenotypes, "
        "and a gene had the match of "
        f"its best disease. The {len(record.seeds['gene'])} best genes were seeds for forecast, "
        "without the sources that know diseases, and its score was added to the match.",
        changes(record.options),
        "Only a given list of candidates was ranked." * record.options["given_candidates"],
        "Only genes with no known disease were ranked." * record.options["novel"],
    ]
    return " ".join(filter(None, sentences))


def paragraph(ranking: Ranking) -> str:
    """What was done, with every setting that bears on the result."""
    record, method = ranking.record, METHODS[ranking.method]
    if "phenotypes" in record.extras:
        return _for_case(ranking)
    if "leads" in record.extras:
        return _at_loci(ranking)
    options, shaping, seeds = record.options, record.shaping, len(record.seeds["gene"])
    sentences = [
        f"Genes were ranked with brw {record.version}, method {ranking.method} ({method.title}), "
        f"from {seeds:,} {'weighted ' * options['weighted_seeds']}seed{'s' * (seeds != 1)} "
        f"{_data(record, method)}.",
        changes(options),
        "Names of the same gene were merged." * shaping.merge_genes,
        "Annotations were propagated over is_a and part_of." * shaping.propagate,
        _settings(ranking.method, ranking.parameters),
        _enrichment(record, method, ranking.parameters),
        "Only a given list of candidates was ranked." * options["given_candidates"],
        "A gene's margin is its score less the best other one at its locus, where a seed has the "
        "score that the other seeds give it." * ("loci" in record.extras),
        "Only genes with no known disease were ranked, without the sources that know diseases."
        * options.get("novel", False),
        _significance(record),
    ]
    return " ".join(filter(None, sentences))
