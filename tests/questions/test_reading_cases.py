"""Each rule by which a case is read, on the shipped ontology."""

import re
from pathlib import Path

import pandas as pd
import pytest
from test_generated_inputs import human

import brw
from brw.loader.errors import WhichPhenotypeError
from brw.questions.case.reading import as_phenotypes
from brw.questions.kinds import parse
from brw.questions.question import Request

IDS = {
    "A": "HP:0001251",
    "M": "HP:0000252",
    "S": "HP:0001250",
    "W": "HP:0001344",
    "I": "HP:0010864",
    "F": "HP:0031618",
}


def filled(text):
    """Ataxia, microcephaly, seizure, absent speech (no words), intellectual disability, flare."""
    return re.sub(r"<(\w)>", lambda found: IDS[found[1]], text)


def letters(**given):
    """The present terms in capitals, and the absent ones in small letters."""
    case, names = parse(human(), Request(**given)).phenotypes, {id_: x for x, id_ in IDS.items()}
    present, absent = (
        [names[case.ontology.ids[t]] for t in own] for own in (case.present, case.excluded)
    )
    return "".join(present) + "".join(absent).lower()


def from_file(text, **flags):
    Path("case.txt").write_text(filled(text))
    return letters(phenotypes=[("case.txt", brw.ReadOptions(**flags))])


