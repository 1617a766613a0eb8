"""The jars of Neo4j and its Browser, which are GPL and so fetched, never bundled.

``python -m brw.server.jars`` resolves `ROOTS` with Maven and rewrites ``jars.lock``.
"""

import tempfile
import zipfile
from pathlib import Path

from brw.home import whole_file
from brw.server.maven import Jar, install, sha256, with_maven

VERSION = "5.26.30"
ROOTS = (f"org.neo4j:neo4j:{VERSION}:", "org.neo4j.client:neo4j-browser:5.24.0:")
LOCK = Path(__file__).with_name("jars.lock")


def _jars() -> list[Jar]:
    return [Jar(*line.split(":")) for line in LOCK.read_text().split()]


def _is_signed(jar: Jar) -> bool:
    return jar.group == "org.eclipse.collections"


def class_path(folder: Path) -> list[Path]:
    """The jars to run, of those that `install_neo4j` put in ``folder``."""
    return [folder / ("unsigned" if _is_signed(jar) else "") / jar.file for jar in _jars()]


def install_neo4j(folder: Path) -> None:
    """Fill ``folder`` with the jars of ``jars.lock``.

    Java takes a quarter of a start to check two jars' signatures, which say no more than their
    pinned checksums. It is given copies without them.
    """
    install(folder, _jars(), f"Neo4j Community {VERSION} (GPL 3, about 140 MB)")
    for copy in class_path(folder):
        if copy.parent != folder and not zipfile.is_zipfile(copy):
            copy.parent.mkdir(exist_ok=True)
            with whole_file(copy) as draft:
                _copy_unsigned(folder / copy.name, draft)


def _copy_unsigned(signed: Path, copy: Path) -> None:
    with zipfile.ZipFile(signed) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            if not name.endswith((".SF", ".RSA", "MANIFEST.MF")):
                new.writestr(name, old.read(name))


def _pin(repository: Path) -> None:
    with_maven([Jar(*root.split(":")) for root in ROOTS], repository, transitive=True)
    lines = []
    for path in sorted(repository.rglob("*.jar")):
        *group, artifact, version, _ = path.relative_to(repository).parts
        classifier = path.stem.removeprefix(f"{artifact}-{version}").removeprefix("-")
        lines.append(":".join([".".join(group), artifact, version, classifier, sha256(path)]))
    if not lines:
        raise SystemExit("Maven found no jar files. Check that the command mvn works.")
    LOCK.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        _pin(Path(temporary))
