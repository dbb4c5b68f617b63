import { decodeUtf8Run, encodeUtf8, sequenceExtent, sequenceLength } from "../../encodings/utf8.ts";

/** What stands for bytes that are no character. It is none in XML either, so the parser stops there. */
const INVALID = "\uffff";

export interface Encoding {
  /** Gives the characters, and the bytes of an unfinished one at the end. */
  decode(bytes: string): [characters: string, rest: string];
  /** The bytes that some decoded characters came from. */
  encode(characters: string): string;
}

export const UTF_8: Encoding = {
  decode(bytes) {
    const [characters, end] = decodeUtf8Run(bytes, 0, (code) => code > 0xdfff && code <= 0x10ffff);
    const extent = end < bytes.length ? sequenceExtent(bytes, end) : 0;
    const isCut = end + extent === bytes.length && (extent === 0 || extent < sequenceLength(bytes.charCodeAt(end)));
    return isCut ? [characters, bytes.slice(end)] : [characters + INVALID, ""];
  },
  encode: encodeUtf8,
};

function utf16(high: 0 | 1): Encoding {
  return {
    decode(bytes) {
      const unitAt = (index: number): number =>
        bytes.charCodeAt(index + high) * 256 + bytes.charCodeAt(index + 1 - high);
      let end = bytes.length & ~1;
      if (end > 0 && unitAt(end - 2) >> 10 === 0x36) end -= 2;
      let characters = "";
      for (let index = 0; index < end; index += 2) characters += String.fromCharCode(unitAt(index));
      return [characters.replace(/\p{Cs}/gu, INVALID), bytes.slice(end)];
    },
    encode: (characters) =>
      characters.replace(/./gs, (unit) => {
        const pair = [unit.charCodeAt(0) >> 8, unit.charCodeAt(0) & 255];
        return String.fromCharCode(pair[high], pair[1 - high]);
      }),
  };
}

export const [UTF_16BE, UTF_16LE] = [utf16(0), utf16(1)];

/** By name in capitals. */
export const BUILT_IN: ReadonlyMap<string, Encoding> = new Map([
  ["UTF-8", UTF_8],
  ["UTF-16", UTF_16BE],
  ["UTF-16BE", UTF_16BE],
  ["UTF-16LE", UTF_16LE],
  ["ISO-8859-1", { decode: (bytes) => [bytes, ""], encode: (characters) => characters }],
  ["US-ASCII", { decode: (bytes) => [bytes.replace(/[^\0-\x7f]/g, INVALID), ""], encode: (characters) => characters }],
]);

const [FIRST_BYTES, PREFIXES, PREFIX_SIZE] = [48, 1072, 68];

/**
 * An encoding from one of XML::Parser's `.enc` files. After the magic number, the name and two counts come the code point
 * for each first byte (or minus the length of its sequence), a node for each prefix, and the table that the nodes index.
 */
export class EncodingMap implements Encoding {
  private readonly sources = new Map<string, string>();

  private constructor(
    readonly name: string,
    private readonly file: DataView,
  ) {}

  static read(bytes: Uint8Array): EncodingMap | undefined {
    const file = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < PREFIXES || file.getUint32(0) !== 0xfeebface) return undefined;
    if (bytes.length !== PREFIXES + file.getUint16(44) * PREFIX_SIZE + file.getUint16(46) * 2) return undefined;
    return new EncodingMap(
      String.fromCharCode(...bytes.subarray(4, 44))
        .replace(/\0.*/s, "")
        .toUpperCase(),
      file,
    );
  }

  /** A node has its least byte, their number, its place in the table, and a bit for each prefix and each character. */
  private lookUp(sequence: string): number {
    const { file } = this;
    const table = PREFIXES + file.getUint16(44) * PREFIX_SIZE;
    let entry = 0;
    for (const character of sequence) {
      const [byte, node] = [character.charCodeAt(0), PREFIXES + entry * PREFIX_SIZE];
      const isIn = (bits: number): number => file.getUint8(node + bits + (byte >> 3)) & (1 << (byte & 7));
      if (!isIn(4) && !isIn(36)) break;
      entry = file.getUint16(table + 2 * (file.getUint16(node + 2) + byte - file.getUint8(node)));
      if (!isIn(4)) return entry;
    }
    return -1;
  }

  decode(bytes: string): [string, string] {
    let characters = "";
    for (let index = 0; index < bytes.length; ) {
      const first = this.file.getInt32(FIRST_BYTES + 4 * bytes.charCodeAt(index));
      const sequence = bytes.slice(index, index + Math.max(-first, 1));
      if (sequence.length < -first) return [characters, sequence];
      const code = first < -1 ? this.lookUp(sequence) : first;
      const character = code < 0 ? INVALID : String.fromCharCode(code);
      this.sources.set(character, sequence);
      characters += character;
      index += sequence.length;
    }
    return [characters, ""];
  }

  encode(characters: string): string {
    return characters.replace(/./gs, (character) => this.sources.get(character) ?? "?");
  }
}
