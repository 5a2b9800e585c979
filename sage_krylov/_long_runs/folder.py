"""The checkpoints of one ``long_run`` block: when they are written, which ones are its own, and what a user is told."""

from __future__ import annotations

import errno
import os
import re
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from sage_krylov._long_runs import files


@dataclass(frozen=True)
class _State:
    """It is replaced as a whole, so that Ctrl-C cannot leave it half changed."""

    written: files.LogEnd = field(default_factory=files.LogEnd)
    head: bytes | None = None  # unless the file has it
    log: tuple[bytes, ...] = ()  # what comes after the written part
    is_result: bool = False


def _outermost(name: str) -> str:
    return name.partition("-")[0]


def require_writable(path: Path) -> None:
    """Make the folder if need be, and raise ``OSError`` unless it can be listed and take new files."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        os.scandir(path).close()
        tempfile.TemporaryFile(dir=path).close()
    except OSError as error:
        code = errno.ENOTDIR if isinstance(error, FileExistsError) else error.errno
        # A full disk may have room again by the time that it is needed.
        if code not in (errno.ENOSPC, errno.EDQUOT) or not path.is_dir():
            raise OSError(code, f"checkpoints cannot be written to {path}: {os.strerror(code or 0)}") from None


class Folder:
    """The ``Archive`` of ``long_run/long_run.hpp``. It keeps the states in memory until the interval has passed."""

    def __init__(self, path: Path, interval: float) -> None:
        self.path, self.interval = path, interval
        # The library writes to these two. An update has the members of ``Archive::Update``.
        self.updates: list[tuple[str, bytes, int, bytes, bool]] = []
        self.lacks_memory = False

        self._states: dict[str, _State] = {}
        self._warned: set[str] = set()
        self._written_at = time.monotonic()
        # These hold the names of outermost stretches. The block owns those that it has asked for.
        self._own: set[str] = set()
        self._of_this_call: set[str] = set()
        self._unfinished: set[str] = set()  # the calls that asked for them have failed,
        self._before_failure: set[str] = set()  # and may need these to get as far again
        require_writable(path)
        self._on_disk = {match[2] for match in self._files()}

    def _files(self) -> list[re.Match[str]]:
        return [match for name in os.listdir(self.path) if (match := files.FILE_NAME.fullmatch(name))]

    def _remove(self, is_chosen: Callable[[re.Match[str]], bool]) -> None:
        # A log goes after its head, which would be damaged without it.
        for name in sorted(match[0] for match in self._files() if is_chosen(match)):
            (self.path / name).unlink(missing_ok=True)

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            # The function `warn` would stay silent if an earlier block has had the same trouble.
            warnings.warn_explicit(message, RuntimeWarning, "sage_krylov.long_run", 1, module="sage_krylov")

    def _take_updates(self) -> None:
        """If this is interrupted and called again, it takes no update twice."""
        while self.updates:
            name, head, start, log, is_result = self.updates[0]
            state = self._states.get(name, _State()) if start else _State()
            if start == state.written.length + sum(map(len, state.log)):
                self._states[name] = _State(state.written, head, (*state.log, log) if log else state.log, is_result)
            if is_result:
                for inner in [inner for inner in self._states if inner.startswith(f"{name}-")]:
                    del self._states[inner]
            del self.updates[0]

    def digest(self, description: bytes) -> bytes:
        return files.name_for(description).encode()

    def load(self, name: str) -> tuple[bytes, bytes] | None:
        self._take_updates()
        self._own.add(_outermost(name))
        self._of_this_call.add(_outermost(name))
        state = self._states.get(name, _State())
        try:
            if state.head is not None:
                log, _ = files.read_log(self.path, name, state.written.length, state.written.checksum.hexdigest())
                return state.head, b"".join((log, *state.log))
            if _outermost(name) in self._on_disk and files.head_path(self.path, name).exists():
                head, log, end = files.read(self.path, name)
                self._states[name] = _State(end)
                return head, log
        except files.Unusable as error:
            self.refuse(name, str(error))
        except OSError as error:
            self.refuse(name, f"cannot be read ({error.strerror})")
        if _outermost(name) not in self._on_disk and self._on_disk - self._own:
            self._warn(
                f"the folder {self.path} holds checkpoints of another job, which are not used and are left alone"
            )
        return None

    def refuse(self, name: str, reason: str = "is damaged") -> None:
        self._states.pop(name, None)
        self._warn(
            f"the checkpoint {files.head_path(self.path, name)} {reason}, so it is not used and its work is redone"
        )

    def is_due(self) -> bool:
        return time.monotonic() - self._written_at >= self.interval

    def write(self) -> None:
        """Write all that has changed. What cannot be written is tried again after the next interval."""
        self._take_updates()
        try:
            for name, state in list(self._states.items()):
                if state.head is None:
                    continue
                # Waiting for the disk is slow, and only pays if a power cut could spoil an earlier state.
                has_files = _outermost(name) in self._on_disk
                self._on_disk.add(_outermost(name))
                end = files.write(self.path, name, state.head, state.written, list(state.log), has_files)
                self._states[name] = _State(end)
                if state.is_result and has_files:
                    self._remove(lambda match, name=name: match[1].startswith(f"{name}-"))  # type: ignore[misc]
        except OSError as error:
            self._warn(f"a checkpoint cannot be written to {self.path} ({error.strerror}); the computation goes on")
        if self.lacks_memory:
            self._warn("there is no memory left to make a checkpoint; the computation goes on")
        self._written_at = time.monotonic()

    def end_call(self, error: BaseException | None) -> None:
        """A call of the library has ended. That a matrix is singular counts as its answer."""
        names, self._of_this_call = self._of_this_call, set()
        has_failed = bool(names) and error is not None and not isinstance(error, ZeroDivisionError)
        if has_failed:
            self._unfinished |= names
            self._before_failure = set(self._own)
        else:
            self._unfinished -= names
        if has_failed or self.is_due():
            self.write()

    def close(self, is_interrupted: bool) -> None:
        """The block has ended. One method may make several calls, so only now is it known what is finished."""
        if is_interrupted:
            return self.write()
        finished = self._own - self._before_failure if self._unfinished else self._own
        self._states.clear()
        self.updates.clear()
        try:
            if finished & self._on_disk:
                self._remove(lambda match: match[2] in finished)
        except OSError as error:
            self._warn(f"the finished checkpoints in {self.path} cannot be removed ({error.strerror})")
