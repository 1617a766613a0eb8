"""How well forecast does, and how its constants are chosen.

python benchmarks/forecast.py [later] [choose] [ablate] [trust] [paper]
"""

import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from common import DATA, paper_data, recalls, show
from fusion import overlap_groups

import brw
from brw.analysis import forecast
from brw.analysis.annotations import incidence
from brw.analysis.evidence import Features, Seeds
from brw.analysis.forecast import sources
from brw.analysis.forecast.scores import DESIGN, weigh_views, with_disease_sources, with_priors
from brw.analysis.network import Network
from brw.analysis.rankers import METHODS
from brw.data.seeds.known import all_diseases
from brw.questions.seeds.trust import trust

MANIFEST, LATER = Path(__file__).with_name("2018.toml"), DATA / "2018" / "panels_later.tsv"
CUTOFFS = (10, 50, 200)
COLUMNS = ["", "@10", "@50", "@200", "Novel @200"]
WEIGHING = {"softening": (1.5, 4.0), "pull": (50.0, 200.0, 800.0), "studied": (0.7, 1.0)}
PRIORS = {"similarity": (0.0, 0.8), "known": (0.0, 1.1)}
OF_DISEASES = {"disease_weight": (0.85, 1.7), "replaced": (0.0, 0.65), "themes": (0.0, 2.0)}


class Panels:
    """Each panel's seeds and later genes."""

    def __init__(self, data):
        self.data, self.parts, self.evidence = data, data.parts, data.parts.evidence
        known, later = all_diseases(self.parts), pd.read_csv(LATER, sep="\t").groupby("disease")
        self.names, self.seeds = [each.label for each in known], [each.seeds for each in known]
        self.later = [later.get_group(n)["gene"].map(self.parts.position).array for n in self.names]

    def ranks(self, panel, found):
        """Those of a panel's later genes, and of the novel among them; last place in a tie."""
        later, known, both = np.array(self.later[panel]), self.evidence.known_disease, []
        for scores, barred in (found.scores, known & False), (found.novel.scores, known.copy()):
            barred[found.seeds] = True
            rest = np.sort(scores[~barred])
            both.append(len(rest) - np.searchsorted(rest, scores[later[~barred[later]]]))
        return both

    def row(self, name, evidence=None, design=DESIGN):
        found = (forecast.fit(evidence or self.evidence, seeds, design) for seeds in self.seeds)
        return summary(name, [self.ranks(*each) for each in enumerate(found)])


def summary(name, ranks):
    full = [np.mean([np.mean(every <= k) for every, _ in ranks]) for k in CUTOFFS]
    return name, *full, np.mean([np.mean(novel <= 200) for _, novel in ranks if len(novel) > 1])


def cost(ranks):
    """The mean log rank in both lists, steadier than recall; a panel counts as up to ten genes."""
    lists = ([each for each in one if len(each)] for one in zip(*ranks, strict=True))
    return sum(
        np.average([np.log(r).mean() for r in one], weights=[min(len(r), 10) for r in one])
        for one in lists
    )


def later(panels):
    result = brw.evaluate(panels.data, methods=list(METHODS), later=LATER, k=CUTOFFS)
    table = recalls(result.summary)
    at_200 = result.summary.query("k == 200").set_index("method")
    show("Later genes", table.assign(**{COLUMNS[-1]: at_200["novel_recall"]}).reset_index())
    intervals = result.summary.query("method == 'forecast'").filter(regex="^k$|recall")
    show("forecast, with 95% intervals across panels", intervals)
    wide = result.table.query("k == 200").pivot_table("recall", "disease", "method")
    others = wide.drop(columns="forecast")
    table = wide[["forecast"]].assign(best=others.idxmax(axis=1), its=others.max(axis=1))
    table["later genes"] = pd.Series(map(len, panels.later), panels.names)
    show("Where another method is ahead at 200", table.query("its > forecast").reset_index())
    print(f"\nAhead of all others on {len(table.query('forecast > its'))} of {len(table)} panels.")


def _variants(design, grid):
    return [replace(design, **dict(zip(grid, v, strict=True))) for v in product(*grid.values())]


def choose(panels):
    """Leave one group of overlapping panels out, choose on the rest, and measure on the group."""
    evidence, ranks = panels.evidence, {}
    blind = evidence.kept(sources.blind_sources, blind=True)
    of_diseases = evidence.kept(sources.disease_sources)
    similarity = evidence.kept(sources.disease_similarity)
    for (panel, seeds), first in product(enumerate(panels.seeds), _variants(DESIGN, WEIGHING)):
        learned = weigh_views(blind, evidence.size, seeds, first)
        for second in _variants(first, PRIORS):
            novel = with_priors(learned, evidence.known_disease, similarity, second)
            for design in _variants(second, OF_DISEASES):
                found = with_disease_sources(novel, of_diseases, design)
                ranks.setdefault(design, []).append(panels.ranks(panel, found))

    def best(left_out):
        kept = [panel for panel in range(len(panels.seeds)) if panel not in left_out]
        return min(ranks, key=lambda design: cost([ranks[design][panel] for panel in kept]))

    pairs = zip(panels.seeds, panels.later, strict=True)
    groups = overlap_groups([{*seeds.genes.tolist(), *later} for seeds, later in pairs])
    chosen = [best(group) for group in groups]
    unseen = [ranks[d][panel] for d, group in zip(chosen, groups, strict=True) for panel in group]
    rows = [
        summary(f"Chosen without the panel's group ({len(groups)} groups)", unseen),
        summary("Chosen on all", ranks[best([])]),
        summary("The worst design", max(ranks.values(), key=cost)),
    ]
    show(f"Choosing among {len(ranks)} designs", rows, COLUMNS)
    print(f"\n{best([])}\nThis is {'' if best([]) == DESIGN else 'NOT '}the design in use.")


