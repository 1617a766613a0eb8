"""Checks that the options which choose the data can be used together."""

from typing import Any

from brw.loader.errors import InputError

FILTERS = ("species", "min_score", "physical", "aspect", "evidence", "exclude_evidence")


def refuse_conflicts(values: dict[str, Any], reads_files: bool) -> None:
    """Refuse options that conflict. ``values`` has the fields of `DataOptions`, by name."""
    flags = {name: "--" + name.replace("_", "-") for name in values if values[name] is not None}
    loaded = [flag for name, flag in flags.items() if f"{name}_file" in values]
    for_files = [flag for name, flag in flags.items() if name.endswith("_file") or name in FILTERS]
    apart = loaded + [flags[name] for name in ("genes_file", "species") if name in flags]
    if values["bundle"] and apart:
        raise InputError(
            f"{apart[0]} does not go with --bundle, because a bundle has its own list of data. To "
            "add a file to the bundle, use --add FILE, or write a manifest that extends the "
            "bundle."
        )
    if values["add"] and not (values["bundle"] and reads_files):
        raise InputError(
            "--add goes with --bundle human, or with --bundle and the path of a manifest. Add "
            "one of them to the command."
        )
    if values["network_file"] and loaded:
        raise InputError(
            f"{loaded[0]} names a source that is loaded in Neo4j. Together with --network-file, "
            f"use {loaded[0]}-file."
        )
    if for_files and not reads_files:
        raise InputError(
            f"{for_files[0]} goes with --network-file or --bundle, which read the data from "
            "files. For data in Neo4j, give the file and its options to brw load."
        )
