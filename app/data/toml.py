"""Reading TOML files."""

import tomllib
from pathlib import Path
from typing import Any

from brw.loader.errors import InputError
from brw.loader.tables.containers import Container
from brw.loader.tables.text import Text


def read_toml(path: str | Path, example: str = "restart = 0.5") -> dict[str, Any]:
    """A TOML file, in any encoding that the other readers take. ``example`` is a valid line."""
    try:
        return tomllib.loads("".join(block for _, block in Text(Container(path)).blocks()))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{error}. Write lines such as: {example}", str(path)) from None
