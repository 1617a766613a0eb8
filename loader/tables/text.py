"""From bytes to lines: the one place that knows of encodings and line ends."""

import codecs
from collections.abc import Iterator
from itertools import chain

from brw.loader.errors import InputError
from brw.loader.tables.containers import Container
from brw.loader.tables.workbook import CELL_BREAK

LONGEST_LINE = 8 * 2**20
_START = 2**14

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Read the bytes that are not UTF-8 as Windows-1252, so that a mixed file survives too."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("brw-cp1252", _as_windows)


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) > len(start[:400]) // 4 and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return None


class Text:
    """A file's text, streamed."""

    def __init__(self, container: Container, encoding: str | None = None) -> None:
        self.label, self._container, self._encoding = container.label, container, encoding
        self.is_private, self.guessed_code_page = container.is_private, False

    def pieces(self) -> Iterator[str]:
        """The text in pieces of any length, with its own line ends."""
        return (piece.replace(CELL_BREAK, " ") for piece in self._decoded())

    def _decoded(self) -> Iterator[str]:
        chunks = self._container.chunks()
        first = next(chunks, b"")
        declared = _marked_encoding(first) or self._encoding
        decoder = codecs.getincrementaldecoder(declared or "utf-8")()
        for chunk in chain([first], chunks, [b""]):
            try:
                yield decoder.decode(chunk, final=not chunk)
            except UnicodeError:
                if declared:
                    message = f"The text is not valid {declared}. Save the file as UTF-8."
                    raise InputError(message, self.label) from None
                decoder.errors, self.guessed_code_page = "brw-cp1252", True
                yield decoder.decode(chunk, final=not chunk)

    def start(self) -> str:
        """The first characters, which tell a table from markup."""
        text = ""
        for piece in self.pieces():
            if len(text := text + piece) >= _START:
                break
        return text.removeprefix("\ufeff")

    def blocks(self, cell_breaks: bool = False) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each ending in a line feed, with the first one's number.

        With ``cell_breaks``, `CELL_BREAK` parts the lines of a workbook's cell, and not a space.
        """
        line, rest, after_return = 1, "", False
        for piece in self._decoded() if cell_breaks else self.pieces():
            text = piece.removeprefix("\n") if after_return else piece
            after_return = piece.endswith("\r") if piece else after_return
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            if "\0" in text:
                where = line + text.count("\n", 0, text.index("\0"))
                raise InputError("This is binary data. Give a text table.", self.label, where)
            text = rest + text.replace("\ufeff", "")
            end = text.rfind("\n") + 1
            if (text.find("\n") if end else len(text)) > LONGEST_LINE:
                limit = f"The line is longer than the limit of {LONGEST_LINE:,} characters."
                raise InputError(f"{limit} Check that this is the right file.", self.label, line)
            rest = text[end:]
            if end:
                yield line, text[:end]
                line += text.count("\n")
        if rest := rest.removesuffix("\x1a"):  # the end-of-file mark of old Windows tools
            yield line, rest + "\n"

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number."""
        return numbered(self.blocks())


def numbered(blocks: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Each line of some blocks, with its number."""
    for first, block in blocks:
        yield from enumerate(block[:-1].split("\n"), first)
