import gc
import os

import pytest
from hypothesis import settings

import stripedbass.book.running  # noqa: F401  (first, because it spares jsonschema a slow import)
from stripedbass._cores import ONE_BLAS_THREAD
from stripedbass._locations import BUNDLED_BOOK

os.environ.update(ONE_BLAS_THREAD | dict(os.environ))  # Before NumPy is imported.
gc.set_threshold(50_000)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """One worker builds the site first. Meanwhile the other takes the tests that can do without."""
    items.sort(key=lambda item: not {"built_site", "default_run"}.isdisjoint(item.fixturenames))


@pytest.fixture(scope="session")
def chromium_found():
    """Skips a test if there is no browser, except in CI, where it fails."""
    from stripedbass.book.errors import BookError
    from stripedbass.book.site.pdf import check_browser

    try:
        check_browser()
    except BookError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="session")
def calculations(tmp_path_factory, worker_id):
    """Where the real book's notebooks share their slow calculations, as they do in a build."""
    own = tmp_path_factory.getbasetemp()
    return (own if worker_id == "master" else own.parent) / "calculations"


@pytest.fixture(scope="session")
def built_site(calculations):
    """The real book's site, where ``make book`` puts it."""
    from stripedbass.book.running.cache import Cache
    from stripedbass.book.running.folders import lock_for
    from stripedbass.book.running.source import Book
    from stripedbass.book.site import build as site

    out = BUNDLED_BOOK / "_build" / "html"
    book = Book(BUNDLED_BOOK)
    with lock_for(out / "test"):
        # The other tests need whole runs, which serve here too.
        Cache(book).get_all(brief=False, calculations=calculations)
        site.build(book, out)
    return out
