import logging
import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import GENES, LONE, MANIFEST, SEEDS, tsv, write

import brw
from brw.analysis.rankers import METHODS
from brw.data.bundle import Bundle
from brw.data.universe import Universe
from brw.home import home
from brw.loader.read import read
from brw.loader.tidy import Facts


def ranked(data, method="fusion", **options):
    return brw.prioritize(data, SEEDS, method, **options).table


@pytest.mark.parametrize("method", METHODS)
def test_a_gene_needs_no_edge_where_the_method_needs_none(method, manifest):
    data = brw.Dataset.from_bundle(manifest)
    assert list(data.genes) == sorted(GENES + LONE)
    genes = set(ranked(data, method)["gene"])
    assert genes & set(LONE) == (set() if method in ("rwr", "diamond", "degree") else set(LONE))


def test_a_gene_without_an_edge_can_lead_and_has_its_full_name(manifest):
    table = ranked(brw.Dataset.from_bundle(manifest), "bnr").set_index("gene")
    assert table.loc[LONE[0], ["score", "name", "novel"]].tolist() == [3, "toy protein 90", True]
    assert table["score"].max() == 3


def test_the_papers_methods_read_the_processes_alone(manifest):
    data = brw.Dataset.from_bundle(manifest)
    assert set(brw.prioritize(data, SEEDS).enriched["source"]) == {"go:process"}
    scores = ranked(data, "bnr").set_index("gene")["score"]
    assert scores[LONE[1]] == 0  # it shares only a component with the seeds
    assert ranked(data).set_index("gene")["score"][LONE[1]] > 0


def test_seeds_with_no_edge_are_refused_by_a_method_that_needs_one(manifest):
    with pytest.raises(brw.AnalysisError, match="No seed has an interaction"):
        brw.prioritize(brw.Dataset.from_bundle(manifest), LONE[:2], "rwr")


@pytest.mark.parametrize("method", [name for name in METHODS if METHODS[name].reads_all_sources])
def test_the_novel_list_has_no_disease_gene_and_reads_nothing_that_knows_them(method, manifest):
    before = ranked(brw.Dataset.from_bundle(manifest), method, novel=True)
    known = {*SEEDS, *GENES[9:11], *GENES[20:26], GENES[70]}
    assert set(before["gene"]) == set(GENES + LONE) - known
    signs = [(gene, f"sign {i % 3}") for i, gene in enumerate([*SEEDS, GENES[70]])]
    write(manifest.with_name("signs.tsv"), [("gene", "term"), *signs])
    after = ranked(brw.Dataset.from_bundle(manifest), method, novel=True)
    assert after["gene"].tolist() == before["gene"].tolist()
    assert after["score"].tolist() == pytest.approx(before["score"].tolist(), abs=1e-6)


def test_novel_needs_a_list_of_disease_genes(toy, data):
    with pytest.raises(brw.InputError, match="disease-genes"):
        ranked(data, novel=True)
    listed = brw.Dataset.from_files(toy.network, disease_genes=[[[gene] for gene in GENES[:80]]])
    assert sorted(ranked(listed, "rwr", novel=True)["gene"]) == GENES[80:]


def test_a_manifest_extends_another_replacing_and_dropping_sources(manifest, tmp_path):
    write("mine.tsv", [("OLDT", LONE[3]), (GENES[1], "GHOST1")])
    (tmp_path / "lab.toml").write_text(
        'name = "lab"\nextends = "toy"\nwithout = ["signs"]\n'
        '[[source]]\nname = "ppi"\nkind = "network"\nfile = "mine.tsv"\nreleased = 2021\n'
    )
    ranking = brw.prioritize(brw.Dataset.from_bundle("lab.toml"), SEEDS, "rwr")
    assert ranking.table["gene"].tolist() == [LONE[3]]
    dates = dict(ranking.sources[["name", "released"]].dropna().to_numpy())
    assert dates == {"lab/ppi": "2021", "lab/genes": "2020-01-02"}
    assert "lab/signs" not in set(ranking.sources["name"])


