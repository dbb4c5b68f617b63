import {
  Z_BUF_ERROR,
  Z_FINISH,
  type Z_FlushMode,
  Z_OK,
  type Z_Strategy,
  Z_SYNC_FLUSH,
  ZStream,
  zlibDeflate,
  zlibDeflateInit2,
  zlibDeflateReset,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { fromUnits, toByteArray } from "../../values/code-points.ts";
import { Referent } from "../../values/referent.ts";

const CHUNK = 1 << 15;
const DEFLATED = 8;

/** The `windowbits` that ask for the largest window and a gzip header. */
export const GZIP_WINDOW = 15 + 16;

export interface Settings {
  level?: number;
  windowbits?: number;
  memlevel?: number;
  strategy?: number;
}

/** A compression or decompression in progress. */
export class ZlibStream extends Referent {
  count = 0;
  readonly stream = new ZStream();
  /** zlib's answer to the last call. */
  status: number;

  constructor(
    private readonly deflating: boolean,
    { level = -1, windowbits = 15, memlevel = 9, strategy = 0 }: Settings,
  ) {
    super();
    // With its older hash function, pako gives the very bytes that zlib does.
    this.status = deflating
      ? zlibDeflateInit2(this.stream, level, DEFLATED, windowbits, memlevel, strategy as Z_Strategy, true)
      : zlibInflateInit2(this.stream, windowbits);
  }

  /** Starts a new stream with the same settings. */
  reset(): void {
    this.status = (this.deflating ? zlibDeflateReset : zlibInflateReset)(this.stream);
  }

  get type(): string {
    return "SCALAR";
  }

  /** Takes in as much as belongs to the stream, and gives what comes out. Past `limit`, it leaves the rest of the input. */
  feed(bytes: string, flush: number = Z_SYNC_FLUSH, limit = Infinity): string {
    const { stream } = this;
    Object.assign(stream, {
      input: toByteArray(bytes),
      next_in: 0,
      avail_in: bytes.length,
      output: new Uint8Array(CHUNK),
    });
    let output = "";
    do {
      Object.assign(stream, { next_out: 0, avail_out: CHUNK });
      this.status = (this.deflating ? zlibDeflate : zlibInflate)(stream, flush as Z_FlushMode);
      output += fromUnits(stream.output.subarray(0, stream.next_out));
    } while (this.status === Z_OK && stream.avail_out === 0 && (output.length < limit || stream.avail_in === 0));
    // Having nothing to do is no fault.
    if (this.status === Z_BUF_ERROR && flush !== Z_FINISH) this.status = Z_OK;
    return output;
  }
}
