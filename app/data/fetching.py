"""Downloading the public sources."""

import datetime
import json
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from brw.data.inputs import read_input
from brw.home import whole_file
from brw.loader.errors import InputError
from brw.loader.tables.containers import LARGEST_SIZE, Container
from brw.loader.tables.options import ReadOptions
from brw.progress import log, task

ATTEMPTS = 3
MANIFEST = "brw-sources.json"


class Public(NamedTuple):
    """A source's kind, format and licence, and its addresses in the order to try them."""

    kind: str
    format: str
    licence: str
    urls: tuple[str, ...]


_GO = "https://current.geneontology.org"
_NCBI = "https://ftp.ncbi.nih.gov/gene/DATA"
_STRING = "https://stringdb-downloads.org/download/protein.{0}.v12.5/9606.protein.{0}.v12.5.txt.gz"
_BIOGRID = (
    "https://downloads.thebiogrid.org/Download/BioGRID/Latest-Release/BIOGRID-{}-LATEST.tab3.zip"
)
_HGNC = "https://storage.googleapis.com/public-download-files/hgnc/tsv/tsv/hgnc_complete_set.txt"
_MAINZ = "https://cbdm-01.zdv.uni-mainz.de"
_HIPPIE = (
    f"{_MAINZ}/hippienew/downloads/HIPPIE-current.txt.gz",
    f"{_MAINZ}/~mschaefer/hippie/hippie_current.txt",
)
_OBO = "https://purl.obolibrary.org/obo"
_GAFS = f"{_GO}/annotations/gaf/HUMAN-uniprot.gaf.gz", f"{_GO}/annotations/goa_human.gaf.gz"
_INTACT = "https://ftp.ebi.ac.uk/pub/databases/intact/current/psimitab/intact.zip"
_REACTOME = "https://reactome.org/download/current/NCBI2Reactome.txt"
_KEGG = "https://rest.kegg.jp/link/pathway/hsa"
_JENSEN = "https://download.jensenlab.org/human_disease_knowledge_filtered.tsv"
_BY, _FREE = "CC BY 4.0", "no restriction"

SOURCES = {
    "string": Public("network", "string", _BY, (_STRING.format("links"),)),
    "string-physical": Public("network", "string", _BY, (_STRING.format("physical.links"),)),
    "biogrid": Public("network", "biogrid", "MIT", (_BIOGRID.format("ORGANISM"),)),
    "biogrid-validated": Public("network", "biogrid", "MIT", (_BIOGRID.format("MV-Physical"),)),
    "hippie": Public("network", "hippie", "check with its authors", _HIPPIE),
    "intact": Public("network", "mitab", _BY, (_INTACT,)),
    "go": Public("annotations", "gaf", _BY, _GAFS),
    "gene2go": Public("annotations", "gene2go", _BY, (f"{_NCBI}/gene2go.gz",)),
    "reactome": Public("annotations", "reactome", "CC0", (_REACTOME,)),
    "kegg": Public("annotations", "kegg", "academic use only", (_KEGG,)),
    "go-ontology": Public(
        "ontology", "obo", _BY, (f"{_OBO}/go/go-basic.obo", f"{_GO}/ontology/go-basic.obo")
    ),
    "hpo": Public("diseases", "hpo", "HPO's own", (f"{_OBO}/hp/hpoa/genes_to_disease.txt",)),
    "diseases": Public("diseases", "jensen", _BY, (_JENSEN,)),
    "hgnc": Public("genes", "hgnc", _FREE, (_HGNC,)),
    "gene-info": Public(
        "genes", "gene-info", _FREE, (f"{_NCBI}/GENE_INFO/Mammalia/Homo_sapiens.gene_info.gz",)
    ),
    "gene-history": Public("genes", "gene-history", _FREE, (f"{_NCBI}/gene_history.gz",)),
    "string-aliases": Public("genes", "string-aliases", _BY, (_STRING.format("aliases"),)),
}


class _Failure(Exception):
    """One attempt failed; ``lasting`` if the same address would fail again."""

    def __init__(self, why: str, lasting: bool) -> None:
        super().__init__(why)
        self.lasting = lasting


