import type { PerlCompileError } from "../api/errors.ts";
import { codeFrame, placesIn } from "../api/frames.ts";

/** A compile error as bundlers show one. */
export interface Fault {
  message: string;
  loc?: { file: string; line: number; column: number };
  frame?: string;
  /** The files that the message names, a change to any of which may mend it. */
  files: string[];
}

export function faultOf(error: PerlCompileError): Fault {
  const message = error.message.trimEnd();
  const places = placesIn(message, error);
  const files = places.map(({ file }) => file);
  if (places.length === 0) return { message, files };
  const { frame, column } = codeFrame(places[0], message);
  return { message, loc: { ...places[0], column }, frame, files };
}
