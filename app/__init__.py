"""Which genes to study next for a disease, and why: Biological Random Walks on Neo4j.

>>> import brw
>>> ranking = brw.prioritize(brw.Dataset.example(), ["BRCA1", "BRCA2", "PALB2"])
>>> list(ranking.table.columns[:3])
['rank', 'gene', 'score']

The names in ``__all__`` are the public API. They are imported on first use, so that the command
line starts without the scientific libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from brw.version import __version__ as __version__

if TYPE_CHECKING:
    from brw.analysis.errors import AnalysisError as AnalysisError
    from brw.analysis.errors import ConvergenceError as ConvergenceError
    from brw.analysis.parameters import Parameters as Parameters
    from brw.cypher.errors import DatabaseError as DatabaseError
    from brw.data.dataset import Dataset as Dataset
    from brw.data.fetching import fetch as fetch
    from brw.data.omics import from_expression as from_expression
    from brw.data.refreshing import fetch_bundle as fetch_bundle
    from brw.experiments.comparison import Comparison as Comparison
    from brw.experiments.comparison import compare as compare
    from brw.experiments.diseases import DiseaseComparison as DiseaseComparison
    from brw.experiments.diseases import compare_diseases as compare_diseases
    from brw.experiments.evaluation import Evaluation as Evaluation
    from brw.experiments.evaluation import evaluate as evaluate
    from brw.experiments.robust import Robustness as Robustness
    from brw.experiments.robust import robustness as robustness
    from brw.experiments.tuning import Tuning as Tuning
    from brw.experiments.tuning import tune as tune
    from brw.finding import diseases as diseases
    from brw.finding import find as find
    from brw.finding import loci as loci
    from brw.finding import prioritize as prioritize
    from brw.loader.errors import InputError as InputError
    from brw.loader.tables.options import ReadOptions as ReadOptions
    from brw.outputs.exporting import export as export
    from brw.outputs.reporting import report as report
    from brw.progress import show_progress as show_progress
    from brw.ranking.enrichment import enrich as enrich
    from brw.ranking.explanation import Explanation as Explanation
    from brw.ranking.explanation import explain as explain
    from brw.ranking.neighbours import neighbourhood as neighbourhood
    from brw.ranking.result import Ranking as Ranking
    from brw.ranking.settings import read_parameters as read_parameters
    from brw.store.database import Database as Database

_HOMES = {
    "analysis.errors": ("AnalysisError", "ConvergenceError"),
    "analysis.parameters": ("Parameters",),
    "cypher.errors": ("DatabaseError",),
    "store.database": ("Database",),
    "data.dataset": ("Dataset",),
    "experiments.comparison": ("Comparison", "compare"),
    "experiments.evaluation": ("Evaluation", "evaluate"),
    "experiments.robust": ("Robustness", "robustness"),
    "experiments.tuning": ("Tuning", "tune"),
    "ranking.explanation": ("Explanation", "explain"),
    "outputs.exporting": ("export",),
    "data.fetching": ("fetch",),
    "data.refreshing": ("fetch_bundle",),
    "experiments.diseases": ("DiseaseComparison", "compare_diseases"),
    "finding": ("diseases", "find", "loci", "prioritize"),
    "loader.errors": ("InputError",),
    "loader.tables.options": ("ReadOptions",),
    "data.omics": ("from_expression",),
    "progress": ("show_progress",),
    "ranking.result": ("Ranking",),
    "outputs.reporting": ("report",),
    "ranking.enrichment": ("enrich",),
    "ranking.neighbours": ("neighbourhood",),
    "ranking.settings": ("read_parameters",),
}

if not TYPE_CHECKING:
    __all__ = sorted(["__version__", *(name for names in _HOMES.values() for name in names)])

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"brw.{module}"), name)
        raise AttributeError(f"module 'brw' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
