"""From a path to its bytes, through gzip, zip or a workbook."""

import gzip
import hashlib
import io
import sys
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, cast

from brw.loader.errors import InputError, listing, path_text
from brw.loader.tables.pipes import Replay, Spool
from brw.loader.tables.workbook import sheet_text

LARGEST_SIZE = 64 * 2**30
LARGEST_RATIO = 200  # of unpacked to packed bytes, once a file has unpacked past RATIO_FROM
RATIO_FROM = 128 * 2**20
CHUNK = 2**16  # small enough that a block's cells stay in the processor's cache

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook. Save it as .xlsx or as text",
    b"%PDF": "a PDF. Give a text table",
    b"PAR1": "a Parquet file. Save it as text",
    b"\x89HDF": "an HDF5 file. Save the table as text",
    b"BZh9": "compressed with bzip2. Unpack it first",
    b"\xfd7zX": "compressed with xz. Unpack it first",
}
_PACKED = (b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06")
_DOCUMENTS = {
    "word/document.xml": "a Word document. Give a text table",
    "ppt/presentation.xml": "a PowerPoint file. Give a text table",
    "META-INF/manifest.xml": "an OpenDocument file. Save it as .xlsx or as text",
    "xl/workbook.bin": "a binary Excel workbook. Save it as .xlsx or as text",
    "Index/Document.iwa": "a Numbers or Pages file. Export it as .xlsx or as text",
}


class Container:
    """A file that can be read several times; ``-`` is standard input."""

    def __init__(self, path: str | Path, part: str | None = None, data: bytes | None = None):
        self.label, self._path, self._part, self._data = path_text(path), Path(path), part, data
        self.name, self.is_private = Path(self.label).name, False
        self.largest = LARGEST_SIZE  # unpacked
        self._spool: Spool | None = None
        self._sheet: bytes | None = None
        if data is None and self.label == "-":
            self.label = "standard input"
            self._spool = Spool(sys.stdin.buffer if sys.stdin else io.BytesIO(), self._check_size)
        elif data is None and not self._path.is_file():  # a pipe can be read only once
            pipe = self._open()
            weakref.finalize(self, pipe.close)
            self._spool = Spool(pipe, self._check_size)

    def make_private(self, label: str) -> None:
        """From now on, messages use this label, and give no names of sheets or columns."""
        self.label, self.name, self.is_private = label, label, True

    def _open(self) -> IO[bytes]:
        if self._spool is not None:
            return cast(IO[bytes], Replay(self._spool))
        try:
            return self._path.open("rb") if self._data is None else io.BytesIO(self._data)
        except OSError as error:
            raise InputError(f"{error.strerror or error}. Check the path.", self.label) from None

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
                magic, unpacked, packed = raw.read(4), 0, LARGEST_SIZE
                if self._spool is None or magic.startswith(_PACKED):
                    self._check_size(packed := raw.seek(0, io.SEEK_END))
                raw.seek(0)
                stream, gzipped = self._unpack(raw, magic, packed, stack), magic[:2] == _PACKED[0]
                while chunk := stream.read(CHUNK):
                    unpacked += len(chunk)
                    self._check_size(unpacked, min(packed, raw.tell()) if gzipped else packed)
                    yield chunk
        except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError) as error:
            remedy = "Download or copy it again, or unpack it first."
            raise InputError(
                f"The file cannot be unpacked ({error}). {remedy}", self.label
            ) from None

    def _check_size(self, unpacked: int, packed: int = LARGEST_SIZE) -> None:
        if unpacked > self.largest:
            size = self.largest / 2**20
            limit = f"{size:g} MiB" if size < 2**10 else f"{size / 2**10:g} GiB"
            raise InputError(
                f"The file holds more than the limit of {limit}. Split it into smaller files.",
                self.label,
            )
        if unpacked > max(RATIO_FROM, LARGEST_RATIO * packed):
            raise InputError(
                f"The file unpacks to more than {LARGEST_RATIO} times its size, which is over the "
                "safety limit. If you trust the file, unpack it first.",
                self.label,
            )

    def _unpack(self, raw: IO[bytes], magic: bytes, packed: int, stack: ExitStack) -> IO[bytes]:
        if magic in _UNREADABLE:
            raise InputError(f"This is {_UNREADABLE[magic]}.", self.label)
        if not magic.startswith(_PACKED):
            return raw
        if magic.startswith(_PACKED[0]):
            return cast(IO[bytes], stack.enter_context(gzip.open(raw)))
        archive = stack.enter_context(zipfile.ZipFile(raw))
        self._check_size(sum(member.file_size for member in archive.infolist()), packed)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            if self._sheet is None:
                text = sheet_text(raw, archive, self._part, self.label, self.is_private)
                self._sheet = text.encode()
            return io.BytesIO(self._sheet)
        if document := next(filter(None, map(_DOCUMENTS.get, names)), None):
            raise InputError(f"This is {document}.", self.label)
        return stack.enter_context(archive.open(self._member(names)))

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
        listed = "" if self.is_private else f": {listing(files) or 'none'}"
        raise InputError(
            f"It is not clear which file of the archive to read{listed}. Choose one with --member.",
            self.label,
        )
