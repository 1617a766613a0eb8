from itertools import pairwise

import pytest
from support import write

import brw

NETWORK = [
    "BRCA1",
    "C6orf97",
    "NOV",
    "PLXNA1",
    "RPL10",
    "SEPT2",
    "MARCH1",
    "XK",
    "NA",
    "4197",
    "TP53",
]


def chain(names, **options):
    return brw.Dataset.from_files(list(pairwise(names)), **options)


@pytest.mark.parametrize(
    "name, fate, gene",
    [
        ("NA", "matched", "NA"),
        ("4197", "matched", "4197"),
        ("brca1", "renamed", "BRCA1"),
        ("672.0", "renamed", "BRCA1"),
        ("NCBIGene:672", "renamed", "BRCA1"),
        ("ENSG00000012048.23", "renamed", "BRCA1"),
        ("P38398-2", "renamed", "BRCA1"),
        ("RNF53", "renamed", "BRCA1"),
        ("CCDC170", "renamed", "C6orf97"),
        ("CCN3", "renamed", "NOV"),
        ("7504", "renamed", "XK"),
        ("2-Sep", "renamed", "SEPT2"),
        ("1-Mar", "ambiguous", ""),
        ("p38", "ambiguous", ""),
        ("ATM", "outside the network", ""),
        ("NOSUCH1", "unknown", ""),
    ],
)
def test_fates(name, fate, gene, caplog):
    found = brw.prioritize(chain(NETWORK), [name, "TP53"], "rwr").seeds.iloc[0]
    assert (found["fate"], found["gene"]) == (fate, gene)
    assert gene or name in caplog.text
    assert fate != "ambiguous" or " or " in found["detail"]


def test_a_network_name_with_two_open_meanings_is_not_guessed():
    seeds = brw.prioritize(chain(["P40", "TP53", "ATM"]), ["IL9", "TP53"], "rwr").seeds
    assert seeds["fate"].tolist() == ["ambiguous", "matched"]


def test_two_names_of_one_gene_merge_only_when_asked():
    assert {"XK", "NA"} <= set(chain(NETWORK).genes)
    merged = chain(NETWORK, merge_genes=True)
    assert set(NETWORK) - set(merged.genes) == {"NA"}
    near = brw.neighbourhood(merged, ["NA"])
    assert near["gene"].tolist() == ["XK", "4197", "MARCH1"]


def test_symbols_meet_a_network_of_identifiers():
    names = ["ENSG00000012048", "ENSG00000141510", "ENSG00000149311"]
    data = chain(names, annotations=[[("672", "x"), ("Q13315", "x")]])
    table = brw.prioritize(data, ["BRCA1"], "bnr", alpha=1).table
    assert table.loc[0, ["gene", "symbol", "score"]].tolist() == [names[2], "ATM", 1]


def test_another_species_uses_its_own_table_alone():
    header = ("#tax_id", "GeneID", "Symbol", "LocusTag", "Synonyms", "dbXrefs")
    genes = write("info", [header, (10090, 22059, "Trp53", "-", "p53", "-")])
    data = chain(["Trp53", "Atm", "Brca1"], species=10090, genes=genes)
    assert brw.prioritize(data, ["22059", "672"], "rwr").seeds["gene"].tolist() == ["Trp53", ""]


def test_no_overlap_is_an_error_that_names_the_cause():
    with pytest.raises(brw.InputError, match=r"Ensembl IDs such as ENSMUSG.*symbols such as"):
        chain(NETWORK, annotations=[[("ENSMUSG00000017146", "x")]])
    with pytest.raises(brw.InputError, match="None of the seeds"):
        brw.prioritize(chain(NETWORK), ["YAL001C"])


def test_diseases_by_id_or_name_with_suggestions():
    data = brw.Dataset.example()
    assert brw.prioritize(data, disease="orpha:84", method="rwr").disease == "Fanconi anemia"
    with pytest.raises(brw.InputError, match="Did you mean: Fanconi anemia"):
        brw.prioritize(data, disease="fanconi anemya")
