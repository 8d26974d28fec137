"""A notebook runs again when something that it read has changed, and only then."""

import gc
import shutil

import pytest

from stripedbass._locations import PACKAGE
from stripedbass.book.running import dependencies, forks
from stripedbass.book.running.cache import Cache
from stripedbass.book.running.source import Book

pytestmark = pytest.mark.book
START = "# %%\nfrom stripedbass.book import Chapter\n\nchapter = Chapter('any')\n"


class Shelf:
    """A book of tiny notebooks, each of which records one ``value``."""

    def __init__(self, root, **values):
        self.root, self.names = root, list(values)
        self.write("data/first.csv", "1")
        self.write("data/second.csv", "2")
        for name, (steps, value) in values.items():
            self.write(f"chapters/{name}.py", f"{START}{steps}\nchapter.record(value={value})\n")

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def again(self):
        """The notebooks that had to run, with their values."""
        book = Book(self.root)
        cache = Cache(book, self.root / "kept")
        stale = [source for source in map(book.chapter, self.names) if not cache.stored(source)]
        return {source.name: cache.get(source).record["results"]["value"] for source in stale}


def test_an_edited_model_study_table_or_lesson_reruns_only_what_depends_on_it(
    tmp_path, monkeypatch
):
    library = tmp_path / "library" / "stripedbass"
    shutil.copytree(PACKAGE, library, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setenv("PYTHONPATH", str(library.parent))
    monkeypatch.setattr(forks, "_parents", [])
    monkeypatch.setattr(dependencies, "PACKAGE", library)
    (library / "model.py").write_text("VALUE = 1")
    lazy = "def value():\n    from stripedbass import model\n    return model.VALUE"
    (library / "studies" / "lazy.py").write_text(lazy)
    shelf = Shelf(
        tmp_path / "book",
        study=("from stripedbass.studies import lazy", "lazy.value()"),
        table=("", "open('../data/first.csv').read()"),
    )
    assert shelf.again() == {"study": 1, "table": "1"}

    (library / "creel.py").write_text("Neither imports this.")
    shelf.write("data/second.csv", "3")
    shelf.write("index.md", "Words.")
    assert shelf.again() == {}
    (library / "model.py").write_text("VALUE = 20")
    assert shelf.again() == {"study": 20}
    (library / "studies" / "lazy.py").write_text(f"{lazy} + 1")
    assert shelf.again() == {"study": 21}
    shelf.write("data/first.csv", "4")
    assert shelf.again() == {"table": "4"}
    shelf.write("chapters/table.py", f"{START}chapter.record(value=5)\n")
    assert shelf.again() == {"table": 5}
    with (library / "book" / "text.py").open("a") as file:
        file.write("# Both import this.\n")
    assert shelf.again() == {"study": 21, "table": 5}


@pytest.mark.parametrize(
    ("steps", "value", "name", "then", "now"),
    [
        ("", "open('../../mine.txt').read()", "../mine.txt", "6", "7"),
        ("import os", "os.path.exists('../data/new.csv')", "data/new.csv", False, True),
        ("import os", "len(os.listdir('../..'))", "../new.txt", 2, 3),
        (
            "import subprocess, sys\ncode = 'print(open(\"../data/first.csv\").read())'",
            "int(subprocess.check_output([sys.executable, '-c', code]))",
            "data/first.csv",
            1,
            7,
        ),
    ],
    ids=["outside the book", "only looked for", "a folder's list", "by another program"],
)
def test_a_roundabout_read_counts_too(tmp_path, steps, value, name, then, now):
    shelf = Shelf(tmp_path / "book", only=(steps, value))
    shelf.write("../mine.txt", "6")
    assert shelf.again() == {"only": then}
    assert shelf.again() == {}
    shelf.write(name, "7")
    assert shelf.again() == {"only": now}


def test_a_table_edited_during_the_run_is_not_taken_for_the_one_that_was_read(tmp_path):
    edit = "read = open('../data/first.csv').read()\nopen('../data/first.csv', 'w').write('8')"
    shelf = Shelf(tmp_path, only=(edit, "read"))
    assert shelf.again() == {"only": "1"}
    assert shelf.again() == {"only": "8"}


def test_the_key_follows_a_file_that_the_parameters_cell_names(toy):
    toy.edit("chapters/toy.py", "counts_file = None", 'counts_file = "../mine.csv"')
    keys = set()
    for fish in (7, 8):
        (toy.root / "mine.csv").write_text(f"year,fish\n2000,{fish}\n")
        keys.add(Cache(toy.source.book).key(toy.source))
    assert len(keys) == 2


def test_running_the_notebooks_leaves_nothing_open(toy, recwarn):
    gc.collect()
    recwarn.clear()
    assert list(Cache(Book(toy.root)).get_all()) == ["toy"]
    gc.collect()
    assert [str(each.message) for each in recwarn if each.category is ResourceWarning] == []
