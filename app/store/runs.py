"""Runs in Neo4j: storing, activating, reading back and deleting them."""

from __future__ import annotations

import base64
import json
import secrets
import zlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from brw.analysis.parameters import Parameters
from brw.analysis.rankers import METHODS
from brw.data import access
from brw.data.assembly import Shaping
from brw.data.bundle import Bundle
from brw.data.tables import Columns, as_properties, property_names
from brw.loader.errors import InputError, listing
from brw.loader.genes.resolve import Fate
from brw.loader.graph import kept
from brw.loader.graph.bulk_writes import create_nodes, delete_unused
from brw.loader.graph.ingest import properties
from brw.loader.graph.projection import fingerprint
from brw.loader.graph.stored import Stored, key_of
from brw.progress import log
from brw.questions.kinds import RESULTS
from brw.ranking.columns import RankedGenes
from brw.ranking.record import ENRICHED_COLUMNS, Record
from brw.ranking.result import Ranking

if TYPE_CHECKING:
    from brw.cypher.client import Client
    from brw.cypher.turns import Transaction

CANDIDATES = 50  # how many leading genes carry the :Candidate label
_SIGNIFICANCE = ("p", "z", "fdr", "stability")
# Read back from the relationships. All else is read from the run's :RunData, exactly as it was.
_RANKED = ("rank", "gene", "score", *_SIGNIFICANCE, "reason")
_SEEDS = ("gene", "weight", "score")
_OF_THE_GENE = ("gene", "symbol", "name")


def prefix(method: str) -> str:
    """What a method's node properties start with."""
    return method.replace("-", "_")


def keys(record: Record) -> list[str]:
    """The names of the properties that a run's relationships and loci get.

    Neo4j makes a name that is not declared in a transaction of its own. The next command would take
    that for someone's edit, and read all sources again.
    """
    tables = record.columns, record.seeds, record.enriched
    names = {name for table in tables for name in property_names(table, ("gene", "term"))}
    return sorted(names.union(record.graph_keys()))


def _pack(record: Record) -> str:
    def rest(columns: Columns, known: Collection[str]) -> dict[str, list[Any] | None]:
        return {name: None if name in known else values for name, values in columns.items()}

    content = {
        "ranked": rest(record.columns, _RANKED),
        "seeds": record.seeds,
        "enriched": record.enriched,
        "candidate_fates": record.candidate_fates,
        "extras": record.details(),
    }
    return base64.b64encode(zlib.compress(json.dumps(content).encode(), 1)).decode()


def _free_name(transaction: Transaction, name: str) -> None:
    runs = transaction.run("runs/list")
    if name in METHODS or any(run["id"] == name for run in runs):
        raise InputError(
            f"{name!r} is the name of a method, or the ID of another run. Give the run another "
            "name."
        )
    for run in runs:
        if run["name"] == name:
            transaction.run("runs/take_name", run=run["id"])
            log.info(
                "The name %s now belongs to this run. The earlier run with that name is kept "
                "under its ID %s.",
                name,
                run["id"],
            )


def _link(transaction: Transaction, id_: str, type_: str, table: Columns) -> None:
    rows = dict(zip(table["gene"], as_properties(table, _OF_THE_GENE), strict=True))
    if transaction.run("runs/link", {"type": type_}, run=id_, rows=rows)[0]["count"] < len(rows):
        # The run was made from files, or its sources went while it was computed.
        rows = {gene: rows[gene] for gene in create_nodes(transaction, "Gene", {*rows}, {})}
        transaction.run("runs/link", {"type": type_}, run=id_, rows=rows)


def _put_on_genes(
    transaction: Transaction, id_: str | None, method: str, scores: Mapping[str, Any]
) -> None:
    transaction.run("runs/deactivate", method=method)
    transaction.run("runs/activate", {"method": prefix(method)}, run=id_, scores=scores)
    transaction.run("runs/mark", candidates=CANDIDATES)


def _keep_versions(stored: Stored, id_: str, record: Record, bundles: Sequence[Bundle]) -> None:
    """Keep what the loaded sources will not give back: edits, and files replaced since."""
    for used in record.sources:
        if (now := stored.current(used)) and used.get("edited"):
            kept.keep_as_edited(stored, now)
        for bundle in (each for each in bundles if not now and each.name == used.get("bundle")):
            for source in (each for each in bundle.sources() if each.provenance == used):
                about = properties(source, fingerprint(source), access.CONTEXT)
                kept.keep(stored, about, [id_], source.table)


def save(client: Client, ranking: Ranking, bundles: Sequence[Bundle] = ()) -> str:
    """Store a run as its method's active one. ``bundles`` are the files that it is from."""
    packed = _pack(ranking.record)  # which may compute reasons and trust, so no lock is held yet
    with access.write(client, method=prefix(ranking.method), keys=keys(ranking.record)) as stored:
        id_ = _store(stored, ranking, packed)
        _keep_versions(stored, id_, ranking.record, bundles)
    ranking.id = id_
    return id_


