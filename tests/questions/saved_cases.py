"""A known case, saved in one of the many ways in which people save one."""

import csv
import io
import json
import random
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl
import yaml

NAME, BORN = "Zqxmarker", "2019-03-27"  # which must never be shown or kept
ABOUT = [
    f"Patient: {NAME}",
    f"Born: {BORN}",
    "Sex: female",
    "Record no. 0048213",
    f"{NAME}, {BORN}",
]
SPELLINGS = ["{id}", "{id} {name}", "{name} ({id})", "{name}", "{id} - {name}", "{name}: {id}"]
SPELLINGS += [
    "{id} ({name})",
    "{lower}",
    "{name} [{id}]",
    "{id}\xa0\u2013\xa0{name}",
    "{id} # {name}",
]
BULLETS = ["", "", "- ", "* ", "\u2022 ", "{n}. ", "{n}) ", "\u2013 ", "  ", "\u2022\t"]
# How a line says that its term is absent: in ordinary ways, and in ways that nobody foresaw.
DENIALS = ["no {}", "No {}", "NOT {}", "{} (absent)", "{}: excluded", "{} - not present"]
DENIALS += ["without {}", "no evidence of {}", "{} ruled out", "{}, absent", "denies {}"]
ODD_DENIALS = [
    "kein {}",
    "{}?",
    "{} (resolved)",
    "pas de {}",
    "{} \u2717",
    "~~{}~~",
    "{} 0",
    "{} N",
]
ODD_DENIALS += ["{} in her mother", "{} not excluded", "{}*", "[ ] {}", "{} was never confirmed"]
ODD_DENIALS += ["{} (-)", "{} -", "{}: false", "{} normal", "rule out {}", "{} \u7121", "!{}"]
ODD_DENIALS += ["({})", "{}\n    (in the past)"]
SHARED_DENIALS = ["{} were not seen", "no {}", "{}: absent", "negative for {}"]
TICKS = ["[x] {}", "{}: yes", "{} (+)", "\u2713 {}", "{} present"]  # an absent term is left blank
HEADINGS = [("Present:", "Absent:"), ("Observed", "Excluded"), ("", "Not present:")]
HEADINGS += [
    ("# Phenotypes", "# Excluded phenotypes"),
    ("Positive findings:", "Pertinent negatives:"),
]
ODD_HEADINGS = [
    ("Vorhanden:", "Fehlend:"),
    ("", "Mother"),
    ("", "# to check"),
    ("Patient 1", "Patient 2"),
]
ODD_HEADINGS += [("", "Family history"), ("", f"Patient: {NAME}2"), ("", "Looked for in vain")]
STATUSES = [("status", "present", "absent"), ("observed", "1", "0"), ("excluded", "FALSE", "TRUE")]
STATUSES += [("Present?", "yes", "no"), ("negated", "", "yes"), ("qualifier", "", "NOT")]
STATUSES += [("status", "+", "-"), ("observed", "Y", "N"), ("", "observed", "not observed")]
ODD_STATUSES = [("flag", "1", "0"), ("", "1", "2"), ("Befund", "ja", "nein"), ("s", "P", "A")]
ODD_STATUSES += [("who", "child", "father"), ("", "TRUE", "FALSE"), ("frequency", "1/1", "0/1")]
ODD_STATUSES += [("patient", NAME, "other"), ("Family ID", "F2", "F3"), ("note", "", "doubtful")]
ODD_STATUSES += [("dob", BORN, "2001-01-01"), ("", "1001", "1002"), ("proband", "x", "")]
ODD_STATUSES += [("category", "confirmed", "suspected"), ("source", "patient", "aunt")]
NOTES = ["", "mild", "since birth", "onset at 3 years"]
ODD_NOTES = [f"seen by Dr {NAME}", "controlled with valproate"]


@dataclass
class Saved:
    path: Path
    is_plain: bool = True  # it must not be refused
    values: dict = field(default_factory=dict)  # by column, what marks the rows of the known case
    harmless: set = field(default_factory=set)  # the columns that say nothing of the answer


