"""Help, warnings, progress, and standard output as other systems have it."""

import logging
import os
import re
import resource
import shlex
import subprocess
from pathlib import Path

import pytest
import typer.main
from support import BRW, SEEDS, write

import brw
from brw import progress
from brw.cli import application
from brw.cli.help import EXAMPLES
from brw.cli.streams import Messages
from brw.outputs.tabular import FORMATS, write_table

COMMANDS = typer.main.get_command(application([])).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_help_has_examples_that_parse(name, cli):
    shown = cli(name, "--help").out
    for example in EXAMPLES[name]:
        assert f"  brw {example}\n" in shown
        first, *words = shlex.split(example)
        command = COMMANDS[first]
        if words and hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        assert not command.make_context(first, words).args


def every_command(commands=COMMANDS, path=()):
    for name, command in commands.items():
        yield pytest.param((*path, name), command, id=" ".join((*path, name)))
        yield from every_command(getattr(command, "commands", {}), (*path, name))


def listed_flags(text):
    """The first long name of each option that a help text lists."""
    return re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE)


@pytest.mark.parametrize("path, command", list(every_command()))
def test_help_shows_at_most_25_flags_and_help_all_shows_each_once(path, command, cli):
    options = [each for each in command.params if each.param_type_name == "option"]
    assert all(each.help and not each.hidden for each in options)
    flags = [each.opts[0] for each in options] + ["--help"]
    whole, short = cli(*path, "--help-all").out, cli(*path, "--help").out
    assert len(listed_flags(short)) <= 25
    if len(flags) < 25:
        assert sorted(listed_flags(short)) == sorted(flags)
        assert whole == short
    else:
        assert sorted(listed_flags(whole)) == sorted([*flags, "--help-all"])
        others = len(listed_flags(whole)) - len(listed_flags(short))
        assert short.endswith(f"the {others} other options, run: brw {path[0]} --help-all\n")
        assert "other options" not in whole
        assert {each.opts[0] for each in options if each.required} <= set(listed_flags(short))


def test_finds_help_has_the_common_flags_in_groups_and_no_parameter_of_a_method(cli):
    shown = cli("find", "--help").out
    flags = set(listed_flags(shown))
    assert {"--disease", "--seeds", "--candidates", "--output", "--store", "--help-all"} <= flags
    assert not flags & {"--" + name.replace("_", "-") for name in vars(brw.Parameters())}
    assert shown.index("Examples:") < shown.index("What to start from:\n  --disease")
    assert not re.search(r"x>=|<str>|\[\[", shown)


def test_brw_lists_its_commands_by_purpose(cli):
    everything = cli("--help").out
    assert all(f"\n  {name} " in everything for name in COMMANDS)
    assert everything.index("Find genes:") < everything.index("  score ")
    assert cli("--help-all").out == everything


def test_quiet_draws_no_progress(cli, monkeypatch):
    def fetch(*_, **__):
        with progress.task("Fetching") as advance:
            monkeypatch.setattr(progress.time, "monotonic", lambda: float("inf"))
            advance(1, 2)
            monkeypatch.setattr(progress.time, "monotonic", clock)

    clock = progress.time.monotonic
    monkeypatch.setattr("brw.fetch", fetch)
    assert "Fetching: 50%" in cli("fetch", "go").err
    assert cli("--quiet", "fetch", "go").err == ""


def test_warnings_of_one_kind_do_not_bury_another(capsys):
    def warned(level):
        log, handler = logging.getLogger("brw.test"), Messages()
        log.setLevel(level)
        log.addHandler(handler)
        for gene in "AABCDEFGHA":
            log.warning("Left out, %s: %s.", "unknown", gene)
        log.warning("Left out, %s: %s.", "ambiguous", "Z")
        for note in ("x.tsv: one", "x.tsv: two", "x.tsv: one"):
            log.warning("%s", note)
        log.removeHandler(handler)
        handler.close()
        return capsys.readouterr().err.replace("Warning: ", "").splitlines()

    assert warned(logging.INFO) == [
        "Left out, unknown: A.",
        "Left out, ambiguous: Z.",
        "x.tsv: one",
        "x.tsv: two",
        "Left out, unknown (continued): B; C; D; E; F; and 2 more (brw --verbose prints all).",
    ]
    assert len(warned(logging.DEBUG)) == 14


@pytest.mark.parametrize("unbuffered", ["1", ""])
def test_standard_output_that_is_cut_short_is_an_error(unbuffered):
    with Path("cut.tsv").open("wb") as output:
        result = subprocess.run(
            [*BRW, "fetch"],
            stdout=output,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        )
    (message,) = result.stderr.splitlines()
    assert result.returncode == 1
    assert "cut short" in message


def test_a_pipe_is_utf8_whatever_the_code_page():
    write("net.tsv", [("gene1", "gene2"), ("A", "TNF\u03b1"), ("A", "B")])
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    command = [*BRW, "score", "--network-file", "net.tsv", "--seed", "A", "--method", "rwr"]
    result = subprocess.run(command, capture_output=True, env=os.environ | plain, check=True)
    assert "TNF\u03b1" in result.stdout.decode()


@pytest.mark.parametrize("ending", FORMATS)
def test_a_file_name_that_is_not_utf8_is_written_as_far_as_it_can_be(ending):
    name = os.fsdecode(b"g\xe8nes")
    write_table({name: [name]}, f"{name}.{ending}")
    if ending == "xlsx":
        from openpyxl import load_workbook

        assert load_workbook(f"{name}.xlsx").active["A2"].value == "g?nes"
    else:
        assert Path(f"{name}.{ending}").read_text().count("g?nes") == 2


def test_seeds_in_a_file_whose_name_is_not_utf8(toy, cli):
    seeds = write(os.fsdecode(b"g\xe8nes.txt"), [[gene] for gene in SEEDS])
    flags = "--seeds", seeds, "--method", "rwr", *toy.flags
    cli("evaluate", *flags, "--repeats", 2, "-o", "recall.tsv", "--plot", "recall.svg")
    cli("report", *flags, "--repeats", 0, "--top", 1, "-o", "report.html")
    assert all("nes" in Path(name).read_text() for name in ("recall.tsv", "report.html"))
