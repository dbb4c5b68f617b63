import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withCallsInlined } from "../scripts/inlining/index.mjs";

const TAGGED = new Set(["twice", "swap", "pick", "bump", "defaulted", "own"]);
const HELPERS = `// helpers.ts
var shared = 1, log = [];
function note(value) { log.push(value); return value; }
function twice(value) { shared++; return value + value; }
function swap({ left, right }, depth) { const { length } = note([left]); depth += length; return [right, depth]; }
function pick(first, second) { if (first) { if (second) return "both"; note("first"); } else note("none"); return twice(second); }
function bump(count) { count++; if (count > 1) note(count); }
function defaulted(value = 5) { return value; }
var Box = class { size = 2; own(by) { return this.size * by; } outer(by) { return this.own(this.own(by)); } };
`;

const CALLERS = {
  "operands run once, in order": "return twice(note(1)) + twice(twice(note(2))) + twice(note(3));",
  "a variable that the callee changes is passed by value": "return twice(shared);",
  "so is one that a later operand changes": "let x = 0; return pick(x, x = 3);",
  "a parameter is the callee's own": "const n = 1; bump(n); bump(n); return [n, swap({ left: 1, right: 2 }, n)];",
  "early returns": "return [pick(1, 1), pick(1, 0), pick(0, 4)];",
  defaults: "const none = undefined; return [defaulted(), defaulted(1), defaulted(none)];",
  "closures and recursion": "const f = (n) => n && twice(f(n - 1) + 1) + pick(f(n - 1), 0); return f(3);",
  methods: "return new Box().outer(3);",
};

test.for(Object.keys(CALLERS))("inlining keeps the result: %s", (name) => {
  const code = `${HELPERS}// caller.ts\nfunction caller() { ${CALLERS[name]} }`;
  const inlined = withCallsInlined(code, (file) => (file === "helpers.ts" ? TAGGED : new Set()));
  const outcome = (text) => new Function(`"use strict"; ${text}; return [caller(), log, shared];`)();
  expect(outcome(inlined)).toEqual(outcome(code));
  expect(inlined).not.toMatch(/(?<!function )\b(?:twice|swap|pick|bump)\(|this\.own\(/);
});

test("a function with a loop is refused", () => {
  expect(() => withCallsInlined("// a.ts\nfunction twice() { for (;;); }", () => TAGGED)).toThrow(
    /twice.*ForStatement/,
  );
});

test("no tagged method is overridden", () => {
  const files = readdirSync("runtime", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const source = files.map((file) => readFileSync(`runtime/${file}`, "utf8")).join("");
  const namesAfter = (pattern) => [...source.matchAll(pattern)].map(([, name]) => name);
  const methods = namesAfter(/@inline \*\/\n +(?:private |protected )?(\w+)\(/g);
  const overridden = new Set(namesAfter(/override (\w+)\(/g));
  expect(methods.length).toBeGreaterThan(0);
  expect(methods.filter((name) => overridden.has(name))).toEqual([]);
});
