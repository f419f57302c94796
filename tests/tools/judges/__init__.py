"""Formatters and parsers that are not ours. A judge returns what a text means, or None.

Those in Node need `npm install prettier @babel/parser markdown-it`, and NODE_PATH to find them.
"""

import ast
import inspect
import json
import re
import shutil
import subprocess
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import yaml

HERE = Path(__file__).parent


class Tools(NamedTuple):
    programs: str  # that it needs
    judge: Callable
    formatter: Callable = bytes
    unformatter: Callable = bytes  # where real code is all in the formatter's one style


def run(command, data):
    done = subprocess.run(command.split(), input=data, capture_output=True)
    return None if done.returncode else done.stdout


@cache
def server(*command):
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def ask(command, data):
    """A line of hex out and back. An empty answer is a refusal."""
    process = server(*command)
    process.stdin.write(data.hex().encode() + b"\n")
    process.stdin.flush()
    return bytes.fromhex(process.stdout.readline().decode()) or None


def node(job, kind):
    return partial(ask, ("node", HERE / "judge.js", job, kind))


def python(data):
    with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
        tree = ast.parse(data)
        for each in ast.walk(tree):
            if isinstance(each, ast.Expr) and isinstance(getattr(each.value, "value", 0), str):
                lines = "\n".join(map(str.rstrip, each.value.value.split("\n")))
                each.value.value = inspect.cleandoc(lines).strip()
        return ast.dump(tree)


def data_of(load, data):
    with suppress(ValueError, yaml.YAMLError):
        return repr(load(data))


def c_tokens(data):
    """As clang lexes them, with the ends of directives, and with adjacent strings joined."""
    command = "clang -cc1 -x c++ -std=c++20 -dump-raw-tokens -".split()
    dump = subprocess.run(command, input=data, capture_output=True).stderr
    found, is_directive, is_spaced, is_first = [], False, False, True
    for kind, text in re.findall(rb"(?s)(\w+) '(.*?)'\t.*?\tLoc=<[^\n]*>\n", dump):
        if kind == b"comment" or (kind == b"unknown" and not text.strip()):
            is_spaced = True
            if kind == b"unknown" and b"\n" in text:
                found, is_directive, is_first = found + [b"\n"] * is_directive, False, True
            continue
        if text == b"#" and is_first:
            found, is_directive = [*found, b"\n#"], True
        elif text == b"(" and found[-3:-1] == [b"\n#", b"define"] and not is_spaced:
            found.append(b"(parameters")
        elif kind == b"string_literal" and found and found[-1][:1] == text[:1] == b'"':
            found[-1] = found[-1][:-1] + text[1:]
        else:
            found += [b">", b">"] if text == b">>" else [text]
        is_spaced = is_first = False
    return found


def shell(data):
    """As the body of a function, which bash prints in one form. It runs nothing."""
    return run("bash --pretty-print /dev/stdin", b"f() {\n%s\n}\n" % data)


def rust(data):
    """The compiler's tree, once rustfmt has taken out the braces that only wrapping needs."""
    wide = run(
        "rustfmt --edition=2021 --config max_width=9999,use_small_heuristics=Max,"
        "reorder_imports=false,reorder_modules=false",
        data,
    )
    tree = wide and run("env RUSTC_BOOTSTRAP=1 rustc --edition=2021 -Zunpretty=ast-tree -", wide)
    noise = rb"<anon>:[\d: ]+\(#0\)|Joint\w*|Alone|AttrId\(\d+\)|(?s:DocComment\(.*?\",\n)"
    return tree and re.sub(noise, b"", tree)


TOOLS = {
    ".py": Tools("ruff", python, partial(run, "ruff format --isolated --line-length=60 -")),
    ".js": Tools("node", node("judge", "js"), node("format", "js")),
    ".ts": Tools("node", node("judge", "ts"), node("format", "ts")),
    ".tsx": Tools("node", node("judge", "tsx"), node("format", "tsx")),
    ".md": Tools("node", node("judge", "md"), node("format", "md")),
    ".json": Tools("node", partial(data_of, json.loads), node("format", "json")),
    ".yml": Tools(
        "node", partial(data_of, lambda d: [*yaml.safe_load_all(d)]), node("format", "yml")
    ),
    ".go": Tools(
        "go gofmt",
        partial(ask, ("go", "run", HERE / "judge.go")),
        partial(run, "gofmt"),
        partial(ask, ("go", "run", HERE / "judge.go", "spread")),
    ),
    ".rs": Tools(
        "rustc rustfmt",
        rust,
        partial(run, "rustfmt --edition=2021 --config max_width=70,tab_spaces=2"),
    ),
    ".c": Tools("clang clang-format", c_tokens, partial(run, "clang-format --style=Mozilla")),
    ".cc": Tools("clang clang-format", c_tokens, partial(run, "clang-format --style=WebKit")),
    ".java": Tools(
        "java clang-format",
        partial(ask, ("java", HERE / "Judge.java")),
        partial(run, "clang-format --style=Google --assume-filename=A.java"),
    ),
    ".rb": Tools("ruby", partial(ask, ("ruby", "-W0", HERE / "judge.rb"))),
    ".sh": Tools("bash", shell),
}


def is_installed(suffix):
    programs = TOOLS[suffix].programs.split()
    if not all(map(shutil.which, programs)):
        return False
    return programs != ["node"] or run("node -e require('prettier')", b"") is not None
