"""The package as a user gets it: from a wheel or a git address, away from the checkout."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement

import stripedbass
from stripedbass._locations import BUNDLED_BOOK

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("installed")]
PIP = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--no-index"]


def call(*command, cwd=None):
    result = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def new_environment(folder):
    """Its folders of programs and of packages."""
    venv.create(folder)
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": folder}))
    code = "import sysconfig; print(sysconfig.get_path('purelib'))"
    return scripts, Path(call(scripts / "python", "-c", code).strip())


def install(requirement, tmp_path):
    """A new environment that borrows the dependencies of this one, but not its stripedbass."""
    scripts, own = new_environment(tmp_path / "env")
    (own / "dependencies.pth").write_text(str(distribution("pandas").locate_file("")))
    call(scripts / "python", *PIP, "--ignore-installed", requirement)
    found = call(scripts / "python", "-c", "import stripedbass as s; print(s.__file__)")
    assert found.startswith(str(own))
    (tmp_path / "empty").mkdir()
    return scripts / "stripedbass", tmp_path / "empty"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, BUNDLED_BOOK)
    return next(folder.glob("*.whl"))


def keep_pages(book, unwanted):
    """Cut pages from the table of contents, as an instructor would."""
    contents = yaml.safe_load((book / "_toc.yml").read_text("utf-8"))
    for part in contents["parts"]:
        part["chapters"] = [
            page for page in part["chapters"] if not re.search(unwanted, page["file"])
        ]
    contents["parts"] = [part for part in contents["parts"] if part["chapters"]]
    (book / "_toc.yml").write_text(yaml.safe_dump(contents), "utf-8")


def test_the_wheel_builds_the_book_and_writes_a_copy_that_builds_with_two_lessons(
    wheel, built_site, tmp_path
):
    command, folder = install(wheel, tmp_path)
    # The checkout's site serves only if the wheel holds all that it was made from, byte for byte.
    shutil.copytree(built_site.parent / "executed", folder / "_build" / "executed")
    shutil.copytree(built_site, folder / "_build" / "html")
    assert "Up to date" in call(command, "build", cwd=folder)
    call(command, "init", "mine", cwd=folder)

    # So a few pages are enough to show that the installed book builds where it lies.
    shutil.rmtree(folder / "_build" / "html")
    (bundled,) = (tmp_path / "env").glob("**/site-packages/stripedbass/bundled")
    keep_pages(bundled, "^(?!.*(synthesis|glossary|references))")
    call(command, "build", cwd=folder)
    assert (folder / "_build" / "html" / "chapters" / "synthesis.html").is_file()

    book = folder / "mine"
    shutil.copytree(folder / "_build" / "executed", book / "_build" / "executed")
    keep_pages(
        book, "salmon|bioenergetics|hindsight|synthesis|lindley|loboschefsky|checks|worksheets"
    )
    (book / "chapters" / "salmon.py").unlink()
    with (book / "chapters" / "herring.py").open("a", encoding="utf-8") as lesson:
        lesson.write('\n# %%\nprint(6 * 7, "mine")\n')
    call(command, "build", cwd=book)
    site = book / "_build" / "html"
    assert "42 mine" in (site / "chapters" / "herring.html").read_text("utf-8")
    assert set(pd.read_csv(site / "scorecard.csv")["paper"]) == {"kohlhorst", "davis"}
    assert {path.stem for path in site.glob("students/*")} == {"flow-student", "herring-student"}
    assert "other parameters" not in (site / "index.html").read_text("utf-8")
    assert dead_links(site) == []


def dead_links(site):
    return [
        (page.name, target)
        for page in [site / "index.html", *site.glob("chapters/**/*.html")]
        for target in re.findall(r'<a [^>]*href="([^":#]+)[#"]', page.read_text("utf-8"))
        if not (page.parent / target).exists()
    ]


def test_a_git_address_installs_a_package_that_runs(tmp_path):
    if not (BUNDLED_BOOK / ".git").exists():
        pytest.skip("This copy is not a git repository.")
    command, folder = install(f"git+{BUNDLED_BOOK.as_uri()}", tmp_path)
    call(
        command, "run", "flow", "--brief", "-p", "spring_outflow", 20_000, "--out", "a", cwd=folder
    )
    document = json.loads((folder / "a" / "results.json").read_text())
    assert document["changed_parameters"] == ["spring_outflow"]
    call(command, "run", "creel", "--out", "b", cwd=folder)
    assert json.loads((folder / "b" / "results.json").read_text())["results"]


def with_requirements(names):
    found = {}
    for package in map(distribution, names):
        needs = [Requirement(line) for line in package.requires or []]
        needed = [n.name for n in needs if not n.marker or n.marker.evaluate({"extra": ""})]
        found |= {package.name: package} | with_requirements(needed)
    return found


@pytest.mark.skipif(sys.platform == "win32", reason="It borrows packages by symbolic links.")
def test_the_models_and_readers_work_with_only_the_packages_that_the_guide_names(wheel, tmp_path):
    guide = (BUNDLED_BOOK / "chapters" / "guide" / "rerunning.md").read_text("utf-8")
    names = re.search(r"pip install --no-deps .*\npip install (.*)", guide)[1].split()
    scripts, own = new_environment(tmp_path / "env")
    for package in with_requirements(names).values():
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            (own / top).symlink_to(package.locate_file(top))
    call(sys.executable, *PIP, "--target", own, wheel)
    code = f"""
import doctest, importlib, importlib.util, pkgutil
assert not any(map(importlib.util.find_spec, ["altair", "IPython", "sphinx"]))
tried = 0
for name in {stripedbass.__all__}:
    top = importlib.import_module("stripedbass." + name)
    inside = pkgutil.walk_packages(getattr(top, "__path__", []), top.__name__ + ".")
    for module in [top, *(importlib.import_module(each.name) for each in inside)]:
        outcome = doctest.testmod(module, optionflags=doctest.ELLIPSIS)
        assert not outcome.failed
        tried += outcome.attempted
print(tried)
"""
    assert int(call(scripts / "python", "-c", code, cwd=tmp_path)) > 20
