import { expect, test } from "vitest";
import { namingOf } from "./private-names.ts";

const BUNDLE = `
class Box { hidden = 1; method() { return this.hidden; } spelled() {} listed() {} }
class Failure extends Error { constructor() { super(); this.detail = 1; } }
const record = { first: 1, other: 2, length: 3 };
const unread = { beside: 1, data: 2 };
const table = { lookedUp: 1 }, holder = { inner: table };
function define(subs) { for (const name of Object.keys(subs)) console.log(name); }
define({ passed() {} });
const NAMES = "some listed", box = new Box();
console.log(box.method(), box["spelled".trim()](), NAMES.split(" "), record.first, record.other, record.length);
console.log(unread.beside, holder.inner[location.hash], table.lookedUp, box.passed, new Failure().detail, document.title);`;

test("a property is private if only the bundle's code makes and reads it, by its name", () => {
  expect(namingOf(BUNDLE, false).privateNames.sort()).toEqual(["first", "hidden", "inner", "method", "other"]);
});

test("where plain objects are shared, only the members of classes are", () => {
  expect(namingOf(BUNDLE, true).privateNames.sort()).toEqual(["hidden", "method"]);
});
