import { expect, test } from "vitest";
import { withoutParts } from "./parts.ts";
import { pruned } from "./prune.ts";

const BUNDLE = `
function helper(box) { return box.indirect(); }
function dead(box) { return box.onlyFromDead(); }
var Box = class {
  called() { return helper(this); }
  indirect() {}
  quoted() {}
  get destructured() { return 1; }
  toString() {}
  unused() { return dead(this) + this.onlyFromUnused(); }
  onlyFromUnused() {}
  onlyFromDead() {}
};
var Holder = class {
  constructor() { this.unused = 1; }
  toString() { return this.unused; }
};
const holder = new Holder();
const box = new Box(), { destructured } = box, name = "quoted";
box.called(box[name]());`;

test("keeps the methods that reachable code names, and every position", () => {
  const code = pruned(BUNDLE);
  expect(code.match(/(?<=^ {2}(get )?)\w+(?=\()/gm)).toEqual([
    "called",
    "indirect",
    "quoted",
    "destructured",
    "toString",
    "constructor",
    "toString",
  ]);
  expect(code.split("\n").map(({ length }) => length)).toEqual(BUNDLE.split("\n").map(({ length }) => length));
});

test("drops an absent part, and the entries of tables that nothing names", () => {
  const bundle = `
function usePart() {}
function hasPart() {}
function defineNatives(home, natives) { for (const entry of Object.entries(natives)) console.log(entry); }
function heavyOne() {}
function heavyTwo() {}
function heavyThree() {}
function heavyFour() {}
function lightOne() {}
function hashThrough() {}
function installIt() {}
function entrance() {
  usePart("class");
  return heavyOne();
}
var operations_exports = {};
__export(operations_exports, { heavyFour: () => heavyFour, lightOne: () => lightOne, hashThrough: () => hashThrough, installIt: () => installIt });
if (hasPart("class")) heavyTwo();
defineNatives("Some", { "unwanted($)": () => heavyThree(), spelled: () => "kept", wanted: () => entrance() });
console.log("Some::spelled", "lightOne", \`\${kind}Through\`, [installIt]);`;
  const code = pruned(withoutParts(bundle, ["class"]), { unused: ["unwanted", "spelled"] });
  expect(code.match(/(?<=function )\w+/g).slice(2)).toEqual(["lightOne", "hashThrough", "installIt", "entrance"]);
  expect(code).toMatch(/"unwanted\(\$\)":void 0 *, spelled: \(\) => "kept"/);
  expect(code.split("\n")).toHaveLength(bundle.split("\n").length);
});
