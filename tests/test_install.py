"""The demo from a built wheel and from a git URL, outside the checkout."""

import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from support import ROOT

pytestmark = pytest.mark.install


def run(*command):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_committed_package_runs_the_demo(database, tmp_path):
    pip, url = [sys.executable, "-m", "pip"], f"git+{ROOT.as_uri()}"
    run(*pip, "wheel", "--no-deps", url)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {
            name.partition("/")[0] for name in archive.namelist() if "dist-info" not in name
        } == {"brw"}
    assert wheel.stat().st_size < 8 * 2**20
    for name, source in (("wheel", wheel), ("git", url)):
        venv.create(folder := tmp_path / name)
        python = folder / "bin" / "python"
        run(*pip, "--python", python, "install", "--no-deps", source)
        # Only the dependencies are borrowed from this environment, to save installing them again.
        (packages,) = folder.glob("lib/*/site-packages")
        (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        assert Path(run(python, "-c", "import brw; print(brw.__file__)")).is_relative_to(folder)
        assert "ATM" in run(folder / "bin" / "brw", "demo", "-o", f"{name}.html")
        assert "Cytoscape Consortium" in Path(f"{name}.html").read_text()
