import gc
import os
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
import requests
from support import BRW, GENES, SEEDS, TOY_LEADS, tsv, wait_until, write

import brw
from brw.analysis.evidence import Evidence
from brw.web import asked as limits
from brw.web import replies, serving

DISEASE = "Smith's ataxia"


def test_the_shown_command_gives_the_same_ranking(site, cli, tmp_path):
    candidates = write(tmp_path / "c.tsv", [("gene", "n"), *((g, i) for i, g in enumerate(GENES))])
    files = [site.file(candidates, "candidates", where="n < 40")]
    for asked in (
        {"query": DISEASE, "drop": SEEDS[:1], "seeds": [GENES[12]], "without": ["go"]},
        {"query": SEEDS, "novel": True},
        {"query": "HP:0000003", "files": files},
        {"files": [site.file(write(tmp_path / "s.txt", zip(SEEDS)), "seeds")], "seeds": [GENES[9]]},
    ):
        found = site.ask(top=0, **asked).json()
        wanted = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
        assert [row["gene"] for row in found["table"]] == wanted["gene"].tolist()
        assert [row["score"] for row in found["table"]] == pytest.approx(wanted["score"].tolist())
        assert tsv(site.ask("/api/table", **asked).text).equals(wanted)


def test_credible_sets_and_gene_scores_are_recognised_and_used(serve, placed, cli, tmp_path):
    rows = [
        (chromosome, int(position) + gap, number, pip, GENES[number])
        for number, (chromosome, position) in enumerate((x.split(":") for x in TOY_LEADS), 1)
        for gap, pip in ((0, 0.7), (100, 0.3))
    ]
    sets = write(tmp_path / "sets.tsv", [("chr", "pos", "cs", "pip", "gene"), *rows])
    scores = [(gene, i / 4, -i / 4) for i, gene in enumerate(GENES)]
    scores = write(tmp_path / "magma.out", [("GENE", "ZSTAT", "other"), *scores])
    site = serve(placed)
    roles = [site.ask("/page/role", **site.file(x, "seeds")).json()["role"] for x in (sets, scores)]
    assert roles == ["leads", "gene-scores"]
    for column, sign in (None, 1), ("other", -1):
        files = [site.file(sets, "leads"), site.file(scores, "gene-scores", column=column)]
        found = site.ask(files=files, build="toy1").json()
        assert {row["position"] for row in found["loci"]} == {row[1] for row in rows[::2]}
        wanted = [sign * GENES.index(row["gene"]) / 4 for row in found["loci"]]
        assert [row["gene_score"] for row in found["loci"]] == wanted
        table = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
        assert table["gene_score"].tolist() == wanted
    refusal = site.ask(status=400, query=SEEDS, files=files[1:]).json()["error"]
    assert "--gene-scores goes with --leads" in refusal


@pytest.mark.parametrize(
    ("role", "reading", "flags"),
    [
        ("seeds", {}, "--seeds f.tsv"),
        ("seeds", {"header": True}, "--seeds f.tsv --header-in seeds"),
        ("seeds", {"top": 3, "by": "p"}, "--seeds f.tsv --by seeds:p --top 3"),
        ("leads", {"header": False}, "f.tsv --no-header-in leads"),
        ("leads", {"column": "1,2"}, "f.tsv --columns leads:1,2"),
        ("leads", {"skip_bad_rows": True}, "f.tsv --skip-bad-rows"),
        ("candidates", {"column": "2"}, "--candidates f.tsv --column candidates:2"),
        ("phenotypes", {"sheet": "2"}, "--phenotype f.tsv --sheet phenotypes:2"),
    ],
)
def test_the_way_that_a_file_is_read_becomes_flags(role, reading, flags):
    assert limits.Upload(name="f.tsv", content="", role=role, **reading).flags() == flags.split()


def test_the_shown_command_takes_the_same_rows_of_a_file(site, cli, tmp_path):
    rows = [("gene", "p"), *((gene, 10.0**-i) for i, gene in enumerate(GENES[:9], 1))]
    file = site.file(write(tmp_path / "s.tsv", rows), "seeds", top=4, by="p", header=True)
    found = site.ask(top=0, files=[file]).json()
    wanted = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
    assert {row["gene"] for row in found["seeds"]} == set(GENES[5:9])
    assert [row["gene"] for row in found["table"]] == wanted["gene"].tolist()


