import { declareExports } from "../../../native/exporting.ts";
import { adler32, CHECKSUMS, COMBINERS, crc32 } from "../../../native/zlib/checksums.ts";
import {
  bufferAt,
  bytesIn,
  CONSTANTS,
  FURTHER_CONSTANTS,
  settingsIn,
  statusValue,
} from "../../../native/zlib/conventions.ts";
import { ZlibStream } from "../../../native/zlib/stream.ts";
import { blessInto } from "../../../ops/objects.ts";
import { glob, stashNamed } from "../../../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../../../symbols/subs.ts";
import { anonymousArray } from "../../../values/array.ts";
import { toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { temporary } from "../../../values/lifetime.ts";
import { READ_ONLY, type Scalar } from "../../../values/scalar.ts";
import { LIST, type Value } from "../../../values/value.ts";

const HOME = "Compress::Raw::Zlib";
const { Z_OK, Z_STREAM_END, Z_BUF_ERROR, Z_FINISH, Z_NO_FLUSH, Z_SYNC_FLUSH } = CONSTANTS;
const OPTIONS =
  /^(level|windowbits|memlevel|strategy|method|bufsize|appendoutput|crc32|adler32|consumeinput|limitoutput)$/;

const TAGS = {
  flush: /_FLUSH$|^Z_(FINISH|BLOCK)$/,
  level: /_(COMPRESSION|SPEED)$/,
  status: /_ERR(OR|NO)$|^Z_(OK|STREAM_END|NEED_DICT)$/,
  strategy: /^Z_(FILTERED|HUFFMAN_ONLY|RLE|FIXED|DEFAULT_STRATEGY)$/,
};

/** A stream with the sums that the module keeps of the uncompressed bytes. */
class RawStream extends ZlibStream {
  crc = 0;
  adler = 1;
  /** How many bytes the last call gave. */
  lastCount = 0;

  constructor(
    deflating: boolean,
    readonly options: Record<string, number>,
  ) {
    super(deflating, { ...options, windowbits: withWindow(options.windowbits) });
  }

  sum(uncompressed: string): void {
    if (this.options.crc32) this.crc = crc32(uncompressed, this.crc);
    if (this.options.adler32) this.adler = adler32(uncompressed, this.adler);
  }

  deliver(bytes: string, buffer: Scalar): void {
    this.lastCount = bytes.length;
    buffer.set(this.options.appendoutput ? bytesIn(buffer.get()) + bytes : bytes);
  }

  override reset(): void {
    super.reset();
    this.crc = 0;
    this.adler = 1;
  }
}

/** `WANT_GZIP` alone leaves the size of the window open. */
function withWindow(bits = 15): number {
  return bits > 0 && (bits & 15) === 0 ? bits + 15 : bits;
}

function streamIn(self: Value): RawStream {
  return self instanceof RawStream ? self : fail(`Not a stream of ${HOME}`);
}

function starter(deflating: boolean): Native {
  return ([, ...options], context) => {
    const stream = temporary(new RawStream(deflating, settingsIn(options, OPTIONS, HOME)));
    const home = stashNamed(`${HOME}::${deflating ? "de" : "in"}flateStream`);
    const object = stream.status === Z_OK ? blessInto(stream, home) : undefined;
    return context === LIST ? [object, statusValue(stream.status)] : object;
  };
}

function inflate(stream: RawStream, input: Scalar, output: Scalar): Value {
  const { consumeinput = 1, limitoutput, bufsize = 4096 } = stream.options;
  const consumes = consumeinput || limitoutput;
  if (consumes && input.magic === READ_ONLY) fail("input parameter cannot be read-only when ConsumeInput is true");
  const compressed = bytesIn(input.get());
  const bytes = stream.feed(compressed, Z_SYNC_FLUSH, limitoutput ? bufsize : Infinity);
  const rest = compressed.slice(stream.stream.next_in);
  stream.sum(bytes);
  stream.deliver(bytes, output);
  if (consumes) input.set(rest);
  // A full buffer is how the caller learns that it must ask again.
  if (stream.status === Z_OK && rest !== "") stream.status = Z_BUF_ERROR;
  return statusValue(stream.status);
}

function restart([self]: Value[]): Value {
  streamIn(self).reset();
  return statusValue(streamIn(self).status);
}

const SHARED_METHODS: Record<string, Native> = {
  crc32: ([self]) => streamIn(self).crc,
  adler32: ([self]) => streamIn(self).adler,
  total_in: ([self]) => streamIn(self).stream.total_in,
  total_out: ([self]) => streamIn(self).stream.total_out,
  msg: ([self]) => streamIn(self).stream.msg || undefined,
  status: ([self]) => streamIn(self).status,
};

function defineStreams(): void {
  const { total_in, total_out } = SHARED_METHODS;
  defineNatives(`${HOME}::Deflate`, { new: starter(true) });
  defineNatives(`${HOME}::deflateStream`, {
    ...SHARED_METHODS,
    uncompressedBytes: total_in,
    compressedBytes: total_out,
    deflateReset: restart,
    deflate([self, input], _context, args) {
      const [stream, bytes] = [streamIn(self), bytesIn(input)];
      stream.sum(bytes);
      stream.deliver(stream.feed(bytes, Z_NO_FLUSH), bufferAt(args, 2));
      return statusValue(stream.status);
    },
    flush([self, , mode], _context, args) {
      const stream = streamIn(self);
      stream.deliver(stream.feed("", toInteger(mode ?? Z_FINISH)), bufferAt(args, 1));
      return statusValue(stream.status === Z_STREAM_END ? Z_OK : stream.status);
    },
  });
  defineNatives(`${HOME}::Inflate`, { new: starter(false) });
  defineNatives(`${HOME}::inflateStream`, {
    ...SHARED_METHODS,
    compressedBytes: total_in,
    uncompressedBytes: total_out,
    inflateReset: restart,
    inflateCount: ([self]) => streamIn(self).lastCount,
    inflate: ([self], _context, args) => inflate(streamIn(self), bufferAt(args, 1), bufferAt(args, 2)),
  });
}

export default function load(): void {
  const constants = { ...CONSTANTS, ...FURTHER_CONSTANTS };
  const names = Object.keys(constants);
  defineConstants(HOME, { ...constants, zlib_version: constants.ZLIB_VERSION });
  defineNatives(HOME, { ...CHECKSUMS, ...COMBINERS });
  defineStreams();
  glob(`${HOME}::gzip_os_code`).scalar.set(FURTHER_CONSTANTS.OS_CODE);
  const tags = Object.fromEntries(
    Object.entries(TAGS).map(([tag, test]) => [tag, names.filter((name) => test.test(name))]),
  );
  // IO::Compress takes its own exports from these.
  glob(`${HOME}::DEFLATE_CONSTANTS`).array.assign(names.filter((name) => name !== "DEF_WBITS"));
  for (const [tag, members] of Object.entries(tags))
    glob(`${HOME}::DEFLATE_CONSTANTS`).hash.set(tag, anonymousArray([...members]));
  declareExports(HOME, { version: "2.105", byDefault: [...names, ...Object.keys(CHECKSUMS)], tags });
}
