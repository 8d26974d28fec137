"""Fixtures that run the book's chapters. The default runs are those that the build keeps."""

import json
from dataclasses import dataclass
from functools import cache, cached_property

import pytest

from stripedbass import _cores
from stripedbass._locations import BUNDLED_BOOK
from stripedbass.book.charts import MIME_TYPE
from stripedbass.book.running.cache import Cache
from stripedbass.book.running.execute import execute
from stripedbass.book.running.page import page_markdown
from stripedbass.book.running.rerun import chosen_values, overrides
from stripedbass.book.running.source import Book

BOOK = Book(BUNDLED_BOOK)


@dataclass
class Run:
    notebook: object
    record: dict

    @property
    def results(self):
        return self.record["results"]

    @property
    def scorecard(self):
        return self.record["scorecard"]

    @property
    def warnings(self):
        return self.record["warnings"]

    @property
    def outputs(self):
        return [output for cell in self.notebook.cells for output in cell.get("outputs", [])]

    @property
    def text(self):
        """The computed sentences, headings and captions."""
        return "\n\n".join(out.get("data", {}).get("text/markdown", "") for out in self.outputs)

    @property
    def charts(self):
        return [out.data[MIME_TYPE] for out in self.outputs if MIME_TYPE in out.get("data", {})]

    @cached_property
    def page(self):
        return page_markdown(self.notebook)


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    """The other core is running other tests."""
    monkeypatch.setenv(_cores.VARIABLE, "1")


@pytest.fixture(scope="session")
def default_run(calculations):
    kept = Cache(BOOK, BOOK.root / "_build" / "executed")

    @cache
    def run(name):
        execution = kept.get(BOOK.chapter(name), brief=False, calculations=calculations)
        return Run(execution.notebook, execution.record)

    return run


@pytest.fixture(scope="session")
def rerun(calculations):
    def run(name, brief=False, **parameters):
        source = BOOK.chapter(name)
        typed = json.loads(json.dumps(parameters, default=str))
        values = chosen_values(source, list(typed.items()))
        execution = execute(
            source,
            overrides(source, values),
            brief=brief,
            pictures=False,
            calculations=calculations,
        )
        return Run(execution.notebook, execution.record)

    return run
