"""A client for boxgen's problems. It needs NumPy, and Node to run boxgen. See docs/protocol.md.

    p = boxgen.Problem({"base": "genrose", "n": 1000})     # or the path of a spec file
    scipy.optimize.minimize(p.value_and_gradient, p.x0, jac=True, bounds=p.bounds)

A solver that "boxgen bench" has started gets its problem from boxgen.connect(), and ends with p.finish(x).
"""

from __future__ import annotations

import json
import os
import shutil
import struct
import subprocess
import sys
import tempfile
import weakref
from pathlib import Path
from typing import IO, Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["BoxgenError", "BudgetExhausted", "Problem", "connect"]

_PROTOCOL = 1
_HEADER = struct.Struct("<II")
(_HELLO, _DESCRIBE, _VALUE, _GRADIENT, _VALUE_AND_GRADIENT, _HESSIAN_VECTOR, _HESSIAN_DIAGONAL, _HESSIAN, _VERIFY,
 _SOLUTION, _FINISH) = range(11)
_BUDGET_EXHAUSTED = 2


class BoxgenError(Exception):
    """boxgen refused a request, or is not there."""


class BudgetExhausted(BoxgenError):
    """The benchmark run has used up its evaluations or its time."""


class Solution(NamedTuple):
    x: np.ndarray
    value: float
    lower_multipliers: np.ndarray
    upper_multipliers: np.ndarray


def _json(value: Any) -> bytes:
    """JSON for NumPy's arrays and numbers too, with infinity spelled as specs spell it."""
    def plain(item: Any) -> Any:
        if isinstance(item, (np.ndarray, np.generic)):
            return plain(item.tolist())
        if isinstance(item, dict):
            return {key: plain(entry) for key, entry in item.items()}
        if isinstance(item, (list, tuple)):
            return [plain(entry) for entry in item]
        return json.dumps(item) if isinstance(item, float) and not np.isfinite(item) else item

    return json.dumps(plain(value)).encode()


def _find_command() -> list[str]:
    beside = Path(__file__).resolve().parent.parent / "dist" / "cli.js"
    node, installed = shutil.which("node"), shutil.which("boxgen")
    if node and beside.is_file():
        return [node, str(beside)]
    if installed:
        return [installed]
    raise BoxgenError("boxgen was not found. Install Node, and use this file where the package has it, "
                      "or put boxgen on the PATH, or pass command=[...].")


def _stop(process: subprocess.Popen, errors: IO[bytes]) -> None:
    process.kill()
    process.communicate()
    errors.close()


