"use strict";
const ROW_PIXELS = 19;
const ROWS_DRAWN_AT_ONCE = 5000; // a smaller page is drawn whole, so the browser can search it
const ROWS_BEFORE_FOLDING = 3000;

const find = (selector) => document.querySelector(selector);
const main = find("main");
let split = innerWidth >= 1200;
let current = null;

function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

// A line is [number, mark, classes, text, classes, text, ...].
function codeCell(line, kind) {
  const cell = make("td", `code ${kind} ${line[1]}`);
  if (line[1]) cell.title = line[1];
  for (let i = 2; i < line.length; i += 2) cell.append(make("span", line[i], line[i + 1]));
  return cell;
}

const numberCell = (number, kind) => make("td", `number ${kind}`, number ?? "");

function half(line, kind) {
  if (!line) return [make("td", "empty"), make("td", "empty")];
  return [numberCell(line[0], kind), codeCell(line, kind)];
}

function* rowsOf(block, twoColumns) {
  for (const [i, line] of (block.same ?? []).entries()) {
    const left = twoColumns ? [codeCell(line, "")] : [];
    yield [numberCell(block.from + i, ""), ...left, ...half(line, "")];
  }
  const rows = block.rows ?? [];
  if (twoColumns) {
    for (const [old, now] of rows) yield [...half(old, "removed"), ...half(now, "added")];
    return;
  }
  for (const [old] of rows.filter((row) => row[0]))
    yield [numberCell(old[0], "removed"), numberCell(null, "removed"), codeCell(old, "removed")];
  for (const [, now] of rows.filter((row) => row[1]))
    yield [numberCell(null, "added"), ...half(now, "added")];
}

function sectionBody(section, twoColumns) {
  const body = make("tbody", section.label ? "hunk" : "");
  const label = make("td", "label", section.label ?? "");
  label.colSpan = twoColumns ? 4 : 3;
  body.append(make("tr", "", label));
  const fill = () => {
    for (const block of section.blocks)
      for (const cells of rowsOf(block, twoColumns)) body.append(make("tr", "", ...cells));
  };
  if (section.label) fill();
  else {
    const unfold = make("button", "", `Show ${count(section.folded, "unchanged line")}`);
    unfold.onclick = () => (body.replaceChildren(), fill());
    label.append(unfold);
  }
  return body;
}

function draw(file) {
  if (file.drawn || !file.box.open) return;
  const twoColumns = split && !file.oneSided;
  const columns = twoColumns ? ["number", "", "number", ""] : ["number", "number", ""];
  const table = make("table", "", make("colgroup", "", ...columns.map((c) => make("col", c))));
  for (const section of JSON.parse(file.sections.textContent))
    table.append(sectionBody(section, twoColumns));
  file.body.replaceChildren(table);
  file.body.style.height = "";
  file.drawn = true;
}

function undraw(file) {
  file.body.replaceChildren();
  file.body.style.height = `${file.rows * ROW_PIXELS}px`;
  file.drawn = false;
  watcher.unobserve(file.box);
  watcher.observe(file.box);
  if (total("rows") <= ROWS_DRAWN_AT_ONCE) draw(file);
}

function select(file) {
  current?.link.classList.remove("current");
  current = file;
  file.link.classList.add("current");
  file.link.scrollIntoView({ block: "nearest" });
}

function goToFile(file) {
  if (!file) return;
  draw(file);
  select(file);
  find("tbody.current")?.classList.remove("current");
  file.box.scrollIntoView();
}

function neighbour(file, step) {
  const listed = files.filter((other) => !other.box.hidden);
  return listed[listed.indexOf(file) + step];
}

function goToHunk(step) {
  const edge = main.getBoundingClientRect().top + 32;
  const beyond = (hunk) => step * (hunk.getBoundingClientRect().top - edge) > 8;
  for (let file = current; file; file = neighbour(file, step)) {
    draw(file);
    const hunks = file.box.open ? [...file.body.querySelectorAll(".hunk")] : [];
    const hunk = step > 0 ? hunks.find(beyond) : hunks.findLast(beyond);
    if (!hunk) continue;
    find("tbody.current")?.classList.remove("current");
    hunk.classList.add("current");
    select(file);
    return hunk.scrollIntoView();
  }
}

