import { blessInto } from "../../ops/objects.ts";
import { operandBytes } from "../../ops/strings/operands.ts";
import { stashNamed } from "../../symbols/stash.ts";
import { defineConstants, defineNatives } from "../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { DualValue } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { temporary } from "../../values/lifetime.ts";
import { READ_ONLY, ScalarReference } from "../../values/scalar.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { declareExports } from "../exporting.ts";
import { type Settings, ZlibStream } from "../zlib/stream.ts";

const CONSTANTS = {
  Z_OK: 0,
  Z_STREAM_END: 1,
  Z_NEED_DICT: 2,
  Z_ERRNO: -1,
  Z_STREAM_ERROR: -2,
  Z_DATA_ERROR: -3,
  Z_MEM_ERROR: -4,
  Z_BUF_ERROR: -5,
  Z_NO_FLUSH: 0,
  Z_PARTIAL_FLUSH: 1,
  Z_SYNC_FLUSH: 2,
  Z_FULL_FLUSH: 3,
  Z_FINISH: 4,
  Z_NO_COMPRESSION: 0,
  Z_BEST_SPEED: 1,
  Z_BEST_COMPRESSION: 9,
  Z_DEFAULT_COMPRESSION: -1,
  Z_DEFAULT_STRATEGY: 0,
  Z_FILTERED: 1,
  Z_HUFFMAN_ONLY: 2,
  Z_RLE: 3,
  Z_FIXED: 4,
  Z_DEFLATED: 8,
  MAX_WBITS: 15,
  DEF_WBITS: 15,
  MAX_MEM_LEVEL: 9,
};
const { Z_OK, Z_STREAM_END, Z_FINISH, Z_NO_FLUSH } = CONSTANTS;
const GZIP_WINDOW = 15 + 16;
/** By status, from -5 up. */
const STATUS_TEXTS = [
  "buffer error",
  "insufficient memory",
  "data error",
  "stream error",
  "file error",
  "",
  "stream end",
  "need dictionary",
];

/** Each function takes a string or a reference to one. */
function bytesIn(buffer: Value): string {
  return operandBytes((buffer instanceof ScalarReference ? buffer.target.get() : buffer) ?? "");
}

function statusOf({ status }: ZlibStream): Value {
  return new DualValue(status, STATUS_TEXTS[status + 5]);
}

function withStatus(context: Context, value: Value, stream: ZlibStream): Result {
  const result = stream.status === Z_OK ? value : undefined;
  return context === LIST ? [result, statusOf(stream)] : result;
}

function start(deflating: boolean, options: Value[], context: Context): Result {
  const [first] = options;
  const pairs = first instanceof HashValue ? first.keys().flatMap((key) => [key, first.get(key)]) : options;
  const settings: Record<string, number> = {};
  for (let index = 0; index < pairs.length; index += 2) {
    const name = toCharacters(pairs[index]).replace(/^-/, "").toLowerCase();
    if (!/^(level|windowbits|memlevel|strategy|method|bufsize)$/.test(name))
      fail(`The ${name} option of Compress::Zlib is not supported by pl2js`);
    settings[name] = toInteger(pairs[index + 1]);
  }
  const stream = temporary(new ZlibStream(deflating, settings));
  return withStatus(
    context,
    blessInto(stream, stashNamed(deflating ? "Zlib::OldDeflate" : "Zlib::OldInflate")),
    stream,
  );
}

function whole(deflating: boolean, settings: Settings, buffer: Value): Value {
  const stream = new ZlibStream(deflating, settings);
  const output = stream.status === Z_OK ? stream.feed(bytesIn(buffer), deflating ? Z_FINISH : undefined) : undefined;
  return stream.status === Z_STREAM_END ? output : undefined;
}

function crc32([buffer, initial]: Value[]): number {
  const bytes = bytesIn(buffer);
  let crc = ~toInteger(initial ?? 0);
  for (let index = 0; index < bytes.length; index++) {
    crc ^= bytes.charCodeAt(index);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

function adler32([buffer, initial]: Value[]): number {
  const bytes = bytesIn(buffer);
  const both = toInteger(initial ?? 1);
  let [low, high] = [both & 0xffff, both >>> 16];
  for (let index = 0; index < bytes.length; index++) {
    low = (low + bytes.charCodeAt(index)) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

function streamIn(self: Value): ZlibStream {
  return self instanceof ZlibStream ? self : fail("Not a stream of Compress::Zlib");
}

export default function load(): void {
  const functions = ["deflateInit", "inflateInit", "compress", "uncompress", "gzopen", "crc32", "adler32"];
  declareExports("Compress::Zlib", {
    version: "2.106",
    byDefault: [...functions, ...Object.keys(CONSTANTS)],
    onRequest: ["memGzip", "memGunzip"],
  });
  defineConstants("Compress::Zlib", CONSTANTS);
  defineNatives("Compress::Zlib", {
    "deflateInit(@)": (options, context) => start(true, options, context),
    "inflateInit(@)": (options, context) => start(false, options, context),
    "compress($;$)": ([buffer, level]) => whole(true, { level: toInteger(level ?? -1) }, buffer),
    "uncompress($)": ([buffer]) => whole(false, {}, buffer),
    // Perl's header names no operating system.
    "memGzip($)": ([buffer]) =>
      (whole(true, { windowbits: GZIP_WINDOW }, buffer) as string).replace(/^(.{9})./s, "$1\xff"),
    "memGunzip($)": ([buffer]) => whole(false, { windowbits: GZIP_WINDOW }, buffer),
    "gzopen($$)": () => fail("The gzopen function of Compress::Zlib is not supported by pl2js"),
    crc32,
    adler32,
  });
  defineNatives("Zlib::OldDeflate", {
    deflate: ([self, buffer], context) =>
      withStatus(context, streamIn(self).feed(bytesIn(buffer), Z_NO_FLUSH), streamIn(self)),
    flush([self, mode], context) {
      const stream = streamIn(self);
      const output = stream.feed("", toInteger(mode ?? Z_FINISH));
      if (stream.status === Z_STREAM_END) stream.status = Z_OK;
      return withStatus(context, output, stream);
    },
  });
  defineNatives("Zlib::OldInflate", {
    /** What follows the end of the stream is left in the buffer. */
    inflate([self, buffer], context, args) {
      const [stream, bytes] = [streamIn(self), bytesIn(buffer)];
      const output = stream.feed(bytes);
      const cell = buffer instanceof ScalarReference ? buffer.target : args.cell(1);
      if (cell.magic !== READ_ONLY) cell.set(bytes.slice(stream.stream.next_in));
      return context === LIST ? [output, statusOf(stream)] : output;
    },
  });
  for (const home of ["Zlib::OldDeflate", "Zlib::OldInflate"]) {
    defineNatives(home, {
      total_in: ([self]) => streamIn(self).stream.total_in,
      total_out: ([self]) => streamIn(self).stream.total_out,
      msg: ([self]) => streamIn(self).stream.msg || undefined,
    });
  }
}
