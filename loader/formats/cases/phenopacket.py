"""A GA4GH Phenopacket in JSON, of version 1 or 2. Nothing but its phenotypes' IDs is taken."""

from typing import Any

from brw.loader.rows.single_pass import Reading
from brw.loader.tables.markup import limited, parse_json
from brw.loader.tables.table import Table
from brw.loader.tidy import GeneList

LARGEST = 10 * 2**20  # characters


def recognise(_: Table) -> bool:
    """It is no table."""
    return False


def _features(table: Table, packet: Any) -> list[Any]:
    """Those of the subject, which in a family is the proband."""
    if not isinstance(packet, dict) or "members" in packet:
        raise table.error("This is not one case's Phenopacket. Give each case by itself.")
    packet = packet["proband"] if isinstance(packet.get("proband"), dict) else packet
    features = packet.get("phenotypicFeatures", packet.get("phenotypic_features"))
    if not isinstance(features, list) or not features:
        raise table.error("It has no list of phenotypicFeatures. Give a Phenopacket that has one.")
    return features


def read(reading: Reading) -> GeneList:
    """The terms, with the weight 0 for one that is excluded (in version 1, negated)."""
    table, terms, weights = reading.table, [], []
    pieces = limited(table.text.pieces(), LARGEST, table.label, "Give one case's Phenopacket.")
    for number, feature in enumerate(_features(table, parse_json(pieces, table.label)), 1):
        kind = feature.get("type") if isinstance(feature, dict) else None
        if not isinstance(kind, dict) or not isinstance(kind.get("id"), str):
            raise table.error(f"Phenotypic feature {number} has no type with an id. Add it.")
        marks = [feature.get(name) for name in ("excluded", "negated")]
        if any(mark is not None and not isinstance(mark, bool) for mark in marks):
            raise table.error(f"In phenotypic feature {number}, write excluded as true or false.")
        terms.append(kind["id"])
        weights.append(0.0 if any(marks) else 1.0)
    return GeneList(terms, weights)
