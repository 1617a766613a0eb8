"""Which genes to study next for a disease, and why: Biological Random Walks on Neo4j.

>>> import brw
>>> ranking = brw.prioritize(brw.Dataset.example(), ["BRCA1", "BRCA2", "PALB2"])
>>> list(ranking.table.columns[:3])
['rank', 'gene', 'score']

The names in ``__init__.pyi`` are the public API. They are imported on first use, so that the
command line starts without the scientific libraries.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