@pytest.mark.parametrize(
    "without, size", [('"ppi"', 94), ('"genes"', 90), ('"genes", "go", "signs", "tissues"', 90)]
)
def test_a_bundle_needs_only_a_gene_table_or_a_network(without, size, manifest, tmp_path):
    (tmp_path / "b.toml").write_text(f'name = "b"\nextends = "toy"\nwithout = [{without}]')
    ranking = brw.find("Smith ataxia", bundle="b.toml", store=False)
    assert len(ranking.table) == size - len(SEEDS)
    assert len(set(ranking.table["gene"][:9]) & set(GENES[8:15])) >= 5


def test_a_table_of_identifiers_adds_no_gene(manifest):
    rows = [
        ("hgnc_id", "symbol", "prev_symbol"),
        ("HGNC:1", GENES[3], "P3"),
        ("HGNC:2", "NEW1", ""),
    ]
    write(manifest.with_name("more.tsv"), rows)
    more = '{name = "more", kind = "genes", file = "more.tsv", universe = false}]'
    manifest.write_text(MANIFEST.rstrip("]\n") + more)
    data = brw.Dataset.from_bundle(manifest)
    assert len(data.genes) == 94
    assert brw.prioritize(data, ["P3"], "rwr").seeds["gene"].tolist() == [GENES[3]]


@pytest.mark.parametrize(
    "old, new, message",
    [
        ('name = "toy"', "", "key 'name' is missing. Start with"),
        ('name = "toy"', 'name = "a/b"', "'name' cannot be 'a/b'. Use only letters"),
        ('name = "toy"', "name = toy", r"line 1.*Write lines such as"),
        ('name = "toy"', 'name = "t"\nextends = "mouse"', "'extends' names .*Give human"),
        ('name = "toy"', 'name = "t"\nextends = "bundle.toml"', "'extends' leads back"),
        ('name = "toy"', 'name = "t"\nwithout = ["go"]', "'without' names 'go'"),
        ("source =", "sources =", "no key 'sources'. Did you mean 'source'"),
        ("licence", "license", "source 'ppi', there is no key 'license'. Did you mean 'licence'"),
        ('kind = "network", ', "", "source 'ppi', the key 'kind' is missing. Add"),
        ('"network"', '"graph"', "'kind' cannot be 'graph'. Choose from: genes, network"),
        ('"ppi.tsv"', '"gone.tsv"', "'file' names .*gone.tsv, which is not a file"),
        ('name = "go"', 'name = "ppi"', "earlier source has the same 'name'"),
        ('"all"', '"every"', "source 'go', 'aspect' is .*every.*Use process"),
        ("= true", '= "yes"', "'knows_diseases' cannot be 'yes'. Write true or false"),
        ('licence = "CC0"', "min_score = true", "'min_score' cannot be True. Write a number"),
        ('licence = "CC0"', "universe = true", "'universe' applies only to genes, not to network"),
        ('licence = "CC0"', 'format = "gaf"', "'format' cannot be 'gaf'. For network, choose from"),
        (MANIFEST, 'name = "t"', "No .*source.* defines the genes of the bundle. Add one"),
        (
            MANIFEST,
            'name = "t"\n[source]\nname = "a"',
            r"Start each source with the line \[\[source",
        ),
    ],
)
def test_a_bad_manifest_gets_the_key_the_cause_and_the_remedy(old, new, message, manifest):
    manifest.write_text(MANIFEST.replace(old, new))
    with pytest.raises(brw.InputError, match=f"bundle.toml: .*{message}"):
        brw.Dataset.from_bundle(manifest)


def test_a_source_of_other_genes_is_refused(manifest):
    write(manifest.with_name("signs.tsv"), [("gene", "term"), ("YAL001C", "a"), ("YAL002W", "a")])
    with pytest.raises(brw.InputError, match=r"signs\.tsv: Only 0 of its 2 genes"):
        brw.Dataset.from_bundle(manifest)