class _Connection:
    """What any solver can do with a problem: n, lower, upper, x0, bounds, and the evaluations."""

    def _open(self, reader: IO[bytes], writer: IO[bytes], spec: bytes = b"") -> dict:
        self._reader, self._writer = reader, writer
        facts = json.loads(self._call(_HELLO, b"BOXG", struct.pack("<I", _PROTOCOL), spec))
        self.n: int = facts["n"]
        self.lower, self.upper, self.x0 = self._doubles(_DESCRIBE).reshape(3, -1)
        #: A (lower, upper) row for each variable, as scipy.optimize.minimize takes them.
        self.bounds = np.column_stack([self.lower, self.upper])
        return facts

    def value(self, x: ArrayLike) -> float:
        return float(self._doubles(_VALUE, x)[0])

    def gradient(self, x: ArrayLike) -> np.ndarray:
        return self._doubles(_GRADIENT, x)

    def value_and_gradient(self, x: ArrayLike) -> tuple[float, np.ndarray]:
        reply = self._doubles(_VALUE_AND_GRADIENT, x)
        return float(reply[0]), reply[1:]

    def hessian_vector(self, x: ArrayLike, v: ArrayLike) -> np.ndarray:
        return self._doubles(_HESSIAN_VECTOR, x, v)

    def hessian_diagonal(self, x: ArrayLike) -> np.ndarray:
        return self._doubles(_HESSIAN_DIAGONAL, x)

    def hessian(self, x: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The lower triangle as (data, indices, indptr), which scipy.sparse.csr_matrix takes."""
        reply = self._call(_HESSIAN, self._vector(x))
        count = (len(reply) - 4 * (self.n + 1)) // 12
        integers = np.frombuffer(reply, "<i4", offset=8 * count)
        return np.frombuffer(reply, "<f8", count), integers[:count], integers[count:]

    def _vector(self, x: ArrayLike) -> memoryview:
        array = np.ascontiguousarray(x, dtype="<f8")
        if array.size != self.n:
            raise BoxgenError(f"A vector must have {self.n} entries, but has the shape {array.shape}.")
        return array.reshape(-1).data.cast("B")

    def _doubles(self, request: int, *vectors: ArrayLike) -> np.ndarray:
        return np.frombuffer(self._call(request, *map(self._vector, vectors)), "<f8")

    def _call(self, request: int, *parts: bytes | memoryview) -> bytearray:
        if self._writer is None:
            raise BoxgenError("This problem is closed, or an earlier call was interrupted. Make a new one.")
        # An interrupt between request and reply would pair later replies with the wrong requests.
        writer, self._writer = self._writer, None
        try:
            writer.write(b"".join([_HEADER.pack(request, sum(map(len, parts))), *parts]))
            writer.flush()
        except OSError:
            raise self._lost() from None
        status, length = _HEADER.unpack(self._read(_HEADER.size))
        reply = self._read(length)
        self._writer = writer
        if status != 0:
            raise (BudgetExhausted if status == _BUDGET_EXHAUSTED else BoxgenError)(reply.decode())
        return reply

    def _read(self, count: int) -> bytearray:
        data = bytearray(count)
        if self._reader.readinto(data) != count:
            raise self._lost()
        return data

    def _lost(self) -> BoxgenError:
        return BoxgenError('The connection has ended. Was this solver started by "boxgen bench"?')


class Problem(_Connection):
    """A problem from a spec or a spec file, evaluated by a boxgen process that lives as long as this object."""

    def __init__(self, spec: dict | str | os.PathLike, command: Sequence[str] | None = None) -> None:
        arguments = [] if isinstance(spec, dict) else ["--", os.fspath(spec)]
        self._errors = tempfile.TemporaryFile()
        self._process = subprocess.Popen([*(command or _find_command()), "serve", *arguments],
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        self._stop = weakref.finalize(self, _stop, self._process, self._errors)
        facts = self._open(self._process.stdout, self._process.stdin, _json(spec) if isinstance(spec, dict) else b"")
        self.spec: dict = facts["spec"]
        self.warnings: list[str] = facts["warnings"]
        self.guarantee: str = facts["guarantee"]

    @property
    def solution(self) -> Solution:
        reply = self._doubles(_SOLUTION)
        x, lower, upper = reply[1:].reshape(3, -1)
        return Solution(x, float(reply[0]), lower, upper)

    def verify(self, x: ArrayLike, **tolerances: float) -> dict:
        """The verdict on a point; its "status" is "solved" if the point is."""
        verdict = json.loads(self._call(_VERIFY, self._vector(x), _json(tolerances)))
        return {key: float(item) if item in ("NaN", "Infinity", "-Infinity") else item for key, item in verdict.items()}

    def close(self) -> None:
        self._writer = None
        self._stop()

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _lost(self) -> BoxgenError:
        status = self._process.wait()
        self._errors.seek(0)
        return BoxgenError(self._errors.read().decode().strip() or f"boxgen ended with status {status}.")


class _BenchmarkProblem(_Connection):
    def __init__(self) -> None:
        # The protocol keeps standard output to itself; whatever the solver prints goes to standard error.
        writer = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        facts = self._open(sys.stdin.buffer, writer)
        self.tolerance: float = float(facts["tolerance"])
        self.max_evaluations: int = facts["maxEvaluations"]

    def finish(self, x: ArrayLike, success: bool | None = None, message: str | None = None) -> None:
        """Hands in the answer, with the solver's own opinion of it. The process is then ended."""
        note = {"success": None if success is None else bool(success), "message": message and str(message)[:1000]}
        self._call(_FINISH, self._vector(x), _json(note))


def connect() -> _BenchmarkProblem:
    """The problem of the benchmark run that started this process. The clock starts here."""
    if sys.stdin.isatty():
        raise BoxgenError('connect() is for a solver that "boxgen bench" starts. Use Problem(spec) on your own.')
    return _BenchmarkProblem()
