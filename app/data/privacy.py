"""Reading the files of a case, so that no message says who the patient is."""

import re
from typing import Any

from brw.data.inputs import container_of, is_file, split_options
from brw.loader.errors import InputError, WhichPhenotypeError
from brw.loader.genes.recognition import Recogniser
from brw.loader.read import read
from brw.progress import log

# Readers quote a cell as Python does: in single quotes, or in double ones if it has an apostrophe.
_QUOTED = re.compile(r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"[^"]*'[^"]*")""")
_IN_BRACKETS = re.compile(r" ?\(.*\)")


def without_quotes(message: str) -> str:
    """A reader's message without what it quotes of the file."""
    return _QUOTED.sub("[a text]", message)


def read_privately(kind: str, given: Any, genes: Recogniser, label: str = "") -> Any:
    """A file's table. Messages call the file by its role, and its columns by their numbers."""
    (file, options), label = split_options(given), label or f"the file of {kind}"
    try:
        if is_file(file):
            file = container_of(file, options)
            file.make_private(label)
        source = read(kind, file, options, genes=genes)
    except WhichPhenotypeError:
        raise
    except InputError as error:
        raise InputError(without_quotes(error.cause), label, error.line) from None
    for note in source.notes:
        log.warning("%s", _IN_BRACKETS.sub("", without_quotes(note)))
    for why, count in source.dropped.items():
        log.warning("Rows of %s %s are left out: %s.", kind, why, f"{count:,}")
    return source.table
