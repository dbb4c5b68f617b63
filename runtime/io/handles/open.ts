import { O_ACCMODE, O_APPEND, O_CREAT, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, SEEK_END } from "../../host/constants.ts";
import { EBADF, EINVAL, ENOTTY, EPIPE, errno, failing } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import { files } from "../../host/platform.ts";
import type { Channel } from "../../host/types.ts";
import { globOf } from "../../symbols/dereference.ts";
import type { Glob } from "../../symbols/glob.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { hasPart } from "../../values/optional-parts.ts";
import { ScalarReference } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { startPiped } from "../processes/children.ts";
import { environmentValue } from "../processes/environment.ts";
import { defaultLayers, type LayerRequest, layerNames, openLayers, parseLayers } from "../streams/layers.ts";
import { discardInput, giveBack } from "../streams/read-ahead.ts";
import { Stream } from "../streams/stream.ts";
import { descriptors, newDescriptor, redirect, systemDescriptors } from "./descriptors.ts";
import { ensureHandle, type Finish, type Handle, handleIn, unfinished } from "./handle.ts";
import { askTie, handleSymbol, pathOf, symbolIfHandle, systemBytes, unavailable, warnOfNewline } from "./operands.ts";
import { openScalar, ScalarChannel } from "./scalar-file.ts";
import { standardInput, standardOutput } from "./standard.ts";

const FLAGS: Record<string, number> = {
  "<": O_RDONLY,
  ">": O_WRONLY | O_CREAT | O_TRUNC,
  ">>": O_WRONLY | O_CREAT | O_APPEND,
  "+<": O_RDWR,
  "+>": O_RDWR | O_CREAT | O_TRUNC,
  "+>>": O_RDWR | O_CREAT | O_APPEND,
};

/** What a handle is about to be attached to. */
export interface Opened {
  stream: Stream;
  flags: number;
  /** Those named in the mode, or none for a copy of another handle. By default, those of `use open`. */
  layers?: LayerRequest[];
  borrowed?: boolean;
  child?: { pid: number; finish: Finish };
}

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** Opens a file under layers that are written in Perl, once PerlIO::via is loaded. */
    openVia?: (
      layers: LayerRequest[],
      flags: number,
      target: Value,
      openPlainly: () => Opened | undefined,
    ) => Opened | undefined;
  }
}

/** The child of a forking `open` gets 0, and no handle. */
type Outcome = Opened | 0 | undefined;

if (hasPart("files"))
  hooks.reportFailedClose = (handle: Handle): void => {
    warnIf("io", `Warning: unable to close filehandle ${handle.name} properly: ${errorText(errno.number)}`, true);
  };

export function streamFor(channel: Channel): Stream {
  return new Stream(newDescriptor(channel));
}

function openFile(name: Value, flags: number, mode = 0o666, operation = "open"): Opened | undefined {
  const path = pathOf(name, operation);
  if (path === undefined) return undefined;
  // The system would resolve these by its own table of descriptors, not by ours.
  const alias = /^\/dev\/(?:std(in|out|err)|fd\/(\d+))$/.exec(path);
  const number = alias ? Number(alias[2] ?? ["in", "out", "err"].indexOf(alias[1])) : -1;
  const channel = descriptors[number]?.channel ?? files.open(path, flags, mode);
  if (!channel) return undefined;
  if (flags & O_APPEND) channel.seek?.(0, SEEK_END);
  // Perl asks whether each file is a terminal, and the answer stays in `$!`, where `die` finds its exit status.
  errno.number = ENOTTY;
  return { stream: streamFor(channel), flags };
}

/** `<&` and its kin. With `sharing`, as for `<&=`, the new handle has the same descriptor. */
function duplicate(source: Value, flags: number, sharing: boolean): Opened | undefined {
  const symbol = symbolIfHandle(source);
  const name = symbol ? "" : toCharacters(source, "open").trim();
  if (/^\d+$/.test(name)) {
    const inherited = descriptors[+name] ? undefined : files.inherited(+name);
    const descriptor = inherited ? newDescriptor(inherited, +name) : descriptors[+name];
    if (!descriptor) return failing(EBADF, undefined);
    return { stream: sharing ? new Stream(descriptor) : streamFor(descriptor.channel), flags };
  }
  const original = handleIn(symbol ?? handleSymbol(name))?.stream;
  if (!original) return failing(EINVAL, undefined);
  original.flush();
  giveBack(original);
  const { channel } = original;
  let stream: Stream;
  if (channel instanceof ScalarChannel) {
    stream = Object.assign(new ScalarChannel(channel.cell, channel.flags), { position: channel.position }).stream();
  } else stream = sharing ? new Stream(original.descriptor) : streamFor(channel);
  return { stream, flags, layers: sharing ? undefined : parseLayers(layerNames(original).join(":")) };
}

