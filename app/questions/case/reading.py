"""A case's phenotypes. Nothing else of it is kept or logged, not even the name of its file."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from brw.analysis.arrays import Ints, row
from brw.data.assembly import Assembly
from brw.data.inputs import Typed, container_of, is_file, recogniser, split_options
from brw.data.phenotypes import Phenotypes
from brw.data.privacy import read_privately
from brw.loader.errors import InputError, RunningTextError, WhichPhenotypeError, listing
from brw.loader.formats.cases import lines
from brw.loader.formats.cases.phenotype_list import read_typed
from brw.loader.formats.cases.recognising import is_case, is_running_text
from brw.loader.formats.cases.sections import MOST_TERMS, TOO_MANY
from brw.loader.genes.names import plain_characters
from brw.loader.genes.resolve import MATCHED, UNKNOWN
from brw.loader.genes.tokens import HPO_ID
from brw.loader.tables.containers import Container
from brw.loader.tables.markup import markup_of
from brw.loader.tables.text import Text
from brw.loader.tidy import GeneList
from brw.progress import log
from brw.questions.query import names_a_file

_LONGEST_ABBREVIATION = 6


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


def _names_phenotypes(parts: Assembly, text: str) -> bool:
    """Whether half of the items of a text are phenotypes. A disease or a gene keeps its name."""
    known, catalogue = parts.phenotypes, parts.catalogue
    if known is None or catalogue.abbreviated(text):
        return False

    def is_sure(name: str) -> bool:
        is_short = name.isupper() and len(name) <= _LONGEST_ABBREVIATION
        return not is_short and name.upper() not in parts.position

    items = [each for each in re.split(r"[,;\n]", plain_characters(text)) if each.strip()]
    if known.is_name(text):
        return is_sure(text.strip())
    bare = (lines.without_bullet(item.rpartition(":")[2]) for item in items[:MOST_TERMS])
    found = [x for item in bare if (x := lines.by_name(item, known)) and is_sure(x.term)]
    if len(items) == 1:  # "severe asthma" is more likely a disease's name
        return any(each.present is False for each in found)
    return 2 * len(found) >= len(items) > 0


def as_phenotypes(parts: Assembly, query: Any) -> list[Any] | None:
    """The phenotypes that a query is made of, or None if it is a disease or some genes."""
    if isinstance(query, list | tuple | set) and not is_file(query):
        if not any(isinstance(each, str) and HPO_ID.search(each) for each in query):
            return None
        return sorted(query) if isinstance(query, set) else list(query)
    if hasattr(query, "itertuples") or hasattr(query, "to_frame"):
        query_file: Any = Container(
            "the table", data=query.head(300).to_csv(sep="\t", index=False).encode(errors="replace")
        )
    elif is_file(query) and (not isinstance(query, str) or names_a_file(query)):
        query_file = query
    elif isinstance(query, str) and not parts.catalogue.matches(query):
        is_of_case = HPO_ID.search(query) or _names_phenotypes(parts, query)
        return [Typed(query)] if is_of_case or is_running_text(query, recogniser(parts)) else None
    else:
        return None
    file, options = split_options(query_file)
    with suppress(InputError):
        text = Text(container_of(file, options), options.encoding)
        return [query] if is_case(text, options, recogniser(parts)) else None
    return None


def _is_file(given: Any) -> bool:
    return not isinstance(given, str) or names_a_file(given)


def _table(parts: Assembly, known: Phenotypes, given: Any) -> GeneList:
    if isinstance(given, GeneList):
        return given
    if _is_file(given):
        table: GeneList = read_privately("phenotypes", given, recogniser(parts))
    elif "\n" in given.strip() or "\t" in given.strip():  # pasted, and so read as a file is
        pasted = Container("", data=given.encode(errors="replace"))
        table = read_privately("phenotypes", pasted, recogniser(parts), "the pasted text")
    else:
        table, notes = read_typed(given, known)
        for note in dict.fromkeys(notes):
            log.warning("%s", note)
    return table


def _is_list(known: Phenotypes, text: str) -> bool:
    """Whether half of the lines are terms alone. A single line must begin with such an item."""
    items = [line for line in plain_characters(text).splitlines() if line.strip()][:MOST_TERMS]
    pieces = (re.split("[,;]", lines.without_bullet(item))[:MOST_TERMS] for item in items)
    are_terms = [[bool(lines.by_name(x, known)) for x in own if x.strip()] for own in pieces]
    if len(items) == 1:
        return any(are_terms[0][:1]) and 2 * sum(are_terms[0]) >= len(are_terms[0])
    return 2 * sum(map(all, are_terms)) >= len(items)


def _is_letter(parts: Assembly, known: Phenotypes, given: Any) -> bool:
    """Whether what could not be read as a list is running text. A table of IDs is none."""
    text = given if isinstance(given, str) and not _is_file(given) else ""
    if not text and is_file(given):
        file, options = split_options(given)
        with suppress(InputError):
            text = Text(container_of(file, options), options.encoding).start()
    is_plain = not markup_of(text) and not HPO_ID.search(text)
    return is_plain and is_running_text(text, recogniser(parts)) and not _is_list(known, text)


def _entries(parts: Assembly, known: Phenotypes, given: list[Any]) -> Iterator[tuple[str, bool]]:
    """Each ID or name, and whether it is excluded."""
    for each in given:
        try:
            table = _table(parts, known, each)
        except InputError:
            if _is_letter(parts, known, each):
                raise RunningTextError from None
            raise
        yield from zip(table.genes, (not weight for weight in table.weights or ()), strict=True)


def _resolve(known: Phenotypes, text: str, number: int) -> tuple[str, str, list[int]]:
    """What to call an entry, its fate and its terms. A text that is no term is not kept."""
    if HPO_ID.fullmatch(text.strip()):
        (id_,) = lines.ids_in(text)
        if not (terms := known.by_id(id_)):
            return id_, UNKNOWN if terms is None else "obsolete", []
        return id_, MATCHED if known.ids[terms[0]] == id_ else "replaced", terms
    if len(terms := known.by_name(text)) > 1:
        choices = [(known.ids[term], known.names[term]) for term in terms]
        raise WhichPhenotypeError(f"Several phenotypes are named {text!r}. Give an ID:", choices)
    return (text, MATCHED, terms) if terms else (f"entry {number}", UNKNOWN, [])


def _check_contradictions(case: Case) -> None:
    """Clinicians may exclude a term and record one that the ontology puts under it."""
    known = case.ontology
    for term in case.present.tolist():
        if term in case.excluded:
            raise InputError(f"{known.caption(term)} is both present and excluded. Remove one.")
        for above in np.intersect1d(row(known.knowledge.ancestors, term), case.excluded).tolist():
            log.warning(
                "%s is present, although the ontology puts it under the excluded %s. It counts as "
                "present.",
                known.caption(term),
                known.caption(above),
            )


def ontology_of(parts: Assembly) -> Phenotypes:
    """The phenotypes of a bundle in which cases can be ranked."""
    if (known := parts.phenotypes) is None:
        raise InputError("This bundle has no phenotypes of diseases. Use the bundle human.")
    if not len(known.knowledge.causes.genes):
        raise InputError(
            "No disease of this bundle has both phenotypes and genes. Check that its tables of "
            "phenotypes and of genes use the same disease IDs."
        )
    return known


def read_case(parts: Assembly, given: list[Any]) -> Case:
    """From IDs, names, files of them and Phenopackets."""
    known = ontology_of(parts)
    fates, chosen = [], {False: list[int](), True: list[int]()}
    for number, (text, excluded) in enumerate(_entries(parts, known, given), 1):
        if number > MOST_TERMS:
            raise InputError(TOO_MANY)
        said, fate, terms = _resolve(known, text, number)
        if not terms:
            fates.append(Given(said, fate, "", "", excluded))
        for term in terms:
            if known.tells_diseases_apart(term):
                fates.append(Given(said, fate, known.ids[term], known.names[term], excluded))
                chosen[excluded].append(term)
            else:  # the root of the ontology
                fates.append(
                    Given(said, "tells no diseases apart", "", known.names[term], excluded)
                )
    present, absent = (np.array([*dict.fromkeys(chosen[x])], int) for x in (False, True))
    case = Case(known, present, absent, list(dict.fromkeys(fates)))
    _check_contradictions(case)
    lost = listing([f"{each.input} ({each.fate})" for each in fates if not each.term], 20)
    if not len(present):
        causes = [len(absent) and f"Given as absent: {len(absent)}.", lost and f"Left out: {lost}."]
        raise InputError(
            " ".join(["No phenotype is left that is present.", *map(str, filter(None, causes))])
        )
    if lost:
        log.warning("Phenotypes left out: %s.", lost)
    return case
