import { Output } from "../../encodings/encoding.ts";
import * as format from "./format.ts";

export class DamagedStream extends Error {
  constructor(readonly isForeign = false) {
    super(isForeign ? "it is not in bzip2's format" : "the bzip2 data is damaged");
  }
}

/** Work that pauses whenever it needs more input. */
type Reading<Result> = Generator<void, Result>;

/** A canonical Huffman code: how many symbols have each length, and the symbols in order of length. */
interface Code {
  counts: number[];
  symbols: number[];
}

function check(condition: boolean): void {
  if (!condition) throw new DamagedStream();
}

/** Undoes the sorting and then the shortening of runs. Gives the block's checksum. */
function restore(sorted: Uint8Array, origin: number, output: Output): number {
  const starts = new Int32Array(257);
  for (const byte of sorted) starts[byte + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  const next = new Int32Array(sorted.length);
  for (let index = 0; index < sorted.length; index++) next[starts[sorted[index]]++] = index;
  let [crc, last, run] = [-1, -1, 0];
  for (let left = sorted.length, place = next[origin]; left > 0; left--, place = next[place]) {
    const isCount = run === format.RUN_START;
    run = isCount ? 0 : sorted[place] === last ? run + 1 : 1;
    if (!isCount) last = sorted[place];
    for (let copies = isCount ? sorted[place] : 1; copies > 0; copies--) {
      output.addUnit(last);
      crc = format.withByte(crc, last);
    }
  }
  return ~crc;
}

/** One stream, which may come in pieces of any size. */
export class Bzip2Decoder {
  ended = false;
  private input = "";
  /** In bits. */
  private position = 0;
  private output = new Output();
  private readonly work = this.stream();

  /** Gives the blocks that these bytes complete. Throws a `DamagedStream`. */
  feed(bytes: string): string {
    this.input = this.input.slice(this.position >> 3) + bytes;
    this.position &= 7;
    this.output = new Output();
    this.ended = this.work.next().done === true;
    return this.output.text();
  }

  /** What follows the end of the stream. */
  get rest(): string {
    return this.ended ? this.input.slice(Math.ceil(this.position / 8)) : "";
  }

  private lacks(count: number): boolean {
    return this.position + count > 8 * this.input.length;
  }

  private bit(): number {
    return (this.input.charCodeAt(this.position >>> 3) >> (7 - (this.position++ & 7))) & 1;
  }

  private *bits(count: number): Reading<number> {
    while (this.lacks(count)) yield;
    let value = 0;
    for (let left = count; left > 0; left--) value = (value << 1) | this.bit();
    return value;
  }

  private symbol({ counts, symbols }: Code): number {
    for (let length = 1, rank = 0, passed = 0; length <= format.LONGEST_CODE; length++) {
      rank = 2 * rank + this.bit();
      if (rank < counts[length]) return symbols[passed + rank];
      rank -= counts[length];
      passed += counts[length];
    }
    throw new DamagedStream();
  }

  private *usedBytes(): Reading<Uint8Array> {
    const used: number[] = [];
    const rows = yield* this.bits(16);
    for (let row = 0; row < 16; row++) {
      const columns = rows & (0x8000 >> row) ? yield* this.bits(16) : 0;
      for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) used.push(16 * row + column);
    }
    return Uint8Array.from(used);
  }

  /** Each length is given as steps up or down from the one before. */
  private *code(size: number): Reading<Code> {
    const lengths: number[] = [];
    const counts = new Array<number>(format.LONGEST_CODE + 1).fill(0);
    for (let length = yield* this.bits(5); lengths.length < size; counts[length]++) {
      while (yield* this.bits(1)) length += (yield* this.bits(1)) ? -1 : 1;
      check(length >= 1 && length <= format.LONGEST_CODE);
      lengths.push(length);
    }
    return { counts, symbols: [...lengths.keys()].sort((left, right) => lengths[left] - lengths[right]) };
  }

  /** The code for each group of symbols. */
  private *codes(size: number): Reading<Code[]> {
    const [count, groups] = [yield* this.bits(3), yield* this.bits(15)];
    check(count >= 2 && count <= format.MOST_CODES);
    const recent = Uint8Array.from({ length: count }, (_, index) => index);
    const selected: number[] = [];
    while (selected.length < groups) {
      let index = 0;
      while (yield* this.bits(1)) check(++index < count);
      selected.push(format.moveToFront(recent, index));
    }
    const codes: Code[] = [];
    while (codes.length < count) codes.push(yield* this.code(size));
    return selected.map((index) => codes[index]);
  }

  /** The symbols 0 and 1 are the digits of a count of the byte in front, and the last symbol ends the block. */
  private *sortedBlock(limit: number): Reading<Uint8Array> {
    const recent = yield* this.usedBytes();
    check(recent.length > 0);
    const codes = yield* this.codes(recent.length + 2);
    const block = new Uint8Array(limit);
    for (let count = 0, size = 0, weight = 1; ; count++) {
      // The ending of a stream is longer than any code, so this never waits for what will not come.
      while (this.lacks(format.LONGEST_CODE)) yield;
      const code = codes[Math.floor(count / format.GROUP_SIZE)];
      check(code !== undefined);
      const symbol = this.symbol(code);
      if (symbol > recent.length) return block.subarray(0, size);
      const copies = symbol < 2 ? weight * (symbol + 1) : 1;
      check(size + copies <= limit);
      const byte = symbol < 2 ? recent[0] : format.moveToFront(recent, symbol - 1);
      for (let left = copies; left > 0; left--) block[size++] = byte;
      weight = symbol < 2 ? 2 * weight : 1;
    }
  }

  private *stream(): Reading<void> {
    for (const letter of format.SIGNATURE)
      if ((yield* this.bits(8)) !== letter.charCodeAt(0)) throw new DamagedStream(true);
    const digit = (yield* this.bits(8)) - "0".charCodeAt(0);
    if (digit < 1 || digit > 9) throw new DamagedStream(true);
    for (let sum = 0; ; ) {
      const mark = `${[yield* this.bits(24), yield* this.bits(24)]}`;
      const crc = yield* this.bits(32);
      if (mark === `${format.END_MARK}`) return check(crc === sum);
      // The bit after that is for randomised blocks, which no bzip2 has written since 1999.
      check(mark === `${format.BLOCK_MARK}` && (yield* this.bits(1)) === 0);
      const origin = yield* this.bits(24);
      const sorted = yield* this.sortedBlock(digit * format.BLOCK_UNIT);
      check(origin < sorted.length && restore(sorted, origin, this.output) === crc);
      sum = format.withBlock(sum, crc);
    }
  }
}