function sizeBar(file, largest) {
  const changed = file.added + file.removed;
  const pixels = 50 * Math.sqrt(changed / largest); // small files stay visible beside a huge one
  const piece = (className, lines) => {
    const element = make("span", className);
    element.style.width = `${lines && Math.max(1, (pixels * lines) / changed)}px`;
    return element;
  };
  return make("span", "size", piece("plus", file.added), piece("minus", file.removed));
}

function addFile(file, largest) {
  const counts = [make("span", "plus", `+${file.added}`), make("span", "minus", `-${file.removed}`)];
  const remarks = make("span", "remark", file.remarks.join("; "));
  file.body = make("div");
  file.box = make("details", "", make("summary", "", make("span", "name", file.name), remarks, ...counts), file.body);
  file.box.open = file.rows <= ROWS_BEFORE_FOLDING || files.length === 1;
  file.box.file = file;
  file.box.ontoggle = () => file.near && draw(file);
  file.link = make("a", "", make("span", "name", file.name), sizeBar(file, largest));
  file.link.href = "#";
  file.link.title = `+${file.added} -${file.removed}`;
  file.link.onclick = (event) => (event.preventDefault(), (file.box.open = true), goToFile(file));
  main.append(file.box);
  find("nav").append(file.link);
  undraw(file);
}

const files = [...document.querySelectorAll("script.summary")].map((script) => ({
  ...JSON.parse(script.textContent),
  sections: script.nextElementSibling,
}));
const totals = {};
const total = (key) => (totals[key] ??= files.reduce((sum, file) => sum + file[key], 0));
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries)
      if ((target.file.near = isIntersecting)) draw(target.file);
  },
  { root: main, rootMargin: "1500px" },
);

const actions = {
  j: () => goToHunk(1),
  k: () => goToHunk(-1),
  n: () => goToFile(neighbour(current, 1)),
  p: () => goToFile(neighbour(current, -1)),
  x: () => current && ((current.box.open = !current.box.open), goToFile(current)),
  v: () => ((split = !split), files.forEach(undraw), goToFile(current)),
  t: () => document.documentElement.classList.toggle("dark"),
  "/": () => find("#filter").focus(),
  a: () => {
    const open = !files.some((file) => file.box.open);
    for (const file of files) file.box.open = open;
    find("#fold").textContent = open ? "Fold all" : "Unfold all";
  },
};

find("#view").onclick = actions.v;
find("#fold").onclick = actions.a;
find("#theme").onclick = actions.t;
find("#filter").oninput = ({ target }) => {
  const wanted = target.value.toLowerCase();
  for (const file of files) file.box.hidden = file.link.hidden = !file.name.toLowerCase().includes(wanted);
  goToFile(files.find((file) => !file.box.hidden));
};
document.onkeydown = (event) => {
  if (event.target.id === "filter") {
    if (["Enter", "Escape"].includes(event.key)) main.focus();
  } else if (actions[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    actions[event.key]();
  }
};
main.onscroll = () => {
  const edge = main.getBoundingClientRect().top + 16;
  const top = files.find((file) => !file.box.hidden && file.box.getBoundingClientRect().bottom > edge);
  if (top && top !== current) select(top);
};

if (matchMedia("(prefers-color-scheme: dark)").matches) actions.t();
const largest = files.reduce((most, file) => Math.max(most, file.added + file.removed), 1);
for (const file of files) addFile(file, largest);
if (files.length) select(files[0]);
find("#totals").append(
  `${count(files.length, "file")} changed `,
  make("span", "plus", `+${total("added").toLocaleString("en")} `),
  make("span", "minus", `-${total("removed").toLocaleString("en")}`),
);
main.tabIndex = -1;
main.focus();
