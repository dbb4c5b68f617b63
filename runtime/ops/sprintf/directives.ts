import { fail } from "../../values/errors.ts";

/** An argument's index from 1, or `NEXT`. */
export type Source = number;
export const NEXT: Source = 0;

/** One `%...` of a format, with the literal text before it. */
export class Directive {
  conversion = "";
  argument: Source = NEXT;
  left = false;
  zeros = false;
  alternate = false;
  /** What goes before a number that is not negative. */
  sign = "";
  width = 0;
  widthFrom: Source | undefined = undefined;
  /** -1 if there is none. */
  precision = -1;
  precisionFrom: Source | undefined = undefined;
  vector = false;
  joinerFrom: Source | undefined = undefined;
  /** The bits of an integer: fewer under `h` and `hh`. */
  bits = 64;
  /** It is `%s`, `%d` or `%f` for the next argument, with no more than padding and a precision. */
  isPlain = false;
  /** How the directive was written, if it is not valid. */
  invalid: string | undefined = undefined;

  constructor(readonly before: string) {}
}

export interface Format {
  directives: Directive[];
  after: string;
  /** Unused arguments draw a warning, unless the format picks arguments by index or is mangled. */
  takesAll: boolean;
}

const DIRECTIVE =
  /%(?:([1-9]\d*)\$)?([-+ 0#]*)(?:(\*(?:[1-9]\d*\$)?)?(v))?(0*)(?:(\*(?:[1-9]\d*\$)?)|(\d+))?(?:(\.)(?:(\*(?:[1-9]\d*\$)?)|(\d*)))?(hh|ll|[hlqLVztj])?(.?)/suy;

/** Whether each directive is plain. */
export function isPlainFormat(text: string): boolean {
  return !text.replace(/%%|%[-0]*\d{0,3}(?:\.\d\d?)?[sdf]/g, "").includes("%");
}

export function failOverflow(operation: string): never {
  fail(`Integer overflow in format string for ${operation}`);
}

function isValid({ conversion, vector }: Directive, size: string): boolean {
  if (/[diuoxXbBDUO]/.test(conversion)) return true;
  if (/[efgaEFGA]/.test(conversion)) return !vector && !/[hztj]/.test(size);
  return /[cspn%]/.test(conversion) && !vector;
}

function directiveFrom(match: RegExpExecArray, before: string, operation: string): Directive {
  const [written, index, flags, joiner, vector, zeros, widthStar, width, dot, precisionStar, precision] = match;
  const numberIn = (digits = ""): number => {
    const number = Number(digits.replace(/\D/g, ""));
    return number >= 2 ** 62 ? failOverflow(operation) : number;
  };
  const size = match[11] ?? "";
  const directive = new Directive(before);
  directive.conversion = match[12];
  directive.argument = numberIn(index);
  directive.left = flags.includes("-");
  directive.zeros = flags.includes("0") || zeros !== "";
  directive.alternate = flags.includes("#");
  directive.sign = flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  directive.width = numberIn(width);
  directive.vector = vector !== undefined;
  if (joiner) directive.joinerFrom = numberIn(joiner);
  if (widthStar) directive.widthFrom = numberIn(widthStar);
  if (precisionStar) directive.precisionFrom = numberIn(precisionStar);
  else if (dot) directive.precision = numberIn(precision);
  if (size[0] === "h" && !/[DUO]/.test(directive.conversion)) directive.bits = size === "h" ? 16 : 8;
  directive.isPlain = isPlainFormat(written);
  if (!isValid(directive, size)) directive.invalid = written;
  return directive;
}

export function parseFormat(text: string, operation: string): Format {
  const format: Format = { directives: [], after: "", takesAll: true };
  let offset = 0;
  for (let start = text.indexOf("%"); start >= 0; start = text.indexOf("%", offset)) {
    format.after += text.slice(offset, start);
    if (text[start + 1] === "%") {
      format.after += "%";
      offset = start + 2;
      continue;
    }
    DIRECTIVE.lastIndex = start;
    const match = DIRECTIVE.exec(text) as RegExpExecArray;
    const directive = directiveFrom(match, format.after, operation);
    format.directives.push(directive);
    format.after = "";
    if (directive.invalid || match[0].includes("$")) format.takesAll = false;
    // Of a mangled directive only the percent sign is used up.
    offset = start + (directive.invalid ? 1 : match[0].length);
  }
  format.after += text.slice(offset);
  return format;
}
