import { encodeUtf8 } from "../../encodings/utf8.ts";
import { glob } from "../../symbols/stash.ts";
import { toText } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import { charactersOf, textFrom, utf8 } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";

export interface Decoding {
  /** By name. One that is known only with its semicolon has that in its key. */
  names: HashValue | undefined;
  /** Whether `&nbspx` is `&nbsp;x`. */
  prefixes?: boolean;
  /** Whether the text is UTF-8, as its entities are then to be. */
  asUtf8?: boolean;
}

const REFERENCE = /&(?:#(?:[xX]([\da-fA-F]+)|(\d+));?|(\w+)(;?))/g;
const NUMERIC = /&#(?:[xX]([\da-fA-F]+)|(\d+));?/y;
const REPLACEMENT = 0xfffd;

export function knownEntities(): HashValue {
  return glob("HTML::Entities::entity2char").hash;
}

function codeIn([, hexadecimal, decimal]: RegExpExecArray): number {
  return hexadecimal ? Number.parseInt(hexadecimal, 16) : +decimal;
}

/** A character, and where its reference ends: that of a high surrogate takes in a low one that follows. */
function numbered(characters: string, match: RegExpExecArray): [Text, number] | undefined {
  const code = codeIn(match);
  const end = match.index + match[0].length;
  if (code === 0 || code === 0xfffe || code === 0xffff || code > 0x10ffff) return undefined;
  if (code >> 10 === 0x36) {
    NUMERIC.lastIndex = end;
    const low = NUMERIC.exec(characters);
    if (low && Math.floor(codeIn(low) / 0x400) === 0x37)
      return [utf8(String.fromCharCode(code, codeIn(low))), NUMERIC.lastIndex];
  }
  const isNoCharacter = code >> 11 === 0x1b || (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) === 0xfffe;
  return [textFrom(String.fromCodePoint(isNoCharacter ? REPLACEMENT : code)), end];
}

function named({ names, prefixes }: Decoding, match: RegExpExecArray): [Text, number] | undefined {
  const [whole, , , name, semicolon] = match;
  if (!names) return undefined;
  const meant = names.get(name) ?? (semicolon ? names.get(`${name};`) : undefined);
  if (meant !== undefined) return [toText(meant), match.index + whole.length];
  for (let length = prefixes ? name.length - 1 : 0; length > 0; length--) {
    const shorter = names.get(name.slice(0, length));
    if (shorter !== undefined) return [toText(shorter), match.index + 1 + length];
  }
  return undefined;
}

export function decodeEntities(text: Text, decoding: Decoding): Text {
  const characters = charactersOf(text);
  if (!characters.includes("&")) return text;
  let isFlagged = typeof text !== "string";
  let decoded = "";
  let copied = 0;
  for (const match of characters.matchAll(REFERENCE)) {
    const found = match.index >= copied && (match[3] ? named(decoding, match) : numbered(characters, match));
    if (!found) continue;
    const [meant, end] = found;
    isFlagged ||= typeof meant !== "string" && !decoding.asUtf8;
    decoded += characters.slice(copied, match.index);
    decoded += decoding.asUtf8 ? encodeUtf8(charactersOf(meant)) : charactersOf(meant);
    copied = end;
  }
  decoded += characters.slice(copied);
  return isFlagged ? utf8(decoded) : decoded;
}
