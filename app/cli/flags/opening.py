"""Opening the dataset that a command's options name."""

from contextlib import nullcontext
from dataclasses import replace
from typing import Any

import brw
from brw.analysis.rankers import method_named
from brw.cli.flags.options import Names
from brw.cli.flags.seeds import SeedOptions
from brw.cli.flags.sources import DataOptions
from brw.progress import log


def _has_store() -> bool:
    from brw.server.connection import uses_own_server
    from brw.server.local import LocalServer

    return not uses_own_server() or not LocalServer().is_new


def nothing_is_loaded(database: "brw.Database | None") -> bool:
    """Whether the graph has no source at all."""
    with brw.Database() if database is None else nullcontext(database) as connection:
        return connection.sources().empty


def _shaping(data: DataOptions) -> dict[str, Any]:
    return {n: getattr(data, n) for n in ("components", "weighted", "propagate", "merge_genes")}


def _needed(data: DataOptions, seeds: SeedOptions, methods: Names, terms: bool) -> dict[str, Any]:
    """The loaded sources that the seeds and the methods need. No others are read from Neo4j."""
    chosen = [method_named(name) for name in methods or ()]
    terms = terms or not chosen or any(method.reads_terms for method in chosen)
    omics: Names = None if any(method.reads_expression for method in chosen) else []
    return {
        "bundle": data.bundle,
        "features": None if not chosen or any(m.reads_features for m in chosen) else [],
        "network": data.network,
        "annotations": data.annotations or (None if terms else []),
        "ontology": None if terms or data.propagate else [],
        "diseases": None if seeds.disease or not seeds.given else [],
        "coexpression": data.coexpression or omics,
        "expressed": data.expressed or omics,
    }


def _from_files(data: DataOptions, seeds: SeedOptions) -> "brw.Dataset":
    from brw.data.additions import assemble, by_kind, with_additions
    from brw.data.assembly import Shaping
    from brw.data.bundle import Bundle

    common = brw.ReadOptions(species=data.species)
    edges = replace(common, min_score=data.min_score, physical=data.physical)
    links = replace(
        common,
        aspects=tuple(data.aspect or common.aspects),
        evidence=tuple(data.evidence or ()),
        exclude_evidence=tuple(data.exclude_evidence or ()),
    )
    files = {n.removesuffix("_file"): x for n, x in vars(data).items() if n.endswith("_file")}
    files["network"] = [(path, edges) for path in data.network_file or ()]
    files["annotations"] = [(path, links) for path in data.annotations_file or ()]
    if data.bundle is None:
        given = seeds.files(files, common)
        return brw.Dataset.from_files(**given, species=data.species, **_shaping(data))
    bundle = Bundle.open(data.bundle)
    add = by_kind({kind.replace("_", "-"): each for kind, each in files.items() if each}, bundle)
    for kind, more in seeds.added(data.add, bundle).items():
        add.setdefault(kind, []).extend(more)
    bundles = with_additions(bundle, seeds.files(add))
    return brw.Dataset(assemble(bundles, Shaping(**_shaping(data))))


def open_data(
    data: DataOptions,
    seeds: SeedOptions,
    methods: Names,
    database: "brw.Database | None" = None,
    terms: bool = False,
) -> "brw.Dataset":
    """Open the dataset. If no data is named and nothing is loaded, this is the human bundle."""
    if data.reads_files:
        return _from_files(data, seeds)
    seeds.files({})  # refuses a flag that has no file
    unnamed = data == DataOptions(propagate=data.propagate)
    try:
        if database is not None or not unnamed or _has_store():
            needed = _needed(data, seeds, methods, terms)
            return brw.Dataset.from_neo4j(database, **needed, **_shaping(data))
    except brw.InputError:
        if not unnamed or not nothing_is_loaded(database):
            raise
    log.info("No network is loaded in Neo4j, so brw uses its own human data (the human bundle).")
    return brw.Dataset.from_bundle("human", propagate=data.propagate)
