"""Speed and memory: python benchmarks/run.py [PART]..."""

import importlib
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

PARTS = ("walks", "scale", "database", "find", "upgrade", "forecast_speed", "loci_speed", "serve")
PARTS += ("update_cost", "cohort")

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"{__doc__} The parts: {', '.join(PARTS)}.")
    packages = ("numpy", "scipy", "numba", "igraph", "scikit-network", "networkx")
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},",
        end=" ",
    )
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for part in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            importlib.import_module(part).main(Path(scratch))
