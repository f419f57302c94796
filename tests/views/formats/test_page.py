"""The HTML view, in a real browser."""

import shutil

import pytest
from sandbox import numbered

browsers = pytest.importorskip("playwright.sync_api")
expect, sync_playwright = browsers.expect, browsers.sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HOSTILE = "<!--<script></script><img src=x onerror=window.hacked=1>"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no chromium on PATH to open the page in")


@pytest.fixture
def open_page(folder):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        requests, errors = [], []

        def run(old, new, *flags, title="change", **options):
            folder.init().commit(old), folder.commit(new, title)
            html = folder.git("lcsdiff", "--format=html", *flags, "HEAD~", "HEAD")
            folder.write({"page.html": html})
            page = browser.new_page(viewport={"width": 1400, "height": 800}, **options)
            page.on("request", lambda request: requests.append(request.url))
            page.on("pageerror", lambda error: errors.append(error))
            page.on("console", lambda message: errors.append(message.text))
            page.goto((folder.path / "page.html").as_uri())
            return page

        yield run
        browser.close()
    assert len(requests) == 1 and not errors


def test_hostile_names_and_lines_stay_text(open_page):
    page = open_page({HOSTILE: "a\n"}, {HOSTILE: f"{HOSTILE}\n\u202eabc @files@\n"}, title=HOSTILE)
    assert page.title() == HOSTILE
    expect(page.locator("nav")).to_have_text(HOSTILE)
    expect(page.locator("td.code.added")).to_have_text([HOSTILE, "<U+202E>abc @files@"])
    assert page.locator("img").count() == 0 and page.evaluate("window.hacked") is None


def test_views_folding_colours_and_theme(open_page):
    old = numbered(30, "# note") + "def f():\n    return 'old' + name\n"
    page = open_page({"a.py": old}, {"a.py": old.replace("'old'", "'new'")}, color_scheme="dark")
    expect(page.locator(".added .s.changed")).to_have_text("new")
    expect(page.locator(".added .k")).to_have_text("return")
    assert page.locator("tr:has(.added) .code.removed").count() == 1
    page.keyboard.press("v")
    assert page.locator("tr:has(.added) .code.removed").count() == 0
    page.get_by_text("Show 28 unchanged lines").click()
    expect(page.get_by_text("# note 0")).to_be_visible()
    page.keyboard.press("x")
    expect(page.locator("td.code.added")).to_be_hidden()
    expect(page.locator("body")).to_have_css("background-color", "rgb(18, 21, 26)")
    page.keyboard.press("t")
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")


def test_a_huge_change_is_drawn_only_where_one_looks(open_page):
    old = {f"file{n:03}": numbered(100, f"f{n}") for n in range(850)}
    page = open_page(old, {name: text.replace("0\n", "0 edit\n") for name, text in old.items()})
    expect(page.locator("nav a")).to_have_count(850)
    assert page.locator("table").count() < 20
    page.locator("nav a").last.click()
    expect(page.get_by_text("f849 10").first).to_be_in_viewport()
    for key, file in ("p", 848), ("p", 847), ("n", 848), ("k", 847):
        page.keyboard.press(key)
        expect(page.locator("nav a.current")).to_have_text(f"file{file}")
    page.keyboard.press("j")
    expect(page.locator("tbody.current")).to_contain_text("f848 0")
    page.keyboard.press("/")
    page.keyboard.type("file42")
    expect(page.locator("nav a:visible")).to_have_count(10)


def test_folds_open_with_a_click_and_files_stand_in_a_tree(open_page):
    old = {f"src/shop/m{n}.py": f"a = fetch_user({n})\n" for n in range(6)}
    old["src/shop/rate.py"] = "f('a')\n" * 9 + "rate = 0.1\n"
    new = {
        p: t.replace("fetch", "load").replace("'", '"').replace(".1", ".2") for p, t in old.items()
    }
    page = open_page(old, new | {"top.txt": "a\n"}, "--fold", title="Rename fetch_user")
    expect(page.locator("h1")).to_have_text("Rename fetch_user")
    expect(page.locator("dt")).to_have_text(["fetch_user → load_user", "layout only"])
    expect(page.locator("td.code.added:visible")).to_have_count(3)
    page.get_by_text("Show 18 folded lines: layout").click()
    expect(page.locator("td.code.added:visible")).to_have_count(12)
    page.locator("nav a", has_text="m3.py").click()
    page.get_by_text("Show 2 folded lines: repeat").locator("visible=true").click()
    expect(page.get_by_text("load_user", exact=True).locator("visible=true")).to_have_count(2)
    page.get_by_text("Open folds").click()
    expect(page.locator("td.code.added:visible")).to_have_count(17)
    page.locator("nav summary", has_text="src/shop/").click()
    expect(page.locator("nav a:visible")).to_have_text("top.txt")
