"""An option is declared once, and reaches the API and the commands from there."""

import inspect
from dataclasses import fields

import pytest
import typer.main

import brw
from brw.cli import application
from brw.data.additions import by_kind
from brw.data.bundle import Bundle
from brw.data.inputs import typed_genes
from brw.ranking.options import Options


@pytest.mark.parametrize("option", fields(Options), ids=lambda option: option.name)
def test_an_option_is_a_keyword_and_a_flag_where_it_says_so(option):
    commands, named = typer.main.get_command(application([])).commands, option.metadata["commands"]
    for command, function in {"find": brw.find, "score": brw.prioritize}.items():
        assert (option.name in inspect.signature(function).parameters) == (command in named)
        assert (option.metadata["help"] in " ".join(function.__doc__.split())) == (command in named)
    for command in named:
        assert option.name in [each.name for each in commands[command].params]


def test_an_option_of_another_command_is_refused(manifest):
    with pytest.raises(brw.AnalysisError, match="no parameter 'include_seeds'"):
        brw.find("D:1", bundle=manifest, store=False, include_seeds=True)


def test_typed_genes():
    assert typed_genes("A, B;C") == ["A", "B", "C"]
    assert typed_genes("A=2 7", "HGNC:") == {"A": 2, "HGNC:7": 1}
    with pytest.raises(brw.InputError, match="as a number"):
        typed_genes("A=x")


def test_added_files_share_one_reading_of_the_gene_table(manifest, toy, monkeypatch):
    read, bundle = [], Bundle.open(manifest)
    monkeypatch.setattr("brw.data.bundle.approved", lambda tables: read.append(1) or [])
    assert by_kind([toy.network, toy.annotations], bundle).keys() == {"network", "annotations"}
    assert len(read) == 1
