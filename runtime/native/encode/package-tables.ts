// Reads the tables of iconv-lite. A sequence of bytes is a number here: 0xa4a2 for "\xa4\xa2".

/** The code point of each sequence. */
export type Table = Map<number, number>;

/** After a first sequence in hexadecimal, its characters and those that follow. A number goes on counting from the last. */
export type Chunks = (string | number)[][];

/** Within a chunk, these say that the next few characters belong to one sequence. Encode has no such mappings. */
const LAST_MARKER = 0xfff;
const FIRST_MARKER = 0xff1;

export function multibyteTable(...lists: Chunks[]): Table {
  const table: Table = new Map();
  for (const [start, ...parts] of lists.flat()) {
    let [sequence, last] = [Number.parseInt(`${start}`, 16), 0];
    for (const part of parts) {
      if (typeof part === "number") for (let step = 0; step < part; step++) table.set(sequence++, ++last);
      const codes = typeof part === "string" ? Array.from(part, (character) => character.codePointAt(0) as number) : [];
      for (let index = 0; index < codes.length; index++, sequence++) {
        last = codes[index];
        if (last >= FIRST_MARKER && last <= LAST_MARKER) index += LAST_MARKER - last + 2;
        else table.set(sequence, last);
      }
    }
  }
  return table;
}

/** Each page has 256 characters, or the 128 above ASCII. A string is the name of another page. */
export type Pages = Record<string, string | { chars: string }>;

export function singleByteTable(pages: Pages, name: string): Table {
  const page = pages[name] ?? { chars: "" };
  if (typeof page === "string") return singleByteTable(pages, page);
  const offset = page.chars.length === 256 ? 0 : 128;
  const table: Table = new Map();
  for (let byte = 0; byte < offset + page.chars.length; byte++) {
    const code = byte < offset ? byte : page.chars.charCodeAt(byte - offset);
    if (code !== 0xfffd) table.set(byte, code);
  }
  return table;
}

/** A character set by itself, from the EUC form in which `prefix` comes first and both its bytes have the high bit. */
export function rawTable(euc: Table, prefix = 0): Table {
  const isInSet = (sequence: number): boolean =>
    sequence >> 16 === prefix && (sequence & 0xff00) > 0xa000 && (sequence & 0xff) > 0xa0;
  return new Map([...euc].flatMap(([sequence, code]) => (isInSet(sequence) ? [[sequence & 0x7f7f, code]] : [])));
}
