"""The first `brw find` on the release's store, beside a first load; and the room that is kept."""

import os
from unittest import mock

from common import BRW, process, show
from release import released_brw

import brw
from brw.data import access

FIND = ["find", "parkinson disease"]


def _megabytes(home):
    """What is kept for the release's run, and what it would be if every source had changed."""
    with mock.patch.dict(os.environ, home), brw.Database() as database:
        kept = database.kept_sources()

        def whole(stored):
            keys = (source["brw_key"] for source in stored.listed)
            return sum(len(piece) for key in keys for piece in stored.pieces(key))

        return kept["bytes"].sum() / 1e6, access.read(database.client, whole) / 1e6


def main(scratch):
    release = [released_brw(scratch), "--quiet"]
    old, new = ({"BRW_HOME": str(scratch / name)} for name in ("old", "new"))
    try:
        process([*release, *FIND], **old)  # which also fetches the jars
        process([*BRW, "db", "stop"], **old)
        upgrade, upgrade_peak = process([*BRW, *FIND], **old)
        kept, most = _megabytes(old)
        process([*BRW, "db", "stop"], **old)
        first, first_peak = process([*BRW, *FIND], **new)
    finally:
        for home in old, new:
            process([*BRW, "db", "stop"], **home)
    rows = [
        ("Into an empty home", f"{first:.0f}", f"{first_peak:.0f}", "1"),
        (
            "On the release's store",
            f"{upgrade:.0f}",
            f"{upgrade_peak:.0f}",
            f"{upgrade / first:.2f}",
        ),
    ]
    show("The first `brw find`, with Neo4j's start", rows, ("Task", "s", "MB", "Ratio"))
    print(f"\nKept for the release's run: {kept:.1f} MB; a whole bundle is {most:.1f} (target 50).")
