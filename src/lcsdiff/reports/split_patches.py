"""A plan as patches, each a mail that both `git apply` and `git am` take."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone
from email.header import Header
from email.utils import format_datetime, formataddr

from lcsdiff.diff.files import FileDiff, diff_file
from lcsdiff.diff.options import DiffOptions
from lcsdiff.git.contents.drafts import ExactSource
from lcsdiff.git.history.originals import Author, own_identity
from lcsdiff.model import FilePair
from lcsdiff.split.planner import Plan
from lcsdiff.text import to_os
from lcsdiff.views.formats.patch import render_patch
from lcsdiff.views.style import ViewOptions

_NAME_CHARACTERS = 52
_START = "From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001"
# Git would take such a line of a message for a header, or for the start of a patch or of a mail.
_MISREAD = re.compile(r"(?m)^(?=---|diff -|Index: |From |@@ -)|\A(?=(?:From|Subject|Date):)")


def plan_patches(plan: Plan) -> Iterator[tuple[str, bytes]]:
    """Each with a file name."""
    source, user = ExactSource(plan.drafts), own_identity()
    parts = [(split, part) for split in plan.splits for part in split.parts if part.changes]
    for number, (split, part) in enumerate(parts, 1):
        words = "-".join(re.findall("[A-Za-z0-9_]+", part.subject))[:_NAME_CHARACTERS]
        author = split.original.author if split.original else user
        head = _head(author, f"[PATCH {number}/{len(parts)}]", part.message)
        pairs = (each for pair in part.changes for each in pair.parts())
        body = b"".join(_patch(pair, source) for pair in pairs)
        yield f"{number:04}-{words.rstrip('-')}.patch", head + body


def _patch(pair: FilePair, source: ExactSource) -> bytes:
    """Git am drops a CR from the end of each line, so where there is one, the patch is binary."""
    diff = diff_file(pair, source, DiffOptions(binary=True, textconv=False), full_ids=True)
    patch = render_patch(diff, view := ViewOptions(binary=True))
    if b"\r\n" not in patch:
        return patch
    old, new = (source.read(side, textconv=False).data for side in pair.sides)
    return render_patch(FileDiff(pair, binary=(old, new), ids=diff.ids), view)


def _head(author: Author, prefix: str, message: str) -> bytes:
    subject, _, body = message.partition("\n\n")
    subject, name = (_valid(text) for text in (subject.replace("\n", " "), author.name))
    is_plain = subject.isascii() and subject.isprintable() and "=?" not in subject
    lines = [
        _START,
        f"From: {formataddr((name, '@')).removesuffix(' <@>')} <{author.email}>",
        *[f"Date: {_date(author.date)}" for _ in author.date[:1]],
        f"Subject: {prefix} {subject if is_plain else Header(subject, 'utf-8').encode()}",
        "Content-Type: text/plain; charset=UTF-8",
        "Content-Transfer-Encoding: 8bit",
        "",
        *[_MISREAD.sub(" ", body)] * bool(body),
        "---",
        "",
    ]
    return to_os("\n".join(lines))


def _valid(text: str) -> str:
    return to_os(text).decode(errors="replace")


def _date(raw: str) -> str:
    seconds, zone = map(int, raw.split())
    hours, minutes = divmod(abs(zone), 100)
    offset = timedelta(hours=hours % 24, minutes=minutes % 60) * (-1 if zone < 0 else 1)
    return format_datetime(datetime.fromtimestamp(seconds, timezone(offset)))
