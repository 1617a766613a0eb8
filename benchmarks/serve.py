"""`brw serve` on loopback: a changed seed beside igraph's walk, and eight clients at once."""

import hashlib
import json
import os
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
from common import BRW, in_turns, seconds, show
from unit import igraph_walk

CLIENTS, REQUESTS = 8, 200
RETINA = {"query": "retinitis pigmentosa"}
DOUBTED = ["AHI1", "AHR", "AIPL1", "ARL3", "CLN3", "FLVCR1", "HK1", "PHYH", "PPT1", "ROM1", "VWA8"]
MIXED = [
    ("/page/answer", RETINA | {"drop": ["AHR"]}),
    ("/api/suggest?text=parkin", None),
    ("/api/find", {"query": "gaucher disease", "seeds": ["SCARB2"], "trust": False}),
    ("/api/suggest?text=FANC", None),
    ("/api/find", {"query": "HP:0001250 HP:0002376", "candidates": ["MECP2", "TTN", "SCN1A"]}),
    ("/api/suggest?text=short+sta", None),
    ("/api/find", {"query": "FANCA FANCC", "without": ["publications"]}),
    ("/api/suggest?text=cardiomyo", None),
]


def client(address):
    connection = HTTPConnection(address.hostname, address.port)
    headers = {"Authorization": "Bearer bench", "Content-Type": "application/json"}

    def ask(route, body):
        connection.request("POST" if body else "GET", route, body and json.dumps(body), headers)
        response = connection.getresponse()
        return response.status, hashlib.sha256(response.read()).hexdigest()

    return ask


def changed_seed(ask, walk):
    """The requests for one question follow each other, as those of the page do."""
    steps = {
        "A seed is left out": ("/page/answer", {}),
        "The verdict and the figures follow": ("/page/answer?whole=1", {}),
        "Page 300 of the table": ("/page/rows", {"view": {"page": 300}}),
        "A search in the whole ranking": ("/page/rows", {"view": {"search": "kinase"}}),
        "A gene's card": ("/page/gene", {"gene": "PCM1"}),
        "A source is left out as well": ("/page/answer", {"without": ["publications"]}),
    }
    runs = {name: [] for name in steps}
    for gene in DOUBTED:
        for name, (route, more) in steps.items():
            time = seconds(partial(ask, route, RETINA | {"drop": [gene]} | more))
            runs[name].append((time, *in_turns([walk], 3)))
    rows = []
    for name, own in runs.items():
        time, unit = map(statistics.median, zip(*own, strict=True))
        rows.append((name, f"{1e3 * time:.0f}", f"{time / unit:.0f}"))
    show("The page, from 98 seeds (the first at most 20)", rows, ("Request", "ms", "igraph walks"))


def crowd(address, server):
    ask, sizes = client(address), []
    alone = [ask(*request) for request in MIXED]

    def one(number):
        own, wrong = client(address), 0
        for turn in range(number, number + REQUESTS):
            found = own(*MIXED[turn % len(MIXED)])
            wrong += found != alone[turn % len(MIXED)] or found[0] != 200
            sizes.append(server.memory_info().rss / 2**20)
        return wrong

    with ThreadPoolExecutor(CLIENTS) as pool:
        wrong = sum(pool.map(one, range(CLIENTS)))
    quarters = [
        f"{max(sizes[i * len(sizes) // 4 : (i + 1) * len(sizes) // 4]):.0f}" for i in range(4)
    ]
    row = len(sizes), wrong, ", ".join(quarters)
    show(
        f"{CLIENTS} clients",
        [row],
        ("Requests", "Errors or other answers", "Most MB in each quarter"),
    )


def main(scratch):
    environment, walk = os.environ | {"BRW_HOME": str(scratch), "BRW_TOKEN": "bench"}, igraph_walk()
    subprocess.run(
        [*BRW, "find", "--no-store", "FANCA", "-o", scratch / "x"],
        env=environment,
        check=True,
        capture_output=True,
    )
    command = [*BRW, "serve", "--port", "0", "--no-open", "--no-store"]
    with psutil.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = urlsplit(server.stdout.readline())
            changed_seed(client(address), walk)
            crowd(address, server)
        finally:
            server.terminate()
