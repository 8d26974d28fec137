import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import warnings

import nbformat
import pytest

from stripedbass._locations import BOOK_VARIABLE, BUNDLED_DATA
from stripedbass.book import Chapter
from stripedbass.book.running import forks, rerun, standalone
from stripedbass.book.running.execute import execute
from stripedbass.book.site.pdf import DRAWN, chromium

pytestmark = pytest.mark.book
needs_signals = pytest.mark.skipif(os.name != "posix", reason="Windows ends a process at once.")
LABEL = '<script>window.hit=1</script> {{x}} "$a$" \\(b\\) =SUM(A1)'


def results(toy, folder):
    return json.loads((toy.root / folder / "results.json").read_text())


def test_params_lists_defaults_units_and_ranges(toy):
    listing = toy.command("params", "toy")
    assert "growth = 0.1" in listing
    assert "(share a year). Allowed: a number from -1 to 1" in listing


def test_a_misspelt_name_is_refused_before_anything_is_written(toy):
    assert "Did you mean toy?" in toy.command("run", "tyo", "--out", "out", fails=True)
    output = toy.command("run", "toy", "-p", "grwth", 1, "--out", "out", fails=True)
    assert "Did you mean growth?" in output
    assert not (toy.root / "out").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-p years=1 --out out", "Write: -p years 1"),
        ("--out out -p years=1", "Write: -p years 1"),
        ("-pyears=1 --out out", "Write: -p years 1"),
        ("-p years=1 -p growth=0 --out out", "Write: -p years 1"),
        ("-p years --out out", "-p years has no value"),
        ("-p years -p growth 0 --out=out", "-p years has no value"),
    ],
)
def test_a_parameter_without_its_value_is_refused_with_the_remedy(toy, words, message):
    assert message in toy.command("run", "toy", *words.split(), fails=True)


@pytest.mark.parametrize(
    ("words", "spared"),
    [
        ("--help", "numpy yaml nbformat"),
        ("run toy", "numpy yaml nbformat"),
        ("params toy", "numpy altair papermill IPython rfc3987_syntax jupyter_server"),
    ],
)
def test_help_and_params_import_no_more_than_they_need(toy, words, spared):
    code = (
        "import atexit, sys; from stripedbass.book.cli import main\n"
        "atexit.register(lambda: print(*(n for n, m in sys.modules.items() if m))); main()"
    )
    command = [sys.executable, "-c", code, *words.split()]
    loaded = subprocess.run(command, cwd=toy.root, capture_output=True, text=True).stdout.split()
    assert "click" in loaded
    assert set(loaded) & set(spared.split()) == set()


def test_the_rules_of_the_real_chapters_are_read_without_a_model():
    code = (
        "import sys; from stripedbass.book.running.source import Book\n"
        "print(sum(len(each.defaults) for each in Book.find().chapters()), *sys.modules)"
    )
    count, *loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert int(count) > 100
    assert set(loaded) & {"scipy", "altair"} == set()


def test_runs_share_nothing_and_agree_with_a_kernel_that_starts_afresh(toy, monkeypatch):
    toy.add_cell(
        "import numpy.random, os\n"
        "chapter.record(left=[hasattr(pd, 'mark'), os.getenv('MARK')], draw=numpy.random.rand())\n"
        "pd.mark = os.environ['MARK'] = 'left'"
    )
    records = [execute(toy.source, page=False).record for _ in range(3)]
    monkeypatch.setattr(forks, "CAN_FORK", False)
    records.append(execute(toy.source, pictures=False).record)
    assert len({record["results"].pop("draw") for record in records}) == 4
    assert records[0]["results"]["left"] == [False, None]
    assert records == [records[-1]] * 4


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import os; os._exit(1)", "Python stopped"),
        ("alt.Chart(counts).mark_point().transform_filter('(')", "A chart cannot be drawn"),
        (f"raise OSError({errno.ENOSPC}, 'No space left on device')", "Make room"),
    ],
)
def test_a_failure_in_a_cell_names_the_cell_and_cause(toy, code, message):
    toy.add_cell(code)
    output = toy.command("run", "toy", "--out", "out", fails=True)
    assert "Chapter toy failed in cell" in output
    assert message in output


