"""What holds for every page of a kind. To accept changed verdicts, run with PIN_VERDICTS=1."""

import os
import re
from pathlib import Path

import altair as alt
import pytest
from nbformat.v4 import new_code_cell

from stripedbass._locations import BUNDLED_BOOK
from stripedbass.book import claims, scorecard
from stripedbass.book.parameters import File, Number
from stripedbass.book.running.execute import execute
from stripedbass.book.running.students import student_copy
from stripedbass.book.running.source import Book, tags
from stripedbass.data import describe

BOOK = Book(BUNDLED_BOOK)
LESSONS, REPLICATIONS, WORKSHEETS = (
    sorted(path.stem for path in (BOOK.root / "chapters" / folder).glob("*.py"))
    for folder in ("", "replication", "worksheets")
)
PAPERS = {
    "flow": "kohlhorst",
    "salmon": "lindley",
    "bioenergetics": "loboschefsky",
    "herring": "davis",
}
pytestmark = pytest.mark.book
every_page = pytest.mark.parametrize("name", LESSONS + REPLICATIONS + WORKSHEETS)
every_lesson = pytest.mark.parametrize("name", LESSONS)
every_paper = pytest.mark.parametrize(("lesson", "paper"), PAPERS.items())


@pytest.mark.parametrize("name", LESSONS + WORKSHEETS)
def test_each_parameter_has_the_books_value_a_comment_and_a_range(name):
    source = BOOK.chapter(name)
    assert source.rules.changed(source.defaults) == []
    (cell,) = (cell for cell in source.notebook().cells if "parameters" in tags(cell))
    assert set(re.findall(r"(?m)^(\w+) = .*  # \S", cell.source)) == set(source.rules)
    numbers = [rule for rule in source.rules.values() if isinstance(rule, Number)]
    assert all(abs(rule.low) + abs(rule.high) < float("inf") for rule in numbers)


@pytest.mark.parametrize("name", REPLICATIONS)
def test_a_replication_page_takes_no_parameters(name):
    assert BOOK.chapter(name).rules == {}


@every_lesson
def test_every_table_of_a_lesson_can_be_replaced(name, default_run):
    rules = BOOK.chapter(name).rules.values()
    replaceable = {describe(r.table).name for r in rules if isinstance(r, File) and r.table}
    assert set() < set(default_run(name).record["data"]) <= replaceable


@every_paper
def test_every_printed_number_has_a_verdict_a_cause_and_a_place(lesson, paper, default_run):
    run = default_run(paper)
    printed = scorecard.printed_numbers(BOOK.data_folder, paper)
    assert {row["number"] for row in run.scorecard} == set(printed)
    assert [row["id"] for row in run.scorecard if scorecard.UNKNOWN_CAUSE in row["note"]] == []
    unexplained = [row for row in run.scorecard if row["verdict"] != "reproduced"]
    assert [row["id"] for row in unexplained if not row["note"]] == []
    page = run.page
    assert [row["id"] for row in run.scorecard if page.count(f'id="{row["id"]}"') != 1] == []


@every_paper
def test_no_verdict_or_claim_has_changed(lesson, paper, default_run):
    rows = default_run(paper).scorecard
    judged = claims.judged(BOOK.data_folder, paper, rows)
    lines = sorted(f"{row['id']} {row['verdict']}\n" for row in rows)
    lines += [f"claim {claim.id}: {claim.outcome}\n" for claim in judged]
    pinned = Path(__file__).parent / "verdicts" / f"{lesson}.txt"
    if os.environ.get("PIN_VERDICTS"):
        pinned.write_text("".join(lines), encoding="utf-8")
    assert lines == pinned.read_text("utf-8").splitlines(True)


@every_paper
def test_a_paper_has_its_claims_and_its_rows_are_told_apart(lesson, paper, default_run):
    run = default_run(paper)
    assert 5 <= run.page.count('class="book-claim ') <= 8
    assert {row["evidence"] for row in run.scorecard} <= set(claims.EVIDENCE)


@every_paper
def test_a_whole_run_of_the_lesson_writes_the_same_scorecard(lesson, paper, default_run):
    ours, theirs = (
        {row["id"]: [row[column] for column in scorecard.COLUMNS] for row in run.scorecard}
        for run in (default_run(lesson), default_run(paper))
    )
    assert ours == theirs


@every_page
def test_the_page_has_no_raw_output(name, default_run):
    run = default_run(name)
    assert [output.text for output in run.outputs if output.get("name") == "stderr"] == []
    assert 'class="dataframe"' not in run.page
    assert "once the chapter has run" not in run.page
    assert re.findall(r".{0,40}(?:\bnan\b|\binf\b|np\.float64\(\d).{0,20}", run.text) == []


@every_page
def test_every_chart_is_valid_and_described(name, default_run):
    charts = default_run(name).charts
    assert charts
    for spec in charts:
        empty = {dataset: [] for dataset in spec["datasets"]}
        alt.Root.validate(dict(spec) | {"datasets": empty})
        assert len(spec["description"]) > 30


@every_lesson
def test_a_lesson_has_a_slider_and_a_hint_for_each_exercise(name, default_run):
    run = default_run(name)
    controls = [param.get("bind") for spec in run.charts for param in spec.get("params", [])]
    assert any(isinstance(bind, dict) and bind.get("input") == "range" for bind in controls)
    assert run.page.count("*Hint") == len(re.findall(r"\*\*Exercise \d", run.page)) >= 3


@every_lesson
def test_the_solutions_pass_the_students_checks_and_the_blanks_do_not(
    name, default_run, calculations
):
    run = default_run(name)
    notebook = student_copy(run.notebook, run.record["answers"])
    assert "chapter.answer(" not in "".join(cell.source for cell in notebook.cells)
    checks = [cell.source for cell in notebook.cells if "check" in tags(cell)]
    solutions = [
        cell.source
        for cell in run.notebook.cells
        if "solution" in tags(cell) and cell.cell_type == "code"
    ]
    verdicts = ", ".join(f"correct_{exercise}" for exercise in run.record["answers"])
    afterwards = [f"chapter.record(blank=[{verdicts}])", *solutions, *checks]
    notebook.cells += map(new_code_cell, [*afterwards, f"chapter.record(solved=[{verdicts}])"])
    run = execute(BOOK.chapter(name), notebook=notebook, pictures=False, calculations=calculations)
    results = run.record["results"]
    assert len(checks) >= 2
    assert results["blank"] == [False] * len(checks)
    assert results["solved"] == [True] * len(checks)
