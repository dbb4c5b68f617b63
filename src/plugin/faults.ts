import { resolve } from "node:path";
import { isOwnPath } from "../api/compiled.ts";
import type { PerlCompileError } from "../api/errors.ts";
import { codeFrame, placesIn } from "../api/frames.ts";

/** A compile error as bundlers show one. */
export interface Fault {
  message: string;
  loc?: { file: string; line: number; column: number };
  frame?: string;
  /** The files that the message names, a change to any of which may mend it. */
  files: string[];
  /** Where a module that was not found was looked for. */
  missing: string[];
}

function missingIn(message: string): string[] {
  const [, name, folders] = /Can't locate (\S+) in @INC.*?\(@INC contains: (.*?)\)/.exec(message) ?? [];
  return (folders?.split(" ") ?? []).filter((folder) => !isOwnPath(folder)).map((folder) => resolve(folder, name));
}

export function faultOf(error: PerlCompileError): Fault {
  const message = error.message.trimEnd();
  const places = placesIn(message, error);
  const files = places.map(({ file }) => file);
  const missing = missingIn(message);
  if (places.length === 0) return { message, files, missing };
  const { frame, column } = codeFrame(places[0], message);
  return { message, loc: { ...places[0], column }, frame, files, missing };
}