READ = {
    "<A>\n<W> Absent speech\n": "AW",
    "<A> <M>": "AM",
    "- Ataxia\n- Anterior chamber flare grade 1+": "AF",
    "i. Ataxia\nii. Microcephaly\n(iii) Seizures": "AMS",
    "1\t<A>, <S>\n2\t<M>\n3\t<W>": "ASMW",
    "n\tpresent\tabsent\n1\t<A>\t<S>\n2\t<M>\t<W>": "AMsw",
    "http://purl.obolibrary.org/obo/HP_0001251\nhp 0000252": "AM",
    '["<A>",\n "<M>"]': "AM",
    "Absent speech\nIntellectual disability, severe\nAtaxia": "WIA",
    "Ataxia and microcephaly, no seizures or absent speech": "AMsw",
    "<S> Epilepsy, since the age of 2 years\n<M> Small head (-3 SD)": "SM",
    "<A>, Ataxia\n<S>, Seizure, absent\nAbsent speech (<W>): no": "Asw",
    "Absent speech: <W>\nAbsent: <S>, <M>": "Wsm",
    "Present: <A>. Absent: <S>,\n<M>": "Asm",
    "Absent: <S>\n  <M>\nPresent: <A>": "Asm",
    "Absent: none\n<A>": "A",
    "No consanguinity\nAge: 3\n<A>\nNo scan was done": "A",
    "Consanguinity: not known\n<A>": "A",
    "\u25cf <A>\n  \u25cb <M>\nAbsent:\n\u25cb <S>": "AMs",
    "Neurology:\nAtaxia\nHead and neck\nMicrocephaly": "AM",
    "Excluded\nhpo_id\n<S>\nPresent\n<A>": "As",
    "Reason for referral: seizures\nDiagnosis: unknown\n<A>\n<M>": "AM",
    "- ataxia\n- microcephaly": "AM",
    "-ataxia\n-microcephaly": "AM",
    "+ ataxia\n- seizures": "As",
    "<A>\n-<S>\n!<M>": "Asm",
    "<A> -<S>": "As",
    "ataxia +\nseizures -": "As",
    "- ataxia (+)\n- microcephaly (+)\n- seizures (-)": "AMs",
    "<A>\n# <S>\n<M>": "AM",
    "P1: <A>, <M>": "AM",
    "hpoIds: ['<A>']\nnegatedHpoIds: ['<S>']": "As",
    "HPO no.\tname\n<A>\tAtaxia": "A",
    "Yes\tNo\n<A>\t<S>\n<M>": "AMs",
    "Present\t<A>,<M>\nAbsent\t<S>": "AMs",
    "| ID | Observed |\n|---|---|\n| <A> | x |\n| <S> | no |": "As",
    "hpo\tstatus\n<A>\tpresent\n<S>\tnot assessed\n<M>\tabsent": "Am",
    "hpo\tonset\tsource\n<A>\tHP:0003593\tletter\n<M>\t0\tphotograph": "AM",
    "hpo\tlabel\n<A>\tAtaxia\n\tMicrocephaly\n\tOdd smell": "AM",
    "4\t16\t<A>\t0.98\n21\t36\t<M>\t0.98\n45\t53\t<S>\t1.00\tNeg": "AMs",
    ",hpo\n0,<A>\n1,<M>": "AM",
    "patient\thpo\nP1\t<A>\n\t<M>": "AM",
    "OMIM:1\t<A>\nOMIM:1\t<M>": "AM",
    "Ataxia. Seizures were not seen. Microcephaly.": "AMs",
    "Ataxia but seizures absent": "As",
    "Ataxia, seizures (absent)": "As",
    "Ataxia, no seizures seen": "As",
    "<A>, has no <S>": "As",
    "[x] Ataxia\n[x] Microcephaly\nNo seizures": "AMs",
    "Ataxia: yes\nMicrocephaly confirmed\nGrowth:\nSeizures": "AMS",
    "(<A>)\n(<M>)": "AM",
    "Ataxia\n(<A>)": "A",
    "Befunde:\n<A>\n<M>": "AM",
    "Befunde:\n\n<A>\n\n<M>": "AM",
    "Born in 2019\n<A>\n\n<M>": "AM",
    "Ataxia\nMicrocephaly\n\nKind regards": "AM",
    "Ataxia\nMicrocephaly\nSigned: X": "AM",
    "X, girl, 3 years\n<A>, <M>, <S>": "AMS",
    "HP:1251\nHP:000252 Microcephaly": "AM",
    "Present     Absent\n<A>  <S>\n            <M>": "Asm",
    "term        present  absent\n<A>  yes      no\n<S>  no       yes": "As",
    "hpo\tseverity\n<A>\tmild\n<M>\tHP:0012828\n<S>\t": "AMS",
    "hpo\tsource\n<A>\tproband\n<M>\tproband": "AM",
    "system\tterms\nNeurology\t<A>;<S>\nGrowth\t<M>;<W>": "ASMW",
    # A line that is a term is never the header.
    "hpo\tobserved\nAtaxia\tyes\n<M>\tyes": "AM",
    "hpo,observed\nSeizures,no\n<M>,yes": "Ms",
    "hpo     observed\nAtaxia  yes\n<M>  yes": "AM",
    "hpo\tobserved\nATAXIA\tyes\nMicrocephaly\tyes": "AM",
    "hpo\texcluded\nAtaxia\tno\nSeizures\tyes\nAbsent speech\tno\nAtaxia\tno\n<M>\tno": "AWMs",
    "hpo\tobserved\n# <S>\tno\n<M>\tyes": "M",
    "Befund\tobserved\nAtaxia\tyes\n<M>\tyes": "AM",
    "Ataxia\tyes\n<M>\tyes\n<S>\tno": "AMs",
    "Seizures\tno\n<M>\tyes": "Ms",
    "hpo\tlabel\n\tAtaxia\n<M>\tMicrocephaly": "AM",
    "absent\tpresent\nSeizures\n<W>\t<A>": "Asw",
    "present\tabsent\nAtaxia\t<S>\nMicrocephaly": "AMs",
    "Present\tAtaxia\nAbsent\t<S>": "As",
    "hpo\tinheritance\n<A>\t\n<M>\t": "AM",
    "Name\tX\nBefund\tstatus\n<A>\tpresent\n<S>\tabsent": "As",
}


@pytest.mark.parametrize("text", READ)
def test_what_is_accounted_for_is_read(text):
    assert from_file(text) == READ[text]


