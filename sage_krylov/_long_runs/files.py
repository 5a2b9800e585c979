"""The format of a checkpoint, which every later release must read.

The state of one stretch of work has a head, which each save replaces, and a log, to which each save only adds. Its name
is a digest of the input of that work, after the name of the enclosing stretch and a hyphen if there is one.

``NAME.checkpoint`` starts with three lines of text. They are ``sage_krylov checkpoint 1`` with the number of the
format, the name, and the length and the SHA-256 of the log. The head follows, and then the SHA-256 of all that.
``NAME.log`` is the log, and bytes beyond that length mean nothing. The head is replaced after the log has grown, and in
one step, so a kill at any moment leaves either the earlier state or the new one.
"""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

FORMAT = 1
# The first group is the name, and the second is that of the outermost stretch.
FILE_NAME = re.compile(r"(([0-9a-f]{32})(?:-[0-9a-f]{32})*)\.(?:checkpoint|log|part)")
_HEADER = re.compile(rb"sage_krylov checkpoint (\d{1,9})\n(?:([-0-9a-f]+)\n(\d{1,18}) ([0-9a-f]{64})\n)?")
_CHECKSUM_BYTES = 32


class Unusable(Exception):
    """The message says what is wrong with the file, as the end of a sentence about it."""


class LogEnd:
    """The length and the checksum of a log."""

    def __init__(self) -> None:
        self.length = 0
        self.checksum = hashlib.sha256()

    def after(self, pieces: Iterable[bytes]) -> LogEnd:
        end = LogEnd()
        end.length, end.checksum = self.length, self.checksum.copy()
        for piece in pieces:
            end.length += len(piece)
            end.checksum.update(piece)
        return end


def name_for(description: bytes) -> str:
    return hashlib.sha256(description).hexdigest()[:32]


def head_path(folder: Path, name: str) -> Path:
    return folder / f"{name}.checkpoint"


def _finish(file: BinaryIO, pieces: Iterable[bytes], is_durable: bool) -> None:
    file.writelines(pieces)
    file.truncate()
    file.flush()
    if is_durable:
        os.fsync(file.fileno())


def write(folder: Path, name: str, head: bytes, start: LogEnd, log: list[bytes], is_durable: bool) -> LogEnd:
    """Add to the log, and replace the head. A durable state has reached the disk before it replaces the earlier one."""
    end = start.after(log)
    if end.length > start.length:
        with open(folder / f"{name}.log", "r+b" if start.length else "wb") as file:
            file.seek(start.length)
            _finish(file, log, is_durable)
    header = f"sage_krylov checkpoint {FORMAT}\n{name}\n{end.length} {end.checksum.hexdigest()}\n".encode()
    part = folder / f"{name}.part"
    try:
        with open(part, "wb") as new:
            _finish(new, (header, head, LogEnd().after((header, head)).checksum.digest()), is_durable)
        part.replace(head_path(folder, name))
    finally:
        part.unlink(missing_ok=True)
    return end


def read_log(folder: Path, name: str, length: int, checksum: str) -> tuple[bytes, LogEnd]:
    """Return the log, which must have that length and that checksum."""
    log, path = b"", folder / f"{name}.log"
    if length and length <= path.stat().st_size:
        with open(path, "rb") as file:
            log = file.read(length)
    end = LogEnd().after([log])
    if end.checksum.hexdigest() != checksum:
        raise Unusable("has a damaged log")
    return log, end


def read(folder: Path, name: str) -> tuple[bytes, bytes, LogEnd]:
    """Return the head and the log, or raise ``Unusable`` or ``OSError``."""
    data = head_path(folder, name).read_bytes()
    header = _HEADER.match(data)
    if header and int(header[1]) != FORMAT:
        raise Unusable(f"has the format {int(header[1])}, which this version does not know")
    checksum = hashlib.sha256(memoryview(data)[:-_CHECKSUM_BYTES]).digest()
    if not (header and header[2] and checksum == data[-_CHECKSUM_BYTES:]):
        raise Unusable("is damaged")
    if header[2] != name.encode():
        raise Unusable("belongs to another job")
    return data[header.end() : -_CHECKSUM_BYTES], *read_log(folder, name, int(header[3]), header[4].decode())
