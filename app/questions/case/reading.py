"""A case's phenotypes and candidates. Nothing else of it is kept or logged, not even file names."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from brw.analysis.arrays import Ints, row
from brw.data.assembly import Assembly
from brw.data.inputs import container_of, is_file, peek, split_options
from brw.data.phenotypes import Phenotypes
from brw.data.privacy import read_privately
from brw.loader.errors import InputError, listing
from brw.loader.formats.cases.phenotype_list import PHENOTYPE, holds_ids
from brw.loader.formats.positions.regions import names_genes
from brw.loader.genes.resolve import AMBIGUOUS, MATCHED, UNKNOWN
from brw.loader.tables.containers import Container
from brw.loader.tables.text import Text
from brw.progress import log
from brw.questions.query import Typed, names_a_file

MOST_TERMS = 200
_IDS = re.compile(rf"[\s,;|]*({PHENOTYPE.pattern}[\s,;|]*)+", re.IGNORECASE)


class Given(NamedTuple):
    """What became of one given phenotype. Its ``term`` is empty if it is not used."""

    input: str
    fate: str
    term: str
    name: str
    excluded: bool


@dataclass(frozen=True, eq=False)
class Case:
    """The numbers of the terms that are ``present`` and ``excluded``, in the order given."""

    ontology: Phenotypes
    present: Ints
    excluded: Ints
    fates: list[Given]


class WhichPhenotypeError(InputError):
    """A name that does not settle which term is meant, with the likeliest ``choices``."""

    def __init__(self, question: str, known: Phenotypes, terms: list[int]) -> None:
        self.question, self.choices = question, [(known.ids[t], known.names[t]) for t in terms]
        super().__init__("\n  ".join([question, *map(known.caption, terms)]))


def _holds_phenotypes(given: Any) -> bool:
    file, options = split_options(given)
    with suppress(InputError, OSError):
        if isinstance(file, Container) or Path(file).is_file():
            container = container_of(file, options)
            start = Text(container, options.encoding).start()
            if start.lstrip().startswith("{") or PHENOTYPE.search(start):
                table = peek((container, options))
                return table.markup == "JSON" or (holds_ids(table) and not names_genes(table))
    return False


def as_phenotypes(parts: Assembly, query: Any) -> list[Any] | None:
    """The phenotypes that a query is made of. A disease or a gene keeps its name."""
    if isinstance(query, list | tuple | set) and not is_file(query):
        if not any(isinstance(each, str) and _IDS.fullmatch(each) for each in query):
            return None
        return sorted(query) if isinstance(query, set) else list(query)
    if is_file(query) and (not isinstance(query, str) or names_a_file(query)):
        return [query] if _holds_phenotypes(query) else None
    if not isinstance(query, str):
        return None
    if PHENOTYPE.search(query) and not parts.catalogue.matches(query):
        if not _IDS.fullmatch(query):
            raise InputError(
                "Give phenotypes by ID alone, or each name with --phenotype. Genes to choose from "
                "go in --candidates."
            )
        return [query]
    known, catalogue = parts.phenotypes, parts.catalogue
    if known is None or catalogue.matches(query) or catalogue.abbreviated(query):
        return None
    for names in [query], [name.strip() for name in re.split("[,;]", query)]:
        if all(known.by_name(name) and not name.isupper() for name in names):
            return (
                None
                if any(name.upper() in parts.position for name in names)
                else [*map(Typed, names)]
            )
    return None


def _entries(given: Iterable[Any]) -> Iterable[tuple[str, bool, bool]]:
    """Each ID or name, whether it is excluded, and whether it was typed."""
    for each in given:
        if isinstance(each, str) and _IDS.fullmatch(each):
            yield from ((found[0], False, True) for found in PHENOTYPE.finditer(each))
        elif isinstance(each, str) and not names_a_file(each):
            yield each, False, True
        else:
            table = read_privately("phenotypes", each)
            for name, weight in zip(table.genes, table.weights or [1] * len(table), strict=True):
                yield name, not weight, False


def _resolve(known: Phenotypes, text: str, place: str, typed: bool) -> tuple[str, str, list[int]]:
    """What to call it, its fate and its terms. A file's other text, a name maybe, is not kept."""
    if found := PHENOTYPE.fullmatch(text.strip()):
        terms = known.by_id(id_ := f"HP:{found[1][:9]:0>7}")
        if not terms:
            return id_, UNKNOWN if terms is None else "obsolete", []
        return id_, MATCHED if known.ids[terms[0]] == id_ else "replaced", terms
    if len(terms := known.by_name(text)) == 1:
        return text, MATCHED, terms
    if not typed:
        return place, AMBIGUOUS if terms else UNKNOWN, []
    if terms:
        raise WhichPhenotypeError(
            f"Several phenotypes are named {text!r}. Give an ID:", known, terms
        )
    near = known.similar(text)
    ask = "Did you mean:" if near else "Give its ID, or its name in the Human Phenotype Ontology."
    raise WhichPhenotypeError(f"No phenotype is named {text!r}. {ask}", known, near)


def read_case(parts: Assembly, given: list[Any]) -> Case:
    """From IDs, names, files of them and Phenopackets."""
    if (known := parts.phenotypes) is None:
        raise InputError("This bundle has no phenotypes of diseases. Use the human one.")
    fates, chosen = [], {False: list[int](), True: list[int]()}
    for number, (text, excluded, typed) in enumerate(_entries(given), 1):
        if number > MOST_TERMS:
            raise InputError(
                f"That is more than the limit of {MOST_TERMS} phenotypes for one case."
            )
        said, fate, terms = _resolve(known, text, f"entry {number}", typed)
        fates += [Given(said, fate, "", "", excluded)] * (not terms)
        for term in terms:
            if known.knowledge.similarity(term).any():
                fates.append(Given(said, fate, known.ids[term], known.names[term], excluded))
                chosen[excluded].append(term)
            else:  # a mode of inheritance, or the root
                fates.append(
                    Given(said, "tells no diseases apart", "", known.names[term], excluded)
                )
    present, absent = (np.array([*dict.fromkeys(chosen[x])], int) for x in (False, True))
    case = Case(known, present, absent, list(dict.fromkeys(fates)))
    for term in case.present.tolist():
        if len(both := np.intersect1d(row(known.knowledge.ancestors, term), case.excluded)):
            raise InputError(
                f"{known.caption(term)} is present, yet {known.caption(both[0])} is excluded. "
                "Remove one of them."
            )
    lost = listing([f"{each.input} ({each.fate})" for each in fates if not each.term], 20)
    if not len(case.present):
        raise InputError(
            f"No phenotype is left that is present. {lost and f'Left out: {lost}.'}".strip()
        )
    if lost:
        log.warning("Phenotypes left out: %s.", lost)
    return case
