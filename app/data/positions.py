"""Reading the lead variants of a GWAS, and the regions of a linkage study or a deletion."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from brw.data.assembly import Assembly
from brw.data.coordinates import on_build
from brw.data.inputs import is_file, read_input, split_options
from brw.loader.errors import InputError, listing
from brw.loader.genes.names import plain_characters
from brw.loader.genes.places import REGION, build_name
from brw.loader.genes.recognition import Recogniser
from brw.loader.read import is_path
from brw.loader.tables.containers import Container
from brw.loader.tidy import GeneList, Places, Source
from brw.progress import log

_TYPED_REGION = re.compile(rf"{REGION.pattern}(?![\d:])")
_ASSEMBLY = re.compile(r"^genome_assembly: *[\"']?([\w.]+)", re.MULTILINE)
_FROM_ZERO = re.compile(r"^coordinate_system: *[\"']?0-based", re.MULTILINE)


def _metadata(given: Any) -> str:
    """The text of the metadata file beside a GWAS-SSF table, which states the build."""
    with suppress(OSError, ValueError):
        if is_path(given):
            with Path(f"{given}-meta.yaml").open(encoding="utf-8", errors="replace") as file:
                return file.read(2**20)
    return ""


def read_leads(
    given: Any, build: str | int | None, p: float | None, independent: bool = False
) -> Source:
    """From a file, a DataFrame, or texts such as ``chr1:12345``."""
    given, options = split_options(given, build=build, p=p, independent=independent or None)
    if not is_file(given) and not hasattr(given, "itertuples"):
        given = [[row] if isinstance(row, str) else row for row in given]
    metadata = _metadata(given)
    if stated := _ASSEMBLY.search(metadata):
        if options.build not in (None, own := build_name(stated[1])):
            message = (
                f"This file states the genome build {own}, but the build {options.build} was "
                "requested. Remove --build."
            )
            raise InputError(message, f"{given}-meta.yaml")
        options = replace(options, build=own)
    source = read_input("leads", given, options, genes=Recogniser())
    if _FROM_ZERO.search(metadata):
        places = [start + 1 for start in source.table.starts]
        source = replace(source, table=replace(source.table, starts=places, ends=places))
    return source


def typed_regions(given: Any) -> Any:
    """Turn regions that are typed as text into a file. Return any other input unchanged."""
    typed, options = split_options(given)
    items = typed if isinstance(typed, list | tuple) else [str(typed)] if is_path(typed) else []
    text = plain_characters(";".join(map(str, items)))
    found = [each[0] for each in _TYPED_REGION.finditer(text)]
    if not found or _TYPED_REGION.sub("", text).strip(" ,;\t\n"):
        return given
    lines = "".join(f"{re.sub('[, ]', '', region)}\n" for region in found)
    return Container("the regions", data=lines.encode()), options


def genes_in(parts: Assembly, regions: Places, label: str) -> GeneList:
    """The genes that overlap the regions. If there are several regions, each is a locus."""
    build, chromosomes = on_build(parts.builds, regions, label)
    spans = zip(build.numbers(chromosomes).tolist(), regions.starts, regions.ends, strict=True)
    found = [build.genome.within(*span).tolist() for span in spans]
    if not any(found):
        raise InputError(
            f"No protein-coding gene overlaps {listing(regions.names)} on {build.name}. For the "
            "genes near a variant, use brw loci.",
            label,
        )
    if empty := [name for name, own in zip(regions.names, found, strict=True) if not own]:
        log.warning("These regions overlap no protein-coding gene: %s.", listing(empty, 20))
    pairs = [(name, gene) for name, own in zip(regions.names, found, strict=True) for gene in own]
    groups = [name for name, _ in pairs] if len(regions) > 1 else None
    return GeneList([parts.genes[gene] for _, gene in pairs], groups=groups)
