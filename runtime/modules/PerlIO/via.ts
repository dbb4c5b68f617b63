import { O_ACCMODE, O_APPEND, O_RDONLY, O_RDWR, SEEK_CUR } from "../../host/constants.ts";
import { EINVAL, ENOSYS, errno, failing } from "../../host/errno.ts";
import type { Channel } from "../../host/types.ts";
import { ensureHandle, type Handle } from "../../io/handles/handle.ts";
import { openLayers } from "../../io/streams/layers.ts";
import { Stream } from "../../io/streams/stream.ts";
import { setVersion } from "../../native/pragma.ts";
import { vivifyGlob } from "../../symbols/dereference.ts";
import type { Glob } from "../../symbols/glob.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { findStash, type Stash } from "../../symbols/stash.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { type Hooks, hooks } from "../../values/hooks.ts";
import { release, retain } from "../../values/lifetime.ts";
import { isBlessed, Referent } from "../../values/referent.ts";
import { temporaryCell } from "../../values/scalar.ts";
import type { Item, Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";

// A layer in Perl is given a handle for what lies below it. So the stream's buffers, layers and descriptor move to a new
// stream in that handle, and it is left with a channel that calls the layer's methods.

/** Whatever a stream has of its own. */
function contentsOf(stream: Stream): Partial<Stream> {
  const { descriptor, input, position, utf8, layers, base, buffered, isStale, beforeWriting, unstack, write, flush } =
    stream;
  const diversion = unstack && { write, flush };
  return {
    descriptor,
    input,
    position,
    utf8,
    layers,
    base,
    buffered,
    isStale,
    beforeWriting,
    unstack,
    threshold: 0,
    ...diversion,
  };
}

function modeOf(flags: number): string {
  const access = flags & O_ACCMODE;
  return (
    (flags & O_APPEND ? "a" : access === O_RDONLY || access === O_RDWR ? "r" : "w") + (access === O_RDWR ? "+" : "")
  );
}

class ViaChannel implements Channel {
  holders = 1;
  /** Missing until the file is open, and for good if the layer opens it itself. */
  private lower?: Stream;
  private object: Value;
  private readonly below = retain(vivifyGlob(temporaryCell(), "PerlIO::via")) as Glob;
  private readonly handle: Handle = ensureHandle(this.below);

  constructor(
    private stash: Stash,
    public flags: number,
  ) {
    this.object = stash.name;
  }

  restOn(lower: Stream): void {
    this.lower = lower;
    const access = this.flags & O_ACCMODE;
    this.handle.attach(lower, access === O_RDONLY || access === O_RDWR, access !== O_RDONLY);
  }

  /** Null if the class has no such method. */
  ask(method: string, ...operands: Item[]): Value | null {
    if (!findMethod(this.stash, method)) return null;
    return scalarMethod(method, this.object, ...operands, ...(this.lower ? [this.below] : []));
  }

  /** Whether the class takes the layer on. */
  push(): boolean {
    const answer = this.ask("PUSHED", modeOf(this.flags));
    if (answer === null) return false;
    const stash = isBlessed(answer) ? (answer.stash as Stash) : typeof answer === "string" && findStash(answer);
    if (stash) [this.object, this.stash] = [retain(answer), stash];
    return answer instanceof Referent || !/^-?[1-9]/.test(toCharacters(answer ?? ""));
  }

  /** Takes the lower stream out of its handle, and lets go of both objects. */
  pop(): void {
    this.ask("POPPED");
    this.handle.stream = undefined;
    release(this.object);
    release(this.below);
  }

  read(size: number): string {
    if (findMethod(this.stash, "FILL")) {
      // An empty piece is not the end.
      for (;;) {
        const piece = this.ask("FILL") as Value;
        if (piece !== "") return toCharacters(piece ?? "");
      }
    }
    const buffer = temporaryCell("");
    const count = toInteger(this.ask("READ", buffer, size) ?? 0);
    return toCharacters(buffer.get() ?? "").slice(0, Math.max(count, 0));
  }

  write(bytes: string): number {
    const count = toInteger(this.ask("WRITE", bytes) ?? -1);
    return count > 0 ? bytes.length : failing(EINVAL, -1);
  }

  flush(): boolean {
    const isFlushed = this.flags & O_ACCMODE ? toInteger(this.ask("FLUSH") ?? 0) === 0 : true;
    return (this.lower?.flush() ?? true) && isFlushed;
  }

  seek(offset: number, whence: number): number {
    const isAsking = offset === 0 && whence === SEEK_CUR;
    if (!isAsking && toInteger(this.ask("SEEK", offset, whence) ?? -1) < 0) return failing(EINVAL, -1);
    return toInteger(this.ask("TELL") ?? (isAsking ? -1 : 0));
  }

  status(): ReturnType<NonNullable<Channel["status"]>> {
    return this.lower?.channel.status?.();
  }

  close(): boolean {
    const isClosed = !this.handle.stream || this.handle.close(true);
    const answer = toInteger(this.ask("CLOSE") ?? 0);
    this.pop();
    return isClosed && answer === 0;
  }
}

/** Each write goes to the layer at once, and only a flush calls FLUSH. */
function divert(stream: Stream, channel: ViaChannel, name: string, utf8: boolean): void {
  function write(this: Stream, bytes: string): boolean {
    const encoded = this.layers.reduceRight((text, layer) => layer.encode(text), bytes);
    return encoded === "" || channel.write(encoded) >= 0;
  }
  Object.assign(stream, {
    descriptor: { ...stream.descriptor, channel, users: 1 },
    input: "",
    position: 0,
    layers: [],
    base: [
      ...(stream.base ?? (stream.isStale ? ["scalar"] : ["unix", "perlio"])),
      ...stream.layers.map((layer) => layer.name),
      name,
    ],
    utf8,
    isStale: undefined,
    beforeWriting: undefined,
    threshold: 0,
    write,
    flush: () => channel.flush(),
  });
}

function classOf(name: string): Stash | undefined {
  const stash = findStash(`PerlIO::via::${name}`) ?? findStash(name);
  if (stash) return stash;
  warnIf("layer", name ? `Cannot find package '${name}'` : "No package specified");
  return failing(name ? ENOSYS : EINVAL, undefined);
}

/** Moves what the stream has to below the channel, and gives the function that undoes that. */
function lift(stream: Stream, channel: ViaChannel): () => void {
  const lower: Stream = Object.assign(new Stream(stream.descriptor), contentsOf(stream));
  channel.restOn(lower);
  stream.descriptor.users--;
  return () => {
    for (const method of ["write", "flush"]) Reflect.deleteProperty(stream, method);
    Object.assign(stream, contentsOf(lower));
    channel.pop();
    stream.descriptor.users++;
    lower.close();
  };
}

/** The layer may refuse to be taken off by `binmode`. */
function unstacking(channel: ViaChannel, lower: () => void): Stream["unstack"] {
  return (isForBinmode) => {
    const stays = isForBinmode && (channel.ask("BINMODE") ?? undefined) !== undefined;
    if (!stays) lower();
  };
}

/** On a stream that is open already. */
function pushVia(stream: Stream, name: string): boolean {
  const stash = classOf(name);
  if (!stash) return false;
  const opener = ["OPEN", "SYSOPEN", "FDOPEN"].find((method) => findMethod(stash, method));
  if (opener) fail(`pl2js supports a :via layer with ${opener}, as ${stash.name} is, only in open's mode for a file`);
  const channel = new ViaChannel(stash, stream.channel.flags);
  const lower = lift(stream, channel);
  if (!channel.push()) {
    lower();
    return failing(ENOSYS, false);
  }
  divert(stream, channel, `via(${stash.name})`, isTrue(channel.ask("UTF8", stream.utf8) ?? undefined));
  stream.unstack = unstacking(channel, lower);
  return true;
}

/** The topmost layer is pushed before anything is opened, so that it can refuse, or open the file itself. */
const openVia: NonNullable<Hooks["openVia"]> = (layers, flags, target, openPlainly) => {
  const top = layers.findLastIndex(({ name }) => name === "via");
  if (top < 0) {
    const opened = openPlainly();
    return opened && { ...opened, layers };
  }
  const stash = classOf(layers[top].argument ?? "");
  if (!stash) return undefined;
  const channel = new ViaChannel(stash, flags);
  const refuse = (): undefined => {
    const { number } = errno;
    channel.pop();
    return failing(number, undefined);
  };
  if (!channel.push()) return refuse();
  const [name, utf8] = [`via(${stash.name})`, isTrue(channel.ask("UTF8") ?? undefined)];
  const answer = channel.ask("OPEN", target);
  if (answer === null) {
    const below = openVia(layers.slice(0, top), flags, target, openPlainly);
    if (below && !openLayers(below.stream, below.layers ?? [])) below.stream.close();
    else if (below) {
      const lower = lift(below.stream, channel);
      divert(below.stream, channel, name, utf8);
      below.stream.unstack = unstacking(channel, lower);
      return { ...below, layers: layers.slice(top + 1) };
    }
    return refuse();
  }
  if (!isTrue(answer)) return undefined;
  const stream = Object.assign(new Stream({ number: -1, channel, users: 0, keptOnExec: false }), { base: [] });
  divert(stream, channel, name, utf8);
  return { stream, flags, layers: layers.slice(top + 1) };
};

export default function load(): void {
  setVersion("PerlIO::via", "0.18");
  hooks.pushVia = pushVia;
  hooks.openVia = openVia;
}
