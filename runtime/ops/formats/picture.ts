import { fail } from "../../values/errors.ts";

/** A field written with `^` takes what it shows off the front of its variable. */
export type Field =
  | { kind: "text"; consumes: boolean; width: number; alignment: string; ellipsis: boolean }
  | { kind: "number"; consumes: boolean; width: number; places: number | undefined; zeros: boolean }
  | { kind: "lines"; consumes: boolean };

export interface PictureLine {
  parts: (string | Field)[];
  endsLine: boolean;
  /** `~`: left out if all its fields are blank. */
  optional: boolean;
  /** `~~`: written again until all its fields are blank. */
  repeats: boolean;
}

const FIELD = /([@^](?:\*|(?:0(?=#))?(?:#+(?:\.#*)?|\.#+)|(?:<+|>+|\|+)?(?:\.\.\.)?))/;

function fieldFrom(written: string): Field {
  const consumes = written[0] === "^";
  const width = written.length;
  if (written[1] === "*") return { kind: "lines", consumes };
  if (written.includes("#")) {
    return { kind: "number", consumes, width, places: written.split(".")[1]?.length, zeros: written[1] === "0" };
  }
  return { kind: "text", consumes, width, alignment: written[1] ?? "<", ellipsis: written.endsWith("...") };
}

function lineFrom(text: string): PictureLine {
  const endsLine = text.endsWith("\n");
  const pieces = (endsLine ? text.replace(/[ \t~]*\n/, "") : text).replaceAll("~", " ").split(FIELD);
  const parts = pieces.map((piece, index) => (index % 2 ? fieldFrom(piece) : piece));
  const repeats = text.includes("~~");
  if (repeats && parts.some((part) => typeof part !== "string" && part.kind === "number" && !part.consumes)) {
    fail("Repeated format line will never terminate (~~ and @#)");
  }
  return { parts, endsLine, optional: text.includes("~"), repeats };
}

export function parsePicture(picture: string): PictureLine[] {
  return picture.split(/(?<=\n)/).map(lineFrom);
}
