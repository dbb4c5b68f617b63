import { expect, test } from "vitest";
import { satisfies } from "./versions.ts";

test.each([
  ["1.9", "1.10", true],
  ["v1.9", "v1.10", false],
  ["1.002003", "== v1.2.3", true],
  ["1.2.3", "> 1.002002, < 1.0021", true],
  ["1.5", ">= 1.2, != 1.50", false],
  ["1.23_01", "> 1.23", true],
  ["undef", "0", true],
  ["undef", "0.01", false],
])("%s within %s", (version, range, expected) => expect(satisfies(version, range)).toBe(expected));

test("a range that is none is refused", () => expect(() => satisfies("1", "~> 2")).toThrow("no version or range"));
