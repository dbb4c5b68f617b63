import { O_ACCMODE, O_APPEND, O_TRUNC, SEEK_END } from "../../host/constants.ts";
import { EACCES, EINVAL, failing } from "../../host/errno.ts";
import { MemoryChannel } from "../../host/memory-channel.ts";
import { toCharacters } from "../../values/convert.ts";
import { Growth, LONG } from "../../values/growth.ts";
import { release, retain } from "../../values/lifetime.ts";
import { detached } from "../../values/pieces.ts";
import { READ_ONLY, type Scalar } from "../../values/scalar.ts";
import { isWide } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { Stream } from "../streams/stream.ts";
import { newDescriptor } from "./descriptors.ts";

const NOT_BYTES = "Strings with code points over 0xFF may not be mapped into in-memory file handles\n";

function holdsBytes(value: Value): boolean {
  if (typeof value !== "object" || !isWide(toCharacters(value))) return true;
  warnIf("utf8", NOT_BYTES);
  return failing(EINVAL, false);
}

/** `open FH, MODE, \$scalar` */
export class ScalarChannel extends MemoryChannel {
  /** The value that was last read from. */
  private seen: Value = undefined;
  private readonly growth = new Growth();

  constructor(
    readonly cell: Scalar,
    flags: number,
  ) {
    super(flags);
    retain(cell);
  }

  protected load(): string {
    return toCharacters(this.cell.get() ?? "");
  }

  protected store(bytes: string): void {
    this.cell.set(bytes);
  }

  protected override extended(old: string, bytes: string): string {
    return old.length < LONG ? old + bytes : this.growth.extend(old, bytes);
  }

  override read(size: number): string | undefined {
    const value = this.cell.get();
    if (value !== this.seen && !holdsBytes(value)) return undefined;
    this.seen = value;
    const chunk = super.read(size);
    return chunk && typeof value === "string" ? detached(chunk, value.length) : chunk;
  }

  override write(bytes: string): number {
    return holdsBytes(this.cell.value) ? super.write(bytes) : -1;
  }

  override seek(offset: number, whence: number): number {
    const position = super.seek(offset, whence);
    if (position < 0) warnIf("layer", "Offset outside string");
    return position;
  }

  close(): boolean {
    release(this.cell);
    return true;
  }

  /** A stream that shows every write in the scalar at once, and every change of the scalar in what is read. */
  stream(): Stream {
    const stream = new Stream(newDescriptor(this, -1));
    stream.buffered = false;
    stream.isStale = () => this.cell.get() !== this.seen;
    stream.onFailedRead = () => void this.seek(0, SEEK_END);
    return stream;
  }
}

export function openScalar(cell: Scalar, flags: number): Stream | undefined {
  if (flags & O_ACCMODE && cell.magic === READ_ONLY) {
    warnIf("layer", "Modification of a read-only value attempted");
    return failing(EACCES, undefined);
  }
  if (flags & O_TRUNC && cell.get() !== undefined) cell.set("");
  if (!holdsBytes(cell.get())) return undefined;
  const channel = new ScalarChannel(cell, flags);
  if (flags & O_APPEND) channel.seek(0, SEEK_END);
  return channel.stream();
}
