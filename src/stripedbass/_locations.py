"""Where the book's sources are: in the wheel when installed, else in the checkout."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
BUNDLED_BOOK = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
BUNDLED_DATA = BUNDLED_BOOK / "data"
BOOK_VARIABLE = "STRIPEDBASS_BOOK"  # Tells a kernel which book it belongs to.
SCRATCH_VARIABLE = "STRIPEDBASS_SCRATCH"  # Set when the command line runs a notebook.
NO_PAGE_VARIABLE = "STRIPEDBASS_NO_PAGE"  # Set when nobody will see a notebook's outputs.
APPENDIX_VARIABLE = "STRIPEDBASS_APPENDIX"  # Set when a notebook's appendix is sure to run.
REUSE_VARIABLE = "STRIPEDBASS_REUSE"  # Where the notebooks of one build keep slow calculations.


def current_book() -> Path:
    """The book that the working folder is in, or else the one that came with the package."""
    if BOOK_VARIABLE in os.environ:
        return Path(os.environ[BOOK_VARIABLE])
    for folder in (Path.cwd(), *Path.cwd().parents):
        config = folder / "_config.yml"
        if config.is_file() and b"stripedbass.book" in config.read_bytes():
            return folder
    return BUNDLED_BOOK
