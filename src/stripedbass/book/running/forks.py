"""Ask for kernels from a parent process that has the slow imports behind it (see ``kernel``)."""

import atexit
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

KERNEL_COMMAND = [sys.executable, "-P", "-m", f"{__package__}.kernel"]
# Windows cannot fork, and macOS's own libraries do not survive it. There, kernels start afresh.
CAN_FORK = sys.platform == "linux"
_SHAREABLE = ("altair", "narwhals", "numpy", "openpyxl", "pandas", "scipy", "statsmodels")


class _Parent:
    def __init__(self) -> None:
        self.channel, theirs = socket.socketpair()
        with theirs:
            self.process = subprocess.Popen(
                [*KERNEL_COMMAND, "--fork", str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )
        self.replies = self.channel.makefile("rb")
        self.lock = threading.Lock()
        atexit.register(self.stop)

    def ask(self, **request: Any) -> Any:
        with self.lock:
            self.channel.sendall(f"{json.dumps(request)}\n".encode())
            if not (reply := self.replies.readline()):
                raise ConnectionError("Python could not be started, perhaps for lack of memory.")
            return json.loads(reply)

    def stop(self) -> None:
        self.process.kill()  # A kernel ends by itself when its parent has.
        self.process.wait()
        self.replies.close()
        self.channel.close()


_parents: list[_Parent] = []
_wanted: dict[str, None] = {}
_starting = threading.Lock()


def _parent() -> _Parent:
    with _starting:
        if not _parents or _parents[-1].process.poll() is not None:
            _parents.append(_Parent())
        return _parents[-1]


def warm_up() -> None:
    """Let the parent do its imports while the command does its own."""
    if CAN_FORK:
        _parent()


def remember(modules: Iterable[str]) -> None:
    """Note what a notebook imported, so that later kernels start with it."""
    _wanted.update({name: None for name in modules if name.partition(".")[0] in _SHAREABLE})


class ForkedKernel:
    """A kernel's process, with as much of ``Popen`` as Jupyter uses."""

    stdin = stdout = stderr = None

    def __init__(self, arguments: list[str], environment: Mapping[str, str], folder: str) -> None:
        self.returncode: int | None = None
        self._parent = _parent()
        self._lock = threading.RLock()
        self.pid: int = self._parent.ask(
            arguments=arguments, environment=dict(environment), folder=folder, preload=[*_wanted]
        )

    def poll(self) -> int | None:
        with self._lock:
            if self.returncode is None:
                try:
                    self.returncode = self._parent.ask(poll=self.pid)
                except ConnectionError:
                    self.returncode = 1
            return self.returncode

    def wait(self) -> int | None:
        while self.poll() is None:
            time.sleep(0.01)
        return self.returncode

    def send_signal(self, number: int) -> None:
        # Until a poll has seen it end, the process keeps its id, so no other can be hit.
        with self._lock, suppress(ProcessLookupError):
            if self.poll() is None:
                os.kill(self.pid, number)
                os.killpg(self.pid, number)

    def terminate(self) -> None:
        self.send_signal(signal.SIGTERM)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)
