import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { PerlCompileError } from "../api/errors.ts";

const LINES_AROUND = 2;

/** A compile error as bundlers show one. */
export interface Fault {
  message: string;
  loc?: { file: string; line: number; column: number };
  frame?: string;
  /** The files that the message names, a change to any of which may mend it. */
  files: string[];
}

function codeFrame(lines: string[], line: number, column: number): string {
  const first = Math.max(line - LINES_AROUND, 1);
  const shown = lines.slice(first - 1, line + LINES_AROUND);
  const width = `${first + shown.length - 1}`.length;
  return shown
    .flatMap((text, index) => {
      const numbered = `${first + index === line ? ">" : " "} ${`${first + index}`.padStart(width)} | ${text}`;
      const caret = `  ${" ".repeat(width)} | ${text.slice(0, column).replace(/[^\t]/g, " ")}^`;
      return first + index === line ? [numbered, caret] : [numbered];
    })
    .join("\n");
}

/** Points at the first place that the message names, which is the innermost when one file loads another. */
export function faultOf(error: PerlCompileError): Fault {
  const message = error.message.trimEnd();
  const named = [...message.matchAll(/ at ((?:(?! at ).)+?) line (\d+)/g)].map(([, file, line]) => ({
    file,
    line: +line,
  }));
  const places = [...named, error]
    .map(({ file, line }) => ({ file: resolve(file), line }))
    .filter(({ file, line }) => line > 0 && statSync(file, { throwIfNoEntry: false })?.isFile());
  const files = places.map(({ file }) => file);
  if (places.length === 0) return { message, files };
  const { file, line } = places[0];
  const lines = readFileSync(file, "utf8").trimEnd().split(/\r?\n/);
  const text = lines[line - 1] ?? "";
  const near = /, near "(.+?)"?$/m.exec(message)?.[1];
  const column = Math.max(near && text.includes(near) ? text.indexOf(near) : text.search(/\S/), 0);
  return { message, loc: { file, line, column }, frame: codeFrame(lines, line, column), files };
}
