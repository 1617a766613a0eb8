"""The layout of ``--help`` and ``--help-all``: examples, then commands and flags in groups.

Flags are left out only while the help is printed. The commands themselves always have them all.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from brw.cli.sections import MAIN_FLAGS, MOST_FLAGS, OTHER, heading_of

_COMMANDS = {
    "Find genes": ("find", "loci", "serve", "diseases", "explain", "report", "compare", "demo"),
    "Work with patients' phenotypes": ("phenotypes", "cohort"),
    "Keep the data up to date": ("update",),
    "Use your own data": (
        "check",
        "load",
        "score",
        "enrich",
        "neighbourhood",
        "fetch",
        "expression",
    ),
    "Test the methods": ("evaluate", "tune", "robustness"),
    "Work with the Neo4j database": ("sources", "runs", "query", "browse", "export", "db"),
}
_SHOWS_ALL = "brw.help_all"  # a key of the context's meta
_VALUES = {"str": "TEXT", "path": "FILE", "int": "N", "float": "X"}

EXAMPLES = {
    "find": (
        'find "parkinson disease"',
        "find SNCA LRRK2 PRKN PINK1 -o ranking.tsv",
        "find HP:0001250 HP:0001263 --candidates exome.vcf",
        'find --seeds results.xlsx --where "padj < 0.05" --no-store',
    ),
    "loci": ("loci leads.tsv --build 38", "loci my_gwas.tsv.gz --build 37 -o genes.tsv"),
    "phenotypes": ("phenotypes letter.txt -o case.tsv",),
    "cohort": (
        "cohort phenopackets/ -o genes.tsv",
        "cohort cases.tsv --candidates variants.tsv -o genes.tsv --report cohort.html",
    ),
    "serve": ("serve", "serve --port 8374 --no-open --no-store"),
    "diseases": ("diseases parkinson",),
    "explain": ("explain ATM", "explain ATM --seed BRCA1,BRCA2,PALB2 --bundle human"),
    "report": ("report -o report.html", "report case.json --candidates exome.vcf -o case.html"),
    "compare": (
        'compare --disease "parkinson disease" --disease "alzheimer disease" --plot both.png',
        "compare --seeds seeds.txt --method brw --method rwr",
    ),
    "demo": ("demo",),
    "check": ("check genes.xlsx",),
    "load": ("load network ppi.tsv", "load annotations goa_human.gaf.gz --aspect all"),
    "score": (
        "score --seeds seeds.txt --method fusion -o ranking.tsv",
        "score --seed BRCA1,BRCA2 --method rwr --network-file ppi.tsv",
    ),
    "enrich": ("enrich --seeds seeds.txt",),
    "neighbourhood": ("neighbourhood --seed BRCA1 --depth 2",),
    "fetch": ("fetch string-physical string-aliases -o downloads", "fetch --bundle current"),
    "update": (
        "update",
        "update clingen gencc",
        "update --url clingen=clingen.csv",
        "update --undo",
    ),
    "expression": (
        "expression --tumour tumour.tsv --control control.tsv "
        "--coexpression-output edges.tsv --expressed-output genes.tsv",
    ),
    "evaluate": ("evaluate --seeds seeds.txt --plot recall.png",),
    "tune": ("tune --seeds seeds.txt --best best.toml",),
    "robustness": ("robustness --seeds seeds.txt --rewire 0.5 --shuffle 0.5",),
    "sources": ("sources", "sources remove ppi"),
    "runs": ("runs", "runs show brw", "runs prune --older-than 30"),
    "query": ("query top-candidates", 'query "MATCH (g:Gene) RETURN count(g)"'),
    "browse": ("browse",),
    "export": ("export -o module.graphml",),
    "db": ("db status", "db backup study.dump", "db stop"),
}


def _write(formatter: Any, rows: Iterable[tuple[str, Any]], order: Iterable[str]) -> None:
    """Write each ``(title, row)`` under its title, with the titles of ``order`` first."""
    sections: dict[str, list[Any]] = {title: [] for title in order}
    for title, row in rows:
        sections.setdefault(title, []).append(row)
    for title, section in sections.items():
        if section:
            with formatter.section(title):
                formatter.write_dl(section)


def _write_examples(context: Any, formatter: Any) -> None:
    is_top = context.parent is not None and context.parent.parent is None
    if is_top and (examples := EXAMPLES.get(context.info_name)):
        with formatter.section("Examples" if len(examples) > 1 else "Example"):
            formatter.write("".join(f"  brw {example}\n" for example in examples))


def help_row(parameter: Any, context: Any) -> tuple[str, str]:
    """A parameter's line in the help, with Typer's notation for types and ranges in words."""
    flags, text = parameter.get_help_record(context)
    if parameter.param_type_name == "argument":
        flags = re.sub(r"\W", "", flags.split()[0]).upper()
    kind = re.compile(r"<(?:list\[)?(str|path|int|float)[^>]*>", re.IGNORECASE)
    flags = kind.sub(lambda found: _VALUES[found[1].lower()], flags)
    text = re.sub(r"; x>=0(?=\])|  \[x>=0\]", "", text)
    text = re.sub(r"(\d+)<=x<=(\d+)", r"from \1 to \2", text).replace("x>=", "at least ")
    if parameter.secondary_opts:
        text = text.replace("[default: ", "[default: --")
    return flags, text


def _show_all(context: typer.Context, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        context.meta[_SHOWS_ALL] = True
        typer.echo(context.get_help())
        raise typer.Exit


@cache
def _help_all() -> Any:
    """The option ``--help-all``. Typer builds an option only from a function's signature."""
    app = typer.Typer(add_completion=False)
    text = "Show the help with all options."
    flag = typer.Option(
        "--help-all", help=text, callback=_show_all, is_eager=True, expose_value=False
    )

    @app.command()
    def holder(help_all: Annotated[bool, flag] = False) -> None: ...

    return typer.main.get_command(app).params[0]


