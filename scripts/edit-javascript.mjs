// Changes to generated JavaScript, made through its syntax tree.
import { parse } from "acorn";

export function topLevel(code) {
  return parse(code, { ecmaVersion: "latest", sourceType: "module" }).body;
}

/** Each edit is a range, as a node has one, with the text that replaces it. */
export function edited(code, edits) {
  let [result, copied] = ["", 0];
  for (const [{ start, end }, text] of edits.toSorted(([left], [right]) => left.start - right.start)) {
    result += code.slice(copied, start) + text;
    copied = end;
  }
  return result + code.slice(copied);
}

/** Has the imports and re-exports of a module name what `respell` gives. */
export function withSpecifiers(code, respell) {
  const sources = topLevel(code).flatMap(({ source }) => source ?? []);
  return edited(
    code,
    sources.map((source) => [source, JSON.stringify(respell(source.value))]),
  );
}

/** esbuild turns each top-level const and class into a var, which V8 has to load and check at every use. */
export function varsAsLets(statements) {
  return statements
    .filter(({ kind, declarations }) => kind === "var" && declarations[0].init)
    .map(({ start }) => [{ start, end: start + "var".length }, "let"]);
}