def _store(stored: Stored, ranking: Ranking, packed: str) -> str:
    transaction, record, id_ = stored.transaction, ranking.record, secrets.token_hex(4)
    if ranking.name:
        _free_name(transaction, ranking.name)
    about = {
        "id": id_,
        "name": ranking.name or None,
        "kind": record.kind,
        "method": ranking.method,
        "disease": ranking.disease,
        "network": record.sources[0]["name"],
        "version": record.version,
        "include_seeds": record.options["include_seeds"],
        "notes": record.notes,
        "parameters": json.dumps(asdict(ranking.parameters)),
        "shaping": json.dumps(asdict(record.shaping)),
        **{name: json.dumps(getattr(record, name)) for name in ("options", "sources", "fates")},
    }
    transaction.run("runs/create", properties=about, packed=packed)
    used = [
        {
            "loaded": key_of(source) if stored.current(source) else None,
            "edited": source.get("edited"),
            "properties": source | {"brw_key": key_of(source)},
        }
        for source in record.sources
    ]
    transaction.run("runs/use", run=id_, rows=used)
    known = record.known_genes()
    given = [gene in known for gene in record.seeds["gene"]]
    _link(transaction, id_, "SEED", record.seeds | {"given": given})
    _link(transaction, id_, "RANKED", record.columns)
    for query, rows in record.graph_rows().items():
        transaction.run(query, run=id_, rows=rows)
    if terms := record.enriched["term"]:
        transaction.run(
            "runs/enrich", run=id_, terms=terms, rows=as_properties(record.enriched, ["term"])
        )
    columns, seeds = record.columns, record.seeds
    scores = dict(
        zip(columns["gene"], zip(columns["score"], columns["rank"], strict=True), strict=True)
    )
    if not record.options["include_seeds"]:
        scores |= {gene: (x, None) for gene, x in zip(seeds["gene"], seeds["score"], strict=True)}
    _put_on_genes(transaction, id_, ranking.method, scores)
    return id_


def find(transaction: Transaction, wanted: str | None) -> dict[str, Any]:
    """The run with this id or name; or the active run of this method; or the latest active run."""
    runs = transaction.run("runs/list")
    for run in runs:
        if (wanted and wanted in (run["id"], run["name"])) or (
            run["active"] and wanted in (None, run["method"])
        ):
            return run
    if wanted is None:
        raise InputError(
            "There is no active run. Make one with brw find or brw score. To list the stored "
            "runs, use brw runs."
        )
    there = listing([run["name"] or run["id"] for run in runs]) or "none"
    raise InputError(f"There is no run {wanted!r}. Stored runs: {there}.")


def activate(transaction: Transaction, id_: str, method: str) -> None:
    """Put a run's scores on the genes, in place of those of its method's active run."""
    scores = {gene: both for gene, *both in transaction.stream("runs/scores", run=id_)}
    _put_on_genes(transaction, id_, method, scores)


def delete(stored: Stored, run: dict[str, Any], sweep: bool = True) -> None:
    """Delete a run, its scores on the genes if it is active, and what only it kept."""
    if run["active"]:
        _put_on_genes(stored.transaction, None, run["method"], {})
    stored.transaction.run("runs/delete", run=run["id"])
    kept.drop(stored)
    if sweep:
        delete_unused(stored.transaction)


def _columns(rows: list[dict[str, Any]], names: tuple[str, ...]) -> Columns:
    return {n: [row.get(n, "" if n == "reason" else float("nan")) for row in rows] for n in names}


def read(transaction: Transaction, id_: str, kind: str) -> Ranking:
    """A stored run, without its data. Its ``kind`` is the one that the list of runs gives."""
    (found,) = transaction.run("runs/pull", run=id_)
    run = found["run"]
    options = json.loads(run["options"])
    extra = _SIGNIFICANCE if options["permutations"] else ()
    columns = _columns(found["ranked"], ("rank", "gene", "score", "symbol", *extra, "reason"))
    details: dict[str, Any] = {
        "seeds": _columns(found["seeds"], _SEEDS),
        "enriched": _columns(found["enriched"], ENRICHED_COLUMNS),
    }
    for packed in found["packed"]:  # the first release's runs have none
        content = json.loads(zlib.decompress(base64.b64decode(packed)))
        linked, places = _columns(found["ranked"], _RANKED), columns["rank"]
        columns = {
            name: linked[name] if values is None else [values[rank - 1] for rank in places]
            for name, values in content["ranked"].items()
        }
        details = content["extras"] | {name: content[name] for name in details}
        details["candidate_fates"] = [Fate(*fate) for fate in content["candidate_fates"]]
    record = RESULTS[kind](
        method=run["method"],
        parameters=Parameters(**json.loads(run["parameters"])),
        ranked=RankedGenes(columns),
        novel=RankedGenes(details.pop("novel", {})),
        fates=[Fate(*fate) for fate in json.loads(run["fates"])],
        sources=json.loads(run["sources"]),
        shaping=Shaping(**json.loads(run["shaping"])),
        options=options,
        notes=run["notes"],
        version=run["version"],
        **details,
    )
    return Ranking(record.method, run["disease"], record.parameters, record, id_, run.get("name"))


def sources_now(stored: Stored, id_: str) -> list[tuple[dict[str, Any], dict[str, Any] | None]]:
    """Each source that a run used, with the listed source that still is that version, if any."""
    (found,) = stored.transaction.run("runs/used", run=id_)
    then, pairs = dict(found["fingerprints"]), []
    for source in json.loads(found["sources"]):
        now, used = stored.current(source), then.get(key_of(source))
        same = now is not None and (not used or stored.fingerprint(now) == used)
        pairs.append((source, now if same else None))
    return pairs
