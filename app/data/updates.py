"""Where `brw update` keeps its bundle, and how a new one takes the place of the old in one step.

Each update is made in a folder of its own. The file ``current`` names the one that is in use, so
an update that is stopped at any moment has changed nothing.
"""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from brw.home import home, whole_file
from brw.loader.errors import InputError
from brw.progress import log

MANIFEST = "bundle.toml"
_PREFIX = "bundle-"


def updates_folder() -> Path:
    """The folder that holds all updates."""
    return home() / "updates"


def current() -> Path | None:
    """The folder of the update that is in use, if there is one."""
    pointer = updates_folder() / "current"
    if not pointer.is_file():
        return None
    name = pointer.read_text("utf-8", "replace").strip()
    if name.isprintable() and (pointer.parent / name / MANIFEST).is_file():
        return pointer.parent / name
    raise InputError(
        "This file names an updated bundle that is missing. Run brw update --undo, and then run "
        "brw update again.",
        str(pointer),
    )


def share(file: Path, target: Path) -> None:
    """Put a file in a second place. Files are only ever replaced, so a hard link will do."""
    target.unlink(missing_ok=True)
    try:
        os.link(file, target)
    except OSError:
        shutil.copy2(file, target)


def _remove_all_but(*kept: Path | None) -> None:
    for folder in set(updates_folder().glob(f"{_PREFIX}*")) - set(kept):
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def only_update() -> Iterator[None]:
    """Wait until no other update is at work."""
    from filelock import FileLock, Timeout

    updates_folder().mkdir(parents=True, exist_ok=True)
    lock = FileLock(updates_folder() / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        log.info("Waiting for another brw update to finish.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def draft() -> Iterator[Path]:
    """A copy of the current update to work in. It is deleted unless `adopt` is called on it."""
    before = current()
    folder = updates_folder() / f"{_PREFIX}{secrets.token_hex(4)}"
    try:
        folder.mkdir()
        for file in before.glob("[!.]*") if before else ():
            share(file, folder / file.name)
        yield folder
    finally:
        if current() == folder:
            _remove_all_but(folder, before)  # a command that began earlier may still read that one
        else:
            shutil.rmtree(folder, ignore_errors=True)


def adopt(folder: Path) -> None:
    """From now on ``human`` means the bundle in this folder."""
    with whole_file(updates_folder() / "current") as pointer:
        pointer.write_text(f"{folder.name}\n", "utf-8")


def discard() -> bool:
    """From now on ``human`` means the shipped bundle. Returns whether it meant another."""
    pointer = updates_folder() / "current"
    was_updated = pointer.exists()
    pointer.unlink(missing_ok=True)
    _remove_all_but()
    return was_updated