@pytest.mark.skipif(sys.platform != "linux", reason="The limit is Linux's.")
def test_a_limit_on_memory_costs_only_the_static_pictures(toy, tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (8 * 10**9, 8 * 10**9))

    (toy.root / "out" / ".writing-12345678" / "new").mkdir(parents=True)
    nothing_kept = os.environ | {"XDG_CACHE_HOME": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"}
    output = toy.command("run", "toy", "--out", "out", preexec_fn=limit, env=nothing_kept)
    assert "Warning: The notebook's charts have no static pictures" in output
    assert results(toy, "out")["results"]["final"] == pytest.approx(100 * 1.1**10)
    assert "window.vegaEmbed=" in (toy.root / "out" / "toy.html").read_text("utf-8")
    assert list(toy.root.glob("out/.writing-*")) == []


def test_the_kept_chart_script_is_used_unless_it_is_damaged(tmp_path, monkeypatch):
    bundles = iter(["first", "second"])
    monkeypatch.setattr("vl_convert.javascript_bundle", lambda _: next(bundles))
    monkeypatch.setattr(standalone, "user_cache_path", lambda _: tmp_path)
    script = standalone.vega_script.__wrapped__
    assert "first" in script()
    assert "first" in script()
    next(tmp_path.rglob("*.js")).write_text("(() =>")
    assert "second" in script()


def test_a_default_run_has_verdicts_whatever_kernels_the_user_has(toy, tmp_path):
    kernel = tmp_path / "jupyter" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text('{"argv": ["false"], "language": "python"}')
    environment = os.environ | {"JUPYTER_PATH": str(tmp_path / "jupyter")}
    toy.command("run", "toy", "--out", "out", env=environment)
    verdicts = [row["verdict"] for row in results(toy, "out")["scorecard"]]
    assert verdicts == ["reproduced", "differs", "reproduced", "unavailable"]
    notebook = nbformat.read(toy.root / "out" / "toy.ipynb", 4)
    nbformat.validate(notebook)
    outputs = [output.data for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output for output in outputs) == 2


def test_a_run_has_every_core_but_one_thread_for_its_small_matrices(toy, monkeypatch):
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        monkeypatch.delenv(name, raising=False)
    toy.add_cell(
        "import scipy.linalg, threadpoolctl\n"
        "from stripedbass._cores import cores\n"
        "pools = [p for p in threadpoolctl.threadpool_info() if p['internal_api'] == 'openblas']\n"
        "chapter.record(cores=cores(9999), blas=max([1, *(p['num_threads'] for p in pools)]))"
    )
    toy.command("run", "toy", "--out", "out", env=dict(os.environ))
    found = results(toy, "out")["results"]
    assert (found["cores"], found["blas"]) == (os.cpu_count(), 1)


def test_a_users_run_repeats_exactly_opens_offline_and_keeps_labels_as_text(toy, chromium_found):
    (toy.root / "mine.csv").write_text("Year;Fish;Site\n2001;2,5;=SUM(A1)\n2000;1;<script>\n")
    pairs = ["-p", "label", LABEL, "-p", "counts_file", "mine.csv", "-p", "growth", "-0.5"]
    assert "Warning: The stock is shrinking" in toy.command("run", "toy", *pairs, "--out", "a")
    toy.command("run", "toy", "-f", "a/results.json", "--out", "b")
    assert toy.contents("a") == toy.contents("b")
    assert results(toy, "a")["results"] == {"final": 2.5 * 0.5**10}
    assert results(toy, "a")["scorecard"] == []
    assert "'=SUM(A1)" in (toy.root / "a" / "counts.csv").read_text()

    with chromium() as browser:
        page = browser.new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((toy.root / "a" / "toy.html").as_uri())
        page.wait_for_function(DRAWN)
        assert len(requests) == 1
        assert page.evaluate("window.hit") is None
        assert page.locator("[data-drawn=true]").count() == 2
        assert f"{LABEL} reaches" in page.inner_text("main")
        assert "The data, with your file mine.csv" in page.inner_text("main")
        notice = page.locator("h1 + .book-notice").inner_text()
        assert LABEL in notice
        assert "no longer applies" in notice


def test_an_edited_table_ends_the_comparison(tmp_path, monkeypatch, capsys):
    shutil.copytree(BUNDLED_DATA, tmp_path / "data")
    monkeypatch.setenv(BOOK_VARIABLE, str(tmp_path))
    monkeypatch.setattr(warnings, "showwarning", warnings.showwarning)  # A chapter takes it over.
    chapter = Chapter("any")
    rows = len(chapter.load("atlantic_bass_biomass"))
    assert chapter.is_default
    table = tmp_path / "data" / "atlantic_bass_biomass.csv"
    table.write_text("".join(table.read_text("utf-8").splitlines(True)[:-1]), "utf-8")
    assert len(chapter.load("atlantic_bass_biomass")) == rows - 1
    assert not chapter.is_default
    assert "biomass.csv has been edited" in capsys.readouterr().out


def test_an_edited_parameters_cell_ends_the_comparison(toy):
    toy.edit("chapters/toy.py", "growth = 0.1", "growth = 0.2")
    toy.command("run", "toy", "--out", "out")
    assert results(toy, "out")["changed_parameters"] == ["growth"]
    assert results(toy, "out")["scorecard"] == []


@needs_signals
def test_a_failed_or_interrupted_run_leaves_earlier_results_whole(toy, monkeypatch):
    toy.command("run", "toy", "--out", "out")
    before = toy.contents("out")
    (toy.root / "bad.csv").write_text("year,fish\n2000,many\n2001,3\n")
    output = toy.command("run", "toy", "-p", "counts_file", "bad.csv", "--out", "out", fails=True)
    assert "Chapter toy failed in cell 8" in output
    assert "bad.csv, row 2" in output

    def fill_the_disk(folder, *_):
        (folder / "results.json").write_text("{")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(rerun, "write_results", fill_the_disk)
    output = toy.command("run", "toy", "-p", "years", 3, "--out", "out", fails=True)
    assert "The disk is full" in output
    assert "--out" in output

    stall = 'import time; open("../stalled", "w").close(); time.sleep(600)\nstart = counts'
    toy.edit("chapters/toy.py", "start = counts", stall)
    process = toy.start("run", "toy", "--out", "out")
    while not (toy.root / "stalled").exists() and process.poll() is None:
        time.sleep(0.1)
    process.send_signal(signal.SIGTERM)
    assert "Aborted" in process.communicate(timeout=120)[0]
    assert toy.contents("out") == before
