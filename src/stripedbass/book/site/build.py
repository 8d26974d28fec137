"""Build the site, copy the book for editing, and serve the result."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from stripedbass._locations import BUNDLED_BOOK
from stripedbass.book.errors import BookError
from stripedbass.book.hashes import value_hash
from stripedbass.book.running.cache import CACHE_VARIABLE, Cache, library_hash, tree_hash
from stripedbass.book.running.execute import Execution
from stripedbass.book.running.folders import MANIFEST, OutputFolder
from stripedbass.book.running.source import Book
from stripedbass.book.running.students import warn_of_distant_files
from stripedbass.book.site.pdf import PDF_NAME, check_browser, print_pdf

SITE = "the site"
# Sphinx keeps most of what it makes, so a search for garbage wastes a fifth of its time. The
# second import spares the third a slow one.
_JUPYTER_BOOK = """
import gc; gc.disable()
import stripedbass.book.running
from jupyter_book.cli.main import main; main()
"""


def build(book: Book, out: Path, pdf: bool = False, jobs: int | None = None) -> bool:
    """Build the site in ``out``, or leave the earlier one whole. False if it was up to date."""
    if any(out.resolve().is_relative_to(book.root / part) for part in ("chapters", "data")):
        raise BookError(f"{out} is among the book's sources. Choose another folder with --out.")
    folder, cache = OutputFolder(out, SITE), Cache(book)
    sources = value_hash(tree_hash(book.root, book.files()), library_hash(".py", ".css", ".js"))

    def made_from(runs: Iterable[Execution | None]) -> str:
        keys = [cache.key(source) for source in book.chapters()]
        return value_hash(sources, keys, [run and run.record["dependencies"] for run in runs])

    fingerprint = made_from(map(cache.stored, book.chapters()))
    if folder.holds(f"{fingerprint}+pdf") or (not pdf and folder.holds(fingerprint)):
        return False
    folder.refuse_clashes(["index.html", "scorecard.csv", *[PDF_NAME] * pdf])
    if pdf:
        check_browser()
    runs = cache.get_all(jobs)
    fingerprint = made_from(runs.values())
    for name in (name for name, run in runs.items() if run.record["answers"]):
        warn_of_distant_files(book.chapter(name))
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        if folder.holds(fingerprint):  # Only the PDF is missing.
            for name in folder.own_files():
                (site / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(out / name, site / name)
        else:
            print("Writing the pages", file=sys.stderr)
            site = _jupyter_book(book, cache, "html", site)
            (site / MANIFEST).unlink()
        if pdf:
            print("Printing the PDF", file=sys.stderr)
            single = _jupyter_book(book, cache, "singlehtml", Path(scratch, "pdf"))
            print_pdf(single / "index.html", site / PDF_NAME)
        folder.copy_from(site, fingerprint + "+pdf" * pdf)
    return True


def _jupyter_book(book: Book, cache: Cache, builder: str, scratch: Path) -> Path:
    command = [sys.executable, "-P", "-c", _JUPYTER_BOOK]
    command += ["build", str(book.root), "--path-output", str(scratch), "--builder", builder]
    result = subprocess.run(
        [*command, "--warningiserror", "--nitpick", "--keep-going", "--quiet"],
        env=os.environ | {CACHE_VARIABLE: str(cache.folder.resolve()), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        lines = re.sub(r"\x1b\[[\d;]*m", "", result.stderr).strip().splitlines()
        faults = [line for line in lines if re.search("WARNING|ERROR|CRITICAL|^\\S*Error", line)]
        report = "\n".join((faults or lines[-10:])[:30]).replace(f"{book.root}{os.sep}", "")
        raise BookError(f"The pages could not be built:\n{report}")
    return scratch / "_build" / builder


def copy_book(target: Path) -> None:
    """Write an editable copy of the installed book, replacing nothing."""
    book = Book(BUNDLED_BOOK)
    copies = {target / path.relative_to(book.root): path for path in book.files(sources_only=True)}
    for path in copies:
        taken = [p for p in path.parents if p.is_file()] + [path] * os.path.lexists(path)
        if taken:
            raise BookError(f"{taken[0]} already exists. Nothing was written.")
    written = []
    try:
        for path, origin in copies.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            written.append(path)
            shutil.copyfile(origin, path)
    except BaseException:
        for path in written:
            path.unlink(missing_ok=True)
        raise


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def local_server(site: Path, port: int | None = None) -> ThreadingHTTPServer:
    """A server that only this computer can reach: on port 8000 if it is free, unless told."""
    if not (site / "index.html").is_file():
        raise BookError(f"There is no site in {site}. Run 'stripedbass build' first.")
    handler = partial(_QuietHandler, directory=str(site.resolve()))
    try:
        return ThreadingHTTPServer(("127.0.0.1", 8000 if port is None else port), handler)
    except OSError as error:
        if port is None:
            return ThreadingHTTPServer(("127.0.0.1", 0), handler)
        raise BookError(f"Port {port} cannot be used: {error.strerror}.") from None
