"""The source and the manual keep their own rules."""

import ast
import doctest
import re

from checking import report
from sandbox import PROJECT

LAYERS = """errors limits model text arguments children programs engine diff api folders
    parallel git patch policy split views cli""".split()
PAGES = [PROJECT / "README.md", *PROJECT.glob("docs/*.md")]


def test_imports_point_one_way():
    package = PROJECT / "src/lcsdiff"
    for path in set(package.rglob("*.py")) - {package / "__init__.py"}:
        allowed = LAYERS[: LAYERS.index(path.relative_to(package).parts[0].removesuffix(".py")) + 1]
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("lcsdiff"):
                used = node.module.split(".")[1:2] or [name.name for name in node.names]
                assert set(used) <= {*allowed, "__version__"}, (path, used)


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.+)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            assert not anchor or anchor in anchors_of(target), (page, name, anchor)


def test_the_api_example():
    results = doctest.testfile(str(PROJECT / "docs/api.md"), module_relative=False)
    assert results.attempted and not results.failed


def test_the_policy_example(repo):
    [policy] = re.findall(r"```toml\n(.*?)```", (PROJECT / "docs/check.md").read_text(), re.DOTALL)
    repo.write({".lcsdiff.toml": policy}).stage({"db/migrations/1": "", "db/migrations/2": "x"})
    assert [found["rule"] for found in report(repo)["violations"]] == ["migrations"]
