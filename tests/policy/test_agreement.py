"""Over random histories, the hook, the range, the push and the server give the same counts.

Every line is unique, so the true count needs no diff: it is what one set has and another lacks.
"""

import itertools
import json
import random

import pytest
from checking import report

FILES = [f"f{n}" for n in range(4)]
CHECK = "lcsdiff check --format=json"


class Team:
    def __init__(self, repo, seed):
        self.repo, self.rng, self.numbers = repo, random.Random(seed), itertools.count()
        self.log = repo.path.parent / "log"
        self.true_count = {}  # by commit
        self.published = set()  # the edits that the server has, in any form
        self.seen = set()
        server = repo.at("../server").init("--bare")
        repo.git("remote", "add", "origin", "../server")
        repo.commit(
            {f"of {who}/{name}": self.lines(30) for who in ("main", "topic") for name in FILES}
        )
        repo.commit({"shared": "top\n" + self.lines(9) + "bottom\n"})
        repo.git("push", "origin", "main")
        repo.git("checkout", "-qb", "topic")
        repo.hook("pre-commit", f"{CHECK} >> '{self.log}'")
        for place, hook in (repo, "pre-push"), (server, "pre-receive"):
            both = (f'echo "$refs" | {CHECK} --{hook} {more}' for more in ("", "--each-commit"))
            place.hook(hook, f"refs=$(cat); ({'; '.join(both)}) >> '{self.log}'")

    def lines(self, count):
        return "".join(f"unique line {next(self.numbers)}\n" for _ in range(count))

    def content(self, name):
        found = self.repo.git("grep", "-h", "", name, "--", ":!*.lock")
        return set(found.splitlines())

    def reports(self):
        found = list(map(json.loads, self.log.read_text().splitlines()))
        self.log.unlink()
        return found

    def edit(self, who):
        for name in self.rng.sample(FILES, 2):
            path = self.repo.path / f"of {who}" / name
            lines = path.read_text().splitlines(True) if path.exists() else []
            at = self.rng.randint(0, len(lines))
            lines[at : at + self.rng.randrange(6)] = self.lines(self.rng.randint(1, 9))
            path.write_text("".join(lines), newline="")
        # Both sides edit this one, but at their own ends of it.
        text, more = (self.repo.path / "shared").read_text(), self.lines(self.rng.randrange(3))
        shared = more + text if who == "main" else text + more
        self.repo.stage({"shared": shared, f"of {who}/uv.lock": self.lines(5)})

    def conclude(self, start, *flags):
        """Commit, and hold the hook against the truth. `start` is what needs no review."""
        self.repo.git("commit", "-m", f"change {next(self.numbers)}", *flags)
        edits = frozenset(start ^ self.content("HEAD"))
        self.true_count[self.repo.rev("HEAD")] = edits
        assert [found["totals"]["changed"] for found in self.reports()] == [len(edits)]

    def commit(self, who="topic"):
        self.edit(who)
        self.conclude(self.content("HEAD"))

    def amend(self):
        if self.repo.rev("HEAD") in self.true_count and self.is_own("HEAD"):
            start = self.content("HEAD") ^ self.true_count[self.repo.rev("HEAD")]
            self.edit("topic")
            self.conclude(start, "--amend")
            self.seen.add("amend")

    def is_own(self, name):
        return bool(self.repo.git("rev-list", f"main..{name}"))

    def advance_main(self):
        self.repo.git("checkout", "-q", "main")
        self.commit("main")
        self.push("main")
        self.repo.git("checkout", "-q", "topic")

    def merge(self):
        self.advance_main()
        self.repo.git("merge", "--no-ff", "--no-commit", "main")
        start = self.content(self.repo.git("write-tree").decode().strip())
        if (luck := self.rng.random()) < 0.3:
            self.edit("topic")
        elif luck < 0.6:
            self.repo.git("checkout", self.rng.choice(["main", "HEAD"]), "--", "shared", "of main")
        self.conclude(start)
        self.seen.add("merge")

    def rebase(self):
        if self.repo.git("rev-list", "--merges", "main..topic"):
            return
        self.advance_main()
        self.repo.git("rebase", "main")
        for oid in self.listed("main..topic"):
            self.true_count[oid] = frozenset(self.content(oid) ^ self.content(f"{oid}~"))
        self.seen.add("rebase")

    def listed(self, *selection):
        return self.repo.git("rev-list", *selection).decode().split()

    def push(self, branch="topic"):
        if not (commits := self.listed(branch, "--not", "--remotes")):
            return
        self.repo.git("push", "--force", "origin", branch)
        sent, sent_each, received, received_each = self.reports()
        merges = self.listed("--merges", branch)
        new = {
            oid: self.true_count[oid]
            for oid in commits
            if oid in merges or self.true_count[oid] not in self.published
        }
        self.seen.update(["rebased push"] * (len(new) < len(commits)))
        for each in sent_each, received_each:
            counts = {commit["id"]: commit["totals"]["changed"] for commit in each["commits"]}
            assert counts == {oid: len(edits) for oid, edits in new.items()}
        net = set()
        for edits in new.values():
            net ^= edits
        assert sent["totals"] == received["totals"]
        assert sent["totals"]["changed"] == len(net)
        held = self.listed("--remotes")
        self.published = {edits for oid, edits in self.true_count.items() if oid in held}

    def check_range(self):
        base = self.repo.git("merge-base", "main", "topic").decode().strip()
        whole = report(self.repo, "--from-ref=main", "--to-ref=topic")
        assert whole["totals"]["changed"] == len(self.content(base) ^ self.content("topic"))
        each = report(self.repo, "--from-ref=main", "--each-commit").get("commits", ())
        assert {commit["id"]: commit["totals"]["changed"] for commit in each} == {
            oid: len(self.true_count[oid]) for oid in self.listed("main..topic")
        }


@pytest.mark.parametrize("seed", range(2))
def test_they_agree(repo, seed):
    team = Team(repo, seed)
    for last in team.rebase, team.merge:
        steps = [team.commit, team.amend, team.push, last, team.rng.choice([team.commit, last])]
        for step in team.commit, team.push, *team.rng.sample(steps, len(steps)), team.push:
            step()
        team.check_range()
    assert team.seen >= {"amend", "merge", "rebase"}
