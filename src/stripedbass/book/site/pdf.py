"""Print the book, built as a single page, with Chromium."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from stripedbass.book.errors import BookError
from stripedbass.book.site.pdf_packing import packed

PDF_NAME = "striped-bass.pdf"
_BROWSERS = (
    "chromium-headless-shell",  # The same engine without a window's machinery, and quicker.
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
)
_SCALE = 0.8
_TEXT_WIDTH = round(680 / _SCALE)  # Pixels between the margins of an A4 page.
_PREPARE = """() => {
  for (const part of document.querySelectorAll("details.book-code, .book-downloads")) part.remove();
  for (const part of document.querySelectorAll("details")) part.open = true;
  const contents = document.createElement("ol");
  for (const heading of document.querySelectorAll(".toctree-wrapper > section > h2")) {
    const entry = contents.appendChild(document.createElement("li"));
    const link = { href: `#${heading.parentNode.id}`, text: heading.firstChild.textContent };
    entry.append(Object.assign(document.createElement("a"), link));
  }
  contents.className = "book-contents";
  document.querySelector(".toctree-wrapper")?.before(contents);
  for (const link of document.querySelectorAll("a[href]:not([href^=http])")) {
    const name = decodeURIComponent(link.href.split("#").slice(1).pop() ?? "");
    if (document.getElementById(name)) link.href = `#${name}`;
    else link.removeAttribute("href");
  }
}"""
DRAWN = """() => [...document.querySelectorAll(".book-chart")].every(
    (box) => !box.checkVisibility() || box.dataset.drawn)
  && [...document.querySelectorAll(".math")].every((box) => box.querySelector("mjx-container"))
  && document.fonts.status === "loaded"
"""


@contextmanager
def chromium() -> Iterator[Any]:
    """The system's Chromium or Chrome, or else Playwright's own."""
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        raise BookError("The PDF needs Playwright: pip install playwright") from None
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, _BROWSERS)), None)
        try:
            browser = playwright.chromium.launch(executable_path=path)
        except Error:
            raise BookError(
                "Chromium could not be started. Install it, or run: playwright install chromium"
            ) from None
        yield browser
        browser.close()


def check_browser() -> None:
    with chromium():
        pass


def print_pdf(single_page: Path, target: Path) -> None:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": _TEXT_WIDTH, "height": 1000})
        page.set_default_timeout(300_000)
        page.emulate_media(media="print", color_scheme="light")
        page.goto(single_page.as_uri())
        page.evaluate(_PREPARE)
        page.wait_for_function(DRAWN, polling=500)
        if page.locator(".book-chart[data-drawn=failed]").count():
            raise BookError("A chart could not be drawn for the PDF.")
        printed = page.pdf(
            format="A4",
            scale=_SCALE,
            margin={"top": "16mm", "bottom": "18mm", "left": "15mm", "right": "15mm"},
            print_background=True,
            outline=True,
            tagged=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template='<div class="pageNumber" style="font-size:9px;margin:auto"></div>',
        )
    target.write_bytes(packed(printed))
