import { expect, test } from "vitest";
import { EVERY_WARNING, levelIn } from "../values/warning-categories.ts";
import { categoryIndex, DEFAULT_WARNINGS, enableWarnings } from "./warning-bits.ts";

const levels = (bits, ...names) => names.map((name) => levelIn(bits, categoryIndex(name)));

test("no words, like FATAL alone, mean every category", () => {
  expect(enableWarnings(DEFAULT_WARNINGS, [])).toBe(EVERY_WARNING);
  expect(levels(enableWarnings(DEFAULT_WARNINGS, ["FATAL"]), "void", "pipe")).toEqual(["fatal", "fatal"]);
});

test("a group takes in its members, and leaves the rest", () => {
  const bits = enableWarnings(DEFAULT_WARNINGS, ["io", "-pipe"]);
  expect(levels(bits, "closed", "pipe", "void", "deprecated")).toEqual(["on", "off", "off", "on"]);
});

test("only NONFATAL makes a fatal category a plain one again", () => {
  const fatal = enableWarnings(DEFAULT_WARNINGS, ["FATAL", "void"]);
  expect(levels(enableWarnings(fatal, ["void"]), "void")).toEqual(["fatal"]);
  expect(levels(enableWarnings(fatal, ["NONFATAL", "void"]), "void")).toEqual(["on"]);
});
