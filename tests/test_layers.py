"""Data flow one way: file, data, model, study, notebook, page. Imports go the other way."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import stripedbass
from stripedbass._locations import PACKAGE

MODELS = sorted(set(stripedbass.__all__) - {"data", "book"})
MAY_IMPORT = {
    "model": set(),
    "data": {"model"},
    "book": {"data"},
    "studies": {"data", "model", "book"},
    "book.running": {"data", "book"},
    "book.site": {"data", "book", "book.running"},
    "command": {"data", "book", "book.running", "book.site"},
}
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def layer(module):
    if module in ("book.cli", "book.__main__", "book.extension"):
        return "command"
    if module.partition(".")[0] in MODELS:
        return "model"
    return max((name for name in MAY_IMPORT if f"{module}.".startswith(f"{name}.")), default=None)


def imports(module):
    """The package's modules that one imports, wherever in the file."""
    found, package = set(), MODULES[module].parent.relative_to(PACKAGE.parent).parts
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), ".".join(package))
            for name in node.names if origin.startswith("stripedbass") else []:
                full = f"{origin}.{name.name}".removeprefix("stripedbass.")
                found.add(full if full in MODULES else full.rpartition(".")[0])
    return found & set(MODULES) - {module}


def test_each_layer_imports_only_those_before_it():
    wrong = [
        (module, other)
        for module in filter(layer, MODULES)
        for other in filter(layer, imports(module))
        if layer(other) not in {layer(module), *MAY_IMPORT[layer(module)]}
    ]
    assert wrong == []
    assert set(map(layer, MODULES)) == {None, *MAY_IMPORT}


def test_no_modules_import_each_other_in_a_circle():
    order = list(
        TopologicalSorter(
            {
                name: {other for other in imports(name) if not name.startswith(f"{other}.")}
                for name in MODULES
            }
        ).static_order()
    )
    assert order.index("book.comparison") < order.index("book.chapter")


def test_a_model_loads_the_librarys_modules_before_it_is_called():
    """A notebook that reuses a result does not call the model, yet must depend on all of it."""
    late = {
        (module, function.name)
        for module in MODULES
        if layer(module) in ("model", None)
        for function in ast.walk(ast.parse(MODULES[module].read_text("utf-8")))
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.ImportFrom) and (node.level or "stripedbass" in node.module)
    }
    assert late == {("synthesis", "herring_rations")}  # It is quick, and never reused.


def test_the_models_load_no_readers_charts_or_site_tools():
    code = f"import sys; from stripedbass import {', '.join(MODELS)}; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    loaded = set(output.split())
    assert "stripedbass.flow" in loaded
    assert not loaded & {"altair", "sphinx", "stripedbass.data", "stripedbass.book"}
