"""`brw fetch --bundle`, from a server on loopback and with a small shipped bundle."""

import functools
import http.server
import threading
from pathlib import Path

import pytest
from support import write

import brw
from brw.data import example, fetching, manifest
from brw.data.bundle import Bundle
from brw.data.refreshing import NEEDS
from brw.loader.genes.gene_table import GeneTable

NAMES = [f"NEW{i}" for i in range(12)]
HGNC = ("hgnc_id", "symbol", "prev_symbol", "entrez_id", "locus_group")
SHIPPED = {
    "genes": ("genes", [HGNC[:4], *((f"HGNC:{i}", f"OLD{i}", "", 900_000 + i) for i in range(10))]),
    "interactions": ("network", [("protein1", "protein2"), ("OLD0", "OLD9")]),
    "go": ("annotations", [("gene", "term"), ("OLD0", "GO:0000009")]),
    "go-hierarchy": ("ontology", [["format-version: 1.2"], ["[Term]"], ["id: GO:0000009"]]),
    "pathways": ("annotations", [("gene", "term"), ("OLD0", "R-HSA-9")]),
    "domains": ("annotations", [("gene", "term"), ("OLD9", "PF1")]),
}


def releases():
    """Every gene is renamed. The shipped 9 and the new 11 code for no protein."""
    groups = ["non-coding RNA" if i in (9, 11) else "protein-coding gene" for i in range(12)]
    genes = [(f"HGNC:{i}", f"NEW{i}", f"OLD{i}", 900_000 + i, groups[i]) for i in range(12)]
    protein = "9606.ENSP{:011d}".format
    ends = [
        f"{what} Interactor {end}" for what in ("Official Symbol", "Organism ID") for end in "AB"
    ]
    gaf = "DB P1 {} enables {} PMID:1 IDA - {} - - protein taxon:9606 20300101 DB - -"
    return {
        "hgnc": [HGNC, *genes],
        "string-physical": [["protein1 protein2 combined_score"]]
        + [[f"{protein(0)} {protein(i)} {score}"] for i, score in ((1, 950), (2, 400))],
        "string-aliases": [("#string_protein_id", "alias", "source")]
        + [(protein(i), 900_000 + i, "Ensembl_HGNC_entrez_id") for i in range(3)],
        "biogrid-validated": [
            ("#BioGRID Interaction ID", *ends, "Experimental System Type", "Score"),
            (1, "NEW1", "NEW0", 9606, 9606, "physical", "-"),
            (2, "NEW1", "NEW10", 9606, 9606, "physical", "-"),
        ],
        "go": [["!gaf-version: 2.2"], ["!date-generated: 2030-02-03"]]
        + [gaf.format(f"NEW{i}", f"GO:000000{i}", "PF"[i]).split() for i in range(2)],
        "go-ontology": [["format-version: 1.2"], ["data-version: releases/2030-01-02"]]
        + [[f"[Term]\nid: GO:000000{i}\nname: term {i}"] for i in range(2)],
        "reactome": [(900_001, "R-HSA-1", "https://x.test/1", "A path", "TAS", "Homo sapiens")],
    }


@pytest.fixture
def site(tmp_path, monkeypatch):
    """The folder that is served. Every built-in address leads to it."""
    for name in ("site", "shipped"):
        (tmp_path / name).mkdir()
    text = 'name = "human"\n'
    for name, (kind, rows) in SHIPPED.items():
        write(f"shipped/{name}.txt", rows)
        text += f'[[source]]\nname="{name}"\nkind="{kind}"\nfile="{name}.txt"\nreleased=2001\n'
    Path("shipped/bundle.toml").write_text(text)
    monkeypatch.setitem(manifest.SHIPPED, "human", tmp_path / "shipped/bundle.toml")
    monkeypatch.setattr(example, "gene_table", lambda _, loaded: GeneTable(None, loaded))  # quicker
    for name, rows in releases().items():
        write(f"site/{name}.txt", rows)
    monkeypatch.setattr(fetching.time, "sleep", lambda _: None)
    monkeypatch.setattr(http.server.SimpleHTTPRequestHandler, "log_message", lambda *_: None)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        for name, public in list(fetching.SOURCES.items()):
            address = f"http://127.0.0.1:{server.server_port}/{name}.txt"
            monkeypatch.setitem(fetching.SOURCES, name, public._replace(urls=(address,)))
        yield tmp_path / "site"
        server.shutdown()


def fetched():
    return {s.name.partition("/")[2]: s for s in Bundle.open(Path("new")).sources()}


def edges(source):
    table = source.table
    return [
        (table.genes[a], table.genes[b]) for a, b in zip(table.first, table.second, strict=True)
    ]


def test_current_releases_take_the_place_of_the_shipped_ones(site, cli):
    said = cli("fetch", "--bundle", "new")
    assert (said.out, "Warning" in said.err) == (f"{Path('new/bundle.toml')}\n", False)
    sources = fetched()
    assert Bundle.open(Path("new")).universe.genes == sorted(NAMES[:11])
    assert edges(sources["interactions"]) == [("NEW0", "NEW1"), ("NEW1", "NEW10")]
    assert sources["go"].table.sets == ["GO:0000000", "GO:0000001"]
    assert sources["pathways"].table.genes == ["NEW1"]
    assert sources["domains"].table.genes == ["NEW9"]
    dates = [sources[name].released for name in ("go", "go-hierarchy", "domains")]
    assert dates == ["2030-02-03", "2030-01-02", "2001"]
    assert sources["pathways"].released > "2020"
    ranking = brw.prioritize(brw.Dataset.from_bundle("new"), ["OLD0"], "rwr")
    assert ranking.table["gene"].tolist()[:2] == ["NEW1", "NEW10"]

    (site / "go.txt").unlink()
    assert "is used" in cli("fetch", "--bundle", "new").err
    assert fetched()["go"].released == "2030-02-03"


def test_what_fails_or_does_not_fit_stays_as_shipped_and_is_named(site, cli):
    (site / "biogrid-validated.txt").write_text("<html>Moved</html>")
    (site / "go-ontology.txt").rename(site / "moved.txt")
    write(site / "hgnc.txt", releases()["hgnc"][:5])
    moved = fetching.SOURCES["go-ontology"].urls[0].replace("go-ontology", "moved")
    said = cli("--quiet", "fetch", "--bundle", "new", "--url", f"go-ontology={moved}").err
    kept = {name for name, source in fetched().items() if source.released == "2001"}
    assert kept == {"genes", "interactions", "go", "domains"}
    assert all(
        f"{name} is not updated, so the file that comes" in said for name in kept - {"domains"}
    )
    assert "--url biogrid-validated=ADDRESS" in said


def test_no_manifest_is_written_over_a_users_or_without_a_download(site, cli):
    assert "would be overwritten" in cli("fetch", "--bundle", "shipped", status=1).err
    for path in site.iterdir():
        path.unlink()
    assert "Nothing could be downloaded" in cli("fetch", "--bundle", "new", status=1).err
    assert not Path("new/bundle.toml").exists()


def test_each_source_to_refresh_is_in_the_shipped_bundle():
    assert set(NEEDS) <= {entry.name for entry in manifest.read_manifest("human").entries}
