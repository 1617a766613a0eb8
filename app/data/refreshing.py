"""The human bundle with the current release of each source that can be downloaded."""

import csv
import gzip
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any

from brw.data import fetching
from brw.data.bundle import Bundle
from brw.data.inputs import read_input
from brw.data.manifest import read_manifest
from brw.data.universe import Universe, approved, identifiers_only
from brw.home import whole_file
from brw.loader.errors import InputError
from brw.loader.tables.options import ReadOptions
from brw.loader.tidy import Source
from brw.progress import log

_HEADING = "# Written anew by each `brw fetch --bundle`. To change it, extend it in another file.\n"
_STRING_SCORE = 900  # as in the shipped network
_LEAST_KEPT = 0.9  # of the shipped genes; a table with fewer is cut short
# The downloads behind each of the bundle's sources. GO's annotations need its terms' names.
NEEDS = {
    "genes": ("hgnc",),
    "interactions": ("string-physical", "string-aliases", "biogrid-validated"),
    "go": ("go", "go-ontology"),
    "go-hierarchy": ("go-ontology",),
    "pathways": ("reactome",),
}
_CREDITS = {
    "interactions": {"credit": "STRING Consortium, BioGRID", "licence": "CC BY 4.0; BioGRID MIT"},
    "go": {"credit": "Gene Ontology Consortium"},
}


def _rows(path: Path) -> list[list[str]]:
    data = path.read_bytes()
    text = (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode("utf-8-sig")
    return [row for row in csv.reader(io.StringIO(text), delimiter="\t") if row]


def _write(path: Path, rows: Iterable[Sequence[str]]) -> Path:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    with whole_file(path) as draft:
        draft.write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))
    return path


def _date(record: Mapping[str, str]) -> str:
    """The date that the file gives, or else its server, or else the day of the download."""
    if stated := re.search(r"\d{4}-\d\d-\d\d", record["version"]):
        return stated[0]
    try:
        return parsedate_to_datetime(record["modified"]).date().isoformat()
    except ValueError:
        return record["fetched_at"][:10]


class _Parts:
    """Makes each source's file from the downloads, once it is shown to fit the bundle's genes."""

    def __init__(self, folder: Path, records: Mapping[str, Mapping[str, str]]) -> None:
        self._folder = folder
        self._files = {name: folder / record["file"] for name, record in records.items()}
        self.shipped = {entry.name: entry for entry in read_manifest("human").entries}
        self._table = Bundle.open("human").sources(["genes"])[0].table

    def _read(self, name: str, **options: Any) -> Source:
        public = fetching.SOURCES[name]
        reading = ReadOptions(format=public.format, **options)
        return read_input(public.kind, self._files[name], reading)

    def _universe(self, *more: Source) -> Universe:
        extras = [identifiers_only(source.table, [self._table]) for source in more]
        return Universe(approved([self._table]), [self._table, *extras], None)

    def _genes(self) -> Path:
        """The protein-coding genes, and the shipped bundle's others, which cause diseases."""
        (old_names, *old), (names, *rows) = map(
            _rows, (self.shipped["genes"].file, self._files["hgnc"])
        )
        if not {"hgnc_id", "locus_group"} <= set(names):
            raise InputError("HGNC's table has no column locus_group or hgnc_id.")
        shipped = {row[old_names.index("hgnc_id")] for row in old}
        id_, group = names.index("hgnc_id"), names.index("locus_group")
        if len(shipped & {row[id_] for row in rows}) < _LEAST_KEPT * len(shipped):
            raise InputError("HGNC's table lacks many of the shipped genes, so it is incomplete.")
        kept = [
            row for row in rows if row[id_] in shipped or "protein-coding gene" in row[group:][:1]
        ]
        path = _write(self._folder / "genes.tsv.gz", [names, *kept])
        self._table = read_input("genes", path, ReadOptions(format="hgnc")).table
        return path

    def _interactions(self) -> Path:
        """One network, since the paper's methods walk a bundle's first alone."""
        universe = self._universe(self._read("string-aliases"))
        pairs = set()
        for source in (
            self._read("string-physical", min_score=_STRING_SCORE),
            self._read("biogrid-validated"),
        ):
            edges = universe.rewrite(source).table
            ends = zip(edges.first.tolist(), edges.second.tolist(), strict=True)
            pairs |= {(edges.genes[a], edges.genes[b]) for a, b in ends}
        rows = [("protein1", "protein2"), *sorted(pairs)]
        return _write(self._folder / "interactions.tsv.gz", rows)

    def keys(self, name: str) -> dict[str, str]:
        """The manifest's keys that say which file a source is, and how to read it."""
        if make := {"genes": self._genes, "interactions": self._interactions}.get(name):
            return {"file": make().name}
        download = NEEDS[name][0]
        keys = {"file": self._files[download].name, "format": fetching.SOURCES[download].format}
        if self.shipped[name].kind == "annotations":
            self._universe().rewrite(self._read(download))
        return keys | ({"aspect": "all"} if name == "go" else {})


