"""Write gitignore patterns, and list the files that they match."""

import re

from lcsdiff.policy.patterns import matcher
from lcsdiff.policy.unread.survey import Survey, folder_of, folders_above, name_of, suffix_of
from lcsdiff.text import to_os

# A part of a name that means "generated" in any folder, as a second suffix (.pb.go) may.
_TELLING = frozenset("autogen bundle gen generated mock mocks pb pb2".split())


def literal(text: str) -> str:
    """What a policy file cannot show becomes a wildcard for each byte."""
    text = re.sub(r"[\\*?\[\]]| \Z", r"\\\g<0>", text)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else "?" if _is_one_byte(c) else "*" for c in text)


def anchored(path: str) -> str:
    return "/" + literal(path)


def matched_by(pattern: str, survey: Survey) -> list[str]:
    pieces = re.split(r"\\.|\[[^\[\]]*\]|\*\*/|[*?]", pattern)
    paths = survey.starting_with(pieces[0][1:] if pattern.startswith("/") else "")
    if len(pieces) == 1 and pattern.startswith("/"):
        folder = pattern[1:].removesuffix("/") + "/"
        return [path for path in paths if path == pattern[1:] or path.startswith(folder)]
    if folders := re.fullmatch(r"/([^\\*?\[]*/)((?:\*/)+)", pattern):
        depth = folders[1].count("/") + folders[2].count("/")
        return [path for path in paths if path.count("/") >= depth]
    # The matcher has the last word, but is too slow to ask about a whole tree.
    needle, matches = max((piece.strip("/") for piece in pieces), key=len), matcher((pattern,))
    return [path for path in paths if needle in path and matches(to_os(path))]


def ladders_from(path: str) -> list[list[str]]:
    """Ways to widen a path into a pattern. In each list, a step holds all that the last did."""
    folders, suffix = folders_above(path), literal(suffix_of(path))
    here = anchored(folder_of(path))
    ladders = [[anchored(path)], [anchored(folder) for folder in folders]]
    # A package's own files may sit above its generated folders.
    ladders.append([f"{anchored(up)}*/" for up in folders[1:]])
    ladders.append([f"{anchored(up)}*/*/" for up in folders[2:]])
    if suffix:
        ladders.append([f"{here}*{suffix}", *(f"{anchored(up)}**/*{suffix}" for up in folders)])
    stem = name_of(path).removesuffix(suffix_of(path))
    for cut in re.finditer(r"(?<=.)[._+-](?=.)", stem):
        start, end = stem[: cut.end()], stem[cut.start() :]
        for kept, glob in (end, f"*{literal(end)}"), (start, f"{literal(start)}*"):
            is_suffix = kept[0] == "." and not kept[1].isdigit()
            is_telling = is_suffix or _TELLING.intersection(re.split("[._-]", kept.lower()))
            anywhere = [glob + suffix] if is_telling and glob[0] not in "!# " else []
            ladders += [anywhere, [here + glob + suffix]]
    return ladders


def _is_one_byte(character: str) -> bool:
    return character < "\x80" or "\udc80" <= character <= "\udcff"
