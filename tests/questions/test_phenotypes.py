import json
import re
from pathlib import Path

import pytest
from support import GENES, LONE, SEEDS, snapshot, write

import brw
from brw.analysis import phenotypes

ATAXIA, LIMB, SHAKING, DEAF = (f"HP:000000{n}" for n in (3, 4, 5, 6))
SECRETS = "PAT-0042", "FEMALE", "P14Y", "7654321", "c.123A"


@pytest.fixture
def find(clinic):
    return lambda *query, **more: brw.find(*query, bundle=clinic, **{"store": False} | more)


def packet(name, present, absent=(), mark="excluded"):
    features = [{"type": {"id": term, "label": SECRETS[0]}} for term in present]
    features += [{"type": {"id": term}, mark: True} for term in absent]
    subject = {"id": SECRETS[0], "sex": SECRETS[1], "age": SECRETS[2]}
    Path(name).write_text(json.dumps({"subject": subject, "phenotypicFeatures": features}))
    return name


def test_diseases_then_their_genes_then_those_like_them(find):
    ranking = find([ATAXIA, SHAKING])
    assert ranking.diseases["id"].tolist() == ["D:1", "D:3", "D:2"]
    assert ranking.diseases["name"].tolist() == ["Smith's ataxia", "Tremor", "Ménière disease"]
    reasons = ranking.table.set_index("gene")["reason"]
    assert set(reasons.index[reasons.index.isin(SEEDS + GENES[20:26])][:8]) == set(SEEDS)
    assert reasons[SEEDS[0]] == "Smith's ataxia: explains Ataxia, Shaking"
    assert reasons[GENES[20]] == "Ménière disease: does not explain Ataxia, Shaking"
    assert ranking.novel["gene"][0] in [*GENES[8:15], LONE[0]]
    assert "T0" in ranking.novel["reason"][0]
    for gene in SEEDS[0], GENES[70], LONE[0]:
        found = brw.explain(ranking, gene)
        assert found.shares["share"].sum() == pytest.approx(found.score)
        assert "difference from the stored score" not in found.shares["source"].tolist()


def test_every_way_to_give_them_is_the_same_question(find, tmp_path):
    wanted = find(f"{ATAXIA} {SHAKING}").table[["gene", "score"]]
    ids = write(tmp_path / "ids.txt", [[f"Ataxia ({ATAXIA})"], ["hp_0000005"]])
    names = write(tmp_path / "names.txt", [["clumsy gait"], ["Shaking"]])
    family = tmp_path / "family.json"
    own, other = (
        json.loads(Path(packet("p.json", x)).read_text()) for x in ([ATAXIA, SHAKING], [DEAF])
    )
    family.write_text(json.dumps({"proband": own, "relatives": [other]}))
    for ranking in (
        find("clumsy gait, shaking"),
        find(ids),
        find(family),
        find(packet("v2.json", [ATAXIA, SHAKING], [DEAF])),
        find(phenotypes=packet("v1.json", [ATAXIA, SHAKING], [DEAF], "negated")),
        find(phenotypes=names),
        find("HP:0000008", phenotypes=["shaking", "Abnormal movement"]),
    ):
        assert ranking.table[["gene", "score"]].equals(wanted)


def test_each_terms_fate(find):
    fates = find("HP:0000044 HP:0000008 HP:0000009 HP:0000777 HP:0000001").phenotypes
    assert fates["fate"].tolist() == ["replaced"] * 2 + [
        "obsolete",
        "unknown",
        "tells no diseases apart",
    ]
    assert fates["term"].tolist() == [LIMB, ATAXIA, "", "", ""]


def test_the_terminal_and_the_report_say_which_terms_were_changed(find):
    ranking = find(f"HP:0000044 {SHAKING} HP:0000009 HP:0000777")
    lines = list(ranking.record.summary(1))
    assert lines[0].text == f"Limb ataxia ({LIMB}) for HP:0000044, Shaking ({SHAKING})."
    assert [line.text[:12] for line in lines if line.is_heading] == [
        "The diseases",
        "Genes to stu",
        "The best nov",
    ]
    brw.report(ranking, "r.html")
    assert re.findall(r'"small">(HP:.*?)\.</p>', Path("r.html").read_text()) == [
        f"HP:0000044: replaced by {LIMB}",
        "HP:0000009: left out, obsolete",
        "HP:0000777: left out, unknown",
    ]


def test_the_stored_digits_and_options_keep_their_meaning(find):
    """Runs of earlier releases have these, so they cannot change."""
    assert (phenotypes.HAS, phenotypes.LIKE, phenotypes.LACKS) == (2, 1, 0)
    assert find([LIMB, DEAF]).record.fits[SEEDS[0]] == "20"
    assert find(LIMB).record.options == {
        **dict.fromkeys(["include_seeds", "weighted_seeds"], True),
        **dict.fromkeys(["given_candidates", "given_enriched", "novel"], False),
        **{"permutations": 0, "stability_top": 50, "random_seed": 0, "without": []},
    }


def test_a_disease_keeps_its_name_and_the_other_reading_is_mentioned(find):
    ranking = find("Smith's ataxia")
    assert ranking.phenotypes.empty
    assert "--phenotype HP:0000007" in " ".join(ranking.remarks)


