import json

import pytest

WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def marked(text, encoding):
    return f"\ufeff{text}".encode(encoding)


@pytest.mark.parametrize("encoding", WIDE)
def test_wide_text_with_a_bom_is_diffed_and_counted_as_text(repo, encoding):
    repo.commit({"f": marked("é\na\n", encoding)})
    repo.stage({"f": marked("é\nb\n", encoding)})
    assert repo.driven("diff", "HEAD").stdout.endswith("@@ -1,2 +1,2 @@\n é\n-a\n+b\n".encode())
    assert repo.git("lcsdiff", "--numstat", "HEAD") == b"1\t1\tf\n"
    assert (
        json.loads(repo.run("lcsdiff", "check", "--format=json").stdout)["totals"]["changed"] == 2
    )
    assert repo.driven("diff", "--binary", "HEAD").stdout == repo.git("diff", "--binary", "HEAD")


@pytest.mark.parametrize(
    ("old", "new", "options", "change"),
    [
        (b"a\n", marked("a\n", "utf-16-le"), [], "UTF-8 to UTF-16LE with BOM"),
        (b"", marked("", "utf-16-le"), [], "UTF-8 to UTF-16LE with BOM"),
        (marked("a", WIDE[1]), marked("a", WIDE[2]), [], "UTF-16BE with BOM to UTF-32LE with BOM"),
        (b"a\n", marked("a\n", "utf-8"), [], "UTF-8 to UTF-8 with BOM"),
        (b"caf\xe9\n", "café\n", ["--encoding=latin-1"], "latin-1 to UTF-8"),
    ],
)
def test_a_change_of_encoding_alone_is_reported_as_that(folder, old, new, options, change):
    done = folder.write({"a": old, "b": new}).run("lcsdiff", *options, "a", "b")
    assert done.returncode == 1
    assert (
        f"encoding changed from {change}; the text is the same".encode()
        in done.stdout + done.stderr
    )


def test_a_patch_that_adds_a_utf8_bom_stays_gits(repo):
    repo.commit({"f": "a\n"})
    assert repo.write({"f": "\ufeffa\n"}).driven("diff").stdout == repo.git("diff")


def test_a_new_wide_file_warns_that_its_patch_is_decoded(repo):
    done = repo.stage({"f": marked("a\n", "utf-16-le")}).driven("diff", "--cached")
    assert done.stdout.endswith(b"+a\n") and b"use --binary" in done.stderr


def test_damaged_wide_text_is_binary(folder):
    folder.write({"a": marked("a\n", "utf-16-le"), "b": marked("a\n", "utf-16-le") + b"\0"})
    assert b"Binary files" in folder.run("lcsdiff", "a", "b").stdout


@pytest.mark.parametrize(
    ("encoding", "word"), [("gbk", "你好"), ("shift_jis", "表示"), ("cp1252", "café")]
)
def test_legacy_text_is_exact_in_a_patch_and_readable_on_request(repo, encoding, word):
    repo.commit({"f": f"{word} 1\n".encode(encoding)})
    repo.write({"f": f"{word} 2\n".encode(encoding)})
    assert f"+{word} 2" in repo.driven("diff", options=f"--encoding {encoding}").stdout.decode()
    repo.write({".git/info/attributes": f"f encoding={encoding}"})
    assert repo.driven("diff").stdout == repo.git("diff")
    assert word in repo.driven("diff", "--color").stdout.decode()


def test_an_unknown_encoding_is_refused(folder):
    done = folder.run("lcsdiff", "--encoding=klingon", "a", "b")
    assert done.returncode == 2 and b"--encoding must be an encoding" in done.stderr
