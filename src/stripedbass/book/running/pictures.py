"""Charts as PNGs, for viewers that cannot draw Vega-Lite or do not yet trust the notebook."""

import atexit
import json
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

NO_PICTURES = (
    "The notebook's charts have no static pictures, because the program that draws them stopped. "
    "A limit on memory (ulimit -v) is the usual cause. The results and the page are whole, and "
    "JupyterLab draws the charts once you trust the notebook."
)


_idle: list[subprocess.Popen[bytes]] = []  # An artist takes as long to start as three charts.


def _hire() -> subprocess.Popen[bytes]:
    with suppress(IndexError):
        while (artist := _idle.pop()).poll() is not None:
            _dismiss(artist)
        return artist
    return subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("artist.py")],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )


def _dismiss(artist: subprocess.Popen[bytes]) -> None:
    artist.kill()
    with suppress(OSError, ValueError):
        artist.communicate()


@atexit.register
def _dismiss_all() -> None:
    while _idle:
        _dismiss(_idle.pop())


class Pictures:
    """Draws on another core, while the notebook goes on."""

    def __init__(self) -> None:
        self._queue = ThreadPoolExecutor(1)
        self._drawings: dict[str, Future[dict[str, str]]] = {}
        self._artist = _hire()

    def draw(self, spec: dict[str, Any]) -> Future[dict[str, str]]:
        """The ``png`` in base 64, or the chart's ``error``, or neither if the artist has died."""
        line = json.dumps(spec)
        if line not in self._drawings:
            self._drawings[line] = self._queue.submit(self._ask, line)
        return self._drawings[line]

    def _ask(self, line: str) -> dict[str, str]:
        assert self._artist.stdin and self._artist.stdout
        try:
            self._artist.stdin.write(f"{line}\n".encode())
            self._artist.stdin.flush()
            return json.loads(self._artist.stdout.readline())
        except (OSError, ValueError):
            return {}

    def close(self) -> None:
        """The artist serves the next notebook only if it has drawn all that it was given."""
        finished = all(each.done() and "png" in each.result() for each in self._drawings.values())
        if not finished:
            self._artist.kill()
        self._queue.shutdown(cancel_futures=True)
        (_idle.append if finished else _dismiss)(self._artist)
