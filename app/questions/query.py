"""What the words given to `find` mean: a file, a disease or some genes."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from brw.data.assembly import Assembly
from brw.data.diseases.catalogue import WELL_KNOWN, WhichDiseaseError
from brw.data.diseases.relatives import captions
from brw.data.inputs import Typed, is_file, typed_genes
from brw.data.seeds.known import one_disease, with_added, with_dropped
from brw.data.seeds.placing import Known
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import plain_characters
from brw.loader.genes.resolve import UNKNOWN
from brw.loader.genes.tokens import REMEDIES, other_than_genes
from brw.loader.tables.header import is_prose
from brw.questions.question import Request
from brw.ranking.options import words_of

_FILE = re.compile(
    r"\.(txt|tsv|csv|xlsx?|gz|zip|json|tab|gmt|list|out|ya?ml|vcf)$|^[.~]*[/\\]", re.IGNORECASE
)


def names_a_file(text: str) -> bool:
    """Whether there is such a file, or the text can be nothing else."""
    if isinstance(text, Typed):
        return False
    try:
        return text == "-" or bool(_FILE.search(text)) or (bool(text) and Path(text).is_file())
    except (OSError, ValueError):  # too long for a path, as a list of genes can be
        return False


def _are_genes(parts: Assembly, words: list[str]) -> bool:
    """A word in lower case must be a gene's own symbol: many plain words are some gene's alias."""

    def is_gene(word: str) -> bool:
        if word in parts.position or word.upper() in parts.position:
            return True
        return not (word.isalpha() and is_prose(word)) and parts.resolve(word).fate != UNKNOWN

    known = sum(map(is_gene, words))
    return 2 * known > len(words) or (known > 0 and not any(map(is_prose, words)))


def place_words(query: str) -> list[str]:
    """The words of a text that may hold positions. The commas in ``1:55,039,974`` part nothing."""
    text = plain_characters(query).replace(" - ", "-")
    return re.findall(r"(?:[^\s,;]|(?<=\d),(?=\d{3}\b(?!:)))+", text)


def known_genes(parts: Assembly, request: Request) -> Known:
    """The genes of the request's query or disease, with the seeds that it adds and drops."""
    if (request.query is None) == (request.disease is None) or len(request.seeds) > 1:
        raise InputError(
            "Name one disease, some genes or a file, and add at most one more list of genes to it. "
            'An example is brw find "parkinson disease", with either --seed or --seeds.'
        )
    if request.disease is None:
        known = interpret(parts, request.query)
    else:
        known = one_disease(parts, None, request.disease)
    known = with_added(parts, known, next(iter(request.seeds), None))
    return with_dropped(parts, known, words_of(request.drop))


def interpret(parts: Assembly, query: Any) -> Known:
    """The seeds that a query stands for. Anything but text is seeds as `prioritize` takes them."""
    if not isinstance(query, str) or names_a_file(query):
        return _labelled(one_disease(parts, query, None), parts, is_file(query))
    words = re.findall(r"[^\s,;]+", query)
    if not words:
        raise InputError('Name a disease, some genes or a file, as in brw find "gaucher disease".')
    matches = parts.catalogue.matches(query)
    if matches and all(word in parts.position for word in words):
        raise InputError(
            f"{query} is both a gene and a name of {matches[0].caption}. Say which you mean, with "
            f"--seed {','.join(words)} or --disease {matches[0].id}."
        )
    genes = [word.partition("=")[0] for word in words]
    if not matches and not parts.position.keys() & genes:
        form = other_than_genes(place_words(query) if ":" in query else genes)
        if form:
            raise InputError(f"These are {form.value}, not genes. {REMEDIES[form]}")
    if matches or (parts.catalogue.diseases and not _are_genes(parts, genes)):
        known = one_disease(parts, None, query)
        return replace(known, remarks=known.remarks + also_a_phenotype(parts, query))
    said = also_a_disease(parts, query.strip())
    return replace(
        _labelled(one_disease(parts, typed_genes(query), None), parts, False), remarks=said
    )


def also_a_disease(parts: Assembly, word: str) -> tuple[str, ...]:
    """A remark, if a gene's symbol also abbreviates a disease. For an alias, the user is asked."""
    if not (diseases := parts.catalogue.abbreviated(word, WELL_KNOWN)):
        return ()
    if word.upper() not in parts.position and word not in parts.position:
        fate = parts.resolve(word)
        gene = f" If you mean the gene, give --seed {fate.gene}." if fate.gene else ""
        raise WhichDiseaseError(
            f"{word!r} may be short for a disease.{gene} Give a name or ID:", diseases
        )
    return (f"{word} is read as a gene. It is also short for: {captions(diseases)}.",)


def also_a_phenotype(parts: Assembly, name: str) -> tuple[str, ...]:
    """A remark, if the name of a disease is that of a phenotype too."""
    if not parts.phenotypes or not (terms := parts.phenotypes.by_name(name)):
        return ()
    id_ = parts.phenotypes.ids[terms[0]]
    return (f"This is read as a disease. If you mean the phenotype, give --phenotype {id_}.",)


def _labelled(known: Known, parts: Assembly, named: bool) -> Known:
    """Genes with no file or disease to go by are titled by themselves."""
    genes = [parts.symbols[gene] for gene in known.seeds.genes.tolist()]
    return known if named else replace(known, label=listing(genes, 4))