class Writer:
    def __init__(self, seed, present, absent):
        """The terms are pairs of an ID and a name."""
        self.random, self.present = random.Random(seed), present
        self.absent = absent if self.random.random() < 0.7 else []
        self.saved = Saved(Path(f"{NAME}_{BORN}.txt"))

    def choose(self, plain, odd, chance=0.35):
        if self.random.random() >= chance:
            return self.random.choice(plain)
        self.saved.is_plain = False
        return self.random.choice(odd)

    def preamble(self):
        about = self.random.sample(ABOUT, self.random.choice([0, 0, 1, 2, 4]))
        return about + self.random.choice([[], [], [""], ["HPO terms"], ["Phenotypes:"], ["-----"]])

    def spelled(self, terms, spelling):
        return [spelling.format(id=id_, name=name, lower=name.lower()) for id_, name in terms]

    def lines(self):
        spelling, bullet = self.random.choice(SPELLINGS), self.random.choice(BULLETS)
        present, absent = (self.spelled(own, spelling) for own in (self.present, self.absent))
        present[-1] += self.choose(["", "", " (mild)", ", since birth"], [f" ({NAME})"], 0.05)

        def listed(texts):
            return [bullet.format(n=n) + text for n, text in enumerate(texts, 1)]

        if absent and self.random.random() < 0.5:
            first, second = self.choose(HEADINGS, ODD_HEADINGS)
            blocks = [[first, *listed(present)], [second, *listed(absent)]]
            if first and self.random.random() < 0.3 and not first.startswith("Patient"):
                blocks.reverse()
            gap = self.random.choice([[], [""]])
            return [*self.preamble(), *blocks[0], *gap, *blocks[1]]
        denial = self.choose(DENIALS, ODD_DENIALS) if absent else ""
        texts = present + [denial.format(text) for text in absent]
        self.random.shuffle(texts)
        footer = self.random.choice([[], [], ["", f"Signed {NAME}, {BORN}"]])
        return [*self.preamble(), *listed(texts), *footer]

    def form_or_prose(self):
        spelling = self.random.choice(SPELLINGS[:4])
        present, absent = (self.spelled(own, spelling) for own in (self.present, self.absent))
        self.saved.is_plain = not absent
        if absent and self.random.random() < 0.5:
            link = self.random.choice([", ", " and ", ",\n"])
            texts = [*present, self.random.choice(SHARED_DENIALS).format(link.join(absent))]
        else:
            texts = [*map(self.random.choice(TICKS).format, present), *absent]
        self.random.shuffle(texts)
        return [*self.preamble(), *texts]

    def one_line(self):
        spelling = self.random.choice(["{id}", "{name}", "{name} ({id})", "{id} {name}"])
        mark = self.random.choice([", ", "; ", ",", " | ", "\t"] + [" "] * (spelling == "{id}"))
        present, absent = (
            mark.join(self.spelled(x, spelling)) for x in (self.present, self.absent)
        )
        if not absent:
            return [*self.preamble(), self.random.choice(["", "HPO: "]) + present]
        first, second = self.choose(
            [("Present", "Absent"), ("hpoIds", "negatedHpoIds")], [("P1", "P2"), ("Ja", "Nein")]
        )
        return [*self.preamble(), f"{first}: {present}", f"{second}: {absent}"]

    def table(self):
        terms = [(term, 1) for term in self.present] + [(term, 2) for term in self.absent]
        self.random.shuffle(terms)
        ids = ("hpo_id", [term[0] for term, _ in terms])
        names = ("label", [term[1] for term, _ in terms])
        columns = self.random.choice([[ids], [ids, names], [names, ids], [names]])
        has_header, status = self.random.random() < 0.75, None
        if self.absent:
            coding = self.choose(STATUSES, ODD_STATUSES)
            status = (coding[0], [coding[which] for _, which in terms])
            has_header = (has_header or self.saved.is_plain) and bool(coding[0])
            columns.insert(
                self.random.randint(int(not coding[1]) * len(columns), len(columns)), status
            )
        extras = [("patient_id", [NAME] * len(terms)), ("date", [BORN] * len(terms))]
        notes = [self.random.choice(NOTES) for _ in terms[1:]] + [
            self.choose(NOTES, ODD_NOTES, 0.2)
        ]
        extras = self.random.sample([*extras, ("notes", notes)], self.random.randint(0, 2))
        columns = columns + extras
        if status:
            self.saved.values[columns.index(status) + 1] = coding[1] or '""'
        self.saved.harmless = {columns.index(each) + 1 for each in extras}
        rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
        return [[title for title, _ in columns], *rows] if has_header else rows

    def columns_of_terms(self):
        first, second = self.choose(
            [("HPO present", "HPO absent"), ("observed", "excluded")],
            [("child", "father"), ("", "")],
        )
        cells = [";".join(id_ for id_, _ in own) for own in (self.present, self.absent)]
        return [["id", first, second], [NAME, *cells]][not first :]

    def packet(self):
        features = [{"type": {"id": id_, "label": name}} for id_, name in self.present]
        mark = self.choose([{"excluded": True}, {"negated": True}], [{"observed": False}], 0.2)
        features += [{"type": {"id": id_, "label": name}, **mark} for id_, name in self.absent]
        packet = {"id": NAME, "subject": {"dateOfBirth": BORN}, "phenotypicFeatures": features}
        return self.random.choice(
            [json.dumps, yaml.safe_dump, lambda x: "---\n" + yaml.safe_dump(x)]
        )(packet)

    def write(self):
        kind = self.random.choices(
            ["lines", "form_or_prose", "one_line", "table", "columns_of_terms", "packet"],
            [8, 2, 2, 7, 1, 1],
        )[0]
        content = getattr(self, kind)()
        if kind in ("table", "columns_of_terms"):
            titles = [
                [text] for text in self.random.sample(ABOUT[:3], self.random.choice([0, 0, 2]))
            ]
            if self.random.random() < 0.15:
                book, self.saved.path = openpyxl.Workbook(), self.saved.path.with_suffix(".xlsx")
                book.active.title = NAME
                for row in titles + content:
                    book.active.append([f" {cell}" if cell[:1] in "+-" else cell for cell in row])
                book.save(self.saved.path)
                return self.saved
            text, mark = io.StringIO(), self.random.choice("\t\t,;")
            csv.writer(text, delimiter=mark, lineterminator="\n").writerows(titles + content)
            content = text.getvalue()
        text = content if isinstance(content, str) else "\n".join(content) + "\n"
        encoding = self.random.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"])
        self.saved.path.write_text(text, encoding, newline=self.random.choice(["\n", "\r\n"]))
        return self.saved
