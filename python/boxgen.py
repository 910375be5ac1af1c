"""A client for boxgen's problems. It needs NumPy, and Node to run boxgen. See docs/protocol.md.

    p = boxgen.Problem(base="genrose", n=1000)     # or a dict, or the path of a spec file
    scipy.optimize.minimize(p.value_and_gradient, p.x0, jac=True, bounds=p.bounds)

A solver that "boxgen bench" has started loops over boxgen.problems(), and ends each with p.finish(x).

This is one file so that it can be copied. In order: errors, encoding, connections, problems, the catalogue, and tests.
"""

from __future__ import annotations

import collections
import contextlib
import errno
import functools
import json
import math
import mmap
import os
import shutil
import stat
import struct
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from pathlib import Path
from typing import IO, Any, Callable, Iterator, Mapping, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["BoxgenError", "BudgetExhausted", "NotSolved", "Problem", "connect", "expect_solves",
           "least_squares_of", "list_bases", "problems", "suite"]
__version__ = "0.3.0"

_HEADER = struct.Struct("<II")
_COUNT = struct.Struct("<I")
_NUMBER = struct.Struct("<d")
_DOUBLE = np.dtype("<f8")
_GREETING = b"BOXG" + struct.pack("<I", 1)
#: The most bytes of JSON that boxgen takes in Hello.
_LONGEST_SPEC = 2**28 - len(_GREETING)
_BUDGET_EXHAUSTED = 2
#: What "boxgen bench" allows a run, unless its suite says otherwise.
_DEFAULT_BUDGET = {"evaluations": 100_000, "seconds": 60}
#: For how many evaluations a point is remembered, so that its value and its gradient count once.
_MEMORY = 100
#: How many problems of a suite its server holds at once.
_SLOTS = 4
#: From this n on, vectors go through shared memory. Shorter ones are as quick through the pipe.
_SHARED_FROM = 2000
#: The most bytes of a reply that the first read takes.
_INBOX_BYTES = 2**15
_HUGE_PAGE = 2**21
_MADV_COLLAPSE = 25

_HELLO = 0
_DESCRIBE = 1
_VALUE = 2
_GRADIENT = 3
_VALUE_AND_GRADIENT = 4
_HESSIAN_VECTOR = 5
_HESSIAN_DIAGONAL = 6
_HESSIAN = 7
_VERIFY = 8
_SOLUTION = 9
_FINISH = 10
_JSON_ERRORS = 11
_PARTITION = 12
_BASES = 13
_SUITE = 14
_OPEN = 15
_ASKED = 16
_EXPECT = 17
_SHARE = 18
_CONFIRM = 19
_MULTIPLIERS = 20
_TELL = 21
_LEAST_SQUARES = 22
_RESIDUALS = 23
_JACOBIAN = 24
_JACOBIAN_VECTOR = 25
_JACOBIAN_TRANSPOSE_VECTOR = 26
#: Added to the code of a request whose vectors are in the shared file.
_SHARED = 128

#: The counters that each evaluation moves.
_COUNTED_AS = {
    _VALUE: ["value"],
    _GRADIENT: ["gradient"],
    _VALUE_AND_GRADIENT: ["value", "gradient"],
    _HESSIAN_VECTOR: ["hessian_vector"],
    _HESSIAN_DIAGONAL: ["hessian_diagonal"],
    _HESSIAN: ["hessian"],
}
#: The same for those of least_squares.
_RESIDUAL_CALLS = {
    _RESIDUALS: "residuals",
    _JACOBIAN: "jacobian",
    _JACOBIAN_VECTOR: "jacobian_vector",
    _JACOBIAN_TRANSPOSE_VECTOR: "jacobian_transpose_vector",
}


# Errors


class BoxgenError(Exception):
    """boxgen refused a request, or is not there."""

    #: A stable word for the cause, such as "unknown-base".
    code: str | None = None
    #: The spec field or argument at fault, where there is one.
    field: str | None = None


class BudgetExhausted(BoxgenError):
    """The benchmark run has used up its evaluations or its time."""

    code = "budget-exhausted"


class NotSolved(BoxgenError, AssertionError):
    """A solver failed under expect_solves."""

    code = "not-solved"


def _error(code: str, message: str, field: str | None = None) -> BoxgenError:
    error = BoxgenError(message)
    error.code = code
    error.field = field
    return error


# Encoding


def _plain(item: Any, field: str) -> Any:
    """A copy that JSON can hold, with infinity spelled as specs spell it."""
    if isinstance(item, float):
        return item if math.isfinite(item) else json.dumps(item)
    if item is None or isinstance(item, (str, int)):
        return item
    if isinstance(item, os.PathLike):
        return os.fsdecode(item)
    if hasattr(item, "tocoo"):
        return _plain_sparse(item, field)
    if isinstance(item, Mapping):
        return {key: _plain(entry, f"{field}.{key}".lstrip(".")) for key, entry in item.items()}
    if isinstance(item, (list, tuple, range)):
        return [_plain(entry, field) for entry in item]
    if hasattr(item, "__array__"):
        return _plain_array(np.asarray(item), field)
    message = f"{field} holds a value of type {type(item).__name__}, which cannot be sent to boxgen."
    raise _error("invalid-argument", message, field)


def _plain_array(array: np.ndarray, field: str) -> Any:
    if array.dtype.kind == "c":
        raise _error("invalid-argument", f"{field} must be real, but is complex.", field)
    if array.dtype.kind == "f":
        array = array.astype(float)
    is_plain = array.dtype.kind in "biuf" and np.isfinite(array).all()
    return array.tolist() if is_plain else _plain(array.tolist(), field)


def _plain_sparse(matrix: Any, field: str) -> dict:
    n = matrix.shape[0]
    if matrix.shape != (n, n):
        raise _error("invalid-argument", f"{field} must be square, but has the shape {matrix.shape}.", field)
    entries = matrix.tocoo()
    return _plain({"n": n, "rows": entries.row, "columns": entries.col, "values": entries.data}, field)


def _json(value: Any, name: str) -> bytes:
    return json.dumps(_plain(value, name), separators=(",", ":")).encode()


def _is_complex(array: np.ndarray) -> bool:
    if array.dtype.kind == "O":
        return any(np.iscomplexobj(entry) for entry in array.flat)
    return array.dtype.kind == "c"


