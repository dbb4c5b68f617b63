import { sequenceLength } from "../../../encodings/utf8.ts";
import { addedLayers } from "../../../io/streams/layers.ts";
import type { Layer } from "../../../io/streams/stream.ts";
import { fail } from "../../../values/errors.ts";

const SURROGATES = 1;
const NONCHARACTERS = 2;
const ALLOWANCES = new Map([
  ["strict", 0],
  ["allow_surrogates", SURROGATES],
  ["allow_noncharacters", NONCHARACTERS],
  ["loose", SURROGATES | NONCHARACTERS],
]);

/** The second byte after these leads has narrower bounds, which rule out overlong forms and what lies beyond Unicode. */
const SECOND_BYTES: Record<number, [number, number]> = { 224: [0xa0, 0xbf], 240: [0x90, 0xbf], 244: [0x80, 0x8f] };
const SURROGATE_LEAD = 0xed;

function hexadecimal(code: number, width: number): string {
  return code.toString(16).toUpperCase().padStart(width, "0");
}

function failIllFormed(bytes: string): never {
  const shown = Array.from(bytes, (byte) => hexadecimal(byte.charCodeAt(0), 2));
  fail(`Can't decode ill-formed UTF-8 octet sequence <${shown.join(" ")}>`);
}

/** Dies of a faulty sequence. Gives its end, which lies beyond the bytes if they stop short. */
function checkSequence(bytes: string, start: number, allowed: number): number {
  const lead = bytes.charCodeAt(start);
  if (lead < 0xc2 || lead > 0xf4) failIllFormed(bytes[start]);
  const end = start + sequenceLength(lead);
  let [least, most] = SECOND_BYTES[lead] ?? [0x80, lead === SURROGATE_LEAD && !(allowed & SURROGATES) ? 0x9f : 0xbf];
  let code = lead & (0x7f >> (end - start));
  for (let at = start + 1; at < end; at++) {
    if (at === bytes.length) return end;
    const byte = bytes.charCodeAt(at);
    if (byte < least || byte > most) failIllFormed(bytes.slice(start, at));
    code = (code << 6) | (byte & 0x3f);
    [least, most] = [0x80, 0xbf];
  }
  if (!(allowed & NONCHARACTERS) && ((code & 0xfffe) === 0xfffe || (code >= 0xfdd0 && code <= 0xfdef)))
    fail(`Can't interchange noncharacter code point U+${hexadecimal(code, 4)}`);
  return end;
}

/** `:utf8_strict` passes bytes through, and dies of input that is not UTF-8. */
function strictLayer(argument: string, coversUtf8: boolean): Layer {
  let allowed = 0;
  for (const word of argument ? argument.split(",") : [])
    allowed |= ALLOWANCES.get(word) ?? fail(`Unknown argument to :utf8_strict: ${word}`);
  let held = "";
  return {
    name: "utf8_strict",
    coversUtf8,
    givesUtf8: true,
    decode(chunk) {
      const bytes = held + chunk;
      held = "";
      const nonAscii = /[\x80-\xff]/g;
      while (nonAscii.test(bytes)) {
        const start = nonAscii.lastIndex - 1;
        nonAscii.lastIndex = checkSequence(bytes, start, allowed);
        if (nonAscii.lastIndex > bytes.length) held = chunk ? bytes.slice(start) : failIllFormed(bytes.slice(start));
      }
      return bytes.slice(0, bytes.length - held.length);
    },
    encode: (bytes) => bytes,
    restore: (unread) => unread + held,
    reset() {
      held = "";
    },
  };
}

export default function load(): void {
  addedLayers.set("utf8_strict", strictLayer);
}
