"""What the verdicts of ClinGen and GenCC change in the lists of seeds."""

import pytest
from made_up_releases import FROM_STUDIES, G, clingen, gencc, mondo

import brw
from brw.data.diseases.disease import Disease
from brw.data.diseases.verdicts import Verdict

NEW = G[40]  # on no list, and with no disease


def lists():
    return {int(x.id[6:]): set(x.genes) for x in brw.Dataset.human().parts.catalogue.diseases}


def changes(update, **texts):
    """By the number of a list: the genes that it gains, and with a minus those that it loses."""
    before = lists()
    update(**texts)
    found = {
        number: {
            *(own - before.get(number, set())),
            *(f"-{g}" for g in before.get(number, own) - own),
        }
        for number, own in lists().items()
    }
    return {number: own for number, own in found.items() if own}


def out(gene, *numbers):
    return {number: {f"-{gene}"} for number in numbers}


def joins(gene, *numbers):
    return {number: {gene} for number in numbers}


@pytest.mark.parametrize(
    "verdicts, expected",
    [
        ([(G[1], 2, "Disputed")], out(G[1], 1, 2)),
        ([(G[1], 2, "Refuted")], out(G[1], 1, 2)),
        ([(G[1], 2, "No Known Disease Relationship")], out(G[1], 1, 2)),
        ([(G[1], 2, "Limited")], {}),
        # The broader list keeps a gene that another of its diseases gives it.
        ([(G[7], 2, "Disputed")], out(G[7], 2)),
        ([(G[7], 2, "Disputed"), (G[7], 4, "Refuted")], out(G[7], 1, 2, 4)),
        # A dispute covers the forms of the disease, but support for a form outweighs it.
        ([(G[10], 2, "Disputed")], out(G[10], 1, 2, 6)),
        ([(G[10], 2, "Disputed"), (G[10], 6, "Moderate")], {}),
        ([(G[10], 2, "Disputed"), (G[10], 6, "Limited")], out(G[10], 2)),
        ([(G[10], 1, "Disputed"), (G[10], 2, "Strong")], {}),
        # A gene can be disputed with one mode of inheritance, and certain with another.
        ([(G[1], 2, "Disputed", "AD"), (G[1], 2, "Definitive", "AR")], {}),
        # Type 1 stands for the series, but not for its own gene.
        ([(G[1], 3, "Disputed")], out(G[1], 1, 2)),
        ([(G[10], 3, "Disputed")], out(G[10], 1, 2, 6)),
        ([(NEW, 3, "Definitive")], joins(NEW, 1, 2, 3)),
        # A link to the disease is the same claim as one to its form.
        ([(G[1], 6, "Refuted")], out(G[1], 1, 2)),
        # An association is not the claim that a verdict on one Mendelian form denies.
        ([(FROM_STUDIES, 2, "Disputed")], {}),
        ([(FROM_STUDIES, 1, "Disputed")], out(FROM_STUDIES, 1)),
        ([(G[26], 8, "Refuted"), (NEW, 8, "Strong"), (G[2], 2, "Strong")], {}),
        ([(NEW, 4, "Moderate")], joins(NEW, 1, 4)),
        ([(NEW, 4, "Limited")], {}),
        ([(NEW, 1, "Definitive")], joins(NEW, 1)),
        ([(NEW, 5, "Strong")], joins(NEW, 1, 5)),
        ([(NEW, 99, "Strong")], joins(NEW, 99)),
    ],
)
def test_the_rules_for_seeds(update, verdicts, expected):
    assert changes(update, clingen=clingen(*verdicts)) == expected


@pytest.mark.parametrize(
    "first, other, expected",
    [
        ((G[1], 2, "Disputed"), (G[1], 2, "Strong", "A lab"), out(G[1], 1, 2)),
        ((G[10], 2, "Disputed"), (G[10], 6, "Strong", "A lab"), out(G[10], 1, 2, 6)),
        ((G[1], 2, "Limited"), (G[1], 2, "Refuted Evidence", "A lab"), {}),
        ((G[2], 2, "Strong"), (G[1], 2, "Disputed Evidence", "A lab"), out(G[1], 1, 2)),
        ((G[2], 2, "Strong"), (NEW, 4, "Strong", "A lab"), joins(NEW, 1, 4)),
        ((G[2], 2, "Strong"), (NEW, 4, "Supportive", "Orphanet"), {}),
        # GenCC's copy of a verdict is older than ClinGen's own download.
        ((G[2], 2, "Strong"), (G[1], 2, "Disputed Evidence", "ClinGen"), {}),
    ],
)
def test_clingen_comes_before_the_other_curators(update, first, other, expected):
    assert changes(update, clingen=clingen(first), gencc=gencc(other)) == expected


def test_a_disease_with_a_new_id_finds_its_list_by_name(update):
    renamed = clingen((NEW, 4, "Strong")).replace(mondo(4), mondo(98))
    assert changes(update, clingen=renamed) == joins(NEW, 1, 4)


def test_a_new_list_never_takes_the_name_of_another(update):
    update(
        gencc=gencc((NEW, 98, "Strong", "A"), (G[41], 99, "Strong", "A")).replace("e 99", "e 98")
    )
    assert brw.find("new disease 98", store=False).seeds["gene"].tolist() == [NEW]
    assert brw.find(mondo(99), store=False).disease == f"new disease 98 ({mondo(99)})"


