"""What can be asked of a ranking, beside its seeds and its method.

A field of `Options` is a keyword of `find` and `prioritize`, and a flag of the commands that rank.
The command line reads this file, so it imports no NumPy.
"""

import inspect
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import Field, dataclass, field, fields
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
LISTING = ("find", "score", "report", "export")  # the commands that give a ranking
RANKING = (*LISTING, "explain", "loci")
GENE_SCORES_NEED_LEADS = "--gene-scores goes with --leads, or with brw loci."


def _option(default: object, text: str, commands: tuple[str, ...] = RANKING, **flag: Any) -> Any:
    """Declare an option.

    ``flag`` may have a ``min``, a ``metavar`` and a ``suffix`` for the command line, the kind of
    ``file`` that the option names, and the types that it ``accepts`` in Python.
    """
    return field(default=default, metadata={"help": text, "commands": commands, **flag})


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of a ranking. Each field lists the commands that take it.

    `find` takes the options of ``brw find``, and `prioritize` those of ``brw score``.
    """

    novel: bool = _option(False, "Rank only the genes with no known Mendelian disease.", LISTING)
    candidates: Any = _option(
        None,
        "Rank only these genes or genomic regions. Give a file (a VCF is accepted), or a list "
        "such as FBN1,TGFBR2.",
        LISTING,
        file="candidates",
        accepts="list of str, dict of locus to genes, DataFrame or path",
    )
    build: str | None = _option(
        None,
        "The genome build of the positions that you give: 37 (GRCh37) or 38 (GRCh38).",
        metavar="37|38",
        accepts="int or str",
    )
    gene_scores: Any = _option(
        None,
        "A file of gene scores from MAGMA or PoPS. They are shown at each locus, but do not "
        "change the ranking.",
        ("loci", "report", "export", "explain"),
        file="gene-scores",
    )
    drop: list[str] | None = _option(
        None,
        "Do not use these genes as seeds, for example EIF4G1,UCHL1.",
        metavar="GENES",
        accepts="list of str",
    )
    without: list[str] | None = _option(
        None,
        "Do not use this source of evidence, for example publications.",
        metavar="SOURCE",
        accepts="list of str",
    )
    name: str | None = _option(
        None,
        "A name for the run. You can use the name in place of the run's ID.",
        ("find", "score", "loci"),
        metavar="NAME",
        accepts="str",
    )
    permutations: int = _option(
        0,
        "Test the scores against this number of random sets of seed genes. This adds the columns "
        "p, z, fdr and stability.",
        ("find", "score", "report"),
        min=0,
    )
    include_seeds: bool = _option(False, "Include the seeds in the ranking.", ("score",))
    enriched: Any = _option(
        None,
        "Use these terms as the enriched terms, in place of an enrichment test.",
        ("score",),
        file="terms",
        suffix="-file",
        accepts="list of str or path",
    )
    stability_top: int = _option(
        50,
        "The column stability says how often a gene stays among this number of top genes when "
        "some seeds are left out.",
        ("score",),
        min=1,
    )
    random_seed: int = _option(
        0,
        "The seed of the random number generator. The same number gives the same result.",
        ("score",),
        min=0,
    )


def words_of(given: str | Iterable[str] | None) -> list[str]:
    """The names in an option, which may repeat and may join them by commas."""
    texts = [given] if isinstance(given, str) else given or ()
    return [word.strip() for text in texts for word in str(text).split(",") if word.strip()]


def is_for(entry: Field[Any], command: str) -> bool:
    """Whether a command takes a field; all do, unless it names some."""
    return command in entry.metadata.get("commands", [command])


def taken_from(keywords: dict[str, Any], command: str) -> Options:
    """Move a command's options out of some keywords."""
    names = (each.name for each in fields(Options) if is_for(each, command))
    return Options(**{name: keywords.pop(name) for name in names if name in keywords})


def _described(option: Field[Any]) -> str:
    """An option's entry for the ``Parameters`` section of a docstring."""
    kind = option.metadata.get("accepts") or type(option.default).__name__
    default = "optional" if option.default is None else f"default={option.default}"
    text = textwrap.indent(textwrap.fill(option.metadata["help"], 92), "    ")
    return f"{option.name} : {kind}, {default}\n{text}\n"


def with_options_of(command: str) -> Callable[[F], F]:
    """Add a command's options to the signature and docstring of a function with ``**changes``."""
    options = [each for each in fields(Options) if is_for(each, command)]

    def show(function: F) -> F:
        signature = inspect.signature(function)
        *given, rest = signature.parameters.values()
        for each in options:
            given.append(inspect.Parameter(each.name, rest.KEYWORD_ONLY, default=each.default))
        vars(function)["__signature__"] = signature.replace(parameters=[*given, rest])
        last, entries = f"**{rest.name}\n", "".join(map(_described, options))
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace(last, entries + last)
        return function

    return show
