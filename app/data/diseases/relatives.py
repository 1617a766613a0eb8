"""A disease's broader, narrower and counterpart lists, and the remarks about them."""

from collections.abc import Iterable
from typing import NamedTuple

from brw.data.diseases.catalogue import BROAD, Catalogue
from brw.data.diseases.disease import Disease, largest_first

THIN = 5  # a list with fewer genes says little of a disease
_NAMED = 3


def _with_ids(catalogue: Catalogue, disease: Disease, what: str) -> list[Disease]:
    return [other for id_ in disease.about(what) for other in catalogue.matches(id_)]


def counterpart(catalogue: Catalogue, disease: Disease) -> Disease | None:
    """The same disease's list from association studies; or for that list, the rare forms'."""
    return next(iter(_with_ids(catalogue, disease, "counterpart")), None)


def broader(catalogue: Catalogue, disease: Disease) -> Disease | None:
    """The closest broader disease whose list of genes is long enough."""
    level, seen = [disease], {disease}
    while level := list({d for e in level for d in _with_ids(catalogue, e, "broader")} - seen):
        seen.update(level)
        if ample := [each for each in level if each.size >= max(THIN, 2 * disease.size)]:
            return min(ample, key=lambda each: (each.size, each.id))
    return None


def narrower(catalogue: Catalogue, disease: Disease) -> list[Disease]:
    """The diseases just below this one, largest first, without tiny or nearly equal lists."""
    own = [
        catalogue.diseases[int(number)] for number in catalogue.below.get(disease.id, "").split()
    ]
    return [each for each in largest_first(own) if THIN <= each.size < 0.9 * disease.size]


def captions(diseases: Iterable[Disease]) -> str:
    """The captions of the first few diseases, joined for a sentence."""
    return "; ".join(each.caption for each in list(diseases)[:_NAMED])


class Others(NamedTuple):
    """The other lists that a user who typed a disease may have meant."""

    twin: Disease | None  # its `counterpart`
    rivals: list[Disease]  # those with the same abbreviation
    below: list[Disease]  # only for a broad disease


def others(catalogue: Catalogue, disease: Disease, typed: str) -> Others:
    """At most a few of each kind."""
    twin = counterpart(catalogue, disease)
    is_broad = max(disease.size, twin.size if twin else 0) >= BROAD
    below = narrower(catalogue, disease) if is_broad else []
    return Others(twin, catalogue.rivals(typed, disease)[:_NAMED], below[:_NAMED])


def remarks(catalogue: Catalogue, disease: Disease, typed: str) -> list[str]:
    """What else may have been meant, and what the list leaves out."""
    twin, rivals, below = others(catalogue, disease, typed)
    said = []
    if rivals:
        said.append(f"{typed} can also be short for: {captions(rivals)}.")
    if twin:
        said.append(f"This disease has another list of genes: {twin.caption}.")
    if below:
        said.append(f"More specific diseases have their own lists: {captions(below)}.")
    return said + disease.about("note")


def thin_warning(catalogue: Catalogue, disease: Disease, seeds: int) -> list[str]:
    """A warning, if a list that comes with brw has too few genes for a reliable ranking."""
    if seeds >= THIN or disease.own:
        return []
    above = broader(catalogue, disease)
    remedy = f" You can also use the closest broader disease: {above.caption}." if above else ""
    return [
        f"{disease.name} has only {seeds} known gene{'s' * (seeds != 1)} in this data, so the "
        f"ranking says little about the disease itself. Add genes with --seed.{remedy}"
    ]
