"""Choosing rows and columns on the command line, and what is said of seeds."""

from itertools import pairwise
from pathlib import Path

import pytest
from layouts import DESEQ, GENES, gaf, mitab, pairs, read_as, rows

import brw
from brw.loader.genes.gene_table import GeneTable
from brw.loader.genes.resolve import Resolver, by_other_names, other_species
from brw.loader.tidy import Facts

CHAIN = list(zip(["ATM", *GENES], [*GENES, "NBN"], strict=True))


@pytest.fixture
def score(cli):
    Path("net.tsv").write_text("".join(f"{a}\t{b}\n" for a, b in CHAIN))
    Path("de.csv").write_text(DESEQ)
    return lambda *more, **how: cli("score", "-m", "rwr", "--network-file", "net.tsv", *more, **how)


def test_rows_become_seeds_by_where_and_by_top(score):
    expected = score("--seed", "MLH1,MSH2").out
    assert score("--seeds", "de.csv", "--where", "padj<0.03", "--where", "2>0").out == expected
    best = score("--seeds", "de.csv", "--top", 2, "--by", "padj")
    assert best.out == expected
    assert "smallest first" in best.err and "Warning" not in best.err
    assert len(score("--seeds", "de.csv", "--top", 1).out.splitlines()) == 2
    assert "--top 100" in score("--seeds", "de.csv", "--by", "padj", status=1).err
    assert "--seeds" in score("--seed", "ATM", "--top", 1, "--by", "padj", status=1).err


def test_columns_go_to_the_file_that_has_them(score, cli):
    Path("sets.tsv").write_text("gene\tx\ty\nMLH1\ta\tk\nMSH2\ta\tl\nNBN\tb\tl\n")
    enrich = (
        "enrich",
        "--network-file",
        "net.tsv",
        "--annotations-file",
        "sets.tsv",
        "--seed",
        "MLH1",
    )
    assert "--columns" in cli(*enrich, status=1).err
    assert "\nk\t" in cli(*enrich, "--alpha", 1, "--columns", "gene,y").out
    assert '"annotations:1,2"' in cli(*enrich, "--columns", "1,2", status=1).err
    assert "\na\t" in cli(*enrich, "--alpha", 1, "--columns", "annotations:1,2").out
    assert "none is given" in score("--seed", "ATM", "--where", "diseases:a > 1", status=1).err


def test_check_shows_a_reading(score, cli):
    shown = cli("check", "de.csv", "--top", 3, "--by", "padj").out
    assert (
        "genes from column 1, with 3 of 3 names recognised" in shown
        and "MSH6" in shown
        and "PMS2" not in shown
    )
    shown = cli("check", "-", "--network-file", "net.tsv", stdin="472\nTP53\nNOSUCH1\n").out
    assert "1 renamed, 1 unknown, 1 outside the network" in shown and "472 to ATM" in shown
    assert "5 edges among 6 genes" in cli("check", "net.tsv").out
    assert "--column" in cli("check", "net.tsv", "--kind", "seeds", status=1).err


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("chrom\tpos\n1\t5000000\n2\t7000000\n", ": 2 variants."),
        ("chrom\tstart\tend\n1\t5000000\t5900000\n", ": 1 region."),
    ],
)
def test_check_tells_variants_from_regions(cli, tmp_path, text, said):
    (tmp_path / "loci.tsv").write_text(text)
    assert said in cli("check", tmp_path / "loci.tsv").out


def test_a_whole_table_is_no_set_of_seeds_but_a_long_list_is(caplog):
    names = [f"G{i}x" for i in range(1500)]
    data = brw.Dataset.from_files(list(pairwise(names)))

    def seeds(count, tail="\t0.5", **options):
        Path("a.tsv").write_text("".join(f"{n}{tail}\n" for n in names[:count]))
        if tail:
            Path("a.tsv").write_text("gene\tpadj\n" + Path("a.tsv").read_text())
        return len(brw.prioritize(data, ("a.tsv", brw.ReadOptions(**options)), method="rwr").seeds)

    assert seeds(150) == 150 and "tenth" not in caplog.text
    with pytest.raises(brw.InputError, match=r"151 of the 1,500 genes.*--where.*--by"):
        seeds(151)
    assert seeds(400, tail="") == seeds(400, where="padj < 1") == 400
    assert "more than a tenth" in caplog.text


