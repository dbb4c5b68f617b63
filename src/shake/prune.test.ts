import { expect, test } from "vitest";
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
