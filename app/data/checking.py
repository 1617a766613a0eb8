"""How a file would be read, without loading it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from brw.data.dataset import Dataset
from brw.data.example import HUMAN_GENES, gene_table
from brw.data.inputs import HUMAN, read_input, recogniser
from brw.data.tables import Columns
from brw.loader.errors import InputError, listing
from brw.loader.formats import FORMATS
from brw.loader.formats.cases.recognising import is_case, may_name_phenotypes
from brw.loader.genes.recognition import Recogniser
from brw.loader.genes.resolve import MATCHED, Fate, Resolver, by_other_names, other_species, tally
from brw.loader.guess import likely_kinds
from brw.loader.read import open_table, read
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.loader.tables.text import Text
from brw.loader.tidy import Edges, Facts, GeneList, Links, Places, Source, Tidy

_ROWS, _COLUMNS = 5, 6


@dataclass(frozen=True)
class Checked:
    """What was read, in words; its first rows; and what becomes of its genes."""

    source: Source
    lines: list[str]
    rows: Columns
    fates: list[Fate]


def _first_rows(table: Tidy, kind: str) -> Columns:
    if isinstance(table, Facts):
        return dict(
            zip(
                ("subject", "relation", "value"),
                map(list, zip(*table.rows[:_ROWS], strict=True)),
                strict=True,
            )
        )
    if isinstance(table, Places):
        places = {"locus": table.names, "chromosome": table.chromosomes}
        shown: dict[str, list[Any]] = {**places, "start": table.starts, "end": table.ends}
        return {name: values[:_ROWS] for name, values in shown.items()}
    if isinstance(table, GeneList) and kind == "phenotypes":
        return {
            "term": table.genes,
            "status": ["present" if x else "absent" for x in table.weights or ()],
        }
    if isinstance(table, GeneList):
        first = "term" if kind == "terms" else "gene"
        lists = {first: table.genes, "weight": table.weights, "locus": table.groups}
        return {name: list(values[:_ROWS]) for name, values in lists.items() if values}
    if isinstance(table, Edges):
        ends = {"gene 1": table.first, "gene 2": table.second}
        found: Columns = {
            name: [table.genes[i] for i in each[:_ROWS]] for name, each in ends.items()
        }
        return found | ({} if table.weights is None else {"weight": table.weights[:_ROWS].tolist()})
    if isinstance(table, Links):
        sets = [table.sets[i] for i in table.set[:_ROWS]]
        found = {"gene": [table.genes[i] for i in table.gene[:_ROWS]]}
        found["disease" if kind == "diseases" else "term"] = sets
        names = [table.titles.get(each, each) for each in sets]
        return found | ({} if names == sets else {"name": names})
    titles = table.columns or [f"sample {i + 1}" for i in range(_COLUMNS)]
    values = zip(titles, table.values[:_ROWS, :_COLUMNS].T.tolist(), strict=False)
    return {"gene": table.genes[:_ROWS], **dict(values)}


def _fates(source: Source, network: Source | None) -> tuple[list[Fate], list[str]]:
    """Look the genes up in the network, or else among the approved human symbols."""
    names = list(dict.fromkeys(source.table.genes))
    if network is None:
        meant = {gene for name in names for gene in HUMAN.meaning(name)}
        genes, table = sorted(map(HUMAN_GENES.symbol, meant)), HUMAN_GENES
    else:
        genes, table = network.table.genes, gene_table(network.species, [])
    resolve = Resolver(genes, table).resolve
    fates = list(map(resolve, names))
    if isinstance(source.table, Links):
        fates = by_other_names(source.table, fates, resolve)
    lines = [
        f"Genes, looked up in {'the human gene table' if network is None else network.file}: "
        f"{tally(fates)}."
    ]
    for fate in dict.fromkeys(each.fate for each in fates if each.fate != MATCHED):
        texts = [f"{f.input} to {f.gene}" if f.gene else f.input for f in fates if f.fate == fate]
        lines.append(f"  {fate}: {listing(texts)}.")
    warning = other_species(fates, genes) if genes else None
    return fates, lines + ([f"Warning: {warning}"] if warning else [])


def _is_case(container: Container, options: ReadOptions) -> bool:
    text = Text(container, options.encoding)
    genes = recogniser(Dataset.human().parts) if may_name_phenotypes(text, HUMAN) else HUMAN
    return is_case(text, options, genes)


def _check_case(container: Container, options: ReadOptions, is_guessed: bool) -> Checked:
    container.make_private("the file of phenotypes")
    source = read("phenotypes", container, options, genes=recogniser(Dataset.human().parts))
    terms = _first_rows(source.table, "phenotypes")
    guess = "The file seems to hold phenotypes, so it is read as with --kind phenotypes."
    lines = [guess] if is_guessed else []
    lines += [f"Terms: {terms['status'].count('present')} present, of {len(source.table)}."]
    lines += [f"Rows {why} are left out: {count:,}." for why, count in source.dropped.items()]
    return Checked(source, lines + [f"Warning: {note}" for note in source.notes], terms, [])


def check_file(path: Path, kind: str | None, options: ReadOptions, network: Path | None) -> Checked:
    """Read a file as ``kind``, or as the kind that it most looks like."""
    if kind is not None and kind not in FORMATS:
        raise InputError(
            f"There is no kind of input named {kind!r}. Choose from: {', '.join(FORMATS)}."
        )
    container, lines = Container(path, options.sheet), []
    if kind == "phenotypes" or (kind is None and _is_case(container, options)):
        return _check_case(container, options, is_guessed=kind is None)
    if kind is None:
        kind, *others = _kinds(container, options)
        also = f" or {' or '.join(others)}" if others else ""
        lines.append(f"The file seems to hold {kind}{also}, so it is read as with --kind {kind}.")
    main = None if network is None else read_input("network", network)
    genes = HUMAN if main is None else Recogniser(HUMAN_GENES, set(main.table.genes))
    try:
        source = read(kind, container, options, genes=genes)
    except InputError as error:
        if lines:
            error.args = (f"{error} {lines[0]}",)
        raise
    lines += filter(None, [source.summary(), source.taken])
    lines += [f"Warning: {note}" for note in source.notes]
    fates: list[Fate] = []
    if not isinstance(source.table, Facts | Places) and kind != "terms":
        fates, told = _fates(source, main)
        lines += told
    return Checked(source, lines, _first_rows(source.table, kind), fates)


def _kinds(container: Container, options: ReadOptions) -> list[str]:
    """The kinds that a file may be, judged by its content and by the options that are given."""
    if options.locus_column:
        return ["candidates"]
    if options.by:
        return ["seeds"]
    if formats := [kind for kind, names in FORMATS.items() if options.format in names]:
        return formats[:1]
    table = open_table(container, options, HUMAN)
    kinds = likely_kinds(table)
    if options.columns and kinds[0] == "seeds":
        return ["network"]
    return ["seeds"] if options.column and kinds == ["network"] and not table.markup else kinds
