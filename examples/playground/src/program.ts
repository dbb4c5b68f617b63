/** A file that is not plain text is kept in `base64`. */
export type InputFile = { name: string; text: string } | { name: string; base64: string };

export interface Input {
  /** As typed in a shell. */
  args: string;
  stdin: string;
  files: InputFile[];
}

/** All that the reader can type. */
export interface Program extends Input {
  source: string;
}

export const NO_INPUT: Input = { args: "", stdin: "", files: [] };

export function hasInput({ args, stdin, files }: Input): boolean {
  return args !== "" || stdin !== "" || files.length > 0;
}

/** Throws unless it is given a program, since links and storage may hold anything. */
export function checked({ source, args, stdin, files }: Program): Program {
  const texts = [
    source,
    args,
    stdin,
    ...files.flatMap((file) => [file.name, "text" in file ? file.text : file.base64]),
  ];
  if (texts.some((text) => typeof text !== "string")) throw new TypeError("This is no program");
  return { source, args, stdin, files };
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}

export function contentsOf(files: InputFile[]): Record<string, string | Uint8Array> {
  const named = files.filter(({ name }) => name !== "");
  return Object.fromEntries(named.map((file) => [file.name, "text" in file ? file.text : fromBase64(file.base64)]));
}

/** Splits at spaces, and obeys quotes and backslashes as a shell does. Nothing is expanded. */
export function wordsIn(line: string): string[] {
  const words = line.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g,
      (_, single?: string, double?: string, escaped = "") => single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped,
    ),
  );
}