MAY_DENY = "This heading may mean that the terms after it are absent"
STOPPED = {
    "<A>\n<S> controlled with valproate": "line 2: brw does not understand",
    "<A>\n<S>?": "line 2",
    "<A>\nSeizures not excluded": "line 2",
    "<A>\nSeizure (<S>), not severe": "line 2",
    "<A>\nSeizure (<S>): present/absent": "line 2",
    "<A>\nSpeech absent (<W>)": "line 2",
    "<A>\nNormal head size (<M>)": "line 2",
    "<A>\nAbsent seizures": "line 2",
    "<A>\n<S> HP:0040285": "line 2",
    "<A>\n<S> 0": "line 2",
    "<A>\n[ ] <S>": "line 2",
    "<A>\nnot <S> <M>": "line 2",
    "<A>, <S>, absent": "line 1",
    "<A> or <S>": "line 1",
    "Seizures in her mother\nAtaxia": "line 1",
    "Patient 1 has <A>\nPatient 2 has <S>": "line 1",
    "No seizures, ataxia": "how many terms on this line are absent",
    "<A>\n- <S>": "line 2: A dash",
    "<A>\n<S> -": "line 2: A dash",
    "Absent:\n<S> present": "both present and absent",
    "<A>\nMother\n<S>": "line 2: This line is not a phenotype",
    "<A>\nFamily history\n<S>": "line 2: This line is not a phenotype",
    "<A>\n# father\n<S>": "line 2: This line is not a phenotype",
    "Present: <A>\nAbsent: <M>\nPatient 2\nPresent: <S>": "line 3: This line is not a phenotype",
    "Absent:\n<M>\nVorhanden\n<S>": "line 3: This line is not a phenotype",
    "Fehlend\n<S>\nPresent:\n<A>": "line 1: This line may be the heading",
    "She does not show:\n<S>": "line 1: " + MAY_DENY,
    "<A>\nAbsent:\n<S>\n\n<M>": "line 4: .* absent terms end",
    "<A>\nAbsent:\n<S>\nGrowth:\n<M>": "line 4: .* absent terms end",
    "<A>\nAbsent:\nSigns:\n<S>\nSymptoms:\n<M>": "line 5: .* absent terms end",
    "NOT: <S>\n<A>": "line 2: .* absent terms end",
    "\u25cf <A>\n\u25cb <S>": "line 2: This line has another bullet",
    "\u25a0 Ataxia\n\u25a1 Seizure": "line 2: This line has another bullet",
    "Name: X\nTerms ruled out in clinic\n<S>": "line 2: " + MAY_DENY,
    "# what she does not have\n<S>": "line 1: " + MAY_DENY,
    "<A>\n<S>\n(the last one was not seen)": "line 3: This line may say",
    "<A>\n<S>\nabsent": "line 3: This line may be about",
    "- id: <A>\n- id: <S>\n  excluded: true": "line 3: This line may say",
    "<A> <S> <M>\n1 0 1": "line 2: This line may say",
    "<A>,<S>\n1,0": "line 2",
    "P1: <A>\nP2: <S>": "line 2: The terms have different labels",
    "Fehlend: <S>\n<A>": "different labels",
    "Microcefaly\nAtaxia": r"line 1: .*Did you mean:\s+Microcephaly",
    "1. Likes trains\n2. Ataxia": "line 1: This line names no phenotype",
    "ASD\nAtaxia": "Several phenotypes are named",
    "family\thpo\nF1\t<A>\nF2\t<S>": 'several cases.*--where "1 == VALUE"',
    "1\t<A>,<M>\n2\t<S>,<W>": "Column 1 may say",
    "1,<A>,<M>\n2,<S>,<W>": "Column 1 may say",
    "1\t<A>;<M>\n2\t<S>": "Column 1 may say",
    "age\thpo 1\thpo 2\n3\t<A>\t<M>\n12\t<S>\t<W>": "Column 1 may say",
    "1 <A>\n1 <M>\n2 <S>": "Column 1 may say",
    "hpo\tobserved\n<A>\tyes\n<S>\t": "Column 2 may say",
    "hpo\ttreated\n<A>\tyes\n<S>\tno": "Column 2 may say",
    "hpo\tfamily history\n<A>\tsister\n<S>\tnegative": "Column 2",
    "hpo\tseverity\n<A>\tmild\n<S>\tnone": "Column 2 may say",
    "hpo\tfrequency\n<A>\tHP:0040281\n<S>\tHP:0040285": "Column 2 may say",
    "hpo\tpatient 1\tpatient 2\n<A>\t+\t-\n<S>\t+\t+": "line 2: Columns 2 to 3 disagree",
    "child\tfather\n<A>\t<S>": "terms in column 1 are present",
    "hpo\tstatus\n<A>\tunknown\n<M>\tabsent": "No phenotype is left.*absent: 1",
    "hpo\tobserved\n<A>\tunknown": "1 whose phenotype was not assessed",
    "<A>\nSeizures and microcephaly were not seen": "line 2: .*how many terms",
    "<A>\n<S>, <M> absent": "line 2: .*how many terms",
    "<A>\nSeizure (<S>), microcephaly absent (<M>)": "line 2: .*how many terms",
    "Ataxia, no seizures,\nmicrocephaly": "line 2: .*how many terms",
    "system\tterms\nHead\t<A>\nNeurology\t<S>, <M> absent": "line 3: brw does not understand",
    "Ataxia: yes\nSeizures:": "line 2: Other terms are marked",
    "Seizures\nAtaxia present": "line 1: Other terms are marked",
    "[x] Ataxia\nSeizures": "line 2: Other terms are marked",
    "Ataxia +\nSeizures": "line 2: Other terms are marked",
    "Ataxia\n(Seizures)": "line 2: A term is in brackets",
    "<A>, [<S>]": "line 1: A term is in brackets",
    "Ataxia\nMicrocephaly\n0 Seizures": "line 3: brw does not understand",
    "Fehlend\n<S>\n\n<A>": "line 1: .* heading of only the first terms",
    "To be considered:\n<S>\n\n<A>": "line 1: .* heading of only the first terms",
    "<A>\n<S>\n  in her aunt": "line 3: This line may be about",
    "<A>\n<S>\n(resolved)": "line 3: This line may be about",
    "Ataxia\nMicrocephaly\nLikes trains": "line 3: This line is not a phenotype that brw knows",
    "<A>\n0001250": "line 2: This line is not a phenotype that brw knows",
    "<A>\nHP:OOO1250": "line 2: This line is not a phenotype that brw knows",
    "<A>\nHP:000125": "line 2: brw does not understand",
    "Ataxia,Microcephaly,Seizure\nja,ja,nein": "line 2: This line may say",
    "Ataxia,Microcephaly,Seizure\nsevere,mild,": "line 2: This line may say",
    "+,+,-\n<A>,<M>,<S>": "line 1: This line may say",
    "Ja,Nein\n<A>,<S>\n<M>,<W>": "terms in column 1 are present",
    "Ja Nein\n<A> <S>\n<M> <W>": "terms in column 1 are present",
    "hpo\tproband\n<A>\tx\n<M>\tx\n<S>\t": "Column 2 may say",
    "hpo\tseverity\n<A>\tmild\n<S>\tresolved": "Column 2 may say",
    "hpo\tcategory\n<A>\tconfirmed\n<S>\tsuspected": "Column 2 may say",
    "hpo\tsource\n<A>\tproband\n<S>\tuncle": "Column 2 may say",
    "hpo\tsource\n<A>\tletter\n<S>\tmother": "Column 2 may say",
    "hpo\tobserved\nAtxia\tno\n<M>\tyes": "line 2: brw does not understand",
    "hpo\tobserved\nAtaxia\t\n<M>\tyes": "Column 2 may say",
    "P1\tAtaxia\nP2\t<M>": "Column 1 may say",
    "Dear colleague\nKind regards": "No line has a phenotype",
    "word\n" * 202 + "<A>": "More than 200 lines",
}


