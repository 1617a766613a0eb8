"""Downloading the public sources."""

import datetime
import json
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from brw.data.inputs import read_input
from brw.data.producers import associations, hpo, summaries, transfer, validity
from brw.data.producers.download import Release
from brw.data.producers.transfer import TransferError
from brw.data.updates import share
from brw.home import whole_file
from brw.loader.errors import InputError
from brw.loader.tables.containers import Container
from brw.loader.tables.options import ReadOptions

ATTEMPTS = 3
MANIFEST = "brw-sources.json"


class Public(NamedTuple):
    """A source's kind, format and licence, and its addresses in the order to try them."""

    kind: str
    format: str
    licence: str
    urls: tuple[str, ...]
    file: str = ""  # its name, if the address does not end in one
    daily_limit: int = 0  # of downloads, if its producer sets one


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
_CLINGEN = "https://search.clinicalgenome.org/kb/gene-validity/download"
_GENCC = "https://thegencc.org/download/action/submissions-export-tsv?format=new"
_CATALOG = (
    "https://ftp.ebi.ac.uk/pub/databases/gwas/releases/latest/"
    "gwas-catalog-associations_ontology-annotated-full.zip"
)
_SUMMARIES = "https://ftp.ncbi.nlm.nih.gov/gene/DATA/gene_summary.gz"
_BY, _FREE, _HPO = "CC BY 4.0", "no restriction", "HPO's own"
FOR_UPDATE = "update"  # in place of the kind of a file that only `brw update` reads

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
    "kegg": Public("annotations", "kegg", "academic use only", (_KEGG,), "kegg-hsa.tsv"),
    "go-ontology": Public(
        "ontology", "obo", _BY, (f"{_OBO}/go/go-basic.obo", f"{_GO}/ontology/go-basic.obo")
    ),
    "hpo": Public("diseases", "hpo", _HPO, (f"{_OBO}/hp/hpoa/genes_to_disease.txt",)),
    "diseases": Public("diseases", "jensen", _BY, (_JENSEN,)),
    "hgnc": Public("genes", "hgnc", _FREE, (_HGNC,)),
    "gene-info": Public(
        "genes", "gene-info", _FREE, (f"{_NCBI}/GENE_INFO/Mammalia/Homo_sapiens.gene_info.gz",)
    ),
    "gene-history": Public("genes", "gene-history", _FREE, (f"{_NCBI}/gene_history.gz",)),
    "string-aliases": Public("genes", "string-aliases", _BY, (_STRING.format("aliases"),)),
    "hpo-ontology": Public("ontology", "obo", _HPO, (f"{_OBO}/hp.obo",)),
    "hpo-annotations": Public(FOR_UPDATE, "", _HPO, (f"{_OBO}/hp/hpoa/phenotype.hpoa",)),
    "clingen": Public(FOR_UPDATE, "", "CC0", (_CLINGEN,), "clingen.csv"),
    "gencc": Public(FOR_UPDATE, "", "CC0", (_GENCC,), "gencc.tsv", daily_limit=20),
    "gwas-catalog": Public(FOR_UPDATE, "", "EMBL-EBI's terms", (_CATALOG,)),
    "gene-summaries": Public(FOR_UPDATE, "", _FREE, (_SUMMARIES,)),
}
_READERS: dict[str, Callable[[Path], tuple[Release, object]]] = {
    "hpo-annotations": hpo.read_annotations,
    "clingen": validity.read_clingen,
    "gencc": validity.read_gencc,
    "gwas-catalog": associations.read_associations,
    "gene-summaries": summaries.read_summaries,
}


def _release(name: str, file: Path) -> Release:
    """Read a whole download, which verifies an archive's checksum and detects an error page."""
    if reader := _READERS.get(name):
        return reader(file)[0]
    public, member = SOURCES[name], "intact.txt" if name == "intact" else None
    source = read_input(public.kind, file, ReadOptions(format=public.format, sheet=member))
    return Release(source.version, len(source.table))


