"""Whether a sentence only wonders about a term, or speaks of a test or a risk of it."""

import re

from brw.letters.clauses import BE, DESCRIBING, TERM, Around, one_of

# These doubt all that follows in their statement.
_OF_STATEMENT = re.compile(
    " ("
    + one_of(
        "rule out, r/o, to exclude, (?:can ?not|not) (?:exclude|rule out), risks? (?:of|for), "
        r"(?:screen|test|monitor|check|look|watch|assess|investigat|surveill)\w* "
        "(?:him |her |out )?for, (?:evaluated?|evaluation|work up|workup|echo|scan) for, "
        "(?:may|might|could|would|will|can)(?: also| later| well)? "
        "(?:be|have|develop|cause|include|represent|indicate|lead|reflect|suggest), "
        "if, whether, unless, in case of, should (?:he|she|they), prevent, prevention of, "
        "avoid, equivocal for, prophylaxis, suspicion (?:of|for), suspicious (?:of|for), "
        "suspects?, suspected of, "
        "concerns? (?:for|about|regarding|of|that), concerning for, question of, possibility of, "
        "suggestive of, differential, consider, considering, unclear, uncertain, unsure, not sure, "
        "wonder, wondered, thought to, unlikely (?:to|that), likely to, chances? of, doubt, "
        "side effects?, (?:children|people|patients|individuals) with, department of, "
        "features of (?:this|the) (?:syndrome|condition), (?:consultant|specialist) in, unticked"
    )
    + ")(?= )"
)
# These doubt the next term, and any that is offered in its place.
_OF_NEXT = re.compile(
    " ("
    + one_of(
        r"possible, possibly, probable, probably, suspected, presumed, questionable, query, \?, "
        "perhaps, maybe, likely, equivocal, doubtful, potential, unconfirmed, versus, vs"
    )
    + rf") (?:(?:{DESCRIBING}|has|have|had|some|early|\.|:) )*(?:\w+ )?(?:{TERM} (?:or|/) )*$"
)
_AFTER = re.compile(
    rf" (?:(?:or|and|/) {TERM} )*(?:[-:(] )?(?:(?:{BE}|has|have|had|remains|seems|also|\w+ly) )*("
    + one_of(
        r"\?, suspected, possible, probable, unlikely, uncertain, unclear, unknown, questionable, "
        "equivocal, doubtful, considered, queried, versus, vs, screening, screen, surveillance, "
        "risk, panel, gene panel, clinic, nurse, specialist, service, team, like, "
        "to be (?:excluded|ruled out|confirmed), "
        "(?:may|might|could|can|should|must|will) (?:be|develop|occur), "
        "(?:cannot|(?:can |could )?not)(?: yet)?(?: be| been)? "
        "(?:excluded|ruled out|assessed|tested|examined|evaluated|confirmed)"
    )
    + ")(?= )"
)
_OWNED = re.compile(rf" (?:his|her) (?:{DESCRIBING} )*$")  # as in "if her ataxia gets worse"
_ANSWERED = re.compile(r" \? (?:yes|no|y|n)\b")
_IN_HEADING = {"differential", "ddx", "suspected", "possible", "risks", "surveillance"}


def doubt_of(around: Around, heading: tuple[str, ...]) -> str:
    """The words that make a term uncertain, or nothing."""
    before, after = around
    found = _OF_STATEMENT.search(before) or _OF_NEXT.search(before)
    if not found and not _ANSWERED.match(after):
        found = _AFTER.match(after)
    if _OWNED.search(before):
        found = None
    return found[1] if found else next((word for word in heading if word in _IN_HEADING), "")
