"""The options that name the known genes."""

import os
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from brw.cli.flags import reading
from brw.cli.flags.options import Files, Names, option
from brw.cli.flags.routing import (
    LISTS,
    Choice,
    File,
    Named,
    applied,
    choice,
    placed,
    routed,
    target,
)
from brw.loader.errors import InputError, path_text
from brw.loader.formats import FORMATS
from brw.loader.tables.options import ReadOptions
from brw.ranking.options import GENE_SCORES_NEED_LEADS, LISTING, Options, is_for

if TYPE_CHECKING:
    from brw.data.bundle import Bundle
    from brw.questions.question import Request

_SHOWING = ("report", "export", "explain")  # the commands that show a run of any kind
_PREFIXES = {"hgnc": "HGNC:", "ncbi": "NCBIGene:"}
_KINDS = {"background": "candidates", "leads": "leads"}


def _unread(added: str) -> tuple[str, File]:
    kind, sign, path = added.partition("=")
    kind, path = (kind, path) if sign and not Path(added).exists() else ("", added)
    return kind, (Path(path), ReadOptions())


def files_among(values: dict[str, Any]) -> Named:
    """The files that a command reads beside its seeds, from all of its options."""
    kinds = _KINDS | {x.name: x.metadata["file"] for x in fields(Options) if "file" in x.metadata}
    kinds |= {n: n.removesuffix("_file").replace("_", "-") for n in values if n.endswith("_file")}
    found = [(kind, file[0]) for kind, file in map(_unread, values.get("add") or ())]
    phenotypes = values.get("phenotype") or ()
    found += [("phenotypes", Path(text)) for text in phenotypes if os.path.isfile(text)]  # noqa: PTH113
    for name, kind in kinds.items():
        given = values.get(name) if kind in (*FORMATS, *LISTS) else None
        found += [(kind, x) for x in (given if isinstance(given, list) else [given]) if x]
    return found