# Connections


def _pip_source() -> Path | None:
    """The folder from which pip installed this file, as pip recorded it."""
    # These are slow to import, and seldom needed.
    from importlib import metadata
    from urllib.parse import urlparse
    from urllib.request import url2pathname

    try:
        record = metadata.distribution("boxgen").read_text("direct_url.json")
    except metadata.PackageNotFoundError:
        return None
    url = urlparse(json.loads(record)["url"] if record else "")
    return Path(url2pathname(url.path)) if url.scheme == "file" else None


def _command_beside(python_folder: Path | None) -> list[str] | None:
    node = shutil.which("node")
    if not node or not python_folder:
        return None
    script = python_folder.parent / "dist" / "cli.js"
    return [node, str(script)] if script.is_file() else None


def _find_command() -> list[str]:
    if os.environ.get("BOXGEN_COMMAND"):
        return [os.environ["BOXGEN_COMMAND"]]
    own = _command_beside(Path(__file__).resolve().parent) or _command_beside(_pip_source())
    if own:
        return own
    installed = shutil.which("boxgen")
    if installed:
        return [installed]
    raise _error("no-connection", "boxgen was not found. Install Node, and use this file where the package has it, "
                                  "or put boxgen on the PATH, or pass command=[...].")


def _runnable(words: Sequence[str]) -> list[str]:
    """The same command, in words that the system can start and that no shell will read."""
    program, *arguments = map(os.fspath, words)
    if program.endswith(".js") and os.path.isfile(program):
        return ["node", program, *arguments]
    found = Path(shutil.which(program) or program)
    if os.name != "nt" or found.suffix.lower() not in (".cmd", ".bat"):
        return [program, *arguments]

    # npm's boxgen.cmd lies beside node_modules, or in its folder .bin.
    script = _command_beside(found.parent / "node_modules" / "boxgen" / "python")
    script = script or _command_beside(found.parent.parent / "boxgen" / "python")
    if script and found.stem.lower() == "boxgen":
        return [*script, *arguments]
    if set("".join(arguments)) & set('"%!^&|<>\n'):
        message = f"{found} is a batch file, which would read parts of {arguments} as commands. Name cli.js instead."
        raise _error("invalid-argument", message)
    return [str(found), *arguments]


def _ask_for_huge_pages(descriptor: int, size: int) -> None:
    """With them, the server reads and writes the file about three times as fast. Linux may refuse, which does no harm.

    It takes a map that starts at a huge page, and Python's mmap cannot choose where to start.
    """
    import ctypes

    libc = ctypes.CDLL(None)
    span = [ctypes.c_void_p, ctypes.c_size_t]
    libc.mmap.argtypes = [*span, ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.c_long]
    libc.mmap.restype = ctypes.c_void_p
    libc.munmap.argtypes = span
    libc.madvise.argtypes = [*span, ctypes.c_int]
    failed = ctypes.c_void_p(-1).value

    # A longer map finds room in which an aligned one fits.
    room = libc.mmap(None, size + _HUGE_PAGE, mmap.PROT_READ, mmap.MAP_SHARED, descriptor, 0)
    if room == failed:
        return
    libc.munmap(room, size + _HUGE_PAGE)
    start = libc.mmap(room + -room % _HUGE_PAGE, size, mmap.PROT_READ, mmap.MAP_SHARED, descriptor, 0)
    if start == failed:
        return
    libc.madvise(start, size, _MADV_COLLAPSE)
    libc.munmap(start, size)


class _SharedFile:
    """Memory that the server has offered. It has no name, and goes when both sides have let go of it."""

    def __init__(self, path: str, size: int, token: bytes) -> None:
        """Raises OSError if this is not the server's file, as when the server is on another machine."""
        found = os.stat(path)
        if not stat.S_ISREG(found.st_mode) or found.st_nlink != 0 or found.st_size != size:
            raise OSError(f"{path} is another file.")
        self._descriptor = os.open(path, os.O_RDWR)
        weakref.finalize(self, os.close, self._descriptor).atexit = False
        memory = mmap.mmap(self._descriptor, size)
        if memory[:len(token)] != token:
            raise OSError(f"{path} is another file.")
        if size >= _HUGE_PAGE:
            # Some builds of Python have no ctypes, or no way to the C library.
            with contextlib.suppress(ImportError, OSError, AttributeError):
                _ask_for_huge_pages(self._descriptor, size)
        # The server looks for this, and so knows that it sees what is written here.
        memory[:len(token)] = bytes(len(token))
        self.doubles = np.frombuffer(memory, _DOUBLE)

    def put(self, vectors: Sequence[np.ndarray]) -> None:
        start = 0
        for vector in vectors:
            self.doubles[start:start + vector.size] = vector
            start += vector.size

    def after(self, head: bytearray, count: int) -> bytearray:
        """The head, and then the file's first bytes. A long reply has made the file longer than the map."""
        reply = bytearray(len(head) + count)
        reply[:len(head)] = head
        rest = memoryview(reply)[len(head):]
        while rest:
            received = os.preadv(self._descriptor, [rest], count - len(rest))
            if not received:
                raise _error("no-connection", "The shared file is shorter than the reply.")
            rest = rest[received:]
        return reply


def _kept(vector: np.ndarray, out: np.ndarray | None) -> np.ndarray:
    """A copy that no later call overwrites. A view of the shared file would not do: a fork would share it."""
    if out is None:
        return vector.copy()
    out[:] = vector
    return out


