"""Getting one file from an address or from the disk, within the limits that its producer sets."""

import datetime
import json
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from email.utils import formatdate
from pathlib import Path
from urllib.parse import urlsplit

from brw.home import home, whole_file
from brw.loader.tables.containers import LARGEST_SIZE
from brw.progress import task
from brw.version import __version__

_DAY = 86_400  # seconds


class TransferError(Exception):
    """One attempt failed; ``lasting`` if the same address would fail again."""

    def __init__(self, why: str, lasting: bool) -> None:
        super().__init__(why)
        self.lasting = lasting


def is_local(address: str) -> bool:
    """Whether an address names a file on this machine."""
    return not address.lower().startswith(("http://", "https://", "ftp://"))


def copy(address: str, path: Path) -> dict[str, str]:
    """Copy a local file, and return what is known of it."""
    from urllib.request import url2pathname

    is_url = address.startswith("file:")
    file = Path(url2pathname(urlsplit(address).path) if is_url else address).expanduser()
    try:
        shutil.copyfile(file, path)
        modified = formatdate(file.stat().st_mtime, usegmt=True)
    except OSError as error:
        raise TransferError(error.strerror or str(error), lasting=True) from None
    return {"url": str(file.absolute()), "modified": modified}


def count_request(name: str, most: int) -> None:
    """Note a request to a producer that allows only so many in a day, or refuse it."""
    ledger, now, times = home() / f"requests-{name}.json", time.time(), []
    with suppress(OSError, ValueError, TypeError):
        times = [each for each in json.loads(ledger.read_bytes()) if 0 <= now - each < _DAY]
    if len(times) >= most:
        free = datetime.datetime.fromtimestamp(min(times) + _DAY).strftime("%Y-%m-%d %H:%M")
        why = f"its provider allows only {most} downloads a day, so try again after {free}"
        raise TransferError(why, lasting=True)
    ledger.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(ledger) as draft:
        draft.write_text(json.dumps([*times, now]))


def download(url: str, path: Path, title: str, earlier: Mapping[str, str]) -> dict[str, str] | None:
    """Write the file and return what the server says of it; None if it is still the ``earlier``."""
    import requests

    headers = {"Accept-Encoding": "identity", "User-Agent": f"brw/{__version__}"}
    for header, key in ("If-None-Match", "etag"), ("If-Modified-Since", "modified"):
        if earlier.get(key):
            headers[header] = earlier[key]
    try:
        with requests.get(url, stream=True, timeout=30, headers=headers) as reply:
            if (status := reply.status_code) == 304 and earlier:
                return None
            if status == 429:
                why = "HTTP 429, the provider asks for fewer requests, so try again later"
                raise TransferError(why, lasting=True)
            if status != 200:
                raise TransferError(f"HTTP {status}", lasting=status < 500 and status != 408)
            expected = reply.headers.get("Content-Length", "")
            with path.open("wb") as file, task(f"Downloading {title}") as advance:
                for chunk in reply.iter_content(2**20):  # raises if fewer bytes come than promised
                    file.write(chunk)
                    if file.tell() > LARGEST_SIZE:
                        raise TransferError("the file is larger than the size limit", lasting=True)
                    advance(file.tell(), int(expected) if expected.isdecimal() else 2 * file.tell())
            said = {"modified": "Last-Modified", "etag": "ETag"}
            return {"url": reply.url} | {k: reply.headers.get(x, "") for k, x in said.items()}
    except requests.exceptions.ChunkedEncodingError:
        raise TransferError("the download was interrupted", lasting=False) from None
    except (requests.ConnectionError, requests.Timeout):
        raise TransferError("there is no connection to the server", lasting=False) from None
    except requests.RequestException as error:
        raise TransferError(type(error).__name__, lasting=isinstance(error, ValueError)) from None
