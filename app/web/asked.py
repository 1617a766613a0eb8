"""What a request may ask, with its limits. No text in it is ever a path."""

import hashlib
import shlex
from typing import Annotated, Any, Literal

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field

from brw.data.assembly import Assembly
from brw.data.inputs import Typed, typed_genes
from brw.loader.errors import InputError
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions
from brw.questions.kinds import parse
from brw.questions.question import Question, Request

LARGEST_REQUEST = 16 * 2**20  # bytes, so about 12 MB of files
LARGEST_UNPACKED = 64 * 2**20
MOST_SEEDS = 2_000
LONGEST_QUERY = 40_000  # characters
Word = Annotated[str, Field(max_length=200)]
Words = Annotated[list[Word], Field(max_length=MOST_SEEDS)]
Role = Literal["seeds", "candidates", "leads", "phenotypes", "gene-scores"]
_FLAGS = {
    "seeds": "--seeds",
    "candidates": "--candidates",
    "phenotypes": "--phenotype",
    "gene-scores": "--gene-scores",
}
_OF_LOCI = ("leads", "gene-scores")  # the roles whose column is not that of the genes
_READING = (
    *("sheet", "column", "weight_column", "locus_column", "id_type", "where", "by", "encoding"),
)


class Strict(BaseModel):
    """A misspelt key is an error, and never an option that is silently not set."""

    model_config = ConfigDict(extra="forbid")


class Upload(Strict):
    """A file, with the flags that say how to read it. It is held for one request."""

    name: Word = "file"
    content: Base64Bytes = Field(description="The file's bytes, in base64.")
    role: Role = "seeds"
    sheet: Word | None = None
    column: Word | None = Field(
        default=None, description="Of leads: CHROMOSOME,POSITION[,P]. Of gene scores: the score."
    )
    weight_column: Word | None = None
    locus_column: Word | None = None
    id_type: Word | None = None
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
        if self.role in _OF_LOCI and self.column:
            given["columns"] = given.pop("column")
        return container, ReadOptions(**given)

    def flags(self) -> list[str]:
        """The same on the command line."""
        words = [_FLAGS[self.role], self.name] if self.role in _FLAGS else [self.name]
        for name in (name for name in _READING if getattr(self, name)):
            flag = (
                "columns" if self.role in _OF_LOCI and name == "column" else name.replace("_", "-")
            )
            words += [f"--{flag}", f"{self.role}:{getattr(self, name)}"]
        if self.top is not None:
            words += ["--top", str(self.top)]
        if self.header is not None:
            words += ["--header-in" if self.header else "--no-header-in", self.role]
        return [*words, "--skip-bad-rows"] if self.skip_bad_rows else words


class Asked(Strict):
    """As `brw find` takes it; or with a file of leads, as `brw loci` does."""

    query: Annotated[str, Field(max_length=LONGEST_QUERY)] | Words = Field(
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
    independent: bool = Field(default=False, description="Each lead is an independent signal.")
    files: list[Upload] = Field(default=[], max_length=4, description="At most one in each role.")
    run: Word | None = Field(
        default=None, description="A saved run's id or name, in place of all else."
    )

    def fingerprint(self) -> str:
        """The same for the same question, whatever else a request that extends it holds."""
        digest = hashlib.sha256()
        for file in self.files:
            digest.update(hashlib.sha256(file.content).digest())
        without_content = {"files": {"__all__": {"content"}}}
        fields = self.model_dump(include=set(Asked.model_fields), exclude=without_content)
        digest.update(ascii(fields).encode())
        return digest.hexdigest()

    @property
    def text(self) -> str:
        """The query as one text."""
        return (self.query if isinstance(self.query, str) else ", ".join(self.query)).strip()

    def request(self, name: str | None = None) -> Request:
        """The same, as the parser takes it."""
        files: dict[str, Any] = {file.role: file.opened() for file in self.files}
        if len(files) < len(self.files):
            raise InputError("Two files have the same role. Remove one, or join them.")
        if "candidates" in files and self.candidates:
            raise InputError("Give candidates as a file or as a list, but not both.")
        if len(self.text.replace(",", " ").split()) > MOST_SEEDS:
            raise InputError(
                f"That is more than the limit of {MOST_SEEDS:,} names. Use the command line."
            )
        phenotypes = [*map(Typed, self.phenotypes), *filter(None, [files.get("phenotypes")])]
        return Request(
            query=Typed(self.text) or None,
            seeds=[files.get("seeds"), typed_genes(",".join(self.seeds)) or None],
            phenotypes=phenotypes or None,
            leads=files.get("leads"),
            gene_scores=files.get("gene-scores"),
            candidates=files.get("candidates") or self.candidates or None,
            build=str(self.build) if self.build else None,
            name=name,
            **self.model_dump(include={"drop", "without", "novel", "p", "independent"}),
        )

    def command(self, question: Question, bundle: str) -> str:
        """The command that gives the same ranking, in the folder that has the files."""
        inputs = [word for file in self.files for word in file.flags()]
        inputs += ["--candidates", f"{','.join(self.candidates)},"] if self.candidates else []
        inputs += ["--build", str(self.build)] if self.build else []
        words = ["brw", *question.command(self.text, inputs)]
        lists = {"--seed": self.seeds, "--drop": self.drop, "--without": self.without}
        words += [word for flag, own in lists.items() if own for word in (flag, ",".join(own))]
        words += [f"--{name}" for name in ("novel", "independent") if getattr(self, name)]
        values = {"--p": self.p, "--bundle": bundle != "human" and bundle}
        words += [word for flag, value in values.items() if value for word in (flag, str(value))]
        return shlex.join(words)


def within_limits(parts: Assembly, request: Request) -> Question:
    """The question of a request, unless it has more seeds than the server ranks from."""
    question = parse(parts, request)
    if question.known and len(question.known.seeds.genes) > MOST_SEEDS:
        raise InputError(
            f"That is more than the limit of {MOST_SEEDS:,} seeds. Use the command line."
        )
    return question
