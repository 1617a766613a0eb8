"""How credible a source is and how much a view weighs, judged by how they score hidden seeds."""

import numpy as np

from brw.analysis.arrays import Floats, Ints, Mask, reciprocal, sigmoid
from brw.analysis.errors import ConvergenceError

_USEFUL = 0.5  # the standard deviations by which a useful source lifts a hidden seed
_DOUBT, _TRUST = -4.5, 3.0  # log odds of a source that agrees with no other, and of one that does
_USUAL_TOTAL = 2.0  # the sum of the weights where the seeds say nothing
_LEAST_TOTAL = 0.3
_MOST_STEPS = 50
_ROUNDING = 1e-12  # of the largest score: a smaller spread is none


def effective_count(strengths: Floats) -> float:
    """The effective number of equally weighted seeds. One seed gives 0: no other can find it."""
    if len(strengths) < 2:
        return 0.0
    return float(strengths.sum() ** 2 / np.square(strengths).sum())


def _beyond_peers(scores: Floats, peers: Ints, rest: Floats, counts: Ints) -> Floats:
    """Each score minus the mean of its peers among the ``rest``. ``counts`` are the group sizes."""
    means = np.bincount(peers, scores * rest) * reciprocal(counts)
    beyond: Floats = scores - means.take(peers)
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
    in_rest, rounding = rest.astype(float), _ROUNDING * float(np.abs(own).max())
    counts = np.bincount(peers, in_rest)
    own, others = (_beyond_peers(each, peers, in_rest, counts) for each in (own, others))
    of_rest = own * in_rest  # whose mean is now 0
    if (spread := float(np.sqrt(of_rest @ of_rest / max(counts.sum(), 1)))) <= rounding:
        return 0.5  # too few genes to tell
    products, odds = of_rest * others, _TRUST
    if variance := float(products @ products):
        odds = min(_DOUBT + float(products.sum()) ** 2 / variance / 2, _TRUST)
    if count := effective_count(strengths):
        lift = float(np.average(own[seeds], weights=strengths)) / spread
        odds += count / 2 * _USEFUL * (lift - _USEFUL / 2)  # where A lifts B, B lifts A
    return float(sigmoid(np.array(odds)))


def _likeliest(
    values: Floats,
    seeds: Ints,
    hidden: Floats,
    count: float,
    prior: Floats,
    pull: Floats,
    least: float,
) -> Floats:
    """The weights, of ``least`` or more, under which a softmax best draws the ``hidden`` values.

    The softmax is over the columns of ``values`` that are no ``seeds``.
    Projected Newton steps; importing `scipy.optimize` would take longer than a whole ranking.
    """

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = weights @ values
        scores[seeds] = -np.inf
        top = scores.max()
        chances = np.exp(scores - top)
        total = chances.sum()
        log_loss = top + np.log(total) - weights @ hidden
        return count * log_loss + pull @ np.square(weights - prior), chances / total

    weights = prior
    value, chances = loss(weights)
    single = values.astype(np.float32)  # the curvature only guides the steps, so it may be rough
    scaled = np.empty_like(single)
    for _ in range(_MOST_STEPS):
        mean = values @ chances
        slope = count * (mean - hidden) + 2 * pull * (weights - prior)
        np.multiply(single, np.sqrt(chances).astype(np.float32), out=scaled)
        curvature = count * (scaled @ scaled.T - np.outer(mean, mean))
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
    raise ConvergenceError(
        "The weights of the method forecast did not converge. Try --method fusion."
    )


def learn_weights(
    scores: Floats, seeds: Ints, strengths: Floats, shares: Floats, pull: Floats, most: int
) -> Floats:
    """A weight for each row of ``scores``: the likeliest, pulled towards the given proportions.

    At most ``most`` seeds' worth of evidence counts, since later genes differ from the seeds.
    """
    shares = shares * reciprocal(np.array(shares.sum()))
    count = min(effective_count(strengths), most)
    if not count or len(seeds) == scores.shape[1] or not shares.any():
        return _USUAL_TOTAL * shares
    hidden = np.average(scores[:, seeds], axis=1, weights=strengths)
    usual = np.array([_USUAL_TOTAL])
    together = (shares @ scores)[None], seeds, (shares @ hidden)[None]
    (total,) = _likeliest(*together, count, usual, np.ones(1), _LEAST_TOTAL)
    return _likeliest(scores, seeds, hidden, count, total * shares, pull / total**2, 0.0)
