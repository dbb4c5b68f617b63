import { EBADF, EINVAL, ENOENT, failing } from "../../host/errno.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { site } from "../../values/site.ts";
import { warnIf } from "../../values/warnings.ts";
import { checkInterchange } from "./interchange.ts";
import type { Layer, Stream } from "./stream.ts";

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** Makes an `:encoding` layer, in a program whose text can ask for one. */
    encodingLayer?: (name: string, coversUtf8: boolean) => Layer | undefined;
    /** Puts a layer that is written in Perl on a stream, once PerlIO::via is loaded. */
    pushVia?: (stream: Stream, name: string) => boolean;
  }
}

const BUILT_IN_LAYER = /^(?:raw|bytes|utf8|crlf|pop|unix|perlio|stdio|scalar|mmap|encoding)$/;

/** What makes each of the layers that modules have defined. */
export const addedLayers: Map<string, (argument: string, coversUtf8: boolean) => Layer> = new Map();

/** With `load`, the layer `name` may come with the module `PerlIO::name`. */
export function isKnownLayer(name: string, load: boolean): boolean {
  if (BUILT_IN_LAYER.test(name)) return true;
  const isAdded = (): boolean => addedLayers.has(name) || (name === "via" && hooks.pushVia !== undefined);
  if (load && !isAdded()) hooks.loadModule?.(`PerlIO/${name}.pm`);
  return isAdded();
}

export interface LayerRequest {
  name: string;
  argument?: string;
}

function crlfLayer(coversUtf8: boolean): Layer {
  let held = "";
  /** The latest input, to tell which of its newlines had a carriage return. */
  let recent = "";
  return {
    name: "crlf",
    coversUtf8,
    decode(bytes) {
      const input = held + bytes;
      held = bytes.endsWith("\r") ? "\r" : "";
      const complete = input.slice(0, input.length - held.length);
      recent = recent.slice(-64) + complete;
      return complete.replaceAll("\r\n", "\n");
    },
    encode: (bytes) => bytes.replaceAll("\n", "\r\n"),
    restore(unread) {
      let start = recent.length;
      for (let left = unread.length; left > 0 && start > 0; left--) start -= recent.endsWith("\r\n", start) ? 2 : 1;
      return recent.slice(start) + held;
    },
    reset() {
      held = recent = "";
    },
  };
}

/** What `use open` says for files opened for input (`<`) or for output (`>`). */
export function defaultLayers(direction: "<" | ">"): LayerRequest[] {
  const specification = site.pragmas.hintHash?.get(`open${direction}`);
  return (specification !== undefined && parseLayers(toCharacters(specification))) || [];
}

/** Warns, and gives undefined, if the specification is faulty. */
export function parseLayers(specification: string): LayerRequest[] | undefined {
  const requests: LayerRequest[] = [];
  for (const [, name, argument, closing, stray] of specification.matchAll(
    /([A-Za-z_]\w*)(?:\(((?:[^()]|\([^()]*\))*)(\)?))?|([^\s:])/g,
  )) {
    if (stray) {
      const quote = stray === "'" ? '"' : "'";
      const rest = specification.slice(specification.indexOf(stray));
      warnIf("layer", `Invalid separator character ${quote}${stray}${quote} in PerlIO layer specification ${rest}`);
      return failing(EINVAL, undefined);
    }
    if (closing === "") {
      warnIf("layer", `Argument list not closed for PerlIO layer "${name}(${argument}"`);
      return undefined;
    }
    if (!isKnownLayer(name, true)) {
      warnIf("layer", `Unknown PerlIO layer "${name}"`, name === "via");
      return failing(ENOENT, undefined);
    }
    requests.push({ name, argument });
  }
  return requests;
}

function push(stream: Stream, layer: Layer): void {
  const unread = stream.input.slice(stream.position);
  stream.layers.push(layer);
  stream.input = unread && layer.decode(unread);
  stream.position = 0;
}

