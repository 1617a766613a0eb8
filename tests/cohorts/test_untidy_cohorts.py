"""Tables and folders as research groups keep them. In them, @4 stands for HP:0000004."""

import json
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from support import case_bundle

import brw
from brw.cohorts import running
from brw.data.additions import assemble
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.loader.formats.cases.cohorts import Choices

THREE = "case,hpo\n001,@4\n2,@6\n10,@5\n"


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    return assemble([Bundle.open(case_bundle(tmp_path_factory.mktemp("untidy")))], Shaping())


def saved(name, content):
    """A file, or a folder if the content is a dictionary."""
    if isinstance(content, dict):
        for file, text in content.items():
            saved(f"{name}/{file}", text)
    else:
        Path(name).parent.mkdir(exist_ok=True, parents=True)
        Path(name).write_text(content.replace("@", "HP:000000"), "utf-8")
    return name


def packet(id_, *terms):
    return json.dumps({"id": id_, "phenotypicFeatures": [{"type": {"id": x}} for x in terms]})


def members(parts, cases, candidates=None, where=(), column=None, **choices):
    given = saved("cases", cases), brw.ReadOptions(where=where, column=column)
    candidates = candidates and saved("genes", candidates)
    allowed = pd.Series(True, range(len(parts.genes))).to_numpy()
    return running.members_of(parts, given, candidates, Choices(**choices), allowed)


def described(parts, member):
    """As in "A: 4 -6 T01X", for a case that has term 4, lacks term 6, and has one candidate."""
    if member.terms is None:
        return f"{member.label}: {member.problem}"
    present, absent, genes = member.terms
    said = [parts.phenotypes.ids[term][-1] for term in present]
    said += ["-" + parts.phenotypes.ids[term][-1] for term in absent]
    said += [] if genes is None else [parts.genes[gene] for gene in genes]
    return f"{member.label}: {' '.join(said)}"


