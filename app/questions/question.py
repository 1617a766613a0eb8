"""What a user asks for, before it is read (`Request`) and after (`Question`)."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, ClassVar, Self

from brw.analysis.errors import AnalysisError
from brw.analysis.parameters import Parameters
from brw.analysis.rankers import BEST, method_named
from brw.data.assembly import Assembly
from brw.data.inputs import readable_twice
from brw.data.positions import read_leads
from brw.data.seeds.placing import Known
from brw.loader.errors import InputError
from brw.loader.tidy import Source
from brw.ranking.notes import flags
from brw.ranking.options import GENE_SCORES_NEED_LEADS, Options, taken_from
from brw.ranking.record import Record
from brw.ranking.result import Ranking
from brw.ranking.settings import combine

_KNOWN_GENES = ("query", "disease", "seeds")  # the fields of a request that become `known`


@dataclass(frozen=True, kw_only=True)
class Request(Options):
    """The inputs and options as they were given in Python, on the command line or in the page."""

    query: Any = None  # a disease, some genes, some phenotypes or a file
    disease: str | None = None
    seeds: list[Any] = field(default_factory=list)  # each item is a list of genes or a file
    phenotypes: Any = None
    leads: Any = None
    p: float | None = None
    independent: bool = False
    method: str = BEST
    parameters: Parameters = field(default_factory=Parameters)

    @classmethod
    def of(
        cls, command: str, parameters: Parameters | None, keywords: dict[str, Any], **given: Any
    ) -> Self:
        """The ``keywords`` that are not among the command's options change the parameters."""
        options = vars(taken_from(keywords, command))
        return cls(parameters=combine(parameters, keywords), **(options | given))

    def __post_init__(self) -> None:
        given = [self.query, self.phenotypes, *(each for each in self.seeds if each is not None)]
        # An input is read a second time if the graph was edited, so it cannot stay an iterator.
        query, phenotypes, *seeds = (list(x) if isinstance(x, Iterator) else x for x in given)
        if seeds and query is None and self.disease is None and phenotypes is None:
            query = seeds.pop(0)
        vars(self).update(query=readable_twice(query), phenotypes=phenotypes, seeds=seeds)
        if self.gene_scores is not None:
            vars(self).update(gene_scores=readable_twice(self.gene_scores))
        if self.permutations < 0 or self.stability_top < 1 or self.random_seed < 0:
            raise AnalysisError(
                "Use 0 or more permutations, a top of 1 or more for stability, and a random seed "
                "of 0 or more."
            )
        method = method_named(self.method)
        if self.enriched is not None and (self.permutations or not method.enriches):
            raise AnalysisError(
                "A given enriched set works only with the methods brw, bnr and brw-multiomics. It "
                "does not work with permutations, because they compute the enrichment again. "
                "Leave out one of the two."
            )
        if self.build is not None and self.candidates is None and self.leads is None:
            raise InputError(
                "A genome build is needed only for GWAS hits, or for candidates that are regions. "
                "Remove --build."
            )
        if self.gene_scores is not None and self.leads is None:
            raise InputError(GENE_SCORES_NEED_LEADS)
        if self.name is not None and not self.name.strip():
            raise InputError("A run's name cannot be empty. Give a name, or leave out --name.")

    @cached_property
    def lead_variants(self) -> Source:
        """The table of leads. It is read only once, because it can be large or come from a pipe."""
        return read_leads(self.leads, self.build, self.p, self.independent)


def _is_given(value: Any, default: Any) -> bool:
    is_empty = value is None or (isinstance(value, str | list | tuple) and not value)
    return not is_empty and (default is None or value != default)


@dataclass(frozen=True, kw_only=True, eq=False)
class Question(ABC):
    """A request that was read. A kind has a field for each input and option that it uses."""

    subject: ClassVar[str]  # what messages call this kind's input
    result: ClassVar[type[Record]]

    parts: Assembly
    known: Known | None = None  # the known genes that the user gave
    parameters: Parameters
    without: list[str] | None
    name: str | None

    @classmethod
    def options(cls, request: Request) -> dict[str, Any]:
        """The values of the request that this kind uses. If any other is given, it is refused."""
        own, usual = {each.name for each in fields(cls)}, Request()
        values = {each.name: getattr(request, each.name) for each in fields(request)}
        others = [name for name in values if name not in own and name not in _KNOWN_GENES]
        if unused := [name for name in others if _is_given(values[name], getattr(usual, name))]:
            spelled = flags(unused).replace("--phenotypes", "--phenotype")
            raise InputError(f"{cls.subject} take no {spelled}. Leave that out, and ask again.")
        return {name: value for name, value in values.items() if name in own}

    @classmethod
    @abstractmethod
    def read(cls, parts: Assembly, request: Request) -> Self | None:
        """The question, or None if the request is of another kind."""

    @abstractmethod
    def reading(self) -> str:
        """A sentence that tells the user how the input was understood."""

    @abstractmethod
    def answer(self) -> Ranking:
        """Rank the genes."""

    def command(self, query: str, inputs: list[str]) -> list[str]:
        """The command that asks the same, from the typed ``query`` and the flags of ``inputs``."""
        return ["find", *filter(None, [query]), *inputs]