@pytest.mark.parametrize("text", STOPPED, ids=lambda text: text[:50])
def test_what_could_change_the_answer_stops_the_reading(text):
    with pytest.raises(brw.InputError, match=STOPPED[text]):
        from_file(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name: X\n<A>\nKind regards", "no phenotype is left out, on line 1, 3."),
        ("<A>\n# <S>", "Line 2 is a comment"),
        ("<A> Microcephaly", "the name next to it belongs to another term, on line 1"),
        ("hpo\tlabel\n<A>\tAtaxia\n\tOdd smell\tx", "without a phenotype are left out: 1."),
        ("hpo\tvorhanden\n<A>\tja", "Column 2 is not understood, and is not used."),
    ],
)
def test_what_cannot_change_the_answer_gets_a_warning(text, words, caplog):
    assert from_file(text.removesuffix("\tx")) == "A"
    assert words in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "the child has ataxia and no seizures",
        "She has ataxia, seizures, microcephaly",
        "Ataxia\nShe was seen in May.\nHer walking is worse.",
    ],
)
def test_prose_is_sent_to_the_command_that_finds_its_terms(text):
    with pytest.raises(brw.InputError, match="brw phenotypes LETTER"):
        from_file(text)


def test_a_typed_list_with_one_wordy_item_is_no_prose():
    with pytest.raises(WhichPhenotypeError, match="named 'seizures in her mother'"):
        letters(query="ataxia, seizures in her mother, microcephaly")