class _Pipes:
    """Requests and replies over two files. They have no buffers, which a forked child could flush a second time."""

    def __init__(self, reader: Any, writer: Any) -> None:
        self._reader = reader
        self._writer = writer
        self._inbox = bytearray(_INBOX_BYTES)
        self._json_errors = False
        self._file: _SharedFile | None = None
        #: The least number of doubles for which no memory could be shared.
        self._unshared_from = math.inf
        #: False while a request is under way, whose reply or vectors another request would take for its own.
        self.usable = True

    def call(self, request: int, *parts: bytes) -> bytearray:
        self.usable = False
        reply = self._exchange(request, b"".join(parts))
        self.usable = True
        return reply

    def call_with_vectors(self, request: int, n: int, vectors: Sequence[np.ndarray], note: bytes) -> bytearray:
        """For a request with vectors in it or in its reply. The reply is as the pipe would give it."""
        file = self._file_for(n, vectors[1].size if request == _JACOBIAN_TRANSPOSE_VECTOR else 0)
        if not file:
            return self.call(request, *(vector.tobytes() for vector in vectors), note)
        self.usable = False
        file.put(vectors)
        count, head = self._exchange_shared(request, note)
        reply = file.after(head, count)
        self.usable = True
        return reply

    def evaluate(self, request: int, x: np.ndarray, v: np.ndarray | None, out: np.ndarray | None) -> tuple[Any, Any]:
        """The short way for a reply of f, a vector, or both. What the reply lacks is None."""
        n = x.size
        file = self._file_for(n) if n >= _SHARED_FROM else None
        self.usable = False
        if file:
            file.put((x,) if v is None else (x, v))
            count, reply = self._exchange_shared(request, b"")
        else:
            count, reply = 0, self._exchange(request, x.tobytes() if v is None else x.tobytes() + v.tobytes())

        has_value = request == _VALUE or request == _VALUE_AND_GRADIENT
        value = _NUMBER.unpack_from(reply)[0] if has_value else None
        vector = None
        if file and count:
            vector = _kept(file.doubles[:n], out)
        elif request != _VALUE:
            vector = np.frombuffer(reply, _DOUBLE, n, _NUMBER.size if has_value else 0)
            if out is not None:
                vector = _kept(vector, out)
        self.usable = True
        return value, vector

    def greet(self) -> bytearray:
        """Starts a session, in which errors are text again and nothing is shared yet."""
        self._json_errors = False
        self._file = None
        return self.call(_HELLO, _GREETING)

    def ask_for_error_codes(self) -> None:
        self.call(_JSON_ERRORS)
        self._json_errors = True

    def close(self) -> None:
        self.usable = False
        self._file = None
        self._reader.close()
        self._writer.close()

    def disown(self) -> None:
        """Lets go in a forked child, and leaves the parent's connection as it is."""
        self.close()

    def _file_for(self, n: int, m: int = 0) -> _SharedFile | None:
        """A file with room for x and v, or for x and a u of m entries. None if they go through the pipe."""
        doubles = n + max(n, m)
        if doubles < 2 * _SHARED_FROM:
            return None
        if self._file and self._file.doubles.size >= doubles:
            return self._file
        if doubles >= self._unshared_from:
            return None
        try:
            self._share(_COUNT.pack(_JACOBIAN_TRANSPOSE_VECTOR) if m else b"")
        except BoxgenError:
            if not self.usable:
                raise
            self._unshared_from = doubles
            return None
        return self._file

    def _share(self, largest_request: bytes) -> None:
        offer = json.loads(self.call(_SHARE, largest_request))
        file = None
        with contextlib.suppress(OSError):
            file = _SharedFile(offer["path"], offer["bytes"], offer["token"].encode())
        # Without the file, this is refused, and the server lets go of it. Both sides must change files together.
        self.usable = False
        self._exchange(_CONFIRM, b"")
        self._file = file
        self.usable = True

    def _exchange_shared(self, request: int, note: bytes) -> tuple[int, bytearray]:
        """How many bytes of the reply are in the file, and those that come before them."""
        reply = self._exchange(_SHARED + request, note)
        return _COUNT.unpack_from(reply)[0], reply[_COUNT.size:]

    def _exchange(self, request: int, payload: bytes) -> bytearray:
        """The caller has cleared `usable`. A refusal sets it again."""
        self._write(_HEADER.pack(request, len(payload)) + payload)
        status, reply = self._read()
        if status != 0:
            self.usable = True
            raise self._refusal(status, reply)
        return reply

    def _write(self, frame: bytes) -> None:
        try:
            sent = self._writer.write(frame) or 0
            while sent < len(frame):
                sent += self._writer.write(memoryview(frame)[sent:]) or 0
        except OSError as error:
            # Windows reports a broken pipe as EINVAL. Other errors may come from the caller's signal handler.
            if not isinstance(error, ConnectionError) and error.errno != errno.EINVAL:
                raise
            raise self._lost() from None

    def _read(self) -> tuple[int, bytearray]:
        """A reply's status and payload. Nothing follows a reply, so one read may take both."""
        inbox = self._inbox
        received = self._reader.readinto(inbox) or 0
        if received < _HEADER.size:
            self._fill(memoryview(inbox)[received:_HEADER.size])
            received = _HEADER.size
        status, length = _HEADER.unpack_from(inbox)
        if received >= _HEADER.size + length:
            return status, inbox[_HEADER.size:_HEADER.size + length]

        start = inbox[_HEADER.size:received]
        reply = bytearray(length)
        reply[:len(start)] = start
        self._fill(memoryview(reply)[len(start):])
        return status, reply

    def _fill(self, rest: memoryview) -> None:
        while rest:
            received = self._reader.readinto(rest)
            if not received:
                raise self._lost()
            rest = rest[received:]

    def _refusal(self, status: int, reply: bytearray) -> BoxgenError:
        details = json.loads(reply) if self._json_errors else {"message": reply.decode()}
        kind = BudgetExhausted if status == _BUDGET_EXHAUSTED else BoxgenError
        error = kind(details.pop("message"))
        vars(error).update(details)
        return error

    def _lost(self) -> BoxgenError:
        return _error("no-connection", 'The connection has ended. Was this solver started by "boxgen bench"?')


def _stop(process: subprocess.Popen, files: list[IO[bytes]]) -> None:
    process.kill()
    process.wait()
    for file in files:
        file.close()


