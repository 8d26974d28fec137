"""Every page of the built book, as a reader's browser sees it."""

import re
from contextlib import contextmanager
from urllib.parse import unquote, urlsplit

import pandas as pd
import pytest
from browser.accessibility import Audit
from bs4 import BeautifulSoup

from stripedbass._locations import BUNDLED_BOOK
from stripedbass.book.site.pdf import DRAWN

pytestmark = pytest.mark.book
PAGES = ["index", *re.findall(r"file: (\S+)", (BUNDLED_BOOK / "_toc.yml").read_text())]
PAGES += ["search", "genindex", "py-modindex"]
# Vega gives the class role-mark to the data's marks, and others to axes and legends.
EMPTY_CHARTS = """() => [...document.querySelectorAll(".book-chart")].flatMap((chart, number) => {
  const marks = [...chart.querySelectorAll(".role-mark > *")];
  const drawn = marks.some((mark) => mark.getBBox().width + mark.getBBox().height > 0);
  const shrunk = chart.querySelector("svg")?.getAttribute("width") > chart.clientWidth * 1.25;
  return drawn && !shrunk && !chart.querySelector("svg").innerHTML.includes("NaN") ? [] : [number];
})"""
PROSE = """() => {
  const copy = document.querySelector("main").cloneNode(true);
  const notProse = "pre, code, script, noscript, mjx-container, .sig";
  for (const part of copy.querySelectorAll(notProse)) part.remove();
  return copy.textContent;
}"""


@pytest.fixture(scope="module")
def opened(browser, address):
    """Opens a page, and gives it drawn, with its responses. Any error or outside request fails.

    One tab serves every page, as a reader's would, and so compiles the scripts only once.
    """
    page = browser.new_page()
    page.set_default_timeout(240_000)
    faults, requests, responses = [], [], []
    page.on("console", lambda note: note.type == "error" and faults.append(note.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    page.on("response", lambda response: responses.append(response))

    @contextmanager
    def open_page(name, width=1280, scheme="light"):
        page.goto("about:blank")
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        for seen in (faults, requests, responses):
            seen.clear()
        page.goto(f"{address}{name}.html")
        page.add_style_tag(content="* { transition: none !important; }")  # No colour is halfway.
        page.wait_for_function(DRAWN, polling=50)
        yield page, responses
        assert [url for url in requests if not url.startswith(address)] == []
        assert faults + [response.url for response in responses if not response.ok] == []

    return open_page


@pytest.fixture(scope="module")
def audit():
    return Audit()


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (375, "dark")])
@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_drawn_light_and_accessible(opened, audit, name, width, scheme):
    with opened(name, width, scheme) as (page, responses):
        assert page.get_attribute("html", "data-theme") == scheme
        page.evaluate("document.querySelectorAll('article details').forEach((d) => d.open = true)")
        page.wait_for_function(DRAWN, polling=50)
        assert page.evaluate(EMPTY_CHARTS) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
        assert (
            re.findall(r".{0,20}(?:\$\S|\\[a-z(\[]|\*\*|\]\().{0,20}", page.evaluate(PROSE)) == []
        )
        assert sum(int(response.headers["content-length"]) for response in responses) < 3e6

        move_every_control(page)
        assert audit.faults(page) == []

        # Only the colours depend on the scheme, so the other one needs no second drawing.
        other = "dark" if scheme == "light" else "light"
        page.emulate_media(color_scheme=other)
        page.wait_for_selector(f"html[data-theme={other}]")
        assert audit.faults(page, recoloured=True) == []


def test_the_audit_finds_faint_text_among_much_that_has_passed(opened, audit):
    with opened("chapters/data") as (page, _):
        assert audit.faults(page) == []
        words = page.locator("article td:first-child p:visible").last
        for style in ("color: #ccc", "background: #333", "opacity: 0.2"):
            words.evaluate("(words, style) => { words.style = style }", style)
            assert [rule for rule, _ in audit.faults(page, recoloured=True)] == ["color-contrast"]
        words.evaluate("(words) => { words.outerHTML = '<button>' }")
        assert [rule for rule, _ in audit.faults(page)] == ["button-name"]


def test_a_request_to_another_site_is_a_fault(opened, address):
    elsewhere = address.replace("127.0.0.1", "localhost")  # The same server, by another name.
    with pytest.raises(AssertionError, match="localhost"), opened("genindex") as (page, _):
        assert page.evaluate("(url) => fetch(url).catch(() => 'refused')", elsewhere) == "refused"