def from_cell(cell, name, beside):
    pd.DataFrame({"hpo": [filled(cell)], **beside}).pipe(
        pd.DataFrame.to_excel if name.endswith("xlsx") else pd.DataFrame.to_csv, name, index=False
    )
    return letters(phenotypes=[name])


@pytest.mark.parametrize("name", ["case.csv", "case.xlsx"])
@pytest.mark.parametrize("beside", [{}, {"observed": ["yes"]}])
def test_the_lines_of_a_cell_are_items_unless_a_name_is_wrapped(name, beside):
    read = {
        "Ataxia\nMicrocephaly\n\nSeizures": "AMS",
        "ataxia,\nmicrocephaly": "AM",
        "1. Ataxia\n2. Microcephaly": "AM",
        "- Ataxia\n- Microcephaly": "AM",
        "<A>\nMicrocephaly": "AM",
        "<A>,\n<M>\n<W> Absent\nspeech": "AMW",
        "<A>,\n<M>": "AM",
        "Ataxia\n(<A>)": "A",
        "Ataxia\nNo seizures": "As",
        "Ataxia, no\nSeizures": "As",
        "Intellectual disability,\nsevere": "I",
        "Absent\nspeech": "W",
    }
    assert {cell: from_cell(cell, name, beside) for cell in read} == read
    stopped = {
        "Focal\nSeizure": "one name that is wrapped",
        "ataxia, focal\nseizure": "one name that is wrapped",
        "Ataxia\ntelangiectasia": "does not understand",
        "Ataxia\nLikes trains": "does not understand",
        "\u25cf Ataxia\n\u25cb Seizures": "does not understand",
        "No seizures\nAtaxia": "does not understand|how many terms",
    }
    for cell, message in stopped.items():
        with pytest.raises(brw.InputError, match=message):
            from_cell(cell, name, beside)


def test_the_flags_settle_a_table(caplog):
    text = (
        "who\thpo\tnote\tobserved\nP1\t<A>\tseen twice\t1\nP1\t<M>\t\t1\nP1\t<W>\t\t0\nP2\t<S>\t\t1"
    )
    for flags in {}, {"column": "hpo"}, {"where": "who == P1"}:
        with pytest.raises(brw.InputError, match=r"Column [13] "):
            from_file(text.replace("who", "patient") if "column" in flags else text, **flags)
    assert from_file(text, where="1 == P1", column="2") == "AMw"
    assert "Column 3 is not understood" in caplog.text
    assert from_file("<A>\tja\n<S>\tnein", where="2 == ja") == "A"


TYPED = {
    "ataxia, microcephaly, no seizures": "AMs",
    "ataxia, -seizures, microcephaly": "AMs",
    "ataxia, \u2013 seizures": "As",
    "no seizures; ataxia": "As",
    "ATAXIA and <M>": "AM",
    "Intellectual disability, severe": "I",
    "intellectual disability, severe, ataxia": "IA",
    "Name: X\n<A>\nAbsent:\n<S>": "As",
}


@pytest.mark.parametrize("text", TYPED)
def test_typed_and_pasted_text_follows_the_same_rules(text):
    assert letters(query=filled(text)) == TYPED[text]


