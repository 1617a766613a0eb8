"""What a request may ask, with its limits. No text in it is ever a path."""

import shlex
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field

from brw import finding
from brw.analysis.rankers import BEST
from brw.data.assembly import Assembly
from brw.data.inputs import typed_genes
from brw.data.questions.leads import read_leads
from brw.data.questions.query import Typed
from brw.loader.errors import InputError
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.ranking.loci import at_loci
from brw.ranking.options import Options
from brw.ranking.result import Ranking
from brw.ranking.scoring import Request

LARGEST_REQUEST = 16 * 2**20  # bytes, so about 12 MB of files
LARGEST_UNPACKED = 64 * 2**20
MOST_SEEDS = 2_000
Word = Annotated[str, Field(max_length=200)]
Words = Annotated[list[Word], Field(max_length=MOST_SEEDS)]
Role = Literal["seeds", "candidates", "leads", "phenotypes"]
_FLAGS = {"seeds": "--seeds", "candidates": "--candidates", "phenotypes": "--phenotype"}
_READING = ("sheet", "column", "where", "by", "encoding")


class Strict(BaseModel):
    """A misspelt key is an error, and never an option that is silently not set."""

    model_config = ConfigDict(extra="forbid")


class Upload(Strict):
    """A file, with the flags that say how to read it. It is held for one request."""

    name: Word = "file"
    content: Base64Bytes = Field(description="The file's bytes, in base64.")
    role: Role = "seeds"
    sheet: Word | None = None
    column: Word | None = Field(default=None, description="Of leads: CHROMOSOME,POSITION[,P].")
    where: Word | None = None
    top: int | None = None
    by: Word | None = None
    encoding: Word | None = None
    header: bool | None = None
    skip_bad_rows: bool = False

    def opened(self) -> tuple[Container, ReadOptions]:
        """As the API takes a file."""
        container = Container(self.name.replace("\0", "") or "file", self.sheet, self.content)
        container.largest = LARGEST_UNPACKED
        given = self.model_dump(exclude={"name", "content", "role"}, exclude_none=True)
        if self.role == "leads" and self.column:
            given["columns"] = given.pop("column")
        return container, ReadOptions(**given)

    def flags(self) -> list[str]:
        """The same on the command line."""
        words = [*[_FLAGS.get(self.role, "")] * (self.role in _FLAGS), self.name]
        for name in (name for name in _READING if getattr(self, name)):
            flag = "columns" if (self.role, name) == ("leads", "column") else name
            words += [f"--{flag}", f"{self.role}:{getattr(self, name)}"]
        words += ["--top", str(self.top)] * (self.top is not None)
        words += [f"--{'no-' * (not self.header)}header-in", self.role] * (self.header is not None)
        return words + ["--skip-bad-rows"] * self.skip_bad_rows


class Question(Strict):
    """As `brw find` takes it; or with a file of leads, as `brw loci` does."""

    query: Annotated[str, Field(max_length=40_000)] | Words = Field(
        default="", description="A disease, some genes or some phenotypes."
    )
    seeds: Words = Field(default=[], description="Genes to add to the query's seeds.")
    drop: Words = Field(default=[], description="Seeds to leave out.")
    without: Words = Field(default=[], description="Sources to leave out.")
    phenotypes: Words = Field(default=[], description="Phenotypes by name or ID.")
    candidates: Words = Field(default=[], description="Rank only these genes or regions.")
    novel: bool = False
    build: Word | int | None = Field(default=None, description="Of leads or regions: 37 or 38.")
    p: float | None = Field(default=None, description="Where to cut summary statistics.")
    files: list[Upload] = Field(default=[], max_length=4, description="At most one in each role.")
    run: Word | None = Field(
        default=None, description="A saved run's id or name, in place of all else."
    )

    def _files(self) -> dict[str, Any]:
        if len(found := {file.role: file.opened() for file in self.files}) < len(self.files):
            raise InputError("Two files have the same role. Remove one, or join them.")
        return dict(found.items())

    def _loci(self, parts: Assembly, files: dict[str, Any], seeds: Any, name: str | None) -> Any:
        if self.phenotypes or self.candidates or self.novel or files.keys() - {"leads", "seeds"}:
            raise InputError("Leads go with a disease or seeds, but no phenotypes or candidates.")
        text = self._text
        if text and not parts.catalogue.matches(text) and seeds is None:
            words = typed_genes(text)
            seeds, text = (words, "") if all(parts.resolve(w).gene for w in words) else (None, text)
        asked = Options(drop=self.drop, without=self.without, name=name)
        leads = read_leads(files["leads"], self.build, self.p)
        return partial(at_loci, leads, text or None, seeds, asked)

    @property
    def _text(self) -> str:
        return (self.query if isinstance(self.query, str) else ", ".join(self.query)).strip()

    def ranker(
        self, parts: Assembly, name: str | None = None, **haste: Any
    ) -> Callable[[Assembly], Ranking]:
        """What answers it. ``haste`` leaves out what can wait; see `Request`."""
        files, added = self._files(), typed_genes(",".join(self.seeds)) or None
        if len(self._text.replace(",", " ").split()) > MOST_SEEDS:
            raise InputError(f"That is more than the limit of {MOST_SEEDS:,} names. Use brw find.")
        given = [each for each in (files.get("seeds"), added) if each is not None]
        if len(given) + bool(self._text or "leads" in files) > 2:
            raise InputError("Seeds are added from a file or by name, but not both. Remove one.")
        if "leads" in files:
            found: Callable[[Assembly], Ranking] = self._loci(
                parts, files, next(iter(given), None), name
            )
            return found
        if "candidates" in files and self.candidates:
            raise InputError("Give candidates as a file or as a list, but not both.")
        if self.p is not None:
            raise InputError("--p is for a file of summary statistics. Drop it.")
        starts: list[Any] = [Typed(self._text)] * bool(self._text)
        query, seeds = (starts + given + [None, None])[:2]
        signs = [*map(Typed, self.phenotypes), *[files.get("phenotypes")] * ("phenotypes" in files)]
        options = self.model_dump(include={"drop", "without", "novel"}) | {"name": name}
        options["candidates"] = files.get("candidates") or self.candidates or None
        options["build"] = self.build and str(self.build)
        request = replace(Request.of("find", BEST, None, options), most_seeds=MOST_SEEDS, **haste)
        return finding.ranker(query, None, seeds, signs or None, request)

    def command(self, ranking: Ranking, bundle: str) -> str:
        """The command that gives the same ranking, where the files are."""
        if self.run:
            return shlex.join(["brw", "report", "--run", self.run, "-o", "report.html"])
        is_loci, text = "leads" in ranking.record.extras, self._text
        words = ["brw", "loci" if is_loci else "find"]
        if text and is_loci:
            words += ["--seed" if ranking.disease.startswith("Loci") else "--disease", text]
        elif text:
            words.append(text)
        words += [word for file in self.files for word in file.flags()]
        lists = {"--seed": self.seeds, "--drop": self.drop, "--without": self.without}
        words += [word for flag, own in lists.items() if own for word in (flag, ",".join(own))]
        words += [word for sign in self.phenotypes for word in ("--phenotype", sign)]
        words += ["--candidates", "FILE"] * bool(self.candidates) + ["--novel"] * self.novel
        values = {"--build": self.build, "--p": self.p, "--bundle": bundle != "human" and bundle}
        words += [word for flag, value in values.items() if value for word in (flag, str(value))]
        return shlex.join(words)
