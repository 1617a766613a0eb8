"""Write the reference from the code: a page for each command and for each public name.

The pages go to ``reference/generated/``, which Git ignores. Their lists are added to the two pages
in ``reference/``.
"""

import inspect
import re
from pathlib import Path

import typer
import typer.main
from docutils import nodes

import brw
from brw.cli import application
from brw.cli.help import EXAMPLES, flags_by_heading, help_row

GENERATED = Path(__file__).resolve().parents[1] / "reference" / "generated"
MADE_BY_USERS = {"Database", "Parameters", "ReadOptions"}  # the other classes show no signature


def commands():
    return dict(sorted(typer.main.get_command(application([])).commands.items()))


def escaped(text):
    """A help text as one line of Markdown, with its flags set as code."""
    pieces = re.split(r"(`[^`]+`|(?<![\w-])--[a-z][\w-]*)", " ".join(text.split()))
    return "".join(
        f"`{piece.strip('`')}`" if number % 2 else re.sub(r"([\\*_<>|\[\]])", r"\\\1", piece)
        for number, piece in enumerate(pieces)
    )


def parameter_list(command):
    """All arguments and flags, under the headings that ``--help-all`` gives them."""
    context, (main, rest) = typer.Context(command), flags_by_heading(command)
    arguments = [("Arguments", x) for x in command.params if x.param_type_name == "argument"]
    sections = {}
    for title, parameter in arguments + main + rest:
        names, meaning = help_row(parameter, context)
        entry = f"`{names}`\n: {escaped(meaning) or 'See the description above.'}"
        sections.setdefault(title, []).append(entry)
    return sections


def command_page(name, command, level=1):
    parts = [f"{'#' * level} brw {name}"]
    parts += map(escaped, inspect.cleandoc(command.help or "").split("\n\n"))
    if examples := EXAMPLES.get(name):
        parts.append("\n".join(["```sh", *(f"brw {each}" for each in examples), "```"]))
    for title, entries in parameter_list(command).items():
        parts += [f"{'#' * (level + 1)} {title}", *entries]
    for own_name, own in getattr(command, "commands", {}).items():
        parts.append(command_page(f"{name} {own_name}", own, level + 1))
    return "\n\n".join(parts)


def command_index():
    rows = [
        f"| [brw {name}](generated/brw-{name}.md) | {escaped(command.get_short_help_str(200))} |"
        for name, command in commands().items()
    ]
    return "\n\n".join(
        [
            "\n".join(["| Command | Purpose |", "|---|---|", *rows]),
            "## Flags before the command",
            *parameter_list(typer.main.get_command(application([])))["Options"],
            hidden_contents(f"brw-{name}" for name in commands()),
        ]
    )


def public_names():
    """The names of ``brw.__all__``, by the heading under which they are listed."""
    groups = {"Functions": [], "Classes": [], "Errors": [], "Values": []}
    for name in brw.__all__:
        value = getattr(brw, name)
        if inspect.isclass(value):
            groups["Errors" if issubclass(value, Exception) else "Classes"].append(name)
        else:
            groups["Functions" if callable(value) else "Values"].append(name)
    return groups


def file_name(group, name):
    """``cohort`` and ``Cohort`` need two files also where the file system ignores case."""
    return f"{group.lower()}-{name}"


def python_page(group, name):
    if group == "Functions":
        directive = f".. autofunction:: {name}"
    elif group == "Errors":
        directive = f".. autoexception:: {name}()"
    elif group == "Classes":
        signature = "" if name in MADE_BY_USERS else "()"
        directive = f".. autoclass:: {name}{signature}\n   :members:"
    else:
        directive = f".. py:data:: {name}\n   :value: {getattr(brw, name)!r}"
    title = f"brw.{name}".replace("_", r"\_")
    return f"{title}\n{'=' * len(title)}\n\n.. currentmodule:: brw\n\n{directive}"


def python_index():
    parts = []
    for group, names in public_names().items():
        if group == "Values":
            listing = "\n".join(f"- {{py:data}}`brw.{name}`" for name in names)
        else:
            lines = [".. autosummary::", "   :nosignatures:", "", *(f"   brw.{n}" for n in names)]
            listing = "\n".join(["```{eval-rst}", *lines, "```"])
        parts += [f"## {group}", listing, hidden_contents(file_name(group, n) for n in names)]
    return "\n\n".join(parts)


def hidden_contents(pages):
    return "\n".join(["```{toctree}", ":hidden:", *(f"generated/{page}" for page in pages), "```"])


def write_pages(app):
    pages = {f"brw-{name}.md": command_page(name, each) for name, each in commands().items()}
    for group, names in public_names().items():
        pages |= {f"{file_name(group, name)}.rst": python_page(group, name) for name in names}
    GENERATED.mkdir(exist_ok=True)
    for file in GENERATED.iterdir():
        file.unlink()
    for name, text in pages.items():
        (GENERATED / name).write_text(f"{text}\n", "utf-8")


def add_lists(app, name, source):
    lists = {"reference/commands": command_index, "reference/python": python_index}
    if name in lists:
        app.env.note_reread()
        source[0] += f"\n{lists[name]()}\n"


def with_dashes(app, document):
    """Sphinx writes two hyphens after a parameter's name, and smart quotes are switched off."""
    for text in [*document.findall(nodes.Text)]:
        if text == " -- ":
            text.parent.replace(text, nodes.Text(" \N{EN DASH} "))


def setup(app):
    app.connect("doctree-read", with_dashes)
    app.connect("builder-inited", write_pages)
    app.connect("source-read", add_lists, priority=600)
    return {"parallel_read_safe": True}
