"""`brw find` on the human bundle: the first beside the release's, the next beside igraph."""

import statistics

from common import BRW, in_turns, process, show
from release import released_brw
from unit import igraph_walk

ROUNDS = 6
DISEASES = "retinitis pigmentosa", "parkinson disease"


def _in_new_home(program, arguments, home):
    """Seconds and megabytes from an empty home, with the server stopped afterwards."""
    try:
        return process([*program, *arguments], BRW_HOME=str(home))
    finally:
        process([*program, "db", "stop"], BRW_HOME=str(home))


def main(scratch):
    process([*BRW, "db", "start"], BRW_HOME=str(scratch / "warm-up"))  # fetches the jars
    process([*BRW, "db", "stop"], BRW_HOME=str(scratch / "warm-up"))
    release, walk = [released_brw(scratch), "--quiet"], igraph_walk()
    before, _ = _in_new_home(release, ["find", DISEASES[1]], scratch / "release")
    home = {"BRW_HOME": str(scratch / "home")}
    limits = {
        "`brw find` on another disease, through Neo4j": "",
        "The same again": "400",
        "With `--no-store`": "",
        "`brw report`": "twice `brw find`",
    }

    def one_round(number):
        find = [*BRW, "find", DISEASES[number % 2]]
        commands = find, find, [*find, "--no-store"], [*BRW, "report", "-o", scratch / "r.html"]
        return [process(command, **home) for command in commands], in_turns([walk], 9)[0]

    try:
        first, peak = process([*BRW, "find", DISEASES[1]], **home)
        runs = [one_round(number) for number in range(ROUNDS)]
    finally:
        process([*BRW, "db", "stop"], **home)
    row = f"{first:.0f}", f"{peak:.0f}", f"{before:.0f}", f"{first / before:.2f}"
    show("The first `brw find`", [row], ("s", "MB", "The release, s", "Ratio"))
    unit, table = statistics.median(unit for _, unit in runs), []
    for i, (name, most) in enumerate(limits.items()):
        times, peaks = zip(*(measured[i] for measured, _ in runs), strict=True)
        time = statistics.median(times)
        table.append((name, f"{time:.2f}", f"{max(peaks):.0f}", f"{time / unit:.0f}", most))
    show(
        f"Later commands; a walk is {1e3 * unit:.1f} ms",
        table,
        ("Task", "s", "MB", "igraph walks", "At most"),
    )