def _fetch_one(name: str, url: str, target: Path, sha256: str | None) -> dict[str, str]:
    """The record of a new download; or of the earlier one, if that is still the current file."""
    public, earlier = SOURCES[name], recorded(target.parent, name) or {}
    if public.daily_limit and url in public.urls:
        transfer.count_request(name, public.daily_limit)
    with whole_file(target) as draft:
        if transfer.is_local(url):
            entry: dict[str, str] | None = transfer.copy(url, draft)
        else:
            may_reuse = earlier.get("address") == url and not sha256
            entry = transfer.download(url, draft, name, earlier if may_reuse else {})
        if entry is None:
            share(target, draft)
            return earlier
        checksum = Container(draft).checksum()
        if sha256 and checksum != sha256.lower():
            raise TransferError(
                "its SHA-256 checksum differs from the one that you gave",
                lasting=transfer.is_local(url),
            )
        if checksum == earlier.get("sha256"):
            is_dated = earlier.get("address") == url and not transfer.is_local(url)
            return earlier | (entry if is_dated else {})
        try:
            version, count = _release(name, draft)
        except InputError as error:
            cause = f"line {error.line}: {error.cause}" if error.line else error.cause
            raise TransferError(cause.removesuffix("."), lasting=True) from None
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    details = {"version": version, "records": str(count), "sha256": checksum, "fetched_at": now}
    return {"file": target.name, "licence": public.licence, "address": url, **entry, **details}


def _records(folder: Path) -> dict[str, dict[str, str]]:
    manifest = folder / MANIFEST
    try:
        return dict(json.loads(manifest.read_bytes())) if manifest.exists() else {}
    except (ValueError, TypeError):
        raise InputError(
            "This record of downloads is damaged. Move it out of the folder, and fetch again.",
            str(manifest),
        ) from None


def record(folder: Path, name: str, entry: dict[str, str] | None) -> None:
    """Note a download in the folder, or forget it."""
    from filelock import FileLock

    with FileLock(folder / f".{MANIFEST}.lock"), whole_file(folder / MANIFEST) as draft:
        records = {key: own for key, own in (_records(folder) | {name: entry}).items() if own}
        draft.write_text(json.dumps(records, indent=2) + "\n")


def recorded(folder: Path, name: str) -> dict[str, str] | None:
    """What was noted of a download, if its file is still there unchanged."""
    entry = _records(folder).get(name)
    if entry is None or not (file := folder / entry["file"]).is_file():
        return None
    return entry if Container(file).checksum() == entry["sha256"] else None


def fetch(
    name: str, folder: str | Path = ".", *, urls: Sequence[str] = (), sha256: str | None = None
) -> Path:
    """Download a public source, and record its version in ``brw-sources.json``.

    An earlier copy is replaced only if the new file can be read completely.

    Parameters
    ----------
    name : str
        The source, such as ``"string"``, ``"go"`` or ``"reactome"``. The error for an unknown name
        lists all of them.
    folder : str or Path, default "."
        The folder to download into. It is created if it does not exist.
    urls : list of str, optional
        Addresses or local files to try, in order, in place of the built-in addresses.
    sha256 : str, optional
        The SHA-256 checksum that the file must have.

    Returns
    -------
    Path
        The downloaded file.

    Raises
    ------
    InputError
        If the name is unknown, or if no address gives a valid file.

    Examples
    --------
    >>> import brw
    >>> brw.fetch("reactome", "downloads").name  # doctest: +SKIP
    'NCBI2Reactome.txt'
    """
    if name not in SOURCES:
        raise InputError(f"No public source is named {name!r}. Choose from: {', '.join(SOURCES)}.")
    public, folder = SOURCES[name], Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / (public.file or public.urls[0].rpartition("/")[2])
    failures = {}
    for url in urls or public.urls:
        for attempt in range(ATTEMPTS):
            time.sleep(attempt**2 / 2)
            try:
                record(folder, name, _fetch_one(name, url, target, sha256))
            except TransferError as failure:
                failures[url] = f"{url}: {failure}"
                if failure.lasting:
                    break
            else:
                return target
    tried = "; ".join(failures.values())
    remedy = "To use another address or a local file, give --url ADDRESS."
    raise InputError(f"{name} could not be downloaded ({tried}). {remedy}")