def test_an_excluded_phenotype_is_named_where_a_disease_has_it(find):
    reasons = find(packet("p.json", [DEAF], [SHAKING])).table.set_index("gene")["reason"]
    assert reasons[SEEDS[0]].endswith("includes the absent phenotype Shaking")


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"phenotypes": "unsteady"}, r"Did you mean:\s+Ataxia \(HP:0000003\)"),
        ({"phenotypes": "the child has ataxia and no deafness"}, "brw phenotypes LETTER"),
        ({"phenotypes": "ataxia, deafness in her mother"}, "No phenotype is named"),
        ({"query": f"{ATAXIA} {GENES[0]}"}, "go in --candidates"),
        ({"query": "Smith's ataxia", "phenotypes": ATAXIA}, "not both"),
        ({"query": ATAXIA, "method": "rwr"}, "take no --method"),
        ({"query": "HP:0000009"}, "No phenotype is left"),
        ({"query": [ATAXIA] * 201}, "limit of 200"),
    ],
)
def test_refusals(find, asked, words):
    with pytest.raises(brw.InputError, match=words):
        find(**asked)


def test_a_term_under_an_excluded_one_is_present_with_a_warning(find, caplog):
    assert find(packet("p.json", [LIMB], [ATAXIA])).table["score"].equals(find(LIMB).table["score"])
    assert "Limb ataxia (HP:0000004) is present, although" in caplog.text
    with pytest.raises(brw.InputError, match=r"Limb ataxia .* is both present and excluded"):
        find(packet("p.json", [LIMB], [LIMB]))


@pytest.mark.parametrize("kind", ["vcf", "table"])
def test_nothing_of_a_case_but_terms_and_genes_is_kept(clinic, database, cli, tmp_path, kind):
    genes = [GENES[40], SEEDS[1], LONE[0]]
    rows = [("gene", "variant"), *((g, f"1:{SECRETS[3]}:A:G") for g in [*genes, SECRETS[0]])]
    if kind == "vcf":
        rows = [["##fileformat=VCFv4.2"], ['##INFO=<ID=CSQ,Description="Format: SYMBOL|HGVSc">']]
        rows += [["#CHROM", SECRETS[0]]]
        rows += [[1, SECRETS[3], ".", "A", "G", 9, ".", f"CSQ={g}|{SECRETS[4]}"] for g in genes]
    candidates = write(tmp_path / f"{SECRETS[0]}.txt", rows)
    case = packet(f"{SECRETS[0]}.json", [LIMB], [DEAF])
    printed = [cli("find", case, "--candidates", candidates, "--bundle", clinic)]
    printed += [cli("report", "-o", "r.html"), cli("runs", "show", "forecast")]
    run = database.run()
    assert run.table["gene"].tolist() == [SEEDS[1], LONE[0], GENES[40]]
    page = Path("r.html").read_text()
    kept = f"{printed}{page}{snapshot(database)}{vars(run.record)}"
    assert [secret for secret in SECRETS if secret in kept] == []
    assert printed[0].out.count("not for diagnosis") == page.count("not for diagnosis") == 1
    assert 'id="fits"' in page


@pytest.mark.parametrize(
    ("role", "text"),
    [
        ("phenotypes", '{"phenotypicFeatures": [{"type": 1}]}'),
        ("phenotypes", ""),
        ("phenotypes", f"{LIMB}\n{SECRETS[0]}\n"),
        ("candidates", "##fileformat=VCFv4.2\n#CHROM\n"),
        ("candidates", f"gene\n{GENES[0]}\n{GENES[1]}\n{SECRETS[0]}\n{GENES[2]}({SECRETS[4]})\n"),
        ("candidates", f"gene\tlocus\n{GENES[0]}\t{SECRETS[0]}\n{GENES[1]}\t{SECRETS[0]}\n"),
        ("candidates", f"Exome of {SECRETS[0]} at the clinic\n\ngene\tn\n{GENES[0]}\t1\n"),
    ],
)
def test_no_message_or_table_has_the_name_or_the_text_of_a_cases_file(find, caplog, role, text):
    (path := Path(f"{SECRETS[0]}.txt")).write_text(text)
    try:
        record = find(**{"phenotypes": LIMB, role: path}).record
        said = f"{record.details()}{record.all_fates()}{record.notes}"
    except brw.InputError as error:
        said = str(error)
        assert f"the file of {role}" in said
    assert [secret for secret in SECRETS if secret in said + caplog.text] == []


def test_the_graph_leads_from_terms_to_genes_and_an_upgrade_keeps_an_edit(clinic, database, find):
    ranking = find([ATAXIA, SHAKING], store=True)
    found = database.query("phenotype-genes")
    assert found["disease"].tolist() == ["D:1", "D:3"]
    assert (found["phenotypes"][0], found["genes"][0]) == (["Ataxia", "Shaking"], SEEDS)
    assert database.query("phenotype-genes", {"terms": DEAF})["disease"].tolist() == ["D:2"]
    assert brw.explain(database.run(), LONE[0]).shares.equals(brw.explain(ranking, LONE[0]).shares)

    def renewed(before, after):
        table = clinic.with_name("has.tsv")
        table.write_text(table.read_text().replace(before, after))
        find(ATAXIA, store=True)
        return set(database.query("MATCH ()-[r:HAS_PHENOTYPE]->() RETURN r.frequency AS x")["x"])

    assert renewed("0.9", "0.8") == {0, 0.17, 0.5, 0.8, 1}
    database.query(
        "MATCH ()-[r:HAS_PHENOTYPE {frequency: 0.17}]->() SET r.frequency = 0.3", write=True
    )
    assert 0.3 in renewed("0.8", "0.7")


def test_the_human_bundle():
    rett = "HP:0002376 HP:0001344 HP:0005484 HP:0012171"
    assert "MECP2" in brw.find(rett, store=False).table["gene"][:3].tolist()
    for words in "seizures", "developmental delay", "short stature":
        assert brw.find(words, store=False).trust.startswith("Too vague")
