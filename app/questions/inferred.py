"""What a case and loci have in common: brw infers their seeds, which the user did not give."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

from brw.analysis.arrays import Floats, Ints
from brw.analysis.attribution import Attribution
from brw.analysis.evidence import knowing_diseases
from brw.analysis.forecast.scores import Forecast
from brw.analysis.forecast.shares import attributions
from brw.data.assembly import Assembly
from brw.data.narrowing import names_of, sources_named, without
from brw.progress import log
from brw.questions.question import Question
from brw.ranking.notes import changed_parameters, without_effect
from brw.ranking.options import words_of
from brw.ranking.record import Record

_OPTIONS = {
    **{"include_seeds": True, "weighted_seeds": True, "given_candidates": False, "novel": False},
    **{"permutations": 0, "stability_top": 50, "random_seed": 0, "given_enriched": False},
}


def settings(question: Question) -> tuple[Assembly, dict[str, Any], list[str]]:
    """The data without the unwanted sources, the options to record, and any warnings.

    Inferred seeds never read a source that knows diseases, so it cannot be said to be left out.
    """
    parts, names = question.parts, words_of(question.without)
    never_read = knowing_diseases(parts.evidence)
    left_out = [
        x for x in names if any(map(frozenset.difference, sources_named(parts, [x]), never_read))
    ]
    cause = f"on a ranking from {question.subject.lower()}"
    notes = without_effect(changed_parameters(question.parameters), cause)
    if idle := [name for name in names if name not in left_out]:
        notes.append(
            f"Leaving out {', '.join(idle)} has no effect {cause}, which never reads the sources "
            f"that link genes to diseases: {', '.join(names_of(parts, never_read))}."
        )
    for note in notes:
        log.warning("%s", note)
    return without(parts, left_out), _OPTIONS | {"without": left_out}, notes


@dataclass(eq=False, kw_only=True)
class InferredResult(Record):
    """A result whose seeds are its own best genes, and are ranked like any other gene."""

    @abstractmethod
    def forecast(self) -> Forecast:
        """The scores with their parts, computed again from the run's data."""

    def unread_sources(self, parts: Assembly) -> list[str]:
        return names_of(parts, knowing_diseases(parts.evidence))

    def scores_of(self, genes: Ints, novel: bool) -> Floats:
        return self.forecast().scores[genes]

    def shares_of(self, genes: Ints, scores: Floats, novel: bool) -> list[Attribution]:
        return attributions(self.forecast(), genes, scores)
