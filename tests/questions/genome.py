"""A made-up genome on the human builds, and a made-up ontology, for the tests of the formulas."""

import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from support import write

import brw

SIZE, MODULE = 480, 40
NAMES = [f"G{i:03d}Q" for i in range(SIZE)]
GRADES = ("strong", "moderate", "limited", "")
MANIFEST = """name = "genome"
source = [
    {name = "genes", kind = "genes", file = "genes.tsv"},
    {name = "ppi", kind = "network", file = "ppi.tsv"},
    {name = "go", kind = "annotations", file = "go.tsv"},
    {name = "phenotypes", kind = "annotations", file = "phenotypes.tsv", knows_diseases = true},
    {name = "tissues", kind = "features", file = "tissues.tsv"},
    {name = "rare", kind = "diseases", file = "rare.tsv"},
    {name = "known", kind = "disease-genes", file = "known.txt"},
    {name = "places", kind = "coordinates", file = "places.tsv"},
    {name = "hpo", kind = "ontology", file = "hp.obo", label = "case phenotype"},
    {name = "has", kind = "disease-phenotypes", file = "has.tsv"},
]
"""


def hp(number):
    return f"HP:{number:07}"


def _places(random):
    """Twelve chromosomes with 40 genes each, from 24 Mb on, so that some lie in the MHC."""
    places = {}
    for slot, gene in enumerate(random.permutation(SIZE).tolist()):
        start = 24_000_000 + 300_000 * (slot // 12) + int(random.integers(150_000))
        end = start + int(random.integers(2_000, 140_000))
        places[NAMES[gene]] = (str(1 + slot % 12), start, end, str(random.choice([*"+-+-."])))
    return places


def _ontology(random):
    """Each term's parents, each disease's frequencies, and each disease's genes with grades."""
    parents = {1: []}
    for term in range(2, 61):
        above = random.choice(np.arange(1, term // 2 + 1), 1 + (term % 7 == 0))
        parents[term] = sorted(set(above.tolist()))
    frequencies, causes = {}, {}
    for number in range(45):
        terms = random.choice(np.arange(8, 59), random.integers(2, 7), replace=False).tolist()
        frequencies[f"D:{number}"] = {t: float(random.choice([0.05, 0.3, 1])) for t in terms}
        genes = random.choice(SIZE // 2, number % 6, replace=False).tolist()
        causes[f"D:{number}"] = {NAMES[gene]: GRADES[gene % 4] for gene in genes}
    causes["D:1"][NAMES[1]] = "strong"
    return parents, frequencies, causes


@cache
def toy():
    """The genes fall into modules of 40, which share terms, interactions and tissues."""
    random, scratch = np.random.default_rng(7), tempfile.TemporaryDirectory()
    folder, module = Path(scratch.name), np.arange(SIZE) // MODULE
    made = SimpleNamespace(scratch=scratch, manifest=folder / "bundle.toml", places=_places(random))
    made.parents, made.frequencies, made.causes = _ontology(random)
    made.known = {gene for own in made.causes.values() for gene in own} | set(NAMES[::9])
    fame = random.uniform(0.4, 1.6, SIZE)[:, None]
    linked = random.random((SIZE, SIZE)) < fame * np.where(module == module[:, None], 0.1, 0.003)
    has = random.random((SIZE, 72)) < fame * np.where(
        np.arange(72) // 6 == module[:, None], 0.4, 0.03
    )
    levels = np.exp(random.normal(size=(12, 3))[module] + random.normal(size=(SIZE, 3))).round(3)
    places = [(gene, *place, "GRCh38") for gene, place in made.places.items()]
    places += [(g, c, a + 700_000, b + 700_000, s, "GRCh37") for g, c, a, b, s, _ in places]
    tables = {
        "genes.tsv": [("hgnc_id", "symbol", "name")]
        + [(f"HGNC:8{i:05}", gene, f"protein {i}") for i, gene in enumerate(NAMES)],
        "ppi.tsv": [(NAMES[a], NAMES[b]) for a, b in np.argwhere(np.triu(linked, 1))],
        "go.tsv": [("gene", "term"), *((NAMES[g], f"process {t}") for g, t in np.argwhere(has))],
        "phenotypes.tsv": [("gene", "term")]
        + [(gene, f"sign {NAMES.index(gene) // MODULE}") for gene in sorted(made.known)],
        "tissues.tsv": [("gene", "brain", "liver", "skin"), *zip(NAMES, *levels.T, strict=True)],
        "rare.tsv": [("disease_id", "disease_name", "gene", "grade")]
        + [
            (d, f"Disease {d[2:]}", *pair) for d, own in made.causes.items() for pair in own.items()
        ],
        "known.txt": list(zip(sorted(made.known))),
        "places.tsv": [("gene", "chromosome", "start", "end", "strand", "build"), *places],
        "has.tsv": [("disease_id", "disease_name", "hpo_id", "frequency")]
        + [
            (disease, f"Disease {disease[2:]}", hp(term), frequency)
            for disease, own in made.frequencies.items()
            for term, frequency in own.items()
        ],
    }
    for name, rows in tables.items():
        write(folder / name, rows)
    stanzas = (
        f"\n[Term]\nid: {hp(term)}\nname: Finding {term}\n"
        + "".join(f"is_a: {hp(p)}\n" for p in own)
        for term, own in made.parents.items()
    )
    (folder / "hp.obo").write_text("format-version: 1.2\n" + "".join(stanzas))
    made.manifest.write_text(MANIFEST)
    made.parts = brw.Dataset.from_bundle(made.manifest).parts
    return made
