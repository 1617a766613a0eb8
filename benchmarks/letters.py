"""Terms from text, on annotated abstracts: python benchmarks/letters.py"""

import pandas as pd
from common import DATA, show

import brw


def figures(found, wanted):
    """Precision, recall and F1 over each document's set of terms."""
    right = sum(len(own & gold) for own, gold in zip(found, wanted, strict=True))
    sizes = sum(map(len, found)), sum(map(len, wanted))
    return right / sizes[0], right / sizes[1], 2 * right / sum(sizes)


def main():
    known = brw.Dataset.human().parts.phenotypes
    abstracts = pd.read_csv(DATA / "patients" / "abstracts.tsv.gz", sep="\t")
    wanted = [
        {known.ids[term] for id_ in terms.split("|") for term in known.by_id(id_) or ()}
        for terms in abstracts["terms"]
    ]
    tables = list(map(brw.phenotypes_in, abstracts["text"]))
    found = {
        "All mentions": [set(table["term"]) for table in tables],
        "Used by brw find": [set(table["term"][table["unused"] == ""]) for table in tables],
    }
    rows = [(name, *figures(own, wanted)) for name, own in found.items()]
    show("GSC+ (at least 0.80 and 0.70)", rows, ("Rows", "Precision", "Recall", "F1"))


if __name__ == "__main__":
    main()
