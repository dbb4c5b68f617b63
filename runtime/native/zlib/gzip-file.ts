import { binmode, close } from "../../io/handles/control.ts";
import { openPath } from "../../io/handles/open.ts";
import { handleSymbol, symbolIfHandle } from "../../io/handles/operands.ts";
import { read } from "../../io/transfers.ts";
import { blessInto } from "../../ops/objects.ts";
import { printf } from "../../ops/printf.ts";
import { Glob } from "../../symbols/glob.ts";
import { glob, mainStash, stashNamed } from "../../symbols/stash.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { release, retain, temporary } from "../../values/lifetime.ts";
import { Referent } from "../../values/referent.ts";
import { Scalar } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";
import { bytesIn, CONSTANTS, statusValue } from "./conventions.ts";
import { GZIP_WINDOW, ZlibStream } from "./stream.ts";

const { Z_OK, Z_STREAM_END, Z_ERRNO, Z_STREAM_ERROR, Z_DATA_ERROR, Z_NO_FLUSH, Z_FINISH } = CONSTANTS;
const HOME = "Compress::Zlib::gzFile";
const GZIP_MAGIC = "\x1f\x8b";
const CHUNK = 1 << 14;

function noteStatus(status: number): number {
  glob("Compress::Zlib::gzerrno").scalar.set(statusValue(status));
  return status;
}

/** What `gzopen` gives. It reads one compressed member after another, or a file that is not compressed as it is. */
class GzipFile extends Referent {
  count = 0;
  /** How many uncompressed bytes have passed. */
  position = 0;
  status: number = Z_OK;
  private zlib: ZlibStream | "plain" | undefined;
  private compressed = "";
  private ready = "";

  constructor(
    private handle: Glob | undefined,
    readonly writes: boolean,
    level: number,
  ) {
    super();
    retain(handle);
    if (writes) this.zlib = new ZlibStream(true, { level, windowbits: GZIP_WINDOW });
  }

  get type(): string {
    return "ARRAY";
  }

  private fetch(): boolean {
    const buffer = new Scalar();
    const count = this.handle && read(this.handle, buffer, CHUNK);
    this.compressed += bytesIn(buffer.get());
    return isTrue(count);
  }

  /** Adds to what is ready. False at the end, or after an error. */
  private fill(): boolean {
    if (this.status < 0) return false;
    const { zlib } = this;
    const isBetweenMembers = zlib === undefined || (zlib !== "plain" && zlib.status === Z_STREAM_END);
    if (this.compressed.length < GZIP_MAGIC.length && !this.fetch() && this.compressed === "") {
      if (!isBetweenMembers && zlib !== "plain") this.status = Z_DATA_ERROR;
      return false;
    }
    if (isBetweenMembers)
      this.zlib = this.compressed.startsWith(GZIP_MAGIC) ? new ZlibStream(false, { windowbits: GZIP_WINDOW }) : "plain";
    const member = this.zlib instanceof ZlibStream ? this.zlib : undefined;
    this.ready += member ? member.feed(this.compressed) : this.compressed;
    this.compressed = member ? this.compressed.slice(member.stream.next_in) : "";
    if (member && member.status < 0) this.status = member.status;
    return true;
  }

  isAtEnd(): boolean {
    while (this.ready === "") if (!this.fill()) return true;
    return false;
  }

  take(count: number): string {
    while (this.ready.length < count && this.fill());
    const bytes = this.ready.slice(0, count);
    this.ready = this.ready.slice(count);
    this.position += bytes.length;
    return bytes;
  }

  takeLine(): string {
    while (!this.ready.includes("\n") && this.fill());
    return this.take(this.ready.indexOf("\n") + 1 || this.ready.length);
  }

  write(bytes: string, flush: number): number {
    if (!this.writes || !this.handle) return Z_STREAM_ERROR;
    const zlib = this.zlib as ZlibStream;
    const output = zlib.feed(bytes, flush);
    this.position += bytes.length;
    if (flush === Z_FINISH) zlib.reset();
    return printf(this.handle, ["%s", output]) ? Z_OK : Z_ERRNO;
  }

  close(): number {
    const { handle } = this;
    if (!handle) return Z_OK;
    const status = this.writes ? this.write("", Z_FINISH) : Z_OK;
    const closed = handle.linked || handle.count > 1 || isTrue(close(handle));
    this.handle = undefined;
    release(handle);
    return closed ? status : Z_ERRNO;
  }
}

function fileIn(self: Value): GzipFile {
  return self instanceof GzipFile ? self : fail("Not a file of Compress::Zlib");
}

export function gzopen([target, spelled]: Value[]): Value {
  const mode = toCharacters(spelled);
  const writes = /[wa]/i.test(mode);
  let handle = target === "-" ? handleSymbol(writes ? "STDOUT" : "STDIN") : symbolIfHandle(target);
  if (!handle) {
    handle = new Glob(mainStash, "$__ANONIO__");
    if (!openPath(handle, /a/i.test(mode) ? ">>" : writes ? ">" : "<", target)) return void noteStatus(Z_ERRNO);
  }
  binmode(handle);
  noteStatus(Z_OK);
  return blessInto(temporary(new GzipFile(handle, writes, Number(/\d/.exec(mode)?.[0] ?? -1))), stashNamed(HOME));
}

/** Stores what was read, and gives its length, or `onError`. */
function reading(file: GzipFile, buffer: Scalar, onError: number, take: () => string): number {
  if (file.writes) return noteStatus(Z_STREAM_ERROR);
  const bytes = take();
  buffer.set(bytes);
  const isAtEnd = file.isAtEnd();
  noteStatus(file.status || (isAtEnd ? Z_STREAM_END : Z_OK));
  return bytes === "" && file.status < 0 ? onError : bytes.length;
}

function seek([self, offset, whence]: Value[]): Value {
  const file = fileIn(self);
  const origin = toInteger(whence);
  if (origin !== 0 && origin !== 1) fail("gzseek: SEEK_END not allowed");
  const distance = toInteger(offset) - (origin === 0 ? file.position : 0);
  if (distance < 0) fail("gzseek: cannot seek backwards");
  return file.writes ? file.write("\0".repeat(distance), Z_NO_FLUSH) === Z_OK : file.take(distance).length === distance;
}

export function defineGzipFiles(): void {
  noteStatus(Z_OK);
  defineNatives(HOME, {
    gzread: ([self, , size], _context, args) =>
      reading(fileIn(self), args.cell(1), -1, () => fileIn(self).take(toInteger(size ?? 4096))),
    gzreadline: ([self], _context, args) => reading(fileIn(self), args.cell(1), 0, () => fileIn(self).takeLine()),
    gzwrite([self, buffer]) {
      const bytes = bytesIn(buffer);
      return noteStatus(fileIn(self).write(bytes, Z_NO_FLUSH)) === Z_OK ? bytes.length : undefined;
    },
    gzflush: ([self, mode]) => statusValue(noteStatus(fileIn(self).write("", toInteger(mode ?? Z_FINISH)))),
    gzeof: ([self]) => Number(!fileIn(self).writes && fileIn(self).isAtEnd()),
    gztell: ([self]) => fileIn(self).position,
    gzseek: seek,
    gzerror: () => glob("Compress::Zlib::gzerrno").scalar.get(),
    gzclose: ([self]) => noteStatus(fileIn(self).close()),
    DESTROY: ([self]) => void fileIn(self).close(),
  });
}
