"""Which words to mark in lines that are not folded. As in a fold, wrapping is no edit.

The views must not wait for a parser, so this goes by the text, and hides nothing: it only marks.
"""

from collections.abc import Callable

from lcsdiff import engine
from lcsdiff.diff.words import MAX_CHARACTERS, Span, WordDiff, changed_words, common_start
from lcsdiff.regexes import compiled_later

_WORK_LIMIT = 20_000_000
# What starts each further line of a comment, and a comma that only a wrapped list has.
_WRAPPING = compiled_later(r"(?<=\n)[ \t]*+(?:#++|//[/!]?|\*|--)(?=[ \t])|,(?=[ \t]*+\n\s*+[)\]}])")
_CLOSERS = {")": "(", "]": "[", "}": "{"}


def marks_between(old: str, new: str, unit: str, has_one_quote: Callable[[], bool]) -> WordDiff:
    """Of two lines or passages. Quotes that mean the same are marked only where nothing else is."""
    if "\n" in old or "\n" in new:
        old, new = (_WRAPPING.sub(lambda found: " " * len(found[0]), text) for text in (old, new))
    words = None
    singles, doubles = (new.count(quote) - old.count(quote) for quote in "'\"")
    if singles * doubles < 0 and has_one_quote():
        words = _compared(old.replace("'", '"'), new.replace("'", '"'), unit)
    if not words or not (words.old or words.new):
        words = _compared(old, new, unit)
    return WordDiff(_in_pairs(old, words.old), _in_pairs(new, words.new), words.likeness)


def _compared(old: str, new: str, unit: str) -> WordDiff:
    if len(old) + len(new) <= MAX_CHARACTERS // 4 or not ("\n" in old or "\n" in new):
        return changed_words(old, new, unit)
    from lcsdiff.engine.words import changed_spans

    kernel = engine.kernel
    found = changed_spans(old, new, unit, kernel.common_runs, kernel.fewest_blocks, _WORK_LIMIT)
    return WordDiff._make(found)


def _in_pairs(text: str, spans: list[Span]) -> list[Span]:
    """Of `f(a«).g(»)` and `f(a)«.g()»`, which are equally short, take the second."""
    for place, (start, end) in enumerate(spans):
        limit = spans[place + 1][0] if place + 1 < len(spans) else len(text)
        while end < limit and text[start] == text[end] and _ends_open(text[start:end], text[end]):
            start, end = start + 1, end + 1
            spans[place] = start, end
        # And of `a«.o b».o` and `a.o «b.o»`.
        if (gap := text.find(" ", start, end) - start) > 0 and text[start - 1 : start].strip():
            head, rest = text[start : start + gap], text[end + gap : end + gap + 1]
            is_cut = head[0] not in ",;)]}" and text.startswith(head, end)
            if is_cut and end + gap <= limit and not rest.strip():
                spans[place] = start + gap + 1, end + gap
    return spans


def _ends_open(text: str, closer: str) -> bool:
    depth = 0
    for sign in text[-200:] if closer in _CLOSERS else ():
        depth = max(depth + (sign == _CLOSERS[closer]) - (sign == closer), 0)
    return depth > 0


def marks_in_space(old: str, new: str) -> WordDiff:
    """Of lines that differ in whitespace alone. An indent's mark is always at its end."""
    a, b = (len(text) - len(text.lstrip(" \t")) for text in (old, new))
    same = common_start(old[:a], new[:b])
    rest = changed_words(old[a:], new[b:], "space") if old[a:] != new[b:] else WordDiff([], [])
    old_spans, new_spans = (
        [(same, indent)] * (same < indent)
        + [(start + indent, end + indent) for start, end in spans]
        for indent, spans in ((a, rest.old), (b, rest.new))
    )
    return WordDiff(old_spans, new_spans)
