"""Judge the branches of one push as if each were pushed by itself, in the best order."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history import pushes
from lcsdiff.git.history.revisions import Subject
from lcsdiff.policy.verdict import Verdict


class Pushed(NamedTuple):
    update: pushes.Update
    known: Sequence[str]  # selects the commits that were checked before this push
    judge: Callable[[Subject], Verdict]


def judge_together(repository: Repository, batch: Sequence[Pushed]) -> list[Verdict]:
    """What one branch has passed with is free to the others that go to the same place."""
    waiting = list(range(len(batch)))
    if len(batch) > 1:  # a branch comes before those that are stacked on it
        waiting.sort(key=lambda at: pushes.count_new(batch[at].update, batch[at].known))
    judged: dict[int, tuple[Subject, Verdict]] = {}
    passed: list[Pushed] = []
    before = -1
    while before < len(passed):
        before = len(passed)
        for at in list(waiting):
            update, known, judge = batch[at]
            tips = [each.update.new for each in passed if each.known == known and each.update.lands]
            subject = pushes.push(repository, update, known, tips)
            if at not in judged or judged[at][0] != subject:
                judged[at] = subject, judge(subject)
            if judged[at][1].ok:
                passed.append(batch[at])
                waiting.remove(at)
    return [judged[at][1] for at in range(len(batch))]
