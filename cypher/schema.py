"""Constraints, indexes and names, which are made before the transaction that needs them.

Neo4j makes each in a transaction of its own. They are counted here, so that they are not mistaken
for someone's edits; see `brw.cypher.turns`.
"""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from neo4j import Query, exceptions

from brw.cypher.client import SCHEMA_VERSION, Client
from brw.cypher.errors import DatabaseError
from brw.cypher.queries import statements
from brw.cypher.vocabulary import KEYS, LABELS, TYPES

IMPORTED_AT = 2  # the number of the last transaction in a store that the importer has just made
BASICS = "basics 3"  # stands for the vocabulary and schema/create; rename it when they change


def _clear_the_way(client: Client, statement: str, error: exceptions.Neo4jError) -> None:
    """Wait for another command's constraints, and drop any index that a killed server left."""
    time.sleep(0.2)
    if "IndexWithNameAlreadyExists" in str(error.code):
        while client.query(statements("schema/being_made")[0], {})[1]:
            time.sleep(0.2)
        for name in re.findall(r"CREATE CONSTRAINT (brw_\w+)", statement):
            with suppress(DatabaseError):  # the index of a finished constraint cannot be dropped
                client.query(statements("schema/drop_index", {"name": name})[0], {}, write=True)


def _run_each(client: Client, badge: dict[str, Any], query: str, method: str = "") -> int:
    """Run schema changes, and count their transactions. Two commands' changes can collide."""
    made = 0
    with client.session(write=True) as session:
        for statement in statements(query, {"method": method}):
            for retries_left in reversed(range(20)):
                try:
                    counters = session.run(Query(statement, badge)).consume().counters
                    made += counters.indexes_added + 2 * counters.constraints_added
                    break
                except exceptions.Neo4jError as error:
                    if not retries_left or not (
                        error.is_retryable() or "Schema" in str(error.code)
                    ):
                        raise
                    _clear_the_way(client, statement, error)
    return made


def _make_names(client: Client, wanted: dict[str, list[str]]) -> int:
    """Make the labels, types and property names that are missing, and count them."""
    with suppress(DatabaseError):  # only administrators may list them
        ((known,),) = client.query(statements("schema/names")[0], {})[1]
        missing = {what: sorted({*names} - {*known[what]}) for what, names in wanted.items()}
        if count := sum(map(len, missing.values())):
            client.query(statements("schema/create_names")[0], missing, write=True)
        return count
    return 0


def declare(client: Client, badge: dict[str, Any], method: str, keys: Sequence[str]) -> None:
    """Make what is missing of the schema, of a method's indexes and of some property names."""
    state, before = client.state()
    keys = [*keys, f"{method}_rank", f"{method}_score"] if method else keys
    if not (missing := {BASICS, *keys} - {*state.get("declared", ())}):
        return
    basics = BASICS in missing
    names = {
        "labels": LABELS * basics,
        "relationshipTypes": TYPES * basics,
        "propertyKeys": [*KEYS * basics, *keys],
    }
    made = 0 if before is None else _make_names(client, names)
    if basics and (count := _run_each(client, badge, "schema/create")):
        made += count + 2  # a store's first constraint brings two names of Neo4j's own
    if f"{method}_rank" in missing:
        made += _run_each(client, badge, "schema/index_scores", method)
    after = client.state()[1]
    values: dict[str, Any] = {"version": SCHEMA_VERSION, "names": sorted(missing), "after": after}
    values["before"] = before if before is not None and after == before + made else None
    with client.session(write=True) as session:
        session.run(Query(statements("schema/declare")[0], badge), values).consume()
