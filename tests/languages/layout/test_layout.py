"""What each language calls layout, and what only looks like it. `⏎` is a line's end."""

# ruff: noqa: E501

import pytest
from folding import shown, sorted_lines

# A path, and two texts.
SAME = r"""
a.py | f(a,b) | f(⏎    a,⏎    b,⏎)
a.py | x = 'it\'s' | x = "it's"
a.py | def f():⏎  return (a + b) | def f():⏎    return a + b
a.py | x = a + \⏎  b | x = (⏎    a + b⏎)
a.py | if a: b(); c() | if a:⏎    b()⏎    c()
a.py | for (a, b) in (c): pass | for a, b in c:⏎    pass
a.py | from a import (b,⏎  c) | from a import b, c
a.py | class A():⏎  '''One.  ⏎⏎  Two.⏎  ''' | class A:⏎    '''One.⏎⏎    Two.'''
a.py | x = 0XFF, 1E5, .5, F'{a}' | x = 0xFF, 1e5, 0.5, f"{a}"
a.py | x = ("one "⏎  "two") | x = "one two"
a.py | assert 'a' in b.c() | assert (⏎  'a'⏎) in (b.c())
a.py | a()⏎b() | a()⏎⏎⏎b()
a.py | #one two⏎# three | # one⏎# two three
a.js | a()⏎b() | a();⏎b();
a.js | f(x => x) | f((x) => x)
a.js | f({'a': 1.50}, new B) | f(⏎  { a: 1.5 },⏎  new B(),⏎);
a.js | x = a && b || c | x = (a && b) || c
a.js | function f() { return <a class='b'>one two</a> } | function f() {⏎  return (⏎<a class="b">⏎ one⏎ two⏎</a>⏎);⏎}
a.ts | type A = {b: 1, c: 2} | type A = {⏎  b: 1;⏎  c: 2;⏎};
a.ts | type A = B|C | type A =⏎  | B⏎  | C;
a.c | EACH(x, all) if (x) { use(x) WITH } | EACH(x,all)⏎if(x)⏎{⏎use(x) WITH⏎}
a.c | #define F(x) (x+1) | #  define F(x) \⏎    (x + 1)
a.c | /* one two three */ | /*⏎ * one two⏎ * three⏎ */
a.cc | A<B<int> > a = "one two"; | A<B<int>> a = "one "⏎  "two";
A.java | class A { void f() { g(); } } | class A⏎{⏎  void f()⏎  {⏎    g();⏎  }⏎}
a.go | func f() { g(a, b); h() } | func f() {⏎	g(⏎		a,⏎		b,⏎	)⏎	h()⏎}
a.go | func f() { if a{ b(T { 1 }) } } | func f() {⏎	if a {⏎		b(T{⏎			1,⏎		})⏎	}⏎}
a.rs | fn f(a: A) { g(|x| h(x)) } | fn f(⏎a: A,⏎) {⏎g(|x| {⏎h(x)⏎})⏎}
a.rs | match a { A => b(), B => c } | match a {⏎A => {⏎b()⏎}⏎B => c,⏎}
a.rb | def f⏎g( 'a',[1,2] )⏎end | def f⏎  g("a", [⏎1, 2,⏎])⏎end
a.rb | x = <<~A⏎one⏎  two⏎A | x = <<~A⏎  one⏎    two⏎A
a.sh | if a; then b  c; fi | if a⏎then⏎  b \⏎    c⏎fi
a.json | {"a":[1,2]} | {⏎  "a": [⏎    1, 2⏎  ]⏎}
a.yml | a:⏎ b: 'c'⏎ d:⏎ - e | a:⏎    b: "c"⏎    d:⏎        - e
a.yml | a: >⏎ one two⏎ three | a: >⏎   one⏎   two three
a.md | one two⏎three⏎⏎- four five | one⏎two three⏎⏎- four⏎  five
"""
DIFFERENT = r"""
a.py | if a:⏎    b()⏎    c() | if a:⏎    b()⏎c()
a.py | for a in b:⏎    if a:⏎        c()⏎    else:⏎        d() | for a in b:⏎    if a:⏎        c()⏎else:⏎    d()
a.py | if a:⏎    if b:⏎        c()⏎        e()⏎        f()⏎    d() | if a:⏎  if b:⏎        c()⏎        e()⏎        f()⏎    d()
a.py | if a: b()⏎c() | if a: b(); c()
a.py | x = (a,) | x = (a)
a.py | x = y[a,] | x = y[a]
a.py | f((a, b)) | f(a, b)
a.py | assert a, b | assert (a, b)
a.py | (a + b) * c | a + b * c
a.py | f('a', 'b') | f('a' 'b')
a.py | x = 'a' | x = b'a'
a.py | x = r'a\'' | x = r"a'"
a.py | x = '\1' '2' | x = '\12'
a.py | x = (-a) ** b | x = -a ** b
a.py | x = (await a).b | x = await a.b
a.py | x = 1 | x = 1.0
a.py | x = f"{a["b c"]}" | x = f"{a["b  c"]}"
a.py | x = '''⏎  a⏎''' | x = '''⏎    a⏎'''
a.py | def f():⏎    '''A.⏎⏎    b⏎    c''' | def f():⏎    '''A.⏎⏎    b⏎      c'''
a.py | a()  # one | a()  # two
a.py | f(a,  # noqa⏎  b) | f(a,⏎  b)  # noqa
a.py | f(a, b)  # noqa | f(⏎a, b)  # noqa
a.py | #!/bin/python⏎a() | ⏎#!/bin/python⏎a()
a.js | function f() { return x } | function f() { return⏎x }
a.js | // note⏎run() | // note run()
a.js | if (a) run() | if (a); run()
a.js | a⏎// note⏎;[b].c() | a⏎// note⏎[b].c()
a.js | a⏎++b | a++⏎b
a.js | f = () => ({a: 1}) | f = () => {a: 1}
a.js | x = [a,,] | x = [a,]
a.js | x = (a?.b).c | x = a?.b.c
a.js | x = new (a.b()) | x = new a.b()
a.js | x = a - (b - c) | x = a - b - c
a.js | x = `a⏎  b` | x = `a⏎    b`
a.js | x = /a b/ | x = /ab/
a.js | x = <a>b <c/></a> | x = <a>b⏎<c/></a>
a.js | // eslint-disable-next-line⏎f(a, b) | // eslint-disable-next-line⏎f(a,⏎b)
a.c | #define F(x) 1 | #define F (x) 1
a.c | #define A 1⏎+ 2 | #define A 1 + 2
a.c | f('a'); | f("a");
a.c | x = a + ++b; | x = a++ + b;
a.c | // a \⏎b(); | // a⏎b();
a.c | x = L"a"; | x = L "a";
a.cc | x = R"(a⏎ b)"; | x = R"(a⏎b)";
a.go | func f() { return a } | func f() { return⏎a }
a.go | var a = T {⏎1,⏎} | var a = T {⏎1⏎}
a.go | type T[P *C,] struct{} | type T[P *C] struct{}
a.go | // a⏎⏎// Output: b | // a⏎// Output: b
a.go | //go:build a⏎package a | // go:build a⏎package a
a.go | // int a;⏎// int b;⏎import "C" | // int a; int b;⏎import "C"
a.rs | fn f() { g() } | fn f() { g(); }
a.rs | type A = (B<C, D>,); | type A = (B<C, D>);
a.rs | m!(a,); | m!(a);
a.rs | /// ```⏎/// a // b⏎/// c⏎/// ``` | /// ```⏎/// a // b c⏎/// ```
a.rb | f -1 | f - 1
a.rb | f [1] | f[1]
a.rb | x = '#{a}' | x = "#{a}"
a.sh | echo '$a' | echo "$a"
a.sh | rm /a/b | rm /a /b
a.sh | [ $a = b ] | [ $a=b ]
a.sh | a 2>b | a 2 >b
a.sh | a⏎b | a b
a.json | {"a": "b c"} | {"a": "b  c"}
a.yml | a:⏎  b: 1⏎  c: 2 | a:⏎  b: 1⏎c: 2
a.yml | a: 'no' | a: no
a.yml | a: |⏎  b⏎  c | a: |⏎  b c
a.md | ```⏎a⏎b⏎``` | ```⏎a b⏎```
a.md | a⏎- b | a - b
a.md | a  ⏎b | a⏎b
a.md | a|b⏎-|-⏎1|2⏎3|4 | a|b⏎-|-⏎1|2 3|4
a.md | ```⏎echo '```'⏎a⏎b⏎``` | ```⏎echo '```'⏎a b⏎```
a.rst | >>> f()⏎one⏎two | >>> f()⏎one two
a.rst | .. code:: yaml⏎⏎  - a⏎    b | .. code:: yaml⏎⏎  - a b
a.sh | rm build/$(b) | rm build/ $(b)
a.sh | [[ a =~ a|b ]] | [[ a =~ a |b ]]
a.js | new (require('a')).B() | new require('a').B()
a.js | function f() { return /* a⏎ b */ 1 } | function f() { return /* a b */ 1 }
a.js | class A { static⏎x() {} } | class A { static;⏎x() {} }
a.js | x = /** @type {A} */ (y) | x = /** @type {A} */ y
a.go | // Output:⏎// a⏎// b⏎// c⏎// d⏎// e | // Output:⏎// a⏎// b⏎// c⏎// d e
a.go | // A is b.⏎// +tool:rule | // A is b. +tool:rule
a.cc | f(0xAB'CD, "it's  x"); | f(0xAB'CD, "it's x");
a.c | #define F\⏎(x) x | #define F \⏎(x) x
a.rs | /// A⏎///⏎///     b(); | /// A b();
a.rb | x = 1..⏎2 | x = 1..;2
a.py | # /// script⏎# a = 1⏎# /// | # /// script a = 1 ///
a.yml | a: |⏎  b⏎    ⏎d: 1 | a: |⏎  b⏎d: 1
a.yml | a: {{ x }} | a: { { x } }
a.py | f('a","b') | f("a","b")
a.js | f('a","b') | f("a","b")
a.sh | if a; then⏎b⏎else⏎c=1⏎fi | if a; then⏎b⏎elsec=1⏎fi
Makefile | a:⏎	b | a:⏎    b
a.other | a(b,c) | a(b, c)
a.other | a⏎b | a⏎⏎b
"""


def cases(table):
    for row in table.strip().split("\n"):
        path, old, new = row.split(" | ", 2)
        yield pytest.param(path, *(f"{text}\n".replace("⏎", "\n") for text in (old, new)), id=row)


@pytest.mark.parametrize(("path", "old", "new"), list(cases(SAME)))
def test_layout_folds(path, old, new):
    for before, after in (old, new), (new, old), (f"\ufeff{old}", f"\ufeff{new}"):
        assert {fold for fold, _ in sorted_lines({path: (before, after)})} == {"layout"}


@pytest.mark.parametrize(("path", "old", "new"), list(cases(DIFFERENT)))
def test_a_change_of_meaning_shows(path, old, new):
    assert shown({path: (old, new)}) and shown({path: (new, old)})


@pytest.mark.parametrize(("path", "is_layout"), [("a.py", True), ("a.js", True), ("a.sh", False)])
def test_line_endings(path, is_layout):
    text = "a='b'\nc='d'\n"
    assert (not shown({path: (text, text.replace("\n", "\r\n"))})) == is_layout