/** With three arguments, `open` dies of what is neither a handle nor a number. */
function copyable(source: Value): Value {
  if (source === undefined) fail("Can't use an undefined value as filehandle reference");
  const symbol = symbolIfHandle(source);
  const name = symbol?.name ?? toCharacters(source);
  return /^\d+$/.test(name) || handleIn(symbol ?? handleSymbol(name)) ? source : fail(`Bad filehandle: ${name}`);
}

function borrow(symbol: Glob, flags: number): Opened | undefined {
  const stream = handleIn(symbol)?.stream;
  return stream ? { stream, flags, borrowed: true, layers: [] } : failing(EBADF, undefined);
}

function cannotFork(): never {
  unavailable("fork", "there is no POSIX host");
}

function openPipe(words: Value[], reads: boolean): Outcome {
  const command = words.length === 1 ? systemBytes(words[0], "open").trim() : undefined;
  if (command === "" || words.length === 0) {
    warnIf("pipe", "Missing command in piped open");
    return failing(EPIPE, undefined);
  }
  const child = command === "-" ? (hooks.forkThroughPipe ?? cannotFork)(reads) : startPiped(words, reads);
  return child && { stream: streamFor(child.channel), flags: reads ? O_RDONLY : O_WRONLY, child };
}

/** Two-argument `open`, where the mode and the name are one string. */
function openMagically(text: string): Outcome {
  if (text[0] === "|") {
    if (text.length > 1 && text.endsWith("|")) warnIf("pipe", "Can't open bidirectional pipe");
    return openPipe([text.replace(/^\||\|$/g, "")], false);
  }
  const [, mode, copy, name] = /^(?:(\+?(?:<|>>?))(&=?)?)?\s*(.*)$/s.exec(text) as RegExpExecArray;
  if (!mode && text.endsWith("|")) return openPipe([text.slice(0, -1)], true);
  const flags = FLAGS[mode ?? "<"];
  if (copy) return duplicate(name, flags, copy === "&=");
  if (name === "-") return borrow(mode?.includes(">") ? standardOutput : standardInput, flags);
  return openFile(name, flags);
}

function openTarget(mode: string, copy: string | undefined, targets: Value[]): Outcome {
  if (mode.includes("|")) return openPipe(targets, mode === "-|");
  if (targets.length > 1) fail(`More than one argument to ${copy ? `'${mode}&' open` : "open(,':perlio')"}`);
  const [target] = targets;
  const flags = FLAGS[mode];
  if (copy) return duplicate(copyable(target), flags, copy === "&=");
  if (target instanceof ScalarReference && !target.stash) {
    const stream = openScalar(target.target, flags);
    return stream && { stream, flags };
  }
  if (target !== undefined || mode[0] !== "+") return openFile(target, flags);
  const channel = files.openAnonymous(O_RDWR | (flags & O_APPEND), environmentValue("TMPDIR") || undefined);
  return channel && { stream: streamFor(channel), flags };
}

function openExplicitly(text: string, targets: Value[]): Outcome {
  const [, mode, copy, specification] = /^(\+?(?:<|>>?)|-\||\|-)(&=?)?\s*(.+)?$/s.exec(text) ?? [];
  if (!mode) fail(`Unknown open() mode '${text}'`);
  // Only a file has layers without a colon.
  const named = (copy || mode.includes("|")) && specification?.[0] !== ":" ? undefined : specification;
  const layers = named === undefined ? undefined : parseLayers(named);
  if (named !== undefined && !layers)
    return /^[:A-Za-z_]/.test(named) ? undefined : fail(`Unknown open() mode '${text}'`);
  if (hooks.openVia && layers?.some(({ name }) => name === "via") && !copy && mode in FLAGS)
    return hooks.openVia(layers, FLAGS[mode], targets[0], () => openTarget(mode, copy, targets) || undefined);
  const opened = openTarget(mode, copy, targets);
  if (!opened) return opened;
  if (layers) opened.layers = [...(opened.layers ?? []), ...layers];
  if (opened.stream.isStale) opened.layers ??= [];
  return opened;
}

