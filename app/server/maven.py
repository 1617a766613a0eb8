"""Fetching jars from Maven Central against pinned checksums."""

import hashlib
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from brw.cypher.errors import DatabaseError
from brw.progress import log, task


class Jar(NamedTuple):
    """Maven coordinates and a SHA-256."""

    group: str
    artifact: str
    version: str
    classifier: str
    checksum: str = ""

    @property
    def file(self) -> str:
        """Its file name."""
        return "-".join(filter(None, (self.artifact, self.version, self.classifier))) + ".jar"

    def within(self, repository: Path) -> Path:
        """Its place in a Maven repository."""
        return repository.joinpath(*self.group.split("."), self.artifact, self.version, self.file)

    def is_at(self, path: Path) -> bool:
        """Whether that file is this jar, whole."""
        return path.is_file() and sha256(path) == self.checksum


def sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def with_maven(jars: list[Jar], repository: Path, transitive: bool = False) -> None:
    """Maven goes first where it is installed, because it honours a user's mirror."""
    if (maven := shutil.which("mvn")) is None:
        return
    everything = "<groupId>*</groupId><artifactId>*</artifactId>"
    alone = f"<exclusions><exclusion>{everything}</exclusion></exclusions>"
    dependencies = "".join(
        f"<dependency><groupId>{jar.group}</groupId><artifactId>{jar.artifact}</artifactId>"
        f"<version>{jar.version}</version><classifier>{jar.classifier}</classifier>"
        f"{'' if transitive else alone}</dependency>"
        for jar in jars
    )
    (repository / "pom.xml").write_text(
        "<project><modelVersion>4.0.0</modelVersion><groupId>brw</groupId><version>1</version>"
        f"<artifactId>server</artifactId><dependencies>{dependencies}</dependencies></project>"
    )
    options = ["-DoutputDirectory=.", "-DincludeScope=runtime", "-Dmdep.useRepositoryLayout=true"]
    with suppress(OSError, subprocess.TimeoutExpired):  # what it fails to bring, jgo is asked for
        command = [maven, "-B", "-q", "dependency:copy-dependencies", *options]
        subprocess.run(command, cwd=repository, capture_output=True, timeout=900, check=False)


def _with_jgo(jar: Jar, repository: Path) -> None:
    from jgo.maven import MavenContext

    mirror = os.environ.get("BRW_MAVEN_REPOSITORY")
    remotes = {"mirror": mirror.rstrip("/")} if mirror else None
    context = MavenContext(repo_cache=repository, local_repos=[], remote_repos=remotes, timeout=30)
    problem = "its checksum is not the expected one"
    for _ in range(3):
        jar.within(repository).unlink(missing_ok=True)
        try:
            component = context.project(jar.group, jar.artifact).at_version(jar.version)
            component.artifact(classifier=jar.classifier).resolve()
        except (OSError, RuntimeError, ValueError) as error:
            problem = type(error).__name__
        if jar.is_at(jar.within(repository)):
            return
    raise DatabaseError(
        f"{jar.file} cannot be downloaded ({problem}). Check the internet connection, or set a "
        "mirror in BRW_MAVEN_REPOSITORY, and run the command again. The files that were already "
        "downloaded are kept."
    )


def install(folder: Path, jars: list[Jar], what: str) -> None:
    """Make ``folder`` hold exactly the pinned jars, fetching those that are missing or damaged."""
    folder.mkdir(parents=True, exist_ok=True)
    for stale in set(folder.glob("*.jar")) - {folder / jar.file for jar in jars}:
        stale.unlink()

    def take(wanted: list[Jar], repository: Path) -> list[Jar]:
        for jar in wanted:
            if jar.is_at(jar.within(repository)):
                shutil.copyfile(jar.within(repository), folder / jar.file)
        return [jar for jar in wanted if not jar.is_at(folder / jar.file)]

    missing = [jar for jar in jars if not jar.is_at(folder / jar.file)]
    if not (missing := take(missing, Path.home() / ".m2" / "repository")):
        return
    log.info("Downloading %s. This happens only once.", what)
    scratch = folder / "incoming"
    scratch.mkdir(exist_ok=True)
    with task("Downloading") as advance, ThreadPoolExecutor(6) as pool:
        if "BRW_MAVEN_REPOSITORY" not in os.environ:
            with_maven(missing, scratch)
        missing = take(missing, scratch)
        for done, _ in enumerate(pool.map(lambda jar: _with_jgo(jar, scratch), missing), 1):
            advance(done, len(missing))
    take(missing, scratch)
    shutil.rmtree(scratch)