def test_an_error_names_the_uploaded_file(site, tmp_path):
    empty = site.file(write(tmp_path / "e.txt", []), "seeds")
    for name, shown in ("my\0 genes.txt", "my genes.txt: "), ("", "file: "):
        assert (
            site.ask(status=400, files=[empty | {"name": name}]).json()["error"].startswith(shown)
        )


def test_loci_a_gene_and_the_report(serve, placed, tmp_path):
    site, leads = serve(placed), write(tmp_path / "leads.txt", zip(TOY_LEADS))
    asked = {"files": [site.file(leads, "leads")], "build": "toy1"}
    wanted = brw.loci(leads, build="toy1", bundle=placed, store=False)
    found = pd.DataFrame(site.ask(**asked).json()["loci"])
    assert found[["gene", "probability"]].equals(wanted.loci[["gene", "probability"]])
    assert (
        site.ask("/api/explain", gene=GENES[14], **asked).json()["score"]
        == brw.explain(wanted, GENES[14]).score
    )
    assert site.ask("/api/report", **asked).text.count('class="of-locus"') == len(TOY_LEADS)


def test_suggestions_have_gene_counts_and_a_doubt_has_choices(site):
    def suggested(text):
        return [tuple(each.values()) for each in site.ask(f"/api/suggest?text={text}").json()]

    assert suggested("smith")[0] == ("disease", DISEASE, "8 genes", DISEASE)
    assert suggested("deafness, limb") == [
        ("phenotype", "Limb ataxia", "8 genes", "HP:0000006, HP:0000004")
    ]
    assert suggested("T00X T1")[0] == ("gene", "T10X", "toy protein 10", "T00X T10X")
    choices = site.ask(status=400, query="shaking").json()["choices"]
    assert {each["query"] for each in choices} == {DISEASE, "Ménière disease"}


def test_the_description_is_true_of_the_answers(site):
    described = site.ask("/openapi.json").json()

    def fields(route, method="post", status="200"):
        schema = described["paths"][route][method]["responses"][status]["content"]
        schema = schema["application/json"]["schema"]
        name = schema.get("items", schema)["$ref"].rpartition("/")[2]
        return described["components"]["schemas"][name]["properties"].keys()

    for query in DISEASE, "HP:0000003":
        found = site.ask(query=query).json()
        assert replies.Found.model_validate(found).model_dump() == found
        assert fields("/api/find") == found.keys()
    assert (
        fields("/api/explain") <= site.ask("/api/explain", query=DISEASE, gene="T20X").json().keys()
    )
    assert fields("/api/suggest", "get") == site.ask("/api/suggest?text=smith").json()[0].keys()
    prose = "She has deafness but no ataxia, and she was seen in the clinic today."
    assert fields("/api/find", status="4XX") == site.ask(status=400, query=prose).json().keys()
    assert {"id", "kind"} < fields("/api/runs", "get")


def test_the_page_keeps_a_case_private_and_has_no_switch_that_does_nothing(site):
    seeds, case = (site.ask("/page/answer", query=x).json() for x in (DISEASE, "HP:0000003"))
    assert (seeds["private"], case["private"]) == (False, True)
    assert 'data-source="signs"' in seeds["controls"]
    assert 'data-source="signs"' not in case["controls"]
    assert 'data-source="go"' in case["controls"]
    assert "data-seed" not in case["controls"]


def test_the_shown_command_for_loci_names_a_disease_or_genes(serve, placed, cli, tmp_path):
    site = serve(placed)
    files = [site.file(write(tmp_path / "leads.txt", zip(TOY_LEADS[-2:])), "leads")]
    for query in "", DISEASE, " ".join(SEEDS):
        found = site.ask(files=files, build="toy1", query=query).json()
        wanted = tsv(cli(*shlex.split(found["command"])[1:], "--no-store", "-o", "-").out)
        assert [row["score"] for row in found["loci"]] == pytest.approx(wanted["score"].tolist())