/** A handle on a system descriptor keeps its stream and number, so that children find the new file there. */
function keptStream(handle: Handle): Stream | undefined {
  const number = handle.stream?.descriptor.number ?? -1;
  return number >= 0 && number <= systemDescriptors.highest && !handle.borrowed ? handle.stream : undefined;
}

function warnOfReversal(symbol: Glob, { stream, flags }: Opened): void {
  const name = ["STDIN", "STDOUT", "STDERR"][stream.descriptor.number];
  if (name && (flags & O_ACCMODE) === (name === "STDIN" ? O_WRONLY : O_RDONLY)) {
    warnIf("io", `Filehandle ${name} reopened as ${symbol.name} only for ${name === "STDIN" ? "output" : "input"}`);
  }
}

/** Closes what the glob's handle was open on, and attaches it to what `find` opens. Gives the result of `open`. */
export function reopen(symbol: Glob, find: () => Outcome): Value {
  const handle = ensureHandle(symbol);
  if (handle.directory) fail(`Cannot open ${symbol.name} as a filehandle: it is already open as a dirhandle`);
  const kept = keptStream(handle);
  if (handle.stream && !kept) handle.close(false);
  handle.wasOpened = true;
  const opened = find();
  if (!opened) return opened;
  const access = opened.flags & O_ACCMODE;
  let { stream } = opened;
  const usable = openLayers(stream, opened.layers ?? defaultLayers(opened.flags & (O_WRONLY | O_CREAT) ? ">" : "<"));
  if (!usable || (kept && stream.isStale)) {
    stream.close();
    return failing(usable ? EBADF : errno.number, undefined);
  }
  if (kept && kept !== stream) {
    kept.flush();
    giveBack(kept);
    discardInput(kept);
    kept.error = kept.threshold = 0;
    redirect(kept.descriptor, stream.channel);
    // After `<&=` on a pipe, it is the standard handle that waits for the child.
    const piped = [...unfinished].find((other) => other !== handle && other.stream?.descriptor === stream.descriptor);
    if (piped?.finish) {
      handle.onClose(piped.finish);
      piped.finish = undefined;
      unfinished.delete(piped);
    }
    if (!opened.borrowed) stream.close();
    stream = kept;
  } else if (!opened.borrowed) warnOfReversal(symbol, opened);
  handle.attach(stream, access !== O_WRONLY, access !== O_RDONLY, (opened.flags & O_APPEND) !== 0);
  handle.borrowed = !kept && opened.borrowed === true;
  if (opened.child) handle.onClose(opened.child.finish);
  return opened.child?.pid ?? 1;
}

export function openWithMode(symbol: Glob, mode: Value, targets: Value[]): Value {
  const given = systemBytes(mode, "open");
  const text = given.replace(/^[\t-\r ]+|[\t-\r ]+$/g, "");
  const result = reopen(symbol, () => (targets.length === 0 ? openMagically(text) : openExplicitly(text, targets)));
  if (!result && !/^[+>|]|\|$/.test(text)) warnOfNewline(given, "open");
  return result;
}

/** Opens the file with exactly this name. */
export function openPath(symbol: Glob, mode: string, name: Value): Value {
  return reopen(symbol, () => openFile(name, FLAGS[mode]));
}

/** With one operand, the name is in the scalar of the handle's glob. */
export function open(target: Value, ...rest: [mode?: Value, targets?: Value[]]): Value {
  const symbol = globOf(target);
  const [mode, targets = []] = rest;
  const given = mode !== undefined || targets.length > 0;
  const answer = askTie(symbol, "OPEN", given ? [mode, ...targets] : []);
  return answer !== null ? answer : openWithMode(symbol, given ? mode : symbol.scalar.get(), targets);
}

export function sysopen(target: Value, name: Value, flags: Value, mode: Value = 0o666): Value {
  const find = (): Opened | undefined => openFile(name, toInteger(flags, "sysopen"), toInteger(mode), "sysopen");
  return reopen(globOf(target), find);
}