class _Process(_Pipes):
    """One run of "boxgen serve", which ends with this object at the latest."""

    def __init__(self, command: Sequence[str] | None, path: str | None = None,
                 threads: int | str | None = None) -> None:
        if isinstance(command, str):
            raise _error("invalid-argument", f"command must be a list of words, such as [{command!r}].", "command")
        words = [*(command or _find_command()), "serve"]
        if threads is not None:
            words.append(f"--threads={threads}")
        if path is not None:
            words += ["--", path]
        words = _runnable(words)
        self._errors = tempfile.TemporaryFile(buffering=0)
        try:
            # A Ctrl-C goes to the terminal's whole process group, so the server gets a group of its own.
            self._process = subprocess.Popen(words, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                             stderr=self._errors, start_new_session=True,
                                             creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0))
        except OSError as error:
            self._errors.close()
            raise _error("no-connection", f'"{words[0]}" could not be started: {error.strerror}.') from error
        super().__init__(self._process.stdout, self._process.stdin)
        self._stop = weakref.finalize(self, _stop, self._process, [self._reader, self._writer, self._errors])

    def close(self) -> None:
        self.usable = False
        self._file = None
        self._stop()

    def disown(self) -> None:
        # With a return code, Popen neither signals the parent's server nor waits for it.
        self._process.returncode = 0
        self.close()

    def _lost(self) -> BoxgenError:
        status = self._process.wait()
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace").strip()
        return _error("no-connection", last_words or f"boxgen ended with status {status}.")


class _Channel:
    """Gives the pipes to one thread at a time, and to no forked child."""

    def __init__(self, pipes: _Pipes | None = None) -> None:
        self.pipes = pipes
        self.lock = threading.RLock()
        _channels.add(self)

    def ensure_open(self) -> _Pipes:
        """The caller holds the lock."""
        if not self.pipes or not self.pipes.usable:
            self.close()
            self.pipes = self._reopen()
        return self.pipes

    def close(self) -> None:
        with self.lock:
            if self.pipes:
                self.pipes.close()

    def __reduce__(self) -> tuple:
        raise _error("unsupported", "A benchmark run has one connection, so its problem cannot be pickled or copied. "
                                    "Threads may share it.")

    def _reopen(self) -> _Pipes:
        raise _error("no-connection", "A benchmark run has one connection. It cannot be used in a forked process, "
                                      "or after a call was interrupted.")


_channels: weakref.WeakSet[_Channel] = weakref.WeakSet()


def _disown_channels() -> None:
    for channel in _channels:
        # The thread that held the old lock does not exist in the child.
        channel.lock = threading.RLock()
        if channel.pipes:
            channel.pipes.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_channels)


class _Recipe(NamedTuple):
    """How to start a server for a problem: from a spec in JSON, or else from a file."""

    command: Sequence[str] | None
    spec: bytes = b""
    path: str | None = None
    #: For a file, the reply to Hello that it must give again.
    greeting: bytes | None = None
    threads: int | str | None = None

    def start(self) -> tuple[_Process, bytearray]:
        """A new server, and its reply to Hello."""
        process = _Process(self.command, self.path, self.threads)
        try:
            process.ask_for_error_codes()
            greeting = process.call(_HELLO, _GREETING, self.spec)
            if self.greeting is not None and greeting != self.greeting:
                raise _error("invalid-file", f"{self.path} has changed since this problem was made from it.")
        except BaseException:
            process.close()
            raise
        return process, greeting

    def pinned(self, greeting: bytearray, spec: dict) -> _Recipe:
        """A recipe that gives the same problem again, or an error, whatever happens to the file."""
        if self.path is None:
            return self
        # Python spells some numbers at greater length than boxgen does.
        if len(greeting) < _LONGEST_SPEC // 2:
            return self._replace(spec=json.dumps(spec, separators=(",", ":")).encode(), path=None)
        return self._replace(path=os.path.abspath(self.path), greeting=bytes(greeting))


class _Server(_Channel):
    """A channel that starts a new process whenever it has none. Evaluations have no state, so nothing is lost."""

    def __init__(self, recipe: _Recipe, process: _Process | None = None) -> None:
        super().__init__(process)
        self.recipe = recipe

    def __reduce__(self) -> tuple:
        return _shared_server, (self.recipe,)

    def __deepcopy__(self, _: dict) -> _Server:
        return _Server(self.recipe)

    def _reopen(self) -> _Pipes:
        process, _ = self.recipe.start()
        return process


@functools.lru_cache(maxsize=4)
def _shared_server(recipe: _Recipe) -> _Server:
    """A pool's worker unpickles the problem anew for every task, and must not start a process each time."""
    return _Server(recipe)


class _SuiteServer(_Channel):
    """One process for many problems. It holds those that were used last, and builds any other again."""

    def __init__(self, command: Sequence[str] | None, threads: int | str | None) -> None:
        super().__init__()
        self.command = tuple(command) if isinstance(command, list) else command
        self.threads = threads
        #: The slot of each problem that the process holds, from the one that was used longest ago.
        self._slots: dict[object, int] = {}
        self._current: object = None

    def turn_to(self, key: object, spec: bytes) -> bytearray:
        """Makes this the problem that answers, and returns its facts if it had to be built. The caller holds the lock."""
        pipes = self.ensure_open()
        if self._current is key:
            return bytearray()
        self._current = None
        is_held = key in self._slots
        if not is_held and len(self._slots) == _SLOTS:
            self.forget(next(iter(self._slots)))
        slot = self._slots.pop(key) if is_held else min(set(range(_SLOTS)) - set(self._slots.values()))
        facts = pipes.call(_OPEN, struct.pack("<I", slot), b"" if is_held else spec)
        self._slots[key] = slot
        self._current = key
        return facts

    def forget(self, key: object) -> None:
        with self.lock:
            self._slots.pop(key, None)
            self._current = None

    def look_up(self, request: int, query: bytes) -> Any:
        with self.lock:
            return json.loads(self.ensure_open().call(request, query))

    def _reopen(self) -> _Pipes:
        self._slots.clear()
        self._current = None
        process = _Process(self.command, threads=self.threads)
        process.ask_for_error_codes()
        return process


class _Seat:
    """One problem's channel to the server of its suite. A copy gets a server of its own."""

    def __init__(self, server: _SuiteServer, spec: bytes) -> None:
        self._server = server
        self._recipe = _Recipe(server.command, spec, threads=server.threads)
        # Not the seat itself, which the server would keep alive, and so itself too.
        self._key = object()

    @property
    def lock(self) -> Any:
        return self._server.lock

    def open(self) -> bytearray:
        with self.lock:
            return self._server.turn_to(self._key, self._recipe.spec)

    def ensure_open(self) -> _Pipes:
        """The server's pipes, turned to this problem. The caller holds the lock."""
        self._server.turn_to(self._key, self._recipe.spec)
        # Not its ensure_open(), which might start a process that has no problem.
        assert self._server.pipes
        return self._server.pipes

    def close(self) -> None:
        self._server.forget(self._key)

    def __reduce__(self) -> tuple:
        return _shared_server, (self._recipe,)

    def __deepcopy__(self, _: dict) -> _Server:
        return _Server(self._recipe)


