"""Every method's parameters. The command line reads this file, so it imports no NumPy."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any

from brw.analysis.errors import AnalysisError

NODE_FUNCTIONS = ("inverse-sigmoid", "linear", "power", "sigmoid")
EDGE_FUNCTIONS = ("sum", "power", "sigmoid")

_RANGES: dict[str, Callable[[float], bool]] = {
    "above 0 and below 1": lambda x: 0 < x < 1,
    "above 0 and at most 1": lambda x: 0 < x <= 1,
    "from 0 to 1": lambda x: 0 <= x <= 1,
    "above 0": lambda x: x > 0,
    "0 or more": lambda x: x >= 0,
    "a whole number, 1 or more": lambda x: x >= 1 and isinstance(x, int),
    "a finite number": lambda x: True,
}
LARGEST_MODULE = 10**9
# Beyond these, scores overflow or round into ties.
_LIMITS = {"restart": (1e-12, 1), "module_size": (1, LARGEST_MODULE), "seed_weight": (1, 10**4)}
_READ_BY = {
    "node_exponent": ("node_function", ["power"]),
    "node_steepness": ("node_function", ["sigmoid", "inverse-sigmoid"]),
    "node_translation": ("node_function", ["sigmoid", "inverse-sigmoid"]),
    "edge_constant": ("edge_function", ["sum"]),
    "edge_exponent": ("edge_function", ["power"]),
    "edge_steepness": ("edge_function", ["sigmoid"]),
    "edge_translation": ("edge_function", ["sigmoid"]),
}


def _parameter(default: object, allowed: str | tuple[str, ...], text: str) -> Any:
    return field(default=default, metadata={"allowed": allowed, "help": text})


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The parameters of the ranking methods.

    Each method reads only the parameters that apply to it. The defaults are the final choice of the
    Biological Random Walk paper (Gentili et al., 2019). All arguments are keywords.

    Parameters
    ----------
    restart : float, default 0.75
        The probability that the random walk restarts at each step, above 0 and below 1.
    alpha : float, default 0.05
        The significance threshold of the enrichment test, above 0 and at most 1.
    correction : {"bh", "none"}, default "bh"
        The correction for multiple testing: Benjamini-Hochberg, or none.
    family : {"seeds", "all"}, default "seeds"
        The terms that the correction counts: those of at least one seed, as in the paper, or all.
    node_function : {"inverse-sigmoid", "linear", "power", "sigmoid"}, default "inverse-sigmoid"
        The function that turns the enriched terms of a gene into its restart weight.
    node_exponent : float, default 1.0
        The exponent of the node function ``"power"``.
    node_steepness : float, optional
        The steepness of the node function ``"inverse-sigmoid"`` (default 0.01) or ``"sigmoid"``
        (default 20).
    node_translation : float, optional
        The midpoint of the node function ``"inverse-sigmoid"`` (default 250) or ``"sigmoid"``
        (default 0.5).
    cap : float, default 1.0
        The largest restart weight that a gene can have, above 0 and at most 1.
    edge_function : {"sum", "power", "sigmoid"}, default "sum"
        The function that turns the enriched terms that two genes share into the weight of their
        edge.
    edge_constant : float, default 1.0
        The constant that the edge function ``"sum"`` adds to every edge.
    edge_exponent : float, default 1.0
        The exponent of the edge function ``"power"``.
    edge_steepness : float, default 20.0
        The steepness of the edge function ``"sigmoid"``.
    edge_translation : float, default 0.1
        The midpoint of the edge function ``"sigmoid"``.
    module_size : int, default 200
        The number of genes that DIAMOnD adds to the seeds.
    seed_weight : int, default 1
        How many times DIAMOnD counts each seed.
    restart_mix : float, default 0.5
        For ``"brw-multiomics"``, the share of restarts that follow the annotations. The others
        follow the differentially expressed genes.
    network_mix : float, default 0.5
        For ``"brw-multiomics"``, the share of steps that follow the interaction network. The others
        follow the co-expression network.
    tolerance : float, default 1e-9
        The largest error that is allowed in the scores of a walk (L1 norm).

    Raises
    ------
    AnalysisError
        If a value is outside its allowed range.

    Examples
    --------
    >>> import brw
    >>> parameters = brw.Parameters(restart=0.5, node_function="power")
    >>> parameters.restart, parameters.cap
    (0.5, 1.0)
    """

    restart: float = _parameter(
        0.75, "above 0 and below 1", "The probability that the random walk restarts, at each step."
    )
    alpha: float = _parameter(
        0.05, "above 0 and at most 1", "The significance threshold of the enrichment test."
    )
    correction: str = _parameter(
        "bh",
        ("bh", "none"),
        "The correction for multiple testing: Benjamini-Hochberg (bh) or none.",
    )
    family: str = _parameter(
        "seeds",
        ("seeds", "all"),
        "The terms that the correction counts: those of at least one seed, as in the paper, or "
        "all.",
    )
    node_function: str = _parameter(
        "inverse-sigmoid",
        NODE_FUNCTIONS,
        "The function that turns the enriched terms of a gene into its restart weight.",
    )
    node_exponent: float = _parameter(1.0, "above 0", "The exponent of the node function power.")
    node_steepness: float | None = _parameter(
        None,
        "above 0",
        "The steepness of the node function inverse-sigmoid (default 0.01) or sigmoid (default "
        "20).",
    )
    node_translation: float | None = _parameter(
        None,
        "a finite number",
        "The midpoint of the node function inverse-sigmoid (default 250) or sigmoid (default 0.5).",
    )
    cap: float = _parameter(
        1.0, "above 0 and at most 1", "The largest restart weight that a gene can have."
    )
    edge_function: str = _parameter(
        "sum",
        EDGE_FUNCTIONS,
        "The function that turns the enriched terms that two genes share into their edge's weight.",
    )
    edge_constant: float = _parameter(
        1.0, "0 or more", "The constant that the edge function sum adds to every edge."
    )
    edge_exponent: float = _parameter(1.0, "above 0", "The exponent of the edge function power.")
    edge_steepness: float = _parameter(
        20.0, "above 0", "The steepness of the edge function sigmoid."
    )
    edge_translation: float = _parameter(
        0.1, "a finite number", "The midpoint of the edge function sigmoid."
    )
    module_size: int = _parameter(
        200, "a whole number, 1 or more", "The number of genes that DIAMOnD adds to the seeds."
    )
    seed_weight: int = _parameter(
        1, "a whole number, 1 or more", "How many times DIAMOnD counts each seed."
    )
    restart_mix: float = _parameter(
        0.5,
        "from 0 to 1",
        "For brw-multiomics, the share of restarts that follow annotations, not expression.",
    )
    network_mix: float = _parameter(
        0.5,
        "from 0 to 1",
        "For brw-multiomics, the share of steps that follow interactions, not co-expression.",
    )
    tolerance: float = _parameter(
        1e-9,
        "above 0 and below 1",
        "The largest error that is allowed in the scores of a walk (L1 norm).",
    )

    @property
    def node_sigmoid(self) -> tuple[float, float]:
        """The steepness and the midpoint of the node function, with its defaults filled in."""
        steepness, midpoint = (20.0, 0.5) if self.node_function == "sigmoid" else (0.01, 250.0)
        given = self.node_translation
        return self.node_steepness or steepness, midpoint if given is None else given

    def __post_init__(self) -> None:
        for entry in fields(self):
            value, allowed = getattr(self, entry.name), entry.metadata["allowed"]
            if value is None and entry.default is None:
                continue
            if isinstance(allowed, tuple):
                valid, allowed = value in allowed, "one of " + ", ".join(allowed)
            else:
                number = isinstance(value, int | float) and not isinstance(value, bool)
                valid = number and abs(value) <= sys.float_info.max and _RANGES[allowed](value)
            if not valid:
                raise AnalysisError(f"{entry.name} must be {allowed}, not {value!r}.")
        for name, (least, most) in _LIMITS.items():
            if not least <= (value := getattr(self, name)) <= most:
                raise AnalysisError(f"{name} must be from {least} to {most:,}, not {value!r}.")


def idle(parameters: Parameters) -> dict[str, str]:
    """The parameters that the chosen functions ignore, each with the parameter that chose them."""
    return {
        name: by for name, (by, values) in _READ_BY.items() if getattr(parameters, by) not in values
    }
