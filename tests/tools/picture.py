"""Draw docs/terminal.svg from the real output of `git diff` through the driver."""

import re
import sys
import tempfile
from html import escape
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from sandbox import PROJECT, Repo, isolated_env

OLD = """\
def to_cents(amount):
    return round(amount * 100)

class Cart:
    def add(self, item, count=1):
        self.lines.append((item, count))

    def total(self):
        prices = [item.price * count for item, count in self.lines]
        return to_cents(sum(prices, start=self.shipping))

"""
NEW = """\
class Cart:
    def add(self, item, count=1):
        self.lines.append((item, count))

    def total(self, discount=0):
        prices = [item.net_price * count for item, count in self.lines]
        return to_cents(sum(prices, start=self.shipping))

def to_cents(amount):
    return round(amount * 100)

"""
PAPER, INK = "#16191e", "#d7dce2"
COLORS = {31: "#f47067", 32: "#6bc46d", 33: "#daaa3f", 35: "#dc8add", 36: "#56d4dd"}
CELL, ROW, MARGIN = 8.4, 19, 14


def spans(line):
    """Each stretch of text, with its column and the escape codes in force."""
    codes, column = set(), 0
    for escape_codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
        if text:
            yield column, text, codes
            column += len(text)
        else:
            codes = codes | set(map(int, escape_codes.split(";"))) if escape_codes else set()


def svg(output):
    shapes, lines, columns = [], output.splitlines(), 0
    for row, line in enumerate(lines):
        for column, text, codes in spans(line):
            x, y, width = MARGIN + column * CELL, MARGIN + row * ROW, len(text) * CELL
            color = next((COLORS[code] for code in codes if code in COLORS), INK)
            if codes & {7, 41}:
                fill, color = (color if 7 in codes else COLORS[31]), PAPER
                shapes.append(
                    f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{ROW}" fill="{fill}"/>'
                )
            style = ' font-weight="bold"' * (1 in codes) + ' opacity="0.6"' * (2 in codes)
            place = f'x="{x:.1f}" y="{y + 14}" textLength="{width:.1f}"'
            text = escape(text).replace(" ", "\N{NO-BREAK SPACE}")
            shapes.append(f'<text {place} fill="{color}"{style}>{text}</text>')
            columns = max(columns, column + round(width / CELL))
    size = f'width="{columns * CELL + 2 * MARGIN:.0f}" height="{len(lines) * ROW + 2 * MARGIN}"'
    font = 'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>'
    return "\n".join([head, f'<rect {size} rx="8" fill="{PAPER}"/>', *shapes, "</svg>\n"])


def main():
    with tempfile.TemporaryDirectory() as folder:
        repo = Repo(folder, isolated_env(folder)).init()
        repo.commit({"cart.py": OLD})
        output = repo.write({"cart.py": NEW}).driven("diff", "--color").stdout.decode()
    (PROJECT / "docs/terminal.svg").write_text(svg("$ git diff\n" + output), "utf-8")


if __name__ == "__main__":
    main()
