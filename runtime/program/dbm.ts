import { O_CREAT, O_RDONLY, O_RDWR } from "../host/constants.ts";
import { tie, untie } from "../ops/tie.ts";
import type { HashValue } from "../values/hash.ts";
import { isBlessed } from "../values/referent.ts";
import type { Value } from "../values/value.ts";
import { warnUndefined } from "../values/warnings.ts";
import { requireFile } from "./require.ts";

/** Without a mode the file must exist. One that cannot be written is opened for reading. */
export function dbmopen(hash: HashValue, name: Value, mode: Value): Value {
  requireFile("AnyDBM_File.pm");
  if (mode === undefined) warnUndefined("dbmopen");
  const open = (flags: number): Value => tie(hash, "AnyDBM_File", [name, flags, mode ?? 0]);
  const object = open(mode === undefined ? O_RDWR : O_RDWR | O_CREAT);
  return isBlessed(object) ? object : open(O_RDONLY);
}

export function dbmclose(hash: HashValue): Value {
  return untie(hash);
}
