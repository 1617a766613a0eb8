"""The list of the kinds of question, and the one parser that chooses among them."""

from brw.data.assembly import Assembly
from brw.questions.case.question import CaseQuestion
from brw.questions.loci.question import LociQuestion
from brw.questions.question import Question, Request
from brw.questions.seeds.question import SeedQuestion

KINDS: tuple[type[Question], ...] = (LociQuestion, CaseQuestion, SeedQuestion)
RESULTS = {kind.result.kind: kind.result for kind in KINDS}


def parse(parts: Assembly, request: Request) -> Question:
    """The question of the first kind that recognises the request. The last kind takes any."""
    return next(filter(None, (kind.read(parts, request) for kind in KINDS)))