@dataclass
class SeedOptions:
    """Where the known genes come from."""

    seeds: Annotated[
        Files,
        option(
            "A file with the known genes (the seeds): a list, a table or an Excel workbook. Use "
            "- for standard input."
        ),
    ] = None
    seed: Annotated[
        Names,
        option(
            "Known genes (seeds), such as BRCA1,BRCA2. To give a gene a weight, write BRCA1=2.",
            metavar="GENES",
        ),
    ] = None
    disease: Annotated[
        Names,
        option("The name or ID of a disease. Its known genes become the seeds.", metavar="NAME"),
    ] = None
    phenotype: Annotated[
        Names,
        option(
            "The name or HPO ID of a phenotype, a file of phenotypes, or a Phenopacket. You can "
            "repeat the option."
        ),
    ] = field(default=None, metadata={"commands": ("find", *_SHOWING)})
    leads: Annotated[
        Path | None, option("A file with the lead variants of a GWAS, as for brw loci.")
    ] = field(default=None, metadata={"commands": _SHOWING})
    p: Annotated[
        float | None,
        option(
            "The p-value threshold for summary statistics. Nearby significant variants are "
            "clumped into one locus. The default is 5e-8.",
            "--p",
        ),
    ] = field(default=None, metadata={"commands": ("loci", *_SHOWING)})
    independent: Annotated[
        bool,
        option(
            "Treat each lead variant as an independent signal, so that nearby signals can "
            "support the same gene.",
            "--independent",
        ),
    ] = field(default=False, metadata={"commands": ("loci", *_SHOWING)})
    column: reading.Columns = None
    weight_column: reading.WeightColumn = None
    id_type: reading.IdType = None
    where: reading.Where = None
    top: reading.TopGenes = None
    by: reading.By = None
    sheet: reading.Sheets = None
    header: reading.Header = None
    header_in: Annotated[
        Names,
        option("Like --header, but for one kind of file, such as candidates.", metavar="KIND"),
    ] = None
    no_header_in: Annotated[
        Names, option("Like --no-header, but for one kind of file.", metavar="KIND")
    ] = None
    encoding: reading.Encodings = None
    columns: Annotated[
        Names,
        option(
            "The columns to read, by name or number, from a file other than the seeds: for "
            "example CHROMOSOME,POSITION for lead variants, GENE,GENE[,WEIGHT] for a network, or "
            "GENE,TERM for annotations. In any option of this group, a prefix such as "
            "annotations: or candidates: says which file you mean."
        ),
    ] = None
    skip_bad_rows: reading.SkipBadRows = False
    locus_column: reading.LocusColumn = field(default=None, metadata={"commands": LISTING})
    others: Named = field(default_factory=list, metadata={"commands": ()})
    """The command's other files, which `grouped` gives."""

    @cached_property
    def _choices(self) -> list[Choice]:
        """The reading flags, each with the file that it is for."""
        files = [("seeds", path) for path in self.seeds or ()] + self.others
        found = [Choice("header", self.header)] * (self.header is not None)
        for value, names in (True, self.header_in), (False, self.no_header_in):
            for name in names or ():
                if not (meant := target(name, files)):
                    raise InputError(
                        f"{name!r} is neither a file of this command nor a kind of file, such as "
                        "candidates."
                    )
                found.append(Choice("header", value, meant))
        for name in ("column", "columns", "where", "weight_column", "id_type", "encoding", "sheet"):
            texts = [given] if isinstance(given := getattr(self, name), str) else given or ()
            own = [choice(name, text, files) for text in texts]
            found = own + found if name in ("encoding", "sheet") else found + own
        if self.seed:  # typed numbers are the first to need an --id-type
            typed = [each.field == "id_type" and not each.target for each in found]
            found = [
                c._replace(target="seeds") if t else c for c, t in zip(found, typed, strict=True)
            ]
        main = "leads" if "leads" in dict(self.others) else "seeds"
        if self.locus_column:
            found.append(
                Choice("locus_column", self.locus_column, main.replace("seeds", "candidates"))
            )
        if self.by is not None or self.top is not None:
            by = choice("by", self.by or "", files)
            if not (by.target or self.seeds):
                raise InputError(
                    "--top N --by COLUMN chooses rows of a table. Give the table with --seeds."
                )
            found.append(Choice("by", self.by and by.value, by.target or "seeds"))
            found.append(Choice("top", self.top, by.target or "seeds"))
        return placed(found, files, main)

    def file(self, kind: str, path: Path | None) -> File | None:
        """A file that is not a source of data, such as the candidates, with its reading options."""
        if path is not None:
            return applied(
                kind, (path, ReadOptions(skip_bad_rows=self.skip_bad_rows)), self._choices
            )
        if any(each.target == kind for each in self._choices):
            raise InputError(
                f"An option says how to read the {kind}, but the command has no such file."
            )
        return None

    def added(self, add: Names, bundle: "Bundle") -> dict[str, list[File]]:
        """The files of ``--add`` by kind, opened as the flags say. `files` gives them the rest."""
        from brw.data.additions import by_kind

        given = [(text, applied(*_unread(text), self._choices)[1]) for text in add or ()]
        return by_kind(given, bundle)

    def keywords(self, options: Options, command: str) -> dict[str, Any]:
        """A command's options as the API takes them, each file with the flags that are for it."""
        given = {each.name: each.metadata for each in fields(options) if is_for(each, command)}
        if options.gene_scores and "gene_scores" not in given:
            raise InputError(GENE_SCORES_NEED_LEADS)
        values = {name: getattr(options, name) for name in given}
        files = {name: about["file"] for name, about in given.items() if "file" in about}
        return values | {name: self.file(kind, values[name]) for name, kind in files.items()}

    def files(self, given: dict[str, Any], common: ReadOptions | None = None) -> dict[str, Any]:
        """The data's files by kind, with the flags that are for each. No flag may be left over.

        A value is None, a file, or a list of files. A path alone has the ``common`` options.
        """
        return routed(given, self._choices, common or ReadOptions(), self.skip_bad_rows)

    @property
    def given(self) -> bool:
        """Whether the command line names any known genes."""
        return bool(self.seeds or self.seed or self.disease)

    def sets(self) -> list[Any]:
        """Each file with its options, then the genes typed on the command line."""
        sets: list[Any] = [self.file("seeds", path) for path in self.seeds or ()]
        if self.seed:
            from brw.data.inputs import typed_genes

            _, how = applied("seeds", (Path(), ReadOptions()), self._choices)
            sets.append(typed_genes(",".join(self.seed), _PREFIXES.get(how.id_type or "", "")))
        return sets

    def one(self) -> dict[str, Any]:
        """The ``seeds`` and ``disease`` arguments for a single disease."""
        sets, diseases = self.sets(), self.disease or []
        if len(sets) > 1 or len(diseases) > 1 or not self.given:
            raise InputError(
                "Name the known genes once: with --seeds FILE, --seed GENE or --disease NAME. "
                "You can also combine --disease with one of the other two, to add genes to the "
                "disease."
            )
        return {"seeds": next(iter(sets), None), "disease": next(iter(diseases), None)}

    def request(
        self, words: Names, options: Options, command: str, **more: Any
    ) -> tuple["SeedOptions", "Request"]:
        """Build the `Request` for the whole command line.

        Also returns these options, with the query as a file of seeds if ``words`` names a file.
        """
        from brw.questions.query import names_a_file
        from brw.questions.question import Request

        if len(self.disease or ()) > 1:
            raise InputError("Name one disease only. To add genes to it, use --seed or --seeds.")
        known, query = self, " ".join(words) if words else None
        if words and len(words) == 1 and names_a_file(words[0]):
            known = replace(self, seeds=[Path(words[0]), *(self.seeds or ())])
        seeds, texts = known.sets(), self.phenotype or ()
        phenotypes = [known.file("phenotypes", Path(x)) if names_a_file(x) else x for x in texts]
        return known, Request(
            query=query if known is self else seeds.pop(0),
            disease=next(iter(self.disease or ()), None),
            seeds=seeds,
            phenotypes=phenotypes or None,
            leads=self.leads and known.file("leads", self.leads),
            p=self.p,
            independent=self.independent,
            **known.keywords(options, command),
            **more,
        )

    def several(self) -> dict[str, Any]:
        """The ``seeds`` and ``diseases`` arguments of an experiment."""
        labels = [path_text(path.name).partition(".")[0] for path in self.seeds or ()]
        if len(set(labels)) < len(labels):
            labels = [path_text(path) for path in self.seeds or ()]
        named = dict(zip([*labels, "seeds"], self.sets(), strict=False))
        return {"seeds": named or None, "diseases": self.disease}
