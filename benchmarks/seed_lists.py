"""The shipped seed lists beside clinical panels: python benchmarks/seed_lists.py [lists] [grades]

The panels are a measure, never a source. Each is model-matched to the name that one would type.
"""

import sys

import pandas as pd
from common import DATA, show

import brw
from brw.loader.tidy import GRADES

CUTOFFS = (10, 50, 200)
WEIGHTS = {"Equal": (1, 1, 1), "1, 2, 3": (1, 2, 3), "1, 3, 9": (1, 3, 9)}
NAMES = {
    "Amyotrophic lateral sclerosis/motor neuron disease": "amyotrophic lateral sclerosis",
    "Anophthalmia or microphthalmia": "microphthalmia",
    "CAKUT": "congenital anomaly of kidney and urinary tract",
    "Cataracts": "cataract",
    "Congenital hearing impairment (profound/severe)": "hearing loss",
    "Congenital hypothyroidism or thyroid agenesis": "congenital hypothyroidism",
    "Craniosynostosis syndromes phenotypes": "craniosynostosis",
    "Cystic kidney disease": "cystic kidney disease",
    "Disorders of sex development": "disorder of sex development",
    "Early onset dystonia": "dystonia",
    "Ectodermal dysplasia without a known gene mutation": "ectodermal dysplasia",
    "Familial Thoracic Aortic Aneurysm Disease": "familial thoracic aortic aneurysm and dissection",
    "Familial pulmonary fibrosis": "pulmonary fibrosis",
    "Fetal hydrops": "hydrops fetalis",
    "Hereditary ataxia": "hereditary ataxia",
    "Hydrocephalus": "hydrocephalus",
    "Inherited bleeding disorders": "hemorrhagic disease",
    "Inherited white matter disorders": "leukodystrophy",
    "Long QT syndrome": "long QT syndrome",
    "Lymphatic Disorders": "lymphedema",
    "Ocular coloboma": "coloboma",
    "Osteogenesis Imperfecta": "osteogenesis imperfecta",
    "Parkinson Disease and Complex Parkinsonism": "parkinson disease",
    "Primary Microcephaly - Microcephalic Dwarfism Spectrum": "microcephaly",
    "Primary immunodeficiency disorders": "inborn error of immunity",
    "Proteinuric renal disease": "nephrotic syndrome",
    "RASopathies": "RASopathy",
    "Rare multisystem ciliopathy disorders": "ciliopathy",
}


def panels(file):
    return pd.read_csv(DATA / "2018" / file, sep="\t").groupby("disease")["gene"].agg(set)


def lists(data):
    rows, genes = [], panels("panels.tsv")
    for panel, name in NAMES.items():
        ours = set(data.parts.catalogue.find(name).genes)
        both = len(ours & genes[panel])
        rows.append(
            (name, len(genes[panel]), len(ours), both / len(genes[panel]), both / len(ours))
        )
    table = pd.DataFrame(rows, columns=["List", "Panel", "Seeds", "Panel held", "Seeds on it"])
    rows.append(("Mean", "", "", *table.iloc[:, 3:].mean()))
    show("Each panel of 2018 beside our list", rows, table.columns)


def grades(data):
    """Whether a grade says anything, and whether weighting seeds by it finds more panel genes."""
    now, later, seeds, recalls = panels("panels.tsv"), panels("panels_later.tsv"), [], []
    for panel, name in NAMES.items():
        graded, truth = data.parts.catalogue.find(name).graded, now[panel] | later[panel]
        seeds += [(grade, gene in truth) for gene, grade in graded.items()]
        for label, weights in WEIGHTS.items():
            given = {gene: weights[GRADES.index(grade)] for gene, grade in graded.items()}
            order, rest = brw.prioritize(data, given, "forecast").table["gene"], truth - {*graded}
            recalls += [(label, k, len(rest & {*order[:k]}) / len(rest)) for k in CUTOFFS if rest]
    table = pd.DataFrame(seeds, columns=["Grade", "On"]).groupby("Grade")["On"]
    show("Seeds on the panel by 2025", table.agg(Seeds="size", Share="mean").reset_index())
    table = pd.DataFrame(recalls, columns=["Weights", "k", "recall"])
    table = table.pivot_table("recall", "Weights", "k", sort=False).add_prefix("@")
    show("Recall of the panels' other genes", table.reset_index())


PARTS = {"lists": lists, "grades": grades}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    human = brw.Dataset.human()
    for part in sys.argv[1:] or PARTS:
        PARTS[part](human)
