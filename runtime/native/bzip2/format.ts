// A bzip2 stream is "BZh", a digit for the size of its blocks, the blocks, and an ending. A block is its text with runs
// shortened, sorted by Burrows and Wheeler, moved to the front, and written in one of several Huffman codes at a time.

export const SIGNATURE = "BZh";
/** Each is 48 bits, in two halves. */
export const BLOCK_MARK = [0x314159, 0x265359];
export const END_MARK = [0x177245, 0x385090];
/** Times the digit in the header. */
export const BLOCK_UNIT = 100_000;
/** After so many equal bytes comes a count of further ones. */
export const RUN_START = 4;
/** How many symbols are written in one code before another may be selected. */
export const GROUP_SIZE = 50;
export const MOST_CODES = 6;
export const LONGEST_CODE = 20;

let remainders: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte << 24;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (0x04c11db7 & (remainder >> 31));
  return remainder;
}

/** CRC-32 with the highest bit first, unlike zlib's. It starts from -1, and is inverted at the end. */
export function withByte(crc: number, byte: number): number {
  remainders ??= Int32Array.from({ length: 256 }, (_, index) => remainderOf(index));
  return (crc << 8) ^ remainders[(crc >>> 24) ^ byte];
}

/** The checksum of a stream is made of those of its blocks. */
export function withBlock(sum: number, crc: number): number {
  return ((sum << 1) | (sum >>> 31)) ^ crc;
}

/** Gives the item that was at `index`. */
export function moveToFront(list: Uint8Array, index: number): number {
  const item = list[index];
  for (let place = index; place > 0; place--) list[place] = list[place - 1];
  return (list[0] = item);
}
