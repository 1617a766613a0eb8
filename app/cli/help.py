"""The layout of ``--help``: commands and flags in groups, and examples."""

import re
from collections.abc import Iterable
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from brw.cli.flags.conflicts import FILTERS
from brw.cli.flags.groups import titles

_COMMANDS = {
    "Find genes": ("find", "loci", "serve", "diseases", "explain", "report", "compare", "demo"),
    "Work with cases": ("phenotypes", "cohort"),
    "Keep the knowledge current": ("update",),
    "Use your own data": ("check", "load", "score", "enrich", "neighbourhood", "fetch"),
    "Test the methods": ("evaluate", "tune", "robustness"),
    "Work with the graph": ("sources", "runs", "query", "browse", "export", "db"),
}
_COMMON_FLAGS = {
    *("seeds", "seed", "disease", "run", "name", "method", "candidates"),
    *("output", "top", "plot", "add", "build", "no_store", "store", "phenotype"),
}
_COMMON, _OTHER = "Common options", "More options"
_FILES, _ROWS = "Files to read in place of Neo4j", "Which rows of a file to keep"
_FEW_FLAGS = 9  # so few need no groups
_VALUES = {"str": "TEXT", "path": "FILE", "int": "N", "float": "X"}

EXAMPLES = {
    "find": (
        'find "parkinson disease"',
        "find SNCA LRRK2 PRKN PINK1 -o ranking.tsv",
        "find HP:0001250 HP:0001263 --candidates exome.vcf",
    ),
    "loci": ("loci leads.tsv --build 38", "loci my_gwas.tsv.gz --build 37 -o genes.tsv"),
    "phenotypes": ("phenotypes letter.txt -o case.tsv",),
    "cohort": (
        "cohort phenopackets/ -o genes.tsv",
        "cohort cases.tsv --candidates variants.tsv -o genes.tsv --report cohort.html",
    ),
    "serve": ("serve", "serve --port 8374 --no-open --no-store"),
    "diseases": ("diseases parkinson",),
    "explain": ("explain ATM",),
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


def _plain(flags: str) -> str:
    """``--seeds FILE`` for ``--seeds <list[Path]>``."""
    kind = re.compile(r"<(?:list\[)?(str|path|int|float)[^>]*>", re.IGNORECASE)
    return kind.sub(lambda found: _VALUES[found[1].lower()], flags)


class Command(TyperCommand):
    """A command whose help has its examples, then its flags with the common ones first."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        _write_examples(ctx, formatter)
        shared, rows = titles(self.callback) if self.callback else {}, []
        parameters = self.get_params(ctx)
        for each in parameters:
            if (record := each.get_help_record(ctx)) is None:
                continue
            name = each.name or ""
            if each.param_type_name == "argument":
                title = "Arguments"
            elif len(parameters) <= _FEW_FLAGS:
                title = "Options"
            elif name in _COMMON_FLAGS:
                title = _COMMON
            elif name in shared and name.endswith("_file") and name != "parameters_file":
                title = _FILES
            elif name in FILTERS:
                title = _ROWS
            else:
                title = shared.get(name, _OTHER)
            rows.append((title, (_plain(record[0]), record[1])))
        _write(formatter, rows, ("Arguments", _COMMON, _OTHER))


class Group(TyperGroup):
    """``brw`` itself, with its commands by purpose, or a command that has commands."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        if ctx.parent is not None:
            _write_examples(ctx, formatter)
            super().format_options(ctx, formatter)
            return
        placed = {name: title for title, names in _COMMANDS.items() for name in names}
        rows = [
            (placed.get(name, "Other commands"), (f"{name:13}", command.get_short_help_str(200)))
            for name in {**placed, **self.commands}
            if (command := self.commands.get(name))
        ]
        records = (each.get_help_record(ctx) for each in self.get_params(ctx))
        _write(formatter, [*rows, *(("Options", row) for row in records if row)], _COMMANDS)


def laid_out(app: typer.Typer) -> typer.Typer:
    """Give all of an application's commands this layout."""
    for command in app.registered_commands:
        command.cls = Command
    for group in app.registered_groups:
        group.cls = Group
        if group.typer_instance is not None:
            laid_out(group.typer_instance)
    return app
