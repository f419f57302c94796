"""Subjects: what they say, and whose form they take."""

import pytest
from splitting import committed, function, module, plan

KEPT = function("kept", 12)


def subjects(repo, *flags):
    return [part["subject"] for part in plan(repo, *flags)]


@pytest.mark.parametrize(
    ("titles", "subject"),
    [
        (["feat(shop): sell", "fix(mail): send"], "feat(shop): add add_tax to cart.py"),
        (["fix: Sell", "chore: Send"], "feat: Add add_tax to cart.py"),
        (["shop: sell", "mail: send"], "shop: add add_tax to cart.py"),
        (["[shop] Sell", "[mail] Send"], "[shop] Add add_tax to cart.py"),
        (["SHOP-1: Sell", "SHOP-2: Send"], "SHOP-7: Add add_tax to cart.py"),
        (["Sell", "Send"], "Add add_tax to cart.py"),
    ],
)
def test_the_historys_convention(repo, titles, subject):
    for path, title in zip(("cart.py", "mail.py"), titles, strict=True):
        repo.commit({path: KEPT}, title)
    repo.git("checkout", "-qb", "shop-7-tax")
    assert subjects(repo.stage({"cart.py": module(KEPT, function("add_tax", 5))})) == [subject]


def test_a_commit_msg_hook_takes_each_kind_of_part(repo):
    repo.commit({"README.md": "# Shop\n"}, "docs(readme): start")
    repo.commit({"cart.py": KEPT}, "feat(cart): start")
    form = r"^(feat|fix|docs|test|refactor|chore)\([a-z-]+\): [a-z].{0,50}$"
    repo.hook("commit-msg", f"head -1 \"$1\" | grep -qE '{form}'")
    repo.stage(
        {"price_list.py": function("price", 12), "tests/test_cart.py": function("test_a", 12)}
    )
    repo.stage({"README.md": "# Shop\n\n## Prices\n" + "word\n" * 11})
    committed(repo, "--max-changed=15")
    assert set(repo.git("log", "-3", "--format=%s").decode().splitlines()) == {
        'docs(readme): add "Prices" to README.md',
        "feat(price-list): add price_list.py",
        "test(cart): add tests/test_cart.py",
    }


def test_a_given_subject_is_built_on(repo):
    repo.stage({f"{name}.py": function(name, 10) for name in ("one", "two")})
    assert subjects(repo, "-m", "Open the shop") == ["Open the shop"]
    assert subjects(repo, "--max-changed=15", "-m", "Open the shop") == [
        *("Open the shop (1/2): add one.py", "Open the shop (2/2): add two.py")
    ]
    long, trailer = "Open " + "very " * 11 + "wide", f"Change-Id: I{'a' * 40}"
    committed(repo, "--max-changed=15", "-m", f"{long}\n\n{trailer}")
    assert repo.git("log", "--format=%B").decode() == (
        f"{long} (2/2)\n\nAdd two.py\n\n{trailer}\n\n{long} (1/2)\n\nAdd one.py\n\n"
    )


def test_what_follows_a_new_name_says_so(repo):
    user = function("checkout", 14)
    repo.commit({"cart.py": KEPT, "till.py": user, "notes.md": "", "test_cart.py": KEPT})
    repo.stage({"cart.py": module(KEPT, function("add_tax", 12))})
    repo.stage({"till.py": user.replace("checkout_step", "add_tax", 7)})
    repo.stage({"notes.md": "Call add_tax.\n" * 12})
    repo.stage({"test_cart.py": module(KEPT, function("test_it", 12, "add_tax"))})
    assert {subject.partition(" in ")[0] for subject in subjects(repo, "--max-changed=15")} >= {
        *("Add add_tax to cart.py", "Document add_tax", "Test add_tax")
    }