def test_the_shown_command_of_a_case_has_its_terms_and_genes_but_no_name(site, cli, tmp_path):
    case = write(tmp_path / "Zqx.txt", [["Name: Zqx"], ["ataxia"], ["no deafness"]])
    exome = write(tmp_path / "Zqx-exome.txt", zip(GENES[:2]))
    assert site.ask("/page/role", **site.file(case, "seeds")).json() == {"role": "phenotypes"}
    files = [site.file(case, "phenotypes"), site.file(exome, "candidates")]
    wanted = "brw find 'HP:0000003, no HP:0000006' --candidates T00X,T01X, --bundle"
    assert site.ask(files=files).json()["command"].startswith(wanted)
    choices = site.ask(status=400, query="deafness, atxia").json()["choices"]
    assert choices[0]["query"] == "deafness, HP:0000003"


def test_many_clients_get_the_answers_of_one(site):
    questions = [{"query": DISEASE, "drop": [gene]} for gene in SEEDS[:4]]
    questions += [{"query": "HP:0000003"}, {"query": SEEDS, "without": ["tissues"]}]
    alone = [site.ask(**each).json() for each in questions]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda each: site.ask(**each).json(), questions * 4)) == alone * 4


def test_without_neo4j_all_but_saving_works(serve, site, clinic, monkeypatch):
    assert "--no-store" in site.ask("/api/runs", 409, query=DISEASE).json()["error"]
    with serving.listen("127.0.0.1", 0) as closed:
        monkeypatch.setenv("NEO4J_URI", f"bolt://127.0.0.1:{closed.getsockname()[1]}")
    monkeypatch.setenv("NEO4J_PASSWORD", "none")
    storing = serve(clinic, store=True)
    assert "Neo4j" in storing.ask("/api/runs", 503, query=DISEASE).json()["error"]
    assert storing.ask(query=DISEASE).json()["table"]


def test_exploring_stores_nothing_and_a_saved_run_opens_again(serve, clinic, database):
    site, asked = serve(clinic, store=True), {"query": DISEASE, "drop": SEEDS[:1]}
    before = site.ask(**asked).json()
    assert database.query("MATCH (n) WHERE NOT n:BrwSchema RETURN n").empty
    id_ = site.ask("/api/runs", 201, name="mine", **asked).json()["id"]
    assert [(run["id"], run["name"]) for run in site.ask("/api/runs").json()] == [(id_, "mine")]
    assert site.ask(run="mine").json()["table"] == before["table"]
    site.ask(status=400, run=id_, drop=SEEDS[1:2])


def test_the_command_prints_its_address_and_ends_cleanly(clinic):
    arguments = [*BRW, "serve", "--port", "0", "--no-open", "--no-store", "--bundle", clinic]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(arguments, env=os.environ | {"BRW_TOKEN": "abc"}, **pipes) as process:
        try:
            root, _, token = process.stdout.readline().strip().partition("/?token=")
            session = requests.Session()
            session.trust_env, session.headers["Authorization"] = False, f"Bearer {token}"
            found = session.post(f"{root}/api/find", json={"query": "HP:0000003"}).json()
        finally:
            process.send_signal(2)
        wait_until(lambda: process.poll() is not None)
        said = process.stderr.read()
    assert (root.startswith("http://127.0.0.1:"), token, found["table"][0]["rank"]) == (
        True,
        "abc",
        1,
    )
    assert (process.returncode, "Traceback" in said, "HP:" in said) == (0, False, False)


def test_a_port_that_is_taken(cli, site):
    assert "Give another --port" in cli("serve", "--port", site.port, status=1).err


def test_a_question_without_a_source_leaves_no_evidence_to_the_collector(site):
    def count():
        return sum(type(each) is Evidence for each in gc.get_objects())

    site.ask(query=DISEASE, without=["signs", "go"])
    gc.collect()
    gc.disable()
    try:
        before = count()
        for source in "signs", "go", "tissues":
            site.ask(query=DISEASE, without=[source])
        assert count() == before
    finally:
        gc.enable()
