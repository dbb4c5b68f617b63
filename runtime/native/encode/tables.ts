import { type Lookup, tableEncoding } from "../../encodings/code-pages.ts";
import { addEncodings } from "../../encodings/registry.ts";
import type { Numeric } from "../../values/value.ts";
import type { Table } from "./package-tables.ts";

/**
 * How one of Encode's tables differs from the package's, in lists of hexadecimal numbers.
 * `scripts/record-encodings.mjs` asks perl for them.
 */
export interface Differences {
  mimeName?: string;
  /** Ranges, `first-last`, of sequences that stand for nothing. */
  without?: string;
  /** Runs, `sequence:code,code`, of sequences that follow one another. `code+3` is that and the next three. */
  decodes?: string;
  /** Pairs, `code:sequence`, where a character is not written as the first sequence for it. `code:` is not written at all. */
  encodes?: string;
  /** The sequence for a character that has none, if it is not that for `?`. */
  substitute?: string;
}

function itemsOf(list = ""): string[][] {
  return list === "" ? [] : list.split(" ").map((item) => item.split(/[-:,]/));
}

function hex(digits: string): number {
  return Number.parseInt(digits, 16);
}

function bytesOf(sequence: number): string {
  return (sequence > 0xff ? bytesOf(sequence >> 8) : "") + String.fromCharCode(sequence & 0xff);
}

function corrected(table: Table, { without, decodes }: Differences): Table {
  for (const [first, last = first] of itemsOf(without))
    for (let sequence = hex(first); sequence <= hex(last); sequence++) table.delete(sequence);
  for (const [start, ...runs] of itemsOf(decodes)) {
    let sequence = hex(start);
    for (const [code, more = 0] of runs.map((run) => run.split("+").map(hex)))
      for (let step = 0; step <= more; step++) table.set(sequence++, code + step);
  }
  return table;
}

function lookupIn(table: Table): Lookup {
  const starts = new Set<number>();
  for (const sequence of table.keys()) for (let start = sequence >> 8; start > 0; start >>= 8) starts.add(start);
  return (bytes) => {
    const sequence = Array.from(bytes).reduce((sum, byte) => (sum << 8) | byte.charCodeAt(0), 0);
    const code = table.get(sequence);
    return code !== undefined ? String.fromCodePoint(code) : starts.has(sequence) ? "" : undefined;
  };
}

function reversed(table: Table, { encodes }: Differences): Map<Numeric, string> {
  const sequences = new Map<Numeric, string>();
  for (const [sequence, code] of [...table].sort(([left], [right]) => right - left))
    sequences.set(code, bytesOf(sequence));
  for (const [code, sequence] of itemsOf(encodes))
    if (sequence) sequences.set(hex(code), bytesOf(hex(sequence)));
    else sequences.delete(hex(code));
  return sequences;
}

/** Makes a family of encodings known. Each table is made when it is first used. */
export function addTables(family: Record<string, Differences>, baseOf: (name: string) => Table): void {
  const encodings = Object.entries(family).map(([name, differences]) => {
    let table: Table | undefined;
    let lookUp: Lookup | undefined;
    const whole = (): Table => (table ??= corrected(baseOf(name), differences));
    const { mimeName, substitute } = differences;
    return tableEncoding(
      name,
      mimeName,
      (bytes) => (lookUp ??= lookupIn(whole()))(bytes),
      () => reversed(whole(), differences),
      substitute && bytesOf(hex(substitute)),
    );
  });
  addEncodings(encodings);
}
