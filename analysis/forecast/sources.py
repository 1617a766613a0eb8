"""The few views of each source, prepared once for all diseases."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from brw.analysis.annotations import Annotations
from brw.analysis.arrays import Floats, Ints, Mask
from brw.analysis.evidence import Evidence
from brw.analysis.forecast import feature_views
from brw.analysis.forecast.matrices import features, neighbour_features
from brw.analysis.forecast.network_views import NeighbourTerms, Paths
from brw.analysis.forecast.views import SINGLE, Regression, SetRidge, View, themes
from brw.analysis.network import Network

SETS, NETWORK, FEATURES = "gene sets", "network", "features"

_TERM_PENALTY = 100.0  # this and the next two are `fusion`'s
_NEIGHBOUR_PENALTY = 15.0
_ONWARD = 0.8
_OF_NEIGHBOURS = "neighbours' terms"
_RANK = 40  # directions in which regression differs from plain similarity
_THEMES, _THEME_PENALTY = 128, 0.01
_LEVEL_PENALTY = 0.5
_SHARPNESS = 8.0
_PROFILE_COLUMNS = 10  # fewer have no shape worth comparing


@dataclass(frozen=True, eq=False)
class Source:
    """A source, with its views by name."""

    kind: str  # SETS, NETWORK or FEATURES
    index: int  # among the sources of its kind
    links: Ints  # of each gene
    views: dict[str, View]
    columns: dict[str, Ints] = field(default_factory=dict)  # a view's terms or features

    @cached_property
    def covered(self) -> Mask:
        """The genes that the source has data for."""
        return self.links > 0

    @cached_property
    def peers(self) -> Ints:
        """A group number, shared by genes whose numbers of links are within about a fifth."""
        peers: Ints = np.rint(5 * np.log1p(self.links)).astype(np.intp)
        return peers

    @cached_property
    def term_sizes(self) -> Ints:
        """The genes of each of its terms, with those of the terms below it."""
        sizes = np.zeros(1 + max(int(each.max()) for each in self.columns.values()), dtype=int)
        for name, view in self.views.items():
            if isinstance(view, Regression):
                terms = self.columns[name]
                counts = np.bincount(view.matrix.indices, minlength=len(terms))
                sizes[terms] = np.maximum(sizes[terms], counts)
        return sizes


def _of_sets(annotations: Annotations, index: int, knows_diseases: bool) -> Source:
    """Gene sets, as given and with their terms' ancestors.

    What is known of diseases is put in many near-synonyms, which themes join.
    """
    own = np.flatnonzero(annotations.sources == index)
    given = annotations.labels[:, own]
    source = Source(SETS, index, np.diff(given.indptr), {})
    forms = {"terms": (given, own), "terms with ancestors": annotations.inherited(index)}
    for name, form in forms.items():
        if form is None or not len(shared := np.flatnonzero(np.bincount(form[0].indices) > 1)):
            continue
        sets = form[0][:, shared]
        source.views[name] = SetRidge(features(sets), _TERM_PENALTY, _RANK)
        source.columns[name] = form[1][shared].astype(np.int32)
        if knows_diseases and name == "terms":
            source.views["themes"] = themes(features(sets, 1), _THEMES, _THEME_PENALTY)
            source.columns["themes"] = source.columns[name]
    return source


def _of_network(
    index: int, network: Network, annotations: list[Source], ready: Source | None
) -> Source:
    """A network, through shared neighbours, short paths and the terms of neighbours."""
    if network.weights is not None:  # their squares must not overflow
        network = replace(network, weights=network.weights / network.weights.max())
    views: dict[str, View] = (
        {n: v for n, v in ready.views.items() if n != _OF_NEIGHBOURS}
        if ready
        else {
            "shared neighbours": SetRidge(neighbour_features(network), _NEIGHBOUR_PENALTY, _RANK),
            "diffusion": Paths(network, _ONWARD),
        }
    )
    terms = [view.matrix for a in annotations if isinstance(view := a.views.get("terms"), SetRidge)]
    if terms:
        views[_OF_NEIGHBOURS] = NeighbourTerms(network, terms)
    return Source(NETWORK, index, network.degrees, views)


def _of_table(index: int, values: Floats) -> Source:
    """A table of features, through each column's level and the profile across them."""
    width = values.shape[1]
    views: dict[str, View] = {"levels": feature_views.levels(values, _LEVEL_PENALTY)}
    if width >= _PROFILE_COLUMNS:
        views["profile"] = feature_views.Profile(values, _SHARPNESS)
    given = np.count_nonzero(~np.isnan(values), axis=1)
    return Source(FEATURES, index, given, views, {"levels": np.tile(np.arange(width), 2)})


def _sources(evidence: Evidence, of_diseases: bool) -> list[Source]:
    annotations, ready = evidence.annotations, {}
    if whole := evidence.whole:  # only the neighbours' terms depend on which others there are
        prepared = (
            whole.kept(disease_sources) if of_diseases else whole.kept(blind_sources, blind=True)
        )
        ready = {(source.kind, source.index): source for source in prepared}
    knows = [traits.knows_diseases for traits in annotations.traits]
    sets = [
        ready.get((SETS, index)) or _of_sets(annotations, index, of_diseases)
        for index in np.flatnonzero(
            np.bincount(annotations.sources[annotations.labels.indices])
        ).tolist()
        if (bool(knows) and knows[index]) == of_diseases
    ]
    networks = [
        _of_network(index, network, [] if of_diseases else sets, ready.get((NETWORK, index)))
        for index, network in enumerate((evidence.network, *evidence.other_networks))
        if network.adjacency.count_nonzero()
        and (index - 1 in evidence.disease_networks) == of_diseases
    ]
    tables = [
        ready.get((FEATURES, index)) or _of_table(index, table.values)
        for index, table in enumerate(evidence.features)
        if not np.isnan(table.values).all() and table.knows_diseases == of_diseases
    ]
    return [source for source in (*sets, *networks, *tables) if source.views]


def blind_sources(evidence: Evidence) -> list[Source]:
    """The sources that do not reveal which genes have a known disease."""
    return _sources(evidence, of_diseases=False)


def disease_sources(evidence: Evidence) -> list[Source]:
    """The sources that cover a gene only if it has a known disease."""
    return _sources(evidence, of_diseases=True)


def disease_similarity(evidence: Evidence) -> dict[int, Floats]:
    """For each table of features, the log odds that it adds to a gene's having any disease at all.

    Each gene is predicted without its own label, so a table of noise adds next to nothing.
    """
    if (known := evidence.known_disease) is None:
        return {}
    tables = [w for w in evidence.kept(blind_sources, blind=True) if w.kind == FEATURES]
    genes, rate = np.flatnonzero(known), float(known.mean())
    if not tables or not 0 < rate < 1:
        return {}
    ones = np.ones(len(genes), dtype=SINGLE)
    fitted = np.column_stack([t.views["levels"].scores(genes, ones) for t in tables]).astype(float)
    slopes = np.linalg.lstsq(fitted, (known - rate) / (rate * (1 - rate)), rcond=None)[0]
    slopes = np.clip(slopes, 0, 2 / (rate * (1 - rate)))
    return {table.index: fitted[:, i] * slopes[i] for i, table in enumerate(tables)}