def _download(folder: Path, urls: Mapping[str, Sequence[str]]) -> dict[str, dict[str, str]]:
    """The record of each download that is in the folder, whether from now or from before."""
    names = list(dict.fromkeys(name for needs in NEEDS.values() for name in needs))
    if unknown := set(urls) - set(names):
        raise InputError(f"The bundle does not use {min(unknown)!r}. It uses: {', '.join(names)}.")
    records, fresh = {}, False
    for name in names:
        problem = None
        try:
            fetching.fetch(name, folder, urls=urls.get(name, ()))
        except InputError as error:
            problem = str(error).replace("--url ADDRESS", f"--url {name}=ADDRESS")
        fresh = fresh or problem is None
        if record := fetching.recorded(folder, name):
            records[name] = record
        if problem:
            earlier = f" Its download of {record['fetched_at'][:10]} is used." if record else ""
            log.warning("%s", problem + earlier)
    if not fresh:
        raise InputError("Nothing could be fetched, so nothing changed. Check the connection.")
    return records


def fetch_bundle(folder: str | Path, *, urls: Mapping[str, Sequence[str]] | None = None) -> Path:
    """Download current releases into ``folder``, and return a manifest that extends ``human``.

    The shipped file stays for a source that has no public address or cannot be fetched. ``urls``
    gives other addresses, by the names that `fetch` takes.
    """
    folder = Path(folder)
    manifest = folder / "bundle.toml"
    if manifest.exists() and not manifest.read_text("utf-8", "replace").startswith(_HEADING):
        raise InputError("This manifest would be overwritten. Name another folder.", str(manifest))
    records = _download(folder, urls or {})
    parts, text = _Parts(folder, records), f'{_HEADING}name = "human-current"\nextends = "human"\n'
    for name, entry in parts.shipped.items():
        if name not in NEEDS:
            log.info("%s: shipped (%s).", name, entry.released)
            continue
        try:
            if missing := [each for each in NEEDS[name] if each not in records]:
                raise InputError(f"It needs {', '.join(missing)}.")
            keys = parts.keys(name)
        except (InputError, UnicodeError, csv.Error) as error:
            log.warning("%s stays the shipped file (%s). %s", name, entry.released, error)
            continue
        dated = NEEDS[name] if name == "interactions" else NEEDS[name][:1]
        dates = sorted(_date(records[each]) for each in dated)
        released = dates[0] if dates[0] == dates[-1] else f"{dates[0]} to {dates[-1]}"
        about = {key: getattr(entry, key) for key in ("credit", "licence", "label")}
        about |= _CREDITS.get(name, {}) | {"released": released}
        values = {"name": name, "kind": entry.kind} | keys | about
        lines = [f"{key} = {json.dumps(value)}\n" for key, value in values.items() if value]
        text += "\n[[source]]\n" + "".join(lines)
        log.info("%s: fetched (%s).", name, released)
    with whole_file(manifest) as draft:
        draft.write_text(text, "utf-8")
    return manifest
