"""Reading the files of a case, so that no message says who the patient is."""

import re
from typing import Any

from brw.data.inputs import container_of, is_file, split_options
from brw.loader.genes.recognition import Recogniser
from brw.loader.read import read
from brw.progress import log

_QUOTED = re.compile(r" ?\(.*\)| '.*'")


def read_privately(kind: str, given: Any, genes: Recogniser | None = None) -> Any:
    """A file's table. Its messages go by its role, and without what they would quote of it."""
    file, options = split_options(given)
    if is_file(file):
        file = container_of(file, options)
        file.label = f"the file of {kind}"
    source = read(kind, file, options, genes=genes)
    for note in source.notes:
        log.warning("%s", _QUOTED.sub("", note))
    for why, count in source.dropped.items():
        log.warning("Of the %s, %s rows %s are left out.", kind, f"{count:,}", why)
    return source.table
