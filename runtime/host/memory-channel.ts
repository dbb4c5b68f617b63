import { O_ACCMODE, O_APPEND, O_RDONLY, O_WRONLY, SEEK_CUR, SEEK_END } from "./constants.ts";
import { EBADF, EINVAL, failing } from "./errno.ts";
import type { Channel } from "./types.ts";

/** A file whose contents are a string that lives elsewhere. */
export abstract class MemoryChannel implements Channel {
  holders = 0;
  position = 0;

  constructor(public flags: number) {}

  protected abstract load(): string;
  protected abstract store(bytes: string): void;

  protected extended(old: string, bytes: string): string {
    return old + bytes;
  }

  read(size: number): string | undefined {
    if ((this.flags & O_ACCMODE) === O_WRONLY) return failing(EBADF, undefined);
    const bytes = this.load().slice(this.position, this.position + size);
    this.position += bytes.length;
    return bytes;
  }

  write(bytes: string): number {
    if ((this.flags & O_ACCMODE) === O_RDONLY) return failing(EBADF, -1);
    const old = this.load();
    const start = this.flags & O_APPEND ? old.length : this.position;
    this.position = start + bytes.length;
    if (start === old.length) this.store(this.extended(old, bytes));
    else this.store(old.slice(0, start).padEnd(start, "\0") + bytes + old.slice(this.position));
    return bytes.length;
  }

  seek(offset: number, whence: number): number {
    const position = offset + (whence === SEEK_CUR ? this.position : whence === SEEK_END ? this.load().length : 0);
    return position < 0 || whence < 0 || whence > SEEK_END ? failing(EINVAL, -1) : (this.position = position);
  }
}
