import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Bzip2Decoder, DamagedStream } from "./decoder.ts";
import { Bzip2Encoder } from "./encoder.ts";

let seed = 1;
const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
const runs = (count, kinds, longest) =>
  Array.from({ length: count }, () => String.fromCharCode(random(kinds)).repeat(1 + random(longest))).join("");

const TEXTS = {
  nothing: "",
  "one byte": "a",
  "a period": "ab".repeat(500),
  "long runs": runs(40, 3, 700),
  "several blocks": runs(70_000, 256, 6),
};

function throughPerl(module, operation, input) {
  const words = [`-M${module}=${operation}`, "-e", `${operation}("-", "-") or die`];
  return execFileSync("perl", words, { input: Buffer.from(input, "latin1"), encoding: "latin1" });
}

function compress(text) {
  const encoder = new Bzip2Encoder(1);
  return encoder.feed(text.slice(0, 77)) + encoder.feed(text.slice(77)) + encoder.flush(true);
}

test.each(Object.keys(TEXTS))("%s passes between libbz2 and us, in pieces", (name) => {
  const text = TEXTS[name];
  const [ours, theirs] = [compress(text), throughPerl("IO::Compress::Bzip2", "bzip2", text)];
  expect(throughPerl("IO::Uncompress::Bunzip2", "bunzip2", ours) === text).toBe(true);
  expect(ours.length).toBeLessThan(1.05 * theirs.length + 8);
  const decoder = new Bzip2Decoder();
  const pieces = theirs.match(/.{1,7}/gs).map((piece) => decoder.feed(piece));
  expect([pieces.join("") === text, decoder.ended, decoder.rest]).toEqual([true, true, ""]);
});

test("a changed bit is refused, or changes nothing, or leaves the stream unfinished", () => {
  const text = runs(60, 9, 9);
  const packed = compress(text);
  let refusals = 0;
  for (let bit = 0; bit < 8 * packed.length; bit++) {
    const bytes = Buffer.from(packed, "latin1");
    bytes[bit >> 3] ^= 1 << (bit & 7);
    const decoder = new Bzip2Decoder();
    try {
      const output = decoder.feed(bytes.toString("latin1"));
      if (decoder.ended) expect(output).toBe(text);
    } catch (error) {
      if (!(error instanceof DamagedStream)) throw error;
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(4 * packed.length);
});
