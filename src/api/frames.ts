import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { namedPlaces, type Place } from "../link/findings/places.ts";

const LINES_AROUND = 2;
const MAX_WIDTH = 160;

/** The places that a message names, in files that exist. The first is the innermost when one file loads another. */
export function placesIn(message: string, ...others: Place[]): Place[] {
  return [...namedPlaces(message), ...others]
    .map(({ file, line }) => ({ file: resolve(file), line }))
    .filter(({ file, line }) => line > 0 && statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** The lines around a place, with a caret under what the message says that it is near. */
export function codeFrame({ file, line }: Place, message: string): { frame: string; column: number } {
  const lines = readFileSync(file, "utf8").trimEnd().split(/\r?\n/);
  const text = lines[line - 1] ?? "";
  const near = /, near "(.+?)"?$/m.exec(message)?.[1];
  const column = Math.max(near && text.includes(near) ? text.indexOf(near) : text.search(/\S/), 0);
  const first = Math.max(line - LINES_AROUND, 1);
  const shown = lines.slice(first - 1, line + LINES_AROUND);
  const width = `${first + shown.length - 1}`.length;
  const frame = shown.flatMap((source, index) => {
    // A control character in the source must not reach the terminal.
    const visible = source.slice(0, MAX_WIDTH).replace(/[\0-\x08\x0b-\x1f\x7f]/g, "?");
    const numbered = `${first + index === line ? ">" : " "} ${`${first + index}`.padStart(width)} | ${visible}`;
    const caret = `  ${" ".repeat(width)} | ${visible.slice(0, column).replace(/[^\t]/g, " ")}^`;
    return first + index === line ? [numbered, caret] : [numbered];
  });
  return { frame: frame.join("\n"), column };
}
