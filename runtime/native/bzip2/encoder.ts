import { Output } from "../../encodings/encoding.ts";
import { chooseCodes, wordsOf } from "./codes.ts";
import * as format from "./format.ts";
import { sortRotations } from "./rotations.ts";

const LONGEST_RUN = 255;

/** The last byte of each rotation as its place among the recent ones, with runs of the first place counted in 0s and 1s. */
function symbolsOf(block: Uint8Array, order: Int32Array, used: number[]): Uint16Array {
  const symbols = new Uint16Array(block.length + 1);
  const recent = Uint8Array.from(used);
  let [size, run] = [0, 0];
  const endRun = (): void => {
    for (; run > 0; run = (run - 1) >> 1) symbols[size++] = (run - 1) & 1;
  };
  for (const start of order) {
    const place = recent.indexOf(block[(start || block.length) - 1]);
    if (place === 0) run++;
    else {
      endRun();
      format.moveToFront(recent, place);
      symbols[size++] = place + 1;
    }
  }
  endRun();
  symbols[size++] = used.length + 1;
  return symbols.subarray(0, size);
}

/** One stream. Each method gives the bytes that are ready. */
export class Bzip2Encoder {
  private readonly block: Uint8Array;
  private size = 0;
  private last = -1;
  private run = 0;
  private crc = -1;
  private sum = 0;
  private output = new Output();
  /** Bits that do not fill a byte yet. */
  private pending = 0;
  private pendingCount = 0;
  private started = false;

  constructor(private readonly digit: number) {
    this.block = new Uint8Array(digit * format.BLOCK_UNIT);
  }

  feed(bytes: string): string {
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes.charCodeAt(index);
      if (this.size + 2 > this.block.length) this.writeBlock();
      this.run = byte === this.last && this.run < LONGEST_RUN ? this.run + 1 : 1;
      this.last = byte;
      this.crc = format.withByte(this.crc, byte);
      if (this.run > format.RUN_START) this.block[this.size - 1]++;
      else this.block[this.size++] = byte;
      if (this.run === format.RUN_START) this.block[this.size++] = 0;
    }
    return this.ready();
  }

  /** Ends the block, and with `isLast` the stream. */
  flush(isLast: boolean): string {
    this.writeBlock();
    if (isLast) {
      this.writeMark(format.END_MARK, this.sum);
      this.write(-this.pendingCount & 7, 0);
    }
    return this.ready();
  }

  private ready(): string {
    const bytes = this.output.text();
    this.output = new Output();
    return bytes;
  }

  /** At most 24 bits. */
  private write(count: number, bits: number): void {
    this.pending = (this.pending << count) | bits;
    for (this.pendingCount += count; this.pendingCount >= 8; this.pendingCount -= 8)
      this.output.addUnit((this.pending >> (this.pendingCount - 8)) & 255);
  }

  private writeMark(mark: number[], crc: number): void {
    if (!this.started) this.output.add(format.SIGNATURE + this.digit);
    this.started = true;
    for (const half of mark) this.write(24, half);
    for (const half of [crc >>> 16, crc & 0xffff]) this.write(16, half);
  }

  private writeUsed(used: number[]): void {
    const rows = new Array<number>(16).fill(0);
    for (const byte of used) rows[byte >> 4] |= 0x8000 >> (byte & 15);
    for (const row of rows) this.write(1, row ? 1 : 0);
    for (const row of rows) if (row) this.write(16, row);
  }

  private writeCodes(codes: number[][], selected: number[]): void {
    this.write(3, codes.length);
    this.write(15, selected.length);
    const recent = Uint8Array.from(codes.keys());
    for (const code of selected) {
      const place = recent.indexOf(code);
      format.moveToFront(recent, place);
      this.write(place + 1, 2 ** (place + 1) - 2);
    }
    for (const lengths of codes) {
      let current = lengths[0];
      this.write(5, current);
      for (const length of lengths) {
        for (; current !== length; current += Math.sign(length - current)) this.write(2, current < length ? 2 : 3);
        this.write(1, 0);
      }
    }
  }

  private writeBlock(): void {
    if (this.size === 0) return;
    const block = this.block.subarray(0, this.size);
    const order = sortRotations(block);
    const used = [...new Set(block)].sort((left, right) => left - right);
    const symbols = symbolsOf(block, order, used);
    const { codes, selected } = chooseCodes(symbols, used.length + 2);
    this.writeMark(format.BLOCK_MARK, ~this.crc);
    this.write(1, 0);
    this.write(24, order.indexOf(0));
    this.writeUsed(used);
    this.writeCodes(codes, selected);
    const words = codes.map(wordsOf);
    for (let index = 0; index < symbols.length; index++) {
      const code = selected[Math.floor(index / format.GROUP_SIZE)];
      this.write(codes[code][symbols[index]], words[code][symbols[index]]);
    }
    this.sum = format.withBlock(this.sum, ~this.crc);
    [this.size, this.run, this.last, this.crc] = [0, 0, -1, -1];
  }
}
