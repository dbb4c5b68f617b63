import type { Converter } from "../../encodings/encoding.ts";
import { findEncoding } from "../../encodings/registry.ts";
import { decodeUtf8, encodeUtf8 } from "../../encodings/utf8.ts";
import { EINVAL, failing } from "../../host/errno.ts";
import { codePointIn } from "../../values/code-points.ts";
import { hooks } from "../../values/hooks.ts";
import { usePart } from "../../values/optional-parts.ts";
import { warnIf } from "../../values/warnings.ts";
import type { Layer } from "./stream.ts";

function hexadecimal(code: number | bigint, width: number): string {
  return code.toString(16).padStart(width, "0");
}

/** `:encoding(NAME)`. What cannot be converted is warned about, and spelled as in Perl source. */
function encodingLayer(spelling: string, coversUtf8: boolean): Layer | undefined {
  usePart("encodings");
  const encoding = findEncoding(spelling);
  if (!encoding) {
    warnIf("layer", `Cannot find encoding "${spelling}"`, true);
    return failing(EINVAL, undefined);
  }
  const isUtf8 = /^utf-?8/.test(encoding.name);
  let repaired = false;
  const repairBytes = (fault: string): string => {
    const shown = Array.from(fault, (byte) => `\\x${hexadecimal(byte.charCodeAt(0), 2).toUpperCase()}`).join("");
    repaired = true;
    warnIf(
      "utf8",
      `${isUtf8 ? spelling.replace(/^utf-8$/i, "UTF-8") : encoding.name} "${shown}" does not map to Unicode`,
    );
    return shown;
  };
  const encoder = encoding.encoder((fault) => {
    const code = hexadecimal(codePointIn(fault), 4);
    warnIf("utf8", `"\\x{${code}}" does not map to ${encoding.name.replace("utf-8-strict", "UTF-8")}`);
    return `\\x{${isUtf8 ? code.toUpperCase() : code}}`;
  });
  const decoder: Converter = encoding.decoder(repairBytes);
  /** The latest input, of which `restore` gives the end. */
  let recent = "";
  return {
    name: `encoding(${encoding.name})`,
    coversUtf8,
    decode(bytes) {
      const input = decoder.rest + bytes;
      repaired = false;
      recent = recent.slice(-64) + bytes;
      const characters = decoder.convert(bytes, bytes !== "");
      return isUtf8 && !repaired ? input.slice(0, input.length - decoder.rest.length) : encodeUtf8(characters);
    },
    encode: (bytes) => encoder.convert(decodeUtf8(bytes) ?? bytes),
    restore(unread) {
      // The first output of some encoders starts with a byte-order mark, which is not to be counted.
      const measure = encoding.encoder();
      measure.convert(" ");
      const length = isUtf8 ? unread.length : measure.convert(decodeUtf8(unread) ?? unread).length;
      return recent.slice(Math.max(recent.length - length - decoder.rest.length, 0));
    },
    reset() {
      decoder.rest = recent = "";
    },
  };
}

export function enableEncodings(): void {
  hooks.encodingLayer = encodingLayer;
}
