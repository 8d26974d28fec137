"""The process that executes a notebook, and the parent from which such processes are forked.

Importing NumPy, pandas, SciPy and Altair takes longer than most notebooks do. The parent imports
them once. It runs no notebook and imports no model, so nothing passes from one run to the next.
"""

import gc
import json
import os
import signal
import socket
import sys
from contextlib import suppress
from importlib import import_module

from stripedbass._cores import ONE_BLAS_THREAD
from stripedbass.book.running import reads

_ALWAYS_NEEDED = ("ipykernel.kernelapp", "ipykernel.debugger", "pandas", "altair", "tqdm")


def _preload(modules: list[str] | tuple[str, ...]) -> None:
    gc.disable()
    for name in modules:
        with suppress(Exception):  # The notebook that needs it will report the fault.
            import_module(name)
    gc.freeze()
    gc.enable()


def _serve(channel: socket.socket) -> list[str]:
    """Answer requests until the command ends. Returns only in a child, with its arguments."""
    _preload(_ALWAYS_NEEDED)
    parent, children = os.getpid(), set()
    with channel, channel.makefile("rb") as requests, suppress(ConnectionError):
        for request in map(json.loads, requests):
            if "poll" in request:
                ended, status = os.waitpid(request["poll"], os.WNOHANG)
                children.discard(ended)
                reply = os.waitstatus_to_exitcode(status) if ended else None
            else:
                _preload(request["preload"])
                if not (reply := os.fork()):
                    _become_own_process(request["environment"], request["folder"])
                    return [*request["arguments"], f"--IPKernelApp.parent_handle={parent}"]
                children.add(reply)
            channel.sendall(f"{json.dumps(reply)}\n".encode())
    for child in children:
        os.kill(child, signal.SIGKILL)
    os._exit(0)


def _become_own_process(environment: dict[str, str], folder: str) -> None:
    os.setsid()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(ONE_BLAS_THREAD | environment)
    if "numpy.random" in sys.modules:  # Or every run would make the same unseeded draws.
        sys.modules["numpy.random"].seed()


def main(arguments: list[str]) -> None:
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # Slow to import, and not used.
    gc.set_threshold(50_000)  # Look for garbage less often than Python would.
    os.environ.update(ONE_BLAS_THREAD | dict(os.environ))
    if arguments[0] == "--fork":
        arguments = _serve(socket.socket(fileno=int(arguments[1])))
    from ipykernel.kernelapp import IPKernelApp

    kernel = IPKernelApp.instance()
    kernel.initialize([*arguments, "--log-level=ERROR", "--HistoryManager.enabled=False"])
    reads.watch()
    kernel.start()


if __name__ == "__main__":
    main(sys.argv[1:])
