import { expect, test } from "vitest";
import { fromBytes, toBytes } from "./bytes.ts";

test("text comes back from its bytes, even with a replacement character in it", () => {
  expect(fromBytes(toBytes("gr\xfcn \ufffd"))).toBe("gr\xfcn \ufffd");
});

test("bytes that are not UTF-8 are read as Latin-1", () => {
  expect(fromBytes("gr\xfcn")).toBe("gr\xfcn");
});
