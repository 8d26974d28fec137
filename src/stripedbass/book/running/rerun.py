"""Run one chapter with a user's parameters, and write its folder of results."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd

from stripedbass.book.comparison import NO_LONGER_APPLIES
from stripedbass.book.errors import BookError
from stripedbass.book.hashes import input_files
from stripedbass.book.running.execute import Execution, execute
from stripedbass.book.running.folders import OutputFolder
from stripedbass.book.running.manager import kernel_pool
from stripedbass.book.running.notebooks import reading_copy
from stripedbass.book.running.page import page_markdown
from stripedbass.book.running.source import ChapterSource
from stripedbass.book.running.standalone import standalone_html, vega_script
from stripedbass.book.running.stored import read_parameters, results_document
from stripedbass.book.tables import csv_bytes, table_html
from stripedbass.book.text import block, joined, plain
from stripedbass.data.sheet import check_size


def chosen_values(
    source: ChapterSource, pairs: Sequence[tuple[str, Any]] = (), file: Path | None = None
) -> dict[str, Any]:
    return checked(source, given_values(source, pairs, file))


def given_values(
    source: ChapterSource, pairs: Sequence[tuple[str, Any]], file: Path | None
) -> dict[str, Any]:
    """The chapter's values, overridden by a file's and then by single ones."""
    names = [name for name, _ in pairs]
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise BookError(f"{joined(repeated)} is given twice. Write a list as [first, second].")
    values = source.defaults
    if file is not None:
        values |= read_parameters(source, file, frozenset(names))
    return values | {name: source.rules.read(name, value, Path.cwd()) for name, value in pairs}


def checked(source: ChapterSource, values: Mapping[str, Any]) -> dict[str, Any]:
    """Values that meet the chapter's rules together, and name no file that is too large."""
    values = source.rules.check(values)
    for paths in source.rules.paths(values).values():
        for path in paths:
            for file in input_files(path):
                check_size(str(file), file.stat().st_size)
    return values


def overrides(source: ChapterSource, values: Mapping[str, Any]) -> dict[str, Any]:
    defaults = source.defaults
    return {name: value for name, value in values.items() if value != defaults[name]}


def run_folder(source: ChapterSource, out: Path) -> OutputFolder:
    return OutputFolder(out, f"a run of {source.name}")


def run(
    source: ChapterSource, values: Mapping[str, Any], out: Path, brief: bool = False
) -> dict[str, Any]:
    """Execute a chapter and write its page, notebook, tables and ``results.json``."""
    folder = run_folder(source, out)
    folder.refuse_clashes([f"{source.name}.html", f"{source.name}.ipynb", "results.json"])
    with kernel_pool(1) as pool:
        running = pool.submit(
            execute, source, overrides(source, values), brief=brief, progress_line=0
        )
        vega_script()  # Ready by the time that the page needs it.
        execution = running.result()
    return write_run(source, values, execution, folder)


def write_run(
    source: ChapterSource, values: Mapping[str, Any], execution: Execution, folder: OutputFolder
) -> dict[str, Any]:
    document = results_document(source, values, execution.record, folder.path)
    heading, _, rest = page_markdown(execution.notebook).partition("\n")
    # A worksheet is the user's own report, and leads with its answer.
    notice = "" if source.path.parent.name == "worksheets" else _what_changed(execution.record)
    page = f"{heading}\n\n{notice}\n\n{rest}"
    html = standalone_html(page, heading.lstrip("# "))
    with folder.replacing() as new:
        write_results(new, document, execution.record["tables"])
        (new / f"{source.name}.html").write_text(html, encoding="utf-8")
        nbformat.write(reading_copy(execution.notebook), new / f"{source.name}.ipynb")
    return document


def write_results(folder: Path, document: Mapping[str, Any], tables: Mapping[str, str]) -> None:
    for name, text in tables.items():
        (folder / f"{name}.csv").write_bytes(csv_bytes(text))
    (folder / "results.json").write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")


def _what_changed(record: Mapping[str, Any]) -> str:
    rerun = "A brief rerun" if record["brief"] else "A rerun"
    if record["is_default"]:
        return block("notice", f"**{rerun}** with the book's own parameters and data.")
    own = joined(map(plain, record["own_files"]))
    parts = [f"**{rerun} on your data:** {own}." if record["own_files"] else f"**{rerun}.**"]
    if record["paper"]:
        parts[0] += f" {NO_LONGER_APPLIES}"
    if record["changed"]:
        rows = [(name, pair["value"], pair["default"]) for name, pair in record["changed"].items()]
        frame = pd.DataFrame(rows, columns=["Changed parameter", "This run", "The book"])
        parts.append(table_html(frame, "Changed parameters"))
    parts += [f"**Warning:** {plain(message)}" for message in record["warnings"]]
    return block("notice", "\n\n".join(parts))
