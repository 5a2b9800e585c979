"""Looks at the memory of Sage's objects, at addresses that may turn out to be wrong."""

from __future__ import annotations

import ctypes
import errno
import os


def peek(address: int, size: int) -> bytes:
    """Return the bytes at ``address``, or none if they are not mapped: they pass through a pipe, which cannot crash."""
    if not 0 < address < 2**63:
        return b""
    source, sink = os.pipe()
    try:
        return os.read(source, os.write(sink, (ctypes.c_char * size).from_address(address)))
    except OSError as error:
        # A handler of a signal may raise an OSError of its own, such as TimeoutError.
        if error.errno != errno.EFAULT:
            raise
        return b""
    finally:
        os.close(source)
        os.close(sink)


def number_at(address: int, size: int = 8) -> int:
    """Return the unsigned integer of that many bytes at ``address``, or 0 if there is none."""
    return int.from_bytes(peek(address, size), "little") if 0 < size <= 4096 else 0