def _download(url: str, path: Path, title: str) -> dict[str, str]:
    import requests

    try:
        headers = {"Accept-Encoding": "identity"}
        with requests.get(url, stream=True, timeout=30, headers=headers) as reply:
            if (status := reply.status_code) != 200:
                raise _Failure(f"HTTP {status}", lasting=status < 500 and status not in (408, 429))
            expected = reply.headers.get("Content-Length", "")
            with path.open("wb") as file, task(f"Fetching {title}") as advance:
                for chunk in reply.iter_content(2**20):  # raises if fewer bytes come than promised
                    file.write(chunk)
                    if file.tell() > LARGEST_SIZE:
                        raise _Failure("larger than the size limit", lasting=True)
                    advance(file.tell(), int(expected) if expected.isdecimal() else 2 * file.tell())
            return {"url": reply.url, "modified": reply.headers.get("Last-Modified", "")}
    except requests.RequestException as error:
        raise _Failure(type(error).__name__, lasting=isinstance(error, ValueError)) from None


def _fetch_one(name: str, url: str, target: Path, sha256: str | None) -> dict[str, str]:
    public = SOURCES[name]
    with whole_file(target) as draft:
        entry = _download(url, draft, name)
        if sha256 and Container(draft).checksum() != sha256.lower():
            raise _Failure("its SHA-256 is not the one given", lasting=False)
        try:  # reading all of it checks the archive's own checksum, and that it is no error page
            member = "intact.txt" if name == "intact" else None
            source = read_input(public.kind, draft, ReadOptions(format=public.format, sheet=member))
        except InputError as error:
            raise _Failure(str(error).replace(str(draft), target.name), lasting=False) from None
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    details = {"version": source.version, "sha256": source.checksum, "fetched_at": now}
    return {"file": target.name, "licence": public.licence, **entry, **details}


def _records(folder: Path) -> dict[str, dict[str, str]]:
    manifest = folder / MANIFEST
    try:
        return dict(json.loads(manifest.read_bytes())) if manifest.exists() else {}
    except (ValueError, TypeError):
        raise InputError("It is damaged. Move it away and fetch again.", str(manifest)) from None


def _record(folder: Path, name: str, entry: dict[str, str]) -> None:
    from filelock import FileLock

    with FileLock(folder / f".{MANIFEST}.lock"), whole_file(folder / MANIFEST) as draft:
        draft.write_text(json.dumps(_records(folder) | {name: entry}, indent=2) + "\n")


def recorded(folder: Path, name: str) -> dict[str, str] | None:
    """What was noted of a download, if its file is still there unchanged."""
    entry = _records(folder).get(name)
    if entry is None or not (file := folder / entry["file"]).is_file():
        return None
    return entry if Container(file).checksum() == entry["sha256"] else None


def fetch(
    name: str, folder: str | Path = ".", *, urls: Sequence[str] = (), sha256: str | None = None
) -> Path:
    """Download a public source into ``folder``, and note its version in ``brw-sources.json``.

    ``urls`` take the place of the built-in addresses. An earlier copy is replaced only by a file
    that reads whole, and that has the ``sha256`` if one is given.
    """
    if name not in SOURCES:
        raise InputError(f"No public source is named {name!r}. Choose from: {', '.join(SOURCES)}.")
    public, folder = SOURCES[name], Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / ("kegg-hsa.tsv" if name == "kegg" else public.urls[0].rpartition("/")[2])
    failures = {}
    for url in urls or public.urls:
        for attempt in range(ATTEMPTS):
            time.sleep(attempt**2 / 2)
            try:
                _record(folder, name, _fetch_one(name, url, target, sha256))
            except _Failure as failure:
                failures[url] = f"{url}: {failure}"
                log.info("%s", failures[url])
                if failure.lasting:
                    break
            else:
                return target
    tried = "; ".join(failures.values())
    raise InputError(f"{name} cannot be fetched ({tried}). If it has moved, give --url ADDRESS.")
