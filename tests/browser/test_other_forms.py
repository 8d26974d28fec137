"""The book as a PDF, and a chapter as a notebook in JupyterLab."""

import io
import os
import re
import secrets
import shutil
import subprocess
import sys
from contextlib import closing

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from playwright.sync_api import expect
from pypdf import PdfReader
from pypdfium2 import PdfDocument

from stripedbass._locations import BUNDLED_BOOK
from stripedbass.book.running.folders import files_in
from stripedbass.book.running.source import Book, tags
from stripedbass.book.site import build as site
from stripedbass.book.site.pdf import PDF_NAME
from stripedbass.book.site.pdf_packing import packed

pytestmark = pytest.mark.book


def test_the_pdf_holds_every_chapter_with_charts_maths_and_whole_code(
    chromium_found, built_site, tmp_path, capsys
):
    book = Book(BUNDLED_BOOK)
    shutil.copytree(built_site, tmp_path, dirs_exist_ok=True)
    site.build(book, tmp_path, pdf=True)
    assert "Writing the pages" not in capsys.readouterr().err
    assert files_in(tmp_path).keys() == files_in(built_site).keys() | {PDF_NAME}
    with closing(PdfDocument(tmp_path / PDF_NAME)) as pdf:
        text = "".join(page.get_textpage().get_text_range() for page in pdf)
    squeezed = "".join(text.split())
    shown = [
        [
            line
            for cell in source.notebook().cells
            if cell.cell_type == "code" and not tags(cell)
            for line in cell.source.splitlines()
        ]
        for source in book.chapters()
    ]
    longest = [max(lines, key=len) for lines in shown if lines]
    assert len(longest) >= 6  # Every lesson shows code; a worksheet need not.
    assert [line for line in longest if "".join(line.split()) not in squeezed] == []
    assert "\\frac" not in text
    assert "could not be drawn" not in text
    assert "Adults(millions)" in squeezed  # An axis title, which no table or sentence has.
    assert sum(path.stat().st_size for path in tmp_path.rglob("*") if path.is_file()) < 30e6


def test_packing_a_pdf_shrinks_it_and_keeps_every_object(browser):
    page = browser.new_page()
    page.set_content("<h1>endobj (xref)</h1><table>" + "<tr><td>bass<td>herring" * 400)
    printed = page.pdf(tagged=True, outline=True)
    page.close()
    small = packed(printed)
    before, after = (PdfReader(io.BytesIO(pdf), strict=True) for pdf in (printed, small))

    def contents(reader):
        stream = io.BytesIO()
        for number in range(1, before.trailer["/Size"]):
            reader.get_object(number).write_to_stream(stream)
        return stream.getvalue()

    assert contents(after) == contents(before)
    assert after.outline[0].title == "endobj (xref)"
    assert len(small) < len(printed) / 3
    assert packed(small) == small


def test_a_downloaded_chapter_opens_in_jupyterlab_trusted_or_not(browser, built_site, tmp_path):
    shutil.copy(built_site / "_sources" / "chapters" / "flow.ipynb", tmp_path)
    trusted = nbformat.read(tmp_path / "flow.ipynb", 4)
    trusted.cells[0].source += " "  # Trust goes with the contents.
    nbformat.write(trusted, tmp_path / "trusted.ipynb")
    (tmp_path / ".settings").mkdir()
    with closing((notary := NotebookNotary(data_dir=str(tmp_path / ".settings"))).store):
        notary.sign(trusted)
    token = secrets.token_hex()
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    environment = os.environ | dict.fromkeys(folders, str(tmp_path / ".settings"))
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.expose_app_in_browser=True"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env=environment | {"JUPYTER_TOKEN": token},
        stderr=subprocess.PIPE,
        text=True,
    ) as lab:
        try:
            found = (re.search(r"http://127\.0\.0\.1:\d+/lab", line) for line in lab.stderr)
            address = next(filter(None, found))[0]
            page = browser.new_page(viewport={"width": 1280, "height": 1600})
            page.set_default_timeout(180_000)
            shown = page.locator(".jp-NotebookPanel").last
            sentences = expect(shown.locator(".jp-OutputArea .jp-RenderedMarkdown").first)
            charts = shown.locator(".jp-RenderedVegaCommon5 :is(canvas, svg)")

            page.goto(f"{address}/tree/flow.ipynb?token={token}")
            page.wait_for_function("document.querySelector('.jp-RenderedImage img')?.naturalWidth")
            sentences.to_contain_text(re.compile(r"\d"), use_inner_text=True, timeout=60_000)
            assert charts.count() == 0

            page.evaluate(
                "void jupyterapp.commands.execute('docmanager:open', {path: 'trusted.ipynb'})"
            )
            charts.first.wait_for()
            sentences.to_contain_text(re.compile(r"\d"), use_inner_text=True, timeout=60_000)
            page.close()
        finally:
            lab.kill()  # Asked politely, it sometimes hangs. Its kernel ends when it has.
