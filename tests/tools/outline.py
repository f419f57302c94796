"""Print what lcsdiff.languages reads of a file."""

import argparse
from pathlib import Path

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.parser.tree import Tree
from lcsdiff.languages.source import Source


def print_statements(statements, indent=""):
    for each in statements:
        names = b" ".join([name.text for name in each.names] or [each.label])
        said = b" ".join([names, *each.decorators, b"(required)" * each.is_required])
        print(f"{indent}{each.start + 1}-{each.end} {each.kind} {said.decode(errors='replace')}")
        print_statements(each.members, indent + "  ")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--tree", action="store_true", help="print the grammar's own nodes")
    options = parser.parse_args()
    data = options.file.read_bytes()
    language = language_of(bytes(options.file), data)
    if options.tree:
        if not language:
            parser.error("no file in languages/known/ claims it")
        print(*Tree(language, data).root.named_children, sep="\n")
        return
    source = Source(Lines(data), language)
    print(language.name if source.is_parsed else f"the plain fallback. {source.failure}")
    print_statements(source.statements)


if __name__ == "__main__":
    main()
