import { readFileSync } from "node:fs";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { interpret } from "./index.ts";

const interpreted = (code) =>
  interpret([], parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true }).body);

test.each([
  "const fs = []; for (let i = 0; i < 3; i++) { let j = i * 2; fs.push(() => [i, j++]); } return fs.map((f) => f());",
  "const r = []; for (let i = 0; i < 2; i++) { let x; r.push(x); x = 1; } return r;",
  "const r = []; a: for (const x of [1, 2, 3]) { b: while (true) { try { if (x == 1) continue a; if (x == 2) break b; break a; } finally { r.push(x); } } r.push('end'); } return r;",
  "function f() { try { throw 1; } finally { return 2; } } function g() { try { return f(); } finally { f(); } } return [h(), g()]; function h() { return 3; }",
  "const r = []; for (const x of [0, 1, 2, 5]) switch (x) { case 0: r.push('a'); case 1: r.push('b'); break; default: r.push('d'); case 2: continue; } return r;",
  "let n = 0; const o = { v: 1n }; const get = () => (n++, o); get().v += 2n; get().w ??= 4; get().w ||= 5; return [get().v--, o, n];",
  "let a = 1, b = 2; [a, b] = [b, a]; const { c = 3, d: [e, ...f] } = { d: [4, 5, 6] }; return [a, b, c, e, f, ...f];",
  "const o = { ['__proto__']: 1, ...{ n: 2 }, m: function () { return (() => this.n)(); } }; return [Object.keys(o), o.m()];",
  "const f = function self(n) { return n ? n * self(n - 1) : 1; }; let i = 5; do i++; while (i < 3); return [f(5), i, -0, typeof f, /a/g.test('a')];",
  "function f(a) { return (() => [arguments.length, arguments[1], a])(); } return [f(1, 2), f.length];",
  "let x = 1; { let x = 2; } const o = {}; let p = o; p.a = (p = {}, 1); try { null.x; } catch (x) { x = 3; } return [x, o];",
])("gives what the host gives for %s", (code) => expect(interpreted(code)()).toEqual(new Function(code)()));

test("refuses what it does not know", () => {
  expect(interpreted("class A {}")).toThrow("does not know ClassDeclaration");
  expect(interpreted("return function* () { yield 1; };")).toThrow("async sub");
});

test("has a case for each kind of expression and statement that the emitter builds", () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const kinds = (text) => new Set(text.match(/(?<=")\w+(?:Expression|Statement|Pattern|Element)(?=")/g));
  // Only a generator has a `yield`, and that is refused whole.
  const known = kinds(read("./expressions.ts") + read("./statements.ts")).add("YieldExpression");
  expect([...kinds(read("../../emit/builders.ts"))].filter((kind) => !known.has(kind))).toEqual([]);
});
