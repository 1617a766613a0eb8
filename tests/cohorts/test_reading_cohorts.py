"""Each way of giving a cohort, on the toy bundle. Every label begins with "secret"."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
import yaml
from support import GENES, HOSTILE, SEEDS, tsv, write

import brw

CASES = {"secret1": {4: True, 6: False}, "secret2": {6: True}, "secret3": {3: True, 5: True}}
LISTS = {"secret1": [SEEDS[0], GENES[40]], "secret2": [GENES[9], GENES[41]], "secret3": [GENES[42]]}
LONG = [(case, f"HP:{n:07}", seen) for case, own in CASES.items() for n, seen in own.items()]


def typed(case):
    return [("" if seen else "no ") + f"HP:{n:07}" for n, seen in CASES[case].items()]


def packet(case):
    own = [{"type": {"id": term}, "excluded": not seen} for x, term, seen in LONG if x == case]
    return {"id": case, "phenotypicFeatures": own}


def folder(name, texts):
    for file, text in texts.items():
        (Path(name) / file).parent.mkdir(exist_ok=True, parents=True)
        (Path(name) / file).write_text(text)
    return name


def saved(name, text):
    Path(name).write_text(text)
    return name


def workbook():
    frame = pd.DataFrame(LONG, columns=["Proband", "HPO ID", "present"])
    frame.to_excel("c.xlsx", index=False)
    return "c.xlsx"


def by_side(case, seen):
    return ";".join(term for x, term, own in LONG if (x, own) == (case, seen))


LAYOUTS = {
    "long": lambda: write("c.tsv", [("case", "hpo_id", "observed"), *LONG]),
    "mixed rows": lambda: write(
        "c.tsv",
        [
            ("excluded", "term", "Patient ID"),
            *((int(not s), t, c) for c, t, s in (LONG[i] for i in (0, 2, 3, 1, 4))),
        ],
    ),
    "a row each": lambda: write(
        "c.tsv",
        [("id", "present", "absent"), *((c, by_side(c, True), by_side(c, False)) for c in CASES)],
    ),
    "names": lambda: saved(
        "c.csv",
        'case,phenotypes\nsecret1,"limb ataxia, no deafness"\nsecret2,Deafness\n'
        'secret3,"ataxia; shaking"\n',
    ),
    "matrix": lambda: saved(
        "c.csv",
        "case,Ataxia,HP:0000004,Shaking (HP:0000005),Deafness\n"
        "secret1,,1,NA,0\nsecret2,,,,yes\nsecret3,+,?,1,\n",
    ),
    "workbook": workbook,
    "frame": lambda: pd.DataFrame(LONG, columns=["case", "hpo_id", "observed"]).set_index("case"),
    "dictionary": lambda: {case: typed(case) for case in CASES},
    "cohort": lambda: saved("c.json", json.dumps({"members": list(map(packet, CASES))})),
    "list": lambda: saved("c.json", json.dumps(list(map(packet, CASES)))),
    "yaml": lambda: saved("c.yaml", yaml.dump({"members": list(map(packet, CASES))})),
    "packets": lambda: folder(
        "c", {f"{c}.json": json.dumps(packet(c)) for c in CASES} | {".hidden.json": "", "a.md": ""}
    ),
    "lists": lambda: folder("c", {f"{c}.txt": "\n".join(typed(c)) for c in CASES}),
}


def assert_as_alone(result, bundle, lists=None, **options):
    assert result.cases["case"].tolist() == list(CASES) and not any(result.cases["problem"])
    for case, row in zip(CASES, result.cases.itertuples(), strict=True):
        given = {"phenotypes": typed(case), "candidates": lists and lists.get(case)}
        alone = brw.find(**given, **options, bundle=bundle, store=False)
        names = ["rank", "gene", "score", "reason"]
        own = result.table[result.table["case"] == case].reset_index(drop=True)
        assert own[names].equals(alone.table[names][:10])
        diseases = result.diseases[result.diseases["case"] == case].reset_index(drop=True)
        assert diseases.drop(columns="case").equals(alone.diseases[:10])
        assert row.excluded == alone.phenotypes["excluded"].sum()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_case_gets_the_ranking_that_it_gets_alone(clinic, layout, monkeypatch):
    monkeypatch.setattr("brw.cohorts.running.SHUFFLED_CASES", 4)
    assert_as_alone(brw.cohort(LAYOUTS[layout](), bundle=clinic), clinic)


def test_candidates_come_in_a_column_a_table_a_folder_or_a_dictionary(clinic):
    pairs = [(case, gene) for case, genes in LISTS.items() for gene in genes]
    for given in (
        LISTS,
        write("g.tsv", [("gene", "depth", "sample"), *((g, 30, c) for c, g in pairs)]),
        pd.DataFrame({"case": list(LISTS), "hits": [" ".join(x) for x in LISTS.values()]}),
        folder("c", {f"{case}.txt": "\n".join(genes) for case, genes in LISTS.items()}),
    ):
        result = brw.cohort(LAYOUTS["packets"](), candidates=given, bundle=clinic)
        assert_as_alone(result, clinic, LISTS)
    rows = [(*row, "") for row in LONG] + [(case, "", "", gene) for case, gene in pairs]
    table = write("c.tsv", [("case", "hpo_id", "observed", "candidate genes"), *rows])
    assert_as_alone(brw.cohort(table, bundle=clinic, novel=True), clinic, LISTS, novel=True)
    with pytest.raises(brw.InputError, match="only once"):
        brw.cohort(table, candidates=LISTS, bundle=clinic)


def test_candidates_under_other_labels_are_pointed_out(clinic, caplog):
    cases = LAYOUTS["dictionary"]()
    with pytest.raises(brw.InputError, match="same labels"):
        brw.cohort(cases, candidates={"1": SEEDS}, bundle=clinic)
    lists = {"secret1": SEEDS, "secret2": [], "secret4": SEEDS}
    assert_as_alone(brw.cohort(cases, candidates=lists, bundle=clinic), clinic, {"secret1": SEEDS})
    assert "that no case has: 1" in caplog.text and "Cases 2, 3: There are no cand" in caplog.text
    twice = folder("g", {"secret1.txt": "T00X", "secret1.csv": "T01X"})
    with pytest.raises(brw.InputError, match="same case"):
        brw.cohort(cases, candidates=twice, bundle=clinic)


def test_a_bad_case_stops_no_other_and_no_label_is_printed(cli, clinic, tmp_path):
    rows = [("secret1", "HP:0000004"), (HOSTILE, "HP:0000006"), ("secret3", "HP:0000005")]
    rows += [("secret3", "HP:0000003 (secret aunt)"), ("secret4", "HP:7654321"), ("secret5", "")]
    write("secret.tsv", [("case", "hpo_id"), *rows])
    flags = "-o", "o.tsv", "--fates", "f.tsv", "--diseases", "d.tsv", "--shared", "s.tsv"
    said = cli(
        "cohort",
        "secret.tsv",
        *flags,
        "--report",
        "r.html",
        "--top",
        3,
        "--bundle",
        clinic,
        status=1,
    )
    assert not re.search("secret|img", said.out + said.err)
    assert "Case 3 is not ranked. Line 5: " in said.err and "3 of the 5 cases" in said.err
    assert tsv("o.tsv")["case"].tolist() == ["secret1"] * 3 + [f"'{HOSTILE}"] * 3
    assert list(tsv("o.tsv"))[:4] == ["case", "rank", "gene", "score"]
    assert [x[:6] for x in tsv("f.tsv")["problem"]] == ["", "", "Line 5", "Line 6", "Line 7"]
    assert tsv("d.tsv").query("rank == 1")["id"].tolist() == ["D:1", "D:2"]
    assert tsv("s.tsv")["labels"].str.contains("secret1").all()
    assert "secret5" in (page := Path("r.html").read_text()) and "<img" not in page


def test_a_workbook_gets_all_tables_and_standard_output_only_the_first(cli, clinic):
    cli("cohort", LAYOUTS["long"](), "-o", "o.xlsx", "--bundle", clinic)
    assert list(pd.read_excel("o.xlsx", None)) == ["results", "diseases", "shared", "cases"]
    printed = cli("cohort", "c.tsv", "-o", "-", "--top", 2, "--bundle", clinic).out
    assert len(tsv(printed)) == len(printed.splitlines()) - 1 == 6
    for flags in ("-o", "c.tsv"), ("-o", "a.tsv", "--shared", "a.tsv"):
        assert "Rename it" in cli("cohort", "c.tsv", *flags, status=1).err


def test_bad_packets_and_repeated_labels_are_problems_of_those_cases(clinic):
    members = [packet("secret1"), {"id": "secret9"}, 7, packet("secret2"), packet("secret2")]
    result = brw.cohort(saved("c.json", json.dumps({"members": members})), bundle=clinic)
    starts = [problem[:12] for problem in result.cases["problem"]]
    assert starts == ["", "It has no li", "This is not ", "Another case", "Another case"]
    assert set(result.table["case"]) == {"secret1"} and result.shared.empty


def test_a_column_that_differs_within_any_case_is_doubted_in_all(clinic):
    rows = [("a", "HP:0000004", "ja"), ("a", "HP:0000006", "nein"), ("b", "HP:0000006", "nein")]
    table = write("c.tsv", [("case", "hpo_id", "Befund"), *rows])
    with pytest.raises(brw.InputError, match="No case can be ranked"):
        brw.cohort(table, bundle=clinic)
    chosen = brw.cohort((table, brw.ReadOptions(where="Befund == ja")), bundle=clinic).cases
    assert chosen[["case", "present", "problem"]].to_numpy().tolist() == [["a", 1, ""]]


@pytest.mark.parametrize(
    ("text", "message", "remedy"),
    [
        ("secret,hpo_id\na,HP:0000004\n", "No column is headed", {"case_column": "1"}),
        ("case,sample,hpo_id\na,b,HP:0000004\n", "Several columns", {"case_column": "case"}),
        ("case,hpo_id,gene\na,HP:0000004,T00X\n", "Column 3 seems to", {"candidate_column": "3"}),
        ("case,hpo_id,gene\na,HP:0000004,T00X\n", "column none", {"candidate_column": "none"}),
        ("case,hpo_id\nsecret,HP:0000004\n,HP:0000006\n", "line 3: This row has no case", None),
        ("case,hpo_id\n", "no cases", None),
        ("<html><p>secret", "web page", None),
    ],
)
def test_a_doubt_about_the_whole_table_stops_and_its_remedy_works(clinic, text, message, remedy):
    with pytest.raises(brw.InputError, match=message) as error:
        brw.cohort(saved("secret.csv", text), bundle=clinic)
    assert "secret" not in str(error.value)
    if remedy:
        count = 1 if remedy.get("candidate_column") == "3" else 10
        assert (
            brw.cohort("secret.csv", bundle=clinic, **remedy).table["case"].tolist()
            == ["a"] * count
        )


def test_a_label_that_looks_like_a_comment_is_not_lost_in_silence(clinic, caplog):
    brw.cohort(saved("c.csv", "case,hpo_id\n#1,HP:0000004\n2,HP:0000006\n"), bundle=clinic)
    assert "left out as comments, from line 2" in caplog.text


def test_other_processes_and_a_cluster_give_the_same_tables(clinic):
    from distributed import LocalCluster

    cases = {number: typed(case) for number, case in enumerate(list(CASES) * 7)}
    lists = {number: GENES[40 + number : 50 + number] for number in cases}
    here = brw.cohort(cases, candidates=lists, bundle=clinic, jobs=1)
    options = {"n_workers": 1, "processes": False, "dashboard_address": None, "host": "127.0.0.1"}
    options |= {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(**options, protocol="tcp") as cluster:
        for workers in {"jobs": 2}, {"scheduler": cluster.scheduler_address}:
            there = brw.cohort(cases, candidates=lists, bundle=clinic, **workers)
            assert there.table.equals(here.table) and there.shared.equals(here.shared)
    assert len(here.shared) > 10