def flags_by_heading(command: Any) -> tuple[list[tuple[str, Any]], list[tuple[str, Any]]]:
    """A command's main flags and its other flags, each after its heading."""
    flags = {x.opts[0]: x for x in command.params if x.param_type_name == "option"}
    if (headings := MAIN_FLAGS.get(command.name)) is None:
        return [], [("Options", each) for each in flags.values()]
    main = [(title, flags.pop(flag)) for title, own in headings.items() for flag in own.split()]
    rest = [(heading_of(flag), each) for flag, each in flags.items()]
    return main, sorted(rest, key=lambda pair: pair[0] != OTHER)


class Command(TyperCommand):
    """A command whose help has its examples, and then its flags in groups."""

    def get_params(self, ctx: Any) -> list[Any]:
        return [*super().get_params(ctx), _help_all()]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [re.sub("[{}]", "", each).upper() for each in super().collect_usage_pieces(ctx)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        _write_examples(ctx, formatter)
        arguments = [each for each in self.params if each.param_type_name == "argument"]
        _write(formatter, [("Arguments", help_row(each, ctx)) for each in arguments], ())
        main, rest = flags_by_heading(self)
        is_long = len(main) + len(rest) + 2 > MOST_FLAGS  # with the two flags for help
        is_shortened = is_long and not ctx.meta.get(_SHOWS_ALL)
        shown = main if is_shortened else main + rest
        shown.append(("Help" if main else "Options", self.get_help_option(ctx)))
        if is_long:
            shown.append(("Help", _help_all()))
        _write(formatter, [(title, help_row(each, ctx)) for title, each in shown], ())
        if is_shortened:
            formatter.write_paragraph()
            formatter.write_text(
                f"To see the {len(rest)} other options, run: {ctx.command_path} --help-all"
            )


class Group(TyperGroup):
    """``brw`` itself, with its commands by purpose, or a command that has commands."""

    def get_params(self, ctx: Any) -> list[Any]:
        return [*super().get_params(ctx), _help_all()]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        _write_examples(ctx, formatter)
        purposes = _COMMANDS if ctx.parent is None else {}
        placed = {name: title for title, names in purposes.items() for name in names}
        rows = [
            (placed.get(name, "Commands"), (f"{name:13}", command.get_short_help_str(200)))
            for name in {**placed, **self.commands}
            if (command := self.commands.get(name))
        ]
        options = (each for each in self.get_params(ctx) if each is not _help_all())
        rows += [("Options", help_row(each, ctx)) for each in options]
        _write(formatter, rows, purposes)
        formatter.write_paragraph()
        formatter.write_text(f"To learn about a command, run: {ctx.command_path} COMMAND --help")


def laid_out(app: typer.Typer) -> typer.Typer:
    """Give all of an application's commands this layout."""
    for command in app.registered_commands:
        command.cls = Command
    for group in app.registered_groups:
        group.cls = Group
        if group.typer_instance is not None:
            laid_out(group.typer_instance)
    return app