def test_a_typed_denial_is_of_one_term_only_if_a_comma_sets_that_apart(caplog):
    assert letters(query="ataxia, microcephaly, seizures absent") == "AMs"
    assert "marks only the phenotype next to it as absent" in caplog.text
    for text in "ataxia, no seizures and microcephaly", "ataxia, seizures and microcephaly absent":
        with pytest.raises(brw.InputError, match="how many terms"):
            letters(query=text)


def test_a_list_a_data_frame_and_a_file_of_names_are_cases():
    assert letters(query=[IDS["A"], "no seizures"]) == "As"
    assert letters(query=[IDS["A"], IDS["M"]]) == "AM"
    assert letters(query={IDS["A"], IDS["M"], IDS["S"]}) == "MSA"
    assert (
        letters(query=pd.DataFrame({"hpo": [*IDS.values()][:2], "excluded": [False, True]})) == "Am"
    )
    Path("names.txt").write_text("Ataxia\nMicrocephaly\n")
    assert letters(query="names.txt") == "AM"


def test_an_unknown_word_is_named_with_its_nearest_terms():
    with pytest.raises(WhichPhenotypeError, match=r"named 'microcefaly'\. Did you mean") as caught:
        letters(query="ataxia, microcefaly, no seizures")
    assert letters(query=caught.value.queries[0]) == "AMs"
    for text in "Name: Zqx <A> born 2019, <S>", "<A>, Zqx Wvu", "ataxia, seizures, Zqx 2019-03-27":
        with pytest.raises(brw.InputError, match=r"item \d") as caught:
            letters(query=filled(text))
        assert "Zqx" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "flags", "kind"),
    [
        ("gene\thpo\nSCN1A\t<S>\nKCNQ2\t<S>", {}, "seeds"),
        ("# genes of <S>\nSCN1A\nKCNQ2", {}, "seeds"),
        ("gene\thpo\nSCN1A\t<S>\nSCN1A\t<A>", {}, "case"),
        ("Gene: SCN1A\n<S>\nKCNQ2", {}, "case"),
        ("Name: X\nHP\u00a0:\u00a00001250", {}, "case"),
        ("Name: X\nHP\uff1a0001250\nHP:\u200b0001251", {}, "case"),
        ("F2\t<S>\nF3\t<A>", {"where": "1 == F2"}, "case"),
        ("patient\tgene\thpo\n1\tSCN1A\t<S>\n2\tKCNQ2\t<A>", {"where": "patient == 1"}, "case"),
        ("patient\tgene\thpo\n1\tSCN1A\t<S>\n2\tKCNQ2\t<A>", {"column": "gene"}, "seeds"),
    ],
)
def test_one_id_makes_a_case_unless_the_table_is_plainly_of_genes(text, flags, kind):
    Path("x.txt").write_text(filled(text))
    assert parse(human(), Request(query=("x.txt", brw.ReadOptions(**flags)))).result.kind == kind


@pytest.mark.parametrize(
    ("text", "is_a_case"),
    [
        ("ataxia, odd smell", True),
        ("ataxia, odd smell, likes trains", False),
        ("ATAXIA, SEIZURE, BRCA1", False),
        ("SEIZURES, MICROCEPHALY, BRCA1", True),
        ("VSD, PDA", False),
        ("severe ataxia", False),
        ("no ataxia", True),
        ("BRCA1, BRCA2", False),
    ],
)
def test_a_typed_text_is_a_case_if_half_of_it_is_surely_phenotypes(text, is_a_case):
    assert (as_phenotypes(human(), text) is not None) == is_a_case


def test_the_shown_command_has_the_terms_and_up_to_300_candidates():
    def command(candidates):
        asked = Request(query="ataxia, no seizures", candidates=candidates)
        return parse(human(), asked).command("private", ["private.txt"])

    terms = filled("<A>, no <S>")
    assert command(["FBN1", "ALB"]) == ["find", terms, "--candidates", "ALB,FBN1,"]
    assert command(human().genes[:300])[-1].count(",") == 300
    assert command(human().genes[:301])[-1] == "FILE"
