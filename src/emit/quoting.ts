// String literals are printed in ASCII, and so that they cannot end a script element.

const NEEDS_ESCAPES = /[^ !#-;=-[\]-~]/;
const UNPRINTABLE = /[^ -~]+|<(?=[/!])/g;
const BYTE_ESCAPES: string[] = [];

function escapeOf(unit: number): string {
  if (unit > 0xff) return `\\u${unit.toString(16).padStart(4, "0")}`;
  return (BYTE_ESCAPES[unit] ??= `\\x${unit.toString(16).padStart(2, "0")}`);
}

function escaped(units: string): string {
  let escapes = "";
  for (let index = 0; index < units.length; index++) escapes += escapeOf(units.charCodeAt(index));
  return escapes;
}

export function doubleQuoted(text: string): string {
  return NEEDS_ESCAPES.test(text) ? JSON.stringify(text).replace(UNPRINTABLE, escaped) : `"${text}"`;
}

/** For text that is full of double quotes. */
export function singleQuoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&").replace(UNPRINTABLE, escaped)}'`;
}
