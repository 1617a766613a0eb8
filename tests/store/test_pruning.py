import pytest
from graphs import edit, score, value

import brw


@pytest.fixture
def ids(loaded):
    """Six runs, from 50 days to a moment old. The oldest has a name, and the second is active."""
    ids = [score(loaded, method="rwr", name="mine" if i == 0 else None).id for i in range(6)]
    for days, id_ in zip((50, 40, 30, 20, 10, 0), ids, strict=True):
        edit(
            loaded,
            f"MATCH (r:Run {{id: '{id_}'}}) SET r.created_at = datetime() - duration('P{days}D')",
        )
    loaded.activate(ids[1])
    return ids


@pytest.mark.parametrize(
    "limits, gone",
    [
        ({"older_than": 15}, [2, 3]),
        ({"keep": 1}, [2, 3, 4]),
        ({"keep": 0}, [2, 3, 4, 5]),
        ({"keep": 3, "older_than": 5}, [2]),
        ({"keep": 9}, []),
    ],
)
def test_runs_go_by_age_or_count_but_not_named_or_active_ones(limits, gone, loaded, ids):
    assert loaded.prune_runs(**limits)["id"].tolist() == [ids[i] for i in gone]
    assert set(loaded.runs()["id"]) == {id_ for i, id_ in enumerate(ids) if i not in gone}
    assert value(loaded, "MATCH (d:RunData) RETURN count(d)") == 6 - len(gone)


def test_prune_shows_first_and_needs_a_yes(loaded, ids, cli):
    shown = cli("runs", "prune", "--older-than", 15, status=1)
    assert [line.split("\t")[0] for line in shown.out.splitlines()[1:]] == ids[2:4]
    assert "--yes" in shown.err
    assert len(loaded.runs()) == 6
    assert "Deleted 2 runs" in cli("runs", "prune", "--older-than", 15, "--yes").err
    assert "--keep N" in cli("runs", "prune", status=1).err
    with pytest.raises(brw.InputError, match="0 or more"):
        loaded.prune_runs(older_than=float("nan"))


def test_a_run_that_is_activated_while_the_user_decides_stays(loaded, ids):
    gone = loaded.prune_runs(older_than=15, confirm=lambda table: not loaded.activate(ids[2]))
    assert gone["id"].tolist() == [ids[3]]
