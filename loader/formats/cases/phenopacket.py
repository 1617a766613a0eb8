"""A GA4GH Phenopacket of version 1 or 2, in JSON or YAML. Only its phenotypes' IDs are taken."""

from typing import Any

from brw.loader.formats.cases import words
from brw.loader.rows.single_pass import Reading
from brw.loader.tables.markup import limited, parse_json, parse_yaml
from brw.loader.tables.table import Table
from brw.loader.tidy import GeneList

LARGEST = 10 * 2**20  # characters
LARGEST_YAML = 2**19  # which is parsed about a hundred times more slowly
_FIELDS = {"type", "excluded", "negated", "description", "severity", "modifiers", "evidence"}
_TRUTH = {"true": True, "false": False, "null": None, "~": None, "": None}


def recognise(_: Table) -> bool:
    """Always False: this format is recognised as markup, and not by its columns."""
    return False


def _features(table: Table, packet: Any) -> list[Any]:
    """The phenotypic features of the subject. In a family, the subject is the proband."""
    if not isinstance(packet, dict) or "members" in packet:
        raise table.error(
            "This is not the Phenopacket of a single case. For several cases, use brw cohort."
        )
    packet = packet["proband"] if isinstance(packet.get("proband"), dict) else packet
    features = packet.get("phenotypicFeatures", packet.get("phenotypic_features"))
    if not isinstance(features, list) or not features:
        raise table.error(
            "It has no list of phenotypicFeatures, so it names no phenotypes. Use a Phenopacket "
            "that has this list."
        )
    return features


def _is_excluded(table: Table, feature: dict[str, Any], number: int) -> bool:
    marks = [feature.get(name) for name in ("excluded", "negated")]
    if table.markup != "JSON":  # all of YAML is read as text
        marks = [_TRUTH.get(x.lower(), x) if isinstance(x, str) else x for x in marks]
    if any(mark is not None and not isinstance(mark, bool) for mark in marks):
        raise table.error(
            f"In phenotypic feature {number}, the field excluded is not true or false. Write one "
            "of these two values."
        )
    for value in (feature[name] for name in feature.keys() - _FIELDS):
        text = value.lower() if isinstance(value, str) else ""
        if (
            isinstance(value, int)
            or text in ("true", "false", "yes", "0", "1")
            or words.has_denial(text)
        ):
            raise table.error(
                f"Phenotypic feature {number} has a field that is not in the Phenopacket schema. "
                "That field may say that the feature is absent. Remove the field, or write "
                "excluded: true."
            )
    return any(marks)


def document(table: Table, cases: int = 1) -> Any:
    """The parsed file. Its size limit grows with the number of ``cases``."""
    parse, most = (parse_json, LARGEST) if table.markup == "JSON" else (parse_yaml, LARGEST_YAML)
    remedy = (
        "Give the Phenopacket of a single case." if cases == 1 else "Give a folder of Phenopackets."
    )
    return parse(limited(table.text.pieces(), most * cases, table.label, remedy), table.label)


def terms_of(table: Table, packet: Any) -> GeneList:
    """The terms, with the weight 0 for one that is excluded (in version 1, negated)."""
    terms, weights = [], []
    for number, feature in enumerate(_features(table, packet), 1):
        kind = feature.get("type") if isinstance(feature, dict) else None
        if not isinstance(kind, dict) or not isinstance(kind.get("id"), str):
            raise table.error(
                f"Phenotypic feature {number} has no type with an id. Add the ID of its HPO term."
            )
        terms.append(kind["id"])
        weights.append(0.0 if _is_excluded(table, feature, number) else 1.0)
    return GeneList(terms, weights)


def read(reading: Reading) -> GeneList:
    """The terms of the one case that the file has."""
    return terms_of(reading.table, document(reading.table))
