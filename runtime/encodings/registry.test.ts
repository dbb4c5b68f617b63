import { describe, expect, test } from "vitest";
import { fromCodePoints } from "../values/code-points.ts";
import { findEncoding } from "./registry.ts";
import { decodeUtf8, encodeUtf8 } from "./utf8.ts";

const SAMPLES = {
  "UTF-8": "a\u00e9\u20ac\u{1d11e}\ufeff",
  "UTF-16": "a\u00e9\u20ac\u{1d11e}",
  "UTF-32LE": "a\u20ac\u{1d11e}",
  shiftjis: "a\u65e5\u672c\uff71",
  cp1252: "a\u00e9\u20ac",
};

describe.each(Object.entries(SAMPLES))("%s", (name, sample) => {
  test.each([1, 2, 3, 7, 50, 101])("decodes the same in chunks of %i bytes", (size) => {
    const text = sample.repeat(30);
    const encoding = findEncoding(name);
    const bytes = encoding.encoder().convert(text);
    const decoder = encoding.decoder();
    let decoded = "";
    for (let start = 0; start < bytes.length; start += size) {
      decoded += decoder.convert(bytes.slice(start, start + size), true);
    }
    expect([decoded, decoder.rest]).toEqual([text, ""]);
  });
});

test.each([0xd800, 0xffff, 0x110000, 2 ** 31, 2n ** 63n - 1n])(
  "code point %s passes as utf8 but not as UTF-8",
  (code) => {
    const padding = "\u00e9".repeat(50);
    const text = padding + fromCodePoints([code]) + padding;
    const bytes = encodeUtf8(text);
    expect(decodeUtf8(bytes)).toBe(text);
    expect(findEncoding("UTF-8").decoder().convert(bytes)).toBe(`${padding}\ufffd${padding}`);
  },
);