# Each has a cohort, its options, and what is read. A problem is given by its start.
READ = [
    ("Patient;HPO\nA;@4;@5\nB;@6\n", {}, "A: 4 5|B: 6"),
    ("case,HPO1,HPO2\nA,@4,@5\nB,@6,\n", {}, "A: 4 5|B: 6"),
    ("#case\thpo\nA\t@4\nB\t@6\n", {}, "A: 4|B: 6"),
    ("id,Pseudonym,hpo\n1,A,@4\n2,A,@5\n3,B,@6\n", {}, "A: 4 5|B: 6"),
    ("id,hpo\n1,@4;@5\n2,@6\n", {}, "1: 4 5|2: 6"),
    ("id,hpo\n1,@4\n2,@6\n", {"case_column": "id"}, "1: 4|2: 6"),
    ("case,sex,age,solved,hpo\nA,F,0,no,@4;@5\nB,M,3,yes,@6\n", {}, "A: 4 5|B: 6"),
    ('case,hpo\nA,@4\n,@5\nB,@6\n"""",@3\n', {"fill_down": True}, "A: 4 5|B: 6 3"),
    ("case,sex,hpo\nA,F,@4\n,,@5\nB,M,@6\n", {"fill_down": True, "where": "sex == F"}, "A: 4 5"),
    ("case,hpo,status\nA,@4,1\nA,@6,2\nB,@6,2\n", {"where": "3 == 2"}, "A: 6|B: 6"),
    ("case,hpo,excluded\nA,@4,\nA,@6,x\nB,@6,\n", {}, "A: 4 -6|B: 6"),
    ("case,hpo,status\nA,@4;@5,present\nA,@6,absent\nB,@6,present\n", {}, "A: 4 5 -6|B: 6"),
    ("case,hpo,present\nA,@4,x\nB,@6,\n", {}, "A: 4|B: Line 3: Column 3 marks"),
    ("case,hpo,status\nA,@4,yes\nB,@6,\n", {}, "A: 4|B: Line 3: Column 3 marks"),
    ("case,hpo,answer\nA,@4,Y\nB,@6,N\n", {}, "A: 4|B: Line 3: Column 3 may"),
    ("case,hpo,diagnosis\nA,@3,Ataxia\nB,,Shaking\n", {}, "A: 3|B: Line 3: It has no phen"),
    ("case,hpo\nA,@4;@5\nB,@6\nA,@6;@3\n", {}, "A: Line 4: This row has the same label|B: 6"),
    ("case,hpo\nA,@4;@5\nB,@6\nA,@4;@5\n", {}, "A: 4 5|B: 6"),
    ("case,hpo\nA,Ataxia;Shaking\nB,Ataxia\nA,Deafness\n", {}, "A: Line 4: This row|B: 3"),
    ("family,id,hpo\nF1,7,@4\nF1,8,@5\nF2,7,@6\n", {}, "7: Line 4: This row has the same|8: 5"),
    ("case,Ataxia,Shaking\nA,1,0\nB,2,1\n", {}, "A: 3 -5|B: Line 3: Column 2 does not say"),
    ("case,Ataxia,Shaking\nA,1,\nB,1,1\nA,,1\n", {}, "A: Line 4: This row has the same|B: 3 5"),
    ("case,Deafness,hpo\nA,1,@4\n", {"column": "3"}, "A: 4"),
    ("case,hpo,candidate 1,candidate 2\nA,@4,T01X,T02X\n", {}, "A: 4 T01X T02X"),
    ("case,hpo,candidates\nA,@4,T01X (het) T02X (hom)\nB,@6,none\n", {}, "A: 4 T01X T02X|B: 6"),
    ("case,hpo,gene\nA,@4,T01X\nA,@5,T02X\n", {"candidate_column": "none"}, "A: 4 5"),
    (
        "case,hpo,gene,variant\nA,@4;@5,T01X,c.1A>G\nA,@4;@5,T02X,c.2A>G\n",
        {"candidate_column": "gene"},
        "A: 4 5 T01X T02X",
    ),
    (THREE, {"candidates": "case,gene1,gene2\n2,T01X,T02X\n"}, "001: 4|2: 6 T01X T02X|10: 5"),
    (
        THREE,
        {"candidates": "case,gene\n2,T01X,T02X\n10,T03X\n"},
        "001: 4|2: 6 T01X T02X|10: 5 T03X",
    ),
    (THREE, {"candidates": "case,symbol,hgnc\n2,T01X,HGNC:900001\n"}, "001: 4|2: 6 T01X|10: 5"),
    (THREE, {"candidates": "case,gene,candidates\n2,T01X,T02X\n"}, "001: 4|2: 6 T02X|10: 5"),
    (THREE, {"candidates": "case,sample,gene\n2,S,T01X\n"}, "001: 4|2: 6 T01X|10: 5"),
    (
        THREE,
        {"candidates": "case,gene\n1,T01X\n2,T02X\n"},
        "001: Its candidates: Some|2: 6 T02X|10: 5",
    ),
    (
        THREE,
        {"candidates": {"2.txt": "T02X", "10.txt": ""}},
        "001: 4|2: 6 T02X|10: Its candidates: ",
    ),
    (
        {"a.json": packet("x", "@4"), "b.json": packet("x", "@4")},
        {},
        "a: 4|b: It is a copy of case 1",
    ),
    ({"a.json": packet("x", "@4"), "b.json": packet("y", "@4")}, {}, "a: 4|b: 4"),
    ({"a.json": packet("", "@4"), "b.json": packet("", "@4")}, {}, "a: 4|b: 4"),
    ({"a.json": packet("x", "@4"), "b.json": "notes"}, {}, "a: 4|b: This file is no Phenopacket"),
    (
        {"a.json": packet("x", "@4"), "b.json": '{"members": []}'},
        {},
        "a: 4|b: This file has a whole",
    ),
    ("case,hpo\nA,@4;@5\nA,@3\nB,@6\nB,@5\n", {}, "A: 4 5 3|B: 6 5"),
    ("case,hpo,age\nA,@4,2\nA,@5,7\n", {}, "A: 4 5"),
    ("case,hpo,frequency\nA,@4,HP:0040281\n", {}, "A: 4"),
    ("case,hpo,observed,candidates\nA,@4,yes,T01X\nA,@6,no,\n", {}, "A: 4 -6 T01X"),
    ("case,Abnormal movement,hpo\nA,at night,Deafness\n", {}, "A: 6"),
    ("case,Ataxia,Abnormal movement\nA,1,at night\n", {}, "A: 3"),
    ({"a.txt": "@4", "~$a.txt": "x", "__MACOSX/a.txt": "x"}, {}, "a: 4"),
    ('case,hpo\nA,"Ataxia\nShaking"\nB,"Limb\nataxia"\n', {}, "A: 3 5|B: 4"),
    ('case,hpo\nA,"Ataxia\nShaking"\nB,Ataxia\nA,Deafness\n', {}, "A: Line 5: This row|B: 3"),
    ('case,hpo\n"A\n1","@4\nDeafness"\nB,"Ataxia, no\nShaking"\n', {}, "A 1: 4 6|B: 3 -5"),
    ("CASE,ATAXIA,SHAKING\nA,1,0\n", {}, "A: 3 -5"),
    ("case,hpo,observed\nA,Ataxia,yes\nA,@5,yes\n", {}, "A: 3 5"),
    ("case,hpo,observed\nA,Ataxia,no\nA,Deafness,no\nA,@5,yes\n", {}, "A: 5 -3 -6"),
    ("case,hpo,observed\nA,Atxia,no\nA,@5,yes\nB,@6,yes\n", {}, "A: Line 2: brw does not|B: 6"),
    ("case,hpo,observed\nA,ATAXIA,yes\nA,SHAKING,yes\n", {}, "A: 3 5"),
    ("case,hpo\nA\xa01,@4\nA 1,@5\n", {}, "A 1: 4 5"),
    ({"e\u0301.txt": "@4"}, {"candidates": "case,gene\n\xe9,T01X\n"}, "\xe9: 4 T01X"),
]


