"""Parameters from keywords and TOML files."""

import json
from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from brw.analysis.errors import AnalysisError
from brw.analysis.parameters import Parameters
from brw.data.toml import read_toml
from brw.loader.errors import InputError


def combine(parameters: Parameters | None, changes: Mapping[str, Any]) -> Parameters:
    """The parameters, or the defaults, with some changed."""
    names = [entry.name for entry in fields(Parameters)]
    changes = {name.replace("-", "_"): value for name, value in changes.items()}
    for name in changes.keys() - set(names):
        choices = ", ".join(get_close_matches(name, names) or names)
        raise AnalysisError(f"There is no parameter {name!r}. Did you mean: {choices}?")
    return replace(parameters or Parameters(), **changes)


def read_parameters(path: str | Path) -> Parameters:
    """Read the parameters of a method from a TOML file.

    Parameters
    ----------
    path : str or path
        A file with lines such as ``restart = 0.5``. `Tuning.save` writes such a file.

    Returns
    -------
    Parameters
        The parameters. Those that are not in the file have their default values.

    Raises
    ------
    InputError
        If the file cannot be read, or has an unknown parameter or a value that is not allowed.

    Examples
    --------
    >>> import brw
    >>> from pathlib import Path
    >>> _ = Path("best.toml").write_text("restart = 0.5")
    >>> brw.read_parameters("best.toml").restart
    0.5
    """
    try:
        return combine(None, read_toml(path))
    except AnalysisError as error:
        raise InputError(str(error), str(path)) from None


def as_toml(parameters: Parameters) -> str:
    """The text that `read_parameters` reads back."""
    values = asdict(parameters).items()
    return "".join(f"{name} = {json.dumps(value)}\n" for name, value in values if value is not None)
