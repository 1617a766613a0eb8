"""A user's work with the first release's commands and API: what it prints and what it stores."""

import json
from pathlib import Path

import brw

GENES = [f"Q{i:02d}Z" for i in range(24)]
SEEDS = ",".join(GENES[:6])
METHODS = ("brw", "fusion", "rwr", "bnr", "diamond", "brw-multiomics", "degree")
OBO = """format-version: 1.2
data-version: releases/2020-01-01

[Term]
id: GO:0000001
name: upkeep

[Term]
id: GO:0000002
name: repair
is_a: GO:0000001

[Term]
id: GO:0000003
name: transport
relationship: part_of GO:0000001
"""
_EDGES = [(a, (a + step) % 24) for a in range(24) for step in (1, 2, 7)[: 3 - a % 2]]
_FILES = {
    "network": [(GENES[a], GENES[b], 1 + (a * b) % 5) for a, b in _EDGES],
    "annotations": [
        ("gene", "term", "evidence"),
        *((gene, "GO:0000002", "IDA") for gene in [*GENES[:8], "OLDQ"]),
        *((gene, "GO:0000003", "IEA") for gene in GENES[5:20:2]),
    ],
    "diseases": [
        ("disease_id", "disease_name", "gene", "score"),
        *(("D:1", "Early disease", gene, 0.5) for gene in GENES[:7]),
        *(("D:2", "Late disease", gene, 0.9) for gene in GENES[9:16]),
    ],
    "genes": [("hgnc_id", "symbol", "prev_symbol"), ("HGNC:999999", GENES[9], "OLDQ")],
    "coexpression": [(GENES[a], GENES[a + 10], 0.8) for a in range(10)],
    "expressed": [("gene",), *((gene,) for gene in GENES[4:12])],
    "retired": [("gene", "term"), *((gene, "old set") for gene in GENES[:7])],
    "tumour": [("gene", "a", "b", "c"), (GENES[0], 90, 95, 99), (GENES[1], 1, 2, 3)],
    "control": [("gene", "a", "b", "c"), (GENES[0], 1, 2, 3), (GENES[1], 1, 2, 3)],
}
_FROM_FILES = f"--network-file network.tsv --annotations-file annotations.tsv --seed {SEEDS}"
_TABLES = [
    f"score {_FROM_FILES} -o",
    f"score {_FROM_FILES} --permutations 5 -m bnr -o",
    f"score {_FROM_FILES} --fates",
    f"enrich {_FROM_FILES} -o",
    f"neighbourhood {_FROM_FILES} -o",
    f"evaluate {_FROM_FILES} --repeats 2 -m bnr -o",
    f"evaluate {_FROM_FILES} --repeats 2 -m bnr --summary",
    f"evaluate {_FROM_FILES} --repeats 2 -m bnr --differences",
    f"tune {_FROM_FILES} --repeats 2 -m bnr -o",
    f"robustness {_FROM_FILES} --repeats 1 --shuffles 2 -m bnr -o",
    f"compare {_FROM_FILES} -k 3 -o",
    f"export {_FROM_FILES} -o",
    "expression --tumour tumour.tsv --control control.tsv --expressed-output x.tsv "
    "--coexpression-output",
    "sources list -o",
    "runs list -o",
    "runs show rwr -o",
    "query -o",
    *(
        f"query {name} -o"
        for name in (
            "top-candidates",
            "seed-neighbourhood",
            "gene-annotations",
            "enriched-terms",
            "paths-to-seeds",
            "only-one-method",
            "shared-candidates",
            "disease-module",
        )
    ),
]


def write_files():
    for name, rows in _FILES.items():
        Path(f"{name}.tsv").write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))
    Path("ontology.obo").write_text(OBO)


def fill(database):
    """Sources of every kind, a run of each method, and a run whose source is retired."""
    for kind in ("annotations", "network", "diseases", "genes", "coexpression", "expressed"):
        database.load(kind, f"{kind}.tsv")
    database.load("ontology", "ontology.obo")
    database.load("annotations", "retired.tsv")
    database.save(brw.prioritize(brw.Dataset.from_neo4j(database), GENES[:6]))
    database.remove_source("retired")
    data = brw.Dataset.from_neo4j(database)
    for method in METHODS:
        database.save(brw.prioritize(data, disease="Early disease", method=method))
    shaped = brw.Dataset.from_neo4j(database, weighted=True, propagate=True)
    weights = {gene: 1 + i for i, gene in enumerate(GENES[:5])}
    database.save(brw.prioritize(shaped, weights, restart=0.5, permutations=5))


def headings(command, lines):
    """The columns of the table that each command writes."""
    found = {}
    for line in lines:
        command(*line.split(), "out.tsv")
        found[line] = Path("out.tsv").read_text().partition("\n")[0].split("\t")
    return found


def columns(command):
    """The columns of every table, from a filled store. ``command`` runs brw."""
    found = headings(command, _TABLES)
    data = brw.Dataset.from_files("network.tsv", ["annotations.tsv"], diseases="diseases.tsv")
    ranking = brw.prioritize(data, GENES[:6])
    explanation = brw.explain(ranking, GENES[7])
    for owner, names in (
        (data, "diseases fates"),
        (ranking, "table enriched seeds sources"),
        (explanation, "shares seeds terms paths"),
    ):
        for name in names.split():
            found[f"{type(owner).__name__}.{name}"] = list(getattr(owner, name).columns)
    return found


def graph(database):
    """All that a store holds."""
    nodes = database.query(
        "MATCH (n) RETURN elementId(n) AS key, labels(n) AS labels, properties(n) AS properties"
    )
    links = database.query(
        "MATCH (a)-[r]->(b) RETURN elementId(a), type(r), properties(r), elementId(b)"
    )
    number = {key: i for i, key in enumerate(nodes["key"])}
    return {
        "nodes": nodes[["labels", "properties"]].to_numpy().tolist(),
        "links": [[number[a], kind, own, number[b]] for a, kind, own, b in links.to_numpy()],
    }


def contents(database):
    """What a user gets back from a store."""
    runs = {}
    for id_ in database.runs()["id"]:
        run = database.run(id_)
        try:
            shares = brw.explain(run, GENES[7]).to_dict()["shares"]
        except brw.InputError:
            shares = None  # its source is retired
        tables = {name: getattr(run, name) for name in ("table", "enriched", "seeds", "sources")}
        runs[id_] = {name: table.to_dict("list") for name, table in tables.items()}
        runs[id_] |= {"shares": shares, "parameters": vars(run.parameters)}
    data = brw.Dataset.from_neo4j(database)
    again = {
        method: brw.prioritize(data, disease="D:2", method=method, alpha=1).table[["gene", "score"]]
        for method in METHODS
    }
    found = {
        "sources": database.sources().to_dict("list"),
        "listed": database.runs().to_dict("list"),
        "runs": runs,
        "new rankings": {method: table.to_dict("list") for method, table in again.items()},
    }
    return json.loads(json.dumps(found))