@pytest.mark.parametrize(("cases", "options", "wanted"), READ)
def test_each_case_has_its_own_terms_and_candidates_or_a_problem(parts, cases, options, wanted):
    for member, own in zip(members(parts, cases, **options), wanted.split("|"), strict=True):
        assert described(parts, member)[: len(own) if member.problem else None] == own


STOPPED = [
    ("A,@4\nA,@5\nB,@6\n", {"case_column": "1"}, "no headings"),
    ("Case 1,Ataxia\nCase 2,Deafness\n", {}, "no headings"),
    ("A,@4,@5\nB,@6,@3\n", {"case_column": "1"}, "no headings"),
    ("id,hpo\n1,@4\n2,@6\n", {}, "only number the rows"),
    ("case,hpo\nA,@4\n,@5\n", {}, "line 3: .*--fill-down"),
    ("case,hpo\n,@4\nA,@5\n", {"fill_down": True}, "line 2: This row has no case"),
    ("case,hpo\nA,@4\nNA,@5\n", {}, "line 3: .*missing value"),
    ("case,hpo\nA,@4\n#REF!,@5\n", {}, "line 3: .*missing value"),
    ("case,hpo,family history\nA,@4,\nB,,@5\n", {}, "terms in column 3"),
    ("case,hpo,status\nA,@4,1\nA,@6,2\n", {}, "status as a number"),
    ("case,Deafness,hpo\nA,1,@4\n", {}, "one of the two forms"),
    ("case,Ataxia,no @6\nA,1,0\n", {}, "column 3 has more than a phenotype"),
    ("HPO,Patient 1,Patient 2\n@4,+,-\n@6,-,+\n", {}, "transpose"),
    ("case,town\nA,Leeds\n", {}, "No column beside"),
    ("case,hpo,number of candidates\nA,@4,672\n", {}, "--candidate-column none"),
    (THREE, {"candidate_column": "1"}, "names the column of the cases"),
    (THREE, {"where": "case == 7"}, "No row meets"),
    (THREE, {"candidates": "case,gene,nearest gene\n2,T01X,T02X\n"}, "Columns 2 and 3 have diff"),
    (THREE, {"candidates": "2,T01X\n10,T02X\n"}, "no headings"),
    (THREE, {"candidates": "who,gene\n2,T01X\n"}, 'Give the heading "case"'),
    (THREE, {"candidates": "case,depth,filter\n2,30,PASS\n"}, 'No column is headed "gene"'),
    (f"[{packet('x', '@4')}]", {"where": "a == b"}, "--where is for a table"),
    ({"a.json": packet("x", "@4")}, {"column": "2"}, "--column is for a table"),
    ({"a.txt": "@4"}, {"case_column": "2"}, "--case-column is for a table"),
]


@pytest.mark.parametrize(("cases", "options", "message"), STOPPED)
def test_where_two_readings_fit_the_whole_cohort_stops(parts, cases, options, message):
    with pytest.raises(brw.InputError, match=message):
        members(parts, cases, **options)


WARNED = [
    ("case,hpo\n001,@4\n1,@5\n11,@6\n1.1,@6\n", {}, "Cases 1, 2: Another case's label differs"),
    ("case,hpo\nP-1,@4\np1,@5\n", {}, "Cases 1, 2: Another case's label differs"),
    ("case,present,absent\nA,@4,@6\n", {"column": "present"}, "these columns are not used: 3"),
    ("case,Ataxia,Deafnes\nA,1,1\n", {}, "headed by no phenotype, and not used: 3"),
    ("case,hpo,name\nA,@4,\nA,@5,\nB,@4,Deafness\n", {}, "line 4"),
    ({"a.json": packet("x", "@4"), "b.json": packet("x", "@6")}, {}, "same id as that of case 1"),
    (
        {"a.json": packet("x", "@4"), "b.txt": "@6"},
        {"candidates": {"a.txt": "T01X"}},
        "left out: 1",
    ),
]


