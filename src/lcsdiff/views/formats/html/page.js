"use strict";
const ROW_PIXELS = 19;
const ROWS_DRAWN_AT_ONCE = 5000; // a smaller page is drawn whole, so the browser can search it
const ROWS_BEFORE_FOLDING = 3000;
const CONTEXT_ROWS = 3;

const find = (selector) => document.querySelector(selector);
const main = find("main");
let split = innerWidth >= 1200;
let current = null;
let showsFolds = false;

function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

// A line is [number, mark, fold, classes, text, classes, text, ...].
function codeCell(line, kind) {
  const cell = make("td", `code ${kind} ${line[1]}`);
  if (line[2]) cell.dataset.fold = line[2];
  if (line[1] || line[2]) cell.title = line[2] || line[1];
  for (let i = 3; i < line.length; i += 2) cell.append(make("span", line[i], line[i + 1]));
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

function opener(text, width, rows) {
  const button = make("button", "", text);
  const row = make("tr", "", make("td", "label", button));
  row.firstChild.colSpan = width;
  button.onclick = () => {
    for (const each of rows()) row.before(each);
    row.remove();
  };
  return row;
}

// Each stretch with no new line goes behind a button, but for the context of those that are new.
function* withFolds(rows, width) {
  const changesIn = (row) => [...row.querySelectorAll(".code.removed, .code.added")];
  const isNew = (row) => changesIn(row).some((cell) => !cell.dataset.fold);
  const isKept = (row) => !changesIn(row).length;
  for (let start = 0, end = 0; start < rows.length; start = ++end) {
    while (end < rows.length && !isNew(rows[end])) end++;
    let [low, high] = [start, end];
    while (start && low < Math.min(start + CONTEXT_ROWS, end) && isKept(rows[low])) low++;
    while (end < rows.length && high > Math.max(end - CONTEXT_ROWS, low) && isKept(rows[high - 1])) high--;
    const held = rows.slice(low, high);
    const folds = held.flatMap(changesIn).map((cell) => cell.dataset.fold);
    const text = `Show ${count(folds.length, "folded line")}: ${[...new Set(folds)].join(", ")}`;
    yield* rows.slice(start, low);
    yield* folds.length ? [opener(text, width, () => held)] : held;
    yield* rows.slice(high, end + 1);
  }
}

function sectionBody(section, twoColumns, hasFolds) {
  const width = twoColumns ? 4 : 3;
  const rows = () =>
    section.blocks.flatMap((block) => [...rowsOf(block, twoColumns)].map((cells) => make("tr", "", ...cells)));
  if (!section.label)
    return make("tbody", "", opener(`Show ${count(section.folded, "unchanged line")}`, width, rows));
  const label = make("td", "label", section.label);
  label.colSpan = width;
  const body = make("tbody", "hunk", make("tr", "", label));
  for (const row of hasFolds ? withFolds(rows(), width) : rows()) body.append(row);
  return body;
}

function draw(file) {
  if (file.drawn || !file.box.open) return;
  const twoColumns = split && !file.oneSided;
  const columns = twoColumns ? ["number", "", "number", ""] : ["number", "number", ""];
  const table = make("table", "", make("colgroup", "", ...columns.map((c) => make("col", c))));
  for (const section of JSON.parse(file.sections.textContent))
    table.append(sectionBody(section, twoColumns, file.folded && !showsFolds));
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

const folderAndName = (path) => path.match(/^(?:(.*)\/)?([^]*)$/).slice(1);
const branches = new Map([[undefined, find("nav")]]);

function branch(folder) {
  if (!branches.has(folder)) {
    const [above, name] = folderAndName(folder);
    const box = make("details", "", make("summary", "", make("span", "name", `${name}/`)));
    box.open = true;
    branches.set(folder, branch(above).appendChild(box));
  }
  return branches.get(folder);
}

// A folder that holds only another shares its row.
function joinBranches() {
  for (const box of [...find("nav").querySelectorAll("details")].reverse()) {
    if (box.children.length !== 2 || box.lastChild.tagName !== "DETAILS") continue;
    box.lastChild.querySelector(".name").prepend(box.firstChild.textContent);
    box.replaceWith(box.lastChild);
  }
}

// A row is [level, label, what is said of it].
function addSummary(rows) {
  const list = make("dl");
  for (const [level, label, said] of rows.slice(1))
    list.append(make("dt", level > 1 ? "exception" : "", label), make("dd", "", said));
  if (rows.length) main.append(make("section", "", make("strong", "", rows[0][1]), list));
}

function addFile(file, largest) {
  const counts = [make("span", "plus", `+${file.added}`), make("span", "minus", `-${file.removed}`)];
  const remarks = make("span", "remark", [...file.remarks, ...(file.folded ? [`${file.folded} folded`] : [])].join("; "));
  const isAllFolded = file.folded && file.folded === file.added + file.removed;
  file.body = make("div");
  file.box = make("details", "", make("summary", "", make("span", "name", file.name), remarks, ...counts), file.body);
  file.box.open = !isAllFolded && (file.rows <= ROWS_BEFORE_FOLDING || files.length === 1);
  file.box.file = file;
  file.box.ontoggle = () => file.near && draw(file);
  const [folder, name] = folderAndName(file.path);
  file.link = make("a", isAllFolded ? "folded" : "", make("span", "name", name), sizeBar(file, largest));
  file.link.href = "#";
  file.link.title = `${file.name} +${file.added} -${file.removed}`;
  file.link.onclick = (event) => (event.preventDefault(), (file.box.open = true), goToFile(file));
  main.append(file.box);
  branch(folder).append(file.link);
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
  o: () => {
    showsFolds = true;
    for (const file of files) file.box.open = true;
    files.forEach(undraw);
    find("#open").hidden = true;
  },
  t: () => document.documentElement.classList.toggle("dark"),
  "/": () => find("#filter").focus(),
  a: () => {
    const open = !files.some((file) => file.box.open);
    for (const file of files) file.box.open = open;
    find("#fold").textContent = open ? "Close all" : "Open all";
  },
};

find("#view").onclick = actions.v;
find("#fold").onclick = actions.a;
find("#open").onclick = actions.o;
find("#open").hidden = !total("folded");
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
const embedded = (kind) => JSON.parse(find(`script.${kind}`)?.textContent ?? "[]");
document.title = find("h1").textContent = embedded("title") || document.title;
addSummary(embedded("fold"));
for (const file of files) addFile(file, largest);
joinBranches();
if (files.length) select(files[0]);
find("#totals").append(
  `${count(files.length, "file")} changed `,
  make("span", "plus", `+${total("added").toLocaleString("en")} `),
  make("span", "minus", `-${total("removed").toLocaleString("en")}`),
);
main.tabIndex = -1;
main.focus();
