import { runInNewContext } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { shaken } from "./index.ts";

/** What a program passes to `show`. It also has `host`, whose `echo` gives back its argument. */
function shownBy(code) {
  const shown = [];
  const host = { echo: (value) => value, call: (action) => action("from outside"), size: 3 };
  runInNewContext(`"use strict"; ${code}`, { show: (value) => shown.push(JSON.stringify(value)), host });
  return shown;
}

/** Shakes and renames a program, checks that it shows the same, and gives its code. */
function minified(program) {
  const { code, privateNames } = shaken(program);
  expect(code.split("\n").map(({ length }) => length)).toEqual(program.split("\n").map(({ length }) => length));
  const mangleProps = new RegExp(`^(?:${privateNames.join("|")})$`);
  const result = transformSync(code, { minify: true, format: "esm", mangleProps }).code;
  expect(shownBy(program)).not.toEqual([]);
  expect(shownBy(result)).toEqual(shownBy(program));
  return result;
}

test.for([
  ["a hook that nothing sets", `var hooks = {}; if (hooks.tied) show("DEAD"); hooks.other?.("DEAD"); show(1);`],
  ["a hook that nothing calls", `var hooks = {}; hooks.destroy = () => show("DEAD"); show(1);`],
  [
    "a class that is never made",
    `var Glob = class { text() { return "DEAD"; } };
     function text(value) { return value instanceof Glob ? value.text() : value; } show(text("a"));`,
  ],
  [
    "a method of another class",
    `var A = class { name() { return "a"; } }; var B = class { name() { return "DEAD"; } }; new B(); show(new A().name());`,
  ],
  [
    "a type that is never passed",
    `function keep(value) { return value; } keep(1);
     function text(value) { if (typeof value === "string") return value; return "DEAD"; } show(text(keep("a")));`,
  ],
  ["a constant that is never stored", `var stash = { order: "dfs" }; show(stash.order === "c3" ? "DEAD" : 1);`],
  [
    "what follows a throw",
    `function fail() { throw 1; } try { fail(); show("DEAD"); } catch (thrown) { show(thrown); }`,
  ],
  [
    "an argument that is only passed on",
    `function inner(unused, value) { show(value); } function outer(note) { inner(note, host.size); } outer("DEAD");`,
  ],
  ["a field with room after it", `var box = { DEAD: 1${" ".repeat(20)}, size: host.size }; show(box.size);`],
  [
    "one last parameter after another",
    `function inner(unused) { show(1); } function outer(note, last) { inner(note); } outer("DEAD", "DEAD");`,
  ],
  ["a private name", `var box = { DEAD: host.size }; show(box.DEAD);`],
])("drops %s", ([, program]) => expect(minified(program)).not.toContain("DEAD"));

test.for([
  [
    "keys that are listed",
    `var table = { alpha: 1, beta: 2 }; show(Object.keys({ ...table })); for (const key in table) show(key);`,
  ],
  ["keys that are computed", `var table = { alpha: () => 1 }; show(table["al" + host.echo("pha")]());`],
  ["what foreign code reads", `show({ nested: { field: [{ deep: 1 }] } });`],
  ["what foreign code gives back", `var A = class { name() { return "a"; } }; show(host.echo(new A()).name());`],
  ["what foreign code calls", `host.call((value) => show(typeof value === "string" ? value : 0));`],
  ["what foreign code changes", `var box = { flag: false }; host.echo(box).flag = true; show(box.flag ? 1 : 2);`],
  [
    "a store through an alias",
    `var lists = [[]]; var [first] = lists; lists[0].push("a"); show(first[0] === undefined ? 1 : 2);`,
  ],
  ["a pair that is reordered", `var pair = [1, "a"]; pair.reverse(); show(typeof pair[0] === "string" ? 1 : 2);`],
  [
    "a store in a later round",
    `(() => { let item = "a"; for (const n of [1, 2]) { show(item === "a" ? 1 : 2); item = n; } })();`,
  ],
  [
    "a store that may be skipped",
    `(() => { let item = "a"; host.size ?? (item = 1); host.none?.(item = 2); show(item === "a" ? 1 : 2); })();`,
  ],
  [
    "a store by another function",
    `(() => { let item = "a"; const set = () => (item = 1); item = "b"; set(); show(item === 1 ? 1 : 2); })();`,
  ],
  ["an unused argument with an effect", `function second(first, value) { show(value); } second(show(1), host.size);`],
  [
    "the parameters of a function that is a value",
    `function second(first, value) { show(value); } second(1, 2); [7].map(second); show(second.length);`,
  ],
  ["an enum", `var Op = ((Op2) => { Op2[Op2["Fail"] = 0] = "Fail"; return Op2; })(Op || {}); show(Op.Fail);`],
  [
    "an argument that throws",
    `var A = class { take() {} }; function fail() { throw 1; } try { new A().take(fail()); } catch (thrown) { show(thrown); }`,
  ],
  [
    "a default after an unused constant",
    `var LIST = 2; function enter(context, kind = host.size) { show(kind); } enter(LIST);`,
  ],
  ["a hole", `var list = ["a"]; list[2] = "b"; for (const item of list) show(item === undefined ? 1 : 2);`],
  [
    "a prototype that is swapped",
    `var Plain = class { get() { return 1; } }; var Tied = class extends Plain { get() { return super.get() + 1; } };
     var made = new Plain(); Object.setPrototypeOf(made, Tied.prototype); show([made.get(), made instanceof Tied]);`,
  ],
  [
    "a field that is read before it is set",
    `var Base = class { constructor() { this.look(); } };
     var Heir = class extends Base { constructor() { super(); this.ready = true; } look() { show(this.ready ? 1 : 2); } }; new Heir();`,
  ],
  [
    "a test with an effect",
    `var count = 0; function tick() { count++; return false; } if (tick()) show(0); show(count);`,
  ],
  [
    "accessors",
    `var A = class { set size(value) { show(value); } }; new A().size = 1; ({ get now() { show(2); return true; } }).now && show(3);`,
  ],
  [
    "a method that is only looked for",
    `var A = class { realize() {} }; show(new A().realize ? 1 : 2); show("realize" in new A());`,
  ],
  [
    "implicit calls",
    "var A = class { toString() { return 'a'; } }; var B = class { *[Symbol.iterator]() { yield 1; } }; show([`${new A()}`, ...new B()]);",
  ],
  [
    "generators",
    `function* steps() { show(typeof (yield 1) === "string" ? 1 : 2); } var run = steps(); run.next(); run.next("a");`,
  ],
  ["arguments", `function second() { return arguments[1]; } show(second.call(null, 1, () => 2)());`],
  [
    "jumps",
    `outer: for (;;) { try { switch (host.size) { case 3: show(1); case 4: break outer; } } finally { show(2); } } show(3);`,
  ],
  ["named groups", `show(/(?<word>a)/.exec("a").groups.word); show("a".replace(/a/, (all) => (all ? 1 : 2)));`],
])("keeps %s", ([, program]) => void minified(program));

test("gives up on code that is made from strings", () => {
  expect(shaken(`var secret = 1; show(eval("secret"));`)).toBeUndefined();
});