def test_support_for_a_disease_grades_only_the_forms_that_bear_its_name(update):
    update(clingen=clingen((G[7], 1, "Definitive")))

    def seeds(disease):
        return brw.find(disease, store=False).seeds.set_index("gene")["graded_by"]

    assert seeds("Smith ataxia")[G[7]] == "ClinGen, 2029-03-04"
    assert seeds("Jones disease")[G[7]] == "1 source"
    assert seeds("ataxia")[FROM_STUDIES] == "2 sources"


def test_a_verdict_on_a_related_disease_never_passes_for_one_on_the_list(update, cli):
    verdicts = (G[8], 4, "Definitive"), (G[9], 4, "Refuted"), (G[2], 2, "Definitive")
    update(clingen=clingen(*verdicts, (G[3], 2, "Refuted")))
    seeds = brw.find("ataxia", store=False).seeds.set_index("gene")["graded_by"]
    assert seeds[[G[2], G[8]]].tolist() == [
        "ClinGen, 2029-03-04",
        "ClinGen, 2029-03-04, for Jones disease",
    ]
    said = " ".join(cli("find", "ataxia", "--no-store").out.split())
    assert f"2029): {G[2]}. Definitive for a related disease (ClinGen, 2029): {G[8]}." in said
    assert f"{G[3]} (refuted, ClinGen); {G[9]} (refuted for a related disease, ClinGen)" in said


@pytest.mark.parametrize(
    "judged, expected",
    [
        ("Usher syndrome type 1", True),
        ("Usher syndrome type 1, subtype B", True),
        ("Usher syndrome, autosomal dominant", True),
        ("Hallgren syndrome", True),
        ("retinitis pigmentosa", False),
        ("Usher syndrome type 2", False),
    ],
)
def test_the_names_under_which_a_verdict_is_for_a_list(judged, expected):
    disease = Disease("X:1", "Usher syndrome type 1", False, said={"synonyms": "Hallgren syndrome"})
    assert Verdict("Disputed", judged, "ClinGen").is_for(disease) == expected


def test_clingens_verdict_on_the_disease_itself_is_the_grade_before_a_higher_one_on_a_form(update):
    update(
        clingen=clingen((G[8], 4, "Definitive"), (G[8], 1, "Moderate"), (G[9], 4, "Definitive")),
        gencc=gencc((G[9], 1, "Moderate", "A lab")),
    )
    grades = brw.find("ataxia", store=False).seeds.set_index("gene")["grade"]
    assert grades[G[8:10]].tolist() == ["moderate", "definitive"]


def test_an_unknown_gene_is_named_and_never_taken_for_an_alias(update):
    said = update(clingen=clingen(("OLDT", 3, "Refuted"), (G[2], 2, "Strong")))
    assert "have a verdict but are not in the bundle: OLDT" in said["detail"]["clingen"]
    assert G[0] in lists()[3]


def test_a_seeds_grade_is_the_verdict_with_its_source_and_date(update, cli):
    before = brw.find("Smith ataxia", store=False)
    assert set(before.seeds["graded_by"]) == {"1 source"}
    assert "none yet" in before.age
    update(
        clingen=clingen((G[1], 2, "Disputed"), (G[2], 2, "Definitive"), (G[3], 2, "Limited")),
        gencc=gencc((G[4], 2, "Strong", "A lab")),
    )
    ranking = brw.find("Smith ataxia", store=False)
    seeds = ranking.seeds.set_index("gene")[["grade", "graded_by"]]
    assert seeds.loc[G[2:6]].to_numpy().tolist() == [
        ["definitive", "ClinGen, 2029-03-04"],
        ["limited", "ClinGen, 2029-03-04"],
        ["strong", "A lab in GenCC, 2028-05-06"],
        ["limited", "1 source"],
    ]
    cause = "Disputed for Smith ataxia, autosomal dominant (ClinGen, 2029-03-04)"
    assert ranking.rejected.to_numpy().tolist() == [[G[1], cause]]
    assert ranking.table.set_index("gene")["rejected"][G[1]] == cause
    said = " ".join(cli("find", "Smith ataxia", "--no-store").out.split())
    for part in (
        f"Definitive (ClinGen, 2029): {G[2]}. Strong (GenCC, 2028): {G[4]}. Limited",
        f"not seeds: {G[1]} (disputed, ClinGen)",
        "curators' verdicts: 2029-01-01 to 2030-01-02",
        "brw update",
    ):
        assert part in said


def test_a_rejected_gene_can_be_added_back_and_dropping_it_still_works(update):
    update(clingen=clingen((G[1], 2, "Disputed")))
    back = brw.find("Smith ataxia", seeds=[G[1]], store=False)
    assert back.rejected.empty
    assert "Added to the list; Disputed" in back.seeds.set_index("gene")["origin"][G[1]]
    dropped = brw.find("Smith ataxia", drop=[G[1]], store=False)
    assert dropped.table.equals(brw.find("Smith ataxia", store=False).table)


def test_a_list_that_loses_every_seed_says_why(update):
    update(clingen=clingen((G[10], 6, "Refuted")))
    with pytest.raises(brw.InputError, match=rf"no seed genes left.*{G[10]} \(refuted, ClinGen\)"):
        brw.find("Smith ataxia 2", store=False)


def test_novel_follows_the_verdicts(update):
    def novel():
        table = brw.find(seeds=G[60:64], store=False).table
        return table.set_index("gene")["novel"][[NEW, G[41], G[20], G[7], G[42]]].tolist()

    assert novel() == [True, True, False, False, True]
    verdicts = (NEW, 4, "Strong"), (G[41], 4, "Disputed"), (G[20], 7, "Refuted")
    update(clingen=clingen(*verdicts, (G[7], 2, "Refuted"), (G[42], 4, "Limited")))
    assert novel() == [False, True, True, False, False]
