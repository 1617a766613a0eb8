"""Real excerpts of each source, counted again by plain splitting and by obonet."""

import csv
import gzip

import obonet
import pytest

from brw.data.inputs import read_input


def rows(path, delimiter="\t"):
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    lines = data.decode("utf-8-sig").splitlines()
    return [line.split(delimiter) for line in lines if line.strip() and line[0] not in "#!"]


def edges(path, a, b, delimiter="\t", skip=0, keep=lambda _: True):
    return len(
        {frozenset((r[a], r[b])) for r in rows(path, delimiter)[skip:] if keep(r) and r[a] != r[b]}
    )


def links(path, a, b, skip=0, keep=lambda _: True):
    return len({(r[a], r[b]) for r in rows(path)[skip:] if keep(r)})


def targets(path):
    with path.open(encoding="utf-8-sig") as file:
        table = list(csv.reader(file))[1:]
    human = [r for r in table if r[2] == r[5] == "hsa" and not r[1].startswith(("mmu", "rno"))]
    return len({(r[1], float(r[4])) for r in human if not r[7].startswith("Non")})


def gmt(path):
    return len({(r[0], r[1], gene) for r in rows(path) for gene in r[2:] if gene})


COUNTS = {
    "formats/biogrid_tab3/*": (
        "network",
        lambda p: edges(p, 1, 2, keep=lambda r: r[12] == "physical" and r[15] == r[16] == "9606"),
    ),
    "formats/hippie/*": ("network", lambda p: edges(p, 1, 3)),
    "formats/mitab/*": ("network", lambda p: edges(p, 0, 1)),
    "formats/sif/*": ("network", lambda p: edges(p, 0, 2, " ")),
    "formats/string/*links*": ("network", lambda p: edges(p, 0, 1, " ", skip=1)),
    "formats/gaf/*": (
        "annotations",
        lambda p: links(p, 2, 4, keep=lambda r: r[8] == "P" and "NOT" not in r[3] and r[6] != "ND"),
    ),
    "annotations/gene2go*": (
        "annotations",
        lambda p: links(p, 1, 2, keep=lambda r: r[7] == "Process" and r[3] != "ND"),
    ),
    "formats/reactome/*": ("annotations", lambda p: links(p, 0, 1, keep=lambda r: "R-HSA" in r[1])),
    "annotations/kegg*": ("annotations", lambda p: links(p, 0, 1)),
    "formats/mirtarbase/*": ("annotations", targets),
    "formats/gmt/*": ("annotations", gmt),
    "annotations/*.gmt.gz": ("annotations", gmt),
    "formats/disgenet/*": ("diseases", lambda p: links(p, 0, 3, skip=1)),
    "formats/hpo/*": ("diseases", lambda p: links(p, 0, 3, skip=1)),
    "formats/jensen_diseases/*": ("diseases", lambda p: links(p, 1, 2)),
    "formats/gene_info/*": ("genes", lambda p: len(rows(p))),
    "formats/gene_history/*": ("genes", lambda p: len({r[1] for r in rows(p)} - {"-"})),
    "formats/hgnc/*": ("genes", lambda p: sum(r[5] == "Approved" for r in rows(p))),
    "formats/string/*aliases*": ("genes", lambda p: len({r[0] for r in rows(p)})),
    "formats/string/*info*": ("genes", lambda p: len(rows(p))),
    "formats/obo/*": ("ontology", None),
    "annotations/*.obo.gz": ("ontology", None),
}


def test_every_file_is_counted(shared):
    counted = {path for pattern in COUNTS for path in shared.glob(pattern)}
    assert counted == {*shared.glob("formats/*/*"), *shared.glob("annotations/*")}


@pytest.mark.parametrize("pattern", COUNTS)
def test_counts(shared, pattern):
    kind, count = COUNTS[pattern]
    for path in shared.glob(pattern):
        table = read_input(kind, path).table
        if kind == "ontology":
            graph = obonet.read_obo(path, ignore_obsolete=False)
            assert dict(table.pairs("name")) == {
                t: name for t, name in graph.nodes(data="name") if name
            }
            steps = {(a, b) for a, b, key in graph.edges(keys=True) if key in ("is_a", "part_of")}
            assert set(table.pairs("is_a", "part_of")) == steps
        else:
            assert (
                len({row[0] for row in table.rows}) if kind == "genes" else len(table)
            ) == count(path)


def test_every_excerpt_loads_into_neo4j(shared, database):
    for pattern, (kind, count) in COUNTS.items():
        for path in shared.glob(pattern) if pattern.startswith("formats") else ():
            database.load(kind, path, name=path.name)
            if kind in ("network", "annotations", "diseases"):
                query = "MATCH (g:Gene)-[r]->(t) WHERE $name IN [r.network, r.source] "
                query += "RETURN count(DISTINCT [coalesce(r.input, g.id), t.id])"
                assert database.query(query, {"name": path.name}).iloc[0, 0] == count(path)
