"""Solve ``p = (1 - r) W p + r q`` for one restart vector."""

from collections.abc import Callable
from functools import cache, lru_cache
from importlib import import_module

import numpy as np

from brw.analysis.arrays import Floats
from brw.analysis.errors import ConvergenceError
from brw.analysis.parameters import Parameters
from brw.analysis.walks.transition import Transition

MOST_STEPS = 5000
# A single ranking should not wait for Numba to load. The compiled walk does the same arithmetic
# in the same order, so moving to it changes no result.
WALKS_BEFORE_COMPILING = 20


@cache
def can_compile() -> bool:
    """Load the kernels. Where Numba is missing or refuses this NumPy, SciPy does every walk."""
    try:
        import_module("brw.analysis.walks.kernels")
    except ImportError:
        return False
    return True


def not_converged(parameters: Parameters) -> ConvergenceError:
    """The error for a walk that ran out of steps."""
    return ConvergenceError(
        f"The random walk did not converge to within the tolerance of {parameters.tolerance:g}. "
        f"Raise the restart probability (now {parameters.restart:g}) or the tolerance."
    )


def allowed_residual(parameters: Parameters, leaks: bool) -> float:
    """The residual at which one more plain step is sure to be within the tolerance.

    Mass on a gene with no way out restarts by ``q``. That equals letting it leak and
    normalising afterwards, which can magnify the error by ``2 / r``.
    """
    restart = parameters.restart
    return parameters.tolerance * restart / (1 - restart) * (restart / 2 if leaks else 1.0)


@lru_cache(maxsize=32)
def step_weights(onward: float, symmetric: bool = True) -> Floats:
    """How far to over-step at each iteration: Chebyshev's weights, or 1 without symmetry.

    Symmetric weights give real eigenvalues within ``onward``, the chance of not restarting. Little
    of the error lies at the ends of that range, so aiming a little inside it saves a step; the
    iteration converges either way.
    """
    weights = np.ones(MOST_STEPS)
    if symmetric:
        square = (onward * (3 + onward) / 4) ** 2
        weights[1] = 1 / (1 - square / 2)
        for count in range(2, MOST_STEPS):
            weights[count] = 1 / (1 - square * weights[count - 1] / 4)
    return weights


def fixed_point(
    step: Callable[[Floats], Floats], start: Floats, weights: Floats, residual: float
) -> Floats | None:
    """Iterate an affine ``step`` until it moves a vector by at most ``residual`` (L1).

    None means that the weights ran out first.
    """
    previous, current = np.zeros(len(start)), start.astype(np.float64)
    for weight in weights:
        stepped = step(current)
        if np.abs(stepped - current).sum() <= residual:
            return stepped
        previous += (stepped - previous) * weight
        previous, current = current, previous
    return None


def walk(transition: Transition, teleport: Floats, parameters: Parameters) -> Floats:
    """The stationary distribution, within ``parameters.tolerance`` (L1)."""
    onward = 1 - parameters.restart
    scale, restarts = onward * transition.scale, parameters.restart * teleport
    weights = step_weights(onward, transition.symmetric)
    residual = allowed_residual(parameters, leaks=not scale.all())
    transition.walks += 1
    if transition.unweighted and transition.walks > WALKS_BEFORE_COMPILING and can_compile():
        from brw.analysis.walks.kernels import walk_alone

        scores = walk_alone(transition.interleaved, (scale, restarts, teleport), weights, residual)
    else:
        matrix = transition.weights
        scores = fixed_point(lambda p: matrix @ (scale * p) + restarts, teleport, weights, residual)
    if scores is None:
        raise not_converged(parameters)
    clipped: Floats = np.maximum(scores, 0.0)
    return clipped / float(clipped.sum())


def influence(transition: Transition, gene: int, parameters: Parameters) -> Floats:
    """The transposed solve: a gene's score is proportional to ``influence @ q`` for any ``q``."""
    onward = 1 - parameters.restart
    scale, backward = onward * transition.scale, transition.weights.T
    unit = np.zeros(len(scale))
    unit[gene] = 1.0
    weights = step_weights(onward, transition.symmetric)
    reach = fixed_point(lambda z: scale * (backward @ z) + unit, unit, weights, 1e-11)
    if reach is None:
        raise not_converged(parameters)
    return np.maximum(reach, 0.0)
