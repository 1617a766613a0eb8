"""Record a release: ``python tests/promises/record.py COMMIT``, with that release installed."""

import gzip
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import clinic
import lab
import surface
import usage

import brw

FOLDER = Path(__file__).resolve().with_name("releases")


def command(*arguments):
    subprocess.run([sys.executable, "-m", "brw", "-q", *arguments], check=True)


def store(work):
    """All that ``work`` leaves in an empty database, and what a user gets back from it."""
    work.write_files()
    with brw.Database() as database:
        work.fill(database)
        schema = [
            statement
            for query in (
                "SHOW CONSTRAINTS YIELD createStatement",
                "SHOW RANGE INDEXES YIELD * WHERE owningConstraint IS NULL RETURN createStatement",
            )
            for statement in database.query(query)["createStatement"]
        ]
        return {"schema": schema, **usage.graph(database), "contents": work.contents(database)}


def record(name):
    clinic.write_files()
    files = {path.name: path.read_text() for path in Path().iterdir() if path.is_file()}
    promised = {"python": surface.python_names(), "commands": surface.commands()}
    promised["store"], promised["columns"] = store(usage), usage.columns(command)
    command("db", "reset", "--yes")
    promised["lab"] = {"files": files, "ranking": lab.from_files(), "store": store(lab)}
    promised["lab"]["columns"] = lab.columns(command)
    command("db", "backup", FOLDER / f"{name}.dump")
    command("db", "reset", "--yes")
    promised["clinic"] = {"files": files, "store": store(clinic)}
    promised["clinic"] |= {"columns": clinic.columns(command), "routes": clinic.routes()}
    text = json.dumps(promised).replace(f"{Path.cwd()}/", "")
    (FOLDER / f"{name}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for variable in [name for name in os.environ if name.startswith("NEO4J_")]:
            del os.environ[variable]
        os.environ["BRW_HOME"] = scratch
        try:
            record(sys.argv[1])
        finally:
            command("db", "stop")