@pytest.mark.parametrize(
    "names, network, warned",
    [
        ("Atm Nbn Trp53", "ATM NBN TP53", True),
        ("dpp wg atm", "ATM NBN TP53", True),
        ("atm nbn", "ATM NBN TP53", False),
        ("C6orf97 C1orf1 ATM", "ATM NBN TP53", False),
        ("Atm Brca9 Fanc9", "Atm Nbn Trp53", False),
    ],
)
def test_another_species_is_noticed(names, network, warned):
    fates = list(map(Resolver(network.split(), GeneTable()).resolve, names.split()))
    assert bool(other_species(fates, network.split())) == warned


def test_a_gafs_synonyms_meet_a_network_of_systematic_names():
    synonyms = {"TFC3": "YAL001C|TSV115", "VPS8": "YAL002W", "ONE": "YBR1", "TWO": "YBR1"}
    lines = [gaf(gene).replace("name¦¦", f"name¦{other}¦") for gene, other in synonyms.items()]
    links = read_as("annotations", lines, "gaf")
    resolve = Resolver(["4932.YAL001C", "4932.YAL002W", "4932.YBR1"], GeneTable()).resolve
    fates = by_other_names(links, list(map(resolve, links.genes)), resolve)
    assert {f.input: f.gene for f in fates if f.gene} == {
        "TFC3": "4932.YAL001C",
        "VPS8": "4932.YAL002W",
    }


def test_hgnc_ids_that_no_table_has_are_asked_for():
    table = GeneTable(None, [Facts([("472", "approved", "ATM")])], lambda: {"HGNC:795": "472"})
    resolve = Resolver(["ATM"], table).resolve
    assert [resolve(name).gene for name in ("hgnc:795", "795", "HGNC:472")] == ["ATM", "", ""]


def test_mitab_from_biogrid_and_hippie():
    def typed(number):
        cells = mitab("entrez gene/locuslink:1", f"entrez gene/locuslink:{number}").split("¦")
        return "¦".join([*cells[:11], f'psi-mi:"MI:{number}"(x)', *cells[12:15]])

    assert pairs("network", map(typed, range(2367, 2380)), "mitab") == {"1 2367", "1 2379"}
    hippie = "entrez gene:5¦entrez gene:7¦uniprotkb:A_HUMAN¦uniprotkb:B_HUMAN¦-¦-¦-¦-¦-¦taxid:9606"
    table = read_as("network", [f"{hippie}¦taxid:9606¦-¦biogrid¦-¦0.76¦"], "mitab")
    assert (table.genes, table.weights.tolist()) == (["5", "7"], [0.76])


def test_obo_modifiers():
    lines = ["[Term]", 'id: X:1 {a="b"}', 'name: a {1,2} \\{c=d} {source="x}", e=f} ! note']
    lines += ['is_a: X:2{source="y"} ! two', 'is_obsolete: true {a="b"}']
    assert read_as("ontology", lines, "obo").rows[1:] == [
        ("X:1", "name", "a {1,2} {c=d}"),
        ("X:1", "is_a", "X:2"),
        ("X:1", "obsolete", ""),
    ]


def test_terms_as_enrichment_tools_spell_them(score, cli):
    Path("sets.tsv").write_text(rows("gene\tterm", "{gene}\tR-HSA-1") + "ATM\thsa04110\nNBN\tx")
    data = brw.Dataset.from_files("net.tsv", "sets.tsv")
    ranking = brw.prioritize(data, ["MLH1"], enriched=["REAC:R-HSA-1", "KEGG:04110"])
    assert set(ranking.enriched["term"]) == {"R-HSA-1", "hsa04110"}
