"""The command that goes from a GWAS's positions to genes."""

from pathlib import Path
from typing import Annotated, Any

import typer

import brw
from brw.cli import options as o
from brw.cli.answer import heading, next_steps, say
from brw.cli.finding import Store
from brw.cli.groups import grouped
from brw.cli.options import BundleName, option
from brw.cli.printing import save
from brw.cli.seeds import SeedOptions
from brw.cli.sources import Additions
from brw.loader.errors import listing
from brw.ranking.options import Options

app = typer.Typer()
_FIRST = ("locus", "rank", "gene", "probability", "chromosome", "position", "distance", "nearest")


def _picks(title: str, rows: list[dict[str, Any]], top: int) -> None:
    if not rows:
        return
    heading(title + f": the first {top} of {len(rows):,}" * (0 < top < len(rows)))
    for row in rows[: top or None]:
        marks = " [known]" * row["known"] + f" [{row['flag']}]" * bool(row["flag"])
        say(
            f"{row['symbol']} {row['probability']:.0%} ({row['name']}){marks}",
            f"  {row['locus']}: ",
        )
        say(row["reason"], "      ")
        rivals = [each for each in row["others"] if each["nearest"] or each["probability"] >= 0.1]
        named = [
            f"{x['symbol']} {x['probability']:.0%}" + " (nearest)" * x["nearest"] for x in rivals
        ]
        if named:
            say(listing(named, 4), "      then: ")


def _answer(ranking: "brw.Ranking", top: int) -> None:
    from brw.ranking.loci import picks

    record, rows = ranking.record, picks(ranking.record)
    count = len(record.extras["leads"]["locus"])
    say(ranking.disease + f" (run {ranking.name})" * bool(ranking.name), bold=True)
    say(
        f"{count:,} loc{'i' if count > 1 else 'us'} on {record.options['build']}, with "
        f"{len(record.columns['gene']):,} genes."
    )
    for text in (*ranking.remarks, ranking.trust, *record.notes):
        say(text)
    news = [row for row in rows if row["news"]]
    _picks("Likely, and not the nearest gene", news, top)
    _picks("The other loci" if news else "The likeliest gene at each locus", rows[len(news) :], top)
    next_steps(ranking, rows[0]["gene"])


@app.command()
@grouped
def loci(
    known: SeedOptions,
    options: Options,
    leads: Annotated[Path, typer.Argument(help="Lead variants, or whole summary statistics.")],
    build: Annotated[str | None, option("The positions' genome build: 37 or 38.")] = None,
    p: Annotated[
        float | None, option("Cut summary statistics here, 5e-8 by default, and clump.", "--p")
    ] = None,
    output: o.Output = None,
    top: o.Top = 10,
    add: Additions = None,
    store: Store = True,
    bundle: BundleName = "human",
) -> None:
    """From GWAS hits to the likeliest gene at each, with a probability."""
    from brw.data.bundle import Bundle

    opened = Bundle.open(bundle)
    ranking = brw.loci(
        known.file("leads", leads),
        build=build,
        p=p,
        add=known.files(known.added(add, opened)),
        bundle=opened,
        store=store,
        **(known.one() if known.given else {}),
        **known.keywords(options, "loci"),
    )
    table = ranking.record.extras["loci"]
    save({name: table[name] for name in dict.fromkeys((*_FIRST, *table))}, output)
    if str(output) != "-":
        _answer(ranking, top)
