"""Start and stop kernels of this Python, whatever kernels the user has installed."""

import asyncio
import os
import threading
import uuid
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner
from jupyter_core.utils import ensure_event_loop

from stripedbass import _cores
from stripedbass.book.running import forks

_running: set[AsyncKernelManager] = set()
_LONGEST_SOCKET_FOLDER = 80


class _Forking(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        arguments = cmd[len(forks.KERNEL_COMMAND) :]
        kernel: Any = forks.ForkedKernel(arguments, options["env"], str(options["cwd"]))
        self.process, self.pid = kernel, kernel.pid
        return self.connection_info


@contextmanager
def own_python(
    folder: Path, environment: Mapping[str, str], scratch: str
) -> Iterator[type[AsyncKernelManager]]:
    """A class of manager, whose kernel works in ``folder`` and keeps its sockets in ``scratch``."""
    managers: list[AsyncKernelManager] = []

    class OwnPython(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            command = [*forks.KERNEL_COMMAND, "-f", "{connection_file}"]
            return KernelSpec(argv=command, language="python")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            managers.append(self)
            _running.add(self)
            # Port clashes between kernels that start together cannot happen on socket files.
            if os.name == "posix" and len(scratch) < _LONGEST_SOCKET_FOLDER:
                self.transport, self.ip = "ipc", str(Path(scratch, "kernel"))
            if forks.CAN_FORK:
                self.kernel_id = str(uuid.uuid4())
                self.provisioner = _Forking(
                    kernel_id=self.kernel_id, kernel_spec=self.kernel_spec, parent=self
                )
            await super().start_kernel(**options | {"env": dict(environment), "cwd": folder})

    try:
        yield OwnPython
    finally:
        _running.difference_update(managers)


@contextmanager
def kernel_pool(jobs: int) -> Iterator[ThreadPoolExecutor]:
    """Threads to run chapters in. An interruption stops their kernels at once.

    The kernels divide the cores between them, because threads that compete waste time.
    """
    loops: list[asyncio.AbstractEventLoop] = []  # Jupyter opens one a thread, and closes none.
    pool = ThreadPoolExecutor(jobs, initializer=lambda: loops.append(ensure_event_loop()))
    unset = _cores.VARIABLE not in os.environ
    os.environ.setdefault(_cores.VARIABLE, str(max((os.cpu_count() or 1) // jobs, 1)))
    try:
        yield pool
    except BaseException:
        pool.shutdown(wait=False, cancel_futures=True)
        stopped = threading.Thread(target=pool.shutdown)
        stopped.start()
        while stopped.is_alive():  # A kernel may be only now starting.
            for manager in list(_running):
                if process := getattr(manager.provisioner, "process", None):
                    process.kill()
            stopped.join(0.1)
        raise
    else:
        pool.shutdown()
    finally:
        if unset:
            os.environ.pop(_cores.VARIABLE, None)
        for loop in loops:
            if not loop.is_running():  # After a second Ctrl-C, one may be.
                loop.close()
