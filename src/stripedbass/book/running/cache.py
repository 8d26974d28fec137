"""Executed notebooks, each kept until something that it read has changed."""

import json
import os
import sys
import tempfile
import time
from concurrent.futures import as_completed
from pathlib import Path

import nbformat
from tqdm import tqdm

from stripedbass import _cores
from stripedbass._locations import PACKAGE
from stripedbass.book.hashes import file_hash, input_hash, value_hash, visible_files
from stripedbass.book.running import dependencies
from stripedbass.book.running.execute import Execution, execute
from stripedbass.book.running.folders import lock_for, write_whole
from stripedbass.book.running.manager import kernel_pool
from stripedbass.book.running.source import Book, ChapterSource
from stripedbass.book.running.stored import versions

CACHE_VARIABLE = "STRIPEDBASS_CACHE"  # Tells Sphinx where the build keeps its chapters.
# Python opens these itself. A compiled reader might open any other kind unseen.
_TRACED = {".csv", ".geojson", ".md", ".tsv", ".txt", ".xlsx", ".yml"}


def library_hash(*suffixes: str) -> str:
    files = [
        path
        for path in visible_files(PACKAGE)
        if path.suffix in suffixes and not path.is_relative_to(PACKAGE / "bundled")
    ]
    return value_hash(list(map(file_hash, files)), versions())


def tree_hash(root: Path, files: list[Path]) -> str:
    return value_hash({path.relative_to(root).as_posix(): file_hash(path) for path in files})


def _installed_packages() -> list[str]:
    folders = [Path(entry) for entry in sys.path if entry.endswith("-packages")]
    return sorted({path.name for folder in folders for path in folder.glob("*.dist-info")})


def named_files(source: ChapterSource) -> list[str]:
    """The parameters cell is part of the source, but the files that it names are not."""
    named = source.rules.paths(source.rules.check(source.defaults)).values()
    return [input_hash(path) for paths in named for path in paths]


class Cache:
    """An entry serves while its key is the same, and so is every file that its run read."""

    def __init__(self, book: Book, folder: Path | None = None) -> None:
        self.book = book
        self.folder = Path(folder or os.environ.get(CACHE_VARIABLE, book.build_folder / "executed"))
        self._tools = value_hash(
            tree_hash(PACKAGE, sorted(Path(__file__).parent.glob("*.py"))),
            sys.version,
            _installed_packages(),
        )

    def key(self, source: ChapterSource) -> str:
        """What a list of the files read cannot show: asking whether a table exists reads none."""
        tables = {
            path.relative_to(self.book.root).as_posix(): path.suffix in _TRACED or file_hash(path)
            for path in visible_files(self.book.data_folder)
        }
        return value_hash(self._tools, tables, source.page, source.text, named_files(source))

    def stored(self, source: ChapterSource, brief: bool = True) -> Execution | None:
        """A whole run serves for a brief one, but not the reverse."""
        try:
            entry = json.loads(self._path(source).read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return None
        if entry["key"] != self.key(source) or (entry["record"]["brief"] and not brief):
            return None
        if not dependencies.unchanged(self.book, entry["record"]["dependencies"]):
            return None
        return Execution(nbformat.from_dict(entry["notebook"]), entry["record"])

    def get(
        self,
        source: ChapterSource,
        brief: bool = True,
        progress_line: int | None = None,
        calculations: Path | None = None,
    ) -> Execution:
        with lock_for(self._path(source)):
            if execution := self.stored(source, brief):
                return execution
            key = self.key(source)
            execution = execute(
                source,
                brief=brief and source.has_appendix,
                progress_line=progress_line,
                calculations=calculations,
            )
            entry = {"key": key, "notebook": execution.notebook, "record": execution.record}
            write_whole(self._path(source), json.dumps(entry))
            return execution

    def get_all(
        self, jobs: int | None = None, brief: bool = True, calculations: Path | None = None
    ) -> dict[str, Execution]:
        """Every notebook, as the site shows it. Those that have changed run side by side."""
        sources = self.book.chapters()
        found = {source.name: self.stored(source, brief) for source in sources}
        # The replication pages come last in the book, and take longest.
        stale = [source for source in reversed(sources) if found[source.name] is None]

        def timed(source: ChapterSource) -> Execution:
            start = time.monotonic()
            tqdm.write(f"{source.name}: running", file=sys.stderr)
            execution = self.get(source, brief, stale.index(source), calculations or Path(scratch))
            tqdm.write(f"{source.name}: done in {time.monotonic() - start:.0f} s", file=sys.stderr)
            return execution

        with (
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
            kernel_pool(min(jobs or _cores.cores(6), len(stale) or 1)) as pool,
        ):
            names = {pool.submit(timed, source): source.name for source in stale}
            found |= {names[future]: future.result() for future in as_completed(names)}
        return {name: execution.briefly() for name, execution in found.items() if execution}

    def _path(self, source: ChapterSource) -> Path:
        return self.folder / f"{source.name}.executed.json"
