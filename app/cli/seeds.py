"""The options that name the known genes."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Annotated, Any

from brw.cli import reading
from brw.cli.groups import option
from brw.cli.options import Files, Names
from brw.cli.routing import Choice, File, applied, choice, routed
from brw.loader.errors import InputError, path_text
from brw.loader.tables.options import ReadOptions
from brw.ranking.options import LISTING, Options, is_for


@dataclass
class SeedOptions:
    """Where the known genes come from."""

    seeds: Annotated[
        Files, option("A list, table or workbook of known genes; - for standard input.")
    ] = None
    seed: Annotated[Names, option("Known genes, as BRCA1,BRCA2 or with weights as BRCA1=2.")] = None
    disease: Annotated[Names, option("A loaded disease's name or ID.")] = None
    column: reading.Column = None
    weight_column: reading.WeightColumn = None
    id_type: reading.IdType = None
    where: reading.Where = None
    top: reading.TopGenes = None
    by: reading.By = None
    sheet: reading.Sheet = None
    header: reading.Header = None
    columns: Annotated[
        Names,
        option(
            "The columns of another file: A,B[,WEIGHT] or GENE,TERM. Here and in --where, a start "
            "such as annotations: says which file is meant."
        ),
    ] = None
    skip_bad_rows: reading.SkipBadRows = False
    locus_column: reading.LocusColumn = field(default=None, metadata={"commands": LISTING})

    @property
    def _choices(self) -> list[Choice]:
        """The flags that may be for any file. They are for the seeds unless they say otherwise."""
        ours = "seeds" if self.seeds else ""
        found = [choice("columns", text, "") for text in self.columns or ()]
        found += [choice("where", text, ours) for text in self.where or ()]
        if self.weight_column:
            found.append(choice("weight_column", self.weight_column, ours))
        if self.locus_column:
            found.append(Choice("locus_column", self.locus_column, "candidates"))
        if self.id_type:
            found.append(choice("id_type", self.id_type, "seeds" if self.seed else ours))
        return found

    def file(self, kind: str, path: Path | None, **options: Any) -> File | None:
        """A file of seeds, ``candidates`` or ``terms``, with the flags that are for its kind."""
        if path is not None:
            given = ReadOptions(skip_bad_rows=self.skip_bad_rows, **options)
            return applied(kind, (path, given), self._choices)
        if any(options.values()) or any(each.kind == kind for each in self._choices):
            raise InputError(f"A flag says how to read the {kind}, but no such file is given.")
        return None

    def keywords(self, options: Options, command: str) -> dict[str, Any]:
        """A command's options as the API takes them, each file with the flags that are for it."""
        given = {each.name: each.metadata for each in fields(options) if is_for(each, command)}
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
        """Whether any are named."""
        return bool(self.seeds or self.seed or self.disease)

    def sets(self) -> list[Any]:
        """Each file with its options, then the genes typed on the command line."""
        if (self.by is not None or self.top is not None) and not self.seeds:
            raise InputError("--top N --by COLUMN chooses rows of a table. Give it with --seeds.")
        options = {name: getattr(self, name) for name in ("column", "sheet", "header", "top", "by")}
        sets: list[Any] = [self.file("seeds", path, **options) for path in self.seeds or ()]
        if self.seed:
            from brw.data.inputs import typed_genes

            _, how = applied("seeds", (Path(), ReadOptions()), self._choices)
            sets.append(typed_genes(",".join(self.seed), "HGNC:" * (how.id_type == "hgnc")))
        return sets

    def one(self) -> dict[str, Any]:
        """The ``seeds`` and ``disease`` arguments for a single disease."""
        sets, diseases = self.sets(), self.disease or []
        if len(sets) > 1 or len(diseases) > 1 or not self.given:
            raise InputError(
                "Name the known genes once: with --seeds FILE, --seed GENE or --disease NAME. "
                "Either of the first two adds to a disease's genes."
            )
        return {"seeds": next(iter(sets), None), "disease": next(iter(diseases), None)}

    def several(self) -> dict[str, Any]:
        """The ``seeds`` and ``diseases`` arguments of an experiment."""
        labels = [path_text(path.name).partition(".")[0] for path in self.seeds or ()]
        if len(set(labels)) < len(labels):
            labels = [path_text(path) for path in self.seeds or ()]
        named = dict(zip([*labels, "seeds"], self.sets(), strict=False))
        return {"seeds": named or None, "diseases": self.disease}
