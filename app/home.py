"""Where brw keeps its own files, and how it writes a file whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from brw.loader.errors import InputError


def home() -> Path:
    """``BRW_HOME``, or the user's data folder."""
    if folder := os.environ.get("BRW_HOME"):
        return Path(folder).expanduser().resolve()
    from platformdirs import user_data_path

    return user_data_path("brw", appauthor=False)


def check_writable(path: str | Path) -> None:
    """Refuse an output path before the work that would fill it."""
    target = Path(path)
    if target.is_dir():
        raise InputError("This is a folder. Name a file to write.", str(path))
    if not target.parent.is_dir():
        raise InputError("Its folder does not exist. Create it first.", str(path))


@contextmanager
def whole_file(path: str | Path) -> Iterator[Path]:
    """A path to write, which takes the place of ``path`` only if the block succeeds."""
    check_writable(path)
    if Path(path).exists() and not Path(path).is_file():  # a pipe or a device
        yield Path(path)
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{secrets.token_hex(4)}-{target.name[-100:]}")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        message = f"The file cannot be written: {error.strerror or error}. Choose another location."
        raise InputError(message, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
