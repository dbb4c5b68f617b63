export interface Place {
  file: string;
  line: number;
}

/** A file's name may have spaces, but is taken not to have " at ". */
const PLACE = / at ((?:(?! at ).)+?) line (\d+)\.?/;

/** The places that one of perl's messages names, in order. */
export function namedPlaces(message: string): Place[] {
  return Array.from(message.matchAll(new RegExp(PLACE, "g")), ([, file, line]) => ({ file, line: Number(line) }));
}

export function withoutFirstPlace(message: string): string {
  return message.replace(PLACE, "");
}