def _without_terms(evidence, sources):
    annotations = evidence.annotations
    labels = annotations.labels.multiply(~np.isin(annotations.sources, sources)).tocsr()
    labels.eliminate_zeros()
    return replace(evidence, annotations=replace(annotations, labels=labels))


def _with_noise(evidence):
    """One more source of each kind: the papers and the network on shuffled genes, and numbers."""
    random, annotations, network = np.random.default_rng(0), evidence.annotations, evidence.network
    shuffle, width = random.permutation(evidence.size), len(annotations.sources)
    genes, terms = annotations.labels.nonzero()
    own = annotations.sources[terms] == np.bincount(annotations.sources).argmax()
    pairs = np.r_[genes, shuffle[genes[own]]], np.r_[terms, width + terms[own]]
    nodes = np.r_[annotations.hierarchy.nodes, np.full(width, -1)]
    annotations = replace(
        annotations,
        labels=incidence(*pairs, (evidence.size, 2 * width)),
        sources=np.r_[annotations.sources, np.full(width, annotations.source_count)],
        traits=(*annotations.traits, replace(annotations.traits[0], knows_diseases=False)),
        hierarchy=replace(annotations.hierarchy, nodes=nodes),
    )
    shuffle = random.permutation(evidence.size)
    network = Network.from_pairs(evidence.size, shuffle[network.first], shuffle[network.second])
    features = (*evidence.features, Features(random.random((evidence.size, 20))))
    return replace(evidence, annotations=annotations, other_networks=(network,), features=features)


def ablate(panels):
    evidence, parts = panels.evidence, panels.parts
    rows, names = [panels.row("Everything")], [name.split(":")[0] for name in parts.terms.sources]
    for name in dict.fromkeys(names):
        sources = [i for i, each in enumerate(names) if each == name]
        rows.append(panels.row(f"Without {name}", _without_terms(evidence, sources)))
    for i, table in enumerate(parts.features):
        features = evidence.features[:i] + evidence.features[i + 1 :]
        rows.append(panels.row(f"Without {table.name}", replace(evidence, features=features)))
    no_edges = Network.from_pairs(evidence.size, np.empty(0, int), np.empty(0, int))
    rows.append(panels.row("Without the network", replace(evidence, network=no_edges)))
    flat = replace(evidence, annotations=replace(evidence.annotations, hierarchy=None))
    rows.append(panels.row("Without GO's hierarchy", flat))
    of_2022 = [i for i, name in enumerate(names) if name in ("domains", "publications")]
    rows.append(panels.row("Without hierarchy, domains and papers", _without_terms(flat, of_2022)))
    noisy = _with_noise(evidence)
    rows.append(panels.row("With three sources of noise", noisy))
    for name, change in {
        "Credible sources weigh alike": {"pull": 1e9},
        "No pull towards that": {"pull": 1e-3},
        "No discount for being studied": {"studied": 1.0},
        "No similarity to disease genes": {"similarity": 0.0},
        "No bonus for a known disease": {"known": 0.0},
        "Phenotypes leave the other evidence whole": {"replaced": 0.0},
        "No themes": {"themes": 0.0},
    }.items():
        rows.append(panels.row(name, design=replace(DESIGN, **change)))
    show("Ablation", rows, COLUMNS)
    noise = {("gene sets", len(names)), ("network", 1), ("features", len(parts.features))}
    found = [p for seeds in panels.seeds for p in forecast.fit(noisy, seeds).novel.parts]
    weight = sum(p.weight for p in found if (p.source.kind, p.source.index) in noise)
    print(f"\nThe noise gets {weight / sum(p.weight for p in found):.1%} of the learned weight.")


def trust_line(panels):
    """The verdicts on unrelated seeds, and on the panels beside what was found later."""
    parts, evidence, random = panels.parts, panels.evidence, np.random.default_rng(0)
    pools = {
        "any genes": np.arange(evidence.size),
        "the 2,000 most annotated": np.argsort(np.diff(evidence.annotations.labels.indptr))[-2000:],
        "disease genes": np.flatnonzero(evidence.known_disease),
    }
    rows = []
    for name, pool in pools.items():
        drawn = [random.choice(pool, size, replace=False) for size in (5, 15, 40, 100) * 25]
        found = [trust(parts, Seeds(genes), "forecast", brw.Parameters()) for genes in drawn]
        rows.append((name, len(found), sum(each["verdict"] == "none" for each in found)))
    show("Random seeds", rows, ["Drawn from", "Sets", "No signal"])
    rows = []
    for panel, seeds in enumerate(panels.seeds):
        found = trust(parts, seeds, "forecast", brw.Parameters())
        ranks = panels.ranks(panel, forecast.fit(evidence, seeds))[0]
        rows.append((found["verdict"], found["found"] / found["hidden"], np.mean(ranks <= 100)))
    table = pd.DataFrame(rows, columns=["Verdict", "Hidden @100", "Later @100"]).groupby("Verdict")
    show("The panels", table.mean().assign(Panels=table.size()).reset_index())


def paper(_):
    settings = {"methods": ["forecast", "fusion"], "repeats": 100, "k": CUTOFFS, "jobs": -1}
    table = recalls(brw.evaluate(paper_data(), **settings).summary)
    show("The paper's network and annotations, 35 diseases, 100 splits each", table.reset_index())


PARTS = {"later": later, "choose": choose, "ablate": ablate, "trust": trust_line, "paper": paper}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    loaded = Panels(brw.Dataset.from_bundle(MANIFEST))
    for part in sys.argv[1:] or PARTS:
        PARTS[part](loaded)