# Problems


class _SolutionFields(NamedTuple):
    x: np.ndarray
    value: float
    lower_multipliers: np.ndarray
    upper_multipliers: np.ndarray


class Solution(_SolutionFields):
    """It unpacks as x, value and the two kinds of multipliers."""

    #: A bound on how far any variable is from the true solution, as a share of its size. Infinite if there is none.
    error: float = math.nan


def _compressed_rows(reply: bytearray, rows: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    count = (len(reply) - 4 * (rows + 1)) // 12
    integers = np.frombuffer(reply, "<i4", offset=8 * count)
    return np.frombuffer(reply, "<f8", count), integers[:count], integers[count:]


class LeastSquares:
    """f as the sum of the squares of m residuals, without a factor of 1/2."""

    def __init__(self, problem: _Connection, facts: dict) -> None:
        self._problem = problem
        self.m: int = facts["m"]
        self.is_linear: bool = facts["isLinear"]
        #: Completed evaluations, which the problem's reset_counters() clears.
        self.counters = problem._residual_counts

    def residuals(self, x: ArrayLike) -> np.ndarray:
        return np.frombuffer(self._call(_RESIDUALS, x), _DOUBLE)

    def jacobian(self, x: ArrayLike) -> Any:
        """As a scipy.sparse.csr_matrix of m by n, with one pattern for all x. Needs SciPy."""
        from scipy import sparse

        return sparse.csr_matrix(_compressed_rows(self._call(_JACOBIAN, x), self.m), shape=(self.m, self._problem.n))

    def jacobian_vector(self, x: ArrayLike, v: ArrayLike) -> np.ndarray:
        return np.frombuffer(self._call(_JACOBIAN_VECTOR, x, self._problem._vector(v)), _DOUBLE)

    def jacobian_transpose_vector(self, x: ArrayLike, u: ArrayLike) -> np.ndarray:
        return np.frombuffer(self._call(_JACOBIAN_TRANSPOSE_VECTOR, x, self._problem._vector(u, self.m)), _DOUBLE)

    def _call(self, request: int, x: ArrayLike, *factors: np.ndarray) -> bytearray:
        problem = self._problem
        with problem._channel.lock:
            reply = problem._call(request, problem._vector(x), *factors)
            self.counters[_RESIDUAL_CALLS[request]] += 1
        return reply


def least_squares_of(problem: _Connection) -> LeastSquares:
    """problem.least_squares. Where that is None, it raises an error that names the term or the field in the way."""
    problem._residual_facts = problem._residual_facts or problem._look_up(_LEAST_SQUARES)
    # Made anew, since a problem that held it would be in a cycle, and its server would outlive it.
    return LeastSquares(problem, problem._residual_facts)


class _Connection:
    """What any solver can do with a problem: n, lower, upper, x0, bounds, and the evaluations."""

    def __init__(self, channel: _Channel | _Seat, facts: dict) -> None:
        self._channel = channel
        self._closed = False
        self._counts = {name: 0 for names in _COUNTED_AS.values() for name in names}
        #: This object's completed evaluations. value_and_gradient counts as a value and a gradient.
        self.counters = self._counts
        self._residual_counts = dict.fromkeys(_RESIDUAL_CALLS.values(), 0)
        self._residual_facts: dict = {}
        #: The solver's own settings, which only a benchmark run can have.
        self.options: dict = facts.get("options", {})
        self.n: int = facts["n"]
        self.lower, self.upper, self.x0 = self._doubles(_DESCRIBE).reshape(3, -1)
        #: A (lower, upper) row for each variable, as scipy.optimize.minimize takes them.
        self.bounds = np.column_stack([self.lower, self.upper])
        # The arrays above are the user's to write into.
        self._box = (self.lower.copy(), self.upper.copy())

    def value(self, x: ArrayLike) -> float:
        return self._evaluate(_VALUE, x, None, None)[0]

    def gradient(self, x: ArrayLike, *, out: np.ndarray | None = None) -> np.ndarray:
        """Here and below, the vector is a new array, or else `out`, which must be n float64s."""
        return self._evaluate(_GRADIENT, x, None, out)[1]

    def value_and_gradient(self, x: ArrayLike, *, out: np.ndarray | None = None) -> tuple[float, np.ndarray]:
        return self._evaluate(_VALUE_AND_GRADIENT, x, None, out)

    def hessian_vector(self, x: ArrayLike, v: ArrayLike, *, out: np.ndarray | None = None) -> np.ndarray:
        return self._evaluate(_HESSIAN_VECTOR, x, self._vector(v), out)[1]

    def hessian_diagonal(self, x: ArrayLike, *, out: np.ndarray | None = None) -> np.ndarray:
        return self._evaluate(_HESSIAN_DIAGONAL, x, None, out)[1]

    def hessian(self, x: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The lower triangle as (data, indices, indptr), which scipy.sparse.csr_matrix takes."""
        return _compressed_rows(self._call(_HESSIAN, self._vector(x)), self.n)

    def hessian_matrix(self, x: ArrayLike) -> Any:
        """The whole symmetric matrix as a scipy.sparse.csr_matrix, for minimize's hess=. Needs SciPy."""
        from scipy import sparse

        lower = sparse.csr_matrix(self.hessian(x), shape=(self.n, self.n))
        return lower + sparse.tril(lower, -1).T

    @property
    def least_squares(self) -> LeastSquares | None:
        """None unless f is a sum of squares. least_squares_of(p) says what is in the way."""
        try:
            return least_squares_of(self)
        except BoxgenError as error:
            if error.code not in ("unsupported", "too-large"):
                raise
            return None

    def project(self, x: ArrayLike) -> np.ndarray:
        """The nearest point of the box."""
        return np.clip(self._vector(x), *self._box)

    def reset_counters(self) -> None:
        with self._channel.lock:
            for counts in (self._counts, self._residual_counts):
                counts.update(dict.fromkeys(counts, 0))

    def _vector(self, x: ArrayLike, length: int = 0) -> np.ndarray:
        length = length or self.n
        if type(x) is np.ndarray and x.dtype == _DOUBLE and x.shape == (length,):
            return x
        array = np.asarray(x)
        if _is_complex(array):
            raise _error("invalid-vector", "A vector must be real, but is complex. "
                                           "In place of complex steps, use the exact gradient and Hessian.")
        if array.size != length:
            raise _error("invalid-vector", f"A vector must have {length} entries, but has the shape {array.shape}.")
        return np.ascontiguousarray(array, dtype="<f8").reshape(-1)

    def _check_out(self, out: np.ndarray) -> None:
        fits = isinstance(out, np.ndarray) and out.dtype == np.float64 and out.shape == (self.n,)
        if not fits or not out.flags.writeable:
            raise _error("invalid-vector", f"out must be a writable array of float64 with the shape ({self.n},).", "out")

    def _doubles(self, request: int) -> np.ndarray:
        return np.frombuffer(self._call(request), _DOUBLE)

    def _pipes_for(self, request: int) -> _Pipes:
        """Every request starts here. The caller holds the lock."""
        if self._closed:
            raise _error("no-connection", "This problem is closed. Make a new one.")
        return self._channel.ensure_open()

    def _evaluate(self, request: int, x: ArrayLike, v: np.ndarray | None, out: np.ndarray | None) -> tuple[Any, Any]:
        point = self._vector(x)
        if out is not None:
            self._check_out(out)
        with self._channel.lock:
            results = self._pipes_for(request).evaluate(request, point, v, out)
            for name in _COUNTED_AS[request]:
                self._counts[name] += 1
        return results

    def _call(self, request: int, *vectors: np.ndarray, note: bytes = b"") -> bytearray:
        with self._channel.lock:
            reply = self._pipes_for(request).call_with_vectors(request, self.n, vectors, note)
            for name in _COUNTED_AS.get(request, ()):
                self._counts[name] += 1
        return reply

    def _look_up(self, request: int, note: bytes = b"") -> Any:
        """For a request without vectors, whose reply is JSON."""
        with self._channel.lock:
            return json.loads(self._pipes_for(request).call(request, note))


def _recipe_for(spec: Mapping | str | os.PathLike | None, fields: dict, command: Sequence[str] | None) -> _Recipe:
    if isinstance(command, list):
        command = tuple(command)
    if isinstance(spec, (str, bytes, os.PathLike)):
        if fields:
            raise _error("invalid-argument", f"A spec file cannot be given together with {', '.join(fields)}. "
                                             "Use Problem(Problem(path).spec, ...) to change its fields.")
        return _Recipe(command, path=os.fsdecode(spec))
    if spec is not None and not isinstance(spec, Mapping):
        raise _error("invalid-spec", f"A spec must be a dict or the path of a file, but is a {type(spec).__name__}.")

    text = _json({**(spec or {}), **fields}, "")
    if len(text) > _LONGEST_SPEC:
        raise _error("too-large", f"The spec is {len(text):,} bytes of JSON; at most {_LONGEST_SPEC:,} can be sent. "
                                  "Use a spec file, which may name a Matrix Market file as its matrix.")
    return _Recipe(command, text)


def _name_of(base: str | dict) -> str:
    return base if isinstance(base, str) else base.get("label", base.get("name", "formula"))


class Problem(_Connection):
    """A problem from a spec, its fields as keywords, or a spec file. A boxgen process evaluates it.

    `threads` is the most threads with which that process evaluates it, or "auto".

    It may be shared by threads, copied, pickled and used after a fork or a Ctrl-C. Where that takes a new
    process, any noise starts again from its first call.
    """

    def __init__(self, spec: Mapping | str | os.PathLike | None = None, command: Sequence[str] | None = None,
                 *, threads: int | str | None = None, **fields: Any) -> None:
        recipe = _recipe_for(spec, fields, command)._replace(threads=threads)
        process, greeting = recipe.start()
        facts = json.loads(greeting)
        self._start(_Server(recipe.pinned(greeting, facts["spec"]), process), facts, {}, {})

    def _start(self, channel: _Channel | _Seat, facts: dict, tolerances: dict, budget: dict) -> None:
        super().__init__(channel, facts)
        self.spec: dict = facts["spec"]
        self.warnings: list[str] = facts["warnings"]
        self.guarantee: str = facts["guarantee"]
        self._solution_error = float(facts.get("solutionError", math.nan))
        self.threads: int = facts.get("threads", 1)
        #: The spec's label, or else the name of its base.
        self.label: str = self.spec.get("label", _name_of(self.spec["base"]))
        self._tolerances = tolerances
        self._budget = {**_DEFAULT_BUDGET, **budget}
        #: What "boxgen bench" would allow a solver.
        self.max_evaluations: int = self._budget["evaluations"]

    @functools.cached_property
    def _asked(self) -> dict:
        return self._look_up(_ASKED, _json(self._tolerances, "tolerances"))

    @property
    def tolerance(self) -> float:
        """What "boxgen bench" would ask of a solver, for the max norm of the projected gradient."""
        return float(self._asked["tolerance"])

    @property
    def step_tolerance(self) -> float:
        """The same for the last step of a method without a gradient."""
        return float(self._asked["stepTolerance"])

    @property
    def solution(self) -> Solution:
        reply = self._doubles(_SOLUTION)
        x, lower, upper = reply[1:].reshape(3, -1)
        solution = Solution(x, float(reply[0]), lower, upper)
        solution.error = self._solution_error
        return solution

    @functools.cached_property
    def partition(self) -> dict[str, np.ndarray]:
        """The sorted indices of the variables that are "free", or on their "lower" or "upper" bound, at the solution.

        "fixed" lists those of "lower" and "upper" whose two bounds are equal.
        """
        lists = self._look_up(_PARTITION)
        return {name: np.array(indices, dtype=np.intp) for name, indices in lists.items()}

    def verify(self, x: ArrayLike, **tolerances: float) -> dict:
        """The verdict on a point; its "status" is "solved" if the point is, and its "explanation" says why not."""
        note = _json({**self._tolerances, **tolerances}, "tolerances")
        verdict = json.loads(self._call(_VERIFY, self._vector(x), note=note))
        return {key: float(item) if item in ("NaN", "Infinity", "-Infinity") else item for key, item in verdict.items()}

    def explain(self, x: ArrayLike, **tolerances: float) -> str:
        """A sentence or two on what is wrong with a point."""
        return self.verify(x, **tolerances)["explanation"]

    def reset_counters(self) -> None:
        """Also starts any noise again from its first call."""
        with self._channel.lock:
            super().reset_counters()
            if "noise" in self.spec.get("evaluation", {}):
                # The process numbers the calls, and the next call builds the problem anew.
                self._channel.close()

    def close(self) -> None:
        self._closed = True
        self._channel.close()

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        base = self.spec["base"]
        name = base if isinstance(base, str) else base.get("name", next(iter(base)))
        state = ", closed" if self._closed else ""
        if self.label != name:
            name = f"{self.label!r}, {name}"
        return f"<boxgen.Problem {name}, n={self.n}, seed={self.spec['seed']}, guarantee={self.guarantee}{state}>"


class _BenchmarkProblem(_Connection):
    def __init__(self, channel: _Channel, wants_another: bool, version: str | None) -> None:
        pipes = channel.ensure_open()
        facts = json.loads(pipes.greet())
        pipes.ask_for_error_codes()
        if version is not None:
            pipes.call(_TELL, _json({"version": version}, ""))
        super().__init__(channel, facts)
        self.tolerance: float = float(facts["tolerance"])
        #: For the last step of a method without a gradient.
        self.step_tolerance: float = float(facts["stepTolerance"])
        self.max_evaluations: int = facts["maxEvaluations"]
        self._wants_another = wants_another

    def finish(self, x: ArrayLike, success: bool | None = None, message: str | None = None, *,
               multipliers: ArrayLike | None = None, counts: Mapping[str, float] | None = None) -> None:
        """Hands in the answer, with the solver's own opinion of it. After connect(), the process is then ended.

        `multipliers` has n numbers, lower minus upper. `counts` has the solver's own numbers by name.
        """
        if multipliers is not None:
            if _is_complex(np.asarray(multipliers)):
                raise _error("invalid-vector", "multipliers must be real, but is complex.", "multipliers")
            # Their number is left for the run to check, which then fails with that cause.
            with self._channel.lock:
                self._pipes_for(_MULTIPLIERS).call(_MULTIPLIERS, np.asarray(multipliers, _DOUBLE).tobytes())
        note = {"success": None if success is None else bool(success), "message": message and str(message)[:1000],
                "counts": counts, "next": self._wants_another}
        self._call(_FINISH, self._vector(x), note=_json(note, ""))
        # The connection may go on with another problem, which this object must not evaluate.
        self._closed = True

    def __repr__(self) -> str:
        return f"<boxgen problem under benchmark, n={self.n}, tolerance={self.tolerance:g}>"


_is_connected = False


def _channel_to_benchmark(caller: str) -> _Channel:
    global _is_connected
    if sys.stdin.isatty():
        message = f'{caller} is for a solver that "boxgen bench" starts. Use Problem(spec) on your own.'
        raise _error("no-connection", message)
    if _is_connected:
        raise _error("no-connection", "connect() has been called already. Keep the problem that it returned.")
    _is_connected = True

    pipes = _Pipes(os.fdopen(os.dup(0), "rb", 0), os.fdopen(os.dup(1), "wb", 0))
    # The protocol keeps standard output to itself; whatever the solver prints goes to standard error.
    os.dup2(2, 1)
    if hasattr(sys.stdout, "reconfigure"):
        # A solver that is killed must not take its last lines with it.
        sys.stdout.reconfigure(line_buffering=True)
    return _Channel(pipes)


def connect(*, version: str | None = None) -> _BenchmarkProblem:
    """The problem of the benchmark run that started this process. The clock starts here.

    `version` names the solver's own, for the record.
    """
    return _BenchmarkProblem(_channel_to_benchmark("connect()"), wants_another=False, version=version)


def problems(*, version: str | None = None) -> Iterator[_BenchmarkProblem]:
    """In place of connect(): one problem after another, for as long as boxgen has any. Finish each before the next.

    "boxgen hunt" and "boxgen bench --reuse" then need not start a process for each.
    """
    channel = _channel_to_benchmark("problems()")
    problem = _BenchmarkProblem(channel, wants_another=True, version=version)
    while True:
        yield problem
        if not problem._closed:
            raise _error("invalid-argument", "Hand in a point with finish() before taking the next problem.")
        try:
            problem = _BenchmarkProblem(channel, wants_another=True, version=version)
        except BoxgenError as error:
            if error.code != "no-connection":
                raise
            return


# The catalogue


def _camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.capitalize() for word in rest)


def list_bases(*, command: Sequence[str] | None = None, **conditions: Any) -> list[dict]:
    """The catalogue's bases that meet every condition, such as convex=True or singular_hessian=False."""
    query = {_camel_case(name): wanted for name, wanted in conditions.items()}
    with contextlib.closing(_SuiteServer(command, None)) as server:
        return server.look_up(_BASES, _json(query, "filter"))


def suite(source: Mapping | Sequence | str | os.PathLike, *, command: Sequence[str] | None = None,
          threads: int | str | None = None) -> Iterator[Problem]:
    """The problems of a built-in suite, a suite file, a dict like such a file, or a list of specs.

    They share one process. Their verify() takes the suite's tolerances as its defaults, and so judges as
    "boxgen bench" does.
    """
    server = _SuiteServer(command, threads)
    expanded = server.look_up(_SUITE, _json(source, "suite"))
    return (_problem_at(server, spec, expanded) for spec in expanded["specs"])


def _problem_at(server: _SuiteServer, spec: dict, expanded: dict) -> Problem:
    seat = _Seat(server, _recipe_for(spec, {}, None).spec)
    facts = json.loads(seat.open())
    problem = Problem.__new__(Problem)
    problem._start(seat, facts, expanded["tolerances"], expanded["budget"])
    return problem


# Tests


class _Trial(_Connection):
    """A problem as a solver under test sees it: without its solution, and with a budget."""

    def __init__(self, problem: Problem) -> None:
        self.label = problem.label
        self.tolerance = problem.tolerance
        self.step_tolerance = problem.step_tolerance
        self.max_evaluations = problem.max_evaluations
        self._evaluations = 0
        self._limit: str | None = None
        #: The request and the digest of the point, for each recent evaluation that still lacks its other part.
        self._halves: collections.deque[tuple[int, int] | None] = collections.deque(maxlen=_MEMORY)
        # This also starts any noise again.
        problem.reset_counters()
        super().__init__(problem._channel, {"n": problem.n})
        self._deadline = time.monotonic() + problem._budget["seconds"]

    def _evaluate(self, request: int, x: ArrayLike, v: np.ndarray | None, out: np.ndarray | None) -> tuple[Any, Any]:
        point = self._vector(x)
        with self._channel.lock:
            self._charge(request, point)
            return super()._evaluate(request, point, v, out)

    def _call(self, request: int, *vectors: np.ndarray, note: bytes = b"") -> bytearray:
        with self._channel.lock:
            if vectors:
                self._charge(request, vectors[0])
            return super()._call(request, *vectors, note=note)

    def _charge(self, request: int, x: np.ndarray) -> None:
        """Counts as "boxgen bench" does: a call that adds the other part to a value or a gradient is free."""
        is_half = request in (_VALUE, _GRADIENT)
        may_complete = is_half or (request == _VALUE_AND_GRADIENT and any(self._halves))
        digest = hash(x.tobytes()) if may_complete else 0
        others = [(half, digest) for half in (_VALUE, _GRADIENT) if may_complete and half != request]
        completed = next((other for other in others if other in self._halves), None)

        if self._evaluations >= self.max_evaluations and not completed:
            self._limit = self._limit or "evaluation-limit"
        if time.monotonic() > self._deadline:
            self._limit = self._limit or "time-limit"
        if self._limit:
            raise BudgetExhausted(f"The run has reached its {self._limit.replace('-', ' ')}.")

        if completed:
            self._halves[self._halves.index(completed)] = None
        else:
            self._halves.appendleft((request, digest) if is_half else None)
            self._evaluations += 1

    def _outcome(self, judged: str) -> str:
        """A point that was found within the budget counts, even if a later call was refused."""
        limit = self._limit or ("time-limit" if time.monotonic() > self._deadline else None)
        if limit != "time-limit" and judged in ("solved", "other-stationary-point"):
            return judged
        is_used_up = judged in ("not-stationary", "infeasible") and self._evaluations >= self.max_evaluations
        return limit or ("evaluation-limit" if is_used_up else judged)

    def __repr__(self) -> str:
        return f"<boxgen problem under test, {self.label!r}, n={self.n}>"


def _judged(problem: Problem, answer: Any) -> dict:
    """`answer` is a point, or has one as its x."""
    point = answer.get("x") if isinstance(answer, Mapping) else getattr(answer, "x", answer)
    try:
        if point is None:
            raise ValueError("The solver returned no point.")
        x = problem._vector(point)
        if not np.isfinite(x).all():
            i = np.flatnonzero(~np.isfinite(x))[0]
            raise ValueError(f"The returned point has {x[i]} at index {i}.")
    except (BoxgenError, TypeError, ValueError) as error:
        return {"outcome": "invalid-result", "message": str(error)}
    verdict = problem.verify(x)
    return {"outcome": verdict["status"], "verdict": verdict}


def _attempt(solver: Callable, problem: Problem) -> dict:
    trial = _Trial(problem)
    run: dict = {"label": problem.label, "spec": problem.spec, "verdict": None, "message": None, "error": None}
    try:
        answer = solver(trial)
    except Exception as error:
        # Being stopped at a limit is no fault to be traced.
        run.update(outcome=trial._outcome("error"), message=f"{type(error).__name__}: {error}",
                   error=None if trial._limit else error)
    else:
        run.update(_judged(problem, answer))
        run.update(outcome=trial._outcome(str(run["outcome"])))
    return {**run, "evaluations": trial._evaluations}


def _ending(run: dict) -> dict:
    verdict = run["verdict"]
    judged = {"explanation": verdict["explanation"], "verdict": {"reason": verdict["reason"]}} if verdict else {}
    return {"outcome": run["outcome"], "message": run["message"], **judged}


def _expectation(channel: _Channel | _Seat, query: dict) -> dict:
    with channel.lock:
        return json.loads(channel.ensure_open().call(_EXPECT, _json(query, "")))


def expect_solves(solver: Callable, problems: Problem | Mapping | Sequence | str | os.PathLike, *,
                  success: str = "stationary", except_: Sequence[str | Mapping] = (),
                  command: Sequence[str] | None = None) -> list[dict]:
    """Raises NotSolved, which says what went wrong where, unless the solver succeeds on every problem.

    `problems` is what suite() takes, or a Problem, or a list of them. The solver gets a problem without its solution,
    and returns a point, or something that has one as its x. Any stationary point will do, unless `success` is
    "solved". `except_` has the labels or specs of known failures, which must still fail. Returns a dict for each run.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    if not callable(solver):
        raise _error("invalid-argument", f"solver must be a function, but is a {type(solver).__name__}.", "solver")
    given = [problems] if isinstance(problems, Problem) else problems
    with contextlib.closing(_SuiteServer(command, None)) as server:
        if isinstance(given, (list, tuple, Iterator)):
            given = list(given)
        if isinstance(given, list) and given and all(isinstance(entry, Problem) for entry in given):
            specs, each = [problem.spec for problem in given], iter(given)
            tolerances = [problem._tolerances for problem in given]
            judge: _Channel | _Seat = given[0]._channel
        else:
            expanded = server.look_up(_SUITE, _json(given, "suite"))
            specs, each = expanded["specs"], (_problem_at(server, spec, expanded) for spec in expanded["specs"])
            tolerances = [expanded["tolerances"]] * len(specs)
            judge = server
        query = {"solver": getattr(solver, "__name__", "The solver"), "specs": specs, "success": success,
                 "except": except_}
        # Without runs, this only checks the arguments and the starts.
        _expectation(judge, {**query, "tolerances": tolerances})
        runs = [_attempt(solver, problem) for problem in each]
        unmet = _expectation(judge, {**query, "runs": [_ending(run) for run in runs]})
    if not unmet:
        return runs
    errors = (runs[place]["error"] for place in unmet["failed"])
    raise NotSolved(unmet["message"]) from next((error for error in errors if error is not None), None)
