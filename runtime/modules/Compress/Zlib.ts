import { declareExports } from "../../native/exporting.ts";
import { CHECKSUMS } from "../../native/zlib/checksums.ts";
import {
  bufferAt,
  bytesIn,
  CONSTANTS,
  FURTHER_CONSTANTS,
  settingsIn,
  statusValue,
} from "../../native/zlib/conventions.ts";
import { defineGzipFiles, gzopen } from "../../native/zlib/gzip-file.ts";
import { GZIP_WINDOW, type Settings, ZlibStream } from "../../native/zlib/stream.ts";
import { blessInto } from "../../ops/objects.ts";
import { stashNamed } from "../../symbols/stash.ts";
import { defineConstants, defineNatives } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { temporary } from "../../values/lifetime.ts";
import { READ_ONLY } from "../../values/scalar.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";

const { Z_OK, Z_STREAM_END, Z_FINISH, Z_NO_FLUSH } = CONSTANTS;
function withStatus(context: Context, value: Value, stream: ZlibStream): Result {
  const result = stream.status === Z_OK ? value : undefined;
  return context === LIST ? [result, statusValue(stream.status)] : result;
}

function start(deflating: boolean, options: Value[], context: Context): Result {
  const settings = settingsIn(options, /^(level|windowbits|memlevel|strategy|method|bufsize)$/, "Compress::Zlib");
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

function streamIn(self: Value): ZlibStream {
  return self instanceof ZlibStream ? self : fail("Not a stream of Compress::Zlib");
}

export default function load(): void {
  const functions = ["deflateInit", "inflateInit", "compress", "uncompress", "gzopen", "crc32", "adler32"];
  const constants = { ...CONSTANTS, ...FURTHER_CONSTANTS };
  const byDefault = [...functions, "$gzerrno", ...Object.keys(constants)];
  const onRequest = ["memGzip", "memGunzip", "zlib_version"];
  declareExports("Compress::Zlib", { version: "2.106", byDefault, onRequest, tags: { ALL: byDefault } });
  defineConstants("Compress::Zlib", { ...constants, zlib_version: constants.ZLIB_VERSION });
  defineNatives("Compress::Zlib", {
    "deflateInit(@)": (options, context) => start(true, options, context),
    "inflateInit(@)": (options, context) => start(false, options, context),
    "compress($;$)": ([buffer, level]) => whole(true, { level: toInteger(level ?? -1) }, buffer),
    "uncompress($)": ([buffer]) => whole(false, {}, buffer),
    // Perl's header names no operating system.
    "memGzip($)": ([buffer]) =>
      (whole(true, { windowbits: GZIP_WINDOW }, buffer) as string).replace(/^(.{9})./s, "$1\xff"),
    "memGunzip($)": ([buffer]) => whole(false, { windowbits: GZIP_WINDOW }, buffer),
    "gzopen($$)": gzopen,
    ...CHECKSUMS,
  });
  defineGzipFiles();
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
      const cell = bufferAt(args, 1);
      if (cell.magic !== READ_ONLY) cell.set(bytes.slice(stream.stream.next_in));
      return context === LIST ? [output, statusValue(stream.status)] : output;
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
