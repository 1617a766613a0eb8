"""Walks where Numba is missing, or cannot keep what it compiles."""

import os
import subprocess
import sys

import numpy as np
import pytest
from support import random_case

from brw.analysis.parameters import Parameters
from brw.analysis.walks import walk
from brw.analysis.walks.batch import walk_many


@pytest.mark.parametrize("weighted", [False, True])
def test_scipy_gives_the_same_walks(weighted, monkeypatch):
    def walks():
        evidence, _ = random_case(3, 40, weighted)
        teleports, sets = np.eye(40), [np.arange(i % 5) for i in range(40)]
        return [walk_many(evidence, teleports, Parameters(), each) for each in (None, sets)]

    assert walk.can_compile()
    compiled = walks()
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.delitem(sys.modules, "brw.analysis.walks.kernels")
    walk.can_compile.cache_clear()
    try:
        plain = walks()
        assert not walk.can_compile()
    finally:
        walk.can_compile.cache_clear()
    assert np.abs(np.subtract(plain, compiled)).sum(axis=-1).max() < 2 * Parameters().tolerance


def test_kernels_run_with_nowhere_to_cache_them():
    """The one place that Numba may use is set to a file, since root can write in any folder."""
    nowhere = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": __file__,
    }
    code = (
        "import numpy as np; from brw.analysis.walks.kernels import count_shared; "
        "n = np.zeros((1, 1)); "
        "count_shared(np.arange(2), np.arange(1), np.arange(1), n, 0); assert n.sum() == 1"
    )
    subprocess.run([sys.executable, "-c", code], env=os.environ | nowhere, check=True)
