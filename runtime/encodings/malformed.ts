import { fail } from "../values/errors.ts";
import { warnIf } from "../values/warnings.ts";
import { sequenceExtent, sequenceLength, sequenceValue, utf8Sequence } from "./utf8.ts";

function shown(bytes: string): string {
  return bytes.replace(/./gs, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Perl's words for each thing that is wrong with the sequence at this offset. */
function malformations(bytes: string, offset: number): string[] {
  const size = sequenceLength(bytes.charCodeAt(offset));
  const sequence = bytes.slice(offset, offset + size);
  const extent = sequenceExtent(sequence, 0);
  const byteAt = (index: number): string => `0${shown(sequence[index]).slice(1)}`;
  const faults: string[] = [];
  if (size === 1) faults.push(`unexpected continuation byte ${byteAt(0)}, with no preceding start byte`);
  if (size > 1 && sequenceValue(sequence.slice(0, extent).padEnd(size, "\x80"), 0, size) > 0x7fffffffffffffffn) {
    faults.push("overflows");
  }
  if (sequence.length < size) {
    faults.push(`too short; ${sequence.length} byte${sequence.length === 1 ? "" : "s"} available, need ${size}`);
  }
  if (extent < sequence.length) {
    const distance = extent === 1 ? "immediately" : `${extent} bytes`;
    const place = `${distance} after start byte ${byteAt(0)}`;
    faults.push(`unexpected non-continuation byte ${byteAt(extent)}, ${place}; need ${size} bytes, got ${extent}`);
  }
  const largest = sequenceValue(sequence.slice(0, extent).padEnd(size, "\xbf"), 0, size);
  if (size > 1 && utf8Sequence(largest).length < size) {
    const code = largest
      .toString(16)
      .toUpperCase()
      .padStart(largest < 256 ? 2 : 4, "0");
    faults.push(
      extent === size
        ? `overlong; instead use ${shown(utf8Sequence(largest))} to represent ${largest > 0x10ffff ? "0x" : "U+"}${code}`
        : `any UTF-8 sequence that starts with "${shown(sequence.slice(0, extent))}" is overlong which can and should be represented with a different, shorter sequence`,
    );
  }
  return faults.map((fault) => `Malformed UTF-8 character: ${shown(sequence)} (${fault})`);
}

export function warnMalformed(bytes: string, offset: number, operation: string): void {
  for (const message of malformations(bytes, offset)) warnIf("utf8", `${message} in ${operation}`, true);
}

export function failMalformed(bytes: string, offset: number, operation: string): never {
  warnMalformed(bytes, offset, operation);
  fail("Malformed UTF-8 character (fatal)");
}
