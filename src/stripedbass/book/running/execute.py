"""Run a notebook through papermill, and gather what it kept and what it read."""

import json
import logging
import os
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, nullcontext
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from stripedbass._locations import (
    APPENDIX_VARIABLE,
    BOOK_VARIABLE,
    NO_PAGE_VARIABLE,
    REUSE_VARIABLE,
    SCRATCH_VARIABLE,
)
from stripedbass.book import reuse
from stripedbass.book.errors import BookError, with_remedy
from stripedbass.book.running import dependencies, forks
from stripedbass.book.running.manager import own_python
from stripedbass.book.running.pictures import NO_PICTURES, Pictures
from stripedbass.book.running.progress import progress
from stripedbass.book.running.source import APPENDIX, ChapterSource, tags
from stripedbass.book.text import CHART_TYPE

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_SAVE = """
from stripedbass.book import Chapter as _Chapter
from stripedbass.book.running import reads as _reads
(_Chapter.current or _Chapter("")).save()
_reads.save()
"""
logging.getLogger("papermill").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Execution:
    """An executed notebook, and the record that its :class:`Chapter` kept.

    The record's ``dependencies`` are the files that the run read, with their hashes.
    """

    notebook: NotebookNode
    record: dict[str, Any]

    def briefly(self) -> "Execution":
        """A lesson as the site shows it: no appendix, and its paper left to a replication page."""
        if not any(APPENDIX in tags(cell) for cell in self.notebook.cells):
            return self
        notebook = deepcopy(self.notebook)
        for cell in notebook.cells:
            if APPENDIX in tags(cell):
                cell.outputs, cell.execution_count = [], None
        return Execution(notebook, self.record | {"paper": None, "scorecard": []})


def execute(
    source: ChapterSource,
    overrides: Mapping[str, Any] | None = None,
    *,
    notebook: NotebookNode | None = None,
    brief: bool = False,
    pictures: bool = True,
    page: bool = True,
    progress_line: int | None = None,
    calculations: Path | None = None,
) -> Execution:
    """Run a chapter, or another ``notebook`` in its place, with checked parameter values.

    ``brief`` skips the appendix.
    ``pictures`` adds a PNG to each chart, for viewers that cannot draw Vega-Lite.
    Without ``page`` only the record is wanted, and charts and tables are not shown.
    Notebooks that are given one folder of ``calculations`` reuse each other's slow ones.
    """
    started = time.time()
    if calculations:
        reuse.begin(calculations)
    notebook = notebook or source.notebook()
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})
    notebook.cells.append(nbformat.v4.new_code_cell(_SAVE))
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        closing(Pictures()) if pictures and page else nullcontext() as artist,
        progress(source.name, notebook, Path(scratch), progress_line) as advance,
    ):

        def after_cell(cell: NotebookNode, **_: Any) -> None:
            advance()
            if artist:
                for chart in _charts(cell):
                    artist.draw(chart[CHART_TYPE])

        appendix = not brief and any(APPENDIX in tags(cell) for cell in notebook.cells)
        environment = {
            BOOK_VARIABLE: str(source.book.root),
            SCRATCH_VARIABLE: scratch,
            NO_PAGE_VARIABLE: "" if page else "1",
            APPENDIX_VARIABLE: "1" if appendix else "",
            REUSE_VARIABLE: str(calculations or ""),
            "IPYTHONDIR": scratch,
        }
        values = dict(overrides or {})
        executed = _run_papermill(source, notebook, values, brief, environment, after_cell)
        executed.cells.pop()
        for count, cell in enumerate(executed.cells, 1):
            cell.id = f"cell-{count}"
            cell.metadata = nbformat.from_dict({"tags": tags(cell)} if tags(cell) else {})
        del executed.metadata["papermill"]
        if artist:
            _add_pictures(source, executed, artist)
        record, reads = (
            json.loads(Path(scratch, name).read_text(encoding="utf-8"))
            for name in ("record.json", "reads.json")
        )
    forks.remember(reads["modules"])
    paths = [path for path in reads["paths"] if Path(path).parent != calculations]
    read = dependencies.found(source.book, paths, reads["complete"], scratch, started)
    return Execution(executed, record | {"brief": brief, "dependencies": read})


def _charts(cell: NotebookNode) -> Iterator[NotebookNode]:
    return (out.data for out in cell.get("outputs", []) if CHART_TYPE in out.get("data", {}))


def _add_pictures(source: ChapterSource, notebook: NotebookNode, artist: Pictures) -> None:
    for cell in notebook.cells:
        for chart in _charts(cell):
            drawing = artist.draw(chart[CHART_TYPE]).result()
            if not drawing:
                warnings.warn(NO_PICTURES, stacklevel=1)
                return
            if "error" in drawing:
                cause = f"A chart cannot be drawn. {drawing['error']}"
                raise _failure(source, cell.source, cause[:400])
            chart["image/png"] = drawing["png"]


def _run_papermill(
    source: ChapterSource,
    notebook: NotebookNode,
    overrides: dict[str, Any],
    brief: bool,
    environment: dict[str, str],
    after_cell: Callable[..., None],
) -> NotebookNode:
    started, scratch = [""], environment[SCRATCH_VARIABLE]
    try:
        with own_python(source.path.parent, os.environ | environment, scratch) as manager:
            return papermill.execute_notebook(
                notebook,
                None,
                parameters=overrides,
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=300,
                skip_cells_with_tag=APPENDIX if brief else "skip-execution",
                kernel_manager_class=manager,
                shutdown_kernel="immediate",
                on_cell_execute=lambda cell, **_: started.append(cell.source),
                on_cell_executed=after_cell,
            )
    except papermill.PapermillExecutionError as error:
        ours = error.ename in ("BookError", "TableError")
        cause = error.evalue if ours else with_remedy(f"{error.ename}: {error.evalue}")
        raise _failure(source, error.source, cause[:1500]) from error
    except DeadKernelError:
        raise _failure(source, started[-1], "Python stopped, perhaps for lack of memory.") from None


def _failure(source: ChapterSource, code: str, cause: str) -> BookError:
    cells = [cell.source for cell in source.notebook().cells]
    place = f"cell {cells.index(code) + 1}" if code in cells else "a cell"
    before, found, _ = source.text.partition(code)
    if found and code:
        place += f" ({source.path.name}, from line {len(before.splitlines()) + 1})"
    return BookError(f"Chapter {source.name} failed in {place}: {cause}")
