"""Draw the manual's pictures from real output."""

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
VIEWS = "account admin billing export login orders profile search".split()
USES = "def {0}(request):\n    user = fetch_user(request.id)\n    return render({0}_page, user)\n"
RATES = "RATES = {'book': 0.07, 'food': 0.05, 'fee': 0.1, 'toy': 0.19, 'tool': 0.19}\n"
TO_CENTS = "def to_cents(amount):\n    cents = round(amount * 100)\n    return max(cents, 1)\n"
BEFORE_THE_FOLD = {f"views/{name}.py": USES.format(name) for name in VIEWS} | {
    "views/search.py": USES.format("search") + "\n\nLOOKUP = getattr(users, 'fetch_user')\n",
    "shop/cart.py": f"import money\n\n\n{TO_CENTS}",
    "shop/money.py": 'CURRENCY = "EUR"\n',
    "shop/tax.py": RATES,
}
RENAMED = {p: text.replace("fetch_user(", "load_user(") for p, text in BEFORE_THE_FOLD.items()}
AFTER_THE_FOLD = RENAMED | {
    "shop/cart.py": "import money\n",
    "shop/money.py": f'CURRENCY = "EUR"\n\n\n{TO_CENTS}',
    "shop/tax.py": re.sub(r"(?:(?<=\{)|(?<=,) )", "\n    ", RATES.replace("}", ",\n}"))
    .replace("'", '"')
    .replace("0.1,", "0.01,"),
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


def draw(name, said, old, new, *flags):
    with tempfile.TemporaryDirectory() as folder:
        repo = Repo(folder, isolated_env(folder)).init()
        repo.commit(old)
        words = "lcsdiff", "--color", "--format=pretty", f"--width={COLUMNS}", *flags
        output = repo.write(new).git(*words, env={"COLORTERM": "truecolor"}).decode()
    (PROJECT / f"docs/{name}.svg").write_text(svg(f"$ {said}\n{output}"), "utf-8")


def main():
    draw("terminal", "git diff", OLD, NEW, "-U2")
    draw("fold", "git lcsdiff --fold -U1", BEFORE_THE_FOLD, AFTER_THE_FOLD, "--fold", "-U1")


if __name__ == "__main__":
    main()
