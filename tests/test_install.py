"""`brw find` from a built wheel and from a git URL, outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from support import ROOT

from brw.home import home

pytestmark = pytest.mark.install
PIP = [sys.executable, "-m", "pip"]


def run(*command):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout


def install(source, folder):
    """A new environment with brw, and the content of brw's files there."""
    venv.create(folder)
    python = folder / "bin" / "python"
    run(*PIP, "--python", python, "install", "--no-deps", "--no-compile", source)
    (packages,) = folder.glob("lib/*/site-packages")
    files = {p.relative_to(packages): p.read_bytes() for p in packages.glob("brw/**/*.*")}
    # Only the dependencies are borrowed from this environment, to save installing them again.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert Path(run(python, "-c", "import brw; print(brw.__file__)")).is_relative_to(folder)
    return files


def test_the_committed_package_finds_genes(human_home, one_cache_of_the_human_bundle, tmp_path):
    # An entry's name covers all code and data, so it saves time only if the package has the same.
    (home() / "cache").mkdir(exist_ok=True)
    for entry in one_cache_of_the_human_bundle.glob("*/*.pickle"):
        shutil.copy(entry, home() / "cache")
    url = f"git+{ROOT.as_uri()}"
    run(*PIP, "wheel", "--no-deps", url)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        folders = {name.partition("/")[0] for name in archive.namelist()}
    assert {name for name in folders if not name.endswith(".dist-info")} == {"brw"}
    assert wheel.stat().st_size < 20 * 10**6
    assert install(wheel, tmp_path / "wheel") == install(url, tmp_path / "git")
    command = tmp_path / "wheel" / "bin" / "brw"
    assert "MAPT" in run(command, "find", "parkinson disease")
    run(command, "report", "--top", 3)
    assert 'id="candidates"' in Path("brw-report.html").read_text()
