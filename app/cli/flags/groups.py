"""Options that several commands share, declared once as dataclasses."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import Field, fields, is_dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from brw.analysis.parameters import Parameters
from brw.cli.flags.options import option
from brw.cli.flags.seeds import SeedOptions, files_among
from brw.ranking.options import Options, is_for

_KEYWORD = inspect.Parameter.KEYWORD_ONLY


def _parameter_options() -> list[inspect.Parameter]:
    from_file = Annotated[
        Path | None,
        option(
            "Read the parameters from a TOML file, such as the one that brw tune writes.",
            "--parameters",
        ),
    ]
    options = [inspect.Parameter("parameters_file", _KEYWORD, default=None, annotation=from_file)]
    for entry in fields(Parameters):
        allowed, text = entry.metadata["allowed"], entry.metadata["help"]
        metavar = "|".join(allowed) if isinstance(allowed, tuple) else None
        text += "" if entry.default is None else f"  [default: {entry.default}]"
        kind: Any = entry.type
        annotation = Annotated[kind | None, option(text, metavar=metavar)]
        options.append(inspect.Parameter(entry.name, _KEYWORD, default=None, annotation=annotation))
    return options


def _parameters(parameters_file: Path | None, **given: Any) -> Parameters:
    from brw.ranking.settings import combine, read_parameters

    base = None if parameters_file is None else read_parameters(parameters_file)
    return combine(base, {name: value for name, value in given.items() if value is not None})


def _groups(command: Callable[..., Any]) -> dict[str, type]:
    kinds = {name: each.annotation for name, each in inspect.signature(command).parameters.items()}
    return {name: k for name, k in kinds.items() if isinstance(k, type) and is_dataclass(k)}


def _ranking_option(entry: Field[Any]) -> inspect.Parameter:
    about = entry.metadata
    flag = "--" + entry.name.replace("_", "-") + about.get("suffix", "")
    kind: Any = Path | None if "file" in about else entry.type
    annotation = Annotated[
        kind, option(about["help"], flag, min=about.get("min"), metavar=about.get("metavar"))
    ]
    return inspect.Parameter(entry.name, _KEYWORD, default=entry.default, annotation=annotation)


def _members(kind: type, command: Callable[..., Any]) -> list[inspect.Parameter]:
    if kind is Parameters:
        return _parameter_options()
    own = [each for each in fields(kind) if is_for(each, command.__name__)]
    if kind is Options:
        return list(map(_ranking_option, own))
    declared = inspect.signature(kind).parameters
    return [declared[each.name].replace(kind=_KEYWORD) for each in own]


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command an option for each field of its dataclass arguments."""
    kinds = _groups(command)
    arguments = inspect.signature(command).parameters.values()
    plain = [each.replace(kind=_KEYWORD) for each in arguments if each.name not in kinds]
    own = {each.name: each.default for each in plain}
    shared = {
        name: [m for m in _members(k, command) if m.name not in own] for name, k in kinds.items()
    }

    @functools.wraps(command)
    def run(context: typer.Context, **values: Any) -> None:
        built, files = {}, files_among(values)
        for name, kind in kinds.items():
            given = {member.name: values.pop(member.name) for member in shared[name]}
            if given.get("by") is not None and "top" in own:  # then --top chooses the seeds
                typed = getattr(context.get_parameter_source("top"), "name", "") != "DEFAULT"
                given["top"], values["top"] = values["top"] if typed else None, own["top"]
            given |= {"others": files} if kind is SeedOptions else {}
            built[name] = _parameters(**given) if kind is Parameters else kind(**given)
        command(**built, **values)

    first, *others = shared.values()
    options = [*first, *plain, *(member for group in others for member in group)]
    options.append(inspect.Parameter("context", _KEYWORD, annotation=typer.Context))
    run.__signature__ = inspect.Signature(options)  # type: ignore[attr-defined]
    run.__annotations__ = {member.name: member.annotation for member in options}
    return run
