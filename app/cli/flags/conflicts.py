"""Which of the options that choose the data do not go together."""

from typing import Any

from brw.loader.errors import InputError

FILTERS = ("species", "min_score", "physical", "aspect", "evidence", "exclude_evidence")


def refuse_conflicts(values: dict[str, Any], reads_files: bool) -> None:
    """``values`` are those of `DataOptions`, by name."""
    flags = {name: "--" + name.replace("_", "-") for name in values if values[name] is not None}
    loaded = [flag for name, flag in flags.items() if f"{name}_file" in values]
    for_files = [flag for name, flag in flags.items() if name.endswith("_file") or name in FILTERS]
    apart = loaded + [flags[name] for name in ("genes_file", "species") if name in flags]
    if values["bundle"] and apart:
        raise InputError(
            f"{apart[0]} does not go with --bundle, whose manifest settles that. Use --add FILE, "
            "or write a manifest that extends it."
        )
    if values["add"] and not (values["bundle"] and reads_files):
        raise InputError("--add goes with --bundle human, or with --bundle and a manifest.")
    if values["network_file"] and loaded:
        raise InputError(f"{loaded[0]} is for Neo4j. With --network-file, use {loaded[0]}-file.")
    if for_files and not reads_files:
        raise InputError(
            f"{for_files[0]} goes with --network-file or --bundle. For Neo4j, give it to brw load."
        )
