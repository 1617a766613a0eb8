"""How far to trust a ranking of loci: its signal, its known genes and its build."""

from typing import Any

from brw.analysis import loci
from brw.analysis.loci.genome import Leads
from brw.analysis.loci.signal import tested_leads
from brw.data.assembly import Assembly
from brw.data.coordinates import Build, other_builds
from brw.loader.errors import InputError
from brw.loader.tidy import Places
from brw.questions.loci.placing import placed_on

# All of these are in standard errors.
_RESEMBLES = 2.0  # from which the known genes resemble those of the loci
_BEYOND_DOUBT = 10.0  # a signal that the wrong build never reached, so no other is tried
_CLEAR = 3.5  # a signal that random positions hardly ever have
_BETTER = 2.0  # by which another build's signal must be greater to raise a doubt

# Among many loci, even unrelated genes can be slightly alike. So resemblance must also reach this
# many standard deviations at the average locus.
_LEAST_EFFECT = 0.5
_FEW_LOCI = 5


def check_build(
    parts: Assembly, build: Build, places: Places, chromosomes: list[str], signal: float, label: str
) -> list[str]:
    """Stop if the leads clearly show more signal on another build; if less clearly, give a note."""
    notes = []
    for other in other_builds(parts.builds, build, places) if signal < _BEYOND_DOUBT else ():
        moved = placed_on(parts, other, places, chromosomes)[0]
        rival = loci.first_look(parts.evidence, moved).signal
        if rival < max(signal + _BETTER, loci.DESIGN.signal):
            continue
        start = f"On {other.name} the genes at these leads are"
        than = f"alike than on {build.name} ({rival:.1f} standard errors against {signal:.1f})"
        if rival >= _CLEAR:
            raise InputError(
                f"{start} far more {than}. That happens only on the build that the leads were "
                "made on. Check --build.",
                label,
            )
        notes.append(f"{start} more {than}. Check --build.")
    return notes


def _without_signal(weighed: loci.Weighed, leads: Leads) -> str:
    cause = (
        f"The genes at these {len(leads.votes):,} loci are no more alike than genes at random "
        f"places ({weighed.signal:.1f} standard errors, where {loci.DESIGN.signal:g} are needed)"
    )
    if len(leads.votes) == 1:
        cause = "A single locus cannot be compared with other loci"
    if weighed.forecast is not None:
        return f"No signal: {cause}, so the ranking uses distance and the known genes."
    used = ["distance"]
    if weighed.supporters.any():
        used.append("neighbouring signals")
    if leads.coding.any():
        used.append("protein changes")
    decides = (
        f"{', '.join(used[:-1])} and {used[-1]} decide" if used[1:] else "distance alone decides"
    )
    return (
        f"No signal: {cause}, so {decides}. Known genes of the trait may help. Give them with "
        "--disease or --seeds."
    )


def _unlike_known_genes(resemblance: float, needed: float, count: int) -> str:
    figure = f"({resemblance:.1f} standard errors, where {needed:.2g} are needed)"
    remedy = "Check that they belong to this trait."
    if count < _FEW_LOCI:
        remedy = "With so few loci that is usual, even if the known genes are right."
    return f"The known genes do not clearly resemble the genes at these loci {figure}. {remedy}"


def trust(weighed: loci.Weighed, leads: Leads) -> dict[str, Any]:
    """The ``sentence``, the ``verdict`` that colours it, and their figures."""
    has_signal, resemblance = weighed.signal >= loci.DESIGN.signal, weighed.resemblance
    verdict, said = "none", _without_signal(weighed, leads)
    if has_signal:
        verdict = "strong"
        said = (
            "Signal: The likely genes of different loci resemble each other more than genes at "
            f"random places do ({weighed.signal:.1f} standard errors). Each probability assumes "
            "that one of the genes at the locus is causal."
        )
    count = len(tested_leads(leads))
    needed = max(_RESEMBLES, _LEAST_EFFECT * count**0.5)
    if resemblance is not None and resemblance < needed:
        verdict = "some" if has_signal else "none"
        said += f" {_unlike_known_genes(resemblance, needed, count)}"
    elif resemblance is not None and not has_signal:
        verdict = "some"
        said += (
            f" The known genes resemble those at these loci ({resemblance:.1f} standard errors)."
        )
    return {"sentence": said, "verdict": verdict, "lift": weighed.signal, "known_lift": resemblance}
