"""The text of a letter's file. No message names the file, since that may name the patient."""

from brw.data.inputs import Input, container_of, split_options
from brw.letters.findings import LONGEST_TEXT
from brw.loader.errors import InputError
from brw.loader.tables.markup import markup_of
from brw.loader.tables.text import Text

_LABEL = "the letter"
_AS_TEXT = "Save the letter as plain text, or copy its text into a .txt file"


def read_letter(given: Input) -> str:
    """The text with a line feed at the end of each line, or its start if it is too long."""
    (file, options), text = split_options(given), ""
    try:
        container = container_of(file, options)
        for _, block in Text(container, options.encoding).blocks():
            if len(text := text + block) > LONGEST_TEXT:
                break
    except InputError as error:
        cause = error.cause.replace("Give a text table", _AS_TEXT)
        raise InputError(cause, _LABEL, error.line) from None
    if markup := markup_of(text):
        raise InputError(f"This is {markup}, and not plain text. {_AS_TEXT}.", _LABEL)
    return text
