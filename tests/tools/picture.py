"""Draw docs/terminal.svg from the real output of `git diff`, as `install --pager` has it look."""

import re
import sys
import tempfile
from html import escape
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from sandbox import PROJECT, Repo, isolated_env

OLD = {
    "shop/cart.py": """\
def to_cents(amount):
    cents = round(amount * 100)
    return max(cents, MINIMUM_CHARGE)

class Cart:
    def add(self, item, count=1):
        self.lines.append((item, count))

    def total(self):
        prices = [item.price * count for item, count in self.lines]
        return to_cents(sum(prices))  # with tax
""",
    "shop/money.py": 'class Money:\n    currency = "EUR"\n',
}
NEW = {
    "shop/cart.py": """\
class Cart:
    def add(self, item, count=1):
        self.lines.append((item, count))

    def total(self):
        prices = [item.net_price * count for item, count in self.lines]
        return Money.to_cents(sum(prices))  # without tax
""",
    "shop/money.py": OLD["shop/money.py"]
    + """
    @staticmethod
    def to_cents(amount):
        cents = ceil(amount * 100)
        return max(cents, MINIMUM_CHARGE)
""",
}
PAPER, INK = "#16191e", "#d7dce2"
COLUMNS, CELL, ROW, MARGIN = 86, 8.4, 19, 14


def spans(line):
    """Each stretch of text, with its column, ink, ground and weight."""
    style, column = {}, 0
    for codes, erases, text in re.findall(r"\x1b\[([\d;]*)m|(\x1b\[K)|([^\x1b]+)", line):
        if text := text or " " * (COLUMNS - column) * bool(erases):
            yield column, text, style.get("38", INK), style.get("48"), "1" in style
            column += len(text)
        elif codes:
            slot, *color = codes.split(";")
            style[slot] = "#" + bytes(map(int, color[1:])).hex()
        elif not erases:
            style = {}


def svg(output):
    shapes, lines = [], output.rstrip("\n").split("\n")
    for row, line in enumerate(lines):
        for column, text, ink, ground, is_bold in spans(line):
            x, y, width = MARGIN + column * CELL, MARGIN + row * ROW, len(text) * CELL
            if ground:
                box = f'x="{x:.1f}" y="{y}" width="{width:.1f}" height="{ROW}"'
                shapes.append(f'<rect {box} fill="{ground}" shape-rendering="crispEdges"/>')
            if text.strip():
                place = f'x="{x:.1f}" y="{y + 14}" textLength="{width:.1f}"'
                text = escape(text).replace(" ", "\N{NO-BREAK SPACE}")
                weight = ' font-weight="bold"' * is_bold
                shapes.append(f'<text {place} fill="{ink}"{weight}>{text}</text>')
    size = f'width="{COLUMNS * CELL + 2 * MARGIN:.0f}" height="{len(lines) * ROW + 2 * MARGIN}"'
    font = 'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>'
    return "\n".join([head, f'<rect {size} rx="8" fill="{PAPER}"/>', *shapes, "</svg>\n"])


def main():
    with tempfile.TemporaryDirectory() as folder:
        repo = Repo(folder, isolated_env(folder)).init()
        repo.commit(OLD)
        patch = repo.write(NEW).git("diff", "--color", "-U2")
        pager = "lcsdiff", "pager", "--format=pretty", f"--width={COLUMNS}"
        output = repo.run(*pager, input=patch, env={"COLORTERM": "truecolor"}).stdout.decode()
    (PROJECT / "docs/terminal.svg").write_text(svg("$ git diff\n" + output), "utf-8")


if __name__ == "__main__":
    main()
