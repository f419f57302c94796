// judge.js judge|format SUFFIX: answers each line of hex with another.
const [job, kind] = process.argv.slice(2);
const PLACES = /^(start|end|loc|range|extra|errors|\w*[cC]omments|interpreter|trailingComma)$/;

// JSX's own rule for the whitespace in text.
const jsxText = (text) =>
  text.replace(/^[ \t]*\n\s*|[ \t]*\n\s*$/g, "").replace(/[ \t]*\n\s*/g, " ");

function childrenOf(children) {
  const found = [];
  for (const child of children) {
    let text = child.type === "JSXText" ? jsxText(child.value) : null;
    if (child.expression?.value === " ") text = " ";
    if (text === null) found.push(child);
    else if (typeof found.at(-1) === "string") found[found.length - 1] += text;
    else if (text) found.push(text);
  }
  return found;
}

function meaning(key, value) {
  if (PLACES.test(key)) return undefined;
  if (key === "children") return childrenOf(value);
  if (Array.isArray(value)) return value.filter((each) => each?.type !== "EmptyStatement");
  if (key === "key" && !this.computed) return String(value.name ?? value.value ?? value.id?.name);
  if (value?.type === "TSParenthesizedType") return value.typeAnnotation;
  return typeof value === "bigint" ? `${value}n` : value;
}

function answer(text) {
  if (job === "format")
    return require("prettier").format(text, {
      filepath: `a.${kind}`,
      printWidth: 60,
      tabWidth: kind === "md" ? 2 : 3,
      proseWrap: "always",
      embeddedLanguageFormatting: "off",
    });
  if (kind === "md") {
    const parts = require("markdown-it")().render(text).split(/(<pre>[^]*?<\/pre>)/);
    return " " + parts.map((part, n) => (n % 2 ? part : part.replace(/\n/g, " "))).join("");
  }
  const plugins = { js: ["jsx"], ts: ["typescript"], tsx: ["jsx", "typescript"] }[kind];
  const options = { sourceType: "unambiguous", plugins: [...plugins, "decorators-legacy"] };
  return JSON.stringify(require("@babel/parser").parse(text, options), meaning);
}

(async () => {
  for await (const line of require("readline").createInterface({ input: process.stdin })) {
    let text = "";
    try {
      text = await answer(Buffer.from(line, "hex").toString());
    } catch {}
    console.log(Buffer.from(text).toString("hex"));
  }
})();
