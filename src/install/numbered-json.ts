import { existsSync, readFileSync } from "node:fs";

/** Reads a JSON file that has a `format` number, if it is there. `isSound` checks the rest. */
export function readNumbered<T>(path: string, latest: number, isSound: (contents: T) => boolean): T | undefined {
  if (!existsSync(path)) return undefined;
  const text = readFileSync(path, "utf8");
  let format: unknown;
  let reason = "a field is missing or wrong";
  try {
    const contents = JSON.parse(text.replace(/^\uFEFF/, ""));
    format = contents.format;
    if (format === latest && isSound(contents)) return contents;
  } catch (error) {
    if (!(error instanceof TypeError)) reason = (error as Error).message;
  }
  if (Number(format) > latest) throw new Error(`${path} has format ${format}; this pl2js reads up to ${latest}`);
  throw new Error(`${path} is damaged: ${reason}`);
}

export function numberedText(format: number, contents: object): string {
  return `${JSON.stringify({ format, ...contents }, undefined, 2)}\n`;
}
