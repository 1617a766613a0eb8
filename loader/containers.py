"""From a path to its bytes, through gzip, zip or a workbook."""

import datetime
import gzip
import hashlib
import io
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, cast

from brw.loader.errors import InputError, listing

LARGEST_SIZE = 64 * 2**30
LARGEST_RATIO = 200  # of unpacked to packed bytes, once a file has unpacked past RATIO_FROM
RATIO_FROM = 128 * 2**20
CHUNK = 2**16  # small enough that a block's cells stay in the processor's cache

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook. Save it as .xlsx or as text",
    b"%PDF": "a PDF. Give a text table",
    b"BZh9": "packed with bzip2. Unpack it first",
    b"\xfd7zX": "packed with xz. Unpack it first",
}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


class Container:
    """A file that can be read several times; ``-`` is standard input."""

    def __init__(self, path: str | Path, part: str | None = None, data: bytes | None = None):
        self.label, self._path, self._part, self._data = str(path), Path(path), part, data
        if data is not None:
            return
        try:
            if self.label == "-":
                self.label, self._data = "standard input", sys.stdin.buffer.read()
            elif not self._path.is_file():  # a pipe can be read only once
                self._data = self._path.read_bytes()
        except OSError as error:
            raise self._unreadable(error) from None

    def _unreadable(self, error: OSError) -> InputError:
        return InputError(f"{error.strerror or error}. Check the path.", self.label)

    def _open(self) -> IO[bytes]:
        try:
            return self._path.open("rb") if self._data is None else io.BytesIO(self._data)
        except OSError as error:
            raise self._unreadable(error) from None

    def checksum(self) -> str:
        """The SHA-256 of the file as it is stored."""
        digest = hashlib.sha256()
        with self._open() as file:
            while chunk := file.read(CHUNK):
                digest.update(chunk)
        return digest.hexdigest()

    def chunks(self) -> Iterator[bytes]:
        """The unpacked content."""
        try:
            with ExitStack() as stack:
                raw = stack.enter_context(self._open())
                packed, unpacked = raw.seek(0, io.SEEK_END), 0
                self._check_size(packed, packed)
                raw.seek(0)
                stream = self._unpack(raw, packed, stack)
                while chunk := stream.read(CHUNK):
                    unpacked += len(chunk)
                    self._check_size(unpacked, min(packed, raw.tell()) if self._gzip else packed)
                    yield chunk
        except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError) as error:
            remedy = "Download or copy it again, or unpack it first."
            raise InputError(
                f"The file cannot be unpacked ({error}). {remedy}", self.label
            ) from None

    def _check_size(self, unpacked: int, packed: int) -> None:
        if unpacked > LARGEST_SIZE:
            limit = f"{LARGEST_SIZE / 2**30:g} GiB"
            raise InputError(f"It holds more than the limit of {limit}. Split it.", self.label)
        if unpacked > max(RATIO_FROM, LARGEST_RATIO * packed):
            raise InputError(
                f"It unpacks to over {LARGEST_RATIO} times its size, past the limit. "
                "If it is a real source, unpack it first.",
                self.label,
            )

    def _unpack(self, raw: IO[bytes], packed: int, stack: ExitStack) -> IO[bytes]:
        magic = raw.read(4)
        raw.seek(0)
        self._gzip = magic.startswith(b"\x1f\x8b")
        if magic in _UNREADABLE:
            raise InputError(f"This is {_UNREADABLE[magic]}.", self.label)
        if self._gzip:
            return cast(IO[bytes], stack.enter_context(gzip.open(raw)))
        if magic not in (b"PK\x03\x04", b"PK\x05\x06"):
            return raw
        archive = stack.enter_context(zipfile.ZipFile(raw))
        self._check_size(sum(member.file_size for member in archive.infolist()), packed)
        if "xl/workbook.xml" in archive.namelist():
            return io.BytesIO(self._sheet_text(raw).encode())
        return stack.enter_context(archive.open(self._member(archive.namelist())))

    def _member(self, names: list[str]) -> str:
        files = [n for n in names if not n.endswith(("/", ".DS_Store")) and "__MACOSX" not in n]
        if self._part is not None:
            choices = [[name for name in files if self._part in (name, Path(name).name)]]
        else:
            namesakes = [name for name in files if Path(name).stem == self._path.stem]
            choices = [files, namesakes, [name for name in files if "Homo_sapiens" in name]]
        for choice in choices:
            if len(choice) == 1:
                return choice[0]
        raise InputError(f"Choose a file with --member: {listing(files) or 'none'}.", self.label)

    def _sheet_text(self, raw: IO[bytes]) -> str:
        import openpyxl

        try:
            book = openpyxl.load_workbook(raw, read_only=True, data_only=True)
            sheets = {
                sheet.title: "\n".join("\t".join(map(_cell_text, row)) for row in sheet.values)
                for sheet in book.worksheets
                if self._part in (None, sheet.title)
            }
        except Exception as error:  # openpyxl raises whatever its XML parser meets
            raise InputError(
                f"The workbook is damaged ({error}). Save it again.", self.label
            ) from None
        filled = [text for text in sheets.values() if text.strip()]
        if len(filled) > 1 or not sheets:
            raise InputError(
                f"Choose a sheet with --sheet: {listing(book.sheetnames)}.", self.label
            )
        return "".join(filled)


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.date):  # what a spreadsheet made of SEPT2 or MARCH1
        return f"{value.day}-{_MONTHS[value.month - 1]}"
    return "" if value is None else " ".join(str(value).split())
