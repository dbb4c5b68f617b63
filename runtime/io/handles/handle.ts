import { EBADF, errno, failing } from "../../host/errno.ts";
import type { Glob } from "../../symbols/glob.ts";
import { stashNamed } from "../../symbols/stash.ts";
import { hooks } from "../../values/hooks.ts";
import { Referent } from "../../values/referent.ts";
import type { Context, Item, Result, Value } from "../../values/value.ts";
import type { Stream } from "../streams/stream.ts";

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** Warns that output was lost when a handle closed by itself, in a program that opens any. */
    reportFailedClose?: (handle: Handle) => void;
  }
}

/** How a handle reaches the object that it is tied to. */
export interface Tie {
  isActive(): boolean;
  call(method: string, items: Item[], context: Context): Result;
  /** Calls PRINT with `ending` as `$\`, which is how it can tell `say`. */
  print(values: Value[], ending: Value): Value;
  release(): void;
}

export interface Directory {
  path: string;
  names: string[];
  position: number;
  /** Opened only when `fileno` asks. */
  stream?: Stream;
}

/** What `write` keeps for a handle: `$%`, `$=`, `$-`, and the formats that `$~` and `$^` name. */
export interface Paging {
  page: number;
  pageLength: number;
  linesLeft: number;
  body?: Glob;
  bodyName?: string;
  top?: Glob;
  topName?: string;
}

/** What must happen when a handle is closed, such as waiting for a child. It is told whether all went well so far. */
export type Finish = (succeeded: boolean, explicit: boolean) => boolean;

/** The handles that have a `finish`, which runs at exit if not before. */
export const unfinished: Set<Handle> = new Set();

/** What the IO slot of a glob holds. It outlives its streams: one handle can be opened many times. */
export class Handle extends Referent {
  count = 0;
  stream: Stream | undefined = undefined;
  readable = false;
  writable = false;
  /** Opened with `>>`, and so not warned of when it is read. */
  appending = false;
  /** The stream is another handle's, as after `open F, "-"`, and is not closed with this one. */
  borrowed = false;
  /** Tells a closed handle from one that was never opened. */
  wasOpened = false;
  /** `$|` */
  autoflush = false;
  /** `$.` */
  lineNumber = 0;
  /** Whether it has given a record since it was opened. If not, slurping an empty file gives "". */
  hasRead = false;
  /** For `ARGV`: whether it is partway through `@ARGV`. */
  iterating = false;
  tie: Tie | undefined = undefined;
  directory: Directory | undefined = undefined;
  finish: Finish | undefined = undefined;
  paging: Paging | undefined = undefined;

  /** `name` is that of the glob that it was made for. */
  constructor(readonly name: string) {
    super();
    this.stash = stashNamed("IO::File");
  }

  get type(): string {
    return "IO";
  }

  attach(stream: Stream, readable: boolean, writable: boolean, appending = false): void {
    this.stream = stream;
    this.readable = readable;
    this.writable = writable;
    this.appending = appending;
    this.wasOpened = true;
    this.hasRead = false;
  }

  onClose(finish: Finish): void {
    this.finish = finish;
    unfinished.add(this);
  }

  close(explicit: boolean): boolean {
    const { stream, finish, borrowed } = this;
    if (stream === undefined) return failing(EBADF, false);
    const wrote = this.writable;
    this.stream = this.finish = undefined;
    this.readable = this.writable = this.borrowed = false;
    const closed = borrowed || stream.close();
    if (finish) return unfinished.delete(this) && finish(closed, explicit);
    if (!closed && wrote && !explicit) hooks.reportFailedClose?.(this);
    return closed;
  }

  override free(): void {
    if (!this.expire()) return;
    const { number } = errno;
    this.tie?.release();
    this.directory?.stream?.close();
    // Descriptors 0 to 2 stay open when their handles go, as after `undef *STDOUT`.
    const { number: descriptor = -1, users } = this.stream?.descriptor ?? {};
    if (descriptor >= 0 && descriptor <= 2 && users === 1 && /^STD(IN|OUT|ERR)$/.test(this.name)) this.stream?.flush();
    else this.close(false);
    errno.number = number;
  }
}

export function handleIn(symbol: Glob): Handle | undefined {
  return symbol.slots.io as Handle | undefined;
}

/** A glob's handle, created if need be. */
export function ensureHandle(symbol: Glob): Handle {
  if (symbol.slots.io === undefined) symbol.setHandle(new Handle(symbol.name));
  return symbol.slots.io as Handle;
}

/** The tie of a handle that is tied now. */
export function tieOf(handle: Handle | undefined): Tie | undefined {
  return handle?.tie?.isActive() ? handle.tie : undefined;
}

export function pagingOf(handle: Handle): Paging {
  handle.paging ??= { page: 0, pageLength: 60, linesLeft: 0 };
  return handle.paging;
}
