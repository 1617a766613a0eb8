"""The errors that reading an input can raise."""

import os


class InputError(ValueError):
    """An input cannot be used.

    The message gives the file and the line, if they are known, and says what is wrong and what to
    do.

    Parameters
    ----------
    message : str
        What is wrong, and what to do. It is kept as the attribute ``cause``.
    file : str, optional
        The file that has the problem. It is kept as the attribute ``file``.
    line : int, optional
        The number of the line, counted from 1. It is kept as the attribute ``line``.

    Examples
    --------
    >>> import brw
    >>> try:
    ...     brw.Dataset.from_files("missing.tsv")
    ... except brw.InputError as error:
    ...     print(error.file)
    missing.tsv
    """

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        file = file and path_text(file)
        place = f"{file}, line {line}" if line and line > 0 else file
        super().__init__(f"{place}: {message}" if place else message)
        self.cause, self.file, self.line = message, file, line


def path_text(path: str | os.PathLike[str]) -> str:
    """A file's name as text that can be stored and printed, even if it is not UTF-8."""
    return "".join("\ufffd" if "\ud800" <= c <= "\udfff" else c for c in str(path))


def listing(names: list[str], most: int = 8, width: int = 70) -> str:
    """The first few names, for a message."""
    shown = ", ".join(name if len(name) <= width else f"{name[:width]}..." for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")


class RunningTextError(InputError):
    """Sentences were given as a case. Their terms must be found and checked before any ranking."""

    def __init__(self) -> None:
        super().__init__(
            "This is running text, such as a clinic letter, and not a list of phenotypes. First "
            "find the phenotypes in it with: brw phenotypes LETTER -o case.tsv. Check that list, "
            "and then run: brw find case.tsv"
        )


class WhichPhenotypeError(InputError):
    """A text that does not settle which term is meant. The ``choices`` are IDs with names.

    Where it is one ``part`` of a ``whole`` query, a choice can take its place there.
    """

    def __init__(
        self,
        question: str,
        choices: list[tuple[str, str]],
        file: str | None = None,
        line: int | None = None,
        whole: str = "",
        part: str = "",
    ) -> None:
        self.question, self.choices = str(InputError(question, file, line)), choices
        self.queries = [whole.replace(part, id_, 1) if part else id_ for id_, _ in choices]
        captions = (f"{name} ({id_})" for id_, name in choices)
        super().__init__("\n  ".join([question, *captions]), file, line)
