"""However a case or some leads are saved, brw gives the known answer or refuses.

BRW_LAYOUTS sets how many layouts of each are tried.
"""

import base64
import os
import random
import re
from functools import cache
from pathlib import Path

import pytest
import saved_leads
from saved_cases import BORN, NAME, Writer
from support import snapshot

import brw
from brw.analysis.arrays import row
from brw.data.coordinates import on_build
from brw.data.positions import read_leads
from brw.questions.kinds import parse
from brw.questions.question import Request
from brw.web import page
from brw.web.answers import Answers
from brw.web.asked import Asked

LAYOUTS = range(int(os.environ.get("BRW_LAYOUTS", 400)))


@cache
def human():
    return brw.Dataset.human().parts


@cache
def terms_in_use():
    """The IDs and names of the phenotypes that diseases have, where a name means one term."""
    known = human().phenotypes
    abnormal = row(known.knowledge.descendants, known.by_id("HP:0000118")[0])
    used = sorted(set(known.knowledge.frequencies.indices.tolist()) & set(abnormal.tolist()))
    return [(known.ids[t], known.names[t]) for t in used if known.by_name(known.names[t]) == [t]]


def has_marker(text):
    return NAME.lower() in text.lower() or BORN in text


def present_in(saved, as_query, **flags):
    file = (saved.path, brw.ReadOptions(**flags))
    question = parse(human(), Request(query=file) if as_query else Request(phenotypes=[file]))
    return {human().phenotypes.ids[term] for term in question.phenotypes.present}


def answer_to_case(saved, as_query):
    """The present terms, with the flags that the messages offer; or None. Then the messages."""
    flags, said = {}, []
    for _ in range(3):
        try:
            return present_in(saved, as_query, **flags), said
        except brw.InputError as error:
            said.append(str(error))
        where, column = (re.search(x, said[-1]) for x in (r'--where "(\d+) ==', r"--column (\d+)"))
        if where and int(where[1]) in saved.values and "where" not in flags:
            flags["where"] = f"{where[1]} == {saved.values[int(where[1])]}"
        elif column and int(where[1]) in saved.harmless and ("where" in flags or not saved.values):
            flags["column"] = column[1]
        elif not where or not flags:
            return None, said
    return None, said


def test_a_case_is_read_right_or_refused_and_stays_private(caplog):
    faults, helped = [], 0
    for seed in LAYOUTS:
        terms = random.Random(seed).sample(terms_in_use(), 4 + seed % 4)
        saved = Writer(seed, terms[2:], terms[: 1 + seed % 2]).write()
        text = "" if saved.path.suffix == ".xlsx" else saved.path.read_bytes().replace(b"\0", b"")
        caplog.clear()
        found, said = answer_to_case(saved, as_query=seed % 3 == 0 and b"HP:" in (text or b""))
        helped += bool(found and said)
        if found not in (None, {id_ for id_, _ in terms[2:]}):
            faults.append((seed, "wrong", text, caplog.text))
        if said and saved.is_plain:
            faults.append((seed, said[0], text))
        if found is None and saved.values and "--where" in said[-1] and not saved.harmless:
            faults.append((seed, "the flag did not help", said, text))
        if has_marker(f"{said}{caplog.text}"):
            faults.append((seed, "not private", said, caplog.text))
    assert faults == []
    assert helped > len(LAYOUTS) / 50


def leads_in(path, **flags):
    table = read_leads((path, brw.ReadOptions(**flags)), 38, None).table
    return sorted(zip(on_build(human().builds, table, "leads")[1], table.starts, strict=True))


def test_leads_are_read_right_or_refused():
    faults, helped = [], 0
    for seed in LAYOUTS:
        path, wanted, is_plain, are_leads = saved_leads.write(seed)
        flags, found, said = {}, None, ""
        while found is None:
            try:
                found = leads_in(path, **flags)
            except brw.InputError as error:
                said, before = str(error), dict(flags)
                if are_leads and "--independent" in said:
                    flags["independent"] = True
                elif "give --p 5e-8" in said:
                    flags["p"] = 5e-8
                elif offered := re.search(r"--columns ([\d,]+\d)", said):
                    flags["columns"] = offered[1]
                if flags == before:
                    break
        helped += bool(found and said)
        if (
            found not in (None, wanted)
            or (said and is_plain)
            or (flags and not found and "mega" not in said)
        ):
            faults.append((seed, said, found, path.read_bytes()[:400].replace(b"\0", b"")))
    assert faults == []
    assert helped > len(LAYOUTS) / 20


TOY = [("HP:0000004", "Limb ataxia"), ("HP:0000005", "Shaking")], [("HP:0000006", "Deafness")]


def test_no_marker_reaches_the_terminal_a_report_the_page_or_the_store(clinic, database, cli):
    answers, shown, stored = Answers(clinic, store=False), [], 0
    for seed in range(40):
        saved = Writer(seed, *TOY).write()
        content = base64.b64encode(saved.path.read_bytes())
        asked = Asked(files=[{"name": saved.path.name, "content": content, "role": "phenotypes"}])
        try:
            shown += [page.answer(answers, asked, True), answers.as_json(asked, 0, True)]
            status = 0
        except brw.InputError as error:
            shown.append(str(error))
            status = 1
        shown.append(
            cli("find", "--phenotype", saved.path, "--bundle", clinic, "--no-store", status=status)
        )
        if not status and stored < 6:
            stored += 1
            shown.append(cli("find", "--phenotype", saved.path, "--bundle", clinic))
            shown += [cli("report", "-o", "r.html"), Path("r.html").read_text()]
    assert stored == 6
    assert not has_marker(f"{shown}{snapshot(database)}{database.run().record.details()}")


@pytest.mark.parametrize("command", ["find", "check", "score --bundle human --seeds"])
def test_a_case_sheet_is_private_in_any_command(command, cli):
    sheet = f"Patient: {NAME}\nBorn: {BORN}\nHP:0001250 Seizure\nHP:0000252 ({NAME})\n"
    Path(f"{NAME}.txt").write_text(sheet)
    for file in f"{NAME}.txt", "-":
        said = cli(*command.split(), file, status=1, stdin=sheet)
        assert "the file of" in said.err
        assert not has_marker(said.err + said.out)
