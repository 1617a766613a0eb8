"""A lab's work with its own bundle, as 237569f first allowed: what it prints and what it stores."""

import json
from pathlib import Path

import usage
from usage import GENES

import brw

MANIFEST = """name = "lab"

[[source]]
name = "genes"
kind = "genes"
file = "universe.tsv"
released = 2020-01-02

[[source]]
name = "ppi"
kind = "network"
file = "network.tsv"
credit = "A lab"
licence = "CC0"

[[source]]
name = "go"
kind = "annotations"
file = "annotations.tsv"
aspect = "all"
exclude_evidence = ["ND"]

[[source]]
name = "hierarchy"
kind = "ontology"
file = "ontology.obo"

[[source]]
name = "signs"
kind = "annotations"
file = "signs.tsv"
label = "phenotype"
knows_diseases = true

[[source]]
name = "tissues"
kind = "features"
file = "tissues.tsv"
label = "tissue"

[[source]]
name = "rare"
kind = "diseases"
file = "rare.tsv"

[[source]]
name = "old"
kind = "annotations"
file = "retired.tsv"
"""
EXTENSION = """name = "lab"
extends = "base.toml"
without = ["old"]

[[source]]
name = "known"
kind = "disease-genes"
file = "known.txt"
"""
_FILES = {
    "universe.tsv": [
        ("hgnc_id", "symbol", "name", "prev_symbol"),
        *((f"HGNC:9{i:05d}", g, f"protein {i}", "OLDQ" * (i == 9)) for i, g in enumerate(GENES)),
    ],
    "signs.tsv": [("gene", "term"), *((gene, "tremor") for gene in [*GENES[:6], GENES[12]])],
    "tissues.tsv": [
        ("gene", "brain", "liver"),
        *((gene, 1 + 9 * (i < 9), 1 + i % 7) for i, gene in enumerate(GENES)),
    ],
    "rare.tsv": [
        ("disease_id", "disease_name", "gene", "via", "synonyms"),
        *(("D:1", "Early disease", gene, "Early form (D:9)", "shaking") for gene in GENES[:6]),
    ],
    "known.txt": [(GENES[20],), (GENES[21],)],
    "screen.2025.tsv": [(GENES[a], GENES[a + 7]) for a in range(12)],
    "loci.tsv": [("locus", "gene"), *((f"L{i % 3}", GENES[i]) for i in range(7, 16))],
}
EDIT = (
    f"MATCH (g:Gene {{id: '{GENES[0]}'}})-[r:INTERACTS_WITH {{network: 'lab/ppi'}}]-"
    f"(:Gene {{id: '{GENES[7]}'}}) DELETE r SET g.note = 'antibody ordered'"
)
_TABLES = [
    "find shaking --bundle bundle.toml --no-store -o",
    "find shaking --bundle bundle.toml --no-store --fates",
    "find shaking --bundle bundle.toml --no-store --candidates loci.tsv -o",
    "find shaking --bundle bundle.toml --no-store --candidates loci.tsv --loci",
    "diseases --bundle bundle.toml -o",
    *(f"query shared-{what} -o" for what in ("papers", "phenotypes", "tissues")),
]
_OF_A_RUN = "table enriched seeds sources novel loci unranked weights"


def write_files():
    usage.write_files()
    for name, rows in _FILES.items():
        Path(name).write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))
    Path("base.toml").write_text(MANIFEST)
    Path("bundle.toml").write_text(EXTENSION)


def fill(database):
    """A bundle, and named runs: plain, with an added file and loci, and after a Cypher edit."""
    brw.find("Early disease", bundle="bundle.toml", name="plain")
    more = {"add": "network=screen.2025.tsv", "candidates": "loci.tsv"}
    brw.find(GENES[:5], bundle="bundle.toml", name="screened", **more)
    database.query(EDIT, write=True)
    brw.find("shaking", bundle="bundle.toml", name="edited")


def columns(command):
    """The columns of every table, from a filled store. ``command`` runs brw."""
    found = usage.headings(command, _TABLES)
    ranking = brw.find("shaking", bundle="bundle.toml", candidates="loci.tsv", store=False)
    for name in _OF_A_RUN.split():
        found[f"find().{name}"] = list(getattr(ranking, name).columns)
    found["Explanation.features"] = list(brw.explain(ranking, GENES[7]).features.columns)
    return found


def from_files():
    """What the manifest gives with no server."""
    table = brw.find("shaking", bundle="bundle.toml", store=False).table
    return table[["gene", "score", "novel"]].to_dict("list")


def runs(database):
    """What a user gets back of each run."""
    found = {}
    for name in ("plain", "screened", "edited"):
        run = database.run(name)
        found[name] = {table: getattr(run, table).to_dict("list") for table in _OF_A_RUN.split()}
        explained = brw.explain(run, GENES[7]).to_dict()
        found[name]["explained"] = {part: explained[part] for part in ("shares", "seeds", "paths")}
        found[name] |= {"trust": run.trust, "module": sorted(map(sorted, run.to_networkx().edges))}
    return json.loads(json.dumps(found))


def contents(database):
    """What a user gets back from a store."""
    data = brw.Dataset.from_neo4j(database, bundle="lab")
    again = brw.prioritize(data, disease="D:1", method="forecast").table[["gene", "score"]]
    found = {
        "sources": database.sources().to_dict("list"),
        "listed": database.runs().to_dict("list"),
        "runs": runs(database),
        "new ranking": again.to_dict("list"),
        "notes": database.query("MATCH (g) WHERE g.note IS NOT NULL RETURN g.id, g.note").to_dict(),
    }
    return json.loads(json.dumps(found))
