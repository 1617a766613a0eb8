"""The query files. Values are always parameters; ``{{name}}`` marks a label, type or property."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from brw.cypher.errors import DatabaseError

_FOLDER = Path(__file__).parent
_PARAMETER = re.compile(r"^// \$(\w+) = (.*?): ", re.MULTILINE)


@cache
def _source(name: str) -> str:
    return (_FOLDER / f"{name}.cypher").read_text(encoding="utf-8")


def statements(name: str, identifiers: Mapping[str, str] | None = None) -> list[str]:
    """The statements of one file, with its identifiers filled in."""

    def fill(found: re.Match[str]) -> str:
        identifier = (identifiers or {})[found[1]]
        if not re.fullmatch(r"[A-Za-z]\w*", identifier, re.ASCII):
            raise DatabaseError(f"{identifier!r} is not a valid name for a label or a property.")
        return identifier

    return re.sub(r"\{\{(\w+)\}\}", fill, _source(name)).split(";\n")


def with_one_parameter(name: str, identifiers: Mapping[str, str] | None = None) -> str:
    """A file's one statement, taking its values from the map ``$given``.

    Neo4j plans a query anew for each type and length of a parameter, but not of a map's items.
    """
    (statement,) = statements(name, identifiers)
    return statement.replace("$", "$given.")


def _literal(value: Any) -> str:
    """A Cypher literal. ``&`` and ``#`` are escaped because they would end a Browser address."""
    return json.dumps(value).replace("&", r"\u0026").replace("#", r"\u0023")


@dataclass(frozen=True)
class LibraryQuery:
    """One of the queries that users run by name."""

    name: str
    text: str

    @property
    def description(self) -> str:
        """Its first comment."""
        return self.text.partition("\n")[0].removeprefix("// ")

    @property
    def defaults(self) -> dict[str, Any]:
        """Its parameters, as its comments declare them."""
        return {name: json.loads(value) for name, value in _PARAMETER.findall(self.text)}

    def values(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The given values over the defaults."""
        values = self.defaults
        for name, value in given.items():
            if name not in values:
                known = ", ".join(values)
                raise DatabaseError(
                    f"The query {self.name} has no parameter {name!r}. Its parameters are: {known}."
                )
            if isinstance(values[name], int) and not isinstance(value, int):
                raise DatabaseError(f"{name} must be a whole number, not {value!r}.")
            numeric = isinstance(values[name], int) or value is None
            values[name] = value if numeric else str(value)
        return values

    def pasteable(self, given: Mapping[str, Any] | None = None) -> str:
        """The query with its values written in, for Neo4j Browser."""
        values = self.values(given or {})
        body = "\n".join(line for line in self.text.splitlines() if not _PARAMETER.match(line))
        return re.sub(r"\$(\w+)", lambda found: _literal(values[found[1]]), body)


def library() -> dict[str, LibraryQuery]:
    """The library's queries by name."""
    names = sorted(path.stem for path in (_FOLDER / "library").glob("*.cypher"))
    return {name: LibraryQuery(name, _source(f"library/{name}")) for name in names}
