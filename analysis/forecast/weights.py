"""How credible a source is and how much a view weighs, judged by how they score hidden seeds."""

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask, reciprocal, sigmoid
from brw.analysis.errors import ConvergenceError

_USEFUL = 0.5  # the standard deviations by which a useful source lifts a hidden seed
_DOUBT, _TRUST = -4.5, 3.0  # log odds of a source that agrees with no other, and of one that does
_USUAL_TOTAL = 2.0  # the sum of the weights where the seeds say nothing
_LEAST_TOTAL = 0.3
_MOST_STEPS = 50


def effective_count(strengths: Floats) -> float:
    """How many equal seeds tell as much; a lone seed, which nothing is left to find, is none."""
    if len(strengths) < 2:
        return 0.0
    return float(strengths.sum() ** 2 / np.square(strengths).sum())


def _beyond_peers(scores: Floats, peers: Ints, rest: Mask) -> Floats:
    sums, counts = (np.bincount(peers, values) for values in (scores * rest, rest))
    beyond: Floats = scores - (sums * reciprocal(counts))[peers]
    return beyond


def credibility(
    own: Floats, others: Floats, peers: Ints, rest: Mask, seeds: Ints, strengths: Floats
) -> float:
    """The probability that a source is more than noise.

    Noise agrees with nothing. So the correlation of its ``own`` scores with the ``others``' over
    the ``rest`` of the genes sets the odds, and then the hidden ``seeds`` move them. Genes are
    compared with ``peers`` that have as many links, since even noise can favour much-studied genes.
    """
    if not own.any():
        return 0.0
    own, others = _beyond_peers(own, peers, rest), _beyond_peers(others, peers, rest)
    if not rest.any() or not (spread := float(own[rest].std())):
        return 0.5  # too few genes to tell
    products, odds = (own * others)[rest], _TRUST
    if variance := float(products @ products):
        odds = min(_DOUBT + float(products.sum()) ** 2 / variance / 2, _TRUST)
    if count := effective_count(strengths):
        lift = float(np.average(own[seeds], weights=strengths)) / spread
        odds += count / 2 * _USEFUL * (lift - _USEFUL / 2)  # where A lifts B, B lifts A
    return float(sigmoid(np.array(odds)))


def _likeliest(
    rest: Floats, hidden: Floats, count: float, prior: Floats, pull: Floats, least: float
) -> Floats:
    """The weights, of ``least`` or more, under which a softmax over ``rest`` best draws ``hidden``.

    Projected Newton steps; importing `scipy.optimize` would take longer than a whole ranking.
    """

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = weights @ rest
        top = scores.max()
        chances = np.exp(scores - top)
        log_loss = top + np.log(chances.sum()) - weights @ hidden
        return count * log_loss + pull @ np.square(weights - prior), chances / chances.sum()

    weights = prior
    value, chances = loss(weights)
    for _ in range(_MOST_STEPS):
        mean = rest @ chances
        slope = count * (mean - hidden) + 2 * pull * (weights - prior)
        curvature = count * ((rest * chances) @ rest.T - np.outer(mean, mean))
        curvature += np.diag(2 * pull)
        free = (weights > least + 1e-9) | (slope < 0)
        step = np.zeros(len(prior))
        step[free] = np.linalg.solve(curvature[np.ix_(free, free)], slope[free])
        if slope @ step < 1e-6:
            return weights
        for halvings in range(_MOST_STEPS):
            trial = np.maximum(weights - step / 2**halvings, least)
            lower, chances = loss(trial)
            if lower < value:
                break
        weights, value = trial, lower
    raise ConvergenceError("The weights of forecast did not converge. Use --method fusion.")


def learn_weights(
    scores: Floats, seeds: Ints, strengths: Floats, shares: Floats, pull: Floats, most: int
) -> Floats:
    """A weight for each row of ``scores``: the likeliest, pulled towards the given proportions.

    At most ``most`` seeds' worth of evidence counts, since later genes differ from the seeds.
    """
    shares = shares * reciprocal(np.array(shares.sum()))
    rest, count = np.delete(scores, seeds, axis=1), min(effective_count(strengths), most)
    if not count or not rest.size or not shares.any():
        return _USUAL_TOTAL * shares
    hidden = np.average(scores[:, seeds], axis=1, weights=strengths)
    usual = np.array([_USUAL_TOTAL])
    together = (shares @ rest)[None], (shares @ hidden)[None]
    (total,) = _likeliest(*together, count, usual, np.ones(1), _LEAST_TOTAL)
    return _likeliest(rest, hidden, count, total * shares, pull / total**2, 0.0)
