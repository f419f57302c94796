"""While commits are being rewritten, the tip that HEAD goes back to unless all goes well."""

from itertools import takewhile

from lcsdiff.git.committing.side_index import SideIndex

ACTION = "lcsdiff split"  # starts each of our entries in the reflog


class OldTip:
    def __init__(self, index: SideIndex, ref: str) -> None:
        self._index, self._ref = index, ref

    @property
    def held(self) -> str:
        return self._index.line("rev-parse", "-q", "--verify", self._ref, may_miss=True)

    def hold(self, tip: str) -> None:
        self._index.git("update-ref", self._ref, tip)
        self.move_head(tip, tip, "start")

    def move_head(self, old: str, new: str, why: str) -> None:
        words = "update-ref", "--create-reflog", "-m", f"{ACTION}: {why}"
        self._index.git(*words, "HEAD", new, old)

    def release(self) -> None:
        self._index.git("update-ref", "ORIG_HEAD", self.held)
        self._index.git("update-ref", "-d", self._ref)

    def go_back(self) -> bool:
        """Whether HEAD is then at the old tip. It is not moved if anyone else has moved it."""
        tip, head = (
            self.held,
            self._index.line("rev-parse", "-q", "--verify", "HEAD", may_miss=True),
        )
        is_ours = head != tip and bool(head) and self._was_our_move(head)
        if is_ours:
            self.move_head(head, tip, "undone")
        self._index.git("update-ref", "-d", self._ref)
        return is_ours or head == tip

    def _was_our_move(self, head: str) -> bool:
        """A hook's `git stash` is in the reflog too, but leaves HEAD where it is."""
        words = "log", "-g", "-100", "--no-show-signature", "--format=%H %gs", "HEAD", "--"
        entries = (line.partition(" ") for line in self._index.line(*words).split("\n"))
        here = [why for _, _, why in takewhile(lambda entry: entry[0] == head, entries)]
        has_switched = any(why.startswith("checkout:") for why in here)
        return any(why.startswith(ACTION) for why in here) and not has_switched
