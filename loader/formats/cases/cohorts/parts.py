"""The cases of a cohort before they are read, and those of a file of Phenopackets."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from brw.loader.errors import InputError
from brw.loader.formats.cases import phenopacket
from brw.loader.tables.table import Table

_PACKETS = 24  # a cohort's file may be as large as so many of the largest Phenopackets


@dataclass(frozen=True)
class Choices:
    """What the user says of a cohort's table. Columns are given by name or by number."""

    case_column: str | None = None
    candidate_column: str | None = None
    fill_down: bool = False


@dataclass(eq=False)
class Part:
    """One case of a cohort, not yet read. Only ``place``, and never ``label``, is for messages."""

    label: str
    phenotypes: Any  # as a single case is given, or the `InputError` that says what is wrong
    place: str = ""
    lines: list[int] = field(default_factory=list)  # in the cohort's file, of those in its own
    candidates: Any = None  # or the `InputError` that says what is wrong with them
    doubts: dict[str, str] = field(default_factory=dict)  # warnings, and the errors they stand for
    warnings: list[str] = field(default_factory=list)
    file: Path | None = None  # if it has one of its own


def as_label(name: object) -> str:
    """Labels that look the same are the same, although macOS and Excel may store them otherwise."""
    return " ".join(unicodedata.normalize("NFC", str(name)).split())


def packets(table: Table) -> Iterator[Part]:
    """The members of a Phenopacket cohort, or of a plain list of Phenopackets."""
    whole = phenopacket.document(table, _PACKETS)
    members = whole.get("members", [whole]) if isinstance(whole, dict) else whole
    if not isinstance(members, list):
        raise table.error("Its members are not a list of Phenopackets. Export the cohort again.")
    for number, packet in enumerate(members, 1):
        label = as_label(id_of(packet)) or str(number)
        try:
            yield Part(label, phenopacket.terms_of(table, packet))
        except InputError as error:
            yield Part(label, error)


def id_of(packet: Any) -> str:
    """The ID of a Phenopacket, or else of its subject. It is empty if there is none."""
    named = [packet, packet.get("subject")] if isinstance(packet, dict) else []
    return str(next((x["id"] for x in named if isinstance(x, dict) and x.get("id")), ""))
