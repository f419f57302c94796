import sys

import pytest

from lcsdiff.git.caller.without_proc import arguments_in, words_in


def test_the_arguments_of_a_process_on_macos():
    words = ["git", "diff", "", "Report -web.txt"]
    listed = "".join(word + "\0" for word in (*words, "HOME=/Users/x")).encode()
    procargs = len(words).to_bytes(4, sys.byteorder) + b"/usr/bin/git\0\0\0\0" + listed
    assert arguments_in(procargs) == words


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("git diff -w a.txt", "git|diff|-w|a.txt"),
        ("git diff Report -web.txt", "git|diff|Report -web.txt"),
        ("git log -p -S two -words", "git|log|-p|-S"),
        ("git diff *ort -web.txt", "git|diff|*ort"),
        ("git commit -S -m x --amend", "git|commit|-S|-m|x|--amend"),
    ],
)
def test_the_words_of_a_line_from_ps(line, words):
    assert words_in(line, {"Report -web.txt", "a.txt"}.__contains__) == words.split("|")
