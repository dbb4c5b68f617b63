import { read } from "../../io/transfers.ts";
import { Cloner } from "../../native/storable/cloner.ts";
import { FILE_MAGIC } from "../../native/storable/format.ts";
import { readImage, type Source } from "../../native/storable/reader.ts";
import { setting } from "../../native/storable/restoring.ts";
import { writeImage } from "../../native/storable/writer.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { Referent } from "../../values/referent.ts";
import { temporaryCell } from "../../values/scalar.ts";
import { isWide } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";

// The subs of Storable that make and read images. Storable.pm adds those that deal with files.

const state = { network: false, activity: "" };

function during<T>(activity: string, action: () => T): T {
  const outer = state.activity;
  state.activity = activity;
  try {
    return action();
  } finally {
    state.activity = outer;
  }
}

function freeze(reference: Value, network: boolean): string {
  if (!(reference instanceof Referent)) fail("not a reference");
  state.network = network;
  return during("storing", () => writeImage(reference, network));
}

function restore(source: Source, flags: Value): Value {
  const [reference, network] = during("retrieving", () => readImage(source, toInteger(flags ?? setting("flags"))));
  state.network = network;
  return reference;
}

function thaw([frozen, flags]: Value[]): Value {
  if (frozen === undefined) return undefined;
  const bytes = toCharacters(frozen);
  if (isWide(bytes)) fail("Frozen string corrupt - contains characters outside 0-255");
  let position = 0;
  return restore({ kind: "string", take: (length) => bytes.slice(position, (position += length)) }, flags);
}

/** Reads no further than the image goes, because another may follow it. */
function retrieveFrom([handle, flags]: Value[]): Value {
  const buffer = temporaryCell();
  const take = (length: number): string => (read(handle, buffer, length) ? toCharacters(buffer.get()) : "");
  const magic = take(FILE_MAGIC.length);
  if (magic.length < FILE_MAGIC.length) fail("Magic number checking on storable file failed");
  if (magic !== FILE_MAGIC) fail("File is not a perl storable");
  return restore({ kind: "file", take }, flags);
}

export default function load(): void {
  defineNatives("Storable", {
    freeze: ([reference]) => freeze(reference, false),
    nfreeze: ([reference]) => freeze(reference, true),
    thaw,
    pretrieve: retrieveFrom,
    "dclone($)": ([reference]) =>
      reference instanceof Referent ? new Cloner().value(reference) : fail("Not a reference"),
    "last_op_in_netorder()": () => state.network,
    "is_storing()": () => state.activity === "storing",
    "is_retrieving()": () => state.activity === "retrieving",
  });
}
