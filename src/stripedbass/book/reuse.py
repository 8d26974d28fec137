"""Within one build, a slow calculation is made once for all the notebooks that ask for it.

A lesson and its replication page make the same fits and projections. Results are filed by their
arguments, in a folder that lasts only as long as the build. A run or a sweep has no such folder.
"""

import hashlib
import io
import os
import pickle
import sys
import uuid
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from stripedbass._locations import REUSE_VARIABLE

P = ParamSpec("P")
T = TypeVar("T")
_BEGAN = "began"
_NO_EFFECT_ON_RESULT = {"progress", "processes"}


def begin(folder: Path) -> None:
    """Note the time before the first notebook loads the library."""
    (folder / _BEGAN).mkdir(parents=True, exist_ok=True)


def reused(model: Callable[P, T]) -> Callable[P, T]:
    """``model`` must depend on its arguments alone, seed included, and read no file."""

    def call(*values: P.args, **options: P.kwargs) -> T:
        if not (path := _place(model, values, options)):
            return model(*values, **options)
        raised: list[warnings.WarningMessage] = []
        try:
            if path.exists() and _library_unedited(path.parent):
                result, raised = pickle.loads(path.read_bytes())
                return result
            with warnings.catch_warnings(record=True, action="always") as raised:
                result = model(*values, **options)
            if _library_unedited(path.parent):
                _keep(path, pickle.dumps((result, raised)))
            return result
        finally:
            for warning in raised:
                warnings.warn(warning.message, stacklevel=2)

    return call


def _place(model: Callable, values: tuple, options: dict[str, Any]) -> Path | None:
    """None outside a build, and for a function that a notebook has put in the model's place."""
    folder = os.environ.get(REUSE_VARIABLE)
    if not folder or not getattr(model, "__module__", "").startswith("stripedbass."):
        return None
    named = [(name, options[name]) for name in sorted(options.keys() - _NO_EFFECT_ON_RESULT)]
    pickler = pickle.Pickler(written := io.BytesIO())
    pickler.fast = True  # Equal values are then written alike, whether or not they are one object.
    pickler.dump((model, values, named))
    return Path(folder, hashlib.sha256(written.getvalue()).hexdigest())


def _library_unedited(folder: Path) -> bool:
    """If a module was saved during the build, two notebooks may hold different versions of it."""
    ours = [module for name, module in [*sys.modules.items()] if name.startswith("stripedbass.")]
    try:
        saved = [os.stat(module.__file__) for module in ours if module.__file__]
        return max(max(s.st_mtime, s.st_ctime) for s in saved) < (folder / _BEGAN).stat().st_mtime
    except OSError:
        return False


def _keep(path: Path, contents: bytes) -> None:
    with suppress(OSError):  # The next notebook can make it again.
        (partial := path.with_name(uuid.uuid4().hex)).write_bytes(contents)
        partial.replace(path)