def move_every_control(page):
    for chart in page.locator(".book-chart:has(.vega-bind)").all():
        for control in chart.locator("input[type=range], select").all():
            start, pictures = control.input_value(), set()
            for key in ("Home", "End"):
                control.press(key)
                page.evaluate("new Promise((drawn) => requestAnimationFrame(() => drawn()))")
                pictures.add(chart.locator("svg").inner_html())
            assert len(pictures) == 2, control.get_attribute("name")
            control.evaluate(
                "(c, v) => { c.value = v; for (const e of ['input', 'change'])"
                " c.dispatchEvent(new Event(e, {bubbles: true})) }",
                start,
            )


def test_the_scorecard_filters_by_paper_and_verdict(opened, built_site):
    rows = pd.read_csv(built_site / "scorecard.csv")
    with opened("chapters/scorecard") as (page, _):
        shown = page.locator("#book-scorecard tbody tr:not([hidden])")
        assert shown.count() == len(rows)
        table = page.locator("#book-scorecard table")
        assert table.evaluate("(t) => t.offsetWidth <= t.parentElement.clientWidth")
        words = page.locator("td code span")
        assert set(words.evaluate_all("(all) => all.map((w) => w.getClientRects().length)")) == {1}
        page.select_option("select[name=paper]", "Lindley")
        page.select_option("select[name=verdict]", "differs")
        assert shown.count() == len(rows.query("paper == 'lindley' and verdict == 'differs'")) > 0


@pytest.mark.parametrize("name", ["scorecard", "replication/davis"])
def test_a_phone_shows_each_verdict_without_scrolling_sideways(opened, name):
    with opened(f"chapters/{name}", width=375) as (page, _):
        tables = page.locator(".book-table:visible:has(th:last-child:text-is('Verdict'))")
        assert set(
            tables.evaluate_all("(all) => all.map((t) => t.scrollWidth - t.clientWidth)")
        ) == {0}


def test_the_keyboard_reaches_an_equation_that_scrolls(opened):
    with opened("chapters/replication/davis", width=280) as (page, _):
        page.wait_for_function("""() => {
          const all = [...document.querySelectorAll("div.math > mjx-container")];
          const wide = all.filter((box) => box.scrollWidth > box.clientWidth);
          return wide.length && wide.every((box) => box.getAttribute("tabindex") === "0");
        }""")


def test_the_readmes_findings_are_the_front_pages(built_site):
    page = BeautifulSoup((built_site / "index.html").read_text("utf-8"), "html.parser")
    text = " ".join(page.select_one("article").text.replace("’", "'").split())
    rows = re.findall(r"(?m)^\| `\w+`: .*", (BUNDLED_BOOK / "README.md").read_text("utf-8"))
    cells = [cell.strip() for row in rows for cell in row.replace("**", "").split("|")[2:-1]]
    assert len(cells) == 8
    assert [cell for cell in cells if cell not in text] == []


def test_the_front_page_opens_on_its_picture_and_the_phone_menu_opens(opened):
    with opened("index") as (page, _):
        picture = page.locator(".book-chart").bounding_box()
        assert picture["y"] + picture["height"] <= 800
    with opened("index", width=375) as (page, _):
        page.locator("button.primary-toggle:visible").click()
        page.locator("dialog[open]").get_by_role("link", name="Glossary").click()
        page.wait_for_url("**/glossary.html")


def test_search_finds_a_chapter(opened, address):
    with opened("search") as (page, _):
        page.goto(f"{address}search.html?q=Schnabel")
        page.wait_for_selector("#search-results a[href*='herring.html']")


def test_no_link_is_broken_and_the_site_is_small(built_site):
    pages = {
        path: BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for path in (built_site / f"{name}.html" for name in PAGES)
    }
    names = {path: {tag["id"] for tag in soup.select("[id]")} for path, soup in pages.items()}
    broken = []
    for path, soup in pages.items():
        for link in (urlsplit(tag["href"]) for tag in soup.select("a[href]")):
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            found = target.is_file() and unquote(link.fragment) in {"", *names.get(target, [])}
            broken += [] if link.scheme or found else [(path.name, link.geturl())]
    assert broken == []
    assert sum(path.stat().st_size for path in built_site.rglob("*") if path.is_file()) < 30e6
