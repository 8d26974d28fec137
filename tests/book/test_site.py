import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import jupytext
import jupytext.cli
import nbformat
import pandas as pd
import papermill
import pytest
from pypdfium2 import PdfDocument

from stripedbass._locations import BUNDLED_BOOK
from stripedbass.book.errors import BookError
from stripedbass.book.running.source import Book
from stripedbass.book.scorecard import COLUMNS
from stripedbass.book.site.build import copy_book
from stripedbass.book.site.pdf import PDF_NAME


def test_pairing_leaves_every_notebook_of_a_new_copy_as_it_is(tmp_path):
    copy_book(tmp_path)
    scripts = {path: path.read_bytes() for path in tmp_path.glob("chapters/**/*.py")}
    jupytext.cli.jupytext(["--sync", "--quiet", *map(str, scripts)])
    assert all(path.with_suffix(".ipynb").exists() for path in scripts)
    assert [path.name for path, text in scripts.items() if path.read_bytes() != text] == []


@pytest.mark.parametrize("source", Book(BUNDLED_BOOK).chapters(), ids=lambda source: source.name)
def test_papermill_finds_each_parameter_and_its_meaning(source):
    found = papermill.inspect_notebook(source.notebook())
    assert {name for name, about in found.items() if about["help"]} == set(source.rules)


def test_a_part_whose_pages_were_all_cut_is_named(toy):
    (toy.root / "_toc.yml").write_text("root: index\nparts:\n  - caption: Ours\n    chapters:\n")
    assert "the part 'Ours' has no pages" in toy.command("build", fails=True)


def test_init_replaces_nothing(tmp_path):
    (tmp_path / "index.md").write_text("mine")
    with pytest.raises(BookError, match=r"index\.md already exists"):
        copy_book(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["index.md"]


@pytest.mark.book
def test_a_build_skips_what_is_unchanged_and_a_failure_leaves_the_site_whole(toy):
    (toy.root / "chapters" / "cut.py").write_text("# %% [markdown]\n# # Left out\n")
    toy.edit(
        "chapters/glossary.md", "# Glossary", "# Glossary\n\nSee [](cut.py), [gone](flow.py#a)."
    )
    assert "toy: running" in toy.command("build")
    site = toy.root / "_build" / "html"
    assert list(pd.read_csv(site / "scorecard.csv").columns) == [*COLUMNS, "evidence"]
    front_page = (site / "index.html").read_text("utf-8").replace("\xa0", " ")
    assert "2 reproduced, 1 differ, 1 unavailable" in front_page
    assert "See Left out, gone." in (site / "chapters" / "glossary.html").read_text("utf-8")
    lesson = (site / "chapters" / "toy.html").read_text("utf-8")
    assert "who first said so <span" in lesson  # A citation keeps the words of its link.
    assert "mybinder" not in lesson
    download = nbformat.read(site / "_sources" / "chapters" / "toy.ipynb", 4)
    assert download.metadata.jupytext.formats == "ipynb,py:percent"
    as_script = jupytext.writes(download, "py:percent").partition("# %%")[2]
    assert as_script == toy.source.path.read_text("utf-8").partition("# %%")[2]

    (site / "CNAME").write_text("mine")
    assert "Up to date" in toy.command("build")
    before = toy.contents("_build/html")
    toy.edit("index.md", "The toy paper", "[Nowhere](absent.md)")
    output = toy.command("build", fails=True)
    assert "index.md:3" in output
    assert "toy: running" not in output
    toy.edit("chapters/toy.py", "start = counts", "start = 1 / 0 * counts")
    output = toy.command("build", fails=True)
    assert "Chapter toy failed in cell 10 (toy.py, from line" in output
    assert "ZeroDivisionError" in output
    assert toy.contents("_build/html") == before

    with toy.start("serve", "--port", 0) as server:
        try:
            address = server.stdout.readline().split()[4]
            assert build_opener(ProxyHandler({})).open(address).read() == before["index.html"]
        finally:
            server.terminate()


@pytest.mark.book
def test_a_first_build_can_write_the_pages_and_the_pdf_together(toy, chromium_found):
    toy.command("build", "--pdf")
    site = toy.contents("_build/html")
    assert b"reaches 259 fish" in site[str(Path("chapters", "toy.html"))]
    text = "".join(page.get_textpage().get_text_range() for page in PdfDocument(site[PDF_NAME]))
    assert "reaches 259 fish" in " ".join(text.split())


@pytest.mark.book
def test_plain_jupyter_book_builds_it_too_and_an_address_brings_launch_buttons(toy):
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    subprocess.run([*command, "build", ".", "-W"], cwd=toy.root, check=True, capture_output=True)
    page = toy.root / "_build" / "html" / "chapters" / "toy.html"
    assert "reaches 259 fish" in page.read_text("utf-8")

    nbformat.write(toy.source.notebook(), toy.source.path.with_suffix(".ipynb"))  # Git ignores it.
    toy.edit("_config.yml", 'url: ""', "url: https://github.com/example/example")
    assert "toy: running" not in toy.command("build")
    assert "v2/gh/example/example/main?urlpath=lab/tree/chapters/toy.py" in page.read_text("utf-8")
