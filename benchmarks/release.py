"""An earlier release, as a peer: BRW_RELEASE names its command, or it is installed from git."""

import os
import subprocess
import sys
from pathlib import Path

COMMIT = "237569f"


def released_brw(scratch):
    if command := os.environ.get("BRW_RELEASE"):
        return command
    clone, environment = scratch / "release-source", scratch / "release-environment"
    for command in (
        ["git", "clone", "--quiet", Path(__file__).parents[1], clone],
        ["git", "-C", clone, "checkout", "--quiet", COMMIT],
        [sys.executable, "-m", "venv", environment],
        [environment / "bin" / "pip", "install", "--quiet", clone],
    ):
        subprocess.run(command, check=True)
    return environment / "bin" / "brw"
