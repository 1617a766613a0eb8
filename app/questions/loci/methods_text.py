"""The methods paragraph of a ranking of loci."""

from brw.data.tables import Columns
from brw.outputs.summary import data_in_words
from brw.ranking.record import Record


def _similarity(leads: Columns) -> str:
    voting = leads.get("gives_seeds", ())
    usable = sum(not flag for flag in leads["flag"])
    which = "the loci outside the MHC"
    if voting and sum(voting) < usable:
        which = (
            f"{sum(voting):,} of the {usable:,} loci outside the MHC (the smallest credible sets "
            "or p-values, where those were given)"
        )
    return (
        ". It rises with the gene's similarity to the seeds on other chromosomes, relative to that "
        f"of equally well-studied genes. The seeds were the likely genes of {which}, weighted by "
        "their probability, and any known genes that were given. Similarity is the forecast score, "
        "without the sources that are derived from gene-disease links."
    )


def methods_paragraph(record: Record, leads: Columns, pairs: Columns) -> str:
    """``pairs`` has a row for each gene at each locus."""
    options = record.options
    text = (
        f"The protein-coding genes within 500 kb of each of {len(leads['locus']):,} lead "
        f"variants ({options['build']}) were ranked with brw {record.version} "
        f"{data_in_words(record)}. {record.changes()} The probabilities are the softmax of the "
        "scores within each locus. A gene's score falls with the logarithms of the distances from "
        "the lead variant to the gene and to its start"
    )
    more = []
    if options.get("independent"):
        more.append(
            "The leads were taken as independent signals, and the score rises with a gene's summed "
            "probability at the other signals."
        )
    if any(pairs.get("coding_probability", ())):
        more.append(
            "A gene whose protein is altered by variants of a credible set got their posterior "
            "probability. The remaining probability was divided according to the scores."
        )
    if options["by_likeness"]:
        text += _similarity(leads)
        more.append("Linkage disequilibrium and eQTLs were not used.")
    else:
        unused = "similarity was not used" if more else "nothing else was used"
        text += f". The loci showed no signal of shared biology, so {unused}."
    if name := options.get("gene_scores"):
        more.append(f"The gene scores ({name}) are shown, but did not change the ranking.")
    return " ".join([text, *more])
