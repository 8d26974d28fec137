"""The ``stripedbass`` command. Each part imports its own tools, so that help comes at once."""

import gc
import shlex
import signal
import textwrap
import warnings
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any

import click

from stripedbass import __version__
from stripedbass.book.errors import BookError, with_remedy
from stripedbass.book.running import forks
from stripedbass.book.site.pdf import PDF_NAME

FOLDER = click.Path(file_okay=False, path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
Pairs = tuple[tuple[str, str], ...]
JOBS = click.option(
    "--jobs", type=click.IntRange(1, 512), help="Runs at once; by default, one a core."
)
PAIRS = click.option(
    "-p", "pairs", nargs=2, multiple=True, metavar="NAME VALUE", help="A parameter."
)
FILES = click.option(
    "-f", "files", type=FILE, multiple=True, help="Parameters: YAML or a results.json."
)
OUT = click.option("--out", type=FOLDER, required=True, help="The folder for the results.")
BRIEF = click.option(
    "--brief/--whole",
    default=None,
    help="Run the lesson alone, or its further tables too. Whole, unless -f names a brief run.",
)


class _Command(click.Command):
    def parse_args(self, context: click.Context, arguments: list[str]) -> list[str]:
        """Refuse a -p that lacks its value, before it takes the next option for one."""
        options = {name for each in self.params for name in each.opts + each.secondary_opts}
        options = {name for name in options if name.startswith("-")}
        for option, name, value in zip_longest(arguments, arguments[1:], arguments[2:]):
            if option.startswith("-p") and option != "-p":
                option, name, value = "-p", option[2:], name
            if option != "-p" or option not in options or name is None:
                continue
            if "=" in name:
                mended = shlex.join(name.split("=", 1))
                message = f"-p takes a name and a value with a space between. Write: -p {mended}"
                raise click.UsageError(message, context)
            if value is None or value.partition("=")[0] in options:
                raise click.UsageError(f"-p {name} has no value. Write: -p NAME VALUE", context)
        return super().parse_args(context, arguments)


class _Commands(click.Group):
    command_class = _Command

    def invoke(self, context: click.Context) -> Any:
        gc.set_threshold(50_000)  # Imports make many objects and little garbage.
        before = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: _warn(message)
                return super().invoke(context)
        except BrokenPipeError:
            raise
        except (ValueError, OSError) as error:
            from stripedbass.data import TableError

            if not isinstance(error, BookError | TableError | OSError):
                raise
            cause = with_remedy(str(error)) if isinstance(error, OSError) else str(error)
            raise click.ClickException(cause) from None
        finally:
            signal.signal(signal.SIGTERM, before)


def _warn(message: object) -> None:
    click.echo(f"Warning: {message}", err=True)


@click.group(cls=_Commands)
@click.version_option(__version__)
def main() -> None:
    """Build the striped bass book, or rerun its chapters with your own parameters and files.

    Inside a copy of the book, the commands use that copy. Elsewhere they use the installed one.
    """


@main.command()
@click.argument("chapter")
def params(chapter: str) -> None:
    """List a chapter's parameters, with defaults, units and ranges."""
    from stripedbass.book.parameters import shown
    from stripedbass.book.running.source import Book

    source = Book.find().chapter(chapter)
    for name, value in source.defaults.items():
        rule = source.rules[name]
        click.echo(f"{click.style(name, bold=True)} = {shown(value)}")
        unit = f" ({rule.unit})" if rule.unit else ""
        text = f"{rule.meaning}{unit}. Allowed: {rule.allowed}."
        click.echo(textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    "))


@main.command()
@click.argument("chapter")
@PAIRS
@FILES
@OUT
@BRIEF
def run(chapter: str, pairs: Pairs, files: tuple[Path, ...], out: Path, brief: bool | None) -> None:
    """Rerun a chapter, and write its page, notebook, tables and results.json."""
    file = _one(files)
    forks.warm_up()
    from stripedbass.book.running import rerun
    from stripedbass.book.running.source import Book
    from stripedbass.book.running.stored import was_brief

    source = Book.find().chapter(chapter)
    values = rerun.chosen_values(source, pairs, file)
    document = rerun.run(source, values, out, was_brief(file) if brief is None else brief)
    for message in document["warnings"]:
        _warn(message)
    click.echo(f"Wrote {out / f'{chapter}.html'}")


@main.command("sweep")
@click.argument("chapter")
@click.argument("grid", type=FILE)
@PAIRS
@FILES
@OUT
@BRIEF
@JOBS
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
def run_sweep(
    chapter: str,
    grid: Path,
    pairs: Pairs,
    files: tuple[Path, ...],
    out: Path,
    brief: bool | None,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    """Run a chapter for each row of GRID, a table with a column for each parameter to vary.

    Give the same command again to carry on after an interruption.
    """
    if jobs and scheduler:
        raise click.UsageError("Give --jobs or --scheduler, not both.")
    file = _one(files)
    if not scheduler:
        forks.warm_up()
    from stripedbass.book.running import rerun, sweep
    from stripedbass.book.running.source import Book
    from stripedbass.book.running.stored import was_brief

    source = Book.find().chapter(chapter)
    rows = sweep.read_grid(source, grid, rerun.given_values(source, pairs, file))
    try:
        sweep.sweep(source, rows, out, jobs, scheduler, was_brief(file) if brief is None else brief)
    except KeyboardInterrupt:
        advice = f"The finished runs are saved in {out}. Give the same command again to carry on."
        click.echo(f"\n{advice}", err=True)
        raise
    click.echo(f"Wrote {out / 'summary.html'} and {out / 'summary.csv'}")
    if failed := sum(bool(row.error) for row in rows):
        raise BookError(f"{failed} of {len(rows)} rows failed. The summary gives the causes.")


@main.command()
@click.option("--out", type=FOLDER, help="The folder for the site; by default, _build/html.")
@click.option("--pdf", is_flag=True, help=f"Also write {PDF_NAME} there.")
@JOBS
def build(out: Path | None, pdf: bool, jobs: int | None) -> None:
    """Run the chapters that have changed, and build the site."""
    from stripedbass.book.running.source import Book
    from stripedbass.book.site import build as site

    book = Book.find()
    out = out or book.build_folder / "html"
    built = site.build(book, out, pdf, jobs)
    click.echo(f"{'Built' if built else 'Up to date:'} {out / 'index.html'}")
    if pdf:
        click.echo(f"The PDF is {out / PDF_NAME}")


@main.command()
@click.argument("folder", type=FOLDER, required=False)
@click.option("--port", type=click.IntRange(0, 65535), help="By default, 8000 if it is free.")
def serve(folder: Path | None, port: int | None) -> None:
    """Show the built site on localhost. FOLDER is _build/html unless given."""
    from stripedbass.book.running.source import Book
    from stripedbass.book.site import build as site

    with site.local_server(folder or Book.find().build_folder / "html", port) as server:
        click.echo(f"The book is at http://localhost:{server.server_port}/ (Ctrl-C stops it)")
        with suppress(KeyboardInterrupt):
            server.serve_forever()


@main.command()
@click.argument("folder", type=FOLDER)
def init(folder: Path) -> None:
    """Write an editable copy of the book."""
    from stripedbass.book.site import build as site

    site.copy_book(folder)
    click.echo(f"Wrote the book to {folder}. Run 'stripedbass build' there.")


def _one(files: tuple[Path, ...]) -> Path | None:
    if len(files) > 1:
        raise click.UsageError("Give one parameter file. Add single values with -p.")
    return files[0] if files else None
