"""The source and the manual keep their own rules."""

import ast
import doctest
import graphlib
import re
from functools import cache

from checking import report
from sandbox import PROJECT

LAYERS = """errors limits model regexes text arguments children windows programs paths pipes engine
    diff api folders parallel languages fold git patch policy split views reports cli""".split()
PAGES = [PROJECT / "README.md", *PROJECT.glob("docs/*.md")]
SOURCE = PROJECT / "src"
SOURCES = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in SOURCE.glob("lcsdiff/**/*")
    if path.suffix in (".py", ".pyi")
}


@cache
def imports_of(module):
    """Wherever in its file they stand."""
    found = set()
    for node in ast.walk(ast.parse(SOURCES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, module
            named = (f"{node.module}.{alias.name}" for alias in node.names)
            found.update(name if name in SOURCES else node.module for name in named)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "import_module":
            found.add(ast.unparse(node.args[0]).strip("'"))
    return found


def test_imports_point_one_way():
    for module in SOURCES.keys() - {"lcsdiff"}:
        allowed = LAYERS[: LAYERS.index(module.split(".")[1]) + 1]
        for used in imports_of(module) & (SOURCES.keys() - {"lcsdiff"}):
            assert used.split(".")[1] in allowed, (module, used)


def test_no_imports_run_in_a_circle():
    graphlib.TopologicalSorter({module: imports_of(module) for module in SOURCES}).prepare()


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.+)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            assert not anchor or anchor in anchors_of(target), (page, name, anchor)


def test_the_api_example():
    results = doctest.testfile(str(PROJECT / "docs/api.md"), module_relative=False)
    assert results.attempted and not results.failed


def test_the_policy_example(repo):
    [policy] = re.findall(
        r"```toml\n(.*?)```", (PROJECT / "docs/check.md").read_text("utf-8"), re.DOTALL
    )
    repo.write({".lcsdiff.toml": policy}).stage({"db/migrations/1": "", "db/migrations/2": "x"})
    assert [found["rule"] for found in report(repo)["violations"]] == ["migrations"]
