"""A clinic's work with cases, loci and the server, as c9aebe3 first allowed."""

import base64
import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import lab
import requests
import usage
from usage import GENES

import brw

MANIFEST = """name = "clinic"
extends = "bundle.toml"
source = [
    {name = "places", kind = "coordinates", file = "places.tsv", build = "toy1"},
    {name = "hpo", kind = "ontology", file = "hp.obo", label = "case phenotype"},
    {name = "has", kind = "disease-phenotypes", file = "has.tsv"},
    {name = "later", kind = "diseases", file = "later.tsv"},
]
"""
_TERMS = {1: ("All", 0), 2: ("Gait", 1), 3: ("Ataxia", 2), 4: ("Tremor", 2), 5: ("Deafness", 1)}
_STARTS = [
    (gene, 1 + i % 8, 1_000_000 + 90_000 * (i // 8) + 70 * i) for i, gene in enumerate(GENES)
]
_FILES = {
    "places.tsv": [
        ("gene", "chromosome", "start", "end", "strand"),
        *((gene, own, start, start + 9_000, "+-"[own % 2]) for gene, own, start in _STARTS),
    ],
    "has.tsv": [
        ("disease_id", "disease_name", "hpo_id", "frequency"),
        *(("D:1", "", f"HP:000000{term}", frequency) for term, frequency in ((3, 0.9), (4, 0.2))),
        ("D:2", "", "HP:0000005", 1),
        ("D:3", "Lone tremor", "HP:0000004", 0.5),
    ],
    "later.tsv": [("disease_id", "disease_name", "gene"), ("D:2", "Late disease", GENES[14])],
    "leads.tsv": [("chr", "pos"), *((own, 1_001_000 + 9_000 * own) for own in range(1, 8))],
    "exome.txt": [(gene,) for gene in GENES[3:16:2]],
}
_PACKET = {
    "phenotypicFeatures": [
        {"type": {"id": "HP:0000003"}},
        {"type": {"id": "HP:0000005"}, "excluded": True},
    ]
}
_FLAGS = "--bundle clinic.toml --no-store -o"
_TABLES = [f"find case.json {_FLAGS}", f"loci leads.tsv --build toy1 {_FLAGS}"]
_TABLES += ["query locus-genes -o", "query phenotype-genes -o"]
_OF_A_RUN = "table seeds sources novel loci leads phenotypes diseases unranked weights"
KINDS = {"case": "case", "exome": "case", "gwas": "loci", "helped": "loci", "plain": "seeds"}


def write_files():
    lab.write_files()
    for name, rows in _FILES.items():
        Path(name).write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))
    stanzas = (
        f"\n[Term]\nid: HP:{number:07}\nname: {name}\n" + f"is_a: HP:{parent:07}\n" * bool(parent)
        for number, (name, parent) in _TERMS.items()
    )
    Path("hp.obo").write_text("format-version: 1.2\n" + "".join(stanzas))
    Path("case.json").write_text(json.dumps(_PACKET))
    Path("clinic.toml").write_text(MANIFEST)


def fill(database):
    """A run of each kind: cases with and without candidates, loci with and without known genes."""
    brw.find("Early disease", bundle="clinic.toml", name="plain")
    brw.find("case.json", bundle="clinic.toml", name="case")
    brw.find(phenotypes=["tremor"], candidates="exome.txt", bundle="clinic.toml", name="exome")
    brw.loci(["1:1010000"], build="toy1", bundle="clinic.toml", name="gwas")
    brw.loci("leads.tsv", build="toy1", disease="D:1", bundle="clinic.toml", name="helped")


def columns(command):
    """The columns of every table, from a filled store. ``command`` runs brw."""
    return usage.headings(command, _TABLES)


def contents(database):
    """What a user gets back from a store."""
    found = {"listed": database.runs().to_dict("list")}
    for name in KINDS:
        run = database.run(name)
        found[name] = {table: getattr(run, table).to_dict("list") for table in _OF_A_RUN.split()}
        found[name] |= {"trust": run.trust, "remarks": run.remarks, "title": run.disease}
        found[name]["shares"] = brw.explain(run, GENES[8]).to_dict()["shares"]
    return json.loads(json.dumps(found))


@contextmanager
def _server():
    flags = "--port", "0", "--no-open", "--bundle", "clinic.toml"
    arguments = [sys.executable, "-m", "brw", "-q", "serve", *flags]
    variables = os.environ | {"BRW_TOKEN": "token"}
    with subprocess.Popen(arguments, env=variables, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().partition("/?")[0]
        finally:
            process.terminate()


def _upload(name, role):
    content = base64.b64encode(Path(name).read_bytes()).decode()
    return [{"name": name, "role": role, "content": content}]


def routes():
    """The status and the answer of each route under /api, from a filled store."""
    questions = {
        "seeds": {"query": "Early disease", "drop": GENES[:1], "without": ["tissues"]},
        "case": {"files": _upload("case.json", "phenotypes"), "candidates": GENES[3:16:2]},
        "loci": {"query": "D:1", "files": _upload("leads.tsv", "leads"), "build": "toy1"},
        "saved": {"run": "case"},
    }
    found = {}
    with _server() as root, requests.Session() as session:
        session.trust_env, session.headers["Authorization"] = False, "Bearer token"

        def ask(route, body=None):
            return session.request("POST" if body else "GET", f"{root}/api/{route}", json=body)

        for name, question in questions.items():
            found[f"find {name}"] = ask("find", question).json()
            found[f"explain {name}"] = ask("explain", question | {"gene": GENES[9]}).json()
            found[f"table {name}"] = ask("table", question).text.partition("\n")[0].split("\t")
            found[f"report {name}"] = ask("report", question).headers["Content-Type"]
        refusal = ask("find", {"phenotypes": ["atax"]})
        found["refusal"] = [refusal.status_code, refusal.json()["choices"]]
        found["suggest"], found["runs"] = ask("suggest?text=ear").json(), ask("runs").json()
        saved = ask("runs", questions["case"] | {"name": "posted"})
        found["save"] = [saved.status_code, list(saved.json())]
    return found