/** A further `:unix` or `:perlio`, which translates nothing. */
function plainLayer(name: string, coversUtf8: boolean): Layer {
  const same = (bytes: string): string => bytes;
  return { name, coversUtf8, decode: same, encode: same, restore: same, reset() {} };
}

function baseOf(stream: Stream): string[] {
  return stream.base ?? (stream.isStale ? ["scalar"] : ["unix", "perlio"]);
}

/** Output waits in a buffer unless `:unix` is on top. Without any layer, none can be done. */
function settleBuffering(stream: Stream): void {
  const top = stream.layers.at(-1)?.name ?? baseOf(stream).at(-1);
  if (top === undefined) stream.error = EBADF;
  stream.buffered = top !== "unix" && (!stream.isStale || top === "perlio") && stream.descriptor.number !== 2;
  stream.threshold = 0;
}

function pop(stream: Stream): void {
  const layer = stream.layers.pop();
  if (!layer && stream.unstack) stream.unstack(false);
  else if (!layer) {
    stream.base = baseOf(stream).slice(0, -1);
    stream.utf8 = false;
  } else {
    stream.input = layer.restore(stream.input.slice(stream.position));
    stream.position = 0;
    stream.utf8 = layer.coversUtf8;
  }
}

function translates({ name }: Layer): boolean {
  return name !== "unix" && name !== "perlio";
}

function apply(stream: Stream, { name, argument = "" }: LayerRequest): boolean {
  if (name === "pop") pop(stream);
  else if (name === "via") return hooks.pushVia?.(stream, argument) ?? false;
  else if (name === "stdio") return failing(EINVAL, false);
  else if (name === "unix" || name === "perlio") {
    push(stream, plainLayer(name, stream.utf8));
    stream.utf8 = false;
  } else if (name === "crlf" && stream.layers.at(-1)?.name !== name) push(stream, crlfLayer(stream.utf8));
  else if (name === "encoding") {
    if (!hooks.encodingLayer) fail("The :encoding layer was left out of this build: add `use PerlIO::encoding;`");
    const layer = hooks.encodingLayer(argument, stream.utf8);
    if (!layer) return false;
    push(stream, layer);
  }
  const added = addedLayers.get(name)?.(argument, stream.utf8);
  if (added) {
    push(stream, added);
    stream.utf8 = added.givesUtf8 === true;
  }
  while (name === "raw" && stream.layers.some(translates)) pop(stream);
  if (name === "raw") stream.unstack?.(true);
  if (/^(?:utf8|encoding|bytes|raw)$/.test(name)) stream.utf8 = name === "utf8" || name === "encoding";
  return true;
}

export function applyLayers(stream: Stream, requests: LayerRequest[]): boolean {
  if (requests.length > 0) stream.flush();
  stream.checkText = checkInterchange;
  const applied = requests.every((request) => apply(stream, request));
  if (requests.length > 0) settleBuffering(stream);
  return applied;
}

/** In `open`, the last layer that can reach a file by itself takes the place of all below it. */
export function openLayers(stream: Stream, requests: LayerRequest[]): boolean {
  const bottom = requests.findLastIndex(({ name }) => name === "unix" || name === "stdio");
  const above = requests.slice(bottom + 1);
  if (bottom >= 0 && !stream.isStale) {
    stream.base = [requests[bottom].name];
    if (above[0]?.name === "perlio") stream.base.push("perlio");
    settleBuffering(stream);
    return applyLayers(stream, above.slice(stream.base.length - 1));
  }
  return applyLayers(stream, above);
}

/** The stack as `PerlIO::get_layers` lists it. */
export function layerNames(stream: Stream): string[] {
  const names = [...baseOf(stream)];
  for (const layer of stream.layers) names.push(...(layer.coversUtf8 ? ["utf8"] : []), layer.name);
  return stream.utf8 ? [...names, "utf8"] : names;
}