@pytest.mark.parametrize(("cases", "options", "message"), WARNED)
def test_what_is_left_out_or_may_be_a_slip_is_told(parts, caplog, cases, options, message):
    assert not any(member.problem for member in members(parts, cases, **options))
    assert message in caplog.text


def test_columns_about_the_person_need_no_warning(parts, caplog):
    members(parts, "case,Sex,Family ID,centre,hpo\nA,F,7,Leeds,@4\nA,,,,@5\nB,M,8,York,@6\n")
    assert not caplog.text


def test_no_message_offers_a_flag_that_would_not_work(clinic):
    with zipfile.ZipFile("packets.zip", "w") as archive:
        for name in "ab":
            archive.writestr(f"{name}.json", packet(name, "HP:0000004"))
    with pd.ExcelWriter("genes.xlsx") as book:
        for name in "ab":
            pd.DataFrame({"case": ["2"], "gene": ["T01X"]}).to_excel(book, sheet_name=name)
    for cases, candidates in (
        ("packets.zip", None),
        (saved("a.csv", THREE), "genes.xlsx"),
        (saved("b.csv", 'case,hpo\nA,@4\nB,"@6\n'), None),
    ):
        with pytest.raises(brw.InputError) as error:
            brw.cohort(cases, candidates=candidates, bundle=clinic)
        assert "--" not in str(error.value)


def test_what_is_no_case_in_a_dictionary_stops_no_other(clinic):
    cases = {"a": None, "b": [4], "c": "HP:0000004", "d": "HP:0000004", "e": "HP:0000006"}
    lists = {"c": 7, "d": ["T01X"], "e": ["T50X"]}
    found = brw.cohort(cases, candidates=lists, novel=True, bundle=clinic).cases
    assert [x[:8] for x in found["problem"]] == ["Give its", "Give its", "Its cand", "", ""]
    assert ["--novel leaves none" in x for x in found["warnings"][3:]] == [True, False]


def test_the_command_passes_its_options_on_and_overwrites_no_input(cli, clinic):
    Path("c.csv").write_bytes("case;hpo\nŁukasz;HP:0000004\n;HP:0000005\n".encode("cp1250"))
    Path("g.csv").write_bytes("case;gene\nŁukasz;T01X\n".encode("cp1250"))
    flags = "--fill-down", "--encoding", "cp1250", "--fates", "-", "--bundle", clinic
    assert (
        "Łukasz\t1\t\t\t2\t0\t1\tT01X"
        in cli("cohort", "c.csv", "--candidates", "g.csv", *flags).out
    )
    saved("lists", {"a.txt": "@4"})
    assert "outside that folder" in cli("cohort", "lists", "-o", "lists/a.txt", status=1).err
    assert "needs a file" in cli("cohort", "lists", "--report", "-", status=1).err


def test_one_folder_may_have_both_the_cases_and_their_candidates(parts, caplog):
    folder = saved("both", {"a.txt": "@4", "a.vcf": "T01X"})
    allowed = pd.Series(True, range(len(parts.genes))).to_numpy()
    (member,) = running.members_of(parts, folder, folder, Choices(), allowed)
    assert described(parts, member) == "a: 4 T01X" and not caplog.text


def test_no_heading_is_quoted_since_it_may_name_a_patient(parts):
    with pytest.raises(brw.InputError) as error:
        members(parts, "case,hpo,secret\nA,@4,x\n", case_column="who")
    assert "secret" not in str(error.value)


def test_only_the_first_ten_problems_are_printed(parts, caplog):
    members(parts, "case,hpo\nA,@4\n" + "".join(f"B{i},HP:76543{i:02}\n" for i in range(13)))
    assert caplog.text.count("is not ranked") == 10 and "not shown: 3." in caplog.text


@pytest.mark.parametrize("options", [{"top": 0}, {"random_seed": -1}])
def test_a_number_out_of_range_is_refused(options):
    with pytest.raises(ValueError, match="or more"):
        brw.cohort({"a": "HP:0000004"}, bundle="none", **options)


def test_the_lines_of_a_workbooks_cell_are_items(parts):
    cells = {"case": ["A\n1", "B"], "hpo": ["Ataxia\nDeafness", "Limb\nataxia"]}
    pd.DataFrame(cells).to_excel("cases.xlsx", index=False)
    allowed = pd.Series(True, range(len(parts.genes))).to_numpy()
    found = running.members_of(parts, "cases.xlsx", None, Choices(), allowed)
    assert [described(parts, member) for member in found] == ["A 1: 3 6", "B: 4"]
