"""The weights that `forecast` learned, under the names of their sources."""

from typing import Any

from brw.analysis.forecast.scores import Forecast
from brw.analysis.forecast.sources import FEATURES, NETWORK
from brw.data.assembly import Assembly


def source_name(parts: Assembly, kind: str, index: int) -> str:
    """The name of a network, a table of features or a source of gene sets."""
    if kind == FEATURES:
        return parts.features[index].name
    return (parts.network_names if kind == NETWORK else parts.terms.sources)[index]


def weight_rows(parts: Assembly, forecast: Forecast) -> list[dict[str, Any]]:
    """``source``, ``view`` and ``weight``, the heaviest first."""
    return [
        {
            "source": source_name(parts, part.source.kind, part.source.index),
            "view": part.view,
            "weight": part.weight,
        }
        for part in sorted(forecast.parts, key=lambda part: -part.weight)
    ]
