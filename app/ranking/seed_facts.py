"""What a run records of where its seeds came from."""

from collections.abc import Mapping
from typing import Any

from brw.data.assembly import Assembly
from brw.data.diseases.relatives import counterpart
from brw.data.questions.known import origins
from brw.data.questions.seeds import Known
from brw.data.tables import Columns
from brw.loader.errors import listing

ADDED = "Added to the list"


def seed_extras(known: Known) -> dict[str, Any]:
    """By seed, ``origins`` and ``grades``; and the ``remarks`` on the question."""
    graded = known.disease.graded if known.disease else {}
    return {
        "origins": origins(known) | {f.input: ADDED for f in known.fates if f.gene in known.added},
        "grades": {fate.input: graded[fate.input] for fate in known.fates if fate.input in graded},
        "remarks": list(known.remarks),
    }


def also_listed(parts: Assembly, known: Known, genes: list[str]) -> Columns:
    """A column that names the disease's other list, such as its GWAS, for the genes on that."""
    if not (twin := known.disease and counterpart(parts.catalogue, known.disease)):
        return {}
    own = set(twin.genes)
    return {"also_in": [twin.name if gene in own else "" for gene in genes]}


def changes(options: Mapping[str, Any]) -> str:
    """What the user changed, in words."""
    said = {"added": "Added to the seeds", "dropped": "Dropped from them", "without": "Left out"}
    said["dropped"] = said["dropped"] if options.get("added") else "Dropped from the seeds"
    return " ".join(f"{said[k]}: {listing(options[k], 20)}." for k in said if options.get(k))