def test_the_cache_is_never_stale_or_fatal(manifest, monkeypatch, caplog):
    write(manifest.with_name("signs.tsv"), [("gene", "term"), *((g, "trémor") for g in SEEDS)])
    signs = manifest.with_name("signs.tsv")
    signs.write_bytes(signs.read_text().encode("cp1252"))
    first = ranked(brw.Dataset.from_bundle(manifest))
    with monkeypatch.context() as patch:
        patch.setattr(Bundle, "sources", None)
        caplog.clear()
        assert ranked(brw.Dataset.from_bundle(manifest)).equals(first)
        warned = [r.getMessage() for r in caplog.records if r.levelno == logging.WARNING]
        assert ["Windows-1252" in message for message in warned] == [True]
    for entry in (home() / "cache").iterdir():
        damaged = bytearray(entry.read_bytes())
        damaged[len(damaged) // 2] ^= 1
        entry.unlink()
        entry.write_bytes(damaged)
    assert ranked(brw.Dataset.from_bundle(manifest)).equals(first)
    write(signs, [("gene", "term"), *((gene, "tremor") for gene in [*SEEDS, LONE[3]])])
    scores = [
        table.set_index("gene")["score"]
        for table in (first, ranked(brw.Dataset.from_bundle(manifest)))
    ]
    assert scores[1][LONE[3]] > scores[0][LONE[3]]
    manifest.write_text(MANIFEST.replace(", knows_diseases = true", ""))
    assert ranked(brw.Dataset.from_bundle(manifest)).set_index("gene")["novel"][LONE[3]]


NAMES = {"A1": "A1", "OLDA": "A1", "B1": "B1", "b1": "B1", "C1": "C1", "GHOST1": None}


@given(st.lists(st.tuples(*(st.sampled_from(list(x)) for x in (NAMES, "xyz", ["IDA", "IEA"])))))
def test_rewriting_merges_a_genes_names_and_their_evidence(rows):
    rows = [("A1", "x", "IDA"), *rows]
    facts = Facts([(g, "approved", g) for g in ("A1", "B1", "C1")] + [("A1", "former", "OLDA")])
    table = write("t.tsv", [("gene", "term", "evidence"), *rows])
    source = read("annotations", table)
    links = Universe(["A1", "B1", "C1"], [facts], 1).rewrite(source).table
    found = [
        (links.genes[gene], links.sets[term], code)
        for gene, term, codes in zip(links.gene, links.set, links.evidence, strict=True)
        for code in codes
    ]
    assert sorted(found) == sorted({(NAMES[g], t, code) for g, t, code in rows if NAMES[g]})
    assert (np.diff(links.set) >= 0).all()


@pytest.mark.parametrize(
    "command",
    [
        "enrich",
        "neighbourhood",
        "score -m fusion --novel",
        "compare -m bnr -m rwr -k 5",
        "evaluate -m fusion --repeats 2",
        "tune -m bnr --repeats 2",
        "robustness -m fusion --repeats 1 --shuffles 2 --shuffle 1",
        "export",
    ],
)
def test_every_analysis_takes_a_bundle_and_no_server(command, manifest, cli, monkeypatch):
    monkeypatch.setattr("brw.server.local.LocalServer.start", None)
    cli(*command.split(), "--bundle", manifest, "--disease", "SA", "-o", "out.tsv")
    assert len(tsv("out.tsv"))


def test_files_beside_a_bundle_are_added_to_it(manifest, toy, cli):
    flags = "--bundle", manifest, "-m", "bnr", "-o", "out.tsv"
    cli("evaluate", *flags, "--diseases-file", toy.diseases, "--repeats", 2)
    assert set(tsv("out.tsv")["disease"]) == {"First disease", "Second disease"}
    assert "--add" in cli("score", *flags, "--seed", "T00X", "--network", "a", status=1).err


def test_the_bundle_stays_in_memory_until_one_of_its_files_changes(manifest):
    def parts():
        return brw.find("D:1", bundle=manifest, store=False).record.parts

    first = parts()
    assert parts() is first
    network = manifest.with_name("ppi.tsv")
    before = network.stat()
    network.write_text(network.read_text().replace("T00X\tT01X", "T00X\tT89X"))
    os.utime(network, ns=(before.st_atime_ns, before.st_mtime_ns))
    second = parts()
    assert second.evidence.network.degrees[second.position["T89X"]] == (
        1 + first.evidence.network.degrees[first.position["T89X"]]
    )
    assert parts() is second
